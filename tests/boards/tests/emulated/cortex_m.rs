//! The core on emulated processors, against this computer.

use raystrip::SceneFile;
use raystrip::core::polygon::{Cell, Raster};
use raystrip_boards::qemu::{Frame, M0, M4F};

fn assert_same_as_host(frames: &[Frame], count: usize) {
    assert_eq!(frames.len(), count);
    for frame in frames {
        assert_eq!(frame.levels, frame.on_host(), "{} at {:?}", frame.scene, frame.time);
    }
}

#[test]
#[ignore = "needs QEMU and the thumbv6m target; tests/run runs it"]
fn a_cortex_m0_renders_the_same_bits_in_fixed_point() {
    assert_same_as_host(&M0.run(""), 16);
}

#[test]
#[ignore = "needs QEMU and the thumbv7em target; tests/run runs it"]
fn a_cortex_m4f_renders_the_same_bits_in_fixed_point_and_f32() {
    assert_same_as_host(&M4F.run(""), 32);
}

#[test]
#[ignore = "needs QEMU and the thumbv7em target; tests/run runs it"]
fn micromath_changes_only_f32_and_only_a_little() {
    let (floats, fixed): (Vec<_>, Vec<_>) =
        M4F.run("micromath").into_iter().partition(|frame| frame.in_floats);
    assert_same_as_host(&fixed, 16);
    let error = floats.iter().map(Frame::worst_error).fold(0.0, f64::max);
    assert!(error > 0.0 && error < 0.5, "{error} levels");
}

#[test]
#[ignore = "needs QEMU and the thumbv7em target; tests/run runs it"]
fn a_cortex_m4f_with_16_kb_draws_the_same_320_by_240_pictures() {
    let stored = SceneFile::open("jar")
        .unwrap()
        .without_shadows()
        .with_size(&[320, 240])
        .compile::<f32, 3>()
        .unwrap();
    let (scene, pictures) = (stored.scene(), M4F.draw());
    assert_eq!(pictures.len(), 6);
    for picture in pictures {
        let mut pixels: Vec<_> = scene.pixels().collect();
        if let Some(density) = picture.density {
            let (raster, mut buffer) =
                (Raster::new().with_density(density).unwrap(), vec![Cell::EMPTY; pixels.len()]);
            raster.view(&scene, &mut buffer).unwrap().rows(0..240, |[x, y], levels| {
                pixels[(320 * y + x) as usize] = levels.map(|level| ((level + 128) >> 8) as u8);
            });
        }
        let weighted = pixels
            .iter()
            .zip((1..).step_by(2))
            .map(|(&[r, g, b], odd)| u32::from_be_bytes([0, r, g, b]).wrapping_mul(odd));
        assert_eq!(
            picture.checksum,
            weighted.fold(0, u32::wrapping_add),
            "density {:?}",
            picture.density
        );
    }
}
