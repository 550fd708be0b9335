//! What a strip's LEDs are sent.

use fastrand::Rng;
use raystrip_core::{Chip, Corner, Error, Frame, Led, Rgb, Strip};
use smart_leds_trait::{RGB8, SmartLedsWrite};

const CHIPS: [Chip; 3] = [Chip::Ws2812b, Chip::Sk6812Rgbw, Chip::Apa102];

/// A strip that passes colours through as they are.
fn plain(chip: Chip, size: [u32; 3]) -> Strip {
    Strip::new(chip, size).unwrap().with_gamma(1.0).unwrap().with_current_limit(u32::MAX).unwrap()
}

fn show<T>(
    strip: &Strip,
    pixels: impl IntoIterator<Item = Rgb>,
    read: impl FnOnce(Frame<'_>) -> T,
) -> T {
    let levels = pixels.into_iter().map(|pixel| pixel.map(|channel| u16::from(channel) << 8));
    read(strip.show(levels, &mut vec![Led::OFF; strip.count()]).unwrap())
}

fn wire(strip: &Strip, pixels: impl IntoIterator<Item = Rgb>) -> Vec<u8> {
    show(strip, pixels, |frame| frame.wire_bytes().collect())
}

#[test]
fn each_chip_gets_its_exact_bytes() {
    for (count, apa102_tail) in [(1, 5), (144, 13), (481, 35), (1000, 67)] {
        let mut rng = Rng::with_seed(count.into());
        let pixels: Vec<Rgb> = (0..count).map(|_| [(); 3].map(|()| rng.u8(..))).collect();
        let sent = |chip| wire(&plain(chip, [count, 1, 1]), pixels.clone());

        assert_eq!(
            sent(Chip::Ws2812b),
            pixels.iter().flat_map(|&[r, g, b]| [g, r, b]).collect::<Vec<_>>()
        );
        let with_white = pixels
            .iter()
            .map(|&[r, g, b]| ([r, g, b], r.min(g).min(b)))
            .flat_map(|([r, g, b], w)| [g - w, r - w, b - w, w]);
        assert_eq!(sent(Chip::Sk6812Rgbw), with_white.collect::<Vec<_>>());
        let framed = [
            vec![0; 4],
            pixels.iter().flat_map(|&[r, g, b]| [0xff, b, g, r]).collect(),
            vec![0; apa102_tail],
        ];
        assert_eq!(sent(Chip::Apa102), framed.concat());
    }
}

#[test]
fn any_colour_order_reaches_the_wire_even_through_a_stock_driver() {
    /// Sends green, red, blue, as WS2812 drivers do.
    struct Driver(Vec<u8>);
    impl SmartLedsWrite for Driver {
        type Error = ();
        type Color = RGB8;

        fn write<T: IntoIterator<Item = I>, I: Into<RGB8>>(&mut self, colors: T) -> Result<(), ()> {
            self.0
                .extend(colors.into_iter().map(Into::into).flat_map(|RGB8 { r, g, b }| [g, r, b]));
            Ok(())
        }
    }
    for order in ["rgb", "rbg", "grb", "gbr", "brg", "bgr"] {
        let (strip, mut driver) = (
            plain(Chip::Ws2812b, [1; 3]).with_order(order.parse().unwrap()).unwrap(),
            Driver(Vec::new()),
        );
        show(&strip, [*b"rgb"], |frame| driver.write(frame.rgb())).unwrap();
        assert_eq!([driver.0, wire(&strip, [*b"rgb"])], [order.as_bytes(); 2]);
    }
    let white_first = "wrgb".parse().unwrap();
    assert_eq!(
        wire(&plain(Chip::Sk6812Rgbw, [1; 3]).with_order(white_first).unwrap(), [[30, 20, 5]]),
        [5, 25, 15, 0]
    );
    assert!(plain(Chip::Apa102, [1; 3]).with_order(white_first).is_err());
}

#[test]
fn layouts_reorder_the_wire_but_not_the_rows() {
    for (reversed, serpentine, wired) in [
        (false, false, [0, 1, 2, 3, 4, 5]),
        (true, false, [5, 4, 3, 2, 1, 0]),
        (false, true, [0, 1, 2, 5, 4, 3]),
        (true, true, [5, 4, 3, 0, 1, 2]),
    ] {
        let strip =
            plain(Chip::Ws2812b, [3, 2, 1]).with_reversed(reversed).with_serpentine(serpentine);
        show(&strip, (0..6).map(|red| [red, 0, 0]), |frame| {
            assert!(frame.rgb().map(|color| color.r).eq(wired));
            assert!(frame.in_rows().map(|color| color[0]).eq(0..6));
        });
    }
}

#[test]
fn the_wire_starts_at_any_corner_and_runs_either_way_through_each_panel() {
    use Corner::*;
    let reds = |strip: Strip| {
        let pixels = (1..=strip.count() as u8).map(|red| [red, 0, 0]);
        show(&strip, pixels, |frame| Vec::from_iter(frame.rgb().map(|color| color.r)))
    };
    for (first, in_columns, serpentine, wired) in [
        (TopRight, false, false, [3, 2, 1, 6, 5, 4]),
        (BottomLeft, false, true, [4, 5, 6, 3, 2, 1]),
        (TopLeft, true, false, [1, 4, 2, 5, 3, 6]),
        (BottomRight, true, true, [6, 3, 2, 5, 4, 1]),
    ] {
        let strip = plain(Chip::Ws2812b, [3, 2, 1]).with_first(first).with_columns(in_columns);
        assert_eq!(reds(strip.with_serpentine(serpentine)), wired);
    }
    // Each panel has three rows, and starts afresh.
    let tiled = plain(Chip::Ws2812b, [4, 6, 1]).with_panels([2, 2]).unwrap().with_serpentine(true);
    let panel = [1, 2, 6, 5, 9, 10];
    let wired = [0, 2, 12, 14].map(|corner| panel.map(|pixel| corner + pixel)).concat();
    assert_eq!(reds(tiled.clone()), wired);
    assert!(tiled.with_panels([3, 1]).is_err());
    let skipping = plain(Chip::Ws2812b, [3, 1, 1]).with_reversed(true).with_skip(2).unwrap();
    assert_eq!(reds(skipping.clone()), [0, 0, 3, 2, 1]);
    assert_eq!(show(&skipping, [[0; 3]; 3], |frame| frame.milliamps()), 5);
    let clocked = plain(Chip::Apa102, [16, 1, 1]).with_skip(1).unwrap();
    assert_eq!(wire(&clocked, [[0; 3]; 16]).len(), Chip::Apa102.wire_len(17));
}

#[test]
fn each_chip_has_its_order_and_its_draw() {
    for (chip, order, [dark, red, white]) in [
        (Chip::Ws2811, b"rgb", [100, 2158, 5500]),
        (Chip::Ws2813, b"grb", [100, 2158, 5500]),
        (Chip::Sk6812, b"grb", [100, 1700, 4300]),
        (Chip::Ws2815, b"grb", [200, 1200, 1200]),
    ] {
        assert_eq!(wire(&plain(chip, [1; 3]), [*b"rgb"]), order);
        let drawn = |color, limit| {
            let strip = plain(chip, [100, 1, 1]).with_current_limit(limit).unwrap();
            show(&strip, [color; 100], |frame| frame.milliamps())
        };
        assert_eq!([[0; 3], [255, 0, 0], [255; 3]].map(|it| drawn(it, 9999)), [dark, red, white]);
        assert!([205, 700].iter().all(|&it| (it - 25..=it).contains(&drawn([255, 40, 0], it))));
    }
}

#[test]
fn balance_scales_the_colours_and_a_tinted_white_led_gives_what_it_can() {
    let sent = |strip: &Strip, pixel| show(strip, [pixel], |frame| frame.in_rows().next().unwrap());
    let balanced = plain(Chip::Ws2812b, [1; 3]).with_balance([255, 176, 240]);
    assert_eq!(sent(&balanced.with_gamma(2.2).unwrap(), [255; 3]), [255, 176, 240, 0]);
    let warm = plain(Chip::Sk6812Rgbw, [1; 3]).with_white([255, 200, 100]).unwrap();
    assert_eq!(sent(&warm.clone().with_gamma(2.2).unwrap(), [255, 200, 100]), [0, 0, 0, 255]);
    assert_eq!(sent(&warm, [255; 3]), [0, 55, 155, 255]);
    assert_eq!(sent(&warm, [255, 40, 255]), [204, 0, 235, 51]);
    assert_eq!(sent(&warm.with_balance([255, 255, 51]), [255; 3]), [0, 55, 31, 255]);
}

#[test]
fn gamma_and_brightness_set_the_duty() {
    let strip =
        plain(Chip::Ws2812b, [256, 1, 1]).with_gamma(2.2).unwrap().with_brightness(0.5).unwrap();
    for (level, sent) in
        wire(&strip, (0..=255).map(|green| [0, green, 0])).into_iter().step_by(3).enumerate()
    {
        assert!(
            (f64::from(sent) - 127.5 * (level as f64 / 255.0).powf(2.2)).abs() < 0.52,
            "{level} gives {sent}"
        );
    }
}

#[test]
fn the_current_never_passes_the_limit() {
    let mut rng = Rng::with_seed(21);
    for count in [1, 144, 481, 1000].into_iter().cycle().take(600) {
        let (chip, limit) =
            (CHIPS[rng.usize(..3)], count + (rng.u32(..45 * count) >> rng.u32(..10)));
        let strip =
            plain(chip, [count, 1, 1]).with_dither(rng.bool()).with_current_limit(limit).unwrap();
        let (mut leds, dimness) = (vec![Led::OFF; count as usize], rng.u32(..9));
        for _ in 0..4 {
            let levels = (0..count).map(|_| [(); 3].map(|()| rng.u16(..=0xff00) >> dimness));
            let frame = strip.show(levels, &mut leds).unwrap();
            let lit: f64 = frame
                .in_rows()
                .map(|led| led.map(f64::from))
                .map(|[r, g, b, w]| (16.0 * r + 11.0 * g + 15.0 * b + 20.0 * w) / 255.0)
                .sum();
            assert!((0.0..1.0).contains(&(f64::from(frame.milliamps() - count) - lit + 1e-6)));
            assert!(frame.milliamps() <= limit, "{} mA for a limit of {limit}", frame.milliamps());
        }
    }
}

#[test]
fn the_default_limit_dims_white_yet_lights_a_long_strip() {
    for (chip, count) in CHIPS.into_iter().zip([144, 1000, 481]) {
        let strip = Strip::new(chip, [count, 1, 1]).unwrap();
        let light = show(&strip, vec![[255; 3]; count as usize], |frame| frame.milliamps()) - count;
        assert!((550..=700).contains(&light), "{light} mA");
    }
    let too_low = Strip::new(Chip::Ws2812b, [1000, 1, 1]).unwrap().with_current_limit(850);
    assert!(matches!(too_low, Err(Error::LimitBelowIdle { limit: 850, idle: 1000, .. })));
}

#[test]
fn a_tight_limit_still_shows_what_fits() {
    let white = |strip: &Strip| {
        show(strip, vec![[255; 3]; strip.count()], |frame| {
            (Vec::from_iter(frame.in_rows()), frame.milliamps())
        })
    };
    let long = |limit| plain(Chip::Ws2812b, [300, 1, 1]).with_current_limit(limit).unwrap();
    // One step of white on 300 LEDs takes 49.4 mA.
    assert_eq!(white(&long(360)), (vec![[1, 1, 1, 0]; 300], 350));
    assert_eq!(white(&long(400)), (vec![[2, 2, 2, 0]; 300], 399));
    assert_eq!(white(&Strip::new(Chip::Ws2812b, [64, 48, 1]).unwrap()).0, vec![[1, 1, 1, 0]; 3072]);
    assert_eq!(white(&long(300)).1, 300);
    for dither in [false, true] {
        let (leds, milliamps) = white(&long(325).with_dither(dither));
        let lit = |leds: &[[u8; 4]]| leds.iter().filter(|&&led| led == [1, 1, 1, 0]).count();
        assert!(milliamps == 325 && leds.chunks(30).all(|run| (13..=17).contains(&lit(run))));
    }
}

#[test]
fn less_than_a_step_keeps_its_colour_beside_a_few_brighter_leds() {
    let strip = plain(Chip::Ws2812b, [128, 64, 1]).with_current_limit(8192 + 700).unwrap();
    let pixels = (0..8192).map(|index| if index < 4 { [255; 3] } else { [240, 180, 120] });
    let sums = show(&strip, pixels, |frame| {
        [0, 1, 2].map(|channel| frame.in_rows().map(|led| f64::from(led[channel])).sum::<f64>())
    });
    let shares = sums.map(|sum| (100.0 * sum / sums[0]).round());
    assert!(sums[0] > 5000.0 && shares == [100.0, 75.0, 50.0], "{sums:?}");
}

#[test]
fn the_light_never_jumps_as_the_limit_rises() {
    let strip = plain(Chip::Ws2812b, [256, 1, 1]);
    let drawn = |limit| {
        let mut rng = Rng::with_seed(5);
        let pixels = (0..256).map(|_| [rng.u8(..); 3]);
        show(&strip.clone().with_current_limit(limit).unwrap(), pixels, |frame| frame.milliamps())
    };
    for limit in 256..700 {
        assert!(drawn(limit).abs_diff(drawn(limit + 1)) <= 3, "at {limit} mA");
    }
}

#[test]
fn an_leds_own_draw_scales_the_estimate_and_the_limit() {
    for chip in CHIPS {
        for milliamps in [2, 12, 55, 1000] {
            let strip = plain(chip, [100, 1, 1]).with_led_milliamps(milliamps).unwrap();
            let white = |limit| {
                let strip = strip.clone().with_current_limit(limit).unwrap();
                show(&strip, [[255; 3]; 100], |frame| {
                    (frame.milliamps(), frame.in_rows().flatten().max())
                })
            };
            assert_eq!(white(100 * milliamps), (100 * milliamps, Some(255)));
            let half = 100 + 50 * (milliamps - 1);
            assert!(matches!(white(half), (drawn, Some(126..=127)) if drawn <= half));
        }
    }
}

#[test]
fn a_dithered_level_averages_to_itself() {
    let strip = plain(Chip::Ws2812b, [16, 1, 1]).with_dither(true);
    for level in [0, 1, 0x0040, 0x0380, 0x7fff, 0xff00] {
        let (mut leds, mut sums) = ([Led::OFF; 16], [0; 16]);
        for _ in 0..256 {
            let frame = strip.show([[level, 0, 0]; 16], &mut leds).unwrap();
            let reds: Vec<u16> = frame.in_rows().map(|led| led[0].into()).collect();
            assert!(reds.iter().all(|red| [level >> 8, level.div_ceil(256)].contains(red)));
            // Neighbours take turns, so that each frame's total is nearly right too.
            assert!(reds.iter().sum::<u16>().abs_diff(level / 16) <= 2);
            sums.iter_mut().zip(reds).for_each(|(sum, red)| *sum += red);
        }
        assert_eq!(sums, [level; 16]);
    }
}

#[test]
fn a_short_buffer_is_an_error() {
    let strip = plain(Chip::Ws2812b, [3, 1, 1]);
    assert!(matches!(strip.show([[0; 3]; 3], &mut [Led::OFF; 2]), Err(Error::Full { .. })));
}

/// The release's example still compiles.
#[allow(dead_code)]
#[path = "../../tests/frozen/adb8142/any_board.rs"]
mod released_example;
