//! The camera's projections, as the ray caster sees them.

use crate::support::*;

/// The keys of cameras that between them use every part of a lens.
pub const CAMERAS: [&str; 7] = [
    "projection = 'orthographic'",
    "projection = 'cavalier'",
    "projection = 'cabinet'\nangle = 30\nshift = [0.1, 0]",
    "projection = 'oblique'\nangles = [110, 65]\nextent = 7",
    "shift = [0.2, -0.15]",
    "near = 3.7\nfar = 7.1",
    "viewport = [0.25, 0.125, 0.5, 0.75]",
];

/// Where on a screen of 200×100 the middle of a small ball is seen, by a camera that faces along x.
fn seen_at(camera: &str, center: [f64; 3]) -> [Option<[f64; 2]>; 3] {
    let text = format!(
        "screen.size = [200, 100]\nobject = [{{ type = 'ball', center = {center:?}, radius = 0.25, glow = 1 }}]\n\
        [camera]\nposition = [0, 0, 0]\nlook_at = [10, 0, 0]\n{camera}"
    );
    SCALARS.map(|scalar| {
        let pixels = render_in(scalar, &text, 0.0);
        let lit: Vec<_> = (0..pixels.len())
            .filter(|&i| pixels[i] != [0; 3])
            .map(|i| [i % 200, i / 200])
            .collect();
        let mean = |axis: usize| {
            lit.iter().map(|pixel| pixel[axis] as f64 + 0.5).sum::<f64>() / lit.len() as f64
        };
        (!lit.is_empty()).then(|| [mean(0), mean(1)])
    })
}

#[test]
fn each_projection_puts_a_point_where_its_formula_does() {
    // Two to the right, one up, and two behind the target.
    let (point, root) = ([12.0, -2.0, 1.0], 2.0_f64.sqrt());
    for (camera, [right, up]) in [
        ("projection = 'orthographic'\nextent = 10", [20.0, 10.0]),
        ("projection = 'orthographic'\nextent = 10\nshift = [0.1, -0.2]", [10.0, 30.0]),
        ("projection = 'cavalier'\nextent = 10", [20.0 + 10.0 * root, 10.0 + 10.0 * root]),
        ("projection = 'cabinet'\nextent = 10\nangle = 90", [20.0, 20.0]),
        ("projection = 'oblique'\nextent = 10\nangles = [135, 45]", [0.0, 30.0]),
        ("fov = 90", [100.0 / 12.0, 50.0 / 12.0]),
        ("fov = 90\nshift = [0.25, 0.1]", [100.0 / 12.0 - 25.0, 50.0 / 12.0 - 10.0]),
        ("projection = 'orthographic'\nextent = 5\nviewport = [0.5, 0, 0.5, 0.5]", [70.0, 35.0]),
    ] {
        for [x, y] in seen_at(camera, point).map(Option::unwrap) {
            assert!((x - 100.0 - right).hypot(50.0 - y - up) < 0.4, "{camera}: {x}, {y}");
        }
    }
}

#[test]
fn planes_and_the_viewport_hide_what_is_beyond_them() {
    // The planes are flat, so it is the depth that counts, and not the distance of 15.6.
    for (camera, is_seen) in [
        ("near = 11.5\nfar = 12.5", true),
        ("near = 12.5", false),
        ("far = 11.5", false),
        ("viewport = [0.4, 0, 0.2, 1]", false),
    ] {
        assert_eq!(
            seen_at(camera, [12.0, -10.0, 0.0]).map(|place| place.is_some()),
            [is_seen; 3],
            "{camera}"
        );
    }
}

#[test]
fn a_camera_that_cannot_work_is_refused_at_its_key() {
    let desk = Desk::new();
    for (keys, words) in [
        ("near = 5\nfar = 5", "camera.far: far must be beyond near"),
        ("near = -1", "camera.near"),
        ("position = [0, 0, 0]\nlook_at = [0, 0, 3]\nup = [0, 0, 1]", "parallel"),
        ("projection = 'orthographic'\nfov = 30", "an orthographic camera has no `fov`"),
        ("extent = 3", "a perspective camera has no `extent`"),
        ("projection = 'orthographic'\nextent = 0", "camera.extent"),
        ("projection = 'oblique'", "`angles` is missing"),
        ("projection = 'oblique'\nangles = [0, 90]", "camera.angles"),
        ("viewport = [0.5, 0, 0.6, 1]", "camera.viewport"),
        ("projection = 'cabinet'\nkeyframes = [{ time = 0, fov = 20 }]", "has no `fov`"),
    ] {
        desk.write("s.toml", format!("object = [{{ type = 'ball' }}]\n[camera]\n{keys}"));
        desk.refuses("check s.toml", words);
    }
}
