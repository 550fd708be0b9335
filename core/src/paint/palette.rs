//! From a place on a palette to a colour.

use super::ONE;
use crate::records::{MOST_COLORS, PaletteRecord};

/// The most that 24 bits hold.
const FULL: u32 = (1 << 24) - 1;

/// The linear light of each sRGB level, in 2⁻²⁴.
static LINEAR: [u32; 256] = {
    let (mut table, mut level) = ([0; 256], 0);
    while level < 256 {
        let share = level as f64 / 255.0;
        // The power 2.4 is the square times that square's fifth root, which Newton's method finds.
        let base = (share + 0.055) / 1.055;
        let (mut root, mut steps) = (1.0, 0);
        while steps < 12 {
            (root, steps) =
                (0.8 * root + 0.2 * base * base / (root * root * root * root), steps + 1);
        }
        let light = if share <= 0.04045 { share / 12.92 } else { base * base * root };
        table[level] = (light * FULL as f64 + 0.5) as u32;
        level += 1;
    }
    table
};

/// Red, green and blue in 2⁻³², at a place in 65536ths. They are blended as typed, and then decoded if they are sRGB.
#[inline(never)]
pub fn color_at(palette: &PaletteRecord, x: i32, is_srgb: bool) -> [u32; 3] {
    let place = match palette.wraps {
        true => u32::from(x as u16).wrapping_mul(palette.count),
        false => (x.clamp(0, ONE) as u32).wrapping_mul(palette.count.wrapping_sub(1)),
    };
    let (first, share) = (place >> 16, i32::from(place as u16));
    let color = |index: u32| &palette.colors[index as usize % MOST_COLORS];
    let (from, to) = (color(first), color(if first + 1 == palette.count { 0 } else { first + 1 }));
    let mut blend = [0; 3];
    for i in 0..3 {
        let level =
            (i32::from(from[i]) * ONE + (i32::from(to[i]) - i32::from(from[i])) * share) as u32;
        blend[i] = if is_srgb { decoded(level) } else { level + (level >> 8) + (level >> 16) } << 8;
    }
    blend
}

/// The linear light of a level that has 16 bits of fraction.
#[inline(always)]
fn decoded(level: u32) -> u32 {
    let step = (level >> 16) as u8;
    let (low, high) = (LINEAR[usize::from(step)], LINEAR[usize::from(step.saturating_add(1))]);
    low + (((high - low) * (level >> 4 & 0xfff)) >> 12)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::records::decode_srgb;

    #[test]
    fn the_table_is_the_srgb_curve() {
        for level in 0..=255 {
            let exact = decode_srgb([level; 3])[0] * f64::from(FULL);
            assert!((f64::from(LINEAR[usize::from(level)]) - exact).abs() <= 0.5, "{level}");
        }
    }
}
