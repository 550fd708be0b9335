//! The model files that a scene names, each read once.

use super::place::Place;
use crate::error::{Error, Result};
use crate::limits;
use crate::model::{ModelFile, Strays};
use std::collections::HashMap;
use std::fmt;
use std::panic::RefUnwindSafe;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

/// By name. A failure stays only until it has been reported, so that a mended file is read again.
type Readings = HashMap<String, Result<Arc<ModelFile>>>;

/// Where a scene's models come from.
pub trait Source: Send + Sync + RefUnwindSafe {
    /// What a name in the scene leads to.
    fn path_of(&self, name: &str) -> PathBuf;

    /// A file of at most so many bytes.
    fn read(&self, path: &Path, most: u64) -> Result<Vec<u8>>;
}

/// A caller's own way to get a model by its name.
impl<F: Fn(&str) -> Option<Vec<u8>> + Send + Sync + RefUnwindSafe> Source for F {
    fn path_of(&self, name: &str) -> PathBuf {
        name.into()
    }

    fn read(&self, path: &Path, most: u64) -> Result<Vec<u8>> {
        let bytes = self(&path.to_string_lossy());
        let bytes = bytes.ok_or_else(|| Error::file("read", path, "there is no such file"))?;
        limits::bytes(&path.display(), bytes.len(), most).map(|()| bytes)
    }
}

#[derive(Clone)]
pub struct Models {
    source: Arc<dyn Source>,
    read: Arc<Mutex<Readings>>,
}

impl Models {
    pub fn new(source: impl Source + 'static) -> Self {
        Self { source: Arc::new(source), read: Arc::default() }
    }

    /// The same, with nothing read yet.
    pub fn afresh(&self) -> Self {
        Self { source: self.source.clone(), read: Arc::default() }
    }

    /// The same, with just this model read.
    pub fn holding(self, name: &str, model: ModelFile) -> Self {
        Self { read: Arc::new(Mutex::new([(name.into(), Ok(Arc::new(model)))].into())), ..self }
    }

    pub fn path_of(&self, name: &str) -> PathBuf {
        self.source.path_of(name)
    }

    /// Any file from the same source, as a map is.
    pub fn bytes(&self, path: &Path, most: u64) -> Result<Vec<u8>> {
        self.source.read(path, most)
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
        let anew = || {
            let path = self.path_of(name);
            ModelFile::read(&path, &|| self.bytes(&path, limits::MODEL_BYTES), Strays::Kept)
                .map(Arc::new)
        };
        read.entry(name.to_owned()).or_insert_with(anew).clone()
    }
}

impl fmt::Debug for Models {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Models").finish_non_exhaustive()
    }
}
