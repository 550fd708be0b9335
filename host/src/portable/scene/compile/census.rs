//! Counts what a scene would take without building it, so that too much is refused at once.

use super::parents::{names, parents, parents_first};
use super::{copies, shapes};
use crate::error::Result;
use crate::limits;
use crate::model::Model;
use crate::scene::SceneFile;
use crate::scene::format::{Description, Object, ObjectKind};
use crate::scene::names::ByName;
use crate::scene::place::Place;
use std::collections::{HashMap, HashSet};

const KEYFRAMES: &str = "keyframes, with every instance and copy counted";

/// A list of objects, with every instance and copy expanded.
#[derive(Clone, Copy, Default)]
struct Tally {
    objects: u64,
    hazes: u64,
    keyframes: u64,
    /// How deep its symbols nest.
    depth: usize,
}

struct Census<'d, 'a> {
    file: &'d SceneFile,
    top: &'a Place<'a>,
    /// A symbol that is still being counted has no tally.
    symbols: HashMap<&'d str, Option<Tally>>,
    bodies: HashSet<String>,
    patches: u64,
    triangles: u64,
}

/// Also refuses a symbol that is unknown or contains itself, so that later steps can follow them freely.
pub fn check(file: &SceneFile, top: &Place<'_>) -> Result<()> {
    let mut census = Census {
        file,
        top,
        symbols: HashMap::new(),
        bodies: HashSet::new(),
        patches: 0,
        triangles: 0,
    };
    let all = census.list(&file.description.object, &top.key("object"), 0)?;
    lights(&file.description, top, all.keyframes)?;
    for (name, list) in file.description.symbol.iter() {
        census.symbol((name, list), top, 0)?;
    }
    Ok(())
}

/// The name and the objects of an instance's symbol.
pub fn symbol_of<'d>(
    instance: &Object,
    place: &Place<'_>,
    description: &'d Description,
) -> Result<(&'d str, &'d Vec<Object>)> {
    let name = place.required("symbol", &instance.symbol)?;
    description
        .symbol
        .look_up(name, &place.key("symbol"), || format!("there is no `[[symbol.{name}]]`"))
}

/// What is the same for objects that can share one stored body: a model's keys, or else the place.
pub fn body_key(object: &Object, place: &Place<'_>) -> String {
    match object {
        Object { kind: Some(ObjectKind::Model), file, up, crease, interpolation, .. } => {
            format!("{:?}", (file, up, crease, interpolation))
        }
        _ => place.id.to_string(),
    }
}

