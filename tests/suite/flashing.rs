//! `raystrip flash`: what it writes, where, and what it refuses. Folders stand in for boards' drives.

use crate::support::*;
use raystrip::board::{BoardKind, FLASH, PLAYER, Room, SETUP, boot_loader};
use raystrip::core::{Fixed, SceneImage};
use raystrip_boards::program::Uf2;
use raystrip_boards::{pico::FAMILY as RP2040, pico2::FAMILY as RP2350};
use std::fs;

pub fn info(board_id: &str) -> String {
    format!("UF2 Bootloader v3.0\nModel: Raspberry Pi RP2\nBoard-ID: {board_id}\n")
}

pub fn plug_in(desk: &Desk, folder: &str, info: impl AsRef<[u8]>) {
    fs::create_dir_all(desk.path(folder)).unwrap();
    desk.write(&format!("{folder}/INFO_UF2.TXT"), info);
}

/// Runs the program while a folder acts as a ROM's drive, which goes once it has all of a file.
pub fn with_rom(desk: &Desk, file: &str, run: impl FnOnce() -> String) -> String {
    let is_whole = |uf2: Vec<u8>| {
        let last = uf2.as_chunks::<512>().0.last()?;
        let [number, count] =
            [20, 24].map(|at| u32::from_le_bytes(last[at..][..4].try_into().unwrap()));
        (number + 1 == count).then_some(())
    };
    std::thread::scope(|scope| {
        scope.spawn(|| {
            eventually("the file is whole", || is_whole(fs::read(desk.path(file)).ok()?));
            fs::remove_file(desk.path(file).with_file_name("INFO_UF2.TXT")).unwrap();
        });
        run()
    })
}

fn names_in(desk: &Desk, folder: &str) -> Vec<String> {
    let entries = fs::read_dir(desk.path(folder)).unwrap();
    let mut names =
        Vec::from_iter(entries.map(|it| it.unwrap().file_name().into_string().unwrap()));
    names.sort();
    names
}

#[test]
fn a_lone_copy_with_no_path_writes_the_player_and_the_image() {
    let desk = Desk::new();
    let copy = desk.path("raystrip").with_extension(std::env::consts::EXE_EXTENSION);
    // A link, since a program that another thread's child still holds open for writing cannot start.
    fs::hard_link(PROGRAM, &copy).or_else(|_| fs::copy(PROGRAM, &copy).map(drop)).unwrap();
    for (board, family, name) in [("pico", RP2040, "orbit.uf2"), ("pico2", RP2350, "orbit-2.uf2")] {
        let mut command = std::process::Command::new(&copy);
        command
            .env_clear()
            .envs([("PATH", ""), ("RAYSTRIP_DRIVES", ""), ("RAYSTRIP_PORTS", "")])
            .current_dir(desk.path(""));
        let said = command.args(["flash", "orbit", "--board", board]).output().unwrap().stdout;
        let said = String::from_utf8(said).unwrap();
        assert!(said.contains(&format!("wrote {name}")) && said.contains("BOOTSEL"), "{said}");

        let uf2 = Uf2::parse(&desk.read(name));
        let shipped = fs::read(root().join(format!("host/players/{board}.bin"))).unwrap();
        assert!(uf2.family == family && uf2.flash.starts_with(&shipped));
        assert_eq!(uf2.wakes_the_flash, family == RP2350);
        let image = SceneImage::load(&uf2.flash[SETUP.end - FLASH..], PLAYER);
        let scene = image.unwrap().entries().next().unwrap();
        assert_eq!(
            [scene.scene::<Fixed, 3>().is_ok(), scene.scene::<f32, 3>().is_ok()],
            [family == RP2040, family == RP2350]
        );
    }
}

#[test]
fn only_a_file_that_is_named_is_replaced() {
    let desk = Desk::new();
    desk.write("flatland.uf2", "mine");
    desk.write("flatland-2.uf2", "mine");
    assert!(desk.run("flash flatland").contains("wrote flatland-3.uf2"));
    assert_eq!([desk.read("flatland.uf2"), desk.read("flatland-2.uf2")], [b"mine"; 2]);
    desk.run("flash flatland -o flatland.uf2");
    assert!(desk.read("flatland.uf2") == desk.read("flatland-3.uf2"));
}

