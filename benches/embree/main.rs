//! Rays a second and bytes, against Embree and `obvhs`, on one thread and at the same error.

mod device;
mod shapes;
mod sides;

use raystrip::core::internal::{footprint, records};
use raystrip::core::{Bounds, Patch, Shape, Vector};
use raystrip::{Fit, Simd};
use raystrip_benches::scenes::{Builder, Stored, scene_of_all};
use raystrip_benches::views::Point;
use raystrip_benches::{arguments, timing, views};
use shapes::Mesh;
use sides::{Side, Task};
use std::path::Path;
use std::time::{Duration, Instant};

const AT_THE_ORIGIN: &[[f64; 3]] = &[[0.0; 3]];

/// The share of rays on which two sides must agree. The rest graze an outline.
const AGREEMENT: f64 = 0.99;

/// Hits agree if they are this many times the surfaces' error apart, or less. Both surfaces err, and
/// a slanting ray stretches the gap between them.
const SLACK: f64 = 16.0;

fn main() {
    raystrip_benches::pipe::end_when_closed();
    let camera = Task { rays: views::from_a_camera(Vector([0.0; 3]), 1.0), reach: None };
    ball("1e-4", 1e-4, &camera);
    let (patches, mesh) = ball("1e-3", 1e-3, &camera);
    let pair = Pair::new(&patches, &mesh, AT_THE_ORIGIN, 1e-3);

    pair.race_other_rays("", Vector([0.0; 3]), 1.0);
    let ours = sides::raystrip(pair.ours.scene(), Simd::best(), &camera);
    race("obvhs", ours, sides::obvhs(&mesh, &camera), pair.error);
    match "avx2".parse() {
        Ok(avx2) => {
            let theirs = device::Scene::new(&mesh, AT_THE_ORIGIN, "max_isa=avx2");
            let ours = sides::raystrip(pair.ours.scene(), avx2, &camera);
            race("avx2", ours, sides::embree(&theirs, &camera), pair.error);
        }
        Err(error) => eprintln!("speed_avx2 is not measured: {error}"),
    }

    let grid: Vec<_> =
        (0..1000).map(|i| [i % 10, i / 10 % 10, i / 100].map(|at| 3.0 * f64::from(at))).collect();
    let rays = views::from_a_camera(Vector([13.5; 3]), 20.0);
    Pair::new(&patches, &mesh, &grid, 1e-3).report("instances", &Task { rays, reach: None });

    let million = Mesh::geodesic(224);
    println!("triangles_million = {}", million.faces.len());
    Pair::of_triangles(&million).report("million", &camera);

    match arguments().first() {
        Some(folder) => models(Path::new(folder)),
        None => eprintln!("name a folder with teapot.bpt and spot.obj to measure them too"),
    }
}

fn ball(name: &str, error: f64, task: &Task) -> (Vec<Patch>, Mesh) {
    let (patches, mesh) = (shapes::ball_of_patches(error), shapes::ball_of_triangles(error));
    println!("patches_{name} = {}, error {:.2e}", patches.geometry.len(), patches.error);
    println!("triangles_{name} = {}, error {:.2e}", mesh.geometry.faces.len(), mesh.error);
    Pair::new(&patches.geometry, &mesh.geometry, AT_THE_ORIGIN, error).report(name, task);
    (patches.geometry, mesh.geometry)
}

fn models(folder: &Path) {
    let every_race = |name: &str, pair: Pair<'_>| {
        let corners = pair.mesh.corners().flatten();
        let bounds = corners.fold(Bounds::empty(), |all, at| all.including(at));
        let (center, radius) = (bounds.center(), 0.3 * bounds.size().length());
        pair.report(name, &Task { rays: views::from_a_camera(center, radius), reach: None });
        pair.race_other_rays(&format!("_{name}"), center, radius);
    };
    let teapot = folder.join("teapot.bpt");
    let fit = Fit::with_triangles(&teapot, 1e-3).unwrap();
    assert!(fit.triangles().is_empty(), "this race is of patches alone");
    let error = 1e-3 * fit.diagonal;
    let mesh = shapes::tessellate(&shapes::read_bpt(&teapot), error).geometry;
    println!("patches_teapot = {}\ntriangles_teapot = {}", fit.patches().len(), mesh.faces.len());
    every_race("teapot", Pair::new(fit.patches(), &mesh, AT_THE_ORIGIN, error));

    let spot = Mesh::read_obj(&folder.join("spot.obj"));
    println!("triangles_spot = {}", spot.faces.len());
    every_race("spot", Pair::of_triangles(&spot));

    let fit = Fit::with_triangles(folder.join("spot.obj"), 1e-3).unwrap();
    let (patches, kept) = (fit.patches(), fit.triangles());
    println!("patches_fitted_spot = {}\ntriangles_fitted_spot = {}", patches.len(), kept.len());
    let shapes = |builder: &mut Builder| {
        let kept = (!kept.is_empty()).then(|| builder.add_mesh(kept.iter().copied()).unwrap());
        Vec::from_iter(kept.into_iter().chain([builder.add_patches(patches).unwrap()]))
    };
    every_race("fitted_spot", Pair::of(shapes, &spot, AT_THE_ORIGIN, 1e-3 * fit.diagonal));
}

