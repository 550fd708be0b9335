//! Looks for the best lid over one point, by annealing its outline and its focus.

use super::cone::Outline;
use super::ground::Spot;
use super::layout::Layout;
use super::lid::Lid;
use super::panel::Panel;
use super::surface::blend;
use super::trial::{Trial, Verdict};
use crate::fit::gap::Target;
use crate::model::{Point, unit};
use fastrand::Rng;
use raystrip_core::internal::across;
use std::array::from_fn;
use std::f64::consts::TAU;

/// Outlines that are tried between two close looks, and those that are tried afresh before any is
/// improved. On a panel, far less is free.
const PACE: [usize; 2] = [100, 40];
const PACE_ON_PANEL: [usize; 2] = [30, 12];

/// A panel whose errors are this far over what is allowed, after a round, is given up.
const FAR_OFF: f64 = 1.0;

/// The loss in score that is taken about one time in three, and what each round leaves of that.
const HEAT: f64 = 0.15;
const COOLING: f64 = 0.86;

/// The least and the most that a change moves, as shares of the outline.
const STEPS: [f64; 2] = [0.02, 0.6];

/// So many rounds in a row that gain less than this end a search.
const PATIENCE: usize = 4;
const STALE: f64 = 0.02;

/// How many of a round's best outlines get a close look, until one passes.
const LEADERS: usize = 4;

/// Half the side of the smallest start, which leaves a core.
const SMALLEST: f64 = 0.9;

/// Where a search begins.
#[derive(Clone, Copy)]
pub struct Start<'a> {
    pub seed: Spot,
    /// A lid that was there before.
    pub outline: Option<Outline>,
    /// What it has to cover, and no more. Only its focus is then free.
    pub panel: Option<&'a Panel>,
    /// For its random numbers.
    pub serial: u64,
}

#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub layout: &'a Layout<'a>,
    pub mesh: &'a Target<'a, [Point; 3]>,
    /// Half the side of the largest start.
    pub largest: f64,
    /// The most rounds.
    pub effort: usize,
    /// A search that soon finds nothing worth a share of this is given up.
    pub least_worth: f64,
}

impl Search<'_> {
    /// The best lid that it finds, and the rounds that that took.
    pub fn run(&self, Start { seed, outline, panel, serial }: Start<'_>) -> (Option<Lid>, usize) {
        let (mut rng, mut trial) =
            (Rng::with_seed(serial), Trial::new(self.layout, self.mesh, seed));
        trial.is_on_panel = panel.is_some();
        let (mut best, mut leaders) = (None::<(Verdict, Lid)>, Vec::<Verdict>::new());
        let mut current = outline.and_then(|outline| trial.glance(outline, 0.0, f64::MIN));
        let [steps, starts] = if panel.is_some() { PACE_ON_PANEL } else { PACE };
        let (starts, mut stale) = (if current.is_some() { 0 } else { starts }, 0);
        leaders.extend(current.filter(|verdict| verdict.excess == 0.0));
        for round in 0..self.effort {
            let to_beat = best.as_ref().map_or(f64::MIN, |(verdict, _)| verdict.score);
            let heat = HEAT * COOLING.powi(round as i32);
            let mut repeat = None;
            for step in round * steps..(round + 1) * steps {
                // A change that did good is made again.
                let change = repeat.take().unwrap_or_else(|| rng.u64(..));
                let (outline, floor) = match current {
                    Some(current) if step >= starts => (
                        varied(current.outline, panel, &mut Rng::with_seed(change)),
                        current.score + heat * rng.f64().ln(),
                    ),
                    _ => {
                        (self.fresh(seed, panel, &mut rng), current.map_or(f64::MIN, |it| it.score))
                    }
                };
                let leading = leaders.last().map_or(to_beat, |verdict| verdict.score);
                let Some(verdict) =
                    trial.glance(outline, 0.02 + 0.3 * rng.f64(), floor.min(leading))
                else {
                    continue;
                };
                if verdict.excess == 0.0 && verdict.score > leading {
                    leaders.push(verdict);
                }
                if verdict.score > floor {
                    repeat = current.filter(|old| verdict.score > old.score + 0.01).map(|_| change);
                    current = Some(verdict);
                }
            }
            let looked = |verdict: Verdict| Some((verdict, trial.look_closely(verdict.outline)?));
            let had_leaders = !leaders.is_empty();
            let winner = spaced(std::mem::take(&mut leaders)).find_map(looked);
            stale = match &winner {
                Some((verdict, _)) if verdict.score > to_beat + STALE => 0,
                _ => stale + 1,
            };
            if winner.is_none() && (had_leaders || stale > 1) {
                current = best.as_ref().map(|(verdict, _)| *verdict);
            }
            best = winner.or(best);
            let worth = best.as_ref().map_or(0.0, |(_, lid)| lid.worth);
            let is_futile = match panel {
                Some(_) => best.is_none() && current.is_none_or(|it| it.excess > FAR_OFF),
                None => round > 0 && worth < 0.4 * self.least_worth,
            };
            if stale >= PATIENCE || is_futile {
                return (best.map(|(_, lid)| lid), round + 1);
            }
        }
        (best.map(|(_, lid)| lid), self.effort)
    }

    /// A rectangle of any size around the seed, which is often in line with an edge of its face.
    fn fresh(&self, seed: Spot, panel: Option<&Panel>, rng: &mut Rng) -> Outline {
        let (face, corners) =
            (&self.layout.surface.faces[seed.face], self.layout.surface.corners(seed.face));
        let normal = face.normal_at(seed.weights);
        let ([x, y], angle, edge) = (across(normal), TAU * rng.f64(), rng.usize(..6));
        let way = match edge {
            0..3 => corners[(edge + 1) % 3] - corners[edge],
            _ => x * angle.cos() + y * angle.sin(),
        };
        if let Some(panel) = panel {
            let lean = unit(way) * rng.f64().powi(2);
            let distance = (panel.radius() + 2.0) * between(rng, 0.7, 8.0);
            return panel.seen_from(panel.middle - (normal + lean) * distance);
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
fn spaced(leaders: Vec<Verdict>) -> impl Iterator<Item = Verdict> {
    let backs = (0..LEADERS).map(|step| 1 << step);
    backs.filter_map(move |back| leaders.get(leaders.len().checked_sub(back)?).copied())
}

/// An outline with its focus, a side, a corner or all of it moved a little.
fn varied(
    Outline { mut focus, corners: old }: Outline,
    panel: Option<&Panel>,
    rng: &mut Rng,
) -> Outline {
    let (step, first) = (between(rng, STEPS[0], STEPS[1]), rng.usize(..4));
    let [a, b, c, d]: [Point; 4] = from_fn(|i| old[(first + i) % 4]);
    let (x, y) = (step * either_way(rng), step * either_way(rng));
    let corners = match rng.usize(..if panel.is_some() { 5 } else { 20 }) {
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
    match panel {
        Some(panel) => panel.seen_from(focus),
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
