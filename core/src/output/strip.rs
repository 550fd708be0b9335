//! From a scene's pixels to what each LED is driven with.

use super::frame::{Frame, IDLE_MILLIAMPS, Led, MILLIAMPS};
use super::{Chip, ColorOrder};
use crate::error::{Error, require};
use crate::number::Scalar;
use crate::scene::Scene;
use crate::scene::color::Levels;

/// What the default limit allows for light, on top of the idle draw: about 850 mA for 144 LEDs.
const DEFAULT_LIGHT_MILLIAMPS: u32 = 700;

/// The gamma curve is straight between levels this many 256ths of a step apart.
const KNOT_SPACING: u32 = 255 * 4;

/// Each LED's dither starts this far, in 256ths, from its neighbour's. Being near the golden ratio,
/// it keeps a dim run of LEDs from blinking together.
const DITHER_STRIDE: u8 = 159;

/// A strip or a matrix of LEDs, and how to drive it.
///
/// ```
/// # use raystrip_core::*;
/// # let builder = SceneBuilder::<f32, 2, Inline<0, 0, 0>>::new(Shading::phong().with_background([255, 0, 0]))?;
/// # let stored = builder.build(&Camera::new([0.0; 2]), &Screen::new(&[60])?)?;
/// # let scene = stored.scene();
/// let strip = Strip::new(Chip::Ws2812b, scene.size())?.with_current_limit(2000)?;
/// let mut leds = [Led::OFF; 60];
///
/// let frame = strip.render(&scene, &mut leds)?;
/// assert!(frame.wire_bytes().take(3).eq([0, 255, 0]));
/// assert_eq!(frame.milliamps(), 60 * 17);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Strip {
    pub(super) chip: Chip,
    pub(super) order: ColorOrder,
    pub(super) width: u32,
    pub(super) count: u32,
    pub(super) reversed: bool,
    pub(super) serpentine: bool,
    gamma: [u16; 65],
    /// In 65536ths.
    brightness: u32,
    dither: bool,
    limit: u32,
}

impl Strip {
    /// LEDs of one chip, for a screen of this [`size`](Scene::size).
    ///
    /// It starts with the chip's usual colour order, a gamma of 2.2, full brightness, no dithering,
    /// and a current limit of 700 mA over its idle draw.
    ///
    /// # Errors
    /// There are no LEDs, or more than 65,536.
    pub fn new(chip: Chip, size: [u32; 3]) -> Result<Self, Error> {
        let count = size.into_iter().fold(1, u32::saturating_mul);
        require((1..=65_536).contains(&count), "the number of LEDs", "from 1 to 65536")?;
        let strip = Self {
            chip,
            order: chip.usual_order(),
            width: size[0],
            count,
            reversed: false,
            serpentine: false,
            gamma: [0; 65],
            brightness: 1 << 16,
            dither: false,
            limit: count * IDLE_MILLIAMPS + DEFAULT_LIGHT_MILLIAMPS,
        };
        strip.with_gamma(2.2)
    }

    /// Sets the order of the colours on the wire.
    ///
    /// # Errors
    /// It puts white before a colour, and the chip has no white.
    pub fn with_order(self, order: ColorOrder) -> Result<Self, Error> {
        require(
            self.chip.has_white() || order.0[3] == 3,
            "the colour order",
            "without w, for a chip with no white",
        )?;
        Ok(Self { order, ..self })
    }

    /// Sets the power that turns a pixel's level into an LED's duty.
    ///
    /// # Errors
    /// It is not from 1 to 4.
    pub fn with_gamma(self, gamma: f64) -> Result<Self, Error> {
        require((1.0..=4.0).contains(&gamma), "gamma", "from 1 to 4")?;
        Ok(Self {
            gamma: core::array::from_fn(|knot| {
                libm::round(libm::pow(knot as f64 / 64.0, gamma) * 65_280.0) as u16
            }),
            ..self
        })
    }

    /// Sets the share of full light that white gives.
    ///
    /// # Errors
    /// It is not from 0 to 1.
    pub fn with_brightness(self, brightness: f64) -> Result<Self, Error> {
        require((0.0..=1.0).contains(&brightness), "brightness", "from 0 to 1")?;
        Ok(Self { brightness: libm::round(brightness * 65_536.0) as u32, ..self })
    }

    /// Sets the most that the LEDs may draw, by [`Frame::milliamps`]. A frame that would draw more is dimmed.
    ///
    /// # Errors
    /// The LEDs draw more than that when they are dark.
    pub fn with_current_limit(self, milliamps: u32) -> Result<Self, Error> {
        let idle = self.count * IDLE_MILLIAMPS;
        if milliamps < idle {
            Err(Error::LimitBelowIdle { limit: milliamps, idle })
        } else {
            Ok(Self { limit: milliamps, ..self })
        }
    }

