//! Lanes give the answers that one at a time does, for any number of rays or quartics.

use crate::support::*;
use fastrand::Rng;
use raystrip::core::roots::Quartic;
use raystrip::core::{Fixed, Ray, Shape};
use raystrip::{Shell, Simd, SimdScalar};

/// None, part of a packet, and whole packets with and without some left over.
const COUNTS: [usize; 6] = [0, 1, 7, 16, 17, 203];

#[test]
fn nearest_hits_and_shadows() {
    fn check<S: SimdScalar>(error: f64) {
        let patches = Shell::ball(1.0).unwrap().patches([2; 3]).unwrap();
        let stored = scene_of::<S>(|builder| {
            vec![builder.add_patches(&patches).unwrap(), Shape::ball([0.0, 1.5, 0.0], 0.4).unwrap()]
        });
        let (scene, mut rng, mut kinds) = (stored.scene(), Rng::with_seed(21), [0; 3]);
        for (simd, count) in Simd::available().flat_map(|simd| COUNTS.map(|count| (simd, count))) {
            let mut ray = || {
                let origin = any_direction(&mut rng) * 4.0;
                let ray = Ray::new(origin, in_cube(&mut rng, 1.2) - origin).unwrap();
                (ray, S::from_f64([-1.0, 2.0, 3.5, 9.0][rng.usize(..4)]))
            };
            let limited: Vec<_> = (0..count).map(|_| ray()).collect();
            let rays: Vec<_> = limited.iter().map(|&(ray, _)| ray).collect();
            let (mut hits, mut blocked) = (vec![None; count], vec![true; count]);
            simd.nearest_hits(&scene, &rays, &mut hits);
            simd.any_hits(&scene, &limited, &mut blocked);
            for (((ray, within), hit), blocked) in limited.into_iter().zip(hits).zip(blocked) {
                let alone = scene.nearest_hit(&ray);
                assert_eq!(hit.map(|hit| hit.object), alone.map(|hit| hit.object));
                assert_eq!(blocked, alone.is_some_and(|hit| hit.distance <= within));
                if let Some((hit, alone)) = hit.zip(alone) {
                    assert!((hit.distance - alone.distance).to_f64().abs() <= error);
                    assert!((hit.normal - alone.normal).length().to_f64() <= error);
                }
                kinds[usize::from(hit.is_some()) + usize::from(blocked)] += 1;
            }
        }
        assert!(kinds.iter().all(|&count| count > 20), "{kinds:?}");
    }
    check::<f64>(1e-12);
    check::<f32>(1e-4);
    check::<Fixed>(0.0);
}

#[test]
fn first_roots() {
    fn check<S: SimdScalar>(error: f64) {
        let (mut rng, mut found) = (Rng::with_seed(22), 0);
        for (simd, count) in Simd::available().flat_map(|simd| COUNTS.map(|count| (simd, count))) {
            let mut quartic = |index: usize| match index % 20 {
                3 => [0.0; 5],
                9 => [1.0, f64::NAN, 0.0, 0.0, -0.5],
                _ => [(); 5].map(|()| signed(&mut rng, 3.0)),
            };
            let quartics: Vec<_> =
                (0..count).map(|i| Quartic::new(quartic(i).map(S::from_f64))).collect();
            let mut roots = vec![Some(S::from_f64(9.0)); count];
            simd.first_roots_in_unit(&quartics, &mut roots);
            for (quartic, root) in quartics.iter().zip(roots) {
                let [root, bisected] =
                    [root, quartic.first_root(S::from_f64(0.0)..=S::from_f64(1.0))]
                        .map(|root| root.map_or(-1.0, S::to_f64));
                assert!((root - bisected).abs() <= error, "{quartic:?}: {root} for {bisected}");
                found += usize::from(root >= 0.0);
            }
        }
        assert!(found > 50);
    }
    check::<f64>(1e-13);
    check::<f32>(1e-5);
    check::<Fixed>(2e-3);
}
