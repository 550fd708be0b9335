//! Mirrors and glass, held against what optics says and not against earlier pictures.

use crate::shapes::Polygons;
use crate::support::*;
use raystrip::core::{Ray, Rgb, Time};
use raystrip::{BackendKind, Options, Renderer, SceneFile, Simd};

type Way<'a> = &'a dyn Fn(&str) -> Vec<Rgb>;

fn pixels(text: &str, options: &Options) -> Vec<Rgb> {
    let renderer = SceneFile::parse("optics.toml", text)
        .and_then(|file| Renderer::new(&file, options))
        .unwrap_or_else(|error| panic!("{error}"));
    renderer.render(Time::ZERO).unwrap().pixels().collect()
}

/// Each law becomes a test in every number type and on every kind of lane, and one on the GPU.
macro_rules! laws {
    ($($law:ident),* $(,)?) => {$(
        mod $law {
            use super::*;

            #[test]
            fn on_a_cpu() {
                let mut options = Options::default();
                for (scalar, simd) in SCALARS.iter().flat_map(|&it| Simd::available().map(move |simd| (it, simd))) {
                    println!("{scalar:?} on {}", simd.name());
                    (options.scalar, options.simd) = (scalar, simd);
                    $law(&|text| pixels(text, &options));
                }
            }

            #[test]
            #[cfg(feature = "gpu")]
            #[ignore = "needs a GPU adapter; tests/run runs it"]
            fn on_a_gpu() {
                let gpu = raystrip::Gpu::new().unwrap();
                $law(&|text| crate::gpu::pixels(&gpu, &SceneFile::parse("optics.toml", text).unwrap()));
            }
        }
    )*};
}

laws!(
    a_flat_mirror_shows_the_mirrored_scene,
    a_slab_shifts_a_ray_without_turning_it,
    a_shell_focuses_as_a_ball_does,
    light_is_trapped_past_the_critical_angle,
    an_index_of_one_bends_nothing_and_nor_does_a_thin_pane,
    the_shares_of_every_leg_add_up,
    a_ray_meets_each_wall_once,
    glass_on_a_floor_is_not_speckled,
    light_passes_what_casts_no_shadow,
);

/// With this, a pixel is its object's colour as it is written.
const UNLIT: &str = "shading = 'falloff'\nfalloff = { k = 1, n = 0 }\nambient = 1\nlight = []\n";

const GLASS: &str = "transparency = 1\ncolor = '#fff'\n";

/// A wall across x whose red tells where it is met: 0 at the first y, and 255 at the second.
fn ruler(x: f64, [from, to]: [f64; 2]) -> String {
    format!(
        "[[object]]\ntype = 'simplex'\nvertices = [[{x}, {from}], [{x}, {to}]]
         corners = ['#008000', '#ff8000', '#ff8000', '#008000']\n"
    )
}

fn a_flat_mirror_shows_the_mirrored_scene(draw: Way<'_>) {
    let corners = "a = [3, -4, -4]\nb = [3, 4, -4]\nd = [3, -4, 4]";
    let square = "[[3, -4, -4], [3, 4, -4], [3, 4, 4], [3, -4, 4]]";
    let in_three = [
        format!("type = 'patch'\n{corners}"),
        format!("type = 'mesh'\nvertices = {square}\nfaces = [[0, 1, 2, 3]]"),
        "type = 'simplex'\nvertices = [[3, -6, -3], [3, 6, -3], [3, 0, 9]]".into(),
    ];
    for (n, shading) in (2..=6).flat_map(|n| [(n, "phong"), (n, "falloff")]) {
        let at = |x: f64, y: f64| format!("{:?}", [&[x, y][..], &vec![0.0; n - 2]].concat());
        let head = format!(
            "dimensions = {n}\nshading = '{shading}'\nfalloff = {{ k = 5, n = 1 }}\nbackground = '#123'
             screen.size = {}\ncamera = {{ position = {}, fov = 40 }}\n",
            if n == 2 { "400" } else { "[40, 30]" },
            at(0.0, 0.0),
        );
        // The mirror is at x = 3, and these are behind the eye.
        let things = |x: &dyn Fn(f64) -> f64| {
            format!(
                "[[light]]\nposition = {}
                 [[object]]\ntype = 'ball'\ncenter = {}\ncolor = '#f80'
                 [[object]]\ntype = 'box'\ncenter = {}\nsize = 2.5\ncolor = '#4cf'\n",
                at(x(1.0), 2.0),
                at(x(-1.5), 0.9),
                at(x(-4.0), -1.2),
            )
        };
        let mirrored = draw(&(head.clone() + &things(&|x| 6.0 - x)));
        assert!(mirrored.iter().filter(|&&it| it != [0x11, 0x22, 0x33]).count() > 100);
        let solid = format!("type = 'box'\ncenter = {}\nsize = 8", at(7.0, 0.0));
        for mirror in [&solid].into_iter().chain(in_three.iter().filter(|_| n == 3)) {
            let mirror = format!("[[object]]\nmirror = 1\nspecular = 0\n{mirror}");
            let apart =
                count_past(2, &draw(&(head.clone() + &things(&|x| x) + &mirror)), &mirrored);
            assert!(apart <= 3, "{apart} pixels in {n}D by {shading}: {mirror}");
        }
    }
}

