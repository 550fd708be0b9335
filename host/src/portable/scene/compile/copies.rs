//! The copies that `repeat` makes of an object or a light.

use super::keyframes::{loop_length, loops};
use super::space::{Space, plane};
use crate::error::Result;
use crate::scene::format::{Description, Repeat, Timing};
use crate::scene::names::ByName;
use crate::scene::place::Place;
use raystrip_core::internal::scramble;
use raystrip_core::{Rgb, Transform, Vector};
use std::array::from_fn;
use std::cell::OnceCell;
use std::collections::HashMap;

/// The seconds that `scatter` takes its moments from in a scene that has no loops.
const SCATTERED_SECONDS: f64 = 60.0;

/// One copy of something, and what it hands on to its children. What has no `repeat` is its only copy.
#[derive(Clone, Copy)]
pub struct Replica<const N: usize> {
    pub space: Space<N>,
    /// What its light is multiplied by.
    pub fade: f64,
    /// Its turn of a `palette`.
    pub color: Option<Rgb>,
    /// Tells it from other copies, so that its children are scattered in another way than theirs.
    pub identity: u32,
}

/// A list's named objects, and the copies of those that something rides on, by their places in it.
pub struct Carriers<const N: usize> {
    pub names: ByName<usize>,
    pub copies: HashMap<usize, Vec<Replica<N>>>,
}

impl<const N: usize> Carriers<N> {
    /// Those of the object that a light or the camera names as its `parent`. There is at least one.
    pub fn named(&self, name: &str, place: &Place<'_>) -> Result<&[Replica<N>]> {
        let missing = || format!("no object is named `{name}`");
        Ok(&self.copies[self.names.look_up(name, place, missing)?.1])
    }
}

/// How many copies a table's `repeat` asks for.
pub fn count(repeat: &Option<Box<Repeat>>) -> u32 {
    repeat.as_ref().map_or(1, |repeat| repeat.count.get())
}

impl<const N: usize> Replica<N> {
    pub fn world() -> Self {
        Self { space: Space::world(), fade: 1.0, color: None, identity: 0 }
    }
}

/// Makes one scene's copies.
pub struct Copier<'d> {
    description: &'d Description,
    /// It takes a look at every object, and few scenes need it.
    longest_loop: OnceCell<f64>,
}

impl<'d> Copier<'d> {
    pub fn new(description: &'d Description) -> Self {
        Self { description, longest_loop: OnceCell::new() }
    }

    /// The seconds that `scatter` takes its moments from.
    fn scattered_seconds(&self, timing: Timing<'_>) -> f64 {
        let longest = || loops(self.description).reduce(f64::max).unwrap_or(SCATTERED_SECONDS);
        let own = loop_length(timing).filter(|_| timing.is_once());
        own.unwrap_or_else(|| *self.longest_loop.get_or_init(longest)).min(1e6)
    }

    /// What stands in for a parent for one copy of its child, which has this `ordinal` in its list.
    pub fn stand_in<const N: usize>(
        &self,
        (parent, index): (&Replica<N>, u32),
        (repeat, timing, ordinal): (&Option<Box<Repeat>>, Timing<'_>, usize),
        place: &Place<'_>,
    ) -> Result<Replica<N>> {
        let Some(repeat) = repeat else { return Ok(*parent) };
        let (place, steps) = (place.key("repeat"), f64::from(index));
        let fade = repeat.fade.unwrap_or(1.0);
        if !(0.0..=1.0).contains(&fade) {
            return place.refuse("fade", "must be from 0 to 1");
        }
        let mut offset =
            Vector(place.vector("position", &repeat.position)?.unwrap_or([0.0; N])) * steps;
        let mut delay = steps * repeat.delay.unwrap_or(0.0);
        let seed = repeat.seed.unwrap_or(ordinal as u32);
        let identity = scramble(scramble(!seed ^ parent.identity).wrapping_add(index));
        if let Some(reach) = &repeat.scatter {
            let reach: [f64; N] = place.key("scatter").array(&reach.spread(N))?;
            let share = |purpose: usize| {
                f64::from(scramble(identity.wrapping_add(purpose as u32))) / 2_f64.powi(32)
            };
            offset = offset + Vector(from_fn(|axis| reach[axis] * (2.0 * share(1 + axis) - 1.0)));
            delay += share(0) * self.scattered_seconds(timing);
        }
        if delay.abs() > 1e7 {
            return place.refuse("delay", "makes a copy over 10,000,000 seconds late or early");
        }

        let pivot = Vector(from_fn(|axis| repeat.pivot.get(axis).copied().unwrap_or(0.0)));
        let mut step = Transform::translation(-pivot);
        for (name, angle) in &repeat.rotate.0 {
            let place = place.key("rotate").key(name);
            step = step
                .then(&place.blame(Transform::rotation(plane::<N>(name, &place)?, steps * angle))?);
        }
        let space = parent.space.fixed(&step.then(&Transform::translation(offset + pivot)));
        let colors = repeat.palette.as_ref().map(|palette| &palette.0);
        Ok(Replica {
            space: Space { delay: space.delay + delay, ..space },
            fade: parent.fade * fade.powf(steps),
            color: colors.map(|colors| colors[index as usize % colors.len()]).or(parent.color),
            identity,
        })
    }
}
