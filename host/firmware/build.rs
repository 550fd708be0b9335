//! Bakes the scene into the firmware or makes room for a player's, and sets the memory map.
//!
//! `RAYSTRIP_SCENE` is a file or a bundled name, `RAYSTRIP_SIZE` overrides its screen,
//! `RAYSTRIP_PIN` is the data wire's GPIO, `RAYSTRIP_CLOCK` is a Pico's in megahertz, and
//! `RAYSTRIP_SOLVER` is `stepped` or `uniform`.  A player takes none of them.

use raystrip::board::{BOARDS, BoardKind, Tuning, check_pin};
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
    let is_on = |board: &&BoardKind| {
        env::var_os(format!("CARGO_FEATURE_{}", board.id.to_uppercase())).is_some()
    };
    let [kind] = Vec::from_iter(BOARDS.iter().filter(is_on))[..] else {
        return Err("turn on one of the features `pico` and `pico2`".into());
    };
    let board = match (cfg!(feature = "soft-float"), kind.has_floats) {
        (true, _) if cfg!(feature = "player") => {
            return Err("`soft-float` is for a baked scene".into());
        }
        (true, _) => kind.baked().with_floats(),
        (false, false) if cfg!(feature = "micromath") => {
            return Err(format!(
                "`micromath` is for f32, and the {} renders in fixed point",
                kind.name
            )
            .into());
        }
        (false, _) => kind.baked(),
    };
    println!("cargo::rerun-if-changed=memory");
    let memory = fs::read_to_string(format!("memory/{}.x", kind.id))?;
    let (source, drivers) = if cfg!(feature = "player") {
        (kind.constants(), vec!["one_wire", "clocked"])
    } else {
        let (source, chip) = bake(board, kind)?;
        (source, vec![if chip == Chip::Apa102 { "clocked" } else { "one_wire" }])
    };
    let is_short_of_ram = cfg!(feature = "player") && cfg!(feature = "pico");
    let placement = if is_short_of_ram { include_str!("memory/player.x") } else { "" };

    let out = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(out.join("show.rs"), source)?;
    fs::write(out.join("memory.x"), format!("{placement}{memory}"))?;

    println!("cargo::rustc-check-cfg=cfg(one_wire, clocked)");
    drivers.iter().for_each(|driver| println!("cargo::rustc-cfg={driver}"));
    println!("cargo::rustc-link-search={}", out.display());
    for argument in
        ["--nmagic", "-Tlink.x"].into_iter().chain(cfg!(feature = "pico").then_some("-Tlink-rp.x"))
    {
        println!("cargo::rustc-link-arg-bin=raystrip-firmware={argument}");
    }
    Ok(())
}

/// The scene and its settings as source, and the chip that they are for.
fn bake(board: Board, kind: &BoardKind) -> Result<(String, Chip), Box<dyn Error>> {
    let solver = setting("RAYSTRIP_SOLVER").unwrap_or("stepped".into());
    if !["stepped", "uniform"].contains(&&*solver) {
        return Err(format!("the solver is {solver}, but a board has stepped and uniform").into());
    }
    let Tuning { megahertz, .. } = Tuning::new(kind, setting("RAYSTRIP_CLOCK").as_deref(), false)?;
    let scene = scene()?;
    let (baked, chip) = (board.bake(&scene)?, scene.strip()?.chip());
    for warning in &baked.warnings {
        println!("cargo::warning={}", warning.replace('\n', " "));
    }
    let pin = setting("RAYSTRIP_PIN").unwrap_or(DEFAULT_PIN.into());
    let pin = pin.parse().map_err(|_| format!("the pin is {pin}, which is no GPIO's number"))?;
    check_pin(chip, pin)?;
    let settings = format!(
        "const PIN: u8 = {pin};
const MEGAHERTZ: u8 = {megahertz};
const SOLVER: raystrip_core::Solver<Number> = raystrip_core::Solver::{solver}();
"
    );
    Ok((baked.source + &settings, chip))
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
