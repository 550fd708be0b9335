//! Nearest-hit rays on one thread: a unit ball that covers half of 640×480, on each kind of lane.

use criterion::{Criterion, Throughput};
use raystrip::core::{
    Camera, Material, Ray, SceneBuilder, Screen, Shading, StoredScene, Transform,
};
use raystrip::{Heap, Shell, Simd};
use std::error::Error;
use std::f64::consts::PI;
use std::hint::black_box;

const WIDTH: u32 = 640;
const HEIGHT: u32 = 480;
const DISTANCE: f64 = 3.0;

/// Rays in one call: few enough that their hits stay in the cache.
const BATCH: usize = 1024;

fn main() -> Result<(), Box<dyn Error>> {
    let mut criterion = Criterion::default().configure_from_args();
    let (rays, mut hits) = (rays()?, [None; BATCH]);
    for cuts in [4, 8] {
        let stored = ball(cuts)?;
        let scene = stored.scene();
        let covered =
            rays.iter().filter_map(|ray| scene.nearest_hit(ray)).count() as f64 / rays.len() as f64;
        assert!((covered - 0.5).abs() < 0.002, "the ball covers {covered} of the view");

        let mut group = criterion.benchmark_group(format!("ball of {} patches", 6 * cuts * cuts));
        group.throughput(Throughput::Elements(rays.len() as u64));
        for simd in Simd::available() {
            let mut frame = || {
                rays.chunks(BATCH)
                    .for_each(|rays| simd.nearest_hits(&scene, rays, black_box(&mut hits)))
            };
            group.bench_function(simd.name(), |bencher| bencher.iter(&mut frame));
        }
    }
    criterion.final_summary();
    Ok(())
}

fn ball(cuts: u32) -> Result<StoredScene<f32, 3, Heap>, Box<dyn Error>> {
    let mut builder = SceneBuilder::new(Shading::phong())?;
    let (shape, material) = (
        builder.add_patches(&Shell::ball(1.0)?.patches([cuts; 3])?)?,
        builder.add_material(Material::new([255; 3]))?,
    );
    builder.add_object(&shape, material)?;
    Ok(builder.build(&Camera::new([0.0; 3]), &Screen::new(&[1])?)?)
}

/// A ray for each pixel, in tiles of 4×4, from a direction that favours no patch.
fn rays() -> Result<Vec<Ray<f32, 3>>, raystrip::core::Error> {
    let radius_in_pixels = (f64::from(WIDTH * HEIGHT) / (2.0 * PI)).sqrt();
    let pixel = 1.0 / ((DISTANCE * DISTANCE - 1.0).sqrt() * radius_in_pixels);
    let turn = Transform::rotation([0, 2], 23.0)?.then(&Transform::rotation([0, 1], 31.0)?);
    let ray = |index: u32| {
        let (tile, within) = (index / 16, index % 16);
        let (x, y) = (tile % (WIDTH / 4) * 4 + within % 4, tile / (WIDTH / 4) * 4 + within / 4);
        let [left, up] = [(WIDTH, x), (HEIGHT, y)]
            .map(|(size, place)| (f64::from(size - 1) / 2.0 - f64::from(place)) * pixel);
        Ray::new(turn.point([-DISTANCE, 0.0, 0.0].into()), turn.vector([1.0, left, up].into()))
    };
    (0..WIDTH * HEIGHT).map(ray).collect()
}
