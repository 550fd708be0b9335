//! Plays scenes on an LED strip, from a Raspberry Pi Pico or Pico 2.
//!
//! One scene is baked in, or with the feature `player`, any number are read from an image in flash.

#![no_std]
#![no_main]
#![deny(unsafe_code)]

#[cfg(feature = "pico")]
mod divider;
mod helper;
mod painter;
mod pool;
#[cfg_attr(feature = "player", path = "player/mod.rs")]
#[cfg_attr(not(feature = "player"), path = "baked.rs")]
mod show;
mod uniform;
#[cfg(feature = "player")]
mod usb;
mod watchdog;
mod wire;

use core::mem::MaybeUninit;
use cortex_m::peripheral::{SYST, syst::SystClkSource};
use cortex_m_rt::{entry, exception};
use embassy_executor as _;
use embassy_rp::clocks::{self, ClockConfig};
use embassy_rp::config::Config;
use embassy_rp::multicore::{Stack, spawn_core1};
use embassy_rp::{interrupt, watchdog::Watchdog};
use painter::Painter;
use pool::Pool;
use show::{STACK_BYTES, STAGE_BYTES, Show};
use static_cell::ConstStaticCell;
use wire::Wire;

const TICKS_PER_SECOND: u32 = 250;

// SAFETY: the linker script gives these two sections their places, and no code names either.
#[cfg(feature = "pico")]
#[allow(unsafe_code)]
#[unsafe(link_section = ".boot2")]
#[used]
static BOOT_LOADER: [u8; 256] = *include_bytes!(concat!(env!("OUT_DIR"), "/boot_loader.bin"));

/// The playing scene's stage is on it.
#[allow(unsafe_code)]
#[unsafe(link_section = ".stack")]
#[used]
static mut CORE0_STACK: MaybeUninit<[u64; (STACK_BYTES[0] + STAGE_BYTES) / 8]> =
    MaybeUninit::uninit();

static CORE1_STACK: ConstStaticCell<Stack<{ STACK_BYTES[1] }>> = ConstStaticCell::new(Stack::new());

#[entry]
fn main() -> ! {
    let timer = cortex_m::Peripherals::take().expect("nothing has taken them").SYST;
    // It fails only if the MPU is in use, and the start of the RAM then guards the stack alone.
    embassy_rp::install_core0_stack_guard().ok();
    let mut peripherals = embassy_rp::init(with_clock(Show::megahertz()));
    let mut pool = Pool::new();
    let show = Show::new(&mut pool);
    let wire = Wire::new(&mut peripherals, show.strip(), show.pin(), &mut pool);
    #[cfg(feature = "player")]
    usb::start(peripherals.USB, show.receiver(), show::greeting());
    watchdog::start(Watchdog::new(peripherals.WATCHDOG));
    start_ticking(timer);
    spawn_core1(peripherals.CORE1, CORE1_STACK.take(), || helper::serve());
    let painter = Painter::new(wire, show.strip().count(), &mut pool);
    show.load_and_play(painter)
}

/// Above 133 MHz, Embassy also raises an RP2040's core to the 1.15 V that it is rated for there.
fn with_clock(megahertz: u8) -> Config {
    let clocks =
        cfg!(feature = "pico").then(|| ClockConfig::system_freq(u32::from(megahertz) * 1_000_000));
    clocks.and_then(Result::ok).map_or_else(Config::default, Config::new)
}

fn start_ticking(mut timer: SYST) {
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
    show::tick();
}

#[interrupt]
fn DMA_IRQ_0() {
    wire::acknowledge();
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    watchdog::fail()
}
