//! Where a scene that is built at run time keeps its records.

use crate::error::Error;
use core::marker::PhantomData;
use core::ops::DerefMut;

/// Indices have to fit a hierarchy's links and the tags that lanes carry.
pub const MOST_RECORDS: usize = 1 << 29;

/// A growable list that may refuse.
pub trait List<T>: DerefMut<Target = [T]> + Default {
    /// Whether it can hold any item at all.
    const HAS_ROOM: bool = true;

    /// Adds an item at the end, or returns false if there is no room.
    fn try_push(&mut self, item: T) -> bool;

    /// Keeps the first `length` items.
    fn cut_to(&mut self, length: usize);

    /// Adds an item and returns its index. `what` names the list in the error.
    fn add(&mut self, item: T, what: &'static str) -> Result<u32, Error> {
        let index = self.len();
        if index < MOST_RECORDS && self.try_push(item) {
            Ok(index as u32)
        } else {
            Err(Error::Full { what })
        }
    }
}

impl<T, const CAPACITY: usize> List<T> for heapless::Vec<T, CAPACITY> {
    const HAS_ROOM: bool = CAPACITY > 0;

    fn try_push(&mut self, item: T) -> bool {
        self.push(item).is_ok()
    }

    fn cut_to(&mut self, length: usize) {
        self.truncate(length);
    }
}

/// The kinds of list behind a [`Storage`].
pub trait Lists {
    /// For what there is about one of for each object.
    type PerObject<T>: List<T>;
    /// For what there is about one of for each patch.
    type PerPatch<T>: List<T>;
    /// For patches' shading normals: room for as many as there may be patches, or for none.
    type PerShadedPatch<T>: List<T>;
    /// For lights.
    type PerLight<T>: List<T>;
    /// For keyframes' numbers, and the tracks that they make up.
    type PerKey<T>: List<T>;
    /// For what there is about one of for each triangle.
    type PerTriangle<T>: List<T>;
    /// For what there is about one of for each free-form patch.
    type PerFreeForm<T>: List<T>;
    /// For what only SIMD lanes use. A scene does without what finds no room here.
    type ForSimd<T>: List<T>;
}

/// Where a scene keeps its records: [`Inline`], [`Shaded`], or `Heap` from the `raystrip` crate.
///
/// Do not implement it for another type: `Lists` is internal, and may change in any release.
pub trait Storage: Lists {}

/// Storage in place, with no heap.
///
/// It has room for `OBJECTS` objects and as many materials and moving parts, for `PATCHES` patches,
/// for `LIGHTS` lights, for `KEYS` numbers in keyframes (a keyframe of a 3D position has three), for
/// `TRIANGLES` triangles in meshes, and for `FREE_FORMS` free-form patches. It leaves out patches'
/// shading normals, unless it is [`Shaded`].
///
/// ```
/// use raystrip_core::{Error, Inline, Light, SceneBuilder, Shading};
///
/// let mut builder = SceneBuilder::<f32, 2, Inline<8, 0, 1>>::new(Shading::phong())?;
/// builder.add_light(Light::point([0.0, 5.0]))?;
/// assert!(matches!(builder.add_light(Light::point([5.0, 0.0])), Err(Error::Full { .. })));
/// # Ok::<(), Error>(())
/// ```
#[derive(Debug)]
pub struct Inline<
    const OBJECTS: usize,
    const PATCHES: usize,
    const LIGHTS: usize,
    const KEYS: usize = 0,
    const TRIANGLES: usize = 0,
    const FREE_FORMS: usize = 0,
>(());

#[doc(hidden)]
impl<
    const OBJECTS: usize,
    const PATCHES: usize,
    const LIGHTS: usize,
    const KEYS: usize,
    const TRIANGLES: usize,
    const FREE_FORMS: usize,
> Lists for Inline<OBJECTS, PATCHES, LIGHTS, KEYS, TRIANGLES, FREE_FORMS>
{
    type PerObject<T> = heapless::Vec<T, OBJECTS>;
    type PerPatch<T> = heapless::Vec<T, PATCHES>;
    type PerShadedPatch<T> = heapless::Vec<T, 0>;
    type PerLight<T> = heapless::Vec<T, LIGHTS>;
    type PerKey<T> = heapless::Vec<T, KEYS>;
    type PerTriangle<T> = heapless::Vec<T, TRIANGLES>;
    type PerFreeForm<T> = heapless::Vec<T, FREE_FORMS>;
    type ForSimd<T> = heapless::Vec<T, 0>;
}

/// An [`Inline`] that also keeps [shading normals](crate::Patch::with_shading_normals), as in
/// `Shaded<Inline<1, 60, 1>>`. That takes 48 bytes more for each patch that it has room for.
#[derive(Debug)]
pub struct Shaded<K>(PhantomData<K>);

#[doc(hidden)]
impl<K: Lists> Lists for Shaded<K> {
    type PerObject<T> = K::PerObject<T>;
    type PerPatch<T> = K::PerPatch<T>;
    type PerShadedPatch<T> = K::PerPatch<T>;
    type PerLight<T> = K::PerLight<T>;
    type PerKey<T> = K::PerKey<T>;
    type PerTriangle<T> = K::PerTriangle<T>;
    type PerFreeForm<T> = K::PerFreeForm<T>;
    type ForSimd<T> = K::ForSimd<T>;
}

impl<K: Lists> Storage for K {}
