//! The bundled scenes.

use crate::support::*;
use raystrip::core::{Fixed, Rgb, Stage, Time};
use raystrip::{Heap, Options, Renderer, ScalarKind, SceneFile, Simd};
use raystrip_boards::models::CALM;

/// Small enough to render often.
pub fn shrunk(name: &str) -> SceneFile {
    let file = SceneFile::open(name).unwrap();
    if file.size().len() == 1 { file } else { file.with_size(&[80, 60]).with_antialias(1) }
}

#[test]
fn every_number_type_and_kind_of_lane_draws_much_the_same() {
    for name in SceneFile::bundled() {
        let frames = |options: &Options| {
            let renderer = Renderer::new(&shrunk(name), options).unwrap();
            [130, 2710, 7430]
                .into_iter()
                .flat_map(|millis| {
                    renderer.render(Time::from_millis(millis)).unwrap().pixels().collect::<Vec<_>>()
                })
                .collect::<Vec<Rgb>>()
        };
        let mut options = Options::default();
        (options.scalar, options.simd) = (SCALARS[0], Simd::SCALAR);
        let exact = frames(&options);
        for (scalar, simd) in
            SCALARS.into_iter().flat_map(|scalar| Simd::available().map(move |simd| (scalar, simd)))
        {
            if scalar == ScalarKind::Fixed && MIRRORED.iter().any(|it| it.0 == name) {
                continue;
            }
            (options.scalar, options.simd) = (scalar, simd);
            let wrong = count_past(3, &frames(&options), &exact);
            assert!(
                wrong * 100 <= exact.len(),
                "{name} in {scalar:?} on {}: {wrong} of {} pixels",
                simd.name(),
                exact.len()
            );
        }
    }
}

/// Each reflection moves a ray by a clearance, which in fixed point is a part of these scenes' pixels.
const MIRRORED: [(&str, &[u32]); 2] = [("glassware", &[160, 80]), ("kaleidoscope", &[144])];

#[test]
fn fixed_point_moves_edges_in_mirrors_by_under_half_a_pixel_and_leaves_no_speckle() {
    for (name, size) in MIRRORED {
        let picture = |scalar, fineness: u32| {
            let mut options = Options::default();
            options.scalar = scalar;
            let size = Vec::from_iter(size.iter().map(|length| length * fineness));
            let renderer =
                Renderer::new(&shrunk(name).with_size(&size).with_antialias(1), &options);
            renderer.unwrap().render(Time::from_millis(2710)).unwrap().pixels().collect::<Vec<_>>()
        };
        let (fixed, fine) = (picture(ScalarKind::Fixed, 1), picture(ScalarKind::F64, 3));
        let width = size[0] as usize;
        // A speck is unlike all that `f64` sees within a third of a pixel.
        let is_speck = |&(index, pixel): &(usize, &Rgb)| {
            let rows = fine.chunks(3 * width).skip(index / width * 3).take(3);
            let around = rows.flat_map(|row| &row[index % width * 3..][..3]);
            (0..3).any(|i| {
                let mut apart = around.clone().map(|it| i32::from(it[i]) - i32::from(pixel[i]));
                apart.clone().all(|it| it > 3) || apart.all(|it| it < -3)
            })
        };
        let specks = fixed.iter().enumerate().filter(is_speck).count();
        assert!(specks * 250 <= fixed.len(), "{specks} in {name}");
    }
}

#[test]
fn the_calm_scenes_are_short_and_have_no_edges_no_jumps_and_no_loop() {
    for name in CALM {
        assert!(Desk::new().run(&format!("scenes {name}")).lines().count() <= 40, "{name}");
        let mut options = Options::default();
        options.scalar = ScalarKind::Fixed;
        let renderer = Renderer::new(&shrunk(name).with_size(&[300]), &options).unwrap();
        let frame =
            |millis| Vec::from_iter(renderer.render(Time::from_millis(millis)).unwrap().pixels());
        let (start, mut brightest) = (frame(50_000), 0);
        for millis in (0..600_000).step_by(997) {
            let pixels = frame(millis);
            let steps = [
                difference(&pixels[1..], &pixels[..299]),
                difference(&pixels, &frame(millis + 10)),
            ];
            assert!(steps.iter().all(|&step| step <= 40), "{name} at {millis} ms: {steps:?}");
            assert!(
                millis.abs_diff(50_000) < 5000 || difference(&pixels, &start) > 12,
                "{name} at {millis} ms"
            );
            brightest =
                pixels.as_flattened().iter().fold(brightest, |most, &level| most.max(level));
        }
        assert!(brightest > 200, "{name}");
    }
}

#[test]
fn the_other_strip_scenes_are_bright_and_keep_changing() {
    let others = SceneFile::bundled().filter(|name| !CALM.contains(name));
    for file in others.map(shrunk).filter(|file| file.size().len() == 1) {
        for leds in [60, 144] {
            let renderer =
                Renderer::new(&file.clone().with_size(&[leds]), &Options::default()).unwrap();
            let frame = |step: u32| {
                renderer
                    .render((file.duration() * step / 24).into())
                    .unwrap()
                    .pixels()
                    .collect::<Vec<_>>()
            };
            let frames: Vec<_> = (0..24).map(frame).collect();
            let bright = frames
                .iter()
                .flatten()
                .filter(|pixel| pixel.iter().any(|&level| level > 110))
                .count();
            assert!(bright * 4 > 24 * leds as usize, "{bright} bright pixels in {file:?}");
            assert!(frames.windows(2).all(|pair| difference(&pair[0], &pair[1]) > 40), "{file:?}");
        }
    }
}

#[test]
fn patches_cover_half_of_the_orbit_strip_throughout() {
    // Every object in it is a shell, so whatever is not background is a patch.
    let text = include_str!("../../host/scenes/orbit.toml");
    for step in 0..48 {
        let pixels = render(text, f64::from(step) / 4.0);
        let covered = pixels.iter().filter(|&&pixel| pixel != [0x00, 0x04, 0x18]).count();
        assert!((72..144).contains(&covered), "{covered} pixels at step {step}");
    }
}

#[test]
fn the_host_and_the_core_agree_bit_for_bit_in_fixed_point() {
    let (stored, mut stage) =
        (shrunk("robot").compile::<Fixed, 3>().unwrap(), Stage::<_, 3, Heap>::new());
    let scene = stored.scene().at(Time::from_millis(1234), &mut stage).unwrap();
    assert!(Simd::best().render(&scene).unwrap().pixels().eq(scene.pixels()));
}

#[test]
fn the_theses_bodies_have_their_patches() {
    for (name, patches) in [("ball", 6), ("jar", 14), ("top", 30)] {
        assert!(
            Desk::new()
                .run(&format!("check {name}"))
                .contains(&format!("patches         {patches}\n"))
        );
    }
}
