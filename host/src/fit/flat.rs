//! A triangle as three flat patches, for those who need a surface to be all patches.

use super::facet::{Facet, longest_side, turned_to};
use super::net::Net;
use crate::model::{Point, area, unit};
use raystrip_core::Vector;
use std::array::from_fn;

/// A triangle grows by this share of the tolerance, so that it crosses its neighbours. One that is no
/// higher than that is left out, since it is too thin for `f32`.
const GROWTH: f64 = 0.004;

/// Where along a side each control value belongs.
const KNOTS: [f64; 4] = [0.0, 0.25, 0.75, 1.0];

/// The cosines between a triangle and its normals: past the first they are not worth storing, and under
/// the second they could blend to nothing.
const COSINES: [f64; 2] = [0.99999, 0.1];

/// Each joins a corner, the middles of its two edges and the triangle's own middle.
pub fn nets(Facet { corners, normals }: Facet, tolerance: f64) -> Vec<Net> {
    let longest = longest_side(corners);
    if area(corners).length() <= GROWTH * tolerance * longest {
        return Vec::new();
    }
    let middle = (corners[0] + corners[1] + corners[2]) / 3.0;
    let corners = corners.map(|corner| corner + (corner - middle) * (GROWTH * tolerance / longest));
    let facing = unit(area(corners));
    let (focus, normals) = (middle - facing * longest, turned_to(facing, normals));
    let least = normals.iter().map(|normal| normal.dot(facing)).fold(1.0, f64::min);
    let is_smooth = (COSINES[1]..COSINES[0]).contains(&least);
    let net = |first: usize| {
        let [a, b, c]: [Point; 3] = from_fn(|i| corners[(first + i) % 3] - focus);
        // These sights make a parallelogram whose fourth is towards the middle. Its g is linear.
        let sights = [a, a + b, a + c].map(|sight| sight * 0.5);
        let net = Net {
            focus,
            corners: sights.map(|sight| focus + sight),
            values: KNOTS.map(|v| KNOTS.map(|u| 0.5 * (1.0 + u + v))),
            seal: 0.0,
            normals: None,
        };
        // The corners' weights at (u, v) go as 1, u and v, so the net holds the blend exactly.
        let [a, b, c]: [Point; 3] = from_fn(|i| normals[(first + i) % 3]);
        let part = |axis| Vector(from_fn(|i| (a + b * KNOTS[i % 4] + c * KNOTS[i / 4])[axis]));
        if is_smooth { net.shaded_by(from_fn(part)) } else { net }
    };
    (0..3).map(net).collect()
}
