//! What each LED shows, in each view of each layout.

use crate::maps::on_map;
use crate::support::*;
use raystrip::core::{Rgb, Time};
use raystrip::{Options, Renderer, ScalarKind, SceneFile, StripFile};

const TREE: &str = include_str!("../../examples/tree.csv");

const WORLD: &str = "camera = { position = [-4, 0.2, 0.1] }
    background = { type = 'gradient', from = [0, -0.6, -0.3], to = [0, 0.6, 0.3], palette = 'neon' }
    object = [{ type = 'ball', center = [0, 0.5, 0.3], color = '#f80' }, { type = 'haze', center = [-1, -1, 0], color = '#08f' }]";

fn pixels_in(scalar: ScalarKind, file: &SceneFile) -> Vec<Rgb> {
    let mut options = Options::default();
    options.scalar = scalar;
    Renderer::new(file, &options).unwrap().render(Time::ZERO).unwrap().pixels().collect()
}

fn pixels(file: &SceneFile) -> Vec<Rgb> {
    pixels_in(ScalarKind::F64, file)
}

/// Which pixels are not black, as text.
fn lit(scene: &str) -> String {
    let of = |scalar| {
        let pixels = render_in(scalar, scene, 0.0);
        String::from_iter(pixels.iter().map(|&it| if it == [0; 3] { '.' } else { '#' }))
    };
    assert!(SCALARS.iter().all(|&scalar| of(scalar) == of(SCALARS[0])), "{scene}");
    of(SCALARS[0])
}

fn grid(width: u32, height: u32) -> String {
    String::from_iter((0..width * height).map(|i| format!("{},-{}\n", i % width, i / width)))
}

#[test]
fn along_the_wire_a_map_or_a_matrix_is_a_strip() {
    let strip = render(&format!("screen.size = 6\n{WORLD}"), 0.0);
    let scene = format!("screen = {{ size = 99 }}\n{WORLD}");
    assert_eq!(pixels(&on_map(&scene, "a.csv", grid(3, 2))), strip);
    let with_gap = pixels(&on_map(&scene, "a.csv", "id,x,y\n0,0,0\n1,0,0\n3,0,0\n4,0,0\n5,0,0"));
    assert!(difference(&with_gap, &[&strip[..2], &[[0; 3]], &strip[3..]].concat()) <= 1);
    let wired = "strip = { size = [3, 2], first = 'bottom-left', serpentine = true, skip = 2 }";
    let matrix = render(&format!("screen.view = 'wire'\n{wired}\n{WORLD}"), 0.0);
    assert!(difference(&matrix, &[5, 4, 3, 0, 1, 2].map(|led| strip[led])) <= 1);
}

#[test]
fn from_the_front_the_field_of_view_spans_the_maps_height() {
    // A grid's spans the edges of its pixels, and a map's their middles.
    let fov = 2.0 * (30_f64.to_radians().tan() * 7.0 / 6.0).atan().to_degrees();
    for antialias in [1, 3] {
        let scene = format!("screen = {{ size = [9, 7], antialias = {antialias} }}\n{WORLD}");
        let as_grid = render(&scene.replace("0.1] }", &format!("0.1], fov = {fov} }}")), 0.0);
        for scalar in SCALARS {
            for scene in [scene.clone(), scene.replace("0.1] }", "0.1], near = 0.01 }")] {
                let mapped = pixels_in(scalar, &on_map(&scene, "a.csv", grid(9, 7)));
                assert!(difference(&mapped, &as_grid) <= 2, "{scalar:?}, {scene}");
            }
        }
    }
}

#[test]
fn inside_a_map_is_a_grid_with_or_without_antialias() {
    let soft = [1, 3].map(|antialias| {
        let keys = format!(
            "size = [9, 7], view = 'inside', extent = 4, dust = 0.2, antialias = {antialias}"
        );
        let scene = format!("screen = {{ {keys} }}\n{WORLD}");
        let mapped = pixels(&on_map(&scene, "a.csv", grid(9, 7)));
        assert!(difference(&mapped, &render(&scene, 0.0)) <= 1);
        mapped
    });
    assert!((8..40).contains(&count_past(20, &soft[0], &soft[1])));
}

