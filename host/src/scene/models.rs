//! The model files that a scene names, each read once.

use super::place::Place;
use crate::error::Result;
use crate::files;
use crate::model::{ModelFile, Strays};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

/// By name. A failure stays only until it has been reported, so that a mended file is read again.
type Readings = HashMap<String, Result<Arc<ModelFile>>>;

#[derive(Clone, Debug, Default)]
pub struct Models {
    /// What their names are relative to.
    folder: PathBuf,
    read: Arc<Mutex<Readings>>,
}

impl Models {
    pub fn beside(scene: Option<&Path>) -> Self {
        Self {
            folder: scene.and_then(Path::parent).unwrap_or(Path::new("")).into(),
            ..Self::default()
        }
    }

    /// Just the model in a file, under its path as a name.
    pub fn only(path: &Path, strays: Strays) -> Result<Self> {
        let read = [(path.to_string_lossy().into(), Ok(Arc::new(ModelFile::read(path, strays)?)))];
        Ok(Self { read: Arc::new(Mutex::new(read.into())), ..Self::default() })
    }

    pub fn path_of(&self, name: &str) -> PathBuf {
        files::find(&self.folder, name)
    }

    /// The model, unless it cannot be read. [`get`](Self::get) then says why, without reading it again.
    pub fn peek(&self, name: &str) -> Option<Arc<ModelFile>> {
        self.reading(name).ok()
    }

    /// `place` takes the blame, unless the fault is at a line of the model.
    pub fn get(&self, name: &str, place: &Place<'_>) -> Result<Arc<ModelFile>> {
        self.reading(name).or_else(|error| {
            self.read.lock().unwrap_or_else(PoisonError::into_inner).remove(name);
            if error.line().is_some() { Err(error) } else { place.blame(Err(error)) }
        })
    }

    fn reading(&self, name: &str) -> Result<Arc<ModelFile>> {
        let mut read = self.read.lock().unwrap_or_else(PoisonError::into_inner);
        let anew = || ModelFile::read(&self.path_of(name), Strays::Kept).map(Arc::new);
        read.entry(name.to_owned()).or_insert_with(anew).clone()
    }
}
