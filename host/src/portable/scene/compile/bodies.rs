//! Patches, meshes and free-form surfaces, written out in a scene or read from a model file.

use super::Builder;
use super::shapes::each;
use crate::error::{Remedy, Result};
use crate::model::{Axis, Corner, Model, Polygons};
use crate::scene::format::{self, Interpolation, Object};
use crate::scene::place::Place;
use crate::scene::values::Rare;
use raystrip_core::{FreeForm, Frustum, Patch, Shape, Transform, Vector};
use std::array::from_fn;

pub fn lone_patch(object: &Object, place: &Place<'_>) -> Result<Patch> {
    let Object { focus, a, b, d, scales, normals, net, .. } = object.clone();
    let (seal, shading_normals) = (None, None);
    patch(
        &format::Patch { focus, a, b, d, scales, normals, net, seal, shading_normals },
        [0.0; 3],
        place,
    )
}

pub fn patches(object: &Object, place: &Place<'_>) -> Result<Vec<Patch>> {
    let focus = place.vector("focus", &object.focus)?.unwrap_or_default();
    let clearance = clearance(object, place)?;
    let one = |(index, keys): (usize, &format::Patch)| {
        let own = place.key("patch").item(index);
        let sealed = patch(keys, focus, &own)?
            .with_seal(keys.seal.or(object.seal.as_deref().copied()).unwrap_or(0.0));
        let sealed = if keys.seal.is_some() { &own } else { place }.blame(sealed)?;
        let cleared = place.blame(sealed.with_clearance(clearance))?;
        let Some(normals) = &keys.shading_normals else { return Ok(cleared) };
        let place = own.key("shading_normals");
        let normals: [_; 16] = place.grid(normals)?;
        place.blame(cleared.with_shading_normals(from_fn(|j| from_fn(|i| normals[4 * j + i]))))
    };
    place.required("patch", &object.patch)?.iter().enumerate().map(one).collect()
}

fn clearance(object: &Object, place: &Place<'_>) -> Result<f64> {
    Some(object.clearance.as_deref().copied().unwrap_or(0.0))
        .filter(|distance| (0.0..f64::MAX).contains(distance))
        .ok_or_else(|| place.key("clearance").error("must be zero or more"))
}

fn patch(keys: &format::Patch, usual_focus: [f64; 3], place: &Place<'_>) -> Result<Patch> {
    let point =
        |key: &str, point: &Rare<Vec<f64>>| place.key(key).array(place.required(key, point)?);
    let (a, b, d) = (point("a", &keys.a)?, point("b", &keys.b)?, point("d", &keys.d)?);
    let focus = place.vector("focus", &keys.focus)?.unwrap_or(usual_focus);
    let frustum = place.blame(Frustum::new(focus, a, b, d))?;
    if let Some(net) = &keys.net {
        if keys.scales.is_some() || keys.normals.is_some() {
            return place.refuse("net", "a patch has either a `net`, or `scales` and `normals`");
        }
        return place.key("net").blame(Patch::from_net(frustum, place.key("net").grid(net)?));
    }
    let flat = [(Vector(b) - Vector(a)).cross(Vector(d) - Vector(a)).0; 4];
    let normals =
        keys.normals.as_ref().map_or(Ok(flat), |normals| place.key("normals").grid(normals))?;
    place.blame(Patch::from_corners(frustum, each(place, "scales", &keys.scales, 1.0)?, normals))
}

