//! What a builder ensures and the renderer relies on, checked again for records that came as bytes.
//!
//! Most of a record needs no check: an index is looked up with `get`, and a wrong number only gives a
//! wrong colour. What is here could otherwise overflow, or keep a loop from ending.

use crate::animation::{Joint, Rig, Track};
use crate::description::Screen;
use crate::hierarchy::is_forest;
use crate::number::Scalar;
use crate::output::{FULL_DUTY, Strip, StripRecord};
use crate::records::{Collapse, MOST_BOUNCES, Records, ScreenRecord};
use crate::shape::cull;

pub fn of_strip(strip: &StripRecord) -> bool {
    Strip::count_of(strip.wiring.size).ok() == Some(strip.count)
        && strip.wiring.has_whole_panels()
        && strip.wiring.skip <= 65_536 - strip.count
        && strip.gamma.is_sorted()
        && strip.gamma[64] <= FULL_DUTY
        && strip.brightness <= 1 << 16
        && strip.limit >= strip.idle_milliamps()
        && (1..1000).contains(&strip.white_milliamps)
}

pub fn of_scene<S: Scalar, const N: usize>(scene: &Records<'_, S, N>, strip: &StripRecord) -> bool {
    let has_boxes = cull::has_coarse_boxes::<S>(scene.objects.len());
    scene.coarse_boxes.len() == if has_boxes { scene.objects.len() } else { 0 }
        && is_forest(scene.nodes)
        && is_forest(scene.patch_nodes)
        && is_forest(scene.triangle_nodes)
        && scene.shading.bounces <= MOST_BOUNCES
        && of_screen(&scene.screen)
        && Strip::count_of(scene.size()).ok() == Some(strip.count)
        && of_rig(&scene.rig)
}

fn of_screen<S, const N: usize>(screen: &ScreenRecord<S, N>) -> bool {
    let rebuilt = || {
        let plain = Screen::<N>::of_size(screen.size.get(..screen.axes as usize)?).ok()?;
        plain.with_samples(screen.samples).and_then(|it| it.with_antialias(screen.antialias)).ok()
    };
    let is_inside = screen.inside.get().is_some();
    let collapse = if is_inside { Collapse::Slice } else { screen.collapse };
    rebuilt().filter(|_| is_inside || (screen.axes as usize) < N).is_some_and(|rebuilt| {
        rebuilt.0.size == screen.size && rebuilt.with_collapse(collapse).check_rays().is_ok()
    })
}

fn of_rig<S, const N: usize>(rig: &Rig<'_, S, N>) -> bool {
    let is_plane = |plane: &[u32; 2]| plane.iter().all(|&axis| (axis as usize) < N);
    let is_track = |track: &Track| track.first_curve as usize <= rig.tracks.curves.len();
    rig.changes.iter().all(|change| is_track(&change.track))
        && rig.parts.iter().all(|part| match &part.joint {
            Joint::Still => true,
            Joint::Move(track) | Joint::Stretch(track) => is_track(track),
            Joint::Turn(plane, track) => is_plane(plane) && is_track(track),
            Joint::Spin(plane, _) => is_plane(plane),
        })
}
