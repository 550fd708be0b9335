//! Paints, against their formulas.

use crate::support::*;
use raystrip::core::{Rgb, Time};
use raystrip::{BackendKind, Options, Renderer, SceneFile, Simd};

const YEAR: f64 = 365.25 * 86_400.0;

/// A lit wall, seen square on. Pixel i of 200 shows its point at y = [`height`]`(i)`.
fn wall(paint: &str) -> String {
    format!(
        "dimensions = 2\nambient = 1\nlight = []\nscreen.size = 200
         camera = {{ position = [-3, 0], projection = 'orthographic', extent = 4 }}
         [[object]]\ntype = 'box'\nsize = [0, 9]\ncolor = {{ {paint} }}"
    )
}

fn height(pixel: usize) -> f64 {
    2.0 - (pixel as f64 + 0.5) / 50.0
}

fn blend(colors: &[Rgb], x: f64) -> Rgb {
    let place = x.clamp(0.0, 1.0) * (colors.len() - 1) as f64;
    let first = (place as usize).min(colors.len() - 2);
    let [from, to] = [first, first + 1].map(|index| colors[index].map(f64::from));
    [0, 1, 2].map(|i| (from[i] + (to[i] - from[i]) * (place - first as f64)).round() as u8)
}

#[test]
fn each_pattern_follows_its_formula_and_blends_colours_as_typed() {
    let (palette, open) =
        ("palette = ['#f00', '#0f8', '#008']", [[255, 0, 0], [0, 255, 136], [0, 0, 136]]);
    let closed = [open[0], open[1], open[2], open[0]];
    let cases: [(&str, &dyn Fn(f64) -> Rgb); 5] = [
        ("type = 'gradient', from = [1, -1], to = [0, 1]", &|y| {
            blend(&open, (1.0 + 2.0 * (y + 1.0)) / 5.0)
        }),
        ("type = 'radial', center = [0.3, 0.5], radius = 1.5", &|y| {
            blend(&open, (y - 0.5).hypot(0.3) / 1.5)
        }),
        ("type = 'radial', radius = 0.7, wrap = true", &|y| {
            blend(&closed, (y.abs() / 0.7).fract())
        }),
        ("type = 'gradient', from = [0, 0], to = [0, 3], cycle = -0.2", &|y| {
            blend(&closed, (y / 3.0 - 0.3).rem_euclid(1.0))
        }),
        ("type = 'checker', center = [0, 0.1], size = 0.6", &|y| {
            blend(&open, ((y - 0.1) / 0.6 + 0.5).floor().rem_euclid(2.0))
        }),
    ];
    for (keys, color) in cases {
        let expected = Vec::from_iter((0..200).map(height).map(color));
        for shading in ["", "shading = 'falloff'\nfalloff = { k = 1, n = 0 }\n"] {
            for scalar in SCALARS {
                let text = shading.to_owned() + &wall(&format!("{keys}, {palette}"));
                let apart = difference(&render_in(scalar, &text, 1.5), &expected);
                assert!(apart <= 1, "{keys} in {scalar:?}: {apart}");
            }
        }
    }
}

#[test]
fn the_background_is_read_by_direction_and_only_in_the_viewport() {
    let text = "dimensions = 2\nscreen.size = 100\ncamera = { fov = 90, viewport = [0, 0, 0.5, 1] }
                background = { type = 'gradient', from = [0, -1], to = [0, 1], palette = ['#00f', '#ff0'] }";
    let color = |pixel: usize| {
        let lean = 1.0 - (pixel as f64 + 0.5) / 25.0;
        let x = 0.5 + 0.5 * lean / lean.hypot(1.0);
        if pixel < 50 { blend(&[[0, 0, 255], [255, 255, 0]], x) } else { [0; 3] }
    };
    assert!(difference(&render(text, 0.0), &Vec::from_iter((0..100).map(color))) <= 1);
}

