//! The firmware, from the UF2 down to the data pin.

use raystrip::core::{Led, Time};
use raystrip::{Options, Renderer, ScalarKind, SceneFile};
use raystrip_boards::build;
use raystrip_boards::pico::{NANOS_PER_CYCLE, Pico};
use raystrip_boards::program::{Symbols, Uf2};
use raystrip_boards::pulses::{Pulses, TIMINGS};
use raystrip_boards::qemu::output_of;
use raystrip_uf2::{Board, Firmware};
use std::process::Command;
use tempfile::NamedTempFile;

/// What the host sends in fixed point, frame after frame, with the dither carried along.
struct Host {
    file: SceneFile,
    renderer: Renderer,
    /// Each dither state that fits the frames so far. Two times can give the same bytes, yet leave
    /// different fractions over.
    states: Vec<Vec<Led>>,
    millis: u64,
}

impl Host {
    fn new(firmware: &Firmware) -> Self {
        let (file, mut options) = (SceneFile::open(&firmware.scene).unwrap(), Options::default());
        options.scalar = ScalarKind::Fixed;
        Self {
            renderer: Renderer::new(&file, &options).unwrap(),
            states: vec![vec![Led::OFF; file.strip().unwrap().count()]],
            file,
            millis: 0,
        }
    }

    /// Checks that the bytes are the next frame, for a time that the board's timer showed between
    /// the last frame's and `latest`. The board reads it a frame or two before the bytes go out.
    fn expect(&mut self, bytes: &[u8], latest: u64) {
        let strip = self.file.strip().unwrap();
        let (mut earliest, mut states) = (None, Vec::new());
        for millis in self.millis..=latest {
            let picture = self.renderer.render(Time::from_millis(millis)).unwrap();
            for mut leds in self.states.iter().cloned() {
                let is_same = picture
                    .on_strip(&strip, &mut leds)
                    .unwrap()
                    .wire_bytes()
                    .eq(bytes.iter().copied());
                if is_same && !states.contains(&leds) {
                    earliest = earliest.or(Some(millis));
                    states.push(leds);
                }
            }
        }
        self.millis = earliest.unwrap_or_else(|| {
            panic!("no time from {} to {latest} ms gives {bytes:?}", self.millis)
        });
        self.states = states;
    }
}

/// Runs one-wire firmware, and checks every bit and every pulse of some frames.
fn check_frames(firmware: &Firmware) -> Vec<Pulses> {
    let image = build(firmware).unwrap_or_else(|error| panic!("{error}"));
    let (mut pico, mut host, mut frames) =
        (Pico::boot(&image, firmware.pin), Host::new(firmware), Vec::new());
    for index in 0..8 {
        if index % 3 == 1 {
            pico.skip(700_000);
        }
        let (pulses, sent_by) = (pico.frame(), pico.millis());
        assert_eq!(TIMINGS.iter().find_map(|timing| pulses.fault(timing)), None);
        host.expect(&pulses.bytes(), sent_by);
        frames.push(pulses);
    }
    assert!(
        host.millis >= 1400 && frames[0].bytes() != frames[7].bytes(),
        "the scene has not moved on"
    );

    assert!(
        pico.stack_use().iter().all(|&(used, size)| used > 500 && used < size / 4 * 3),
        "{:?}",
        pico.stack_use()
    );
    assert!(pico.ram_bytes() <= 32 << 10 && Uf2::parse(&image.uf2).flash.len() <= 128 << 10);
    assert!(
        !pico
            .symbols
            .0
            .iter()
            .any(|(_, name)| name.contains("__rust_alloc") || name.starts_with("alloc::"))
    );
    frames
}

fn scene_file(text: &str) -> NamedTempFile {
    let file = NamedTempFile::with_suffix(" scène.toml").unwrap();
    std::fs::write(&file, text).unwrap();
    file
}

