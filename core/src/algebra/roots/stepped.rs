//! The first root in [0, 1], in a bounded number of steps: the ray caster's solver.
//!
//! A quartic that starts above zero has a root only if it ends below zero or dips. It has at most two
//! dips, each in a convex stretch, and their depths can be compared without finding them. So one
//! search says whether there is a root, and that is all that most quartics need.
//!
//! Every search is Newton's method where the curve does not change the way it bends, so it closes
//! in from one side. See "The stepped solver" in `docs/mathematics.md`.

use super::Quartic;
use crate::algebra::{Vector, each};
use crate::number::fixed_or_float::rounding_scale;
use crate::number::{Lanes, Mask, Precision, Scalar, gather, in_packets};
use core::hint::select_unpredictable;

/// The share of the tolerance by which a dip's depth may be left unknown.
const NEGLIGIBLE: f64 = 1.0 / 16.0;

/// Where a quartic has come down to zero.
#[derive(Clone, Copy)]
pub struct Descent<L: Lanes> {
    pub found: L::Mask,
    quartic: Quartic<L>,
    inflections: [L; 2],
    /// A place that is no further above zero than the tolerance.
    low_point: L,
    /// The lanes with a shallower dip before that place, which may reach zero too.
    has_earlier_dip: L::Mask,
}

impl<L: Lanes> Quartic<L> {
    /// Finds whether a quartic that starts above zero comes within `tolerance` of it in [0, 1].
    #[inline(always)]
    pub(crate) fn descend(&self, active: L::Mask, tolerance: L) -> Descent<L> {
        let (zero, one) = (tolerance.constant(0.0), tolerance.constant(1.0));
        let (bends, slope) = (self.bends(), self.derivative());
        let inflections = [bends.first.within_unit(), bends.second.within_unit()];
        let [start, at_start] = [self.0[0], self.0[1]];
        let [at_first, at_second] = [slope.value(inflections[0]), slope.value(inflections[1])];
        // A start that is near zero but still falling is not taken: a better root lies just ahead.
        let touches = start.at_most(L::select(at_start.negative(), zero, tolerance));

        let outside = bends.are_convex_outside;
        let dips_early = outside & at_start.negative() & at_first.positive();
        let dips_late = outside & !at_first.min(at_second).positive() & slope.value(one).positive();
        let dips_between = !outside & at_first.negative() & at_second.positive();
        // Of two dips, the later is the deeper if the mean slope at the inflections is downwards.
        let is_late = dips_late & (!dips_early | (at_first + at_second).negative());

        let mut low_point = L::select(touches, zero, one);
        let mut found = touches | self.value(one).at_most(tolerance);
        let dips = active & !touches & (dips_early | dips_between | dips_late);
        if dips.any() {
            let from = L::select(is_late, one, L::select(outside, zero, bends.middle));
            let bottom = slope.rising_root(from.within_unit(), dips, tolerance);
            let reaches = dips & self.value(bottom).at_most(tolerance);
            (found, low_point) = (found | reaches, L::select(reaches, bottom, low_point));
        }
        let has_earlier_dip = is_late & dips_early & !touches;
        Descent { found: active & found, quartic: *self, inflections, low_point, has_earlier_dip }
    }

    /// The root between a place above zero and one that is not, with no inflection between them.
    #[inline(always)]
    fn falling_root(&self, [mut low, mut high]: [L; 2], active: L::Mask, steps: u32) -> L {
        let [above, slope, _] = self.taylor(low);
        let below = self.value(high);
        let mut moving = active & above.positive() & below.negative();
        let share = parabola_root(above, slope * (high - low), below);
        low = L::select(moving, low, high);
        let mut x = low.lerp(high, share);
        for _ in 0..steps {
            let [value, slope, _] = self.taylor(x);
            let step = value.rough_div(slope.magnitude_to_divide_by());
            // At a repeated root the step is all rounding error, so it is kept between places already tried.
            (low, high) =
                (L::select(value.positive(), x, low), L::select(value.positive(), high, x));
            // A lane that has settled stays, so that its result does not depend on its neighbours.
            let next = (x + step).within(low, high);
            x = if L::IS_UNIFORM { next } else { L::select(moving, next, x) };
            moving = moving & x.constant(L::Scalar::SETTLED).below(step.abs());
            if !moving.any() {
                break;
            }
        }
        x
    }

    #[inline(always)]
    fn derivative(&self) -> Cubic<L> {
        let [_, c1, c2, c3, c4] = self.0;
        Cubic([c1, c2 + c2, c3 * c3.constant(3.0), c4 * c4.constant(4.0)])
    }

    /// As [`Quartic::first_root_in_unit`], and whether each lane has a root.
    #[inline(always)]
    fn first_unit_root(&self) -> (L::Mask, L) {
        let size = Vector(self.0).reach();
        let size = size.negate_where(self.0[0].negative());
        let from_above = Self(each!(k => self.0[k] / size).0);
        // The tolerance is NaN if a term is not finite, or if all are zero.
        let tolerance = from_above.unit_noise();
        let is_proper = tolerance.positive() & !size.equals(size.constant(0.0));
        let descent = from_above.descend(is_proper, tolerance);
        (
            descent.found,
            if descent.found.any() {
                descent.first_root(tolerance, L::Scalar::STEPS)
            } else {
                size
            },
        )
    }

    /// How far rounding can move a value anywhere in [0, 1].
    #[inline(always)]
    fn unit_noise(&self) -> L {
        // Horner's rule rounds once for each term, and at most by the sum of the magnitudes so far.
        let mut size = self.0[4].abs();
        let mut roundings = rounding_scale(size);
        for k in (0..4).rev() {
            size = size + self.0[k].abs();
            roundings = roundings + rounding_scale(size);
        }
        roundings * size.constant(L::Scalar::EPSILON)
    }
}

