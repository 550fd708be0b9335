//! `flash` and `play --to usb` with a board that is playing. A pseudo-terminal stands in for its port.

use crate::flashing::{info, plug_in, with_rom};
use crate::led_links::{logged, play, scene};
use crate::ports::{Port, greeting_of};
use crate::support::*;
use crate::usb_board::{plugged_in, shown};
use raystrip_boards::pico::FAMILY as RP2040;
use raystrip_boards::pico2::FAMILY as RP2350;
use raystrip_boards::program::Uf2;
use serialport::SerialPort;
use std::io::Write;
use std::process::Stdio;

/// A Pico that runs something else, and another maker's device with our serial number.
const STRANGERS: &str = "2e8a:000a:E66118604B:other;2341:000a:raystrip:other;";

fn baud_of(port: &Port) -> u32 {
    port.controller.baud_rate().unwrap()
}

/// The strangers' port, at a speed that opening it would change.
fn stranger(desk: &Desk) -> Port {
    let mut port = Port::plug_in(desk, "other");
    port.controller.set_baud_rate(4800).unwrap();
    port
}

/// Flashes while a port acts as a board that shows its drive at 1,200 baud.
fn flash_through(desk: &Desk, port: &Port, drive_id: &str, arguments: &str) -> u32 {
    let controller = port.controller.try_clone_native().unwrap();
    let said = std::thread::scope(|scope| {
        scope.spawn(move || {
            eventually("it is restarted", || {
                (controller.baud_rate().unwrap() == 1200).then_some(())
            });
            plug_in(desk, "b", info(drive_id));
        });
        with_rom(desk, "b/orbit.uf2", || desk.run(&format!("flash orbit {arguments}")))
    });
    assert!(said.contains("at b. It now plays on GP15."), "{said}");
    Uf2::parse(&desk.read("b/orbit.uf2")).family
}

#[test]
fn flash_restarts_the_board_that_is_playing_and_opens_no_other_port() {
    // Windows gives the serial number in capitals.
    for (ours, drive_id, family) in
        [("000a:raystrip", "RPI-RP2", RP2040), ("0009:RAYSTRIP", "RP2350", RP2350)]
    {
        let desk = Desk::new();
        let (other, port) = (stranger(&desk), Port::plug_in(&desk, "port"));
        desk.write("ports", STRANGERS);
        assert!(desk.run("flash flatland").starts_with("Found no board, so wrote flatland.uf2"));
        desk.refuses(
            "flash orbit --port other",
            "other is not the port of a board that raystrip has flashed",
        );
        desk.refuses("play orbit --to usb", "no board is playing on USB");

        desk.write("ports", format!("{STRANGERS}2e8a:{ours}:port"));
        desk.refuses("flash orbit --pin 25", "the pin is 25");
        desk.run("flash orbit -o named.uf2");
        assert_ne!(baud_of(&port), 1200);
        assert_eq!(flash_through(&desk, &port, drive_id, ""), family);
        assert!(baud_of(&other) == 4800 && !other.has_bytes() && !port.has_bytes());
    }
}

#[test]
fn of_two_boards_that_are_playing_one_has_to_be_chosen_unless_a_third_shows_its_drive() {
    let desk = Desk::new();
    let [one, two] = ["one", "two"].map(|name| Port::plug_in(&desk, name));
    desk.write("ports", "2e8a:000a:raystrip:one;2e8a:0009:raystrip:two");
    desk.refuses("flash orbit", "2 boards are playing: a Pico at one, and a Pico 2 at two");
    desk.refuses("play orbit --to usb", "choose one with `--to serial:PORT`");
    desk.refuses(
        "flash orbit --port two --board pico",
        "two is a Pico 2's port, but `--board` says Pico",
    );
    plug_in(&desk, "a", info("RP2350"));
    with_rom(&desk, "a/car.uf2", || desk.run("flash car"));
    plug_in(&desk, "a", info("RP2350"));
    assert_eq!(flash_through(&desk, &two, "RP2350", "--port ./two"), RP2350);
    assert!(baud_of(&one) != 1200 && !desk.path("a/orbit.uf2").exists());

    desk.write("ports", "2e8a:000a:raystrip:gone");
    desk.refuses("flash orbit --port gone", "cannot open the serial port gone");
    desk.write("ports", "one");
    desk.refuses("play orbit --to usb", "RAYSTRIP_PORTS has `one`");
}

#[test]
fn flash_says_what_to_check_if_the_drive_does_not_come_or_does_not_go() {
    let [unmounted, refusing] = [Desk::new(), Desk::new()];
    let _port = Port::plug_in(&unmounted, "port");
    unmounted.write("ports", "2e8a:000a:raystrip:port");
    plug_in(&refusing, "a", info("RPI-RP2"));
    let start = |desk: &Desk| {
        desk.command("flash orbit").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()
    };
    let words = ["mount the drive RPI-RP2", "wrote a/orbit.uf2, but the board has not restarted"];
    for (program, words) in [&unmounted, &refusing].map(start).into_iter().zip(words) {
        let output = program.unwrap().wait_with_output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            !output.status.success() && output.stdout.is_empty() && message.contains(words),
            "{message}"
        );
    }
}

