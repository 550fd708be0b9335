//! Looks for the best patch over one point, by annealing its outline and its focus.

use super::cone::Outline;
use super::layout::Layout;
use super::patch::CoverPatch;
use super::region::FacePoint;
use super::subpatch::Subpatch;
use super::surface::blend;
use super::trial::{Estimate, Trial};
use crate::fit::distance::Proximity;
use crate::model::{Point, unit};
use fastrand::Rng;
use raystrip_core::internal::across;
use std::array::from_fn;
use std::f64::consts::TAU;

/// Outlines that are tried in a round, and those that are tried afresh before any is improved. On a subpatch,
/// far less is free. This schedule, down to `STALE`, was found by trial, and trades time for bytes.
const PACE: [usize; 2] = [100, 40];
const PACE_ON_SUBPATCH: [usize; 2] = [30, 12];

/// A subpatch whose errors are this far over what is allowed, after a round, is given up.
const FAR_OFF: f64 = 1.0;

/// The loss in score that is taken about one time in three, and what each round leaves of that.
const HEAT: f64 = 0.15;
const COOLING: f64 = 0.86;

/// The least and the most that a change moves, as shares of the outline.
const STEPS: [f64; 2] = [0.02, 0.6];

/// So many rounds in a row that gain less than this end a search.
const PATIENCE: usize = 4;
const STALE: f64 = 0.02;

/// How many of a round's best outlines are verified, until one passes. Verifying costs many estimates.
const LEADERS: usize = 4;

/// Half the side of the smallest start, which leaves a core inside the `OVERLAP`.
const SMALLEST: f64 = 0.9;

/// Where a search begins.
#[derive(Clone, Copy)]
pub struct Start<'a> {
    pub seed: FacePoint,
    /// A patch that was there before.
    pub outline: Option<Outline>,
    /// What it has to cover, and no more. Only its focus is then free.
    pub subpatch: Option<&'a Subpatch>,
    /// For its random numbers.
    pub serial: u64,
}

#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub layout: &'a Layout<'a>,
    pub mesh: &'a Proximity<'a, [Point; 3]>,
    /// Half the side of the largest start.
    pub largest: f64,
    /// The most rounds.
    pub effort: usize,
    /// A search that soon finds nothing worth a share of this is given up.
    pub least_worth: f64,
}

impl Search<'_> {
    /// The best patch that it finds, and the rounds that that took.
    pub fn run(
        &self,
        Start { seed, outline, subpatch, serial }: Start<'_>,
    ) -> (Option<CoverPatch>, usize) {
        let (mut rng, mut trial) =
            (Rng::with_seed(serial), Trial::new(self.layout, self.mesh, seed));
        trial.is_on_subpatch = subpatch.is_some();
        let (mut best, mut leaders) = (None::<(Estimate, CoverPatch)>, Vec::<Estimate>::new());
        let mut current = outline.and_then(|outline| trial.estimate(outline, 0.0, f64::MIN));
        let [steps, starts] = if subpatch.is_some() { PACE_ON_SUBPATCH } else { PACE };
        let (starts, mut stale) = (if current.is_some() { 0 } else { starts }, 0);
        leaders.extend(current.filter(|estimate| estimate.excess == 0.0));
        for round in 0..self.effort {
            let to_beat = best.as_ref().map_or(f64::MIN, |(estimate, _)| estimate.score);
            let heat = HEAT * COOLING.powi(round as i32);
            let mut repeat = None;
            for step in round * steps..(round + 1) * steps {
                // A change that did good is made again.
                let change = repeat.take().unwrap_or_else(|| rng.u64(..));
                let (outline, floor) = match current {
                    Some(current) if step >= starts => (
                        varied(current.outline, subpatch, &mut Rng::with_seed(change)),
                        current.score + heat * rng.f64().ln(),
                    ),
                    _ => (
                        self.fresh(seed, subpatch, &mut rng),
                        current.map_or(f64::MIN, |it| it.score),
                    ),
                };
                let leading = leaders.last().map_or(to_beat, |estimate| estimate.score);
                let Some(estimate) =
                    trial.estimate(outline, 0.02 + 0.3 * rng.f64(), floor.min(leading))
                else {
                    continue;
                };
                if estimate.excess == 0.0 && estimate.score > leading {
                    leaders.push(estimate);
                }
                if estimate.score > floor {
                    repeat =
                        current.filter(|old| estimate.score > old.score + 0.01).map(|_| change);
                    current = Some(estimate);
                }
            }
            let looked = |estimate: Estimate| Some((estimate, trial.verify(estimate.outline)?));
            let had_leaders = !leaders.is_empty();
            let winner = spaced(std::mem::take(&mut leaders)).find_map(looked);
            stale = match &winner {
                Some((estimate, _)) if estimate.score > to_beat + STALE => 0,
                _ => stale + 1,
            };
            if winner.is_none() && (had_leaders || stale > 1) {
                current = best.as_ref().map(|(estimate, _)| *estimate);
            }
            best = winner.or(best);
            let worth = best.as_ref().map_or(0.0, |(_, patch)| patch.worth);
            let is_futile = match subpatch {
                Some(_) => best.is_none() && current.is_none_or(|it| it.excess > FAR_OFF),
                None => round > 0 && worth < 0.4 * self.least_worth,
            };
            if stale >= PATIENCE || is_futile {
                return (best.map(|(_, patch)| patch), round + 1);
            }
        }
        (best.map(|(_, patch)| patch), self.effort)
    }

    /// A rectangle of any size around the seed, which is often in line with an edge of its face.
    fn fresh(&self, seed: FacePoint, subpatch: Option<&Subpatch>, rng: &mut Rng) -> Outline {
        let (face, corners) =
            (&self.layout.surface.faces[seed.face], self.layout.surface.corners(seed.face));
        let normal = face.normal_at(seed.weights);
        let ([x, y], angle, edge) = (across(normal), TAU * rng.f64(), rng.usize(..6));
        let way = match edge {
            0..3 => corners[(edge + 1) % 3] - corners[edge],
            _ => x * angle.cos() + y * angle.sin(),
        };
        if let Some(subpatch) = subpatch {
            let lean = unit(way) * rng.f64().powi(2);
            let distance = (subpatch.radius() + 2.0) * between(rng, 0.7, 8.0);
            return subpatch.seen_from(subpatch.middle - (normal + lean) * distance);
        }
        let second = unit(normal.cross(way));
        let size = between(rng, SMALLEST, self.largest);
        let halves = [(second.cross(normal), size), (second, size * between(rng, 0.2, 1.0))]
            .map(|(way, half)| (way, half.max(SMALLEST)));
        let middle = halves.iter().fold(blend(corners, seed.weights), |middle, &(way, half)| {
            middle + way * ((half - SMALLEST) * either_way(rng))
        });
        let [along, aside] = halves.map(|(way, half)| way * half);
        // From the middle of its curve, a surface is nearly flat.
        let radius = (between(rng, 0.7, 2.5) / face.curvature).clamp(size, 8.0 * size);
        Outline {
            focus: middle - normal * (radius + 3.0),
            corners: [-along - aside, along - aside, along + aside, aside - along]
                .map(|it| middle + it),
        }
    }
}

