//! What a ray needs to know of a hit, beyond its shading, to go on from it.

use super::Contact;
use super::surface::next_object;
use crate::algebra::{Vector, each};
use crate::number::{Lanes, Precision};
use crate::records::{Body, Form, Optics, Pieces, Records};

/// The optics at the hits, and the lanes whose object has an inside. A miss sends nothing on.
#[inline(always)]
pub fn optics_at<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    contact: &Contact<L, N>,
) -> (Optics<L>, L::Mask) {
    let (zero, mut left) = (contact.distance.constant(0.0), contact.found);
    let mut all = Optics { mirror: zero, transparency: zero, ior: zero.constant(1.0) };
    let mut is_closed = L::mask(zero.token(), false);
    while let Some((alike, object)) = next_object(scene, contact, &mut left) {
        let Some(material) = scene.materials.get(object.material as usize) else { continue };
        let Optics { mirror, transparency, ior } = material.optics;
        all = Optics {
            mirror: L::select(alike, zero.with(mirror), all.mirror),
            transparency: L::select(alike, zero.with(transparency), all.transparency),
            ior: L::select(alike, zero.with(ior), all.ior),
        };
        is_closed = is_closed | (alike & L::mask(zero.token(), object.form.is_closed()));
    }
    (all, is_closed)
}

/// The normals at the hits, with each triangle's own in place of the smoothed one.
#[inline(always)]
pub fn facets_at<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    contact: &Contact<L, N>,
    mut normals: Vector<L, N>,
) -> Vector<L, N> {
    if const { N != 3 } || scene.triangles.is_empty() {
        return normals;
    }
    let (token, mut left) = (contact.distance.token(), contact.found);
    while let Some((alike, object)) = next_object(scene, contact, &mut left) {
        if let Form::Body(Body { pieces: Pieces::Triangles, .. }) = object.form {
            let facing: Vector<L, 3> = each!(i => L::from_fn(token, |lane| {
                let triangle = scene.triangles.get(contact.piece.lane(lane).untag() as usize);
                triangle.map_or(L::Scalar::default(), |triangle| triangle.facing[i])
            }));
            let facing = object.placement.world_normal(facing.resized());
            normals = Vector::select(alike, facing, normals);
        }
    }
    normals
}
