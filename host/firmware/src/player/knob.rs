//! Reads a potentiometer between 3.3 V and ground, as a level that holds still while it does.

use core::sync::atomic::Ordering::Relaxed;
use core::sync::atomic::{AtomicBool, AtomicU32};
use embassy_rp::pac::{ADC, PADS_BANK0};

/// The first of the three GPIOs that can be read.
const FIRST_PIN: u8 = 26;

/// The readings, of 12 bits, are averaged over about so many ticks: 64 ms.
const SMOOTHING: u32 = 16;

/// The knob has been turned if the average moves by more than this, which is under 1% of its range. It is
/// then followed for so many ticks, which is long enough for the average to arrive.
const NOISE: u32 = 32;
const FOLLOWING_TICKS: u32 = 125;

/// So much at each end counts as the end, since a reading seldom gets all the way.
const MARGIN: u32 = 64;

const FULL: u32 = 1 << 16;

static IS_CONNECTED: AtomicBool = AtomicBool::new(false);
/// The average times [`SMOOTHING`], or none before the first reading.
static SUM: AtomicU32 = AtomicU32::new(NONE);
/// The average when the knob came to rest.
static POSITION: AtomicU32 = AtomicU32::new(4095);
static TICKS_TO_FOLLOW: AtomicU32 = AtomicU32::new(FOLLOWING_TICKS);

const NONE: u32 = u32::MAX;

/// The LEDs are dark until its first reading, rather than too bright.
#[inline(always)]
pub fn connect(pin: u8) {
    let Some(channel @ ..3) = pin.checked_sub(FIRST_PIN) else { return };
    PADS_BANK0.gpio(pin.into()).modify(|pad| {
        pad.set_ie(false);
        pad.set_od(true);
        pad.set_pue(false);
        pad.set_pde(false);
    });
    ADC.cs().write(|control| {
        control.set_en(true);
        control.set_ainsel(channel);
    });
    while !ADC.cs().read().ready() {}
    ADC.cs().modify(|control| control.set_start_once(true));
    POSITION.store(0, Relaxed);
    IS_CONNECTED.store(true, Relaxed);
}

#[inline(always)]
pub fn tick() {
    if !IS_CONNECTED.load(Relaxed) {
        return;
    }
    // The conversion that the last tick started has long ended.
    let reading = u32::from(ADC.result().read().result());
    ADC.cs().modify(|control| control.set_start_once(true));
    let sum = match SUM.load(Relaxed) {
        NONE => reading * SMOOTHING,
        sum => sum - sum / SMOOTHING + reading,
    };
    SUM.store(sum, Relaxed);
    let is_turned = (sum / SMOOTHING).abs_diff(POSITION.load(Relaxed)) > NOISE;
    let ticks = if is_turned { FOLLOWING_TICKS } else { TICKS_TO_FOLLOW.load(Relaxed) };
    if ticks > 0 {
        POSITION.store(sum / SMOOTHING, Relaxed);
        TICKS_TO_FOLLOW.store(ticks - 1, Relaxed);
    }
}

/// The share of the light that it lets through, in 65536ths. The eye takes a square as even steps.
#[inline(always)]
pub fn level() -> u32 {
    let range = 4096 - 2 * MARGIN;
    let turn = POSITION.load(Relaxed).saturating_sub(MARGIN).min(range) * 4096 / range;
    turn * turn / (4096 * 4096 / FULL)
}
