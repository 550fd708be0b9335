//! Rendered pixels.

use crate::error::{Error, Result};
use crate::limits;
use raystrip_core::internal::{
    FULL_DUTY, Fade, Levels, Precision, encode_srgb, round_levels, show_fading, strip_record,
};
use raystrip_core::{Frame, Led, Rgb, Strip};

/// A rendered strip, picture or stack of layers.
///
/// ```
/// use raystrip::core::{Led, Time};
/// use raystrip::{Options, Renderer, SceneFile};
///
/// let file = SceneFile::open("flatland")?.with_size(&[60]);
/// let picture = Renderer::new(&file, &Options::default())?.render(Time::ZERO)?;
/// let (strip, mut leds) = (file.strip()?, [Led::OFF; 60]);
/// assert!(picture.on_strip(&strip, &mut leds)?.milliamps() <= strip.current_limit());
/// # Ok::<(), raystrip::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Picture {
    pub(crate) size: [u32; 3],
    pub(crate) levels: Vec<Levels>,
}

impl Picture {
    pub(crate) fn black(size: [u32; 3]) -> Result<Self> {
        Ok(Self { size, levels: vec![[0; 3]; limits::pixels(&size)?] })
    }

    /// Its width, height and depth. An axis that the screen does not have counts as one.
    pub fn size(&self) -> [u32; 3] {
        self.size
    }

    /// The pixels from the top left, with the column varying fastest and the layer slowest.
    pub fn pixels(&self) -> impl ExactSizeIterator<Item = Rgb> {
        self.levels.iter().copied().map(round_levels)
    }

    /// What a strip's LEDs show for it. Lend the same buffer for each frame: it remembers the dither.
    ///
    /// # Errors
    /// The strip has another number of LEDs than this has pixels, or the buffer is shorter.
    pub fn on_strip<'a>(&self, strip: &'a Strip, leds: &'a mut [Led]) -> Result<Frame<'a>> {
        self.fading_on_strip(strip, Fade::default(), leds)
    }

    /// The same, blended with what is left of an earlier frame.
    pub(crate) fn fading_on_strip<'a>(
        &self,
        strip: &'a Strip,
        fade: Fade<'_>,
        leds: &'a mut [Led],
    ) -> Result<Frame<'a>> {
        if strip.count() != self.levels.len() {
            return Err(Error::new(format!(
                "the strip has {} LEDs and the picture {} pixels",
                strip.count(),
                self.levels.len()
            )));
        }
        Ok(show_fading(strip, self.levels.iter().copied(), fade, leds)?)
    }

    /// The same pixels with the light that a frame of them gives, where a screen's white is the LEDs'.
    pub(crate) fn as_lit(&self, frame: Frame<'_>) -> Self {
        let record = strip_record(frame.strip());
        let (tint, balance) = (record.tint(), record.balance.map(|it| f32::from(it.max(1))));
        let levels = |steps: [u8; 4]| {
            std::array::from_fn(|i| {
                let white = f32::from(steps[3]) / 255.0 * tint[i] as f32 / f32::from(FULL_DUTY);
                encode_srgb((f32::from(steps[i]) / balance[i] + white).min(1.0)).to_level()
            })
        };
        Self { size: self.size, levels: frame.in_rows().map(levels).collect() }
    }

    /// The same with a share of another, of the same size, in place of its own.
    pub(crate) fn mixed(mut self, other: &Self, share: f64) -> Self {
        for (own, other) in
            self.levels.as_flattened_mut().iter_mut().zip(other.levels.as_flattened())
        {
            *own = (f64::from(*own) * (1.0 - share) + f64::from(*other) * share) as u16;
        }
        self
    }

    /// Sets the pixels in order.
    pub(crate) fn fill(&mut self, pixels: impl IntoIterator<Item = Rgb>) {
        for (levels, pixel) in self.levels.iter_mut().zip(pixels) {
            *levels = pixel.map(|level| u16::from(level) << 8);
        }
    }

    /// The width and height with the layers one below another.
    pub(crate) fn flat_size(&self) -> [u32; 2] {
        [self.size[0], self.size[1] * self.size[2]]
    }
}
