//! The ray caster's eye: N dimensions on a screen of fewer.

use crate::air::air;
use crate::algebra::{Turn, Vector, each};
use crate::bounce::seen;
use crate::cast::{Contact, cast};
use crate::inside::seen_at;
use crate::number::{Lanes, Mask, Precision, Scalar, WIDEST, outline};
use crate::records::{Collapse, Inside, Lens, Records, ScreenRecord, encode_srgb};
use crate::shape::{Goal, Ray, Span};

/// Hits of a fan that are this many roundings apart or less are a tie, which the earlier ray wins.
/// On a wall that faces the eye, opposite rays of the fan hit at the same distance. If rounding
/// chose between them, the wall would be speckled.
const TIE_ROUNDINGS: f64 = 8.0;

/// Where a point of the screen looks, before any lean along the hidden axes is added.
pub struct Sight<L: Lanes, const N: usize> {
    origin: Vector<L, N>,
    /// Its part along `forward` is one.
    direction: Vector<L, N>,
    /// The camera's forward axis, or in a panorama, the way that this column faces.
    forward: Vector<L, N>,
    in_viewport: L::Mask,
}

/// The red, green and blue levels, from 0 to 1, of the pixel in a column, row and layer, ray by ray.
#[inline(always)]
pub fn pixel<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    place: Vector<L, 3>,
) -> Vector<L, 3> {
    if let Some(inside) = scene.screen.inside.get() {
        return mean_of_points(scene, inside, place);
    }
    let (fan, subpixels) = (scene.screen.fan(), scene.screen.subpixels());
    let (samples, rays_per_sample) = sample_counts(scene);

    // One ray is the usual case on a board, where the loops below would cost time and registers.
    if fan == 1 && subpixels == 1 && scene.eye.lens.get().is_none() {
        let (ray, span) = eye_ray(scene, None, &sight_of(scene, None, place, 0), 0);
        let contact = cast(scene, &ray, &span, Goal::Nearest);
        let mut color = seen(scene, &ray, &contact);
        if scene.shading.has_air {
            color = capped(color + air(scene, &ray, &span, &contact));
        }
        return encode(scene, color);
    }
    outline!(place[0].token(), || {
        encode(scene, mean_of_rays(scene, place, subpixels, samples, rays_per_sample))
    })
}

/// The same for a pixel that hangs in the world, point by point. It takes one lane.
#[inline(never)]
fn mean_of_points<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    inside: &Inside<L::Scalar, N>,
    place: Vector<L, 3>,
) -> Vector<L, 3> {
    let (screen, zero) = (&scene.screen, place[0].constant(0.0));
    let (subpixels, mut sum) = (screen.subpixels(), Vector([zero; 3]));
    let reach = zero.with(inside.half_extent);
    for mut subpixel in 0..subpixels {
        let mut offsets = [zero; 3];
        for axis in 0..(screen.axes as usize).min(3) {
            let from_middle = from_middle(screen, place, axis, &mut subpixel);
            offsets[axis] = from_middle / zero.with(inside.span) * reach;
        }
        let [left, up, near] = offsets;
        let back = if N > 2 && screen.axes > 2 { [left, near, -up] } else { [left, -up, zero] };
        let point = inside.center.splat(zero.token()).unchecked_sub(Vector(back).resized());
        sum = sum + capped(seen_at(scene, point, inside.dust));
    }
    let count = zero.with(L::Scalar::from_int(subpixels as i32));
    encode(scene, if subpixels == 1 { sum } else { sum / count })
}

/// How many samples a fan gives, and how many of its rays each sample takes the nearest hit of.
#[inline(always)]
pub fn sample_counts<S: Scalar, const N: usize>(scene: &Records<'_, S, N>) -> (u32, u32) {
    let fan = scene.screen.fan();
    if scene.screen.collapse == Collapse::Mean { (fan, 1) } else { (1, fan) }
}

/// The end of a span in which a hit would beat an earlier ray's.
#[inline(always)]
pub fn clearly_nearer<L: Lanes, const N: usize>(far: L, earlier: &Contact<L, N>) -> L {
    let share = far.constant(1.0 - TIE_ROUNDINGS * L::Scalar::EPSILON);
    L::select(earlier.found, far.min(earlier.distance.unchecked_mul(share)), far)
}