    /// Sets whether a level between two steps alternates between them from frame to frame, so that
    /// dim fades are smooth. Below about 100 frames a second, the dimmest levels may flicker.
    #[must_use]
    pub fn with_dither(self, dither: bool) -> Self {
        Self { dither, ..self }
    }

    /// Sets whether the wire starts at the last pixel.
    #[must_use]
    pub fn with_reversed(self, reversed: bool) -> Self {
        Self { reversed, ..self }
    }

    /// Sets whether every other row of a matrix runs backwards.
    #[must_use]
    pub fn with_serpentine(self, serpentine: bool) -> Self {
        Self { serpentine, ..self }
    }

    /// The kind of LED.
    pub fn chip(&self) -> Chip {
        self.chip
    }

    /// How many LEDs it has.
    pub fn count(&self) -> usize {
        self.count as usize
    }

    /// The current limit in milliamps.
    pub fn current_limit(&self) -> u32 {
        self.limit
    }

    /// Renders a scene into `leds`. Lend the same buffer for each frame: it remembers the dither.
    ///
    /// # Errors
    /// The scene has another number of pixels than the strip has LEDs, or the buffer is shorter.
    pub fn render<'a, S: Scalar, const N: usize>(
        &'a self,
        scene: &Scene<'_, S, N>,
        leds: &'a mut [Led],
    ) -> Result<Frame<'a>, Error> {
        let pixels = scene.size().into_iter().fold(1, u32::saturating_mul);
        require(pixels == self.count, "the scene's pixels", "as many as the strip's LEDs")?;
        frame_from_levels(self, scene.places().map(|place| scene.levels(place)), leds)
    }

    /// The duty of red, green, blue and white, from 0 to 255 with eight bits of fraction.
    fn duty(&self, levels: Levels) -> [u16; 4] {
        let [r, g, b] = levels.map(|level| {
            let (knot, past) = (u32::from(level) / KNOT_SPACING, u32::from(level) % KNOT_SPACING);
            let [low, high] =
                [knot, knot + 1].map(|knot| u32::from(self.gamma[knot.min(64) as usize]));
            (((low + (high - low) * past / KNOT_SPACING) * self.brightness) >> 16) as u16
        });
        let white = if self.chip.has_white() { r.min(g).min(b) } else { 0 };
        [r - white, g - white, b - white, white]
    }

    /// What to multiply every duty by, in 65536ths, to stay within the limit however they round.
    fn dimming(&self, leds: &[Led]) -> u32 {
        // In 255ths of a milliamp. Rounding adds less than one step to each channel that is on.
        let (mut exact, mut rounded_up, mut rounding) = (0_u64, 0_u32, 0_u32);
        for (duty, weight) in
            leds.iter().flat_map(|led| led.duty.map(u32::from).into_iter().zip(MILLIAMPS))
        {
            exact += u64::from(duty * weight);
            rounded_up += duty.div_ceil(256) * weight;
            rounding += duty.min(1) * weight;
        }
        let budget = u64::from(self.limit - self.count * IDLE_MILLIAMPS) * 255;
        if u64::from(rounded_up) <= budget {
            1 << 16
        } else {
            ((budget.saturating_sub(rounding.into()) << 24) / exact) as u32
        }
    }
}

/// The frame that shows pixels which were rendered elsewhere.
///
/// # Errors
/// The buffer is shorter than the strip.
pub fn frame_from_levels<'a>(
    strip: &'a Strip,
    pixels: impl IntoIterator<Item = Levels>,
    leds: &'a mut [Led],
) -> Result<Frame<'a>, Error> {
    let leds = leds.get_mut(..strip.count()).ok_or(Error::Full { what: "LEDs in the buffer" })?;
    for (led, levels) in leds.iter_mut().zip(pixels) {
        led.duty = strip.duty(levels);
    }
    let dimming = strip.dimming(leds);
    for (index, led) in leds.iter_mut().enumerate() {
        for channel in 0..4 {
            let duty = (u32::from(led.duty[channel]) * dimming) >> 16;
            let carried =
                led.carry[channel].wrapping_add((index as u8).wrapping_mul(DITHER_STRIDE));
            led.carry[channel] = led.carry[channel].wrapping_add(duty as u8);
            led.duty[channel] = (duty + if strip.dither { carried.into() } else { 128 }) as u16;
        }
    }
    Ok(Frame { strip, leds })
}
