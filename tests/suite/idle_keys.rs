//! A key that can have no effect is reported at its line, and the scene still opens.

use crate::support::*;
use raystrip::{Options, Renderer, SceneFile};

/// Each scene has just one idle key, whose path comes first. With the text after `=>` in place of that
/// before it, it has none.
const CASES: &str = r"
falloff | falloff.k = 3 | falloff.k=>shading = 'falloff'; falloff.k
bounces | bounces = 2; object = [{ type = 'ball', mirror = 0 }] | = 0=>= 0.5
period | period = 2 | 2=>2; keyframes = [{ time = 0, ambient = 1 }]
ambient | ambient = 1; keyframes = [{ time = 0, ambient = 0 }] | ambient = 0=>background = '#000'
camera.ease | camera.ease = 'step' | ease = 'step'=>fov = 9
camera.fov | camera = { fov = 9, keyframes = [{ time = 0, fov = 20 }] } | fov = 9,=>
light[1].color | light = [{ direction = [1, 0, 0], color = '#f00', keyframes = [{ time = 0, color = '#0f0' }] }] | color = '#0f0'=>intensity = 2
screen.collapse | screen = { size = [4, 4], collapse = 'mean' } | [4, 4]=>4
screen.samples | screen = { size = 4, samples = 3 } | 4,=>4, collapse = 'mean',
screen.offset | screen = { size = 4, collapse = 'nearest', offset = 1 } | nearest=>slice
screen.aperture | screen = { size = 4, aperture = 9 } | 4,=>4, offset = 1,
strip.serpentine | strip.serpentine = true; screen.size = 4 | = 4=>= [4, 2]
raster.penumbra | raster.penumbra = 3 | 3=>3; raster.shadow_plane = [{}]
raster.penumbra | raster = { penumbra = 3, shadow_samples = 1, shadow_plane = [{}] } | = 1=>= 2
object[1].corners | object = [{ type = 'ball', CORNERS }] | ball=>shell
object[1].corners | object = [{ type = 'box', CORNERS }] | box=>shell
object[1].color | object = [{ type = 'shell', CORNERS, color = '#fff' }] | , color = '#fff'=>
object[1].color | object = [{ type = 'box', color = '#fff', keyframes = [{ time = 0, color = '#000' }] }] | color = '#000'=>scale = 2
object[1].ior | object = [{ type = 'ball', ior = 2 }] | 2=>2, transparency = 1
object[1].ior | object = [{ type = 'box', size = [1, 1, 0], transparency = 1, ior = 2 }] | 0]=>1]
object[1].diffuse | shading = 'falloff'; object = [{ type = 'ball', diffuse = 2 }] | falloff=>phong
object[1].specular | light = []; object = [{ type = 'ball', specular = 2 }] | light = []=>
object[1].shininess | object = [{ type = 'ball', specular = 0, shininess = 9 }] | = 0=>= 1
object[1].shadows | light = [{ direction = [1, 0, 0], shadows = false }]; object = [{ type = 'box', shadows = true }] | false=>true
object[1].spin | object = [{ type = 'ball', spin.xy = 9 }] | 9=>9, center = [1, 0, 0]
object[1].position | object = [{ type = 'box', position = [1, 0, 0], keyframes = [{ time = 0, position = [2, 0, 0] }] }] | position = [2=>scale = [2
object[1].rotate.xy | object = [{ type = 'box', rotate.xy = 9, keyframes = [{ time = 0, rotate.xy = 5 }] }] | xy = 5=>yz = 5
object[1] | object = [{ type = 'group', name = 'g' }, { type = 'box' }] | 'box'=>'box', parent = 'G'
object[1].normals | object = [{ type = 'mesh', vertices = TRIANGLE, faces = [[0, 1, 2]], normals = TRIANGLE, crease = 9 }] | , crease = 9=>
object[1].focus | object = [{ type = 'patches', focus = [0, 0, 0], patch = [{ a = [1, 0, 0], b = [1, 1, 0], d = [1, 0, 1], focus = [-1, 0, 0] }] }] | , focus = [-1, 0, 0]=>
material.m | material.m.glow = 1; object = [{ type = 'box' }] | 'box'=>'box', material = 'M'
material.m.glow | material.m.glow = 1; object = [{ type = 'box', material = 'm', glow = 2 }] | glow = 2=>mirror = 1
material.m.corners | material.m = { CORNERS }; object = [{ type = 'box', material = 'm' }, { type = 'ball', material = 'm' }] | ball=>shell
symbol.s | symbol.s = [{ type = 'box' }]; object = [] | = []=>= [{ type = 'instance', symbol = 's' }]
object[1].color | symbol.s = [{ type = 'box', color = '#f00' }]; object = [{ type = 'instance', symbol = 's', color = '#0f0' }] | color = '#f00'=>glow = 1
camera.once | camera.once = true | true=>true; camera.keyframes = [{ time = 0, fov = 9 }]
background.wrap | background = { type = 'noise', palette = 'ice', cycle = 1, wrap = false } | cycle = 1=>seed = 1
object[1].color.type | object = [{ type = 'box', color = { type = 'checker', palette = 'ice', wrap = true } }] | checker=>radial
object[1].spin | object = [{ type = 'haze', spin.xy = 9 }] | 9=>9, color = { type = 'noise', palette = 'ice' }
object[1].glow | object = [{ type = 'haze', glow = 2, keyframes = [{ time = 0, glow = 1 }] }] | glow = 1=>scale = 1
material.m.mirror | material.m.mirror = 1; object = [{ type = 'haze', material = 'm' }] | haze=>ball
object[1].color | object = [{ type = 'haze', color = '#fff', repeat = { count = 2, palette = 'ice' } }] | palette = 'ice'=>fade = 0.5
material.m.color | material.m.color = '#fff'; object = [{ type = 'haze', material = 'm', repeat = { count = 2, palette = 'ice' } }] | palette = 'ice'=>fade = 0.5
object[1].keyframes[1].color | object = [{ type = 'haze', keyframes = [{ time = 0, color = '#fff' }], repeat = { count = 2, palette = 'ice' } }] | color = '#fff'=>glow = 1
background.type | background = { type = 'radial', palette = 'ice' } | 'ice'=>'ice', center = [1, 0, 0]
object[1].repeat.count | object = [{ type = 'box', repeat.count = 2 }] | = 2=>= 2, repeat.scatter = 1
light[1].repeat.position | light = [{ direction = [1, 0, 0], repeat = { count = 2, position = [1, 0, 0] } }] | direction=>position
object[1].repeat.delay | object = [{ type = 'box', repeat = { count = 2, delay = 1 } }] | 'box'=>'box', spin.xy = 9
light[1].repeat.seed | light = [{ position = [0, 0, 0], repeat = { count = 2, seed = 1 } }] | seed = 1=>seed = 1, scatter = 1
light[1].repeat.fade | light = [{ position = [0, 0, 0], repeat = { count = 1, fade = 0.5 } }] | = 1=>= 2
symbol.s[1].ior | symbol.s = [{ type = 'box', ior = 2 }]; object = [{ type = 'instance', symbol = 's' }] | 's' }=>'s', transparency = 1 }
";

