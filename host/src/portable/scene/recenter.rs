//! Moves a scene of far-off models, such as a survey's, to the origin before its numbers are rounded.

use super::format::{Keyframe, Object, Repeat};
use super::{SceneFile, compile};
use crate::model::{self, Point};
use raystrip_core::internal::Precision;
use raystrip_core::{Bounds, Fixed, Vector};
use std::borrow::Cow;

/// At this many times its size from the origin, a body's place in `f32` is still good to 3e-5 of that size.
const FAR_SIZES: f64 = 256.0;

impl SceneFile {
    /// The same scene around a new origin if it needs one, and where that origin is in this scene.
    ///
    /// Fixed point is as fine in one place as in another, so it needs one only beyond its range.
    pub(crate) fn recentered(&self, is_fixed: bool) -> (Cow<'_, Self>, Point) {
        let is_far = |bounds: &Bounds<f64, 3>| {
            let (distance, size) = (bounds.center().length(), bounds.size().length());
            let is_out_of_range = || {
                bounds.corners().flat_map(|corner| corner.0).any(|part| part.abs() > Fixed::WORLD)
            };
            if is_fixed {
                distance > size && is_out_of_range()
            } else {
                distance > FAR_SIZES * size
            }
        };
        let own = self
            .objects()
            .filter(|_| self.dimensions() == 3)
            .filter_map(|object| self.own_bounds(object));
        let far_bodies: Vec<_> = own.filter(is_far).collect();
        // What the camera stands beside needs the digits most, however large the rest is.
        let beside_camera = self
            .camera_position()
            .and_then(|camera| far_bodies.iter().map(|body| body.including(camera)).find(is_far));
        // Whatever is wrong with the scene is reported when it is compiled.
        let all = || far_bodies.first().and_then(|_| compile::bounds(self).ok()?).filter(is_far);
        match beside_camera.or_else(all).map(|bounds| bounds.center()) {
            Some(origin) => (Cow::Owned(self.clone().around(origin)), origin),
            None => (Cow::Borrowed(self), Vector([0.0; 3])),
        }
    }

    /// Where the camera starts, if the file says so in the world's coordinates.
    fn camera_position(&self) -> Option<Point> {
        let camera = Some(&self.description.camera).filter(|camera| camera.parent.is_none())?;
        let keyed = camera.keyframes.iter().find_map(|key| key.position.as_deref());
        keyed.or(camera.position.as_deref())?.try_into().ok().map(Vector)
    }

    /// A box around a body's points, in the coordinates that they are written in.
    fn own_bounds(&self, object: &Object) -> Option<Bounds<f64, 3>> {
        if let Some(name) = &object.file {
            return self.models.peek(name).map(|file| file.bounds);
        }
        let lists = [&object.vertices, &object.points]
            .into_iter()
            .flatten()
            .filter(|_| object.faces.is_some() || object.points.is_some());
        let corners = object
            .patch
            .iter()
            .flat_map(|patches| patches.iter())
            .filter_map(|patch| patch.a.as_deref());
        let points = lists.flat_map(|list| list.iter()).chain(corners);
        let mut points =
            points.filter_map(|point| point.as_slice().try_into().ok().map(Vector)).peekable();
        points.peek().is_some().then(|| model::around(points))
    }

    /// What rides on an object moves with it.
    fn around(mut self, origin: Point) -> Self {
        let shift = |point: &mut Option<Vec<f64>>| {
            point.iter_mut().flatten().zip(origin.0).for_each(|(part, origin)| *part -= origin)
        };
        let shift_path = |keyframes: &mut [Keyframe]| {
            keyframes
                .iter_mut()
                .flat_map(|key| [&mut key.position, &mut key.look_at])
                .for_each(shift)
        };
        let shift_pivot = |repeat: &mut Option<Box<Repeat>>| {
            repeat.iter_mut().for_each(|repeat| repeat.pivot = (-origin).0.into())
        };
        let scene = &mut self.description;
        for object in scene.object.iter_mut().filter(|object| object.parent.is_none()) {
            object.position.get_or_insert(vec![0.0; 3]);
            shift(&mut object.position);
            shift_path(&mut object.keyframes);
            shift_pivot(&mut object.repeat);
        }
        for light in scene.light.iter_mut().flatten().filter(|light| light.parent.is_none()) {
            shift(&mut light.position);
            shift_path(&mut light.keyframes);
            shift_pivot(&mut light.repeat);
        }
        if scene.camera.parent.is_none() {
            [&mut scene.camera.position, &mut scene.camera.look_at].into_iter().for_each(shift);
            shift_path(&mut scene.camera.keyframes);
        }
        shift(&mut scene.screen.center);
        for plane in scene.raster.iter_mut().flat_map(|raster| &mut raster.shadow_plane) {
            plane.point.get_or_insert(vec![0.0; 3]);
            shift(&mut plane.point);
        }
        self
    }
}
