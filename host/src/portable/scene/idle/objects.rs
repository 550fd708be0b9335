//! Idle keys that shape or place an object, and objects that are never shown.

use super::{Report, Table, given_twice};
use crate::scene::SceneFile;
use crate::scene::format::{Object, ObjectKind};
use std::collections::HashSet;

pub fn check<'a>(file: &'a SceneFile, report: &mut Report<'a>) {
    let keys = &file.description;
    let riders =
        keys.light.iter().flatten().map(|light| &light.parent).chain([&keys.camera.parent]);
    list(&keys.object, riders.filter_map(Option::as_deref), &|| file.top().key("object"), report);

    let named = file.objects().filter_map(|object| keys.symbol.find(object.symbol.as_deref()?));
    let shown: HashSet<_> = named.collect();
    for (index, (name, objects)) in keys.symbol.iter().enumerate() {
        let table = &|| file.top().key("symbol").key(name);
        list(objects, [].into_iter(), table, report);
        if !shown.contains(&index) {
            report.add(table, "no instance shows this symbol");
        }
    }
}

/// `parents` are the names that others than the list's own objects ride on.
fn list<'a>(
    objects: &'a [Object],
    parents: impl Iterator<Item = &'a str>,
    table: Table<'_, 'a>,
    report: &mut Report<'a>,
) {
    let own = objects.iter().filter_map(|object| object.parent.as_deref());
    let parents: HashSet<_> = parents.chain(own).map(str::to_lowercase).collect();
    for (index, object) in objects.iter().enumerate() {
        let is_parent = object.name.as_ref().is_some_and(|it| parents.contains(&it.to_lowercase()));
        one(object, is_parent, &|| table().item(index), report);
    }
}

fn one<'a>(object: &Object, is_parent: bool, table: Table<'_, 'a>, report: &mut Report<'a>) {
    let Object { keyframes, rotate, spin, .. } = object;
    report.timeline(table, object.timing(), given_twice!(object, position, scale));
    for (plane, _) in &rotate.0 {
        if keyframes.iter().any(|frame| frame.rotate.angle(plane).is_some()) {
            report.add(&|| table().key("rotate").key(plane), "the keyframes take its place");
        }
    }
    match object.kind {
        Some(ObjectKind::Group) if !is_parent => {
            report.add(table, "nothing has this group as its `parent`")
        }
        Some(ObjectKind::Ball) if !is_parent => {
            let is_centred = object.center.iter().flatten().all(|&part| part == 0.0);
            let is_round = object.scale.is_none() && keyframes.iter().all(|it| it.scale.is_none());
            if is_centred && is_round {
                let idle = [("rotate", !rotate.0.is_empty()), ("spin", !spin.0.is_empty())];
                report.keys(
                    table,
                    &idle,
                    "the ball turns on the spot; with a `center` it would orbit",
                );
            }
        }
        Some(ObjectKind::Patches) => {
            let patches = || object.patch.iter().flat_map(|patches| patches.iter());
            let idle = [
                ("focus", object.focus.is_some() && patches().all(|it| it.focus.is_some())),
                ("seal", object.seal.is_some() && patches().all(|it| it.seal.is_some())),
            ];
            report.keys(table, &idle, "each patch has its own");
        }
        Some(ObjectKind::Mesh) if object.crease.is_some() => report.keys(
            table,
            &[("normals", object.normals.is_some())],
            "`crease` takes their place",
        ),
        _ => {}
    }
}
