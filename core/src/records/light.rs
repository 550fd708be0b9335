//! Lights and the shading model as the scene stores them.

use crate::algebra::Vector;
use crate::maybe::Maybe;
use musli_zerocopy::ZeroCopy;

/// The most that a scene's `bounces` may be.
pub const MOST_BOUNCES: u32 = 8;

/// A [`Shading`](crate::Shading) as the scene stores it.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[zero_copy(bounds = { S: ZeroCopy })]
#[repr(C)]
pub struct ShadingRecord<S> {
    /// The falloff model's k and n, or none for Phong's.
    pub falloff: Maybe<[S; 2]>,
    /// Light that reaches everything.
    pub ambient: Vector<S, 3>,
    /// The colour of a miss. It is black under a `sky`.
    pub background: Vector<S, 3>,
    /// The index of the background's paint, if it has one.
    pub sky: Maybe<u32>,
    /// How often a ray may be reflected or refracted: zero if no object would do that.
    pub bounces: u32,
    /// Whether any object lets light through.
    pub has_shadowless: bool,
    /// Whether there is a haze or a sky.
    pub has_air: bool,
}

/// The way that a light's rays spread.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[zero_copy(bounds = { S: ZeroCopy })]
#[repr(u32)]
pub enum Spread<S> {
    /// Outwards from the position.
    Point,
    /// Outwards within a cone around the direction.
    Spot {
        /// The cosine of the angle off the direction at which the light ends.
        edge: S,
        /// How much greater that cosine is where the light is full.
        fade: S,
    },
    /// Along the direction, from the hyperplane through the position.
    Plane,
    /// Along the direction, from infinitely far.
    Distant,
}

/// A [`Light`](crate::Light) as the scene stores it.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[zero_copy(bounds = { S: ZeroCopy })]
#[repr(C)]
pub struct LightRecord<S, const N: usize> {
    /// How its rays spread.
    pub spread: Spread<S>,
    /// Where it is.
    pub position: Vector<S, N>,
    /// The unit direction in which it shines.
    pub direction: Vector<S, N>,
    /// Its colour, as the shading model works on it.
    pub color: Vector<S, 3>,
    /// What the colour is multiplied by.
    pub intensity: S,
    /// The distance at which it is half as bright, if it dims.
    pub range: Maybe<S>,
    /// Whether objects block it.
    pub shadows: bool,
}

impl<S, const N: usize> LightRecord<S, N> {
    /// Whether it is anywhere short of infinity.
    pub fn has_position(&self) -> bool {
        !matches!(self.spread, Spread::Distant)
    }
}
