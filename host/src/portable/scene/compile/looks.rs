//! An object's material: its own keys, over those that it names, over those that it inherits.

use super::keyframes::Timeline;
use super::{Builder, Spare};
use crate::error::Result;
use crate::scene::format::{Description, Object};
use crate::scene::material::Material;
use crate::scene::place::Place;
use raystrip_core::{Animation, MaterialId, Shading};

/// The material that an object has, and that an instance hands down to the objects of its symbol.
#[derive(Clone, Default)]
pub struct Look {
    keys: Material,
    /// Its record, once one is stored.
    id: Option<MaterialId>,
}

/// Checks each `[material.NAME]` at its own place, whether or not it is used.
pub fn check_named(description: &Description, top: &Place<'_>) -> Result<()> {
    let mut spare = Spare::<2>::new(Shading::phong())?;
    description.material.iter().try_for_each(|(name, keys)| {
        top.key("material").key(name).blame(spare.add_material(keys.to_core())).map(drop)
    })
}

impl Look {
    /// This look under an object's own keys, unless those add nothing.
    pub fn inherited_by<const N: usize>(
        &self,
        object: &Object,
        place: &Place<'_>,
        timeline: &Timeline<'_>,
        description: &Description,
        builder: &mut Builder<N>,
    ) -> Result<Option<Self>> {
        let mut keys = object.material_keys();
        if let Some(name) = &object.material {
            let missing = || format!("there is no `[material.{name}]`");
            keys =
                keys.over(*description.material.look_up(name, &place.key("material"), missing)?.1);
        }
        let colors = timeline.keys(&|key, _| Ok(key.color.map(|color| color.0)))?;
        if keys == Material::default() && colors.is_none() {
            return Ok(None);
        }
        let mut look = Self { keys: keys.over(self.keys), id: None };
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
            None => Ok(*self.id.insert(place.blame(builder.add_material(self.keys.to_core()))?)),
        }
    }
}
