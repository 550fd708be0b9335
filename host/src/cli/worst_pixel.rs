//! The most work that one pixel can take.

use rayon::prelude::*;
use raystrip_core::internal::{self, Form, Goal, Link, Method, Node, PatchRecord, Pieces, records};
use raystrip_core::{Collapse, Ray, Scalar, Scene, Solver};
use std::cell::Cell;
use std::collections::HashMap;

/// Counting casts every ray of a frame one at a time, so it is left to frames of about a second.
const MOST_RAYS_COUNTED: u64 = 1 << 21;

/// What no pixel exceeds, from any view and at any moment: every ray tried against everything.
pub struct Ceiling {
    pub eye_rays: u64,
    pub shadow_rays: u64,
    /// For one ray, with each copy of a body counted.
    pub patches: u64,
    pub triangles: u64,
    pub free_forms: u64,
}

impl Ceiling {
    pub fn of<S: Scalar, const N: usize>(scene: &Scene<'_, S, N>) -> Self {
        let scene = records(scene);
        let eye_rays = u64::from(scene.screen.fan()) * u64::from(scene.screen.subpixels());
        let shaded = match scene.screen.collapse {
            Collapse::Mean => eye_rays,
            _ => scene.screen.subpixels().into(),
        };
        let in_all_bodies = |kind: Pieces, nodes: &[Node<S, 3>]| {
            let mut known = HashMap::new();
            let roots = scene.objects.iter().filter_map(|object| match object.form {
                Form::Body(body) if body.pieces == kind => Some(body.root.link),
                _ => None,
            });
            roots.map(|root| *known.entry(root.0).or_insert_with(|| items(root, nodes))).sum()
        };
        Self {
            eye_rays,
            shadow_rays: shaded * scene.lights.iter().filter(|light| light.shadows).count() as u64,
            patches: in_all_bodies(Pieces::Patches, scene.patch_nodes),
            triangles: in_all_bodies(Pieces::Triangles, scene.triangle_nodes),
            free_forms: in_all_bodies(Pieces::FreeForms, scene.free_form_nodes),
        }
    }
}

fn items<S>(link: Link, nodes: &[Node<S, 3>]) -> u64 {
    match link.is_item() {
        true => 1,
        false => nodes[link.index()].iter().map(|branch| items(branch.link, nodes)).sum(),
    }
}

thread_local!(static PATCH_TESTS: Cell<u64> = const { Cell::new(0) });

/// The most patch tests that a pixel of this very frame takes, unless it has too many rays to count.
/// Fixed point has no choice of solver to count through.
pub fn most_patch_tests<S: Scalar, const N: usize>(scene: Scene<'_, S, N>) -> Option<u64> {
    let [width, height, _] = scene.size();
    let rays = Ceiling::of(&scene).eye_rays.saturating_mul(u64::from(width) * u64::from(height));
    // Patches exist only in three dimensions, whose screens have no layers.
    if N != 3 || S::IS_FIXED || rays > MOST_RAYS_COUNTED {
        return None;
    }
    let scene = scene.with_solver(internal::solver(Method::RayByRay {
        on_record: counted,
        on_prepared: |patch, ray, _| patch.nearest_hit(ray, Solver::stepped()),
    }));
    let tests = |index: u32| {
        PATCH_TESTS.set(0);
        scene.fine_pixel([index % width, index / width, 0]);
        PATCH_TESTS.get()
    };
    (0..width * height).into_par_iter().map(tests).max()
}

fn counted<S: Scalar>(
    patch: &PatchRecord<S>,
    ray: &Ray<S, 3>,
    ends: [S; 2],
    goal: Goal,
) -> Option<[S; 3]> {
    PATCH_TESTS.set(PATCH_TESTS.get() + 1);
    patch.meet_in::<S>(ray, ends, goal)
}