fn a_slab_shifts_a_ray_without_turning_it(draw: Way<'_>) {
    let (thickness, incidence) = (1.5, 40_f64.to_radians());
    let refraction = (incidence.sin() / 1.5).asin();
    let shift = thickness * (incidence - refraction).sin() / refraction.cos();
    let head = format!(
        "{UNLIT}dimensions = 2\ncamera = {{ position = [0, 0], projection = 'orthographic', extent = 1 }}\n"
    );
    let slab = format!(
        "[[object]]\n{GLASS}type = 'box'\nsize = [{thickness}, 6]\nposition = [4, 0]\nrotate = {{ xy = 40 }}\n"
    );
    for x in [8.0, 30.0] {
        let through = draw(&(head.clone() + &slab + &ruler(x, [shift - 0.6, shift + 0.6])));
        let plain = draw(&(head.clone() + &ruler(x, [-0.6, 0.6])));
        assert!(plain[0][0] > 200 && difference(&through, &plain) <= 1, "at {x}");
    }
}

fn a_shell_focuses_as_a_ball_does(draw: Way<'_>) {
    let beam = |shape: &str, extent: f64, target: &str| {
        draw(&format!(
            "{UNLIT}screen.size = [16, 16]
             camera = {{ position = [-3, 0, 0], projection = 'orthographic', extent = {extent} }}
             [[object]]\n{GLASS}{shape}\n[[object]]\n{target}"
        ))
    };
    let (ball, shell) = ("type = 'ball'", "type = 'shell'\ncuts = 16");
    // A ball of index n has its focus n / 2(n − 1) radii from its centre.
    for (shape, x, lit) in
        [ball, shell].into_iter().flat_map(|it| [(it, 1.5, 256..257), (it, 2.0, 1..40)])
    {
        let speck = format!("type = 'ball'\nradius = 0.011\ncenter = [{x}, 0, 0]");
        let count = beam(shape, 0.2, &speck).iter().filter(|it| it[0] > 0).count();
        assert!(lit.contains(&count), "{count} rays at {x}: {shape}");
    }
    let wall = "type = 'patch'\na = [3, -2, -2]\nb = [3, 2, -2]\nd = [3, -2, 2]
                corners = ['#000', '#f00', '#ff0', '#0f0']";
    assert!(difference(&beam(shell, 1.0, wall), &beam(ball, 1.0, wall)) <= 1);
}

fn light_is_trapped_past_the_critical_angle(draw: Way<'_>) {
    for ior in [1.33_f64, 1.5, 2.42] {
        // A trapped ray runs out of bounces long before the slab ends, and then shows its colour.
        let strip = draw(&format!(
            "{UNLIT}dimensions = 2\nbounces = 8\nbackground = '#0f0'\nscreen.size = 500
             camera = {{ position = [0, 0], fov = 120 }}
             [[object]]\ntype = 'box'\nsize = [1, 50]\ntransparency = 1\nior = {ior}\ncolor = '#ffffff'"
        ));
        for (index, &pixel) in strip.iter().enumerate() {
            let angle = ((index as f64 - 249.5) / 250.0 * 60_f64.to_radians().tan()).atan();
            let past = angle.abs() - ior.recip().asin();
            let expected = if past < 0.0 { [0, 255, 0] } else { [255; 3] };
            assert!(pixel == expected || past.abs() < 1e-4, "{pixel:?} at {angle} for {ior}");
        }
    }
}

/// Closed shapes of about radius 1, one for each kind of surface.
fn solids() -> [String; 5] {
    let Polygons { points: vertices, faces } = Polygons::globe(12, |_| 1.0);
    [
        "type = 'ball'\nscale = [1, 1.2, 0.7]".into(),
        "type = 'box'\nsize = 1.3\nrotate = { xy = 25, xz = 35 }".into(),
        "type = 'shell'\ncuts = 6".into(),
        "type = 'shell'\nradius = [0.8, 1.1, 1]\ncuts = 8\nrotate = { yz = 20 }".into(),
        format!("type = 'mesh'\nvertices = {vertices:?}\nfaces = {faces:?}"),
    ]
}

