//! Checks that some nodes are trees as the builder lays them out, so that every walk ends.

use super::{MAX_DEPTH, Node};

/// Whether each node follows the nodes below it, has at most one parent, and is within the depth limit.
///
/// The builder stores a node straight after its second child, and that child's tree straight after the
/// first's. So a node's children are the latest trees that have no parent yet.
pub fn is_forest<S, const N: usize>(nodes: &[Node<S, N>]) -> bool {
    // Their roots and depths. One that is older than any walk could leave waiting is a whole body's.
    let mut orphans = heapless::Deque::<(usize, usize), { MAX_DEPTH + 1 }>::new();
    nodes.iter().enumerate().all(|(index, node)| {
        let mut depth = 1;
        for child in node.iter().rev().filter(|child| !child.link.is_item()) {
            match orphans.pop_back() {
                Some((root, below)) if root == child.link.index() => depth = depth.max(below + 1),
                _ => return false,
            }
        }
        if orphans.is_full() {
            orphans.pop_front();
        }
        orphans.push_back((index, depth)).is_ok() && depth <= MAX_DEPTH
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hierarchy::{Branch, Link};
    use crate::shape::Bounds;

    const ITEM: u32 = Link::ITEM;

    fn holds(links: impl IntoIterator<Item = [u32; 2]>) -> bool {
        let branch = |link| Branch { bounds: Bounds::<f32, 2>::empty(), link: Link(link) };
        is_forest(&Vec::from_iter(links.into_iter().map(|pair| pair.map(branch))))
    }

    #[test]
    fn any_number_of_trees_pass_up_to_the_deepest() {
        let chain = |depth: u32| [[ITEM; 2]].into_iter().chain((0..depth - 1).map(|i| [i, ITEM]));
        assert!(holds(chain(32)) && !holds(chain(33)));
        assert!(holds((0..100).flat_map(|tree| [[ITEM; 2], [ITEM; 2], [3 * tree, 3 * tree + 1]])));
    }

    #[test]
    fn a_cycle_or_a_shared_child_does_not() {
        assert!(!holds([[0, ITEM]]));
        assert!(!holds([[ITEM, 1], [ITEM, 0]]));
        assert!(!holds([[ITEM; 2], [0, 0]]));
        assert!(!holds([[ITEM; 2], [0, ITEM], [0, 1]]));
    }
}
