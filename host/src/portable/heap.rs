//! Scene storage that grows.

use raystrip_core::internal::{List, Lists};
use std::ops::{Deref, DerefMut};

/// [`Storage`](raystrip_core::Storage) in vectors, for scenes of any size.
///
/// ```
/// use raystrip::core::{Material, SceneBuilder, Shading, Shape};
///
/// let mut builder = SceneBuilder::<f32, 3, raystrip::Heap>::new(Shading::phong())?;
/// let white = builder.add_material(Material::new([255; 3]))?;
/// for x in 0..1000 {
///     builder.add_object(&Shape::ball([f64::from(x), 0.0, 0.0], 0.5)?, white)?;
/// }
/// # Ok::<(), raystrip::Error>(())
/// ```
#[derive(Debug)]
pub struct Heap(());

#[doc(hidden)]
impl Lists for Heap {
    type PerObject<T> = Growing<T>;
    type PerPatch<T> = Growing<T>;
    type PerShadedPatch<T> = Growing<T>;
    type PerLight<T> = Growing<T>;
    type PerHaze<T> = Growing<T>;
    type PerPaint<T> = Growing<T>;
    type PerKey<T> = Growing<T>;
    type PerTriangle<T> = Growing<T>;
    type PerFreeForm<T> = Growing<T>;
    type OnHeap<T> = Growing<T>;
}

pub struct Growing<T>(Vec<T>);

impl<T> List<T> for Growing<T> {
    fn try_push(&mut self, item: T) -> bool {
        self.0.try_reserve(1).map(|()| self.0.push(item)).is_ok()
    }

    fn cut_to(&mut self, length: usize) {
        self.0.truncate(length);
    }
}

impl<T> Default for Growing<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Deref for Growing<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T> DerefMut for Growing<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}
