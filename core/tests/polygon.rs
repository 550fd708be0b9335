//! The pipeline's matrices against glam's, and its clipping as properties.

use fastrand::Rng;
use glam::dcamera::rh::{proj::opengl, view};
use glam::{DMat4, DVec3};
use raystrip_core::polygon::Projective;
use raystrip_core::polygon::clip::{self, Verdict};
use raystrip_core::{Bounds, Vector};

fn signed(rng: &mut Rng, reach: f64) -> f64 {
    reach * (2.0 * rng.f64() - 1.0)
}

fn assert_equal(ours: Projective<f64>, theirs: DMat4) {
    let rows = DMat4::from_cols_array_2d(&ours.rows());
    let size = theirs.to_cols_array().into_iter().fold(0.0, |size, entry| entry.abs().max(size));
    assert!(rows.abs_diff_eq(theirs.transpose(), 1e-12 * size), "{ours:?}\n{theirs:?}");
}

#[test]
fn the_matrices_are_glams_for_opengl() {
    let mut rng = Rng::with_seed(11);
    for _ in 0..2000 {
        let [eye, target, up] = [(); 3].map(|()| [(); 3].map(|()| signed(&mut rng, 10.0)));
        assert_equal(
            Projective::look_at(eye, target, up).unwrap(),
            view::look_at_mat4(DVec3::from(eye), target.into(), up.into()),
        );
        let [left, right, bottom, top] = [(); 4].map(|()| signed(&mut rng, 5.0));
        let near = 0.01 + rng.f64();
        let (far, fov, aspect) =
            (near + 0.1 + 100.0 * rng.f64(), 1.0 + 170.0 * rng.f64(), 0.2 + 3.0 * rng.f64());
        assert_equal(
            Projective::orthographic([left, right], [bottom, top], [near, far]).unwrap(),
            opengl::orthographic(left, right, bottom, top, near, far),
        );
        assert_equal(
            Projective::frustum([left, right], [bottom, top], [near, far]).unwrap(),
            opengl::frustum(left, right, bottom, top, near, far),
        );
        assert_equal(
            Projective::perspective(fov, aspect, near, far).unwrap(),
            opengl::perspective(fov.to_radians(), aspect, near, far),
        );
    }
}

#[test]
fn the_viewport_the_shear_and_the_shadow_move_points_as_defined() {
    let viewport = Projective::viewport([10.0, 20.0], [100.0, 50.0]);
    assert_eq!(
        [-1.0, 1.0].map(|end| viewport.point(Vector([end; 3])).0),
        [[10.0, 20.0, 0.0, 1.0], [110.0, 70.0, 1.0, 1.0]]
    );
    assert_eq!(
        Projective::oblique([0.5, 0.25]).point(Vector([1.0, 1.0, -4.0])).0,
        [3.0, 2.0, -4.0, 1.0]
    );
    for (light, wanted) in [
        ([0.0, 0.0, 5.0, 1.0], [2.0, 4.0, 1.0, 1.0]),
        ([1.0, 0.0, 1.0, 0.0], [-1.0, 2.0, 1.0, 1.0]),
    ] {
        let shadow = Projective::shadow([0.0, 0.0, 1.0, -1.0], light)
            .unwrap()
            .point(Vector([1.0, 2.0, 3.0]));
        assert_eq!((shadow / shadow[3]).0, wanted);
    }
}

#[test]
fn views_that_cannot_work_are_errors() {
    for (result, words) in [
        (
            Projective::look_at([0.0; 3], [0.0, 0.0, 2.0], [0.0, 0.0, -1.0]),
            "up must be at an angle to the view",
        ),
        (Projective::look_at([1.0; 3], [1.0; 3], [0.0, 0.0, 1.0]), "apart from the camera"),
        (Projective::perspective(60.0, 1.0, 2.0, 2.0), "far must be beyond near"),
        (Projective::perspective(60.0, 1.0, 0.0, 2.0), "near must be above zero"),
        (Projective::orthographic([0.0, 1.0], [0.0, 1.0], [3.0, 2.0]), "far must be beyond near"),
        (Projective::orthographic([1.0, 1.0], [0.0, f64::NAN], [1.0, 2.0]), "sides of a view"),
        (
            Projective::shadow([0.0, 0.0, 1.0, -0.3], [4.0, 2.0, 0.1 + 0.2, 1.0]),
            "a light must be off the plane",
        ),
        (
            Projective::shadow([0.0, 0.0, 1.0, 5.0], [1.0, 1.0, 0.0, 0.0]),
            "a light must be off the plane",
        ),
    ] {
        assert!(result.unwrap_err().to_string().contains(words), "{words}");
    }
}