#[test]
fn the_roms_erasing_would_spoil_a_file_whose_sectors_were_not_padded() {
    let desk = Desk::new();
    desk.run("flash orbit");
    let whole = desk.read("orbit.uf2");
    let mut blocks = Vec::from_iter(whole.chunks(512).map(<[u8]>::to_vec));
    let address = |block: &[u8]| u32::from_le_bytes(block[12..16].try_into().unwrap()) as usize;
    blocks.remove(blocks.iter().position(|block| address(block) == SETUP.end - 256).unwrap());
    let count = blocks.len() as u32;
    for (block, number) in blocks.iter_mut().zip(0..) {
        block[20..28].copy_from_slice([number, count].map(u32::to_le_bytes).as_flattened());
    }
    let image = |file: &[u8]| Uf2::parse(file).flash.split_off(SETUP.end - FLASH);
    assert_ne!(image(&blocks.concat())[..256], image(&whole)[..256]);
}

#[test]
fn the_drive_is_found_and_says_which_board_it_is() {
    for (id, family) in [("RPI-RP2", RP2040), ("RP2350", RP2350)] {
        for text in saved(&info(id)) {
            let desk = Desk::new();
            plug_in(&desk, "a", info("SAMD21G18A-Metro-v0"));
            plug_in(&desk, "b", text);
            let said = with_rom(&desk, "b/flatland.uf2", || desk.run("flash flatland"));
            assert!(said.starts_with("Flashed the Pico"), "{said}");
            assert_eq!(Uf2::parse(&desk.read("b/flatland.uf2")).family, family);
            assert_eq!([names_in(&desk, "").len(), names_in(&desk, "a").len()], [2, 1]);
            assert_eq!(names_in(&desk, "b"), ["flatland.uf2"]);
        }
    }
}

#[test]
fn of_two_boards_one_has_to_be_chosen() {
    let desk = Desk::new();
    plug_in(&desk, "a", info("RPI-RP2"));
    plug_in(&desk, "b", info("RP2350"));
    desk.refuses("flash orbit", "2 boards: a Pico at a, and a Pico 2 at b");
    desk.refuses("flash orbit --board pico", "--drive");
    desk.refuses(
        "flash orbit --drive b --board pico",
        "b is a Pico 2's drive, but `--board` says Pico",
    );
    desk.run("flash orbit -o elsewhere.uf2");
    assert_eq!([names_in(&desk, "a").len(), names_in(&desk, "b").len()], [1, 1]);
    with_rom(&desk, "b/orbit.uf2", || desk.run("flash orbit --drive b"));
    plug_in(&desk, "b", info("RP2350"));
    with_rom(&desk, "b/named.uf2", || desk.run("flash orbit -o b/named.uf2"));
    assert_eq!(Uf2::parse(&desk.read("b/orbit.uf2")).family, RP2350);
    assert!(
        desk.read("b/named.uf2") == desk.read("b/orbit.uf2") && names_in(&desk, "a").len() == 1
    );
}

#[test]
fn what_cannot_work_is_refused_with_nothing_written() {
    let desk = Desk::new();
    plug_in(&desk, "a", info("RPI-RP2"));
    plug_in(&desk, "other", info("nRF52840-Feather-revD"));
    desk.write("short.toml", "screen.size = 60");
    desk.write("clocked.toml", "strip.chip = 'apa102'");
    desk.write(
        "far.toml",
        "screen.size = 144\nobject = [{ type = 'ball', center = [5000, 0, 0] }]",
    );
    desk.write("scene.uf2", "screen.size = 9");
    let before = names_in(&desk, "");
    for (arguments, words) in [
        ("orbit short.toml", "one size, but orbit has 144 and short.toml has 60"),
        ("orbit clocked.toml --pin 2", "needs an SPI output"),
        ("orbit far.toml", "far.toml:2:11: object[1]: the object's farthest coordinate is 5001"),
        ("orbit orbt", "did you mean `orbit`?"),
        ("still-life", "--size 144"),
        ("orbit --pin 25", "the pin is 25"),
        ("clocked.toml --pin 2", "needs an SPI output"),
        ("orbit car --button 15", "carries the strip's data"),
        ("clocked.toml --button 14", "carries the strip's clock"),
        ("orbit car --button 255", "the button is 255"),
        ("orbit car --each 0", "from 0.001"),
        ("orbit --clock 133", "the clock is 133, but a Pico runs at 200 or 125 MHz"),
        ("orbit --clock 200 --board pico2 -o x.uf2", "a Pico 2 runs at 150 MHz"),
        ("orbit --flash-size 3", "the flash is 3, but a Pico's is one of 1, 2, 4, 8, 16 MB"),
        ("orbit --flash-size 1 --board pico2 -o x.uf2", "a Pico 2's is one of 2, 4, 8, 16 MB"),
        ("orbit --fast-flash --board pico2 -o x.uf2", "a Pico 2 finds out by itself"),
        ("orbit --port x --drive a", "cannot be used with"),
        ("orbit --solver closed-form", "stepped, uniform"),
        ("orbit --drive other", "its Board-ID is `nRF52840-Feather-revD`"),
        ("orbit --drive .", "it has no INFO_UF2.TXT"),
        ("orbit --drive gone", "there is no such folder"),
        ("orbit --drive a -o x.uf2", "cannot be used with"),
        ("orbit -o short.toml", "must end in .uf2"),
        ("scene.uf2 -o scene.uf2", "it is the input"),
    ] {
        desk.refuses(&format!("flash {arguments}"), words);
    }
    assert!(names_in(&desk, "") == before && names_in(&desk, "a").len() == 1);
    with_rom(&desk, "a/orbit.uf2", || desk.run("flash orbit short.toml --size 60"));
}

