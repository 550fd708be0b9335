//! What one view can see of a curve.
//!
//! A ray is cast to the eye from each pixel's length of the curve, and each change between two of
//! them is then found by halving. The rays meet the true surfaces, whatever their shape.

use super::{Dot, Line, Point};
use crate::error::Result;
use raystrip_core::internal::{self, Object, Records, Window, window_of};
use raystrip_core::polygon::clip;
use raystrip_core::{Hit, Ray, Vector};

/// Halvings of a pixel's length.
const HALVINGS: u32 = 14;

/// In pixels: how far a ray starts from a flat surface, and from a curved one, whose lines are
/// placed less exactly.
pub const FLAT_CLEARANCE: f64 = 1e-3;
pub const CURVED_CLEARANCE: f64 = 0.15;

/// The most surfaces that are passed to find out what a point is inside.
const DEEPEST: usize = 8;

pub struct Lookout<'a> {
    pub scene: Records<'a, f64, 3>,
    window: Window<f64>,
}

/// One point of a line that is to be drawn.
pub struct Mark {
    pub point: Point,
    /// It is visible if it can be seen from either of two points, a clearance off in these directions.
    pub lifts: [Point; 2],
    /// It lies within a larger solid if both of these directions lead into one.
    pub sides: Option<[Point; 2]>,
    pub clearance: f64,
}

impl<'a> Lookout<'a> {
    pub fn new(scene: Records<'a, f64, 3>) -> Result<Self> {
        Ok(Self { window: window_of(&scene, 0)?, scene })
    }

    pub fn is_out_of_view(&self, points: impl IntoIterator<Item = Point>) -> bool {
        clip::Verdict::of(points.into_iter().map(|point| clip::region(&self.project(point))))
            == clip::Verdict::Rejected
    }

    /// The length in the world of one pixel at a point.
    pub fn pixel_at(&self, point: Point) -> f64 {
        let height = f64::from(self.scene.screen.size[1]) * self.scene.eye.lens().viewport_size[1];
        let depth = if self.window.parallel.is_some() { 1.0 } else { self.depth(point).abs() };
        2.0 * self.scene.eye.spread * depth / height
    }

    /// How much a normal at a point is turned to the eye. Rounding leaves one that is edge-on turned away.
    pub fn facing(&self, point: Point, normal: Point) -> f64 {
        normal.dot(self.toward_eye(point).normalized()) - 1e-9
    }

    pub fn nearest_hit(&self, origin: Point, direction: Point) -> Option<Hit<f64, 3>> {
        internal::scene(self.scene).nearest_hit(&Ray::new(origin, direction).ok()?)
    }

    /// Objects that look alike are taken for parts of one solid.
    pub fn are_alike(&self, one: &Object<f64, 3>, other: usize) -> bool {
        let material = |object: &Object<f64, 3>| &self.scene.materials[object.material as usize];
        material(one) == material(&self.scene.objects[other])
    }

    /// Adds the lines of a curve that is all but straight between two ends. `mark` takes a share of
    /// the way along it, and gives nothing where the curve is not to be drawn.
    pub fn follow(
        &self,
        object: usize,
        ends: [Point; 2],
        mark: impl Fn(f64) -> Option<Mark>,
        lines: &mut Vec<Line>,
    ) {
        let Some((dots, share)) = self.on_page(ends) else { return };
        let is_hidden = |along: f64| {
            mark(share(along))
                .filter(|mark| !self.is_buried(object, mark))
                .map(|mark| !self.sees(&mark))
        };
        let steps = (dots[1] - dots[0]).length().ceil().max(1.0);
        let (mut start, mut state) = (0.0, is_hidden(0.0));
        let mut finish = |start: f64, end: f64, state: Option<bool>| {
            let dots = [start, end].map(|along| dots[0] + (dots[1] - dots[0]) * along).to_vec();
            lines.extend(state.map(|is_hidden| Line { object, is_hidden, dots }));
        };
        for step in 1..=steps as u32 {
            let (mut before, mut after) = (f64::from(step - 1) / steps, f64::from(step) / steps);
            let next = is_hidden(after);
            if next != state {
                for _ in 0..HALVINGS {
                    let middle = before.midpoint(after);
                    *(if is_hidden(middle) == state { &mut before } else { &mut after }) = middle;
                }
                finish(start, after, state);
                (start, state) = (after, next);
            }
        }
        finish(start, 1.0, state);
    }

