//! Frames a second on the graphics adapter, beside the CPU's on all of its cores.

use raystrip::core::Time;
use raystrip::{Error, Gpu, SceneFile, Simd};
use raystrip_benches::timing;
use std::hint::black_box;
use std::time::Duration;

fn main() -> Result<(), Error> {
    raystrip_benches::pipe::end_when_closed();
    let gpu = Gpu::new()?;
    println!("adapter = {gpu}\nsoftware = {}", gpu.is_software());
    let one_patch = SceneFile::parse("one-patch", include_str!("one-patch.toml"))?;
    let still_life = SceneFile::open("still-life")?.with_size(&[1920, 1080]);
    for (name, file) in [("one_patch_640x480", one_patch), ("still_life_1080p", still_life)] {
        let stored = file.with_antialias(1).compile::<f32, 3>()?;
        let (scene, mut uploaded) = (stored.scene(), gpu.upload(&stored.scene())?);
        let [on_gpu, on_cpu] = timing::interleaved(
            Duration::from_secs(4),
            [&mut || drop(black_box(uploaded.render(Time::ZERO).unwrap())), &mut || {
                drop(black_box(Simd::best().render(&scene).unwrap()))
            }],
        );
        println!("{name}_fps = {:.2}\n{name}_cpu_fps = {:.2}", 1.0 / on_gpu, 1.0 / on_cpu);
    }
    Ok(())
}
