//! The part of a ray that lies in a patch's cube. See "The cube" in `docs/mathematics.md`.

use super::PatchRecord;
use crate::algebra::interpolation::{Biquadratic, parabola};
use crate::algebra::roots::Quartic;
use crate::algebra::{Vector, each};
use crate::number::{Lanes, Mask, Operand};
use crate::shape::{Ray, Span, cull};

/// The points `start + s · step` of the cube, for s from 0 to 1.
#[derive(Clone, Copy)]
pub struct Segment<L> {
    pub start: Vector<L, 3>,
    pub step: Vector<L, 3>,
}

/// A ray's way through the cube, with what it takes to turn s back into a distance.
pub struct Passage<L: Lanes> {
    pub span: Span<L>,
    pub segment: Segment<L>,
    near_h: L,
    far_h: L,
}

impl<L: Lanes> Passage<L> {
    /// Clips the rays to the cube's six faces, and maps both ends into it.
    #[inline(always)]
    pub fn through(
        patch: &PatchRecord<impl Operand<L>>,
        ray: &Ray<L, 3>,
        span: &Span<L>,
    ) -> Option<Self> {
        let one = span.near.constant(1.0);
        one.note_read(&patch.cone);
        one.note_read(&patch.cone_at_origin);
        one.note_read(&patch.depth);
        one.note_read(&patch.depth_at_origin);
        one.note_read(&patch.rim);
        let Vector([x, y, w]) = patch.cone.apply_add(ray.origin, &patch.cone_at_origin);
        let Vector([dx, dy, dw]) = patch.cone.apply(ray.direction);
        let depth = patch.depth.splat::<L>(one.token());
        let (z, dz) =
            (one.with(patch.depth_at_origin) - depth.dot(ray.origin), -depth.dot(ray.direction));
        let (origin, direction) = (Vector([x, y, w]), Vector([dx, dy, dw]));

        let mut span = *span;
        clip(&mut span, w + z, dw + dz);
        clip(&mut span, w - z, dw - dz);
        let in_slab = span.near.at_most(span.far);
        let in_slab = if L::WIDTH == 1 { in_slab } else { span.active & in_slab };
        if !in_slab.any() {
            return None;
        }
        let (mut near, mut far) =
            (origin.along(direction, span.near), origin.along(direction, span.far));
        // The slab is thin, so most rays cross it far from the sides, and need no more clipping.
        let sides =
            cull::sides_in_the_way([near, far], one.with(patch.rim), span.active & in_slab)?;
        if sides != [false; 4] {
            let (rim, rim_rate) = (w * one.with(patch.rim), dw * one.with(patch.rim));
            if sides[0] {
                clip(&mut span, rim + x, rim_rate + dx);
            }
            if sides[1] {
                clip(&mut span, rim - x, rim_rate - dx);
            }
            if sides[2] {
                clip(&mut span, rim + y, rim_rate + dy);
            }
            if sides[3] {
                clip(&mut span, rim - y, rim_rate - dy);
            }
            (near, far) = (origin.along(direction, span.near), origin.along(direction, span.far));
        }
        span.active = span.active & span.near.at_most(span.far);
        if !span.active.any() {
            return None;
        }

        let (near_h, far_h) = (near[2].reciprocal(), far[2].reciprocal());
        let start = Vector([near[0], near[1], dz.mul_add(span.near, z)]);
        let end = Vector([far[0], far[1], dz.mul_add(span.far, z)]);
        let start = each!(i => start[i].small_mul(near_h));
        let end = each!(i => end[i].small_mul(far_h));
        Some(Self { span, segment: Segment { start, step: end - start }, near_h, far_h })
    }

    /// The distance along the ray to a point of the segment.
    #[inline(always)]
    pub fn distance(&self, s: L) -> L {
        self.span.near.lerp(self.span.far, s * self.far_h / self.near_h.lerp(self.far_h, s))
    }
}

/// Keeps the distances where `room + distance · rate` is not negative.
#[inline(always)]
fn clip<L: Lanes>(span: &mut Span<L>, room: L, rate: L) {
    // With a rate of zero the crossing is far ahead if there is room, and far behind if there is none.
    let crossing = room / rate.magnitude_to_divide_by();
    span.near = L::select(rate.positive(), span.near.max(-crossing), span.near);
    span.far = L::select(rate.positive(), span.far, span.far.min(crossing));
}

impl<L: Lanes> Segment<L> {
    #[inline(always)]
    pub fn at(&self, s: L) -> Vector<L, 3> {
        self.start.small_along(self.step, s)
    }

    /// How far the surface is above the point at s, and how fast that changes.
    #[inline(always)]
    pub fn gap(&self, height: &Biquadratic<impl Operand<L>>, s: L) -> (L, L) {
        self.gap_at(height, self.at(s))
    }

    /// How far the surface is above the start, and above the end.
    #[inline(always)]
    pub fn end_gaps(&self, height: &Biquadratic<impl Operand<L>>) -> [L; 2] {
        [self.gap_at(height, self.start).0, self.gap_at(height, self.start + self.step).0]
    }

    #[inline(always)]
    fn gap_at(
        &self,
        height: &Biquadratic<impl Operand<L>>,
        Vector([x, y, z]): Vector<L, 3>,
    ) -> (L, L) {
        let surface = height.sample_centered(x, y);
        let rate = surface.dv.small_mul_add(self.step[1], -self.step[2]);
        (surface.value - z, surface.du.small_mul_add(self.step[0], rate))
    }

    /// Where it passes from one quadrant to the next, in order. A line that it does not cross
    /// counts as crossed at the end.
    #[inline(always)]
    pub fn quadrant_crossings(&self) -> [L; 2] {
        let (x, y) = (self.crossing(0), self.crossing(1));
        [x.min(y), x.max(y)]
    }

    #[inline(always)]
    fn crossing(&self, axis: usize) -> L {
        // A segment that runs along the line gives NaN, which counts as no crossing.
        let s = -self.start[axis] / self.step[axis];
        L::select(s.positive(), s.min(s.constant(1.0)), s.constant(1.0))
    }

    /// The gap from `from` to `to`, which lie in one quadrant, as a quartic on [0, 1].
    #[inline(always)]
    pub fn quartic(&self, height: &Biquadratic<impl Operand<L>>, from: L, to: L) -> Quartic<L> {
        let (start, step) = (self.at(from), self.step * (to - from));
        let middle = start.along(step, from.constant(0.5));
        let [c0, c1, c2] = height.quadrant(middle[0], middle[1]);
        let c0 = along(c0, start[1], step[1]);
        let c1 = along(c1, start[1], step[1]);
        let c2 = along(c2, start[1], step[1]);
        // With y put in terms of s, each of s⁰, s¹ and s² has a quadratic in x. Put x in terms of s too.
        let s0 = along([c0[0], c1[0], c2[0]], start[0], step[0]);
        let s1 = along([c0[1], c1[1], c2[1]], start[0], step[0]);
        let s2 = along([c0[2], c1[2], c2[2]], start[0], step[0]);
        Quartic([
            s0[0] - start[2],
            s0[1] + s1[0] - step[2],
            s0[2] + s1[1] + s2[0],
            s1[2] + s2[1],
            s2[2],
        ])
    }
}

/// A quadratic in `start + s · step`, as a quadratic in s.
#[inline(always)]
fn along<L: Lanes>(terms: [L; 3], start: L, step: L) -> [L; 3] {
    let (value, slope) = parabola(terms, start);
    [value, slope * step, terms[2] * step * step]
}
