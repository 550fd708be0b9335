//! A way to a controller, and the timing that every such way needs.

use crate::console::note;
use crate::error::{Error, Result};
use raystrip_core::{Frame, Strip};
use std::fmt::Display;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{io, thread};

/// The last frame is sent again after this much silence. WLED leaves a stream that pauses for 2.5 s.
const REPEAT_AFTER: Duration = Duration::from_millis(750);
const LOOK_EVERY: Duration = Duration::from_millis(100);

/// The dark frame goes out several times and spaced apart, since a network drops packets in bursts.
const BLANKS: usize = 3;
const BLANK_GAP: Duration = Duration::from_millis(100);

/// It displays as its address.
pub trait Link: Display + Send {
    /// Whether it can carry this strip's frames.
    fn carries(&self, strip: &Strip) -> Result<()>;

    /// The most frames a second that it takes for so many LEDs.
    fn fastest(&self, leds: usize) -> f64;

    fn encode(&self, frame: Frame<'_>) -> Message;

    /// Returns when the controller will be ready for more. A failure is taken to be passing.
    fn send(&mut self, message: &Message) -> io::Result<Instant>;
}

/// A frame's pixels, in the order that a link sends them.
pub struct Message {
    pub bytes: Vec<u8>,
    pub has_white: bool,
}

/// Sends frames no sooner than the controller is ready, and repeats the last while no other comes.
pub struct Sender<'a>(Mutex<State<'a>>);

struct State<'a> {
    link: &'a mut dyn Link,
    last: Option<Message>,
    ready_at: Instant,
    is_lost: bool,
}

impl<'a> Sender<'a> {
    /// The repeats come from a thread, so they go on through a slow frame or a slow reload.
    pub fn around<T>(link: &'a mut dyn Link, work: impl FnOnce(&Self) -> T) -> T {
        let state = State { link, last: None, ready_at: Instant::now(), is_lost: false };
        let (sender, (working, ended)) = (&Self(Mutex::new(state)), mpsc::channel::<()>());
        thread::scope(move |scope| {
            let _working = working;
            scope.spawn(move || {
                while ended.recv_timeout(LOOK_EVERY) == Err(RecvTimeoutError::Timeout) {
                    let mut state = sender.state();
                    if state.ready_at.elapsed() >= REPEAT_AFTER {
                        state.send_last();
                    }
                }
            });
            work(sender)
        })
    }

    pub fn with_link<T>(&self, ask: impl FnOnce(&dyn Link) -> T) -> T {
        ask(self.state().link)
    }

    pub fn send(&self, message: Message) {
        let mut state = self.state();
        state.last = Some(message);
        state.send_last();
    }

    /// Fails only if none of the dark frames went out.
    pub fn blank(&self, dark: &Message) -> Result<()> {
        let mut state = self.state();
        state.last = None;
        let mut sent = state.send(dark);
        for _ in 1..BLANKS {
            thread::sleep(BLANK_GAP);
            sent = state.send(dark).or(sent);
        }
        // Closing a port may throw away what it has not sent yet.
        state.wait();
        sent.map_err(|cause| {
            Error::new(format!("cannot blank the LEDs at {}: {cause}", state.link))
        })
    }

    fn state(&self) -> MutexGuard<'_, State<'a>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl State<'_> {
    fn wait(&self) {
        thread::sleep(self.ready_at.saturating_duration_since(Instant::now()));
    }

    fn send(&mut self, message: &Message) -> io::Result<()> {
        self.wait();
        self.link.send(message).map(|ready_at| self.ready_at = ready_at)
    }

    fn send_last(&mut self) {
        let Some(message) = self.last.take() else { return };
        let sent = self.send(&message);
        match (std::mem::replace(&mut self.is_lost, sent.is_err()), sent) {
            (false, Err(cause)) => {
                note(format_args!("lost {} ({cause}); still trying\n", self.link))
            }
            (true, Ok(())) => note(format_args!("{} is back\n", self.link)),
            _ => {}
        }
        self.last = Some(message);
    }
}
