//! Lists of objects, and the symbols that instances repeat.

use super::copies::{self, Carriers, Copier, Replica};
use super::keyframes::Timeline;
use super::looks::{self, Look};
use super::parents::{names, parents, parents_first};
use super::{Builder, HasRoom, Names, Spare, bodies, census, shapes};
use crate::error::Result;
use crate::scene::format::{Object, ObjectKind, TIMING};
use crate::scene::place::Place;
use crate::scene::{SceneFile, material};
use raystrip_core::{Bounds, Shading, Shape};
use std::collections::{HashMap, HashSet};

/// Keys that every type of object has.
const PLACING: &[&str] =
    &["type", "name", "parent", "position", "rotate", "scale", "spin", "repeat"];

/// Adds every object, and returns those that others ride on, and the name of each shape in the scene.
pub fn add_all<'d: 'a, 'a, const N: usize>(
    file: &'d SceneFile,
    top: &Place<'a>,
    builder: &mut Builder<N>,
    has_room: HasRoom<'_>,
) -> Result<(Carriers<N>, Names<'d>)> {
    let description = &file.description;
    looks::check_named::<N>(description, top)?;
    let mut objects = Objects::new(file, top, builder, has_room);
    let riders = description.light.iter().flatten().map(|light| &light.parent);
    let carriers =
        Vec::from_iter(riders.chain([&description.camera.parent]).filter_map(Option::as_deref));
    let carriers = objects.add_top_list(&carriers)?;

    // What is not used yet is checked all the same, so that its mistakes show while it is written.
    let (Objects { seen, names, .. }, mut spare) = (objects, Spare::<N>::new(Shading::phong())?);
    let mut unused =
        Objects { seen, repeats: false, ..Objects::new(file, top, &mut spare, &|_| Ok(())) };
    for (name, list) in description.symbol.iter() {
        unused.add_symbol(name, list, Replica::world(), &mut Look::plain(description))?;
    }
    Ok((carriers, names))
}

/// A box around a 3D scene's objects at time zero. Each model stands in as its own box, which is quick.
pub fn bounds(file: &SceneFile) -> Result<Option<Bounds<f64, 3>>> {
    let (top, mut spare) = (file.top(), Spare::<3>::new(Shading::phong())?);
    census::check(file, &top)?;
    let mut objects = Objects::new(file, &top, &mut spare, &|_| Ok(()));
    for object in file.objects().filter(|object| object.kind == Some(ObjectKind::Model)) {
        let bounds = file.models.get(top.required("file", &object.file)?, &top)?.bounds;
        let cuboid = Shape::cuboid(bounds.center(), bounds.size())?;
        let cuboid = bodies::upright(object).map_or(cuboid, |turn| cuboid.transformed(&turn));
        let keys = [false, true].map(|is_glass| (census::body_key(object, &top), is_glass));
        objects.shapes.extend(keys.map(|key| (key, cuboid)));
    }
    objects.add_top_list(&[])?;
    Ok(spare.bounds())
}

struct Objects<'d, 'a, 'b, const N: usize> {
    file: &'d SceneFile,
    top: Place<'a>,
    builder: &'b mut Builder<N>,
    has_room: HasRoom<'b>,
    /// The bodies, so that each is stored once: by [`census::body_key`], and whether it is a mesh of glass.
    shapes: HashMap<(String, bool), Shape<N>>,
    /// The symbols that have been added, and whether they and other objects are added as often as they are shown.
    seen: HashSet<&'d str>,
    repeats: bool,
    copier: Copier<'d>,
    names: Names<'d>,
}

