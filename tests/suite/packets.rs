//! Lanes give the answers that one at a time does, for any number of rays or quartics.

use crate::shapes::{Polygons, lumpy};
use crate::support::*;
use fastrand::Rng;
use raystrip::core::internal::{footprint, records};
use raystrip::core::roots::Quartic;
use raystrip::core::{
    Camera, Fixed, Hit, Material, Ray, Scene, SceneBuilder, Screen, Shading, Shape, Transform,
    Triangle, room,
};
use raystrip::{SceneFile, Shell, Simd, SimdScalar};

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

/// Runs of rays that keep together to every degree, from outside the unit ball, from inside, and along axes.
fn runs_of_rays<S: SimdScalar>(rng: &mut Rng) -> Vec<(Ray<S, 3>, S)> {
    let mut rays = Vec::new();
    for run in 0..240 {
        let spread = [0.0, 0.002, 0.02, 0.1, 0.4, 3.0][run % 6];
        let (mut eye, mut target) =
            (any_direction(rng) * [4.0, 0.3][run / 6 % 2], in_cube(rng, 1.0));
        if run % 5 == 0 {
            (eye[1], eye[2]) = (target[1], target[2]);
        }
        let (eye_spread, within) = (spread * f64::from(rng.u8(0..2)), 5.0 * rng.f64());
        for _ in 0..rng.usize(20..200) {
            target = target + in_cube(rng, 0.1 * spread.min(0.1));
            let origin = eye + in_cube(rng, eye_spread);
            let ray = Ray::new(origin, target + in_cube(rng, spread.min(1.0)) - origin).unwrap();
            rays.push((ray, S::from_f64(if rng.u8(..8) == 0 { -1.0 } else { within })));
        }
    }
    rays
}

fn assert_lanes_agree<S: SimdScalar>(scene: &Scene<'_, S, 3>, error: f64) {
    let limited = runs_of_rays::<S>(&mut Rng::with_seed(23));
    let rays = Vec::from_iter(limited.iter().map(|&(ray, _)| ray));
    let alone = Vec::from_iter(rays.iter().map(|ray| scene.nearest_hit(ray)));
    let share = alone.iter().flatten().count() as f64 / rays.len() as f64;
    assert!((0.2..0.95).contains(&share), "{share} of the rays hit");
    for simd in Simd::available() {
        let (mut hits, mut blocked) = (vec![None; rays.len()], vec![true; rays.len()]);
        simd.nearest_hits(scene, &rays, &mut hits);
        simd.any_hits(scene, &limited, &mut blocked);
        for (index, &(ray, within)) in limited.iter().enumerate() {
            let (hit, alone) = (hits[index], alone[index]);
            assert_eq!(hit.map(|hit| hit.object), alone.map(|hit| hit.object), "{simd:?}: {ray:?}");
            assert_eq!(
                blocked[index],
                alone.is_some_and(|hit| hit.distance <= within),
                "{simd:?}: {ray:?}"
            );
            if let Some((Hit { distance, normal, .. }, alone)) = hit.zip(alone) {
                let depth = ((distance - alone.distance) * normal.dot(ray.direction())).to_f64();
                let turn = (normal - alone.normal).length().to_f64();
                assert!(
                    depth.abs() <= error && turn <= 3.0 * error.sqrt(),
                    "{hit:?} for {alone:?}"
                );
            }
        }
    }
}

#[test]
fn rays_that_keep_together_or_part_meet_what_they_would_alone() {
    fn check<S: SimdScalar>(error: f64) {
        let fine = Shell::ball(1.0).unwrap().patches([14; 3]).unwrap();
        let coarse = Shell::ball(1.0).unwrap().patches([2; 3]).unwrap();
        let mesh = Polygons::globe(40, lumpy).triangles();
        let mut rng = Rng::with_seed(24);
        let mut strewn = |count, size| {
            scene_of::<S>(|builder| {
                let shapes = [
                    builder.add_patches(&coarse).unwrap(),
                    Shape::cuboid([0.0; 3], [1.0; 3]).unwrap(),
                ];
                let copy = |index: usize| {
                    let pose = Transform::scaling([size, size, 0.6 * size])
                        .unwrap()
                        .then(&any_rotation(&mut rng));
                    shapes[index % 2]
                        .transformed(&pose.then(&Transform::translation(in_cube(&mut rng, 1.0))))
                };
                (0..count).map(copy).collect()
            })
        };
        for stored in [
            strewn(12, 0.45),
            strewn(150, 0.15),
            scene_of::<S>(|builder| vec![builder.add_patches(&fine).unwrap()]),
            scene_of::<S>(|builder| {
                vec![builder.add_mesh(mesh.iter().copied().map(Triangle::new)).unwrap()]
            }),
        ] {
            assert!(!records(&stored.scene()).wide_nodes.is_empty());
            assert_lanes_agree(&stored.scene(), error);
        }
    }
    check::<f64>(1e-12);
    check::<f32>(1e-5);
}

#[test]
fn a_scene_without_a_heap_has_no_wide_nodes_and_needs_none() {
    let mut builder =
        SceneBuilder::<f32, 3, room!(objects: 1, patches: 54)>::new(Shading::phong()).unwrap();
    let ball = builder.add_patches(&Shell::ball(1.0).unwrap().patches([3; 3]).unwrap()).unwrap();
    let material = builder.add_material(Material::new([255; 3])).unwrap();
    builder.add_object(&ball, material).unwrap();
    let stored = builder.build(&Camera::new([0.0; 3]), &Screen::new(&[1]).unwrap()).unwrap();
    assert!(records(&stored.scene()).wide_nodes.is_empty());
    assert_lanes_agree(&stored.scene(), 1e-5);
}

#[test]
fn a_screen_that_ends_within_a_tile_has_every_pixel_in_its_place() {
    for size in [&[1][..], &[67], &[3, 2], &[13, 9], &[37, 19], &[1, 11]] {
        let file = SceneFile::open("still-life").unwrap().with_size(size).with_antialias(1);
        let stored = file.compile::<f64, 3>().unwrap();
        let alone = Vec::from_iter(stored.scene().pixels());
        for simd in Simd::available() {
            let pixels = Vec::from_iter(simd.render(&stored.scene()).unwrap().pixels());
            assert!(difference(&pixels, &alone) <= 1, "{simd:?} at {size:?}");
        }
    }
}

#[test]
fn a_mesh_shares_its_vertices_and_takes_under_65_bytes_a_triangle() {
    let mesh = Polygons::globe(40, lumpy);
    let flat = Vec::from_iter(mesh.triangles().into_iter().map(Triangle::new));
    let smooth =
        Vec::from_iter(mesh.triangles().into_iter().map(|at| Triangle::new(at).with_normals(at)));
    for (triangles, vectors_each, most_bytes) in [(flat, 1, 65), (smooth, 2, 71)] {
        let stored =
            scene_of::<f32>(|builder| vec![builder.add_mesh(triangles.iter().copied()).unwrap()]);
        let scene = stored.scene();
        assert!(records(&scene).vertices.len() <= vectors_each * mesh.points.len());
        let bytes = footprint(&scene).stored_bytes + size_of_val(records(&scene).wide_nodes);
        assert!(bytes < most_bytes * triangles.len(), "{bytes} for {}", triangles.len());
    }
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
