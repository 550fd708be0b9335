//! Visits the leaves whose boxes a bundle's packets meet, roughly from near to far.
//!
//! Each lane holds a beam around one packet, so that one test of a box serves the whole bundle. Where
//! a beam is much wider than a box, the packet's own rays are tried too.

use super::extents::{beams_of, lengths_of};
use super::{Flight, PACKETS, first_lanes, put};
use crate::hierarchy::{Branch, Link, MAX_DEPTH, Node};
use crate::number::{Lanes, Mask, Precision, Scalar, each_bit};
use crate::shape::Bounds;
use crate::shape::cull::{Beams, BoxTest};
use arrayvec::ArrayVec;

/// Rays have parted ways if their beam is wider, in the middle of the root's box, than this share of
/// its way there from the side.
const WIDEST_BEAM: f64 = 0.4;

pub struct Walk<'a, L: Lanes, const N: usize> {
    nodes: &'a [Node<L::Scalar, N>],
    /// The largest coordinate of any box.
    reach: L::Scalar,
    beams: Beams<L, N>,
    lengths: L,
    /// The packets' own rays, from when they are first needed.
    rays: [Option<BoxTest<L, N>>; PACKETS],
    /// The root, until it is visited.
    first: Option<Visit<'a, L, N>>,
    /// Branches put off for later.
    stack: ArrayVec<Visit<'a, L, N>, MAX_DEPTH>,
}

/// A branch, and how far each beam goes before it. That is further than any length if it misses.
#[derive(Clone, Copy)]
struct Visit<'a, L: Lanes, const N: usize> {
    branch: &'a Branch<L::Scalar, N>,
    entries: L,
}

impl<'a, L: Lanes, const N: usize> Walk<'a, L, N> {
    /// Takes a bundle that is not empty.
    #[inline(always)]
    pub fn new(
        (nodes, root): (&'a [Node<L::Scalar, N>], &'a Branch<L::Scalar, N>),
        flights: &mut [Flight<L, N>],
    ) -> Self {
        let reach = root.bounds.reach();
        let (beams, lengths) = (beams_of(flights, reach), lengths_of(flights));
        let in_use = first_lanes::<L>(lengths.token(), flights.len());
        let first = Some(Visit::new(root, &beams, lengths, in_use).1);
        Self {
            nodes,
            reach,
            beams,
            lengths,
            first,
            rays: core::array::from_fn(|_| None),
            stack: ArrayVec::new(),
        }
    }

    /// Leaves out the packets whose rays have parted ways, and gives a bit for each. It is for before
    /// the first leaf.
    #[inline(always)]
    pub fn dismiss_strays(&mut self) -> u64 {
        let Some(Visit { branch, entries }) = &mut self.first else { return 0 };
        let half = entries.with(branch.bounds.size().reach()) * entries.constant(0.5);
        let is_wide =
            (half * half.constant(WIDEST_BEAM)).below(self.beams.width_at(*entries + half));
        let dismissed = is_wide & entries.at_most(self.lengths);
        *entries = L::select(dismissed, entries.constant(L::Scalar::MAX), *entries);
        dismissed.bits()
    }

    /// The next leaf, with a bit for each packet that may meet its box.
    #[inline(always)]
    pub fn next(&mut self, flights: &[Flight<L, N>]) -> Option<(Link, u64)> {
        let mut visit = match self.first.take() {
            Some(root) => root,
            None => self.stack.pop()?,
        };
        loop {
            let mut lanes = visit.entries.at_most(self.lengths);
            if lanes.any() && visit.branch.link.is_item() {
                return Some((visit.branch.link, lanes.bits()));
            }
            let is_wide = lanes & visit.is_narrow_for(&self.beams);
            if is_wide.any() {
                for packet in each_bit(is_wide.bits()) {
                    if !self.meets(packet, &flights[packet], &visit.branch.bounds) {
                        visit.entries.set_lane(packet, L::Scalar::from_f64(L::Scalar::MAX));
                    }
                }
                lanes = visit.entries.at_most(self.lengths);
            }
            let Some([a, b]) = self.nodes.get(visit.branch.link.index()).filter(|_| lanes.any())
            else {
                visit = self.stack.pop()?;
                continue;
            };
            let ((meets_a, a), (meets_b, b)) = (
                Visit::new(a, &self.beams, self.lengths, lanes),
                Visit::new(b, &self.beams, self.lengths, lanes),
            );
            visit = if !(meets_a | meets_b).any() {
                self.stack.pop()?
            } else if !meets_b.any() {
                a
            } else if !meets_a.any() {
                b
            } else if (meets_a & meets_b & b.entries.below(a.entries)).any() {
                put(&mut self.stack, a);
                b
            } else {
                put(&mut self.stack, b);
                a
            };
        }
    }

    /// Takes note of hits, so that what lies behind them is not visited.
    #[inline(always)]
    pub fn shorten(&mut self, flights: &[Flight<L, N>]) {
        self.lengths = lengths_of(flights);
    }

    /// Whether any of a packet's own rays meets a box.
    #[inline(always)]
    fn meets(
        &mut self,
        packet: usize,
        flight: &Flight<L, N>,
        bounds: &Bounds<L::Scalar, N>,
    ) -> bool {
        let rays = match &mut self.rays[packet % PACKETS] {
            Some(rays) => rays,
            none => none.insert(BoxTest::in_floats(&flight.ray, self.reach)),
        };
        rays.entry(bounds, &flight.span()).0.any()
    }
}

impl<'a, L: Lanes, const N: usize> Visit<'a, L, N> {
    /// Also gives those of some lanes that meet the branch's box.
    #[inline(always)]
    fn new(
        branch: &'a Branch<L::Scalar, N>,
        beams: &Beams<L, N>,
        lengths: L,
        lanes: L::Mask,
    ) -> (L::Mask, Self) {
        let (meets, entries) = beams.entry(&branch.bounds, lengths);
        let entries = L::select(lanes & meets, entries, entries.constant(L::Scalar::MAX));
        (lanes & meets, Self { branch, entries })
    }

    /// The beams that are about as wide as the box, and so meet much in it that their rays do not.
    #[inline(always)]
    fn is_narrow_for(&self, beams: &Beams<L, N>) -> L::Mask {
        let Bounds { min, max } = self.branch.bounds;
        let sides = (0..N).fold(L::Scalar::default(), |sum, i| sum + (max[i] - min[i]));
        self.entries.with(sides * L::Scalar::from_f64(0.5)).below(beams.width_at(self.entries))
    }
}
