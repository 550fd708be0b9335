//! Fits one patch to a region: its focus by a search, and for each focus, its net by least squares.

use super::downhill::descend;
use super::outline::Outline;
use super::region::{ALIKE, Border, Region, Sample};
use crate::fit::Tolerance;
use crate::fit::gap::{self, Place, Target};
use crate::fit::net::{self, Net};
use crate::model::{Point, grid};
use raystrip_core::internal::{across, hem};
use raystrip_core::{FreeForm, Patch, Vector};
use std::array::from_fn;

/// The cosine of the most that a line of sight may slant to the surface.
const MOST_SLANT: f64 = 0.35;

/// How much a slope counts beside a height: as the height that it makes over this share of a patch.
const SLOPE_WEIGHT: f64 = 0.12;

/// The region's size over the focus's distance. A far focus costs digits in fixed point.
const NEARNESS: [f64; 2] = [0.15, 4.0];

/// Up to this misfit, a patch is worth refining and checking against the whole model.
const PROMISING: f64 = 1.5;

/// Places along each side of a patch at which that is done.
const RIM_STEPS: usize = 12;

const SEARCH_STEPS: usize = 40;

/// The misfit of what cannot be a patch at all.
const HOPELESS: f64 = 1e6;

/// How a tolerance is shared out.
#[derive(Clone, Copy)]
pub struct Budget {
    /// How far a patch may be above or below the model.
    height: f64,
    /// How far it may reach past an open edge or a crease.
    overhang: f64,
    /// How far any point of it, or of its skirt, may be from the model.
    distance: f64,
    /// How far its normal may be off, in radians. Seams would show in the shading.
    angle: f64,
}

impl Budget {
    pub fn new(Tolerance { length, share }: Tolerance) -> Self {
        Self {
            height: 0.3 * length,
            overhang: 0.7 * length,
            distance: 0.96 * length,
            angle: 0.35 * share.cbrt(),
        }
    }
}

/// The best patch for a region, and its error as a multiple of the budget.
#[derive(Clone, Copy)]
pub struct Piece {
    pub net: Option<Net>,
    pub misfit: f64,
}

impl Piece {
    pub fn new(model: &Target<'_, FreeForm>, region: &Region, budget: Budget) -> Self {
        let search = Search { region, apron: &region.apron, budget };
        let hopeless = Self { net: None, misfit: HOPELESS };
        let Some(focus) = search.best_focus() else { return hopeless };
        let Ok((net, misfits)) = search.try_focus(focus) else { return hopeless };
        let misfit = misfits.into_iter().fold(0.0, f64::max);
        if misfit > PROMISING {
            return Self { net: None, misfit };
        }
        // Now that its rim is known, the patch can follow what really lies under that.
        let mut apron = region.apron.clone();
        let Ok(patch) = net.patch() else { return hopeless };
        apron.extend(rim().filter_map(|place| beneath(model, &patch, place).0));
        let Ok((net, misfits)) = Search { apron: &apron, ..search }.try_focus(focus) else {
            return hopeless;
        };
        let Some((net, [rise, distance])) = sealed(model, net, budget) else { return hopeless };
        let misfit = misfits[0].max(misfits[1]).max(rise).max(distance);
        Self { net: Some(net), misfit }
    }
}

fn rim() -> impl Iterator<Item = Place> {
    (0..4 * RIM_STEPS)
        .map(|step| gap::on_side(step / RIM_STEPS, (step % RIM_STEPS) as f64 / RIM_STEPS as f64))
}

/// The model's nearest point to a place on a patch if it faces the same way, and its distance in any case.
fn beneath(model: &Target<'_, FreeForm>, patch: &Patch, [u, v]: Place) -> (Option<Sample>, f64) {
    let (sample, distance) = Sample::nearest(model, patch.point(u, v));
    (Some(sample).filter(|sample| sample.normal.dot(patch.normal(u, v)) > ALIKE), distance)
}

