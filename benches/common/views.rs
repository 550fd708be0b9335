//! Sets of rays, one for each pixel of 640×480.

use fastrand::Rng;
use raystrip::core::{Ray, Transform, Vector};
use std::f64::consts::PI;

/// A point or a direction.
pub type Point = Vector<f64, 3>;

const SIZE: [u32; 2] = [640, 480];

/// In radii of what is looked at.
const DISTANCE: f64 = 3.0;

/// Each pixel's place from the middle, in tiles of 4×4. A disc of radius one holds half of them.
fn tiled_pixels() -> impl Iterator<Item = [f64; 2]> {
    let [width, height] = SIZE;
    let radius = (f64::from(width * height) / (2.0 * PI)).sqrt();
    (0..width * height).map(move |index| {
        let (tile, within) = (index / 16, index % 16);
        let (x, y) = (tile % (width / 4) * 4 + within % 4, tile / (width / 4) * 4 + within / 4);
        [(width, x), (height, y)]
            .map(|(size, place)| (f64::from(size - 1) / 2.0 - f64::from(place)) / radius)
    })
}

/// A direction that favours no patch and no triangle.
fn askew() -> Transform<f64, 3> {
    Transform::rotation([0, 2], -23.0).unwrap().then(&Transform::rotation([0, 1], 31.0).unwrap())
}

/// A camera's rays, half of which meet the ball with this centre and radius.
pub fn from_a_camera(center: Point, radius: f64) -> Vec<Ray<f32, 3>> {
    let (turn, focal_length) = (askew(), (DISTANCE * DISTANCE - 1.0).sqrt());
    let eye = center + turn.vector(Vector([-DISTANCE * radius, 0.0, 0.0]));
    tiled_pixels()
        .map(|[left, up]| Ray::new(eye, turn.vector(Vector([focal_length, left, up]))).unwrap())
        .collect()
}

/// Rays from a wall towards a light that is 6 away. The unit ball shades half of them.
pub fn to_a_light() -> Vec<Ray<f32, 3>> {
    let (turn, behind) = (askew(), 1.5);
    let light = turn.vector(Vector([-6.0, 0.0, 0.0]));
    let shadow_radius = (6.0 + behind) / 35_f64.sqrt();
    let ray = |[left, up]: [f64; 2]| {
        let point = turn.vector(Vector([behind, left * shadow_radius, up * shadow_radius]));
        Ray::new(point, light - point).unwrap()
    };
    tiled_pixels().map(ray).collect()
}

/// Rays from every side that have nothing to do with each other. Half meet the unit ball.
pub fn scattered() -> Vec<Ray<f32, 3>> {
    let mut rng = Rng::with_seed(1);
    let ray = |_| {
        let direction = any_direction(&mut rng);
        let aside = direction.cross(any_direction(&mut rng)).normalized();
        Ray::new(aside * (2.0 * rng.f64()).sqrt() - direction * DISTANCE, direction).unwrap()
    };
    tiled_pixels().map(ray).collect()
}

/// Rays that were meant for the unit ball, for one with this centre and radius.
pub fn moved(rays: &[Ray<f32, 3>], center: Point, radius: f64) -> Vec<Ray<f32, 3>> {
    let origin = |ray: &Ray<f32, 3>| center + ray.origin().cast::<f64>() * radius;
    rays.iter().map(|ray| Ray::new(origin(ray), ray.direction().cast::<f64>()).unwrap()).collect()
}

fn any_direction(rng: &mut Rng) -> Point {
    let (z, (sin, cos)) = (2.0 * rng.f64() - 1.0, (2.0 * PI * rng.f64()).sin_cos());
    let across = (1.0 - z * z).sqrt();
    Vector([across * cos, across * sin, z])
}
