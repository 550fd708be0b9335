//! Fits a patch to the mesh inside one outline, and judges it.

use super::OVERLAP;
use super::border::{Border, MOST_REACH, trimmed};
use super::cone::{Cone, Outline};
use super::convex::Wedge;
use super::layout::Layout;
use super::nodes::{self, Node};
use super::patch::{CoverPatch, HeightField};
use super::probes::{Prober, Probes};
use super::region::{FacePoint, ProjectedFace, Region};
use super::rim;
use super::score::{Errors, LEAST_COST, area_penalty, merit};
use super::solve::{Controls, follow, weighed};
use crate::fit::distance::{Proximity, on_side};
use crate::fit::plane::Plane;
use crate::model::Point;
use std::array::from_fn;

/// How far a patch may be from the mesh: in an estimate, when it is verified, and by true distances. Each
/// leaves the next some room, since that looks at more points.
const LIMITS: [f64; 3] = [0.945, 0.97, 0.985];

/// A point that is nearer than this to the mesh along its line of sight needs no true distance.
const SURELY_NEAR: f64 = 0.9;

/// Deep enough to pass under a neighbour that is laid later.
const LEAST_SKIRT: f64 = 0.3;

/// The farthest that a focus may be, in diagonals of its patch. A far one costs digits in fixed point.
const FARTHEST_FOCUS: f64 = 5.0;

/// The most blur that a patch may have. Fixed point thickens one with more until it shades its neighbours.
const MOST_BLUR: f64 = 0.01;

/// A slope that makes less than this height across a patch cannot be seen.
const UNSEEN: f64 = 0.15;

/// How far a rim's normal turns from the mesh's to its neighbour's. It is over half, since the neighbour has
/// already been laid. Found by trial.
const MEETING: f64 = 0.7;

/// A patch aims this high over the mesh, since its skirt takes room below.
const LIFT: f64 = 0.1;

/// What a search needs to know of an outline.
#[derive(Clone, Copy)]
pub struct Estimate {
    /// With its corners on the patch.
    pub outline: Outline,
    pub score: f64,
    pub excess: f64,
}

pub struct Trial<'a> {
    layout: &'a Layout<'a>,
    mesh: &'a Proximity<'a, [Point; 3]>,
    seed: FacePoint,
    /// Whether a smaller patch is the better one.
    pub is_on_subpatch: bool,
    pub least_skirt: f64,
    /// Places on each side at which the rim is measured, if it overhangs.
    pub overhang_steps: usize,
    region: Region<'a>,
    borders: Vec<Border>,
    nodes: Vec<Node>,
    probes: Probes,
    polygons: [Vec<Point>; 2],
}

/// An outline that has been laid out on the mesh.
struct Plot {
    cone: Cone,
    core: Wedge,
}

impl<'a> Trial<'a> {
    /// Every patch that it passes covers the `seed`.
    pub fn new(
        layout: &'a Layout<'a>,
        mesh: &'a Proximity<'a, [Point; 3]>,
        seed: FacePoint,
    ) -> Self {
        let (borders, nodes, probes, polygons) = Default::default();
        let region = Region::new(layout.surface);
        Self {
            layout,
            mesh,
            seed,
            is_on_subpatch: false,
            least_skirt: LEAST_SKIRT,
            overhang_steps: 24,
            region,
            borders,
            nodes,
            probes,
            polygons,
        }
    }

    /// None for an outline that is no patch at all, or cannot score above `floor`. A side that is
    /// far past a border is first drawn in, to `spare` beyond the least.
    pub fn estimate(&mut self, outline: Outline, spare: f64, floor: f64) -> Option<Estimate> {
        let mut cone = self.flood(outline)?;
        let walls = cone.walls();
        if self.borders.iter().any(|border| border.most_reach(&walls) > MOST_REACH) {
            cone =
                self.flood(trimmed(self.layout.surface, (outline, &cone), &self.borders, spare))?;
        }
        let plot = self.plot(cone)?;
        let merit = match self.is_on_subpatch {
            true => area_penalty(&self.nodes),
            false => self.worth(&plot.core).ln() + merit(self.layout, &self.nodes),
        };
        if merit - LEAST_COST <= floor {
            return None;
        }
        let (field, _, errors) = self.solve(&plot, Some(merit - floor))?;
        let (score, excess) = (merit - errors.cost(), errors.excess());
        (score > floor).then(|| Estimate { outline: field.outline(), score, excess })
    }

