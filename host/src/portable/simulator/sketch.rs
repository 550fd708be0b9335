//! A scene as lines in its first three dimensions, for the map.

use super::shot::Shot;
use crate::error::Result;
use crate::render::renderer::on_compiled;
use crate::wires::{Visit, wires};
use crate::{Renderer, SimdScalar};
use raystrip_core::internal::{
    self, Form, Haze, Records, Stretch, encode_srgb, eye_ray, path_of, sight_of,
};
use raystrip_core::{Ray, Rgb, Scalar, Scene, Vector};

/// Rays that are drawn along a strip.
const FAN: u32 = 25;

/// With more patches than this, each edge is one line.
const FINEST_MAP: u32 = 150;

/// Lines for one body's patches, and for the whole map: more would be a blur, and slow.
const MOST_BODY_LINES: usize = 600;
const MOST_LINES: usize = 30_000;

pub type Point = Vector<f64, 3>;

/// A straight part of a ray's path.
pub struct Beam {
    /// Its origin and direction.
    pub ray: [Point; 2],
    /// How far it goes, and the colour of what it hits.
    pub end: Option<(f64, Rgb)>,
    /// The share of what it sees that reaches the eye.
    pub weight: f64,
}

#[derive(Default)]
pub struct Sketch {
    pub outlines: Vec<([Point; 2], Rgb)>,
    pub lights: Vec<(Point, Rgb)>,
    pub rays: Vec<Beam>,
    /// The eye's position and the way that it faces.
    pub eye: [[f64; 3]; 2],
    pub is_flat: bool,
}

impl Sketch {
    pub fn of(renderer: &Renderer, shot: &Shot) -> Result<Self> {
        on_compiled!(renderer, |it| it
            .posed(shot.time, |scene| Ok(Self::of_scene(&shot.applied_to(&scene)))))
    }

    /// It only reads the records, since it is built for each number type and dimension.
    fn of_scene<S: SimdScalar, const N: usize>(scene: &Scene<'_, S, N>) -> Self {
        let records = internal::records(scene);
        let shown =
            |color: Vector<S, 3>| shown(color.cast(), records.shading.falloff.get().is_none());
        let color_of = |object: usize| {
            shown(records.materials[records.objects[object].material as usize].color)
        };
        let eye = [first_three(records.eye.position).0, first_three(records.eye.axes.0[0]).0];
        let mut sketch = Self { eye, is_flat: N == 2, ..Self::default() };

        let density = (FINEST_MAP / (records.patches.len() as u32).max(1)).clamp(1, 5);
        for (index, object) in records.objects.iter().enumerate() {
            let density = if matches!(object.form, Form::Ball) { 5 } else { density };
            sketch.outline(color_of(index), &|visit| wires(records, object, density, visit));
        }
        for ball in records.hazes.iter().map(Haze::ball) {
            let color = shown(records.materials[ball.material as usize].color);
            sketch.outline(color.map(|level| level / 2), &|visit| wires(records, &ball, 3, visit));
        }
        for light in records.lights.iter().filter(|light| light.has_position()) {
            sketch.lights.push((first_three(light.position), shown(light.color)));
        }
        for ray in fan(records).into_iter().filter(|_| records.screen.inside.get().is_none()) {
            path_of(records, &ray, &mut |Stretch { ray, end, weight }| {
                sketch.rays.push(Beam {
                    ray: [first_three(ray.origin()), first_three(ray.direction())],
                    end: end.map(|(distance, object)| (distance.to_f64(), color_of(object))),
                    weight: weight.to_f64(),
                });
            });
        }
        sketch
    }

    /// Adds an even share of one object's lines, if there is room.
    fn outline(&mut self, color: Rgb, wires: &dyn Fn(Visit<'_>)) {
        let mut own = Vec::new();
        if self.outlines.len() < MOST_LINES {
            wires(&mut |ends| own.push((ends, color)));
        }
        self.outlines.extend(own.iter().step_by(own.len().div_ceil(MOST_BODY_LINES).max(1)));
    }
}

fn shown(color: Vector<f64, 3>, is_linear: bool) -> Rgb {
    color.0.map(|share| (255.0 * if is_linear { encode_srgb(share) } else { share }) as u8)
}

/// Some of the rays along the screen's first axis, at both ends of the hidden ones.
fn fan<S: Scalar, const N: usize>(scene: &Records<'_, S, N>) -> Vec<Ray<S, N>> {
    let (last, lens, mut rays) =
        (f64::from(scene.screen.size[0] - 1), scene.eye.lens.get(), Vec::new());
    for step in 0..FAN {
        let place = Vector([last * f64::from(step) / f64::from(FAN - 1), 0.0, 0.0]).cast::<S>();
        for &sample in &[0, scene.screen.fan() - 1][..scene.screen.fan().min(2) as usize] {
            let (ray, span) = eye_ray(scene, lens, &sight_of(scene, lens, place, 0), sample);
            rays.extend(span.active.then_some(ray));
        }
    }
    rays
}

fn first_three<S: Scalar, const N: usize>(vector: Vector<S, N>) -> Point {
    vector.cast().resized()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::SceneFile;

    #[test]
    fn each_ray_is_followed_round_a_mirror() {
        let text = "dimensions = 2\ncamera = { position = [0, 0], fov = 10 }
                    object = [{ type = 'simplex', vertices = [[2, -1], [4, 1]], mirror = 0.5 }]";
        let stored = SceneFile::parse("bend", text).unwrap().compile::<f64, 2>().unwrap();
        let Sketch { rays, .. } = Sketch::of_scene(&stored.scene());
        assert_eq!(rays.len(), 2 * FAN as usize);
        for [first, second] in rays.as_chunks().0 {
            let ([origin, Vector([x, y, _])], (distance, _)) = (first.ray, first.end.unwrap());
            assert!((origin + first.ray[1] * distance - second.ray[0]).length() < 1e-9);
            assert!((second.ray[1] - Vector([y, x, 0.0])).length() < 1e-9);
            assert_eq!((second.weight, second.end), (0.5, None));
        }
    }
}