/// Keyframes of every kind, in `dimensions`.
fn busy_scene(dimensions: usize, size: &str, strip: &str) -> NamedTempFile {
    let point =
        |x: f64, y: f64| format!("{:?}", [&[x, y][..], &vec![0.0; dimensions - 2]].concat());
    scene_file(&format!(
        "dimensions = {dimensions}\nambient = 0.3\nstrip = {{ {strip} }}
         screen = {{ size = [{size}], antialias = 2, keyframes = [{{ time = 0, offset = 0 }}, {{ time = 3, offset = 0.2 }}] }}
         camera = {{ look_at = {0}, keyframes = [{{ time = 0, position = {1}, fov = 50 }}, {{ time = 3, position = {2}, fov = 40 }}] }}
         light = [{{ type = 'spot', parent = '\"; }} */', position = {2}, direction = {3}, angle = 170, range = 9, keyframes = [{{ time = 0, intensity = 1 }}, {{ time = 2, intensity = 2 }}] }}]
         object = [{{ type = 'ball', name = '\"; }} */', spin = {{ xy = 9 }}, keyframes = [{{ time = 0, color = '#f40', scale = 1 }}, {{ time = 2, color = '#4af', scale = 1.5 }}] }},
                   {{ type = 'box', center = {3}, size = 3, keyframes = [{{ time = 0, rotate = {{ xy = 0 }} }}, {{ time = 4, rotate = {{ xy = 90 }} }}] }}]",
        point(0.0, 0.0),
        point(-4.0, 0.0),
        point(-4.0, 1.0),
        point(4.0, 0.0),
    ))
}

#[test]
#[ignore = "needs the thumbv6m target; tests/run runs it"]
fn patches_reach_the_pin_bit_for_bit() {
    check_frames(&Firmware::of("orbit"));
}

#[test]
#[ignore = "needs the thumbv6m target; tests/run runs it"]
fn a_six_dimensional_rgbw_matrix_reaches_another_pin() {
    let scene = busy_scene(
        6,
        "5, 3",
        "chip = 'sk6812-rgbw', order = 'wbgr', serpentine = true, reversed = true, current_limit = 60",
    );
    check_frames(&Firmware { pin: 2, ..Firmware::of(scene.path()) });
}

#[test]
#[ignore = "needs the thumbv6m target and sigrok-cli; tests/run runs it"]
fn sigrok_reads_the_same_colours_from_the_demo() {
    let frames = check_frames(&Firmware::of("flatland"));
    let level =
        |level: u8, nanos: u64| std::iter::repeat_n(level, (nanos / NANOS_PER_CYCLE) as usize);
    let pulses = frames[..2]
        .iter()
        .flat_map(|frame| &frame.widths)
        .flat_map(|&[high, low]| level(1, high).chain(level(0, low)));
    let capture = NamedTempFile::new().unwrap();
    std::fs::write(&capture, level(0, 300_000).chain(pulses).collect::<Vec<_>>()).unwrap();

    let mut sigrok = Command::new("sigrok-cli");
    sigrok.args([
        "-I",
        "binary:numchannels=1:samplerate=125000000",
        "-P",
        "rgb_led_ws281x:din=0",
        "-A",
        "rgb_led_ws281x=rgb",
        "-i",
    ]);
    let decoded = output_of(sigrok.arg(capture.path()));
    let ours: Vec<_> = frames[0]
        .bytes()
        .chunks(3)
        .map(|grb| format!("#{:02x}{:02x}{:02x}", grb[1], grb[0], grb[2]))
        .collect();
    // It times a bit by the next one's start, so it cannot finish a frame's last LED.
    let theirs: Vec<_> =
        decoded.lines().map(|line| line.rsplit(' ').next().unwrap()).take(143).collect();
    assert_eq!(theirs, ours[..143]);
}

#[test]
#[ignore = "needs the thumbv6m target; tests/run runs it"]
fn an_apa102_gets_its_bytes_through_spi() {
    let scene = busy_scene(3, "21", "chip = 'apa102', dither = true");
    let firmware = Firmware::of(scene.path());
    let (mut pico, mut host) = (
        Pico::boot(&build(&firmware).unwrap_or_else(|error| panic!("{error}")), firmware.pin),
        Host::new(&firmware),
    );
    assert!(pico.spi_transfer(4 + 4 * 21 + 6).iter().all(|&byte| byte == 0));
    for _ in 0..5 {
        pico.skip(300_000);
        host.expect(&pico.spi_transfer(4 + 4 * 21 + 6), pico.millis());
    }
    assert!(host.millis >= 600);
    // Both pins are given to SPI.
    assert_eq!([14, 15].map(|pin| pico.chip.mmio_read32(0x4001_4004 + 8 * pin) & 0x1f), [1, 1]);
}