impl<'d: 'a, 'a, 'b, const N: usize> Objects<'d, 'a, 'b, N> {
    fn new(
        file: &'d SceneFile,
        top: &Place<'a>,
        builder: &'b mut Builder<N>,
        has_room: HasRoom<'b>,
    ) -> Self {
        Self {
            file,
            top: top.clone(),
            builder,
            has_room,
            shapes: HashMap::new(),
            seen: HashSet::new(),
            repeats: true,
            copier: Copier::new(&file.description),
            names: Vec::new(),
        }
    }

    /// `carriers` are the names that lights and the camera ride on.
    fn add_top_list(&mut self, carriers: &[&str]) -> Result<Carriers<N>> {
        let (list, place) = (&self.file.description.object, self.top.key("object"));
        self.add_list(
            list,
            carriers,
            &place,
            Replica::world(),
            &mut Look::plain(&self.file.description),
        )
    }

    fn add_list(
        &mut self,
        list: &'d [Object],
        carriers: &[&str],
        place: &Place<'a>,
        outer: Replica<N>,
        look: &mut Look<'a>,
    ) -> Result<Carriers<N>> {
        let names = names(list, place)?;
        let parents = parents(list, &names, place)?;
        // Only what something rides on is kept, since a list may be very long.
        let carriers = carriers.iter().filter_map(|name| Some(names[names.find(name)?]));
        let is_kept: HashSet<_> = parents.iter().flatten().copied().chain(carriers).collect();
        let (mut kept, outer) = (HashMap::<_, Vec<_>>::new(), [outer]);
        for index in parents_first(&parents, place)?.into_iter().filter(|it| is_kept.contains(it)) {
            let (mut own, above) = (Vec::new(), parents[index].map_or(&outer[..], |it| &kept[&it]));
            let (object, place) = (&list[index], place.item(index));
            self.place_copies(
                (object, index),
                &place,
                &timeline(object, &place)?,
                above,
                &mut |_, copy| {
                    own.push(copy);
                    Ok(())
                },
            )?;
            kept.insert(index, own);
        }
        for (index, object) in list.iter().enumerate() {
            let place = place.item(index);
            let timeline = timeline(object, &place)?;
            let add = &mut |all: &mut Self, copy| all.add(object, &place, &copy, &timeline, look);
            match kept.get(&index) {
                Some(own) => own.iter().try_for_each(|&copy| add(self, copy))?,
                None => {
                    let above = parents[index].map_or(&outer[..], |it| &kept[&it]);
                    self.place_copies((object, index), &place, &timeline, above, add)?
                }
            }
        }
        Ok(Carriers { names, copies: kept })
    }

    /// Gives `take` each copy of an object, on each copy of its parent.
    fn place_copies(
        &mut self,
        (object, ordinal): (&Object, usize),
        place: &Place<'_>,
        timeline: &Timeline<'_>,
        parents: &[Replica<N>],
        take: &mut dyn FnMut(&mut Self, Replica<N>) -> Result<()>,
    ) -> Result<()> {
        for parent in parents {
            for index in 0..if self.repeats { copies::count(&object.repeat) } else { 1 } {
                let keys = (&object.repeat, object.timing(), ordinal);
                let copy = self.copier.stand_in((parent, index), keys, place)?;
                let space = copy.space.of_child(object, place, timeline, self.builder)?;
                place.blame((self.has_room)(&self.builder.footprint()))?;
                take(self, Replica { space, ..copy })?;
            }
        }
        Ok(())
    }

    fn add(
        &mut self,
        object: &'d Object,
        place: &Place<'a>,
        copy @ Replica { space, .. }: &Replica<N>,
        timeline: &Timeline<'a>,
        inherited: &mut Look<'a>,
    ) -> Result<()> {
        let kind = kind(object, place)?;
        let mut own = inherited.inherited_by((object, place), timeline, copy, &self.top)?;
        if let (Some(look), ObjectKind::Instance) = (&own, kind) {
            look.check::<N>(place)?;
        }
        let look = own.as_mut().unwrap_or(inherited);

        let key = census::body_key(object, place);
        let is_mesh = matches!(kind, ObjectKind::Mesh | ObjectKind::Model);
        let key = (key, is_mesh && look.is_transparent());
        let shape = match self.shapes.get(&key) {
            Some(&known) => Some(known),
            None => shapes::shape(kind, (object, key.1), place, &self.file.models, self.builder)?,
        };
        let is_haze = kind == ObjectKind::Haze;
        if !is_haze && !matches!(kind, ObjectKind::Ball | ObjectKind::Box | ObjectKind::Simplex) {
            self.shapes.extend(shape.map(|shape| (key, shape)));
        }
        if let Some(shape) = shape {
            let material = look.stored(is_haze, place, space, self.builder)?;
            let shape = shape.transformed(&space.offset);
            if is_haze {
                place.blame(self.builder.add_haze_on(space.part, &shape, material))?;
            } else {
                place.blame(self.builder.add_object_on(space.part, &shape, material))?;
                self.names.push(object.name.as_deref());
            }
        } else if kind == ObjectKind::Instance {
            let (name, list) = census::symbol_of(object, place, &self.file.description)?;
            let first = self.names.len();
            // The look has taken any colour from a palette.
            self.add_symbol(name, list, Replica { color: None, ..*copy }, look)?;
            self.names[first..].iter_mut().for_each(|name| *name = name.or(object.name.as_deref()));
        }
        place.blame((self.has_room)(&self.builder.footprint()))
    }

    fn add_symbol(
        &mut self,
        name: &'d str,
        list: &'d [Object],
        outer: Replica<N>,
        look: &mut Look<'a>,
    ) -> Result<()> {
        if self.seen.insert(name) || self.repeats {
            self.add_list(list, &[], &self.top.key("symbol").key(name), outer, look)?;
        }
        Ok(())
    }
}

/// The object's type, once its keys are seen to suit it.
fn kind(object: &Object, place: &Place<'_>) -> Result<ObjectKind> {
    let kind = *place.required("type", &object.kind).map_err(|error| {
        error.with_help(
            "the types are `ball`, `box`, `simplex`, `haze`, `patch`, `patches`, `shell`, `mesh`, `freeform`, `model`, `instance` and `group`",
        )
    })?;
    let (noun, own) = shapes::vocabulary(kind);
    let [name, keys]: [&[&str]; 2] = match kind {
        ObjectKind::Group => [&[]; 2],
        ObjectKind::Haze => [&["material"], &["color", "glow"]],
        _ => [&["material"], &material::KEYS],
    };
    place.only(noun, &[own, PLACING, TIMING, name, keys]).map(|()| kind)
}

fn timeline<'a>(object: &'a Object, place: &Place<'a>) -> Result<Timeline<'a>> {
    let properties = ["position", "rotate", "scale", "color", "glow"];
    let count = properties.len() - 2 * usize::from(object.kind == Some(ObjectKind::Group));
    Timeline::new(place, object.timing(), &properties[..count])
}
