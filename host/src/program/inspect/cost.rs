//! What a scene holds, and the most work that one of its pixels can take.

use crate::ScalarKind;
use crate::error::Result;
use crate::parallel;
use crate::render::cpu::SimdScalar;
use crate::render::renderer::{Renderer, on_compiled};
use raystrip_core::internal::{
    self, Body, Form, Goal, Method, PatchRecord, Pieces, footprint, records,
};
use raystrip_core::{Collapse, Ray, Scalar, Scene, Solver, Time};
use std::cell::Cell;
use std::collections::HashMap;

/// Counting casts every ray of a frame one at a time, so it is left to frames of about a second.
const MOST_RAYS_COUNTED: u64 = 1 << 21;

pub struct Workload {
    pub objects: usize,
    pub hazes: usize,
    pub paints: usize,
    pub lights: usize,
    pub parts: usize,
    pub bytes: usize,
    /// Patches, triangles and free-form patches, as they are stored.
    pub pieces: [usize; 3],
    /// The same with each copy of a body counted: the most that one ray can be tried against.
    pub piece_tests: [u64; 3],
    /// For one pixel, from any view and at any moment.
    pub eye_rays: u64,
    pub bounced_rays: u64,
    pub shadow_rays: u64,
}

impl Workload {
    pub fn of(renderer: &Renderer) -> Self {
        on_compiled!(renderer, |compiled| Self::of_scene(&compiled.stored.scene()))
    }

    fn of_scene<S: Scalar, const N: usize>(scene: &Scene<'_, S, N>) -> Self {
        let (bytes, scene) = (footprint(scene).stored_bytes, records(scene));
        let subpixels = u64::from(scene.screen.subpixels());
        let eye_rays = u64::from(scene.screen.fan()) * subpixels;
        let shaded = if scene.screen.collapse == Collapse::Mean { eye_rays } else { subpixels };
        let forks = scene.materials_in_use().map(|it| u64::from(it.forks())).max().unwrap_or(0);
        let bounced_rays = shaded * (1..=scene.shading.bounces).map(|n| forks.pow(n)).sum::<u64>();
        let shadowing = scene.lights.iter().filter(|light| light.shadows).count() as u64;
        // A hit on overlapping patches may take one more, to find which side it is seen from.
        let probing = u64::from(scene.objects.iter().any(|object| {
            matches!(
                object.form,
                Form::Body(Body { pieces: Pieces::Patches, has_clearance: true, .. })
            )
        }));
        let (mut piece_tests, mut known) = ([0; 3], HashMap::new());
        for object in scene.objects {
            if let Form::Body(body) = object.form {
                let (kind, root) = (body.pieces as usize, body.root.link);
                let count = || scene.pieces_where(&body, |_| true).count() as u64;
                piece_tests[kind] += *known.entry((kind, root.0)).or_insert_with(count);
            }
        }
        Self {
            objects: scene.objects.len(),
            hazes: scene.hazes.len(),
            paints: scene.paints.len(),
            lights: scene.lights.len(),
            parts: scene.rig.parts.len(),
            bytes,
            pieces: [scene.patches.len(), scene.triangles.len(), scene.free_forms.len()],
            piece_tests,
            eye_rays,
            bounced_rays,
            shadow_rays: (shaded + bounced_rays) * (shadowing + probing),
        }
    }
}

thread_local!(static PATCH_TESTS: Cell<u64> = const { Cell::new(0) });

/// The most patch tests that a pixel takes at a moment, if they can be counted. Patches exist only in
/// three dimensions, and fixed point has no choice of solver to count through.
pub fn most_patch_tests(renderer: &Renderer, time: Time) -> Result<Option<u64>> {
    match (renderer.dimensions, renderer.scalar) {
        (3, ScalarKind::F32) => renderer.typed::<f32, 3>().posed(time, |scene| Ok(count(scene))),
        (3, ScalarKind::F64) => renderer.typed::<f64, 3>().posed(time, |scene| Ok(count(scene))),
        _ => Ok(None),
    }
}

fn count<S: SimdScalar>(scene: Scene<'_, S, 3>) -> Option<u64> {
    let [width, height, depth] = scene.size();
    let Workload { eye_rays, bounced_rays, .. } = Workload::of_scene(&scene);
    // Most rays meet no glass, so few of the bounced ones are ever cast.
    if (eye_rays + bounced_rays / 16) * u64::from(width * height * depth) > MOST_RAYS_COUNTED {
        return None;
    }
    let scene = scene.with_solver(internal::solver(Method::RayByRay {
        on_record: counted,
        on_prepared: |patch, ray, _| patch.nearest_hit(ray, Solver::stepped()),
    }));
    let tests = |x, y| {
        PATCH_TESTS.set(0);
        scene.fine_pixel([x, y % height, y / height]);
        PATCH_TESTS.get()
    };
    let of_row = |y| (0..width).map(|x| tests(x, y)).max();
    parallel::map(0..height * depth, of_row).into_iter().max()?
}

fn counted<S: Scalar>(
    patch: &PatchRecord<S>,
    ray: &Ray<S, 3>,
    ends: [S; 2],
    goal: Goal,
) -> (bool, [S; 3]) {
    PATCH_TESTS.set(PATCH_TESTS.get() + 1);
    patch.meet_in::<S>(ray, ends, goal)
}
