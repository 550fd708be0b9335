//! Ray against patch, in a bounded number of steps. `docs/mathematics.md` derives the method.
//!
//! The ray is clipped to the patch's cube. Most rays then cross the surface steeply, and a few
//! Newton steps find where. For the rest, the gap between ray and surface is a quartic in each of
//! at most three quadrants.

use super::PatchRecord;
use super::segment::{Passage, Segment};
use super::solver::Radicals;
use crate::algebra::roots::{Descent, Quartic};
use crate::algebra::{Vector, each};
use crate::number::fixed_or_float::outline_if_fixed;
use crate::number::{Lanes, Mask, Operand, Precision, Scalar, outline};
use crate::shape::{Goal, PieceHit, Ray, Span};

/// A ray is steep if the gap's slope in the middle is this many times its `bend`. The slope changes
/// by at most `bend` on the way to either end, so it keeps its sign and a fifth of its size.
const STEEP: f64 = 1.25;

/// The first point of a segment that lies on the surface.
struct Root<L: Lanes> {
    found: L::Mask,
    s: L,
}

impl<S: Scalar> PatchRecord<S> {
    /// Newton steps before a steep ray is handed to the full solver: 4, or 7 in `f64`.
    pub const STEEP_STEPS: u32 = 3 + S::STEPS / 8;

    /// The uniform solver's Newton steps to a root. Three more would take the gap at a fourfold root
    /// down 32 times, to a few roundings, but a patch's tolerance is more than that above those.
    pub const UNIFORM_STEPS: u32 = S::STEPS - 3;
}

impl<T: Copy> PatchRecord<T> {
    /// Takes rays in unit space. With no `radicals`, it solves by steps.
    #[inline(always)]
    pub(crate) fn meet<L: Lanes>(
        &self,
        ray: &Ray<L, 3>,
        span: &Span<L>,
        goal: Goal,
        radicals: Option<Radicals<L::Scalar>>,
    ) -> Option<PieceHit<L>>
    where
        T: Operand<L>,
    {
        let passage = Passage::through(self, ray, span)?;
        span.near.note_read(self);
        self.meet_within(&passage, goal, radicals)
    }

