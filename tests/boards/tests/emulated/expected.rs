//! What a board should send, going by the host's renderer, and scenes to try it with.

use raystrip::core::internal::strip_record;
use raystrip::core::{Led, Time};
use raystrip::{Options, Renderer, ScalarKind, SceneFile, Simd, SolverKind};
use raystrip_boards::pico::Pico;
use raystrip_boards::pulses::{Pulses, TIMINGS};
use tempfile::NamedTempFile;

/// What the host sends, frame after frame, with the dither carried along.
pub struct Host {
    scenes: Vec<(SceneFile, Renderer)>,
    /// Each dither state that fits the frames so far. Two times can give the same bytes, yet leave
    /// different fractions over.
    states: Vec<Vec<Led>>,
    /// The last frame's scene, and the earliest time within it that fits.
    pub cue: (usize, u64),
}

impl Host {
    pub fn new(scenes: &[SceneFile]) -> Self {
        Self::in_scalar(scenes, ScalarKind::Fixed)
    }

    pub fn in_scalar(scenes: &[SceneFile], scalar: ScalarKind) -> Self {
        Self::with(scenes, scalar, SolverKind::Stepped)
    }

    /// One ray at a time, as a board casts them.
    pub fn with(scenes: &[SceneFile], scalar: ScalarKind, solver: SolverKind) -> Self {
        let mut options = Options::default();
        (options.scalar, options.simd, options.solver) = (scalar, Simd::SCALAR, solver);
        let with_renderer =
            |file: &SceneFile| (file.clone(), Renderer::new(file, &options).unwrap());
        Self {
            scenes: scenes.iter().map(with_renderer).collect(),
            states: vec![vec![Led::OFF; scenes[0].strip().unwrap().count()]],
            cue: (0, 0),
        }
    }

    /// Checks that the bytes are the next frame: of the same scene at a time from the last frame's up to
    /// `latest`, or else the start of the next. The board reads its timer a frame or two before it sends.
    pub fn expect(&mut self, bytes: &[u8], latest: u64) {
        let ((scene, earliest), mut found, mut states) = (self.cue, None, Vec::new());
        let next = Some((scene + 1) % self.scenes.len()).filter(|&next| next != scene);
        for cue in (earliest..=latest).map(|millis| (scene, millis)).chain(next.map(|it| (it, 0))) {
            let (file, renderer) = &self.scenes[cue.0];
            let picture = renderer.render(Time::from_millis(cue.1)).unwrap();
            for mut leds in self.states.iter().cloned() {
                let strip = file.strip().unwrap();
                let frame = picture.on_strip(&strip, &mut leds).unwrap();
                if frame.wire_bytes().eq(bytes.iter().copied()) && !states.contains(&leds) {
                    found = found.or(Some(cue));
                    states.push(leds);
                }
            }
        }
        self.cue = found.unwrap_or_else(|| {
            panic!("scene {scene} gives {bytes:?} at no time from {earliest} to {latest} ms")
        });
        // With no dither the fractions show nowhere, and would only multiply the states.
        if !strip_record(&self.scenes[self.cue.0].0.strip().unwrap()).dither {
            states.truncate(1);
        }
        self.states = states;
    }

    /// Runs one-wire firmware for a frame, and checks every bit and every pulse of it.
    pub fn follow(&mut self, pico: &mut Pico) -> Pulses {
        let pulses = pico.frame();
        assert_eq!(TIMINGS.iter().find_map(|timing| pulses.fault(timing)), None);
        self.expect(&pulses.bytes(), pico.millis());
        pulses
    }

    /// The same for eight frames of one scene, over two seconds in which it has to change.
    pub fn follow_a_while(&mut self, pico: &mut Pico) -> Vec<Pulses> {
        let frame = |index: u32| {
            pico.skip(if index % 3 == 1 { 750_000 } else { 0 });
            self.follow(pico)
        };
        let frames = Vec::from_iter((0..8).map(frame));
        assert!(
            self.cue.1 >= 1400 && frames[0].bytes() != frames[7].bytes(),
            "the scene stands still"
        );
        frames
    }

    /// The same for an APA102 strip of 21 LEDs, whose data is on this pin.
    pub fn follow_spi(&mut self, pico: &mut Pico, pin: u32) {
        for _ in 0..5 {
            self.expect(&pico.spi_transfer(pin / 8 % 2, 4 + 4 * 21 + 6), pico.millis());
            pico.skip(300_000);
        }
        assert!(self.cue.1 >= 600);
        // Both pins are given to SPI.
        let function = |pin: u32| pico.chip.mmio_read32(0x4001_4004 + 8 * pin) & 0x1f;
        assert_eq!([pin - 1, pin].map(function), [1, 1]);
    }
}

pub fn scene_file(text: &str) -> NamedTempFile {
    let file = NamedTempFile::with_suffix(" scène.toml").unwrap();
    std::fs::write(&file, text).unwrap();
    file
}

/// Patches with shading normals, which turn before a small matrix.
pub fn shaded_scene() -> NamedTempFile {
    let text = include_str!("../../../frozen/v1/shaded.toml").replace("[72, 48]", "[18, 6]");
    scene_file(&text.replace("rotate = { xy = 15 }", "spin = { xy = 150 }"))
}

/// Keyframes of every kind, a paint and hazes, in `dimensions`.
pub fn busy_scene(dimensions: usize, size: &str, strip: &str) -> NamedTempFile {
    let point =
        |x: f64, y: f64| format!("{:?}", [&[x, y][..], &vec![0.0; dimensions - 2]].concat());
    scene_file(&format!(
        "dimensions = {dimensions}\nambient = 0.3{dimensions}\nkeyframes = [{{ time = 0, background = '#00{dimensions}' }}, {{ time = 3, background = '#200' }}]
         bounces = 2\nstrip = {{ {strip} }}
         screen = {{ size = [{size}], antialias = 2, keyframes = [{{ time = 0, offset = 0 }}, {{ time = 3, offset = 0.2 }}] }}
         camera = {{ look_at = {0}, keyframes = [{{ time = 0, position = {1}, fov = 50 }}, {{ time = 3, position = {2}, fov = 40 }}] }}
         light = [{{ type = 'spot', parent = '\"; }} */', position = {2}, direction = {3}, angle = 170, range = 9, keyframes = [{{ time = 0, intensity = 1 }}, {{ time = 2, intensity = 2 }}] }}]
         object = [{{ type = 'ball', name = '\"; }} */', mirror = 0.2, transparency = 0.5, spin = {{ xy = 9 }}, keyframes = [{{ time = 0, color = '#f40', scale = 1 }}, {{ time = 2, color = '#4af', scale = 1.5 }}] }},
                   {{ type = 'box', center = {3}, size = 3, keyframes = [{{ time = 0, rotate = {{ xy = 0 }} }}, {{ time = 4, rotate = {{ xy = 90 }} }}] }},
                   {{ type = 'haze', center = {3}, radius = 5, glow = 0.2, spin = {{ xy = 50 }}, color = {{ type = 'radial', radius = 9, palette = 'neon', turbulence.churn = 1 }} }}]",
        point(0.0, 0.0),
        point(-4.0, 0.0),
        point(-4.0, 1.0),
        point(4.0, 0.0),
    ))
}
