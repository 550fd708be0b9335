//! An object's material: its own keys, over those that it names, over those that it inherits.

use super::keyframes::Timeline;
use super::{Builder, Spare};
use crate::error::Result;
use crate::scene::format::{self, Description, Object};
use crate::scene::place::Place;
use raystrip_core::{Animation, Material, MaterialId, Shading};

const DEFAULT_COLOR: [u8; 3] = [0xcc; 3];

/// The material that an object has, and that an instance hands down to the objects of its symbol.
#[derive(Clone, Default)]
pub struct Look {
    keys: format::Material,
    /// Its record, once one is stored.
    id: Option<MaterialId>,
}

/// Checks each `[material.NAME]` at its own place, whether or not it is used.
pub fn check_named(description: &Description, top: &Place<'_>) -> Result<()> {
    let mut spare = Spare::<2>::new(Shading::phong())?;
    description.material.iter().try_for_each(|(name, keys)| {
        top.key("material").key(name).blame(spare.add_material(to_core(keys))).map(drop)
    })
}

impl Look {
    /// The look of an object that inherits this one, unless it adds nothing.
    pub fn of_heir<const N: usize>(
        &self,
        object: &Object,
        place: &Place<'_>,
        timeline: &Timeline<'_>,
        description: &Description,
        builder: &mut Builder<N>,
    ) -> Result<Option<Self>> {
        let mut keys = own_keys(object);
        if let Some(name) = &object.material {
            let missing = || format!("there is no `[material.{name}]`");
            keys =
                over(keys, *description.material.look_up(name, &place.key("material"), missing)?.1);
        }
        let colors = timeline.keys(&|key, _| Ok(key.color.map(|color| color.0)))?;
        if keys == format::Material::default() && colors.is_none() {
            return Ok(None);
        }
        let mut look = Self { keys: over(keys, self.keys), id: None };
        let id = look.stored(place, builder)?;
        if let Some(colors) = colors {
            timeline.blame(builder.animate(Animation::Color(id, colors.keyframes())))?;
        }
        Ok(Some(look))
    }

    pub fn is_transparent(&self) -> bool {
        self.keys.transparency.is_some_and(|share| share > 0.0)
    }

    pub fn stored<const N: usize>(
        &mut self,
        place: &Place<'_>,
        builder: &mut Builder<N>,
    ) -> Result<MaterialId> {
        match self.id {
            Some(id) => Ok(id),
            None => Ok(*self.id.insert(place.blame(builder.add_material(to_core(&self.keys)))?)),
        }
    }
}

pub fn own_keys(object: &Object) -> format::Material {
    let Object { color, corners, diffuse, specular, shininess, glow, shadows, .. } = *object;
    let [mirror, transparency, ior] =
        [&object.mirror, &object.transparency, &object.ior].map(|key| key.as_deref().copied());
    format::Material {
        color,
        corners,
        diffuse,
        specular,
        shininess,
        glow,
        mirror,
        transparency,
        ior,
        shadows,
    }
}

pub fn over(own: format::Material, base: format::Material) -> format::Material {
    let painted = if own.color.is_some() || own.corners.is_some() { own } else { base };
    format::Material {
        diffuse: own.diffuse.or(base.diffuse),
        specular: own.specular.or(base.specular),
        shininess: own.shininess.or(base.shininess),
        glow: own.glow.or(base.glow),
        mirror: own.mirror.or(base.mirror),
        transparency: own.transparency.or(base.transparency),
        ior: own.ior.or(base.ior),
        shadows: own.shadows.or(base.shadows),
        ..painted
    }
}

fn to_core(keys: &format::Material) -> Material {
    let plain = [keys.color.map_or(DEFAULT_COLOR, |color| color.0); 4];
    let mut material = Material::from_corners(keys.corners.map_or(plain, |corners| corners.0));
    let mut set = |key: Option<f64>, with: fn(Material, f64) -> Material| {
        material = key.map_or(material, |value| with(material, value));
    };
    set(keys.diffuse, Material::with_diffuse);
    set(keys.specular, Material::with_specular);
    set(keys.shininess, Material::with_shininess);
    set(keys.glow, Material::with_glow);
    set(keys.mirror, Material::with_mirror);
    set(keys.transparency, Material::with_transparency);
    set(keys.ior, Material::with_ior);
    material.with_shadows(keys.shadows.unwrap_or(true))
}
