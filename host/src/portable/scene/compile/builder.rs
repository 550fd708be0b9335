//! The core's builder with its number type hidden. A description is in `f64` whatever that type is, so
//! the code that reads one is built only for each dimension.

use crate::heap::Heap;
use crate::model::{self, Mesh};
use raystrip_core::internal::{Footprint, footprint_so_far, swept_bounds};
use raystrip_core::{
    Animation, Bounds, Error, FreeForm, Light, LightId, Material, MaterialId, Motion, Paint,
    PaintId, PartId, Patch, Scalar, SceneBuilder, Shape, Shell, Time, Transform,
};

pub type Builder<const N: usize> = dyn Build<N>;

/// For trying things out, where the result is not kept.
pub type Spare<const N: usize> = SceneBuilder<f64, N, Heap>;

/// Declares [`Build`] and implements it, from each method's signature and body.
macro_rules! methods {
    ($(fn $name:ident($this:ident $(, $argument:ident: $kind:ty)*) -> $result:ty = $body:expr;)*) => {
        pub trait Build<const N: usize> {
            $(fn $name(&mut self $(, $argument: $kind)*) -> $result;)*
        }

        impl<S: Scalar, const N: usize> Build<N> for SceneBuilder<S, N, Heap> {
            $(fn $name(&mut self $(, $argument: $kind)*) -> $result {
                let $this = self;
                $body
            })*
        }
    };
}

type Added<T> = Result<T, Error>;

methods! {
    fn add_material(it, material: Material) -> Added<MaterialId> = it.add_material(material);
    fn add_light(it, light: Light<N>) -> Added<LightId> = it.add_light(light);
    fn add_patches(it, patches: &[Patch]) -> Added<Shape<N>> = it.add_patches(patches);
    fn add_shell(it, shell: &Shell<'_>, cuts: [u32; 3]) -> Added<Shape<N>> = it.add_shell(shell, cuts);
    fn add_free_forms(it, patches: &[FreeForm]) -> Added<Shape<N>> = it.add_free_forms(patches);
    fn add_mesh(it, mesh: &Mesh, crease: Option<f64>, clearance: f64) -> Added<Shape<N>> =
        it.add_mesh(model::triangles(mesh, crease, clearance));
    fn add_object_on(it, part: Option<PartId>, shape: &Shape<N>, material: MaterialId) -> Added<()> =
        it.add_object_on(part, shape, material);
    fn add_haze_on(it, part: Option<PartId>, ball: &Shape<N>, material: MaterialId) -> Added<()> =
        it.add_haze_on(part, ball, material);
    fn add_paint(it, part: Option<PartId>, paint: &Paint<'_, N>) -> Added<PaintId> = it.add_paint(part, paint);
    fn paint_background(it, paint: PaintId) -> Added<()> = it.paint_background(paint);
    fn add_part(it, parent: Option<PartId>, place: &Transform<f64, N>, motion: Motion<'_, N>) -> Added<PartId> =
        it.add_part(parent, place, motion);
    fn attach_light(it, light: LightId, part: PartId) -> Added<()> = it.attach_light(light, part);
    fn attach_camera(it, part: PartId) -> () = it.attach_camera(part);
    fn animate(it, animation: Animation<'_, N>) -> Added<()> = it.animate(animation);
    fn bounds(it) -> Option<Bounds<f64, N>> = SceneBuilder::bounds(it);
    fn swept_bounds(it, moments: &mut dyn Iterator<Item = Time>, only_moving: bool) -> Option<Bounds<f64, N>> =
        swept_bounds(it, moments, only_moving);
    fn footprint(it) -> Footprint = footprint_so_far(it);
    fn name_unless_f64(_it) -> Option<&'static str> = (!S::IS_DOUBLE).then_some(S::NAME);
}
