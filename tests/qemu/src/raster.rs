//! Draws `jar` at 320×240 with 16 KB of RAM in all. Each line has the density, or zero for the ray
//! caster, then the ticks that drawing took and a checksum of the picture.

use core::convert::Infallible;
use cortex_m_semihosting::hprintln;
use embedded_graphics_core::pixelcolor::Rgb888;
use embedded_graphics_core::prelude::*;
use raystrip_core::polygon::{Cell, Raster};

#[allow(unused_imports)]
mod jar {
    include!(concat!(env!("OUT_DIR"), "/jar.rs"));
}

pub fn run() {
    // On the stack, so that running out of RAM faults rather than overwrites it.
    let mut buffer = [Cell::EMPTY; 512];
    for density in [0, 1, 2, 4, 8, 16] {
        let mut display = Checksum(0);
        let ticks = crate::ticks_of(|| {
            let Ok(()) = match Raster::new().with_density(density) {
                Ok(raster) => raster.view(&jar::SCENE, &mut buffer).unwrap().draw(&mut display),
                Err(_) => jar::SCENE.draw(&mut display),
            };
        });
        hprintln!("{} {} {}", density, ticks, display.0);
    }
}

/// A display that adds up its pixels, each weighted by its place.
struct Checksum(u32);

impl OriginDimensions for Checksum {
    fn size(&self) -> Size {
        Size::new(320, 240)
    }
}

impl DrawTarget for Checksum {
    type Color = Rgb888;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<Rgb888>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Infallible> {
        for Pixel(Point { x, y }, color) in pixels {
            self.0 = self
                .0
                .wrapping_add(color.into_storage().wrapping_mul(2 * (320 * y + x) as u32 + 1));
        }
        Ok(())
    }
}
