//! A scene as lines in its first three dimensions, for the map.

use raystrip_core::internal::{self, Form, Object, Records, encode_srgb};
use raystrip_core::{Ray, Rgb, Scalar, Scene, Vector};

/// Rays that are drawn along a strip.
const FAN: u32 = 25;

/// With more patches than this, each edge is one line.
const FINEST_MAP: u32 = 150;

/// Lines for one body's patches, and for the whole map: more would be a blur, and slow.
const MOST_BODY_LINES: usize = 600;
const MOST_LINES: usize = 30_000;

/// How far a ray goes, and the colour of what it hits.
type End = (f64, Rgb);

pub type Point = Vector<f64, 3>;

#[derive(Default)]
pub struct Sketch {
    pub outlines: Vec<([Point; 2], Rgb)>,
    pub lights: Vec<(Point, Rgb)>,
    /// Each ray's origin and direction, and its end if it hits.
    pub rays: Vec<([Point; 2], Option<End>)>,
    /// The eye's position and the way that it faces.
    pub eye: [[f64; 3]; 2],
    pub is_flat: bool,
}

impl Sketch {
    pub fn of<S: Scalar, const N: usize>(scene: &Scene<'_, S, N>) -> Self {
        let records = internal::records(scene);
        let shown = |color: Vector<S, 3>| {
            color.cast::<f64>().0.map(|share| {
                (255.0 * if records.shading.falloff.is_some() { share } else { encode_srgb(share) })
                    as u8
            })
        };
        let color_of = |object: &Object<S, N>| {
            records
                .materials
                .get(object.material as usize)
                .map_or([255; 3], |material| shown(material.color))
        };
        let eye = [records.eye.position, records.eye.axes.0[0]].map(|vector| first_three(vector).0);
        let mut sketch = Self { eye, is_flat: N == 2, ..Self::default() };

        let density = (FINEST_MAP / (records.patches.len() as u32).max(1)).clamp(1, 5);
        for object in records.objects {
            let (first, density) = (
                sketch.outlines.len(),
                if matches!(object.form, Form::Ball) { 5 } else { density },
            );
            if first < MOST_LINES {
                records.wires(object, density, |ends| {
                    sketch.outlines.push((ends.map(first_three), color_of(object)))
                });
            }
            let own = sketch.outlines.split_off(first);
            sketch.outlines.extend(own.iter().step_by(own.len().div_ceil(MOST_BODY_LINES).max(1)));
        }
        sketch.lights = records
            .lights
            .iter()
            .filter(|light| light.has_position())
            .map(|light| (first_three(light.position), shown(light.color)))
            .collect();

        let rays = fan(records);
        let ends = rays.iter().map(|ray| {
            scene
                .nearest_hit(ray)
                .map(|hit| (hit.distance.to_f64(), color_of(&records.objects[hit.object])))
        });
        sketch.rays = rays
            .iter()
            .map(|ray| [ray.origin(), ray.direction()].map(first_three))
            .zip(ends)
            .collect();
        sketch
    }
}

/// Some of the rays along the screen's first axis, at both ends of the hidden ones.
fn fan<S: Scalar, const N: usize>(scene: &Records<'_, S, N>) -> Vec<Ray<S, N>> {
    let last = f64::from(scene.screen.size[0] - 1);
    let mut samples = vec![0, scene.screen.fan() - 1];
    samples.dedup();
    let ray = |(step, sample): (u32, u32)| {
        let place = Vector([last * f64::from(step) / f64::from(FAN - 1), 0.0, 0.0]).cast::<S>();
        let lens = scene.eye.lens.as_ref();
        let (ray, span) = scene.eye_ray(lens, &scene.sight(lens, place, 0), sample);
        span.active.then_some(ray)
    };
    (0..FAN)
        .flat_map(|step| samples.iter().map(move |&sample| (step, sample)))
        .filter_map(ray)
        .collect()
}

fn first_three<S: Scalar, const N: usize>(vector: Vector<S, N>) -> Point {
    vector.cast().resized()
}
