//! A scene has one gain, so that its light is steady.

use crate::support::*;
use raystrip::core::internal::dimming;
use raystrip::core::{Led, Time};
use raystrip::{Options, Renderer, SceneFile};

/// At each of some moments, the red of the first LED, the current, and what the limiter multiplied by.
fn played(file: &SceneFile, millis: impl Iterator<Item = u64>) -> Vec<(u8, u32, f64)> {
    let (renderer, strip) =
        (Renderer::new(file, &Options::default()).unwrap(), file.strip().unwrap());
    let mut leds = vec![Led::OFF; strip.count()];
    let frame = |millis| {
        let picture = renderer.render(Time::from_millis(millis)).unwrap();
        let frame = picture.on_strip(&strip, &mut leds).unwrap();
        (frame.in_rows().next().unwrap()[0], frame.milliamps(), dimming(&frame))
    };
    millis.map(frame).collect()
}

/// A white ball comes and goes before a constant red.
fn passing_ball(strip: &str) -> SceneFile {
    let text = format!(
        "dimensions = 2\nambient = 1\nbackground = '#f00'\ncamera.position = [0, 0]\nstrip = {{ {strip} }}
         object = [{{ type = 'ball', color = '#fff', period = 4, keyframes = [{{ time = 0, position = [40, 0] }}, {{ time = 2, position = [2.5, 0] }}] }}]"
    );
    SceneFile::parse("s.toml", &text).unwrap()
}

#[test]
fn a_constant_red_stays_as_a_white_ball_passes_and_brightness_comes_after_the_gain() {
    let [full, half] =
        ["", "brightness = 0.5"].map(|keys| played(&passing_ball(keys), (0..4000).step_by(10)));
    assert!(full.iter().all(|it| it.0 == full[0].0) && half.iter().all(|it| it.0 == half[0].0));
    assert!(full[0].0.abs_diff(2 * half[0].0) <= 1 && full[0].0 > 30);
    let most = full.iter().map(|it| it.1).max().unwrap();
    assert!((810..=844).contains(&most), "{most} mA");
}

#[test]
fn a_sunrise_only_gets_brighter() {
    let frames = played(&SceneFile::open("sunrise").unwrap(), (0..=60_000).step_by(3000));
    assert!(frames.windows(2).all(|it| it[1].1 + 2 >= it[0].1) && frames[20].1 > 780, "{frames:?}");
}

#[test]
fn a_short_flash_and_a_late_one_are_found() {
    let flash = "{ time = 0, background = '#400' }, { time = 700.1, background = '#fff' }, { time = 700.11, background = '#400' }";
    for timing in ["period = 1000", "once = true"] {
        let text = format!("dimensions = 2\nease = 'step'\n{timing}\nkeyframes = [{flash}]");
        let frames = played(&SceneFile::parse("s.toml", &text).unwrap(), [700_105].into_iter());
        assert!(frames[0].2 == 1.0 && frames[0].1 > 800, "{frames:?}");
    }
}

#[test]
fn the_limiter_has_next_to_nothing_left_to_do_in_the_bundled_scenes() {
    let tree = raystrip_boards::models::tree();
    let for_leds = SceneFile::bundled().map(|name| SceneFile::open(name).unwrap());
    for file in for_leds.filter(|file| file.size().iter().product::<u32>() <= 512) {
        let file = if file.size().len() == 3 { file.with_strip(&tree) } else { file };
        let frames = played(&file, (0..3_600_000).step_by(7919));
        let least = frames.iter().map(|it| it.2).fold(1.0, f64::min);
        let dimmed = frames.iter().filter(|it| it.2 < 1.0).count();
        assert!(
            least > 0.9 && dimmed * 100 <= frames.len(),
            "{least} in {dimmed} frames of {file:?}"
        );
    }
}

#[test]
fn check_and_flash_say_how_bright_white_is_and_the_flag_that_they_name_raises_it() {
    let desk = Desk::new();
    desk.write("s.toml", "dimensions = 2\nbackground = '#fff'\nscreen.size = 100");
    // 700 mA, less a step for rounding, of the 4,200 that they take.
    let said = "16% of full brightness; `--current-limit 4300` raises it to full, if the supply";
    assert!(desk.run("check s.toml").contains(said));
    assert!(
        desk.run("flash s.toml -o a.uf2")
            .contains(&format!("In s.toml, white comes out at {said}"))
    );
    assert!(
        desk.run("check s.toml --current-limit 4300").contains("white           full brightness\n")
    );
    for limit in [144, 160, 900] {
        let said = desk.run(&format!("check sunrise --current-limit {limit}"));
        let advice = said.split('`').nth(1).unwrap();
        let raised = desk.run(&format!("check sunrise {advice}"));
        assert!(raised.contains("white           full brightness\n"), "{limit}: {raised}");
    }
    let dimmed = desk.run("check s.toml --current-limit 9000 --brightness 0.25");
    assert!(dimmed.contains("25% of full brightness; `--brightness 1` raises it to full\n"));
}

#[test]
fn render_can_show_the_light_that_the_leds_give() {
    let desk = Desk::new();
    desk.write("s.toml", "dimensions = 2\nbackground = '#fff'\nscreen.size = 1");
    desk.run("render s.toml --lit --brightness 0.2 -o a.png");
    // A fifth of the light, in sRGB.
    assert_eq!(desk.png("a.png").1, [124; 3]);
    assert!(desk.remarks("render s.toml --brightness 0.2 -o a.png").contains("only with `--lit`"));
    assert_eq!(desk.png("a.png").1, [255; 3]);
}
