//! How far each flush face is lifted, and the shapes that come of that.

use super::pairs::Rank;
use super::snapshot::axis;
use raystrip_core::internal::{self, Form, Matrix, shape_parts};
use raystrip_core::{Shape, Transform, Vector};
use std::array::from_fn;
use std::collections::{HashMap, HashSet};

/// A pile that is so many faces high starts again from the bottom, before its height could be seen.
const MOST_LAYERS: f64 = 64.0;

/// Directions with a cosine above this are one.
const ALIKE: f64 = 0.999;

/// A face that lies on another object's.
pub struct Flush<const N: usize> {
    /// That of its own object, which holds the index.
    pub rank: Rank,
    pub lower: usize,
    /// How far above the other it has to be, and how far it is.
    pub margin: f64,
    pub height: f64,
    pub lift: Lift<N>,
}

/// A move of one face, in its object's own space.
#[derive(Clone, Copy)]
pub struct Lift<const N: usize> {
    /// The face's unit normal, on the side that it moves to, and its place along that.
    pub direction: Vector<f64, N>,
    pub place: f64,
    /// How far, in the world.
    pub distance: f64,
    /// The length in that space of one unit of the world.
    pub per_unit: f64,
    /// Whether it is a box with no thickness, which grows both ways.
    pub is_two_sided: bool,
    /// Whether it is the underside of glass, which moves as a whole.
    pub is_standing: bool,
}

/// The new shape of each object that has a face to lift, given what its shape is now.
pub fn lifted<const N: usize>(
    mut found: Vec<Flush<N>>,
    shape_of: &dyn Fn(usize) -> Option<Shape<N>>,
) -> HashMap<usize, Shape<N>> {
    // From the bottom up, so that each goes above where the lower one has come to be.
    found.sort_by_cached_key(|flush| flush.rank);
    let mut all = HashMap::<usize, Vec<Lift<N>>>::new();
    // A ray in glass can tell its underside from one face there. With a rug on the floor there are two.
    let covered = found.iter().filter(|flush| !flush.lift.is_standing).map(|flush| flush.lower);
    let covered: HashSet<_> = covered.collect();
    found.retain(|flush| !flush.lift.is_standing || covered.contains(&flush.lower));
    // A sheet that has to grow both ways is not moved as well.
    let grown = found.iter().filter(|flush| flush.lift.is_two_sided).map(|flush| flush.rank);
    let grown: HashSet<_> = grown.collect();
    found.retain(|flush| flush.lift.is_two_sided || !grown.contains(&flush.rank));
    for Flush { rank: (_, upper), lower, margin, height, lift } in found {
        let risen = all.get(&lower).into_iter().flatten().map(|it| it.distance).fold(0.0, f64::max);
        let distance = margin - height + if risen < MOST_LAYERS * margin { risen } else { 0.0 };
        if distance <= 0.0 {
            continue;
        }
        let lifts = all.entry(upper).or_default();
        match lifts.iter_mut().find(|it| it.direction.dot(lift.direction) > ALIKE) {
            // An object whose scale changes is lifted as it needs to be at its largest.
            Some(known) => {
                known.distance = known.distance.max(distance);
                known.per_unit = known.per_unit.min(lift.per_unit);
            }
            None => lifts.push(Lift { distance, ..lift }),
        }
    }
    let new =
        |(index, lifts): (usize, Vec<_>)| Some((index, with_lifts(&shape_of(index)?, &lifts)));
    all.into_iter().filter_map(new).collect()
}

fn with_lifts<const N: usize>(shape: &Shape<N>, lifts: &[Lift<N>]) -> Shape<N> {
    let (mut form, mut placing) = shape_parts(shape);
    let length = |lift: &Lift<N>| lift.distance * lift.per_unit;
    let most = lifts.iter().map(length).fold(0.0, f64::max);
    for (index, lift @ &Lift { direction, place, .. }) in lifts.iter().enumerate() {
        let opposite = lifts.iter().position(|it| it.direction.dot(direction) < -ALIKE);
        let across = Vector(direction.0.map(f64::abs));
        let step = match (&mut form, opposite) {
            (Form::Box(half), _)
                if half.dot(across) > 0.0 && !lift.is_two_sided && !lift.is_standing =>
            {
                *half = *half + across * (0.5 * length(lift));
                Transform::translation(direction * (0.5 * length(lift)))
            }
            // What is left is done once for a face and its opposite.
            (_, Some(other)) if other < index => continue,
            (Form::Box(sizes), _) if lift.is_two_sided => {
                *sizes = *sizes + across * most;
                continue;
            }
            (Form::Simplex(sizes), _) => {
                sizes[N - 1] = most;
                continue;
            }
            (Form::Ball, _) => stretch(direction, 0.0, 1.0 + most),
            (Form::Body(body), Some(other)) if body.is_closed => {
                let (back, width) = (length(&lifts[other]), place + lifts[other].place);
                let growth = length(lift) + back;
                stretch(direction, place - width * length(lift) / growth, 1.0 + growth / width)
            }
            (Form::Box(_) | Form::Body(_), _) => Transform::translation(direction * length(lift)),
        };
        placing = step.then(&placing);
    }
    internal::shape(form, placing)
}

/// A stretch along a unit direction, which leaves the plane at `place` where it is.
fn stretch<const N: usize>(
    direction: Vector<f64, N>,
    place: f64,
    factor: f64,
) -> Transform<f64, N> {
    let along =
        |factor: f64| Matrix(from_fn(|i| axis(i) + direction * (direction[i] * (factor - 1.0))));
    let origin = direction * (place * (1.0 - factor));
    internal::transform(([along(factor), along(1.0 / factor)], 1.0, origin, false))
}
