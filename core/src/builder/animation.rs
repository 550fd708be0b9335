//! Adds moving parts and keyframes to a scene.

use super::SceneBuilder;
use crate::algebra::{Transform, Vector, checked};
use crate::animation::{Change, Property};
use crate::description::{
    Animation, LightId, Motion, PartId, check_ambient, check_glow, check_intensity, check_offset,
    spread_of_fov,
};
use crate::error::{Error, require};
use crate::number::Scalar;
use crate::records::Rgb;
use crate::storage::Storage;

impl<S: Scalar, const N: usize, K: Storage> SceneBuilder<S, N, K> {
    /// Adds a part that moves within its parent, or within the world. `place` puts the origin and
    /// the axes of the movement in the parent's space.
    ///
    /// ```
    /// # use raystrip_core::*;
    /// let mut builder = SceneBuilder::<f32, 2, room!(objects: 2, lights: 1)>::new(Shading::phong())?;
    /// let hub = builder.add_part(None, &Transform::translation([5.0, 0.0]), Motion::Spin([0, 1], 90.0))?;
    /// let white = builder.add_material(Material::new([255; 3]))?;
    /// builder.add_object_on(hub, &Shape::ball([0.0, 2.0], 1.0)?, white)?;
    /// let stored = builder.build(&Camera::new([0.0; 2]), &Screen::new(&[60])?)?;
    ///
    /// let mut stage = stored.stage();
    /// let after_a_second = stored.scene().at(Time::from_millis(1000), &mut stage)?;
    /// let hit = after_a_second.nearest_hit(&Ray::new([0.0, 0.0], [1.0, 0.0])?).unwrap();
    /// assert!((hit.distance - 2.0).abs() < 1e-5);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// The motion is not valid, it can leave the range of `S`, or the storage is full.
    pub fn add_part(
        &mut self,
        parent: impl Into<Option<PartId>>,
        place: &Transform<f64, N>,
        motion: Motion<'_, N>,
    ) -> Result<PartId, Error> {
        self.rig.add_part(parent.into(), place, motion)
    }

    /// Makes a light ride on a part, in whose space its position and direction then are.
    ///
    /// # Errors
    /// The light rides on a part already, or this one can take it beyond the range of `S`.
    pub fn attach_light(&mut self, light: LightId, part: PartId) -> Result<(), Error> {
        let record = self
            .lists
            .lights
            .get(light.0 as usize)
            .ok_or(Error::invalid("the light", "from this builder"))?;
        self.rig.carry_light(light.0, record.position.cast(), part)
    }

    /// Makes the camera ride on a part, in whose space it then is.
    pub fn attach_camera(&mut self, part: PartId) {
        self.rig.carry_camera(part);
    }

    /// Adds keyframes for a colour, a glow, a light, the camera, the slice, the background or the ambient light.
    ///
    /// # Errors
    /// The times are out of order, a value or a light's path is out of range, or the storage is full.
    pub fn animate(&mut self, animation: Animation<'_, N>) -> Result<(), Error> {
        let (shading, materials, lights) =
            (self.shading, self.lists.materials.len(), self.lists.lights.len());
        let known = |index: u32, count: usize| {
            require((index as usize) < count, "what is animated", "from this builder")
                .map(|()| index)
        };
        let color = |color: Rgb| Ok(shading.working_color(color).0);
        let point = |point: [f64; N]| {
            checked::in_world::<S, N>("a keyframe's position", Vector(point)).map(|_| point)
        };
        let direction = |vector: [f64; N]| {
            checked::direction("a keyframe's direction", vector).map(|unit| unit.0)
        };
        self.rig.all_or_nothing(|rig| {
            let (property, track) = match animation {
                Animation::Color(id, keys) => {
                    (Property::Color(known(id.0, materials)?), rig.track(keys, color)?)
                }
                Animation::Glow(id, keys) => (
                    Property::Glow(known(id.0, materials)?),
                    rig.track(keys, |key| Ok([check_glow(key)?]))?,
                ),
                Animation::LightColor(id, keys) => {
                    (Property::LightColor(known(id.0, lights)?), rig.track(keys, color)?)
                }
                Animation::LightIntensity(id, keys) => (
                    Property::LightIntensity(known(id.0, lights)?),
                    rig.track(keys, |key| Ok([check_intensity(key)?]))?,
                ),
                Animation::LightPosition(id, keys) => {
                    (Property::LightPosition(known(id.0, lights)?), rig.track(keys, point)?)
                }
                Animation::LightDirection(id, keys) => {
                    (Property::LightDirection(known(id.0, lights)?), rig.track(keys, direction)?)
                }
                Animation::CameraPosition(keys) => {
                    (Property::CameraPosition, rig.track(keys, point)?)
                }
                Animation::CameraTarget(keys, up) => (
                    Property::CameraAim(checked::direction("up", up)?.cast()),
                    rig.track(keys, point)?,
                ),
                Animation::Fov(keys) => {
                    (Property::CameraSpread, rig.track(keys, |key| Ok([spread_of_fov(key)?]))?)
                }
                Animation::Background(keys) => (Property::Background, rig.track(keys, color)?),
                Animation::Ambient(keys) => (Property::Ambient, rig.track(keys, check_ambient)?),
                Animation::Offset(axis, keys) => (
                    Property::Offset(axis.min(N) as u32),
                    rig.track(keys, |key| Ok([check_offset(key)?]))?,
                ),
            };
            rig.add_change(Change { property, track })
        })
    }
}
