//! Builds a scene's records from shapes, materials and lights.

use super::animation::{PartId, RigBuilder};
use super::camera::Eye;
use super::hierarchy::{self, Branch, Item, Node};
use super::light::{LightRecord, ShadingRecord};
use super::material::MaterialRecord;
use super::object::Object;
use super::screen::ScreenRecord;
use super::storage::{List, Storage};
use super::{Camera, Light, Material, Records, Scene, Screen, Shading, Shape};
use crate::error::{self, Error, require};
use crate::number::Scalar;
use crate::shape::patch::PatchRecord;
use crate::shape::{Bounds, FreeForm, Placement, Solver, TriangleRecord};
use core::fmt;

/// A material in the builder that returned this.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MaterialId(pub(crate) u32);

/// A light in the builder that returned this.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LightId(pub(crate) u32);

/// Builds a scene in the number type `S`. A call that fails leaves the builder as it was.
///
/// ```
/// use raystrip_core::{Camera, Fixed, Inline, Light, Material, SceneBuilder, Screen, Shading, Shape};
///
/// let mut builder = SceneBuilder::<Fixed, 2, Inline<4, 0, 1>>::new(Shading::phong())?;
/// let red = builder.add_material(Material::new([255, 0, 0]).with_specular(0.0))?;
/// builder.add_object(&Shape::ball([4.0, 0.0], 1.0)?, red)?;
/// builder.add_light(Light::point([0.0, 0.0]))?;
/// let stored = builder.build(&Camera::new([0.0, 0.0]), &Screen::new(&[3])?)?;
///
/// assert!(stored.scene().pixels().eq([[0, 0, 0], [255, 0, 0], [0, 0, 0]]));
/// # Ok::<(), raystrip_core::Error>(())
/// ```
pub struct SceneBuilder<S, const N: usize, K: Storage> {
    pub(crate) shading: Shading,
    pub(crate) lists: Contents<S, N, K>,
    pub(crate) rig: RigBuilder<S, N, K>,
    object_bounds: K::PerObject<Item<S, N>>,
}

/// The lists of a scene.
pub(crate) struct Contents<S, const N: usize, K: Storage> {
    pub objects: K::PerObject<Object<S, N>>,
    pub nodes: K::PerObject<Node<S, N>>,
    pub patches: K::PerPatch<PatchRecord<S>>,
    pub patch_nodes: K::PerPatch<Node<S, 3>>,
    pub triangles: K::PerTriangle<TriangleRecord<S>>,
    pub triangle_nodes: K::PerTriangle<Node<S, 3>>,
    pub free_forms: K::PerFreeForm<FreeForm>,
    pub free_form_nodes: K::PerFreeForm<Node<S, 3>>,
    pub materials: K::PerObject<MaterialRecord<S>>,
    pub lights: K::PerLight<LightRecord<S, N>>,
}

/// A finished scene that owns its records.
pub struct StoredScene<S, const N: usize, K: Storage> {
    lists: Contents<S, N, K>,
    rig: RigBuilder<S, N, K>,
    root: Option<Branch<S, N>>,
    shading: ShadingRecord<S>,
    eye: Eye<S, N>,
    screen: ScreenRecord<S, N>,
}

impl<S: Scalar, const N: usize, K: Storage> SceneBuilder<S, N, K> {
    /// An empty scene.
    ///
    /// # Errors
    /// One of the shading's numbers is out of range.
    pub fn new(shading: Shading) -> Result<Self, Error> {
        const { assert!(N >= 2, "a world has at least two dimensions") };
        shading.record::<S>()?;
        let lists = Contents {
            objects: Default::default(),
            nodes: Default::default(),
            patches: Default::default(),
            patch_nodes: Default::default(),
            triangles: Default::default(),
            triangle_nodes: Default::default(),
            free_forms: Default::default(),
            free_form_nodes: Default::default(),
            materials: Default::default(),
            lights: Default::default(),
        };
        Ok(Self { shading, lists, rig: RigBuilder::new(), object_bounds: Default::default() })
    }

    /// Adds a material, for any number of objects to use.
    ///
    /// # Errors
    /// One of its numbers is out of range, or the storage is full.
    pub fn add_material(&mut self, material: Material) -> Result<MaterialId, Error> {
        self.lists.materials.add(material.record(&self.shading)?, "materials").map(MaterialId)
    }