impl<'d> Census<'d, '_> {
    /// `depth` is the count of symbols around the list.
    fn list(&mut self, list: &'d [Object], place: &Place<'_>, depth: usize) -> Result<Tally> {
        let (mut all, counts) = (Tally::default(), copy_counts(list, place)?);
        for (index, object) in list.iter().enumerate() {
            let place = place.item(index);
            let inner = if object.kind == Some(ObjectKind::Instance) {
                let symbol = symbol_of(object, &place, &self.file.description)?;
                self.symbol(symbol, &place.key("symbol"), depth)?
            } else {
                self.body(object, &place).map(|()| Tally::default())?
            };
            let count = counts.get(index).copied().unwrap_or(1);
            let plus = |sum: u64, each: u64| sum.saturating_add(each.saturating_mul(count));
            all = Tally {
                objects: plus(all.objects, 1 + inner.objects),
                hazes: plus(
                    all.hazes,
                    u64::from(object.kind == Some(ObjectKind::Haze)) + inner.hazes,
                ),
                keyframes: plus(all.keyframes, object.keyframes.len() as u64 + inner.keyframes),
                depth: all.depth.max(inner.depth),
            };
            within(
                all.objects,
                limits::OBJECTS,
                "objects, with every instance and copy counted",
                &place,
            )?;
            within(
                all.hazes,
                limits::HAZES,
                "hazes, with every instance and copy counted",
                &place,
            )?;
            within(all.keyframes, limits::KEYFRAMES, KEYFRAMES, &place)?;
        }
        Ok(all)
    }

    fn symbol(
        &mut self,
        (name, list): (&'d str, &'d Vec<Object>),
        used_at: &Place<'_>,
        depth: usize,
    ) -> Result<Tally> {
        let tally = match self.symbols.get(name) {
            Some(None) => return Err(used_at.error(format!("the symbol `{name}` contains itself"))),
            Some(&Some(known)) => known,
            None if depth == limits::SYMBOL_DEPTH => Tally { depth: 1, ..Tally::default() },
            None => {
                self.symbols.insert(name, None);
                let inner = self.list(list, &self.top.key("symbol").key(name), depth + 1)?;
                let tally = Tally { depth: inner.depth + 1, ..inner };
                self.symbols.insert(name, Some(tally));
                tally
            }
        };
        if depth + tally.depth > limits::SYMBOL_DEPTH {
            return Err(
                used_at.error(format!("symbols nest more than {} deep", limits::SYMBOL_DEPTH))
            );
        }
        Ok(tally)
    }

    /// Counts the bodies that a few words can make large. Others are no larger than their text.
    fn body(&mut self, object: &Object, place: &Place<'_>) -> Result<()> {
        match (object.kind, &object.file) {
            _ if self.file.dimensions() != 3 => {}
            (Some(ObjectKind::Shell), _) => self.patches += shapes::shell_patches(object, place)?,
            (Some(ObjectKind::Model), Some(name))
                if self.bodies.insert(body_key(object, place)) =>
            {
                match &self.file.models.get(name, &place.key("file"))?.model {
                    Model::Mesh(mesh) => self.triangles += mesh.faces.len() as u64,
                    Model::FreeForms(forms) => self.patches += forms.len() as u64,
                }
            }
            _ => {}
        }
        within(self.patches, limits::PATCHES, "patches", place)?;
        within(self.triangles, limits::TRIANGLES, "triangles", place)
    }
}

/// How many copies there are of each object, with those of its parents. It is empty if nothing is repeated.
fn copy_counts(list: &[Object], place: &Place<'_>) -> Result<Vec<u64>> {
    if list.iter().all(|object| object.repeat.is_none()) {
        return Ok(Vec::new());
    }
    let (parents, mut counts) =
        (parents(list, &names(list, place)?, place)?, vec![1_u64; list.len()]);
    for index in parents_first(&parents, place)? {
        let own = copies::count(&list[index].repeat).into();
        counts[index] = parents[index].map_or(1, |parent| counts[parent]).saturating_mul(own);
    }
    Ok(counts)
}

/// Counts the copies of lights, whose keyframes add to so many others.
fn lights(description: &Description, top: &Place<'_>, mut keyframes: u64) -> Result<()> {
    let (objects, place) = (&description.object, top.key("object"));
    let (counts, mut all) = (copy_counts(objects, &place)?, 0);
    let names = if counts.is_empty() { ByName::default() } else { names(objects, &place)? };
    for (index, light) in description.light.iter().flatten().enumerate() {
        let parent = light.parent.as_deref().and_then(|name| names.find(name));
        let count =
            parent.map_or(1, |it| counts[names[it]]) * u64::from(copies::count(&light.repeat));
        if count > 1 {
            let place = top.key("light").item(index);
            all += count;
            within(all, limits::COPIED_LIGHTS, "copies of lights", &place)?;
            keyframes += count * light.keyframes.len() as u64;
            within(keyframes, limits::KEYFRAMES, KEYFRAMES, &place)?;
        }
    }
    Ok(())
}

fn within(count: u64, most: u64, what: &str, place: &Place<'_>) -> Result<()> {
    if count <= most {
        Ok(())
    } else {
        Err(place.error(format!("this brings the scene to more than {most} {what}")))
    }
}
