//! Rays a second and bytes, against Embree and `obvhs`, on one thread and at the same error.

mod device;
mod shapes;
mod sides;

use raystrip::core::internal::footprint;
use raystrip::core::{Bounds, Patch, Vector};
use raystrip::{Fit, Simd};
use raystrip_benches::scenes::{Stored, scene_of};
use raystrip_benches::{arguments, timing, views};
use shapes::Mesh;
use sides::{Side, Task};
use std::path::Path;
use std::time::Duration;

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

    pair.race("incoherent", &Task { rays: views::scattered(), reach: None });
    pair.race("shadow", &Task { rays: views::to_a_light(), reach: Some(7.5) });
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
    let view_of = |mesh: &Mesh| {
        let bounds = mesh.corners().flatten().fold(Bounds::empty(), |all, at| all.including(at));
        let rays = views::from_a_camera(bounds.center(), 0.3 * bounds.size().length());
        Task { rays, reach: None }
    };
    let teapot = folder.join("teapot.bpt");
    let fit = Fit::new(&teapot, 1e-3).unwrap();
    let error = 1e-3 * fit.diagonal;
    let mesh = shapes::tessellate(&shapes::read_bpt(&teapot), error).geometry;
    println!("patches_teapot = {}\ntriangles_teapot = {}", fit.patches().len(), mesh.faces.len());
    Pair::new(fit.patches(), &mesh, AT_THE_ORIGIN, error).report("teapot", &view_of(&mesh));

    let spot = Mesh::read_obj(&folder.join("spot.obj"));
    println!("triangles_spot = {}", spot.faces.len());
    let ours = scene_of(|builder| builder.add_mesh(spot.triangles()).unwrap(), AT_THE_ORIGIN);
    Pair { ours, theirs: device::Scene::new(&spot, AT_THE_ORIGIN, ""), error: 1e-6 }
        .report("spot", &view_of(&spot));
}

/// The same surface in raystrip and in Embree, each within an error of it.
struct Pair {
    ours: Stored,
    theirs: device::Scene,
    error: f64,
}

impl Pair {
    fn new(patches: &[Patch], mesh: &Mesh, places: &[[f64; 3]], error: f64) -> Self {
        let ours = scene_of(|builder| builder.add_patches(patches).unwrap(), places);
        Self { ours, theirs: device::Scene::new(mesh, places, ""), error }
    }

    fn report(&self, name: &str, task: &Task) {
        self.race(name, task);
        let (ours, theirs) = (footprint(&self.ours.scene()).stored_bytes, self.theirs.bytes);
        println!("bytes_{name} = {ours} against {theirs}");
        println!("memory_{name} = {:.2}", theirs as f64 / ours as f64);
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
