//! Meshes that no one point sees whole, made from formulas.

use crate::shapes::Polygons;
use crate::support::Point;
use raystrip::core::Vector;
use std::f64::consts::TAU;

/// A grid of quadrilaterals over the unit square. Where opposite sides meet, it is closed.
fn sheet([columns, rows]: [usize; 2], point: impl Fn(f64, f64) -> Point) -> Polygons {
    let at = |i: usize| {
        point((i % (columns + 1)) as f64 / columns as f64, (i / (columns + 1)) as f64 / rows as f64)
    };
    let corners = (0..rows * (columns + 1)).filter(|i| i % (columns + 1) != columns);
    Polygons {
        // As files have them, so that points which are meant to be one are.
        points: (0..(columns + 1) * (rows + 1))
            .map(|i| at(i).0.map(|part| (part * 1e5).round() / 1e5))
            .collect(),
        faces: corners.map(|i| vec![i, i + 1, i + columns + 2, i + columns + 1]).collect(),
    }
}

pub fn joined(parts: impl IntoIterator<Item = Polygons>) -> Polygons {
    let mut all = Polygons { points: Vec::new(), faces: Vec::new() };
    for Polygons { points, faces } in parts {
        let first = all.points.len();
        all.faces.extend(faces.iter().map(|face| face.iter().map(|i| first + i).collect()));
        all.points.extend(points);
    }
    all
}

/// A tube along a trefoil, of twice `cells[0] · cells[1]` triangles.
pub fn knot(cells: [usize; 2]) -> Polygons {
    let path = |t: f64| {
        let radius = 2.0 + (3.0 * t).cos();
        Vector([radius * (2.0 * t).cos(), radius * (2.0 * t).sin(), (3.0 * t).sin()])
    };
    sheet(cells, |along, around| {
        let (t, (sin, cos)) = (TAU * along.fract(), (TAU * around.fract()).sin_cos());
        let ahead = (path(t + 1e-4) - path(t)).normalized();
        let aside = ahead.cross(Vector([0.0, 0.0, 1.0])).normalized();
        path(t) + (aside * cos + aside.cross(ahead) * sin) * 0.55
    })
}

/// A ring with a flat base, a domed top, a chamfer and a step: ridges, a valley and gentle creases.
pub fn washer() -> Polygons {
    let dome =
        (0..=8).map(|i| f64::from(i) / 8.0).map(|t| [0.8 - 0.4 * t, 0.3 + 0.25 * t * (1.0 - t)]);
    let mut profile = vec![[0.4, 0.0], [0.93, 0.0], [1.0, 0.05], [1.0, 0.18], [0.8, 0.18]];
    profile.extend(dome.chain([profile[0]]));
    let rows = profile.len() - 1;
    sheet([96, rows], |around, along| {
        let ([radius, z], angle) = (profile[(along * rows as f64).round() as usize], TAU * around);
        Vector([radius * angle.cos(), radius * angle.sin(), z])
    })
}

pub fn terrain() -> Polygons {
    sheet([40, 40], |x, y| {
        Vector([x, y, 0.08 * (5.0 * x + 1.0).sin() * (4.0 * y).cos() + 0.02 * (9.0 * x * y).sin()])
    })
}

/// Two squares side by side, each with a round hole.
pub fn plate() -> Polygons {
    let square = |middle: f64| {
        let rim = |around: f64, out: f64, z: f64| {
            let (sin, cos) = (TAU * around).sin_cos();
            let radius = 0.5 + out * (1.0 / cos.abs().max(sin.abs()) - 0.5);
            Vector([middle + radius * cos, radius * sin, z])
        };
        let mut sides = sheet([64, 1], |around, up| rim(around, 1.0, 0.4 * up));
        let points = sides.points.clone();
        sides.faces.retain(|face| face.iter().any(|&i| points[i][0] != 0.0));
        let ends = [0.0, 0.4].map(|z| sheet([64, 1], |around, out| rim(around, out, z)));
        joined(
            ends.into_iter()
                .chain([sides, sheet([64, 8], |around, up| rim(around, 0.0, 0.4 * up))]),
        )
    };
    joined([square(-1.0), square(1.0)])
}
