//! Scenes that rounding or a slip in a file could spoil, each against a twin that says the same safely.

use crate::shapes::Polygons;
use crate::support::*;
use raystrip::core::{Rgb, Time};
use raystrip::{BackendKind, Options, Renderer, ScalarKind, SceneFile};

struct Twins {
    name: String,
    scene: String,
    twin: String,
    /// Whether fixed point has the range and the digits for it.
    is_for_fixed: bool,
}

const SCREEN: &str = "background = '#4060a0'\nscreen.size = [96, 72]";
const CAMERA: &str = "camera = { position = [-5, -3, 3], look_at = [0, 0, 0.4], fov = 40 }";
const GLASS: &str = "transparency = 1, color = '#ffffff', shadows = false";

fn twins(name: &str, [scene, twin]: [String; 2]) -> Twins {
    let [scene, twin] = [scene, twin].map(|it| format!("{SCREEN}\n{CAMERA}\nobject = [\n{it}\n]"));
    Twins { name: name.into(), scene, twin, is_for_fixed: true }
}

fn mesh(Polygons { points, faces }: &Polygons, keys: &str) -> String {
    format!("{{ type = 'mesh', vertices = {points:?}, faces = {faces:?}, {keys} }},")
}

fn cuboid(low: [f64; 3], high: [f64; 3]) -> Polygons {
    let mut brick = Polygons::brick();
    for point in &mut brick.points {
        *point = [0, 1, 2].map(|axis| if point[axis] == 0.0 { low[axis] } else { high[axis] });
    }
    brick
}

fn reversed(mut mesh: Polygons, faces: std::ops::Range<usize>) -> Polygons {
    mesh.faces[faces].iter_mut().for_each(|face| face.reverse());
    mesh
}

/// Something to see in mirrors and through glass.
fn posts() -> String {
    let post = |i: i32| {
        let color = ["#ff3020", "#20e040", "#ffe020"][(i + 3) as usize % 3];
        format!(
            "{{ type = 'box', center = [2.5, {i}, 1], size = [0.4, 0.5, 6], color = '{color}' }},"
        )
    };
    (-3..=4).map(post).collect()
}

/// What lies on a floor, given its height. In the twin it is lifted.
fn flush_faces() -> Vec<Twins> {
    let ground = "color = '#808080'";
    let floors = [
        ("a sheet", format!("{{ type = 'box', size = [7, 7, 0], {ground} }},")),
        (
            "a slab",
            format!("{{ type = 'box', center = [0, 0, -0.35], size = [7, 7, 0.7], {ground} }},"),
        ),
        ("a mesh", mesh(&cuboid([-3.5, -3.5, -0.7], [3.5, 3.5, 0.0]), ground)),
    ];
    let covers: [(&str, &dyn Fn(f64) -> String); 5] = [
        ("a rug", &|z| {
            format!(
                "{{ type = 'box', position = [0.1, 0.3, {z}], size = [3, 2, 0], rotate.xy = 20, color = '#ff0000' }},"
            )
        }),
        ("an inlay", &|z| {
            format!(
                "{{ type = 'box', center = [0.1, 0.3, {}], size = [3, 2, 0.2], color = '#ff0000' }},",
                z - 0.1
            )
        }),
        ("a mirror", &|z| {
            format!("{{ type = 'box', center = [0.1, 0.3, {z}], size = [3, 2, 0], mirror = 1 }},")
        }),
        ("a triangle", &|z| {
            format!(
                "{{ type = 'simplex', vertices = [[-2, -1, {z}], [2, -1, {z}], [0, 2, {z}]], color = '#ff0000' }},"
            )
        }),
        ("an inlaid mesh", &|z| {
            mesh(&cuboid([-1.3, -1.1, -0.2], [1.7, 0.9, z]), "color = '#ff0000'")
        }),
    ];
    let mut all = Vec::new();
    for (floor_name, floor) in &floors {
        for (name, cover) in covers {
            // The smaller shows, though it is the earlier.
            let pair = [0.0, 1e-6].map(|height| format!("{}\n{floor}", cover(height)));
            all.push(twins(&format!("{name} on {floor_name}"), pair));
        }
    }
    for shape in
        ["type = 'box', size = 2, rotate.xy = 30", "type = 'ball'", "type = 'shell', cuts = 2"]
    {
        let later = format!("{{ {shape}, color = '#00ff00' }},");
        all.push(twins(shape, [format!("{{ {shape}, color = '#ff0000' }},\n{later}"), later]));
    }
    let rug = |z| {
        format!(
            "{{ type = 'box', center = [1, 0, {z}], size = [1, 2, 0], spin.xy = 9, color = '#ff0000' }},"
        )
    };
    all.push(twins("a rug that moves", [0.0, 1e-6].map(|z| rug(z) + &floors[0].1)));
    // What is lifted under glass does not come between it and a ray inside.
    for (name, floor) in [
        ("glass over a tile", ""),
        ("glass over a rug and a sheet", &*floors[0].1),
        ("glass over a rug and a slab", &*floors[1].1),
    ] {
        for glass in ["type = 'box', size = 2", "type = 'shell', size = 2, rounding = 0.3"] {
            let pair = [0.0, 1e-6].map(|gap| {
                let tile = format!("{{ type = 'box', center = [0, 0, {gap}], size = [1.8, 1.8, 0], color = '#ff0000' }},");
                format!("{floor}{tile}{{ {glass}, center = [0, 0, {}], {GLASS} }},", 1.0 + 2.0 * gap)
            });
            // Fixed point moves what is seen through rounded edges, with or without a floor.
            let is_for_fixed = !glass.contains("rounding");
            all.push(Twins { is_for_fixed, ..twins(&format!("{name}: {glass}"), pair) });
        }
    }
    all
}

