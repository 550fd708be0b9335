//! The starting point for any board: a scene built in code, played through a stock `smart-leds`
//! driver. `play` uses only `raystrip-core` and needs no heap, so copy it into your firmware and
//! give it your board's SPI bus and clock. Here, `main` stands in for the board.
//!
//!     cargo run --example any_board

use embedded_hal::spi::{ErrorType, SpiBus};
use raystrip_core::{
    Camera, Chip, Clock, Error, Fixed, Led, Light, Material, Motion, SceneBuilder, Screen, Shading,
    Shape, Strip, Transform, room,
};
use smart_leds_trait::SmartLedsWrite;
use std::convert::Infallible;
use ws2812_spi::Ws2812;

const LEDS: usize = 60;

/// `f32` on a processor with a floating-point unit.
type Number = Fixed;

type Room = room!(objects: 2, lights: 1);

/// Plays a frame at each reading of a millisecond counter. Run the bus at about 3 MHz.
fn play(spi: impl SpiBus, millis: impl Iterator<Item = u32>) -> Result<(), Error> {
    let mut builder = SceneBuilder::<Number, 2, Room>::new(Shading::falloff(5.0, 1.0))?;
    builder.add_light(Light::point([0.0, 2.0]))?;
    let wheel =
        builder.add_part(None, &Transform::translation([4.0, 0.0]), Motion::Spin([0, 1], 90.0))?;
    for (side, color) in [(1.2, [255, 60, 0]), (-1.2, [0, 120, 255])] {
        let material = builder.add_material(Material::new(color))?;
        builder.add_object_on(wheel, &Shape::ball([0.0, side], 0.6)?, material)?;
    }
    let stored = builder.build(&Camera::new([0.0, 0.0]), &Screen::new(&[LEDS as u32])?)?;
    let strip = Strip::new(Chip::Ws2812b, stored.scene().size())?.with_current_limit(500)?;

    let (mut stage, mut leds) = (stored.stage(), [Led::OFF; LEDS]);
    let (mut driver, mut clock) = (Ws2812::new(spi), Clock::from_millis(0));
    for now in millis {
        let scene = stored.scene().at(clock.read(now), &mut stage)?;
        // A frame that fails to go out is soon replaced.
        driver.write(strip.render(&scene, &mut leds)?.rgb()).ok();
    }
    Ok(())
}

fn main() -> Result<(), Error> {
    play(Terminal(Vec::new()), (0..2000).step_by(100))
}

/// An SPI bus that prints which LEDs are lit. The driver sends twelve bytes for each.
struct Terminal(Vec<u8>);

impl ErrorType for Terminal {
    type Error = Infallible;
}

impl SpiBus for Terminal {
    fn write(&mut self, bytes: &[u8]) -> Result<(), Infallible> {
        const TWO_ZERO_BITS: u8 = 0b1000_1000;
        self.0.extend(bytes.iter().filter(|&&byte| byte != 0));
        if self.0.len() == 12 * LEDS {
            let lit =
                self.0.chunks(12).map(|led| if led == [TWO_ZERO_BITS; 12] { '.' } else { '#' });
            println!("{}", lit.collect::<String>());
            self.0.clear();
        }
        Ok(())
    }

    fn read(&mut self, _: &mut [u8]) -> Result<(), Infallible> {
        Ok(())
    }

    fn transfer(&mut self, _: &mut [u8], bytes: &[u8]) -> Result<(), Infallible> {
        self.write(bytes)
    }

    fn transfer_in_place(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        self.write(bytes)
    }

    fn flush(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}
