//! A scene that follows its file.

use crate::error::{Error, Result};
use crate::{Options, Renderer, SceneFile, files, limits};
use std::time::{Duration, Instant};

const LOOK_EVERY: Duration = Duration::from_millis(100);

/// The last good scene, and what is wrong with the file if it has since been saved broken.
pub struct LiveScene {
    pub file: SceneFile,
    pub renderer: Renderer,
    pub fault: Option<Error>,
    pub options: Options,
    last_look: Instant,
    /// The text at the last look, and the text that was last tried; none if it could not be read.
    seen: Option<String>,
    tried: Option<String>,
}

impl LiveScene {
    pub fn new(file: SceneFile, renderer: Renderer, options: Options) -> Self {
        let text = Some(file.text().to_owned());
        Self {
            file,
            renderer,
            fault: None,
            options,
            last_look: Instant::now(),
            seen: text.clone(),
            tried: text,
        }
    }

    /// Takes up a new save, if it also passes `suits`. Returns whether the scene or the fault changed.
    pub fn refresh(&mut self, suits: impl FnOnce(&SceneFile) -> Result<()>) -> bool {
        let Some(path) = self.file.path().filter(|path| {
            self.last_look.elapsed() >= LOOK_EVERY && (path.is_file() || !path.exists())
        }) else {
            return false;
        };
        self.last_look = Instant::now();
        // Text counts once it has been seen twice: editors empty or remove a file on the way to saving it.
        let text = files::read_text(path, limits::SCENE_BYTES);
        let before = std::mem::replace(&mut self.seen, text.as_ref().ok().cloned());
        if self.seen != before || self.seen == self.tried {
            return false;
        }
        self.tried = before;
        let loaded = text.and_then(|text| {
            let file = self.file.revised(&text)?;
            let renderer = Renderer::new(&file, &self.options)?;
            suits(&file).map(|()| (file, renderer))
        });
        self.fault = loaded.map(|loaded| (self.file, self.renderer) = loaded).err();
        true
    }
}
