//! Fits quartic patches to a model.
//!
//! A mesh that is visible whole from one point becomes a `shell`. Free-form surfaces are `cut` into
//! `piece`s, each with a focus of its own. Either way, `gap` then measures the result afresh.

mod cut;
mod deepest;
mod downhill;
mod gap;
mod net;
mod orientation;
mod outline;
mod piece;
mod region;
mod shell;
mod star;

use crate::error::{Error, Result};
use crate::heap::Heap;
use crate::model::{Axis, Mesh, Model, ModelFile, Point, triangles};
use crate::scene::studio::{STUDIO, up_key};
use gap::{Gap, Target};
use net::Net;
use raystrip_core::internal::{Node, PatchRecord, footprint_so_far};
use raystrip_core::{FreeForm, Patch, SceneBuilder, Shading};
use std::ops::RangeInclusive;
use std::path::Path;

const TOLERANCES: RangeInclusive<f64> = 1e-6..=0.1;

/// Patches that are within a tolerance of a model, in the model's own coordinates.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let model = folder.path().join("saddle.bpt");
/// std::fs::write(&model, "1\n1 1\n0 0 0\n1 0 0.2\n0 1 0.2\n1 1 0\n")?;
/// let fit = raystrip::Fit::new(&model, 0.005)?;
/// assert!(fit.error_from_model < 0.005 && !fit.patches().is_empty());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fit {
    /// The length of the diagonal of the model's box.
    pub diagonal: f64,
    /// The farthest that a point of the model was found from the patches, as a share of the diagonal.
    pub error_from_model: f64,
    /// The farthest that a point of the patches was found from the model, as a share of the diagonal.
    pub error_to_model: f64,
    /// The bytes of the patches and their hierarchy, in `f32` or fixed point.
    pub bytes: usize,
    /// The bytes of the model and its hierarchy in a scene.
    pub model_bytes: usize,
    /// A line for each thing that may be missing from the model's file.
    pub warnings: Vec<String>,
    attempt: Attempt,
}

/// How near a fit has to be.
#[derive(Clone, Copy, Debug)]
struct Tolerance {
    /// In the model's units.
    length: f64,
    /// Of the model's diagonal.
    share: f64,
}

/// Patches as they are written to a scene, and as they are read back.
#[derive(Clone, Debug)]
struct Attempt {
    nets: Vec<Net>,
    patches: Vec<Patch>,
}

impl Attempt {
    fn new(nets: impl IntoIterator<Item = Net>, tolerance: Tolerance) -> Result<Self> {
        let nets: Vec<_> = nets.into_iter().map(|net| net.rounded(tolerance)).collect();
        let patches = nets.iter().map(Net::patch).collect::<Result<_, _>>()?;
        Ok(Self { nets, patches })
    }
}

impl Fit {
    /// Fits the model in a file, on rayon's threads. The tolerance is a share of its diagonal.
    ///
    /// # Errors
    /// The file cannot be read, the tolerance is not from 1e-6 to 0.1, a mesh is not visible whole
    /// from any point, or the tolerance cannot be met.
    pub fn new(model: impl AsRef<Path>, tolerance: f64) -> Result<Self> {
        if !TOLERANCES.contains(&tolerance) {
            return Err(Error::new(
                "the tolerance is a share of the model's diagonal, from 1e-6 to 0.1",
            ));
        }
        let path = model.as_ref();
        Self::of(ModelFile::read(path)?, tolerance).map_err(|mut error| {
            error.0.message = format!("cannot fit {}: {}", path.display(), error.0.message);
            error
        })
    }

    fn of(ModelFile { model, bounds, warnings }: ModelFile, share: f64) -> Result<Self> {
        let diagonal = bounds.size().length();
        if !(1e-9..1e9).contains(&diagonal) {
            return Err(Error::new(format!(
                "its diagonal is {diagonal:e}, and must be from 1e-9 to 1e9"
            )));
        }
        let tolerance = Tolerance { length: share * diagonal, share };
        let ((attempt, [from_model, to_model]), model_bytes) = match &model {
            Model::Mesh(mesh) => (shell::fit(mesh, tolerance)?, bytes_of(mesh)?),
            Model::FreeForms(forms) => {
                (cut::fit(forms, tolerance)?, forms.len() * bytes::<FreeForm, f64>())
            }
        };
        Ok(Self {
            diagonal,
            error_from_model: from_model.distance / diagonal,
            error_to_model: to_model.distance / diagonal,
            bytes: attempt.patches.len() * bytes::<PatchRecord<f32>, f32>(),
            model_bytes,
            warnings,
            attempt,
        })
    }

    /// The patches, for [`SceneBuilder::add_patches`](raystrip_core::SceneBuilder::add_patches).
    pub fn patches(&self) -> &[Patch] {
        &self.attempt.patches
    }

    /// The text of a scene that frames the patches, and turns them so that `up` is z if that is given.
    pub fn scene(&self, up: Option<Axis>) -> String {
        let nets = &self.attempt.nets;
        let error = self.error_from_model.max(self.error_to_model);
        let mut text = format!(
            "# {} patches, fitted to {error:.2e} of a model's diagonal.\n\n{STUDIO}",
            nets.len()
        );
        text += "\n[[object]]\ntype = \"patches\"\n";
        text.extend(up.map(up_key));
        text.extend(nets.iter().map(|net| format!("\n[[object.patch]]\n{net}")));
        text
    }
}

/// What a mesh's triangles, vertices and hierarchy take in a scene in `f32`.
fn bytes_of(mesh: &Mesh) -> Result<usize> {
    let mut builder = SceneBuilder::<f32, 3, Heap>::new(Shading::phong())?;
    builder.add_mesh(triangles(mesh, None))?;
    Ok(footprint_so_far(&builder).stored_bytes)
}

fn bytes<Record, S>() -> usize {
    size_of::<Record>() + size_of::<Node<S, 3>>()
}

/// A point, for a message.
fn near(point: Point) -> String {
    let digits = 3 - point.length().max(1e-9).log10().floor().min(3.0) as i32;
    let [x, y, z] = point.0.map(|part| format!("{part:.*}", digits as usize));
    format!("near ({x}, {y}, {z})")
}

/// The error that the best attempt was still too far off.
fn missed(attempt: &Attempt, gap: Gap, tolerance: Tolerance) -> Error {
    let share = gap.distance / tolerance.length * tolerance.share;
    let (count, place) = (attempt.patches.len(), near(gap.point));
    Error::new(format!("with {count} patches it is still {share:.1e} of its diagonal off, {place}"))
        .with_help("sharp edges and thin spikes take many patches; give a larger `--tolerance`")
}

/// The widest gap from the model to the patches and the widest back, on points that `seed` picks.
fn measure<T: gap::Piece>(
    model: &Target<'_, T>,
    attempt: &Attempt,
    seed: usize,
) -> Result<[Gap; 2]> {
    let fitted = Target::new(&attempt.patches, model.reach)?;
    Ok([fitted.widest_gap(model, seed), model.widest_gap(&fitted, seed)])
}

fn wider([one, other]: [Gap; 2]) -> Gap {
    if one.distance >= other.distance { one } else { other }
}
