//! Each mistake in a scene file is reported at its line and key.

use raystrip::{Options, Renderer, ScalarKind, SceneFile};

fn error_in(scalar: ScalarKind, text: &str) -> String {
    let mut options = Options::default();
    options.scalar = scalar;
    SceneFile::parse("s.toml", &text.replace(" / ", "\n"))
        .and_then(|file| Renderer::new(&file, &options))
        .err()
        .map_or("no error".into(), |error| error.to_string())
}

const PATCH: &str =
    "[[object]] / type = 'patch' / a = [-1, -1, 1] / b = [1, -1, 1] / d = [-1, 1, 1]";

/// A scene with ` / ` for line ends, the start of its error after the file's name, and more of that error.
#[rustfmt::skip]
const MISTAKES: &[(&str, &str, &str)] = &[
    (" / ", "1:1:", "the file is empty"),
    ("version = 1 / ambient = ", "2:11:", ""),
    ("version = 2 / lenses = 3", "1:11: version:", "update raystrip"),
    ("version = 2", "1:11: version:", "s.toml is a scene of version 2, and this raystrip reads version 1"),
    ("dimensions = 7", "1:14: dimensions:", "from 2 to 6"),
    ("ambiant = 0.2", "1:1: ambiant: unknown key", "did you mean `ambient`?"),
    ("[[object]] / type = 'patches' / [[object.patch]] / a = [-1, -1, 1] / b = [1, -1, 1] / d = [-1, 1, 1] / shading_normals = [[0, 0, 1]]", "7:19: object[1].patch[1].shading_normals:", "needs 16"),
    ("ambient = 3", "1:11: ambient:", "from 0 to 1"),
    ("background = '#12345'", "1:14: background:", "#rrggbb"),
    ("background = 'Ice'", "1:14: background:", "is a palette, which goes in a paint"),
    ("background = { palette = 'ice' }", "1:14: background:", "`gradient`, `radial`, `checker` and `noise`"),
    ("background = 'fire'", "1:14: background:", "goes in a paint such as"),
    ("[background] / type = 'noise'", "1:1: background:", "`palette` is missing"),
    ("[background] / type = 'noise' / palette = 'oceen'", "3:11: background.palette:", "did you mean `ocean`?"),
    ("[background] / type = 'noise' / palette = ['#fff']", "3:11: background.palette:", "2 to 16 colours, not 1"),
    ("[background] / type = 'noise' / palette = ['#fff', 'red']", "3:20: background.palette[2]:", "not a colour"),
    ("[background] / type = 'noise' / palette = 'ice' / octaves = 7", "4:11: background.octaves:", "from 1 to 6"),
    ("[background] / type = 'noise' / palette = 'ice' / drift = [1, 0]", "4:9: background.drift:", "needs 3 numbers"),
    ("[background] / type = 'checker' / palette = 'ice' / churn = 1", "4:1: background.churn:", "a checker has no `churn`"),
    ("[background] / type = 'gradient' / palette = 'ice' / from = [0, 0, 0]", "1:1: background:", "`to` is missing"),
    ("[background] / type = 'gradient' / palette = 'ice' / from = [0, 0, 0] / to = [0, 0, 0]", "1:1: background:", "apart"),
    ("[background] / type = 'radial' / palette = 'ice' / turbulence.size = 0", "4:19: background.turbulence.size:", "above zero"),
    ("[material.m.color] / type = 'radial' / palette = 'ice' / radius = 0", "4:10: material.m.color.radius:", "above zero"),
    ("[[object]] / type = 'haze' / mirror = 1", "3:1: object[1].mirror:", "a haze has no `mirror`"),
    ("[[object]] / type = 'haze' / radius = [1, 0, 1]", "3:10: object[1].radius:", "above zero"),
    ("[[object]] / type = 'haze' / repeat.count = 0", "3:16: object[1].repeat.count:", "from 1 up"),
    ("[[object]] / type = 'haze' / repeat = { delay = 1 }", "3:10: object[1].repeat:", "missing key `count`"),
    ("[[object]] / type = 'haze' / repeat = { count = 2, fade = 2 }", "3:30: object[1].repeat.fade:", "from 0 to 1"),
    ("[[object]] / type = 'haze' / repeat = { count = 2, rotate.xw = 2 }", "3:35: object[1].repeat.rotate.xw:", "letters of `xyz`"),
    ("once = true / period = 3 / keyframes = [{ time = 1, ambient = 1 }]", "2:10: period:", "have no period"),
    ("[falloff] / n = -1", "2:5: falloff.n:", "from 0 to 16"),
    ("[screen] / size = [4, 4, 4, 4]", "2:8: screen.size:", "two or three lengths"),
    ("[screen] / size = [4, -4]", "2:12: screen.size[2]:", "whole number"),
    ("[screen] / collapse = 'means'", "2:12: screen.collapse: unknown value", "did you mean `mean`?"),
    ("[screen] / size = 9 / offset = [0, 0]", "3:10: screen.offset:", "each hidden axis"),
    ("dimensions = 6 / [screen] / collapse = 'mean' / samples = 99", "2:1: screen:", "at most 16384"),
    ("[camera] / fov = 180", "2:7: camera.fov:", "at most 179"),
    ("[camera] / position = [0, 0, 5] / look_at = [0, 0, 5]", "3:11: camera.look_at:", "apart from the camera"),
    ("[camera] / axes = [[1, 0, 0], [2, 0, 0]]", "2:8: camera.axes:", "independent"),
    ("[camera] / parent = 'rig'", "2:10: camera.parent:", "no object is named `rig`"),
    ("[object] / type = 'ball'", "1:1: object:", "`[[object]]`"),
    ("[[object]] / radius = 1", "1:1: object[1]:", "`type` is missing"),
    ("[[object]] / type = 'ball' / [[object]] / type = 'ball' / raduis = 1", "5:1: object[2].raduis:", "did you mean `radius`?"),
    ("[[object]] / type = 'ball' / colour = '#fff'", "3:1: object[1].colour:", "did you mean `color`?"),
    ("[[object]] / type = 'box' / radius = 1", "3:1: object[1].radius:", "a box has no `radius`"),
    ("[[object]] / type = 'ball' / radius = -1", "3:10: object[1].radius:", "above zero"),
    ("[[object]] / type = 'ball' / radius = '1'", "3:10: object[1].radius:", "expected a number"),
    ("[[object]] / type = 'ball' / center = [0, nan, 0]", "3:14: object[1].center[2]:", "finite"),
    ("[[object]] / type = 'ball' / center = [0, 0]", "3:10: object[1].center:", "needs 3 numbers, not 2"),
    ("[[object]] / type = 'ball' / scale = [1, 0, 1]", "3:9: object[1].scale:", "other than zero"),
    ("[[object]] / type = 'ball' / shininess = 0", "3:13: object[1].shininess:", "from 1 to 1000"),
    ("[[object]] / type = 'ball' / spin = { xw = 1 }", "3:15: object[1].spin.xw:", "letters of `xyz`"),
    ("[material.gold] / [[object]] / type = 'ball' / material = 'golf'", "4:12: object[1].material:", "did you mean `gold`?"),
    ("bounces = 9", "1:11: bounces:", "from 0 to 8"),
    ("[[object]] / type = 'ball' / mirror = 1.5", "3:10: object[1].mirror:", "from 0 to 1"),
    ("[[object]] / type = 'ball' / mirror = 0.5 / transparency = 0.6", "4:16: object[1].transparency:", "at most 1 − mirror"),
    ("[material.glass] / ior = 0", "2:7: material.glass.ior:", "from 0.1 to 10"),
    ("keyframes = [{ time = 0, ambient = 2 }]", "1:36: keyframes[1].ambient:", "from 0 to 1"),
    ("keyframes = [{ time = 0, color = '#fff' }]", "1:26: keyframes[1].color:", "has no `color`"),
    ("[material.unused] / glow = -1", "2:8: material.unused.glow:", "from 0 to 10"),
    ("[[object]] / type = 'simplex' / vertices = [[0, 0, 0], [1, 1, 1], [2, 2, 2]]", "3:12: object[1].vertices:", "no three in line"),
    ("dimensions = 4 / [[object]] / type = 'shell'", "3:8: object[1].type:", "3 dimensions"),
    ("[[object]] / type = 'shell' / cuts = 0", "3:8: object[1].cuts:", "from 1 to 512"),
    ("[[object]] / type = 'shell' / radius = 1 / size = 1", "1:1: object[1]:", "one of"),
    ("[[object]] / type = 'shell' / profile = [[1, 0], [1, 0]]", "3:11: object[1].profile:", "hidden"),
    ("PATCH / focus = [0, 0, 1]", "1:1: object[1]:", "the frustum is flat"),
    ("PATCH / normals = [[0, 0, 1], [1, 1, 0], [0, 0, 1], [0, 0, 1]]", "6:11: object[1].normals:", "corner B"),
    ("PATCH / net = [[1, 1, 1, 1], [1, 1, 1, 1], [1, 1, 1, 1], [1, 1, 1, 0]]", "6:7: object[1].net:", "infinity near u = 1.00, v = 1.00"),
    ("[[object]] / type = 'group' / name = 'a' / parent = 'a'", "4:10: object[1].parent:", "its own ancestor"),
    ("object = [{ type = 'group', name = 'a' }, / { type = 'group', name = 'a' }]", "2:26: object[2].name:", "object[1] is named `a`"),
    ("[[symbol.a]] / type = 'instance' / symbol = 'a'", "3:10: symbol.a[1].symbol:", "contains itself"),
    ("[[object]] / type = 'ball' / keyframes = [{ time = 1 }, { time = 1 }]", "3:37: object[1].keyframes[2].time:", "must rise"),
    ("[[object]] / type = 'ball' / keyframes = [{ time = 1, fov = 3 }]", "3:26: object[1].keyframes[1].fov:", "has no `fov`"),
    ("[[object]] / type = 'ball' / period = 1 / keyframes = [{ time = 2, scale = 1 }]", "3:10: object[1].period:", "last keyframe"),
    ("[camera] / fov = -inf", "2:7: camera.fov:", "finite"),
    ("[[light]] / position = [0, 0, 1e999]", "2:19: light[1].position[3]:", "finite"),
    ("[camera] / axes = [[0, 0, 0]]", "2:8: camera.axes:", "independent"),
    ("[camera] / position = [1, 2, 3] / look_at = [1, 2, 3]", "3:11: camera.look_at:", "apart from the camera"),
    ("[raster] / shadow_plane = [{ normal = [0, 0, 0] }]", "2:", "not zero"),
    ("[camera] / keyframes = [{ time = 2, fov = 9 }, { time = 1, fov = 8 }]", "2:46: camera.keyframes[2].time:", "must rise"),
    ("[camera] / keyframes = [{ time = 0, position = [1, 2, 3, 4] }]", "2:37: camera.keyframes[1].position:", "needs 3 numbers, not 4"),
    ("object = [{ type = 'group', name = 'a', parent = 'b' }, / { type = 'group', name = 'b', parent = 'c' }, / { type = 'group', name = 'c', parent = 'a' }]", "", "its own ancestor"),
    ("symbol.a = [{ type = 'instance', symbol = 'b' }] / symbol.b = [{ type = 'instance', symbol = 'a' }]", "2:43: symbol.b[1].symbol:", "`a` contains itself"),
    ("[[object]] / type = 'model' / file = 'gone.stl'", "3:8: object[1].file:", "cannot read gone.stl"),
    ("[[light]] / keyframes = [{ time = 0, direction = [0, 0, 0] }]", "2:38: light[1].keyframes[1].direction:", "not zero"),
    ("[[light]] / direction = [1, 0, 0] / angle = 20", "3:1: light[1].angle:", "type = \"spot\""),
    ("[[object]] / type = 'ball' / light = []", "3:1: object[1].light:", "a top-level key goes above"),
    ("[[object]] / type = 'ball' / color = [1, 0, 0]", "3:9: object[1].color:", "#rrggbb"),
    ("object = [{ type = 'ball', name = 'a' }] / camera.parent = 'a'", "2:17: camera.parent:", "needs a `position`"),
    ("[[light]] / type = 'spot' / position = [0, 0, 0]", "1:1: light[1]:", "`direction` is missing"),
    ("[[light]] / direction = [0, 0, 0]", "2:13: light[1].direction:", "not zero"),
    ("[strip] / order = 'rgx'", "2:9: strip.order:", "once each"),
    ("[strip] / led_milliamps = 0", "2:17: strip.led_milliamps:", "from 2 to 1000"),
    ("ambient = 1 / ambient = 1", "2:1:", "`ambient` is given twice"),
    ("duration = 12:30:00", "1:12: duration:", "found a date or a time"),
    ("[strip] / current_limit = 100", "2:17: strip.current_limit:", "below the 144 mA"),
];

