//! Rays against free-form patches.

use crate::shapes::*;
use crate::support::*;
use fastrand::Rng;
use raystrip::core::{FreeForm, Ray, Vector};
use raystrip::{SceneFile, Simd};
use std::array::from_fn;

#[test]
fn a_ray_finds_the_point_that_it_is_aimed_at_or_a_nearer_one() {
    let mut rng = Rng::with_seed(1);
    for index in 0..200 {
        // From a gentle sheet to a tangle.
        let wildness = f64::from(index) / 50.0;
        let net = from_fn(|j| {
            from_fn(|i| (Vector([i as f64, j as f64, 0.0]) + in_cube(&mut rng, wildness)).0)
        });
        let cubic = FreeForm::bezier(net).unwrap();
        let form = if index % 2 == 0 { cubic } else { cubic.biquadratic() };
        let stored = scene_of::<f64>(|builder| vec![builder.add_free_forms(&[form]).unwrap()]);
        let mut aimed = || {
            let [u, v] = [(); 2].map(|()| {
                if rng.u8(0..4) == 0 { f64::from(rng.u8(0..3)) / 2.0 } else { rng.f64() }
            });
            let (direction, normal) = (any_direction(&mut rng), form.normal(u, v));
            let grazing = (direction - normal * (normal.dot(direction) - 1e-3)).normalized();
            let direction = if rng.u8(0..4) == 0 { grazing } else { direction };
            Ray::new(form.point(u, v) - direction * 20.0, direction).unwrap()
        };
        let (rays, mut hits) = ([(); 100].map(|()| aimed()), [None; 100]);
        Simd::best().nearest_hits(&stored.scene(), &rays, &mut hits);
        for (ray, hit) in rays.iter().zip(hits) {
            let hit = hit.unwrap_or_else(|| panic!("{index}: {ray:?}"));
            let [u, v] = hit.uv;
            assert!(hit.distance < 20.0 + 1e-6, "{index}: {hit:?}");
            assert!(
                (ray.origin() + ray.direction() * hit.distance - form.point(u, v)).length() < 1e-9
            );
            assert!((hit.normal - form.normal(u, v)).length() < 1e-9);
        }
    }
}

#[test]
fn no_ray_gets_out_at_a_seam_or_a_pole() {
    let mut rng = Rng::with_seed(2);
    for forms in [forms(&dome()), forms(&dome()).into_iter().map(FreeForm::biquadratic).collect()] {
        let stored = scene_of::<f64>(|builder| vec![builder.add_free_forms(&forms).unwrap()]);
        for form in forms.iter().cycle().take(10_000) {
            let (along, across) = (rng.f64(), f64::from(rng.bool()));
            let target =
                if rng.bool() { form.point(along, across) } else { form.point(across, along) };
            let origin = Vector([0.0, 0.0, 0.4]) + in_cube(&mut rng, 0.3);
            let hit =
                stored.scene().nearest_hit(&Ray::new(origin, target - origin).unwrap()).unwrap();
            assert!((hit.distance - (target - origin).length()).abs() < 1e-9);
            assert!(hit.normal.dot(target - origin) > 0.0);
        }
    }
}

#[test]
fn both_interpolations_keep_their_corners_and_differ_between_them() {
    let height = |interpolation: &str, x: f64| {
        let text = format!(
            "[[object]]\ntype = 'freeform'\ninterpolation = '{interpolation}'\n\
             points = [[0, 0, 0], [1, 0, 1], [1, 1, 1], [0, 1, 0]]\n\
             du = [[1, 0, 0], [1, 0, 0], [1, 0, 0], [1, 0, 0]]\n\
             dv = [[0, 1, 0], [0, 1, 0], [0, 1, 0], [0, 1, 0]]"
        );
        let stored = SceneFile::parse("step", &text).unwrap().compile::<f64, 3>().unwrap();
        2.0 - stored
            .scene()
            .nearest_hit(&Ray::new([x, 0.3, 2.0], [0.0, 0.0, -1.0]).unwrap())
            .unwrap()
            .distance
    };
    for x in [0.0, 0.25, 0.5, 0.9, 1.0_f64] {
        let halves = if x < 0.5 { 2.0 * x * x } else { 1.0 - 2.0 * (1.0 - x).powi(2) };
        assert!((height("bicubic", x) - x * x * (3.0 - 2.0 * x)).abs() < 1e-10);
        assert!((height("biquadratic", x) - halves).abs() < 1e-10);
    }
}

#[test]
fn they_render_in_f64_unasked_and_other_types_point_to_fit() {
    let desk = Desk::new();
    desk.write("ring.bpt", bpt(&torus()));
    desk.run("render ring.bpt --size 80x60 -o ring.png");
    assert!(desk.run("check ring.bpt").contains("free-form       16"));
    desk.run("compare ring.bpt --size 80x60 --backend raster --scalar f64");
    for scalar in ["f32", "fixed"] {
        desk.refuses(&format!("render ring.bpt -o ring.png --scalar {scalar}"), "raystrip fit");
    }
}
