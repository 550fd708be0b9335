//! Builds the firmware in `host/firmware`, and packs it as a UF2.

pub mod player;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use object::read::elf::{ElfFile32, ProgramHeader};
use raystrip::board::{BOARDS, BoardKind, FLASH, uf2};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

/// What to build.
#[derive(clap::Args, Clone)]
pub struct Firmware {
    /// A scene file, or the name of a bundled scene
    pub scene: PathBuf,
    /// The board
    #[arg(long, value_parser = boards(), default_value = "pico", ignore_case = true)]
    pub board: &'static BoardKind,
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
    /// The board's flash in megabytes [default: 1 for a Pico and 2 for a Pico 2, the least that any has]
    #[arg(long, value_name = "MB")]
    pub flash_size: Option<String>,
    /// Read a Pico's flash as fast as Raspberry Pi's own board allows; some others then do not start
    #[arg(long)]
    pub fast_flash: bool,
    /// Features of the firmware: micromath, or soft-float for f32 on a Pico
    #[arg(long, value_delimiter = ',')]
    pub features: Vec<String>,
    /// How it is built
    #[arg(skip)]
    pub build: Build,
}

/// Built firmware.
pub struct Image {
    /// With its symbols, for a debugger.
    pub elf: Vec<u8>,
    /// Its flash from the start.
    pub program: Vec<u8>,
    /// For the board's drive.
    pub uf2: Vec<u8>,
    /// What may be wrong with the scene, though it fits.
    pub warnings: Vec<String>,
}

/// The firmware's folder.
pub fn firmware_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("firmware")
}

/// How the firmware's workspace is built.
#[derive(Clone, Copy, Debug, Default)]
pub enum Build {
    /// As cargo does by itself.
    #[default]
    Plain,
    /// To the same bytes in any checkout. That takes Bash.
    Reproducible,
}

impl Build {
    /// Where its results go.
    pub fn folder(self) -> PathBuf {
        firmware_folder().join(match self {
            Self::Plain => "target",
            Self::Reproducible => "target/reproducible",
        })
    }

    /// `cargo build --release` for a bare-metal target.
    pub fn cargo(self, target: &str) -> Command {
        let mut command = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
        command.args(["build", "--release", "--locked", "--target", target, "--target-dir"]);
        command.arg(self.folder()).current_dir(firmware_folder());
        // Flags meant for this computer, such as `target-cpu=native`, would break the board's build.
        command.env_remove("RUSTFLAGS").env_remove("CARGO_ENCODED_RUSTFLAGS");
        if let Self::Reproducible = self {
            command.env("RUSTC_WRAPPER", concat!(env!("CARGO_MANIFEST_DIR"), "/rustc-anywhere"));
            // No debugger reads these, and tables of lines take long to make.
            command.env("CARGO_PROFILE_RELEASE_DEBUG", "false");
        }
        command
    }

    /// A program that it has made.
    pub fn read(self, target: &str, name: &str) -> Result<Vec<u8>, String> {
        let path = self.folder().join(target).join("release").join(name);
        fs::read(&path).map_err(|cause| format!("cannot read {}: {cause}", path.display()))
    }
}

fn boards() -> impl TypedValueParser<Value = &'static BoardKind> {
    PossibleValuesParser::new(BOARDS.iter().map(|board| board.id))
        .try_map(|id| BoardKind::named(&id).ok_or("there is no such board"))
}

impl Firmware {
    /// The defaults for a scene, in a reproducible build.
    pub fn of(scene: impl Into<PathBuf>) -> Self {
        Self {
            scene: scene.into(),
            board: BoardKind::PICO,
            pin: 15,
            size: None,
            clock: None,
            solver: "stepped".into(),
            flash_size: None,
            fast_flash: false,
            features: Vec::new(),
            build: Build::Reproducible,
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

        let mut cargo = self.build.cargo(self.board.target);
        cargo.env("RAYSTRIP_SCENE", scene).envs([
            ("RAYSTRIP_PIN", self.pin.to_string()),
            ("RAYSTRIP_SIZE", self.size.clone().unwrap_or_default()),
            ("RAYSTRIP_CLOCK", self.clock.clone().unwrap_or_default()),
            ("RAYSTRIP_SOLVER", self.solver.to_lowercase()),
            ("RAYSTRIP_FLASH_SIZE", self.flash_size.clone().unwrap_or_default()),
            ("RAYSTRIP_FAST_FLASH", if self.fast_flash { "yes" } else { "" }.into()),
        ]);
        cargo.args(["--color=never", "--no-default-features", "--features", self.board.id]);
        cargo.args(["--features", &self.features.join(",")]);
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
        let elf = self.build.read(self.board.target, "raystrip-firmware")?;
        let program =
            flash_of(&elf).map_err(|cause| format!("cannot read the firmware: {cause}"))?;
        Ok(Image { uf2: uf2::pack(self.board, &[(FLASH, &program)]), elf, program, warnings })
    }
}

/// What an ELF file puts in flash, from its start.
pub fn flash_of(elf: &[u8]) -> object::Result<Vec<u8>> {
    let (file, mut flash) = (ElfFile32::<object::Endianness>::parse(elf)?, Vec::new());
    for segment in file.elf_program_headers() {
        let bytes = segment.data(file.endian(), elf).unwrap_or_default();
        let start = (segment.p_paddr(file.endian()) as usize).checked_sub(FLASH);
        if let Some(start) = start.filter(|_| !bytes.is_empty()) {
            flash.resize(flash.len().max(start + bytes.len()), 0);
            flash[start..][..bytes.len()].copy_from_slice(bytes);
        }
    }
    Ok(flash)
}
