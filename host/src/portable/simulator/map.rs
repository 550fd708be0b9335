//! The map: the scene from above, with the eye and the paths of its rays, as a wireframe through the
//! polygon pipeline.

use super::sketch::{Beam, Point, Sketch};
use crate::canvas::{Area, Canvas, mix};
use crate::error::Result;
use raystrip_core::internal::draw_wire;
use raystrip_core::polygon::Projective;
use raystrip_core::{Bounds, Rgb, Vector};

/// How steeply the map looks down on a scene that has height, in degrees.
const TILT: f64 = 50.0;

/// Steps of the eye across the scene.
const STRIDES: f64 = 60.0;

/// The share of the map that the scene spans.
const FILL: f64 = 0.9;

const EYE_COLOR: Rgb = [255; 3];
const MISS_COLOR: Rgb = [110, 115, 130];

/// The least that a line's brightest channel may be. A mirror's own colour is often black.
const DIMMEST: u8 = 150;

pub struct Map {
    map_from_world: Projective<f64>,
    /// Everything that has been on the map, which only ever zooms out, so that it stays calm.
    seen: Bounds<f64, 3>,
    stride: f64,
}

impl Map {
    /// Turned so that the eye starts out facing up the map, with its left on the left.
    pub fn new(sketch: &Sketch) -> Result<Self> {
        let (sin, cos) = sketch.eye[1][1].atan2(sketch.eye[1][0]).sin_cos();
        let (down, level) = if sketch.is_flat { 90.0 } else { TILT }.to_radians().sin_cos();
        let map_from_world =
            Projective::look_at([0.0; 3], [cos * level, sin * level, -down], [cos, sin, 0.0])?;
        let mut map = Self { map_from_world, seen: Bounds::empty(), stride: 0.0 };
        map.take_in(sketch);
        let across = map.seen.size().resized::<2>().length();
        Ok(Self { stride: if across > 0.0 { across / STRIDES } else { 0.1 }, ..map })
    }

    /// How far one key press moves the eye.
    pub fn stride(&self) -> f64 {
        self.stride
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Area, sketch: &Sketch) {
        self.take_in(sketch);
        let size = [area.width, area.height].map(|length| length as u32);
        let seen = self.seen.size();
        let middle = self.seen.center();
        let pixel = (0..2)
            .map(|axis| seen[axis].max(self.stride) / (FILL * f64::from(size[axis])))
            .fold(0.0, f64::max);
        let half = Vector(size.map(f64::from)) * (0.5 * pixel);
        let sides = |axis: usize| [-1.0, 1.0].map(|side| middle[axis] + side * half[axis]);
        let reach = 2.0 * half.length();
        let depths = [-self.seen.max[2] - reach, -self.seen.min[2] + reach];
        // An area with no pixels has no projection, and needs none.
        let Ok(window) = Projective::orthographic(sides(0), sides(1), depths) else { return };
        let projection = self.map_from_world.then(&window);
        let mut line =
            |ends: [Point; 2], projection: &Projective<f64>, color: Rgb, opacity: f64| {
                draw_wire(ends, projection, size, |[x, y], cover| {
                    let pixel = &mut canvas.row(area, y as usize)[x as usize];
                    *pixel = mix(*pixel, color, opacity * cover);
                });
            };

        for &Beam { ray: [origin, direction], end, weight } in &sketch.rays {
            let (distance, color) = end.unwrap_or((reach, MISS_COLOR));
            let opacity = weight.sqrt() * if end.is_some() { 0.4 } else { 0.15 };
            line([origin, origin + direction * distance], &projection, legible(color), opacity);
        }
        for &(ends, color) in &sketch.outlines {
            line(ends, &projection, mix(legible(color), [255; 3], 0.15), 0.95);
        }
        let radius = pixel * (f64::from(size[1]) / 60.0).clamp(1.0, 6.0);
        for &(point, color) in sketch.lights.iter().chain([&(Vector(sketch.eye[0]), EYE_COLOR)]) {
            for spoke in [[1.0, 0.0], [0.0, 1.0], [0.7, 0.7], [0.7, -0.7]]
                .map(|spoke| Vector(spoke).resized() * radius)
            {
                let ends = [self.flatten(point) - spoke, self.flatten(point) + spoke];
                line(ends, &window, color, 1.0);
            }
        }
    }

    fn flatten(&self, point: Point) -> Point {
        self.map_from_world.point(point).resized()
    }

    fn take_in(&mut self, sketch: &Sketch) {
        let ends = sketch.outlines.iter().flat_map(|(ends, _)| *ends);
        for point in
            ends.chain(sketch.lights.iter().map(|light| light.0)).chain([Vector(sketch.eye[0])])
        {
            self.seen = self.seen.including(self.flatten(point));
        }
    }
}

fn legible(color: Rgb) -> Rgb {
    let lift = DIMMEST.saturating_sub(color[0].max(color[1]).max(color[2]));
    color.map(|channel| channel + lift)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::canvas::BACKDROP;

    #[test]
    fn a_ray_that_ends_on_something_black_shows() {
        let [eye, ahead] = [[0.0; 3], [1.0, 0.0, 0.0]];
        let wall = [Vector([4.0, -2.0, 0.0]), Vector([4.0, 2.0, 0.0])];
        let ray = Beam { ray: [eye, ahead].map(Vector), end: Some((4.0, [0; 3])), weight: 1.0 };
        let sketch = Sketch {
            outlines: vec![(wall, [0; 3])],
            rays: vec![ray],
            eye: [eye, ahead],
            is_flat: true,
            ..Sketch::default()
        };
        let mut canvas = Canvas::new([41, 41]);
        let area = canvas.area();
        Map::new(&sketch).unwrap().draw(&mut canvas, area, &sketch);
        assert!(canvas.row(area, 20)[20][0] > BACKDROP[0] + 40);
    }
}
