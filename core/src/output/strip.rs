//! From a scene's pixels to what each LED is driven with.

use super::current::{IDLE_MILLIAMPS, usual_white_milliamps};
use super::frame::{Frame, Led};
use super::{Chip, ColorOrder};
use crate::error::{Error, require};
use crate::number::Scalar;
use crate::records::Levels;
use crate::scene::Scene;
use musli_zerocopy::ZeroCopy;

/// What the default limit allows for light, on top of the idle draw: about 850 mA for 144 LEDs.
const DEFAULT_LIGHT_MILLIAMPS: u32 = 700;

/// A strip or a matrix of LEDs, and how to drive it.
///
/// ```
/// # use raystrip_core::*;
/// # let builder = SceneBuilder::<f32, 2, room!()>::new(Shading::phong().with_background([255, 0, 0]))?;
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
pub struct Strip(pub(crate) StripRecord);

/// What a [`Strip`] is made of.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[repr(C)]
pub struct StripRecord {
    /// The kind of LED.
    pub chip: Chip,
    /// The channel that each byte on the wire carries.
    pub order: [u8; 4],
    /// LEDs in a row.
    pub width: u32,
    /// LEDs in all.
    pub count: u32,
    /// Whether the wire starts at the last pixel.
    pub reversed: bool,
    /// Whether every other row runs backwards.
    pub serpentine: bool,
    /// The duty at evenly spaced levels, in 256ths of a step.
    pub gamma: [u16; 65],
    /// The brightness, in 65536ths.
    pub brightness: u32,
    /// Whether fractions of a step are carried from frame to frame.
    pub dither: bool,
    /// The current limit, in milliamps.
    pub limit: u32,
    /// What full white adds to the draw of one LED.
    pub white_milliamps: u32,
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
        let count = Self::count_of(size)?;
        let strip = StripRecord {
            chip,
            order: chip.usual_order().0,
            width: size[0],
            count,
            reversed: false,
            serpentine: false,
            gamma: [0; 65],
            brightness: 1 << 16,
            dither: false,
            limit: count * IDLE_MILLIAMPS + DEFAULT_LIGHT_MILLIAMPS,
            white_milliamps: usual_white_milliamps(chip),
        };
        Self(strip).with_gamma(2.2)
    }

    pub(crate) fn count_of(size: [u32; 3]) -> Result<u32, Error> {
        let count = size.into_iter().fold(1, u32::saturating_mul);
        require((1..=65_536).contains(&count), "the number of LEDs", "from 1 to 65536")?;
        Ok(count)
    }

    /// Sets the order of the colours on the wire.
    ///
    /// # Errors
    /// It puts white before a colour, and the chip has no white.
    pub fn with_order(self, order: ColorOrder) -> Result<Self, Error> {
        let suits = self.0.chip.has_white() || order.0[3] == 3;
        require(suits, "the colour order", "without w, for a chip with no white")?;
        Ok(Self(StripRecord { order: order.0, ..self.0 }))
    }

    /// Sets the power that turns a pixel's level into an LED's duty.
    ///
    /// # Errors
    /// It is not from 1 to 4.
    pub fn with_gamma(self, gamma: f64) -> Result<Self, Error> {
        require((1.0..=4.0).contains(&gamma), "gamma", "from 1 to 4")?;
        Ok(Self(StripRecord {
            gamma: core::array::from_fn(|knot| {
                libm::round(libm::pow(knot as f64 / 64.0, gamma) * 65_280.0) as u16
            }),
            ..self.0
        }))
    }

    /// Sets the share of full light that white gives.
    ///
    /// # Errors
    /// It is not from 0 to 1.
    pub fn with_brightness(self, brightness: f64) -> Result<Self, Error> {
        require((0.0..=1.0).contains(&brightness), "brightness", "from 0 to 1")?;
        Ok(Self(StripRecord { brightness: libm::round(brightness * 65_536.0) as u32, ..self.0 }))
    }

    /// Sets the most that the LEDs may draw, by [`Frame::milliamps`]. A frame that would draw more is dimmed.
    ///
    /// # Errors
    /// The LEDs draw more than that when they are dark.
    pub fn with_current_limit(self, milliamps: u32) -> Result<Self, Error> {
        let idle = self.0.idle_milliamps();
        if milliamps < idle {
            Err(Error::LimitBelowIdle { limit: milliamps, idle })
        } else {
            Ok(Self(StripRecord { limit: milliamps, ..self.0 }))
        }
    }

    /// Sets what one LED draws at full white, for 12 V strips, seed pixels and the like. The usual
    /// LED draws 43 mA, or 21 mA if it has a white of its own.
    ///
    /// # Errors
    /// It is not from 2 to 1000.
    pub fn with_led_milliamps(self, milliamps: u32) -> Result<Self, Error> {
        require((2..=1000).contains(&milliamps), "an LED's milliamps", "from 2 to 1000")?;
        Ok(Self(StripRecord { white_milliamps: milliamps - IDLE_MILLIAMPS, ..self.0 }))
    }

    setters! {
        /// Sets whether a level between two steps alternates between them from frame to frame, so that
        /// dim fades are smooth. Below about 100 frames a second, the dimmest levels may flicker.
        with_dither(dither: bool): 0.dither = dither;
        /// Sets whether the wire starts at the last pixel.
        with_reversed(reversed: bool): 0.reversed = reversed;
        /// Sets whether every other row of a matrix runs backwards.
        with_serpentine(serpentine: bool): 0.serpentine = serpentine;
    }

    /// The kind of LED.
    pub fn chip(&self) -> Chip {
        self.0.chip
    }

    /// How many LEDs it has.
    pub fn count(&self) -> usize {
        self.0.count as usize
    }

    /// The current limit in milliamps.
    pub fn current_limit(&self) -> u32 {
        self.0.limit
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
        require(pixels == self.0.count, "the scene's pixels", "as many as the strip's LEDs")?;
        self.show(scene.places().map(|place| scene.fine_pixel(place)), leds)
    }

    /// The same for [fine pixels](Scene::fine_pixel) that were rendered elsewhere, as on two cores.
    /// LEDs past the last pixel are dark.
    ///
    /// # Errors
    /// The buffer is shorter than the strip.
    #[inline]
    pub fn show<'a>(
        &'a self,
        pixels: impl IntoIterator<Item = [u16; 3]>,
        leds: &'a mut [Led],
    ) -> Result<Frame<'a>, Error> {
        let leds =
            leds.get_mut(..self.count()).ok_or(Error::Full { what: "LEDs in the buffer" })?;
        let mut pixels = pixels.into_iter();
        for led in &mut *leds {
            led.duty = self.duty(pixels.next().unwrap_or_default());
        }
        let (dimming, was_searched) = self.0.dimming(leds);
        for channel in 0..self.0.chip.channels() {
            for (index, led) in leds.iter_mut().enumerate() {
                let [duty, rounded] = dimming.apply(led, index, channel);
                led.carry[channel] = led.carry[channel].wrapping_add(duty as u8);
                led.duty[channel] = rounded;
            }
        }
        Ok(Frame { strip: self, leds, was_searched })
    }

    /// The duty of red, green, blue and white, from 0 to 255 with eight bits of fraction.
    #[inline]
    fn duty(&self, [r, g, b]: Levels) -> [u16; 4] {
        let duty = |level: u16| {
            // Times 256/255, to put full level on the last knot.
            let level = u32::from(level.min(0xff00));
            let place = level + ((level * 257 + 0x8000) >> 16);
            let (knot, past) = (place as usize >> 10, place % 1024);
            let low = u32::from(self.0.gamma[knot.min(64)]);
            let high = u32::from(self.0.gamma[(knot + 1).min(64)]);
            (((low + (((high - low) * past + 512) >> 10)) * self.0.brightness) >> 16) as u16
        };
        let (r, g, b) = (duty(r), duty(g), duty(b));
        let white = if self.0.chip.has_white() { r.min(g).min(b) } else { 0 };
        [r - white, g - white, b - white, white]
    }
}
