//! Bakes the scene into the firmware or makes room for a player's, and sets the memory map.
//!
//! `RAYSTRIP_SCENE` is a file or a bundled name, and `RAYSTRIP_SIZE` overrides its screen. `RAYSTRIP_PIN`,
//! `RAYSTRIP_CLOCK`, `RAYSTRIP_SOLVER` and `RAYSTRIP_FLASH_SIZE` are as the flags of `cargo uf2`, and
//! any value of `RAYSTRIP_FAST_FLASH` is as `--fast-flash`. A player takes none of them.

use raystrip::SceneFile;
use raystrip::board::{
    BOARDS, BUFFER_SLACK, BYTES_PER_LED, BoardKind, Tuning, boot_loader, check_pin,
};
use raystrip::core::Chip;
use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

const DEFAULT_SCENE: &str = "flatland";
const DEFAULT_PIN: &str = "15";

/// What differs between a player and firmware with a scene baked in.
struct Show {
    source: String,
    /// For the linker: what is taken out of the RAM that all frames share.
    placement: Vec<&'static str>,
    drivers: &'static [&'static str],
    has_fast_flash: bool,
}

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
    if cfg!(all(feature = "soft-float", feature = "player")) {
        return Err("`soft-float` is for a baked scene".into());
    } else if cfg!(all(feature = "micromath", not(feature = "soft-float"))) && !kind.has_floats {
        let name = kind.name;
        return Err(format!("`micromath` is for f32, and the {name} renders in fixed point").into());
    }
    let show = if cfg!(feature = "player") { player(kind) } else { bake(kind)? };

    println!("cargo::rerun-if-changed=memory");
    let script = |name: &str| fs::read_to_string(format!("memory/{name}.x"));
    let scripts = [kind.id, "start_up"].into_iter().chain(show.placement).chain(["ram"]);
    let uncached = format!("pub const UNCACHED_FLASH: usize = {};\n", kind.uncached_flash);
    let out = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(out.join("memory.x"), scripts.map(script).collect::<Result<String, _>>()?)?;
    fs::write(out.join("show.rs"), show.source + &uncached)?;
    fs::write(out.join("setup.bin"), kind.spare_setup()?)?;
    fs::write(out.join("boot_loader.bin"), boot_loader(show.has_fast_flash))?;

    println!("cargo::rustc-check-cfg=cfg(one_wire, clocked)");
    show.drivers.iter().for_each(|driver| println!("cargo::rustc-cfg={driver}"));
    println!("cargo::rustc-link-search={}", out.display());
    for argument in
        ["--nmagic", "-Tlink.x"].into_iter().chain(kind.has_boot_loader.then_some("-Tlink-rp.x"))
    {
        println!("cargo::rustc-link-arg-bin=raystrip-firmware={argument}");
    }
    println!("cargo::rustc-link-arg-bin=never-panics=--defsym=__overlays=4");
    Ok(())
}

fn player(kind: &BoardKind) -> Show {
    let (source, drivers) = (kind.constants(), &["one_wire", "clocked"]);
    Show { source, placement: vec!["overlays"], drivers, has_fast_flash: false }
}

fn bake(kind: &BoardKind) -> Result<Show, Box<dyn Error>> {
    let solver = setting("RAYSTRIP_SOLVER").unwrap_or("stepped".into());
    if !["stepped", "uniform"].contains(&&*solver) {
        return Err(format!("the solver is {solver}, but a board has stepped and uniform").into());
    }
    let (clock, is_fast) = (setting("RAYSTRIP_CLOCK"), setting("RAYSTRIP_FAST_FLASH").is_some());
    let Tuning { megahertz, is_uniform, has_fast_flash } =
        Tuning::new(kind, clock.as_deref(), solver == "uniform", is_fast)?;
    let flash = setting("RAYSTRIP_FLASH_SIZE").map(|size| kind.flash_of(&size)).transpose()?;
    let board = kind.baked(flash);
    let board = if cfg!(feature = "soft-float") { board.with_floats() } else { board };
    let scene = scene()?;
    let (baked, chip) = (board.bake(&scene)?, scene.strip()?.chip());
    for warning in &baked.warnings {
        println!("cargo::warning={}", warning.replace('\n', " "));
    }
    let pin = setting("RAYSTRIP_PIN").unwrap_or(DEFAULT_PIN.into());
    let pin = pin.parse().map_err(|_| format!("the pin is {pin}, which is no GPIO's number"))?;
    check_pin(chip, pin)?;
    let is_in_ram = board.has_ram_for(&baked);
    let in_flash = [
        (!is_in_ram).then_some("large_scene"),
        (!baked.has_paints).then_some("no_paints"),
        (!baked.is_inside).then_some("not_inside"),
    ];
    let settings = format!(
        "const PIN: u8 = {pin};
const MEGAHERTZ: u8 = {megahertz};
const IS_UNIFORM: bool = {is_uniform};
const IS_IN_RAM: bool = {is_in_ram};
pub const POOL_BYTES: usize = LEDS * {BYTES_PER_LED} + {BUFFER_SLACK};
"
    );
    Ok(Show {
        source: baked.source + &settings,
        placement: Vec::from_iter(in_flash.into_iter().flatten()),
        drivers: if chip == Chip::Apa102 { &["clocked"] } else { &["one_wire"] },
        has_fast_flash,
    })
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