    /// The patch for an outline, if it is sound everywhere.
    pub fn verify(&mut self, outline: Outline) -> Option<CoverPatch> {
        let cone = self.flood(outline)?;
        let plot = self.plot(cone)?;
        let (field, skirt, errors) = self.solve(&plot, None)?;
        if errors.violation > 0.0 || errors.excess() > 0.15 {
            return None;
        }
        field.blur().filter(|&blur| blur <= MOST_BLUR)?;
        let room = self.room(&field).filter(|&room| room >= 0.9 * skirt)?;
        let (core, worth) = (plot.core, self.worth(&plot.core));
        let skirt_edge = |spot: FacePoint| {
            let place = cone.locate(self.region.point(spot)).0;
            (cone.point(place, field.g(place) + room), spot.face)
        };
        let (own, past) = self.region.faces.split_at(self.region.own().len());
        let [faces, overhung] = [own, past]
            .map(|faces| faces.iter().map(|seen: &ProjectedFace| seen.face as u32).collect());
        let rim = rim::spans(self.layout.surface, &self.region.faces).flat_map(|span| span.spots());
        let skirt_edge = rim.map(skirt_edge).collect();
        let middle = &self.nodes[self.nodes.len() / 2];
        let is_usable = middle.past.is_none() && core.depth(middle.point) > 0.0;
        let middle = middle.under.filter(|_| is_usable).unwrap_or(self.seed);
        Some(CoverPatch {
            field,
            core,
            skirt_limit: room,
            middle,
            faces,
            overhung,
            skirt_edge,
            worth,
        })
    }

    fn flood(&mut self, outline: Outline) -> Option<Cone> {
        let (cone, [a, b, c, d]) = (Cone::new(outline)?, outline.corners);
        let size = (c - a).length().max((d - b).length());
        let seed = self.region.point(self.seed);
        let is_usable = (a - outline.focus).length() < FARTHEST_FOCUS * size
            && cone.walls().iter().all(|wall| wall.depth(seed) > 0.0);
        is_usable.then_some(())?;
        self.region.flood(&cone, self.seed.face)?;
        self.borders = Border::all(&self.region);
        Some(cone)
    }

    fn plot(&mut self, cone: Cone) -> Option<Plot> {
        self.region.spill(&cone)?;
        (!self.region.faces.iter().any(|seen| self.layout.is_barred[seen.face])).then_some(())?;
        nodes::fill(&mut self.nodes, self.layout, &self.region, &cone, &self.borders)?;
        let core = self.core(&cone);
        core.contains(self.region.point(self.seed)).then_some(())?;
        Some(Plot { cone, core })
    }

    fn worth(&mut self, core: &Wedge) -> f64 {
        let faces = self.region.own().iter().map(|seen| seen.face);
        self.layout.worth(core, faces, &mut self.polygons)
    }

    fn core(&self, cone: &Cone) -> Wedge {
        let (walls, mut insets) = (cone.walls(), [None; 4]);
        for border in &self.borders {
            let facing = self.layout.surface.faces[border.stretch.face].facing;
            if let Some(side) = border.side(&walls, facing) {
                let inset = border.least_reach() * -walls[side].normal.dot(border.outward);
                insets[side] = Some(inset.max(insets[side].unwrap_or(0.0)));
            }
        }
        Wedge(from_fn(|side| Plane {
            offset: walls[side].offset + insets[side].unwrap_or(OVERLAP),
            ..walls[side]
        }))
    }

