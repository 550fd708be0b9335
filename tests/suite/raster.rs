//! The polygon pipeline against the ray caster.

use crate::projections::CAMERAS;
use crate::support::*;
use embedded_graphics::pixelcolor::Rgb888;
use embedded_graphics::prelude::*;
use embedded_graphics_simulator::SimulatorDisplay;
use raystrip::core::polygon::{Cell, Raster};
use raystrip::core::{Rgb, Time};
use raystrip::{BackendKind, Options, Renderer, SceneFile};

fn pixels(file: &SceneFile, backend: BackendKind, millis: u64) -> Vec<Rgb> {
    let mut options = Options::default();
    options.backend = backend;
    let renderer = Renderer::new(file, &options).unwrap_or_else(|error| panic!("{error}"));
    renderer.render(Time::from_millis(millis)).unwrap().pixels().collect()
}

fn scene(text: &str) -> SceneFile {
    SceneFile::parse("scene.toml", text).unwrap_or_else(|error| panic!("{error}"))
}

fn rastered(text: &str) -> Vec<Rgb> {
    pixels(&scene(text), BackendKind::Raster, 0)
}

/// The share of pixels that are more than 8 levels from the ray caster's, over three moments.
fn share_apart(file: &SceneFile) -> f64 {
    let [rastered, cast] = [BackendKind::Raster, BackendKind::Cpu]
        .map(|backend| [130, 2710, 7430].map(|millis| pixels(file, backend, millis)).concat());
    assert!(cast.iter().any(|&pixel| pixel != cast[0]));
    count_past(8, &rastered, &cast) as f64 / cast.len() as f64
}

#[test]
fn the_bundled_scenes_agree_and_agree_better_as_density_grows() {
    // These have paints, or are seen from inside.
    let for_trees = raystrip_boards::models::FOR_TREES;
    for name in
        SceneFile::bundled().filter(|name| *name != "glassware" && !for_trees.contains(name))
    {
        let file = SceneFile::open(name).unwrap().without_shadows().with_bounces(0);
        if file.dimensions() == 3 {
            let file = if file.size().len() == 1 {
                file
            } else {
                file.with_size(&[160, 120]).with_antialias(1)
            };
            let usual = share_apart(&file);
            let [coarse, fine] =
                [2, 20].map(|density| share_apart(&file.clone().with_density(density)));
            assert!(
                usual <= 0.02 && fine <= usual && usual <= coarse && fine <= 0.5 * coarse,
                "{name}: {coarse}, {usual}, {fine}"
            );
        }
    }
}

const THINGS: &str = "
    light = [{ position = [1, 2, 3], shadows = false }]
    [[object]]\ntype = 'ball'\ncenter = [4, 1.1, 0]\nradius = 0.8
    [[object]]\ntype = 'shell'\nposition = [4.5, -1, 0.7]\nscale = [0.5, -0.7, 0.6]\ncorners = ['#f00', '#0f0', '#00f', '#ff0']
    [[object]]\ntype = 'box'\nposition = [6.5, 0, -0.6]\nsize = [1.5, 3, 1]\nrotate = { xy = 25, xz = 10 }
    [[object]]\ntype = 'simplex'\nvertices = [[3, 0, -1], [8, 0.5, 2], [5, -2, -1]]\ncorners = ['#f00', '#0f0', '#00f', '#ff0']
";

#[test]
fn every_camera_and_screen_agrees() {
    for camera in CAMERAS.into_iter().chain(["axes = [[1, 0, 0], [0, -1, 0.2], [0, 0, 1]]"]) {
        let aim = if camera.starts_with("axes") { "" } else { "look_at = [5, 0, 0]" };
        for (model, screen) in [
            ("phong", "size = [120, 90]"),
            ("falloff", "size = [60, 45]\nantialias = 2"),
            ("phong", "size = [400]\noffset = 0.2"),
            ("falloff", "size = [400]\ncollapse = 'nearest'\nsamples = 4"),
            ("phong", "size = [400]\ncollapse = 'mean'\nsamples = 3\nantialias = 2"),
        ] {
            let text = format!(
                "shading = '{model}'\nfalloff = {{ k = 5, n = 1 }}\n{THINGS}[screen]\n{screen}\n[camera]\nposition = [0, 0, 0]\n{aim}\n{camera}"
            );
            assert!(share_apart(&scene(&text).with_density(24)) <= 0.005, "{camera}\n{screen}");
        }
    }
}

