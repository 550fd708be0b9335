//! The outline of a turned body, as its focus sees it. It is worked out as it is needed, so nothing is stored.

use crate::algebra::interpolation::Hermite;
use crate::error::{Error, require};
use core::ops::Range;

/// Straight steps between two given points: enough that patches cannot tell them from a curve.
const STEPS: usize = 128;

/// The focus is tried at each height that cuts the axis into so many parts.
const FOCUS_TRIALS: usize = 200;

/// A radius and a height.
type Point = [f64; 2];

#[derive(Clone, Copy, Debug)]
pub struct Profile<'a> {
    /// The height of the focus.
    pub focus: f64,
    /// The largest radius, and the largest height above or below the focus.
    pub half: Point,
    points: &'a [Point],
    runs_down: bool,
}

/// The outline between two knots, from the bottom up.
struct Arc {
    ends: [Point; 2],
    steps: usize,
    /// For the radius and the height, in the direction that the points were given.
    curves: [Hermite<f64>; 2],
    runs_down: bool,
}

impl<'a> Profile<'a> {
    pub fn new(points: &'a [Point]) -> Result<Self, Error> {
        let is_sound =
            |&[radius, height]: &Point| (0.0..=f64::MAX).contains(&radius) && height.is_finite();
        require(
            points.len() >= 2 && points.iter().all(is_sound),
            "a profile",
            "two or more `[radius, height]` points, with no radius below zero",
        )?;
        let runs_down = points[0][1] > points[points.len() - 1][1];
        let profile = Self { focus: 0.0, half: [0.0; 2], points, runs_down };

        // The best focus is the one whose most glancing view of the outline is least so.
        let [bottom, top] = [0, points.len() + 1].map(|index| profile.knot(index)[1]);
        let height = |trial: usize| bottom + (top - bottom) * trial as f64 / FOCUS_TRIALS as f64;
        let mut worst = [f64::MAX; FOCUS_TRIALS];
        for step in profile.steps() {
            (1..FOCUS_TRIALS).for_each(|i| worst[i] = worst[i].min(facing(step, height(i))));
        }
        let best = (1..FOCUS_TRIALS).max_by(|&a, &b| worst[a].total_cmp(&worst[b]));
        let focus = height(best.unwrap_or(0));
        let views = profile.steps().map(|step| (facing(step, focus), step[0]));
        let (sine, [radius, height]) = views.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
        if sine <= 0.0 {
            return Err(Error::HiddenProfile { radius, height });
        }
        let half = profile.steps().flatten().fold([0.0_f64; 2], |half, [radius, height]| {
            [half[0].max(radius.abs()), half[1].max((height - focus).abs())]
        });
        Ok(Self { focus, half, ..profile })
    }

    /// How many times farther from the focus than the outline a point is.
    pub fn gauge(&self, radius: f64, height: f64) -> f64 {
        let (sight, from_focus) = ([radius, height], |[r, z]: Point| [r, z - self.focus]);
        let is_below = |point: Point| cross(from_focus(point), sight) > 0.0;
        let (count, has_length) =
            (self.points.len(), |&i: &usize| self.knot(i) != self.knot(i + 1));
        let [first, last] =
            [(0..count).find(has_length), (0..=count).rfind(has_length)].map(|i| i.unwrap_or(0));
        let arc = self.arc(last_where(first..last + 1, |index| is_below(self.knot(index))));
        let step = last_where(0..arc.steps, |step| is_below(arc.point(step)));
        let [from, to] = [step, step + 1].map(|step| from_focus(arc.point(step)));
        cross(sight, [to[0] - from[0], to[1] - from[1]]) / cross(from, to)
    }

    /// The given points from the bottom up, between the two ends of the axis.
    fn knot(&self, index: usize) -> Point {
        let count = self.points.len();
        let given = index.clamp(1, count);
        let [radius, height] = self.points[if self.runs_down { count - given } else { given - 1 }];
        [if given == index { radius } else { 0.0 }, height]
    }

    /// The arc from a knot to the next. Its tangents go by chord length, and a point that is given twice is
    /// a corner. The first and the last are flat.
    fn arc(&self, index: usize) -> Arc {
        let &Self { points, runs_down, .. } = self;
        let (ends, last) = ([self.knot(index), self.knot(index + 1)], points.len() - 1);
        let i = if runs_down { last.saturating_sub(index) } else { index.clamp(1, last) - 1 }
            .min(last - 1);
        let chord = |i: usize| {
            let along = [0, 1].map(|axis| points[i + 1][axis] - points[i][axis]);
            let chord = length(along);
            (chord, [along[0] / chord, along[1] / chord])
        };
        let (own, heading) = chord(i);
        let tangents = [i.wrapping_sub(1), i + 1].map(|beside| {
            match (beside < last).then(|| chord(beside)).filter(|&(other, _)| other > 0.0) {
                Some((other, its)) => {
                    [0, 1].map(|axis| (heading[axis] * other + its[axis] * own) / (own + other))
                }
                None => heading,
            }
        });
        let curves = [0, 1].map(|axis| {
            Hermite::new([points[i][axis], points[i + 1][axis]], tangents.map(|it| own * it[axis]))
        });
        let steps = if (1..=last).contains(&index) { STEPS } else { 1 };
        Arc { ends, steps: if ends[0] == ends[1] { 0 } else { steps }, curves, runs_down }
    }

    /// The two ends of each straight step, from the axis at the bottom to the axis at the top.
    fn steps(&self) -> impl Iterator<Item = [Point; 2]> {
        let arcs = (0..=self.points.len()).map(|index| self.arc(index));
        let steps =
            arcs.flat_map(|arc| (0..arc.steps).map(move |i| [arc.point(i), arc.point(i + 1)]));
        steps.filter(|[from, to]| from != to)
    }
}

impl Arc {
    fn point(&self, step: usize) -> Point {
        if step == 0 || step >= self.steps {
            return self.ends[step.min(1)];
        }
        let step = if self.runs_down { STEPS - step } else { step };
        self.curves.map(|curve| curve.value(step as f64 / STEPS as f64))
    }
}

/// By halving, for a test that holds up to some point. The first index counts as passing.
fn last_where(mut range: Range<usize>, holds: impl Fn(usize) -> bool) -> usize {
    while range.len() > 1 {
        let middle = range.start + range.len() / 2;
        *if holds(middle) { &mut range.start } else { &mut range.end } = middle;
    }
    range.start
}

/// The sine between a step and the line of sight to it.
fn facing([from, to]: [Point; 2], focus: f64) -> f64 {
    let (sight, along) = ([from[0], from[1] - focus], [to[0] - from[0], to[1] - from[1]]);
    Some(cross(sight, along) / (length(sight) * length(along)))
        .filter(|it| it.is_finite())
        .unwrap_or(0.0)
}

pub fn length([x, y]: Point) -> f64 {
    libm::sqrt(x * x + y * y)
}

fn cross(a: Point, b: Point) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}
