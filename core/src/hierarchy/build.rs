//! Builds a hierarchy by the surface area heuristic, within a guaranteed depth.

use super::{Branch, Link, MAX_DEPTH, Node};
use crate::error::Error;
use crate::number::Scalar;
use crate::shape::Bounds;
use crate::storage::List;

/// Equal stretches of an axis, between which a split is tried.
const BINS: usize = 12;

/// Something to put in a hierarchy: its index and its box.
pub type Item<S, const N: usize> = (u32, Bounds<S, N>);

/// Adds nodes over the items, which it reorders, and returns the root. No items have no root.
pub fn build_hierarchy<S: Scalar, const N: usize>(
    items: &mut [Item<S, N>],
    nodes: &mut impl List<Node<S, N>>,
) -> Result<Option<Branch<S, N>>, Error> {
    (!items.is_empty()).then(|| branch(items, None, nodes, MAX_DEPTH)).transpose()
}

/// Leaves that name their items by their places in the new order.
#[derive(Clone, Copy)]
pub struct Runs {
    /// The first item's place.
    pub first: u32,
    /// The most items in a leaf, up to four.
    pub most: usize,
}

/// The same for one item or more, whose records the caller then puts in the new order.
pub fn build_in_runs<S: Scalar>(
    items: &mut [Item<S, 3>],
    runs: Runs,
    nodes: &mut impl List<Node<S, 3>>,
) -> Result<Branch<S, 3>, Error> {
    branch(items, Some(runs), nodes, MAX_DEPTH)
}

fn branch<S: Scalar, const N: usize>(
    items: &mut [Item<S, N>],
    runs: Option<Runs>,
    nodes: &mut impl List<Node<S, N>>,
    levels: usize,
) -> Result<Branch<S, N>, Error> {
    let in_leaf = runs.map_or(1, |runs| runs.most);
    if items.len() <= in_leaf {
        let bounds = items.iter().fold(items[0].1, |all, item| all.union(&item.1));
        let first = runs.map_or(items[0].0, |runs| runs.first);
        return Ok(Branch { bounds, link: Link::to_items(first, items.len()) });
    }
    let (axis, cheapest) = cheapest_split(items, in_leaf);
    // Each side must still fit in the levels that are left, if it is halved from here on.
    let room = usize::try_from(1_u64 << (levels - 1)).unwrap_or(usize::MAX);
    let count = cheapest.clamp(items.len().saturating_sub(room), room);
    items.select_nth_unstable_by(count, |a, b| middle(a, axis).total_cmp(&middle(b, axis)));

    let (low, high) = items.split_at_mut(count);
    let later = runs.map(|runs| Runs { first: runs.first + count as u32, ..runs });
    let node = [branch(low, runs, nodes, levels - 1)?, branch(high, later, nodes, levels - 1)?];
    Ok(Branch {
        bounds: node[0].bounds.union(&node[1].bounds),
        link: Link(nodes.add(node, "hierarchy nodes")?),
    })
}

/// The axis to split along, and how many items go on the low side.
fn cheapest_split<S: Scalar, const N: usize>(
    items: &[Item<S, N>],
    in_leaf: usize,
) -> (usize, usize) {
    let (mut best, mut least_cost) = ((0, items.len() / 2), f64::INFINITY);
    for axis in 0..N {
        let middles = || items.iter().map(|item| middle(item, axis));
        let (low, high) = (middles().fold(f64::MAX, f64::min), middles().fold(f64::MIN, f64::max));
        let mut bins = [(0, Bounds::empty()); BINS];
        for item in items {
            let bin = &mut bins[(((middle(item, axis) - low) / (high - low) * BINS as f64)
                as usize)
                .min(BINS - 1)];
            *bin = (bin.0 + 1, item.1.union(&bin.1));
        }
        let gather = |bins: &[(usize, Bounds<S, N>)]| {
            bins.iter()
                .fold((0, Bounds::empty()), |(count, all), bin| (count + bin.0, bin.1.union(&all)))
        };
        for split in (1..BINS).filter(|&split| bins[split].0 > 0) {
            let sides = [gather(&bins[..split]), gather(&bins[split..])];
            let cost: f64 = sides
                .iter()
                .map(|(count, bounds)| count.div_ceil(in_leaf) as f64 * area(bounds))
                .sum();
            if sides[0].0 > 0 && cost < least_cost {
                (best, least_cost) = ((axis, sides[0].0), cost);
            }
        }
    }
    best
}

fn middle<S: Scalar, const N: usize>((_, bounds): &Item<S, N>, axis: usize) -> f64 {
    0.5 * (bounds.min[axis].to_f64() + bounds.max[axis].to_f64())
}

/// Half the size of the box's boundary, to which the chance that a ray meets it is proportional.
pub fn area<S: Scalar, const N: usize>(bounds: &Bounds<S, N>) -> f64 {
    let size = bounds.size().cast::<f64>();
    (0..N)
        .map(|across| (0..N).filter(|&axis| axis != across).map(|axis| size[axis]).product::<f64>())
        .sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Vector;

    /// The depth below a branch. Also checks its boxes and collects its items.
    fn depth(branch: &Branch<f64, 2>, nodes: &[Node<f64, 2>], found: &mut Vec<usize>) -> usize {
        if branch.link.is_item() {
            found.push(branch.link.index());
            return 0;
        }
        let [low, high] = &nodes[branch.link.index()];
        assert_eq!(branch.bounds, low.bounds.union(&high.bounds));
        1 + depth(low, nodes, found).max(depth(high, nodes, found))
    }

    fn depth_over(place: impl Fn(u32) -> f64) -> usize {
        let item = |i| (i, Bounds::around(Vector([place(i), 0.0]), Vector([0.5, 0.5])));
        let mut items: Vec<_> = (0..200).map(item).collect();
        let (mut nodes, mut found) = (heapless::Vec::<_, 199>::new(), Vec::new());
        let root = build_hierarchy(&mut items, &mut nodes).unwrap().unwrap();
        let depth = depth(&root, &nodes, &mut found);
        found.sort_unstable();
        assert!(found.into_iter().eq(0..200));
        depth
    }

    #[test]
    fn even_and_coincident_items_give_a_shallow_tree() {
        assert!(depth_over(f64::from) <= 9);
        assert_eq!(depth_over(|_| 1.0), 8);
    }

    #[test]
    fn items_that_would_peel_off_one_by_one_stay_within_the_stack() {
        assert_eq!(depth_over(|i| 20_f64.powi(i as i32)), MAX_DEPTH);
    }
}
