//! The doc examples of the release, and the Rust in its manual. Each is named after the file that it was in.

fn core_algebra_interpolation() {
    use raystrip_core::interpolation::PiecewiseQuadratic;

    let ease = PiecewiseQuadratic::new([0.0, 1.0], [0.0, 0.0]);
    assert_eq!(ease.value(0.25), 0.125);
    assert_eq!(ease.slope(0.5), 2.0);
}

fn core_algebra_roots() {
    use raystrip_core::roots::Quartic;

    let cubic = Quartic::new([0.0, 1.0, -6.0, 11.0, -6.0]);
    assert_eq!(*cubic.roots(), [1.0, 2.0, 3.0]);
    assert_eq!(cubic.first_root(3.5..=1e300), None);
}

fn core_algebra_transform() -> Result<(), impl std::fmt::Debug> {
    use raystrip_core::{Transform, Vector};

    let world_from_part = Transform::scaling([2.0, 1.0])?
        .then(&Transform::rotation([0, 1], 90.0)?)
        .then(&Transform::translation([10.0, 0.0]));
    let tip = world_from_part.point(Vector([1.0, 0.0]));
    assert!((tip - Vector([10.0, 2.0])).length() < 1e-12);
    Ok::<(), raystrip_core::Error>(())
}

fn core_algebra_vector() {
    use raystrip_core::Vector;

    let diagonal = Vector::from([1.0, 1.0, 1.0, 1.0]);
    assert_eq!(diagonal.length(), 2.0);
}

fn core_animation_time() {
    use core::time::Duration;
    use raystrip_core::Time;

    assert_eq!(Time::from_millis(500) + Duration::from_secs(1), Time::from_micros(1_500_000));
}

fn core_animation_time_2() {
    use raystrip_core::{Clock, Time};

    let mut clock = Clock::from_millis(u32::MAX - 4);
    assert_eq!(clock.read(5), Time::from_millis(10));
}

fn core_builder_animation() -> Result<(), impl std::fmt::Debug> {
    use raystrip_core::*;
    let mut builder = SceneBuilder::<f32, 2, Inline<2, 0, 1>>::new(Shading::phong())?;
    let hub =
        builder.add_part(None, &Transform::translation([5.0, 0.0]), Motion::Spin([0, 1], 90.0))?;
    let white = builder.add_material(Material::new([255; 3]))?;
    builder.add_object_on(hub, &Shape::ball([0.0, 2.0], 1.0)?, white)?;
    let stored = builder.build(&Camera::new([0.0; 2]), &Screen::new(&[60])?)?;

    let mut stage = Stage::<_, 2, Inline<2, 0, 1>>::new();
    let after_a_second = stored.scene().at(Time::from_millis(1000), &mut stage)?;
    let hit = after_a_second.nearest_hit(&Ray::new([0.0, 0.0], [1.0, 0.0])?).unwrap();
    assert!((hit.distance - 2.0).abs() < 1e-5);
    Ok::<(), Error>(())
}

fn core_builder() -> Result<(), impl std::fmt::Debug> {
    use raystrip_core::{
        Camera, Fixed, Inline, Light, Material, SceneBuilder, Screen, Shading, Shape,
    };

    let mut builder = SceneBuilder::<Fixed, 2, Inline<4, 0, 1>>::new(Shading::phong())?;
    let red = builder.add_material(Material::new([255, 0, 0]).with_specular(0.0))?;
    builder.add_object(&Shape::ball([4.0, 0.0], 1.0)?, red)?;
    builder.add_light(Light::point([0.0, 0.0]))?;
    let stored = builder.build(&Camera::new([0.0, 0.0]), &Screen::new(&[3])?)?;

    assert!(stored.scene().pixels().eq([[0, 0, 0], [255, 0, 0], [0, 0, 0]]));
    Ok::<(), raystrip_core::Error>(())
}

fn core_description_camera() -> Result<(), impl std::fmt::Debug> {
    use raystrip_core::Camera;

    let camera =
        Camera::look_at([4.0, -3.0, 2.0], [0.0, 0.0, 0.5], [0.0, 0.0, 1.0])?.with_fov(35.0)?;
    Ok::<(), raystrip_core::Error>(())
}

fn core_description_keyframes() {
    use raystrip_core::{Ease, Keyframes};

    let there_and_back = Keyframes::new(&[(0.0, [0.0, -1.0]), (2.0, [0.0, 1.0])]).with_period(4.0);
    let blink = Keyframes::new(&[(0.0, 1.0), (0.1, 0.0)]).with_period(1.0).with_ease(Ease::Step);
}

