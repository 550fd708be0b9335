//! Each thing that the portable part gives for a scene. This is built natively too.

use raystrip::board::forecast::Forecast;
use raystrip::board::{BoardKind, Playlist, Tuning};
use raystrip::core::{Led, Time};
use raystrip::simulator::{Simulator, controls::Action};
use raystrip::{Error, Options, Renderer, ScalarKind, SceneFile, Simd};
use std::time::Duration;

/// The one model that there is, as `sail.obj`.
pub const SAIL: &str = "v 0 -1 -1\nv 0 1 -1\nv 0.5 0 1\nf 1 2 3\n";

#[derive(Clone, Copy, Debug)]
pub enum Task {
    FixedFrame,
    WireBytes,
    Uf2,
    Forecast,
    Panels,
    FrameOnLanes,
    NameOfLanes,
}

pub const ALL: [Task; 7] = {
    use Task::*;
    [FixedFrame, WireBytes, Uf2, Forecast, Panels, FrameOnLanes, NameOfLanes]
};

/// The task's bytes, or else the text of its error.
pub fn answer(task: Task, scene: &[u8]) -> Vec<u8> {
    attempt(task, scene).unwrap_or_else(|error| error.to_string().into())
}

fn attempt(task: Task, scene: &[u8]) -> Result<Vec<u8>, Error> {
    let model = |name: &str| (name == "sail.obj").then(|| SAIL.into());
    let (file, mut options) = (SceneFile::from_bytes("s.toml", scene, model)?, Options::default());
    if !matches!(task, Task::FrameOnLanes) {
        options.scalar = ScalarKind::Fixed;
    }
    let (renderer, tuning) = (Renderer::new(&file, &options)?, Tuning::default());
    let frame = || renderer.render(Time::from_millis(1500));
    Ok(match task {
        Task::FixedFrame | Task::FrameOnLanes => frame()?.pixels().flatten().collect(),
        Task::WireBytes => {
            let strip = file.strip()?;
            frame()?.on_strip(&strip, &mut vec![Led::OFF; strip.count()])?.wire_bytes().collect()
        }
        Task::Uf2 => Playlist::new(&[file]).uf2(BoardKind::PICO, BoardKind::PICO.program)?,
        Task::Forecast => {
            Forecast::within(&file, tuning, Duration::from_secs(1))?.in_words().into()
        }
        Task::Panels => {
            let mut simulator = Simulator::new(file, renderer, Time::ZERO)?;
            simulator
                .step(Duration::from_millis(700), &[Action::Move(0, 2.0), Action::Turn(1, 5.0)]);
            simulator.panels([320, 200])?.pixels.into_flattened()
        }
        Task::NameOfLanes => Simd::best().name().into(),
    })
}
