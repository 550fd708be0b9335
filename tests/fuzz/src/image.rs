//! What any contents of an image have to get through: a frame or an error, and never a panic.

use raystrip::Heap;
use raystrip::core::polygon::{Cell, Raster};
use raystrip::core::{Fixed, Led, Scalar, Scene, SceneImage, Stage, Strip, Time, internal};

pub const PLAYER: u32 = 7;

/// The bytes before an image's contents.
pub const SEAL: usize = 16;

/// Seals the bytes, loads them and plays every scene. Returns whether any played.
pub fn contents(contents: &[u8]) -> bool {
    let bytes = [&internal::seal(contents, PLAYER), contents].concat();
    let mut has_played = false;
    for entry in SceneImage::load(&bytes, PLAYER).into_iter().flat_map(SceneImage::entries) {
        _ = entry.duration();
        macro_rules! try_dimensions {
            ($($n:literal)*) => {$(
                has_played |= entry.scene::<Fixed, $n>().map(|it| play(it, &entry.strip())).is_ok();
                has_played |= entry.scene::<f32, $n>().map(|it| play(it, &entry.strip())).is_ok();
            )*};
        }
        try_dimensions!(2 3 4 5 6);
        if let Ok(scene) = entry.scene::<f32, 3>() {
            let (raster, mut cells) = (Raster::new().with_density(1).unwrap(), [Cell::EMPTY; 64]);
            _ = raster.view(&scene, &mut cells).map(|mut view| view.rows(0..1, |_, _| {}));
        }
    }
    has_played
}

fn play<S: Scalar, const N: usize>(scene: Scene<'_, S, N>, strip: &Strip) {
    let (mut stage, mut leds) = (Stage::<S, N, Heap>::new(), vec![Led::OFF; strip.count()]);
    for micros in [1_300_000, u64::MAX] {
        let posed = scene.at(Time::from_micros(micros), &mut stage).unwrap();
        // A sound scene can take minutes, so only some of its pixels are drawn.
        let [width, height, _] = posed.size();
        let pixels = (0..9).map(|i| posed.fine_pixel([i % width, i / 3 % height, 0]));
        let frame = strip.show(pixels, &mut leds).unwrap();
        assert!(frame.milliamps() <= strip.current_limit());
        assert_eq!(frame.wire_bytes().count(), strip.chip().wire_len(strip.wire_count()));
    }
}
