//! Plays scenes on an LED strip, from a Raspberry Pi Pico or Pico 2.
//!
//! One scene is baked in, or with the feature `player`, any number are read from an image in flash.

#![no_std]
#![no_main]
#![deny(unsafe_code)]

#[cfg(feature = "pico")]
mod divider;
mod painter;
mod pixel;
#[cfg_attr(feature = "player", path = "player/mod.rs")]
#[cfg_attr(not(feature = "player"), path = "baked.rs")]
mod show;
mod watchdog;
mod wire;

use cortex_m::peripheral::syst::SystClkSource;
use cortex_m_rt::exception;
use embassy_executor::Spawner;
use embassy_futures::join::join;
use embassy_rp::clocks::{self, ClockConfig};
use embassy_rp::config::Config;
use painter::Painter;
use raystrip_core::Led;
use show::{MOST_LEDS, Show};
use static_cell::ConstStaticCell;

const TICKS_PER_SECOND: u32 = 250;

static FRAME: ConstStaticCell<[Led; MOST_LEDS]> = ConstStaticCell::new([Led::OFF; _]);

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    let peripherals = embassy_rp::init(with_clock(Show::megahertz()));
    let show = Show::load();
    let (mut wire, watchdog, core1) = wire::connect(peripherals, show.chip(), show.pin());
    watchdog::start(watchdog);
    start_ticking();
    let (mut painter, leds) = (Painter::new(core1, show), FRAME.take());

    loop {
        // Sending only starts the DMA, so the last frame goes out while this one is rendered.
        let render = async { watchdog::during(|| painter.paint(leds)) };
        let ((), frame) = join(wire.send(), render).await;
        if let Some(frame) = frame {
            wire.load(frame);
        }
    }
}

/// Above 133 MHz, Embassy also raises an RP2040's core to the 1.15 V that it is rated for there.
fn with_clock(megahertz: u8) -> Config {
    let clocks =
        cfg!(feature = "pico").then(|| ClockConfig::system_freq(u32::from(megahertz) * 1_000_000));
    clocks.and_then(Result::ok).map_or_else(Config::default, Config::new)
}

fn start_ticking() {
    let mut timer = cortex_m::Peripherals::take().expect("nothing else takes them").SYST;
    timer.set_clock_source(SystClkSource::Core);
    timer.set_reload(clocks::clk_sys_freq() / TICKS_PER_SECOND);
    timer.clear_current();
    timer.enable_interrupt();
    timer.enable_counter();
}

/// What has to go on however long a frame takes.
#[exception]
fn SysTick() {
    watchdog::tick();
    #[cfg(feature = "player")]
    show::button::sample();
}