    /// The patch, the skirt that it was planned with, and its errors. An estimate has so much `credit`,
    /// and ends once its errors have cost more.
    fn solve(
        &mut self,
        &Plot { cone, .. }: &Plot,
        credit: Option<f64>,
    ) -> Option<(HeightField, f64, Errors)> {
        let (is_close, credit) = (credit.is_none(), credit.unwrap_or(f64::MAX));
        let wanted = |node: &Node| {
            let normal = match node.across_seam(self.layout.surface) {
                Some(other) => node.normal + (other - node.normal) * MEETING,
                None => node.normal,
            };
            let per_height = normal.dot(node.point - cone.focus).recip();
            let [du, dv] = [0, 1].map(|axis| normal.dot(cone.edges[axis]) * per_height);
            [normal.dot(cone.sight(node.place)) * per_height * (1.0 - LIFT * per_height), du, dv]
        };
        let values = follow(self.nodes.iter().map(wanted));

        let (layout, region, limit) = (self.layout, &self.region, LIMITS[usize::from(is_close)]);
        let per_g =
            |node: &Node| node.normal.dot(node.point - cone.focus) * cone.project(node.point)[2];
        let widest = self.nodes.iter().step_by(4).map(per_g).fold(0.0, f64::max);
        let mut shape = Controls { values, skirt: self.least_skirt / widest };
        let (probes, cone) = (&mut self.probes, &cone);
        let mut prober = Prober { probes, layout, region, cone, limit, shape: &shape, is_close };
        prober.at_nodes(&self.nodes);
        // Under a subpatch the mesh is fine and smooth, so its nodes tell enough for an estimate.
        if is_close || !self.is_on_subpatch {
            prober.at_faces();
        }
        prober.at_joins(&self.borders);
        if is_close {
            prober.verify(&self.borders);
        }
        let mut errors =
            Errors { height: 1.0 + self.probes.violation / limit, ..Errors::default() };
        (errors.cost() < credit).then_some(())?;
        errors.violation = shape.constrain(&self.probes.bounds, !is_close);
        (errors.cost() < credit).then_some(())?;
        let field = HeightField { cone: *cone, values: shape.values };
        [errors.angle, errors.kink, errors.overhang] = self.errors_at_nodes(&field, shape.skirt);
        Some((field, shape.skirt, errors))
    }

    /// In angle, in kink and in overhang.
    fn errors_at_nodes(&self, field: &HeightField, skirt: f64) -> [f64; 3] {
        let (surface, walls) = (self.layout.surface, field.cone.walls());
        let [a, b, c, d] = field.outline().corners;
        let width = 0.5 * (b - a + c - d).length().min((d - a + c - b).length());
        let reaches = self.borders.iter().map(|border| border.most_reach(&walls) / MOST_REACH);
        let (mut overhang, mut squares) = (reaches.fold(0.0, f64::max), [0.0_f64; 2]);
        for node in &self.nodes {
            let (g, gradient) = field.sample(node.place);
            if let Some(border) = node.past {
                for g in [g, g + if node.is_on_rim() { skirt } else { 0.0 }] {
                    let point = field.cone.point(node.place, g);
                    overhang =
                        overhang.max(self.borders[border].distance(surface, point) / LIMITS[0]);
                }
            }
            let normal = gradient * gradient.length().recip();
            let per_square = (surface.faces[node.face].angle_tolerance + UNSEEN / width).powi(-2);
            let square = |other: Point| (normal - other).dot(normal - other) * per_square;
            squares[0] = squares[0].max(square(node.normal));
            if let Some(other) = node.across_seam(surface) {
                squares[1] = squares[1].max(square(other));
            }
        }
        let [angle, kink] = squares.map(f64::sqrt);
        [angle, kink, overhang]
    }

    /// How much larger g may be at the skirt edge, by true distances. None if the patch itself is too far.
    fn room(&self, field: &HeightField) -> Option<f64> {
        let distance = |point: Point, known: Option<Point>| match known {
            Some(known) if (point - known).length() < SURELY_NEAR => SURELY_NEAR,
            _ => self.mesh.distance(point, 1.0),
        };
        let skirt_edges = self.probes.bounds.iter().filter(|bound| bound.is_skirt_edge);
        let slack =
            skirt_edges.map(|bound| bound.range[1] - weighed(&field.values, &bound.weights));
        let mut room = slack.fold(f64::MAX, f64::min);

        let steps = if self.borders.is_empty() { 0 } else { self.overhang_steps };
        let rim = (0..4 * steps).map(|i| on_side(i / steps, (i % steps) as f64 / steps as f64));
        let probed =
            self.probes.points.iter().map(|&(place, point, rim)| (place, Some(point), rim));
        for (place, known, is_on_rim) in probed.chain(rim.map(|place| (place, None, true))) {
            let g = field.g(place);
            let back = known.map_or(0.0, |point| field.over(point).0.abs());
            (distance(field.cone.point(place, g), known).max(back) <= LIMITS[2]).then_some(())?;
            while is_on_rim && distance(field.cone.point(place, g + room), known) > LIMITS[2] {
                room *= 0.95;
            }
        }
        Some(room)
    }
}
