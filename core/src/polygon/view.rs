//! Cuts the screen into bands, and turns each band's samples into pixels.

use super::Raster;
use super::band::{Band, Cell};
use super::paint::paint;
use super::shadow::Shadows;
use super::window::window_of;
use crate::algebra::Vector;
use crate::error::{Error, require};
use crate::eye::encode;
use crate::number::Float;
use crate::records::{Collapse, Records, round_levels};
use crate::scene::Scene;
use core::convert::Infallible;
use core::fmt;
use core::ops::Range;
use embedded_graphics_core::pixelcolor::Rgb888;
use embedded_graphics_core::prelude::{DrawTarget, Point, Size};
use embedded_graphics_core::primitives::Rectangle;

/// Squared distances within this share of each other are a tie, which the fan's earlier sample wins.
const TIE: f32 = 1e-4;

/// A scene that a [`Raster`] is ready to draw, with the buffer that it works in.
pub struct View<'a, S> {
    raster: &'a Raster,
    scene: Records<'a, S, 3>,
    buffer: &'a mut [Cell],
}

/// A finished rectangle of pixels: for each ray of the fan, its samples row by row.
struct Samples<'a, S> {
    scene: &'a Records<'a, S, 3>,
    cells: &'a [Cell],
    area: [Range<u32>; 2],
}

impl Raster {
    /// Gets ready to draw a scene as it is. The picture does not depend on the buffer's size, but a
    /// smaller one means more bands, and each band tessellates what reaches into it.
    ///
    /// # Errors
    /// The buffer has fewer cells than one pixel has rays, the scene has more than 32 projected
    /// shadows, it has paints or hazes, it has mirrors or glass and any bounces, its screen is mapped, inside
    /// the world or a panorama, or its camera's view is too narrow for `S`.
    pub fn view<'a, S: Float>(
        &'a self,
        scene: &Scene<'a, S, 3>,
        buffer: &'a mut [Cell],
    ) -> Result<View<'a, S>, Error> {
        let scene = scene.0;
        require(scene.shading.bounces == 0, "bounces", "0 to draw mirrors or glass as polygons")?;
        let is_plain = scene.paints.is_empty() && scene.hazes.is_empty();
        require(is_plain, "a scene of polygons", "without paints and hazes")?;
        require(scene.is_plain_grid(), "a picture of polygons", "a flat grid before the camera")?;
        let has_room = buffer.len() >= cells_per_pixel(&scene);
        require(has_room, "the buffer", "as long as a pixel has rays, or longer")?;
        Shadows { raster: self, scene: &scene }.check()?;
        (0..scene.screen.fan()).try_for_each(|sample| window_of(&scene, sample).map(drop))?;
        Ok(View { raster: self, scene, buffer })
    }
}

