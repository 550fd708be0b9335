//! Sends frames to LEDs that another controller drives.

mod adalight;
mod address;
mod ddp;
mod link;

use crate::console::{describe, note, warn};
use crate::error::Result;
use crate::playback::{LiveScene, Pace};
use crate::scene::starvation;
use crate::{Picture, SceneFile};
pub use adalight::Adalight;
pub use ddp::Ddp;
use link::{Link, Message, Sender};
use raystrip_core::{Led, Strip, Time};

pub fn run(live: LiveScene, start: Time, pace: Pace, link: &mut dyn Link) -> Result<()> {
    let output = Output::new(&live.file, link)?;
    let (count, limit) = (output.strip.count(), output.strip.current_limit());
    note(format_args!(
        "playing {} on {count} LEDs at {link}, limited to {limit} mA\n",
        live.file.name()
    ));
    Sender::around(link, |sender| {
        let mut player = Player { live, output, sender };
        let played = player.play(start, pace);
        if let Err(error) = sender.blank(&player.output.dark) {
            note(format_args!("{error}\n"));
        }
        played
    })
}

struct Player<'a, 'b> {
    live: LiveScene,
    output: Output,
    sender: &'a Sender<'b>,
}

impl Player<'_, '_> {
    fn play(&mut self, start: Time, mut pace: Pace) -> Result<()> {
        self.introduce(&mut pace);
        while let Some(elapsed) = pace.next() {
            if self.reload() {
                self.introduce(&mut pace);
            }
            let Output { strip, leds, .. } = &mut self.output;
            let frame = self.live.renderer.render(start + elapsed)?.on_strip(strip, leds)?;
            self.sender.send(self.sender.with_link(|link| link.encode(frame)));
        }
        Ok(())
    }

    /// Sets the pace for the strip as it now is, and says what holds it back.
    fn introduce(&self, pace: &mut Pace) {
        warn(starvation(&self.output.strip));
        let fastest = self.sender.with_link(|link| link.fastest(self.output.strip.count()));
        if pace.hold_to(fastest) {
            note(format_args!("the port and the LEDs allow {fastest:.1} frames a second\n"));
        }
    }

    /// Returns whether a new save has been taken up.
    fn reload(&mut self) -> bool {
        let (Self { live, sender, output }, mut revised) = (self, None);
        let suits = |file: &SceneFile| {
            sender.with_link(|link| Output::new(file, link)).map(|output| revised = Some(output))
        };
        if live.refresh(suits) {
            let reloaded = format!("reloaded {}\n", live.file.name());
            note(live.fault.as_ref().map_or(reloaded, describe));
        }
        let Some(revised) = revised else { return false };
        warn(live.file.warnings());
        // LEDs that the new scene does not reach would stay lit.
        if revised.strip.count() < output.strip.count() {
            sender.blank(&output.dark).ok();
        }
        *output = revised;
        true
    }
}

struct Output {
    strip: Strip,
    leds: Vec<Led>,
    dark: Message,
}

impl Output {
    fn new(file: &SceneFile, link: &dyn Link) -> Result<Self> {
        let strip = file.strip()?;
        link.carries(&strip)?;
        let (black, mut leds) =
            (Picture::black([strip.count() as u32, 1, 1])?, vec![Led::OFF; strip.count()]);
        Ok(Self { dark: link.encode(black.on_strip(&strip, &mut leds)?), leds, strip })
    }
}
