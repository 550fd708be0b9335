//! The corners of every mesh's triangles, each stored once.

use crate::algebra::Vector;
use crate::error::Error;
use crate::number::Scalar;
use crate::shape::hash_of;
use crate::storage::{List, Storage};

/// A triangle that shares nothing has three points and three normals.
const PER_TRIANGLE: usize = 6;

/// Places that are tried in a table before a vertex is stored again.
const PROBES: usize = 16;

/// A place in a table that holds no vertex's index.
const VACANT: u32 = u32::MAX;

const WHAT: &str = "triangles";

/// A list of points, each followed by its normal if its triangles are shaded smoothly.
pub struct Vertices<S, K: Storage> {
    groups: K::PerTriangle<[Vector<S, 3>; PER_TRIANGLE]>,
    length: usize,
}

/// Finds one mesh's vertices by their hashes. It has four places for each triangle.
pub struct Table<K: Storage>(K::PerTriangle<[u32; 4]>);

impl<K: Storage> Table<K> {
    pub fn new(triangles: usize) -> Result<Self, Error> {
        let mut places = K::PerTriangle::default();
        (0..triangles).try_for_each(|_| places.add([VACANT; 4], WHAT).map(drop))?;
        Ok(Self(places))
    }
}

impl<S: Scalar, K: Storage> Vertices<S, K> {
    pub fn new() -> Self {
        Self { groups: Default::default(), length: 0 }
    }

    pub fn as_slice(&self) -> &[Vector<S, 3>] {
        &self.groups.as_flattened()[..self.length]
    }

    pub fn cut_to(&mut self, length: usize) {
        self.groups.cut_to(length.div_ceil(PER_TRIANGLE));
        self.length = length;
    }

    /// The index of a point, with or without its normal. It is added unless the table has it.
    pub fn find_or_add(
        &mut self,
        vertex: &[Vector<S, 3>],
        table: &mut Table<K>,
    ) -> Result<u32, Error> {
        let places = table.0.as_flattened_mut();
        let (start, count) = (hash(vertex), places.len());
        let is_free_or_same = |&place: &usize| {
            let stored = self.as_slice().get(places[place] as usize..);
            stored.is_none_or(|stored| stored.starts_with(vertex))
        };
        let place = (0..PROBES).map(|probe| (start + probe) % count).find(is_free_or_same);
        if let Some(place) = place.filter(|&place| places[place] != VACANT) {
            return Ok(places[place]);
        }
        let index = self.length as u32;
        vertex.iter().try_for_each(|&vector| self.push(vector))?;
        place.into_iter().for_each(|place| places[place] = index);
        Ok(index)
    }

    fn push(&mut self, vector: Vector<S, 3>) -> Result<(), Error> {
        if self.length.is_multiple_of(PER_TRIANGLE) {
            self.groups.add([vector; PER_TRIANGLE], WHAT)?;
        }
        self.groups.as_flattened_mut()[self.length] = vector;
        self.length += 1;
        Ok(())
    }
}

fn hash<S: Scalar>(vertex: &[Vector<S, 3>]) -> usize {
    let parts = vertex.iter().flat_map(|vector| vector.0).map(S::to_f64);
    (hash_of(parts) >> 33) as usize
}
