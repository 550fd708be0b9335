//! The map: the scene from above, with the eye and its fan of rays.

use super::canvas::{Area, Canvas, mix};
use super::sketch::{Point, Sketch};
use raystrip_core::{Bounds, Rgb, Vector};

/// How steeply the map looks down on a scene that has height, in degrees.
const TILT: f64 = 50.0;

/// Steps of the eye across the scene.
const STRIDES: f64 = 60.0;

const EYE_COLOR: Rgb = [255; 3];
const MISS_COLOR: Rgb = [110, 115, 130];

pub struct Map {
    /// The directions of the world that point right and down on the map.
    axes: [Point; 2],
    /// Everything that has been on the map, which only ever zooms out, so that it stays calm.
    seen: Bounds<f64, 2>,
    stride: f64,
}

impl Map {
    /// Turned so that the eye starts out facing up the map, with its left on the left.
    pub fn new(sketch: &Sketch) -> Self {
        let (sin, cos) = sketch.eye[1][1].atan2(sketch.eye[1][0]).sin_cos();
        let (down, level) = if sketch.is_flat { 90.0 } else { TILT }.to_radians().sin_cos();
        let axes = [Vector([sin, -cos, 0.0]), -Vector([cos * down, sin * down, level])];
        let eye = Vector(axes.map(|axis| axis.dot(Vector(sketch.eye[0]))));
        let mut map = Self { axes, seen: Bounds { min: eye, max: eye }, stride: 0.0 };
        map.take_in(sketch);
        let across = map.seen.size().length();
        Self { stride: if across > 0.0 { across / STRIDES } else { 0.1 }, ..map }
    }

    /// How far one key press moves the eye.
    pub fn stride(&self) -> f64 {
        self.stride
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Area, sketch: &Sketch) {
        self.take_in(sketch);
        let (room, size) = (Vector([area.width as f64, area.height as f64]), self.seen.size());
        let scale =
            0.9 * (room[0] / size[0].max(self.stride)).min(room[1] / size[1].max(self.stride));
        let place =
            |point: Point| ((self.flatten(point) - self.seen.center()) * scale + room * 0.5).0;

        let eye = Vector(sketch.eye[0]);
        for &(direction, hit) in &sketch.rays {
            let (distance, color) = hit.unwrap_or((room.length() / scale, MISS_COLOR));
            canvas.line(
                area,
                place(eye),
                place(eye + direction * distance),
                color,
                if hit.is_some() { 0.4 } else { 0.15 },
            );
        }
        for &([from, to], color) in &sketch.outlines {
            canvas.line(area, place(from), place(to), mix(color, [255; 3], 0.15), 0.95);
        }
        let radius = (room[1] / 60.0).clamp(0.5, 6.0);
        for &(point, color) in sketch.lights.iter().chain([&(eye, EYE_COLOR)]) {
            let [x, y] = place(point);
            for [dx, dy] in [[1.0, 0.0], [0.0, 1.0], [0.7, 0.7], [0.7, -0.7]]
                .map(|spoke| spoke.map(|part| part * radius))
            {
                canvas.line(area, [x - dx, y - dy], [x + dx, y + dy], color, 1.0);
            }
        }
    }

    fn flatten(&self, point: Point) -> Vector<f64, 2> {
        Vector(self.axes.map(|axis| axis.dot(point)))
    }

    fn take_in(&mut self, sketch: &Sketch) {
        let ends = sketch.outlines.iter().flat_map(|(ends, _)| *ends);
        for point in
            ends.chain(sketch.lights.iter().map(|light| light.0)).chain([Vector(sketch.eye[0])])
        {
            let point = self.flatten(point);
            self.seen = self.seen.union(&Bounds { min: point, max: point });
        }
    }
}