#[test]
fn a_paint_moves_turns_and_stretches_with_its_object() {
    let ball = |keys: &str, [from, to]: [&str; 2]| {
        format!(
            "screen.size = [40, 30]\ncamera.position = [-6, 0, 0]\n[[object]]\ntype = 'ball'\n{keys}
             color = {{ type = 'gradient', from = {from}, to = {to}, palette = 'rainbow' }}"
        )
    };
    let moved =
        ball("position = [0, 1, 0]\nscale = 2\nspin = { yz = 45 }", ["[0, -1, 0]", "[0, 1, 0]"]);
    let placed = ball("center = [0, 1, 0]\nradius = 2", ["[0, 1, -2]", "[0, 1, 2]"]);
    for scalar in SCALARS {
        assert!(count_past(2, &render_in(scalar, &moved, 2.0), &render(&placed, 0.0)) <= 1);
    }
    assert!(count_past(20, &render(&moved, 0.0), &render(&placed, 0.0)) > 100);
}

#[test]
fn a_face_between_two_cells_of_a_checker_is_not_speckled() {
    for size in [1.0, 0.2, 1.0 / 3.0] {
        let text = format!(
            "screen.size = [90, 90]\nambient = 1\nlight = []\nbackground = '#808080'
             [[object]]\ntype = 'box'\nposition = [3.3, -1.7, 0.9]\nrotate = {{ xy = 17, yz = 9 }}
             color = {{ type = 'checker', size = {size}, palette = ['#000', '#fff'] }}"
        );
        let exact = render(&text, 0.0);
        let changes = exact.windows(2).filter(|pair| pair[0] != pair[1]).count();
        assert!(changes < 90 * (3.0 / size) as usize, "{size}: {changes}");
        for scalar in SCALARS {
            assert!(
                count_past(0, &render_in(scalar, &text, 0.0), &exact) < 30,
                "{size} in {scalar:?}"
            );
        }
    }
}

fn noise(keys: &str) -> String {
    wall(&format!("type = 'noise', size = 0.4, palette = ['#000', '#fff'], {keys}"))
}

#[test]
fn noise_drifts_by_so_much_each_second_and_its_seed_changes_it() {
    let drifting = noise("octaves = 3, drift = [0, 0.1]");
    let (early, late) = (render(&drifting, YEAR), render(&drifting, YEAR + 4.0));
    assert!(difference(&early[20..], &late[..180]) <= 1 && difference(&early, &late) > 100);
    assert!(difference(&render(&noise("seed = 0"), 0.0), &render(&noise("seed = 1"), 0.0)) > 100);
}

#[test]
fn noise_is_the_same_in_every_number_type_and_as_smooth_after_years() {
    let text = noise("octaves = 2, drift = [0.03, 0.2], churn = 0.5");
    for start in [0.0, YEAR, 100.0 * YEAR] {
        let exact = render(&text, start);
        for scalar in SCALARS {
            let frames = [0.0, 0.01, 0.02].map(|late| render_in(scalar, &text, start + late));
            assert!(difference(&frames[0], &exact) <= 1);
            // Each moves on, and the middle one lies midway.
            let levels = |i: usize| frames.each_ref().map(|frame| i32::from(frame[i][0]));
            assert!(
                frames.windows(2).all(|pair| (2..=14).contains(&difference(&pair[0], &pair[1])))
            );
            assert!((0..200).map(levels).all(|[a, b, c]| (a + c - 2 * b).abs() <= 2));
        }
    }
}

#[test]
fn a_long_gradient_with_fine_turbulence_is_the_same_in_fixed_point() {
    let text = wall(
        "type = 'gradient', from = [0, -70], to = [0, 30], palette = 'rainbow', turbulence = { size = 0.05, amount = 0.2 }",
    );
    assert!(difference(&render_in(SCALARS[2], &text, 0.0), &render(&text, 0.0)) <= 2);
}

