//! Properties of seeded patches, in every number type and on every kind of lane.

use crate::support::*;
use fastrand::Rng;
use raystrip::core::{
    Camera, Error, Fixed, Frustum, Hit, Material, Patch, Ray, Scalar, Screen, Shading, Shape,
    Solver, Vector,
};
use raystrip::{Shell, Simd, SimdScalar};

/// A patch of about unit size, with the means to tell which side of it a point is on.
struct Sample {
    patch: Patch,
    /// `B − A`, `D − A` and `A − F`.
    edges: [Point; 3],
}

impl Sample {
    fn new(rng: &mut Rng) -> Self {
        let turn = any_rotation(rng);
        let depth = 1.0 + 2.0 * rng.f64();
        let corners = [[0.0, 0.0, -depth], [-1.0, -1.0, 0.0], [1.0, -1.0, 0.0], [-1.0, 1.0, 0.0]];
        let [focus, a, b, d] = corners.map(|corner| turn.point(Vector(corner) + in_cube(rng, 0.3)));
        let bumps = [0.0, 1e-4, 0.05, 0.3, 0.3][rng.usize(..5)];
        let net = [(); 4].map(|()| [(); 4].map(|()| 1.0 + signed(rng, bumps)));
        Self {
            patch: Patch::from_net(Frustum::new(focus.0, a.0, b.0, d.0).unwrap(), net).unwrap(),
            edges: [b - a, d - a, a - focus],
        }
    }

    /// How far outside the surface a point is along its line of sight, if it is well within the frustum.
    fn height(&self, point: Point) -> Option<f64> {
        let ([b, d, a], offset) = (self.edges, point - self.patch.focus());
        let [u, v, w] =
            [d.cross(a), a.cross(b), b.cross(d)].map(|row| row.dot(offset) / a.dot(b.cross(d)));
        let within = w > 0.0 && [u / w, v / w].iter().all(|share| (0.002..0.998).contains(share));
        within.then(|| {
            offset.length() - (self.patch.point(u / w, v / w) - self.patch.focus()).length()
        })
    }

    /// A ray at or near the patch. One in three skims along it.
    fn ray<S: Scalar>(&self, rng: &mut Rng) -> Ray<S, 3> {
        let (u, v, mut direction) = (rng.f64(), rng.f64(), any_direction(rng));
        if rng.u8(0..3) == 0 {
            let normal = self.patch.normal(u, v);
            direction =
                (direction.cross(normal).normalized() + normal * signed(rng, 0.05)).normalized();
        }
        Ray::new(
            self.patch.point(u, v) + in_cube(rng, 0.02) - direction * (4.0 * rng.f64()),
            direction,
        )
        .unwrap()
    }
}

fn exact_point<S: Scalar>(ray: &Ray<S, 3>, distance: f64) -> Point {
    ray.origin().cast() + ray.direction().cast() * distance
}

/// `error` is how far off the surface a hit may be.
fn check_hits<S: Scalar>(solver: Solver<S>, error: f64) {
    let (mut rng, mut hits) = (Rng::with_seed(11), 0);
    for _ in 0..200 {
        let sample = Sample::new(&mut rng);
        let prepared = sample.patch.prepare::<S>().unwrap();
        for _ in 0..100 {
            let ray = sample.ray::<S>(&mut rng);
            let hit = prepared.nearest_hit(&ray, solver);
            let end = hit.map_or(10.0, |hit| hit.distance.to_f64());
            assert_eq!(prepared.any_hit(&ray, S::from_f64(end + 0.1), solver), hit.is_some());

            if let Some(Hit { uv, normal, .. }) = hit {
                let [u, v] = uv.map(S::to_f64);
                let off = (sample.patch.point(u, v) - exact_point(&ray, end)).length();
                assert!(off <= error, "{} is {off} off the surface", S::NAME);
                assert!((sample.patch.normal(u, v) - normal.cast()).length() <= 4.0 * error);
                hits += 1;
            }
            // Before the hit, the ray never goes from clearly one side to clearly the other.
            let mut side = 0.0;
            for step in 0..400 {
                match sample.height(exact_point(&ray, end * f64::from(step) / 400.0)) {
                    Some(height) if height.abs() > error => {
                        assert!(side * height >= 0.0, "{} missed a nearer hit: {ray:?}", S::NAME);
                        side = height;
                    }
                    Some(_) => {}
                    None => side = 0.0,
                }
            }
        }
    }
    assert!(hits > 15_000, "only {hits} rays hit");
}