const FROM_AFAR: &str =
    "screen.size = [80, 80]\ncamera = { position = [-5, 0.1, 0.2], fov = 32 }\n";

fn an_index_of_one_bends_nothing_and_nor_does_a_thin_pane(draw: Way<'_>) {
    let head = format!(
        "{UNLIT}{FROM_AFAR}[[object]]\ntype = 'patch'\na = [3, -3, -3]\nb = [3, 3, -3]\nd = [3, -3, 3]
         corners = ['#000', '#f00', '#ff0', '#0f0']\n"
    );
    let plain = draw(&head);
    let pane = "type = 'box'\nsize = [0, 2, 2]\nrotate = { xy = 50 }".to_owned();
    for shape in solids().map(|solid| solid + "\nior = 1").into_iter().chain([pane]) {
        let apart = count_past(1, &draw(&format!("{head}[[object]]\n{GLASS}{shape}")), &plain);
        assert_eq!(apart, 0, "{shape}");
    }
}

fn the_shares_of_every_leg_add_up(draw: Way<'_>) {
    // Square on, between the faces of a slab with a background of 0.2 on both sides.
    fn seen(color: f64, is_inside: bool, bounces: u32) -> f64 {
        let onward = |is_inside| if is_inside { seen(color, true, bounces - 1) } else { 0.2 };
        match bounces {
            0 => color,
            _ => 0.2 * color + 0.3 * onward(is_inside) + 0.5 * color * onward(!is_inside),
        }
    }
    for bounces in 0..=8 {
        let strip = draw(&format!(
            "{UNLIT}dimensions = 2\nbounces = {bounces}\nbackground = '#333'\ncamera.position = [-3, 0]
             screen = {{ size = 3, antialias = 9 }}
             [[object]]\ntype = 'box'\nsize = [1, 90]\nmirror = 0.3\ntransparency = 0.5\ncolor = '#f93'"
        ));
        let expected = [1.0, 0.6, 0.2].map(|it| (255.0 * seen(it, false, bounces)).round() as u8);
        assert!(difference(&strip, &[expected; 3]) <= 1, "{bounces}: {strip:?} for {expected:?}");
    }
}

fn a_ray_meets_each_wall_once(draw: Way<'_>) {
    for solid in solids() {
        let glass = format!("[[object]]\ntransparency = 1\nior = 1\ncolor = '#808080'\n{solid}");
        let picture = draw(&format!("{UNLIT}{FROM_AFAR}background = '#fff'\n{glass}"));
        let count = |level| picture.iter().filter(|pixel| pixel[0] == level).count();
        // At the very outline, the way in and the way out are one.
        assert!(count(64) > 1000 && count(128) < 10, "{} and {}: {solid}", count(64), count(128));
        assert_eq!(count(64) + count(128) + count(255), 6400, "{solid}");

        // A ray that met a convex mirror twice would have no bounce left, and show its black.
        let mirror = format!("[[object]]\nmirror = 1\ncolor = '#000'\n{solid}");
        let mirrored =
            draw(&format!("{UNLIT}{FROM_AFAR}bounces = 1\nbackground = '#fff'\n{mirror}"));
        for index in (0..6400).filter(|&index| mirrored[index] != [255; 3]) {
            // Within rounding of a box's outline, a hit may be put on the face behind that edge.
            let is_outline = [0, 79, 81, 160].iter().any(|it| picture[index + it - 80][0] == 255);
            assert!(is_outline && solid.contains("box"), "pixel {index}: {solid}");
        }
    }
}

fn glass_on_a_floor_is_not_speckled(draw: Way<'_>) {
    let Polygons { points: vertices, faces } = Polygons::brick();
    let low = vertices.iter().map(|vertex| vertex[2]).fold(0.0, f64::min);
    let brick = format!("type = 'mesh'\nvertices = {vertices:?}\nfaces = {faces:?}");
    for (shape, height) in [("type = 'box'\nsize = 2", 1.0), (&brick, -low)] {
        let lifted_by = |gap: f64| {
            draw(&format!(
                "{UNLIT}background = '#00f'\nbounces = 6\nscreen.size = [60, 60]
                 camera = {{ position = [-5, 1, 6], look_at = [0, 0, 1], fov = 30 }}
                 [[object]]\ntype = 'box'\nsize = [12, 12, 1]\ncenter = [0, 0, -0.5]\ncolor = '#f00'
                 [[object]]\n{GLASS}ior = 1.2\nrotate = {{ xy = 20 }}\nposition = [0, 0, {}]\n{shape}",
                height + gap
            ))
        };
        let apart = count_past(1, &lifted_by(0.0), &lifted_by(0.004));
        assert!(apart <= 12, "{apart}: {shape}");
    }
}