fn core_description_light() {
    use raystrip_core::Shading;

    let dusk = Shading::phong().with_ambient([0.02, 0.02, 0.05]).with_background([8, 8, 24]);
}

fn core_description_light_2() {
    use raystrip_core::Light;

    let lamp =
        Light::spot([0.0, 0.0, 4.0], [0.0, 0.0, -1.0], 50.0, 0.3).with_color([255, 220, 170]);
}

fn core_description_material() {
    use raystrip_core::Material;

    let glaze = Material::new([200, 40, 30]).with_specular(0.6).with_shininess(120.0);
    let glass = Material::new([255; 3]).with_transparency(0.9).with_mirror(0.1).with_shadows(false);
}

fn core_description_screen() -> Result<(), impl std::fmt::Debug> {
    use raystrip_core::{Collapse, Screen};

    let strip = Screen::<3>::new(&[144])?.with_collapse(Collapse::Mean).with_samples(4)?;
    Ok::<(), raystrip_core::Error>(())
}

fn core_description_shape() -> Result<(), impl std::fmt::Debug> {
    use raystrip_core::{Shape, Transform};

    let tesseract =
        Shape::cuboid([0.0; 4], [2.0; 4])?.transformed(&Transform::rotation([0, 3], 45.0)?);
    assert!((tesseract.bounds().max[3] - 2.0_f64.sqrt()).abs() < 1e-9);
    Ok::<(), raystrip_core::Error>(())
}

fn core_image() {
    use raystrip_core::{Error, Fixed, Inline, Led, SceneImage, Stage, Time};

    const MY_FIRMWARE: u32 = 7;

    fn first_frame(flash: &[u8], leds: &mut [Led], send: impl FnMut(u8)) -> Result<(), Error> {
        let entry =
            SceneImage::load(flash, MY_FIRMWARE)?.entries().next().expect("no image is empty");
        let mut stage = Stage::<Fixed, 3, Inline<16, 0, 4>>::new();
        let scene = entry.scene::<Fixed, 3>()?.at(Time::ZERO, &mut stage)?;
        entry.strip().render(&scene, leds)?.wire_bytes().for_each(send);
        Ok(())
    }

    let erased = [0xff; 4096];
    assert!(first_frame(&erased, &mut [Led::OFF; 144], |_| {}).is_err());
}

fn core_lib() -> Result<(), impl std::fmt::Debug> {
    use raystrip_core::*;

    let mut builder = SceneBuilder::<Fixed, 2, Inline<1, 0, 1>>::new(Shading::phong())?;
    let orange = builder.add_material(Material::new([255, 96, 16]))?;
    builder.add_object(&Shape::ball([4.0, 0.0], 1.0)?, orange)?;
    builder.add_light(Light::point([0.0, 2.0]))?;
    let stored = builder.build(&Camera::new([0.0, 0.0]), &Screen::new(&[60])?)?;

    let (strip, mut leds) = (Strip::new(Chip::Ws2812b, stored.scene().size())?, [Led::OFF; 60]);
    let frame = strip.render(&stored.scene(), &mut leds)?;
    assert!(frame.rgb().nth(30).is_some_and(|led| led.r > 128));
    Ok::<(), Error>(())
}

fn core_number_fixed() {
    use raystrip_core::{Fixed, Scalar};

    let third = Fixed::from_f64(1.0) / Fixed::from_f64(3.0);
    assert_eq!(third.to_bits(), 21845);
}

fn core_number() {
    use raystrip_core::{Fixed, Scalar};

    fn mean<S: Scalar>(a: S, b: S) -> f64 {
        ((a + b) * S::from_f64(0.5)).to_f64()
    }
    assert_eq!(mean(1.0_f32, 2.0), mean(Fixed::from_f64(1.0), Fixed::from_f64(2.0)));
}

fn core_output_chip() {
    use raystrip_core::{Chip, ColorOrder};

    assert_eq!("GRB".parse(), Ok(Chip::Ws2812b.usual_order()));
    assert!("rgg".parse::<ColorOrder>().is_err());
}

