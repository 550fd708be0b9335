//! The bounds that a mesh and the neighbours set on a patch and on its skirt edge.

use super::SAFETY;
use super::border::Border;
use super::cone::{Cone, is_inside};
use super::layout::Layout;
use super::nodes::{Neighbour, Node, highest};
use super::region::{FacePoint, ProjectedFace, Region, SAGGING};
use super::rim;
use super::solve::{Bound, Controls, weighed};
use super::surface::blend;
use crate::fit::distance::Uv;
use crate::fit::net::basis;
use crate::model::{Point, grid};

/// How far a skirt edge is planned to pass under a neighbour: twice the `SAFETY` that sealing needs.
const TUCK: f64 = 0.12;

/// How high a skirt edge may be where there is no neighbour yet. A later one can then pass above it within
/// the tolerance.
const HIGHEST_SKIRT_EDGE: f64 = 0.3;

/// The sag from which a face is probed in its own middle, where it is farthest from the smooth surface.
const DEEP_SAG: f64 = 0.3;

/// About the most faces that an estimate probes. Where there are more, each differs little from the next.
const ESTIMATED_FACES: usize = 500;

/// In an estimate, a bound that is kept by more than this is left out, since a net seldom moves so far.
const SLACK: f64 = 0.3;

/// A height that bounds nothing.
const FAR: f64 = 1e3;

/// Cells along each side of the grid that verifies a patch: twice as fine as the one that it is fitted to.
const CLOSE_CELLS: usize = 16;

#[derive(Default)]
pub struct Probes {
    pub bounds: Vec<Bound>,
    /// How far the patch is outside them before it is constrained. It is negative inside.
    pub violation: f64,
    /// Each point of the mesh that was probed, with its place and whether that is on the rim.
    pub points: Vec<(Uv, Point, bool)>,
}

/// Fills `probes` for one cone.
pub struct Prober<'a> {
    pub probes: &'a mut Probes,
    pub layout: &'a Layout<'a>,
    pub region: &'a Region<'a>,
    pub cone: &'a Cone,
    /// How far from the mesh the patch and its skirt edge may be.
    pub limit: f64,
    /// The patch before it is constrained.
    pub shape: &'a Controls,
    pub is_close: bool,
}

/// A point of the mesh, as the patch sees it.
struct Sample {
    weights: [[f64; 4]; 2],
    /// The point's g, and the patch's at the same place.
    g: f64,
    own: f64,
    /// How far the focus is under the point's plane.
    from_focus: f64,
}

impl<'a> Prober<'a> {
    /// Starts afresh.
    pub fn at_nodes(&mut self, nodes: &[Node]) {
        self.probes.bounds.clear();
        self.probes.points.clear();
        self.probes.violation = -self.limit;
        for node in nodes {
            match (node.under, node.is_on_rim()) {
                (Some(spot), true) => self.on_rim(spot, node.neighbour),
                (None, true) => {
                    self.bound(&self.sample(node.point, node.normal), [-self.limit, FAR], true)
                }
                (_, false) => self.within(node.point, node.normal),
            }
        }
    }

    /// Wherever the mesh is likely to be farthest from a smooth surface.
    pub fn at_faces(&mut self) {
        let (region, surface) = (self.region, self.region.surface);
        for seen in self.faces() {
            let face = &surface.faces[seen.face];
            for i in (0..3).filter(|&i| face.owns[i] && is_inside(seen.corners[i])) {
                self.within(surface.points[face.points[i] as usize], face.normals[i]);
            }
            if face.sag > DEEP_SAG && is_inside(blend(seen.corners, [1.0; 3])) {
                self.at(FacePoint { face: seen.face, weights: [1.0 / 3.0; 3] });
            }
        }
        for stretch in region.edges.iter().chain(&region.borders) {
            let sag = surface.faces[stretch.face].sag;
            if sag > SAGGING {
                self.at(stretch.at(0.5));
            }
            for end in (0..2).filter(|&end| sag > SAGGING && stretch.shares[end] != end as f64) {
                self.on_rim(stretch.at(end as f64), None);
            }
        }
    }

    /// Where it meets the other side of a crease, and the neighbours.
    pub fn at_joins(&mut self, borders: &[Border]) {
        self.at_creases(borders, &[0.0, 0.5, 1.0]);
        self.above_skirt_edges();
    }