/// A floor, and a ball that is out of view between it and the light.
fn shaded_floor(ball: &str) -> String {
    format!(
        "screen.size = [30, 30]\ncamera = {{ position = [-3, 0, 2], look_at = [0, 0, 0], fov = 30 }}
         light = [{{ direction = [0, 0, -1] }}]\nraster.shadow_plane = [{{}}]
         [[object]]\ntype = 'box'\nsize = [9, 9, 0]
         [[object]]\ntype = 'ball'\nradius = 0.5\nposition = [0, 0, 5]\n{ball}"
    )
}

fn light_passes_what_casts_no_shadow(draw: Way<'_>) {
    let [opaque, glass, shadowless, away] =
        ["", GLASS, "shadows = false", "center = [50, 0, 0]"].map(|it| draw(&shaded_floor(it)));
    assert!(count_past(50, &opaque, &away) > 100);
    assert_eq!([difference(&glass, &opaque), difference(&shadowless, &away)], [0; 2]);
}

#[test]
fn what_casts_no_shadow_does_not_as_polygons_either_but_still_stops_a_callers_ray() {
    let mut options = Options::default();
    options.backend = BackendKind::Raster;
    light_passes_what_casts_no_shadow(&|text| pixels(&format!("bounces = 0\n{text}"), &options));

    let file = SceneFile::parse("floor", &shaded_floor("shadows = false")).unwrap();
    let (stored, ray) =
        (file.compile::<f32, 3>().unwrap(), Ray::new([0.0, 0.0, 1.0], [0.0, 0.0, 1.0]));
    let (ray, mut blocked) = (ray.unwrap(), [false]);
    Simd::best().any_hits(&stored.scene(), &[(ray, 9.0)], &mut blocked);
    assert!(blocked[0] && stored.scene().any_hit(&ray, 9.0));
}

#[test]
fn a_free_form_patch_is_a_mirror_too() {
    let rows = (0..16).map(|i| [3.0, f64::from(i % 4) * 2.0 - 3.0, f64::from(i / 4) * 2.0 - 3.0]);
    let scene = |x: f64| {
        format!(
            "{UNLIT}screen.size = [30, 30]\ncamera = {{ position = [0, 0, 0], fov = 40 }}
             [[object]]\ntype = 'ball'\ncenter = [{x}, 0.7, 0.3]\n"
        )
    };
    let mirror =
        format!("[[object]]\ntype = 'freeform'\nmirror = 1\npoints = {:?}", Vec::from_iter(rows));
    assert_eq!(render(&(scene(-2.0) + &mirror), 0.0), render(&scene(8.0), 0.0));
}

#[test]
fn the_polygon_pipeline_takes_mirrors_only_with_no_bounces() {
    let desk = Desk::new();
    desk.write("mirror.toml", "object = [{ type = 'ball', mirror = 0.5 }]");
    desk.write("plain.toml", "material.unused.mirror = 1\nobject = [{ type = 'ball' }]");
    desk.refuses("render mirror.toml --backend raster -o a.ppm", "--bounces 0");
    desk.run("render mirror.toml --size 40x30 --backend raster --bounces 0 -o a.ppm");
    desk.run("render plain.toml --size 40x30 --backend raster -o b.ppm");
    assert_eq!(desk.read("a.ppm"), desk.read("b.ppm"));
    desk.refuses("render mirror.toml --bounces 9 -o a.ppm", "0..=8");
}

#[test]
fn check_counts_the_bounced_rays() {
    let desk = Desk::new();
    for (keys, flags, rays) in [
        ("glow = 1", "", "1 from the eye, and at most 1 for shadows"),
        ("mirror = 1", "", "1 from the eye, and at most 4 bounced and 5 for shadows"),
        ("mirror = 0.1, transparency = 0.9", "--bounces 8", "at most 510 bounced and 511 for"),
        ("transparency = 1", "--bounces 2 --antialias 2", "at most 4 bounced and 6 for"),
    ] {
        desk.write("s.toml", format!("screen.size = 4\nobject = [{{ type = 'ball', {keys} }}]"));
        let report = desk.run(&format!("check s.toml {flags}"));
        assert!(report.contains(rays), "{report}");
    }
}
