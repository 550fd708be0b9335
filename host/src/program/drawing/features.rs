//! The lines that show a surface's shape: its open edges, its creases and its silhouettes.

use super::lookout::{CURVED_CLEARANCE, FLAT_CLEARANCE, Lookout, Mark};
use super::{Line, Point};
use raystrip_core::Vector;
use raystrip_core::internal::{Object, Sheet, SheetPoint, world_from_local};
use raystrip_core::polygon::Projective;

/// A curve is followed in straight pieces of about this many pixels.
const PIECE: f64 = 5.0;

/// How far past a curved edge, in pixels, its neighbour is looked for. Fitted patches do not quite meet.
const CURVED_REACH: f64 = 0.75;

/// A sheet in the world.
pub struct Placed<'a> {
    pub index: usize,
    object: &'a Object<f64, 3>,
    to_world: Projective<f64>,
    sheet: Sheet<'a, f64>,
}

impl<'a> Placed<'a> {
    pub fn new(index: usize, object: &'a Object<f64, 3>, sheet: Sheet<'a, f64>) -> Self {
        Self { index, object, to_world: world_from_local(object, Vector([0.0; 3])), sheet }
    }

    pub fn point(&self, place: SheetPoint<f64>) -> Point {
        self.to_world.point(self.sheet.point(place)).resized()
    }

    fn normal(&self, place: SheetPoint<f64>) -> Point {
        self.object.placement.world_normal(self.sheet.normal(place))
    }

    pub fn is_curved(&self) -> bool {
        matches!(self.sheet, Sheet::Ball(_) | Sheet::Patch(..) | Sheet::FreeForm(_))
    }

    /// How far from its lines, in pixels, a ray has to start.
    pub fn clearance(&self, lookout: &Lookout<'_>) -> f64 {
        // A sealed patch may be a step below its neighbour, and a facet below the surface that it stands for.
        let roughness = match self.sheet {
            Sheet::Patch(patch, ..) => patch.clearance,
            Sheet::Facet(triangle) => triangle.clearance,
            _ => 0.0,
        };
        let pixels =
            roughness * self.object.placement.scale / lookout.pixel_at(self.point([-0.5; 2]));
        pixels.max(if self.is_curved() { CURVED_CLEARANCE } else { FLAT_CLEARANCE })
    }

    /// Hands `visit` triangles that are fine enough for a view.
    pub fn triangles<V>(
        &self,
        lookout: &Lookout<'_>,
        vertex: impl Fn(SheetPoint<f64>) -> V,
        mut visit: impl FnMut([&V; 3]),
    ) {
        self.sheet.triangles(self.density(lookout), vertex, |corners, _| visit(corners));
    }

    fn density(&self, lookout: &Lookout<'_>) -> u32 {
        let across = |from: SheetPoint<f64>| {
            (self.point(from) - self.point(from.map(|part| -part))).length()
        };
        let pixels =
            across([1.0, 1.0]).max(across([1.0, -1.0])) / lookout.pixel_at(self.point([0.0; 2]));
        if self.is_curved() {
            ((pixels / PIECE) as u32 / self.sheet.cells(1)).clamp(2, 48)
        } else {
            1
        }
    }

    /// Adds its edges where they are open, or creased, or where the surface turns out of sight.
    pub fn edges(&self, lookout: &Lookout<'_>, crease_cosine: f64, lines: &mut Vec<Line>) {
        let square = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
        let triangle = [[-1.0, -1.0], [1.0, -1.0], [-1.0, 1.0]];
        let (corners, middle): (&[_], _) = match self.sheet {
            Sheet::Ball(_) => return,
            sheet if sheet.is_triangle() => (&triangle, [-1.0 / 3.0; 2]),
            _ => (&square, [0.0; 2]),
        };
        let pieces = self.density(lookout);
        for (side, piece) in
            (0..corners.len()).flat_map(|side| (0..pieces).map(move |piece| (side, piece)))
        {
            let (from, to) = (corners[side], corners[(side + 1) % corners.len()]);
            let place =
                |share: f64| between(from, to, (f64::from(piece) + share) / f64::from(pieces));
            let ends = [0.0, 1.0].map(|share| self.point(place(share)));
            // A side may have shrunk to a pole.
            if (ends[1] - ends[0]).length() < FLAT_CLEARANCE * lookout.pixel_at(ends[0]) {
                continue;
            }
            let mark = |share: f64| {
                let (point, normal) = (self.point(place(share)), self.normal(place(share)));
                let inward = self.point(between(place(share), middle, 1e-3)) - point;
                let across = normal.cross(ends[1] - ends[0]).normalized();
                let outward = if across.dot(inward) > 0.0 { -across } else { across };
                self.edge_mark(lookout, crease_cosine, [point, normal, outward])
            };
            lookout.follow(self.index, ends, mark, lines);
        }
    }