#[test]
fn a_grid_with_as_many_axes_as_its_world_lies_in_it() {
    let scene = |dimensions, size, center| {
        let origin = vec![0; dimensions];
        format!(
            "dimensions = {dimensions}\nscreen = {{ size = {size}, center = {origin:?}, extent = 2 }}
             object = [{{ type = 'ball', radius = 0.3, center = {center} }}]"
        )
    };
    assert_eq!(lit(&scene(2, "[3, 2]", "[1, 0.5]")), "..#...");
    assert_eq!(lit(&scene(3, "[2, 2, 2]", "[1, -1, 1]")), ".#......");
    assert_eq!(lit(&scene(3, "[2, 2, 2]", "[-1, 1, -1]")), "......#.");
    assert_eq!(lit(&scene(2, "[2, 2, 2]", "[-1, -1]")), "..#...#.");
}

#[test]
fn every_closed_shape_holds_its_points_and_the_last_wins() {
    let line = |objects: &str| {
        format!(
            "screen = {{ size = 9, view = 'inside', center = [0, 0.01, 0.02], extent = 4 }}\nobject = [{objects}]"
        )
    };
    let corners =
        "vertices = [[-0.8, -0.5, -0.5], [2.2, -0.5, -0.5], [-0.8, 2, -0.5], [-0.8, -0.5, 2]]";
    let faces = "faces = [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]]";
    for (object, held) in [
        ("type = 'ball', scale = [1.2, 0.3, 0.3]", "..#####.."),
        ("type = 'box', size = [0.4, 2.4, 0.4], rotate = { xy = 90 }", "..#####.."),
        ("type = 'shell', radius = [0.7, 1, 1], center = [1, 0, 0]", ".....###."),
        ("type = 'shell', radius = 0.7, scale = [-1, 1, 1]", "...###..."),
        (&format!("type = 'mesh', {corners}, {faces}"), "...###..."),
        (
            &format!("type = 'mesh', {corners}, faces = [[0, 2, 1], [0, 1, 3], [1, 2, 3]]"),
            ".........",
        ),
        ("type = 'simplex', vertices = [[-3, -1, 1], [3, -1, 1], [0, 3, 1]]", "........."),
    ] {
        assert_eq!(lit(&line(&format!("{{ {object} }}"))), held, "{object}");
    }
    let [large, small] = [
        "{ type = 'ball', radius = 1.2, color = '#f00', mirror = 1 }",
        "{ type = 'shell', radius = 0.2, color = '#00f' }",
    ];
    assert_eq!(render(&line(&format!("{large}, {small}")), 0.0)[3..5], [[255, 0, 0], [0, 0, 255]]);
    assert_eq!(render(&line(&format!("{small}, {large}")), 0.0)[3..5], [[255, 0, 0]; 2]);
}

#[test]
fn dust_shows_lights_and_shadows_and_a_haze_its_density() {
    let scene = |object: &str| {
        format!(
            "dimensions = 2\nshading = 'falloff'\nlight = [{{ direction = [0, -1], color = '#ff0000' }}]
             screen = {{ size = 5, view = 'inside', center = [0, 0], extent = 4, dust = 0.4 }}\nobject = [{{ {object} }}]"
        )
    };
    assert_eq!(lit(&scene("type = 'ball', center = [1, 3], radius = 0.5")), "###.#");
    assert_eq!(
        lit(&scene("type = 'ball', center = [1, 3], radius = 0.5, shadows = false")),
        "#####"
    );
    for scalar in SCALARS {
        let haze = render_in(
            scalar,
            &scene("type = 'haze', radius = 2, color = '#00c800', glow = 0.8"),
            0.0,
        );
        assert_eq!(haze, [0, 90, 160, 90, 0].map(|green| [102, green, 0]));
    }
}

#[test]
fn unless_they_are_placed_the_leds_take_in_all_that_moves() {
    let scene = |motion: &str| {
        format!(
            "dimensions = 2\nscreen.size = [9, 5]
             object = [{{ type = 'box', center = [50, 0] }}, {{ type = 'box', size = 2.1, {motion} }}]"
        )
    };
    let rises = scene(
        "ease = 'step', period = 2, keyframes = [{ time = 0, position = [7, 0] }, { time = 1, position = [7, 2.1] }]",
    );
    let stored = SceneFile::parse("s", &rises).unwrap().compile::<f64, 2>().unwrap();
    let inside = *raystrip::core::internal::records(&stored.scene()).screen.inside.get().unwrap();
    // It goes 4.2 up and down, which the shorter side has to span.
    assert!((inside.center - raystrip::core::Vector([7.0, 1.05])).length() < 1e-6);
    assert!((2.0 * inside.half_extent - 8.4).abs() < 1e-6);
    let row =
        render(&scene("color = '#fff'").replace("[9, 5]", "[99, 5]"), 0.0)[2 * 99..3 * 99].to_vec();
    assert!(row[1] == [255; 3] && row[50] == [0; 3] && row[97] != [0; 3]);
}

