//! What a ray needs to know of a hit, beyond its shading, to go on from it.

use super::Contact;
use super::surface::next_object;
use crate::algebra::{Vector, each};
use crate::number::{Lanes, Precision, Scalar, WIDEST};
use crate::records::{Body, Form, Object, Optics, Pieces, Records};
use crate::shape::patch::PatchRecord;

/// The objects at some hits.
pub struct Matter<L: Lanes> {
    pub optics: Optics<L>,
    /// The lanes whose object has an inside.
    pub is_closed: L::Mask,
    /// The lanes on triangles that only rounding has to be cleared of.
    pub is_bare_mesh: L::Mask,
    /// The lanes on a body that was given a clearance.
    pub has_clearance: L::Mask,
    /// Half the thinnest side of a transparent box. Other objects count as thick.
    pub half_thickness: L,
}

/// A miss sends nothing on.
#[inline(always)]
pub fn matter_at<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    contact: &Contact<L, N>,
) -> Matter<L> {
    let (zero, mut left) = (contact.distance.constant(0.0), contact.found);
    let mut all = Matter {
        optics: Optics { mirror: zero, transparency: zero, ior: zero.constant(1.0) },
        is_closed: L::mask(zero.token(), false),
        is_bare_mesh: L::mask(zero.token(), false),
        has_clearance: L::mask(zero.token(), false),
        half_thickness: zero.constant(L::Scalar::MAX),
    };
    while let Some((alike, object)) = next_object(scene, contact, &mut left) {
        let Some(material) = scene.materials.get(object.material as usize) else { continue };
        let Optics { mirror, transparency, ior } = material.optics;
        all.optics = Optics {
            mirror: L::select(alike, zero.with(mirror), all.optics.mirror),
            transparency: L::select(alike, zero.with(transparency), all.optics.transparency),
            ior: L::select(alike, zero.with(ior), all.optics.ior),
        };
        all.is_closed = all.is_closed | (alike & L::mask(zero.token(), object.form.is_closed()));
        match &object.form {
            Form::Box(half) if transparency > L::Scalar::default() => {
                let least = half.0.into_iter().fold(half[0], Lanes::min);
                all.half_thickness = L::select(alike, zero.with(least), all.half_thickness);
            }
            Form::Body(Body { pieces: Pieces::Triangles, has_clearance: false, .. }) => {
                all.is_bare_mesh = all.is_bare_mesh | alike;
            }
            Form::Body(Body { has_clearance: true, .. }) => {
                all.has_clearance = all.has_clearance | alike
            }
            _ => {}
        }
    }
    all
}

/// The normals at the hits, with each piece's own in place of the smoothed one.
#[inline(always)]
pub fn facets_at<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    contact: &Contact<L, N>,
    mut normals: Vector<L, N>,
) -> Vector<L, N> {
    if const { N != 3 } || scene.triangles.is_empty() && scene.patch_normals.is_empty() {
        return normals;
    }
    let (token, mut left) = (contact.distance.token(), contact.found);
    while let Some((alike, object)) = next_object(scene, contact, &mut left) {
        match object.form {
            Form::Body(Body { pieces: Pieces::Triangles, .. }) => {}
            Form::Body(Body { pieces: Pieces::Patches, .. }) if !scene.patch_normals.is_empty() => {
            }
            _ => continue,
        }
        let mut own = [Vector::zero(); WIDEST];
        for lane in 0..L::WIDTH {
            own[lane] = piece_normal(scene, object, contact, lane);
        }
        let own: Vector<L, 3> = each!(i => L::from_fn(token, |lane| own[lane][i]));
        normals = Vector::select(alike, object.placement.world_normal(own.resized()), normals);
    }
    normals
}

/// The unsmoothed normal, in unit space, of the triangle or the patch of an object that one lane has hit.
#[inline(always)]
pub fn piece_normal<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    object: &Object<L::Scalar, N>,
    contact: &Contact<L, N>,
    lane: usize,
) -> Vector<L::Scalar, 3> {
    let index = contact.piece.lane(lane).untag() as usize;
    let place = [0, 1].map(|i| contact.place[i].lane(lane));
    match object.form {
        Form::Body(Body { pieces: Pieces::Triangles, .. }) => {
            scene.triangles.get(index).map(|triangle| triangle.facing)
        }
        _ => scene.patches.get(index).map(|patch| own_normal(patch, place)),
    }
    .unwrap_or(Vector::zero())
}

/// A function of its own, which lanes of every width share.
#[inline(never)]
fn own_normal<S: Scalar>(patch: &PatchRecord<S>, [x, y]: [S; 2]) -> Vector<S, 3> {
    patch.normal(x, y)
}
