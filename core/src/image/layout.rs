//! A scene's bytes: its head, and then each of its lists.

use super::bytes::{Reader, Writer};
use crate::animation::{Rig, Tracks};
use crate::hierarchy::Branch;
use crate::maybe::Maybe;
use crate::number::Scalar;
use crate::records::{Eye, Records, ScreenRecord, ShadingRecord};
use crate::shape::Solver;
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

/// Writes and reads the lists that are named here, in this order.
macro_rules! lists {
    ($($list:ident),*; rig: $($rig_list:ident),*) => {
        pub fn write_scene<S: Scalar + ZeroCopy, const N: usize>(
            scene: &Records<'_, S, N>,
            mut writer: Writer<'_>,
        ) {
            let Records { root, shading, eye, screen, rig, .. } = *scene;
            let (root, camera_part) = (root.into(), rig.camera_part.into());
            writer.one(&Head { root, shading, eye, screen, camera_part });
            $(writer.list(scene.$list);)*
            $(writer.list(rig.$rig_list);)*
            writer.list(rig.tracks.starts);
            writer.list(rig.tracks.curves);
        }

        pub fn read_scene<S: Scalar + ZeroCopy, const N: usize>(
            mut reader: Reader<'_>,
        ) -> Option<Records<'_, S, N>> {
            let &Head { root, shading, eye, screen, camera_part } = reader.one()?;
            Some(Records {
                $($list: reader.list()?,)*
                rig: Rig {
                    $($rig_list: reader.list()?,)*
                    tracks: Tracks { starts: reader.list()?, curves: reader.list()? },
                    camera_part: camera_part.get().copied(),
                },
                root: root.get().copied(),
                shading,
                eye,
                screen,
                free_forms: &[],
                free_form_nodes: &[],
                wide_nodes: &[],
                solver: Solver::stepped(),
            })
        }
    };
}

lists! {
    objects, nodes, coarse_boxes, patches, patch_normals, patch_nodes, triangles, vertices, triangle_nodes,
    materials, lights;
    rig: parts, riders, carried_lights, changes
}
