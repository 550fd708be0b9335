//! A scene's bytes: its head, and then each of its lists.

use super::Label;
use super::bytes::{Reader, Writer};
use super::seal::Seal;
use crate::algebra::Vector;
use crate::animation::{Change, Flow, Part, Rider, Rig};
use crate::hierarchy::{Branch, Node};
use crate::maybe::Maybe;
use crate::number::Scalar;
use crate::output::Strip;
use crate::records::{
    Eye, Haze, LightRecord, MaterialRecord, Object, PaintRecord, PaletteRecord, Records,
    ScreenRecord, ShadingRecord,
};
use crate::scene::Scene;
use crate::shape::cull::CoarseBox;
use crate::shape::patch::{NormalNet, PatchRecord};
use crate::shape::{Solver, TriangleRecord};
use musli_zerocopy::ZeroCopy;

/// What is in none of a scene's lists.
#[derive(Clone, ZeroCopy)]
#[zero_copy(bounds = { S: ZeroCopy })]
#[repr(C)]
pub struct Head<S, const N: usize> {
    root: Maybe<Branch<S, N>>,
    shading: ShadingRecord<S>,
    eye: Eye<S, N>,
    screen: ScreenRecord<S, N>,
    camera_part: Maybe<u32>,
}

macro_rules! lists {
    ($($($path:ident).+: [$item:ty; $length:ident],)*) => {
        pub fn write_scene<S: Scalar + ZeroCopy, const N: usize>(
            scene: &Records<'_, S, N>,
            mut writer: Writer<'_>,
        ) {
            let Records { root, shading, eye, screen, rig, .. } = *scene;
            let (root, camera_part) = (root.into(), rig.camera_part.into());
            writer.one(&Head { root, shading, eye, screen, camera_part });
            $(writer.list(scene.$($path).+);)*
        }

        pub fn read_scene<S: Scalar + ZeroCopy, const N: usize>(
            mut reader: Reader<'_>,
        ) -> Option<Records<'_, S, N>> {
            let mut scene = without_lists(reader.one()?);
            $(scene.$($path).+ = reader.list()?;)*
            Some(scene)
        }

        /// The lengths that [`BakedImage`] takes for a scene.
        pub fn list_lengths<S, const N: usize>(
            scene: &Records<'_, S, N>,
        ) -> impl Iterator<Item = usize> {
            [$(scene.$($path).+.len()),*].into_iter()
        }

        /// An image of one scene, as a type. Its bytes can be read when firmware is compiled, so that
        /// the scene is a constant and the code that it does not need is left out.
        #[expect(non_snake_case, reason = "a list is named after its length")]
        #[repr(C)]
        pub struct BakedImage<S, const N: usize, $(const $length: usize),*> {
            seal: Seal,
            label: Label,
            head: Head<S, N>,
            $($length: List<[$item; $length]>,)*
        }

        impl<S: Scalar, const N: usize, $(const $length: usize),*> BakedImage<S, N, $($length),*> {
            /// Its scene.
            pub const fn scene(&self) -> Scene<'_, S, N> {
                let mut scene = without_lists(&self.head);
                $(scene.$($path).+ = &self.$length.1;)*
                Scene(scene)
            }

            /// Its LEDs.
            pub const fn strip(&self) -> Strip {
                Strip(self.label.strip)
            }
        }
    };
}

lists! {
    objects: [Object<S, N>; OBJECTS],
    nodes: [Node<S, N>; NODES],
    coarse_boxes: [Maybe<CoarseBox<N>>; COARSE_BOXES],
    patches: [PatchRecord<S>; PATCHES],
    patch_normals: [NormalNet; PATCH_NORMALS],
    patch_nodes: [Node<S, 3>; PATCH_NODES],
    triangles: [TriangleRecord<S>; TRIANGLES],
    vertices: [Vector<S, 3>; VERTICES],
    triangle_nodes: [Node<S, 3>; TRIANGLE_NODES],
    materials: [MaterialRecord<S>; MATERIALS],
    hazes: [Haze<S, N>; HAZES],
    paints: [PaintRecord<S, N>; PAINTS],
    palettes: [PaletteRecord; PALETTES],
    lights: [LightRecord<S, N>; LIGHTS],
    map: [Vector<S, 3>; MAP],
    rig.parts: [Part<S, N>; PARTS],
    rig.riders: [Rider<S, N>; RIDERS],
    rig.haze_riders: [Rider<S, N>; HAZE_RIDERS],
    rig.paint_riders: [Rider<S, N>; PAINT_RIDERS],
    rig.flows: [Flow<N>; FLOWS],
    rig.carried_lights: [[u32; 2]; CARRIED_LIGHTS],
    rig.changes: [Change<S>; CHANGES],
    rig.tracks.starts: [u32; STARTS],
    rig.tracks.curves: [[S; 4]; CURVES],
}

/// A length and then the records, as [`Writer::list`] lays them out.
#[repr(C)]
struct List<T>(u32, T);

const fn without_lists<S: Scalar, const N: usize>(head: &Head<S, N>) -> Records<'static, S, N> {
    Records {
        objects: &[],
        nodes: &[],
        root: head.root.get().copied(),
        coarse_boxes: &[],
        patches: &[],
        patch_normals: &[],
        patch_nodes: &[],
        triangles: &[],
        vertices: &[],
        triangle_nodes: &[],
        free_forms: &[],
        free_form_nodes: &[],
        wide_nodes: &[],
        materials: &[],
        hazes: &[],
        paints: &[],
        palettes: &[],
        lights: &[],
        shading: head.shading,
        eye: head.eye,
        screen: head.screen,
        map: &[],
        solver: Solver::stepped(),
        rig: Rig { camera_part: head.camera_part.get().copied(), ..Rig::STILL },
    }
}
