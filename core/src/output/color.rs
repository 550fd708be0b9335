//! From a pixel's levels to the duties of an LED's red, green, blue and white.

use super::StripRecord;
use crate::records::Levels;

/// The highest duty: step 255 with no fraction.
pub const FULL_DUTY: u16 = 0xff00;

impl StripRecord {
    /// What each channel's duty is multiplied by, in 65536ths.
    #[inline]
    pub(super) fn gains(&self) -> [u32; 4] {
        let [r, g, b] = self.balance.map(|share| self.brightness * u32::from(share) / 255);
        [r, g, b, self.brightness]
    }

    /// The duties of red, green and blue that look as the white LED does at full.
    #[inline]
    pub fn tint(&self) -> [u32; 3] {
        self.white.map(|level| self.after_gamma(u16::from(level) << 8))
    }

    /// Each duty is from 0 to 255, with eight bits of fraction.
    #[inline(always)]
    pub(super) fn duties(&self, [r, g, b]: Levels, gains: &[u32; 4], tint: &[u32; 3]) -> [u16; 4] {
        let color = [self.after_gamma(r), self.after_gamma(g), self.after_gamma(b)];
        let scaled = |duty: u32, channel: usize| ((duty * gains[channel]) >> 16) as u16;
        if !self.chip.has_white() {
            return [scaled(color[0], 0), scaled(color[1], 1), scaled(color[2], 2), 0];
        }
        let [r, g, b, w] = if self.white == [255; 3] {
            let white = color[0].min(color[1]).min(color[2]);
            [color[0] - white, color[1] - white, color[2] - white, white]
        } else {
            with_tinted_white(color, tint)
        };
        [scaled(r, 0), scaled(g, 1), scaled(b, 2), scaled(w, 3)]
    }

    #[inline(always)]
    fn after_gamma(&self, level: u16) -> u32 {
        // Times 256/255, to put full level on the last knot.
        let level = u32::from(level.min(FULL_DUTY));
        let place = level + ((level * 257 + 0x8000) >> 16);
        let (knot, past) = (place as usize >> 10, place % 1024);
        let low = u32::from(self.gamma[knot.min(64)]);
        let high = u32::from(self.gamma[(knot + 1).min(64)]);
        low + (((high - low) * past + 512) >> 10)
    }
}

/// The white LED gives as much of a colour as it can without giving too much of any channel.
#[inline(never)]
fn with_tinted_white(color: [u32; 3], tint: &[u32; 3]) -> [u32; 4] {
    let full = u32::from(FULL_DUTY);
    let white = (0..3).filter_map(|i| (color[i] * full).checked_div(tint[i])).fold(full, u32::min);
    let rest = |i: usize| color[i] - white * tint[i] / full;
    [rest(0), rest(1), rest(2), white]
}