fn core_output_strip() -> Result<(), impl std::fmt::Debug> {
    use raystrip_core::*;
    let builder = SceneBuilder::<f32, 2, Inline<0, 0, 0>>::new(
        Shading::phong().with_background([255, 0, 0]),
    )?;
    let stored = builder.build(&Camera::new([0.0; 2]), &Screen::new(&[60])?)?;
    let scene = stored.scene();
    let strip = Strip::new(Chip::Ws2812b, scene.size())?.with_current_limit(2000)?;
    let mut leds = [Led::OFF; 60];

    let frame = strip.render(&scene, &mut leds)?;
    assert!(frame.wire_bytes().take(3).eq([0, 255, 0]));
    assert_eq!(frame.milliamps(), 60 * 17);
    Ok::<(), Error>(())
}

fn core_polygon_clip() {
    use raystrip_core::Vector;
    use raystrip_core::polygon::clip;

    let [_, end] =
        clip::line([Vector([0.0, 0.0, 0.0, 1.0, 0.0]), Vector([4.0, 0.0, 0.0, 1.0, 100.0])])
            .unwrap();
    assert_eq!(end, Vector([1.0, 0.0, 0.0, 1.0, 25.0]));
}

fn core_polygon() -> Result<(), impl std::fmt::Debug> {
    use embedded_graphics::{mock_display::MockDisplay, pixelcolor::Rgb888};
    use raystrip_core::polygon::{Cell, Raster};
    use raystrip_core::*;
    let mut display = MockDisplay::<Rgb888>::new();

    let mut builder = SceneBuilder::<f32, 3, Inline<1, 0, 0>>::new(Shading::phong())?;
    let red = builder.add_material(Material::new([255, 0, 0]).with_glow(1.0))?;
    builder.add_object(&Shape::ball([3.0, 0.0, 0.0], 1.0)?, red)?;
    let stored = builder.build(&Camera::new([0.0; 3]), &Screen::new(&[7, 5])?)?;

    let Ok(()) = Raster::new().view(&stored.scene(), &mut [Cell::EMPTY; 14])?.draw(&mut display);
    display.assert_pattern(&[
        "KKKKKKK", //
        "KKRRRKK", //
        "KKRRRKK", //
        "KKRRRKK", //
        "KKKKKKK", //
    ]);
    Ok::<(), Error>(())
}

fn core_polygon_projective() -> Result<(), impl std::fmt::Debug> {
    use raystrip_core::Vector;
    use raystrip_core::polygon::Projective;

    let screen_from_world = Projective::look_at([0.0, -5.0, 0.0], [0.0; 3], [0.0, 0.0, 1.0])?
        .then(&Projective::perspective(90.0, 1.0, 1.0, 10.0)?)
        .then(&Projective::viewport([0.0, 0.0], [100.0, 100.0]));
    let Vector([x, y, _, w]) = screen_from_world.point(Vector([2.5, 0.0, 0.0]));
    assert!((x / w - 75.0_f64).abs() < 1e-9 && y / w == 50.0);
    Ok::<(), raystrip_core::Error>(())
}

fn core_scene() -> Result<(), impl std::fmt::Debug> {
    use raystrip_core::*;
    let mut builder = SceneBuilder::<f32, 3, Inline<1, 0, 0>>::new(Shading::phong())?;
    let white = builder.add_material(Material::new([255; 3]))?;
    builder.add_object(&Shape::ball([5.0, 0.0, 0.0], 1.0)?, white)?;
    let stored = builder.build(&Camera::new([0.0; 3]), &Screen::new(&[4, 3])?)?;
    let (scene, ray) = (stored.scene(), Ray::new([0.0; 3], [1.0, 0.0, 0.0])?);

    assert_eq!(scene.nearest_hit(&ray).map(|hit| hit.distance), Some(4.0));
    assert!(!scene.any_hit(&ray, 3.5));
    assert_eq!(scene.pixels().count(), 12);
    Ok::<(), Error>(())
}

fn core_shape_free_form() -> Result<(), impl std::fmt::Debug> {
    use raystrip_core::FreeForm;

    let height = |i, j| if i % 3 == 0 || j % 3 == 0 { 0.0 } else { 16.0 };
    let net = std::array::from_fn(|j| std::array::from_fn(|i| [i as f64, j as f64, height(i, j)]));
    assert_eq!(FreeForm::bezier(net)?.point(0.5, 0.5).0, [1.5, 1.5, 9.0]);
    Ok::<(), raystrip_core::Error>(())
}

