//! Finds the sheets whose boxes pass a test.

use super::Projective;
use super::clip::{self, Verdict};
use super::sheet::{Face, Sheet};
use crate::algebra::{Matrix, Vector};
use crate::number::Float;
use crate::records::{Form, Object, Pieces, Records};
use crate::shape::{Bounds, Pose};

/// Hands `visit` each sheet of an object whose box, in its own space, passes the test.
pub fn sheets<'a, S: Float>(
    scene: &'a Records<'_, S, 3>,
    object: &Object<S, 3>,
    passes: impl Fn(&Bounds<S, 3>) -> bool,
    mut visit: impl FnMut(Sheet<'a, S>),
) {
    let faces = (0..6).map(Face);
    let passing = |sheet: &Sheet<'_, S>| passes(&sheet.face_bounds());
    match &object.form {
        _ if object.placement.pose == Pose::Vanished => {}
        Form::Ball => faces.map(Sheet::Ball).filter(passing).for_each(visit),
        Form::Box(half) => {
            faces.map(|face| Sheet::Box(face, *half)).filter(passing).for_each(visit)
        }
        &Form::Simplex(Vector([x, y, z])) => {
            let sides = [z, -z].into_iter().take(1 + usize::from(z.positive()));
            sides.for_each(|z| visit(Sheet::Triangle(Vector([x, y, z]))))
        }
        Form::Body(body) => scene.pieces_where(body, passes).for_each(|index| {
            let sheet = match body.pieces {
                Pieces::Patches => {
                    scene.patches.get(index).map(|it| Sheet::of_patch(it, scene.normals_of(index)))
                }
                Pieces::Triangles => scene
                    .triangles
                    .get(index)
                    .and_then(|it| it.facet(scene.vertices))
                    .map(Sheet::Facet),
                Pieces::FreeForms if S::IS_DOUBLE => {
                    scene.free_forms.get(index).map(Sheet::FreeForm)
                }
                Pieces::FreeForms => None,
            };
            sheet.into_iter().for_each(&mut visit);
        }),
    }
}

/// From an object's unit space to the world, with `origin` taken for the world's.
pub fn world_from_local<S: Float>(object: &Object<S, 3>, origin: Vector<S, 3>) -> Projective<S> {
    let linear: Matrix<S, 3> = object.placement.local_from_world.inverse_by_cofactors();
    Projective::affine(&linear.scaled(object.placement.scale), object.placement.center - origin)
}

/// The test that passes a box unless a projection puts it wholly out of view.
pub fn in_view_of<S: Float>(projection: Projective<S>) -> impl Fn(&Bounds<S, 3>) -> bool {
    move |bounds| clip::bounds(bounds, &projection) != Verdict::Rejected
}
