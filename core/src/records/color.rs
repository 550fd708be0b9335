//! Colours as people write them.

use crate::algebra::Vector;
use crate::number::Lanes;
use crate::number::fixed_or_float::{Curve, look_up};

/// A colour as 8-bit red, green and blue, the way `#rrggbb` gives it.
pub type Rgb = [u8; 3];

/// A pixel's red, green and blue from 0 to 255, each with eight bits of fraction.
pub type Levels = [u16; 3];

/// The nearest 8-bit colour.
#[inline]
pub fn round_levels(levels: Levels) -> Rgb {
    levels.map(|level| (level.saturating_add(128) >> 8) as u8)
}

/// The linear light, from 0 to 1, of an sRGB colour.
pub fn decode_srgb(color: Rgb) -> Vector<f64, 3> {
    Vector(color.map(|channel| match f64::from(channel) / 255.0 {
        dark @ ..=0.04045 => dark / 12.92,
        level => libm::pow((level + 0.055) / 1.055, 2.4),
    }))
}

/// In the fourth root the sRGB curve is nearly straight: this fit is within 0.02 of an 8-bit step.
const FIT: [f64; 5] = [-0.064010, 0.191831, 1.132835, -0.345071, 0.084416];

/// The curve's darkest part is straight: up to this light, and with this slope.
const TOE: (f64, f64) = (0.0031308, 12.92);

static TABLE: Curve = {
    let (mut table, mut i) = ([[0; 257]; 2], 0);
    while i < 2 * 257 {
        let light = (i % 257) as f64 / if i < 257 { 4096.0 } else { 256.0 };
        let root = ((light * (1_u128 << 120) as f64) as u128).isqrt().isqrt() as f64;
        let root = root / (1 << 30) as f64;
        let fit = (((FIT[4] * root + FIT[3]) * root + FIT[2]) * root + FIT[1]) * root + FIT[0];
        let level = if light <= TOE.0 { light * TOE.1 } else { fit };
        table[i / 257][i % 257] = (level * 65536.0 + 0.5) as u32;
        i += 1;
    }
    table
};

/// The sRGB level, from 0 to 1, of linear light from 0 to 1.
#[inline(always)]
pub fn encode_srgb<L: Lanes>(light: L) -> L {
    if let Some(level) = look_up(&TABLE, light) {
        return level;
    }
    let root = light.rough_sqrt().rough_sqrt();
    let mut level = light.constant(FIT[4]);
    for k in (0..4).rev() {
        level = root.mul_add(level, light.constant(FIT[k]));
    }
    L::select(light.at_most(light.constant(TOE.0)), light * light.constant(TOE.1), level)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::{Scalar, for_each_scalar};

    #[test]
    fn every_level_survives_the_trip_through_linear_light() {
        fn check<S: Scalar>() {
            for level in 0..=255 {
                let light = S::from_f64(decode_srgb([level; 3])[0]);
                assert!(
                    (encode_srgb(light).to_f64() * 255.0 - f64::from(level)).abs() < 0.05,
                    "{level}"
                );
            }
        }
        for_each_scalar!(check);
        assert!((decode_srgb([128; 3])[0] - 0.215_860_5).abs() < 1e-7);
    }
}
