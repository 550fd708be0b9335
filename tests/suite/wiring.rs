//! A playlist drives one strip from one supply.

use crate::support::*;
use raystrip::board::{FLASH, PLAYER, SETUP};
use raystrip::core::{Chip, SceneImage, Strip};
use raystrip_boards::program::Uf2;

/// The strip of each scene, as the player finds it in flash.
fn strips(desk: &Desk, scenes: &str) -> Vec<Strip> {
    desk.run(&format!("flash {scenes} --board pico2 -o it.uf2"));
    let flash = Uf2::parse(&desk.read("it.uf2")).flash;
    let image = SceneImage::load(&flash[SETUP.end - FLASH..], PLAYER).unwrap();
    image.entries().map(|entry| entry.strip().clone()).collect()
}

#[test]
fn what_any_scene_says_holds_for_all_and_the_lowest_limit_wins() {
    let desk = Desk::new();
    desk.write(
        "mine.toml",
        "strip = { current_limit = 400, order = 'rgb', reversed = true, brightness = 0.5 }",
    );
    desk.write(
        "more.toml",
        "strip = { current_limit = 3000, order = 'RGB', chip = 'apa102', led_milliamps = 30 }",
    );
    desk.write("plain.toml", "screen.size = 144");
    let plain = || {
        Strip::new(Chip::Apa102, [144, 1, 1]).unwrap().with_order("rgb".parse().unwrap()).unwrap()
    };
    let wired = |limit| plain().with_led_milliamps(30).unwrap().with_current_limit(limit).unwrap();
    let all = wired(400).with_reversed(true);
    let dimmed = all.clone().with_brightness(0.5).unwrap();
    assert_eq!(strips(&desk, "plain.toml more.toml mine.toml"), [all.clone(), all, dimmed]);
    // A default is not a limit that was given.
    assert_eq!(strips(&desk, "plain.toml more.toml"), [wired(3000), wired(3000)]);
    assert_eq!(strips(&desk, "mine.toml orbit")[1].current_limit(), 400);
}

#[test]
fn scenes_that_contradict_each_other_are_refused() {
    let desk = Desk::new();
    for (key, [one, other]) in [
        ("chip", ["'ws2812b'", "'apa102'"]),
        ("order", ["'rgb'", "'grb'"]),
        ("reversed", ["true", "false"]),
        ("serpentine", ["false", "true"]),
        ("led_milliamps", ["55", "12"]),
    ] {
        desk.write("a.toml", format!("[strip]\n{key} = {one}"));
        desk.write("b.toml", format!("[strip]\n{key} = {other}"));
        let words = format!("strip.{key}: a playlist drives one strip, and a.toml says {one}");
        desk.refuses("flash a.toml orbit b.toml", &words);
    }
    assert!(!desk.path("a.uf2").exists());
}

#[test]
fn a_strips_file_wins_over_the_scenes_and_flags_over_that() {
    let desk = Desk::new();
    desk.write(
        "leds.toml",
        "[strip]\nsize = [4, 2]\nchip = 'ws2811'\ncurrent_limit = 900\nserpentine = true",
    );
    // What it says of its own chip goes with that chip.
    desk.write(
        "a.toml",
        "strip = { map = 'ring', chip = 'apa102', order = 'gbr', current_limit = 50, gamma = 3 }",
    );
    desk.write("b.toml", "strip = { size = 60, chip = 'sk6812', serpentine = false }");
    let leds = |chip, limit| {
        Strip::new(chip, [4, 2, 1])
            .unwrap()
            .with_current_limit(limit)
            .unwrap()
            .with_serpentine(true)
    };
    let expected = [leds(Chip::Ws2811, 900).with_gamma(3.0).unwrap(), leds(Chip::Ws2811, 900)];
    assert_eq!(strips(&desk, "a.toml b.toml --strip leds.toml"), expected);
    let flags = "--chip WS2813 --current-limit 2000 --brightness 0.5";
    let dimmed = leds(Chip::Ws2813, 2000).with_brightness(0.5).unwrap();
    assert_eq!(strips(&desk, &format!("b.toml --strip leds.toml {flags}")), [dimmed]);
    // One scene's layout holds for all.
    assert!(strips(&desk, "plasma b.toml jar").iter().all(|strip| strip.count() == 60));
    assert_eq!(strips(&desk, "plasma --map ring --size 24")[0].count(), 24);
}

#[test]
fn a_fault_in_a_strips_file_is_placed_there() {
    let desk = Desk::new();
    desk.write("two.csv", "0,0\n1,1");
    for (text, words) in [
        ("size = 60", "leds.toml:1:1: size: a strip's file has no `size`"),
        ("", "there is no `[strip]`"),
        ("[strip]\nfirst = 'left'", "leds.toml:2:9: strip.first: unknown value"),
        ("[strip]\nsize = [6, 4]\npanels = [4, 1]", "leds.toml:3:10: strip.panels"),
        ("[strip]\nsize = [300, 300]", "leds.toml:2:8: strip.size"),
        ("[strip]\nwhite = '#fc8'", "leds.toml:2:9: strip.white"),
        ("[strip]\nsize = 9\nskip = 5\ncurrent_limit = 12", "leds.toml:4:17: strip.current_limit"),
        (
            "[strip]\nmap = 'ring'\nruns = 'columns'",
            "leds.toml:3:8: strip.runs: a map already says",
        ),
        ("[strip]\nmap = 'two.csv'\nsize = 1", "leds.toml:3:8: strip.size: with this map"),
    ] {
        desk.write("leds.toml", text);
        desk.refuses("check fire --strip leds.toml", words);
        desk.refuses("flash fire --strip leds.toml", words);
    }
    desk.refuses("check fire --current-limit 5", "the command line: ");
    desk.write("leds.toml", "[strip]\nmap = 'two.csv'\nsize = 5");
    for command in
        ["fire --strip leds.toml", "fire --strip leds.toml --size 5", "leds.toml --size 5"]
    {
        assert!(desk.run(&format!("check {command}")).contains("5 mapped, 3 of them dark"));
    }
    desk.write("leds.toml", "[strip]\nsize = [2, 2]\nserpentine = true\norder = 'grbw'");
    let remarks = desk.remarks("check fire --strip leds.toml --map two.csv");
    assert!(remarks.contains("the `w` has no effect") && remarks.contains("the LEDs are mapped"));
}
