//! The ray casters, each behind the same call.

use crate::device::{self, Call, Packet, flushing_denormals};
use crate::shapes::Mesh;
use obvhs::rt_triangle::RtTriangle;
use raystrip::Simd;
use raystrip::core::{Ray, Scene};
use raystrip_benches::timing::interleaved;
use std::hint::black_box;
use std::time::Duration;

/// Rays in one call: few enough that their hits stay in the cache.
const BATCH: usize = 256;

/// Rays to cast. With a reach, they ask only whether anything lies within it.
pub struct Task {
    pub rays: Vec<Ray<f32, 3>>,
    pub reach: Option<f32>,
}

/// Each ray's distance to its hit, which is zero if any hit would do.
pub type Answers = Vec<Option<f32>>;

/// Casts every ray, and adds its answer to a list if it is given one.
type Cast<'a> = Box<dyn FnMut(Option<&mut Answers>) + 'a>;

pub struct Side<'a> {
    pub name: String,
    pub cast: Cast<'a>,
}

impl Side<'_> {
    pub fn answers(&mut self) -> Answers {
        let mut answers = Vec::new();
        (self.cast)(Some(&mut answers));
        answers
    }
}

pub fn raystrip<'a>(scene: Scene<'a, f32, 3>, simd: Simd, task: &'a Task) -> Side<'a> {
    let (mut hits, mut blocked) = ([None; BATCH], [false; BATCH]);
    let limited: Vec<_> = task.rays.iter().map(|&ray| (ray, task.reach.unwrap_or(0.0))).collect();
    let cast = move |mut answers: Option<&mut Answers>| {
        for (rays, limited) in task.rays.chunks(BATCH).zip(limited.chunks(BATCH)) {
            if task.reach.is_some() {
                simd.any_hits(&scene, limited, black_box(&mut blocked));
                answers.iter_mut().for_each(|all| all.extend(blocked.map(|is| is.then_some(0.0))));
            } else {
                simd.nearest_hits(&scene, rays, black_box(&mut hits));
                answers.iter_mut().for_each(|all| all.extend(hits.map(|hit| Some(hit?.distance))));
            }
        }
    };
    Side { name: simd.name().into(), cast: Box::new(cast) }
}

/// Embree, by whichever of its calls is fastest on a sample of the task.
pub fn embree<'a>(scene: &'a device::Scene, task: &'a Task) -> Side<'a> {
    let side = |choice: usize, rays: &[Ray<f32, 3>]| {
        let call = Call { is_stream: choice & 1 == 1, is_coherent: choice & 2 == 2 };
        [embree_by::<1>, embree_by::<8>, embree_by::<16>][choice / 4](scene, rays, task.reach, call)
    };
    let sample: Vec<_> = task.rays.chunks(BATCH).step_by(7).flatten().copied().collect();
    let mut trials: [_; 12] = std::array::from_fn(|choice| {
        let mut side = side(choice, &sample);
        move || (side.cast)(None)
    });
    let trials = trials.each_mut().map(|trial| trial as &mut dyn FnMut());
    let seconds = interleaved(Duration::from_millis(400), trials);
    side((0..seconds.len()).min_by(|&a, &b| seconds[a].total_cmp(&seconds[b])).unwrap(), &task.rays)
}

fn embree_by<'a, const W: usize>(
    scene: &'a device::Scene,
    rays: &[Ray<f32, 3>],
    reach: Option<f32>,
    call: Call,
) -> Side<'a> {
    // Turned into rows beforehand, so that filling a packet is a few wide copies.
    let rows: Vec<[[[f32; W]; 3]; 2]> = (rays.as_chunks::<W>().0.iter())
        .map(|rays| {
            [Ray::origin, Ray::direction]
                .map(|vector| [0, 1, 2].map(|axis| rays.map(|ray| vector(&ray)[axis])))
        })
        .collect();
    let (mut packets, far) = (vec![Packet::<W>::EMPTY; BATCH / W], reach.unwrap_or(f32::INFINITY));
    let cast = move |mut answers: Option<&mut Answers>| {
        flushing_denormals(|| {
            for rows in rows.chunks(BATCH / W) {
                for (packet, &[origin, direction]) in packets.iter_mut().zip(rows) {
                    (packet.origin, packet.direction) = (origin, direction);
                    (packet.far, packet.geometry) = ([far; W], [u32::MAX; W]);
                }
                scene.cast(&mut packets, call, reach.is_some());
                let found = packets.iter().flat_map(|packet| packet.far);
                let found = found.map(|distance| (distance < far).then_some(distance.max(0.0)));
                answers.iter_mut().for_each(|all| all.extend(found.clone()));
            }
        });
    };
    let name = format!(
        "{} of {W}, {}",
        if call.is_stream { "streams of packets" } else { "packets" },
        if call.is_coherent { "coherent" } else { "incoherent" }
    );
    Side { name, cast: Box::new(cast) }
}

/// Nearest hits by `obvhs`, in its eight-way hierarchy at its best build.
pub fn obvhs<'a>(mesh: &Mesh, task: &Task) -> Side<'a> {
    let triangles: Vec<_> = (mesh.corners())
        .map(|corners| corners.map(|corner| corner.cast().0.into()))
        .map(|[v0, v1, v2]| obvhs::triangle::Triangle { v0, v1, v2 })
        .collect();
    let tree = obvhs::cwbvh::builder::build_cwbvh_from_tris(
        &triangles,
        obvhs::BvhBuildParams::very_slow_build(),
        &mut Duration::default(),
    );
    let in_order: Vec<_> = (tree.primitive_indices.iter())
        .map(|&index| triangles[index as usize])
        .map(|triangle| RtTriangle::new(triangle.v0, triangle.v1, triangle.v2))
        .collect();
    let rays: Vec<_> = (task.rays.iter())
        .map(|ray| obvhs::ray::Ray::new_inf(ray.origin().0.into(), ray.direction().0.into()))
        .collect();
    let cast = move |mut answers: Option<&mut Answers>| {
        for &ray in &rays {
            let mut hit = obvhs::ray::RayHit::none();
            let found = tree.ray_traverse(ray, &mut hit, |ray, id| in_order[id].intersect(ray));
            let answer = black_box(found.then_some(hit.t));
            answers.iter_mut().for_each(|all| all.push(answer));
        }
    };
    Side { name: "one ray at a time".into(), cast: Box::new(cast) }
}
