//! `raystrip check`: what a scene holds, and what a board would need to play it.

use super::io::print;
use super::scene_flags::Scene;
use crate::SceneFile;
use crate::board::forecast::Forecast;
use crate::board::{BOARDS, BoardKind, MOST_FLASH};
use crate::console::{in_one_line, warn};
use crate::error::Result;
use crate::inspect::{Workload, most_patch_tests, white_in_words};
use crate::scene::format::View;
use crate::scene::starvation;

pub fn run(scene: &Scene) -> Result<()> {
    let (file, renderer) = scene.load()?;
    let workload = Workload::of(&renderer);
    let [patches, triangles, free_forms] = workload.pieces;
    let seconds = format!("{} s", file.duration().as_secs_f64());
    let mut rows = vec![
        ("dimensions", file.dimensions().to_string()),
        ("screen", screen(&file)),
        ("rays per pixel", rays_per_pixel(&workload)),
        ("objects", workload.objects.to_string()),
        ("patches", patches.to_string()),
        ("lights", workload.lights.to_string()),
        ("moving parts", workload.parts.to_string()),
        ("duration", if renderer.is_animated() { seconds } else { "still".into() }),
        ("bytes", workload.bytes.to_string()),
    ];
    for (name, count) in [
        ("paints", workload.paints),
        ("hazes", workload.hazes),
        ("free-form", free_forms),
        ("triangles", triangles),
    ] {
        if count > 0 {
            rows.insert(5, (name, count.to_string()));
        }
    }
    rows.push(("worst pixel", worst_pixel(&workload)));
    if patches > 0
        && let Some(tests) = most_patch_tests(&renderer, scene.source.time)?
    {
        rows.push(("in this frame", format!("no pixel takes more than {tests} patch tests")));
    }
    if let Some(strip) = file.wired_strip().ok().filter(|_| file.is_for_leds()) {
        warn(starvation(&strip));
        rows.push(("LEDs", format!("{}, limited to {} mA", strip.count(), strip.current_limit())));
        rows.push(("white", white_in_words(&file)?));
    }
    for board in &BOARDS {
        let image = board.image(std::slice::from_ref(&file), Some(MOST_FLASH));
        let verdict = match &image {
            Ok(image) => {
                let flag =
                    flash_to_give(board, &file).map(|size| format!(" with `--flash-size {size}`"));
                format!(
                    "fits{}, in {} bytes of flash besides the player",
                    flag.unwrap_or_default(),
                    image.len()
                )
            }
            Err(error) => {
                let has_room = board.baked(Some(MOST_FLASH)).bake(&file).is_ok();
                let other_way = if has_room { "; `cargo uf2` has room" } else { "" };
                format!("does not fit: {}{other_way}", in_one_line(error))
            }
        };
        rows.push((board.name, verdict));
        if image.is_ok() && board.has_forecast {
            let forecast = Forecast::of(&file, scene.options(&file)?.solver.on_a_pico())?;
            rows.push(("on a Pico", forecast.in_words()));
        }
    }
    print(|out| {
        writeln!(out, "{} is a valid scene", file.name())?;
        rows.iter().try_for_each(|(name, value)| writeln!(out, "  {name:<16}{value}"))
    })
}

/// Its size, and its view unless that is the camera's on a plain grid.
fn screen(file: &SceneFile) -> String {
    let (size, view) = (file.size_in_words(), file.view());
    let dark = file.map().map(|map| map.positions.iter().filter(|it| it.is_none()).count());
    let name = format!("{view:?}").to_lowercase();
    match dark {
        Some(0) => format!("{size} mapped, in the view `{name}`"),
        Some(dark) => format!("{size} mapped, {dark} of them dark, in the view `{name}`"),
        None if view == View::Inside || view == View::Wire && file.size().len() > 1 => {
            format!("{size}, in the view `{name}`")
        }
        None => size,
    }
}

/// The megabytes that a scene which fits the most flash needs, if the least is too little.
fn flash_to_give(board: &BoardKind, file: &SceneFile) -> Option<usize> {
    let fits = |&bytes: &usize| board.image(std::slice::from_ref(file), Some(bytes)).is_ok();
    board
        .flash_sizes()
        .find(fits)
        .filter(|&bytes| bytes > board.least_flash)
        .map(|bytes| bytes >> 20)
}

fn rays_per_pixel(Workload { eye_rays, bounced_rays, shadow_rays, .. }: &Workload) -> String {
    let bounced =
        if *bounced_rays > 0 { format!("{bounced_rays} bounced and ") } else { "".into() };
    format!("{eye_rays} from the eye, and at most {bounced}{shadow_rays} for shadows")
}

fn worst_pixel(workload: &Workload) -> String {
    // A bounced ray is cast a second time where two surfaces may touch.
    let rays = u128::from(workload.eye_rays + 2 * workload.bounced_rays + workload.shadow_rays);
    let ([patches, triangles, forms], objects) = (workload.piece_tests, workload.objects as u64);
    let hazes = u128::from(workload.eye_rays + workload.bounced_rays) * workload.hazes as u128;
    let kinds =
        [("object", objects), ("patch", patches), ("triangle", triangles), ("free-form", forms)];
    let tests: Vec<_> = (kinds.iter().filter(|&&(kind, count)| count > 0 || kind == "object"))
        .map(|&(kind, count)| format!("{} {kind} tests", rays * u128::from(count)))
        .chain((hazes > 0).then(|| format!("{hazes} haze tests")))
        .collect();
    format!("at most {}, from any view", tests.join(" and "))
}
