//! Scenes and models from the file system.

use super::find::find;
use super::foreign;
use super::read::read;
use crate::error::{Error, Result};
use crate::limits;
use crate::model::{Axis, Format, ModelFile, Strays};
use crate::scene::bundled::{BUNDLED, Bundled};
use crate::scene::models::{Models, Source};
use crate::scene::{SceneFile, StripFile, format};
use std::path::{Path, PathBuf};

/// What the names of a scene's models are relative to.
#[derive(Default)]
struct Folder(PathBuf);

impl Source for Folder {
    fn path_of(&self, name: &str) -> PathBuf {
        find(&self.0, name)
    }

    fn read(&self, path: &Path, most: u64) -> Result<Vec<u8>> {
        read(path, most)
    }
}

pub fn read_model(path: &Path, strays: Strays) -> Result<ModelFile> {
    ModelFile::read(path, &|| read(path, limits::MODEL_BYTES), strays)
}

impl StripFile {
    /// Reads a file. Its map is relative to it.
    ///
    /// # Errors
    /// It cannot be read, or as for [`from_bytes`](Self::from_bytes).
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let files = Models::new(Folder(path.parent().unwrap_or(path).into()));
        Self::of_bytes(&path.to_string_lossy(), read(path, limits::SCENE_BYTES)?, &files)
    }

    /// Their map is relative to the current folder.
    pub(crate) fn of_flags(keys: format::Strip) -> Result<Self> {
        Self::of_keys("the command line", keys, &Models::new(Folder::default()))
    }
}

impl SceneFile {
    /// Reads a file, or if there is none of that name, the bundled scene of that name.
    ///
    /// A model file opens as a scene that frames it. An OBJ is taken to have y up, and others z.
    ///
    /// # Errors
    /// There is neither, or the text is not a scene.
    pub fn open(path_or_name: impl AsRef<Path>) -> Result<Self> {
        let path = path_or_name.as_ref();
        if let Some(format) = Format::of(path) {
            return Self::open_model(path, format.usual_up());
        }
        let name = path.to_string_lossy();
        let is_bare = path.extension().is_none() && path.components().count() == 1;
        match Bundled::named(&name) {
            Some(scene) if !path.is_file() => Self::parse(scene.name, scene.text),
            None if is_bare && !path.exists() => {
                let error = Error::new(format!("there is no file or bundled scene named `{name}`"));
                Err(error.suggesting(&name, BUNDLED.iter().map(|scene| scene.name)))
            }
            _ => {
                let models = Models::new(Folder(path.parent().unwrap_or(path).into()));
                read(path, limits::SCENE_BYTES)
                    .and_then(|bytes| Self::of_bytes(&name, bytes, Some(path.into()), models))
                    .map_err(|error| foreign::error(path).unwrap_or(error))
            }
        }
    }

    /// Reads an OBJ, STL or Bézier file, as a scene that lights and frames it. It is turned so that `up` is z.
    /// Stray faces that lie far from its bulk are left out, with a [warning](Self::warnings).
    ///
    /// # Errors
    /// The file cannot be read, or is not what its name says.
    pub fn open_model(path: impl AsRef<Path>, up: Axis) -> Result<Self> {
        Self::around_model(path.as_ref(), up, Strays::LeftOut)
    }

    pub(crate) fn around_model(path: &Path, up: Axis, strays: Strays) -> Result<Self> {
        let name = path.to_string_lossy();
        Self::framing(
            &name,
            up,
            Models::new(Folder::default()).holding(&name, read_model(path, strays)?),
        )
    }

    /// Reads a scene from text. Errors call it by `name`. Its models are relative to the current folder.
    ///
    /// # Errors
    /// As for [`from_bytes`](Self::from_bytes).
    pub fn parse(name: &str, text: &str) -> Result<Self> {
        Self::of_bytes(name, text.into(), None, Models::new(Folder::default()))
    }
}
