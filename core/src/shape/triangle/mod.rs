//! The triangles of a mesh.

mod intersect;
mod record;

pub use intersect::Plane;
pub use record::{Facet, TriangleRecord};

use super::Bounds;
use crate::algebra::{Vector, checked};
use crate::error::{Error, require};

/// A triangle for [`SceneBuilder::add_mesh`](crate::SceneBuilder::add_mesh).
///
/// ```
/// # use raystrip_core::*;
/// let mut builder = SceneBuilder::<f32, 3, room!(triangles: 2)>::new(Shading::phong())?;
/// let [a, b, c, d] = [[0.0, 0.0, 0.0], [2.0, 0.0, 0.0], [2.0, 2.0, 0.0], [0.0, 2.0, 0.0]];
/// let square = builder.add_mesh([Triangle::new([a, b, c]), Triangle::new([a, c, d])])?;
/// assert!((square.bounds().center() - Vector([1.0, 1.0, 0.0])).length() < 1e-6);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Triangle {
    pub(crate) corners: [Vector<f64, 3>; 3],
    /// Zero where the triangle's own normal serves.
    normals: [Vector<f64, 3>; 3],
    pub(crate) clearance: f64,
}

impl Triangle {
    /// A flat triangle. Its outside is the one from which the corners run anticlockwise.
    pub fn new(corners: [[f64; 3]; 3]) -> Self {
        Self { corners: corners.map(Vector), normals: [Vector::zero(); 3], clearance: 0.0 }
    }

    /// The same triangle, shaded by a blend of a normal at each corner. They may have any length and
    /// either sign. In place of one that is zero or not finite, the triangle's own serves.
    #[must_use]
    pub fn with_normals(self, normals: [[f64; 3]; 3]) -> Self {
        Self { normals: normals.map(Vector), ..self }
    }

    /// The same triangle, which takes no shadow from anything within a distance of the surface that it
    /// stands for. That hides the steps where a mesh is joined to [sealed patches](crate::Patch::with_seal).
    #[must_use]
    pub fn with_clearance(self, distance: f64) -> Self {
        Self { clearance: distance, ..self }
    }

    /// Its box, if it is sound.
    pub(crate) fn bounds(&self) -> Result<Bounds<f64, 3>, Error> {
        require((0.0..f64::MAX).contains(&self.clearance), "the clearance", "zero or more")?;
        self.corners.iter().try_fold(Bounds::empty(), |bounds, &corner| {
            Ok(bounds.including(checked::finite_point("each corner", corner)?))
        })
    }

    /// Whether triangles leave no edge open and face outwards, given a point among them.
    ///
    /// Each edge is then run along once each way, so a sum of the edges' hashes cancels.
    pub(crate) fn are_closed(triangles: impl Iterator<Item = Self>, near: Vector<f64, 3>) -> bool {
        let hash =
            |from: Vector<f64, 3>, to: Vector<f64, 3>| hash_of(from.0.into_iter().chain(to.0));
        let (mut edges, mut volume) = (0_u64, 0.0);
        for Self { corners: [a, b, c], .. } in triangles {
            for (from, to) in [(a, b), (b, c), (c, a)] {
                edges = edges.wrapping_add(hash(from, to)).wrapping_sub(hash(to, from));
            }
            volume += (a - near).dot((b - a).cross(c - a));
        }
        edges == 0 && volume > 0.0
    }
}

/// Numbers that are equal have the same hash, and that includes the two zeros.
pub fn hash_of(numbers: impl Iterator<Item = f64>) -> u64 {
    numbers.fold(0, |hash, number| {
        let mixed = (hash ^ (number + 0.0).to_bits()).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (mixed ^ mixed >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93).rotate_left(29)
    })
}
