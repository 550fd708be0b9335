//! An animated scene at a moment equals the still scene that is written for that moment.

use crate::support::*;

const VIEW: &str = "screen.size = [48, 32]\ncamera = { position = [-7, 0.3, 0.2] }\n";
const LIGHT: &str = "light = [{ position = [-5, 3, 4] }]\n";
const THINGS: &str = "object = [{ type = 'box', size = [1, 2, 3], rotate = { xy = 20 } }, { type = 'ball', center = [-1.5, 1, 1], radius = 0.6, color = '#f80' }]\n";

/// `scene` is given either the keys that move or the ones that hold still.
fn assert_same(scene: impl Fn(&str) -> String, moving: &str, seconds: f64, still: &str) {
    let expected = render(&scene(still), 0.0);
    assert!(
        difference(&render(&scene(moving), 0.0), &expected) > 20,
        "nothing moves in:\n{}",
        scene(moving)
    );
    for scalar in SCALARS {
        let got = render_in(scalar, &scene(moving), seconds);
        let wrong = got
            .iter()
            .zip(&expected)
            .filter(|(got, expected)| difference(&[**got], &[**expected]) > 2)
            .count();
        // Rounding may carry an edge across a pixel or two, but not in f64.
        assert!(
            wrong <= if scalar == SCALARS[0] { 0 } else { 2 },
            "{wrong} pixels differ in {scalar:?}:\n{}",
            scene(moving)
        );
    }
}

#[test]
fn objects_move_turn_stretch_spin_and_change_colour() {
    let scene = |keys: &str| {
        format!(
            "{VIEW}{LIGHT}[[object]]\ntype = 'shell'\ncenter = [0, 1, 0]\nsize = [1, 2, 3]\ncuts = 3\n{keys}"
        )
    };
    let between = |from: &str, to: &str| {
        format!("period = 8\nkeyframes = [{{ time = 0, {from} }}, {{ time = 2, {to} }}]")
    };
    assert_same(
        scene,
        &between("position = [0, 0, 0]", "position = [2, -3, 1]"),
        9.0,
        "position = [1, -1.5, 0.5]",
    );
    assert_same(scene, &between("scale = 1", "scale = [1, 2, 0.5]"), 2.0, "scale = [1, 2, 0.5]");
    assert_same(scene, &between("color = '#f00'", "color = '#0f4'"), 2.0, "color = '#0f4'");
    let turning = between("rotate = { yz = 0 }", "rotate = { yz = 500 }");
    assert_same(
        scene,
        &format!("rotate = {{ xy = 30 }}\n{turning}"),
        1.0,
        "rotate = { xy = 30, yz = 250 }",
    );
    assert_same(
        scene,
        "rotate = { xy = 30 }\nspin = { zx = -20, yz = 35 }",
        2.0,
        "rotate = { xy = 30, xz = 40, yz = 70 }",
    );
}

#[test]
fn lights_and_the_camera_follow_their_keyframes() {
    let light = |keys: &str| format!("{VIEW}{THINGS}[[light]]\ntype = 'spot'\n{keys}");
    let (first, second) = (
        "position = [-5, 0, 0], direction = [1, 0, 0], color = '#fff', intensity = 0.2",
        "position = [-4, 3, 2], direction = [4, -3, -1], color = '#8cf', intensity = 2",
    );
    let stepping = |first: &str, second: &str| {
        format!(
            "period = 2\nease = 'step'\nkeyframes = [{{ time = 0, {first} }}, {{ time = 1, {second} }}]"
        )
    };
    let as_lines = |keys: &str| keys.replace("], ", "]\n").replace("', ", "'\n");
    assert_same(light, &stepping(first, second), 1.0, &as_lines(second));

    let camera = |keys: &str| format!("screen.size = [48, 32]\n{LIGHT}{THINGS}[camera]\n{keys}");
    let second = "position = [-3, 5, 3], look_at = [0, 1, 0], fov = 45";
    assert_same(
        camera,
        &stepping("position = [-7, 0, 0], look_at = [0, 0, 0], fov = 70", second),
        1.5,
        &as_lines(second),
    );
    assert_same(
        camera,
        &format!(
            "look_at = [0, 1, 0]\n{}",
            stepping("position = [-7, 0, 0]", "position = [-3, 5, 3]")
        ),
        1.5,
        "position = [-3, 5, 3]\nlook_at = [0, 1, 0]",
    );
}

#[test]
fn lights_and_the_camera_ride_on_their_parents() {
    let scene = |keys: &str| {
        format!(
            "screen.size = [48, 32]\n{keys}\n{}, {{ name = 'boom', type = 'group', spin = {{ xy = 90 }} }}]",
            THINGS.trim_end().strip_suffix(']').unwrap()
        )
    };
    let riding = "camera = { parent = 'boom', position = [-7, 0, 1], look_at = [0, 0, 0] }\nlight = [{ parent = 'boom', direction = [2, -1, -1] }]";
    assert_same(
        scene,
        riding,
        1.0,
        "camera = { position = [0, -7, 1], look_at = [0, 0, 0] }\nlight = [{ direction = [1, 2, -1] }]",
    );
}

