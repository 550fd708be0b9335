//! The core on QEMU's Cortex-M boards.

use raystrip::core::{Fixed, Scalar, Stage, Time};
use raystrip::{Heap, SceneFile};
use raystrip_uf2::Build::Reproducible;
use std::process::Command;

/// A board that QEMU emulates.
#[derive(Clone, Copy)]
pub struct Machine {
    name: &'static str,
    target: &'static str,
    /// With an instruction every 256 ns.
    ticks_per_instruction: f64,
}

/// A Cortex-M0.
pub const M0: Machine =
    Machine { name: "microbit", target: "thumbv6m-none-eabi", ticks_per_instruction: 4.096 };
/// A Cortex-M4 with floating point.
pub const M4F: Machine =
    Machine { name: "mps2-an386", target: "thumbv7em-none-eabihf", ticks_per_instruction: 6.4 };

/// A Cortex-M33 with floating point, like the Pico 2's.
pub const M33: Machine = Machine {
    name: "mps2-an505",
    target: "thumbv8m.main-none-eabihf",
    ticks_per_instruction: 5.12,
};

/// A frame that a board rendered.
pub struct Frame {
    /// The bundled scene.
    pub scene: String,
    /// Whether it is in `f32` rather than fixed point.
    pub in_floats: bool,
    /// The moment.
    pub time: Time,
    /// What its pixels took.
    pub instructions: f64,
    /// Each channel of each fine pixel.
    pub levels: Vec<u16>,
}

/// A picture that a board drew on a display.
pub struct Picture {
    /// None for the ray caster.
    pub density: Option<u32>,
    /// What drawing it took.
    pub instructions: f64,
    /// The sum of its `0xrrggbb` pixels times the odd numbers in turn, wrapped.
    pub checksum: u32,
}

impl Machine {
    /// The frames of some strips, rendered with some features.
    pub fn run(self, features: &str) -> Vec<Frame> {
        self.output(features).lines().map(|line| self.parse(line)).collect()
    }

    /// `jar` at 320×240, by the ray caster and at several densities, drawn with 16 KB of RAM.
    pub fn draw(self) -> Vec<Picture> {
        let parse = |line: &str| {
            let [density, ticks, checksum] =
                line.split(' ').map(|word| word.parse().unwrap()).collect::<Vec<u64>>()[..]
            else {
                panic!("{line}")
            };
            Picture {
                density: (density > 0).then_some(density as u32),
                instructions: ticks as f64 / self.ticks_per_instruction,
                checksum: checksum as u32,
            }
        };
        self.output("raster").lines().map(parse).collect()
    }

    /// Builds `tests/qemu` with some features.
    pub fn build(self, features: &str) -> Vec<u8> {
        let _lock = crate::build_lock();
        let mut cargo = Reproducible.cargo(self.target);
        output_of(cargo.args(["--package", "raystrip-qemu", "--features", features]));
        Reproducible.read(self.target, "raystrip-qemu").unwrap()
    }

    fn output(self, features: &str) -> String {
        self.output_of(&self.build(features))
    }

    /// Runs a program, and returns what it printed.
    pub(crate) fn output_of(self, elf: &[u8]) -> String {
        let program = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&program, elf).unwrap();
        // A program that hangs is ended by the processor time that it takes, however busy the machine is.
        let mut qemu = Command::new("sh");
        qemu.args([
            "-c",
            "ulimit -t 300 && exec qemu-system-arm \"$@\"",
            "qemu",
            "-machine",
            self.name,
        ]);
        qemu.args("-display none -serial null -monitor none -nic none".split(' '));
        qemu.args(
            "-semihosting-config enable=on,target=native -icount shift=8,align=off,sleep=off"
                .split(' '),
        );
        output_of(qemu.arg("-kernel").arg(program.path()))
    }

    fn parse(self, line: &str) -> Frame {
        let [scene, scalar, millis, ticks, levels @ ..] = &line.split(' ').collect::<Vec<_>>()[..]
        else {
            panic!("{line}")
        };
        Frame {
            scene: scene.to_string(),
            in_floats: *scalar == "f32",
            time: Time::from_millis(millis.parse().unwrap()),
            instructions: ticks.parse::<f64>().unwrap() / self.ticks_per_instruction,
            levels: levels.iter().map(|level| level.parse().unwrap()).collect(),
        }
    }
}

impl Frame {
    /// The levels that this computer gets for the same frame, one ray at a time.
    pub fn on_host(&self) -> Vec<u16> {
        fn levels<S: Scalar, const N: usize>(file: &SceneFile, time: Time) -> Vec<u16> {
            let (stored, mut stage) = (file.compile::<S, N>().unwrap(), Stage::<S, N, Heap>::new());
            let scene = stored.scene().at(time, &mut stage).unwrap();
            (0..scene.size()[0]).flat_map(|column| scene.fine_pixel([column, 0, 0])).collect()
        }
        let file = SceneFile::open(&self.scene).unwrap();
        let levels = match (self.in_floats, file.dimensions()) {
            (false, 2) => levels::<Fixed, 2>,
            (false, _) => levels::<Fixed, 3>,
            (true, 2) => levels::<f32, 2>,
            (true, _) => levels::<f32, 3>,
        };
        levels(&file, self.time)
    }

    /// The most that a channel differs from the host's, in 8-bit steps.
    pub fn worst_error(&self) -> f64 {
        self.levels
            .iter()
            .zip(self.on_host())
            .map(|(got, wanted)| f64::from(got.abs_diff(wanted)) / 256.0)
            .fold(0.0, f64::max)
    }
}

/// What a command that has to succeed prints.
pub fn output_of(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|cause| panic!("cannot run {command:?}: {cause}"));
    let [printed, complaint] =
        [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes).into_owned());
    assert!(
        output.status.success(),
        "{command:?} failed:\n{complaint}\n{}",
        printed.lines().last().unwrap_or("")
    );
    printed
}