#[test]
fn a_panorama_looks_all_the_way_round_and_has_no_seam() {
    let ring = |center: &str| {
        format!(
            "dimensions = 2\nscreen.size = 8\ncamera = {{ position = [0, 0], projection = 'panorama' }}
             object = [{{ type = 'ball', center = {center}, radius = 1.5 }}]"
        )
    };
    for (center, seen) in [("[3, 0]", "...##..."), ("[0, 3]", ".##....."), ("[-3, 0]", "#......#")]
    {
        assert_eq!(lit(&ring(center)), seen);
    }
    // Rows are as high as columns are wide, here an eighth of a turn.
    let picture = "screen.size = [8, 3]\ncamera = { position = [0, 0, 0], projection = 'panorama' }
                   object = [{ type = 'ball', center = [-0.924, -0.383, 0.785], radius = 0.05 }]";
    assert_eq!(lit(picture), format!(".......#{}", ".".repeat(16)));
    let desk = Desk::new();
    desk.write("s.toml", picture);
    desk.refuses("render s.toml --backend raster -o a.png", "cannot draw a map, a panorama");
    desk.refuses("draw s.toml -o a.png", "panorama");
}

/// A fan that looks all round, through a haze that is behind the eye.
const FAN_BEHIND: &str = "screen = { size = 12, collapse = 'nearest', samples = 3 }
    camera = { position = [0, 0, 0], projection = 'panorama' }
    object = [{ type = 'ball', radius = 5, color = '#000', specular = 0 }, { type = 'haze', center = [-3, 0, 0], radius = 1.5 }]";

#[test]
fn a_fan_in_a_panorama_sees_the_air_that_it_goes_through() {
    assert_eq!(lit(FAN_BEHIND), "#..........#");
}

#[test]
fn every_bundled_scene_plays_on_every_layout() {
    let map = |name: &str| Some(if name == "tree" { TREE.into() } else { grid(12, 9).into() });
    let tables = [
        "size = 60",
        "size = [16, 16]",
        "size = [6, 6, 6]",
        "map = 'ring'",
        "map = 'tree'",
        "map = 'wall'",
    ];
    for table in tables {
        let leds = StripFile::from_bytes("leds", format!("strip.{table}").as_bytes(), map).unwrap();
        for name in SceneFile::bundled() {
            let file = SceneFile::open(name).unwrap().with_strip(&leds).with_antialias(1);
            assert_eq!(file.warnings(), [""; 0], "{name} on {table}");
            let renderer = Renderer::new(&file, &Options::default()).unwrap();
            let is_lit = |step: u32| {
                let picture = renderer.render((file.duration() * step / 8).into()).unwrap();
                picture.pixels().flatten().any(|level| level > 0)
            };
            // A picture's subject fits within a ring.
            assert!((0..8).any(is_lit) || table == "map = 'ring'", "{name} on {table}");
        }
    }
}

#[test]
#[cfg(feature = "gpu")]
#[ignore = "needs a GPU adapter; tests/run runs it"]
fn the_gpu_shows_the_same_in_each_view() {
    let bodies = WORLD
        .replace("'ball'", "'shell'")
        .replace("}]", "}, { type = 'box', center = [0, 0, -1], rotate = { xz = 30 } }]");
    let in_view = |keys: &str| format!("screen = {{ {keys}, antialias = 2 }}\n{bodies}");
    let gaps = "id,x,y\n0,0,0\n2,1,1\n3,4,2\n4,2,1";
    let text = |text: &str| SceneFile::parse("s", text).unwrap();
    let gpu = raystrip::Gpu::new().unwrap();
    for file in [
        on_map(&in_view("view = 'inside', dust = 0.3"), "tree.csv", TREE),
        on_map(&in_view("view = 'front'"), "tree.csv", TREE),
        on_map(&in_view("view = 'wire'"), "gaps.csv", gaps),
        text(&in_view("size = [9, 8, 7], dust = 0.3")),
        text(&in_view("size = [9, 8], view = 'wire'")),
        text(&in_view("size = [40, 8]").replace("0.1] }", "0.1], projection = 'panorama' }")),
        text(FAN_BEHIND),
    ] {
        let on_cpu = pixels_in(ScalarKind::F32, &file);
        let wrong = count_past(2, &crate::gpu::pixels(&gpu, &file), &on_cpu);
        assert!(wrong <= on_cpu.len() / 400, "{wrong} of {file:?}");
    }
}

