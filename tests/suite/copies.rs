//! `repeat`, against the same copies written out.

use crate::support::*;
use raystrip::SceneFile;
use raystrip::core::Rgb;
use raystrip::core::internal::records;
use std::collections::BTreeSet;

const HEAD: &str = "screen.size = [48, 48]\nshading = 'falloff'\nfalloff = { k = 1, n = 0 }
                    camera = { position = [0, 0, 9], look_at = [0, 0, 0] }";

fn picture(text: &str, seconds: f64) -> Vec<Rgb> {
    render(&format!("{HEAD}\n{text}"), seconds)
}

fn assert_twins(repeated: &str, written_out: &str) {
    for seconds in [0.0, 0.4, 2.3] {
        let (one, other) = (picture(repeated, seconds), picture(written_out, seconds));
        assert!(one.iter().any(|pixel| *pixel != one[0]), "{repeated}");
        assert_eq!(count_past(1, &one, &other), 0, "at {seconds}: {repeated}");
    }
}

#[test]
fn each_is_turned_about_its_parents_origin_and_then_moved() {
    let parent = "{ type = 'group', name = 'g', position = [0, -1, 0], scale = 0.8 }";
    let cube = |keys: &str| format!("{{ type = 'box', parent = 'g', size = [2, 1, 1], {keys} }}");
    assert_twins(
        &format!(
            "object = [{parent}, {}]",
            cube(
                "position = [3, 0, 0], repeat = { count = 3, rotate.xy = 90, position = [0, 1, 0] }"
            )
        ),
        &format!(
            "object = [{parent}, {}, {}, {}]",
            cube("position = [3, 0, 0]"),
            cube("position = [0, 4, 0], rotate.xy = 90"),
            cube("position = [-3, 2, 0]")
        ),
    );
}

#[test]
fn children_lights_and_symbols_are_copied_with_it_and_fade_with_it() {
    let floor = "{ type = 'box', center = [0, 0, -2], size = [20, 20, 0] }";
    assert_twins(
        &format!(
            "ambient = 0.3\nsymbol.s = [{{ type = 'haze', glow = 0.8, repeat = {{ count = 2, position = [2, 0, 0], fade = 0.5 }} }}]
             light = [{{ parent = 'a', position = [0, 0, 2], range = 2 }}]
             object = [{{ type = 'instance', symbol = 's', parent = 'b' }}, {floor},
                       {{ type = 'ball', name = 'b', parent = 'a', position = [-1, 0, 0], radius = 0.5, color = '#ccc' }},
                       {{ type = 'group', name = 'a', repeat = {{ count = 2, position = [0, 3, 0], fade = 0.5, palette = ['#f00', '#0f0'] }} }}]"
        ),
        &format!(
            "ambient = 0.3
             light = [{{ position = [0, 0, 2], range = 2, color = '#f00' }}, {{ position = [0, 3, 2], range = 2, color = '#0f0', intensity = 0.5 }}]
             object = [{{ type = 'ball', center = [-1, 0, 0], radius = 0.5, color = '#ccc' }}, {floor},
                       {{ type = 'ball', center = [-1, 3, 0], radius = 0.5, color = '#666' }},
                       {{ type = 'haze', center = [-1, 0, 0], color = '#f00', glow = 0.8 }}, {{ type = 'haze', center = [1, 0, 0], color = '#f00', glow = 0.4 }},
                       {{ type = 'haze', center = [-1, 3, 0], color = '#0f0', glow = 0.4 }}, {{ type = 'haze', center = [1, 3, 0], color = '#0f0', glow = 0.2 }}]"
        ),
    );
}

#[test]
fn a_light_is_copied_with_its_direction_and_its_path() {
    let floor = "ambient = 0\nobject = [{ type = 'box', size = [20, 20, 0] }]";
    let spot = |x: i32, more: &str| {
        let path = format!(
            "[{{ time = 0, position = [{x}, 0, 3] }}, {{ time = 3, position = [{}, 0, 2] }}]",
            2 * x
        );
        format!(
            "{{ type = 'spot', direction = [{x}, 0, -3], keyframes = {path}{more} }},
             {{ type = 'spot', position = [0, {x}, 3], direction = [0, {x}, -3]{more} }}"
        )
    };
    assert_twins(
        &format!("{floor}\nlight = [{}]", spot(1, ", repeat = { count = 2, rotate.xy = 180 }")),
        &format!("{floor}\nlight = [{}, {}]", spot(1, ""), spot(-1, "")),
    );
}