impl<L: Lanes> Descent<L> {
    /// Copies the lanes in which `other` has found a root.
    #[inline(always)]
    pub fn take(&mut self, other: &Self) {
        let (found, theirs) = (other.found, &other.quartic.0);
        self.found = self.found | found;
        self.quartic = Quartic(each!(k => L::select(found, theirs[k], self.quartic.0[k])).0);
        self.inflections =
            each!(k => L::select(found, other.inflections[k], self.inflections[k])).0;
        self.low_point = L::select(found, other.low_point, self.low_point);
        self.has_earlier_dip = (found & other.has_earlier_dip) | (!found & self.has_earlier_dip);
    }

    /// No root in any lane.
    #[inline(always)]
    pub fn none(like: L) -> Self {
        let never = L::mask(like.token(), false);
        let (quartic, inflections) = (Quartic([like; 5]), [like; 2]);
        Self { found: never, quartic, inflections, low_point: like, has_earlier_dip: never }
    }

    /// The first root, or the first place that touches zero, within so many Newton steps.
    #[inline(always)]
    pub fn first_root(&self, tolerance: L, steps: u32) -> L {
        let quartic = &self.quartic;
        let (mut low, mut high) = (tolerance.constant(0.0), self.low_point);
        let dips = self.found & self.has_earlier_dip;
        if dips.any() {
            let bottom = quartic.derivative().rising_root(low, dips, tolerance);
            high = L::select(dips & quartic.value(bottom).at_most(tolerance), bottom, high);
        }
        for inflection in self.inflections {
            let cut = inflection.min(high);
            let is_above = quartic.value(cut).positive();
            (low, high) = (L::select(is_above, cut, low), L::select(is_above, high, cut));
        }
        quartic.falling_root([low, high], self.found, steps)
    }
}

/// A quartic's slope, lowest degree first.
struct Cubic<L>([L; 4]);

impl<L: Lanes> Cubic<L> {
    #[inline(always)]
    fn value(&self, x: L) -> L {
        let [c0, c1, c2, c3] = self.0;
        c3.mul_add(x, c2).mul_add(x, c1).mul_add(x, c0)
    }

    /// The bottom of a dip, where this slope rises through zero. For Newton's method not to overshoot,
    /// the slope must change faster at the start `x` than anywhere from there to the bottom.
    #[inline(always)]
    fn rising_root(&self, mut x: L, mut moving: L::Mask, tolerance: L) -> L {
        let [c0, c1, c2, c3] = self.0;
        // Added to the second derivative, so that one which rounds to nothing cannot make a huge step.
        let size = c1.abs() + c2.abs() + c3.abs();
        let stiffening = size.mul_add(x.constant(L::Scalar::SETTLED / 8.0), tolerance);
        let (bend_0, bend_1, bend_2) = (c1 + stiffening, c2 + c2, c3 * c3.constant(3.0));
        let negligible = tolerance * x.constant(NEGLIGIBLE);
        for _ in 0..L::Scalar::DIP_STEPS {
            if L::IS_UNIFORM {
                // The same step as one quotient, which takes less work but does not say how long it was.
                let (square, linear) = (x * x, stiffening.mul_add(x, -c0));
                let rise = (c3 + c3).mul_add(x, c2).mul_add(square, linear);
                x = rise / bend_2.mul_add(square, bend_1.mul_add(x, bend_0));
                continue;
            }
            let slope = self.value(x);
            let step = slope.rough_div(bend_2.mul_add(x, bend_1).mul_add(x, bend_0));
            x = L::select(moving, x - step, x);
            // The product is about how far the quartic fell.
            moving = moving & negligible.below(slope * step);
            if !moving.any() {
                break;
            }
        }
        x.within_unit()
    }
}

/// The root in [0, 1] of the parabola with this value and slope at 0, and this value at 1. Unlike a
/// chord's, it is close to the double root of a grazing ray.
#[inline(always)]
fn parabola_root<L: Lanes>(start: L, slope: L, end: L) -> L {
    let (twice, bend) = (start + start, end - start - slope);
    let spread = (slope * slope - twice * (bend + bend)).abs().near_sqrt();
    twice / (spread - slope).max(twice).magnitude_to_divide_by()
}

/// [`Quartic::first_root_in_unit`] of each quartic, as many at a time as there are lanes.
#[inline(always)]
pub fn first_roots_in_unit<L: Lanes>(
    token: L::Token,
    quartics: &[Quartic<L::Scalar>],
    roots: &mut [Option<L::Scalar>],
) {
    in_packets::<L, _, _>(
        quartics,
        roots,
        1,
        #[inline(always)]
        |quartics, roots| {
            let terms: Vector<L, 5> =
                each!(k => gather(token, quartics, #[inline(always)] |one| one.0[k]));
            let (found, first) = Quartic(terms.0).first_unit_root();
            for lane in 0..L::WIDTH {
                let is_found = found.bits() >> lane & 1 == 1;
                roots[lane] = select_unpredictable(is_found, Some(first.lane(lane)), None);
            }
        },
    );
}

impl<S: Scalar> Quartic<S> {
    /// The least root from 0 to 1, by the ray caster's own solver.
    ///
    /// The value at the result is within a few roundings of zero, measured against the sum of the
    /// coefficients' sizes. A curve that comes that close without crossing counts as touching. The
    /// zero polynomial, and one that is not finite, have no root.
    ///
    /// It makes at most three searches, of up to 14 steps each in `f32`, 32 in `f64` and 10 in fixed
    /// point.
    pub fn first_root_in_unit(&self) -> Option<S> {
        let (found, root) = self.first_unit_root();
        found.then_some(root)
    }
}