#[test]
fn a_ray_that_dips_just_below_the_surface_is_stopped_by_then() {
    fn check<S: Scalar>(solver: Solver<S>, depth: f64) {
        let (mut rng, mut crossings) = (Rng::with_seed(15), 0);
        for _ in 0..200 {
            let sample = Sample::new(&mut rng);
            let prepared = sample.patch.prepare::<S>().unwrap();
            for _ in 0..200 {
                let [u, v] = [(); 2].map(|()| 0.5 + signed(&mut rng, 0.45));
                let normal = sample.patch.normal(u, v) * if rng.bool() { 1.0 } else { -1.0 };
                let level = normal.cross(any_direction(&mut rng)).normalized();
                let origin = sample.patch.point(u, v) + normal * depth - level * 3.0;
                let ray = Ray::<S, 3>::new(origin, level).unwrap();
                let side =
                    |distance: f64| sample.height(exact_point(&ray, distance)).map(f64::signum);
                // The ray is on one side at the point, so it has crossed if it was on the other before.
                let sides = (0..100).map_while(|step| side(3.0 - 0.01 * f64::from(step)));
                if sides.sum::<f64>() * side(3.0).unwrap() < 0.0 {
                    let hit = prepared.nearest_hit(&ray, solver).expect("it crosses");
                    assert!(hit.distance.to_f64() <= 3.0, "{}: {hit:?}", S::NAME);
                    assert!(prepared.any_hit(&ray, S::from_f64(3.0), solver));
                    crossings += 1;
                }
            }
        }
        assert!(crossings > 5000, "only {crossings} rays crossed");
    }
    check::<f64>(Solver::stepped(), 1e-12);
    check::<f64>(Solver::uniform(), 1e-12);
    check::<f64>(Solver::closed_form(), 1e-12);
    check::<f32>(Solver::stepped(), 2e-5);
    check::<f32>(Solver::uniform(), 2e-5);
    check::<f32>(Solver::closed_form(), 2e-5);
    check::<Fixed>(Solver::stepped(), 5e-3);
    check::<Fixed>(Solver::uniform(), 5e-3);
}

#[test]
fn a_hit_lies_on_the_surface_and_none_is_nearer() {
    check_hits::<f64>(Solver::stepped(), 1e-12);
    check_hits::<f64>(Solver::closed_form(), 1e-12);
    check_hits::<f64>(Solver::uniform(), 1e-12);
    check_hits::<f32>(Solver::stepped(), 1e-4);
    check_hits::<f32>(Solver::uniform(), 1e-4);
    check_hits::<f32>(Solver::closed_form(), 1e-4);
    check_hits::<Fixed>(Solver::stepped(), 1e-2);
    check_hits::<Fixed>(Solver::uniform(), 1e-2);
}

#[test]
fn bounds_hold_the_patch_closely_and_normals_stand_on_it() {
    let mut rng = Rng::with_seed(12);
    for _ in 0..300 {
        let Sample { patch, .. } = Sample::new(&mut rng);
        let points: Vec<_> = (0..33 * 33)
            .map(|i| patch.point(f64::from(i % 33) / 32.0, f64::from(i / 33) / 32.0))
            .collect();
        let bounds = patch.bounds();
        for axis in 0..3 {
            let low =
                points.iter().map(|point| point[axis] - bounds.min[axis]).fold(f64::MAX, f64::min);
            let high =
                points.iter().map(|point| bounds.max[axis] - point[axis]).fold(f64::MAX, f64::min);
            assert!(
                [low, high]
                    .iter()
                    .all(|slack| (-1e-14..0.02 * bounds.size().length()).contains(slack)),
                "{low}, {high}"
            );
        }
        let (u, v, step) = (rng.f64(), rng.f64(), 1e-7);
        let across = (patch.point(u + step, v) - patch.point(u, v))
            .cross(patch.point(u, v + step) - patch.point(u, v));
        assert!((across.normalized() - patch.normal(u, v)).length() < 1e-5);
    }
}

#[test]
fn lanes_agree_with_scalar_code() {
    fn check<S: SimdScalar>(error: f64) {
        let mut rng = Rng::with_seed(13);
        let stored = scene_of::<S>(|builder| {
            let mut shapes: Vec<_> = (0..6)
                .map(|_| builder.add_patches(&[Sample::new(&mut rng).patch]).unwrap())
                .collect();
            shapes.push(
                builder.add_patches(&Shell::ball(0.7).unwrap().patches([3; 3]).unwrap()).unwrap(),
            );
            shapes.push(Shape::ball([1.0, 1.0, 1.0], 0.6).unwrap());
            shapes.push(Shape::cuboid([-1.0, 1.0, 0.0], [0.5, 1.0, 2.0]).unwrap());
            shapes.push(Shape::simplex([(); 3].map(|()| in_cube(&mut rng, 3.0).0)).unwrap());
            shapes
        });
        // A count that no packet divides.
        let rays: Vec<_> = (0..20_003)
            .map(|_| Ray::<S, 3>::new(in_cube(&mut rng, 1.5), any_direction(&mut rng)).unwrap())
            .collect();
        for simd in Simd::available() {
            let mut hits = vec![None; rays.len()];
            simd.nearest_hits(&stored.scene(), &rays, &mut hits);
            for (ray, hit) in rays.iter().zip(hits) {
                match (hit, stored.scene().nearest_hit(ray)) {
                    (Some(lane), Some(alone)) => {
                        let off_surface =
                            (lane.distance - alone.distance) * alone.normal.dot(ray.direction());
                        assert!(
                            lane.object == alone.object && off_surface.to_f64().abs() <= error,
                            "{}: {lane:?}, {alone:?}",
                            simd.name()
                        );
                        assert!((lane.normal - alone.normal).length().to_f64() <= error.sqrt());
                    }
                    (lane, alone) => assert_eq!(lane, alone, "{}", simd.name()),
                }
            }
        }
    }
    check::<f32>(1e-5);
    check::<f64>(1e-13);
}

