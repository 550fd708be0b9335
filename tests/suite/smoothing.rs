//! Which edges of a mesh are smoothed, and what that does to its shadows.

use crate::shapes::*;
use crate::support::*;
use raystrip::core::{Ray, Vector};
use raystrip::{Axis, SceneFile};
use std::f64::consts::{FRAC_PI_2, TAU};

/// A solid of so many sides around z, through rings of radius and height, with both ends closed flat.
fn lathed(sides: usize, rings: &[[f64; 2]]) -> Polygons {
    // A side faces along x, and the radius is to the middle of a side.
    let point = |[radius, z]: [f64; 2], side: usize| {
        let (sin, cos) = (TAU * (side as f64 - 0.5) / sides as f64).sin_cos();
        let reach = radius / (TAU / 2.0 / sides as f64).cos();
        [reach * cos, reach * sin, z]
    };
    let points = rings.iter().flat_map(|&ring| (0..sides).map(move |side| point(ring, side)));
    let (next, top) = (|i: usize| i - i % sides + (i + 1) % sides, sides * (rings.len() - 1));
    let walls = (0..top).map(|i| vec![i, next(i), next(i) + sides, i + sides]);
    let ends = [(0..sides).rev().collect(), (top..top + sides).collect()];
    Polygons { points: points.collect(), faces: walls.chain(ends).collect() }
}

fn chamfered_plate() -> Polygons {
    lathed(4, &[[10.0, 0.0], [10.0, 0.7], [9.7, 1.0]])
}

/// The normal where each ray, given by its origin and its direction, meets a mesh.
fn normals(mesh: &Polygons, rays: impl IntoIterator<Item = [[f64; 3]; 2]>) -> Vec<Point> {
    let desk = Desk::new();
    desk.write("a.obj", mesh.obj());
    let stored =
        SceneFile::open_model(desk.path("a.obj"), Axis::Z).unwrap().compile::<f64, 3>().unwrap();
    let normal = |[origin, direction]: [[f64; 3]; 2]| {
        stored.scene().nearest_hit(&Ray::new(origin, direction).unwrap()).unwrap().normal
    };
    rays.into_iter().map(normal).collect()
}

fn down_at(x: f64, y: f64) -> [[f64; 3]; 2] {
    [[x, y, 50.0], [0.0, 0.0, -1.0]]
}

fn inwards_at(y: f64, z: f64) -> [[f64; 3]; 2] {
    [[50.0, y, z], [-1.0, 0.0, 0.0]]
}

fn assert_facing(mesh: &Polygons, ray: [[f64; 3]; 2], wanted: [f64; 3], slack: f64) {
    let normal = normals(mesh, [ray])[0];
    assert!((normal - Vector(wanted).normalized()).length() < slack, "{ray:?}: {normal:?}");
}

#[test]
fn flat_faces_stay_flat() {
    let arc = |step: u8| (FRAC_PI_2 * f64::from(step) / 4.0).sin_cos();
    let fillet = (0..=4).map(arc).map(|(sin, cos)| [9.0 + cos, 4.0 + sin]);
    let fillet = Vec::from_iter([[10.0, 0.0]].into_iter().chain(fillet));
    for (mesh, rim) in [(&chamfered_plate(), [9.69, 0.69]), (&lathed(4, &fillet), [8.99, 3.99])] {
        for share in [0.1, 0.6, 1.0] {
            assert_facing(mesh, down_at(share * rim[0], -0.9 * rim[0]), [0.0, 0.0, 1.0], 1e-6);
            assert_facing(mesh, inwards_at(3.0, share * rim[1]), [1.0, 0.0, 0.0], 1e-6);
        }
    }
    assert_facing(&chamfered_plate(), down_at(9.75, 2.0), [1.0, 0.0, 1.0], 1e-6);
    // The fillet itself is round.
    let (sin, cos) = 0.6_f64.sin_cos();
    assert_facing(&lathed(64, &fillet), inwards_at(0.0, 4.0 + sin), [cos, 0.0, sin], 0.03);
}

