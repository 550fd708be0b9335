//! Paints as people give them.

use super::Noise;
use super::keyframes::check_delay;
use crate::algebra::{OneMore, Transform, Vector, checked};
use crate::animation::{Flow, Rate};
use crate::error::{Error, positive, require};
use crate::number::{Precision, Scalar};
use crate::records::{MOST_COLORS, PaintRecord, PaletteRecord, Pattern, Rgb};
use crate::shape::Placement;

/// A colour for each point of space. A pattern gives the point a number, and a palette of 2 to 16 colours,
/// evenly spaced from 0 to 1, turns that into a colour.
///
/// ```
/// use raystrip_core::*;
///
/// let flicker = Noise::new(0.3).with_octaves(2).with_churn(2.0);
/// let flames = Paint::gradient([0.0, -0.5], [0.0, 0.5], palettes::FIRE).with_turbulence(flicker, 0.6);
///
/// let mut builder = SceneBuilder::<Fixed, 2, room!(paints: 1)>::new(Shading::phong())?;
/// let flames = builder.add_paint(None, &flames)?;
/// builder.paint_background(flames)?;
/// let stored = builder.build(&Camera::new([0.0; 2]), &Screen::new(&[60])?)?;
///
/// let mut stage = stored.stage();
/// let scene = stored.scene().at(Time::from_millis(1500), &mut stage)?;
/// assert!(scene.pixel([0, 0, 0])[1] > scene.pixel([59, 0, 0])[1]);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Paint<'a, const N: usize> {
    kind: Kind<N>,
    center: [f64; N],
    /// With how much of it is added.
    noise: Option<(Noise<N>, f64)>,
    palette: &'a [Rgb],
    wraps: bool,
    cycle: f64,
    delay: f64,
    place: Transform<f64, N>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind<const N: usize> {
    Noise,
    GradientTo([f64; N]),
    Radial(f64),
    Checker(f64),
}

impl<'a, const N: usize> Paint<'a, N> {
    /// From the first colour at one point to the last at another.
    pub fn gradient(from: [f64; N], to: [f64; N], palette: &'a [Rgb]) -> Self {
        Self::new(Kind::GradientTo(to), from, palette)
    }

    /// From the first colour at a centre to the last at a distance from it.
    pub fn radial(center: [f64; N], radius: f64, palette: &'a [Rgb]) -> Self {
        Self::new(Kind::Radial(radius), center, palette)
    }

    /// Cubes of the first colour and the last by turns. One of the first is around the centre.
    pub fn checker(center: [f64; N], size: f64, palette: &'a [Rgb]) -> Self {
        Self::new(Kind::Checker(size), center, palette)
    }

    /// All the colours, wandering smoothly.
    pub fn noise(noise: Noise<N>, palette: &'a [Rgb]) -> Self {
        Self::new(Kind::Noise, [0.0; N], palette).with_turbulence(noise, 1.0)
    }

    fn new(kind: Kind<N>, center: [f64; N], palette: &'a [Rgb]) -> Self {
        let place = Transform::identity();
        Self { kind, center, noise: None, palette, wraps: false, cycle: 0.0, delay: 0.0, place }
    }

    setters! {
        /// Sets whether the palette leads back to its first colour and repeats. Otherwise its ends hold.
        with_wrap(wraps: bool): wraps = wraps;
        /// Moves through the palette so many times a second, which makes it wrap.
        with_cycle(per_second: f64): cycle = per_second;
        /// Makes its cycle, its drift and its churn run so many seconds late.
        with_delay(seconds: f64): delay = seconds;
    }

    /// Adds noise to the pattern's number, of up to half the `amount` either way. That is from 0 to 10.
    #[must_use]
    pub const fn with_turbulence(mut self, noise: Noise<N>, amount: f64) -> Self {
        self.noise = Some((noise, amount));
        self
    }

    /// The same paint, moved by a transform.
    #[must_use]
    pub fn transformed(&self, transform: &Transform<f64, N>) -> Self {
        Self { place: self.place.then(transform), ..*self }
    }

    pub(crate) fn palette_record(&self) -> Result<PaletteRecord, Error> {
        let (count, mut colors) = (self.palette.len(), [[0; 3]; MOST_COLORS]);
        require((2..=MOST_COLORS).contains(&count), "the palette", "of 2 to 16 colours")?;
        colors[..count].copy_from_slice(self.palette);
        Ok(PaletteRecord { colors, count: count as u32, wraps: self.wraps || self.cycle != 0.0 })
    }

    /// Checks its numbers, and returns the transform from the space that its record works in.
    pub(crate) fn space(&self) -> Result<Transform<f64, N>, Error> {
        let center = checked::finite_point("the centre", self.center)?;
        match self.kind {
            Kind::Noise => {}
            Kind::GradientTo(to) => {
                let is_apart = (Vector(to) - center).length().is_normal();
                require(is_apart, "a gradient's two ends", "finite and apart")?;
            }
            Kind::Radial(radius) => _ = positive("the radius", radius)?,
            Kind::Checker(size) => _ = positive("the size", size)?,
        }
        self.noise.iter().try_for_each(|(noise, amount)| noise.check(*amount))?;
        require(self.cycle.abs() <= 1000.0, "the cycle", "within a thousand times a second")?;
        check_delay(self.delay)?;
        Ok(Transform { scale: self.unit(), ..Transform::translation(center) }.then(&self.place))
    }

    /// The least and the greatest size of its pattern and its noise, where it has been moved to.
    pub(crate) fn sizes(&self) -> [f64; 2] {
        let of_noise = self.noise.map(|(noise, _)| noise.size);
        let own = match self.kind {
            Kind::Noise => of_noise.unwrap_or(1.0),
            Kind::GradientTo(to) => (Vector(to) - Vector(self.center)).length(),
            Kind::Radial(size) | Kind::Checker(size) => size,
        };
        [f64::min, f64::max].map(|end| end(own, of_noise.unwrap_or(own)) * self.place.scale)
    }

    /// The length of its space's unit, before it is moved. It lies between its sizes, so that fixed point has
    /// digits for both. Once moved it is a power of two, whose rounding cannot shift a checker's far cells.
    fn unit(&self) -> f64 {
        let [least, most] = self.sizes().map(libm::sqrt);
        (least * most).power_of_two_above() / self.place.scale
    }

    pub(crate) fn record<S: Scalar>(
        &self,
        placement: Placement<S, N>,
        palette: u32,
    ) -> PaintRecord<S, N> {
        let unit = self.unit();
        let pattern = match self.kind {
            Kind::Noise => Pattern::Middle,
            Kind::GradientTo(to) => {
                let along = (Vector(to) - Vector(self.center)) / unit;
                Pattern::Gradient((along / along.dot(along)).cast())
            }
            Kind::Radial(radius) => Pattern::Radial(S::from_f64(unit / radius)),
            Kind::Checker(size) => Pattern::Checker(S::from_f64(unit / size)),
        };
        let noise = self.noise.map(|(noise, amount)| noise.record(amount, unit, self.delay)).into();
        let shift = (-self.cycle * self.delay % 1.0).to_fraction();
        PaintRecord { placement, pattern, noise, shift, palette }
    }

    pub(crate) fn flow(&self, paint: u32) -> Flow<N> {
        let still = OneMore::from_fn(|_| Rate::per_second(0.0));
        let noise = self.noise.map_or(still, |(noise, _)| noise.rates());
        Flow { paint, cycle: Rate::per_second(self.cycle), noise }
    }
}
