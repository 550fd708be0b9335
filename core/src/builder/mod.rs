//! Builds a scene's records from shapes, materials and lights.

mod animation;
mod bodies;
mod limits;
mod paints;
mod reshape;
mod rig;
mod survey;
mod vertices;

pub use bodies::Bodies;
pub use limits::Limits;
pub use reshape::{reshape, shape_of};
pub use rig::RigBuilder;
pub use survey::{Footprint, footprint, footprint_so_far, swept_bounds};

use crate::algebra::Vector;
use crate::description::{
    Camera, Light, LightId, Material, MaterialId, PaintId, PartId, Screen, Shading, Shape,
};
use crate::error::{self, Error, require};
use crate::hierarchy::{Branch, Item, Node, build_hierarchy};
use crate::maybe::Maybe;
use crate::number::Scalar;
use crate::records::{
    Eye, Form, Haze, LightRecord, MaterialRecord, Object, PaintRecord, PaletteRecord, Records,
    ScreenRecord, ShadingRecord,
};
use crate::scene::{Scene, Stage};
use crate::shape::cull::CoarseBox;
use crate::shape::{Bounds, Placement, Solver, cull};
use crate::storage::{List, Storage};
use core::fmt;

/// Builds a scene in the number type `S`. A call that fails leaves the builder as it was.
///
/// ```
/// use raystrip_core::{Camera, Fixed, Light, Material, SceneBuilder, Screen, Shading, Shape, room};
///
/// let mut builder = SceneBuilder::<Fixed, 2, room!(objects: 4, lights: 1)>::new(Shading::phong())?;
/// let red = builder.add_material(Material::new([255, 0, 0]).with_specular(0.0))?;
/// builder.add_object(&Shape::ball([4.0, 0.0], 1.0)?, red)?;
/// builder.add_light(Light::point([0.0, 0.0]))?;
/// let stored = builder.build(&Camera::new([0.0, 0.0]), &Screen::new(&[3])?)?;
///
/// assert!(stored.scene().pixels().eq([[0, 0, 0], [255, 0, 0], [0, 0, 0]]));
/// # Ok::<(), raystrip_core::Error>(())
/// ```
pub struct SceneBuilder<S, const N: usize, K: Storage> {
    shading: Shading,
    lists: Contents<S, N, K>,
    rig: RigBuilder<S, N, K>,
    object_bounds: K::PerObject<Item<S, N>>,
    haze_bounds: Option<Bounds<f64, N>>,
    sky: Option<PaintId>,
}

/// The lists of a scene.
struct Contents<S, const N: usize, K: Storage> {
    objects: K::PerObject<Object<S, N>>,
    nodes: K::PerObject<Node<S, N>>,
    bodies: Bodies<S, K>,
    materials: K::PerObject<MaterialRecord<S>>,
    lights: K::PerLight<LightRecord<S, N>>,
    hazes: K::PerHaze<Haze<S, N>>,
    paints: K::PerPaint<PaintRecord<S, N>>,
    palettes: K::PerPaint<PaletteRecord>,
}

