//! Ray against patch, with a fixed ceiling on the work.
//!
//! The ray is clipped to the patch's cube. Most rays then cross the surface steeply, and a few
//! Newton steps find where. For the rest, the gap between ray and surface is a quartic in each of
//! at most three quadrants.

use super::PatchRecord;
use super::segment::{Passage, Segment};
use crate::algebra::each;
use crate::algebra::roots::{Bracket, Quartic, UnitSearch};
use crate::number::{Float, Lanes, Mask, Scalar};
use crate::shape::{Goal, PieceHit, Ray, Span};

/// How the quartic between a ray and a patch is solved.
#[derive(Clone, Copy, Debug)]
pub struct Solver<S> {
    /// A pointer, so that a program which never asks for radicals does not carry them.
    pub(crate) radicals: Option<Radicals<S>>,
}

/// The first root in [0, 1] of a quartic that starts above zero, given what counts as zero.
type Radicals<S> = fn(&Quartic<S>, S) -> Option<S>;

impl<S: Scalar> Solver<S> {
    /// A fixed number of steps inside a bracket. It is the faster one, and runs on SIMD lanes.
    pub const fn stepped() -> Self {
        Self { radicals: None }
    }
}

impl<S: Float> Solver<S> {
    /// Radicals, with a fixed number of polishing steps. It takes one ray at a time.
    pub const fn closed_form() -> Self {
        Self { radicals: Some(Quartic::first_unit_root_by_radicals) }
    }
}

/// The first point of a segment that lies on the surface.
struct Root<L: Lanes> {
    found: L::Mask,
    s: L,
}

impl<S: Scalar> PatchRecord<S> {
    /// Newton steps before a steep ray is handed to the full solver: 3, or 6 in `f64`.
    const STEEP_STEPS: u32 = 2 + S::STEPS / 5;

    /// Takes rays in unit space.
    #[inline(always)]
    pub(crate) fn intersect<L: Lanes<Scalar = S>>(
        &self,
        ray: &Ray<L, 3>,
        span: &Span<L>,
        goal: Goal,
        solver: Solver<S>,
    ) -> Option<PieceHit<L>> {
        let passage = Passage::through(self, ray, span)?;
        let (segment, active, token) = (passage.segment, passage.span.active, span.near.token());

        let (mut root, undecided) = match solver.radicals {
            None => self.cross_steeply(&segment, active, goal),
            Some(_) => (Root { found: L::mask(token, false), s: span.near }, active),
        };
        if undecided.any() {
            let rest = L::outline(
                token,
                #[inline(always)]
                move || match solver.radicals {
                    None => self.solve_by_steps(&segment, undecided, goal),
                    Some(radicals) => self.solve_by_radicals(&segment, undecided, radicals),
                },
            );
            root = Root { found: root.found | rest.found, s: L::select(undecided, rest.s, root.s) };
        }
        if self.skirt.positive() {
            root = L::outline_if_fixed(
                token,
                #[inline(always)]
                move || self.or_skirt(root, &segment, active),
            );
        }
        if !root.found.any() {
            return None;
        }
        let point = segment.at(root.s);
        Some(PieceHit {
            found: root.found,
            distance: passage.distance(root.s),
            x: point[0],
            y: point[1],
        })
    }

    /// The first of a root and the skirt, which a segment can meet only at its ends.
    #[inline(always)]
    fn or_skirt<L: Lanes<Scalar = S>>(
        &self,
        root: Root<L>,
        segment: &Segment<L>,
        active: L::Mask,
    ) -> Root<L> {
        let (zero, one) = (root.s.constant(0.0), root.s.constant(1.0));
        let (enters, leaves) = (self.is_on_skirt(segment, zero), self.is_on_skirt(segment, one));
        Root {
            found: root.found | (active & (enters | leaves)),
            s: L::select(enters, zero, L::select(root.found, root.s, one)),
        }
    }

    #[inline(always)]
    fn is_on_skirt<L: Lanes<Scalar = S>>(&self, segment: &Segment<L>, s: L) -> L::Mask {
        let (point, drop) = (segment.at(s), -segment.gap(&self.height, s).0);
        self.is_on_rim(point[0], point[1]) & !drop.negative() & drop.at_most(s.with(self.skirt))
    }

