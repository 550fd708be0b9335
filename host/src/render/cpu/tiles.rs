//! Cuts a screen into bands for threads, and bands into tiles for lanes.
//!
//! A pixel's tile depends only on the screen, so the picture does not depend on the threads.

use super::dispatch::{Dispatch, InstructionSet, Job};
use rayon::prelude::*;
use raystrip_core::Vector;
use raystrip_core::internal::{Lanes, Levels, Records, pixel};

/// Rows in a band: the height of the tallest tile.
const BAND_ROWS: usize = 4;

/// Pixels in one thread's share of a strip.
const STRIP_RUN: usize = 64;

pub fn render<S: Dispatch, const N: usize>(
    set: InstructionSet,
    scene: &Records<'_, S, N>,
    pixels: &mut [Levels],
    progress: &(dyn Fn(usize) + Sync),
) {
    in_bands(scene.screen.size[0] as usize, pixels, &|corner, width, pixels| {
        let count = pixels.len();
        S::dispatch(set, Band { scene, corner, width, pixels });
        progress(count);
    });
}

/// It takes a band's corner, width and pixels. It is `dyn`, so that every scene shares one copy of rayon.
type Paint<'a> = &'a (dyn Fn([usize; 2], usize, &mut [Levels]) + Sync);

fn in_bands(width: usize, pixels: &mut [Levels], paint: Paint<'_>) {
    let is_strip = pixels.len() == width;
    pixels
        .par_chunks_mut(if is_strip { STRIP_RUN } else { BAND_ROWS * width })
        .enumerate()
        // Bands differ widely in cost, so a longer run of them would leave one thread to finish alone.
        .with_max_len(1)
        .for_each(|(index, pixels)| {
            if is_strip {
                paint([index * STRIP_RUN, 0], pixels.len(), pixels);
            } else {
                paint([0, index * BAND_ROWS], width, pixels);
            }
        });
}

/// A rectangle of the screen, whose layers are taken to lie one below another.
struct Band<'a, S, const N: usize> {
    scene: &'a Records<'a, S, N>,
    corner: [usize; 2],
    width: usize,
    pixels: &'a mut [Levels],
}

impl<S: Dispatch, const N: usize> Job<S> for Band<'_, S, N> {
    #[inline(always)]
    fn run<L: Lanes<Scalar = S>>(self, token: L::Token) {
        let (rows, layer_rows) =
            (self.pixels.len() / self.width, self.scene.screen.size[1] as usize);
        // Square tiles keep a packet's rays together.
        let shift = if rows == 1 { L::WIDTH.ilog2() } else { L::WIDTH.ilog2().div_ceil(2) };
        let (tile_width, tile_rows) = (1 << shift, L::WIDTH >> shift);
        let number = |index: usize| S::from_int(index as i32);
        let across = L::from_fn(
            token,
            #[inline(always)]
            |lane| number(lane % tile_width),
        );

        for top in (0..rows).step_by(tile_rows) {
            let row = |lane: usize| self.corner[1] + top + (lane >> shift);
            let y = L::from_fn(
                token,
                #[inline(always)]
                |lane| number(row(lane) % layer_rows),
            );
            let z = L::from_fn(
                token,
                #[inline(always)]
                |lane| number(row(lane) / layer_rows),
            );
            for left in (0..self.width).step_by(tile_width) {
                let x = across + across.with(number(self.corner[0] + left));
                let Vector([red, green, blue]) = pixel(self.scene, Vector([x, y, z]));
                for lane in 0..L::WIDTH {
                    let (column, row) = (left + (lane & (tile_width - 1)), top + (lane >> shift));
                    if column < self.width && row < rows {
                        self.pixels[row * self.width + column] = [
                            red.lane(lane).to_level(),
                            green.lane(lane).to_level(),
                            blue.lane(lane).to_level(),
                        ];
                    }
                }
            }
        }
    }
}
