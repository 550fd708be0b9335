//! Bézier patches as a fine mesh.

use super::Tolerance;
use super::distance::{Piece, on_side};
use crate::error::{Error, Result};
use crate::model::{Corner, Mesh, Point, Polygons, Sets, grid, unit};
use raystrip_core::FreeForm;
use std::collections::HashMap;

/// The shares of the tolerance that the mesh may be off, and the most triangles that each may take. A finer
/// mesh leaves the patches more room, but takes memory.
const SAGS: [(f64, usize); 2] = [(0.25, 600_000), (0.5, 3_000_000)];

/// Radians that a surface may turn within a cell, and the most cells that that alone may call for. Its
/// normals then blend truly, however small it is.
const TURN: f64 = 0.25;
const MOST_FOR_TURNING: f64 = 48.0;

/// Cells each way, at whose corners a patch's bends are taken. A bicubic's change slowly.
const SAMPLES: usize = 16;

/// The mesh, and the share of the tolerance that it has used up.
pub fn mesh(forms: &[FreeForm], tolerance: Tolerance) -> Result<(Mesh, f64)> {
    let strips = strips(forms, tolerance);
    for (sag, most) in SAGS {
        let mut counts = vec![1.0_f64; strips.len()];
        let wanted = forms.iter().flat_map(|form| cells(form, sag * tolerance.length));
        strips
            .iter()
            .zip(wanted)
            .for_each(|(&strip, cells)| counts[strip] = counts[strip].max(cells));
        let counts = Vec::from_iter(strips.chunks(2).map(|of| [counts[of[0]], counts[of[1]]]));
        if counts.iter().map(|[u, v]| 2.0 * u * v).sum::<f64>() <= most as f64 {
            let mut polygons = Polygons::default();
            for (form, counts) in forms.iter().zip(counts) {
                add(form, counts.map(|count| count as usize), &mut polygons);
            }
            return Ok((polygons.into_mesh(), sag));
        }
    }
    Err(Error::new("its curves need too many pieces at this tolerance")
        .with_help("give a larger `--tolerance`"))
}

/// For u and v of each patch, the strip of patches that share edges along it, and so are cut alike.
fn strips(forms: &[FreeForm], tolerance: Tolerance) -> Vec<usize> {
    // An edge is named by two points within it, since different edges may share both ends.
    let step = 1e-4 * tolerance.length / tolerance.share;
    let (mut strips, mut first_at) = (Sets::new(2 * forms.len()), HashMap::new());
    for (index, form) in forms.iter().enumerate() {
        for side in 0..4 {
            let [one, other] = [0.25, 0.75].map(|along| {
                form.at(on_side(side, along)).0.map(|part| (part / step).round() as i64)
            });
            if one != other {
                let own = 2 * index + side % 2;
                strips.join(own, *first_at.entry([one.min(other), one.max(other)]).or_insert(own));
            }
        }
    }
    (0..2 * forms.len()).map(|member| strips.of(member)).collect()
}

/// The cells along u and v that keep flat triangles within `sag` of a patch.
fn cells(form: &FreeForm, sag: f64) -> [f64; 2] {
    const STEP: f64 = 1e-3;
    let (mut bends, mut turns, mut twist) = ([0.0_f64; 2], [0.0_f64; 2], 0.0_f64);
    for [u, v] in grid(SAMPLES).map(|place| place.map(|at| at.clamp(STEP, 1.0 - 2.0 * STEP))) {
        let (tangents, normal) = (form.tangents(u, v), form.normal(u, v));
        for (axis, [u, v]) in [[u + STEP, v], [u, v + STEP]].into_iter().enumerate() {
            let change = |of: usize| -> Point { (form.tangents(u, v)[of] - tangents[of]) / STEP };
            bends[axis] = bends[axis].max(change(axis).cross(unit(tangents[axis])).length());
            turns[axis] = turns[axis].max((form.normal(u, v) - normal).length() / STEP);
            twist = twist.max(change(1 - axis).dot(normal).abs());
        }
    }
    // A cell is off by an eighth of `bend · width²` for each axis, and of `2 · twist · both widths`.
    let ratio =
        ((bends[0] + twist) / (bends[1] + twist).max(f64::MIN_POSITIVE)).sqrt().clamp(0.1, 10.0);
    let bends = [bends[0] + twist * ratio, bends[1] + twist / ratio];
    [0, 1].map(|i| {
        (bends[i] / (4.0 * sag)).sqrt().max((turns[i] / TURN).min(MOST_FOR_TURNING)).ceil()
    })
}

fn add(form: &FreeForm, [columns, rows]: [usize; 2], polygons: &mut Polygons) {
    let mut corners = Vec::new();
    for index in 0..(columns + 1) * (rows + 1) {
        let (column, row) = (index % (columns + 1), index / (columns + 1));
        let (u, v) = (column as f64 / columns as f64, row as f64 / rows as f64);
        corners.push(Corner::with_normal(polygons.points.len(), form.normal(u, v)));
        polygons.points.push(form.point(u, v));
        if column > 0 && row > 0 {
            let [a, b, c, d] = [columns + 2, columns + 1, 0, 1].map(|back| corners[index - back]);
            polygons.push([a, b, c]);
            polygons.push([a, c, d]);
        }
    }
}
