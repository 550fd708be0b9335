//! Shows the simulator in a window or a terminal, and gives it the clock, the keys and each new save.

mod terminal;
#[cfg(feature = "window")]
mod window;

use crate::SceneFile;
use crate::board::forecast::Forecast;
use crate::board::{BoardKind, MOST_FLASH};
use crate::canvas::Canvas;
use crate::error::Result;
use crate::playback::{Act, Pace, Show};
use crate::simulator::controls::Action;
use crate::simulator::{Caption, Simulator};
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

/// `is_lit` says whether it starts with the light that the LEDs give.
pub fn run(
    mut show: Show,
    start: Time,
    is_lit: bool,
    pace: Pace,
    display: &mut dyn Display,
) -> Result<()> {
    let (first, mut last_frame) = (show.playing(), Duration::ZERO);
    let mut coming = forecast(first);
    let mut simulator = Simulator::new(first.file.clone(), first.renderer.clone(), start)?;
    simulator.is_lit = is_lit;
    for elapsed in pace {
        let mut interval = elapsed - std::mem::replace(&mut last_frame, elapsed);
        let fade = show.advance(if simulator.is_paused() { Duration::ZERO } else { interval });
        let saved = show.reload(|_| Ok(()));
        let act @ Act { file, renderer, .. } = show.playing();
        if let Some(fade) = fade {
            simulator.fade_to(file.clone(), renderer.clone(), fade)?;
            (coming, interval) = (forecast(act), Duration::ZERO);
        } else if let Some(Ok(())) = saved {
            simulator.load(file.clone(), renderer.clone())?;
            coming = forecast(act);
        }
        if let Some(Err(fault)) = saved {
            simulator.fault = Some(fault);
        }
        simulator.forecast = simulator.forecast.or(coming.try_recv().ok());
        let actions = display.actions()?;
        if actions.contains(&Action::Quit) {
            break;
        }
        simulator.step(interval, &actions);
        let captions = simulator.captions(display.columns());
        display.show(&simulator.panels(display.canvas_size(captions.len()))?, &captions)?;
    }
    Ok(())
}

/// How a scene would play on a Pico, if it fits one. It arrives later, so that it holds up no frame.
fn forecast(act: &Act) -> Receiver<Forecast> {
    let (file, tuning) = (act.file.clone(), act.options().solver.on_a_pico());
    let (sender, receiver) = channel();
    std::thread::spawn(move || {
        let fits = BoardKind::PICO.image(std::slice::from_ref(&file), Some(MOST_FLASH));
        sender.send(fits.and_then(|_| Forecast::of(&file, tuning)).ok()?).ok()
    });
    receiver
}
