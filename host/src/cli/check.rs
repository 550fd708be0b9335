//! `raystrip check`: what a scene holds, and what a board would need to play it.

use super::print;
use super::report::warn;
use super::scene_flags::Scene;
use super::worst_pixel::Ceiling;
use crate::Board;
use crate::cli::inspect::inspect;
use crate::error::Result;
use crate::scene::starvation;
use raystrip_core::Scalar;
use raystrip_core::internal::{footprint, records};

/// The counts and sizes of a compiled scene.
pub struct Census {
    objects: usize,
    patches: usize,
    triangles: usize,
    free_forms: usize,
    lights: usize,
    parts: usize,
    ceiling: Ceiling,
    bytes: usize,
}

impl Census {
    pub fn of<S: Scalar, const N: usize>(scene: &raystrip_core::Scene<'_, S, N>) -> Self {
        let records = records(scene);
        Self {
            objects: records.objects.len(),
            patches: records.patches.len(),
            triangles: records.triangles.len(),
            free_forms: records.free_forms.len(),
            lights: records.lights.len(),
            parts: records.rig.parts.len(),
            ceiling: Ceiling::of(scene),
            bytes: footprint(scene).stored_bytes,
        }
    }
}

pub fn run(scene: &Scene) -> Result<()> {
    let (file, renderer) = scene.load()?;
    let census = inspect(&renderer).census();
    let Ceiling { eye_rays, shadow_rays, .. } = census.ceiling;
    let size: Vec<_> = file.size().iter().map(u32::to_string).collect();
    let mut rows = vec![
        ("dimensions", file.dimensions().to_string()),
        ("screen", size.join("x")),
        (
            "rays per pixel",
            format!("{eye_rays} from the eye, and at most {shadow_rays} for shadows"),
        ),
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
        ("bytes", census.bytes.to_string()),
    ];
    for (name, count) in [("free-form", census.free_forms), ("triangles", census.triangles)] {
        if count > 0 {
            rows.insert(5, (name, count.to_string()));
        }
    }
    rows.push(("worst pixel", worst_pixel(&census)));
    if census.patches > 0
        && let Some(tests) = inspect(&renderer).most_patch_tests(scene.source.time)?
    {
        rows.push(("in this frame", format!("no pixel takes more than {tests} patch tests")));
    }
    if let Some(strip) = file.strip().ok().filter(|_| file.is_for_leds()) {
        warn(starvation(&strip));
        rows.push(("LEDs", format!("{}, limited to {} mA", strip.count(), strip.current_limit())));
    }
    for board in [Board::PICO, Board::PICO_2] {
        let verdict = match board.bake(&file) {
            Ok(baked) => format!(
                "fits, in {} bytes of flash and {} of RAM besides code and stacks",
                baked.flash_bytes, baked.ram_bytes
            ),
            Err(error) => format!("does not fit: {}", error.to_string().replace('\n', "; ")),
        };
        rows.push((board.name(), verdict));
    }
    print(|out| {
        writeln!(out, "{} is a valid scene", file.name())?;
        rows.iter().try_for_each(|(name, value)| writeln!(out, "  {name:<16}{value}"))
    })
}

fn worst_pixel(Census { ceiling, objects, .. }: &Census) -> String {
    let rays = u128::from(ceiling.eye_rays + ceiling.shadow_rays);
    let kinds = [
        ("object", *objects as u64),
        ("patch", ceiling.patches),
        ("triangle", ceiling.triangles),
        ("free-form", ceiling.free_forms),
    ];
    let tests: Vec<_> = (kinds.iter().filter(|&&(kind, count)| count > 0 || kind == "object"))
        .map(|&(kind, count)| format!("{} {kind} tests", rays * u128::from(count)))
        .collect();
    format!("at most {}, from any view", tests.join(" and "))
}
