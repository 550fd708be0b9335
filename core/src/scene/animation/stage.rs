//! Poses a scene at a moment, in memory that the caller lends.

use super::{Joint, Part, Rig, Target, Time, Tracks};
use crate::algebra::{Matrix, Transform, Turn, Vector};
use crate::error::Error;
use crate::number::Scalar;
use crate::scene::hierarchy::{Branch, Node};
use crate::scene::light::LightRecord;
use crate::scene::material::MaterialRecord;
use crate::scene::object::Object;
use crate::scene::storage::{List, Storage};
use crate::scene::{Records, Scene};
use core::fmt;

/// Room for what changes in a scene from frame to frame. Patches and keyframes stay where they are,
/// so an [`Inline`](crate::Inline) stage needs capacity only for objects and lights.
pub struct Stage<S, const N: usize, K: Storage> {
    poses: K::PerObject<Transform<S, N>>,
    objects: K::PerObject<Object<S, N>>,
    nodes: K::PerObject<Node<S, N>>,
    materials: K::PerObject<MaterialRecord<S>>,
    lights: K::PerLight<LightRecord<S, N>>,
}

impl<S: Scalar, const N: usize, K: Storage> Stage<S, N, K> {
    /// An empty stage. One serves for any number of scenes, one at a time.
    pub fn new() -> Self {
        Self {
            poses: Default::default(),
            objects: Default::default(),
            nodes: Default::default(),
            materials: Default::default(),
            lights: Default::default(),
        }
    }
}

impl<S: Scalar, const N: usize, K: Storage> Default for Stage<S, N, K> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a, S: Scalar, const N: usize> Scene<'a, S, N> {
    /// Whether anything in it changes with time.
    pub fn is_animated(&self) -> bool {
        !self.0.rig.is_still()
    }

    /// The scene as it is at a moment, and no longer animated.
    ///
    /// # Errors
    /// The stage has no room for the scene's objects, parts, materials or lights.
    pub fn at<K: Storage>(self, time: Time, stage: &'a mut Stage<S, N, K>) -> Result<Self, Error> {
        let (rig, mut posed) = (self.0.rig, Records { rig: Rig::STILL, ..self.0 });
        if rig.is_still() {
            return Ok(self);
        }
        rig.pose_parts(time, &mut stage.poses)?;
        copy(posed.materials, &mut stage.materials, "materials")?;
        copy(posed.lights, &mut stage.lights, "lights")?;
        rig.apply_changes(time, &mut posed, &mut stage.materials, &mut stage.lights);
        rig.carry(&stage.poses, &mut posed, &mut stage.lights);
        (posed.materials, posed.lights) = (&stage.materials, &stage.lights);

        if !rig.riders.is_empty() {
            copy(posed.objects, &mut stage.objects, "objects")?;
            stage.nodes.cut_to(0);
            for node in posed.nodes {
                let node = node.map(|branch| {
                    rig.refit(branch, &stage.poses, &stage.nodes, &mut stage.objects)
                });
                stage.nodes.add(node, "objects")?;
            }
            posed.root = posed
                .root
                .map(|root| rig.refit(root, &stage.poses, &stage.nodes, &mut stage.objects));
            (posed.objects, posed.nodes) = (&stage.objects, &stage.nodes);
        }
        Ok(Self(posed))
    }
}

fn copy<T: Copy>(from: &[T], to: &mut impl List<T>, what: &'static str) -> Result<(), Error> {
    to.cut_to(0);
    from.iter().try_for_each(|item| to.add(*item, what).map(drop))
}

impl<S: Scalar, const N: usize> Part<S, N> {
    /// Its transform into the world, given those of the parts before it.
    pub(super) fn pose(
        &self,
        tracks: &Tracks<'_, S>,
        poses: &[Transform<S, N>],
        time: Time,
    ) -> Transform<S, N> {
        let mut movement = Transform::identity();
        match &self.joint {
            Joint::Still => {}
            Joint::Move(track) => movement.origin = tracks.sample(track, time),
            Joint::Stretch(track) => movement = Transform::stretch(tracks.sample(track, time)),
            Joint::Turn(plane, track) => movement
                .turn(*plane, Turn(tracks.sample::<1>(track, time)[0].to_fraction()).sin_cos()),
            Joint::Spin(plane, rate) => movement.turn(*plane, Turn(time.phase(*rate)).sin_cos()),
        }
        let in_parent = movement.then(&self.parent_from_joint);
        self.parent
            .and_then(|parent| poses.get(parent as usize))
            .map_or(in_parent, |parent| in_parent.then(parent))
    }
}

