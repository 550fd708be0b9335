//! Model files: OBJ and STL meshes, and Bézier patches.

mod bpt;
mod lines;
mod mesh;
mod obj;
mod smooth;
mod stl;

use crate::error::{Error, Result};
use crate::{files, limits};
#[cfg(feature = "fit")]
pub use mesh::area;
pub use mesh::{Corner, Mesh};
use raystrip_core::{FreeForm, Vector};
use std::path::Path;

pub type Point = Vector<f64, 3>;

/// What a model file holds. It is never empty.
#[derive(Debug)]
pub enum Model {
    Mesh(Mesh),
    FreeForms(Vec<FreeForm>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Obj,
    Stl,
    Bpt,
}

/// An axis of a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Axis {
    /// The first.
    X,
    /// The second.
    Y,
    /// The third.
    Z,
}

impl Format {
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "obj" => Some(Self::Obj),
            "stl" => Some(Self::Stl),
            "bpt" => Some(Self::Bpt),
            _ => None,
        }
    }

    /// The axis that is up in most files of this kind.
    pub fn usual_up(self) -> Axis {
        if self == Self::Obj { Axis::Y } else { Axis::Z }
    }
}

impl Model {
    pub fn read(path: &Path) -> Result<Self> {
        let format = Format::of(path).ok_or_else(|| {
            Error::file("read", path, "a model's name ends in .obj, .stl or .bpt")
        })?;
        let bytes = files::read(path, limits::MODEL_BYTES)?;
        let model = match format {
            Format::Obj => Self::Mesh(obj::read(&lines::Text::new(path, &bytes))?),
            Format::Stl => Self::Mesh(stl::read(path, bytes)?),
            Format::Bpt => Self::FreeForms(bpt::read(&lines::Text::new(path, &bytes))?),
        };
        match &model {
            Self::Mesh(mesh) if mesh.faces.is_empty() => {
                Err(Error::file("read", path, "it has no faces with three different corners"))
            }
            _ => Ok(model),
        }
    }
}