/// The net with a skirt that reaches below any neighbour, and the misfits of its height and of its
/// distance, now from the whole model.
fn sealed(model: &Target<'_, FreeForm>, net: Net, budget: Budget) -> Option<(Net, [f64; 2])> {
    let patch = net.patch().ok()?;
    let (mut highest, mut farthest) = (0.0_f64, 0.0_f64);
    let mut rise_at = |place @ [u, v]: Place| {
        let (sample, distance) = beneath(model, &patch, place);
        // An overhang that dips is hidden. One that rises would let rays in under it.
        let rise = sample.map_or(0.0, |sample| sample.normal.dot(patch.point(u, v) - sample.point));
        (highest, farthest) = (highest.max(rise), farthest.max(distance));
        rise
    };
    grid(7).for_each(|place| _ = rise_at(place.map(|part| 0.05 + 0.9 * part)));
    // A skirt is deeper than its seal in places, so a trial one shows how much seal each needs.
    let trial = patch.with_seal(budget.height).ok()?;
    let needed = |place @ [u, v]: Place| {
        let depth = patch.normal(u, v).dot(patch.point(u, v) - hem(&trial, u, v));
        (rise_at(place) + budget.height) * budget.height / depth
    };
    let net = Net { seal: 1.05 * rim().map(needed).fold(budget.height, f64::max), ..net };
    let patch = net.patch().ok()?;
    let farthest =
        rim().map(|[u, v]| model.nearest(hem(&patch, u, v)).distance).fold(farthest, f64::max);
    Some((net, [highest / budget.height, farthest / budget.distance]))
}

#[derive(Clone, Copy)]
struct Search<'a> {
    region: &'a Region,
    apron: &'a [Sample],
    budget: Budget,
}

/// What a sample asks of a net: a value and two slopes.
struct Demand {
    rows: [Vector<f64, 16>; 3],
    wanted: [f64; 3],
    /// The distance that a change of one in g moves the surface there.
    per_g: f64,
}

impl Search<'_> {
    /// A focus behind the surface: two leans from its normal, and the logarithm of its nearness.
    fn focus(&self, numbers: Point) -> Point {
        let Region { middle, normal, size, .. } = *self.region;
        let [one, other] = across(normal);
        let nearness = numbers[2].exp().clamp(NEARNESS[0], NEARNESS[1]);
        middle
            - (normal + one * numbers[0] + other * numbers[1])
                * ((size + 4.0 * self.budget.height) / nearness)
    }

    fn best_focus(self) -> Option<Point> {
        let starts = [-1.6, -0.7, 0.0, 0.6].map(|nearness| Vector([0.0, 0.0, nearness]));
        let costed = starts.into_iter().map(|start| (self.cost(start), start));
        let (_, start) = costed.min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(self.focus(descend(&|numbers| self.cost(numbers), start, 0.3, SEARCH_STEPS, 0.3)))
    }

    /// The net for a focus with its misfits in height, angle, overhang and skirt, or else how hopeless it is.
    fn try_focus(&self, focus: Point) -> Result<(Net, [f64; 4]), f64> {
        let Self { region, apron, budget } = *self;
        let cosine = |sample: &Sample| sample.normal.dot((sample.point - focus).normalized());
        let least_cosine = region.samples.iter().map(cosine).fold(1.0, f64::min);
        if least_cosine < MOST_SLANT {
            return Err(HOPELESS * (2.0 - least_cosine));
        }
        // A skirt leans along its line of sight, and still has to pass through the neighbour.
        let margin = |border: &Border| {
            let lean = border.outward.dot((border.sample.point - focus).normalized())
                / cosine(&border.sample);
            budget.height * (0.3 + lean.abs()).max(1.1)
        };
        let outline = Outline::new(region, focus, margin).ok_or(HOPELESS)?;

        let demand = |sample: &Sample| Demand::new(&outline, focus, sample);
        let mut demands: Vec<_> =
            region.samples.iter().map(demand).collect::<Option<_>>().ok_or(HOPELESS)?;
        demands.extend(
            apron.iter().filter(|sample| cosine(sample) > 0.5 * MOST_SLANT).filter_map(demand),
        );
        let measured = demands.len();
        // Past an edge or a tight bend there is nothing to follow, and the patch goes straight on.
        let straight_on = |border: &Border| {
            let point = border.sample.point + border.outward * margin(border);
            (border.room < margin(border)).then_some(Sample { point, ..border.sample })
        };
        demands.extend(
            region.sides.iter().flatten().filter_map(|border| demand(&straight_on(border)?)),
        );
        let lengths = outline.edges.map(Vector::length);
        let slope_weights = [0, 1].map(|i| SLOPE_WEIGHT * (region.widths[i] / lengths[i]).min(1.0));
        let values = least_squares(&demands, slope_weights).ok_or(HOPELESS)?;

        // Across less than the tolerance, normals cannot be seen, and at a cusp they never settle.
        let allowed =
            [0, 1].map(|i| budget.angle.max(0.3 * budget.height / region.widths[i]) * lengths[i]);
        let [mut height, mut angle] = [0.0_f64; 2];
        for (index, demand) in demands[..measured].iter().enumerate() {
            let [rise, du, dv] =
                from_fn(|i| (demand.rows[i].dot(values) - demand.wanted[i]) * demand.per_g);
            height = height.max(rise.abs());
            if index < region.samples.len() {
                angle = angle.max((du / allowed[0]).hypot(dv / allowed[1]));
            }
        }
        let overhangs = region
            .sides
            .iter()
            .flatten()
            .map(|border| outline.overhang(border) / border.room.max(budget.overhang));
        // A skirt is one change in g, so it is deeper wherever that moves the surface more.
        let per_g = || demands[..region.samples.len()].iter().map(|demand| demand.per_g);
        let uneven = per_g().fold(0.0, f64::max) / per_g().fold(f64::MAX, f64::min);
        let skirt = (budget.height + 0.5 * height) * uneven + 0.5 * height;
        let net = Net {
            focus,
            corners: outline.corners,
            seal: 0.0,
            values: from_fn(|j| from_fn(|i| values[4 * j + i])),
        };
        Ok((
            net,
            [height / budget.height, angle, overhangs.fold(0.0, f64::max), skirt / budget.distance],
        ))
    }

    /// Smoother than the worst of the misfits, and near it.
    fn cost(&self, numbers: Point) -> f64 {
        let blend = |(_, misfits): (Net, [f64; 4])| {
            misfits.iter().map(|misfit| misfit.powi(4)).sum::<f64>().powf(0.25)
        };
        let cost = self.try_focus(self.focus(numbers)).map_or_else(|hopeless| hopeless, blend);
        if cost.is_finite() { cost } else { HOPELESS }
    }
}