#[test]
fn noise_does_not_repeat_within_an_hour() {
    for keys in ["churn = 4", "drift = [0, 1.6]", "drift = [1.6, 0]"] {
        let file = SceneFile::parse("s", &noise(keys)).unwrap().with_size(&[24]);
        let stored = file.compile::<f32, 2>().unwrap();
        let mut stage = stored.stage();
        let mut frame = |millis| {
            Vec::from_iter(
                stored.scene().at(Time::from_millis(millis), &mut stage).unwrap().pixels(),
            )
        };
        let first = frame(0);
        let nearest = (1000..3_600_000).step_by(50).map(|it| difference(&frame(it), &first)).min();
        assert!(nearest > Some(50), "{keys}: {nearest:?}");
    }
}

#[test]
fn noise_has_no_grain_and_features_of_its_size() {
    let text = "screen.size = [320, 320]\nambient = 1\nlight = []
                camera = { position = [0, 0, 1], look_at = [0, 0, 0], projection = 'orthographic', extent = 64 }
                object = [{ type = 'box', size = [99, 99, 0], color = { type = 'noise', palette = ['#000', '#fff'] } }]";
    let pixels = render(text, 0.0);
    let at = |x: i32, y: i32| f64::from(pixels[(320 * y + x) as usize][0]) - 127.5;
    let alike = |[dx, dy]: [i32; 2]| {
        let places = (20..300).flat_map(|y| (20..300).map(move |x| (x, y)));
        let sum = |by: i32| {
            places.clone().map(|(x, y)| at(x, y) * at(x + by * dx, y + by * dy)).sum::<f64>()
        };
        sum(1) / sum(0)
    };
    // Five pixels are one size, and a grid would come round again at whole sizes.
    for step in [[5, 0], [0, 5], [3, 4], [4, -3], [10, 0], [0, 10], [5, 5], [15, 0]] {
        assert!(alike(step).abs() < 0.15, "{step:?}: {}", alike(step));
    }
    let near = [[2, 0], [0, 2], [2, 1], [1, -2]].map(alike);
    assert!(
        near.iter().all(|it| (0.5..0.7).contains(it)) && (near[0] - near[1]).abs() < 0.05,
        "{near:?}"
    );
}

/// Every kind of paint on solids, hazes and the background, in motion, with a mirror and glass.
pub fn painted_world(dimensions: usize, head: &str) -> SceneFile {
    let at = |x: f64, y: f64| format!("{:?}", [&[x, y][..], &vec![0.05; dimensions - 2]].concat());
    let text = format!(
        "dimensions = {dimensions}\nambient = 0.4\nbounces = 3\n{head}
         background = {{ type = 'gradient', from = {0}, to = {1}, palette = 'sunset', turbulence = {{ size = 0.5, churn = 1 }} }}
         light = [{{ position = {2}, repeat = {{ count = 2, rotate.xy = 50, fade = 0.5 }} }}]
         [[object]]\ntype = 'ball'\nposition = {3}\nspin.xy = 20\ntransparency = 0.5\nmirror = 0.2
         color = {{ type = 'noise', palette = 'pastel', octaves = 2, drift = {1} }}
         [[object]]\ntype = 'box'\nposition = {4}\nsize = 1.5\nrotate.xy = 30\nmirror = 0.4
         color = {{ type = 'checker', size = 0.7, palette = ['#fff', '#048'] }}
         [[object]]\ntype = 'haze'\nposition = {5}\ncenter = {1}\nscale = 1.5\nspin.xy = 40\nglow = 0.4
         color = {{ type = 'radial', palette = 'neon', cycle = 0.3 }}
         repeat = {{ count = 3, delay = 2.5, fade = 0.8 }}
         [[object]]\ntype = 'haze'\nradius = 2\ncolor = '#030'",
        at(0.0, -0.6),
        at(0.1, 0.6),
        at(0.0, 3.0),
        at(4.0, 1.2),
        at(5.0, -1.4),
        at(4.0, 0.0),
    );
    let file = SceneFile::parse("painted", &text).unwrap();
    file.with_size(&[48, 9][..1 + usize::from(dimensions == 4)])
}

