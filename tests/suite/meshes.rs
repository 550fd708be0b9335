//! Rays against meshes, and how meshes look.

use crate::shapes::*;
use crate::support::*;
use fastrand::Rng;
use raystrip::core::{Fixed, Hit, Ray, Scene, Transform, Triangle, Vector};
use raystrip::{ScalarKind, Simd, SimdScalar};

/// Casts rays from inside closed meshes at their edges and corners, and checks where each one stops.
fn assert_shut<S: SimdScalar>(
    slack: f64,
    cast: impl Fn(&Scene<'_, S, 3>, &[Ray<S, 3>]) -> Vec<Option<Hit<S, 3>>>,
) {
    let mut rng = Rng::with_seed(4);
    for mesh in [Polygons::brick(), Polygons::globe(5, |_| 1.0), Polygons::globe(150, lumpy)] {
        // The very same corners, as the model readers make them.
        let triangles: Vec<_> = (mesh.triangles().into_iter())
            .map(|corners| corners.map(|corner| corner.map(|part| (part * 1e6).round() / 1e6)))
            .collect();
        let middle =
            if mesh.points.len() == 8 { Vector([2.0, 1.0, 0.5]) } else { Vector([0.0; 3]) };
        for pose in [
            Transform::identity(),
            any_rotation(&mut rng).then(&Transform::translation(in_cube(&mut rng, 3.0))),
        ] {
            let stored = scene_of::<S>(|builder| {
                vec![
                    builder
                        .add_mesh(triangles.iter().copied().map(Triangle::new))
                        .unwrap()
                        .transformed(&pose),
                ]
            });
            let mut aimed = || {
                let (corners, edge) =
                    (triangles[rng.usize(..triangles.len())].map(Vector), rng.usize(..3));
                let share = if rng.bool() { 0.0 } else { rng.f64() };
                let target =
                    pose.point(corners[edge] + (corners[(edge + 1) % 3] - corners[edge]) * share);
                let origin =
                    pose.point(middle + in_cube(&mut rng, 0.2) * f64::from(rng.u8(0..4) > 0));
                (Ray::new(origin, target - origin).unwrap(), (target - origin).length())
            };
            let (rays, distances): (Vec<_>, Vec<_>) = (0..40_000).map(|_| aimed()).unzip();
            for ((hit, distance), ray) in
                cast(&stored.scene(), &rays).into_iter().zip(distances).zip(&rays)
            {
                assert!(
                    hit.is_some_and(|hit| (hit.distance.to_f64() - distance).abs() < slack),
                    "{ray:?}: {hit:?} for {distance}"
                );
            }
        }
    }
}

#[test]
fn no_ray_passes_between_triangles() {
    fn check<S: SimdScalar>(slack: f64) {
        for simd in [Simd::best(), Simd::SCALAR] {
            assert_shut::<S>(slack, |scene, rays| {
                let mut hits = vec![None; rays.len()];
                simd.nearest_hits(scene, rays, &mut hits);
                hits
            });
        }
    }
    check::<f64>(1e-12);
    check::<f32>(1e-4);
    check::<Fixed>(5e-3);
}

#[test]
fn a_ray_along_a_triangles_plane_goes_as_far_as_the_point_that_it_hits() {
    fn check<S: SimdScalar>(height: f64) {
        let (mut rng, mut hits) = (Rng::with_seed(6), 0);
        for _ in 0..2000 {
            let pose = any_rotation(&mut rng);
            let corners =
                [[0.0; 3], [4.0, 0.0, 0.0], [4.0, 2.0, 0.0]].map(|at| pose.point(Vector(at)).0);
            let stored =
                scene_of::<S>(|builder| vec![builder.add_mesh([Triangle::new(corners)]).unwrap()]);
            let [from, to] = [[0.5, 1.0, height], [3.0, 1.0, 0.0]].map(|at| pose.point(Vector(at)));
            if let Some(hit) = stored.scene().nearest_hit(&Ray::new(from, to - from).unwrap()) {
                let x = 4.0 * (hit.uv[0].to_f64() + hit.uv[1].to_f64());
                assert!((0.5 + hit.distance.to_f64() - x).abs() < 1e-3, "{hit:?}");
                hits += 1;
            }
        }
        assert!(hits > 100, "{hits}");
    }
    check::<f32>(1e-7);
    check::<Fixed>(3e-5);
}

#[cfg(feature = "gpu")]
#[test]
#[ignore = "needs a GPU adapter; tests/run runs it"]
fn nor_on_the_gpu() {
    let gpu = raystrip::Gpu::new().unwrap();
    assert_shut::<f32>(1e-4, |scene, rays| {
        gpu.upload(scene).unwrap().nearest_hits(raystrip::core::Time::ZERO, rays).unwrap()
    });
}

fn lit(desk: &Desk, object: &str) -> String {
    desk.write("globe.obj", Polygons::globe(24, |_| 1.0).obj());
    let object = object
        .replace("FILE", &format!("type = 'model', file = '{}'", desk.path("globe.obj").display()));
    format!(
        "screen.size = [100, 100]\ncamera = {{ position = [-6, 0, 1], look_at = [0, 0, 0], fov = 14 }}\n\
         light = [{{ type = 'directional', direction = [0.1, -1, -0.4] }}]\nobject = [{{ {object} }}]"
    )
}

#[test]
fn a_smooth_mesh_is_lit_like_the_ball_right_up_to_its_shadow() {
    let desk = Desk::new();
    let ball = render(&lit(&desk, "type = 'ball'"), 0.0);
    for scalar in SCALARS {
        assert!(difference(&render_in(scalar, &lit(&desk, "FILE"), 0.0), &ball) <= 3, "{scalar:?}");
    }
    assert!(
        difference(&render_in(ScalarKind::F32, &lit(&desk, "FILE, crease = 0"), 0.0), &ball) > 12
    );
}

#[test]
fn sharp_edges_stay_sharp() {
    let Polygons { points, faces } = Polygons::brick();
    let scene =
        |object: &str| render(&format!("screen.size = [80, 60]\nobject = [{{ {object} }}]"), 0.0);
    let mesh = scene(&format!("type = 'mesh', vertices = {points:?}, faces = {faces:?}"));
    assert!(difference(&mesh, &scene("type = 'box', center = [2, 1, 0.5], size = [4, 2, 1]")) <= 1);
}

#[test]
#[ignore = "needs a GPU adapter; tests/run runs it"]
fn every_back_end_draws_a_mesh_alike() {
    let desk = Desk::new();
    desk.write("lump.obj", Polygons::globe(40, lumpy).obj());
    desk.write("s.toml", "object = [{ type = 'model', file = 'lump.obj', scale = [1, -1.5, 0.8], rotate = { xy = 30 } }]");
    let table = desk.run("compare s.toml --size 160x120 --share 99.7");
    assert!(!table.contains("not run"), "{table}");
}

#[test]
fn a_huge_fan_costs_no_more_for_each_face() {
    // A search of each face's neighbours would take ten billion steps.
    let (desk, sides) = (Desk::new(), 100_000);
    let rim =
        |i: usize| <[f64; 2]>::from((std::f64::consts::TAU * i as f64 / sides as f64).sin_cos());
    let points = (0..sides).map(rim).map(|[y, x]| [x, y, 0.0]).chain([[0.0; 3]]).collect();
    let faces = (0..sides).map(|i| vec![sides, i, (i + 1) % sides]).collect();
    desk.write("disc.obj", Polygons { points, faces }.obj());
    assert!(desk.run("check disc.obj").contains("triangles       100000"));
}

#[test]
fn nothing_within_a_clearance_casts_a_shadow() {
    // The way to the light is inside the wall from 0.3 to 0.4 over the floor.
    let is_lit = |scalar, floor: &str, clearance: f64| {
        let text = format!(
            "ambient = 0\nscreen.size = [1, 1]\nlight = [{{ direction = [0, 1, -0.5] }}]\n\
             camera = {{ position = [0, 0.1, 3], look_at = [0, 0, 0] }}\n\
             object = [{{ type = 'box', center = [0, -0.7, 0], size = [2, 0.2, 1] }}, {{ clearance = {clearance}, {floor} }}]"
        );
        render_in(scalar, &text, 0.0)[0] != [0; 3]
    };
    for floor in [
        "type = 'mesh', vertices = [[-1, -1, 0], [1, -1, 0], [0, 1, 0]], faces = [[0, 1, 2]]",
        "type = 'patches', patch = [{ focus = [0, 0, -3], a = [-1, -1, 0], b = [1, -1, 0], d = [-1, 1, 0] }]",
    ] {
        for scalar in SCALARS {
            assert_eq!([0.0, 0.38, 0.42].map(|it| is_lit(scalar, floor, it)), [false, false, true]);
        }
    }
}

#[test]
fn normals_and_a_clearance_are_checked() {
    let desk = Desk::new();
    for (keys, words) in [
        ("normals = [[0, 0, 1]]", "needs one for each of the 3 vertices"),
        ("clearance = -1", "must be zero or more"),
    ] {
        let corners = "vertices = [[0, 0, 0], [1, 0, 0], [0, 1, 0]]\nfaces = [[0, 1, 2]]";
        desk.write("bad.toml", format!("[[object]]\ntype = 'mesh'\n{corners}\n{keys}"));
        desk.refuses("check bad.toml", words);
    }
}
