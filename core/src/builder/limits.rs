//! How far a part can ever take what rides on it, so that ranges are checked once, when building.

use crate::algebra::{Transform, Vector};
use crate::shape::Bounds;

/// Bounds on a moving transform over all time.
#[derive(Clone, Copy)]
pub struct Limits {
    /// The farthest that it takes the origin.
    pub reach: f64,
    /// Its least and greatest scale.
    pub scales: [f64; 2],
    /// Its greatest ratio between the most and the least stretched direction.
    pub distortion: f64,
    /// Whether it may mix the axes. Every transform but the identity is assumed to.
    pub turns: bool,
}

impl Limits {
    pub const NONE: Self = Self { reach: 0.0, scales: [1.0; 2], distortion: 1.0, turns: false };

    pub fn of<const N: usize>(transform: &Transform<f64, N>) -> Self {
        Self {
            reach: transform.origin.length(),
            scales: [transform.scale; 2],
            distortion: transform.distortion(),
            turns: true,
        }
    }

    /// The limits of a transform that is sometimes one and sometimes the other.
    pub fn or(self, other: Self) -> Self {
        Self {
            reach: self.reach.max(other.reach),
            scales: [self.scales[0].min(other.scales[0]), self.scales[1].max(other.scales[1])],
            distortion: self.distortion.max(other.distortion),
            turns: true,
        }
    }

    pub fn then(self, outer: Self) -> Self {
        Self {
            reach: outer.reach + outer.scales[1] * self.reach,
            scales: [self.scales[0] * outer.scales[0], self.scales[1] * outer.scales[1]],
            distortion: self.distortion * outer.distortion,
            turns: true,
        }
    }

    /// The largest coordinate that any point of a box can come to have.
    pub fn reach_of<const N: usize>(&self, bounds: &Bounds<f64, N>) -> f64 {
        let corner = Vector::<f64, N>::from_fn(|i| bounds.min[i].abs().max(bounds.max[i].abs()));
        self.reach + self.scales[1] * if self.turns { corner.length() } else { corner.reach() }
    }
}
