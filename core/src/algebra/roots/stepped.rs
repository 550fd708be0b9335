//! The first root in [0, 1], in a fixed number of steps: the ray caster's solver.

use super::Quartic;
use super::bracket::{Bracket, Search};
use crate::number::{Lanes, Mask, Precision, Scalar};

/// A search of [0, 1], where one tolerance serves throughout.
pub struct UnitSearch<L> {
    /// The largest value that counts as zero.
    pub tolerance: L,
}

impl<L: Lanes> Search<L> for UnitSearch<L> {
    #[inline(always)]
    fn tolerance(&self, _: &Quartic<L>, _: L) -> L {
        self.tolerance
    }

    /// Newton's method on the slope.
    #[inline(always)]
    fn bottom(&self, quartic: &Quartic<L>, low: L, high: L, active: L::Mask) -> L {
        let mut steps = Steps { x: (low + high) * low.constant(0.5), low, high, active };
        for _ in 0..L::Scalar::STEPS {
            let [_, slope, bend] = quartic.taylor(steps.x);
            if !steps
                .take(slope.negative(), -slope / (bend + bend).max(low.constant(L::Scalar::TINY)))
            {
                break;
            }
        }
        steps.x
    }
}

impl<L: Lanes> Quartic<L> {
    /// The root in a bracket. Each step goes to the root of the osculating parabola, which unlike
    /// Newton's tangent loses no speed at the double root of a grazing ray.
    #[inline(always)]
    pub(crate) fn refine(&self, Bracket { found, low, high }: Bracket<L>) -> L {
        let (low_value, high_value) = (self.value(low), self.value(high));
        let crosses = low_value.positive() & high_value.negative();
        let secant = low.lerp(high, low_value / (low_value - high_value).nonzero());
        let mut steps =
            Steps { x: L::select(crosses, secant, high), low, high, active: found & crosses };
        for _ in 0..L::Scalar::STEPS {
            let [value, slope, bend] = self.taylor(steps.x);
            let twice = value + value;
            let root = (slope * slope - twice * (bend + bend)).max(low.constant(0.0)).sqrt();
            if !steps
                .take(value.positive(), twice / (root - slope).max(low.constant(L::Scalar::TINY)))
            {
                break;
            }
        }
        steps.x
    }

    /// The first root in [0, 1] of each lane, for coefficients no larger than about one.
    #[inline(always)]
    pub(crate) fn first_unit_root(&self, tolerance: L) -> (L::Mask, L) {
        let (zero, one) = (tolerance.constant(0.0), tolerance.constant(1.0));
        let from_above = self.negate_where(self.0[0].negative());
        let bracket =
            from_above.bracket(zero, one, L::mask(zero.token(), true), &UnitSearch { tolerance });
        (bracket.found, from_above.refine(bracket))
    }
}

impl<S: Scalar> Quartic<S> {
    /// The least root from 0 to 1, by the ray caster's own solver.
    ///
    /// The value at the result is within a few roundings of zero, measured against the sum of the
    /// coefficients' sizes. A curve that comes that close without crossing counts as touching. The
    /// zero polynomial, and one that is not finite, have no root.
    ///
    /// It makes at most four searches, of 8 steps each in `f32`, 22 in `f64` and 6 in fixed point.
    pub fn first_root_in_unit(&self) -> Option<S> {
        let size = crate::algebra::Vector(self.0).reach();
        let scaled = Self(self.0.map(|term| term / size));
        let (found, root) = scaled.first_unit_root(scaled.noise(S::from_f64(1.0)));
        (found && self.is_proper()).then_some(root)
    }
}

/// An iteration held inside a shrinking interval. A lane that has settled stays where it is, so
/// that its result does not depend on its neighbours.
struct Steps<L: Lanes> {
    x: L,
    low: L,
    high: L,
    active: L::Mask,
}

impl<L: Lanes> Steps<L> {
    /// Takes a step. One that would leave the interval stops short of its end, so that the interval
    /// always shrinks. Returns whether any lane has further to go.
    #[inline(always)]
    fn take(&mut self, goal_is_ahead: L::Mask, step: L) -> bool {
        self.low = L::select(goal_is_ahead, self.x, self.low);
        self.high = L::select(goal_is_ahead, self.high, self.x);
        let next = self.x + step;
        let inside = self.low.at_most(next) & next.at_most(self.high);
        let next = L::select(
            inside,
            next,
            self.x.lerp(next.within(self.low, self.high), step.constant(0.875)),
        );
        self.x = L::select(self.active, next, self.x);
        self.active =
            self.active & !(inside & step.abs().at_most(step.constant(L::Scalar::SETTLED)));
        self.active.any()
    }
}
