//! Hazes, against sums taken step by step along each ray.

use crate::support::*;
use raystrip::SceneFile;
use raystrip::core::*;

/// With channels as typed and nothing dimmed. Pixel i of 40 looks along x from x = −9, at y = 2 − (i + ½) / 10.
fn scene(camera: &str, objects: &str) -> String {
    format!(
        "dimensions = 2\nshading = 'falloff'\nfalloff = {{ k = 1, n = 0 }}\nambient = 1\nlight = []\nscreen.size = 40
         camera = {{ position = [-9, 0], projection = 'orthographic', extent = 4{camera} }}\nobject = [{objects}]"
    )
}

const HAZE: &str =
    "{ type = 'haze', center = [0.5, 0.2], radius = [3, 1.5], color = '#c80', glow = 0.6 }";

/// The light that [`HAZE`] gives between two values of x, with its own colour as one.
fn gathered(y: f64, [from, to]: [f64; 2]) -> f64 {
    let step = (to - from) / 2000.0;
    let density =
        |x: f64| (1.0 - ((x - 0.5) / 3.0).powi(2) - ((y - 0.2) / 1.5).powi(2)).max(0.0).powi(2);
    let sum: f64 = (0..2000).map(|i| density(from + step * (f64::from(i) + 0.5))).sum();
    0.6 * 15.0 / 16.0 * sum * step / 3.0
}

fn assert_gives(text: &str, blue: u8, light: impl Fn(f64) -> f64) {
    let pixel = |i: u32| {
        let light = light(2.0 - (f64::from(i) + 0.5) / 10.0);
        [(204.0 * light).round() as u8, (136.0 * light).round() as u8, blue]
    };
    let expected = Vec::from_iter((0..40).map(pixel));
    assert!(expected[18][0] > 20);
    for scalar in SCALARS {
        assert!(difference(&render_in(scalar, text, 0.0), &expected) <= 1, "{scalar:?}: {text}");
    }
}

#[test]
fn a_ray_gathers_the_gas_from_where_it_starts_to_where_it_ends() {
    assert_gives(&scene("", HAZE), 0, |y| gathered(y, [-3.0, 4.0]));
    assert_gives(&scene(", near = 8, far = 10", HAZE), 0, |y| gathered(y, [-1.0, 1.0]));
    let wall = "{ type = 'box', size = [0, 9], color = '#008' }";
    assert_gives(&scene("", &format!("{HAZE}, {wall}")), 0x88, |y| gathered(y, [-3.0, 0.0]));
}

#[test]
fn it_is_seen_in_mirrors_and_through_glass() {
    let sheet = |keys| format!("{HAZE}, {{ type = 'box', size = [0, 9], {keys} }}");
    let mirror = sheet("color = '#000', mirror = 0.5");
    assert_gives(&scene("", &mirror), 0, |y| 1.5 * gathered(y, [-3.0, 0.0]));
    let pane = sheet("color = '#888', transparency = 1");
    let tinted = |y| gathered(y, [-3.0, 0.0]) + 136.0 / 255.0 * gathered(y, [0.0, 4.0]);
    assert_gives(&scene("", &pane), 0, tinted);
}

#[test]
fn its_paint_is_read_halfway_along_what_is_seen_of_it() {
    let paint = "{ type = 'gradient', from = [-1, 0], to = [1, 0], palette = ['#000', '#f00000'] }";
    let haze = format!("{{ type = 'haze', radius = 1, center = [0, 0.05], color = {paint} }}");
    let middle = |camera| render(&scene(camera, &haze), 0.0)[19][0];
    // Half of the gas, at a quarter and at three quarters of the palette.
    assert_eq!([middle(""), middle(", far = 9"), middle(", near = 9")], [120, 30, 90]);
}

