//! What a ray needs to know of a hit, beyond its shading, to go on from it.

use super::Contact;
use super::surface::next_object;
use crate::algebra::{Vector, each};
use crate::number::{Lanes, Precision};
use crate::records::{Body, Form, Optics, Pieces, Records};

/// The objects at some hits.
pub struct Matter<L: Lanes> {
    pub optics: Optics<L>,
    /// The lanes whose object has an inside.
    pub is_closed: L::Mask,
    /// The lanes on triangles that only rounding has to be cleared of.
    pub is_bare_mesh: L::Mask,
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
                let least = half.0.into_iter().fold(half[0], Lanes::min) * object.placement.scale;
                all.half_thickness = L::select(alike, zero.with(least), all.half_thickness);
            }
            Form::Body(Body { pieces: Pieces::Triangles, has_clearance: false, .. }) => {
                all.is_bare_mesh = all.is_bare_mesh | alike;
            }
            _ => {}
        }
    }
    all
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