#[test]
#[ignore = "needs the thumbv6m target; tests/run runs it"]
fn the_watchdog_is_fed_through_a_slow_pixel_but_not_after_a_panic_on_core_1() {
    // Each pixel takes 16,384 rays, which is many seconds.
    let scene = scene_file(
        "screen = { size = 2, collapse = 'mean', samples = 256, antialias = 64, aperture = 5 }
         strip.current_limit = 3\nobject = [{ type = 'shell' }]",
    );
    let firmware = Firmware::of(scene.path());
    let image = build(&firmware).unwrap_or_else(|error| panic!("{error}"));
    assert!(
        matches!(&image.warnings[..], [only] if only.starts_with("2 LEDs draw 2 mA")),
        "{:?}",
        image.warnings
    );
    let (mut pico, fifth_of_a_second) = (Pico::boot(&image, firmware.pin), 25_000_000);
    pico.watchdog_feeds(1_000_000);
    for _ in 0..2 {
        assert!(!pico.watchdog_feeds(fifth_of_a_second).is_empty());
    }
    pico.divert(1, "panicking::panic_fmt");
    pico.watchdog_feeds(1000);
    assert_eq!(pico.watchdog_feeds(fifth_of_a_second), [0; 0]);
}

#[test]
#[ignore = "needs the thumbv6m target; tests/run runs it"]
fn the_first_frame_survives_a_state_machine_that_starts_full() {
    const SM0_CLKDIV: u32 = 0x5020_00c8;
    const SM0_INSTR: u32 = 0x5020_00d8;
    const PULL_NOBLOCK: u32 = 0x8080;
    let firmware = Firmware::of("flatland");
    let mut pico =
        Pico::boot(&build(&firmware).unwrap_or_else(|error| panic!("{error}")), firmware.pin);
    // Up to where the firmware has taken the PIO out of reset, and sets its clock.
    assert!((0..10_000_000).any(|_| {
        pico.step();
        pico.chip.mmio_read32(SM0_CLKDIV) > 1 << 16
    }));
    pico.chip.mmio_write32(SM0_INSTR, PULL_NOBLOCK);
    Host::new(&firmware).expect(&pico.frame().bytes(), pico.millis());
}

#[test]
#[ignore = "needs the thumbv8m target; tests/run runs it"]
fn the_pico_2_image_has_its_family_and_its_description() {
    let firmware = Firmware {
        board: Board::Pico2,
        features: vec!["micromath".into()],
        size: Some("10 × 6".into()),
        ..Firmware::of("orbit")
    };
    let image = build(&firmware).unwrap_or_else(|error| panic!("{error}"));
    let uf2 = Uf2::parse(&image.uf2);
    assert_eq!(uf2.family, 0xe48b_ff59);
    assert!(uf2.flash[..4096].chunks(4).any(|word| word == 0xffff_ded3_u32.to_le_bytes()));
    assert_eq!(Symbols::of(&image.elf).find("HIGH_PIXELS").len(), 60 * 6);
}

#[test]
#[ignore = "needs the thumbv6m target; tests/run runs it"]
fn what_does_not_fit_stops_the_build() {
    let scene = scene_file("screen.size = [9]\n[[object]]\ntype = 'ball'\nradius = 0.001");
    let error = build(&Firmware::of(scene.path())).err().unwrap();
    assert!(error.contains("scène.toml:2:1: object[1]: the object's radius is 0.001, and fixed point takes at least 0.01"), "{error}");
    assert!(
        build(&Firmware { pin: 25, ..Firmware::of("flatland") })
            .err()
            .unwrap()
            .contains("the pin is 25")
    );
}