/// The same surface in raystrip and in Embree, each within an error of it.
struct Pair<'a> {
    ours: Stored,
    theirs: device::Scene,
    error: f64,
    /// Each side's least time to store its geometry and build its hierarchies, in three turns.
    built_in: [Duration; 2],
    mesh: &'a Mesh,
    places: &'a [[f64; 3]],
}

impl<'a> Pair<'a> {
    fn new(patches: &[Patch], mesh: &'a Mesh, places: &'a [[f64; 3]], error: f64) -> Self {
        Self::of(|builder| vec![builder.add_patches(patches).unwrap()], mesh, places, error)
    }

    fn of_triangles(mesh: &'a Mesh) -> Self {
        Self::of(
            |builder| vec![builder.add_mesh(mesh.triangles()).unwrap()],
            mesh,
            AT_THE_ORIGIN,
            1e-6,
        )
    }

    fn of(
        shapes: impl Fn(&mut Builder) -> Vec<Shape<3>>,
        mesh: &'a Mesh,
        places: &'a [[f64; 3]],
        error: f64,
    ) -> Self {
        let mut built_in = [Duration::MAX; 2];
        let mut build = || {
            let start = Instant::now();
            let (ours, our_time) = (scene_of_all(&shapes, places), start.elapsed());
            let theirs = device::Scene::new(mesh, places, "");
            built_in = [built_in[0].min(our_time), built_in[1].min(theirs.built_in)];
            (ours, theirs)
        };
        (0..2).for_each(|_| drop(build()));
        let (ours, theirs) = build();
        Self { ours, theirs, error, built_in, mesh, places }
    }

    fn report(&self, name: &str, task: &Task) {
        self.race(name, task);
        let scene = self.ours.scene();
        let ours = footprint(&scene).stored_bytes + size_of_val(records(&scene).wide_nodes);
        let (theirs, compact) =
            (self.theirs.bytes, device::Scene::compact(self.mesh, self.places).bytes);
        println!("bytes_{name} = {ours} against {theirs}, or {compact} if compact");
        println!("memory_{name} = {:.2}", theirs as f64 / ours as f64);
        println!("memory_compact_{name} = {:.2}", compact as f64 / ours as f64);
        let [ours, theirs] = self.built_in.map(|time| 1e3 * time.as_secs_f64());
        println!("build_ms_{name} = {ours:.2} against {theirs:.2}");
    }

    /// Incoherent rays and shadow rays, at what lies about a ball.
    fn race_other_rays(&self, suffix: &str, center: Point, radius: f64) {
        let [scattered, to_a_light] = [views::scattered(), views::to_a_light()]
            .map(|rays| views::moved(&rays, center, radius));
        self.race(&format!("incoherent{suffix}"), &Task { rays: scattered, reach: None });
        self.race(
            &format!("shadow{suffix}"),
            &Task { rays: to_a_light, reach: Some(7.5 * radius as f32) },
        );
    }

    fn race(&self, name: &str, task: &Task) {
        let ours = sides::raystrip(self.ours.scene(), Simd::best(), task);
        race(name, ours, sides::embree(&self.theirs, task), self.error);
    }
}

fn race(name: &str, mut ours: Side, mut theirs: Side, error: f64) {
    let answers: Vec<_> = ours.answers().into_iter().zip(theirs.answers()).collect();
    let agree = |pair: &&(Option<f32>, Option<f32>)| match **pair {
        (Some(one), Some(other)) => f64::from((one - other).abs()) <= SLACK * error,
        (one, other) => one == other,
    };
    let share = |count: usize| count as f64 / answers.len() as f64;
    let agreement = share(answers.iter().filter(agree).count());
    let hitting = share(answers.iter().filter(|pair| pair.0.is_some()).count());
    println!("agreement_{name} = {agreement:.5}, with {:.0}% hitting", 100.0 * hitting);
    assert!(agreement >= AGREEMENT, "the two sides disagree on `{name}`");

    let works: [&mut dyn FnMut(); 2] = [&mut || (ours.cast)(None), &mut || (theirs.cast)(None)];
    let [our_rate, their_rate] = timing::interleaved(Duration::from_millis(1500), works)
        .map(|seconds| answers.len() as f64 / seconds / 1e6);
    let (our_way, their_way) = (ours.name, theirs.name);
    println!("mrays_{name} = {our_rate:.1} ({our_way}) against {their_rate:.1} ({their_way})");
    println!("speed_{name} = {:.2}", our_rate / their_rate);
}
