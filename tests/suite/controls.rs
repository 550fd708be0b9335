//! Fades, the knob and the button's long press, on the emulated Pico.

use crate::player::expected::scene_file;
use crate::player::uf2;
use crate::support::*;
use raystrip::SceneFile;
use raystrip::core::internal::{Fade, show_fading, strip_record};
use raystrip::core::{Fixed, Led, Strip, Time};
use raystrip_boards::pico::Pico;

const BUTTON: u8 = 14;

/// The host's frame of a scene in two dimensions: its rows, and its bytes.
fn on_host(
    file: &SceneFile,
    strip: &Strip,
    millis: u64,
    fade: Fade<'_>,
) -> (Vec<[u8; 4]>, Vec<u8>) {
    let stored = file.compile::<Fixed, 2>().unwrap();
    let (mut stage, mut leds) = (stored.stage(), vec![Led::OFF; strip.count()]);
    let scene = stored.scene().at(Time::from_millis(millis), &mut stage).unwrap();
    let pixels = (0..strip.count() as u32).map(|led| scene.fine_pixel([led, 0, 0]));
    let frame = show_fading(strip, pixels, fade, &mut leds).unwrap();
    (frame.in_rows().collect(), frame.wire_bytes().collect())
}

/// The different frames that follow each other for so many milliseconds.
fn frames(pico: &mut Pico, millis: u64) -> Vec<Vec<u8>> {
    let end = pico.millis() + millis;
    let mut frames =
        Vec::from_iter(std::iter::from_fn(|| (pico.millis() < end).then(|| pico.frame().bytes())));
    frames.dedup();
    frames
}

#[test]
fn a_scene_fades_in_from_the_last_frame_of_the_one_before() {
    // The second has a gain and moves, and the limit is tight.
    let files = [
        "background = '#f00'\nduration = 0.02",
        "background = '#8ff'\nduration = 1\nobject = [{ type = 'haze', center = [0, 1], color = '#f0f', spin = { xy = 900 } }]",
    ]
    .map(|keys| scene_file(&format!("dimensions = 2\nstrip = {{ size = 5, current_limit = 100 }}\n{keys}")));
    let mut pico = Pico::boot(&uf2(&files.each_ref().map(|it| it.path()), "--fade 0.05"), 15);
    let [old, new] = files.each_ref().map(|it| SceneFile::open(it).unwrap());
    let (held, red) = on_host(&old, &old.strip().unwrap(), 0, Fade::default());
    let (sent, strip) = (frames(&mut pico, 100), new.strip().unwrap());
    assert!(sent[0] == red && red[..3] == [0, 255, 0]);
    let expected =
        Vec::from_iter((0..100).map(|at| on_host(&new, &strip, at, Fade::new(&held, at, 50)).1));
    let moments = Vec::from_iter(
        sent.iter().map(|frame| expected.iter().position(|it| it == frame).unwrap()),
    );
    assert!(moments.is_sorted() && moments.iter().filter(|it| (1..50).contains(*it)).count() > 40);
    assert!(moments[moments.len() - 1] > 60);
    // Halfway, the green of an LED that the haze does not reach is half of what it will be.
    assert!((2 * expected[25][12]).abs_diff(expected[50][12]) <= 1 && expected[50][12] > 99);
}

fn white() -> tempfile::NamedTempFile {
    scene_file("dimensions = 2\nscreen.size = 40\nbackground = '#fff'")
}

#[test]
fn the_knob_dims_by_the_square_of_its_turn_and_its_noise_never_shows() {
    let file = white();
    let (scene, mut pico) =
        (SceneFile::open(&file).unwrap(), Pico::boot(&uf2(&[file.path()], "--knob 27"), 15));
    let dimmed = |share: f64| {
        let strip = scene.strip().unwrap();
        let full = f64::from(strip_record(&strip).brightness) / 65_536.0;
        on_host(&scene, &strip.with_brightness(full * share).unwrap(), 0, Fade::default()).1
    };
    pico.analog = 2048;
    // It is never brighter than the knob says, even at the start.
    let first = frames(&mut pico, 20);
    assert!(first.ends_with(&[dimmed(0.25)]) && first.iter().all(|it| *it <= dimmed(0.25)));
    const CHANNEL: u32 = 0x7000;
    assert_eq!(pico.chip.mmio_read32(0x4004_c000) & CHANNEL, 1 << 12);

    let mut pico = pico.in_a_hurry();
    let mut settled = |reading: u32, noise: u32| {
        (pico.analog, pico.analog_noise) = (reading, noise);
        pico.run_for(900);
        pico.at_leisure(|pico| frames(pico, 100))
    };
    assert_eq!(settled(4070, 24), [dimmed(1.0)]);
    let [noisy] = &settled(3040, 60)[..] else { panic!("it flickers") };
    assert!((dimmed(0.55)..=dimmed(0.575)).contains(noisy));
    assert_eq!(settled(30, 24), [dimmed(0.0)]);
}

#[test]
fn a_long_press_turns_the_leds_off_and_on_and_does_not_move_the_playlist_on() {
    let (first, second) =
        (white(), scene_file("dimensions = 2\nscreen.size = 40\nbackground = '#f00'"));
    let uf2 = uf2(&[first.path(), second.path()], "--button 14 --each 1000 --fade 0");
    let mut pico = Pico::boot(&uf2, 15).in_a_hurry();
    // Whether the green and the red of an LED are lit, after the button has been up and then down for a time.
    let mut press = |millis: u64| {
        for (is_high, millis) in [(true, 40), (false, millis), (true, 40)] {
            pico.hold(BUTTON, is_high);
            pico.run_for(millis);
        }
        let bytes = pico.at_leisure(|pico| pico.frame().bytes());
        [bytes[0] > 0, bytes[1] > 0]
    };
    assert_eq!(
        [1100, 100, 1100, 800].map(&mut press),
        [[false; 2], [false; 2], [true; 2], [false, true]]
    );
}

#[test]
fn a_knob_needs_a_free_pin_that_reads_a_voltage() {
    let desk = Desk::new();
    desk.refuses("flash fire --knob 14", "only 26, 27 and 28");
    desk.refuses("flash fire --knob 26 --pin 26", "carries the strip's data");
    desk.refuses("flash fire --knob 26 --pin 27 --chip apa102", "carries the strip's clock");
    desk.refuses("flash fire --knob 28 --button 28", "the knob is 28, which has the button");
    assert!(desk.remarks("flash fire --fade 2").contains("`--fade` do nothing"));
}