#[test]
fn no_seam_cracks_from_inside_a_closed_body() {
    let mut rng = fastrand::Rng::with_seed(4);
    for body in [
        "type = 'ball'",
        "type = 'box'",
        "type = 'shell'\ncuts = 3",
        "type = 'shell'\nsize = [2, 1, 1.5]",
        "type = 'shell'\ncuts = [1, 5, 2]\nscale = -1",
    ] {
        for density in [1, 2, 5, 8].repeat(3) {
            let text = format!(
                "screen.size = [256, 192]\nlight = []\ncamera = {{ position = {:?}, axes = [{:?}], fov = {} }}\n[[object]]\nglow = 1\n{body}",
                in_cube(&mut rng, 0.2).0,
                any_direction(&mut rng).0,
                rng.u8(20..140),
            );
            assert!(
                !pixels(&scene(&text).with_density(density), BackendKind::Raster, 0)
                    .contains(&[0; 3]),
                "{text}"
            );
        }
    }
}

#[test]
fn a_floor_that_runs_behind_the_eye_stays_drawn() {
    for floor in [
        "type = 'box'\nsize = [2000, 2000, 0]",
        "type = 'simplex'\nvertices = [[-900, -900, 0], [-900, 900, 0], [900, 0, 0]]",
    ] {
        let picture = rastered(&format!(
            "screen.size = [40, 30]\ncamera.position = [0, 0, 1]\n[[object]]\nglow = 1\n{floor}"
        ));
        assert!(
            picture[..600].iter().all(|&pixel| pixel == [0; 3])
                && !picture[600..].contains(&[0; 3]),
            "{floor}"
        );
    }
}

#[test]
fn back_faces_go_only_where_that_changes_nothing_unless_asked() {
    // A bowl seen from its focus shows only its back.
    let bowl = "[[object]]\ntype = 'patch'\na = [3, -0.5, -2]\nb = [3, 0.5, -2]\nd = [3, -0.5, -1]\nglow = 1";
    let with = |faces: &str, things: &str| {
        rastered(&format!(
            "screen.size = [80, 60]\ncamera.position = [0, 0, 0]\nraster.back_faces = '{faces}'\n{things}"
        ))
    };
    assert_eq!(with("auto", &format!("{THINGS}{bowl}")), with("keep", &format!("{THINGS}{bowl}")));
    assert!(
        with("auto", bowl).iter().any(|&pixel| pixel != [0; 3])
            && with("remove", bowl).iter().all(|&pixel| pixel == [0; 3])
    );
    // Every other shape faces outwards, mirrored or not.
    let closed = &THINGS[..THINGS.rfind("[[object]]").unwrap()];
    assert_eq!(with("remove", closed), with("keep", closed));
}

#[test]
fn flat_shading_has_one_colour_for_each_triangle_and_a_depth_cue_fades() {
    let colors = |keys: &str| {
        let picture = rastered(&format!(
            "screen.size = [90, 90]\nobject = [{{ type = 'ball' }}]\n[raster]\ndensity = 1\n{keys}"
        ));
        picture.into_iter().collect::<std::collections::HashSet<_>>().len()
    };
    assert!((5..=25).contains(&colors("shading = 'flat'")) && colors("") > 100);

    let wall = "screen.size = [4, 3]\nshading = 'falloff'\nfalloff = { k = 1, n = 0 }\nbackground = '#0000c8'\ncamera.position = [0, 0, 0]\n\
        object = [{ type = 'box', center = [5, 0, 0], size = [0, 50, 50], color = '#c80000', glow = 1 }]";
    assert_eq!(rastered(&format!("{wall}\nraster.depth_cue = [4, 8]")), [[150, 0, 50]; 12]);
}

/// Things over a tilted floor. One is above the light and one under the floor, and neither throws a shadow.
fn over_a_floor(light: &str, raster: &str) -> String {
    format!(
        "screen.size = [120, 90]\ncamera = {{ position = [-7, 1, 5], look_at = [0, 0, 0] }}\nlight = [{{ {light} }}]\n\
        [[object]]\ntype = 'simplex'\nvertices = [[-60, -50, -6], [-60, 50, -6], [60, 0, 6]]\nspecular = 0\n\
        [[object]]\ntype = 'ball'\ncenter = [0, 1.5, 1.2]\nradius = 0.8\n\
        [[object]]\ntype = 'box'\ncenter = [0, -1.5, 0.2]\nsize = 1.5\n\
        [[object]]\ntype = 'ball'\ncenter = [2, 0, -2]\n\
        [[object]]\ntype = 'ball'\ncenter = [2.2, 1, 8]\nradius = 0.3\n\
        [raster]\n{raster}\n[[raster.shadow_plane]]\nnormal = [0.1, 0, -1]"
    )
}

