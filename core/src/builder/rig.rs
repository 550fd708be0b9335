//! Stores a rig as it grows, and checks that nothing on it can leave the number type's range.

use super::Limits;
use crate::algebra::{Transform, Vector, check_plane, checked};
use crate::animation::{
    Change, Flow, Joint, Part, Property, Rate, Rider, Rig, Time, Track, TrackLists, TrackStore,
};
use crate::description::{Camera, Keyframes, Motion, PartId, Screen};
use crate::error::{self, Error, require};
use crate::number::Scalar;
use crate::shape::Bounds;
use crate::storage::{List, Storage};

const LIGHT_REACH: &str = "the light's farthest coordinate";

/// A [`Rig`]'s lists, and what is needed to check further additions.
pub struct RigBuilder<S, const N: usize, K: Storage> {
    parts: K::PerObject<Part<S, N>>,
    rest_poses: K::PerObject<Transform<S, N>>,
    part_limits: K::PerObject<Limits>,
    riders: K::PerObject<Rider<S, N>>,
    haze_riders: K::PerHaze<Rider<S, N>>,
    paint_riders: K::PerPaint<Rider<S, N>>,
    flows: K::PerPaint<Flow<N>>,
    carried_lights: K::PerLight<[u32; 2]>,
    camera_part: Option<u32>,
    changes: K::PerKey<Change<S>>,
    tracks: TrackLists<S, K>,
}

impl<S: Scalar, const N: usize, K: Storage> RigBuilder<S, N, K> {
    pub fn new() -> Self {
        Self {
            parts: Default::default(),
            rest_poses: Default::default(),
            part_limits: Default::default(),
            riders: Default::default(),
            haze_riders: Default::default(),
            paint_riders: Default::default(),
            flows: Default::default(),
            carried_lights: Default::default(),
            camera_part: None,
            changes: Default::default(),
            tracks: TrackLists::new(),
        }
    }

    pub fn records(&self) -> Rig<'_, S, N> {
        Rig {
            parts: &self.parts,
            riders: &self.riders,
            haze_riders: &self.haze_riders,
            paint_riders: &self.paint_riders,
            flows: &self.flows,
            carried_lights: &self.carried_lights,
            camera_part: self.camera_part,
            changes: &self.changes,
            tracks: self.tracks.tracks(),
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
        place: (Vector<S, N>, Transform<S, N>),
    ) -> Result<(), Error> {
        add_rider(&mut self.riders, object, part, place)
    }

    pub(super) fn attach_haze(
        &mut self,
        haze: u32,
        part: Option<PartId>,
        part_from_local: Transform<S, N>,
    ) -> Result<(), Error> {
        add_rider(&mut self.haze_riders, haze, part, (Vector::zero(), part_from_local))
    }

    pub(super) fn attach_paint(
        &mut self,
        flow: Flow<N>,
        part: Option<PartId>,
        part_from_local: Transform<S, N>,
    ) -> Result<(), Error> {
        if !flow.is_still() {
            self.flows.add(flow, "paints")?;
        }
        add_rider(&mut self.paint_riders, flow.paint, part, (Vector::zero(), part_from_local))
    }

    /// Gives an object other sizes and another place on its part, and returns that part if it has one.
    pub(super) fn reattach(
        &mut self,
        object: usize,
        (sizes, part_from_local): (Vector<S, N>, Transform<S, N>),
    ) -> Option<PartId> {
        let index = self.records().rider_index(object)?;
        let rider = self.riders.get_mut(index)?;
        *rider = Rider { sizes, part_from_local, ..*rider };
        Some(PartId(rider.part))
    }

    pub(super) fn add_part(
        &mut self,
        parent: Option<PartId>,
        place: &Transform<f64, N>,
        motion: Motion<'_, N>,
    ) -> Result<PartId, Error> {
        self.all_or_nothing(|rig| {
            let (joint, own) = joint(motion, &mut rig.tracks)?;
            let limits = own.then(Limits::of(place)).then(rig.limits(parent)?);
            error::in_range::<S>("the part's farthest coordinate", limits.reach, 0.0, S::WORLD)?;
            for scale in limits.scales {
                error::in_range::<S>("the part's scale", scale, S::SMALLEST, S::WORLD)?;
            }
            let part = Part {
                parent: parent.map(|id| id.0).into(),
                parent_from_joint: place.cast(),
                joint,
            };
            let pose = part.pose(&rig.records().tracks, &rig.rest_poses, Time::ZERO);
            rig.parts.add(part, "moving parts")?;
            rig.rest_poses.add(pose, "moving parts")?;
            rig.part_limits.add(limits, "moving parts").map(PartId)
        })
    }

    pub(super) fn carry_camera(&mut self, part: PartId) {
        self.camera_part = Some(part.0);
    }

    pub(super) fn carry_light(
        &mut self,
        light: u32,
        position: Vector<f64, N>,
        part: PartId,
    ) -> Result<(), Error> {
        require(self.carrier_of(light).is_none(), "a light", "on one part only")?;
        self.check_point(LIGHT_REACH, Some(part), position)?;
        for path in self.changes.iter().filter(|it| it.property == Property::LightPosition(light)) {
            self.check_point(LIGHT_REACH, Some(part), self.extremes(&path.track))?;
        }
        self.carried_lights.add([light, part.0], "lights").map(drop)
    }

