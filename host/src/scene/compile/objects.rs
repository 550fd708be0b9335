//! Lists of objects, and the symbols that instances repeat.

use super::keyframes::Timeline;
use super::looks::{self, Look};
use super::parents::{names, parents, parents_first};
use super::space::{NamedSpaces, Space};
use super::{Builder, Fits, Names, census, shapes};
use crate::error::Result;
use crate::scene::SceneFile;
use crate::scene::format::{Object, ObjectKind};
use crate::scene::place::Place;
use raystrip_core::{Scalar, Shading, Shape};
use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet};

/// Keys that every type of object has.
const PLACING: &[&str] = &[
    "type",
    "name",
    "parent",
    "position",
    "rotate",
    "scale",
    "spin",
    "keyframes",
    "period",
    "ease",
];
const LOOK: &[&str] = &["material", "color", "corners", "diffuse", "specular", "shininess", "glow"];

/// Adds every object, and returns the spaces of the named ones, and the name of each shape in the scene.
pub fn add_all<'d: 'a, 'a, S: Scalar, const N: usize>(
    file: &'d SceneFile,
    top: &Place<'a>,
    builder: &mut Builder<S, N>,
    fits: Fits<'_, S, N>,
) -> Result<(NamedSpaces<N>, Names<'d>)> {
    let description = &file.description;
    looks::check_named(description, top)?;
    let mut objects = Objects::new(file, top, builder, fits);
    let spaces = objects.add_list(
        &description.object,
        &top.key("object"),
        Space::world(),
        &mut Look::default(),
    )?;

    // What is not used yet is checked all the same, so that its mistakes show while it is written.
    let (Objects { seen, names, .. }, mut spare) =
        (objects, Builder::<f64, N>::new(Shading::phong())?);
    let mut unused =
        Objects { seen, repeats: false, ..Objects::new(file, top, &mut spare, &|_, _| Ok(())) };
    for (name, list) in &description.symbol {
        unused.add_symbol(name, list, Space::world(), &mut Look::default())?;
    }
    Ok((spaces, names))
}

struct Objects<'d, 'a, 'b, S, const N: usize> {
    file: &'d SceneFile,
    top: Place<'a>,
    builder: &'b mut Builder<S, N>,
    fits: Fits<'b, S, N>,
    /// By [`census::body_key`], so that each is stored once.
    shapes: HashMap<String, Option<Shape<N>>>,
    /// The symbols that have been added, and whether they are added again for each instance.
    seen: HashSet<&'d str>,
    repeats: bool,
    names: Names<'d>,
}

impl<'d: 'a, 'a, 'b, S: Scalar, const N: usize> Objects<'d, 'a, 'b, S, N> {
    fn new(
        file: &'d SceneFile,
        top: &Place<'a>,
        builder: &'b mut Builder<S, N>,
        fits: Fits<'b, S, N>,
    ) -> Self {
        Self {
            file,
            top: top.clone(),
            builder,
            fits,
            shapes: HashMap::new(),
            seen: HashSet::new(),
            repeats: true,
            names: Vec::new(),
        }
    }

    fn add_list(
        &mut self,
        list: &'d [Object],
        place: &Place<'a>,
        outer: Space<N>,
        look: &mut Look,
    ) -> Result<NamedSpaces<N>> {
        let (names, mut spaces) = (names(list, place)?, vec![outer; list.len()]);
        let parents = parents(list, &names, place)?;
        let timelines = (0..list.len())
            .map(|index| timeline(&list[index], &place.item(index)))
            .collect::<Result<Vec<_>>>()?;
        for index in parents_first(&parents, place)? {
            let parent = parents[index].map_or(outer, |parent| spaces[parent]);
            spaces[index] = parent.of_child(
                &list[index],
                &place.item(index),
                &timelines[index],
                self.builder,
            )?;
            (self.fits)(self.builder, &place.item(index))?;
        }
        for (index, object) in list.iter().enumerate() {
            self.add(object, &place.item(index), spaces[index], &timelines[index], look)?;
            (self.fits)(self.builder, &place.item(index))?;
        }
        Ok(names.into_iter().map(|(name, index)| (name.to_owned(), spaces[index])).collect())
    }

    fn add(
        &mut self,
        object: &'d Object,
        place: &Place<'a>,
        space: Space<N>,
        timeline: &Timeline<'a>,
        inherited: &mut Look,
    ) -> Result<()> {
        let kind = kind(object, place)?;
        let mut own =
            inherited.of_heir(object, place, timeline, &self.file.description, self.builder)?;
        let look = own.as_mut().unwrap_or(inherited);

        let key = census::body_key(object, place);
        let shape = match self.shapes.entry(key) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(new) => {
                *new.insert(shapes::shape(kind, object, place, &self.file.models, self.builder)?)
            }
        };
        if let Some(shape) = shape {
            let material = look.stored(place, self.builder)?;
            place.blame(self.builder.add_object_on(
                space.part,
                &shape.transformed(&space.offset),
                material,
            ))?;
            self.names.push(object.name.as_deref());
        } else if kind == ObjectKind::Instance {
            let (name, list) = census::symbol_of(object, place, &self.file.description)?;
            let first = self.names.len();
            self.add_symbol(name, list, space, look)?;
            self.names[first..].iter_mut().for_each(|name| *name = name.or(object.name.as_deref()));
        }
        Ok(())
    }

    fn add_symbol(
        &mut self,
        name: &'d str,
        list: &'d [Object],
        space: Space<N>,
        look: &mut Look,
    ) -> Result<()> {
        if self.seen.insert(name) || self.repeats {
            self.add_list(list, &self.top.key("symbol").key(name), space, look)?;
        }
        Ok(())
    }
}

/// The object's type, once its keys are seen to suit it.
fn kind(object: &Object, place: &Place<'_>) -> Result<ObjectKind> {
    let kind = *place.required("type", &object.kind).map_err(|error| {
        error.with_help(
            "the types are `ball`, `box`, `simplex`, `patch`, `patches`, `shell`, `mesh`, `freeform`, `model`, `instance` and `group`",
        )
    })?;
    let (noun, own) = shapes::vocabulary(kind);
    place
        .only(noun, &[own, PLACING, if kind == ObjectKind::Group { &[] } else { LOOK }])
        .map(|()| kind)
}

fn timeline<'a>(object: &'a Object, place: &Place<'a>) -> Result<Timeline<'a>> {
    let properties = ["position", "rotate", "scale", "color"];
    let count = properties.len() - usize::from(object.kind == Some(ObjectKind::Group));
    Timeline::new(place, &object.keyframes, object.period, object.ease, &properties[..count])
}
