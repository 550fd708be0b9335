//! Reads an object's shape back from a finished scene, and puts a slightly different one in its place.

use super::StoredScene;
use crate::algebra::{Transform, Vector};
use crate::description::Shape;
use crate::number::Scalar;
use crate::records::{Object, Records};
use crate::shape::{Placement, Pose};
use crate::storage::Storage;

/// An object's shape as it was rounded, in its part's space if it rides on one.
pub fn shape_of<S: Scalar, const N: usize>(
    scene: &Records<'_, S, N>,
    index: usize,
) -> Option<Shape<N>> {
    let object = scene.objects.get(index)?;
    if let Some(rider) = scene.rig.rider_index(index).and_then(|it| scene.rig.riders.get(it)) {
        let form = object.form.with_sizes(rider.sizes).cast();
        return Some(Shape { form, world_from_local: rider.part_from_local.cast() });
    }
    let Placement { center, local_from_world, pose, scale, .. } = object.placement;
    let inverse = local_from_world.cast();
    let world_from_local = Transform {
        forward: if pose == Pose::Upright { inverse } else { inverse.inverse()? },
        inverse,
        scale: scale.to_f64(),
        origin: center.cast(),
        keeps_angles: pose != Pose::Stretched,
    };
    Some(Shape { form: object.form.cast(), world_from_local })
}

/// Gives each object the shape that `new` has for its index, if any, in the space that [`shape_of`] uses.
/// The hierarchy only has its boxes brought up to date.
pub fn reshape<S: Scalar, const N: usize, K: Storage>(
    stored: &mut StoredScene<S, N, K>,
    new: &dyn Fn(usize) -> Option<Shape<N>>,
) {
    let StoredScene { lists, rig, root, coarse_boxes, .. } = stored;
    let mut bounds_of = |index: usize| {
        let (object, (form, part_from_local)) =
            (lists.objects.get_mut(index)?, new(index)?.rounded());
        let part = rig.reattach(index, (form.sizes().unwrap_or(Vector::zero()), part_from_local));
        let (changed, bounds) =
            Object::new(form, rig.at_rest(part, &part_from_local), object.material);
        *object = changed;
        if let Some(coarse) = coarse_boxes.get_mut(index) {
            *coarse = changed.coarse_box(&bounds);
        }
        Some(bounds)
    };
    for index in 0..lists.nodes.len() {
        let (below, rest) = lists.nodes.split_at_mut(index);
        rest[0] = rest[0].map(|branch| branch.refitted(below, &mut bounds_of));
    }
    *root = root.map(|root| root.refitted(&lists.nodes, bounds_of));
}