#[test]
fn render_draws_mapped_leds_where_they_are_and_a_history_in_the_wires_order() {
    let desk = Desk::new();
    desk.write("three.csv", "-1,0,-1\n1,0,1\n0,1,0");
    desk.write(
        "s.toml",
        "screen = { view = 'inside', center = [0, 0, 0], extent = 2 }\nstrip.map = 'three.csv'
         object = [{ type = 'ball', center = [-1, 0, -1], color = '#f00' }, { type = 'ball', center = [1, 0, 1], color = '#0f0' }]",
    );
    desk.run("render s.toml --history --frames 1 -o a.png");
    assert_eq!(desk.png("a.png"), ([3, 1], vec![255, 0, 0, 0, 255, 0, 0, 0, 0]));
    // Whether the brightest of a channel is right of the middle, and above it.
    let corners = |flags: &str| {
        desk.run(&format!("render s.toml -o a.png {flags}"));
        let ([width, height], bytes) = desk.png("a.png");
        [0, 1].map(|channel| {
            let at = bytes.chunks(3).zip(0..).max_by_key(|it| it.0[channel]).unwrap().1;
            (at % width > width / 2, at / width < height / 2)
        })
    };
    assert_eq!(corners(""), [(false, false), (true, true)]);
    assert_eq!(corners("--turn 180"), [(true, false), (false, true)]);
    desk.refuses("render fire --map ring --turn 9 -o a.png", "`--turn` is for a map of three");
    desk.refuses("render fire --map ring --view front -o a.png", "has no front view");
    desk.refuses("render s.toml --backend raster -o a.png", "cannot draw a map");
}

#[test]
fn the_simulator_turns_a_tree_shows_its_light_and_fades_to_the_next_scene() {
    use raystrip::simulator::{Simulator, controls::typed};
    use std::time::Duration;
    let open = |text: &str| {
        let file = on_map(text, "tree.csv", TREE);
        (Renderer::new(&file, &Options::default()).unwrap(), file)
    };
    let (renderer, file) = open("screen.view = 'inside'\nbackground = '#f00'");
    let mut simulator = Simulator::new(file, renderer, Time::ZERO).unwrap();
    let after = |simulator: &mut Simulator, millis, keys: &str| {
        simulator
            .step(Duration::from_millis(millis), &Vec::from_iter(keys.chars().filter_map(typed)));
        simulator.panels([400, 500]).unwrap().pixels
    };
    let most = |pixels: &[Rgb], channel: usize| pixels.iter().map(|it| it[channel]).max().unwrap();
    let first = after(&mut simulator, 0, "");
    assert!(
        most(&first, 0) == 255 && count_past(99, &after(&mut simulator, 0, "AAAA"), &first) > 2000
    );
    assert_eq!(after(&mut simulator, 0, "0"), first);
    // The default limit leaves 500 red LEDs under a tenth of their light.
    let lit = after(&mut simulator, 0, "l");
    assert!(count_past(120, &lit, &first) > 2000 && most(&lit, 0) < 200);
    assert!(simulator.captions(200)[0].0.contains("500 LEDs as lit"));
    assert_eq!(after(&mut simulator, 0, "l"), first);

    let (renderer, file) = open("screen.view = 'inside'\nbackground = '#00f'");
    simulator.fade_to(file, renderer.into(), Duration::from_secs(2)).unwrap();
    assert_eq!(after(&mut simulator, 0, ""), first);
    let [halfway, done] = [(); 2].map(|()| after(&mut simulator, 1000, ""));
    assert!(most(&halfway, 0) > 120 && most(&halfway, 2) > 120 && most(&done, 0) < 60);
}
