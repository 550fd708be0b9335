//! The surface at a contact: its normal, its parameters and its material.

use super::Contact;
use crate::algebra::{Vector, each};
use crate::number::fixed_or_float::rounding_scale;
use crate::number::{Lanes, Mask, Packet, Precision, Scalar, outline};
use crate::records::{Body, Finish, Form, Object, Pieces, Records};
use crate::shape::patch::parameter;
use crate::shape::{FreeForm, Ray, primitive};

/// Roundings that a hit may lie off its surface, both at the object's scale and at the ray's.
const HIT_ROUNDINGS: f64 = 8.0;

/// What is at each ray's hit.
pub struct Surface<L: Lanes, const N: usize> {
    /// The shape's own outward unit normal. It means nothing in a scene with no lights.
    pub normal: Vector<L, N>,
    /// As in [`Hit`](crate::Hit).
    pub uv: Vector<L, 2>,
    /// A ray that has come this far off the surface does not hit it again by rounding.
    pub clearance: L,
    /// How far a mesh lies from the smooth surface that it stands for. Its own shadows start beyond
    /// that, or they would show its facets.
    pub bulge: L,
    /// The largest cosine between the normal and a ray that came from the front.
    pub edge_on: L,
    /// The lanes whose object is convex, so that a ray which leaves it outwards cannot meet it again.
    pub convex: L::Mask,
    /// The colour there.
    pub color: Vector<L, 3>,
    /// How it takes light.
    pub finish: Finish<L>,
}

/// Describes the hits, with all that shading needs.
#[inline(always)]
pub fn surface_at<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    ray: &Ray<L, N>,
    contact: &Contact<L, N>,
) -> Surface<L, N> {
    let zero = contact.distance.constant(0.0);
    let mut all = Surface {
        normal: Vector([zero; N]),
        uv: Vector([zero; 2]),
        clearance: zero,
        bulge: zero,
        edge_on: zero,
        convex: L::mask(zero.token(), false),
        color: Vector([zero; 3]),
        finish: Finish { diffuse: zero, specular: zero, shininess: zero, glow: zero },
    };
    let mut left = contact.found;
    while let Some((alike, object, piece)) = next_group(scene, contact, &mut left) {
        let Some(material) = scene.materials.get(object.material as usize) else { continue };
        // Only lights ask for the normal.
        let view = (!scene.lights.is_empty()).then_some(ray.direction);
        let (normal, uv, mut blur) = on_piece(scene, object, piece, contact.place, view);
        if let (3, Form::Body(Body { pieces: Pieces::Triangles, .. })) = (N, &object.form) {
            let bulge = object.placement.scale.unchecked_mul(core::mem::take(&mut blur));
            all.bulge = L::select(alike, zero.with(bulge), all.bulge);
        }
        all.normal = Vector::select(alike, normal, all.normal);
        if let (3, Form::Body(Body { pieces: Pieces::Patches, .. }), Some(patch)) =
            (N, &object.form, scene.patches.get(piece))
        {
            let edge_on = patch.edge_on(contact.place[0], contact.place[1]);
            all.edge_on = L::select(alike, edge_on, all.edge_on);
        }
        all.convex =
            all.convex | (alike & L::mask(zero.token(), !matches!(object.form, Form::Body(_))));
        all.uv = Vector::select(alike, uv, all.uv);
        let clearance = object
            .placement
            .scale
            .unchecked_mul(blur + L::Scalar::from_f64(HIT_ROUNDINGS * L::Scalar::EPSILON));
        all.clearance = L::select(alike, zero.with(clearance), all.clearance);
        all.color = Vector::select(alike, material.color_at(uv), all.color);
        all.finish.take(alike, &material.finish);
    }
    // The hit is also off by the rounding of the origin, and of the direction times the distance.
    let coordinates = rounding_scale(ray.origin.unchecked().reach().0);
    all.clearance = (contact.distance + coordinates)
        .unchecked_mul_add(zero.constant(HIT_ROUNDINGS * L::Scalar::EPSILON), all.clearance);
    all
}

/// The two parts of a [`Surface`] that a [`Hit`](crate::Hit) has.
#[inline(always)]
pub fn normal_and_uv<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    ray: &Ray<L, N>,
    contact: &Contact<L, N>,
) -> (Vector<L, N>, Vector<L, 2>) {
    let (mut all, mut left) = ((contact.place, contact.place.resized()), contact.found);
    while let Some((alike, object, piece)) = next_group(scene, contact, &mut left) {
        let (normal, uv, _) = on_piece(scene, object, piece, contact.place, Some(ray.direction));
        all = (Vector::select(alike, normal, all.0), Vector::select(alike, uv, all.1));
    }
    all
}

