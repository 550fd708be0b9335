//! What the `raystrip` crate and the scenes that it bakes need, beyond the public interface. It may
//! change in any release.

pub use crate::algebra::Matrix;
pub use crate::algebra::roots::stepped::first_roots_in_unit;
pub use crate::number::{Lanes, Mask, Precision, is_double};
pub use crate::output::StripRecord;
pub use crate::render::polygon::sheet::{Place, Sheet};
pub use crate::render::polygon::visit::items;
pub use crate::render::polygon::window::Window;
pub use crate::render::polygon::wires::draw_wire;
pub use crate::scene::Records;
pub use crate::scene::animation::{
    Change, Joint, Part, Rider, Rig, Target, Track, Tracks, swept_bounds,
};
pub use crate::scene::camera::Eye;
pub use crate::scene::color::{Levels, encode_srgb, round_levels};
pub use crate::scene::hierarchy::{Branch, Item, Link, MAX_DEPTH, Node, build as build_hierarchy};
pub use crate::scene::lens::Lens;
pub use crate::scene::light::{LightRecord, ShadingRecord, Spread};
pub use crate::scene::material::{Finish, MaterialRecord};
pub use crate::scene::object::{Body, Form, Object, Pieces};
pub use crate::scene::scan::CoarseBox;
pub use crate::scene::screen::ScreenRecord;
pub use crate::scene::storage::{List, Lists};
pub use crate::shape::patch::PatchRecord;
pub use crate::shape::patch::solver::{Method, OnRecord};
pub use crate::shape::{Goal, Placement, Pose, TriangleRecord, across};

use crate::interpolation::Biquadratic;
use crate::roots::Quartic;
use crate::{
    Camera, Hit, Patch, Scalar, Scene, SceneBuilder, Solver, Storage, Strip, Transform, Vector,
};

/// A scene's records.
pub const fn records<'a, 'b, S, const N: usize>(
    scene: &'b Scene<'a, S, N>,
) -> &'b Records<'a, S, N> {
    &scene.0
}

/// The scene made of these records.
pub const fn scene<S, const N: usize>(records: Records<'_, S, N>) -> Scene<'_, S, N> {
    Scene(records)
}

/// A camera's record.
pub const fn eye<const N: usize>(camera: &Camera<N>) -> Eye<f64, N> {
    camera.0
}

/// The hit made of these parts.
pub const fn hit<S, const N: usize>(
    distance: S,
    normal: Vector<S, N>,
    uv: [S; 2],
    object: usize,
) -> Hit<S, N> {
    Hit { distance, normal, uv, object }
}

/// The lowest point of a patch's skirt below a place on its rim.
pub fn hem(patch: &Patch, u: f64, v: f64) -> Vector<f64, 3> {
    patch.hem(u, v)
}

/// The way that a solver stands for.
pub const fn method<S: Copy>(solver: &Solver<S>) -> Method<S> {
    solver.0
}

/// The solver that stands for a way.
pub const fn solver<S>(method: Method<S>) -> Solver<S> {
    Solver(method)
}

/// A quartic's value, slope and half its second derivative.
#[inline]
pub fn taylor<S: Scalar>(quartic: &Quartic<S>, x: S) -> [S; 3] {
    quartic.taylor(x)
}

/// A strip's record.
pub const fn strip_record(strip: &Strip) -> &StripRecord {
    &strip.0
}

/// The strip made of this record.
pub const fn strip(record: StripRecord) -> Strip {
    Strip(record)
}

/// The forward and inverse matrices, the scale, the origin, and whether it keeps angles.
pub type TransformParts<S, const N: usize> = ([Matrix<S, N>; 2], S, Vector<S, N>, bool);

/// A transform's parts.
pub const fn transform_parts<S: Copy, const N: usize>(
    transform: &Transform<S, N>,
) -> TransformParts<S, N> {
    let Transform { forward, inverse, scale, origin, keeps_angles } = *transform;
    ([forward, inverse], scale, origin, keeps_angles)
}

/// The transform made of these parts.
pub const fn transform<S: Copy, const N: usize>(
    ([forward, inverse], scale, origin, keeps_angles): TransformParts<S, N>,
) -> Transform<S, N> {
    Transform { forward, inverse, scale, origin, keeps_angles }
}

/// A surface's terms.
pub const fn biquadratic_terms<S: Copy>(surface: &Biquadratic<S>) -> [[S; 4]; 4] {
    surface.terms
}

/// The surface made of these terms.
pub const fn biquadratic<S>(terms: [[S; 4]; 4]) -> Biquadratic<S> {
    Biquadratic { terms }
}

/// The memory that a scene takes on a board.
#[derive(Clone, Copy, Debug, Default)]
pub struct Footprint {
    /// The bytes of its records, which can stay in flash.
    pub stored_bytes: usize,
    /// The capacity for objects, and for lights, of a stage that can pose it.
    pub stage_capacity: [usize; 2],
    /// The bytes of that stage.
    pub stage_bytes: usize,
}

/// The footprint of what has been added so far.
pub fn footprint_so_far<S: Scalar, const N: usize, K: Storage>(
    builder: &SceneBuilder<S, N, K>,
) -> Footprint {
    let lists = &builder.lists;
    let pieces = bytes::<S, _>(&lists.patches)
        + bytes::<S, _>(&lists.triangles)
        + bytes::<S, _>(&lists.free_forms);
    measure(&builder.rig.records(), &lists.objects, pieces, &lists.materials, &lists.lights)
}

/// A scene's footprint.
pub fn footprint<S: Scalar, const N: usize>(Scene(scene): &Scene<'_, S, N>) -> Footprint {
    let pieces = bytes::<S, _>(scene.patches)
        + bytes::<S, _>(scene.triangles)
        + bytes::<S, _>(scene.free_forms);
    measure(&scene.rig, scene.objects, pieces, scene.materials, scene.lights)
}

/// It counts a node for each piece, which is one too many for each body.
fn bytes<S, T>(pieces: &[T]) -> usize {
    size_of_val(pieces) + pieces.len() * size_of::<Node<S, 3>>()
}

fn measure<S: Scalar, const N: usize>(
    rig: &Rig<'_, S, N>,
    objects: &[Object<S, N>],
    piece_bytes: usize,
    materials: &[MaterialRecord<S>],
    lights: &[LightRecord<S, N>],
) -> Footprint {
    let per_object = size_of::<Object<S, N>>() + size_of::<Node<S, N>>();
    let shapes = objects.len() * per_object + piece_bytes;
    let parts = size_of_val(rig.parts) + size_of_val(rig.riders) + size_of_val(rig.carried_lights);
    let keyframes =
        size_of_val(rig.changes) + size_of_val(rig.tracks.starts) + size_of_val(rig.tracks.curves);

    let moved = if rig.riders.is_empty() { 0 } else { objects.len() };
    let stage_capacity = if rig.is_still() {
        [0; 2]
    } else {
        [moved.max(rig.parts.len()).max(materials.len()), lights.len()]
    };
    let per_place = per_object + size_of::<Transform<S, N>>() + size_of::<MaterialRecord<S>>();
    Footprint {
        stored_bytes: shapes + parts + keyframes + size_of_val(materials) + size_of_val(lights),
        stage_capacity,
        stage_bytes: stage_capacity[0] * per_place
            + stage_capacity[1] * size_of::<LightRecord<S, N>>(),
    }
}
