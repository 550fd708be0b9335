//! Plays a baked scene on an LED strip, from a Raspberry Pi Pico or Pico 2.

#![no_std]
#![no_main]
#![deny(unsafe_code)]

#[cfg(feature = "pico")]
mod divider;
mod painter;
mod scene {
    include!(concat!(env!("OUT_DIR"), "/scene.rs"));
}
mod watchdog;
#[cfg_attr(apa102, path = "apa102.rs")]
#[cfg_attr(not(apa102), path = "ws2812.rs")]
mod wire;

include!(concat!(env!("OUT_DIR"), "/wiring.rs"));

use embassy_executor::Spawner;
use embassy_futures::join::join;
use painter::Painter;
use raystrip_core::Led;
use scene::{LEDS, STRIP};
use static_cell::ConstStaticCell;
use wire::Wire;

static FRAME: ConstStaticCell<[Led; LEDS]> = ConstStaticCell::new([Led::OFF; LEDS]);

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    let p = embassy_rp::init(Default::default());
    watchdog::start(
        p.WATCHDOG,
        cortex_m::Peripherals::take().expect("nothing else takes them").SYST,
    );
    let (mut wire, mut painter, leds) =
        (Wire::new(wiring!(p), p.DMA_CH0), Painter::new(p.CORE1), FRAME.take());

    loop {
        // Sending only starts the DMA, so the last frame goes out while this one is rendered.
        let render = async {
            watchdog::during(|| {
                STRIP.show(painter.pixels(), leds).expect("the buffer is sized by the scene")
            })
        };
        let ((), frame) = join(wire.send(), render).await;
        wire.load(frame);
    }
}
