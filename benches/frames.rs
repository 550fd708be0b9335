//! Whole shaded frames, and how their cost grows with threads and with patches.

use peak_alloc::PeakAlloc;
use rayon::{ThreadPool, ThreadPoolBuilder};
use raystrip::core::internal::{footprint, records};
use raystrip::core::interpolation::{Bicubic, Biquadratic, Corner};
use raystrip::{Error, SceneFile, Simd};
use raystrip_benches::scenes::Stored;
use raystrip_benches::timing::interleaved;
use std::hint::black_box;
use std::time::Duration;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

/// Of balls with about 100, 1,000, 10,000 and 100,000 patches.
const CUTS: [u32; 4] = [4, 13, 41, 129];

fn main() -> Result<(), Error> {
    raystrip_benches::pipe::end_when_closed();
    let pools =
        [1, 2, 1].map(|threads| ThreadPoolBuilder::new().num_threads(threads).build().unwrap());
    let one_patch = SceneFile::parse("one-patch", include_str!("one-patch.toml"))?;
    threads("one_patch_640x480", one_patch, &pools, 2)?;
    let still_life = SceneFile::open("still-life")?.with_size(&[1920, 1080]);
    println!("two_threads = {:.2}", threads("still_life_1080p", still_life, &pools, 16)?);
    growth(&pools[0])?;
    surfaces();
    Ok(())
}

fn frame<'a>(simd: Simd, stored: &'a Stored, pool: &'a ThreadPool) -> impl FnMut() + 'a {
    move || drop(black_box(pool.install(|| simd.render(&stored.scene())).unwrap()))
}

/// Returns how many times as fast two threads are as one.
fn threads(
    name: &str,
    file: SceneFile,
    pools: &[ThreadPool; 3],
    seconds: u64,
) -> Result<f64, Error> {
    let stored = file.with_antialias(1).compile()?;
    let [mut one, mut two, mut other] =
        pools.each_ref().map(|pool| frame(Simd::best(), &stored, pool));
    // Two frames that share nothing show how much a second core is worth on this machine just now.
    let mut apart = || {
        std::thread::scope(|scope| {
            scope.spawn(|| frame(Simd::best(), &stored, &pools[0])());
            other();
        })
    };
    let [one, two, apart] =
        interleaved(Duration::from_secs(seconds), [&mut one, &mut two, &mut apart]);
    println!("{name}_ms = {:.1} on one thread, {:.1} on two", 1e3 * one, 1e3 * two);
    println!("{name}_machine_allows = {:.2}", 2.0 * one / apart);
    Ok(one / two)
}

fn growth(pool: &ThreadPool) -> Result<(), Error> {
    let ball = |cuts| format!("[[object]]\ntype = \"shell\"\nradius = 1\ncuts = {cuts}\n");
    let files = CUTS.map(|cuts| SceneFile::parse("ball", &ball(cuts)).unwrap().with_antialias(1));
    let compile = |file: &SceneFile| file.compile::<f32, 3>().unwrap();

    let [mut a, mut b, mut c, mut d] = files.each_ref().map(|file| move || drop(compile(file)));
    let compiles = interleaved(Duration::ZERO, [&mut a, &mut b, &mut c, &mut d]);
    let mut peaks = Vec::new();
    let scenes = files.each_ref().map(|file| {
        HEAP.reset_peak_usage();
        let (before, stored) = (HEAP.current_usage(), compile(file));
        peaks.push((HEAP.peak_usage() - before) as f64);
        stored
    });
    let [mut a, mut b, mut c, mut d] =
        scenes.each_ref().map(|stored| frame(Simd::best(), stored, pool));
    // Rays that go one at a time lose nothing by parting ways, so they show the hierarchy alone.
    let [mut e, mut f, mut g, mut h] =
        scenes.each_ref().map(|stored| frame(Simd::SCALAR, stored, pool));
    let times = interleaved(
        Duration::from_secs(7),
        [&mut a, &mut b, &mut c, &mut d, &mut e, &mut f, &mut g, &mut h],
    );
    let (frames, singly) = times.split_at(CUTS.len());

    let counts = scenes.each_ref().map(|stored| records(&stored.scene()).patches.len() as f64);
    for (i, count) in counts.into_iter().enumerate() {
        let scene = scenes[i].scene();
        println!(
            "patches_{count} = {:.1} ms a frame, {:.1} ms ray by ray, {:.1} ms to compile, {:.0} KB stored, {:.0} KB at the peak",
            1e3 * frames[i],
            1e3 * singly[i],
            1e3 * compiles[i],
            (footprint(&scene).stored_bytes + size_of_val(records(&scene).wide_nodes)) as f64
                / 1024.0,
            peaks[i] / 1024.0,
        );
    }
    println!("frame_growth = {:.2}", frames[3] / frames[0]);
    println!("frame_growth_ray_by_ray = {:.2}", singly[3] / singly[0]);
    println!("logarithm_growth = {:.2}", counts[3].log(counts[0]));
    let power = |sizes: &[f64]| (sizes[3] / sizes[0]).log(counts[3] / counts[0]);
    println!("compile_time_power = {:.2}\nmemory_power = {:.2}", power(&compiles), power(&peaks));
    Ok(())
}

/// A value and a gradient in `f32`, at points in no order.
fn surfaces() {
    let mut rng = fastrand::Rng::with_seed(3);
    let corners = [(); 4].map(|()| Corner {
        value: rng.f32(),
        du: rng.f32(),
        dv: rng.f32(),
        twist: rng.f32(),
    });
    let (quadratic, cubic) = (Biquadratic::new(corners), Bicubic::new(corners));
    let points: Vec<_> = (0..100_000).map(|_| (rng.f32(), rng.f32())).collect();
    let [quadratic, cubic] = interleaved(
        Duration::from_secs(1),
        [
            &mut || {
                points.iter().for_each(|&(u, v)| _ = black_box(black_box(&quadratic).sample(u, v)))
            },
            &mut || points.iter().for_each(|&(u, v)| _ = black_box(black_box(&cubic).sample(u, v))),
        ],
    )
    .map(|seconds| 1e9 * seconds / points.len() as f64);
    println!("biquadratic_ns = {quadratic:.2}\nbicubic_ns = {cubic:.2}");
    println!("biquadratic_vs_bicubic = {:.2}", cubic / quadratic);
}