/// A finished scene that owns its records.
pub struct StoredScene<S, const N: usize, K: Storage> {
    lists: Contents<S, N, K>,
    rig: RigBuilder<S, N, K>,
    root: Option<Branch<S, N>>,
    coarse_boxes: K::PerObject<Maybe<CoarseBox<N>>>,
    shading: ShadingRecord<S>,
    eye: Eye<S, N>,
    pub(crate) screen: ScreenRecord<S, N>,
    pub(crate) map: K::OnHeap<Vector<S, 3>>,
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
            bodies: Bodies::new(),
            materials: Default::default(),
            lights: Default::default(),
            hazes: Default::default(),
            paints: Default::default(),
            palettes: Default::default(),
        };
        let (rig, object_bounds) = (RigBuilder::new(), Default::default());
        Ok(Self { shading, lists, rig, object_bounds, haze_bounds: None, sky: None })
    }

    /// Adds a material, for any number of objects to use.
    ///
    /// # Errors
    /// One of its numbers is out of range, or the storage is full.
    pub fn add_material(&mut self, mut material: Material) -> Result<MaterialId, Error> {
        if let Some(paint) = material.paint {
            material.corners = [self.middle_color(paint)?; 4];
        }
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
        let part = part.into();
        self.check_object(part, shape, material)?;
        let (form, part_from_local) = shape.rounded();
        let world_from_local = self.rig.at_rest(part, &part_from_local);
        let (object, bounds) = Object::new(form, world_from_local, material.0);
        // If this list has room, so have the next two, and the call cannot fail halfway.
        let index = self.lists.objects.add(object, "objects")?;
        self.rig.attach(index, part, (form.sizes().unwrap_or(Vector::zero()), part_from_local))?;
        self.object_bounds.add((index, bounds), "objects").map(drop)
    }

    /// Adds a haze: a ball of gas that is densest at its centre, and fades to nothing at its edge. A ray
    /// through its middle gains the material's colour times its glow. It takes no light, and stops no ray.
    ///
    /// ```
    /// # use raystrip_core::*;
    /// let mut builder = SceneBuilder::<Fixed, 2, room!(objects: 1, hazes: 1)>::new(Shading::phong())?;
    /// let amber = builder.add_material(Material::new([255, 176, 64]).with_glow(1.0))?;
    /// builder.add_haze(&Shape::ball([4.0, 0.0], 1.0)?, amber)?;
    /// let stored = builder.build(&Camera::new([0.0; 2]), &Screen::new(&[3])?)?;
    ///
    /// assert!(stored.scene().pixels().eq([[0, 0, 0], [255, 176, 64], [0, 0, 0]]));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`add_object`](Self::add_object), or the shape is not a ball. A transform may stretch that.
    pub fn add_haze(&mut self, ball: &Shape<N>, material: MaterialId) -> Result<(), Error> {
        self.add_haze_on(None, ball, material)
    }

    /// Adds a haze that moves with a part. Its ball is in that part's space.
    ///
    /// # Errors
    /// As for [`add_haze`](Self::add_haze), wherever the part can take it.
    pub fn add_haze_on(
        &mut self,
        part: impl Into<Option<PartId>>,
        ball: &Shape<N>,
        material: MaterialId,
    ) -> Result<(), Error> {
        let (part, part_from_local) = (part.into(), ball.world_from_local.cast());
        require(ball.form == Form::Ball, "a haze's shape", "a ball")?;
        self.check_object(part, ball, material)?;
        let (haze, bounds) = Haze::new(self.rig.at_rest(part, &part_from_local), material.0);
        let index = self.lists.hazes.add(haze, "hazes")?;
        self.haze_bounds = Some(self.haze_bounds.unwrap_or(Bounds::empty()).union(&bounds.cast()));
        self.rig.attach_haze(index, part, part_from_local)
    }

    fn check_object(
        &self,
        part: Option<PartId>,
        shape: &Shape<N>,
        material: MaterialId,
    ) -> Result<(), Error> {
        let is_known = (material.0 as usize) < self.lists.materials.len();
        require(is_known, "the material", "from this builder")?;
        let (limits, part_from_local) = (self.rig.limits(part)?, &shape.world_from_local);
        let reach = limits.reach_of(&shape.bounds().including(part_from_local.origin));
        error::in_range::<S>("the object's farthest coordinate", reach, 0.0, S::WORLD)?;
        let stretch = limits.distortion * part_from_local.distortion();
        let check = |scale| Placement::<S, N>::check(scale * part_from_local.scale, stretch);
        limits.scales.into_iter().try_for_each(check)
    }

    /// A box around the objects and hazes so far at time zero, if there are any: for placing a camera.
    pub fn bounds(&self) -> Option<Bounds<f64, N>> {
        self.object_bounds
            .iter()
            .map(|(_, bounds)| bounds.cast())
            .chain(self.haze_bounds)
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
        let mut coarse_boxes = K::PerObject::default();
        if cull::has_coarse_boxes::<S>(self.lists.objects.len()) {
            for (object, (_, bounds)) in self.lists.objects.iter().zip(self.object_bounds.iter()) {
                coarse_boxes.add(object.coarse_box(bounds), "objects")?;
            }
        }
        let mut stored = StoredScene {
            coarse_boxes,
            root: build_hierarchy(&mut self.object_bounds, &mut self.lists.nodes)?,
            shading: self.shading.record()?,
            eye: camera.record(&screen.0)?,
            screen: screen.record()?,
            map: Default::default(),
            lists: self.lists,
            rig: self.rig,
        };
        // Settled here, so that a scene with only plain materials spends nothing on the others.
        let Scene(scene) = stored.scene();
        let is_plain = scene.materials_in_use().all(|material| material.forks() == 0);
        let all_cast_shadows = scene.materials_in_use().all(|material| material.shadows);
        stored.shading.has_shadowless = !all_cast_shadows;
        stored.shading.has_air = self.sky.is_some() || self.haze_bounds.is_some();
        if let Some(PaintId(sky)) = self.sky {
            (stored.shading.background, stored.shading.sky) = (Vector::zero(), Maybe::Some(sky));
        }
        if is_plain || stored.screen.inside.get().is_some() {
            stored.shading.bounces = 0;
        }
        Ok(stored)
    }
}

impl<S: Scalar, const N: usize, K: Storage> StoredScene<S, N, K> {
    /// The scene, borrowed, for rendering and casting rays. If it is animated, pose it with [`Scene::at`].
    pub fn scene(&self) -> Scene<'_, S, N> {
        let Self { ref lists, ref rig, ref coarse_boxes, ref map, root, shading, eye, screen } =
            *self;
        Scene(Records {
            objects: &lists.objects,
            nodes: &lists.nodes,
            patches: &lists.bodies.patches,
            patch_normals: &lists.bodies.patch_normals,
            patch_nodes: &lists.bodies.patch_nodes,
            triangles: &lists.bodies.triangles,
            vertices: lists.bodies.vertices.as_slice(),
            triangle_nodes: &lists.bodies.triangle_nodes,
            wide_nodes: &lists.bodies.wide_nodes,
            free_forms: &lists.bodies.free_forms,
            free_form_nodes: &lists.bodies.free_form_nodes,
            materials: &lists.materials,
            hazes: &lists.hazes,
            paints: &lists.paints,
            palettes: &lists.palettes,
            lights: &lists.lights,
            root,
            coarse_boxes,
            shading,
            eye,
            screen,
            map,
            solver: Solver::stepped(),
            rig: rig.records(),
        })
    }

    /// A stage with room to pose it.
    pub fn stage(&self) -> Stage<S, N, K> {
        Stage::new()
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