    /// The second half of [`meet`](Self::meet), for rays that pass through the cube.
    #[inline(always)]
    pub(crate) fn meet_within<L: Lanes>(
        &self,
        passage: &Passage<L>,
        goal: Goal,
        radicals: Option<Radicals<L::Scalar>>,
    ) -> Option<PieceHit<L>>
    where
        T: Operand<L>,
    {
        let (segment, active) = (passage.segment, passage.span.active);

        let root = match L::IS_UNIFORM {
            true => self.solve_uniformly(&segment, active),
            false => self.solve(&segment, active, goal, radicals),
        };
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

    /// Tries the short cuts, and leaves to the full solver only the rays that they do not decide.
    #[inline(always)]
    fn solve<L: Lanes>(
        &self,
        &segment: &Segment<L>,
        active: L::Mask,
        goal: Goal,
        radicals: Option<Radicals<L::Scalar>>,
    ) -> Root<L>
    where
        T: Operand<L>,
    {
        let token = segment.start[0].token();
        let (mut root, undecided) = match goal {
            _ if radicals.is_some() => {
                (Root { found: L::mask(token, false), s: segment.start[0] }, active)
            }
            Goal::Any => self.compare_ends(&segment, active),
            Goal::Nearest => self.cross_steeply(&segment, active),
        };
        if undecided.any() {
            let rest = match radicals {
                // One float on a desktop has the registers to do without a call.
                None if const { L::WIDTH == 1 && !PatchRecord::<L::Scalar>::STANDS_APART } => {
                    self.solve_by_steps(&segment, undecided, goal)
                }
                None => outline!(token, move || self.solve_by_steps(&segment, undecided, goal)),
                Some(radicals) => {
                    outline!(token, move || self.solve_by_radicals(&segment, undecided, radicals))
                }
            };
            root = Root { found: root.found | rest.found, s: L::select(undecided, rest.s, root.s) };
        }
        let has_skirt = root.s.with(self.skirt).positive();
        if !has_skirt.any() {
            return root;
        }
        if const { L::WIDTH > 1 } {
            let (start, end) = (segment.start, segment.start + segment.step);
            if !(active & (self.is_on_rim(start[0], start[1]) | self.is_on_rim(end[0], end[1])))
                .any()
            {
                return root;
            }
        }
        outline_if_fixed!(token, move || {
            self.or_skirt(root, &segment, segment.end_gaps(&self.height), active & has_skirt)
        })
    }

    /// Takes every step in every quadrant, on one lane, and then looks up the first that has a root.
    #[inline(always)]
    fn solve_uniformly<L: Lanes>(&self, segment: &Segment<L>, active: L::Mask) -> Root<L>
    where
        T: Operand<L>,
    {
        let (pieces, tolerance) = (pieces(segment), segment.start[0].with(self.tolerance));
        let (mut descents, mut gaps) = ([Descent::none(tolerance); 3], [[tolerance; 2]; 3]);
        for (index, (from, to)) in pieces.into_iter().enumerate() {
            let quartic = segment.quartic(&self.height, from, to);
            gaps[index] = [quartic.0[0], quartic.value(to.constant(1.0))];
            descents[index] =
                quartic.starting_above().descend(L::mask(to.token(), true), tolerance);
        }
        let [first, second, third] = descents.each_ref().map(|descent| descent.found);
        let index = ((!first).bits() + (!first & !second).bits()) as usize;
        let (from, to) = pieces[index];
        let s = from.lerp(
            to,
            descents[index].first_root(tolerance, PatchRecord::<L::Scalar>::UNIFORM_STEPS),
        );
        let root = Root { found: active & (first | second | third), s };
        let has_skirt = active & s.with(self.skirt).positive();
        self.or_skirt(root, segment, [gaps[0][0], gaps[2][1]], has_skirt)
    }

    /// The first of a root and the skirt, which a segment can meet only at its ends.
    #[inline(always)]
    fn or_skirt<L: Lanes>(
        &self,
        root: Root<L>,
        segment: &Segment<L>,
        [first, last]: [L; 2],
        active: L::Mask,
    ) -> Root<L>
    where
        T: Operand<L>,
    {
        let (zero, one) = (root.s.constant(0.0), root.s.constant(1.0));
        let enters = active & self.is_on_skirt(segment.start, first);
        let leaves = active & self.is_on_skirt(segment.start + segment.step, last);
        Root {
            found: root.found | enters | leaves,
            s: L::select(enters, zero, L::select(root.found, root.s, one)),
        }
    }

    #[inline(always)]
    fn is_on_skirt<L: Lanes>(&self, point: Vector<L, 3>, gap: L) -> L::Mask
    where
        T: Operand<L>,
    {
        self.is_on_rim(point[0], point[1]) & !gap.positive() & (-gap.with(self.skirt)).at_most(gap)
    }

    /// A bound on half the gap's second derivative.
    #[inline(always)]
    fn bend<L: Lanes>(&self, segment: &Segment<L>) -> L
    where
        T: Operand<L>,
    {
        let Vector([x, y, _]) = segment.step;
        (x * x.with(self.curviest[0])).mul_add(x, y * y.with(self.curviest[1]) * y)
    }

    /// Decides from its ends whether a ray meets the surface at all. Also returns the lanes that it
    /// leaves undecided.
    #[inline(always)]
    fn compare_ends<L: Lanes>(&self, segment: &Segment<L>, active: L::Mask) -> (Root<L>, L::Mask)
    where
        T: Operand<L>,
    {
        let ([first, last], bend) = (segment.end_gaps(&self.height), self.bend(segment));
        let tolerance = bend.with(self.tolerance);
        // How far the gap stays from zero at both ends, if it has one sign there.
        let margin = first.min(last).max(-first.max(last));
        let crosses = active & margin.at_most(tolerance);
        let is_steep = bend.below((last - first).abs());
        let is_clear = bend.mul_add(bend.constant(0.25), tolerance).below(margin);
        (Root { found: crosses, s: bend.constant(0.0) }, active & !(crosses | is_steep | is_clear))
    }

    /// Decides the rays that are too steep for the surface to turn and meet them twice, by Newton's
    /// method from the middle. Also returns the lanes that it leaves undecided.
    #[inline(always)]
    fn cross_steeply<L: Lanes>(
        &self,
        segment: &Segment<L>,
        mut active: L::Mask,
    ) -> (Root<L>, L::Mask)
    where
        T: Operand<L>,
    {
        let bend = self.bend(segment);
        let (zero, one, tolerance) =
            (bend.constant(0.0), bend.constant(1.0), bend.with(self.tolerance));
        let mut s = bend.constant(0.5);
        let (mut gap, mut rate) = segment.gap(&self.height, s);
        if const { L::WIDTH > 1 } {
            // One lane that needs more steps holds up the rest, so those that stay clear leave first.
            let drift = rate.abs().mul_add(s, bend.mul_add(bend.constant(0.25), tolerance));
            active = active & gap.abs().at_most(drift);
        }
        let steep = active & bend.mul_add(bend.constant(STEEP), tolerance).below(rate.abs());

        let (mut moving, mut passes) = (steep, !steep);
        for step in 0..PatchRecord::<L::Scalar>::STEEP_STEPS {
            if !moving.any() {
                break;
            }
            if step > 0 {
                (gap, rate) = segment.gap(&self.height, s);
            }
            let newton = gap / rate;
            let next = (s - newton).within(zero, one);
            // A root beyond an end is judged by the gap at that very end, as `compare_ends` does.
            let (is_stuck, is_cut_short) = (next.equals(s), !next.equals(s - newton));
            passes = passes | (moving & is_stuck & tolerance.below(gap.abs()));
            s = L::select(moving, next, s);
            let strays = bend.with(self.settled).below(bend * newton * newton);
            moving = moving & !is_stuck & (is_cut_short | strays);
        }
        let found = !(passes | moving);
        (Root { found, s }, (active & !steep) | moving)
    }

    /// Finds the first quadrant with a root, and then that one root.
    #[inline(always)]
    fn solve_by_steps<L: Lanes>(&self, segment: &Segment<L>, active: L::Mask, goal: Goal) -> Root<L>
    where
        T: Operand<L>,
    {
        let tolerance = segment.start[0].with(self.tolerance);
        let zero = tolerance.constant(0.0);

        let (mut first, mut first_from, mut first_to) = (Descent::none(zero), zero, zero);
        for (from, to) in pieces(segment) {
            let open = active & !first.found & from.below(to);
            if open.any() {
                let quartic = segment.quartic(&self.height, from, to).starting_above();
                let descent = quartic.descend(open, tolerance);
                first.take(&descent);
                first_from = L::select(descent.found, from, first_from);
                first_to = L::select(descent.found, to, first_to);
            }
        }
        let locate = goal == Goal::Nearest && first.found.any();
        Root {
            found: first.found,
            s: if locate {
                first_from.lerp(first_to, first.first_root(tolerance, L::Scalar::STEPS))
            } else {
                zero
            },
        }
    }

    #[inline(always)]
    fn solve_by_radicals<L: Lanes>(
        &self,
        segment: &Segment<L>,
        active: L::Mask,
        radicals: Radicals<L::Scalar>,
    ) -> Root<L>
    where
        T: Operand<L>,
    {
        let none = segment.start[0].constant(-1.0);
        let from_below = segment.end_gaps(&self.height)[0].negative();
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
                        radicals(&quartic, none.with(self.tolerance).lane(lane))
                    } else {
                        None
                    };
                    root.unwrap_or(L::Scalar::from_f64(-1.0))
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

/// A patch's u or v from its x or y. It is clamped, since a patch reaches a little past ±1.
#[inline(always)]
pub fn parameter<L: Lanes>(centered: L) -> L {
    let half = centered.constant(0.5);
    centered.unchecked_mul_add(half, half).within_unit()
}