#[test]
fn instances_and_parents_compose_from_the_inside_out() {
    let nested = format!(
        "{VIEW}{LIGHT}symbol.pair = [{{ type = 'ball', parent = 'stem', center = [0, 0, 1], radius = 0.25, color = '#0f0' }},
                                    {{ type = 'box', name = 'stem', position = [0, 1, 0], size = 0.5 }}]
         object = [{{ type = 'instance', symbol = 'pair', color = '#f00', scale = 2, rotate = {{ yz = 90 }}, position = [1, 0, -1] }},
                   {{ type = 'instance', symbol = 'pair' }}]"
    );
    let flat = format!(
        "{VIEW}{LIGHT}object = [{{ type = 'box', center = [1, 0, 1], size = 1, color = '#f00' }}, {{ type = 'ball', center = [1, -2, 1], radius = 0.5, color = '#0f0' }},
                               {{ type = 'box', center = [0, 1, 0], size = 0.5 }}, {{ type = 'ball', center = [0, 1, 1], radius = 0.25, color = '#0f0' }}]"
    );
    assert_eq!(render(&nested, 0.0), render(&flat, 0.0));
}

#[test]
fn a_symbols_patches_are_stored_once() {
    let desk = Desk::new();
    let instances: String = (0..50)
        .map(|i| format!("{{ type = 'instance', symbol = 'bead', position = [{i}, 0, 0] }},"))
        .collect();
    desk.write(
        "beads.toml",
        format!("symbol.bead = [{{ type = 'shell', cuts = 2 }}]\nobject = [{instances}]"),
    );
    let report = desk.run("check beads.toml");
    assert!(
        report.contains("objects         50\n") && report.contains("patches         24\n"),
        "{report}"
    );
}

#[test]
fn a_swept_slice_rebuilds_the_picture() {
    let desk = Desk::new();
    // Row j of 144 leans by (143 − 2j) / 144, which the sweep reaches half a frame after frame j.
    desk.run("render slice --history --time 0.02 --scalar f64 -o swept.ppm");
    desk.write(
        "still.toml",
        desk.run("scenes slice")
            .lines()
            .filter(|line| !line.starts_with("keyframes"))
            .collect::<Vec<_>>()
            .join("\n"),
    );
    desk.run("render still.toml --size 144x144 --scalar f64 -o picture.ppm");
    let (swept, picture) = (desk.read("swept.ppm"), desk.read("picture.ppm"));
    assert!(
        swept.starts_with(b"P6\n144 144\n255\n")
            && picture.iter().filter(|&&level| level > 200).count() > 3000
    );
    assert!(difference(swept[15..].as_chunks().0, picture[15..].as_chunks().0) <= 1);
}

#[test]
fn the_default_camera_keeps_moving_objects_in_view() {
    for moves in [
        "center = [0, 3, 0], spin = { xy = 90 }",
        "center = [0, 3, 0], spin = { xy = 10, yz = 1440 }",
        "keyframes = [{ time = 0, position = [0, 0, 0] }, { time = 2, position = [0, 10, 0] }]",
    ] {
        let scene =
            format!("screen.size = [40, 30]\nambient = 1\nobject = [{{ type = 'ball', {moves} }}]");
        for step in 0..40 {
            let pixels = render(&scene, 0.197 * f64::from(step));
            let is_on_the_border =
                |i: usize| [0, 39].contains(&(i % 40)) || [0, 29].contains(&(i / 40));
            let mut lit = (0..pixels.len()).filter(|&i| pixels[i] != [0; 3]).peekable();
            assert!(lit.peek().is_some() && !lit.any(is_on_the_border), "{moves} at step {step}");
        }
    }
}

#[test]
fn a_camera_that_passes_over_its_target_keeps_looking_at_it() {
    assert_same(
        |camera| {
            format!(
                "screen.size = [48, 32]\n{LIGHT}{THINGS}[camera]\nlook_at = [0, 0, 0]\n{camera}"
            )
        },
        "keyframes = [{ time = 0, position = [-4, 0, 8] }, { time = 2, position = [4, 0, 8] }]",
        1.0,
        "position = [0, 0, 8]\nup = [1, 0, 0]",
    );
}

#[test]
fn the_background_and_the_ambient_light_follow_keyframes() {
    let text = "shading = 'falloff'\nfalloff = { k = 1, n = 0 }\nlight = []\nease = 'linear'\nperiod = 4
        keyframes = [{ time = 0, background = '#000', ambient = 1 }, { time = 2, background = '#c86400', ambient = '#f00' }]
        screen.size = 3\ncamera.position = [-4, 0, 0]\nobject = [{ type = 'ball', color = '#c8c8c8' }]";
    assert_eq!(raystrip::SceneFile::parse("s", text).unwrap().duration().as_secs(), 4);
    for scalar in SCALARS {
        for (seconds, background, ball) in [
            (0.0, [0; 3], [200; 3]),
            (2.0, [200, 100, 0], [200, 0, 0]),
            (3.0, [100, 50, 0], [200, 100, 100]),
        ] {
            assert_eq!(render_in(scalar, text, seconds), [background, ball, background]);
        }
    }
}
