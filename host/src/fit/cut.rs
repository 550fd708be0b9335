//! Cuts free-form surfaces into regions that one patch each can follow.

use super::gap::{self, Gap, Target};
use super::net::Net;
use super::orientation::{flips, sign};
use super::piece::{Budget, Piece};
use super::region::{Rectangle, Region};
use super::{Attempt, Tolerance, measure, missed, near, wider};
use crate::error::{Error, Result};
use crate::model::Point;
use rayon::prelude::*;
use raystrip_core::{FreeForm, Vector};
use std::sync::atomic::{AtomicUsize, Ordering};

const MOST_PATCHES: usize = 20_000;

/// Shares of the tolerance to aim at, in turn, should the measurement find what the fit did not.
const AIMS: [f64; 3] = [1.0, 0.85, 0.65];

/// A region this small, as a share of the tolerance, is covered by its neighbours' overlap.
const SPECK: f64 = 0.2;

/// The least share of a free-form patch's side that is cut off.
const THINNEST: f64 = 1e-7;

pub fn fit(forms: &[FreeForm], tolerance: Tolerance) -> Result<(Attempt, [Gap; 2])> {
    let forms = facing_outwards(forms, tolerance);
    let model = Target::new(&forms, tolerance.length)?;
    let mut last = None;
    for (seed, aim) in AIMS.into_iter().enumerate() {
        let aim = Tolerance { length: aim * tolerance.length, ..tolerance };
        let cutter = Cutter { model: &model, aim, count: AtomicUsize::new(0) };
        let whole = |form: usize| {
            cutter.cover(cutter.trial(Rectangle { form, corner: [0.0; 2], size: [1.0; 2] }))
        };
        let nets = (0..forms.len())
            .into_par_iter()
            .filter(|&form| has_area(&forms[form], tolerance))
            .map(whole);
        let nets = nets.collect::<Result<Vec<_>>>()?.concat();
        let attempt = Attempt::new(nets, Budget::new(aim).seal(), tolerance)?;
        let gaps = measure(&model, &attempt, seed)?;
        if wider(gaps).distance <= tolerance.length {
            return Ok((attempt, gaps));
        }
        last = Some(missed(&attempt, wider(gaps), tolerance));
    }
    Err(last.expect("there is an aim"))
}

/// The patch's normal at a place, as long as its area for each unit of the square's.
fn area_at(form: &FreeForm, [u, v]: [f64; 2]) -> Point {
    let [du, dv] = form.tangents(u, v);
    du.cross(dv)
}

fn has_area(form: &FreeForm, tolerance: Tolerance) -> bool {
    gap::grid(7).any(|place| area_at(form, place).length() > 1e-6 * tolerance.length.powi(2))
}

/// Every focus and skirt goes on the inside, where it is out of sight.
fn facing_outwards(forms: &[FreeForm], tolerance: Tolerance) -> Vec<FreeForm> {
    // An edge is named by two points within it, since different edges may share both ends.
    let name = |point: Point| point.0.map(|part| (part / tolerance.length).round() as i64);
    let rim = |form: &FreeForm| {
        let sides: [fn(f64) -> [f64; 2]; 4] =
            [|t| [t, 0.0], |t| [1.0, t], |t| [1.0 - t, 1.0], |t| [0.0, 1.0 - t]];
        sides.map(|side| [0.25, 0.75].map(side).map(|[u, v]| name(form.point(u, v))))
    };
    let volume = |part: &[(usize, bool)]| {
        let places = || {
            part.iter().flat_map(|&(form, is_flipped)| {
                gap::grid(4).map(move |place| (&forms[form], is_flipped, place))
            })
        };
        let sum = places().fold(Vector([0.0; 3]), |sum, (form, _, [u, v])| sum + form.point(u, v));
        let middle = sum / places().count() as f64;
        places()
            .map(|(form, is_flipped, [u, v])| {
                sign(is_flipped) * area_at(form, [u, v]).dot(form.point(u, v) - middle)
            })
            .sum()
    };
    let flips = flips(&forms.iter().map(rim).collect::<Vec<_>>(), volume);
    forms
        .iter()
        .zip(flips)
        .map(|(form, is_flipped)| if is_flipped { form.flipped() } else { *form })
        .collect()
}

struct Cutter<'a> {
    model: &'a Target<'a, FreeForm>,
    aim: Tolerance,
    count: AtomicUsize,
}

/// A rectangle, and the best that one patch does for it.
struct Trial {
    rectangle: Rectangle,
    piece: Piece,
    middle: Point,
    is_speck: bool,
    /// How many patches it is likely to take.
    estimate: f64,
}

impl Cutter<'_> {
    fn trial(&self, rectangle: Rectangle) -> Trial {
        let region = Region::new(self.model, rectangle);
        let piece = Piece::new(self.model, &region, Budget::new(self.aim));
        let is_speck = region.size < SPECK * self.aim.length;
        // Error falls with the cube of size. Where there is no patch to judge by, turning stands in for it.
        let by_error = 1.3 + 0.7 * piece.misfit.powf(2.0 / 3.0);
        let [along_u, along_v] = region.turns.map(|turn| 1.0 + turn * turn);
        let by_turning = 0.5 * along_u * along_v / self.aim.share.cbrt();
        let estimate =
            if piece.misfit <= 1.0 || is_speck { 1.0 } else { by_error.min(by_turning.max(3.0)) };
        Trial { rectangle, piece, middle: region.middle, is_speck, estimate }
    }

    fn cover(&self, Trial { rectangle, piece, middle, is_speck, .. }: Trial) -> Result<Vec<Net>> {
        let fault = |cause: &str| {
            Error::new(format!("{cause}, {} on its patch {}", near(middle), rectangle.form + 1))
        };
        if self.count.load(Ordering::Relaxed) >= MOST_PATCHES {
            return Err(fault(&format!("it has taken {MOST_PATCHES} patches and needs more"))
                .with_help("give a larger `--tolerance`"));
        } else if piece.misfit <= 1.0 || is_speck {
            self.count.fetch_add(1, Ordering::Relaxed);
            return Ok(piece.net.filter(|_| piece.misfit <= 1.0).into_iter().collect());
        } else if rectangle.size[0].min(rectangle.size[1]) < THINNEST {
            return Err(fault("it folds over or pinches, and no patch can follow it"));
        }
        let split = |(axis, count)| {
            rectangle.split(axis, count).map(|part| self.trial(part)).collect::<Vec<_>>()
        };
        let estimate = |parts: &Vec<Trial>| parts.iter().map(|part| part.estimate).sum::<f64>();
        let options: Vec<_> = [(0, 2), (1, 2), (0, 3), (1, 3)].into_par_iter().map(split).collect();
        let best = options
            .into_iter()
            .min_by(|a, b| estimate(a).total_cmp(&estimate(b)))
            .unwrap_or_default();
        Ok(best.into_par_iter().map(|part| self.cover(part)).collect::<Result<Vec<_>>>()?.concat())
    }
}