impl<S: Float> View<'_, S> {
    /// Draws the scene at the display's origin. Each pixel is written once, so nothing flashes.
    ///
    /// # Errors
    /// Whatever the display reports.
    pub fn draw<D: DrawTarget<Color: From<Rgb888>>>(
        &mut self,
        display: &mut D,
    ) -> Result<(), D::Error> {
        let [width, height, _] = self.scene.screen.size;
        let Rectangle { top_left, size } = Rectangle::new(Point::zero(), Size::new(width, height))
            .intersection(&display.bounding_box());
        let area = [(top_left.x, size.width), (top_left.y, size.height)]
            .map(|(start, length)| start as u32..start as u32 + length);
        self.bands(area, |samples| {
            let [columns, rows] = &samples.area;
            let corner = Point::new(columns.start as i32, rows.start as i32);
            let colors = samples.pixels().map(|(_, levels)| {
                let [r, g, b] = round_levels(levels);
                Rgb888::new(r, g, b).into()
            });
            let size = Size::new(columns.len() as u32, rows.len() as u32);
            display.fill_contiguous(&Rectangle::new(corner, size), colors)
        })
    }

    /// Hands `take` the column, the row and the [fine levels](Scene::fine_pixel) of each pixel in some
    /// rows, in no set order.
    pub fn rows(&mut self, rows: Range<u32>, mut take: impl FnMut([u32; 2], [u16; 3])) {
        let [width, height, _] = self.scene.screen.size;
        let Ok(()) = self.bands([0..width, rows.start..rows.end.min(height)], |samples| {
            samples.pixels().for_each(|(place, levels)| take(place, levels));
            Ok::<_, Infallible>(())
        });
    }

    fn bands<E>(
        &mut self,
        [columns, rows]: [Range<u32>; 2],
        mut take: impl FnMut(Samples<'_, S>) -> Result<(), E>,
    ) -> Result<(), E> {
        let (scene, antialias) = (&self.scene, antialias(&self.scene));
        let room = self.buffer.len() / cells_per_pixel(scene);
        // Each band tessellates what reaches it. So with a small buffer, squares beat full-width slivers.
        let height = (room / columns.len().max(1)).max(room.isqrt()).min(rows.len()).max(1);
        let width = (room / height).min(columns.len()).max(1);
        for top in rows.clone().step_by(height) {
            for left in columns.clone().step_by(width) {
                let area = [
                    left..columns.end.min(left + width as u32),
                    top..rows.end.min(top + height as u32),
                ];
                let samples = [0, 1].map(|axis| {
                    (area[axis].start * antialias[axis]) as i32
                        ..(area[axis].end * antialias[axis]) as i32
                });
                let count = samples[0].len() * samples[1].len();
                for (cells, sample) in self.buffer.chunks_mut(count).zip(0..scene.screen.fan()) {
                    if let Ok(window) = window_of(scene, sample) {
                        let mut band = Band::new(cells, samples.clone(), &window, antialias);
                        paint(self.raster, scene, &mut band);
                    }
                }
                take(Samples {
                    scene,
                    cells: &self.buffer[..count * scene.screen.fan() as usize],
                    area,
                })?;
            }
        }
        Ok(())
    }
}

impl<S: Float> Samples<'_, S> {
    fn pixels(&self) -> impl Iterator<Item = ([u32; 2], [u16; 3])> {
        let [columns, rows] = &self.area;
        let places =
            rows.clone().flat_map(move |row| columns.clone().map(move |column| [column, row]));
        places.map(|place| (place, encode(self.scene, self.pixel(place)).0.map(S::to_level)))
    }

    fn pixel(&self, [column, row]: [u32; 2]) -> Vector<S, 3> {
        let ([columns, rows], [across, down]) = (&self.area, antialias(self.scene));
        let (pitch, layer) =
            (columns.len() as u32 * across, self.cells.len() / self.scene.screen.fan() as usize);
        let (mut sum, mut count) = (Vector::zero(), 0);
        let mut add = |cell: &Cell| {
            let own = Vector(cell.color.map(|channel| S::from_int(channel.into())))
                * S::from_f64(1.0 / 65535.0);
            let color = if cell.depth.is_finite() { own } else { self.scene.shading.background };
            (sum, count) = (sum + color, count + 1);
        };
        for sample in 0..across * down {
            let [x, y] = [
                (column - columns.start) * across + sample % across,
                (row - rows.start) * down + sample / across,
            ];
            let fan = self.cells.iter().skip((y * pitch + x) as usize).step_by(layer);
            if self.scene.screen.collapse == Collapse::Mean {
                fan.for_each(&mut add);
            } else {
                fan.reduce(
                    |nearest, cell| {
                        if cell.depth < nearest.depth * (1.0 - TIE) { cell } else { nearest }
                    },
                )
                .map(&mut add);
            }
        }
        sum / S::from_int(count)
    }
}

/// Samples across a pixel and down it.
fn antialias<S>(scene: &Records<'_, S, 3>) -> [u32; 2] {
    [0, 1].map(|axis| if axis < scene.screen.axes { scene.screen.antialias } else { 1 })
}

fn cells_per_pixel<S>(scene: &Records<'_, S, 3>) -> usize {
    (scene.screen.fan() * scene.screen.subpixels()) as usize
}

impl<S> fmt::Debug for View<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("View").finish_non_exhaustive()
    }
}