#[test]
fn all_of_a_copys_animation_runs_late() {
    let keyframes = "keyframes = [{ time = 0, position = [0, 0, 0], glow = 1 }, { time = 1, position = [2, 1, 0], glow = 0.3 }]";
    for keys in [
        format!("type = 'haze', period = 3, {keyframes}"),
        format!("type = 'haze', once = true, {keyframes}"),
        "type = 'box', center = [2, 0, 0], spin = { xy = 50, yz = 20 }".into(),
        "type = 'ball', color = { type = 'radial', center = [1, 0, 0], palette = 'neon', cycle = 0.3 }".into(),
        "type = 'haze', color = { type = 'noise', palette = 'fire', drift = [1, 0, 0], churn = 1 }".into(),
        "type = 'instance', symbol = 's', keyframes = [{ time = 0, color = '#f00' }, { time = 3, color = '#00f' }]".into(),
    ] {
        // The first copy is out of sight, and the second is moved back from there.
        let scene = |parent: &str| format!("ambient = 1\nsymbol.s = [{{ type = 'ball' }}]\nobject = [{{ {keys}, parent = 'g' }}, {{ type = 'group', name = 'g'{parent} }}]");
        let late = scene(", position = [99, 0, 0], repeat = { count = 2, position = [-99, 0, 0], delay = 0.7 }");
        for seconds in [0.0, 0.5, 4.0] {
            assert!(difference(&picture(&late, seconds + 0.7), &picture(&scene(""), seconds)) <= 1, "{keys}");
        }
        assert!(difference(&picture(&late, 1.0), &picture(&scene(""), 1.0)) > 20, "{keys}");
    }
}

#[test]
fn fading_dims_light_and_not_levels() {
    let row = |kind: &str| {
        let text = format!(
            "dimensions = 2\nambient = 1\nlight = []\nscreen.size = 3
             camera = {{ position = [-5, 0], projection = 'orthographic', extent = 9 }}
             object = [{{ type = '{kind}', center = [0, 3], color = '#fff', repeat = {{ count = 3, position = [0, -3], fade = 0.5 }} }}]"
        );
        Vec::from_iter(render(&text, 0.0).iter().map(|pixel| pixel[0]))
    };
    assert_eq!([row("haze"), row("ball")], [[255, 188, 137]; 2]);
}

#[test]
fn scatter_gives_each_its_own_place_and_moment_by_the_seed() {
    let swarm = |seed: u32| {
        let blink = "ease = 'linear', keyframes = [{ time = 0, color = '#100' }, { time = 5, color = '#f00' }]";
        let repeat = format!("{{ count = 30, scatter = [4, 2, 0], seed = {seed} }}");
        picture(
            &format!(
                "ambient = 1\nobject = [{{ type = 'ball', radius = 0.2, {blink}, repeat = {repeat} }}]"
            ),
            0.0,
        )
    };
    let (pixels, pixels_in_a_unit) = (swarm(1), 24.0 / 9.0 / 30_f64.to_radians().tan());
    assert!(BTreeSet::from_iter(&pixels).len() > 22);
    let lit = || (0..48 * 48).filter(|&index| pixels[index] != [0; 3]);
    for (axis, reach) in [(1, 4.0), (48, 2.0)] {
        let offsets = || lit().map(|index| ((index / axis % 48) as f64 - 23.5) / pixels_in_a_unit);
        let ends = [-offsets().fold(0.0, f64::min), offsets().fold(0.0, f64::max)];
        assert!(ends.iter().all(|end| (0.7 * reach..reach + 0.3).contains(end)), "{ends:?}");
    }
    assert!(pixels == swarm(1) && pixels != swarm(2));
}

#[test]
fn swarms_of_swarms_and_swarms_side_by_side_are_all_scattered_differently() {
    let swarm = "type = 'ball', radius = 0.01, parent = 'g', repeat = { count = 3, scatter = 1 }";
    let text = format!(
        "object = [{{ type = 'group', name = 'g', repeat = {{ count = 3, scatter = 1 }} }}, {{ {swarm} }}, {{ {swarm} }}]"
    );
    let stored = SceneFile::parse("s", &text).unwrap().compile::<f64, 3>().unwrap();
    let places =
        records(&stored.scene()).objects.iter().map(|it| format!("{:.6}", it.placement.center[0]));
    assert_eq!(BTreeSet::from_iter(places).len(), 18);
}

#[test]
fn a_far_model_is_turned_about_the_scenes_own_origin() {
    let mesh = |x: f64, more: &str| {
        format!(
            "{{ type = 'mesh', vertices = [[{x}, 0, 0], [{}, 0, 0], [{x}, 1, 0]], faces = [[0, 1, 2]]{more} }}",
            x + 1.0
        )
    };
    let scene = |objects: &str| {
        format!(
            "screen.size = [32, 32]\ncamera = {{ position = [5000, 1, 9], look_at = [5000, 1, 0] }}\nobject = [{objects}]"
        )
    };
    let repeated = scene(&mesh(5000.0, ", repeat = { count = 2, rotate.xy = 0.03 }"));
    let written_out = scene(&[mesh(5000.0, ""), mesh(5000.0, ", rotate.xy = 0.03")].join(","));
    for scalar in SCALARS {
        assert_eq!(render_in(scalar, &repeated, 0.0), render_in(scalar, &written_out, 0.0));
    }
}

#[test]
fn a_scene_lasts_until_its_last_copy_is_done() {
    let text = "object = [{ type = 'haze', once = true, keyframes = [{ time = 2, glow = 1 }], repeat = { count = 4, delay = 3 } }]";
    assert_eq!(SceneFile::parse("s", text).unwrap().duration().as_secs(), 11);
    let parent =
        ", parent = 'g' }, { type = 'group', name = 'g', repeat = { count = 2, delay = 9 } }]";
    assert_eq!(
        SceneFile::parse("s", &text.replace(" } }]", &format!(" }}{parent}")))
            .unwrap()
            .duration()
            .as_secs(),
        20
    );
}
