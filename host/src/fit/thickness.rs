//! How thin a model's walls are, and the gaps between them. A fit's steps have to be well under that.

use super::Tolerance;
use crate::error::Result;
use crate::heap::Heap;
use crate::model::{Mesh, Point, area, around, triangles, unit};
use raystrip_core::{Camera, Material, Ray, SceneBuilder, Screen, Shading, StoredScene};

/// Points at even steps of the surface's area, from which it is measured. The least share that is excused is
/// then 40 of them.
const PROBES: usize = 2000;

/// A wall is to be so many tolerances thick: a clearance, an error on each side, and some room. Rays
/// would skip the far side of a thinner one. This share of the surface is excused, for sharp edges.
const ANY_WALL: Rule = Rule { tolerances: 6.0, excused: 0.02, finest: 5e-5 };

/// The two sides of a vessel undo each other's refraction, so that any slant between them shows.
const VESSEL: Rule = Rule { tolerances: 16.0, excused: 0.25, finest: 2.5e-4 };

/// The least cosine between the normals of a wall's two sides. Faces at more of an angle are an edge, not a
/// wall.
const PARALLEL: f64 = 0.9;

/// Of the diagonal. Surfaces that are nearer to each other are one.
const APART: f64 = 1e-7;

struct Rule {
    tolerances: f64,
    excused: f64,
    /// A finer share of the diagonal than this is not worth its patches, unless it is asked for.
    finest: f64,
}

/// The shares of the diagonal to fit a mesh within, so that it looks right as glass.
pub struct Shares {
    pub needed: f64,
    /// The nearest to that which is worth having.
    pub worthwhile: f64,
}

impl Shares {
    /// Neither is more than the tolerance.
    pub fn of(mesh: &Mesh, tolerance: Tolerance) -> Result<Self> {
        let (walls, mut all) =
            (walls(mesh)?, Self { needed: tolerance.share, worthwhile: tolerance.share });
        for Rule { tolerances, excused, finest } in [ANY_WALL, VESSEL] {
            if let Some(wall) = walls.get((excused * PROBES as f64) as usize) {
                let share = tolerance.share * wall / (tolerances * tolerance.length);
                all = Self {
                    needed: all.needed.min(share),
                    worthwhile: all.worthwhile.min(share.max(finest)),
                };
            }
        }
        Ok(all)
    }
}

/// For each probe, the distance to a part of the surface that runs alongside, or infinity. They rise.
fn walls(mesh: &Mesh) -> Result<Vec<f64>> {
    let stored = scene_of(mesh, Some(0.0))?;
    let (scene, start) =
        (stored.scene(), APART * around(mesh.points.iter().copied()).size().length());
    let size = |&face: &[u32; 3]| area(mesh.corners(face)).length();
    let (step, mut sum) = (mesh.faces.iter().map(size).sum::<f64>() / PROBES as f64, 0.0_f64);
    let mut found = Vec::new();
    for face in &mesh.faces {
        let before = sum.round();
        sum += size(face) / step;
        if sum.round() > before {
            let corners @ [a, b, c] = mesh.corners(*face);
            let across = |way: Point| {
                let hit =
                    scene.nearest_hit(&Ray::new((a + b + c) / 3.0 + way * start, way).ok()?)?;
                (hit.normal.dot(way).abs() > PARALLEL).then_some(hit.distance)
            };
            let normal = unit(area(corners));
            let least =
                [normal, -normal].into_iter().filter_map(across).fold(f64::INFINITY, f64::min);
            found.resize(sum.round() as usize, least);
        }
    }
    found.sort_unstable_by(f64::total_cmp);
    Ok(found)
}

/// A scene of just a mesh, to cast rays at.
pub fn scene_of(mesh: &Mesh, crease: Option<f64>) -> Result<StoredScene<f64, 3, Heap>> {
    let mut builder = SceneBuilder::new(Shading::phong())?;
    let shape = builder.add_mesh(triangles(mesh, crease, 0.0))?;
    let material = builder.add_material(Material::new([0; 3]))?;
    builder.add_object(&shape, material)?;
    Ok(builder.build(&Camera::new([0.0; 3]), &Screen::new(&[1])?)?)
}