    /// Adds a light.
    ///
    /// # Errors
    /// One of its numbers is out of range, or the storage is full.
    pub fn add_light(&mut self, light: Light<N>) -> Result<LightId, Error> {
        self.lists.lights.add(light.record(&self.shading)?, "lights").map(LightId)
    }

    /// Adds an object.
    ///
    /// # Errors
    /// It is too far out, too small or too thin for `S`, or the storage is full.
    pub fn add_object(&mut self, shape: &Shape<N>, material: MaterialId) -> Result<(), Error> {
        self.add_object_on(None, shape, material)
    }

    /// Adds an object that moves with a part. Its shape is in that part's space.
    ///
    /// # Errors
    /// As for [`add_object`](Self::add_object), wherever the part can take it.
    pub fn add_object_on(
        &mut self,
        part: impl Into<Option<PartId>>,
        shape: &Shape<N>,
        material: MaterialId,
    ) -> Result<(), Error> {
        require(
            (material.0 as usize) < self.lists.materials.len(),
            "the material",
            "from this builder",
        )?;
        let part = part.into();
        let (limits, part_from_local) = (self.rig.limits(part)?, shape.world_from_local);
        let reach = limits.reach_of(&shape.bounds().including(part_from_local.origin));
        error::in_range::<S>("the object's farthest coordinate", reach, 0.0, S::WORLD)?;
        for scale in limits.scales {
            Placement::<S, N>::check(
                scale * part_from_local.scale,
                limits.distortion * part_from_local.distortion(),
            )?;
        }

        let (form, part_from_local) = (shape.form.cast(), part_from_local.cast());
        let world_from_local = self.rig.at_rest(part, &part_from_local);
        let (object, bounds) = Object::new(form, &world_from_local, material.0);
        // The other two lists are as roomy as this one, and no fuller.
        let index = self.lists.objects.add(object, "objects")?;
        self.rig.attach(index, part, part_from_local)?;
        self.object_bounds.add((index, bounds), "objects").map(drop)
    }

    /// A box around the objects so far at time zero, if there are any: for placing a camera.
    pub fn bounds(&self) -> Option<Bounds<f64, N>> {
        self.object_bounds
            .iter()
            .map(|(_, bounds)| bounds.cast())
            .reduce(|all, bounds| all.union(&bounds))
    }

    /// Finishes the scene.
    ///
    /// # Errors
    /// The camera can go beyond the range of `S`, or the screen asks for too many rays for each pixel.
    pub fn build(
        mut self,
        camera: &Camera<N>,
        screen: &Screen<N>,
    ) -> Result<StoredScene<S, N, K>, Error> {
        self.rig.check_whole(camera, screen)?;
        Ok(StoredScene {
            root: hierarchy::build(&mut self.object_bounds, &mut self.lists.nodes)?,
            shading: self.shading.record()?,
            eye: camera.record(&screen.0)?,
            screen: screen.record()?,
            lists: self.lists,
            rig: self.rig,
        })
    }
}

impl<S: Scalar, const N: usize, K: Storage> StoredScene<S, N, K> {
    /// The scene, borrowed, for rendering and casting rays. If it is animated, pose it with [`Scene::at`].
    pub fn scene(&self) -> Scene<'_, S, N> {
        let Self { ref lists, ref rig, root, shading, eye, screen } = *self;
        Scene(Records {
            objects: &lists.objects,
            nodes: &lists.nodes,
            patches: &lists.patches,
            patch_nodes: &lists.patch_nodes,
            triangles: &lists.triangles,
            triangle_nodes: &lists.triangle_nodes,
            free_forms: &lists.free_forms,
            free_form_nodes: &lists.free_form_nodes,
            materials: &lists.materials,
            lights: &lists.lights,
            root,
            shading,
            eye,
            screen,
            solver: Solver::stepped(),
            rig: rig.records(),
        })
    }
}

impl<S, const N: usize, K: Storage> fmt::Debug for SceneBuilder<S, N, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SceneBuilder").finish_non_exhaustive()
    }
}

impl<S, const N: usize, K: Storage> fmt::Debug for StoredScene<S, N, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("StoredScene").finish_non_exhaustive()
    }
}