fn scene(line: &str) -> SceneFile {
    let text = line
        .replace("; ", "\n")
        .replace("CORNERS", "corners = ['#f00', '#0f0', '#00f', '#fff']")
        .replace("TRIANGLE", "[[1, 0, 0], [0, 1, 0], [0, 0, 1]]");
    SceneFile::parse("s.toml", &format!("\n{text}")).unwrap()
}

#[test]
fn each_is_reported_and_its_working_form_is_not() {
    for case in CASES.trim().lines() {
        let [path, text, change] = Vec::from_iter(case.split(" | "))[..] else { panic!("{case}") };
        let (file, (old, new)) = (scene(text), change.split_once("=>").unwrap());
        let (warnings, words) = (file.warnings(), format!(": {path}: has no effect, since "));
        let is_placed = |it: &str| it.starts_with("s.toml:2:") || it.starts_with("s.toml:3:");
        assert!(
            matches!(&warnings[..], [only] if is_placed(only) && only.contains(&words)),
            "{case}: {warnings:?}"
        );
        Renderer::new(&file, &Options::default()).unwrap();
        assert_eq!(scene(&text.replacen(old, new, 1)).warnings(), [""; 0], "{case}");
    }
}

#[test]
fn a_key_counts_at_the_size_that_is_asked_for_too() {
    let desk = Desk::new();
    desk.write("s.toml", "[screen]\nsize = [8, 6]\ncollapse = 'mean'");
    assert!(
        desk.remarks("render s.toml -o a.png").starts_with("warning: s.toml:3:12: screen.collapse")
    );
    assert_eq!(desk.remarks("render s.toml --size 8 -o a.png"), "");
}

#[test]
fn a_slip_that_is_repeated_is_counted_and_a_cycle_ends() {
    let warnings = scene(&"[[object]]; type = 'ball'; ior = 2; ".repeat(500)).warnings();
    assert_eq!((warnings.len(), &*warnings[20]), (21, "s.toml: 480 more keys have no effect"));
    assert_eq!(scene("symbol.s = [{ type = 'instance', symbol = 's' }]").warnings(), [""; 0]);
}

#[test]
fn the_bundled_scenes_have_none() {
    for name in SceneFile::bundled() {
        assert_eq!(SceneFile::open(name).unwrap().warnings(), [""; 0]);
    }
}
