//! The model files that a scene names, each read once.

use super::place::Place;
use crate::error::Result;
use crate::files;
use crate::model::ModelFile;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

#[derive(Clone, Debug, Default)]
pub struct Models {
    /// What their names are relative to.
    folder: PathBuf,
    read: Arc<Mutex<HashMap<String, Arc<ModelFile>>>>,
}

impl Models {
    pub fn beside(scene: Option<&Path>) -> Self {
        Self {
            folder: scene.and_then(Path::parent).unwrap_or(Path::new("")).into(),
            ..Self::default()
        }
    }

    /// Just the model in a file, under its path as a name.
    pub fn only(path: &Path) -> Result<Self> {
        let read = [(path.to_string_lossy().into(), Arc::new(ModelFile::read(path)?))];
        Ok(Self { read: Arc::new(Mutex::new(read.into())), ..Self::default() })
    }

    pub fn path_of(&self, name: &str) -> PathBuf {
        files::find(&self.folder, name)
    }

    /// `place` takes the blame, unless the fault is at a line of the model.
    pub fn get(&self, name: &str, place: &Place<'_>) -> Result<Arc<ModelFile>> {
        let mut read = self.read.lock().unwrap_or_else(PoisonError::into_inner);
        if !read.contains_key(name) {
            let model = match ModelFile::read(&self.path_of(name)) {
                Err(error) if error.line().is_none() => place.blame(Err(error)),
                other => other,
            };
            read.insert(name.to_owned(), Arc::new(model?));
        }
        Ok(read[name].clone())
    }
}
