//! Cuts a screen into bands for threads, and bands into tiles: a bundle of packets each.
//!
//! A pixel's tile depends only on the screen, so the picture does not depend on the threads.

use super::dispatch::{Dispatch, InstructionSet, Job};
use crate::error::Result;
use crate::parallel;
use crate::render::engine::Progress;
use raystrip_core::internal::{
    Lanes, Levels, PACKETS, Precision, Records, WIDEST, packets_in_bundle, pixel_at, pixels,
};
use raystrip_core::{Vector, by_lane};

/// Rows in a band: the height of the tallest tile.
const BAND_ROWS: usize = 8;

/// Pixels in one thread's share of a strip.
const STRIP_RUN: usize = 64;

pub fn render<S: Dispatch, const N: usize>(
    set: InstructionSet,
    scene: &Records<'_, S, N>,
    pixels: &mut [Levels],
    progress: Progress<'_>,
) -> Result<()> {
    // LEDs are few, and those that are mapped or hang in the world have no rays that go together.
    if !scene.is_plain_grid() {
        return parallel::in_bands(pixels, STRIP_RUN, &|band, pixels| {
            let indices = (band * STRIP_RUN) as u32..;
            pixels.iter_mut().zip(indices).for_each(|(it, index)| *it = pixel_at(scene, index));
            progress(pixels.len());
            Ok(())
        });
    }
    let width = scene.screen.size[0] as usize;
    let is_strip = pixels.len() == width;
    parallel::in_bands(
        pixels,
        if is_strip { STRIP_RUN } else { BAND_ROWS * width },
        &|index, pixels| {
            let count = pixels.len();
            let (corner, width) = if is_strip {
                ([index * STRIP_RUN, 0], count)
            } else {
                ([0, index * BAND_ROWS], width)
            };
            let layer_rows = scene.screen.size[1] as usize;
            S::dispatch(set, (scene, Band { corner, width, layer_rows, pixels }));
            progress(count);
            Ok(())
        },
    )
}

/// A rectangle of the screen, whose layers are taken to lie one below another.
struct Band<'a> {
    corner: [usize; 2],
    width: usize,
    layer_rows: usize,
    pixels: &'a mut [Levels],
}

/// Turns a tile's places into their colours. It is `dyn` so that all dimensions share the code around it.
type Shade<'a, L> = &'a dyn Fn(&mut [Vector<L, 3>]);

impl<S: Dispatch, const N: usize> Job<S> for (&Records<'_, S, N>, Band<'_>) {
    #[inline(always)]
    fn run<L: Lanes<Scalar = S>>(self, token: L::Token) {
        self.1.fill::<L>(token, &|tile| pixels(self.0, tile));
    }
}

impl Band<'_> {
    #[inline(always)]
    fn fill<L: Lanes>(mut self, token: L::Token, shade: Shade<'_, L>) {
        L::outline(
            token,
            #[inline(always)]
            move || match self.pixels.len() == self.width {
                true => self.paint::<L, true>(token, shade),
                false => self.paint::<L, false>(token, shade),
            },
        );
    }

    #[inline(always)]
    fn paint<L: Lanes, const IS_ROW: bool>(&mut self, token: L::Token, shade: Shade<'_, L>) {
        let [packet_width, packet_rows] = const { shape(L::WIDTH, IS_ROW) };
        let [tile_width, tile_rows] = const { shape(L::WIDTH * packets_in_bundle::<L>(), IS_ROW) };
        let (rows, layer_rows) = (self.pixels.len() / self.width, self.layer_rows);
        let number = |index: usize| L::Scalar::from_int(index as i32);
        let across = by_lane!(L, token, |lane| number(self.corner[0] + lane % packet_width));
        let (mut tile, mut heights) = ([Vector([across; 3]); PACKETS], [[across; 2]; BAND_ROWS]);

        for tile_top in (0..rows).step_by(tile_rows) {
            let down = (rows - tile_top).min(tile_rows).div_ceil(packet_rows);
            for (index, height) in heights[..down].iter_mut().enumerate() {
                let row =
                    |lane| self.corner[1] + tile_top + index * packet_rows + lane / packet_width;
                let y = by_lane!(L, token, |lane| number(row(lane) % layer_rows));
                *height = [y, by_lane!(L, token, |lane| number(row(lane) / layer_rows))];
            }
            for tile_left in (0..self.width).step_by(tile_width) {
                let along = (self.width - tile_left).min(tile_width).div_ceil(packet_width);
                for (column, places) in tile.chunks_exact_mut(down).take(along).enumerate() {
                    let x = across + across.with(number(tile_left + column * packet_width));
                    places
                        .iter_mut()
                        .zip(&heights)
                        .for_each(|(place, &[y, z])| *place = Vector([x, y, z]));
                }
                shade(&mut tile[..along * down]);
                for column in 0..along {
                    for row in 0..down {
                        let corner =
                            [tile_left + column * packet_width, tile_top + row * packet_rows];
                        self.store(corner, [packet_width, packet_rows], &tile[column * down + row]);
                    }
                }
            }
        }
    }

    /// Stores what a packet of this size has within the band.
    #[inline(always)]
    fn store<L: Lanes>(
        &mut self,
        [left, top]: [usize; 2],
        [width, rows]: [usize; 2],
        color: &Vector<L, 3>,
    ) {
        let mut levels = [[0; 3]; WIDEST];
        for channel in 0..3 {
            let all = color[channel].levels();
            (0..L::WIDTH).for_each(|lane| levels[lane][channel] = all[lane]);
        }
        let room = self.width - left;
        for row in 0..rows {
            let Some(pixels) = self.pixels.get_mut((top + row) * self.width + left..) else {
                return;
            };
            let levels = &levels[row * width..][..width];
            match pixels.get_mut(..width) {
                Some(pixels) if room >= width => pixels.copy_from_slice(levels),
                _ => pixels
                    .iter_mut()
                    .zip(levels)
                    .take(room)
                    .for_each(|(pixel, level)| *pixel = *level),
            }
        }
    }
}

/// The width and height of so many pixels, a power of two. A square keeps their rays together.
const fn shape(pixels: usize, is_row: bool) -> [usize; 2] {
    let height = if is_row { 1 } else { 1 << (pixels.ilog2() / 2) };
    [pixels / height, height]
}
