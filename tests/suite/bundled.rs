//! The bundled scenes.

use crate::support::*;
use raystrip::core::{Fixed, Rgb, Stage, Time};
use raystrip::{Heap, Options, Renderer, ScalarKind, SceneFile, Simd};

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
            // The next test has this one, whose curved mirrors magnify every rounding at an edge.
            if (name, scalar) == ("glassware", ScalarKind::Fixed) {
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

#[test]
fn fixed_point_moves_the_glasswares_edges_a_little_and_leaves_no_speckle() {
    let picture = |scalar, size: [u32; 2]| {
        let mut options = Options::default();
        options.scalar = scalar;
        let renderer = Renderer::new(&shrunk("glassware").with_size(&size), &options).unwrap();
        renderer.render(Time::ZERO).unwrap().pixels().collect::<Vec<_>>()
    };
    let (fixed, fine) =
        (picture(ScalarKind::Fixed, [160, 80]), picture(ScalarKind::F64, [480, 240]));
    // A speck is unlike all that `f64` sees within a third of a pixel.
    let is_speck = |&(index, pixel): &(usize, &Rgb)| {
        let corner = index / 160 * 3 * 480 + index % 160 * 3;
        let around = [0, 1, 2, 480, 481, 482, 960, 961, 962].map(|step| fine[corner + step]);
        (0..3).any(|channel| {
            let apart = around.map(|it| i32::from(it[channel]) - i32::from(pixel[channel]));
            apart.iter().all(|&it| it > 3) || apart.iter().all(|&it| it < -3)
        })
    };
    let specks = fixed.iter().enumerate().filter(is_speck).count();
    assert!(specks * 250 <= fixed.len(), "{specks}");
}

#[test]
fn the_strip_scenes_are_bright_and_keep_changing() {
    for file in SceneFile::bundled().map(shrunk).filter(|file| file.size().len() == 1) {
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