    /// The ends on the page of a line's part that is in view, and the way from a share of that to a
    /// share of the line.
    pub fn on_page(&self, ends: [Point; 2]) -> Option<([Dot; 2], impl Fn(f64) -> f64)> {
        let mut shares = [0.0, 1.0];
        if let Some(&far) = self.scene.eye.lens().far.get() {
            let depths = ends.map(|end| self.depth(end));
            let cut = (far - depths[0]) / (depths[1] - depths[0]);
            match depths.map(|depth| depth > far) {
                [true, true] => return None,
                beyond => shares = [0, 1].map(|end| if beyond[end] { cut } else { shares[end] }),
            }
        }
        let vertex = |share: f64| {
            let Vector([x, y, z, w]) = self.project(ends[0] + (ends[1] - ends[0]) * share);
            Vector([x, y, z, w, share])
        };
        let [from, to] =
            clip::line(shares.map(vertex)).filter(|ends| ends.iter().all(|end| end[3] > 0.0))?;
        let dot = |Vector([x, y, z, w, _]): Vector<f64, 5>| {
            let place = self.window.viewport.point(Vector([x, y, z]) / w);
            Vector([place[0], place[1]])
        };
        let share = move |along: f64| {
            let weights = [(1.0 - along) / from[3], along / to[3]];
            (weights[0] * from[4] + weights[1] * to[4]) / (weights[0] + weights[1])
        };
        Some(([dot(from), dot(to)], share))
    }

    fn project(&self, point: Point) -> Vector<f64, 4> {
        self.window.projection.point(point - self.scene.eye.position)
    }

    fn depth(&self, point: Point) -> f64 {
        (point - self.scene.eye.position).dot(self.scene.eye.axes.0[0])
    }

    /// Along a point's line of sight, back to the near plane.
    fn toward_eye(&self, point: Point) -> Point {
        let (offset, depth) = (point - self.scene.eye.position, self.depth(point));
        self.window.parallel.unwrap_or(offset / depth) * (self.scene.eye.lens().near - depth)
    }

    fn sees(&self, mark: &Mark) -> bool {
        let clearance = mark.clearance * self.pixel_at(mark.point);
        mark.lifts.iter().any(|&lift| {
            let point = mark.point + lift * clearance;
            let sight = self.toward_eye(point);
            let ray = Ray::new(point + sight.normalized() * clearance, sight);
            !ray.is_ok_and(|ray| internal::scene(self.scene).any_hit(&ray, sight.length()))
        })
    }

    fn is_buried(&self, object: usize, mark: &Mark) -> bool {
        let leads_in =
            |side: &Point| self.leads_into_alike([object; 2], mark.point, *side, mark.clearance);
        mark.sides.is_some_and(|sides| sides.iter().all(leads_in))
    }

    /// Whether a step from a point on some objects ends inside another one like the first. It does if
    /// a ray then leaves that one without having entered it.
    pub fn leads_into_alike(
        &self,
        objects @ [own, _]: [usize; 2],
        point: Point,
        side: Point,
        clearance: f64,
    ) -> bool {
        let (step, direction) = (clearance * self.pixel_at(point), side.normalized());
        let (mut point, mut entered) = (point + side * step, objects.to_vec());
        for _ in 0..DEEPEST {
            let Some(hit) = self.nearest_hit(point, direction) else { break };
            if hit.normal.dot(direction) < 0.0 {
                entered.push(hit.object);
            } else if !entered.contains(&hit.object)
                && self.scene.objects[hit.object].form.is_closed()
                && self.are_alike(&self.scene.objects[own], hit.object)
            {
                return true;
            }
            point = point + direction * (hit.distance + 1e-3 * step);
        }
        false
    }
}