#[test]
fn play_learns_the_leds_sends_rows_and_follows_saves_and_a_board_that_is_plugged_in_again() {
    let desk = Desk::new();
    desk.write("wall.toml", scene("5, 4", "serpentine = true, order = 'bgr'"));
    let greeting = greeting_of(&desk, "wall.toml");
    // It has another size, and says nothing of the limit.
    let text = scene("144", "").replace(", current_limit = 100000", "");
    desk.write("s.toml", &text);
    desk.write("ports", format!("{STRANGERS}2e8a:000a:raystrip:port"));
    let (other, mut board) = (stranger(&desk), Port::plug_in(&desk, "port"));
    let mut program = play(&desk, "--to usb");
    // The port may be opened in the middle of a greeting.
    board.greet(&[&greeting[40..], &greeting].concat());
    let rows = render(&text.replace("[144]", "[5, 4]"), 0.0);
    assert_eq!(board.take(66), [b"Ada\0\x13\x46", rows.as_flattened()].concat());
    logged(&desk, "on 20 LEDs at serial:port, limited to 100000 mA");

    desk.write("s.toml", "background = '#102030'\nstrip = { gamma = 1, serpentine = false }");
    let is_plain =
        |board: &mut Port| (board.take(66)[6..] == [0x10, 0x20, 0x30].repeat(20)).then_some(());
    eventually("the save shows", || is_plain(&mut board));
    logged(&desk, "strip.serpentine: the board keeps what it was flashed with");

    drop(board);
    std::fs::remove_file(desk.path("port")).unwrap();
    logged(&desk, "lost serial:port");
    let (mut board, longer) = (Port::plug_in(&desk, "port"), greeting_of(&desk, "orbit"));
    eventually("it is told apart", || {
        board.controller.write_all(&longer).unwrap();
        String::from_utf8_lossy(&desk.read("log")).contains("has other LEDs now").then_some(())
    });
    assert!(!board.has_bytes());
    board.greet(&greeting);
    assert!(is_plain(&mut board).is_some());
    program.signal("INT");
    eventually("the strip is blanked", || (board.take(66)[6..] == [0; 60]).then_some(()));
    assert!(program.succeeds() && baud_of(&other) == 4800);
}

#[test]
fn a_board_with_a_map_takes_the_same_one_and_says_when_that_is_missing() {
    let desk = Desk::new();
    desk.write("ports", "2e8a:000a:raystrip:port");
    desk.write("two.csv", "1,0\n0,0");
    let greeting = greeting_of(&desk, "fire --map two.csv");
    desk.write("s.toml", "screen = { view = 'inside', center = [0, 0, 0], extent = 2 }\nobject = [{ type = 'ball', center = [1, 0, 0], color = '#f00' }]");
    for (flags, reds) in [("--map two.csv", [255, 0]), ("", [0, 255])] {
        let mut board = Port::plug_in(&desk, "port");
        let _program = play(&desk, &format!("--to usb {flags}"));
        board.greet(&greeting);
        assert_eq!(board.take(12)[6..], reds.map(|red| [red, 0, 0]).concat());
        assert_eq!(
            String::from_utf8_lossy(&desk.read("log")).contains("flashed with a map"),
            flags.is_empty()
        );
        std::fs::remove_file(desk.path("port")).unwrap();
    }
}

#[test]
fn play_refuses_another_size_and_a_board_that_does_not_know_its_own() {
    let desk = Desk::new();
    desk.write("ports", "2e8a:000a:raystrip:port");
    let mut board = Port::plug_in(&desk, "port");
    for (greeting, words) in [
        (greeting_of(&desk, "orbit --size 60"), "has 60 LEDs, but `--size` says 30"),
        (b"Ada\n".to_vec(), "does not say what LEDs it has"),
    ] {
        desk.write("s.toml", scene("9", ""));
        let mut program = play(&desk, "--to usb --size 30");
        eventually("it ends", || {
            board.controller.write_all(&greeting).and(program.0.try_wait()).unwrap()
        });
        logged(&desk, words);
        assert!(!program.succeeds() && !board.has_bytes());
    }
}

#[test]
#[ignore = "needs Node and rp2040js; tests/run runs it"]
fn what_play_sends_lights_the_leds_as_the_scene_does_when_it_is_flashed() {
    let desk = Desk::new();
    let text = scene(
        "4, 3",
        "chip = 'sk6812-rgbw', order = 'grwb', serpentine = true, reversed = true, brightness = 0.7, panels = [2, 1], runs = 'columns', balance = '#fce'",
    );
    let text = text.replace("gamma = 1", "gamma = 2.5");
    desk.write("s.toml", &text);
    let mut pico = plugged_in(&text);
    let flashed = pico.run(260).pop().unwrap().bytes;

    // A player is known by its greeting on a port that is named, too.
    let mut port = Port::plug_in(&desk, "port");
    let _program =
        Running(desk.command("play s.toml --scalar fixed --to serial:port").spawn().unwrap());
    port.greet(&pico.said.concat());
    let dark = [&b"Ada\0\x0b\x5e"[..], &[0; 36]].concat();
    assert_eq!(shown(&mut pico, &dark), [0; 48]);
    let sent = shown(&mut pico, &port.take(dark.len()));
    assert_eq!(sent, flashed);
}
