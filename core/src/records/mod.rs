//! The flat scene: borrowed slices of plain records, the same on a desktop, a GPU and in flash.

mod camera;
mod color;
mod light;
mod material;
mod object;
mod paint;
mod screen;

pub use camera::{Eye, Lens, upright};
pub use color::{Levels, Rgb, decode_srgb, encode_srgb, round_levels};
pub use light::{LightRecord, MOST_BOUNCES, ShadingRecord, Spread};
pub use material::{Coloring, Finish, MaterialRecord, Optics};
pub use object::{Body, Form, Haze, Object, Pieces};
pub use paint::{MOST_COLORS, MOST_OCTAVES, NoiseRecord, PaintRecord, PaletteRecord, Pattern};
pub use screen::{Collapse, Inside, ScreenRecord, UNPLACED};

use crate::algebra::{Vector, each};
use crate::animation::Rig;
use crate::hierarchy::{Branch, Node, WideNode, items};
use crate::maybe::Maybe;
use crate::number::Scalar;
use crate::shape::cull::CoarseBox;
use crate::shape::patch::{NormalNet, PatchRecord};
use crate::shape::{Bounds, FreeForm, Solver, TriangleRecord};

/// What a [`Scene`](crate::Scene) is made of.
#[derive(Clone, Copy, Debug)]
pub struct Records<'a, S, const N: usize> {
    /// The objects.
    pub objects: &'a [Object<S, N>],
    /// The hierarchy over the objects.
    pub nodes: &'a [Node<S, N>],
    /// Its root, unless there are no objects.
    pub root: Option<Branch<S, N>>,
    /// What is tried in place of that hierarchy: empty, except in a small scene in fixed point.
    pub coarse_boxes: &'a [Maybe<CoarseBox<N>>],
    /// The patches of every body.
    pub patches: &'a [PatchRecord<S>],
    /// Their shading normals, up to the last patch that has any.
    pub patch_normals: &'a [NormalNet],
    /// The hierarchies over each body's patches.
    pub patch_nodes: &'a [Node<S, 3>],
    /// The triangles of every mesh.
    pub triangles: &'a [TriangleRecord<S>],
    /// Their corners, and the normals there.
    pub vertices: &'a [Vector<S, 3>],
    /// The hierarchies over each mesh's triangles.
    pub triangle_nodes: &'a [Node<S, 3>],
    /// The free-form patches of every body.
    pub free_forms: &'a [FreeForm],
    /// The hierarchies over each body's free-form patches.
    pub free_form_nodes: &'a [Node<S, 3>],
    /// The hierarchies over patches and triangles again, for SIMD lanes. A board has none.
    pub wide_nodes: &'a [WideNode<S>],
    /// The materials.
    pub materials: &'a [MaterialRecord<S>],
    /// The hazes.
    pub hazes: &'a [Haze<S, N>],
    /// The paints.
    pub paints: &'a [PaintRecord<S, N>],
    /// Their palettes.
    pub palettes: &'a [PaletteRecord],
    /// The lights.
    pub lights: &'a [LightRecord<S, N>],
    /// The shading model.
    pub shading: ShadingRecord<S>,
    /// The camera.
    pub eye: Eye<S, N>,
    /// The screen.
    pub screen: ScreenRecord<S, N>,
    /// Each LED's column, row and layer on that screen, which need not be whole, if the LEDs are mapped.
    pub map: &'a [Vector<S, 3>],
    /// How rays meet patches.
    pub solver: Solver<S>,
    /// What moves, and how.
    pub rig: Rig<'a, S, N>,
}

impl<S: Scalar, const N: usize> Records<'_, S, N> {
    /// Where on the screen one of a frame's pixels is, unless it is dark.
    #[inline(always)]
    pub fn place_of(&self, pixel: [u32; 3]) -> Option<Vector<S, 3>> {
        if self.map.is_empty() {
            return Some(each!(i => S::from_int(pixel[i] as i32)));
        }
        let ([x, y, z], [width, height, _]) = (pixel, self.screen.mapped_size);
        let index = z.wrapping_mul(height).wrapping_add(y).wrapping_mul(width).wrapping_add(x);
        self.map.get(index as usize).filter(|it| it[0] > S::from_f64(UNPLACED[0])).copied()
    }
}

impl<'a, S, const N: usize> Records<'a, S, N> {
    /// A frame's width, height and depth.
    #[inline(always)]
    pub fn size(&self) -> [u32; 3] {
        if self.map.is_empty() { self.screen.size } else { self.screen.mapped_size }
    }

    /// Whether its pixels are a grid that looks through the camera.
    pub fn is_plain_grid(&self) -> bool {
        self.map.is_empty() && self.screen.inside.get().is_none()
    }

    /// The index of each piece of a body whose box, in unit space, passes the test.
    pub fn pieces_where(
        &self,
        body: &'a Body<S>,
        passes: impl Fn(&Bounds<S, 3>) -> bool,
    ) -> impl Iterator<Item = usize> {
        items(self.nodes_of(body), core::slice::from_ref(&body.root), passes)
            .map(|(index, _)| index)
    }

    /// A patch's shading normals, if it has any.
    #[inline(always)]
    pub(crate) fn normals_of(&self, patch: usize) -> Option<&'a NormalNet> {
        self.patch_normals.get(patch).filter(|net| net.is_given())
    }

    /// The material of each object.
    pub fn materials_in_use(&self) -> impl Iterator<Item = &'a MaterialRecord<S>> + use<'a, S, N> {
        let materials = self.materials;
        self.objects.iter().filter_map(|object| materials.get(object.material as usize))
    }

    /// Whether an object casts no shadow.
    #[inline(always)]
    pub(crate) fn is_shadowless(&self, object: &Object<S, N>) -> bool {
        self.shading.has_shadowless
            && self.materials.get(object.material as usize).is_some_and(|it| !it.shadows)
    }

    /// The list that holds a body's hierarchy.
    #[inline(always)]
    pub(crate) fn nodes_of(&self, body: &Body<S>) -> &'a [Node<S, 3>] {
        match body.pieces {
            Pieces::Patches => self.patch_nodes,
            Pieces::Triangles => self.triangle_nodes,
            Pieces::FreeForms => self.free_form_nodes,
        }
    }
}
