//! Fits quartic patches to a model.
//!
//! Any mesh can be given a `cover` of patches that overlap, and one that is visible whole from a point may
//! do better as a `shell`. Bézier patches are `tessellate`d, and covered too.
//! The `job` chooses, and each `attempt` is measured afresh.

mod attempt;
mod cover;
mod distance;
mod job;
mod net;
mod plane;
mod shell;
mod tessellate;
mod text;
mod thickness;
mod triangle;

use crate::error::{Error, Result};
use crate::files::read_model;
use crate::model::{Axis, Format, Model, ModelFile, Strays, triangles};
use crate::scene::studio::studio;
use attempt::{Attempt, bytes_of};
use job::Job;
use raystrip_core::internal::Node;
use raystrip_core::{FreeForm, Patch, Triangle};
use std::ops::RangeInclusive;
use std::path::Path;
use text::Objects;

const TOLERANCES: RangeInclusive<f64> = 1e-6..=0.1;

/// Patches that are within a tolerance of a model, in the model's own coordinates.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let model = folder.path().join("saddle.bpt");
/// std::fs::write(&model, "1\n1 1\n0 0 0\n1 0 0.2\n0 1 0.2\n1 1 0\n")?;
/// let fit = raystrip::Fit::with_triangles(&model, 0.005)?;
/// assert!(fit.error_from_model < 0.005 && !fit.patches().is_empty());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fit {
    /// The length of the diagonal of the model's box.
    pub diagonal: f64,
    /// The farthest that a point of the model was found from the fit, as a share of the diagonal.
    pub error_from_model: f64,
    /// The farthest that a point of the fit was found from the model, as a share of the diagonal.
    pub error_to_model: f64,
    /// The bytes of the patches, any triangles and their hierarchies, in `f32` or fixed point.
    pub bytes: usize,
    /// The bytes of the model and its hierarchy in a scene.
    pub model_bytes: usize,
    /// A line for each thing that may be missing from the model's file, or that was not fitted.
    pub warnings: Vec<String>,
    attempt: Attempt,
    /// The axis that is up in most files of the model's kind.
    usual_up: Axis,
}

/// How near a fit has to be.
#[derive(Clone, Copy, Debug)]
struct Tolerance {
    /// In the model's units.
    length: f64,
    /// Of the model's diagonal.
    share: f64,
}

impl Tolerance {
    /// Another share of the same diagonal.
    fn at(self, share: f64) -> Self {
        Self { length: self.length * share / self.share, share }
    }
}

impl Fit {
    /// Fits the model in a file, on rayon's threads, as `raystrip fit` does. The tolerance is a share of its
    /// diagonal. It keeps [triangles](Self::triangles) where they are cheaper, so the result is never larger
    /// than a mesh.
    ///
    /// # Errors
    /// The file cannot be read, or the tolerance is not from 1e-6 to 0.1 or is too fine for Bézier patches.
    pub fn with_triangles(model: impl AsRef<Path>, tolerance: f64) -> Result<Self> {
        Self::of_file(model.as_ref(), tolerance, &|_| ())
    }

    pub(crate) fn of_file(path: &Path, share: f64, progress: &dyn Fn(f64)) -> Result<Self> {
        if !TOLERANCES.contains(&share) {
            return Err(Error::new(
                "the tolerance is a share of the model's diagonal, from 1e-6 to 0.1",
            ));
        }
        let file = read_model(path, Strays::LeftOut)?;
        let usual_up = Format::of(path).map_or(Axis::Z, Format::usual_up);
        Self::of(file, usual_up, share, progress).map_err(|mut error| {
            error.0.message = format!("cannot fit {}: {}", path.display(), error.0.message);
            error
        })
    }

    fn of(file: ModelFile, usual_up: Axis, share: f64, progress: &dyn Fn(f64)) -> Result<Self> {
        let ModelFile { model, bounds, mut warnings } = file;
        let diagonal = bounds.size().length();
        if !(1e-9..1e9).contains(&diagonal) {
            return Err(Error::new(format!("its diagonal is {diagonal:e}, not from 1e-9 to 1e9")));
        }
        let job = Job { tolerance: Tolerance { length: share * diagonal, share }, progress };
        let (model_bytes, attempt) = match &model {
            Model::Mesh(mesh) => {
                let joined = mesh.without_walls();
                let attempt = job.mesh(joined.as_ref().unwrap_or(mesh))?;
                warnings.extend(joined.map(|_| {
                    "the walls that its solids share lie inside it, and are left out".into()
                }));
                (bytes_of(&Vec::from_iter(triangles(mesh, None, 0.0)))?, attempt)
            }
            Model::FreeForms(forms) => {
                let each = size_of::<FreeForm>() + size_of::<Node<f64, 3>>();
                (forms.len() * each, job.free_forms(forms)?)
            }
        };
        let [error_from_model, error_to_model] = attempt.gaps.map(|gap| gap / diagonal);
        let bytes = attempt.bytes;
        warnings.extend(attempt.remark.clone());
        Ok(Self {
            diagonal,
            error_from_model,
            error_to_model,
            bytes,
            model_bytes,
            warnings,
            attempt,
            usual_up,
        })
    }

    /// The patches, for [`SceneBuilder::add_patches`](raystrip_core::SceneBuilder::add_patches). There
    /// may be none.
    pub fn patches(&self) -> &[Patch] {
        &self.attempt.patches
    }

    /// The rest of the surface, for [`SceneBuilder::add_mesh`](raystrip_core::SceneBuilder::add_mesh).
    pub fn triangles(&self) -> &[Triangle] {
        &self.attempt.triangles
    }

    /// The text of a scene that frames the fit, and shows it upright. With an `up`, it turns the model
    /// so that this axis is z. Without one it leaves the coordinates, and an OBJ gets a camera with y up.
    pub fn scene(&self, up: Option<Axis>) -> String {
        let (patches, error) =
            (self.patches().len(), self.error_from_model.max(self.error_to_model));
        let triangles = match self.triangles().len() {
            0 => String::new(),
            count => format!(" and {count} triangles"),
        };
        let objects = Objects { attempt: &self.attempt, up };
        let studio = studio(if up.is_some() { Axis::Z } else { self.usual_up });
        format!(
            "# {patches} patches{triangles}, fitted to {error:.2e} of a model's diagonal.\n\n{studio}{objects}"
        )
    }
}