pub fn mesh(object: &Object, place: &Place<'_>) -> Result<Model> {
    let points = place.key("vertices").rows(place.required("vertices", &object.vertices)?)?;
    let faces = place.required("faces", &object.faces)?;
    let is_wrong =
        |face: &Vec<usize>| face.len() < 3 || face.iter().any(|&point| point >= points.len());
    if let Some(index) = faces.iter().position(is_wrong) {
        let message =
            format!("a face is three or more of the {} vertices, counted from 0", points.len());
        return Err(place.key("faces").item(index).error(message));
    }
    let normals = match &object.normals {
        Some(normals) => place.key("normals").rows::<3>(normals)?,
        None => vec![[0.0; 3]; points.len()],
    };
    if normals.len() != points.len() {
        let message = format!("needs one for each of the {} vertices", points.len());
        return place.refuse("normals", message);
    }
    let corner = |&point: &usize| Corner::with_normal(point, Vector(normals[point]));
    let mut polygons = Polygons::default();
    polygons.points = points.into_iter().map(Vector).collect();
    faces.iter().for_each(|face| polygons.push(face.iter().map(corner)));
    Ok(Model::Mesh(polygons.into_mesh()))
}

pub fn free_form(object: &Object, place: &Place<'_>) -> Result<Model> {
    let points = place.key("points").rows::<3>(place.required("points", &object.points)?)?;
    let corners =
        |key: &str, rows: &Rare<Vec<Vec<f64>>>| place.key(key).grid(place.required(key, rows)?);
    let has_derivatives = object.du.is_some() || object.dv.is_some() || object.twists.is_some();
    let patch = match (points.len(), has_derivatives) {
        (16, false) => FreeForm::bezier(from_fn(|j| from_fn(|i| points[4 * j + i]))),
        (4, _) => {
            let twists = if object.twists.is_some() {
                corners("twists", &object.twists)?
            } else {
                [[0.0; 3]; 4]
            };
            FreeForm::hermite(
                from_fn(|i| points[i]),
                corners("du", &object.du)?,
                corners("dv", &object.dv)?,
                twists,
            )
        }
        _ => {
            return place.refuse(
                "points",
                "needs 16 Bézier control points, or else 4 corners with `du` and `dv`",
            );
        }
    };
    Ok(Model::FreeForms(vec![place.blame(patch)?]))
}

pub fn add<const N: usize>(
    model: &Model,
    (object, is_glass): (&Object, bool),
    place: &Place<'_>,
    builder: &mut Builder<N>,
) -> Result<Shape<N>> {
    let crease = object.crease.as_deref().copied();
    match model {
        Model::Mesh(_) if object.interpolation.is_some() => {
            place.refuse("interpolation", "is for free-form patches, and this is a mesh")
        }
        Model::Mesh(_) if crease.is_some_and(|degrees| !(0.0..=180.0).contains(&degrees)) => {
            place.refuse("crease", "must be from 0 to 180 degrees")
        }
        Model::Mesh(mesh) => {
            // Others keep their walls, which a camera inside may see.
            let joined = is_glass.then(|| mesh.without_walls()).flatten();
            let mesh = joined.as_ref().unwrap_or(mesh);
            place.blame(builder.add_mesh(mesh, crease, clearance(object, place)?))
        }
        Model::FreeForms(_) if crease.is_some() => {
            place.refuse("crease", "is for meshes, and these are free-form patches")
        }
        Model::FreeForms(patches) => {
            if let Some(name) = builder.name_unless_f64() {
                return Err(place
                    .error(format!(
                        "free-form patches are drawn only in f64 on the CPU, not in {name}"
                    ))
                    .with_remedy(
                        Remedy::FitModel,
                        "fitting turns a .bpt file into patches that every back end draws",
                    ));
            }
            let is_biquadratic = object.interpolation == Some(Interpolation::Biquadratic);
            let chosen =
                |&patch: &FreeForm| if is_biquadratic { patch.biquadratic() } else { patch };
            place.blame(builder.add_free_forms(&patches.iter().map(chosen).collect::<Vec<_>>()))
        }
    }
}

/// The quarter turn that takes an object's `up` axis to z, if it needs one.
pub fn upright<const N: usize>(object: &Object) -> Option<Transform<f64, N>> {
    let axis = object.up.map(Axis::from).filter(|&axis| axis != Axis::Z)?;
    Transform::rotation([axis as usize, 2], 90.0).ok()
}
