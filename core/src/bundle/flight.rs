//! A packet of rays, and what they have hit so far.

use crate::algebra::Vector;
use crate::cast::Contact;
use crate::number::{Lanes, Mask, Precision, Scalar};
use crate::shape::{Goal, Ray, Span};

/// It has no masks, so that one lane can be changed alone.
#[derive(Clone, Copy)]
pub struct Flight<L, const N: usize> {
    pub ray: Ray<L, N>,
    pub near: L,
    /// The distance of the nearest hit so far. It is below `near` once there is nothing to find out.
    pub far: L,
    /// As in a [`Contact`], but negative where there is no hit.
    pub piece: L,
    pub object: L,
    pub place: Vector<L, N>,
}

impl<L: Lanes, const N: usize> Flight<L, N> {
    const DONE: f64 = -L::Scalar::MAX;

    #[inline(always)]
    pub fn new(ray: Ray<L, N>, Span { active, near, far }: Span<L>) -> Self {
        let (zero, far) = (near.constant(0.0), L::select(active, far, far.constant(Self::DONE)));
        Self { ray, near, far, piece: near.constant(-1.0), object: zero, place: Vector([zero; N]) }
    }

    #[inline(always)]
    pub fn span(&self) -> Span<L> {
        Span { active: self.near.at_most(self.far), near: self.near, far: self.far }
    }

    #[inline(always)]
    pub fn found(&self) -> L::Mask {
        !self.piece.negative()
    }

    #[inline(always)]
    pub fn contact(&self) -> Contact<L, N> {
        let (found, &Self { object, piece, place, .. }) = (self.found(), self);
        let distance = L::select(found, self.far, self.far.constant(0.0));
        Contact { found, distance, object, piece, place }
    }

    /// Makes some lanes misses.
    #[inline(always)]
    pub fn forget(&mut self, lanes: L::Mask) {
        replace(&mut self.piece, lanes, self.near.constant(-1.0));
    }

    /// Gives each idle lane the ray of one that is in use, so that a beam can be made from all of them.
    #[inline(always)]
    pub fn close_ranks(&mut self) {
        let is_idle = !self.span().active;
        if is_idle.any() {
            let lane = (!is_idle).bits().trailing_zeros() as usize;
            let Ray { origin, direction } = &mut self.ray;
            for part in origin.0.iter_mut().chain(&mut direction.0).chain([&mut self.near]) {
                replace(part, is_idle, part.with(part.lane(lane)));
            }
            replace(&mut self.far, is_idle, self.near.constant(Self::DONE));
        }
    }

    /// Takes one ray's hit, if it is no further than the last.
    #[inline(always)]
    pub fn advance_lane(&mut self, lane: usize, hit: &Contact<L::Scalar, N>, goal: Goal) {
        let far = if goal == Goal::Any { L::Scalar::from_f64(Self::DONE) } else { hit.distance };
        if hit.found && far <= self.far.lane(lane) {
            self.far.set_lane(lane, far);
            self.piece.set_lane(lane, hit.piece);
            self.object.set_lane(lane, hit.object);
            (0..N).for_each(|i| self.place[i].set_lane(lane, hit.place[i]));
        }
    }

    /// Takes hits within its span.
    #[inline(always)]
    pub fn advance(&mut self, hits: &Contact<L, N>, goal: Goal) {
        replace(&mut self.piece, hits.found, hits.piece);
        if goal == Goal::Any {
            return replace(&mut self.far, hits.found, hits.piece.constant(Self::DONE));
        }
        replace(&mut self.far, hits.found, hits.distance);
        replace(&mut self.object, hits.found, hits.object);
        for i in 0..N {
            replace(&mut self.place[i], hits.found, hits.place[i]);
        }
    }
}

/// Adding zero keeps the compiler from making this a masked store, which is slow on AMD's cores.
#[inline(always)]
fn replace<L: Lanes>(old: &mut L, lanes: L::Mask, new: L) {
    *old = L::select(lanes, new, *old) + new.constant(0.0);
}