/// Each dimension, both shading models, each way to collapse hidden axes, and a lens.
pub fn painted_worlds() -> impl Iterator<Item = SceneFile> {
    let heads = [
        (2, "screen.antialias = 2"),
        (
            2,
            "shading = 'falloff'\nfalloff.n = 0.5\ncamera.near = 1\ncamera.far = 4.5\ncamera.viewport = [0, 0, 0.9, 1]",
        ),
        (3, "screen = { collapse = 'nearest', samples = 2 }\ncamera.near = 0.5"),
        (3, "screen = { collapse = 'mean', samples = 3 }"),
        (4, "screen.offset = 0.2"),
        (5, "shading = 'falloff'"),
        (6, ""),
    ];
    heads.into_iter().flat_map(|(dimensions, head)| {
        let file = painted_world(
            dimensions,
            &format!("{head}\ncamera.position = {:?}", vec![0; dimensions]),
        );
        [file.clone().with_bounces(0), file]
    })
}

#[test]
fn every_dimension_number_type_and_kind_of_lane_draws_the_same() {
    for file in painted_worlds() {
        let frame = |scalar, simd| {
            let mut options = Options::default();
            (options.scalar, options.simd) = (scalar, simd);
            let picture = Renderer::new(&file, &options).unwrap().render(Time::from_millis(2710));
            Vec::from_iter(picture.unwrap().pixels())
        };
        let exact = frame(SCALARS[0], Simd::SCALAR);
        for (scalar, simd) in
            SCALARS.into_iter().flat_map(|it| Simd::available().map(move |simd| (it, simd)))
        {
            let wrong = count_past(3, &frame(scalar, simd), &exact);
            assert!(
                wrong <= exact.len() / 100,
                "{wrong} in {scalar:?} on {}: {file:?}",
                simd.name()
            );
        }
    }
}

#[test]
fn a_paint_that_a_number_type_would_draw_in_blocks_is_refused() {
    let text = "object = [{ type = 'ball', position = [5e6, 0, 0], color = { type = 'noise', palette = 'ice' } }]";
    let file = SceneFile::parse("s", text).unwrap();
    let error = file.compile::<f32, 3>().unwrap_err().to_string();
    assert!(
        error.contains("object[1].color: a paint this small must be centred nearer"),
        "{error}"
    );
    assert!(file.compile::<f64, 3>().is_ok());
}

#[test]
fn noise_that_is_centred_on_a_far_model_is_the_same_in_every_number_type() {
    let text = "screen.size = [24, 24]\n[[object]]\ntype = 'mesh'\nfaces = [[0, 1, 2]]
                vertices = [[5e5, 0, 0], [5e5, 3, 0], [5e5, 0, 3]]
                color = { type = 'noise', center = [5e5, 0, 0], size = 0.5, palette = 'ice' }";
    for scalar in SCALARS {
        assert!(
            count_past(2, &render_in(scalar, text, 0.0), &render(text, 0.0)) <= 1,
            "{scalar:?}"
        );
    }
}

#[test]
fn the_polygon_pipeline_refuses_paints_and_hazes() {
    let mut options = Options::default();
    options.backend = BackendKind::Raster;
    for text in ["background = { type = 'noise', palette = 'ice' }", "object = [{ type = 'haze' }]"]
    {
        let error = Renderer::new(&SceneFile::parse("s", text).unwrap(), &options).err().unwrap();
        assert!(error.to_string().contains("cannot draw paints or hazes"), "{error}");
    }
}

#[test]
fn each_listed_palette_can_be_pasted_in_for_its_name() {
    let listing = Desk::new().run("palettes");
    assert_eq!(listing.lines().count(), 12);
    for (name, colors) in listing.lines().map(|line| line.split_once(' ').unwrap()) {
        let shown = |palette: &str| {
            render(&wall(&format!("type = 'radial', radius = 2, palette = {palette}")), 0.0)
        };
        assert_eq!(shown(&format!("'{}'", name.to_uppercase())), shown(colors));
    }
}