#[test]
fn ramps_and_roofs_keep_their_edges() {
    let extruded = |outline: &[[f64; 2]]| Polygons {
        points: outline.iter().flat_map(|&[x, z]| [[x, 0.0, z], [x, 3.0, z]]).collect(),
        faces: (1..outline.len()).map(|i| vec![2 * i - 2, 2 * i, 2 * i + 1, 2 * i - 1]).collect(),
    };
    let fillet = [[-0.3, -0.3], [-0.277, -0.185], [-0.212, -0.088], [-0.115, -0.023]];
    let ramps =
        [&[[0.0, 0.0], [4.0, 0.0], [8.0, 1.0]][..], &[[-30.0, 0.0], [4.0, 0.0], [8.0, 1.0]]];
    for outline in [ramps[0], ramps[1], &[&fillet, ramps[0]].concat()] {
        assert_facing(&extruded(outline), down_at(3.9, 1.0), [0.0, 0.0, 1.0], 1e-6);
        assert_facing(&extruded(outline), down_at(4.1, 1.0), [-1.0, 0.0, 4.0], 1e-6);
    }
    let mut hip_roof = lathed(4, &[[4.0, 0.0], [1.0, 1.5]]);
    hip_roof.faces.truncate(4);
    assert_facing(&hip_roof, down_at(3.0, 2.5), [1.0, 0.0, 2.0], 1e-6);
}

#[test]
fn few_digits_do_not_stripe_a_tilted_part() {
    let (mut rng, disc) = (seeded(), lathed(64, &[[1.0, 0.0], [1.0, 0.3], [0.95, 0.35]]));
    let tilt = any_rotation(&mut rng);
    let rounded =
        |&point: &[f64; 3]| tilt.point(Vector(point)).0.map(|part| (part * 1e4).round() / 1e4);
    let mesh = Polygons { points: disc.points.iter().map(rounded).collect(), faces: disc.faces };
    let (mut rays, mut wanted) = (Vec::new(), Vec::new());
    for (sin, cos) in (0..200).map(|_| signed(&mut rng, 4.0).sin_cos()) {
        for (point, normal) in
            [([cos, sin, 0.29], [cos, sin, 0.0]), ([0.94 * cos, 0.94 * sin, 0.35], [0.0, 0.0, 1.0])]
        {
            let normal = tilt.vector(Vector(normal));
            rays.push([(tilt.point(Vector(point)) + normal).0, (-normal).0]);
            wanted.push(normal);
        }
    }
    let gaps = normals(&mesh, rays)
        .into_iter()
        .zip(wanted)
        .map(|(normal, wanted)| (normal - wanted).length());
    assert!(gaps.fold(0.0, f64::max) < 0.02);
}

#[test]
fn a_chamfered_shaft_is_round_one_way_and_straight_the_other() {
    let shaft = lathed(24, &[[1.0, 0.0], [1.0, 5.0], [0.8, 5.2]]);
    assert_facing(&shaft, inwards_at(0.1, 4.9), [1.0, 0.1, 0.0], 2e-3);
    assert_facing(&shaft, down_at(0.75, 0.1), [0.0, 0.0, 1.0], 1e-6);
}

#[test]
fn coarse_balls_are_smooth_all_over() {
    let mut rng = seeded();
    let directions = Vec::from_iter((0..500).map(|_| any_direction(&mut rng)));
    for rings in [4, 5, 8] {
        let rays = directions.iter().map(|&out| [(out * 3.0).0, (-out).0]);
        for (normal, &out) in
            normals(&Polygons::globe(rings, |_| 1.0), rays).into_iter().zip(&directions)
        {
            // A facet's own normal is up to 2.2 / rings off.
            assert!(
                (normal - out).length() < 0.5 / rings as f64,
                "{rings}: {normal:?} for {out:?}"
            );
        }
    }
}

