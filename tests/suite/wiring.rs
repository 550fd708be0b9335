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
