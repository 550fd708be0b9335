//! Patches and triangles as they are written to a scene and read back, and how good they are.

use super::Tolerance;
use super::distance::{Piece, Proximity, hausdorff};
use super::net::Net;
use super::triangle::corners_of;
use crate::error::Result;
use crate::heap::Heap;
use crate::model::{Mesh, triangles};
use raystrip_core::internal::{Node, NormalNet, PatchRecord, footprint_so_far};
use raystrip_core::{Patch, SceneBuilder, Shading, Triangle};

/// What a patch takes in a scene, with its share of the hierarchy.
pub const PATCH_BYTES: usize = size_of::<PatchRecord<f32>>() + size_of::<Node<f32, 3>>();

/// What its shading normals take besides.
pub const NORMALS_BYTES: usize = size_of::<NormalNet>();

/// Distances are sought up to this many tolerances. Any past one fails, and a short search is quick.
const REACH: f64 = 2.0;

#[derive(Clone, Debug, Default)]
pub struct Attempt {
    pub nets: Vec<Net>,
    pub patches: Vec<Patch>,
    pub kept: Mesh,
    pub triangles: Vec<Triangle>,
    /// Steps up to this high cast no shadow.
    pub clearance: f64,
    pub bytes: usize,
    /// The widest gap from the model to it, and the widest back.
    pub gaps: [f64; 2],
    /// What the user may want to know about it.
    pub remark: Option<String>,
}

impl Attempt {
    pub fn new(nets: Vec<Net>, kept: Mesh, clearance: f64) -> Result<Self> {
        let patch = |net: &Net| net.patch()?.with_clearance(clearance);
        let patches: Vec<_> = nets.iter().map(patch).collect::<Result<_, _>>()?;
        let triangles = Vec::from_iter(triangles(&kept, None, clearance));
        let shaded = nets.iter().rposition(|net| net.normals.is_some()).map_or(0, |last| last + 1);
        let bytes = patches.len() * PATCH_BYTES + shaded * NORMALS_BYTES + bytes_of(&triangles)?;
        Ok(Self { nets, patches, kept, triangles, clearance, bytes, ..Self::default() })
    }

    /// With its gaps from a model, on points that `seed` picks. None if either is over the tolerance.
    pub fn measured<T: Piece>(
        self,
        model: &Proximity<'_, T>,
        seed: usize,
        tolerance: Tolerance,
    ) -> Result<Option<Self>> {
        let (kept, reach) = (corners_of(&self.kept), REACH * tolerance.length);
        let (patches, triangles) = (Proximity::new(&self.patches)?, Proximity::new(&kept)?);
        let from_model = hausdorff(model.pieces, seed, &|point| {
            triangles.distance(point, patches.distance(point, reach))
        });
        let distance = |point| model.distance(point, reach);
        let to_model =
            hausdorff(&self.patches, seed, &distance).max(hausdorff(&kept, seed, &distance));
        let is_within = from_model.max(to_model) <= tolerance.length;
        Ok(is_within.then_some(Self { gaps: [from_model, to_model], ..self }))
    }
}

/// What triangles, their vertices and their hierarchy take in a scene in `f32`.
pub fn bytes_of(triangles: &[Triangle]) -> Result<usize> {
    if triangles.is_empty() {
        return Ok(0);
    }
    let mut builder = SceneBuilder::<f32, 3, Heap>::new(Shading::phong())?;
    builder.add_mesh(triangles.iter().copied())?;
    Ok(footprint_so_far(&builder).stored_bytes)
}
