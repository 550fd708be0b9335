//! A playlist, read from the setup and the image that `raystrip flash` writes after this program.

mod adalight;
mod button;
mod knob;
mod overlay;
mod room {
    include!(concat!(env!("OUT_DIR"), "/show.rs"));
}
mod turn;

pub use adalight::{Receiver, is_waiting as is_interrupted};
pub use room::{Number, POOL_BYTES, STACK_BYTES, UNCACHED_FLASH, USB_IDS, USB_SERIAL};
pub use turn::STAGE_BYTES;

use crate::painter::Painter;
use crate::pool::Pool;
use crate::uniform;
use core::ops::Range;
use overlay::OVERLAYS;
use raystrip_core::internal::{self, Setup};
use raystrip_core::{ImageEntry, SceneImage, Solver, Strip};
use room::{LIGHTS, MOST_LEDS, MOVING, PAINTS};
use turn::{Turn, room_in};

/// The setup to blink an error by, if not even the one in flash can be read.
static SPARE_SETUP: &Aligned<[u8]> =
    &Aligned(*include_bytes!(concat!(env!("OUT_DIR"), "/setup.bin")));

#[repr(align(4))]
struct Aligned<T: ?Sized>(T);

pub const FADES: bool = true;

const LAST_GPIO: u8 = 28;

const SLOW_CLOCK: u8 = 125;
const RATED_CLOCK: u8 = 200;

pub struct Show {
    setup: &'static Setup,
    wired: Strip,
    from_usb: adalight::Bytes,
    /// For a copy of the scene that is playing.
    scene_room: &'static mut [u8],
}

impl Show {
    pub fn megahertz() -> u8 {
        setup().0.megahertz.clamp(SLOW_CLOCK, RATED_CLOCK)
    }

    pub fn new(pool: &mut Pool) -> Self {
        let (setup, _) = setup();
        if let Some(&pin) = setup.button.get().filter(|&&pin| pin <= LAST_GPIO) {
            button::connect(pin);
        }
        if let Some(&pin) = setup.knob.get() {
            knob::connect(pin);
        }
        let wired = internal::strip(setup.strip);
        let from_usb = pool.new_list(3 * wired.count());
        Self {
            setup,
            from_usb,
            scene_room: pool.new_list(room::scene_bytes(wired.wire_count())),
            wired,
        }
    }

    pub fn strip(&self) -> &Strip {
        &self.wired
    }

    pub fn pin(&self) -> u8 {
        self.setup.pin
    }

    pub fn receiver(&self) -> Receiver {
        Receiver::new(self.from_usb)
    }

    pub fn load_and_play(self, mut painter: Painter) -> ! {
        let Self { setup, wired, from_usb, scene_room } = self;
        let image =
            flashed_setup().and_then(|_| SceneImage::load(flash(room::IMAGE), room::IDENTITY).ok());
        let entries = || image.into_iter().flat_map(SceneImage::entries);
        let (count, each) = (entries().count(), setup.each_millis.get());
        let mut loader = Loader { scene_room, is_uniform: setup.is_uniform, dimensions: None };
        let (mut index, mut presses, mut fade_millis) = (0, 0, 0);
        loop {
            let (entry, painter) = (entries().nth(index), &mut painter);
            // A lone scene plays on for ever.
            let mut turn = Turn {
                painter,
                wired: &wired,
                from_usb,
                millis: u64::MAX,
                presses: None,
                fade_millis: 0,
            };
            if let Some(entry) = entry.filter(|_| count > 1) {
                let millis = each.map_or(entry.duration().as_millis() as u64, |&it| it.into());
                (turn.millis, turn.presses) = (millis.max(1), Some(presses));
                // The first scene has none before it.
                let fade = core::mem::replace(&mut fade_millis, setup.fade_millis);
                turn.fade_millis = millis.min(fade.into()) as u16;
            }
            if entry.and_then(|entry| loader.load(entry, &mut turn)).is_none() {
                turn.blink();
            }
            let answered = core::mem::replace(&mut presses, button::presses());
            index = (index + presses.wrapping_sub(answered).max(1) as usize) % count.max(1);
        }
    }
}

struct Loader {
    scene_room: &'static mut [u8],
    is_uniform: bool,
    /// Those whose code is in RAM.
    dimensions: Option<usize>,
}

impl Loader {
    /// Brings a scene and its code into RAM, and plays its turn, unless it cannot be played.
    #[inline(never)]
    fn load(&mut self, entry: ImageEntry<'_>, turn: &mut Turn<'_>) -> Option<()> {
        let (strip, dimensions) = (entry.strip(), entry.dimensions());
        let leds = |strip: &Strip| (strip.chip(), strip.count(), strip.wire_count());
        if leds(&strip) != leds(turn.wired) {
            return None;
        }
        let code = OVERLAYS.dimensions.get(dimensions.wrapping_sub(2))?;
        // SAFETY: no turn is being played, and the match below enters only this dimension's code. That
        // calls the solver that it is given, and only three dimensions have patches.
        #[allow(unsafe_code)]
        if self.dimensions.replace(dimensions) != Some(dimensions) {
            unsafe { code.load() };
            if dimensions == 3 {
                unsafe {
                    if self.is_uniform { &OVERLAYS.uniform } else { &OVERLAYS.stepped }.load()
                };
            }
        }
        let copy = internal::copy_entry(entry, self.scene_room);
        let solver =
            if self.is_uniform { uniform::solver(copy.is_some()) } else { Solver::stepped() };
        let entry = copy.unwrap_or(entry);
        macro_rules! in_one_of {
            ($($n:literal)*) => {
                match dimensions {
                    $($n => turn.play::<$n, room_in!($n)>(&entry.scene().ok()?.with_solver(solver), &strip),)*
                    _ => return None,
                }
            };
        }
        in_one_of!(2 3 4 5 6);
        Some(())
    }
}

#[inline(always)]
pub fn tick() {
    button::tick();
    knob::tick();
}

/// The share of the light that the button and the knob let through, in 65536ths.
#[inline(always)]
pub fn level() -> u32 {
    if button::is_off() { 0 } else { knob::level() }
}

/// What the player says on USB.
pub fn greeting() -> &'static [u8] {
    setup().1
}

fn setup() -> (&'static Setup, &'static [u8]) {
    let spare = || Setup::load(&SPARE_SETUP.0, room::IDENTITY);
    flashed_setup().or_else(spare).expect("the spare one is sound")
}

fn flashed_setup() -> Option<(&'static Setup, &'static [u8])> {
    let found = Setup::load(flash(room::SETUP), room::IDENTITY);
    found.filter(|(setup, _)| internal::strip(setup.strip).wire_count() <= MOST_LEDS)
}

#[allow(unsafe_code)]
fn flash(addresses: Range<usize>) -> &'static [u8] {
    // SAFETY: both ranges are where flash is mapped, and it is never written here. A small one repeats.
    unsafe { core::slice::from_raw_parts(addresses.start as *const u8, addresses.len()) }
}
