//! Sends frames to LEDs that another controller drives.

mod adalight;
mod address;
mod ddp;
mod link;

use crate::console::{describe, note, warn};
use crate::error::Result;
use crate::playback::{Pace, Watcher};
use crate::scene::starvation;
use crate::{Picture, Renderer, SceneFile};
pub use adalight::Adalight;
pub use ddp::Ddp;
use link::{Link, Message, Sender};
use raystrip_core::{Led, Strip, Time};

pub fn run(
    watcher: Watcher,
    renderer: Renderer,
    start: Time,
    pace: Pace,
    link: &mut dyn Link,
) -> Result<()> {
    let output = Output::new(&watcher.file, link)?;
    let (count, limit) = (output.strip.count(), output.strip.current_limit());
    note(format_args!(
        "playing {} on {count} LEDs at {link}, limited to {limit} mA\n",
        watcher.file.name()
    ));
    Sender::around(link, |sender| {
        let mut player = Playback { watcher, renderer, output, sender };
        let played = player.play(start, pace);
        if let Err(error) = sender.blank(&player.output.dark) {
            note(format_args!("{error}\n"));
        }
        played
    })
}

struct Playback<'a, 'b> {
    watcher: Watcher,
    renderer: Renderer,
    output: Output,
    sender: &'a Sender<'b>,
}

impl Playback<'_, '_> {
    fn play(&mut self, start: Time, mut pace: Pace) -> Result<()> {
        self.introduce(&mut pace);
        while let Some(elapsed) = pace.next() {
            if self.reload() {
                self.introduce(&mut pace);
            }
            let Output { strip, leds, .. } = &mut self.output;
            let frame = self.renderer.render(start + elapsed)?.on_strip(strip, leds)?;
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
        let Some(saved) = self.watcher.new_save() else { return false };
        self.take_up(saved).inspect_err(|fault| note(describe(fault))).is_ok()
    }

    fn take_up(&mut self, saved: Result<(SceneFile, Renderer)>) -> Result<()> {
        let (file, renderer) = saved?;
        let output = self.sender.with_link(|link| Output::new(&file, link))?;
        note(format_args!("reloaded {}\n", file.name()));
        warn(file.warnings());
        // LEDs that the new scene does not reach would stay lit.
        if output.strip.count() < self.output.strip.count() {
            self.sender.blank(&self.output.dark).ok();
        }
        (self.output, self.renderer) = (output, renderer);
        Ok(())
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
