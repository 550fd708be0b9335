//! Idle keys outside the objects and their materials.

use super::{Report, UNDER_A_PALETTE, given_twice, paints};
use crate::scene::SceneFile;
use crate::scene::format::{Collapse, Model, View};

pub fn check<'a>(file: &'a SceneFile, report: &mut Report<'a>) {
    let (keys, top) = (&file.description, &|| file.top());
    let twice = given_twice!(keys, background, ambient);
    report.timeline(top, keys.timing(), twice);
    paints::check_background(keys.background.as_ref(), &|| top().key("background"), report);
    let is_idle = keys.falloff.is_some() && keys.shading != Some(Model::Falloff);
    report.keys(top, &[("falloff", is_idle)], "`shading` is not \"falloff\"");

    let (camera, table) = (&keys.camera, &|| top().key("camera"));
    let twice = given_twice!(camera, position, look_at, fov);
    report.timeline(table, camera.timing(), twice);
    for (index, light) in keys.light.iter().flatten().enumerate() {
        let table = &|| top().key("light").item(index);
        let twice = given_twice!(light, position, direction, color, intensity);
        report.timeline(table, light.timing(), twice);
        report.repeat(table, &light.repeat, &light.keyframes);
        if let Some(repeat) = &light.repeat {
            report.keys(
                table,
                &[("color", light.color.is_some() && repeat.palette.is_some())],
                UNDER_A_PALETTE,
            );
            let is_placed =
                light.position.is_some() || light.keyframes.iter().any(|it| it.position.is_some());
            let idle = [("position", repeat.position.is_some() && !is_placed)];
            report.keys(&|| table().key("repeat"), &idle, "the light has no `position`");
        }
    }
    if let Some(raster) = &keys.raster {
        let (table, has_penumbra) = (&|| top().key("raster"), raster.penumbra.is_some());
        if raster.shadow_plane.is_empty() {
            let idle =
                [("shadow_samples", raster.shadow_samples.is_some()), ("penumbra", has_penumbra)];
            report.keys(table, &idle, "there is no `shadow_plane`");
        } else if raster.shadow_samples == Some(1) {
            report.keys(table, &[("penumbra", has_penumbra)], "there is only one shadow to spread");
        }
    }
    screen(file, report);
}

/// A key counts if it has an effect at the scene's own size, or at one that takes its place.
fn screen<'a>(file: &'a SceneFile, report: &mut Report<'a>) {
    let (keys, table) = (&file.description.screen, &|| file.top().key("screen"));
    let sizes = [file.own_size(), file.size()];
    let is_one_row = sizes.iter().all(|size| size.iter().skip(1).all(|&length| length == 1));
    let is_idle =
        is_one_row && file.map().is_none() && file.own_strip.keys.serpentine == Some(true);
    report.keys(&|| file.top().key("strip"), &[("serpentine", is_idle)], "the screen has one row");

    // A grid with enough axes would make it so, but no map does that by itself.
    let is_settled =
        keys.view.is_some() || file.own_strip.keys.map.is_some() || file.dimensions() > 3;
    let dust = ("dust", keys.dust.is_some());
    if is_settled && keys.view != Some(View::Inside) && file.view() != View::Inside {
        let idle = [("center", keys.center.is_some()), ("extent", keys.extent.is_some()), dust];
        report.keys(table, &idle, "`view` is not \"inside\"");
    } else if file.description.light.as_ref().is_some_and(Vec::is_empty) {
        report.keys(table, &[dust], "there is no light");
    }

    report.timeline(table, keys.timing(), given_twice!(keys, offset));
    let collapse = ("collapse", keys.collapse.is_some());
    let (aperture, samples) =
        (("aperture", keys.aperture.is_some()), ("samples", keys.samples.is_some()));
    let (offset, sweep) =
        (("offset", keys.offset.is_some()), ("keyframes", !keys.keyframes.is_empty()));
    if sizes.iter().all(|size| size.len() + 1 >= file.dimensions()) {
        report.keys(
            table,
            &[collapse, aperture, samples, offset, sweep],
            "the screen hides no axis",
        );
    } else if keys.collapse.is_some_and(|it| it != Collapse::Slice) {
        report.keys(table, &[offset, sweep], "only a slice has an offset");
    } else {
        report.keys(table, &[samples], "`collapse` is \"slice\", which casts one ray");
        if !offset.1 && !sweep.1 {
            report.keys(table, &[aperture], "a slice with no `offset` goes through its middle");
        }
    }
}