#[test]
fn a_region_has_one_bit_for_each_side_and_boxes_are_judged_by_their_corners() {
    for side in 0..6 {
        let mut point = Vector([0.0, 0.0, 0.0, 1.0]);
        point[side / 2] = if side % 2 == 0 { -1.0 } else { 1.0 };
        assert_eq!(clip::region(&point), 0);
        point[side / 2] *= 1.01;
        assert_eq!(clip::region(&point), 1 << side);
    }
    assert_eq!(clip::region(&Vector([0.0, 0.0, 0.0, f32::NAN])), 0b11_1111);
    let projection = Projective::perspective(90.0, 1.0, 1.0, 10.0).unwrap();
    let at = |z: f64| {
        clip::bounds(
            &Bounds { min: Vector([-1.0, -1.0, z - 1.0]), max: Vector([1.0, 1.0, z + 1.0]) },
            &projection,
        )
    };
    assert_eq!(
        [-5.0, -1.0, 5.0, -12.0].map(at),
        [Verdict::Accepted, Verdict::Undecided, Verdict::Rejected, Verdict::Rejected]
    );
}

/// A vertex, often behind the eye, that carries its place within its own shape.
fn any_vertex(rng: &mut Rng, [s, t]: [f64; 2]) -> Vector<f64, 6> {
    Vector([signed(rng, 2.0), signed(rng, 2.0), signed(rng, 2.0), 0.8 + signed(rng, 1.5), s, t])
}

fn is_well_inside(vertex: Vector<f64, 6>) -> bool {
    (0..3).all(|axis| vertex[axis].abs() < vertex[3] - 1e-9)
}

#[test]
fn a_clipped_line_is_inside_and_loses_nothing_that_was() {
    let (mut rng, mut kept) = (Rng::with_seed(12), 0);
    for _ in 0..20_000 {
        let [a, b] = [0.0, 1.0].map(|s| any_vertex(&mut rng, [s, 0.0]));
        let clipped = clip::line([a, b]);
        for end in clipped.iter().flatten() {
            assert!(clip::region(end) == 0 && (*end - (a + (b - a) * end[4])).length() < 1e-12);
        }
        for s in
            (0..=20).map(|step| f64::from(step) / 20.0).filter(|&s| is_well_inside(a + (b - a) * s))
        {
            assert!(clipped.is_some_and(|[from, to]| from[4] <= s && s <= to[4]));
            kept += 1;
        }
    }
    assert!(kept > 50_000);
}

#[test]
fn a_clipped_polygon_is_inside_and_loses_nothing_that_was() {
    let (mut rng, mut kept) = (Rng::with_seed(13), 0);
    for sides in (3..9).cycle().take(10_000) {
        // A regular polygon in a plane through three vertices.
        let [a, b, c] =
            [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]].map(|place| any_vertex(&mut rng, place));
        let at = |s: f64, t: f64| a + (b - a) * s + (c - a) * t;
        let corner =
            |index: i32| (std::f64::consts::TAU * f64::from(index) / f64::from(sides)).sin_cos();
        let mut clipped = Vec::new();
        clip::polygon((0..sides).map(corner).map(|(sin, cos)| at(cos, sin)), |vertex| {
            clipped.push(vertex)
        });
        assert!(clipped.iter().all(|vertex| clip::region(vertex) == 0
            && (*vertex - at(vertex[4], vertex[5])).length() < 1e-12));
        for [s, t] in [(); 20].map(|()| [(); 2].map(|()| signed(&mut rng, 0.35))) {
            let is_left_of = |i: usize| {
                let (from, to) = (clipped[i], clipped[(i + 1) % clipped.len()]);
                (to[4] - from[4]) * (t - from[5]) - (to[5] - from[5]) * (s - from[4]) >= -1e-12
            };
            if is_well_inside(at(s, t)) {
                assert!(clipped.len() >= 3 && (0..clipped.len()).all(is_left_of));
                kept += 1;
            }
        }
    }
    assert!(kept > 20_000);
}
