//! A scene as lines in its first three dimensions, for the map.

use crate::cpu::{Simd, SimdScalar};
use raystrip_core::internal::{self, Form, Link, Object, Records, encode_srgb};
use raystrip_core::{Ray, Rgb, Scalar, Scene, Vector};
use std::array::from_fn;
use std::f64::consts::TAU;

/// Rays that are drawn along a strip.
const FAN: u32 = 25;

const CIRCLE_STEPS: u32 = 36;

/// Lines for one body's patches, and for the whole map: more would be a blur, and slow.
const MOST_BODY_LINES: usize = 600;
const MOST_LINES: usize = 30_000;

pub type Point = Vector<f64, 3>;

#[derive(Default)]
pub struct Sketch {
    pub outlines: Vec<([Point; 2], Rgb)>,
    pub lights: Vec<(Point, Rgb)>,
    /// Each ray's direction, and how far it goes if it hits, with the colour of what it hits.
    pub rays: Vec<(Point, Option<(f64, Rgb)>)>,
    /// The eye's position and the way that it faces.
    pub eye: [[f64; 3]; 2],
    pub is_flat: bool,
}

impl Sketch {
    pub fn of<S: SimdScalar, const N: usize>(scene: &Scene<'_, S, N>, simd: Simd) -> Self {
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

        for object in records.objects {
            let Some(forward) = object
                .placement
                .local_from_world
                .cast::<f64>()
                .inverse()
                .filter(|_| sketch.outlines.len() < MOST_LINES)
            else {
                continue;
            };
            let place = |local: Vector<f64, N>| {
                first_three(
                    object.placement.center.cast()
                        + forward.apply(local) * object.placement.scale.to_f64(),
                )
            };
            sketch.outlines.extend(
                outline(&object.form, records)
                    .into_iter()
                    .map(|ends| (ends.map(place), color_of(object))),
            );
        }
        sketch.lights = records
            .lights
            .iter()
            .filter(|light| light.has_position())
            .map(|light| (first_three(light.position), shown(light.color)))
            .collect();

        let (rays, mut hits) = (fan(records), Vec::new());
        hits.resize(rays.len(), None);
        simd.nearest_hits(scene, &rays, &mut hits);
        let ends = hits.iter().map(|hit| {
            hit.map(|hit| (hit.distance.to_f64(), color_of(&records.objects[hit.object])))
        });
        sketch.rays = rays.iter().map(|ray| first_three(ray.direction())).zip(ends).collect();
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
        Ray::new(
            scene.eye.position.cast(),
            (scene.screen_direction(place, 0) + scene.hidden_lean(sample)).cast(),
        )
        .ok()
    };
    (0..FAN)
        .flat_map(|step| samples.iter().map(move |&sample| (step, sample)))
        .filter_map(ray)
        .collect()
}

/// A form's lines in its unit space.
fn outline<S: Scalar, const N: usize>(
    form: &Form<S, N>,
    scene: &Records<'_, S, N>,
) -> Vec<[Vector<f64, N>; 2]> {
    let axis = |axis: usize| Vector(from_fn(|i| f64::from(i == axis)));
    let pairs = |count: usize| (0..count).flat_map(|b| (0..b).map(move |a| [a, b]));
    match form {
        Form::Ball => {
            let point = |[a, b]: [usize; 2], step: u32| {
                let (sin, cos) = (TAU * f64::from(step) / f64::from(CIRCLE_STEPS)).sin_cos();
                axis(a) * cos + axis(b) * sin
            };
            pairs(N.min(3))
                .flat_map(|plane| {
                    (0..CIRCLE_STEPS).map(move |step| [point(plane, step), point(plane, step + 1)])
                })
                .collect()
        }
        Form::Box(half) => {
            let corner = |bits: usize| {
                Vector(from_fn(|i| {
                    if bits >> i & 1 == 1 { half[i].to_f64() } else { -half[i].to_f64() }
                }))
            };
            pairs(1 << N)
                .filter(|[a, b]| (a ^ b).is_power_of_two())
                .map(|ends| ends.map(corner))
                .collect()
        }
        // No axis is numbered N, so that vertex is the origin.
        Form::Simplex => pairs(N)
            .map(|ends| ends.map(|vertex| axis(if vertex == N - 1 { N } else { vertex })))
            .collect(),
        Form::Patches(root) => patch_edges(root.link, scene)
            .map(|ends| ends.map(|end| Vector(from_fn(|i| end[i % 3]))))
            .collect(),
    }
}

fn patch_edges<S: Scalar, const N: usize>(
    root: Link,
    scene: &Records<'_, S, N>,
) -> impl Iterator<Item = [Point; 2]> {
    let (mut patches, mut links) = (Vec::new(), vec![root]);
    while let Some(link) = links.pop() {
        if link.is_item() {
            patches.push(&scene.patches[link.index()])
        } else {
            links.extend(scene.patch_nodes[link.index()].map(|branch| branch.link))
        }
    }
    let (steps, skip) = (
        (MOST_BODY_LINES / (4 * patches.len())).clamp(1, 6),
        (4 * patches.len()).div_ceil(MOST_BODY_LINES),
    );
    let edges = [[-1.0, 0.0], [1.0, 0.0], [0.0, -1.0], [0.0, 1.0]];
    patches.into_iter().step_by(skip).flat_map(move |patch| {
        let point =
            move |edge: [f64; 2], step: usize| {
                let [x, y] = edge.map(|fixed| {
                    if fixed == 0.0 { 2.0 * step as f64 / steps as f64 - 1.0 } else { fixed }
                });
                patch.point(x, y)
            };
        edges.into_iter().flat_map(move |edge| {
            (0..steps).filter_map(move |step| Some([point(edge, step)?, point(edge, step + 1)?]))
        })
    })
}

fn first_three<S: Scalar, const N: usize>(vector: Vector<S, N>) -> Point {
    Vector(from_fn(|i| vector.0.get(i).map_or(0.0, |part| part.to_f64())))
}
