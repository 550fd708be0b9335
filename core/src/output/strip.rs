//! From a scene's pixels to what each LED is driven with.

use super::{Chip, ColorOrder, Corner, FULL_DUTY, Fade, Frame, Led, Wiring};
use crate::error::{Error, require};
use crate::number::Scalar;
use crate::records::Rgb;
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
    /// The LEDs that show a pixel.
    pub count: u32,
    /// Which pixel each shows.
    pub wiring: Wiring,
    /// The duty at evenly spaced levels, in 256ths of a step.
    pub gamma: [u16; 65],
    /// The brightness, in 65536ths.
    pub brightness: u32,
    /// The steps of red, green and blue that make white.
    pub balance: Rgb,
    /// The colour of a white LED.
    pub white: Rgb,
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
        let (count, [idle, at_white]) = (Self::count_of(size)?, chip.milliamps());
        let strip = StripRecord {
            chip,
            order: chip.usual_order().0,
            count,
            wiring: Wiring::in_rows(size),
            gamma: [0; 65],
            brightness: 1 << 16,
            balance: [255; 3],
            white: [255; 3],
            dither: false,
            limit: count * idle + DEFAULT_LIGHT_MILLIAMPS,
            white_milliamps: at_white - idle,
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
                libm::round(libm::pow(knot as f64 / 64.0, gamma) * f64::from(FULL_DUTY)) as u16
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

    /// Sets what one LED draws at full white, for 12 V strips, seed pixels and the like. A
    /// WS2812B draws 43 mA.
    ///
    /// # Errors
    /// It is not from 2 to 1000, or for a WS2815 from 3.
    pub fn with_led_milliamps(self, milliamps: u32) -> Result<Self, Error> {
        let [idle, _] = self.0.chip.milliamps();
        let range = if idle == 1 { "from 2 to 1000" } else { "from 3 to 1000" };
        require((idle + 1..=1000).contains(&milliamps), "an LED's milliamps", range)?;
        Ok(Self(StripRecord { white_milliamps: milliamps - idle, ..self.0 }))
    }

    /// Sets the colour of an RGBW chip's white LED, such as `[255, 200, 140]` for a warm one. That LED
    /// then shows this colour alone, and as much of any other as it can.
    ///
    /// # Errors
    /// The chip has no white, or the colour is nearly black.
    pub fn with_white(self, white: Rgb) -> Result<Self, Error> {
        require(self.0.chip.has_white(), "white", "left out, for a chip with no white")?;
        require(white.iter().any(|&level| level >= 64), "white", "brighter")?;
        Ok(Self(StripRecord { white, ..self.0 }))
    }

    /// Cuts the matrix into so many panels across and down. Each is wired alike, and they are chained
    /// row by row from the top left.
    ///
    /// # Errors
    /// They do not divide its width and its height.
    pub fn with_panels(mut self, panels: [u32; 2]) -> Result<Self, Error> {
        self.0.wiring.panels = panels;
        let is_whole = self.0.wiring.has_whole_panels();
        require(is_whole, "panels", "two counts that divide the whole size")?;
        Ok(self)
    }

    /// Leaves so many further LEDs dark at the start of the wire.
    ///
    /// # Errors
    /// That makes more than 65,536, or they draw more than the current limit when they are dark.
    pub fn with_skip(mut self, skip: u32) -> Result<Self, Error> {
        require(skip <= 65_536 - self.0.count, "skip", "few enough to make at most 65536 LEDs")?;
        self.0.wiring.skip = skip;
        let limit = self.0.limit;
        self.with_current_limit(limit)
    }

    setters! {
        /// Sets whether a level between two steps alternates between them from frame to frame, so that
        /// dim fades are smooth. Below about 100 frames a second, the dimmest levels may flicker.
        with_dither(dither: bool): 0.dither = dither;
        /// Sets whether the wire starts at the last pixel.
        with_reversed(reversed: bool): 0.wiring.reversed = reversed;
        /// Sets whether every other row or column of a matrix runs backwards.
        with_serpentine(serpentine: bool): 0.wiring.serpentine = serpentine;
        /// Sets the corner at which the wire enters a matrix, or each of its panels.
        with_first(first: Corner): 0.wiring.first = first;
        /// Sets whether the wire runs along a matrix's columns rather than its rows.
        with_columns(in_columns: bool): 0.wiring.in_columns = in_columns;
        /// Sets the steps of red, green and blue that together look white, such as `[255, 176, 240]`.
        with_balance(balance: Rgb): 0.balance = balance;
    }

    /// The kind of LED.
    pub fn chip(&self) -> Chip {
        self.0.chip
    }

    /// How many of its LEDs show a pixel.
    pub fn count(&self) -> usize {
        self.0.count as usize
    }

    /// How many are on the wire, with those that are [skipped](Self::with_skip).
    pub fn wire_count(&self) -> usize {
        self.count() + self.0.wiring.skip as usize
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
        self.show_fading(pixels, Fade::default(), leds)
    }

    #[inline]
    pub(crate) fn show_fading<'a>(
        &'a self,
        pixels: impl IntoIterator<Item = [u16; 3]>,
        fade: Fade<'_>,
        leds: &'a mut [Led],
    ) -> Result<Frame<'a>, Error> {
        let leds =
            leds.get_mut(..self.count()).ok_or(Error::Full { what: "LEDs in the buffer" })?;
        let (mut pixels, gains, tint) = (pixels.into_iter(), self.0.gains(), self.0.tint());
        for led in &mut *leds {
            led.duty = self.0.duties(pixels.next().unwrap_or_default(), &gains, &tint);
        }
        if fade.left > 0 {
            fade.apply(leds);
        }
        let (dimming, was_searched) = self.0.dimming(leds);
        for channel in 0..self.0.chip.channels() {
            for (index, led) in leds.iter_mut().enumerate() {
                let [duty, rounded] = dimming.apply(led, index, channel);
                led.carry[channel] = led.carry[channel].wrapping_add(duty as u8);
                led.duty[channel] = rounded;
            }
        }
        Ok(Frame { strip: self, leds, was_searched, dimming: dimming.0 })
    }
}
