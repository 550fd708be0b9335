//! The scenes that are playing: whose turn it is, and each new save of theirs.

use super::Watcher;
use crate::error::Result;
use crate::{Options, Renderer, SceneFile};
use std::sync::Arc;
use std::time::Duration;

pub struct Act {
    pub file: SceneFile,
    pub renderer: Arc<Renderer>,
    watcher: Watcher,
}

impl Act {
    pub fn new(options: Options, (file, renderer): (SceneFile, Renderer)) -> Self {
        Self { watcher: Watcher::new(file.clone(), options), file, renderer: renderer.into() }
    }

    pub fn options(&self) -> &Options {
        &self.watcher.options
    }
}

/// A playlist, as a board plays one. A lone scene plays for ever.
pub struct Show {
    acts: Vec<Act>,
    /// How long each plays, in place of its own duration.
    each: Option<Duration>,
    fade: Duration,
    index: usize,
    /// How long that one has played.
    pub played: Duration,
}

impl Show {
    /// There is at least one act.
    pub fn new(acts: Vec<Act>, each: Option<Duration>, fade: Duration) -> Self {
        Self { acts, each, fade, index: 0, played: Duration::ZERO }
    }

    pub fn files(&self) -> impl Iterator<Item = &SceneFile> {
        self.acts.iter().map(|act| &act.file)
    }

    pub fn playing(&self) -> &Act {
        &self.acts[self.index]
    }

    fn turn(&self) -> Duration {
        self.each.unwrap_or_else(|| self.playing().file.duration())
    }

    /// Lets some time pass. If the next scene then starts, it returns how long its fade lasts.
    pub fn advance(&mut self, interval: Duration) -> Option<Duration> {
        self.played += interval;
        (self.acts.len() > 1 && self.played >= self.turn()).then(|| {
            (self.index, self.played) = ((self.index + 1) % self.acts.len(), Duration::ZERO);
            self.fade.min(self.turn())
        })
    }

    /// Takes up a new save of the scene that is playing, if there is one and `accept` does. The others
    /// are looked at in their turn.
    pub fn reload<T>(&mut self, accept: impl FnOnce(&SceneFile) -> Result<T>) -> Option<Result<T>> {
        let act = &mut self.acts[self.index];
        Some(act.watcher.new_save()?.and_then(|(file, renderer)| {
            let accepted = accept(&file)?;
            (act.file, act.renderer) = (file, renderer.into());
            Ok(accepted)
        }))
    }
}
