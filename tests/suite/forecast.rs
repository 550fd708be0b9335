//! The frame rate that `check` and `flash` foresee on a Pico, against the emulator's.

use crate::support::*;
use raystrip_boards::pico::Pico;

/// The number before "frames a second".
fn rate_in(said: &str) -> f64 {
    let (before, _) = said.split_once(" frames a second").unwrap_or_else(|| panic!("{said}"));
    before.rsplit(' ').next().unwrap().parse().unwrap()
}

#[test]
fn it_is_within_a_fifth_of_the_emulators_rate() {
    let desk = Desk::new();
    let ball = "{ type = 'ball', mirror = 0.2, transparency = 0.7 }";
    desk.write("glass.toml", format!("object = [{ball}, {{ type = 'box', size = 20, mirror = 0.5 }}]\ncamera.position = [-2, 0, 0]"));
    desk.write("ring.obj", raystrip_boards::models::ring(50));
    let far = "camera = { position = [-3, 0, 0], fov = 45 }";
    desk.write("mesh.toml", format!("{far}\nobject = [{{ type = 'model', file = 'ring.obj' }}]"));
    desk.write("fine.toml", format!("{far}\nobject = [{{ type = 'shell', cuts = 10 }}]"));
    let noise = "{ type = 'noise', palette = 'ice', octaves = 3 }";
    let hazes =
        format!("{{ type = 'haze', color = {noise}, repeat = {{ count = 9, scatter = 1 }} }}");
    desk.write("hazy.toml", format!("{far}\nbackground = {noise}\nobject = [{hazes}]"));
    // Still scenes, in which any frame is the slowest.
    for flags in [
        "jar --size 8x12",
        "jar --size 8x12 --clock 125",
        "jar --size 4x6 --solver uniform",
        "bracket --size 8x8",
        "glass.toml --size 40",
        "hazy.toml --size 40",
        "mesh.toml --size 10x10",
        "mesh.toml --size 10x10 --fast-flash",
        "fine.toml --size 10x10",
        "fine.toml --size 6x6 --solver uniform",
    ] {
        let said = desk.run(&format!("flash {flags} --flash-size 2 -o it.uf2"));
        let (foreseen, is_large) = (rate_in(&said), flags.starts_with(['m', 'f']));
        assert_eq!(said.contains("too large for RAM"), is_large, "{flags}: {said}");
        assert_eq!(said.contains("`--fast-flash` would"), is_large && !flags.contains("fast"));
        let mut pico = Pico::boot(&desk.read("it.uf2"), 15).in_a_hurry();
        let measured = 1e9 / [(); 3].map(|()| pico.frame().period())[2] as f64;
        assert!((foreseen / measured - 1.0).abs() <= 0.2, "{flags}: {foreseen} for {measured}");
    }
}

#[test]
fn it_finds_the_moment_at_which_a_scene_is_slowest() {
    let desk = Desk::new();
    desk.write(
        "s.toml",
        "screen = { size = 60, antialias = 4 }\ncamera.position = [-3, 0, 0]
         [[object]]\ntype = 'shell'\nease = 'linear'\nperiod = 20
         keyframes = [{ time = 5, position = [0, 9, 0] }, { time = 7, position = [0, 0, 0] },
                      { time = 9, position = [0, 9, 0] }]",
    );
    let report = desk.run("check s.toml");
    let (_, moment) = report.split_once("at the slowest, near ").unwrap();
    let moment: f64 = moment.split(' ').next().unwrap().parse().unwrap();
    assert!((6.7..=7.3).contains(&moment), "{report}");
    assert_eq!(rate_in(&report), rate_in(&desk.run("flash s.toml")));
    assert!(rate_in(&desk.run("check s.toml --solver uniform")) < rate_in(&report) / 2.0);
}

#[test]
fn it_covers_all_that_will_play() {
    let desk = Desk::new();
    let start = "duration = 2\nscreen = { size = 40, antialias = 8 }\ncamera.position = [-3, 0, 0]";
    // It comes into view after `duration`.
    let visit = "ease = 'step'\nperiod = 20\nkeyframes = [{ time = 0, position = [0, 30, 0] }, { time = 10, position = [0, 0, 0] }]";
    desk.write("late.toml", format!("{start}\n[[object]]\ntype = 'shell'\n{visit}"));
    // It is in view only when two loops meet, which is first in the second round of the longer one.
    let step = |period, at: f64, way| {
        format!(
            "ease = 'step'\nperiod = {period}\nkeyframes = [{{ time = 0, position = {way} }}, {{ time = {at}, position = [0, 0, 0] }}]"
        )
    };
    let (outer, inner) = (step(10, 8.0, "[0, 30, 0]"), step(7, 5.5, "[0, 0, 30]"));
    let pair = format!(
        "[[object]]\ntype = 'group'\nname = 'g'\n{outer}\n[[object]]\ntype = 'shell'\nparent = 'g'\n{inner}"
    );
    desk.write("beat.toml", format!("{start}\n{pair}"));
    desk.write("still.toml", format!("{start}\n[[object]]\ntype = 'shell'"));
    let rate = |arguments: &str| rate_in(&desk.run(&format!("flash {arguments} -o it.uf2")));
    let slowest = rate("still.toml");
    for arguments in ["late.toml", "beat.toml", "late.toml still.toml --each 12"] {
        assert!((rate(arguments) / slowest - 1.0).abs() < 0.1, "{arguments}");
    }
    assert!(rate("late.toml still.toml") > 2.0 * slowest);
}

#[test]
fn a_light_scene_gets_the_wires_rate_and_each_scene_of_a_playlist_its_own() {
    let desk = Desk::new();
    let said = desk.run("flash flatland mean");
    assert!(said.contains("flatland to play at 215 frames a second, which is all that the wire"));
    assert!(said.contains("mean to play at about "), "{said}");
    assert!(!desk.run("flash flatland --board pico2").contains("frames a second"));
    assert!(!desk.run("check jar").contains("frames a second"));
}

#[test]
fn a_pixel_of_very_many_rays_is_judged_by_a_few() {
    let rate = |samples: u32| {
        let desk = Desk::new();
        let screen = format!("size = 100, collapse = 'mean', samples = {samples}, aperture = 5");
        desk.write("s.toml", format!("screen = {{ {screen} }}\nobject = [{{ type = 'shell' }}]"));
        rate_in(&desk.run("flash s.toml"))
    };
    let ratio = rate(16) / rate(256);
    assert!((14.0..18.0).contains(&ratio), "{ratio}");
}
