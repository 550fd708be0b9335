//! Poses a scene at a moment, in memory that the caller lends.

use crate::algebra::{Matrix, Transform, Vector};
use crate::animation::{Property, Rider, Rig, Time};
use crate::error::Error;
use crate::hierarchy::{Branch, Node};
use crate::maybe::Maybe;
use crate::number::Scalar;
use crate::records::{Coloring, Haze, LightRecord, MaterialRecord, Object, PaintRecord, Records};
use crate::shape::Placement;
use crate::shape::cull::{self, CoarseBox};
use crate::storage::{List, Storage};
use core::fmt;

/// Room for what changes in a scene from frame to frame. Patches and keyframes stay where they are,
/// so its [`room!`](crate::room) needs only `objects`, `lights`, `hazes` and `paints`.
/// [`StoredScene::stage`](crate::StoredScene::stage)
/// gives one that fits.
pub struct Stage<S, const N: usize, K: Storage> {
    poses: K::PerObject<Transform<S, N>>,
    objects: K::PerObject<Object<S, N>>,
    nodes: K::PerObject<Node<S, N>>,
    coarse_boxes: K::PerObject<Maybe<CoarseBox<N>>>,
    materials: K::PerObject<MaterialRecord<S>>,
    lights: K::PerLight<LightRecord<S, N>>,
    hazes: K::PerHaze<Haze<S, N>>,
    paints: K::PerPaint<PaintRecord<S, N>>,
}

impl<S: Scalar, const N: usize, K: Storage> Stage<S, N, K> {
    /// An empty stage. One serves for any number of scenes, one at a time.
    pub fn new() -> Self {
        Self {
            poses: Default::default(),
            objects: Default::default(),
            nodes: Default::default(),
            coarse_boxes: Default::default(),
            materials: Default::default(),
            lights: Default::default(),
            hazes: Default::default(),
            paints: Default::default(),
        }
    }

    /// Copies here what changes in a scene, and returns the scene as it is at a moment.
    pub(super) fn pose<'a>(
        &'a mut self,
        scene: &Records<'a, S, N>,
        time: Time,
    ) -> Result<Records<'a, S, N>, Error> {
        // Borrowed, not copied, so that firmware can drop the changes that its baked scene lacks.
        let (rig, mut posed) = (&scene.rig, Records { rig: Rig::STILL, ..*scene });
        rig.pose_parts(time, &mut self.poses)?;
        copy(posed.materials, &mut self.materials, "materials")?;
        copy(posed.lights, &mut self.lights, "lights")?;
        apply_changes(rig, time, &mut posed, &mut self.materials, &mut self.lights);
        carry(rig, &self.poses, &mut posed, &mut self.lights);

        if !rig.riders.is_empty() {
            copy(posed.objects, &mut self.objects, "objects")?;
            copy(posed.coarse_boxes, &mut self.coarse_boxes, "objects")?;
            self.nodes.cut_to(0);
            for node in posed.nodes {
                let node = node.map(|branch| self.refit(rig, branch));
                self.nodes.add(node, "objects")?;
            }
            posed.root = posed.root.map(|root| self.refit(rig, root));
            (posed.objects, posed.nodes) = (&self.objects, &self.nodes);
            posed.coarse_boxes = &self.coarse_boxes;
        }
        if !rig.haze_riders.is_empty() {
            copy(posed.hazes, &mut self.hazes, "hazes")?;
            ride(rig.haze_riders, &self.poses, &mut self.hazes, |haze, place| {
                *haze = Haze::new(place, haze.material).0
            });
            posed.hazes = &self.hazes;
        }
        if rig.changes_paints() {
            copy(posed.paints, &mut self.paints, "paints")?;
            ride(rig.paint_riders, &self.poses, &mut self.paints, |paint, place| {
                paint.placement = Placement::new(&place)
            });
            for flow in rig.flows {
                set(&mut self.paints, flow.paint, |paint| paint.advance(flow, time));
            }
            posed.paints = &self.paints;
        }
        Ok(Records { materials: &self.materials, lights: &self.lights, ..posed })
    }

    /// A branch with its box brought up to date. If it is an object that moves, this moves it.
    fn refit(&mut self, rig: &Rig<'_, S, N>, branch: Branch<S, N>) -> Branch<S, N> {
        branch.refitted(&self.nodes, |index| {
            let rider = rig.riders.get(rig.rider_index(index)?)?;
            let object = self.objects.get_mut(index)?;
            let (moved, bounds) = object.carried(rider, rider.place(&self.poses)?);
            *object = moved;
            if cull::has_coarse_boxes::<S>(self.objects.len()) {
                *self.coarse_boxes.get_mut(index)? = moved.coarse_box(&bounds);
            }
            Some(bounds)
        })
    }
}