impl Demand {
    /// None for a sample that is clear of the patch.
    fn new(outline: &Outline, focus: Point, sample: &Sample) -> Option<Self> {
        let [u, v, g] = outline.locate(sample.point);
        if !(g > 0.0 && [u, v].iter().all(|part| (-0.03..=1.03).contains(part))) {
            return None;
        }
        let ([along_u, du], [along_v, dv]) = (net::basis(u), net::basis(v));
        let to_plane = sample.normal.dot(sample.point - focus);
        let [slope_u, slope_v] = outline.edges.map(|edge| sample.normal.dot(edge) / to_plane);
        Some(Self {
            rows: [(along_u, along_v), (du, along_v), (along_u, dv)]
                .map(|(u, v)| net::product(u, v).into()),
            wanted: [g, slope_u, slope_v],
            per_g: to_plane / g,
        })
    }
}

fn least_squares(demands: &[Demand], [along_u, along_v]: [f64; 2]) -> Option<Vector<f64, 16>> {
    let (mut normal, mut pull) = ([Vector([0.0; 16]); 16], Vector([0.0; 16]));
    for demand in demands {
        for (i, weight) in [1.0, along_u, along_v].into_iter().enumerate() {
            let (row, weight) = (demand.rows[i], (weight * demand.per_g).powi(2));
            for column in (0..16).filter(|&column| row[column] != 0.0) {
                let part = weight * row[column];
                normal[column] = normal[column] + row * part;
                pull[column] += part * demand.wanted[i];
            }
        }
    }
    // A corner that no sample reaches is held, faintly, to the parallelogram.
    let faint = 1e-10 * (0..16).map(|i| normal[i][i]).sum::<f64>();
    (0..16).for_each(|i| normal[i][i] += faint);
    solve(normal, pull + Vector([faint; 16]))
}

/// Gaussian elimination. A positive definite matrix needs no pivoting, and any other gives none.
fn solve(mut rows: [Vector<f64, 16>; 16], mut right: Vector<f64, 16>) -> Option<Vector<f64, 16>> {
    for i in 0..16 {
        let pivot = Some(rows[i][i]).filter(|&pivot| pivot > 0.0)?;
        for below in i + 1..16 {
            let factor = rows[below][i] / pivot;
            (rows[below], right[below]) =
                (rows[below] - rows[i] * factor, right[below] - right[i] * factor);
        }
    }
    let mut solution = Vector([0.0; 16]);
    for i in (0..16).rev() {
        solution[i] = (right[i] - rows[i].dot(solution)) / rows[i][i];
    }
    Some(solution)
}
