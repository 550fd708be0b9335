//! Walks a body's wide hierarchy with rays that have parted ways, one ray against a node's boxes at once.
//!
//! A packet's width of rays take turns. Each goes on to its next leaf and pairs up with the pieces
//! there, so that a round fills the lanes, and its hits cut the next round short.

use super::pairs::Pairs;
use super::{Bundle, Flight, put};
use crate::hierarchy::{Link, MAX_DEPTH, SLOTS, WideNode};
use crate::number::{Lanes, Mask, Precision, Scalar, WIDEST, outline};
use crate::records::Records;
use crate::shape::Bounds;
use crate::shape::cull::{BoxTest, LoneRay};
use arrayvec::ArrayVec;
use core::array::from_fn;

/// The nodes that a ray is in, and how far it goes to each of their boxes. That is out of reach for a
/// box that it misses or has been in.
type Stack<'a, S> = ArrayVec<(&'a WideNode<S>, [S; SLOTS]), MAX_DEPTH>;

/// Takes the rays of some packets through a hierarchy, given its root and the box around that.
#[inline(always)]
pub fn cast_strays<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    (root, bounds): (&WideNode<L::Scalar>, &Bounds<L::Scalar, 3>),
    packets: u64,
    flights: &mut [Flight<L, 3>],
    mut pairs: Pairs,
) {
    let token = flights[0].near.token();
    outline!(token, move || {
        let (mut tests, mut waiting) = (Bundle::new(), 0_u128);
        for (packet, flight) in flights.iter().enumerate() {
            let test = BoxTest::in_floats(&flight.ray, bounds.reach());
            let rays = test.entry(bounds, &flight.span()).0.bits() * (packets >> packet & 1);
            waiting |= u128::from(rays) << (packet * L::WIDTH);
            put(&mut tests, test);
        }
        // Not constants, which would be copied whole.
        let mut walkers: [_; WIDEST] = from_fn(|_| None);
        let mut stacks: [_; WIDEST] = from_fn(|_| Stack::new());
        let mut is_busy = true;
        while core::mem::take(&mut is_busy) {
            for (walker, stack) in walkers.iter_mut().zip(&mut stacks).take(L::WIDTH) {
                loop {
                    let (start, (ray, test)) = match walker {
                        Some(walker) => (None, walker),
                        None if waiting == 0 => break,
                        None => {
                            let ray = waiting.trailing_zeros() as usize;
                            waiting &= waiting - 1;
                            (
                                Some(root),
                                walker.insert((ray, tests[ray / L::WIDTH].lone(ray % L::WIDTH))),
                            )
                        }
                    };
                    let (flight, lane) = (&flights[*ray / L::WIDTH], *ray % L::WIDTH);
                    let ends = [
                        L::splat(token, flight.near.lane(lane)),
                        L::splat(token, flight.far.lane(lane)),
                    ];
                    if let Some(leaf) = next_leaf(scene.wide_nodes, start, test, ends, stack) {
                        pairs.add(scene, (*ray, leaf), flights);
                        is_busy = true;
                        break;
                    }
                    *walker = None;
                }
            }
            pairs.try_all(scene, flights);
        }
    })
}

/// Goes into the node `below`, if there is one, and then on to the nearest leaf that is left.
#[inline(always)]
fn next_leaf<'a, L: Lanes>(
    nodes: &'a [WideNode<L::Scalar>],
    mut below: Option<&'a WideNode<L::Scalar>>,
    ray: &LoneRay<L::Scalar, 3>,
    [near, far]: [L; 2],
    stack: &mut Stack<'a, L::Scalar>,
) -> Option<Link> {
    let (token, never) = (far.token(), L::Scalar::from_f64(L::Scalar::MAX));
    loop {
        let (node, entries) = match below.take() {
            Some(node) => {
                let mut entries = [never; SLOTS];
                for first in (0..SLOTS).step_by(L::WIDTH) {
                    let (meets, entry) = ray.entry(
                        #[inline(always)]
                        |axis, side| L::load(token, &node.sides[axis][side][first..]),
                        near,
                        far,
                    );
                    L::select(meets, entry, far.with(never)).store(&mut entries[first..]);
                }
                (node, entries)
            }
            None => stack.pop()?,
        };
        let open = up_to(far, &entries);
        if open == 0 {
            continue;
        }
        let mut slot = open.trailing_zeros() as usize % SLOTS;
        if !open.is_power_of_two() {
            let mut least = far;
            for first in (0..SLOTS).step_by(L::WIDTH) {
                least = least.min(L::load(token, &entries[first..]));
            }
            slot = up_to(least.least(), &entries).trailing_zeros() as usize % SLOTS;
            put(stack, (node, entries));
            stack.last_mut()?.1[slot] = never;
        }
        let link = node.links[slot];
        if link.is_item() {
            return Some(link);
        }
        below = nodes.get(link.index());
    }
}

/// A bit for each entry that is within a distance.
#[inline(always)]
fn up_to<L: Lanes>(distance: L, entries: &[L::Scalar; SLOTS]) -> u64 {
    let mut slots = 0;
    for first in (0..SLOTS).step_by(L::WIDTH) {
        slots |= L::load(distance.token(), &entries[first..]).at_most(distance).bits() << first;
    }
    slots
}
