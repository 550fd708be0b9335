//! The names in a list of objects, and which object rides on which.

use crate::error::Result;
use crate::scene::format::Object;
use crate::scene::names::ByName;
use crate::scene::place::Place;
use indexmap::IndexMap;

pub fn names(list: &[Object], place: &Place<'_>) -> Result<ByName<usize>> {
    let mut names = IndexMap::new();
    for (index, name) in
        list.iter().enumerate().filter_map(|(index, object)| Some((index, object.name.as_deref()?)))
    {
        if let Some(first) = names.insert(name.into(), index) {
            return place
                .item(index)
                .refuse("name", format!("{} is named `{name}` already", place.item(first).path()));
        }
    }
    Ok(ByName::new(names))
}

/// Each object's parent, by its place in the list.
pub fn parents(
    list: &[Object],
    names: &ByName<usize>,
    place: &Place<'_>,
) -> Result<Vec<Option<usize>>> {
    let parent = |index: usize, name: &str| {
        let missing = || format!("no object in this list is named `{name}`");
        names.look_up(name, &place.item(index).key("parent"), missing).map(|(_, &parent)| parent)
    };
    let named = list.iter().map(|object| object.parent.as_deref()).enumerate();
    named.map(|(index, name)| name.map(|name| parent(index, name)).transpose()).collect()
}

/// The objects in an order that puts each after its parent.
pub fn parents_first(parents: &[Option<usize>], place: &Place<'_>) -> Result<Vec<usize>> {
    let (mut order, mut reached_from) = (Vec::new(), vec![None; parents.len()]);
    for start in 0..parents.len() {
        let (first, mut next) = (order.len(), Some(start));
        while let Some(index) = next.filter(|&index| reached_from[index].is_none()) {
            (reached_from[index], next) = (Some(start), parents[index]);
            order.push(index);
        }
        if let Some(index) = next.filter(|&index| reached_from[index] == Some(start)) {
            return place.item(index).refuse("parent", "the object is its own ancestor");
        }
        order[first..].reverse();
    }
    Ok(order)
}
