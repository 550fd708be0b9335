//! Bakes the scene into the firmware, and sets the pins and the memory map.
//!
//! `RAYSTRIP_SCENE` is a file or a bundled name, `RAYSTRIP_SIZE` overrides its screen, and
//! `RAYSTRIP_PIN` is the data wire's GPIO.

use raystrip::core::Chip;
use raystrip::{Board, SceneFile};
use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

const DEFAULT_SCENE: &str = "flatland";
const DEFAULT_PIN: &str = "15";

fn main() {
    if let Err(error) = build() {
        error.to_string().lines().for_each(|line| println!("cargo::error={line}"));
    }
}

fn build() -> Result<(), Box<dyn Error>> {
    let (board, memory) = match (cfg!(feature = "pico"), cfg!(feature = "pico2")) {
        (true, false) if cfg!(feature = "soft-float") => {
            (Board::PICO.with_floats(), "memory/pico.x")
        }
        (true, false) if cfg!(feature = "micromath") => {
            return Err("`micromath` is for f32, and the Pico renders in fixed point".into());
        }
        (true, false) => (Board::PICO, "memory/pico.x"),
        (false, true) => (Board::PICO_2, "memory/pico2.x"),
        _ => return Err("turn on one of the features `pico` and `pico2`".into()),
    };
    let scene = scene()?;
    let (baked, chip) = (board.bake(&scene)?, scene.strip()?.chip());

    let out = PathBuf::from(env::var("OUT_DIR")?);
    baked
        .warnings
        .iter()
        .for_each(|warning| println!("cargo::warning={}", warning.replace('\n', " ")));
    fs::write(out.join("scene.rs"), baked.source)?;
    fs::write(
        out.join("wiring.rs"),
        wiring(chip, &setting("RAYSTRIP_PIN").unwrap_or(DEFAULT_PIN.into()))?,
    )?;
    fs::copy(memory, out.join("memory.x"))?;

    println!("cargo::rustc-check-cfg=cfg(apa102)");
    if chip == Chip::Apa102 {
        println!("cargo::rustc-cfg=apa102");
    }
    println!("cargo::rerun-if-changed={memory}");
    println!("cargo::rustc-link-search={}", out.display());
    for argument in
        ["--nmagic", "-Tlink.x"].into_iter().chain(cfg!(feature = "pico").then_some("-Tlink-rp.x"))
    {
        println!("cargo::rustc-link-arg-bins={argument}");
    }
    Ok(())
}

fn setting(name: &str) -> Option<String> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var_os(name)
        .map(|value| value.to_string_lossy().into_owned())
        .filter(|value| !value.is_empty())
}

fn scene() -> Result<SceneFile, Box<dyn Error>> {
    let name = setting("RAYSTRIP_SCENE").unwrap_or(DEFAULT_SCENE.into());
    if Path::new(&name).exists() {
        println!("cargo::rerun-if-changed={}", name.lines().next().unwrap_or(""));
    }
    let scene = SceneFile::open(name)?;
    for model in scene.model_files() {
        println!(
            "cargo::rerun-if-changed={}",
            model.to_string_lossy().lines().next().unwrap_or("")
        );
    }
    let Some(size) = setting("RAYSTRIP_SIZE") else { return Ok(scene) };
    let lengths = size
        .split(['x', 'X', '×'])
        .map(|length| length.trim().parse())
        .collect::<Result<Vec<_>, _>>();
    Ok(scene
        .with_size(&lengths.map_err(|_| format!("the size is {size:?}; write it as 60 or 16x16"))?))
}

/// A macro that takes the peripherals which the strip is wired to.
fn wiring(chip: Chip, pin: &str) -> Result<String, String> {
    let parts = match (chip, pin.parse::<u8>()) {
        (Chip::Apa102, Ok(data @ (3 | 7 | 11 | 15 | 19 | 27))) => {
            format!("($p.SPI{}, $p.PIN_{}, $p.PIN_{data})", data / 8 % 2, data - 1)
        }
        (Chip::Apa102, _) => {
            return Err(format!(
                "the pin is {pin}, but an APA102's data needs an SPI output: 3, 7, 11, 15, 19 or 27"
            ));
        }
        (_, Ok(data @ (0..=22 | 26..=28))) => format!("($p.PIO0, $p.PIN_{data})"),
        _ => {
            return Err(format!(
                "the pin is {pin}, but the board brings out only 0 to 22 and 26 to 28"
            ));
        }
    };
    Ok(format!("macro_rules! wiring {{ ($p:ident) => {{ {parts} }} }}\n"))
}