#[test]
fn projected_shadows_fall_where_cast_ones_do() {
    for light in [
        "position = [2, 1, 5]",
        "direction = [-1, 0.4, -1]",
        "position = [0, 0, 6], direction = [-0.3, 0, -1]",
    ] {
        let file = scene(&over_a_floor(light, ""));
        let shadowed = count_past(
            8,
            &pixels(&file, BackendKind::Raster, 0),
            &pixels(&file.clone().without_shadows(), BackendKind::Raster, 0),
        );
        assert!(shadowed > 150 && share_apart(&file) < 0.003, "{light}: {shadowed}");
    }
}

#[test]
fn several_samples_soften_a_shadows_edge_and_keep_its_middle() {
    let light = "direction = [-1, 0.4, -1]";
    let [hard, soft] =
        ["", "shadow_samples = 16\npenumbra = 15"].map(|keys| rastered(&over_a_floor(light, keys)));
    let (lit, dark) = (
        hard[hard.len() - 1][0],
        hard.iter().map(|pixel| pixel[0]).filter(|&level| level > 0).min().unwrap(),
    );
    let count = |picture: &[Rgb], test: &dyn Fn(u8) -> bool| {
        picture.iter().filter(|pixel| test(pixel[0])).count()
    };
    let is_between = |level: u8| dark < level && level < lit;
    assert!(count(&soft, &is_between) > count(&hard, &is_between) + 60);
    assert!(2 * count(&soft, &|level| level == dark) > count(&hard, &|level| level == dark));
}

#[test]
fn a_small_buffer_draws_the_same_picture_on_a_display() {
    let file = scene(&over_a_floor("position = [2, 1, 5]", "")).with_size(&[320, 240]);
    let (stored, whole) =
        (file.compile::<f32, 3>().unwrap(), pixels(&file, BackendKind::Raster, 0));
    let (scene, mut buffer) = (stored.scene(), [Cell::EMPTY; 512]);
    assert_eq!(size_of_val(&buffer), 8 << 10);
    let mut display = SimulatorDisplay::<Rgb888>::new(Size::new(320, 240));
    file.raster(&scene).unwrap().view(&scene, &mut buffer).unwrap().draw(&mut display).unwrap();
    let drawn = display
        .bounding_box()
        .points()
        .map(|point| display.get_pixel(point))
        .map(|color| [color.r(), color.g(), color.b()]);
    assert!(drawn.eq(whole));
    assert!(Raster::new().view(&scene, &mut []).is_err());
}

#[test]
fn what_the_pipeline_cannot_do_is_refused() {
    let desk = Desk::new();
    desk.write("rays.csv", "ox,oy,oz,dx,dy,dz\n0,0,0,1,0,0");
    desk.write("level.toml", over_a_floor("position = [10, 3, 1]", ""));
    desk.write(
        "many.toml",
        over_a_floor("position = [0, 0, 9]", "shadow_samples = 20") + "\n[[raster.shadow_plane]]",
    );
    for (command, words) in [
        ("render level.toml -o x.png", "raster.shadow_plane: a light must be off the plane"),
        ("render many.toml -o x.png", "raster.shadow_samples"),
        ("render flatland -o x.png", "draws 3 dimensions, and this scene has 2"),
        ("render ball -o x.png --scalar fixed", "needs f32 or f64"),
        ("render ball -o x.png --solver closed-form", "no solver"),
        ("trace ball rays.csv", "casts no rays"),
    ] {
        desk.refuses(&format!("{command} --backend raster"), words);
    }
    desk.refuses("render ball -o x.png --density 3", "is for `--backend raster`");
    assert!(
        desk.run("play top --to terminal --frames 2 --backend raster --scalar f64 --density 2")
            .contains("top")
    );
}

#[test]
fn a_scene_far_from_the_origin_is_drawn() {
    for center in ["[3000, 0, 0]", "[-700, 2500, 90]", "[40, 10, -9000]"] {
        let text =
            format!("screen.size = [60, 45]\nobject = [{{ type = 'ball', center = {center} }}]");
        assert!(share_apart(&scene(&text)) <= 0.02, "{center}");
    }
}

#[test]
fn a_wall_that_crosses_a_shadows_plane_takes_none_of_it() {
    let wall = "camera = { position = [-6, 2, 2], look_at = [0, 0, 0] }\n\
        light = [{ type = 'directional', direction = [1, 0, -1] }]\n\
        object = [{ type = 'box', size = [0, 9, 4] }, { type = 'box', center = [-3, 0, 3], size = [1, 9, 1] }]\n";
    assert!(
        rastered(wall)
            == rastered(&format!("{wall}raster.shadow_plane = [{{ point = [0, 0, 0] }}]"))
    );
}