#[test]
fn check_and_flash_agree_at_each_limit() {
    let (desk, Room { leds, moving, lights, .. }) = (Desk::new(), BoardKind::PICO.room);
    let still = "[[object]]\ntype = 'ball'\n";
    let spinning = "[[object]]\ntype = 'box'\nspin = { xy = 1 }\n";
    let lamp = "[[light]]\ntype = 'point'\nposition = [0, 0, 9]\n";
    let strip = |rest: String| format!("screen.size = 9\n{rest}");
    type SceneOf<'a> = &'a dyn Fn(usize) -> String;
    let limits: [(usize, SceneOf<'_>, String); 3] = [
        (
            leds,
            &|count| format!("screen.size = {count}"),
            format!("screen.size: this brings the scene to {} LEDs", leds + 1),
        ),
        (
            moving[1],
            &|count| strip(spinning.to_owned() + &still.repeat(count - 1)),
            format!("object[{}]: ", moving[1] + 1),
        ),
        (
            lights,
            &|count| strip(spinning.to_owned() + &lamp.repeat(count)),
            format!("player takes {lights}, where"),
        ),
    ];
    for (most, scene, words) in limits {
        desk.write("s.toml", scene(most));
        desk.run("flash s.toml");
        assert!(desk.run("check s.toml").contains("Pico            fits"), "{words}");
        desk.write("s.toml", scene(most + 1));
        desk.refuses("flash s.toml", &words);
        let report = desk.run("check s.toml");
        let refusal = report.lines().find(|line| line.contains("Pico            does not fit"));
        assert!(refusal.is_some_and(|line| line.contains(&words)), "{report}");
        desk.run("flash s.toml --board pico2");
    }
}

#[test]
fn an_image_that_the_smallest_board_has_no_room_for_needs_the_size_of_the_flash() {
    let desk = Desk::new();
    desk.write("s.toml", "screen.size = 9\n[[object]]\ntype = 'shell'\ncuts = 25");
    let end_of = |arguments: &str| {
        desk.run(&format!("flash {arguments} -o it.uf2"));
        Uf2::parse(&desk.read("it.uf2")).flash.len()
    };
    desk.refuses("flash s.toml", "say how many megabytes with `--flash-size`");
    let report = desk.run("check s.toml");
    assert!(report.contains("Pico            fits with `--flash-size 2`, in"), "{report}");
    assert!(report.contains("Pico 2          fits, in"), "{report}");
    for arguments in ["s.toml --flash-size 2", "s.toml --board pico2"] {
        assert!((1 << 20..2 << 20).contains(&end_of(arguments)));
    }
    desk.refuses(
        "flash s.toml s.toml --flash-size 2",
        "s.toml:2:1: object[1]: this brings the scene to",
    );
    desk.refuses("flash s.toml s.toml --board pico2", "with `--flash-size`");
    assert!(end_of("s.toml s.toml --board pico2 --flash-size 4MB") > 2 << 20);
}

#[test]
fn the_flash_is_read_fast_only_if_that_is_asked_for() {
    let desk = Desk::new();
    let [usual, fast] = ["", "--fast-flash"].map(|flag| {
        desk.run(&format!("flash orbit -o it.uf2 {flag}"));
        Uf2::parse(&desk.read("it.uf2")).flash
    });
    assert!(usual.starts_with(&boot_loader(false)) && fast.starts_with(&boot_loader(true)));
    assert!(usual[256..] == fast[256..] && usual != fast);
}

#[test]
fn every_bundled_scene_but_the_two_largest_fits_a_pico() {
    let desk = Desk::new();
    for name in
        raystrip::SceneFile::bundled().filter(|name| !["still-life", "glassware"].contains(name))
    {
        desk.run(&format!("flash {name} --size 144"));
    }
}

#[test]
fn what_may_be_a_slip_gets_a_warning() {
    let desk = Desk::new();
    assert_eq!(desk.remarks("flash flatland orbit --each 5 --button 2"), "");
    assert!(desk.remarks("flash orbit --each 5").contains("one scene plays for ever"));
    assert!(desk.remarks("flash orbit --size 1000").contains("1000 LEDs draw 1000 mA when dark"));
}