/// The last few, from the last backwards, in growing steps. Those next to each other fail alike.
fn spaced(leaders: Vec<Estimate>) -> impl Iterator<Item = Estimate> {
    let backs = (0..LEADERS).map(|step| 1 << step);
    backs.filter_map(move |back| leaders.get(leaders.len().checked_sub(back)?).copied())
}

/// An outline with its focus, a side, a corner or all of it moved a little.
fn varied(
    Outline { mut focus, corners: old }: Outline,
    subpatch: Option<&Subpatch>,
    rng: &mut Rng,
) -> Outline {
    let (step, first) = (between(rng, STEPS[0], STEPS[1]), rng.usize(..4));
    let [a, b, c, d]: [Point; 4] = from_fn(|i| old[(first + i) % 4]);
    let (x, y) = (step * either_way(rng), step * either_way(rng));
    let corners = match rng.usize(..if subpatch.is_some() { 5 } else { 20 }) {
        0..5 => {
            let middle = (a + b + c + d) * 0.25;
            let [one, other] = across(unit(focus - middle));
            let aside = (one * x + other * y) * (focus - middle).length();
            focus = middle
                + (focus - middle + aside * rng.f64()) * (2.0 * step * either_way(rng)).exp();
            [a, b, c, d]
        }
        5..10 => [a + (a - d) * (x + 0.3 * step), b + (b - c) * (x + 0.3 * step), c, d],
        10..12 => [a + (a - d) * x, b + (b - c) * y, c, d],
        12..15 => [a + (a - d) * x, b, c, d],
        15..17 => [a + (a - d) * x + (a - b) * y, b, c, d],
        17..19 => [a + (a - d) * x, b + (b - c) * x, c + (b - c) * x, d + (a - d) * x],
        _ => [a + (b - a) * x, b + (c - b) * x, c + (d - c) * x, d + (a - d) * x],
    };
    match subpatch {
        Some(subpatch) => subpatch.seen_from(focus),
        None => Outline { focus, corners: from_fn(|i| corners[(i + 4 - first) % 4]) },
    }
}

fn either_way(rng: &mut Rng) -> f64 {
    2.0 * rng.f64() - 1.0
}

/// Each factor between the two is as likely as any other.
fn between(rng: &mut Rng, least: f64, most: f64) -> f64 {
    least * (most / least).powf(rng.f64())
}
