//! Idle keys that shape or place an object, and objects that are never shown.

use super::{Report, Table, given_twice};
use crate::scene::SceneFile;
use crate::scene::format::{Object, ObjectKind, Repeat};
use crate::scene::values::Numbers;
use std::collections::HashSet;

pub fn check<'a>(file: &'a SceneFile, report: &mut Report<'a>) {
    let keys = &file.description;
    let riders =
        keys.light.iter().flatten().map(|light| &light.parent).chain([&keys.camera.parent]);
    let is_painted = |object: &Object| {
        let named = object.material.as_deref().and_then(|name| keys.material.find(name));
        let (own, named) =
            (object.color.as_deref(), named.and_then(|it| keys.material[it].color.as_ref()));
        own.or(named).is_some_and(|color| color.paint().is_some())
    };
    let (riders, table) = (riders.filter_map(Option::as_deref), &|| file.top().key("object"));
    list(&keys.object, (riders, &is_painted), table, report);

    let is_handed_down = file.objects().any(|it| it.symbol.is_some() && is_painted(it));
    let named = file.objects().filter_map(|object| keys.symbol.find(object.symbol.as_deref()?));
    let shown: HashSet<_> = named.collect();
    for (index, (name, objects)) in keys.symbol.iter().enumerate() {
        let table = &|| file.top().key("symbol").key(name);
        list(objects, ([].into_iter(), &|it| is_handed_down || is_painted(it)), table, report);
        if !shown.contains(&index) {
            report.add(table, "no instance shows this symbol");
        }
    }
}

/// `parents` are the names that others than the list's own objects ride on.
fn list<'a>(
    objects: &'a [Object],
    (parents, is_painted): (impl Iterator<Item = &'a str>, &dyn Fn(&Object) -> bool),
    table: Table<'_, 'a>,
    report: &mut Report<'a>,
) {
    let own = objects.iter().filter_map(|object| object.parent.as_deref());
    let parents: HashSet<_> = parents.chain(own).map(str::to_lowercase).collect();
    for (index, object) in objects.iter().enumerate() {
        let is_parent = object.name.as_ref().is_some_and(|it| parents.contains(&it.to_lowercase()));
        one(object, is_parent, is_painted, &|| table().item(index), report);
    }
}

fn one<'a>(
    object: &Object,
    is_parent: bool,
    is_painted: &dyn Fn(&Object) -> bool,
    table: Table<'_, 'a>,
    report: &mut Report<'a>,
) {
    let Object { keyframes, rotate, spin, .. } = object;
    report.timeline(table, object.timing(), given_twice!(object, position, scale));
    report.repeat(table, &object.repeat, keyframes);
    let is_solid =
        !matches!(object.kind, Some(ObjectKind::Haze | ObjectKind::Group | ObjectKind::Instance));
    if let Some(Repeat { position: None, delay: None, scatter: None, rotate, .. }) =
        object.repeat.as_deref()
    {
        let is_idle = is_solid && !is_parent && rotate.0.is_empty();
        report.keys(
            &|| table().key("repeat"),
            &[("count", is_idle)],
            "all the copies are in one place",
        );
    }
    for (plane, _) in &rotate.0 {
        if keyframes.iter().any(|frame| frame.rotate.angle(plane).is_some()) {
            report.add(&|| table().key("rotate").key(plane), "the keyframes take its place");
        }
    }
    match object.kind {
        Some(ObjectKind::Group) if !is_parent => {
            report.add(table, "nothing has this group as its `parent`")
        }
        Some(ObjectKind::Ball | ObjectKind::Haze) if !is_parent => {
            let is_centred = object.center.iter().flatten().all(|&part| part == 0.0);
            let is_round = object.scale.is_none() && keyframes.iter().all(|it| it.scale.is_none());
            let has_radii = matches!(object.radius, Some(Numbers::Each(_)));
            if is_centred && is_round && !has_radii && !is_painted(object) {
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