    /// Everywhere else that a search could have found a gap between those.
    pub fn verify(&mut self, borders: &[Border]) {
        let region = self.region;
        let mut spots = vec![None; grid(CLOSE_CELLS).count()];
        Region::raster(&region.faces, CLOSE_CELLS, &mut spots);
        spots.into_iter().flatten().for_each(|spot| self.at(spot));
        for seen in &region.faces {
            let cells = region.surface.faces[seen.face].cells();
            for [u, v] in grid(cells).filter(|[u, v]| cells > 1 && u + v < 1.0 + 1e-9) {
                let weights = [1.0 - u - v, u, v];
                if is_inside(blend(seen.corners, weights)) {
                    self.at(FacePoint { face: seen.face, weights });
                }
            }
        }
        for spot in rim::spans(region.surface, &region.faces).flat_map(|span| span.spots()) {
            self.on_rim(spot, highest(self.layout, spot.face, region.point(spot)));
        }
        self.at_creases(borders, &[0.125, 0.25, 0.375, 0.625, 0.75, 0.875]);
    }

    fn faces(&self) -> impl Iterator<Item = &'a ProjectedFace> + use<'a> {
        let faces = &self.region.faces;
        faces.iter().step_by(if self.is_close { 1 } else { (faces.len() / ESTIMATED_FACES).max(1) })
    }

    fn at_creases(&mut self, borders: &[Border], shares: &[f64]) {
        let walls = self.cone.walls();
        for border in borders {
            let facing = self.region.surface.faces[border.stretch.face].facing;
            for &share in shares {
                let point = self.region.point(border.stretch.at(share));
                let sight = point - self.cone.focus;
                let lean = sight.dot(border.outward) / sight.dot(facing);
                if let Some(heights) = border.heights(border.reach(point, &walls), lean, self.limit)
                {
                    self.bound(&self.sample(point, facing), heights, false);
                }
            }
        }
    }

    fn above_skirt_edges(&mut self) {
        let (region, mut seen) = (self.region, Vec::new());
        for (index, patch) in self.faces().flat_map(|seen| self.layout.over(seen.face)) {
            if seen.contains(&index) {
                continue;
            }
            seen.push(index);
            for &(point, face) in patch.skirt_edge.iter().step_by(if self.is_close {
                1
            } else {
                1 + patch.skirt_edge.len() / 40
            }) {
                if region.has(face) && is_inside(self.cone.project(point)) {
                    let sample = self.sample(point, region.surface.faces[face].facing);
                    self.bound(&sample, [TUCK, FAR], false);
                }
            }
        }
    }

    fn at(&mut self, spot: FacePoint) {
        let normal = self.region.surface.faces[spot.face].normal_at(spot.weights);
        self.within(self.region.point(spot), normal);
    }

    #[inline(always)]
    fn within(&mut self, point: Point, normal: Point) {
        // A triangle that is kept may have to sink under it.
        self.bound(&self.sample(point, normal), [0.5 * SAFETY - self.limit, self.limit], false);
        self.note(point, false);
    }

    fn note(&mut self, point: Point, is_on_rim: bool) {
        if self.is_close {
            self.probes.points.push((self.cone.locate(point).0, point, is_on_rim));
        }
    }

    fn on_rim(&mut self, spot: FacePoint, neighbour: Option<Neighbour>) {
        let (face, point) = (&self.region.surface.faces[spot.face], self.region.point(spot));
        // Along a slanting line of sight, the normal that is nearer to it gives the longer distance.
        let (smooth, sight) = (face.normal_at(spot.weights), point - self.cone.focus);
        let normal = if smooth.dot(sight) > face.facing.dot(sight) { smooth } else { face.facing };
        let highest = neighbour.map_or(HIGHEST_SKIRT_EDGE, |neighbour| neighbour.height - TUCK);
        let sample = self.sample(point, normal);
        self.bound(&sample, [-self.limit, highest], true);
        self.bound(&sample, [-self.limit, self.limit], false);
        self.note(point, true);
    }

    #[inline(always)]
    fn sample(&self, point: Point, normal: Point) -> Sample {
        let ([u, v], g) = self.cone.locate(point);
        let weights = [basis(u)[0], basis(v)[0]];
        let from_focus = normal.dot(point - self.cone.focus).max(1.5);
        Sample { weights, g, own: weighed(&self.shape.values, &weights), from_focus }
    }

    /// Keeps the patch or its skirt edge between two heights over a point.
    #[inline(always)]
    fn bound(&mut self, sample: &Sample, [low, high]: [f64; 2], is_skirt_edge: bool) {
        let &Sample { weights, g, own, from_focus } = sample;
        let own = if is_skirt_edge { own + self.shape.skirt } else { own };
        let height = from_focus * (g - own) / own;
        let violation = (low - height).max(height - high);
        // A skirt edge that is too high needs only a longer skirt.
        self.probes.violation =
            self.probes.violation.max(if is_skirt_edge { low - height } else { violation });
        if violation > -SLACK || self.is_close {
            let range = [g * from_focus / (from_focus + high), g * from_focus / (from_focus + low)];
            self.probes.bounds.push(Bound { weights, range, per_g: from_focus / g, is_skirt_edge });
        }
    }
}
