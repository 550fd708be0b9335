//! Tells the flat faces of a mesh from the facets of a curved surface.
//!
//! A facet is the triangles that hang together in one plane. Those of a curved surface are about as
//! wide as their neighbours, and come in numbers. A flat face is much wider than the chamfer or the
//! fillet beside it.

use super::mesh::{Mesh, Side, area, unit};
use super::sets::Sets;
use super::{Point, around};

/// The least and the most degrees within which two triangles count as one plane. Between those, it
/// is as much as the rounding of their points could bend them.
const COPLANAR: [f64; 2] = [0.05, 10.0];

/// A lone triangle is often wider than a neighbour by chance, so its width counts for this much less.
const LONE_DISCOUNT: f64 = 3.0;

/// Sides of one edge that are this far apart in order are not compared, which bounds the work.
const MOST_SIDES: usize = 8;

/// Two faces that run along an edge in opposite directions.
pub type Joint = [Side; 2];

pub struct Facets<'a> {
    mesh: &'a Mesh,
    sides: Vec<Side>,
    rounding: f64,
    /// Each face's unit normal, or zero if it has no area.
    pub facing: Vec<Point>,
    /// Each face's facet, by the first face of that.
    pub of: Vec<u32>,
    /// For a facet of several triangles, its least and its greatest point along each axis.
    extremes: Vec<Option<[[u32; 2]; 3]>>,
}

impl<'a> Facets<'a> {
    pub fn new(mesh: &'a Mesh) -> Self {
        let facing = mesh.faces.iter().map(|&face| unit(area(mesh.corners(face)))).collect();
        let (count, sides) = (mesh.faces.len(), mesh.sides());
        let mut facets = Self {
            mesh,
            sides,
            rounding: rounding(&mesh.points),
            facing,
            of: Vec::new(),
            extremes: vec![None; count],
        };
        let mut planes = Sets::new(count);
        for [one, other] in
            facets.joints().filter(|&joint| facets.bends_less(joint, facets.noise(joint)))
        {
            planes.join(one.face(), other.face());
        }
        facets.of = (0..count).map(|face| planes.of(face) as u32).collect();
        for (face, first) in facets.of.iter().map(|&first| first as usize).enumerate() {
            if face == first {
                continue;
            }
            let extremes = facets.extremes[first].get_or_insert([[mesh.faces[face][0]; 2]; 3]);
            for (axis, ends) in extremes.iter_mut().enumerate() {
                let along = |point: u32| mesh.points[point as usize][axis];
                for point in mesh.faces[face].into_iter().chain(mesh.faces[first]) {
                    ends[0] = if along(point) < along(ends[0]) { point } else { ends[0] };
                    ends[1] = if along(point) > along(ends[1]) { point } else { ends[1] };
                }
            }
        }
        facets
    }

    /// An edge has more than one where faces are listed twice, or where three surfaces meet.
    pub fn joints(&self) -> impl Iterator<Item = Joint> {
        self.sides.iter().enumerate().flat_map(|(index, &one)| {
            let later = self.sides[index + 1..].iter().take(MOST_SIDES);
            let others = later.take_while(move |other| other.ends == one.ends);
            others.filter(move |other| other.rises != one.rises).map(move |&other| [one, other])
        })
    }

    pub fn bends_less(&self, [one, other]: Joint, degrees: f64) -> bool {
        self.facing[one.face()].dot(self.facing[other.face()]) > degrees.to_radians().cos()
    }

    /// The degrees by which a joint may bend though its faces were meant to lie in one plane.
    pub fn noise(&self, joint: Joint) -> f64 {
        let tilt = |side: Side| {
            let corners @ [a, b, c] = self.mesh.corners(self.mesh.faces[side.face()]);
            let longest = (b - a).length().max((c - b).length()).max((a - c).length());
            2.0 * self.rounding * longest / area(corners).length()
        };
        (tilt(joint[0]) + tilt(joint[1])).to_degrees().clamp(COPLANAR[0], COPLANAR[1])
    }

    /// Whether a face shares its facet with another, as those of a scan hardly ever do.
    pub fn is_polygon(&self, face: usize) -> bool {
        self.extremes[self.of[face] as usize].is_some()
    }

    /// The face whose facet is over so many times as wide as the other's, if either is a polygon.
    pub fn wider(&self, joint: Joint, times: f64) -> Option<usize> {
        let [first, second] = joint.map(|side| side.face());
        if self.of[first] == self.of[second] || !(self.is_polygon(first) || self.is_polygon(second))
        {
            return None;
        }
        let [one, other] = joint.map(|side| self.width(side));
        let (face, ratio) = if one > other { (first, one / other) } else { (second, other / one) };
        (ratio > times * if self.is_polygon(face) { 1.0 } else { LONE_DISCOUNT }).then_some(face)
    }

    /// How far a facet reaches from the line of one of its edges, times that edge's length.
    fn width(&self, side: Side) -> f64 {
        let point = |index: u32| self.mesh.points[index as usize];
        let extremes = self.extremes[self.of[side.face()] as usize].into_iter().flatten().flatten();
        let reach = |index: u32| area([side.ends[0], side.ends[1], index].map(point)).length();
        extremes.chain(self.mesh.faces[side.face()]).map(reach).fold(0.0, f64::max)
    }
}

/// The step that a file's coordinates were rounded to, judged by their digits.
fn rounding(points: &[Point]) -> f64 {
    let size = around(points.iter().copied()).size().length();
    let parts = || points.iter().flat_map(|point| point.0);
    let is_step =
        |step: &f64| parts().all(|part| (part / step - (part / step).round()).abs() < 0.01);
    // Steps that are coarse for the mesh's size are the designer's, and exact.
    let decimal =
        (1..=6).map(|digits| 0.1_f64.powi(digits)).find(is_step).filter(|&step| step < 1e-3 * size);
    let is_single = parts().all(|part| f64::from(part as f32) == part);
    let single =
        is_single.then(|| parts().map(f64::abs).fold(0.0, f64::max) * f64::from(f32::EPSILON));
    [decimal, single].into_iter().flatten().fold(1e-6 * size, f64::max)
}