#[test]
fn mistakes_name_their_place_and_cause() {
    let misreported = |&(scene, place, cause): &(&str, &str, &str)| {
        let error = error_in(ScalarKind::F32, &scene.replace("PATCH", PATCH));
        (!error.starts_with(&format!("s.toml:{place}")) || !error.contains(cause))
            .then(|| format!("{scene}\n  gave {error}"))
    };
    let wrong: Vec<_> = MISTAKES.iter().filter_map(misreported).collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn fixed_point_names_the_object_and_the_limit() {
    let scene = "[[object]] / type = 'ball' / [[object]] / type = 'ball' / center = [2999, 0, 0]";
    assert_eq!(
        error_in(ScalarKind::Fixed, scene),
        "s.toml:3:1: object[2]: the object's farthest coordinate is 3000, and fixed point takes at most 2000"
    );
    assert_eq!(error_in(ScalarKind::F32, scene), "no error");
}

#[test]
fn a_path_that_its_parent_takes_too_far_names_the_light_or_the_camera() {
    let arm =
        "[[object]] / type = 'ball' / name = 'arm' / position = [1500, 0, 0] / spin = { xy = 90 }";
    let path = "parent = 'arm' / keyframes = [{ time = 0, position = [0, 0, 2] }, { time = 1, position = [900, 0, 0] }]";
    let camera = "[camera] / position = [0, 0, 0]";
    let lights =
        format!("{arm} / {camera} / [[light]] / position = [0, 0, 0] / [[light]] / {path}");
    let error = error_in(ScalarKind::Fixed, &lights);
    assert!(
        error.starts_with("s.toml:10:1: light[2]: the light's farthest coordinate is"),
        "{error}"
    );
    let error = error_in(ScalarKind::Fixed, &format!("{arm} / [camera] / {path}"));
    assert!(
        error.starts_with("s.toml:6:1: camera: the camera's farthest coordinate is"),
        "{error}"
    );
}
