//! An object's material: its own keys, over those that it names, over those that it inherits.

use super::copies::Replica;
use super::keyframes::Timeline;
use super::space::Space;
use super::{Builder, Spare, paints};
use crate::error::Result;
use crate::scene::format::{Description, Model, Object};
use crate::scene::material::Material;
use crate::scene::place::Place;
use crate::scene::values::{Color, Coloring};
use raystrip_core::internal::{decode_srgb, encode_srgb};
use raystrip_core::{Animation, MaterialId, Rgb, Shading};
use std::convert::identity;

/// The core's default.
const SPECULAR: f64 = 0.25;

/// The material that an object has, and that an instance hands down to the objects of its symbol.
#[derive(Clone)]
pub struct Look<'a> {
    description: &'a Description,
    keys: Material,
    /// The table that its `color` is written in, if that is a paint.
    painted_at: Option<Place<'a>>,
    /// Keyframes on its colour, and on its glow.
    timelines: [Option<Timeline<'a>>; 2],
    fade: f64,
    delay: f64,
    /// Its record for solids and that for hazes, once they are stored. A paint lies in each object's own
    /// space, so with one it is stored for each.
    ids: [Option<MaterialId>; 2],
}

/// Checks each `[material.NAME]` at its own place, whether or not it is used.
pub fn check_named<const N: usize>(description: &Description, top: &Place<'_>) -> Result<()> {
    let named = top.key("material");
    description.material.iter().try_for_each(|(name, keys)| check::<N>(keys, &named.key(name)))
}

fn check<const N: usize>(keys: &Material, place: &Place<'_>) -> Result<()> {
    let mut spare = Spare::<N>::new(Shading::phong())?;
    if let Some(paint) = keys.paint() {
        paints::add((paint, &place.key("color")), &Space::<N>::world(), &identity, &mut spare)?;
    }
    place.blame(spare.add_material(keys.to_core(&identity))).map(drop)
}

impl<'a> Look<'a> {
    pub fn plain(description: &'a Description) -> Self {
        let (keys, timelines, ids) = Default::default();
        Self { description, keys, painted_at: None, timelines, fade: 1.0, delay: 0.0, ids }
    }

    /// This look under the keys of one copy of an object, unless those change nothing.
    pub fn inherited_by<const N: usize>(
        &self,
        (object, place): (&Object, &Place<'a>),
        timeline: &Timeline<'a>,
        &Replica { space: Space { delay, .. }, fade, color, .. }: &Replica<N>,
        top: &Place<'a>,
    ) -> Result<Option<Self>> {
        let mut keys = object.material_keys();
        let mut painted_at = keys.paint().map(|_| place.clone());
        if let Some(name) = &object.material {
            let missing = || format!("there is no `[material.{name}]`");
            let (name, named) =
                self.description.material.look_up(name, &place.key("material"), missing)?;
            keys = keys.over(named);
            painted_at = painted_at.or(keys.paint().map(|_| top.key("material").key(name)));
        }
        let frames = || object.keyframes.iter();
        let mut is_keyed =
            [frames().any(|it| it.color.is_some()), frames().any(|it| it.glow.is_some())];
        let has_palette = object.repeat.as_ref().is_some_and(|repeat| repeat.palette.is_some());
        if let Some(color) = color.filter(|_| has_palette || !keys.has_color() && !is_keyed[0]) {
            (keys.color, keys.corners, is_keyed[0]) =
                (Some(Coloring::Plain(Color(color))), None, false);
        }

        if keys.given() == [false; _] && is_keyed == [false; 2] {
            let is_late = delay != self.delay && self.timelines.iter().any(Option::is_some);
            let differs = is_late || fade != self.fade;
            return Ok(differs.then(|| Self { fade, delay, ids: [None; 2], ..self.clone() }));
        }
        let is_fixed = [keys.has_color(), keys.glow.is_some()];
        let timelines = [0, 1].map(|i| match is_keyed[i] {
            true => Some(timeline.clone()),
            false => self.timelines[i].clone().filter(|_| !is_fixed[i]),
        });
        let mut keys = keys.over(&self.keys);
        keys.color = keys.color.filter(|color| timelines[0].is_none() || color.paint().is_none());
        Ok(Some(Self {
            keys,
            painted_at: painted_at.or_else(|| self.painted_at.clone()),
            timelines,
            fade,
            delay,
            ids: [None; 2],
            ..*self
        }))
    }

    pub fn is_transparent(&self) -> bool {
        self.keys.transparency.is_some_and(|share| share > 0.0)
    }

    /// Checks an instance's look at its own place, and not at that of the first shape to take it.
    pub fn check<const N: usize>(&self, place: &Place<'_>) -> Result<()> {
        let mut spare = Spare::<N>::new(Shading::phong())?;
        self.store(false, place, &Space::<N>::world(), &mut spare).map(drop)
    }

    /// Its record, for a solid or a haze that lies in a space.
    pub fn stored<const N: usize>(
        &mut self,
        is_haze: bool,
        place: &Place<'_>,
        space: &Space<N>,
        builder: &mut Builder<N>,
    ) -> Result<MaterialId> {
        match self.ids[usize::from(is_haze)] {
            Some(id) if self.keys.paint().is_none() => Ok(id),
            _ => {
                let id = self.store(is_haze, place, space, builder)?;
                Ok(*self.ids[usize::from(is_haze)].insert(id))
            }
        }
    }

    /// A haze fades by its glow, which is exact, and a solid by its colours and its highlights.
    fn store<const N: usize>(
        &self,
        is_haze: bool,
        place: &Place<'_>,
        space: &Space<N>,
        builder: &mut Builder<N>,
    ) -> Result<MaterialId> {
        let [of_glow, of_color] = if is_haze { [self.fade, 1.0] } else { [1.0, self.fade] };
        let is_srgb = self.description.shading != Some(Model::Falloff);
        let dim = |color: Rgb| dimmed(color, of_color, is_srgb);
        let mut material = self.keys.to_core(&dim);
        if is_haze {
            material = material.with_glow(self.keys.glow.unwrap_or(1.0) * of_glow);
        } else if of_color < 1.0 {
            material = material.with_specular(self.keys.specular.unwrap_or(SPECULAR) * of_color);
        }
        if let Some((paint, at)) = self.keys.paint().zip(self.painted_at.as_ref()) {
            material =
                material.with_paint(paints::add((paint, &at.key("color")), space, &dim, builder)?);
        }
        let id = place.blame(builder.add_material(material))?;

        let [colors, glows] =
            self.timelines.each_ref().map(|it| Some(it.as_ref()?.late(self.delay)));
        if let Some(timeline) = colors
            && let Some(keys) = timeline.keys(&|key, _| Ok(key.color.map(|color| dim(color.0))))?
        {
            timeline.blame(builder.animate(Animation::Color(id, keys.keyframes())))?;
        }
        if let Some(timeline) = glows
            && let Some(keys) = timeline.keys(&|key, _| Ok(key.glow.map(|glow| glow * of_glow)))?
        {
            timeline.blame(builder.animate(Animation::Glow(id, keys.keyframes())))?;
        }
        Ok(id)
    }
}

/// The colour that gives so much of another's light.
fn dimmed(color: Rgb, share: f64, is_srgb: bool) -> Rgb {
    match is_srgb {
        _ if share == 1.0 => color,
        true => {
            (decode_srgb(color) * share).0.map(|light| (255.0 * encode_srgb(light)).round() as u8)
        }
        false => color.map(|level| (f64::from(level) * share).round() as u8),
    }
}
