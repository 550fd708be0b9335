//! Objects: their parents, their materials, and the symbols that instances repeat.

use super::keyframes::Timeline;
use super::space::{NamedSpaces, Space};
use super::{Builder, Fits, Names, shapes};
use crate::error::Result;
use crate::scene::SceneFile;
use crate::scene::format::{self, Object, ObjectKind};
use crate::scene::place::Place;
use indexmap::IndexMap;
use raystrip_core::{Animation, Material, MaterialId, Scalar, Shading, Shape};
use std::collections::HashMap;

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

const DEFAULT_COLOR: [u8; 3] = [0xcc; 3];

/// Instances of instances multiply, so a few lines could otherwise ask for billions.
const MOST_OBJECTS: usize = 2_000_000;
const DEEPEST_SYMBOL: usize = 64;

/// Adds every object, and returns the spaces of the named ones, and the name of each shape in the scene.
pub fn add_all<'d: 'a, 'a, S: Scalar, const N: usize>(
    file: &'d SceneFile,
    top: &Place<'a>,
    builder: &mut Builder<S, N>,
    fits: Fits<'_, S, N>,
) -> Result<(NamedSpaces<N>, Names<'d>)> {
    let description = &file.description;
    let mut objects = Objects::new(file, top, builder, fits);
    let spaces = objects.add_list(
        &description.object,
        &top.key("object"),
        Space::world(),
        &mut Look::default(),
    )?;

    // What is not used yet is checked all the same, so that its mistakes show while it is written.
    let (used, names, mut spare) =
        (objects.used, objects.names, Builder::<f64, N>::new(Shading::phong())?);
    for (name, material) in &description.material {
        top.key("material").key(name).blame(spare.add_material(to_core(material)))?;
    }
    let mut unused = Objects::new(file, top, &mut spare, &|_, _| Ok(()));
    for (name, list) in description.symbol.iter().filter(|(name, _)| !used.contains(&name.as_str()))
    {
        unused.add_symbol(name, list, Space::world(), &mut Look::default())?;
    }
    Ok((spaces, names))
}

/// The material that an instance hands down to the objects of its symbol.
#[derive(Clone, Default)]
struct Look {
    keys: format::Material,
    /// Its record, once one is stored.
    id: Option<MaterialId>,
}

