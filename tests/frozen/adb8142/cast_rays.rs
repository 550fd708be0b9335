//! Casts a row of rays at a bundled scene on SIMD lanes, and prints how far each goes.
//!
//!     cargo run --release --example cast_rays

use raystrip::core::Ray;
use raystrip::{SceneFile, Simd};

fn main() -> Result<(), raystrip::Error> {
    let jar = SceneFile::open("jar")?.compile::<f32, 3>()?;
    let heights = (0..16).map(|step| 2.55 - 0.17 * f64::from(step));
    let rays = heights
        .map(|z| Ray::new([-2.0, 0.0, z], [1.0, 0.0, 0.0]))
        .collect::<Result<Vec<_>, _>>()?;

    let mut hits = vec![None; rays.len()];
    Simd::best().nearest_hits(&jar.scene(), &rays, &mut hits);
    for hit in hits {
        match hit {
            Some(hit) => {
                println!("{}| {:.3}", "-".repeat((20.0 * hit.distance) as usize), hit.distance)
            }
            None => println!("{}>", "-".repeat(50)),
        }
    }
    Ok(())
}