    /// Decides the rays that are steeper than the surface ever is, so that they cross it at most
    /// once. Also returns the lanes that it leaves undecided.
    #[inline(always)]
    fn cross_steeply<L: Lanes<Scalar = S>>(
        &self,
        segment: &Segment<L>,
        active: L::Mask,
        goal: Goal,
    ) -> (Root<L>, L::Mask) {
        let (run_x, run_y, rise) =
            (segment.step[0].abs(), segment.step[1].abs(), segment.step[2].abs());
        let (zero, one, tolerance) =
            (rise.constant(0.0), rise.constant(1.0), rise.with(self.tolerance));
        let surface_rise =
            run_x.mul_add(rise.with(self.steepest[0]), run_y * rise.with(self.steepest[1]));
        let steep = active & surface_rise.below(rise);

        let (first, last) = (segment.gap(&self.height, zero).0, segment.gap(&self.height, one).0);
        let crosses =
            active & first.min(last).at_most(tolerance) & (-tolerance).at_most(first.max(last));
        if goal == Goal::Any {
            return (Root { found: crosses, s: zero }, active & !steep & !crosses);
        }

        let mut s = (first / (first - last).nonzero()).within(zero, one);
        let mut moving = steep & crosses;
        for _ in 0..Self::STEEP_STEPS {
            if !moving.any() {
                break;
            }
            let (gap, rate) = segment.gap(&self.height, s);
            let next = (s - gap / rate).within(zero, one);
            let moved = (next - s).abs() * (run_x + run_y);
            s = L::select(moving, next, s);
            moving = moving & !moved.at_most(rise.with(self.settled));
        }
        (Root { found: steep & crosses & !moving, s }, (active & !steep) | moving)
    }

    /// Brackets the first root quadrant by quadrant, then refines that one bracket.
    #[inline(always)]
    fn solve_by_steps<L: Lanes<Scalar = S>>(
        &self,
        segment: &Segment<L>,
        active: L::Mask,
        goal: Goal,
    ) -> Root<L> {
        let search = UnitSearch { tolerance: segment.start[0].with(self.tolerance) };
        let (zero, one) = (search.tolerance.constant(0.0), search.tolerance.constant(1.0));
        let from_below = segment.gap(&self.height, zero).0.negative();

        let mut first = Bracket { found: L::mask(zero.token(), false), low: zero, high: zero };
        let (mut first_quartic, mut first_from, mut first_to) = (Quartic([zero; 5]), zero, zero);
        for (from, to) in pieces(segment) {
            let open = active & !first.found & from.below(to);
            if open.any() {
                let quartic = segment.quartic(&self.height, from, to).negate_where(from_below);
                let Bracket { found, low, high } = quartic.bracket(zero, one, open, &search);
                first.keep(found, low, high);
                first_quartic =
                    Quartic(each!(k => L::select(found, quartic.0[k], first_quartic.0[k])).0);
                (first_from, first_to) =
                    (L::select(found, from, first_from), L::select(found, to, first_to));
            }
        }
        let refine = goal == Goal::Nearest && first.found.any();
        Root {
            found: first.found,
            s: if refine { first_from.lerp(first_to, first_quartic.refine(first)) } else { zero },
        }
    }

    #[inline(always)]
    fn solve_by_radicals<L: Lanes<Scalar = S>>(
        &self,
        segment: &Segment<L>,
        active: L::Mask,
        radicals: Radicals<S>,
    ) -> Root<L> {
        let none = segment.start[0].constant(-1.0);
        let from_below = segment.gap(&self.height, none.constant(0.0)).0.negative();
        let mut first = Root { found: L::mask(none.token(), false), s: none };
        for (from, to) in pieces(segment) {
            let open = (active & !first.found & from.below(to)).bits();
            let quartic = segment.quartic(&self.height, from, to).negate_where(from_below);
            let root = L::from_fn(
                none.token(),
                #[inline(always)]
                |lane| {
                    let quartic = Quartic(each!(k => quartic.0[k].lane(lane)).0);
                    let root = if open >> lane & 1 == 1 {
                        radicals(&quartic, self.tolerance)
                    } else {
                        None
                    };
                    root.unwrap_or(S::from_f64(-1.0))
                },
            );
            let found = none.below(root);
            first = Root {
                found: first.found | found,
                s: L::select(found, from.lerp(to, root), first.s),
            };
        }
        first
    }
}

/// The stretches of s that lie in one quadrant each. Some may be empty.
#[inline(always)]
fn pieces<L: Lanes>(segment: &Segment<L>) -> [(L, L); 3] {
    let [first, second] = segment.quadrant_crossings();
    [(first.constant(0.0), first), (first, second), (second, first.constant(1.0))]
}

/// A patch's u or v from its x or y, which the rim lets stray a little past one.
#[inline(always)]
pub fn parameter<L: Lanes>(centered: L) -> L {
    let half = centered.constant(0.5);
    centered.mul_add(half, half).within(half.constant(0.0), half.constant(1.0))
}
