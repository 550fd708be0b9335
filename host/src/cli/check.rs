//! `raystrip check`: what a scene holds, and what a board would need to play it.

use super::arguments::Scene;
use super::print;
use crate::error::Result;
use crate::{Options, Renderer, ScalarKind};
use raystrip_core::internal::records;
use raystrip_core::{Led, Scalar, Transform};

/// The counts and sizes of a compiled scene.
pub struct Census {
    objects: usize,
    patches: usize,
    lights: usize,
    parts: usize,
    rays_per_pixel: u32,
    /// The records, which a board keeps in flash.
    stored_bytes: usize,
    /// The stage on which a frame is posed.
    stage_bytes: usize,
}

impl Census {
    pub fn of<S: Scalar, const N: usize>(scene: &raystrip_core::Scene<'_, S, N>) -> Self {
        let (scene, rig) = (records(scene), records(scene).rig);
        let posed = size_of_val(scene.objects)
            + size_of_val(scene.nodes)
            + size_of_val(scene.materials)
            + size_of_val(scene.lights);
        let patches = size_of_val(scene.patches) + size_of_val(scene.patch_nodes);
        let parts =
            size_of_val(rig.parts) + size_of_val(rig.riders) + size_of_val(rig.carried_lights);
        let keyframes = size_of_val(rig.changes)
            + size_of_val(rig.tracks.starts)
            + size_of_val(rig.tracks.curves);
        Self {
            objects: scene.objects.len(),
            patches: scene.patches.len(),
            lights: scene.lights.len(),
            parts: rig.parts.len(),
            rays_per_pixel: scene.screen.fan() * scene.screen.subpixels(),
            stored_bytes: posed + patches + parts + keyframes,
            stage_bytes: if rig.is_still() {
                0
            } else {
                posed + rig.parts.len() * size_of::<Transform<S, N>>()
            },
        }
    }
}

pub fn run(scene: &Scene) -> Result<()> {
    let (file, renderer) = scene.load()?;
    let census = renderer.0.inspect().census();
    let size: Vec<_> = file.size().iter().map(u32::to_string).collect();
    let mut rows = vec![
        ("dimensions", file.dimensions().to_string()),
        ("screen", size.join("x")),
        ("rays per pixel", format!("{} from the eye", census.rays_per_pixel)),
        ("objects", census.objects.to_string()),
        ("patches", census.patches.to_string()),
        ("lights", census.lights.to_string()),
        ("moving parts", census.parts.to_string()),
        (
            "duration",
            if renderer.is_animated() {
                format!("{} s", file.duration().as_secs_f64())
            } else {
                "still".into()
            },
        ),
        ("bytes", census.stored_bytes.to_string()),
    ];
    let strip = file.strip().ok().filter(|_| file.is_for_leds());
    if let Some(strip) = &strip {
        rows.push(("LEDs", format!("{}, limited to {} mA", strip.count(), strip.current_limit())));
    }
    let led_bytes = strip.map_or(0, |strip| strip.count() * size_of::<Led>());
    rows.push(("on a board", match Renderer::new(&file, &Options { scalar: ScalarKind::Fixed, ..Options::default() }) {
        Ok(fixed) => {
            let Census { stored_bytes, stage_bytes, .. } = fixed.0.inspect().census();
            format!("fits fixed point; {stored_bytes} bytes of flash and {} of RAM, besides code and stack", stage_bytes + led_bytes)
        }
        Err(error) => format!("needs floats: {error}"),
    }));
    print(|out| {
        writeln!(out, "{} is a valid scene", file.name())?;
        rows.iter().try_for_each(|(name, value)| writeln!(out, "  {name:<16}{value}"))
    })
}