#[test]
fn each_way_to_be_no_patch_is_named() {
    let (a, b, d) = ([-1.0, -1.0, 0.0], [1.0, -1.0, 0.0], [-1.0, 1.0, 0.0]);
    assert_eq!(Frustum::new([5.0, 2.0, 0.0], a, b, d), Err(Error::FlatFrustum));
    assert_eq!(Frustum::new([0.0, 0.0, -1.0], a, a, d), Err(Error::FlatFrustum));

    let (frustum, up) = (Frustum::new([0.0, 0.0, -1.0], a, b, d).unwrap(), [0.0, 0.0, 1.0]);
    let edge_on = Patch::from_corners(frustum, [1.0; 4], [up, up, [1.0, 0.0, -1.0], up]);
    assert!(matches!(edge_on, Err(Error::EdgeOnNormal { corner: 'C', .. })));
    let steep = Patch::from_corners(frustum, [1.0; 4], [[-1.0, -1.0, -1.9], up, up, up]);
    assert!(matches!(steep, Err(Error::InfinitePatch { u: ..0.5, v: ..0.5, .. })), "{steep:?}");
    assert!(matches!(
        Patch::from_corners(frustum, [1.0, 0.0, 1.0, 1.0], [up; 4]),
        Err(Error::Invalid { .. })
    ));

    // A control value below zero is fine while the surface stays above it.
    let dented = |depth: f64| {
        Patch::from_net(frustum, [[1.0; 4], [1.0, depth, 1.0, 1.0], [1.0; 4], [1.0; 4]])
    };
    assert!(dented(-1.2).is_ok() && dented(-1.3).is_err());
}

#[test]
fn no_input_panics() {
    const ODD: [f64; 10] = [
        0.0,
        -0.0,
        f64::NAN,
        f64::INFINITY,
        f64::NEG_INFINITY,
        f64::MAX,
        1e-320,
        1e-30,
        1e30,
        1999.0,
    ];
    fn check<S: Scalar>(solver: Solver<S>) {
        let (mut rng, mut hits) = (Rng::with_seed(14), 0);
        let mut number =
            || if rng.u8(0..24) == 0 { ODD[rng.usize(..ODD.len())] } else { signed(&mut rng, 2.0) };
        for _ in 0..4000 {
            let [focus, a, b, d, origin, direction] = [(); 6].map(|()| [(); 3].map(|()| number()));
            let (net, normals) = (
                [(); 4].map(|()| [(); 4].map(|()| 2.0 + number())),
                [(); 4].map(|()| [(); 3].map(|()| number())),
            );
            let frustum = Frustum::new(focus, a, b, d);
            let patches = [
                frustum.and_then(|frustum| Patch::from_net(frustum, net)),
                frustum.and_then(|frustum| Patch::from_corners(frustum, net[0], normals)),
            ];

            let mut builder = Builder::<S>::new(Shading::phong()).unwrap();
            let material = builder.add_material(Material::new([255; 3])).unwrap();
            let mut shapes = vec![
                Shape::ball(a, net[1][0] / 4.0),
                Shape::cuboid(b, d),
                Shape::simplex([a, b, d]),
            ];
            shapes.extend(patches.iter().flatten().map(|patch| builder.add_patches(&[*patch])));
            let added = shapes
                .iter()
                .flatten()
                .filter(|shape| builder.add_object(shape, material).is_ok())
                .count();
            let stored =
                builder.build(&Camera::new([0.0; 3]), &Screen::new(&[1]).unwrap()).unwrap();

            let Ok(ray) = Ray::<S, 3>::new(origin, direction) else { continue };
            let alone = patches
                .iter()
                .flatten()
                .flat_map(|patch| patch.prepare())
                .flat_map(|patch| patch.nearest_hit(&ray, solver));
            for hit in alone.chain(
                stored
                    .scene()
                    .with_solver(solver)
                    .nearest_hit(&ray)
                    .inspect(|hit| assert!(hit.object < added)),
            ) {
                assert!(
                    hit.distance.to_f64() >= 0.0 && hit.normal.length().to_f64().is_finite(),
                    "{hit:?}"
                );
                hits += 1;
            }
        }
        assert!(hits > 200, "only {hits} rays hit");
    }
    check::<f64>(Solver::closed_form());
    check::<f32>(Solver::stepped());
    check::<f32>(Solver::uniform());
    check::<Fixed>(Solver::stepped());
    check::<Fixed>(Solver::uniform());
}