fn wide_and_thin() -> Vec<Twins> {
    let floor = |width: f64| {
        format!("{{ type = 'box', size = [{width}, {width}, 0], mirror = 0.8 }},") + &posts()
    };
    let pane = mesh(&cuboid([-0.005, -2.0, -1.0], [0.005, 2.0, 2.0]), GLASS) + &posts();
    vec![
        twins("a wide mirror", [floor(3000.0), floor(200.0)]),
        Twins { is_for_fixed: false, ..twins("a vast mirror", [floor(1e6), floor(200.0)]) },
        twins("a thin pane", [pane.clone(), pane]),
    ]
}

fn windings() -> Vec<Twins> {
    let glass = |it: Polygons| mesh(&it, GLASS) + &posts();
    let outer = || cuboid([-1.0, -1.0, -0.5], [1.0, 1.0, 1.5]);
    let hollow = || outer().and(reversed(cuboid([-0.5, -0.5, 0.0], [0.5, 0.5, 1.0]), 0..6));
    let halves = || {
        cuboid([-1.0, -1.0, -0.5], [0.0, 1.0, 1.5]).and(cuboid([0.0, -1.0, -0.5], [1.0, 1.0, 1.5]))
    };
    let block = format!("{{ type = 'box', center = [0, 0, 0.5], size = 2, {GLASS} }},");
    let bubble =
        format!("{block}{{ type = 'box', center = [0, 0, 0.5], ior = {}, {GLASS} }},", 1.0 / 1.5);
    [
        ("a solid that is wound inwards", reversed(outer(), 0..6), &block),
        ("two solids with a wall between", halves(), &block),
        ("a cavity", hollow(), &bubble),
        ("a cavity with a reversed face", reversed(hollow(), 6..7), &bubble),
        ("a cavity in a solid with a reversed face", reversed(hollow(), 0..1), &bubble),
        ("a cavity, all wound inwards", reversed(hollow(), 0..12), &bubble),
    ]
    .map(|(name, mesh, twin)| twins(name, [glass(mesh), twin.clone() + &posts()]))
    .into()
}

fn all() -> impl Iterator<Item = Twins> {
    [flush_faces(), wide_and_thin(), windings()].into_iter().flatten()
}

/// The names of those in which more than a few pixels on edges are not the twin's.
fn unlike(all: impl Iterator<Item = Twins>, draw: impl Fn(&str) -> Vec<Rgb>) -> Vec<String> {
    let wrong = |Twins { name, scene, twin, .. }| {
        let count = count_past(4, &draw(&scene), &render(&twin, 0.0));
        (count > 96 * 72 / 200).then(|| format!("{name}: {count} pixels"))
    };
    all.filter_map(wrong).collect()
}