    fn edge_mark(
        &self,
        lookout: &Lookout<'_>,
        crease_cosine: f64,
        [point, normal, outward]: [Point; 3],
    ) -> Option<Mark> {
        let is_smooth = |normal: Point, outward: Point| {
            let next = self.neighbour(lookout, point, normal, outward);
            next.is_some_and(|next| {
                next.dot(normal) >= crease_cosine
                    && (lookout.facing(point, next) > 0.0) == (lookout.facing(point, normal) > 0.0)
            })
        };
        let is_box = matches!(self.sheet, Sheet::Box(..));
        // A box's other face may be the one that goes on.
        if is_smooth(normal, outward) || (is_box && is_smooth(outward, normal)) {
            return None;
        }
        let is_rounded = self.clearance(lookout) > FLAT_CLEARANCE;
        let lifts = if is_rounded { [normal, -normal] } else { [Vector([0.0; 3]); 2] };
        let other_side = if is_box { outward - normal * 0.5 } else { -normal - outward * 0.5 };
        let sides = [normal - outward * 0.5, if self.is_curved() { normal } else { other_side }];
        Some(Mark { point, lifts, sides: Some(sides), clearance: self.clearance(lookout) })
    }

    /// The normal of a like surface just past an edge, if there is one.
    fn neighbour(
        &self,
        lookout: &Lookout<'_>,
        point: Point,
        normal: Point,
        outward: Point,
    ) -> Option<Point> {
        let reach = lookout.pixel_at(point)
            * if self.is_curved() {
                CURVED_REACH.max(self.clearance(lookout))
            } else {
                FLAT_CLEARANCE
            };
        let hit = lookout.nearest_hit(point + (outward + normal * 2.0) * reach, -normal)?;
        // Only a closed body's normals say which side is outside.
        let is_reversed =
            hit.normal.dot(normal) < 0.0 && !lookout.scene.objects[hit.object].form.is_closed();
        (hit.distance < 4.0 * reach && lookout.are_alike(self.object, hit.object))
            .then_some(if is_reversed { -hit.normal } else { hit.normal })
    }

    /// Adds the curves on which it turns from facing the eye to facing away.
    pub fn silhouettes(&self, lookout: &Lookout<'_>, lines: &mut Vec<Line>) {
        if !self.is_curved() && !matches!(self.sheet, Sheet::Facet(_)) {
            return;
        }
        let vertex = |place| (place, lookout.facing(self.point(place), self.normal(place)));
        self.triangles(lookout, vertex, |corners| {
            let Some([from, to]) = crossings(corners.map(|corner| corner.1), |a, b, share| {
                between(corners[a].0, corners[b].0, share)
            }) else {
                return;
            };
            let mark = |share: f64| {
                let (point, normal) =
                    (self.point(between(from, to, share)), self.normal(between(from, to, share)));
                Some(Mark {
                    point,
                    lifts: [normal, -normal],
                    sides: Some([normal; 2]),
                    clearance: self.clearance(lookout),
                })
            };
            lookout.follow(self.index, [self.point(from), self.point(to)], mark, lines);
        });
    }
}

/// The two places on a triangle's edges where a value that is given at its corners passes zero.
/// `at` takes two corners and a share of the way between them.
pub fn crossings<T>(values: [f64; 3], at: impl Fn(usize, usize, f64) -> T) -> Option<[T; 2]> {
    let is_above = values.map(|value| value > 0.0);
    let alone = (0..3)
        .find(|&i| is_above[i] != is_above[(i + 1) % 3] && is_above[i] != is_above[(i + 2) % 3])?;
    Some(
        [1, 2]
            .map(|step| (alone + step) % 3)
            .map(|other| at(alone, other, values[alone] / (values[alone] - values[other]))),
    )
}

fn between(from: SheetPoint<f64>, to: SheetPoint<f64>, share: f64) -> SheetPoint<f64> {
    (Vector(from) + (Vector(to) - Vector(from)) * share).0
}
