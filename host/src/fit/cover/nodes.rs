//! The grid of points that a patch is fitted to.

use super::border::Border;
use super::cone::Cone;
use super::layout::Layout;
use super::region::{FacePoint, ProjectedFace, Region};
use super::solve::{CELLS, NODES};
use super::surface::Surface;
use crate::fit::distance::Uv;
use crate::model::{Point, grid};

/// The cosine of the most that a line of sight may slant to the smooth surface. Past it, a quadratic in g
/// follows poorly.
const MOST_SLANT: f64 = 0.4;

/// A patch that is this far past a border is not worth judging, since trimming could not bring it back.
const ADRIFT: f64 = 4.0;

/// The nearest that a focus may be to the surface's plane. A skirt and an error of a tolerance each must not
/// reach it.
const NEAREST_FOCUS: f64 = 2.5;

#[derive(Clone, Copy)]
pub struct Node {
    pub place: Uv,
    /// Past a border, the surface goes straight on.
    pub point: Point,
    pub normal: Point,
    pub face: usize,
    /// The border that it lies past.
    pub past: Option<usize>,
    /// What is really under it.
    pub under: Option<FacePoint>,
    /// On the rim, the highest patch there.
    pub neighbour: Option<Neighbour>,
}

#[derive(Clone, Copy)]
pub struct Neighbour {
    pub height: f64,
    pub normal: Point,
    /// How far the point is inside a core.
    pub depth: f64,
}

impl Node {
    pub fn is_on_rim(&self) -> bool {
        self.place.iter().any(|&at| at == 0.0 || at == 1.0)
    }

    /// The normal across the seam here, if the patch has to line up with that.
    pub fn across_seam(&self, surface: &Surface) -> Option<Point> {
        self.neighbour.filter(|_| surface.shows_kinks && self.past.is_none()).map(|it| it.normal)
    }
}

pub fn fill(
    nodes: &mut Vec<Node>,
    layout: &Layout<'_>,
    region: &Region<'_>,
    cone: &Cone,
    borders: &[Border],
) -> Option<()> {
    let (surface, mut own) = (region.surface, [None; NODES]);
    Region::raster(region.own(), CELLS, &mut own);
    let mut any = own;
    Region::raster(&region.faces[region.own().len()..], CELLS, &mut any);
    nodes.clear();
    for (index, place) in grid(CELLS).enumerate() {
        let (point, spot, past) = match own[index] {
            Some(spot) => (region.point(spot), spot, None),
            None => {
                let (point, spot, border) = straight_on(region, cone, borders, place)?;
                (point, spot, Some(border))
            }
        };
        let (normal, sight) =
            (surface.faces[spot.face].normal_at(spot.weights), point - cone.focus);
        let height = normal.dot(sight);
        if height < NEAREST_FOCUS || height * height < MOST_SLANT * MOST_SLANT * sight.dot(sight) {
            return None;
        }
        let (face, under) = (spot.face, any[index]);
        let mut node = Node { place, point, normal, face, past, under, neighbour: None };
        if let Some(spot) = under.filter(|_| node.is_on_rim()) {
            node.neighbour = highest(layout, spot.face, region.point(spot));
        }
        nodes.push(node);
    }
    Some(())
}

/// The point at a place on the plane of the nearest border's face, the nearest of that border, and which it is.
fn straight_on(
    region: &Region<'_>,
    cone: &Cone,
    borders: &[Border],
    place: Uv,
) -> Option<(Point, FacePoint, usize)> {
    // Borders are compared by their angle from the line of sight, since its depth is not known yet.
    let line = cone.sight(place).normalized();
    let apart = |border: &Border| {
        let [from, to] = border.ends.map(|end| (end - cone.focus).cross(line));
        let share = (from.dot(from - to) / (from - to).dot(from - to)).clamp(0.0, 1.0);
        let nearest = from + (to - from) * if share.is_nan() { 0.0 } else { share };
        nearest.dot(nearest)
    };
    let (index, _) = borders.iter().map(apart).enumerate().min_by(|a, b| a.1.total_cmp(&b.1))?;
    let face = borders[index].stretch.face;
    let point = region.point(ProjectedFace::new(region.surface, cone, face).at(place));
    let (spot, distance) = borders[index].nearest(region.surface, point);
    (distance < ADRIFT).then_some((point, spot, index))
}

/// The highest patch over a point of a face.
pub fn highest(layout: &Layout<'_>, face: usize, point: Point) -> Option<Neighbour> {
    let patches = layout.over(face).filter(|(_, patch)| patch.field.spans(point));
    let neighbours = patches.map(|(_, patch)| {
        let (height, normal) = patch.field.over(point);
        Neighbour { height, normal, depth: patch.core.depth(point) }
    });
    neighbours.reduce(|one, other| Neighbour {
        depth: one.depth.max(other.depth),
        ..if one.height > other.height { one } else { other }
    })
}
