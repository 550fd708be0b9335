//! Where a scene that is built at run time keeps its records.

use crate::error::Error;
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
    /// For hazes.
    type PerHaze<T>: List<T>;
    /// For paints, and their palettes.
    type PerPaint<T>: List<T>;
    /// For keyframes' numbers, and the tracks that they make up.
    type PerKey<T>: List<T>;
    /// For what there is about one of for each triangle.
    type PerTriangle<T>: List<T>;
    /// For what there is about one of for each free-form patch.
    type PerFreeForm<T>: List<T>;
    /// For what has room only on a heap: a map of LEDs, and what only SIMD lanes use.
    type OnHeap<T>: List<T>;
}

/// Where a scene keeps its records: a [`room!`](crate::room), or `Heap` from the `raystrip` crate.
///
/// Do not implement it for another type: `Lists` is internal, and may change in any release.
pub trait Storage: Lists {}

/// Storage in place, with no heap. It has the capacities that are named, in any order, and no room for the
/// rest.
///
/// | Capacity | Room for |
/// |---|---|
/// | `objects` | So many objects, and as many materials and moving parts |
/// | `patches` | Patches, with each body counted once |
/// | `shading_normals` | If `true`, [those](crate::Patch::with_shading_normals) of the patches, at 48 bytes each |
/// | `lights` | Lights |
/// | `hazes` | Hazes. Their materials and moving parts count among the `objects`. |
/// | `paints` | Paints |
/// | `keyframe_numbers` | Numbers in keyframes: a position in 3D has three |
/// | `triangles` | Triangles in meshes |
/// | `free_forms` | Free-form patches |
///
/// ```
/// use raystrip_core::{Light, SceneBuilder, Shading, room};
///
/// type Room = room!(objects: 8, lights: 1);
///
/// let mut builder = SceneBuilder::<f32, 2, Room>::new(Shading::phong())?;
/// builder.add_light(Light::point([0.0, 5.0]))?;
/// let error = builder.add_light(Light::point([5.0, 0.0])).unwrap_err();
/// assert!(error.to_string().ends_with("raise `lights` in `room!`"));
/// # Ok::<(), raystrip_core::Error>(())
/// ```
#[macro_export]
macro_rules! room {
    ($($name:ident: $value:expr),* $(,)?) => {
        $crate::room!(@($crate::internal::Capacities { $($name: $value,)* ..$crate::internal::Capacities::NONE }))
    };
    (@$all:tt) => {
        $crate::Inline<
            { $all.objects },
            { $all.patches },
            { $all.lights },
            { $all.keyframe_numbers },
            { $all.triangles },
            { $all.free_forms },
            { $all.patches * $all.shading_normals as usize },
            { $all.hazes },
            { $all.paints },
        >
    };
}

/// What a [`room!`](crate::room) names.
#[expect(missing_docs, reason = "the macro has them")]
pub struct Capacities {
    pub objects: usize,
    pub patches: usize,
    pub shading_normals: bool,
    pub lights: usize,
    pub hazes: usize,
    pub paints: usize,
    pub keyframe_numbers: usize,
    pub triangles: usize,
    pub free_forms: usize,
}

impl Capacities {
    /// No room.
    pub const NONE: Self = Self {
        objects: 0,
        patches: 0,
        shading_normals: false,
        lights: 0,
        hazes: 0,
        paints: 0,
        keyframe_numbers: 0,
        triangles: 0,
        free_forms: 0,
    };
}

/// The type that [`room!`](crate::room) stands for. Written out, it has room for shading normals.
#[derive(Debug)]
pub struct Inline<
    const OBJECTS: usize,
    const PATCHES: usize,
    const LIGHTS: usize,
    const KEYS: usize = 0,
    const TRIANGLES: usize = 0,
    const FREE_FORMS: usize = 0,
    const SHADED: usize = PATCHES,
    const HAZES: usize = 0,
    const PAINTS: usize = 0,
>(());

/// An [`Inline`] keeps shading normals as it is.
#[doc(hidden)]
pub type Shaded<K> = K;

#[doc(hidden)]
impl<
    const OBJECTS: usize,
    const PATCHES: usize,
    const LIGHTS: usize,
    const KEYS: usize,
    const TRIANGLES: usize,
    const FREE_FORMS: usize,
    const SHADED: usize,
    const HAZES: usize,
    const PAINTS: usize,
> Lists for Inline<OBJECTS, PATCHES, LIGHTS, KEYS, TRIANGLES, FREE_FORMS, SHADED, HAZES, PAINTS>
{
    type PerObject<T> = heapless::Vec<T, OBJECTS>;
    type PerPatch<T> = heapless::Vec<T, PATCHES>;
    type PerShadedPatch<T> = heapless::Vec<T, SHADED>;
    type PerLight<T> = heapless::Vec<T, LIGHTS>;
    type PerHaze<T> = heapless::Vec<T, HAZES>;
    type PerPaint<T> = heapless::Vec<T, PAINTS>;
    type PerKey<T> = heapless::Vec<T, KEYS>;
    type PerTriangle<T> = heapless::Vec<T, TRIANGLES>;
    type PerFreeForm<T> = heapless::Vec<T, FREE_FORMS>;
    type OnHeap<T> = heapless::Vec<T, 0>;
}

impl<K: Lists> Storage for K {}
