//! The flat scene: borrowed slices of plain records, and rays cast through them.

pub(crate) mod animation;
mod bodies;
mod builder;
pub(crate) mod camera;
pub(crate) mod cast;
pub(crate) mod color;
pub(crate) mod hierarchy;
pub(crate) mod lens;
pub(crate) mod light;
pub(crate) mod material;
pub(crate) mod object;
mod packets;
pub(crate) mod scan;
pub(crate) mod screen;
pub(crate) mod storage;
pub(crate) mod surface;

pub use animation::{Animation, Clock, Ease, Keyframes, Motion, PartId, Stage, Time};
pub use builder::{LightId, MaterialId, SceneBuilder, StoredScene};
pub use camera::Camera;
pub use color::Rgb;
pub use light::{Light, Shading};
pub use material::Material;
pub use object::Shape;
pub use screen::{Collapse, Screen};
pub use storage::{Inline, Storage};

use crate::number::Scalar;
use crate::shape::patch::PatchRecord;
use crate::shape::{FreeForm, Goal, Hit, Ray, Solver, Span, TriangleRecord};
use hierarchy::{Branch, Node};

/// A scene that is ready to render, in the number type `S` and `N` dimensions.
///
/// It only borrows its records, from a [`StoredScene`] or from flash, and is cheap to copy.
///
/// ```
/// # use raystrip_core::*;
/// # let mut builder = SceneBuilder::<f32, 3, Inline<1, 0, 0>>::new(Shading::phong())?;
/// # let white = builder.add_material(Material::new([255; 3]))?;
/// builder.add_object(&Shape::ball([5.0, 0.0, 0.0], 1.0)?, white)?;
/// let stored = builder.build(&Camera::new([0.0; 3]), &Screen::new(&[4, 3])?)?;
/// let (scene, ray) = (stored.scene(), Ray::new([0.0; 3], [1.0, 0.0, 0.0])?);
///
/// assert_eq!(scene.nearest_hit(&ray).map(|hit| hit.distance), Some(4.0));
/// assert!(!scene.any_hit(&ray, 3.5));
/// assert_eq!(scene.pixels().count(), 12);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Scene<'a, S, const N: usize>(pub(crate) Records<'a, S, N>);

/// What a [`Scene`] is made of.
#[derive(Clone, Copy, Debug)]
pub struct Records<'a, S, const N: usize> {
    /// The objects.
    pub objects: &'a [object::Object<S, N>],
    /// The hierarchy over the objects.
    pub nodes: &'a [Node<S, N>],
    /// Its root, unless there are no objects.
    pub root: Option<Branch<S, N>>,
    /// The patches of every body.
    pub patches: &'a [PatchRecord<S>],
    /// The hierarchies over each body's patches.
    pub patch_nodes: &'a [Node<S, 3>],
    /// The triangles of every mesh.
    pub triangles: &'a [TriangleRecord<S>],
    /// The hierarchies over each mesh's triangles.
    pub triangle_nodes: &'a [Node<S, 3>],
    /// The free-form patches of every body.
    pub free_forms: &'a [FreeForm],
    /// The hierarchies over each body's free-form patches.
    pub free_form_nodes: &'a [Node<S, 3>],
    /// The materials.
    pub materials: &'a [material::MaterialRecord<S>],
    /// The lights.
    pub lights: &'a [light::LightRecord<S, N>],
    /// The shading model.
    pub shading: light::ShadingRecord<S>,
    /// The camera.
    pub eye: camera::Eye<S, N>,
    /// The screen.
    pub screen: screen::ScreenRecord<S, N>,
    /// How rays meet patches.
    pub solver: Solver<S>,
    /// What moves, and how.
    pub rig: animation::Rig<'a, S, N>,
}

impl<S: Scalar, const N: usize> Scene<'_, S, N> {
    /// The same scene with another solver than [`Solver::stepped`].
    #[must_use]
    pub fn with_solver(self, solver: Solver<S>) -> Self {
        Self(Records { solver, ..self.0 })
    }

    /// The ray's first meeting with any object.
    pub fn nearest_hit(&self, ray: &Ray<S, N>) -> Option<Hit<S, N>> {
        let mut hit = [None];
        self.0.fill_hits(ray, &mut hit);
        hit[0]
    }

    /// Whether the ray meets any object within a distance. It is cheaper than finding where.
    pub fn any_hit(&self, ray: &Ray<S, N>, within: S) -> bool {
        self.0.cast(ray, &Span::up_to(within), Goal::Any).found
    }
}
