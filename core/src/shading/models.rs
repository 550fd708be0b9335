//! The two ways to turn the light at a spot into a colour.

use super::power::power;
use super::{Arrival, ShadingPoint};
use crate::algebra::{Vector, each};
use crate::number::fixed_or_float::{add_channel, rough_quotient};
use crate::number::{Lanes, Mask};
use crate::records::ShadingRecord;

/// The light that a spot has had so far.
pub struct Glow<L> {
    /// It takes the spot's colour.
    scattered: Vector<L, 3>,
    /// It keeps its own.
    mirrored: Vector<L, 3>,
}

impl<L: Lanes> Glow<L> {
    #[inline(always)]
    pub fn unlit<const N: usize>(
        shading: &ShadingRecord<L::Scalar>,
        spot: &ShadingPoint<L, N>,
    ) -> Self {
        let zero = spot.distance.constant(0.0);
        let scattered = shading.ambient.splat(zero.token()) + Vector([spot.finish.glow; 3]);
        Self { scattered, mirrored: Vector([zero; 3]) }
    }
}

pub trait Model<L: Lanes> {
    /// Adds a light of this colour.
    fn add<const N: usize>(
        &self,
        glow: &mut Glow<L>,
        spot: &ShadingPoint<L, N>,
        arrival: &Arrival<L, N>,
        color: &Vector<L::Scalar, 3>,
    );

    /// The spot's colour, once it has every light.
    fn color<const N: usize>(&self, glow: &Glow<L>, spot: &ShadingPoint<L, N>) -> Vector<L, 3>;
}

pub struct Phong;

impl<L: Lanes> Model<L> for Phong {
    #[inline(always)]
    fn add<const N: usize>(
        &self,
        glow: &mut Glow<L>,
        spot: &ShadingPoint<L, N>,
        arrival: &Arrival<L, N>,
        color: &Vector<L::Scalar, 3>,
    ) {
        let &Arrival { strength, cosine, toward_light, .. } = arrival;
        let diffuse =
            (strength * spot.finish.diffuse).unchecked_mul(cosine.max(cosine.constant(0.0)));
        glow.scattered = add_light(glow.scattered, diffuse, color);
        if let Some(highlight) = highlight(spot, cosine, toward_light) {
            glow.mirrored = add_light(glow.mirrored, strength * highlight, color);
        }
    }

    #[inline(always)]
    fn color<const N: usize>(&self, glow: &Glow<L>, spot: &ShadingPoint<L, N>) -> Vector<L, 3> {
        each!(i => glow.scattered[i].unchecked_mul(spot.color[i]) + glow.mirrored[i])
    }
}

/// The constants `k` and `n`.
pub struct Falloff<S>(pub [S; 2]);

impl<L: Lanes> Model<L> for Falloff<L::Scalar> {
    #[inline(always)]
    fn add<const N: usize>(
        &self,
        glow: &mut Glow<L>,
        _: &ShadingPoint<L, N>,
        arrival: &Arrival<L, N>,
        color: &Vector<L::Scalar, 3>,
    ) {
        let strength = if arrival.is_distant {
            arrival.strength
        } else {
            arrival.strength * falloff(self.0, arrival.distance)
        };
        glow.scattered = add_light(glow.scattered, strength, color);
    }

    #[inline(always)]
    fn color<const N: usize>(&self, glow: &Glow<L>, spot: &ShadingPoint<L, N>) -> Vector<L, 3> {
        let (one, dimming) = (spot.distance.constant(1.0), falloff(self.0, spot.distance));
        each!(i => dimming.unchecked_mul(glow.scattered[i].min(one).unchecked_mul(spot.color[i])))
    }
}

/// `sum + strength · color`.
#[inline(always)]
fn add_light<L: Lanes>(
    sum: Vector<L, 3>,
    strength: L,
    color: &Vector<L::Scalar, 3>,
) -> Vector<L, 3> {
    each!(i => add_channel(sum[i], strength, color[i]))
}

/// The share of a light that is mirrored towards the eye, unless there is none in any lane.
#[inline(always)]
fn highlight<L: Lanes, const N: usize>(
    ShadingPoint { finish, view, view_cosine, .. }: &ShadingPoint<L, N>,
    cosine: L,
    toward_light: Vector<L, N>,
) -> Option<L> {
    if !finish.specular.positive().any() {
        return None;
    }
    let alignment =
        toward_light.unchecked_dot(*view) - (cosine + cosine).unchecked_mul(*view_cosine);
    if !alignment.positive().any() {
        return None;
    }
    let alignment = alignment.within(cosine.constant(0.0), cosine.constant(1.0));
    Some(finish.specular * power(alignment, finish.shininess))
}

/// `k / (1 + distance)ⁿ`.
#[inline(always)]
fn falloff<L: Lanes>([k, n]: [L::Scalar; 2], distance: L) -> L {
    // Dividing by the power, not raising the reciprocal to it, keeps more digits in fixed point.
    rough_quotient(distance.with(k), power(distance.constant(1.0) + distance, distance.with(n)))
}
