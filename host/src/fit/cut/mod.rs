//! Cuts free-form surfaces into regions that one patch each can follow.

mod downhill;
mod orientation;
mod outline;
mod piece;
mod region;

use super::Tolerance;
use super::attempt::Attempt;
use super::gap::{self, Target};
use super::net::Net;
use crate::error::{Error, Result};
use crate::model::{Mesh, Point, grid};
use crate::render::parallel;
use orientation::{flips, sign};
use piece::{Budget, Piece};
use raystrip_core::{FreeForm, Vector};
use region::{Rectangle, Region};
use std::sync::atomic::{AtomicUsize, Ordering};

/// Regions that are cut or kept. A little over half become patches.
const MOST_REGIONS: usize = 30_000;

/// Beyond this share of the diagonal, overlaps outgrow a model's details, and patches get no fewer.
const LOOSEST: f64 = 0.005;

/// Shares of the tolerance to aim at, in turn, should the measurement find what the fit did not.
const AIMS: [f64; 3] = [1.0, 0.85, 0.65];

/// A region this narrow, as a share of the tolerance, is cut no narrower. If it is a fold or a speck
/// that no patch can follow, the overlap of its neighbours covers it.
const SLIVER: f64 = 0.1;

/// Past this many, slivers lie side by side and would leave a hole.
const MOST_SLIVERS: usize = 100;

/// Radians that a sliver turns through, past which it is a fold.
const FOLD: f64 = 1.0;

/// A cut is worth making if it leaves this share of the misfit.
const GAIN: f64 = 0.8;

/// None if the surface pinches or folds so that it cannot be followed, or needs too many regions.
pub fn fit(forms: &[FreeForm], tolerance: Tolerance) -> Result<Option<Attempt>> {
    let forms = facing_outwards(forms, tolerance);
    let model = Target::new(&forms)?;
    for (seed, aim) in AIMS.into_iter().enumerate() {
        let share = aim * tolerance.share.min(LOOSEST);
        let aim = Tolerance { length: tolerance.length * (share / tolerance.share), share };
        let cutter = Cutter { model: &model, aim, regions: 0.into(), slivers: 0.into() };
        let whole = |form: usize| {
            cutter.cover(cutter.trial(Rectangle { form, corner: [0.0; 2], size: [1.0; 2] }))
        };
        let with_area = (0..forms.len()).filter(|&form| has_area(&forms[form], tolerance));
        let Ok(nets) = parallel::try_map(with_area, whole) else { break };
        let nets = nets.iter().flatten().map(|net| net.rounded(tolerance)).collect();
        let Ok(attempt) = Attempt::new(nets, Mesh::default(), 0.0) else { continue };
        if let Some(attempt) = attempt.measured(&forms, seed, tolerance)? {
            return Ok(Some(attempt));
        }
    }
    Ok(None)
}

/// The patch's normal at a place, as long as its area for each unit of the square's.
fn area_at(form: &FreeForm, [u, v]: [f64; 2]) -> Point {
    let [du, dv] = form.tangents(u, v);
    du.cross(dv)
}

fn has_area(form: &FreeForm, tolerance: Tolerance) -> bool {
    grid(7).any(|place| area_at(form, place).length() > 1e-6 * tolerance.length.powi(2))
}

/// Every focus and skirt goes on the inside, where it is out of sight.
fn facing_outwards(forms: &[FreeForm], tolerance: Tolerance) -> Vec<FreeForm> {
    // An edge is named by two points within it, since different edges may share both ends.
    let step = 1e-4 * tolerance.length / tolerance.share;
    let name = |point: Point| point.0.map(|part| (part / step).round() as i64);
    let rim = |form: &FreeForm| {
        let at = |[u, v]: [f64; 2]| name(form.point(u, v));
        [0, 1, 2, 3].map(|side| [0.25, 0.75].map(|along| at(gap::on_side(side, along))))
    };
    let volume = |part: &[(usize, bool)]| {
        let places = || {
            part.iter().flat_map(|&(form, is_flipped)| {
                grid(4).map(move |place| (&forms[form], is_flipped, place))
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
    regions: AtomicUsize,
    slivers: AtomicUsize,
}

/// A rectangle, and the best that one patch does for it.
struct Trial {
    rectangle: Rectangle,
    region: Region,
    piece: Piece,
}

impl Trial {
    /// How many patches it is likely to take.
    fn estimate(&self, aim: Tolerance) -> f64 {
        // Error falls with the cube of size. Where there is no patch to judge by, turning stands in for it.
        let by_error = 1.3 + 0.7 * self.piece.misfit.powf(2.0 / 3.0);
        let [along_u, along_v] = self.region.turns.map(|turn| 1.0 + turn * turn);
        let by_turning = 0.5 * along_u * along_v / aim.share.cbrt();
        if self.piece.misfit <= 1.0 { 1.0 } else { by_error.min(by_turning.max(3.0)) }
    }
}

impl Cutter<'_> {
    fn trial(&self, rectangle: Rectangle) -> Trial {
        let region = Region::new(self.model, rectangle);
        Trial { rectangle, piece: Piece::new(self.model, &region, Budget::new(self.aim)), region }
    }

    fn cover(&self, trial: Trial) -> Result<Vec<Net>> {
        let Trial { region, piece, .. } = &trial;
        let is_sliver = region.widths.map(|width| width < SLIVER * self.aim.length);
        if self.regions.fetch_add(1, Ordering::Relaxed) >= MOST_REGIONS {
            return Err(Error::new("there are too many regions"));
        } else if piece.misfit <= 1.0 {
            return Ok(Vec::from_iter(piece.net));
        } else if is_sliver == [true; 2] || (0..2).any(|i| is_sliver[i] && region.turns[i] > FOLD) {
            let are_few = self.slivers.fetch_add(1, Ordering::Relaxed) < MOST_SLIVERS;
            return if are_few {
                Ok(Vec::new())
            } else {
                Err(Error::new("there are too many slivers"))
            };
        }
        Ok(parallel::try_map(self.best_cut(&trial, is_sliver), |part| self.cover(part))?.concat())
    }

    /// Halves or thirds, along u or along v.
    fn best_cut(
        &self,
        Trial { rectangle, region, piece }: &Trial,
        is_sliver: [bool; 2],
    ) -> Vec<Trial> {
        let cut = |(axis, count)| {
            rectangle.split(axis, count).map(|part| self.trial(part)).collect::<Vec<_>>()
        };
        if let Some(narrow) = is_sliver.iter().position(|&is_sliver| is_sliver) {
            return cut((1 - narrow, 2));
        }
        let mut cuts = parallel::map([(0, 2), (1, 2), (0, 3), (1, 3)], cut);
        let gains = |index: &usize| {
            let misfits = cuts[*index].iter().map(|part| part.piece.misfit.ln());
            misfits.sum::<f64>() / (cuts[*index].len() as f64) < (GAIN * piece.misfit).ln()
        };
        let estimate =
            |index: usize| cuts[index].iter().map(|part| part.estimate(self.aim)).sum::<f64>();
        let best =
            (0..cuts.len()).filter(gains).min_by(|&a, &b| estimate(a).total_cmp(&estimate(b)));
        // Where nothing gains yet, halving what turns or reaches farthest is sure to in the end.
        let [along_u, along_v] =
            [0, 1].map(|i| region.turns[i].powi(2) + region.widths[i] / region.size);
        cuts.swap_remove(best.unwrap_or(usize::from(along_v > along_u)))
    }
}