#[test]
fn winding_and_doubled_faces_do_not_show() {
    let (globe, mut rng) = (Polygons::globe(8, lumpy), seeded());
    let rays = Vec::from_iter(
        (0..500).map(|_| any_direction(&mut rng)).map(|out| [(out * 3.0).0, (-out).0]),
    );
    let with_faces = |faces: Vec<Vec<usize>>| {
        normals(&Polygons { points: globe.points.clone(), faces }, rays.clone())
    };
    let turned = |face: &Vec<usize>| [0, 3, 2, 1].map(|i| face[i]).to_vec();
    let clean = with_faces(globe.faces.clone());
    for every in [2, 7] {
        for first in [true, false] {
            let mixed = globe.faces.iter().enumerate();
            let mixed =
                mixed.map(
                    |(i, face)| if (i % every == 0) == first { turned(face) } else { face.clone() },
                );
            let gaps = with_faces(mixed.collect())
                .into_iter()
                .zip(&clean)
                .map(|(normal, &clean)| (normal - clean).length());
            assert!(gaps.fold(0.0, f64::max) < 1e-6);
        }
    }
    let two_sided =
        with_faces(globe.faces.iter().flat_map(|face| [face.clone(), turned(face)]).collect());
    assert!(
        two_sided.into_iter().zip(clean).all(|(normal, clean)| normal.cross(clean).length() < 1e-6)
    );
}

/// A plate from above, in a low light, with a box on it that is its own object or part of its mesh.
fn plate_with_box(desk: &Desk, is_one_mesh: bool, has_bent_normals: bool) -> String {
    let (mut plate, cube) = (chamfered_plate(), lathed(4, &[[0.5, 1.0], [0.5, 2.0]]));
    if is_one_mesh {
        let count = plate.points.len();
        plate.faces.extend(cube.faces.iter().map(|face| face.iter().map(|i| i + count).collect()));
        plate.points.extend(cube.points);
    }
    let mut obj = plate.obj();
    if has_bent_normals {
        obj = obj.replace(
            "f 9 10 11 12",
            "vn 1 -1 4\nvn 1 1 4\nvn -1 1 4\nvn -1 -1 4\nf 9//1 10//2 11//3 12//4",
        );
        assert!(obj.contains("vn"));
    }
    desk.write("plate.obj", obj);
    let cube = if is_one_mesh { "" } else { "{ type = 'box', center = [0, 0, 1.5] }" };
    format!(
        "screen.size = [3, 1]\nambient = 0\nlight = [{{ direction = [1, 0, -1] }}]
         camera = {{ position = [0, 0, 9], look_at = [0, 0, 0], up = [0, 1, 0], projection = 'orthographic', extent = 1 }}
         object = [{{ type = 'model', file = '{}' }}, {cube}]",
        desk.path("plate.obj").display()
    )
}

#[test]
fn a_box_on_a_chamfered_plate_casts_its_shadow() {
    let desk = Desk::new();
    for (is_one_mesh, has_bent_normals) in [(false, false), (true, false), (false, true)] {
        for scalar in SCALARS {
            let pixels =
                render_in(scalar, &plate_with_box(&desk, is_one_mesh, has_bent_normals), 0.0);
            assert!(pixels[0][0] > 150 && pixels[2] == [0; 3], "{scalar:?}: {pixels:?}");
        }
    }
}

#[test]
#[ignore = "needs a GPU adapter; tests/run runs it"]
fn and_on_the_gpu() {
    let desk = Desk::new();
    desk.write("s.toml", plate_with_box(&desk, false, true));
    desk.run("render s.toml --backend gpu -o s.png");
    assert!(matches!(desk.png("s.png").1[..], [151..=255, _, _, _, _, _, 0, 0, 0]));
}

#[test]
fn a_coarse_ball_does_not_shadow_its_own_lit_side() {
    let desk = Desk::new();
    desk.write("globe.obj", Polygons::globe(6, |_| 1.0).obj());
    let scene = |shadows: bool| {
        format!(
            "screen.size = [120, 120]\nlight = [{{ direction = [0.1, -1, -0.4], shadows = {shadows} }}]
             object = [{{ type = 'model', file = '{}' }}]",
            desk.path("globe.obj").display()
        )
    };
    for scalar in SCALARS {
        assert!(render_in(scalar, &scene(true), 0.0) == render_in(scalar, &scene(false), 0.0));
    }
}
