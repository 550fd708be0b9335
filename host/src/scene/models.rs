//! The model files that a scene names, each read once, and the scene that shows a model by itself.

use super::place::Place;
use crate::error::Result;
use crate::files;
use crate::model::{Axis, Model};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

/// A three-quarter view of a model's front, on a ground that shows both its lit and its dark side.
pub const STUDIO: &str = r##"background = "#20242c"
ambient = 0.12

[screen]
antialias = 2

[camera]
axes = [[-0.6, 0.7, -0.35], [-0.7, -0.6, 0], [0, 0, 1]]
fov = 30
"##;

#[derive(Clone, Debug, Default)]
pub struct Models {
    /// What their names are relative to.
    folder: PathBuf,
    read: Arc<Mutex<HashMap<String, Arc<Model>>>>,
}

impl Models {
    pub fn beside(scene: Option<&Path>) -> Self {
        Self {
            folder: scene.and_then(Path::parent).unwrap_or(Path::new("")).into(),
            ..Self::default()
        }
    }

    /// Just the model in a file, by the name that [`scene_of`] gives it.
    pub fn only(path: &Path) -> Result<Self> {
        let read = [(path.to_string_lossy().into(), Arc::new(Model::read(path)?))];
        Ok(Self { read: Arc::new(Mutex::new(read.into())), ..Self::default() })
    }

    pub fn path_of(&self, name: &str) -> PathBuf {
        files::find(&self.folder, name)
    }

    /// `place` takes the blame, unless the fault is at a line of the model.
    pub fn get(&self, name: &str, place: &Place<'_>) -> Result<Arc<Model>> {
        let mut read = self.read.lock().unwrap_or_else(PoisonError::into_inner);
        if !read.contains_key(name) {
            let model = match Model::read(&self.path_of(name)) {
                Err(error) if error.line().is_none() => place.blame(Err(error)),
                other => other,
            };
            read.insert(name.to_owned(), Arc::new(model?));
        }
        Ok(read[name].clone())
    }
}

/// The text of a scene that shows one model.
pub fn scene_of(path: &Path, up: Axis) -> String {
    let file = toml::Value::from(path.to_string_lossy().as_ref());
    format!("{STUDIO}\n[[object]]\ntype = \"model\"\nfile = {file}\n{}", up_key(up))
}

pub fn up_key(up: Axis) -> String {
    format!("up = \"{up:?}\"\n").to_lowercase()
}
