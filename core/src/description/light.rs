//! Lights, and the choice of shading model.

use crate::algebra::{Vector, checked};
use crate::error::{self, Error, require};
use crate::maybe::Maybe;
use crate::number::Scalar;
use crate::records::{LightRecord, MOST_BOUNCES, Rgb, ShadingRecord, Spread, decode_srgb};

/// How light becomes colour.
///
/// ```
/// use raystrip_core::Shading;
///
/// let dusk = Shading::phong().with_ambient([0.02, 0.02, 0.05]).with_background([8, 8, 24]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shading {
    falloff: Option<[f64; 2]>,
    pub(crate) ambient: [f64; 3],
    background: Rgb,
    bounces: u32,
}

impl Shading {
    /// Ambient, diffuse and specular light, worked out in linear light and encoded as sRGB.
    pub const fn phong() -> Self {
        Self { falloff: None, ambient: [0.1; 3], background: [0; 3], bounces: 4 }
    }

    /// Light that dims by `k / (1 + distance)ⁿ` on its way to a surface, and again on to the eye,
    /// whatever the angle. It shows depth where there is no room for shape, as on a strip. Channel
    /// values are used as they are, with no sRGB conversion.
    pub const fn falloff(k: f64, n: f64) -> Self {
        Self { falloff: Some([k, n]), ..Self::phong() }
    }

    setters! {
        /// Sets the red, green and blue light that reaches everything, each from 0 to 1. The default is 0.1.
        with_ambient(ambient: [f64; 3]): ambient = ambient;
        /// Sets the colour of a miss. The default is black.
        with_background(background: Rgb): background = background;
        /// Sets how often a ray may be reflected or refracted, from 0 to 8. The default is 4. To a ray
        /// with no bounces left, mirrors and glass are plain surfaces.
        with_bounces(bounces: u32): bounces = bounces;
    }

    /// Sets the light that reaches everything to a colour.
    #[must_use]
    pub fn with_ambient_color(self, color: Rgb) -> Self {
        self.with_ambient(self.working_color(color).0)
    }

    /// A colour as the model works on it, each channel from 0 to 1.
    pub(crate) fn working_color(&self, color: Rgb) -> Vector<f64, 3> {
        if self.falloff.is_some() {
            Vector(color.map(f64::from)) / 255.0
        } else {
            decode_srgb(color)
        }
    }

    pub(crate) fn record<S: Scalar>(&self) -> Result<ShadingRecord<S>, Error> {
        check_ambient(self.ambient)?;
        require(self.bounces <= MOST_BOUNCES, "bounces", "from 0 to 8")?;
        if let Some([k, n]) = self.falloff {
            require(k > 0.0 && k <= 1000.0, "k", "above 0 and at most 1000")?;
            require((0.0..=16.0).contains(&n), "n", "from 0 to 16")?;
        }
        Ok(ShadingRecord {
            falloff: self.falloff.map(|pair| pair.map(S::from_f64)).into(),
            ambient: Vector(self.ambient).cast(),
            background: self.working_color(self.background).cast(),
            sky: Maybe::None,
            bounces: self.bounces,
            has_shadowless: false,
            has_air: false,
        })
    }
}

/// A source of light. It is white and casts shadows unless told otherwise.
///
/// ```
/// use raystrip_core::Light;
///
/// let lamp = Light::spot([0.0, 0.0, 4.0], [0.0, 0.0, -1.0], 50.0, 0.3).with_color([255, 220, 170]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Light<const N: usize> {
    position: Option<Vector<f64, N>>,
    direction: Option<Vector<f64, N>>,
    /// The full angle in degrees, and the share of it that fades.
    cone: Option<[f64; 2]>,
    color: Rgb,
    intensity: f64,
    range: Option<f64>,
    shadows: bool,
}

impl<const N: usize> Light<N> {
    const WHITE: Self = Self {
        position: None,
        direction: None,
        cone: None,
        color: [255; 3],
        intensity: 1.0,
        range: None,
        shadows: true,
    };

    /// Light in every direction from a point.
    pub const fn point(position: [f64; N]) -> Self {
        Self { position: Some(Vector(position)), ..Self::WHITE }
    }

    /// Parallel light from infinitely far, travelling along `direction`.
    pub const fn directional(direction: [f64; N]) -> Self {
        Self { direction: Some(Vector(direction)), ..Self::WHITE }
    }

    /// Parallel light from the hyperplane through `position`, across `direction`. Distance and
    /// shadows are measured to that plane, and nothing behind it is lit.
    pub const fn directional_from(position: [f64; N], direction: [f64; N]) -> Self {
        Self { position: Some(Vector(position)), ..Self::directional(direction) }
    }

    /// Light from a point, in a cone that is `angle` degrees across. It fades over the outer
    /// `softness` of the cone, from 0 to 1.
    pub const fn spot(position: [f64; N], direction: [f64; N], angle: f64, softness: f64) -> Self {
        Self { cone: Some([angle, softness]), ..Self::directional_from(position, direction) }
    }

    setters! {
        /// Sets the colour.
        with_color(color: Rgb): color = color;
        /// Multiplies the colour by a number from 0 to 100.
        with_intensity(intensity: f64): intensity = intensity;
        /// Dims it by `1 / (1 + (distance / range)²)`. A light with no position has no distance.
        with_range(range: f64): range = Some(range);
        /// Sets whether objects block it. A light without shadows costs no rays.
        with_shadows(shadows: bool): shadows = shadows;
    }

    pub(crate) fn record<S: Scalar>(&self, shading: &Shading) -> Result<LightRecord<S, N>, Error> {
        if let Some(range) = self.range {
            error::in_range::<S>("range", error::positive("range", range)?, S::SMALLEST, S::MAX)?;
        }
        let spread = match (self.position, self.direction, self.cone) {
            (_, _, Some([angle, softness])) => {
                require(angle > 0.0 && angle <= 360.0, "angle", "above 0 and at most 360 degrees")?;
                require((0.0..=1.0).contains(&softness), "softness", "from 0 to 1")?;
                let [edge, full] = [1.0, 1.0 - softness]
                    .map(|share| libm::cos((0.5 * share * angle).to_radians()));
                Spread::Spot {
                    edge: S::from_f64(edge),
                    fade: S::from_f64((full - edge).max(S::EPSILON)),
                }
            }
            (_, None, _) => Spread::Point,
            (Some(_), ..) => Spread::Plane,
            (None, ..) => Spread::Distant,
        };
        Ok(LightRecord {
            spread,
            position: checked::in_world("position", self.position.unwrap_or(Vector::zero()))?,
            direction: checked::direction("direction", self.direction.unwrap_or(Vector::axis(0)))?
                .cast(),
            color: shading.working_color(self.color).cast(),
            intensity: S::from_f64(check_intensity(self.intensity)?),
            range: self.range.map(S::from_f64).into(),
            shadows: self.shadows,
        })
    }
}

pub(crate) fn check_intensity(intensity: f64) -> Result<f64, Error> {
    require((0.0..=100.0).contains(&intensity), "intensity", "from 0 to 100").map(|()| intensity)
}

pub(crate) fn check_ambient(ambient: [f64; 3]) -> Result<[f64; 3], Error> {
    let are_shares = ambient.iter().all(|share| (0.0..=1.0).contains(share));
    require(are_shares, "ambient", "from 0 to 1").map(|()| ambient)
}
