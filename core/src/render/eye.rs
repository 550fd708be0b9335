//! The ray caster's eye: N dimensions on a screen of fewer.

use crate::algebra::{Vector, each};
use crate::number::{Lanes, Scalar};
use crate::scene::cast::Contact;
use crate::scene::color::encode_srgb;
use crate::scene::{Collapse, Records};
use crate::shape::{Goal, Ray, Span};

/// Hits of a fan that are this many roundings apart or less are a tie, which the earlier ray wins.
/// A wall that faces the eye ties each ray with its mirror image, and rounding would speckle it.
const TIE_ROUNDINGS: f64 = 8.0;

impl<S: Scalar, const N: usize> Records<'_, S, N> {
    /// The red, green and blue levels, from 0 to 1, of the pixel in each lane's column, row and layer.
    #[inline(always)]
    pub fn pixel<L: Lanes<Scalar = S>>(&self, place: Vector<L, 3>) -> Vector<L, 3> {
        let token = place[0].token();
        let (fan, subpixels) = (self.screen.fan(), self.screen.subpixels());
        // A mean shades every ray of the fan; the other modes, only the one with the nearest hit.
        let (shaded, rivals) =
            if self.screen.collapse == Collapse::Mean { (fan, 1) } else { (1, fan) };

        if fan == 1 && subpixels == 1 {
            let on_screen = self.screen_direction(place, 0);
            let direction =
                if N == 2 { on_screen } else { on_screen + self.hidden_lean(0).splat(token) }
                    .normalized();
            let ray = Ray { origin: self.eye.position.splat(token), direction };
            return self.encode(self.shade(
                &ray,
                &self.cast(&ray, &Span::whole(token, L::mask(token, true)), Goal::Nearest),
            ));
        }
        L::outline(
            token,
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
        let (token, zero) = (place[0].token(), place[0].constant(0.0));
        let mut sum = Vector([zero; 3]);
        for subpixel in 0..subpixels {
            let on_screen = self.screen_direction(place, subpixel);
            for first in 0..shaded {
                let mut span = Span::whole(token, L::mask(token, true));
                let (mut ray, mut nearest) = (
                    Ray { origin: self.eye.position.splat(token), direction: on_screen },
                    Contact::none(zero),
                );
                for sample in first..first + rivals {
                    let rival = Ray {
                        direction: (on_screen + self.hidden_lean(sample).splat(token)).normalized(),
                        ..ray
                    };
                    let contact = self.cast(&rival, &span, Goal::Nearest);
                    ray.direction = Vector::select(contact.found, rival.direction, ray.direction);
                    let clearly_nearer =
                        contact.distance * zero.constant(1.0 - TIE_ROUNDINGS * S::EPSILON);
                    span.far = L::select(contact.found, clearly_nearer, span.far);
                    nearest.take(&contact);
                }
                sum = sum + self.shade(&ray, &nearest);
            }
        }
        sum / zero.with(S::from_int(subpixels.wrapping_mul(shaded) as i32))
    }

    #[inline(always)]
    fn encode<L: Lanes<Scalar = S>>(&self, color: Vector<L, 3>) -> Vector<L, 3> {
        if self.shading.falloff.is_some() { color } else { each!(i => encode_srgb(color[i])) }
    }

    /// Forward, plus the lean along the screen's axes to one point within a pixel.
    #[inline(always)]
    pub fn screen_direction<L: Lanes<Scalar = S>>(
        &self,
        place: Vector<L, 3>,
        mut subpixel: u32,
    ) -> Vector<L, N> {
        let (like, screen) = (place[0], &self.screen);
        let axes = screen.axes.clamp(1, 3.min(N - 1));
        let across = like.with(S::from_int(screen.size[axes - 1] as i32));
        let mut direction = self.eye.axes.0[0].splat(like.token());
        for axis in 0..axes {
            let first_pixel = S::from_int(screen.size[axis] as i32 - 1)
                + next_sample(&mut subpixel, screen.antialias);
            let lean = (like.with(first_pixel) - place[axis] - place[axis]) / across
                * like.with(self.eye.spread);
            direction = direction.along(self.eye.axes.0[1 + axis].splat(like.token()), lean);
        }
        direction
    }

    /// The lean along the hidden axes of one ray of the fan.
    #[inline(always)]
    pub fn hidden_lean(&self, mut sample: u32) -> Vector<S, N> {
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
