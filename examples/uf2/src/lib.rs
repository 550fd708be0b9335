//! Builds the firmware in `examples/firmware`, and packs it as a UF2.

pub mod player;

use elf2flash_core::boards::{BoardInfo, RP2040, RP2350};
use std::ffi::OsString;
use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

/// What to build.
#[derive(clap::Args, Clone, Debug)]
pub struct Firmware {
    /// A scene file, or the name of a bundled scene
    pub scene: PathBuf,
    /// The board
    #[arg(long, value_enum, default_value_t)]
    pub board: Board,
    /// The GPIO of the data wire; an APA102's clock is on the one before it
    #[arg(long, default_value_t = 15)]
    pub pin: u8,
    /// The LEDs, in place of the scene's screen: 60, or 16x16
    #[arg(long)]
    pub size: Option<String>,
    /// A Pico's clock: 200, or 125 [default: 200]
    #[arg(long, value_name = "MHZ")]
    pub clock: Option<String>,
    /// How rays meet patches
    #[arg(long, value_parser = ["stepped", "uniform"], default_value = "stepped", ignore_case = true)]
    pub solver: String,
    /// Features of the firmware: micromath, or soft-float for f32 on a Pico
    #[arg(long, value_delimiter = ',')]
    pub features: Vec<String>,
}

/// A board that the firmware runs on.
#[derive(clap::ValueEnum, Clone, Copy, Debug, Default)]
pub enum Board {
    /// RP2040, in fixed point
    #[default]
    Pico,
    /// RP2350, in f32
    Pico2,
}

/// Built firmware.
pub struct Image {
    /// With its symbols, for a debugger.
    pub elf: Vec<u8>,
    /// For the board's drive.
    pub uf2: Vec<u8>,
    /// What may be wrong with the scene, though it fits.
    pub warnings: Vec<String>,
}

/// The firmware's folder.
pub fn firmware_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("firmware")
}

/// `cargo build --release` for a bare-metal target, in the firmware's workspace. `RAYSTRIP_CARGO`
/// names another cargo to use.
pub fn cross_build(target: &str) -> Command {
    let cargo =
        ["RAYSTRIP_CARGO", "CARGO"].into_iter().find_map(env::var_os).unwrap_or("cargo".into());
    let mut command = Command::new(cargo);
    command
        .args(["build", "--release", "--locked", "--target", target, "--target-dir", "target"])
        .current_dir(firmware_folder());
    // Flags meant for this computer, such as `target-cpu=native`, would break the board's build.
    command.env_remove("RUSTFLAGS").env_remove("CARGO_ENCODED_RUSTFLAGS");
    command
}

/// The program that [`cross_build`] made.
pub fn read_program(target: &str, name: &str) -> Result<Vec<u8>, String> {
    let path = firmware_folder().join("target").join(target).join("release").join(name);
    fs::read(&path).map_err(|cause| format!("cannot read {}: {cause}", path.display()))
}

impl Firmware {
    /// The defaults for a scene.
    pub fn of(scene: impl Into<PathBuf>) -> Self {
        Self {
            scene: scene.into(),
            board: Board::Pico,
            pin: 15,
            size: None,
            clock: None,
            solver: "stepped".into(),
            features: Vec::new(),
        }
    }

    /// Builds it. The error holds what the compiler or the build script said.
    pub fn build(&self) -> Result<Image, String> {
        // The build script runs in another folder. What is no file here may be a bundled name.
        let is_name = !self.scene.is_file() && self.scene.extension().is_none();
        let scene = std::path::absolute(&self.scene)
            .ok()
            .filter(|_| !is_name)
            .unwrap_or(self.scene.clone());

        let settings = [
            ("RAYSTRIP_SCENE", scene.into_os_string()),
            ("RAYSTRIP_PIN", self.pin.to_string().into()),
            ("RAYSTRIP_SIZE", self.size.clone().unwrap_or_default().into()),
            ("RAYSTRIP_CLOCK", self.clock.clone().unwrap_or_default().into()),
            ("RAYSTRIP_SOLVER", self.solver.to_lowercase().into()),
        ];
        self.board.build(&self.scene.display(), &self.features.join(","), &settings)
    }
}

impl Board {
    /// Its name on the command line, which is also the firmware's feature for it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Pico => "pico",
            Self::Pico2 => "pico2",
        }
    }

    /// The Rust target for its processor.
    pub fn target(self) -> &'static str {
        match self {
            Self::Pico => "thumbv6m-none-eabi",
            Self::Pico2 => "thumbv8m.main-none-eabihf",
        }
    }

    /// Builds the firmware, with more features and with settings for its build script.
    fn build(
        self,
        purpose: &dyn Display,
        features: &str,
        settings: &[(&str, OsString)],
    ) -> Result<Image, String> {
        let (target, chip): (_, &dyn BoardInfo) = match self {
            Self::Pico => (self.target(), &RP2040),
            Self::Pico2 => (self.target(), &RP2350),
        };
        writeln!(
            io::stderr(),
            "Building the firmware for {purpose}; the first time takes a few minutes."
        )
        .ok();
        let mut cargo = cross_build(target);
        cargo.args(["--color=never", "--no-default-features"]).envs(settings.iter().cloned());
        cargo.args(["--features", self.name(), "--features", features]);
        let output = cargo
            .stdin(Stdio::null())
            .output()
            .map_err(|cause| format!("cannot run cargo: {cause}"))?;
        // Not `--quiet`, which would hide the build script's warnings about the scene too.
        let said = String::from_utf8_lossy(&output.stderr);
        let lines = said.lines().filter(|line| !line.trim_start().starts_with("Compiling "));
        if !output.status.success() {
            return Err(Vec::from_iter(lines).join("\n"));
        }
        let about_scene = |line: &str| {
            Some(line.strip_prefix("warning: raystrip-firmware@")?.split_once(": ")?.1.to_owned())
        };
        let warnings = lines.filter_map(about_scene).collect();
        let (elf, mut uf2) = (read_program(target, "raystrip-firmware")?, Vec::new());
        elf2flash_core::elf2uf2(&elf, &mut uf2, chip, elf2flash_core::NoProgress)
            .map_err(|cause| format!("cannot pack the UF2: {cause}"))?;
        Ok(Image { elf, uf2, warnings })
    }
}