#[inline(always)]
fn mean_of_rays<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    place: Vector<L, 3>,
    subpixels: u32,
    samples: u32,
    rays_per_sample: u32,
) -> Vector<L, 3> {
    let (lens, zero) = (scene.eye.lens.get(), place[0].constant(0.0));
    let mut sum = Vector([zero; 3]);
    for subpixel in 0..subpixels {
        let sight = sight_of(scene, lens, place, subpixel);
        for first in 0..samples {
            let mut ray = Ray { origin: sight.origin, direction: sight.direction };
            let mut nearest = Contact::none(zero);
            for sample in first..first + rays_per_sample {
                let (candidate, mut span) = eye_ray(scene, lens, &sight, sample);
                if nearest.found.any() {
                    span.far = clearly_nearer(span.far, &nearest);
                }
                let contact = cast(scene, &candidate, &span, Goal::Nearest);
                if contact.found.any() {
                    (ray.direction, nearest) = (candidate.direction, contact);
                }
            }
            let mut color = seen(scene, &ray, &nearest);
            if scene.shading.has_air {
                color =
                    capped(color + air_of_sample(scene, (place, subpixel, first), &ray, &nearest));
            }
            sum = sum + color;
        }
    }
    sum / zero.with(L::Scalar::from_int(subpixels.wrapping_mul(samples) as i32))
}

/// What a sample sees in the air, given the ray that found its hit. A fan that has found none looks
/// through its middle.
#[inline(always)]
pub fn air_of_sample<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    (place, subpixel, sample): (Vector<L, 3>, u32, u32),
    ray: &Ray<L, N>,
    contact: &Contact<L, N>,
) -> Vector<L, 3> {
    let token = place[0].token();
    outline!(token, move || {
        let (lens, direction) = (scene.eye.lens.get(), ray.direction);
        let sight = sight_of(scene, lens, place, subpixel);
        let step = if scene.screen.collapse == Collapse::Nearest {
            let ahead = direction.unchecked_dot(sight.forward);
            Vector::select(contact.found, direction / ahead.nonzero(), sight.direction)
        } else {
            sight.direction + hidden_lean(scene, sample).splat(token)
        };
        let (ray, span) = ray_along(lens, &sight, step);
        air(scene, &ray, &span, contact)
    })
}

/// A colour with no channel above one.
#[inline(always)]
pub fn capped<L: Lanes>(color: Vector<L, 3>) -> Vector<L, 3> {
    each!(i => color[i].min(color[i].constant(1.0)))
}

#[inline(always)]
pub fn encode<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    color: Vector<L, 3>,
) -> Vector<L, 3> {
    if scene.shading.falloff.get().is_some() { color } else { each!(i => encode_srgb(color[i])) }
}

/// The line of sight through one point within a pixel. `lens` is the eye's own.
#[inline(always)]
pub fn sight_of<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    lens: Option<&Lens<L::Scalar>>,
    place: Vector<L, 3>,
    mut subpixel: u32,
) -> Sight<L, N> {
    let (like, token, screen) = (place[0], place[0].token(), &scene.screen);
    let last = (screen.axes as usize).wrapping_sub(1).min(2.min(N - 2));
    let pixels = |axis: usize| L::Scalar::from_int(screen.size[axis] as i32);
    let across = lens.map_or(pixels(last), |lens| {
        let axis = if lens.is_panorama { 0 } else { last };
        pixels(axis) * lens.viewport_size[axis]
    });
    let mut sight = Sight {
        origin: scene.eye.position.splat(token),
        direction: scene.eye.axes.0[0].splat(token),
        forward: scene.eye.axes.0[0].splat(token),
        in_viewport: L::mask(token, true),
    };
    for axis in 0..last + 1 {
        let mut from_middle = from_middle(screen, place, axis, &mut subpixel);
        // A mapped LED may lie on the screen's very edge, so a viewport that fills the screen cuts nothing.
        if let Some(lens) = lens.filter(|lens| lens.viewport_size[axis] < L::Scalar::from_int(1)) {
            let half = like.with(pixels(axis) * lens.viewport_size[axis]);
            from_middle = from_middle + like.with(pixels(axis) * lens.viewport_offset[axis]);
            sight.in_viewport = sight.in_viewport & from_middle.abs().at_most(half);
            from_middle = from_middle.within(-half, half);
        }
        let share = from_middle / like.with(across);
        let share = if let Some(lens) = lens { share + like.with(lens.shift[axis]) } else { share };
        if let (0, Some(Lens { is_panorama: true, .. })) = (axis, lens) {
            sight.forward = heading(scene, share);
            sight.direction = sight.forward;
            continue;
        }
        let (mut lean, along) =
            (share * like.with(scene.eye.spread), scene.eye.axes.0[1 + axis].splat(token));
        if let Some(Lens { is_parallel: true, slant, plane, .. }) = lens {
            sight.origin = sight.origin.along(along, lean - like.with(slant[axis] * *plane));
            lean = like.with(slant[axis]);
        }
        sight.direction = sight.direction.along_unit(along, lean);
    }
    sight
}

