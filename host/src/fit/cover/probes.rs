//! The bounds that a mesh and the neighbours set on a patch and on its hem.

use super::SAFETY;
use super::border::Border;
use super::cone::{Cone, is_inside};
use super::ground::{Ground, SAGGING, Seen, Spot};
use super::layout::Layout;
use super::nodes::{Neighbour, Node, highest};
use super::rim;
use super::squares::{Bound, Shape, weighed};
use super::surface::blend;
use crate::fit::gap::Place;
use crate::fit::net::basis;
use crate::model::{Point, grid};

/// How far a hem is planned to pass under a neighbour. The sealing needs less.
const TUCK: f64 = 0.12;

/// How high a hem may be where there is no neighbour yet.
const HIGHEST_HEM: f64 = 0.3;

/// The sag from which a face is probed in its own middle.
const DEEP_SAG: f64 = 0.3;

/// About the most faces that a glance probes. Where there are more, each differs little from the next.
const GLANCED: usize = 500;

/// At a glance, a bound that is kept by more than this is left out.
const SLACK: f64 = 0.3;

/// A height that bounds nothing.
const FAR: f64 = 1e3;

/// Cells along each side of the grid for a close look.
const CLOSE_CELLS: usize = 16;

#[derive(Default)]
pub struct Probes {
    pub bounds: Vec<Bound>,
    /// How far the patch is outside them before it is pressed. It is negative inside.
    pub breach: f64,
    /// Each point of the mesh that was probed, with its place and whether that is on the rim.
    pub points: Vec<(Place, Point, bool)>,
}

/// Fills `probes` for one cone.
pub struct Prober<'a> {
    pub probes: &'a mut Probes,
    pub layout: &'a Layout<'a>,
    pub ground: &'a Ground<'a>,
    pub cone: &'a Cone,
    /// How far from the mesh the patch and its hem may be.
    pub limit: f64,
    /// The patch before it is pressed.
    pub shape: &'a Shape,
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
        self.probes.breach = -self.limit;
        for node in nodes {
            match (node.ground, node.is_on_rim()) {
                (Some(spot), true) => self.on_rim(spot, node.neighbour),
                (None, true) => {
                    self.bound(&self.sample(node.point, node.normal), [-self.limit, FAR], true)
                }
                (_, false) => self.within(node.point, node.normal),
            }
        }
    }

    /// Wherever the mesh is likely to be farthest from a smooth surface.
    pub fn at_facets(&mut self) {
        let (ground, surface) = (self.ground, self.ground.surface);
        for seen in self.faces() {
            let face = &surface.faces[seen.face];
            for i in (0..3).filter(|&i| face.owns[i] && is_inside(seen.corners[i])) {
                self.within(surface.points[face.points[i] as usize], face.normals[i]);
            }
            if face.sag > DEEP_SAG && is_inside(blend(seen.corners, [1.0; 3])) {
                self.at(Spot { face: seen.face, weights: [1.0 / 3.0; 3] });
            }
        }
        for stretch in ground.edges.iter().chain(&ground.borders) {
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
        self.above_hems();
    }

    /// Everywhere else that a search could have found a gap between those.
    pub fn look_closely(&mut self, borders: &[Border]) {
        let ground = self.ground;
        let mut spots = vec![None; grid(CLOSE_CELLS).count()];
        Ground::raster(&ground.faces, CLOSE_CELLS, &mut spots);
        spots.into_iter().flatten().for_each(|spot| self.at(spot));
        for seen in &ground.faces {
            let cells = ground.surface.faces[seen.face].cells();
            for [u, v] in grid(cells).filter(|[u, v]| cells > 1 && u + v < 1.0 + 1e-9) {
                let weights = [1.0 - u - v, u, v];
                if is_inside(blend(seen.corners, weights)) {
                    self.at(Spot { face: seen.face, weights });
                }
            }
        }
        for spot in rim::spans(ground.surface, &ground.faces).flat_map(|span| span.spots()) {
            self.on_rim(spot, highest(self.layout, spot.face, ground.point(spot)));
        }
        self.at_creases(borders, &[0.125, 0.25, 0.375, 0.625, 0.75, 0.875]);
    }

    fn faces(&self) -> impl Iterator<Item = &'a Seen> + use<'a> {
        let faces = &self.ground.faces;
        faces.iter().step_by(if self.is_close { 1 } else { (faces.len() / GLANCED).max(1) })
    }

    fn at_creases(&mut self, borders: &[Border], shares: &[f64]) {
        let walls = self.cone.walls();
        for border in borders {
            let facing = self.ground.surface.faces[border.stretch.face].facing;
            for &share in shares {
                let point = self.ground.point(border.stretch.at(share));
                let sight = point - self.cone.focus;
                let lean = sight.dot(border.outward) / sight.dot(facing);
                if let Some(heights) = border.heights(border.reach(point, &walls), lean, self.limit)
                {
                    self.bound(&self.sample(point, facing), heights, false);
                }
            }
        }
    }

    fn above_hems(&mut self) {
        let (ground, mut seen) = (self.ground, Vec::new());
        for (index, lid) in self.faces().flat_map(|seen| self.layout.over(seen.face)) {
            if seen.contains(&index) {
                continue;
            }
            seen.push(index);
            for &(point, face) in
                lid.hem.iter().step_by(if self.is_close { 1 } else { 1 + lid.hem.len() / 40 })
            {
                if ground.has(face) && is_inside(self.cone.project(point)) {
                    let sample = self.sample(point, ground.surface.faces[face].facing);
                    self.bound(&sample, [TUCK, FAR], false);
                }
            }
        }
    }

    fn at(&mut self, spot: Spot) {
        let normal = self.ground.surface.faces[spot.face].normal_at(spot.weights);
        self.within(self.ground.point(spot), normal);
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

    fn on_rim(&mut self, spot: Spot, neighbour: Option<Neighbour>) {
        let (face, point) = (&self.ground.surface.faces[spot.face], self.ground.point(spot));
        // Along a slanting line of sight, the normal that is nearer to it gives the longer distance.
        let (smooth, sight) = (face.normal_at(spot.weights), point - self.cone.focus);
        let normal = if smooth.dot(sight) > face.facing.dot(sight) { smooth } else { face.facing };
        let highest = neighbour.map_or(HIGHEST_HEM, |neighbour| neighbour.height - TUCK);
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

    /// Keeps the patch or its hem between two heights over a point.
    #[inline(always)]
    fn bound(&mut self, sample: &Sample, [low, high]: [f64; 2], is_hem: bool) {
        let &Sample { weights, g, own, from_focus } = sample;
        let own = if is_hem { own + self.shape.skirt } else { own };
        let height = from_focus * (g - own) / own;
        let breach = (low - height).max(height - high);
        // A hem that is too high needs only a longer skirt.
        self.probes.breach = self.probes.breach.max(if is_hem { low - height } else { breach });
        if breach > -SLACK || self.is_close {
            let range = [g * from_focus / (from_focus + high), g * from_focus / (from_focus + low)];
            self.probes.bounds.push(Bound { weights, range, per_g: from_focus / g, is_hem });
        }
    }
}
