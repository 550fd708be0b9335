//! What the host asks of an unfinished scene: where its objects go, and the memory that it takes.

use super::SceneBuilder;
use crate::algebra::Transform;
use crate::animation::{Rig, Time};
use crate::hierarchy::Node;
use crate::maybe::Maybe;
use crate::number::Scalar;
use crate::records::{Haze, LightRecord, MaterialRecord, Object, PaintRecord};
use crate::scene::Scene;
use crate::shape::cull::CoarseBox;
use crate::shape::{Bounds, cull};
use crate::storage::Storage;

/// A box around the objects and hazes so far, at time zero and at each of these moments. It may
/// leave out those that stand still.
pub fn swept_bounds<S: Scalar, const N: usize, K: Storage>(
    builder: &SceneBuilder<S, N, K>,
    moments: impl Iterator<Item = Time>,
    only_moving: bool,
) -> Option<Bounds<f64, N>> {
    let (rig, mut all) = (builder.rig.records(), builder.bounds()?);
    if only_moving && rig.riders.len() + rig.haze_riders.len() > 0 {
        all = Bounds::empty();
    }
    let mut poses = K::PerObject::<Transform<S, N>>::default();
    for time in moments {
        rig.pose_parts(time, &mut poses).ok()?;
        for rider in rig.riders {
            let object = builder.lists.objects.get(rider.index as usize)?;
            all = all.union(&object.carried(rider, rider.place(&poses)?).1.cast());
        }
        for rider in rig.haze_riders {
            all = all.union(&Haze::new(rider.place(&poses)?, 0).1.cast());
        }
    }
    Some(all)
}

/// The memory that a scene takes on a board.
#[derive(Clone, Copy, Debug, Default)]
pub struct Footprint {
    /// The bytes of its records, which can stay in flash. A board has no wide nodes, so they do not count.
    pub stored_bytes: usize,
    /// The capacities for objects, lights, hazes and paints of a stage that can pose it.
    pub stage_capacity: [usize; 4],
    /// The bytes of that stage.
    pub stage_bytes: usize,
    /// Whether it calls the code for paints and hazes.
    pub has_paints: bool,
    /// Whether it calls that for a screen inside the world.
    pub is_inside: bool,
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
    let counts = [
        lists.objects.len(),
        lists.materials.len(),
        lists.lights.len(),
        lists.hazes.len(),
        lists.paints.len(),
    ];
    measure(&builder.rig.records(), counts, pieces + size_of_val(&*lists.palettes))
}

/// A scene's footprint.
pub fn footprint<S: Scalar, const N: usize>(Scene(scene): &Scene<'_, S, N>) -> Footprint {
    let pieces = bytes(scene.patches, scene.patch_nodes)
        + size_of_val(scene.patch_normals)
        + bytes(scene.triangles, scene.triangle_nodes)
        + size_of_val(scene.vertices)
        + bytes(scene.free_forms, scene.free_form_nodes);
    let counts = [
        scene.objects.len(),
        scene.materials.len(),
        scene.lights.len(),
        scene.hazes.len(),
        scene.paints.len(),
    ];
    let other_bytes = pieces + size_of_val(scene.palettes) + size_of_val(scene.map);
    Footprint {
        is_inside: scene.screen.inside.get().is_some(),
        ..measure(&scene.rig, counts, other_bytes)
    }
}

fn bytes<S, T>(pieces: &[T], nodes: &[Node<S, 3>]) -> usize {
    size_of_val(pieces) + size_of_val(nodes)
}

/// `other_bytes` are those of the lists that are not counted.
fn measure<S: Scalar, const N: usize>(
    rig: &Rig<'_, S, N>,
    [objects, materials, lights, hazes, paints]: [usize; 5],
    other_bytes: usize,
) -> Footprint {
    let per_object = size_of::<Object<S, N>>() + size_of::<Node<S, N>>();
    let (material, coarse_box) = (size_of::<MaterialRecord<S>>(), size_of::<Maybe<CoarseBox<N>>>());
    let bytes_of = |lights: usize, hazes: usize, paints: usize| {
        lights * size_of::<LightRecord<S, N>>()
            + hazes * size_of::<Haze<S, N>>()
            + paints * size_of::<PaintRecord<S, N>>()
    };
    let coarse_boxes = if cull::has_coarse_boxes::<S>(objects) { objects } else { 0 };
    let shapes = objects * per_object + coarse_boxes * coarse_box + other_bytes;
    let riders =
        [rig.riders, rig.haze_riders, rig.paint_riders].map(size_of_val).iter().sum::<usize>();
    let motion = size_of_val(rig.parts) + size_of_val(rig.carried_lights) + size_of_val(rig.flows);
    let keyframes =
        size_of_val(rig.changes) + size_of_val(rig.tracks.starts) + size_of_val(rig.tracks.curves);

    let count_if = |is_staged: bool, count: usize| if is_staged { count } else { 0 };
    let moved = count_if(!rig.riders.is_empty(), objects).max(rig.parts.len());
    let stage_capacity @ [places, staged_lights, staged_hazes, staged_paints] = [
        count_if(!rig.is_still(), moved.max(materials)),
        count_if(!rig.is_still(), lights),
        count_if(!rig.haze_riders.is_empty(), hazes),
        count_if(rig.changes_paints(), paints),
    ];
    let per_place = per_object + size_of::<Transform<S, N>>() + material + coarse_box;
    let looks = materials * material + bytes_of(lights, hazes, paints);
    Footprint {
        stored_bytes: shapes + riders + motion + keyframes + looks,
        stage_capacity,
        has_paints: hazes + paints > 0,
        is_inside: false,
        stage_bytes: places * per_place + bytes_of(staged_lights, staged_hazes, staged_paints),
    }
}
