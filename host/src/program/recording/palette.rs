//! One palette for all the frames of a GIF, so that a pixel which keeps its colour stays still.
//!
//! A quantiser keeps the mean error low, and would give up small highlights for that. So it is left
//! fewer entries, and each cube of the colour space in which it misses a colour gets one of the rest.

use crate::files::WriteError;
use quantizr::{Image, Options, QuantizeResult};
use raystrip_core::Rgb;
use std::array::from_fn;
use std::collections::BTreeMap;

const ENTRIES: usize = 256;

/// No channel of a colour is further than this from its entry.
const MOST_LEVELS: u8 = 24;

/// The side of a cube that one entry serves, and how many of those there are.
const SIDE: u8 = 2 * MOST_LEVELS + 1;
const CUBES: usize = 256_usize.div_ceil(SIDE as usize).pow(3);

/// How many pixels have each colour.
pub struct Histogram(Vec<u32>);

pub struct Palette {
    pub colors: Vec<Rgb>,
    /// The entry for each colour that was counted.
    entries: Vec<u8>,
}

impl Histogram {
    pub fn new() -> Self {
        Self(vec![0; 1 << 24])
    }

    pub fn add(&mut self, pixels: &[Rgb]) {
        for &pixel in pixels {
            self.0[slot(pixel)] = self.0[slot(pixel)].saturating_add(1);
        }
    }

    pub fn palette(self) -> Result<Palette, WriteError> {
        let used = self.0.into_iter().enumerate().filter(|&(_, count)| count > 0);
        let (seen, counts): (Vec<Rgb>, Vec<_>) = used
            .map(|(slot, count)| (from_fn(|i| (slot >> (8 * i)) as u8), f64::from(count)))
            .unzip();
        // By their pixels alone, the wide areas would take every entry.
        let mean = counts.iter().sum::<f64>() / counts.len() as f64;
        let weighed = seen.iter().zip(counts).flat_map(|(&[r, g, b], count)| {
            std::iter::repeat_n([r, g, b, u8::MAX], (4.0 * count / mean).sqrt().ceil() as usize)
        });
        let (weighed, mut reserved) = (Vec::from_iter(weighed), 0);
        let colors = loop {
            let colors = quantized(&weighed, ENTRIES - reserved)?;
            let rest = for_missed(&seen, &colors);
            if colors.len() + rest.len() <= ENTRIES {
                break [colors, rest].concat();
            }
            reserved = (rest.len() + rest.len() / 4).min(CUBES);
        };
        let mut entries = vec![0; 1 << 24];
        seen.into_iter().for_each(|color| entries[slot(color)] = nearest(color, &colors));
        Ok(Palette { colors, entries })
    }
}

impl Palette {
    pub fn entry(&self, color: Rgb) -> u8 {
        self.entries[slot(color)]
    }
}

fn quantized(pixels: &[[u8; 4]], count: usize) -> Result<Vec<Rgb>, WriteError> {
    let mut options = Options::default();
    options.set_max_colors(count as i32)?;
    let result =
        QuantizeResult::quantize(&Image::new(pixels.as_flattened(), pixels.len(), 1)?, &options);
    let palette = result.get_palette();
    Ok(palette.entries[..palette.count as usize].iter().map(|it| [it.r, it.g, it.b]).collect())
}

/// For each cube, the middle of the colours in it that no entry serves.
fn for_missed(seen: &[Rgb], entries: &[Rgb]) -> Vec<Rgb> {
    let mut cubes = BTreeMap::new();
    for &color in seen.iter().filter(|&&it| !entries.iter().any(|&entry| serves(entry, it))) {
        let [low, high] = cubes.entry(color.map(|level| level / SIDE)).or_insert([color; 2]);
        (*low, *high) = (from_fn(|i| low[i].min(color[i])), from_fn(|i| high[i].max(color[i])));
    }
    cubes.into_values().map(|[low, high]| from_fn(|i| low[i].midpoint(high[i]))).collect()
}

fn nearest(color: Rgb, entries: &[Rgb]) -> u8 {
    let distance =
        |entry: Rgb| (0..3).map(|i| u32::from(entry[i].abs_diff(color[i])).pow(2)).sum::<u32>();
    let serving = entries.iter().zip(0..=u8::MAX).filter(|(entry, _)| serves(**entry, color));
    serving.min_by_key(|(entry, _)| distance(**entry)).map_or(0, |(_, index)| index)
}

fn serves(entry: Rgb, color: Rgb) -> bool {
    (0..3).all(|i| entry[i].abs_diff(color[i]) <= MOST_LEVELS)
}

fn slot([r, g, b]: Rgb) -> usize {
    u32::from_le_bytes([r, g, b, 0]) as usize
}