    pub(super) fn add_change(&mut self, change: Change<S>) -> Result<(), Error> {
        if let Property::LightPosition(light) = change.property {
            self.check_point(LIGHT_REACH, self.carrier_of(light), self.extremes(&change.track))?;
        }
        self.changes.add(change, "keyframes").map(drop)
    }

    fn carrier_of(&self, light: u32) -> Option<PartId> {
        let carried = self.carried_lights.iter().find(|[carried, _]| *carried == light);
        carried.map(|[_, part]| PartId(*part))
    }

    fn extremes(&self, track: &Track) -> Vector<f64, N> {
        self.records().tracks.extremes(track).cast()
    }

    /// Checks what depends on the camera and the screen, which come last.
    pub fn check_whole(&self, camera: &Camera<N>, screen: &Screen<N>) -> Result<(), Error> {
        let carrier = self.camera_part.map(PartId);
        let check_camera =
            |point| self.check_point("the camera's farthest coordinate", carrier, point);
        let (hidden_axes, lens) = (screen.0.hidden_axes() as u32, camera.0.lens());
        let has_fov = !lens.is_parallel && !lens.is_panorama;
        for Change { property, track } in self.changes.iter() {
            match *property {
                Property::Offset(axis) => {
                    require(axis < hidden_axes, "an animated offset", "along a hidden axis")?
                }
                Property::CameraPosition => check_camera(self.extremes(track))?,
                Property::CameraSpread => {
                    require(has_fov, "a camera with an animated fov", "in perspective")?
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
        let reach = self.limits(part)?.reach_of(&Bounds { min: point, max: point });
        error::in_range::<S>(what, reach, 0.0, S::WORLD)
    }

    pub(super) fn track<T: Copy, const W: usize>(
        &mut self,
        keys: Keyframes<'_, T>,
        numbers: impl Fn(T) -> Result<[f64; W], Error>,
    ) -> Result<Track, Error> {
        keys.store(&numbers, &mut self.tracks)
    }

    /// Takes back the curves that a failed addition had stored.
    pub(super) fn all_or_nothing<T>(
        &mut self,
        add: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let lengths = self.tracks.lengths();
        add(self).inspect_err(|_| self.tracks.cut_to(lengths))
    }
}

/// Each list of riders has the capacity of the list that it is about.
fn add_rider<S, const N: usize>(
    riders: &mut impl List<Rider<S, N>>,
    index: u32,
    part: Option<PartId>,
    (sizes, part_from_local): (Vector<S, N>, Transform<S, N>),
) -> Result<(), Error> {
    let Some(PartId(part)) = part else { return Ok(()) };
    riders.add(Rider { index, part, sizes, part_from_local }, "objects").map(drop)
}

fn joint<const N: usize>(
    motion: Motion<'_, N>,
    tracks: &mut dyn TrackStore,
) -> Result<(Joint, Limits), Error> {
    Ok(match motion {
        Motion::Still => (Joint::Still, Limits::NONE),
        Motion::Move(keys) => {
            let finite = |key| checked::finite_point("a keyframe's position", key).map(|_| key);
            let track = keys.store(&finite, tracks)?;
            // Each axis is eased by itself, so the path may reach the corner of the keyframes' box.
            let corner = Vector::<f64, N>::from_fn(|i| {
                keys.keys.iter().map(|(_, key)| key[i].abs()).fold(0.0, f64::max)
            });
            (Joint::Move(track), Limits { reach: corner.length(), ..Limits::NONE })
        }
        Motion::Stretch(keys) => {
            let track =
                keys.store(&|key| Transform::scaling(but_zeros(key)).map(|_| key), tracks)?;
            let seen = keys.keys.iter().filter(|(_, key)| *key != [0.0; N]);
            let limits = seen
                .map(|&(_, key)| Limits::of(&Transform::stretch(Vector(but_zeros(key)))))
                .reduce(Limits::or);
            (Joint::Stretch(track), limits.unwrap_or(Limits::NONE))
        }
        Motion::Turn(plane, keys) => {
            check_plane::<N>(plane)?;
            let turns = |degrees: f64| {
                require(degrees.abs() <= 1e6, "an angle", "within a million degrees")
                    .map(|()| [degrees / 360.0])
            };
            (Joint::Turn(plane.map(|axis| axis as u32), keys.store(&turns, tracks)?), Limits::NONE)
        }
        Motion::Spin(plane, speed) => {
            check_plane::<N>(plane)?;
            require(speed.abs() <= 1e6, "a spin", "within a million degrees a second")?;
            (
                Joint::Spin(plane.map(|axis| axis as u32), Rate::per_second(speed / 360.0)),
                Limits::NONE,
            )
        }
    })
}

/// Factors with the largest in place of each zero. What is on its way to zero needs no range, since it
/// vanishes once the number type cannot hold it.
fn but_zeros<const N: usize>(factors: [f64; N]) -> [f64; N] {
    let largest = Some(Vector(factors).reach()).filter(|&it| it > 0.0).unwrap_or(1.0);
    factors.map(|factor| if factor == 0.0 { largest } else { factor })
}
