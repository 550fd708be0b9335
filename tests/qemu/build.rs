//! Bakes the scenes to render: in fixed point, and also in f32 where there is a unit for it.

use raystrip::{Board, SceneFile};
use std::path::PathBuf;
use std::{env, fs};

const SCENES: [&str; 4] = ["flatland", "orbit", "mean", "car"];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let has_floats = env::var("TARGET")?.ends_with("hf");
    let board = Board::new("emulated board", 64 << 10, 8 << 10);
    let mut source = String::new();
    let mut calls = String::new();
    for name in SCENES {
        for (scalar, board) in [("fixed", board), ("f32", board.with_floats())]
            .into_iter()
            .take(1 + usize::from(has_floats))
        {
            source += &format!(
                "#[allow(unused_imports)]\nmod {name}_{scalar} {{\n{}}}\n",
                board.bake(&SceneFile::open(name)?)?.source
            );
            calls += &format!(
                "print_frames(\"{name} {scalar}\", &{name}_{scalar}::SCENE, &mut {name}_{scalar}::Stage::new());\n"
            );
        }
    }
    let out = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(out.join("strips.rs"), format!("{source}pub fn run() {{\n{calls}}}\n"))?;
    let jar = SceneFile::open("jar")?.without_shadows().with_size(&[320, 240]);
    fs::write(
        out.join("jar.rs"),
        Board::new("display", 64 << 10, 0).with_floats().bake_for_display(&jar)?.source,
    )?;

    // The Cortex-M33's board starts from its secure addresses, and a Pico's flash is there too.
    let is_m33 = env::var("TARGET")?.starts_with("thumbv8m");
    let code = if is_m33 || cfg!(feature = "calls") { 0x1000_0000 } else { 0 };
    let data = if is_m33 { 0x3800_0000 } else { 0x2000_0000 };
    // SysTick's ticks for a thousand instructions, on each of the three boards.
    let ticks = if is_m33 {
        5120
    } else if has_floats {
        6400
    } else {
        4096
    };
    fs::write(out.join("ticks.rs"), format!("const TICKS: u32 = {ticks};"))?;
    // The micro:bit's memory, unless the MPS2 board has to hold every scene in two number types.
    let (flash, ram) =
        if has_floats && !cfg!(feature = "raster") { ("512K", "256K") } else { ("256K", "16K") };
    fs::write(
        out.join("memory.x"),
        format!(
            "MEMORY {{\n FLASH : ORIGIN = {code}, LENGTH = {flash}\n RAM : ORIGIN = {data}, LENGTH = {ram}\n}}\n"
        ),
    )?;
    println!(
        "cargo::rustc-link-search={}\ncargo::rustc-link-arg-bins=-Tlink.x\ncargo::rerun-if-changed=build.rs",
        out.display()
    );
    Ok(())
}
