//! How a light reaches a point, shadows aside.

use crate::algebra::Vector;
use crate::number::{Lanes, Mask};
use crate::records::{LightRecord, Spread};
use crate::shape::Span;

#[derive(Clone, Copy)]
pub struct Arrival<L, const N: usize> {
    pub toward_light: Vector<L, N>,
    /// Its cosine with the normal.
    pub cosine: L,
    pub distance: L,
    /// Whether the light is infinitely far, so that `distance` only ends its shadow ray.
    pub is_distant: bool,
    /// The light's intensity, less what its cone and range take.
    pub strength: L,
}

impl<L: Lanes, const N: usize> Arrival<L, N> {
    #[inline(always)]
    pub fn of(
        light: &LightRecord<L::Scalar, N>,
        point: Vector<L, N>,
        normal: Vector<L, N>,
    ) -> Self {
        let (token, zero, one) = (point[0].token(), point[0].constant(0.0), point[0].constant(1.0));
        let (offset, direction) =
            (light.position.splat(token).unchecked_sub(point), light.direction.splat::<L>(token));
        let mut strength = one.with(light.intensity);
        let (toward_light, distance) = match light.spread {
            Spread::Distant => {
                let distance = Span::<L>::whole(token, L::mask(token, true)).far;
                let (toward_light, cosine) = (-direction, normal.unchecked_dot(-direction));
                return Self { toward_light, cosine, distance, is_distant: true, strength };
            }
            Spread::Plane => (-direction, -offset.unchecked_dot(direction)),
            Spread::Point | Spread::Spot { .. } => {
                let distance = offset.rough_length();
                (offset.shrunk(distance), distance)
            }
        };
        if let Spread::Spot { edge, fade } = light.spread {
            let share = ((-toward_light.unchecked_dot(direction) - one.with(edge))
                / one.with(fade))
            .within(zero, one);
            strength = strength * share * share * (one.constant(3.0) - share - share);
        }
        if let Some(&range) = light.range.get() {
            let ranges = distance / one.with(range);
            strength = strength / ranges.mul_add(ranges, one);
        }
        Self {
            toward_light,
            cosine: normal.unchecked_dot(toward_light),
            distance: distance.max(zero),
            is_distant: false,
            strength: L::select(distance.positive(), strength, zero),
        }
    }

    /// With no strength in the other lanes, unless there are only others.
    #[inline(always)]
    pub fn in_lanes(self, lanes: L::Mask) -> Option<Self> {
        let strength = L::select(lanes, self.strength, self.strength.constant(0.0));
        lanes.any().then_some(Self { strength, ..self })
    }
}
