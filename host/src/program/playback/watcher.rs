//! Follows a scene's file.

use crate::error::Result;
use crate::{Options, Renderer, SceneFile, files, limits};
use std::time::{Duration, Instant};

const LOOK_EVERY: Duration = Duration::from_millis(100);

pub struct Watcher {
    /// As it was at the start.
    file: SceneFile,
    pub options: Options,
    last_look: Instant,
    /// The text at the last look, and the text that was last tried; none if it could not be read.
    seen: Option<String>,
    tried: Option<String>,
}

impl Watcher {
    pub fn new(file: SceneFile, options: Options) -> Self {
        let text = Some(file.text().to_owned());
        Self { file, options, last_look: Instant::now(), seen: text.clone(), tried: text }
    }

    /// The scene or what is wrong with it, if its file has been saved since the last time.
    pub fn new_save(&mut self) -> Option<Result<(SceneFile, Renderer)>> {
        let is_due = self.last_look.elapsed() >= LOOK_EVERY;
        let path = self.file.path().filter(|path| is_due && (path.is_file() || !path.exists()))?;
        self.last_look = Instant::now();
        // Text counts once it has been seen twice: editors empty or remove a file on the way to saving it.
        let text = files::read_text(path, limits::SCENE_BYTES);
        let before = std::mem::replace(&mut self.seen, text.as_ref().ok().cloned());
        if self.seen != before || self.seen == self.tried {
            return None;
        }
        self.tried = before;
        let file = text.and_then(|text| self.file.revised(&text));
        Some(
            file.and_then(|file| {
                Renderer::new(&file, &self.options).map(|renderer| (file, renderer))
            }),
        )
    }
}