fn core_shape_patch() -> Result<(), impl std::fmt::Debug> {
    use raystrip_core::{Frustum, Patch, Ray, Solver};

    let frustum =
        Frustum::new([0.0, 0.0, -3.0], [-1.0, -1.0, 0.0], [1.0, -1.0, 0.0], [-1.0, 1.0, 0.0])?;
    let normals = [[-1.0, -1.0, 2.0], [1.0, -1.0, 2.0], [1.0, 1.0, 2.0], [-1.0, 1.0, 2.0]];
    let dome = Patch::from_corners(frustum, [1.0; 4], normals)?;

    let ray = Ray::new([0.0, 0.0, 5.0], [0.0, 0.0, -1.0])?;
    let hit = dome.prepare::<f32>()?.nearest_hit(&ray, Solver::stepped()).unwrap();
    assert!((f64::from(hit.distance) - (5.0 - dome.point(0.5, 0.5)[2])).abs() < 1e-5);
    Ok::<(), raystrip_core::Error>(())
}

fn core_shape_patch_solver() -> Result<(), impl std::fmt::Debug> {
    use raystrip_core::{Frustum, Patch, Ray, Solver};

    let frustum = Frustum::new([0.0; 3], [-1.0, -1.0, 1.0], [1.0, -1.0, 1.0], [-1.0, 1.0, 1.0])?;
    let patch = Patch::from_net(frustum, [[0.5; 4]; 4])?.prepare::<f32>()?;
    let ray = Ray::new([0.3, 0.2, 5.0], [0.0, 0.0, -1.0])?;
    for solver in [Solver::stepped(), Solver::uniform(), Solver::closed_form()] {
        assert!((patch.nearest_hit(&ray, solver).unwrap().distance - 3.0).abs() < 1e-5);
    }
    Ok::<(), raystrip_core::Error>(())
}

fn core_shape_ray() -> Result<(), impl std::fmt::Debug> {
    use raystrip_core::Ray;

    let ray = Ray::<f32, 2>::new([1.0, 1.0], [0.0, -10.0])?;
    assert_eq!(ray.at(3.0).0, [1.0, -2.0]);
    Ok::<(), raystrip_core::Error>(())
}

fn core_shape_triangle() -> Result<(), impl std::fmt::Debug> {
    use raystrip_core::*;
    type Room<const TRIANGLES: usize> = Inline<1, 0, 0, 0, TRIANGLES>;

    let mut builder = SceneBuilder::<f32, 3, Room<2>>::new(Shading::phong())?;
    let [a, b, c, d] = [[0.0, 0.0, 0.0], [2.0, 0.0, 0.0], [2.0, 2.0, 0.0], [0.0, 2.0, 0.0]];
    let square = builder.add_mesh([Triangle::new([a, b, c]), Triangle::new([a, c, d])])?;
    assert!((square.bounds().center() - Vector([1.0, 1.0, 0.0])).length() < 1e-6);
    Ok::<(), Error>(())
}

fn core_storage() -> Result<(), impl std::fmt::Debug> {
    use raystrip_core::{Error, Inline, Light, SceneBuilder, Shading};

    let mut builder = SceneBuilder::<f32, 2, Inline<8, 0, 1>>::new(Shading::phong())?;
    builder.add_light(Light::point([0.0, 5.0]))?;
    assert!(matches!(builder.add_light(Light::point([5.0, 0.0])), Err(Error::Full { .. })));
    Ok::<(), Error>(())
}

fn host_bake_image() -> Result<(), impl std::fmt::Debug> {
    use raystrip::core::{Fixed, SceneImage};
    use raystrip::{Board, SceneFile};

    let scenes = [SceneFile::open("flatland")?, SceneFile::open("orbit")?];
    let bytes = Board::PICO.image(&scenes, 7)?;
    let orbit = SceneImage::load(&bytes, 7)?.entries().nth(1).unwrap();
    assert_eq!(orbit.scene::<Fixed, 3>()?.size(), [144, 1, 1]);
    Ok::<(), raystrip::Error>(())
}

fn host_bake() -> Result<(), impl std::fmt::Debug> {
    use raystrip::{Board, SceneFile};

    let baked = Board::PICO.bake(&SceneFile::open("orbit")?)?;
    assert!(baked.source.contains("pub static SCENE"));
    Ok::<(), raystrip::Error>(())
}

fn host_error() {
    let error = raystrip::SceneFile::parse("mine.toml", "version = 1\nambiant = 0.2").unwrap_err();
    assert_eq!(error.line(), Some(2));
    assert!(error.to_string().ends_with("did you mean `ambient`?"));
    assert_eq!(format!("{error:?}"), error.to_string());
}

