//! Sorting where speed does not matter. Each use of the standard sort builds a large copy of its own.

use std::cmp::Ordering;

/// Equal items keep their order.
pub fn sorted<T>(items: Vec<T>, compare: impl Fn(&T, &T) -> Ordering) -> Vec<T> {
    let order = order_of(items.len(), &|a, b| compare(&items[a], &items[b]));
    let mut left = Vec::from_iter(items.into_iter().map(Some));
    order.into_iter().filter_map(|index| left[index].take()).collect()
}

fn order_of(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order = Vec::from_iter(0..count);
    order.sort_by(|&a, &b| compare(a, b));
    order
}

#[cfg(test)]
mod tests {
    #[test]
    fn equal_items_keep_their_order() {
        let words = super::sorted(vec!["ccc", "b", "dd", "a"], |a, b| a.len().cmp(&b.len()));
        assert_eq!(words, ["b", "a", "dd", "ccc"]);
    }
}
