//! What the host asks of an unfinished scene: where its objects go, and the memory that it takes.

use super::SceneBuilder;
use crate::algebra::Transform;
use crate::animation::{Rig, Time};
use crate::hierarchy::Node;
use crate::maybe::Maybe;
use crate::number::Scalar;
use crate::records::{LightRecord, MaterialRecord, Object};
use crate::scene::Scene;
use crate::shape::cull::CoarseBox;
use crate::shape::{Bounds, cull};
use crate::storage::Storage;

/// A box around the objects so far, at time zero and at each of these moments.
pub fn swept_bounds<S: Scalar, const N: usize, K: Storage>(
    builder: &SceneBuilder<S, N, K>,
    moments: impl Iterator<Item = Time>,
) -> Option<Bounds<f64, N>> {
    let (rig, mut all) = (builder.rig.records(), builder.bounds()?);
    let mut poses = K::PerObject::<Transform<S, N>>::default();
    for time in moments {
        rig.pose_parts(time, &mut poses).ok()?;
        for rider in rig.riders {
            let object = builder.lists.objects.get(rider.object as usize)?;
            all = all.union(&object.carried(rider, poses.get(rider.part as usize)?).1.cast());
        }
    }
    Some(all)
}

/// The memory that a scene takes on a board.
#[derive(Clone, Copy, Debug, Default)]
pub struct Footprint {
    /// The bytes of its records, which can stay in flash. A board has no wide nodes, so they do not count.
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
    let (lists, bodies) = (&builder.lists, &builder.lists.bodies);
    let pieces = bytes(&bodies.patches, &bodies.patch_nodes)
        + size_of_val(&*bodies.patch_normals)
        + bytes(&bodies.triangles, &bodies.triangle_nodes)
        + size_of_val(bodies.vertices.as_slice())
        + bytes(&bodies.free_forms, &bodies.free_form_nodes);
    measure(&builder.rig.records(), &lists.objects, pieces, &lists.materials, &lists.lights)
}

/// A scene's footprint.
pub fn footprint<S: Scalar, const N: usize>(Scene(scene): &Scene<'_, S, N>) -> Footprint {
    let pieces = bytes(scene.patches, scene.patch_nodes)
        + size_of_val(scene.patch_normals)
        + bytes(scene.triangles, scene.triangle_nodes)
        + size_of_val(scene.vertices)
        + bytes(scene.free_forms, scene.free_form_nodes);
    measure(&scene.rig, scene.objects, pieces, scene.materials, scene.lights)
}

fn bytes<S, T>(pieces: &[T], nodes: &[Node<S, 3>]) -> usize {
    size_of_val(pieces) + size_of_val(nodes)
}

fn measure<S: Scalar, const N: usize>(
    rig: &Rig<'_, S, N>,
    objects: &[Object<S, N>],
    piece_bytes: usize,
    materials: &[MaterialRecord<S>],
    lights: &[LightRecord<S, N>],
) -> Footprint {
    let per_object = size_of::<Object<S, N>>() + size_of::<Node<S, N>>();
    let coarse_box = size_of::<Maybe<CoarseBox<N>>>();
    let coarse_boxes = if cull::has_coarse_boxes::<S>(objects.len()) { objects.len() } else { 0 };
    let shapes = objects.len() * per_object + coarse_boxes * coarse_box + piece_bytes;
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
        stage_bytes: stage_capacity[0] * (per_place + coarse_box)
            + stage_capacity[1] * size_of::<LightRecord<S, N>>(),
    }
}
