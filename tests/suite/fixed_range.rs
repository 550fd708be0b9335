//! Where fixed point skips its tests for overflow, at the ends of what a scene may hold.

use crate::support::*;
use raystrip::core::{Fixed, Frustum, Patch, Ray, Scalar, Shape, Solver, Transform};

#[test]
fn a_ray_that_passes_far_from_a_tiny_flattened_object_misses_it() {
    let mut rng = seeded();
    let flattened = Transform::scaling([0.011, 0.011, 0.000_012]).unwrap();
    let stored = scene_of::<Fixed>(|builder| {
        let ball = raystrip::Shell::ball(1.0).unwrap().patches([1; 3]).unwrap();
        let shell = builder.add_patches(&ball).unwrap();
        let shapes =
            [Shape::ball([0.0; 3], 1.0).unwrap(), Shape::cuboid([0.0; 3], [2.0; 3]).unwrap()];
        // So far out that they have no coarse boxes, and every ray is tried against each.
        let place =
            flattened.then(&any_rotation(&mut rng)).then(&Transform::translation([40.0, 0.0, 0.0]));
        shapes.into_iter().chain([shell]).map(|shape| shape.transformed(&place)).collect()
    });
    for _ in 0..200_000 {
        let ray = Ray::new(in_cube(&mut rng, 30.0), any_direction(&mut rng)).unwrap();
        if let Some(hit) = stored.scene().nearest_hit(&ray) {
            let point = ray.at(hit.distance).cast::<f64>();
            assert!((point - [40.0, 0.0, 0.0].into()).length() < 0.1, "{ray:?} hits at {point:?}");
        }
    }
}

#[test]
fn the_wildest_patches_stop_rays_on_their_surface() {
    let mut rng = seeded();
    // A net that swings like this has the largest terms that a slab can hold.
    let swing = [1.0, -2.0, 2.0, -1.0];
    let net = swing.map(|row: f64| swing.map(|column| 1.0 + 0.05 * row * column));
    for width in [1.0, 0.1, 0.01] {
        let corners = [[-width, -width, 1.0], [width, -width, 1.0], [-width, width, 1.0]];
        let frustum = Frustum::new([0.0; 3], corners[0], corners[1], corners[2]).unwrap();
        let patch = Patch::from_net(frustum, net).unwrap();
        let (fixed, exact) = (patch.prepare::<Fixed>().unwrap(), patch.prepare::<f64>().unwrap());
        for _ in 0..20_000 {
            let (target, direction) = (patch.point(rng.f64(), rng.f64()), any_direction(&mut rng));
            let origin = target - direction * 3.0;
            let first = exact.nearest_hit(&Ray::new(origin, direction).unwrap(), Solver::stepped());
            let (ray, first) = (Ray::new(origin, direction).unwrap(), first.unwrap());
            for solver in [Solver::stepped(), Solver::uniform()] {
                // It may stop early at a crest that it grazes, but never sinks into the surface.
                let hit = fixed.nearest_hit(&ray, solver).unwrap();
                let on_patch = patch.point(hit.uv[0].to_f64(), hit.uv[1].to_f64());
                let gap = (ray.at(hit.distance).cast::<f64>() - on_patch).length();
                let late = hit.distance.to_f64() - first.distance;
                let depth = late * first.normal.dot(direction).abs();
                assert!(gap < 0.01 && depth < 2e-4, "{gap} off and {depth} deep, at {width}");
            }
        }
    }
}
