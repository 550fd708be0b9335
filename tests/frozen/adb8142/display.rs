//! Draws a scene on an embedded-graphics display, as firmware would: built in code with no heap,
//! in fixed point, and with no frame buffer. The display here is the simulator, saved as a PNG.
//!
//!     cargo run --release --example display -- display.png

use embedded_graphics::pixelcolor::Rgb565;
use embedded_graphics::prelude::Size;
use embedded_graphics_simulator::{OutputSettingsBuilder, SimulatorDisplay};
use raystrip_core::{
    Camera, Fixed, Frustum, Inline, Light, Material, Patch, SceneBuilder, Screen, Shading, Shape,
};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args().nth(1).unwrap_or("display.png".into());

    // Room for three objects, one patch and one light.
    let mut builder = SceneBuilder::<Fixed, 3, Inline<3, 1, 1>>::new(
        Shading::phong().with_background([16, 24, 48]),
    )?;
    builder.add_light(Light::point([-3.0, 3.0, 6.0]))?;

    let frustum =
        Frustum::new([0.0, 0.0, -2.0], [-1.0, -1.0, 1.0], [1.0, -1.0, 1.0], [-1.0, 1.0, 1.0])?;
    let normals = [[-0.8, -0.8, 1.0], [0.8, -0.8, 1.0], [0.8, 0.8, 1.0], [-0.8, 0.8, 1.0]];
    let dome = builder.add_patches(&[Patch::from_corners(frustum, [1.0; 4], normals)?])?;
    for (shape, material) in [
        (dome, Material::from_corners([[0, 0, 255], [255, 0, 0], [255, 255, 0], [0, 255, 0]])),
        (Shape::ball([-1.2, 1.5, 0.4], 0.4)?, Material::new([255, 120, 20])),
        (Shape::cuboid([0.0; 3], [6.0, 6.0, 0.0])?, Material::new([200; 3])),
    ] {
        let material = builder.add_material(material)?;
        builder.add_object(&shape, material)?;
    }
    let camera =
        Camera::look_at([-6.0, -1.5, 3.0], [0.0, 0.2, 0.6], [0.0, 0.0, 1.0])?.with_fov(32.0)?;
    let stored = builder.build(&camera, &Screen::new(&[320, 240])?)?;

    let mut display = SimulatorDisplay::<Rgb565>::new(Size::new(320, 240));
    stored.scene().draw(&mut display)?;
    display.to_rgb_output_image(&OutputSettingsBuilder::new().scale(2).build()).save_png(&path)?;
    println!("wrote {path}");
    Ok(())
}
