//! Palettes for a [`Paint`](crate::Paint). Most run from dark to bright, and the last three are made to wrap.

use crate::records::Rgb;

macro_rules! palettes {
    ($(#[doc = $about:literal] $constant:ident, $name:literal: $($color:literal)*;)*) => {
        $(
            #[doc = $about]
            pub const $constant: &[Rgb] = &[$(rgb($color)),*];
        )*

        /// Each with the name that a scene file gives it.
        pub const NAMED: &[(&str, &[Rgb])] = &[$(($name, $constant)),*];
    };
}

const fn rgb(hex: u32) -> Rgb {
    let [_, r, g, b] = hex.to_be_bytes();
    [r, g, b]
}

// Saved scenes name these, so none may change.
palettes! {
    /// Black, red, orange and yellow.
    FIRE, "fire": 0x000000 0x4a0600 0x9c1800 0xdc3c00 0xff7000 0xffa014 0xffc850;
    /// Dark red to orange.
    EMBER, "ember": 0x180200 0x480800 0x841400 0xc02c00 0xf05808;
    /// Deep amber to warm white.
    CANDLE, "candle": 0x6c2400 0xb04c08 0xe87c20 0xffa848 0xffcc84;
    /// Night blue, violet, rose and gold.
    SUNSET, "sunset": 0x100c48 0x481470 0x982070 0xe03c48 0xff7828 0xffb848;
    /// Deep blue, teal and foam.
    OCEAN, "ocean": 0x000c38 0x002068 0x003c94 0x0064b0 0x0094c0 0x20c4c8 0xa0f0e8;
    /// Blue to white.
    ICE, "ice": 0x081c60 0x2050b0 0x5090e8 0x98ccff 0xe8f8ff;
    /// Moss, leaves and sunlight.
    FOREST, "forest": 0x042008 0x0c480c 0x287810 0x64a414 0xb0c828 0xf0e070;
    /// Black, green, teal and violet.
    AURORA, "aurora": 0x000000 0x002418 0x00783c 0x10dc70 0x18c0b0 0x5060e0 0xb040d0;
    /// Indigo, purple and pink.
    NEBULA, "nebula": 0x040018 0x200858 0x581490 0xa828a8 0xf060a8 0xffb8c8;
    /// Every hue.
    RAINBOW, "rainbow": 0xff1800 0xff8000 0xe0d000 0x20e020 0x00c8b0 0x0068ff 0x7020ff 0xe010a0;
    /// Every hue, softly.
    PASTEL, "pastel": 0xff9c9c 0xffc880 0xc8f090 0x84e8d0 0x90b4ff 0xd89cf8;
    /// Pink, violet and cyan.
    NEON, "neon": 0xff1080 0x9018ff 0x1050ff 0x00e0e8 0x6030ff;
}
