//! A body's hierarchy again, with up to 16 boxes in a node, so that SIMD lanes can try one ray against
//! them all at once.

use super::build::area;
use super::walk::leaves;
use super::{Branch, Link, Node};
use crate::error::Error;
use crate::number::Scalar;
use crate::storage::List;
use core::slice;

/// The most branches of a wide node.
pub const SLOTS: usize = 16;

/// A node whose boxes are stored side by side. An unused slot has a box that is inside out.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
pub struct WideNode<S> {
    /// Along each axis, the lower sides and the upper ones.
    pub sides: [[[S; SLOTS]; 2]; 3],
    /// Leaves, and other wide nodes.
    pub links: [Link; SLOTS],
}

/// A branch, and its leaves counted up to one more than a node holds.
type Slot<S> = (Branch<S, 3>, usize);

/// Adds wide nodes with the same leaves and boxes as a binary tree, and returns the index of their root.
pub fn widen<S: Scalar>(
    (nodes, root): (&[Node<S, 3>], &Branch<S, 3>),
    wide_nodes: &mut impl List<WideNode<S>>,
) -> Result<u32, Error> {
    let counted = |branch: &Branch<S, 3>| {
        (*branch, leaves(nodes, slice::from_ref(branch), |_| true).take(SLOTS + 1).count())
    };
    let mut slots = heapless::Vec::<Slot<S>, SLOTS>::from_array([counted(root)]);
    while let Some(index) = next_to_open(&slots) {
        let (fork, _) = slots.swap_remove(index);
        slots.extend(nodes.get(fork.link.index()).into_iter().flatten().map(counted));
    }

    let inside_out = [1.0, -1.0].map(|side| [S::from_f64(1024.0 * side); SLOTS]);
    let mut node = WideNode { sides: [inside_out; 3], links: [Link(0); SLOTS] };
    for (slot, (branch @ Branch { bounds, link }, _)) in slots.iter().enumerate() {
        for i in 0..3 {
            (node.sides[i][0][slot], node.sides[i][1][slot]) = (bounds.min[i], bounds.max[i]);
        }
        node.links[slot] =
            if link.is_item() { *link } else { Link(widen((nodes, branch), wide_nodes)?) };
    }
    wide_nodes.add(node, "hierarchy nodes")
}

/// The fork whose two branches should take its place. First come the largest boxes that have too many
/// leaves for one node. A smaller fork is opened only if all its leaves fit: half of it would leave
/// the other half as a node that is mostly empty.
fn next_to_open<S: Scalar>(slots: &[Slot<S>]) -> Option<usize> {
    let spare = SLOTS - slots.len();
    let with_leaves = |least, most| {
        (0..slots.len()).filter(move |&index| (least..=most).contains(&slots[index].1))
    };
    let size = |index: &usize| area(&slots[*index].0.bounds);
    let large = with_leaves(SLOTS + 1, usize::MAX).max_by(|a, b| size(a).total_cmp(&size(b)));
    large.filter(|_| spare > 0).or(with_leaves(2, spare + 1).min_by_key(|&index| slots[index].1))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Vector;
    use crate::hierarchy::{Runs, build_in_runs};
    use crate::shape::Bounds;

    /// The items below a node, and how many levels that takes.
    fn below(nodes: &[WideNode<f32>], index: usize, items: &mut Vec<usize>) -> usize {
        let WideNode { sides: [[low, high], ..], links } = &nodes[index];
        let used = (0..SLOTS).filter(|&slot| low[slot] <= high[slot]).map(|slot| links[slot]);
        let levels = used.map(|link| match link.is_item() {
            true => {
                items.extend(link.items());
                0
            }
            false => below(nodes, link.index(), items),
        });
        1 + levels.max().unwrap()
    }

    #[test]
    fn it_has_each_item_once_in_few_levels_of_full_nodes() {
        let mut rng = fastrand::Rng::with_seed(12);
        for (count, most_levels) in [(5, 1), (40, 1), (300, 3), (3000, 4)] {
            let mut items = Vec::from_iter((0..count).map(|index| {
                let min = Vector([rng.f32(), rng.f32(), rng.f32()]);
                (index, Bounds { min, max: min + Vector([0.01; 3]) })
            }));
            let (mut nodes, mut wide) =
                (heapless::Vec::<_, 1500>::new(), heapless::Vec::<_, 200>::new());
            let root = build_in_runs(&mut items, Runs { first: 0, most: 4 }, &mut nodes).unwrap();
            let (top, mut found) = (widen((&nodes, &root), &mut wide).unwrap(), Vec::new());
            assert!(below(&wide, top as usize, &mut found) <= most_levels, "{count}");
            found.sort_unstable();
            assert!(found.into_iter().eq(0..count as usize));
            assert!(
                (wide.len() - 1) * SLOTS / 2 <= nodes.len(),
                "{} for {}",
                wide.len(),
                nodes.len()
            );
        }
    }
}