struct Objects<'d, 'a, 'b, S, const N: usize> {
    file: &'d SceneFile,
    top: Place<'a>,
    builder: &'b mut Builder<S, N>,
    fits: Fits<'b, S, N>,
    /// By the path of the object that describes each, so that a symbol's patches are stored once.
    shapes: HashMap<String, Option<Shape<N>>>,
    /// The symbols that are being added, outermost first.
    within: Vec<&'a str>,
    used: Vec<&'a str>,
    count: usize,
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
            within: Vec::new(),
            used: Vec::new(),
            count: 0,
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
        let parents = (0..list.len())
            .map(|index| parent(&list[index], &names, &place.item(index)))
            .collect::<Result<Vec<_>>>()?;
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
        self.count += 1;
        if self.count > MOST_OBJECTS {
            return Err(place.error(format!(
                "with every instance counted, the scene has more than {MOST_OBJECTS} objects"
            )));
        }
        let kind = kind(object, place)?;
        let mut own = self.look(object, place, timeline, inherited)?;
        let look = own.as_mut().unwrap_or(inherited);

        if !self.shapes.contains_key(&place.path) {
            self.shapes.insert(
                place.path.clone(),
                shapes::shape(kind, object, place, &self.file.models, self.builder)?,
            );
        }
        if let Some(shape) = self.shapes[&place.path] {
            let material = self.material(look, place)?;
            place.blame(self.builder.add_object_on(
                space.part,
                &shape.transformed(&space.offset),
                material,
            ))?;
            self.names.push(object.name.as_deref());
        } else if kind == ObjectKind::Instance {
            let (name, place) = (place.required("symbol", &object.symbol)?, place.key("symbol"));
            let symbols = &self.file.description.symbol;
            let unknown = || {
                place
                    .error(format!("there is no `[[symbol.{name}]]`"))
                    .suggesting(name, symbols.keys().map(String::as_str))
            };
            let list = symbols.get(name).ok_or_else(unknown)?;
            if self.within.contains(&name.as_str()) {
                return Err(place.error(format!("the symbol `{name}` contains itself")));
            } else if self.within.len() == DEEPEST_SYMBOL {
                return Err(place.error(format!("symbols nest more than {DEEPEST_SYMBOL} deep")));
            }
            let first = self.names.len();
            self.add_symbol(name, list, space, look)?;
            self.names[first..].iter_mut().for_each(|name| *name = name.or(object.name.as_deref()));
        }
        Ok(())
    }

    fn add_symbol(
        &mut self,
        name: &'a str,
        list: &'d [Object],
        space: Space<N>,
        look: &mut Look,
    ) -> Result<()> {
        if !self.used.contains(&name) {
            self.used.push(name);
        }
        self.within.push(name);
        self.add_list(list, &self.top.key("symbol").key(name), space, look)?;
        self.within.pop();
        Ok(())
    }

    /// The object's own keys over its named material over what it inherits, unless it adds nothing.
    fn look(
        &mut self,
        object: &Object,
        place: &Place<'a>,
        timeline: &Timeline<'a>,
        inherited: &Look,
    ) -> Result<Option<Look>> {
        let Object { color, corners, diffuse, specular, shininess, glow, .. } = *object;
        let mut keys = format::Material { color, corners, diffuse, specular, shininess, glow };
        if let Some(name) = &object.material {
            let materials = &self.file.description.material;
            let unknown = || {
                place
                    .key("material")
                    .error(format!("there is no `[material.{name}]`"))
                    .suggesting(name, materials.keys().map(String::as_str))
            };
            let named = *materials.get(name).ok_or_else(unknown)?;
            self.top
                .key("material")
                .key(name)
                .blame(Builder::<S, N>::new(Shading::phong())?.add_material(to_core(&named)))?;
            keys = over(keys, named);
        }
        let colors = timeline.keys(|key, _| Ok(key.color.map(|color| color.0)))?;
        if keys == format::Material::default() && colors.is_none() {
            return Ok(None);
        }
        let mut look = Look { keys: over(keys, inherited.keys), id: None };
        let id = self.material(&mut look, place)?;
        if let Some(colors) = colors {
            timeline.blame(self.builder.animate(Animation::Color(id, colors.keyframes())))?;
        }
        Ok(Some(look))
    }

    fn material(&mut self, look: &mut Look, place: &Place<'a>) -> Result<MaterialId> {
        match look.id {
            Some(id) => Ok(id),
            None => {
                Ok(*look.id.insert(place.blame(self.builder.add_material(to_core(&look.keys)))?))
            }
        }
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

fn names<'a>(list: &'a [Object], place: &Place<'_>) -> Result<IndexMap<&'a str, usize>> {
    let mut names = IndexMap::new();
    for (index, name) in
        list.iter().enumerate().filter_map(|(index, object)| Some((index, object.name.as_deref()?)))
    {
        if let Some(first) = names.insert(name, index) {
            return Err(place
                .item(index)
                .key("name")
                .error(format!("{} is named `{name}` already", place.item(first).path)));
        }
    }
    Ok(names)
}

fn parent(
    object: &Object,
    names: &IndexMap<&str, usize>,
    place: &Place<'_>,
) -> Result<Option<usize>> {
    let Some(name) = object.parent.as_deref() else { return Ok(None) };
    let unknown = || {
        place
            .key("parent")
            .error(format!("no object in this list is named `{name}`"))
            .suggesting(name, names.keys().copied())
    };
    names.get(name).copied().map(Some).ok_or_else(unknown)
}

/// The objects in an order that puts each after its parent.
fn parents_first(parents: &[Option<usize>], place: &Place<'_>) -> Result<Vec<usize>> {
    let (mut order, mut reached_from) = (Vec::new(), vec![None; parents.len()]);
    for start in 0..parents.len() {
        let (first, mut next) = (order.len(), Some(start));
        while let Some(index) = next.filter(|&index| reached_from[index].is_none()) {
            (reached_from[index], next) = (Some(start), parents[index]);
            order.push(index);
        }
        if let Some(index) = next.filter(|&index| reached_from[index] == Some(start)) {
            return Err(place.item(index).key("parent").error("the object is its own ancestor"));
        }
        order[first..].reverse();
    }
    Ok(order)
}

fn over(own: format::Material, base: format::Material) -> format::Material {
    let painted = if own.color.is_some() || own.corners.is_some() { own } else { base };
    format::Material {
        diffuse: own.diffuse.or(base.diffuse),
        specular: own.specular.or(base.specular),
        shininess: own.shininess.or(base.shininess),
        glow: own.glow.or(base.glow),
        ..painted
    }
}

fn to_core(keys: &format::Material) -> Material {
    let plain = [keys.color.map_or(DEFAULT_COLOR, |color| color.0); 4];
    let mut material = Material::from_corners(keys.corners.map_or(plain, |corners| corners.0));
    material = keys.diffuse.map_or(material, |diffuse| material.with_diffuse(diffuse));
    material = keys.specular.map_or(material, |specular| material.with_specular(specular));
    material = keys.shininess.map_or(material, |shininess| material.with_shininess(shininess));
    keys.glow.map_or(material, |glow| material.with_glow(glow))
}
