//! The polygon pipeline's time for a frame against its density, beside the ray caster's: on one
//! thread here, and in instructions on an emulated Cortex-M4F. No light throws shadows.

use raystrip::core::Time;
use raystrip::{BackendKind, Error, Options, Renderer, SceneFile, Simd};
use raystrip_benches::timing;
use raystrip_boards::qemu::M4F;
use std::hint::black_box;
use std::time::Duration;

const DENSITIES: [u32; 5] = [1, 2, 4, 8, 16];

fn main() -> Result<(), Error> {
    raystrip_benches::pipe::end_when_closed();
    rayon::ThreadPoolBuilder::new().num_threads(1).build_global().expect("no pool has started");
    for (name, size) in [("jar", [320, 240]), ("still-life", [640, 480])] {
        let file = SceneFile::open(name)?.with_size(&size).with_antialias(1).without_shadows();
        let frame = |backend, simd, density| {
            let mut options = Options::default();
            (options.backend, options.simd) = (backend, simd);
            let renderer = Renderer::new(&file.clone().with_density(density), &options).unwrap();
            move || drop(black_box(renderer.render(Time::ZERO).unwrap()))
        };
        let [mut a, mut b, mut c, mut d, mut e] =
            DENSITIES.map(|density| frame(BackendKind::Raster, Simd::SCALAR, density));
        let [mut scalar, mut lanes] =
            [Simd::SCALAR, Simd::best()].map(|simd| frame(BackendKind::Cpu, simd, 1));
        let [rastered @ .., scalar, lanes] = timing::interleaved(
            Duration::from_secs(4),
            [&mut a, &mut b, &mut c, &mut d, &mut e, &mut scalar, &mut lanes],
        );
        for (density, seconds) in DENSITIES.into_iter().zip(rastered) {
            println!("{name}_density_{density}_ms = {:.1}", 1e3 * seconds);
        }
        println!(
            "{name}_rays_scalar_ms = {:.1}\n{name}_rays_{}_ms = {:.1}",
            1e3 * scalar,
            Simd::best().name(),
            1e3 * lanes
        );
    }
    for picture in M4F.draw() {
        let way = picture.density.map_or("rays".into(), |density| format!("density_{density}"));
        println!("jar_{way}_m4f_million_instructions = {:.1}", picture.instructions / 1e6);
    }
    Ok(())
}