#[test]
fn each_scene_is_its_twin_in_every_number_type() {
    for scalar in SCALARS {
        let suited = all().filter(|it| it.is_for_fixed || scalar != ScalarKind::Fixed);
        assert_eq!(unlike(suited, |text| render_in(scalar, text, 0.0)), [""; 0], "{scalar:?}");
    }
}

#[cfg(feature = "gpu")]
#[test]
#[ignore = "needs a GPU adapter; tests/run runs it"]
fn and_on_the_gpu() {
    let gpu = raystrip::Gpu::new().unwrap();
    let draw = |text: &str| crate::gpu::pixels(&gpu, &SceneFile::parse("scene", text).unwrap());
    assert_eq!(unlike(all(), draw), [""; 0]);
}

#[test]
fn the_polygon_pipeline_settles_flush_faces_too() {
    let draw = |text: &str, backend| {
        let file = SceneFile::parse("scene", text).unwrap().without_shadows().with_bounces(0);
        let mut options = Options::default();
        (options.backend, options.scalar) = (backend, ScalarKind::F64);
        Vec::from_iter(Renderer::new(&file, &options).unwrap().render(Time::ZERO).unwrap().pixels())
    };
    for Twins { name, scene, twin, .. } in
        flush_faces().into_iter().filter(|it| it.name.contains(" on "))
    {
        let count =
            count_past(8, &draw(&scene, BackendKind::Raster), &draw(&twin, BackendKind::Cpu));
        assert!(count <= 96 * 72 / 200, "{name}: {count} pixels");
    }
}

#[test]
fn a_scale_shrinks_an_object_to_nothing_and_out_the_other_side() {
    let shapes = ["type = 'ball'", "type = 'box', size = 2", "type = 'shell', cuts = 2"];
    for (shape, scalar) in shapes.into_iter().flat_map(|it| SCALARS.map(|scalar| (it, scalar))) {
        let scene = |keys: &str| {
            format!("{SCREEN}\n{CAMERA}\n[[object]]\n{}\n{keys}", shape.replace(", ", "\n"))
        };
        let still = |scale: &str| render(&scene(&format!("scale = {scale}")), 0.0);
        let nothing = render(&format!("{SCREEN}\n{CAMERA}"), 0.0);
        for (ends, moments) in [
            (
                ["0", "1"],
                vec![(0.0, nothing.clone()), (1e-5, nothing.clone()), (1.0, still("0.5"))],
            ),
            (["1", "-1"], vec![(0.5, still("0.5")), (1.0, nothing.clone()), (1.5, still("-0.5"))]),
            (["[1, 1, 0]", "1"], vec![(0.0, nothing.clone()), (1.0, still("[1, 1, 0.5]"))]),
        ] {
            let [first, last] = ends;
            let keys = format!(
                "ease = 'linear'\nkeyframes = [{{ time = 0, scale = {first} }}, {{ time = 2, scale = {last} }}]"
            );
            for (seconds, expected) in moments {
                let wrong = count_past(4, &render_in(scalar, &scene(&keys), seconds), &expected);
                assert!(wrong <= 8, "{shape} from {first} at {seconds} s in {scalar:?}: {wrong}");
            }
        }
    }
}

#[test]
fn a_camera_that_looks_straight_down_has_y_up() {
    let scene = |camera: &str| format!("{SCREEN}\ncamera = {{ {camera} }}\nobject = [{}]", posts());
    for height in [12, -12] {
        let aim = format!("position = [0, 0, {height}], look_at = [0, 0, 0]");
        let expected = render(&scene(&format!("{aim}, up = [0, 1, 0]")), 0.0);
        let moving = format!(
            "look_at = [0, 0, 0], keyframes = [{{ time = 0, position = [0, 0, {height}] }}, {{ time = 1, position = [5, 0, 0] }}]"
        );
        for camera in [&aim, &moving] {
            assert!(count_past(2, &render(&scene(camera), 0.0), &expected) == 0, "{camera}");
        }
        let written = SceneFile::parse("s", &scene(&format!("{aim}, up = [0, 0, 1]"))).unwrap();
        assert!(written.compile::<f64, 3>().err().unwrap().to_string().contains("camera.up"));
    }
}
