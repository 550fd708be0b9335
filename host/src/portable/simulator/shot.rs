//! What the simulator wants a picture of: a moment, seen from wherever the user has walked.

use crate::canvas::Area;
use crate::error::Result;
use crate::render::renderer::on_compiled;
use crate::{Picture, Renderer};
use raystrip_core::internal::{self, Matrix};
use raystrip_core::{Scalar, Scene, Time, Vector};
use std::array::from_fn;

/// The most dimensions that a scene file has.
const AXES: usize = 6;

#[derive(Clone, Debug, PartialEq)]
pub struct Shot {
    pub time: Time,
    /// The eye's position and axes, in terms of the scene's own camera, which may be moving too.
    pub position: Vector<f64, AXES>,
    pub axes: [Vector<f64, AXES>; AXES],
    /// A screen in place of the scene's.
    pub size: Option<[u32; 3]>,
    /// Whether to leave out anti-aliasing.
    pub is_draft: bool,
}

impl Shot {
    /// The scene's own view at a moment.
    pub fn at(time: Time) -> Self {
        Self {
            time,
            position: Vector([0.0; AXES]),
            axes: from_fn(|i| Vector(from_fn(|j| f64::from(i == j)))),
            size: None,
            is_draft: false,
        }
    }

    pub fn step(&mut self, axis: usize, distance: f64) {
        self.position = self.position + self.axes[axis] * distance;
    }

    /// Turns forward towards another axis.
    pub fn turn(&mut self, axis: usize, degrees: f64) {
        let ((sin, cos), forward, other) =
            (degrees.to_radians().sin_cos(), self.axes[0], self.axes[axis]);
        (self.axes[0], self.axes[axis]) =
            (forward * cos + other * sin, other * cos - forward * sin);
    }

    /// The same view on a screen that is shrunk, if need be, to fit an area.
    pub fn fitted(self, size: [u32; 3], area: Area) -> Self {
        let scale =
            (area.width as f64 / f64::from(size[0])).min(area.height as f64 / f64::from(size[1]));
        let shrunk = |length: u32| ((f64::from(length) * scale) as u32).clamp(1, length);
        // Layers set the field of view, so a stack keeps its size.
        Self { size: (size[2] == 1).then(|| [shrunk(size[0]), shrunk(size[1]), 1]), ..self }
    }

    /// How the eye has been moved and turned, if it has.
    pub fn describe(&self, dimensions: usize) -> Vec<String> {
        let parts: Vec<_> =
            self.position.0[..dimensions].iter().map(|part| format!("{:.1}", part + 0.0)).collect();
        let degrees = self.axes[0][0].clamp(-1.0, 1.0).acos().to_degrees();
        let moved = (self.position.length() > 1e-9).then(|| format!("moved {}", parts.join(" ")));
        moved
            .into_iter()
            .chain((degrees > 0.01).then(|| format!("turned {degrees:.0} deg")))
            .collect()
    }

    pub fn render(&self, renderer: &Renderer) -> Result<Picture> {
        on_compiled!(renderer, |it| it
            .posed(self.time, |scene| it.engine.render(&self.applied_to(&scene), &|_| {})))
    }

    pub fn applied_to<'a, S: Scalar, const N: usize>(
        &self,
        scene: &Scene<'a, S, N>,
    ) -> Scene<'a, S, N> {
        let mut scene = *internal::records(scene);
        let camera = scene.eye.axes.cast::<f64>();
        let in_world = |vector: Vector<f64, AXES>| camera.mix(Vector(from_fn(|i| vector[i])));
        let position = scene.eye.position.cast() + in_world(self.position);
        scene.eye.position = Vector(position.0.map(|part| part.clamp(-S::WORLD, S::WORLD))).cast();
        scene.eye.axes = Matrix(from_fn(|i| in_world(self.axes[i]).cast()));
        scene.screen.size = self.size.unwrap_or(scene.screen.size);
        if self.is_draft {
            scene.screen.antialias = 1;
        }
        internal::scene(scene)
    }
}
