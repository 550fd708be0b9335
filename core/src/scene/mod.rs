//! The scene as its users see it: every method of [`Scene`], each a call into an earlier layer.

mod stage;

pub use stage::Stage;

use crate::animation::Time;
use crate::cast::{cast, nearest_hit};
use crate::error::Error;
use crate::eye::pixel;
use crate::number::Scalar;
use crate::records::{Records, Rgb, round_levels};
use crate::shape::{Goal, Hit, Ray, Solver, Span};
use crate::storage::Storage;
use embedded_graphics_core::pixelcolor::Rgb888;
use embedded_graphics_core::prelude::{DrawTarget, Point, PointsIter, Size};
use embedded_graphics_core::primitives::Rectangle;

/// A scene that is ready to render, in the number type `S` and `N` dimensions.
///
/// It only borrows its records, from a [`StoredScene`](crate::StoredScene) or from flash, and is cheap to copy.
///
/// ```
/// # use raystrip_core::*;
/// # let mut builder = SceneBuilder::<f32, 3, room!(objects: 1)>::new(Shading::phong())?;
/// # let white = builder.add_material(Material::new([255; 3]))?;
/// builder.add_object(&Shape::ball([5.0, 0.0, 0.0], 1.0)?, white)?;
/// let stored = builder.build(&Camera::new([0.0; 3]), &Screen::new(&[4, 3])?)?;
/// let (scene, ray) = (stored.scene(), Ray::new([0.0; 3], [1.0, 0.0, 0.0])?);
///
/// assert_eq!(scene.nearest_hit(&ray).map(|hit| hit.distance), Some(4.0));
/// assert!(!scene.any_hit(&ray, 3.5));
/// assert_eq!(scene.pixels().count(), 12);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Scene<'a, S, const N: usize>(pub(crate) Records<'a, S, N>);

impl<'a, S: Scalar, const N: usize> Scene<'a, S, N> {
    /// Whether anything in it changes with time.
    pub fn is_animated(&self) -> bool {
        !self.0.rig.is_still()
    }

    /// The scene as it is at a moment, and no longer animated.
    ///
    /// # Errors
    /// The stage has no room for the scene's objects, parts, materials, lights, hazes or paints.
    pub fn at<K: Storage>(self, time: Time, stage: &'a mut Stage<S, N, K>) -> Result<Self, Error> {
        if self.is_animated() { stage.pose(&self.0, time).map(Self) } else { Ok(self) }
    }
}

impl<S: Scalar, const N: usize> Scene<'_, S, N> {
    /// The same scene with another solver than [`Solver::stepped`].
    #[must_use]
    pub fn with_solver(self, solver: Solver<S>) -> Self {
        Self(Records { solver, ..self.0 })
    }

    /// The ray's first meeting with any object.
    pub fn nearest_hit(&self, ray: &Ray<S, N>) -> Option<Hit<S, N>> {
        nearest_hit(&self.0, ray)
    }

    /// Whether the ray meets any object within a distance. It is cheaper than finding where.
    pub fn any_hit(&self, ray: &Ray<S, N>, within: S) -> bool {
        cast(&self.0, ray, &Span::up_to(within), Goal::Any).found
    }

    /// The screen's width, height and depth in pixels. An axis that it does not have counts as one.
    /// Mapped LEDs are one row, in the wire's order.
    pub fn size(&self) -> [u32; 3] {
        self.0.size()
    }

    /// The colour of the pixel in a column, row and layer.
    pub fn pixel(&self, place: [u32; 3]) -> Rgb {
        round_levels(self.fine_pixel(place))
    }

    /// Every pixel, worked out as it is asked for, with the column varying fastest.
    pub fn pixels(&self) -> impl Iterator<Item = Rgb> {
        self.places().map(|place| self.pixel(place))
    }

    /// A pixel before it is rounded: each channel is from 0 to 255, with eight bits of fraction.
    #[inline(never)]
    pub fn fine_pixel(&self, place: [u32; 3]) -> [u16; 3] {
        let Some(place) = self.0.place_of(place) else { return [0; 3] };
        pixel(&self.0, place).0.map(S::to_level)
    }

    pub(crate) fn places(&self) -> impl Iterator<Item = [u32; 3]> + use<S, N> {
        let [width, height, depth] = self.size();
        (0..depth)
            .flat_map(move |z| (0..height).flat_map(move |y| (0..width).map(move |x| [x, y, z])))
    }

    /// Draws the scene at the display's origin, with layers one below another.
    ///
    /// It needs no frame buffer and no clearing: each pixel is worked out as the display takes it,
    /// and is written once. Pixels that are off the display cost nothing.
    ///
    /// # Errors
    /// Whatever the display reports.
    pub fn draw<D: DrawTarget<Color: From<Rgb888>>>(
        &self,
        display: &mut D,
    ) -> Result<(), D::Error> {
        let [width, height, depth] = self.size();
        let area = Rectangle::new(Point::zero(), Size::new(width, height * depth))
            .intersection(&display.bounding_box());
        let colors = area.points().map(|Point { x, y }| {
            let [r, g, b] = self.pixel([x as u32, y as u32 % height, y as u32 / height]);
            Rgb888::new(r, g, b).into()
        });
        display.fill_contiguous(&area, colors)
    }
}
