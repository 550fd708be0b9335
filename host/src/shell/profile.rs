//! The outline of a turned body, as its focus sees it.

use crate::error::{Error, Result};
use raystrip_core::interpolation::Hermite;

/// Straight steps between two given points: enough that patches cannot tell them from a curve.
const STEPS: u32 = 128;

/// Heights on the axis that are tried as the focus.
const FOCUS_TRIALS: u32 = 200;

/// A radius and a height.
type Point = [f64; 2];

#[derive(Clone, Debug)]
pub struct Profile {
    /// The height of the focus.
    pub focus: f64,
    /// The largest radius, and the largest height above or below the focus.
    pub half: Point,
    /// From the axis at the bottom to the axis at the top, measured from the focus.
    outline: Vec<Point>,
}

impl Profile {
    pub fn new(points: &[Point]) -> Result<Self> {
        if points.len() < 2
            || !points
                .iter()
                .all(|&[radius, height]| radius.is_finite() && radius >= 0.0 && height.is_finite())
        {
            return Err(Error::new(
                "a profile must be two or more `[radius, height]` points, with no radius below zero",
            ));
        }
        let mut outline = smooth(points);
        if points[0][1] > points[points.len() - 1][1] {
            outline.reverse();
        }
        let (bottom, top) = (outline[0][1], outline[outline.len() - 1][1]);
        outline.insert(0, [0.0, bottom]);
        outline.push([0.0, top]);
        outline.dedup();

        // The best focus is the one whose most glancing view of the outline is least so.
        let trials = (1..FOCUS_TRIALS)
            .map(|i| bottom + (top - bottom) * f64::from(i) / f64::from(FOCUS_TRIALS));
        let views = trials.map(|focus| (focus, worst_view(&outline, focus)));
        let (focus, (facing, [radius, height])) =
            views.max_by(|a, b| a.1.0.total_cmp(&b.1.0)).unwrap_or_default();
        if facing <= 0.0 {
            let message = format!(
                "no point on the axis sees the whole profile: it is hidden near radius {radius:.3}, height {height:.3}"
            );
            return Err(Error::new(message)
                .with_help("ease the overhang there, or build the body from two shells"));
        }
        outline.iter_mut().for_each(|point| point[1] -= focus);
        let half =
            [0, 1].map(|axis| outline.iter().map(|point| point[axis].abs()).fold(0.0, f64::max));
        Ok(Self { focus, half, outline })
    }

    /// How many times farther from the focus than the outline a point is.
    pub fn gauge(&self, radius: f64, height: f64) -> f64 {
        let sight = [radius, height];
        let inner = &self.outline[1..self.outline.len() - 1];
        let step = inner.partition_point(|&point| cross(point, sight) > 0.0);
        let (from, to) = (self.outline[step], self.outline[step + 1]);
        cross(sight, [to[0] - from[0], to[1] - from[1]]) / cross(from, to)
    }
}

/// Steps along a curve through the points, with tangents by chord length. A point that is given
/// twice is a corner.
fn smooth(points: &[Point]) -> Vec<Point> {
    let chord = |i: usize| (points[i + 1][0] - points[i][0]).hypot(points[i + 1][1] - points[i][1]);
    let heading = |i: usize, axis: usize| (points[i + 1][axis] - points[i][axis]) / chord(i);
    let mut outline = vec![points[0]];
    for i in (0..points.len() - 1).filter(|&i| chord(i) > 0.0) {
        let tangent = |beside: Option<usize>, axis: usize| match beside
            .filter(|&j| j + 1 < points.len() && chord(j) > 0.0)
        {
            Some(j) => {
                (heading(i, axis) * chord(j) + heading(j, axis) * chord(i)) / (chord(i) + chord(j))
                    * chord(i)
            }
            None => heading(i, axis) * chord(i),
        };
        let curves = [0, 1].map(|axis| {
            Hermite::new(
                [points[i][axis], points[i + 1][axis]],
                [tangent(i.checked_sub(1), axis), tangent(Some(i + 1), axis)],
            )
        });
        outline.extend(
            (1..STEPS)
                .map(|step| curves.map(|curve| curve.value(f64::from(step) / f64::from(STEPS)))),
        );
        outline.push(points[i + 1]);
    }
    outline
}

/// The least sine between a line of sight and the outline, and where it is.
fn worst_view(outline: &[Point], focus: f64) -> (f64, Point) {
    let views = outline.windows(2).map(|step| {
        let (sight, along) =
            ([step[0][0], step[0][1] - focus], [step[1][0] - step[0][0], step[1][1] - step[0][1]]);
        let sine = cross(sight, along) / (sight[0].hypot(sight[1]) * along[0].hypot(along[1]));
        (if sine.is_finite() { sine } else { 0.0 }, step[0])
    });
    views.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default()
}

fn cross(a: Point, b: Point) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}