impl<S: Scalar, const N: usize, K: Storage> Default for Stage<S, N, K> {
    fn default() -> Self {
        Self::new()
    }
}

fn copy<T: Copy>(from: &[T], to: &mut impl List<T>, what: &'static str) -> Result<(), Error> {
    to.cut_to(0);
    from.iter().try_for_each(|item| to.add(*item, what).map(drop))
}

fn apply_changes<S: Scalar, const N: usize>(
    rig: &Rig<'_, S, N>,
    time: Time,
    scene: &mut Records<'_, S, N>,
    materials: &mut [MaterialRecord<S>],
    lights: &mut [LightRecord<S, N>],
) {
    let mut aim = None;
    for change in rig.changes {
        let number = || rig.tracks.sample::<1>(&change.track, time)[0];
        // Rounding may carry a channel past one, which shading's unchecked products do not allow.
        let color = || {
            let color = rig.tracks.sample::<3>(&change.track, time);
            Vector(color.0.map(|channel| channel.within(S::default(), S::from_f64(1.0))))
        };
        let vector = || rig.tracks.sample::<N>(&change.track, time);
        match change.property {
            Property::Color(i) => set(materials, i, |material| {
                (material.color, material.coloring) = (color(), Coloring::Plain)
            }),
            Property::Glow(i) => set(materials, i, |material| material.finish.glow = number()),
            Property::LightColor(i) => set(lights, i, |light| light.color = color()),
            Property::LightIntensity(i) => set(lights, i, |light| light.intensity = number()),
            Property::LightPosition(i) => set(lights, i, |light| light.position = vector()),
            Property::LightDirection(i) => {
                set(lights, i, |light| light.direction = vector().made_unit())
            }
            Property::Background => {
                (scene.shading.background, scene.shading.sky) = (color(), Maybe::None)
            }
            Property::Ambient => scene.shading.ambient = color(),
            Property::CameraPosition => scene.eye.position = vector(),
            Property::CameraAim(up) => aim = Some((vector(), up)),
            Property::CameraSpread => scene.eye.spread = number(),
            Property::Offset(axis) => {
                set(&mut scene.screen.offset.0, axis, |offset| *offset = number())
            }
        }
    }
    if let Some((target, up)) = aim {
        scene.eye.aim(target, up);
    }
}

/// Moves the lights and the camera that ride on parts.
fn carry<S: Scalar, const N: usize>(
    rig: &Rig<'_, S, N>,
    poses: &[Transform<S, N>],
    scene: &mut Records<'_, S, N>,
    lights: &mut [LightRecord<S, N>],
) {
    for &[light, part] in rig.carried_lights {
        if let Some((light, pose)) = lights.get_mut(light as usize).zip(poses.get(part as usize)) {
            light.position = pose.point(light.position);
            light.direction = pose.forward.apply(light.direction).made_unit();
        }
    }
    if let Some(pose) = rig.camera_part.and_then(|part| poses.get(part as usize)) {
        scene.eye.position = pose.point(scene.eye.position);
        scene.eye.axes = Matrix::from_rows(|i| pose.forward.apply(scene.eye.axes.0[i]));
        scene.eye.axes.straighten();
    }
}

/// Gives `put` each item that rides on a part, with its transform into the world.
fn ride<S: Scalar, const N: usize, T>(
    riders: &[Rider<S, N>],
    poses: &[Transform<S, N>],
    list: &mut [T],
    put: impl Fn(&mut T, Transform<S, N>),
) {
    for rider in riders {
        if let Some(place) = rider.place(poses) {
            set(list, rider.index, |item| put(item, place));
        }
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
