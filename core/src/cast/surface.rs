//! The surface at a contact: its normal, its parameters and its material.

use super::Contact;
use super::detail::{Detail, first_of, on_object};
use crate::algebra::Vector;
use crate::number::fixed_or_float::{rounding_along, rounding_scale};
use crate::number::{Lanes, Mask, Precision, outline};
use crate::paint::paint_along;
use crate::records::{Body, Coloring, Finish, Form, Object, Pieces, Records};
use crate::shape::Ray;

/// Roundings that a hit may lie off its surface, both at the object's scale and at the ray's.
const HIT_ROUNDINGS: f64 = 8.0;

/// The most of an object's own rounding that rays keep clear of, in [`SETTLED`](Precision::SETTLED) times
/// their length. That is a thousandth in fixed point, so a reflection moves by about a pixel at most.
const MOST_CLEARED: f64 = 0.25;

/// What is at each ray's hit.
pub struct Surface<L: Lanes, const N: usize> {
    /// The shape's own outward unit normal. It means nothing in a scene with no lights.
    pub normal: Vector<L, N>,
    /// As in [`Hit`](crate::Hit).
    pub uv: Vector<L, 2>,
    /// A ray that has come this far off the surface does not hit it again by rounding.
    pub clearance: L,
    /// Except that on an object which is far larger than the ray is long, it has to ignore that object
    /// for this much further. Starting so far off would move reflections, and lose shadows.
    pub slack: L,
    /// How far a mesh lies from the smooth surface that it stands for. Its own shadows start beyond
    /// that, or they would show its facets.
    pub bulge: L,
    /// The largest cosine between the normal and a ray that came from the front.
    pub edge_on: L,
    /// The lanes whose object is convex, so that a ray which leaves it outwards cannot meet it again.
    pub convex: L::Mask,
    /// The lanes on patches that were given a clearance or a seal, as those that overlap are.
    pub overlaps: L::Mask,
    /// The colour there, before it is [`painted`].
    pub color: Vector<L, 3>,
    /// How it takes light.
    pub finish: Finish<L>,
}

/// Describes the hits, with all that shading needs. Only a lone ray can do without their `detail`.
#[inline(always)]
pub fn surface_at<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    ray: &Ray<L, N>,
    contact: &Contact<L, N>,
    detail: Option<&Detail<L, N>>,
) -> Surface<L, N> {
    let zero = contact.distance.constant(0.0);
    let mut all = Surface {
        normal: Vector([zero; N]),
        uv: Vector([zero; 2]),
        clearance: zero,
        slack: zero,
        bulge: zero,
        edge_on: zero,
        convex: L::mask(zero.token(), false),
        overlaps: L::mask(zero.token(), false),
        color: Vector([zero; 3]),
        finish: Finish::all(zero),
    };
    let length = contact.distance + rounding_scale(ray.origin.unchecked().reach().0);
    let roundings = zero.constant(HIT_ROUNDINGS * L::Scalar::EPSILON);
    // Whether any ray may start from here. If none does, only the material matters.
    let (is_start, mut left) = (detail.is_some() || !scene.lights.is_empty(), contact.found);
    while let Some((alike, object)) = next_object(scene, contact, &mut left) {
        let Some(material) = scene.materials.get(object.material as usize) else { continue };
        let Detail { normal, uv, mut blur, edge_on } = match detail {
            Some(&detail) => detail,
            None => on_object(scene, object, (contact, alike), view_for_lights(scene, ray)),
        };
        all.color = Vector::select(alike, material.color_at(uv), all.color);
        all.finish.take(alike, &material.finish);
        if !is_start {
            continue;
        }
        let scale = zero.with(object.placement.scale);
        if let (3, Form::Body(Body { pieces: Pieces::Triangles, has_clearance: false, .. })) =
            (N, &object.form)
        {
            let bulge = scale.unchecked_mul(core::mem::replace(&mut blur, zero));
            all.bulge = L::select(alike, bulge, all.bulge);
        }
        (all.normal, all.uv, all.edge_on) = (normal, uv, edge_on);
        all.convex =
            all.convex | (alike & L::mask(zero.token(), !matches!(object.form, Form::Body(_))));
        let own = match object.form {
            Form::Box(_) | Form::Simplex(_) => {
                roundings.unchecked_mul(rounding_along(normal.0, &object.placement.center.0))
            }
            _ => scale.unchecked_mul(blur + roundings),
        };
        let cleared = match object.form {
            Form::Body(Body { has_clearance: true, pieces, .. }) => {
                let is_patch = L::mask(zero.token(), pieces == Pieces::Patches);
                all.overlaps = all.overlaps | (alike & is_patch);
                own
            }
            _ => own.min(length.unchecked_mul(zero.constant(MOST_CLEARED * L::Scalar::SETTLED))),
        };
        all.clearance = L::select(alike, cleared, all.clearance);
        all.slack = L::select(alike, own.unchecked_sub(cleared), all.slack);
    }
    // The hit is also off by the rounding of the origin, and of the direction times the distance.
    if is_start {
        all.clearance = length.unchecked_mul_add(roundings, all.clearance);
    }
    all
}

/// The hits' colours, with those of painted objects in place of the `plain` ones.
#[inline(always)]
pub fn painted<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    (ray, contact): (&Ray<L, N>, &Contact<L, N>),
    plain: Vector<L, 3>,
) -> Vector<L, 3> {
    if scene.paints.is_empty() {
        return plain;
    }
    outline!(contact.distance.token(), move || {
        let (mut color, mut left) = (plain, contact.found);
        while let Some((alike, object)) = next_object(scene, contact, &mut left) {
            let material = scene.materials.get(object.material as usize);
            if let Some(&Coloring::Paint(paint)) = material.map(|it| &it.coloring) {
                let own = paint_along(scene, paint, (*ray, contact.distance), alike);
                color = Vector::select(alike, own, color);
            }
        }
        color
    })
}

/// Only lights ask for the normal.
#[inline(always)]
pub fn view_for_lights<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    ray: &Ray<L, N>,
) -> Option<Vector<L, N>> {
    (!scene.lights.is_empty()).then_some(ray.direction)
}

/// The shapes at the hits. With no direction to `view` them from, it gives only `uv`.
#[inline(always)]
pub fn detail_at<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    contact: &Contact<L, N>,
    view: Option<Vector<L, N>>,
) -> Detail<L, N> {
    let zero = contact.distance.constant(0.0);
    let (mut all, mut left) = (Detail::sharp(Vector([zero; N])), contact.found);
    while let Some((alike, object)) = next_object(scene, contact, &mut left) {
        let detail = on_object(scene, object, (contact, alike), view);
        all = Detail {
            normal: Vector::select(alike, detail.normal, all.normal),
            uv: Vector::select(alike, detail.uv, all.uv),
            blur: L::select(alike, detail.blur, all.blur),
            edge_on: L::select(alike, detail.edge_on, all.edge_on),
        };
    }
    all
}

/// Takes the lanes that hit one object out of those that are `left`.
#[inline(always)]
pub fn next_object<'a, L: Lanes, const N: usize>(
    scene: &Records<'a, L::Scalar, N>,
    contact: &Contact<L, N>,
    left: &mut L::Mask,
) -> Option<(L::Mask, &'a Object<L::Scalar, N>)> {
    if !left.any() {
        return None;
    }
    let (index, alike) = first_of(contact.object, *left);
    *left = *left & !alike;
    Some((alike, scene.objects.get(index)?))
}