fn host_fit() -> Result<(), impl std::fmt::Debug> {
    let folder = tempfile::tempdir()?;
    let model = folder.path().join("saddle.bpt");
    std::fs::write(&model, "1\n1 1\n0 0 0\n1 0 0.2\n0 1 0.2\n1 1 0\n")?;
    // With the upgrade step in the changelog.
    let fit = raystrip::Fit::with_triangles(&model, 0.005)?;
    assert!(fit.error_from_model < 0.005 && !fit.patches().is_empty());
    Ok::<(), Box<dyn std::error::Error>>(())
}

fn host_heap() -> Result<(), impl std::fmt::Debug> {
    use raystrip::core::{Material, SceneBuilder, Shading, Shape};

    let mut builder = SceneBuilder::<f32, 3, raystrip::Heap>::new(Shading::phong())?;
    let white = builder.add_material(Material::new([255; 3]))?;
    for x in 0..1000 {
        builder.add_object(&Shape::ball([f64::from(x), 0.0, 0.0], 0.5)?, white)?;
    }
    Ok::<(), raystrip::Error>(())
}

fn host_lib() -> Result<(), impl std::fmt::Debug> {
    use raystrip::core::Time;
    use raystrip::{Options, Renderer, SceneFile};

    let scene = SceneFile::open("jar")?.with_size(&[64, 48]);
    let picture = Renderer::new(&scene, &Options::default())?.render(Time::ZERO)?;
    assert_eq!(picture.pixels().len(), 64 * 48);
    Ok::<(), raystrip::Error>(())
}

fn host_render_cpu() -> Result<(), impl std::fmt::Debug> {
    use raystrip::core::Ray;
    use raystrip::{SceneFile, Simd};

    let ball = SceneFile::open("ball")?.compile::<f32, 3>()?;
    let rays = [Ray::new([-5.0, 0.0, 0.0], [1.0, 0.0, 0.0])?; 100];
    let mut hits = [None; 100];
    Simd::best().nearest_hits(&ball.scene(), &rays, &mut hits);
    assert!((hits[99].unwrap().distance - 4.0).abs() < 0.05);
    Ok::<(), raystrip::Error>(())
}

fn host_render_gpu() -> Result<(), impl std::fmt::Debug> {
    use raystrip::core::Time;
    use raystrip::{Gpu, SceneFile};

    let stored = SceneFile::open("jar")?.with_size(&[64, 48]).compile::<f32, 3>()?;
    let picture = Gpu::new()?.upload(&stored.scene())?.render(Time::ZERO)?;
    assert_eq!(picture.size(), [64, 48, 1]);
    Ok::<(), raystrip::Error>(())
}

fn host_render_picture() -> Result<(), impl std::fmt::Debug> {
    use raystrip::core::{Led, Time};
    use raystrip::{Options, Renderer, SceneFile};

    let file = SceneFile::open("flatland")?.with_size(&[60]);
    let picture = Renderer::new(&file, &Options::default())?.render(Time::ZERO)?;
    let (strip, mut leds) = (file.strip()?, [Led::OFF; 60]);
    assert!(picture.on_strip(&strip, &mut leds)?.milliamps() <= strip.current_limit());
    Ok::<(), raystrip::Error>(())
}

fn host_render_renderer() -> Result<(), impl std::fmt::Debug> {
    use raystrip::core::Time;
    use raystrip::{Options, Renderer, ScalarKind, SceneFile};

    let mut options = Options::default();
    options.scalar = ScalarKind::Fixed;
    let renderer = Renderer::new(&SceneFile::open("orbit")?, &options)?;
    assert_ne!(renderer.render(Time::ZERO)?, renderer.render(Time::from_millis(500))?);
    Ok::<(), raystrip::Error>(())
}

fn host_scene() -> Result<(), impl std::fmt::Debug> {
    use raystrip::SceneFile;
    use raystrip::core::Ray;

    let file =
        SceneFile::parse("disc", "dimensions = 2\nobject = [{ type = 'ball', radius = 2 }]")?;
    let stored = file.compile::<f64, 2>()?;
    let hit = stored.scene().nearest_hit(&Ray::new([-5.0, 0.0], [1.0, 0.0])?);
    assert_eq!(hit.map(|hit| hit.distance), Some(3.0));
    Ok::<(), raystrip::Error>(())
}

fn host_shell() -> Result<(), impl std::fmt::Debug> {
    use raystrip::Shell;

    let patches = Shell::ball(1.0)?.patches([4, 4, 4])?;
    assert_eq!(patches.len(), 96);
    assert!((patches[7].point(0.4, 0.9).length() - 1.0).abs() < 1e-3);
    Ok::<(), raystrip::Error>(())
}
