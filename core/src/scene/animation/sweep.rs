//! Where an unfinished scene's objects go, for placing a camera that keeps them in view.

use super::Time;
use crate::algebra::Transform;
use crate::number::Scalar;
use crate::scene::SceneBuilder;
use crate::scene::object::Object;
use crate::scene::storage::Storage;
use crate::shape::Bounds;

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
            let form = builder.lists.objects.get(rider.object as usize)?.form;
            let world_from_local = rider.part_from_local.then(poses.get(rider.part as usize)?);
            all = all.union(&Object::new(form, &world_from_local, 0).1.cast());
        }
    }
    Some(all)
}
