//! Adds moving parts and keyframes to a scene.

use super::limits::Limits;
use super::{Change, Joint, Keyframes, Part, Rider, Rig, Target, Time, Track, Tracks, time};
use crate::algebra::{Transform, Vector, check_plane, checked};
use crate::error::{self, Error, require};
use crate::number::Scalar;
use crate::scene::camera::spread_of_fov;
use crate::scene::light::check_intensity;
use crate::scene::screen::check_offset;
use crate::scene::storage::{List, Storage};
use crate::scene::{Camera, LightId, MaterialId, Rgb, SceneBuilder, Screen};
use crate::shape::Bounds;

/// A moving part in the builder that returned this.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PartId(u32);

/// One way for a part to move. For several at once, make each the parent of the next.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Motion<'a, const N: usize> {
    /// It stays where it is on its parent.
    Still,
    /// It moves through positions.
    Move(Keyframes<'a, [f64; N]>),
    /// It scales along each axis, by factors that keep their signs.
    Stretch(Keyframes<'a, [f64; N]>),
    /// It turns through angles in degrees, from a plane's first axis towards its second.
    Turn([usize; 2], Keyframes<'a, f64>),
    /// It turns in a plane at so many degrees a second.
    Spin([usize; 2], f64),
}

/// Keyframes for anything but a part.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Animation<'a, const N: usize> {
    /// A material's colour.
    Color(MaterialId, Keyframes<'a, Rgb>),
    /// A light's colour.
    LightColor(LightId, Keyframes<'a, Rgb>),
    /// A light's intensity.
    LightIntensity(LightId, Keyframes<'a, f64>),
    /// A light's position.
    LightPosition(LightId, Keyframes<'a, [f64; N]>),
    /// A light's direction.
    LightDirection(LightId, Keyframes<'a, [f64; N]>),
    /// The camera's position.
    CameraPosition(Keyframes<'a, [f64; N]>),
    /// The point that the camera looks at, and its way up.
    CameraTarget(Keyframes<'a, [f64; N]>, [f64; 3]),
    /// The camera's field of view, in degrees.
    Fov(Keyframes<'a, f64>),
    /// The slice's offset along a hidden axis, counted from zero.
    Offset(usize, Keyframes<'a, f64>),
}

/// A [`Rig`]'s lists, and what is needed to check further additions.
pub struct RigBuilder<S, const N: usize, K: Storage> {
    parts: K::PerObject<Part<S, N>>,
    rest_poses: K::PerObject<Transform<S, N>>,
    part_limits: K::PerObject<Limits>,
    riders: K::PerObject<Rider<S, N>>,
    carried_lights: K::PerLight<[u32; 2]>,
    camera_part: Option<u32>,
    changes: K::PerKey<Change<S>>,
    starts: K::PerKey<u32>,
    curves: K::PerKey<[S; 4]>,
}

impl<S: Scalar, const N: usize, K: Storage> SceneBuilder<S, N, K> {
    /// Adds a part that moves within its parent, or within the world. `place` puts the origin and
    /// the axes of the movement in the parent's space.
    ///
    /// ```
    /// # use raystrip_core::*;
    /// let mut builder = SceneBuilder::<f32, 2, Inline<2, 0, 1>>::new(Shading::phong())?;
    /// let hub = builder.add_part(None, &Transform::translation([5.0, 0.0]), Motion::Spin([0, 1], 90.0))?;
    /// let white = builder.add_material(Material::new([255; 3]))?;
    /// builder.add_object_on(hub, &Shape::ball([0.0, 2.0], 1.0)?, white)?;
    /// let stored = builder.build(&Camera::new([0.0; 2]), &Screen::new(&[60])?)?;
    ///
    /// let mut stage = Stage::<_, 2, Inline<2, 0, 1>>::new();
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
        let parent = parent.into();
        self.rig.all_or_nothing(|rig| {
            let (joint, own) = rig.joint(motion)?;
            let limits = own.then(Limits::of(place)).then(rig.limits(parent)?);
            error::in_range::<S>("the part's farthest coordinate", limits.reach, 0.0, S::WORLD)?;
            for scale in limits.scales {
                error::in_range::<S>("the part's scale", scale, S::SMALLEST, S::WORLD)?;
            }
            let part =
                Part { parent: parent.map(|id| id.0), parent_from_joint: place.cast(), joint };
            let pose = part.pose(&rig.records().tracks, &rig.rest_poses, Time::ZERO);
            rig.parts.add(part, "moving parts")?;
            rig.rest_poses.add(pose, "moving parts")?;
            rig.part_limits.add(limits, "moving parts").map(PartId)
        })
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
        require(
            self.rig.carried_lights.iter().all(|[carried, _]| *carried != light.0),
            "a light",
            "on one part only",
        )?;
        self.rig.check_point(
            "the light's farthest coordinate",
            Some(part),
            record.position.cast(),
        )?;
        self.rig.carried_lights.add([light.0, part.0], "lights").map(drop)
    }

    /// Makes the camera ride on a part, in whose space it then is.
    pub fn attach_camera(&mut self, part: PartId) {
        self.rig.camera_part = Some(part.0);
    }

    /// Adds keyframes for a colour, a light, the camera or the slice.
    ///
    /// # Errors
    /// The times are out of order, a value is out of range, or the storage is full.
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
            let (target, track) = match animation {
                Animation::Color(id, keys) => {
                    (Target::Color(known(id.0, materials)?), rig.track(keys, color)?)
                }
                Animation::LightColor(id, keys) => {
                    (Target::LightColor(known(id.0, lights)?), rig.track(keys, color)?)
                }
                Animation::LightIntensity(id, keys) => (
                    Target::LightIntensity(known(id.0, lights)?),
                    rig.track(keys, |key| Ok([check_intensity(key)?]))?,
                ),
                Animation::LightPosition(id, keys) => {
                    (Target::LightPosition(known(id.0, lights)?), rig.track(keys, point)?)
                }
                Animation::LightDirection(id, keys) => {
                    (Target::LightDirection(known(id.0, lights)?), rig.track(keys, direction)?)
                }
                Animation::CameraPosition(keys) => {
                    (Target::CameraPosition, rig.track(keys, point)?)
                }
                Animation::CameraTarget(keys, up) => (
                    Target::CameraAim(checked::direction("up", up)?.cast()),
                    rig.track(keys, point)?,
                ),
                Animation::Fov(keys) => {
                    (Target::CameraSpread, rig.track(keys, |key| Ok([spread_of_fov(key)?]))?)
                }
                Animation::Offset(axis, keys) => (
                    Target::Offset(axis.min(N) as u32),
                    rig.track(keys, |key| Ok([check_offset(key)?]))?,
                ),
            };
            rig.changes.add(Change { target, track }, "keyframes").map(drop)
        })
    }
}

impl<S: Scalar, const N: usize, K: Storage> RigBuilder<S, N, K> {
    pub fn new() -> Self {
        Self {
            parts: Default::default(),
            rest_poses: Default::default(),
            part_limits: Default::default(),
            riders: Default::default(),
            carried_lights: Default::default(),
            camera_part: None,
            changes: Default::default(),
            starts: Default::default(),
            curves: Default::default(),
        }
    }

    pub fn records(&self) -> Rig<'_, S, N> {
        Rig {
            parts: &self.parts,
            riders: &self.riders,
            carried_lights: &self.carried_lights,
            camera_part: self.camera_part,
            changes: &self.changes,
            tracks: Tracks { starts: &self.starts, curves: &self.curves },
        }
    }

    pub fn limits(&self, part: Option<PartId>) -> Result<Limits, Error> {
        let Some(PartId(index)) = part else { return Ok(Limits::NONE) };
        self.part_limits
            .get(index as usize)
            .copied()
            .ok_or(Error::invalid("the part", "from this builder"))
    }

    /// Where something on a part is at time zero.
    pub fn at_rest(
        &self,
        part: Option<PartId>,
        part_from_local: &Transform<S, N>,
    ) -> Transform<S, N> {
        let pose = part.and_then(|PartId(index)| self.rest_poses.get(index as usize));
        pose.map_or(*part_from_local, |pose| part_from_local.then(pose))
    }

    pub fn attach(
        &mut self,
        object: u32,
        part: Option<PartId>,
        part_from_local: Transform<S, N>,
    ) -> Result<(), Error> {
        let Some(PartId(part)) = part else { return Ok(()) };
        self.riders.add(Rider { object, part, part_from_local }, "objects").map(drop)
    }

    /// Checks what depends on more than one addition.
    pub fn check_whole(&self, camera: &Camera<N>, screen: &Screen<N>) -> Result<(), Error> {
        let check_camera = |point| {
            self.check_point(
                "the camera's farthest coordinate",
                self.camera_part.map(PartId),
                point,
            )
        };
        for Change { target, track } in self.changes.iter() {
            let extremes = || self.records().tracks.extremes(track).cast();
            match *target {
                Target::Offset(axis) => require(
                    (axis as usize) < screen.0.hidden_axes(),
                    "an animated offset",
                    "along a hidden axis",
                )?,
                Target::CameraPosition => check_camera(extremes())?,
                Target::CameraSpread => require(
                    !camera.0.lens().is_parallel,
                    "a camera with an animated fov",
                    "in perspective",
                )?,
                Target::LightPosition(light) => {
                    let part = self
                        .carried_lights
                        .iter()
                        .find(|[carried, _]| *carried == light)
                        .map(|[_, part]| PartId(*part));
                    self.check_point("a light's farthest coordinate", part, extremes())?;
                }
                _ => {}
            }
        }
        check_camera(camera.0.position)
    }

    fn check_point(
        &self,
        what: &'static str,
        part: Option<PartId>,
        point: Vector<f64, N>,
    ) -> Result<(), Error> {
        error::in_range::<S>(
            what,
            self.limits(part)?.reach_of(&Bounds { min: point, max: point }),
            0.0,
            S::WORLD,
        )
    }

    fn joint(&mut self, motion: Motion<'_, N>) -> Result<(Joint, Limits), Error> {
        Ok(match motion {
            Motion::Still => (Joint::Still, Limits::NONE),
            Motion::Move(keys) => {
                let track = self.track(keys, |key| {
                    checked::finite_point("a keyframe's position", key).map(|_| key)
                })?;
                // Each axis is eased by itself, so the path may reach the corner of the keyframes' box.
                let corner = Vector::<f64, N>::from_fn(|i| {
                    keys.keys.iter().map(|(_, key)| key[i].abs()).fold(0.0, f64::max)
                });
                (Joint::Move(track), Limits { reach: corner.length(), ..Limits::NONE })
            }
            Motion::Stretch(keys) => {
                let track = self.track(keys, |key| Transform::scaling(key).map(|_| key))?;
                let keeps_signs = keys
                    .keys
                    .windows(2)
                    .all(|pair| (0..N).all(|i| pair[0].1[i] * pair[1].1[i] > 0.0));
                require(keeps_signs, "a scale", "of one sign in all its keyframes")?;
                let limits = keys
                    .keys
                    .iter()
                    .map(|&(_, key)| Limits::of(&Transform::stretch(Vector(key))))
                    .reduce(Limits::or);
                (Joint::Stretch(track), limits.unwrap_or(Limits::NONE))
            }
            Motion::Turn(plane, keys) => {
                check_plane::<N>(plane)?;
                let turns = |degrees: f64| {
                    require(degrees.abs() <= 1e6, "an angle", "within a million degrees")
                        .map(|()| [degrees / 360.0])
                };
                (Joint::Turn(plane, self.track(keys, turns)?), Limits::NONE)
            }
            Motion::Spin(plane, degrees_per_second) => {
                check_plane::<N>(plane)?;
                require(
                    degrees_per_second.abs() <= 1e6,
                    "a spin",
                    "within a million degrees a second",
                )?;
                (Joint::Spin(plane, time::rate(degrees_per_second / 360.0)), Limits::NONE)
            }
        })
    }

    fn track<T: Copy, const W: usize>(
        &mut self,
        keys: Keyframes<'_, T>,
        numbers: impl Fn(T) -> Result<[f64; W], Error>,
    ) -> Result<Track, Error> {
        keys.store(numbers, &mut self.starts, &mut self.curves)
    }

    /// Takes back the curves that a failed addition had stored.
    fn all_or_nothing<T>(
        &mut self,
        add: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let lengths = (self.starts.len(), self.curves.len());
        add(self).inspect_err(|_| {
            self.starts.cut_to(lengths.0);
            self.curves.cut_to(lengths.1);
        })
    }
}