#[test]
fn each_ray_is_capped_before_a_pixels_mean_is_taken() {
    let text = "screen = { size = 1, collapse = 'mean', samples = 3, aperture = 90 }\nshading = 'falloff'
                camera.position = [-9, 0, 0]\nobject = [{ type = 'haze', color = '#f00', glow = 9 }]";
    assert_eq!(render(text, 0.0), [[85, 0, 0]]);
    assert_eq!(
        render(&text.replace("mean', samples = 3", "nearest', samples = 2"), 0.0),
        [[255, 0, 0]]
    );
}

#[test]
fn it_stops_no_ray_and_is_framed_like_any_object() {
    let text = "dimensions = 2\nobject = [{ type = 'haze', center = [40, 30], color = '#fff' }]";
    let stored = SceneFile::parse("s", text).unwrap().compile::<f64, 2>().unwrap();
    assert!(!stored.scene().any_hit(&Ray::new([0.0, 0.0], [4.0, 3.0]).unwrap(), 99.0));
    assert_eq!([0, 72, 143].map(|x| stored.scene().pixel([x, 0, 0])[0]), [0, 255, 0]);
}

#[test]
fn keyframes_change_its_glow_and_shrink_it_to_nothing() {
    let frames = "[{ time = 0, glow = 0.2, scale = 1 }, { time = 1, glow = 1, scale = 1 }, { time = 2, scale = 0 }]";
    let haze = format!(
        "{{ type = 'haze', position = [0, 0.05], color = '#fff', once = true, keyframes = {frames} }}"
    );
    for scalar in SCALARS {
        let middle = |seconds| render_in(scalar, &scene("", &haze), seconds)[19][0];
        assert_eq!([0.0, 1.0, 2.0, 1e6].map(middle), [51, 255, 0, 0]);
    }
}

#[test]
fn an_instances_keyframes_fill_in_what_its_shapes_leave_out() {
    let instance = "{ type = 'instance', symbol = 's', keyframes = [{ time = 0, glow = 0.2, color = '#640000' }] }";
    let symbol = |keys| format!("\nsymbol.s = [{{ type = 'haze', center = [0, 0.05], {keys} }}]");
    let middle = |keys| render(&(scene("", instance) + &symbol(keys)), 0.0)[19][0];
    assert_eq!(
        ["color = '#f00'", "glow = 0.4", "color = '#f00', glow = 0.4"].map(middle),
        [51, 40, 102]
    );
}

#[test]
fn a_builder_and_a_stage_name_the_room_that_they_lack() -> Result<(), Error> {
    let (ball, paint) =
        (Shape::ball([4.0, 0.0], 1.0)?, Paint::noise(Noise::new(1.0), palettes::ICE));
    let mut builder =
        SceneBuilder::<Fixed, 2, room!(objects: 2, hazes: 1, paints: 1)>::new(Shading::phong())?;
    let hub = builder.add_part(None, &Transform::identity(), Motion::Spin([0, 1], 90.0))?;
    let ice = builder.add_paint(hub, &paint)?;
    let gas = builder.add_material(Material::new([0; 3]).with_paint(ice).with_glow(1.0))?;
    assert!(builder.add_haze(&Shape::cuboid([0.0; 2], [1.0; 2])?, gas).is_err());
    builder.add_haze_on(hub, &ball, gas)?;
    let lacks =
        |error: Error, name: &str| assert!(error.to_string().contains(&format!("raise `{name}`")));
    lacks(builder.add_haze(&ball, gas).unwrap_err(), "hazes");
    lacks(builder.add_paint(None, &paint).unwrap_err(), "paints");

    let stored = builder.build(&Camera::new([0.0; 2]), &Screen::new(&[1])?)?;
    let (scene, mut stage) = (stored.scene(), stored.stage());
    lacks(
        scene.at(Time::ZERO, &mut Stage::<_, 2, room!(objects: 2, hazes: 1)>::new()).unwrap_err(),
        "paints",
    );
    let mut seen =
        |millis| scene.at(Time::from_millis(millis), &mut stage).map(|it| it.pixel([0; 3]));
    assert_eq!([seen(1000)?, seen(4000)?], [[0; 3], scene.pixel([0; 3])]);
    assert!(scene.pixel([0; 3])[2] >= 0x60);
    Ok(())
}