impl<S: Scalar, const N: usize> Rig<'_, S, N> {
    /// Fills a list with each part's transform into the world.
    #[inline(always)]
    pub(super) fn pose_parts(
        &self,
        time: Time,
        poses: &mut impl List<Transform<S, N>>,
    ) -> Result<(), Error> {
        poses.cut_to(0);
        for part in self.parts {
            let pose = part.pose(&self.tracks, poses, time);
            poses.add(pose, "moving parts")?;
        }
        Ok(())
    }

    fn apply_changes(
        &self,
        time: Time,
        scene: &mut Records<'_, S, N>,
        materials: &mut [MaterialRecord<S>],
        lights: &mut [LightRecord<S, N>],
    ) {
        let mut aim = None;
        for change in self.changes {
            let number = || self.tracks.sample::<1>(&change.track, time)[0];
            // Rounding may carry a channel past one, and shading counts on there being none that is.
            let color = || {
                Vector(
                    self.tracks
                        .sample::<3>(&change.track, time)
                        .0
                        .map(|channel| channel.within(S::default(), S::from_f64(1.0))),
                )
            };
            let vector = || self.tracks.sample::<N>(&change.track, time);
            match change.target {
                Target::Color(i) => set(materials, i, |material| {
                    (material.color, material.other_corners) = (color(), None)
                }),
                Target::LightColor(i) => set(lights, i, |light| light.color = color()),
                Target::LightIntensity(i) => set(lights, i, |light| light.intensity = number()),
                Target::LightPosition(i) => set(lights, i, |light| light.position = vector()),
                Target::LightDirection(i) => {
                    set(lights, i, |light| light.direction = vector().normalized())
                }
                Target::CameraPosition => scene.eye.position = vector(),
                Target::CameraAim(up) => aim = Some((vector(), up)),
                Target::CameraSpread => scene.eye.spread = number(),
                Target::Offset(axis) => {
                    set(&mut scene.screen.offset.0, axis, |offset| *offset = number())
                }
            }
        }
        if let Some((target, up)) = aim {
            scene.eye.aim(target, up);
        }
    }

    /// Moves the lights and the camera that ride on parts.
    fn carry(
        &self,
        poses: &[Transform<S, N>],
        scene: &mut Records<'_, S, N>,
        lights: &mut [LightRecord<S, N>],
    ) {
        for &[light, part] in self.carried_lights {
            if let Some((light, pose)) =
                lights.get_mut(light as usize).zip(poses.get(part as usize))
            {
                light.position = pose.point(light.position);
                light.direction = pose.forward.apply(light.direction).normalized();
            }
        }
        if let Some(pose) = self.camera_part.and_then(|part| poses.get(part as usize)) {
            scene.eye.position = pose.point(scene.eye.position);
            scene.eye.axes = Matrix::from_rows(|i| pose.forward.apply(scene.eye.axes.0[i]));
            scene.eye.axes.straighten();
        }
    }

    /// A branch with its box brought up to date. If it is an object that moves, this moves it.
    fn refit(
        &self,
        branch: Branch<S, N>,
        poses: &[Transform<S, N>],
        nodes: &[Node<S, N>],
        objects: &mut [Object<S, N>],
    ) -> Branch<S, N> {
        let index = branch.link.index();
        let mut moved = || {
            if !branch.link.is_item() {
                return nodes.get(index).map(|[a, b]| a.bounds.union(&b.bounds));
            }
            let rider = self.riders
                [self.riders.binary_search_by_key(&index, |rider| rider.object as usize).ok()?];
            let (object, world_from_local) = (
                objects.get_mut(index)?,
                rider.part_from_local.then(poses.get(rider.part as usize)?),
            );
            let (moved, bounds) = Object::new(object.form, &world_from_local, object.material);
            *object = moved;
            Some(bounds)
        };
        Branch { bounds: moved().unwrap_or(branch.bounds), ..branch }
    }
}

fn set<T>(list: &mut [T], index: u32, change: impl FnOnce(&mut T)) {
    if let Some(item) = list.get_mut(index as usize) {
        change(item);
    }
}

impl<S, const N: usize, K: Storage> fmt::Debug for Stage<S, N, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stage").finish_non_exhaustive()
    }
}
