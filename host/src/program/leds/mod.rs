//! Sends frames to LEDs that another controller drives.

mod adalight;
mod address;
mod ddp;
mod link;

use crate::console::{describe, note, warn};
use crate::error::Result;
use crate::playback::{Pace, Show};
use crate::scene::starvation;
use crate::{Picture, SceneFile};
pub use adalight::Adalight;
pub use ddp::Ddp;
use link::{Link, Message, Sender};
use raystrip_core::internal::Fade;
use raystrip_core::{Led, Strip, Time};
use std::time::Duration;

pub fn run(show: Show, start: Time, pace: Pace, link: &mut dyn Link) -> Result<()> {
    // Each takes a while to find its gain, which should hold up no frame.
    show.files().try_for_each(|file| link.carries(&file.strip()?))?;
    let output = Output::new(&show.playing().file, link)?;
    let (count, limit) = (output.strip.count(), output.strip.current_limit());
    let names = Vec::from_iter(show.files().map(SceneFile::name)).join(", ");
    note(format_args!("playing {names} on {count} LEDs at {link}, limited to {limit} mA\n"));
    Sender::around(link, |sender| {
        let mut player = Playback { show, output, sender };
        let played = player.play(start, pace);
        if let Err(error) = sender.blank(&player.output.dark) {
            note(format_args!("{error}\n"));
        }
        played
    })
}

struct Playback<'a, 'b> {
    show: Show,
    output: Output,
    sender: &'a Sender<'b>,
}

impl Playback<'_, '_> {
    fn play(&mut self, mut start: Time, mut pace: Pace) -> Result<()> {
        let (mut last_frame, mut held, mut fade_millis) = (Duration::ZERO, Vec::new(), 0);
        self.introduce(&mut pace);
        while let Some(elapsed) = pace.next() {
            if let Some(fade) =
                self.show.advance(elapsed - std::mem::replace(&mut last_frame, elapsed))
            {
                held = self.output.leds.iter().map(Led::channels).collect();
                (start, fade_millis) = (Time::ZERO, fade.as_millis() as u16);
                let output =
                    self.sender.with_link(|link| Output::new(&self.show.playing().file, link));
                self.switch_to(output?);
            }
            if self.reload() {
                self.introduce(&mut pace);
            }
            let (Output { strip, leds, .. }, played) = (&mut self.output, self.show.played);
            let fade = Fade::new(&held, played.as_millis() as u64, fade_millis);
            let picture = self.show.playing().renderer.render(start + played)?;
            let frame = picture.fading_on_strip(strip, fade, leds)?;
            self.sender.send(self.sender.with_link(|link| link.encode(frame)));
        }
        Ok(())
    }

    /// Sets the pace for the strip as it now is, and says what holds it back.
    fn introduce(&self, pace: &mut Pace) {
        warn(starvation(&self.output.strip));
        let fastest = self.sender.with_link(|link| link.fastest(self.output.strip.wire_count()));
        if pace.hold_to(fastest) {
            note(format_args!("the port and the LEDs allow {fastest:.1} frames a second\n"));
        }
    }

    /// Returns whether a new save has been taken up.
    fn reload(&mut self) -> bool {
        // The gain comes first, since the last frame cannot be repeated while the link is held.
        let accept = |file: &SceneFile| {
            file.strip()?;
            self.sender.with_link(|link| Output::new(file, link))
        };
        let Some(saved) = self.show.reload(accept) else { return false };
        let Ok(output) = saved.inspect_err(|fault| note(describe(fault))) else { return false };
        note(format_args!("reloaded {}\n", self.show.playing().file.name()));
        warn(self.show.playing().file.warnings());
        self.switch_to(output);
        true
    }

    fn switch_to(&mut self, output: Output) {
        // LEDs that the new scene does not reach would stay lit.
        if output.strip.wire_count() < self.output.strip.wire_count() {
            self.sender.blank(&self.output.dark).ok();
        }
        self.output = output;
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