/// In half pixels, how far one point of a pixel is before the middle of one of the screen's axes.
#[inline(always)]
fn from_middle<L: Lanes, const N: usize>(
    screen: &ScreenRecord<L::Scalar, N>,
    place: Vector<L, 3>,
    axis: usize,
    subpixel: &mut u32,
) -> L {
    let first_pixel =
        L::Scalar::from_int(screen.size[axis] as i32 - 1) + next_sample(subpixel, screen.antialias);
    place[0].with(first_pixel) - place[axis] - place[axis]
}

/// The camera's forward axis, after so many half turns to the left.
#[inline(always)]
fn heading<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    half_turns: L,
) -> Vector<L, N> {
    let token = half_turns.token();
    outline!(token, move || {
        let mut turns = [(L::Scalar::default(), L::Scalar::default()); WIDEST];
        for lane in 0..L::WIDTH {
            let share = half_turns.lane(lane) * L::Scalar::from_f64(0.5);
            turns[lane] = Turn(share.to_fraction()).sin_cos();
        }
        let ahead = scene.eye.axes.0[0].splat(token) * by_lane!(L, token, |lane| turns[lane].1);
        ahead.along_unit(scene.eye.axes.0[1].splat(token), by_lane!(L, token, |lane| turns[lane].0))
    })
}

/// One ray of a line of sight's fan, and its stretch from the near plane to the far one.
#[inline(always)]
pub fn eye_ray<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    lens: Option<&Lens<L::Scalar>>,
    sight: &Sight<L, N>,
    sample: u32,
) -> (Ray<L, N>, Span<L>) {
    let token = sight.origin[0].token();
    let step = if N == 2 {
        sight.direction
    } else {
        sight.direction + hidden_lean(scene, sample).splat(token)
    };
    ray_along(lens, sight, step)
}

/// The same for the ray that makes a `step` for each unit that it goes forward.
#[inline(always)]
fn ray_along<L: Lanes, const N: usize>(
    lens: Option<&Lens<L::Scalar>>,
    sight: &Sight<L, N>,
    step: Vector<L, N>,
) -> (Ray<L, N>, Span<L>) {
    let (length, mut span) = (step.length(), Span::<L>::whole(step[0].token(), sight.in_viewport));
    if let Some(lens) = lens {
        span.near = length * length.with(lens.near);
        if let Some(&far) = lens.far.get() {
            span.far = span.far.min(length * length.with(far));
        }
    }
    (Ray { origin: sight.origin, direction: step.shrunk(length) }, span)
}

/// The lean along the hidden axes of one ray of the fan.
#[inline(always)]
pub fn hidden_lean<S: Scalar, const N: usize>(
    scene: &Records<'_, S, N>,
    mut sample: u32,
) -> Vector<S, N> {
    let mut lean = Vector::zero();
    let first = (scene.screen.axes as usize).clamp(1, N) + 1;
    for i in first..N {
        let share = match scene.screen.collapse {
            Collapse::Slice => scene.screen.offset[i - first],
            Collapse::Nearest | Collapse::Mean => next_sample(&mut sample, scene.screen.samples),
        };
        if share != S::default() {
            lean = lean.along_unit(scene.eye.axes.0[i], share * scene.screen.hidden_spread);
        }
    }
    lean
}

/// Takes the last base-`count` digit off `digits`, and returns the middle of that one of `count`
/// equal parts of the range from 1 down to −1.
#[inline(always)]
fn next_sample<S: Scalar>(digits: &mut u32, count: u32) -> S {
    if count <= 1 {
        return S::default();
    }
    let part;
    (*digits, part) =
        if *digits < count { (0, *digits) } else { (*digits / count, *digits % count) };
    S::from_int(count as i32 - 1 - 2 * part as i32) / S::from_int(count as i32)
}