/// Some lanes that hit the same thing, with its object and the index of its piece.
type Group<'a, L, const N: usize> =
    (<L as Packet>::Mask, &'a Object<<L as Packet>::Scalar, N>, usize);

/// Takes the next group out of the lanes that are `left`.
#[inline(always)]
fn next_group<'a, L: Lanes, const N: usize>(
    scene: &Records<'a, L::Scalar, N>,
    Contact { object, piece, .. }: &Contact<L, N>,
    left: &mut L::Mask,
) -> Option<Group<'a, L, N>> {
    if !left.any() {
        return None;
    }
    let lane = if L::WIDTH == 1 { 0 } else { left.bits().trailing_zeros() as usize };
    let (this_object, this_piece) = (object.lane(lane), piece.lane(lane));
    let alike = if L::WIDTH == 1 {
        *left
    } else {
        *left & object.equals(object.with(this_object)) & piece.equals(piece.with(this_piece))
    };
    *left = *left & !alike;
    Some((alike, scene.objects.get(this_object.untag() as usize)?, this_piece.untag() as usize))
}

/// As [`local_surface`], but the normal is in the world, unless there is no ray's direction to `view`
/// it from. On a mesh, the last part is its `bulge`.
#[inline(always)]
fn on_piece<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    object: &Object<L::Scalar, N>,
    piece: usize,
    place: Vector<L, N>,
    view: Option<Vector<L, N>>,
) -> (Vector<L, N>, Vector<L, 2>, L::Scalar) {
    if const { N == 3 }
        && let Form::Body(Body { pieces: Pieces::Triangles, .. }) = object.form
    {
        let Some(view) = view else { return (place, place.resized(), L::Scalar::default()) };
        return outline!(view[0].token(), move || on_triangle(scene, object, piece, place, view));
    }
    let (normal, uv, blur) = local_surface(scene, object, piece, place);
    (if view.is_some() { object.placement.world_normal(normal) } else { normal }, uv, blur)
}

#[inline(always)]
fn on_triangle<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    object: &Object<L::Scalar, N>,
    piece: usize,
    place: Vector<L, N>,
    view: Vector<L, N>,
) -> (Vector<L, N>, Vector<L, 2>, L::Scalar) {
    let Some(triangle) = scene.triangles.get(piece) else {
        return (view, place.resized(), L::Scalar::default());
    };
    let smooth = object.placement.world_normal(triangle.normal(place[0], place[1]).resized());
    let flat = object.placement.world_normal(triangle.facing.splat(view[0].token()).resized());
    // Near an outline the smooth normal turns away before the triangle does, and would be lit from behind.
    let (cosine, from_behind) = (smooth.dot(view), flat.dot(view).positive());
    let is_wrong = (cosine.positive() & !from_behind) | (!cosine.positive() & from_behind);
    let barely = cosine.constant(1.0 / 64.0).negate_where(!from_behind);
    let turned = smooth.along(view, barely - cosine).normalized();
    (Vector::select(is_wrong, turned, smooth), place.resized(), triangle.clearance)
}

/// The unit normal in unit space, the parameters, and how thick rounding makes the surface.
#[inline(always)]
fn local_surface<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    object: &Object<L::Scalar, N>,
    piece: usize,
    place: Vector<L, N>,
) -> (Vector<L, N>, Vector<L, 2>, L::Scalar) {
    let (zero, one) = (place[0].constant(0.0), place[0].constant(1.0));
    if const { N == 3 && L::Scalar::IS_DOUBLE }
        && let Form::Body(Body { pieces: Pieces::FreeForms, .. }) = object.form
        && let Some(patch) = scene.free_forms.get(piece)
    {
        let normal_at =
            |lane| patch.normal(place[0].lane(lane).to_f64(), place[1].lane(lane).to_f64());
        let part =
            |i: usize| L::from_fn(zero.token(), |lane| L::Scalar::from_f64(normal_at(lane)[i]));
        let normal = Vector([0, 1, 2].map(part));
        return (normal.resized(), place.resized(), L::Scalar::from_f64(FreeForm::CLEARANCE));
    }
    if const { N == 3 }
        && let (Form::Body(_), Some(patch)) = (&object.form, scene.patches.get(piece))
    {
        let normal = patch.normal(place[0], place[1]).resized();
        return (normal, each!(i => parameter(place[i])), patch.clearance);
    }
    let (normal, uv) = match &object.form {
        Form::Box(half) => (primitive::box_normal(half, place), Vector([zero; 2])),
        Form::Simplex => (
            each!(i => if i == N - 1 { one } else { zero }),
            each!(i => if i < N - 1 { place[i].within(zero, one) } else { zero }),
        ),
        Form::Ball | Form::Body(_) => (place, Vector([zero; 2])),
    };
    (normal, uv, L::Scalar::default())
}
