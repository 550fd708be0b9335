//! Shows the simulator in a window or a terminal, and gives it the clock, the keys and each new save.

mod terminal;
#[cfg(feature = "window")]
mod window;

use crate::board::forecast::Forecast;
use crate::board::{BoardKind, MOST_FLASH, Tuning};
use crate::canvas::Canvas;
use crate::error::Result;
use crate::playback::{Pace, Watcher};
use crate::simulator::controls::Action;
use crate::simulator::{Caption, Simulator};
use crate::{Renderer, SceneFile};
use raystrip_core::Time;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;
pub use terminal::Terminal;

/// Somewhere to show the simulator.
pub trait Display {
    /// What the user has done since the last call.
    fn actions(&mut self) -> Result<Vec<Action>>;

    /// How many characters fit on a line.
    fn columns(&self) -> usize;

    /// The pixels that are left above so many lines of text.
    fn canvas_size(&self, captions: usize) -> [usize; 2];

    fn show(&mut self, canvas: &Canvas, captions: &[Caption]) -> Result<()>;
}

#[cfg(feature = "window")]
pub fn open_window(file: &SceneFile) -> Result<Box<dyn Display>> {
    Ok(Box::new(window::Window::open(file)?))
}

#[cfg(not(feature = "window"))]
pub fn open_window(_: &SceneFile) -> Result<Box<dyn Display>> {
    Err(crate::Error::new("this raystrip was built without its `window` feature"))
}

pub fn run(
    mut watcher: Watcher,
    renderer: Renderer,
    start: Time,
    pace: Pace,
    display: &mut dyn Display,
) -> Result<()> {
    let (tuning, mut last_frame) = (watcher.options.solver.on_a_pico(), Duration::ZERO);
    let mut coming = forecast(watcher.file.clone(), tuning);
    let mut simulator = Simulator::new(watcher.file.clone(), renderer, start)?;
    for elapsed in pace {
        match watcher.new_save() {
            Some(Ok((file, renderer))) => {
                coming = forecast(file.clone(), tuning);
                simulator.load(file, renderer)?;
            }
            Some(Err(fault)) => simulator.fault = Some(fault),
            None => {}
        }
        simulator.forecast = simulator.forecast.or(coming.try_recv().ok());
        let actions = display.actions()?;
        if actions.contains(&Action::Quit) {
            break;
        }
        simulator.step(elapsed - std::mem::replace(&mut last_frame, elapsed), &actions);
        let captions = simulator.captions(display.columns());
        display.show(&simulator.panels(display.canvas_size(captions.len()))?, &captions)?;
    }
    Ok(())
}

/// How a scene would play on a Pico, if it fits one. It arrives later, so that it holds up no frame.
fn forecast(file: SceneFile, tuning: Tuning) -> Receiver<Forecast> {
    let (sender, receiver) = channel();
    std::thread::spawn(move || {
        let fits = BoardKind::PICO.image(std::slice::from_ref(&file), Some(MOST_FLASH));
        sender.send(fits.and_then(|_| Forecast::of(&file, tuning)).ok()?).ok()
    });
    receiver
}
