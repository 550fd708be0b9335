//! An object's own space: its parent's, times its translation, rotation and scale.

use super::Builder;
use super::keyframes::Timeline;
use crate::error::Result;
use crate::scene::AXES;
use crate::scene::format::{Keyframe, Object};
use crate::scene::place::Place;
use crate::scene::values::Numbers;
use indexmap::IndexSet;
use raystrip_core::{Motion, PartId, Transform};

/// A space that is fixed to a moving part, or to the world. What does not move is folded into
/// `offset`, and costs nothing while playing.
#[derive(Clone, Copy)]
pub struct Space<const N: usize> {
    pub part: Option<PartId>,
    pub offset: Transform<f64, N>,
    /// The seconds by which all that is in it runs late.
    pub delay: f64,
}

impl<const N: usize> Space<N> {
    pub fn world() -> Self {
        Self { part: None, offset: Transform::identity(), delay: 0.0 }
    }

    /// The space of an object whose parent's space this is.
    pub fn of_child(
        mut self,
        object: &Object,
        place: &Place<'_>,
        timeline: &Timeline<'_>,
        builder: &mut Builder<N>,
    ) -> Result<Self> {
        let (position, timeline) =
            (place.vector("position", &object.position)?, timeline.late(self.delay));
        if let Some(keys) = timeline.keys(&|key, place| place.vector("position", &key.position))? {
            self = timeline.blame(self.moving(Motion::Move(keys.keyframes()), builder))?;
        } else if let Some(position) = position {
            self = self.fixed(&Transform::translation(position));
        }

        // From the outside in, so the last to be applied comes first.
        for &(ref name, speed) in object.spin.0.iter().rev() {
            let place = place.key("spin").key(name);
            let plane = plane::<N>(name, &place)?;
            if self.delay != 0.0 {
                self = self.fixed(&place.blame(Transform::rotation(plane, -speed * self.delay))?);
            }
            self = place.blame(self.moving(Motion::Spin(plane, speed), builder))?;
        }
        let turns =
            [&object.rotate].into_iter().chain(timeline.keyframes.iter().map(|key| &key.rotate));
        let names: IndexSet<_> = turns.flat_map(|turns| &turns.0).map(|(name, _)| name).collect();
        for name in names.into_iter().rev() {
            let place = place.key("rotate").key(name);
            let angle = |key: &Keyframe, at: &Place<'_>| {
                key.rotate
                    .angle(name)
                    .map(|angle| plane::<N>(name, &at.key("rotate").key(name)).map(|_| angle))
                    .transpose()
            };
            self = match timeline.keys(&angle)? {
                Some(keys) => timeline.blame(
                    self.moving(Motion::Turn(plane::<N>(name, &place)?, keys.keyframes()), builder),
                )?,
                None => self.fixed(&place.blame(Transform::rotation(
                    plane::<N>(name, &place)?,
                    object.rotate.angle(name).unwrap_or(0.0),
                ))?),
            };
        }

        let factors = |scale: Option<&Numbers<f64>>, place: &Place<'_>| {
            scale.map(|scale| place.key("scale").array(&scale.spread(N))).transpose()
        };
        let scale: Option<[f64; N]> = factors(object.scale.as_deref(), place)?;
        if let Some(keys) = timeline.keys(&|key, place| factors(key.scale.as_ref(), place))? {
            self = timeline.blame(self.moving(Motion::Stretch(keys.keyframes()), builder))?;
        } else if let Some(scale) = scale {
            self = self.fixed(&place.blame(Transform::scaling(scale))?);
        }
        Ok(self)
    }

    /// A part that stays with this space, for a light or the camera to ride on.
    pub fn carrier(self, place: &Place<'_>, builder: &mut Builder<N>) -> Result<PartId> {
        match self {
            Self { part: Some(part), offset, .. } if offset == Transform::identity() => Ok(part),
            Self { part, offset, .. } => {
                place.blame(builder.add_part(part, &offset, Motion::Still))
            }
        }
    }

    pub fn fixed(self, transform: &Transform<f64, N>) -> Self {
        Self { offset: transform.then(&self.offset), ..self }
    }

    fn moving(
        self,
        motion: Motion<'_, N>,
        builder: &mut Builder<N>,
    ) -> Result<Self, raystrip_core::Error> {
        Ok(Self {
            part: Some(builder.add_part(self.part, &self.offset, motion)?),
            offset: Transform::identity(),
            ..self
        })
    }
}

/// The axes of a plane such as `xy`.
pub fn plane<const N: usize>(name: &str, place: &Place<'_>) -> Result<[usize; 2]> {
    let axes = &AXES[..N.min(AXES.len())];
    match name.chars().map(|letter| axes.find(letter)).collect::<Vec<_>>()[..] {
        [Some(from), Some(to)] if from != to => Ok([from, to]),
        _ => Err(place
            .error(format!("a plane is two different letters of `{axes}`"))
            .with_help("`xy` turns x towards y, which in 3D is about the z axis")),
    }
}
