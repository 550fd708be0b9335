//! The ray caster's eye: N dimensions on a screen of fewer.

use crate::algebra::{Vector, each};
use crate::number::{Lanes, Scalar};
use crate::scene::cast::Contact;
use crate::scene::color::encode_srgb;
use crate::scene::lens::Lens;
use crate::scene::{Collapse, Records};
use crate::shape::{Goal, Ray, Span};

/// Hits of a fan that are this many roundings apart or less are a tie, which the earlier ray wins.
/// A wall that faces the eye ties each ray with its mirror image, and rounding would speckle it.
const TIE_ROUNDINGS: f64 = 8.0;

/// Where a point of the screen looks, before the hidden axes have their say.
pub struct Sight<L: Lanes, const N: usize> {
    origin: Vector<L, N>,
    /// It goes one unit forward.
    direction: Vector<L, N>,
    in_viewport: L::Mask,
}

impl<S: Scalar, const N: usize> Records<'_, S, N> {
    /// The red, green and blue levels, from 0 to 1, of the pixel in each lane's column, row and layer.
    #[inline(always)]
    pub fn pixel<L: Lanes<Scalar = S>>(&self, place: Vector<L, 3>) -> Vector<L, 3> {
        let (fan, subpixels) = (self.screen.fan(), self.screen.subpixels());
        // A mean shades every ray of the fan; the other modes, only the one with the nearest hit.
        let (shaded, rivals) =
            if self.screen.collapse == Collapse::Mean { (fan, 1) } else { (1, fan) };

        // The usual case on a board, which is spared the loops and their registers.
        if fan == 1 && subpixels == 1 && self.eye.lens.is_none() {
            let (ray, span) = self.eye_ray(None, &self.sight(None, place, 0), 0);
            return self.encode(self.shade(&ray, &self.cast(&ray, &span, Goal::Nearest)));
        }
        L::outline(
            place[0].token(),
            #[inline(always)]
            || self.encode(self.mean_of_rays(place, subpixels, shaded, rivals)),
        )
    }

    #[inline(always)]
    fn mean_of_rays<L: Lanes<Scalar = S>>(
        &self,
        place: Vector<L, 3>,
        subpixels: u32,
        shaded: u32,
        rivals: u32,
    ) -> Vector<L, 3> {
        let (lens, zero) = (self.eye.lens.as_ref(), place[0].constant(0.0));
        let mut sum = Vector([zero; 3]);
        for subpixel in 0..subpixels {
            let sight = self.sight(lens, place, subpixel);
            for first in 0..shaded {
                let mut ray = Ray { origin: sight.origin, direction: sight.direction };
                let (mut nearest, mut to_beat) = (Contact::none(zero), zero.constant(S::MAX));
                for sample in first..first + rivals {
                    let (rival, span) = self.eye_ray(lens, &sight, sample);
                    let contact = self.cast(
                        &rival,
                        &Span { far: span.far.min(to_beat), ..span },
                        Goal::Nearest,
                    );
                    ray.direction = Vector::select(contact.found, rival.direction, ray.direction);
                    let clearly_nearer =
                        contact.distance * zero.constant(1.0 - TIE_ROUNDINGS * S::EPSILON);
                    to_beat = L::select(contact.found, clearly_nearer, to_beat);
                    nearest.take(&contact);
                }
                sum = sum + self.shade(&ray, &nearest);
            }
        }
        sum / zero.with(S::from_int(subpixels.wrapping_mul(shaded) as i32))
    }

    #[inline(always)]
    pub(super) fn encode<L: Lanes<Scalar = S>>(&self, color: Vector<L, 3>) -> Vector<L, 3> {
        if self.shading.falloff.is_some() { color } else { each!(i => encode_srgb(color[i])) }
    }

    /// The line of sight through one point within a pixel. `lens` is the eye's own.
    #[inline(always)]
    pub fn sight<L: Lanes<Scalar = S>>(
        &self,
        lens: Option<&Lens<S>>,
        place: Vector<L, 3>,
        mut subpixel: u32,
    ) -> Sight<L, N> {
        let (like, token, screen) = (place[0], place[0].token(), &self.screen);
        let last = screen.axes.clamp(1, 3.min(N - 1)) - 1;
        let pixels = |axis: usize| S::from_int(screen.size[axis] as i32);
        let across = lens.map_or(pixels(last), |lens| pixels(last) * lens.viewport_size[last]);
        let mut sight = Sight {
            origin: self.eye.position.splat(token),
            direction: self.eye.axes.0[0].splat(token),
            in_viewport: L::mask(token, true),
        };
        for axis in 0..=last {
            let first_pixel = S::from_int(screen.size[axis] as i32 - 1)
                + next_sample(&mut subpixel, screen.antialias);
            // In half pixels.
            let mut from_middle = like.with(first_pixel) - place[axis] - place[axis];
            if let Some(lens) = lens {
                let half = like.with(pixels(axis) * lens.viewport_size[axis]);
                from_middle = from_middle + like.with(pixels(axis) * lens.viewport_offset[axis]);
                sight.in_viewport = sight.in_viewport & from_middle.abs().at_most(half);
                from_middle = from_middle.within(-half, half);
            }
            let share = from_middle / like.with(across);
            let share =
                if let Some(lens) = lens { share + like.with(lens.shift[axis]) } else { share };
            let (mut lean, along) =
                (share * like.with(self.eye.spread), self.eye.axes.0[1 + axis].splat(token));
            if let Some(Lens { is_parallel: true, slant, plane, .. }) = lens {
                sight.origin = sight.origin.along(along, lean - like.with(slant[axis] * *plane));
                lean = like.with(slant[axis]);
            }
            sight.direction = sight.direction.along(along, lean);
        }
        sight
    }

    /// One ray of a line of sight's fan, and its stretch from the near plane to the far one.
    #[inline(always)]
    pub fn eye_ray<L: Lanes<Scalar = S>>(
        &self,
        lens: Option<&Lens<S>>,
        sight: &Sight<L, N>,
        sample: u32,
    ) -> (Ray<L, N>, Span<L>) {
        let token = sight.origin[0].token();
        let step = if N == 2 {
            sight.direction
        } else {
            sight.direction + self.hidden_lean(sample).splat(token)
        };
        let (length, mut span) = (step.length(), Span::<L>::whole(token, sight.in_viewport));
        if let Some(lens) = lens {
            span.near = length * length.with(lens.near);
            if let Some(far) = lens.far {
                span.far = span.far.min(length * length.with(far));
            }
        }
        (Ray { origin: sight.origin, direction: step.shrunk(length) }, span)
    }

    /// The lean along the hidden axes of one ray of the fan.
    #[inline(always)]
    pub(super) fn hidden_lean(&self, mut sample: u32) -> Vector<S, N> {
        let mut lean = Vector::zero();
        for (axis, offset) in
            self.eye.axes.0.iter().skip(1 + self.screen.axes).zip(self.screen.offset.0)
        {
            let share = match self.screen.collapse {
                Collapse::Slice => offset,
                Collapse::Nearest | Collapse::Mean => next_sample(&mut sample, self.screen.samples),
            };
            lean = lean.along(*axis, share * self.screen.hidden_spread);
        }
        lean
    }
}

/// Takes the last base-`count` digit off `digits`, and returns the middle of that one of `count`
/// equal parts of the range from 1 down to −1.
#[inline(always)]
fn next_sample<S: Scalar>(digits: &mut u32, count: u32) -> S {
    if count <= 1 {
        return S::default();
    }
    let part = *digits % count;
    *digits /= count;
    S::from_int(count as i32 - 1 - 2 * part as i32) / S::from_int(count as i32)
}
