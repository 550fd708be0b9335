//! The polygon back end: the core's pipeline, with a band for each thread.

use crate::error::{Error, Remedy, Result};
use crate::parallel;
use crate::render::engine::{Engine, Progress};
use crate::render::picture::Picture;
use raystrip_core::internal::records;
use raystrip_core::polygon::{Cell, Raster};
use raystrip_core::{Float, Hit, Ray, Scene};
use std::sync::{Mutex, PoisonError};

const BAND_ROWS: usize = 48;

/// The most cells that a thread works in: 16 MB.
const MOST_CELLS: usize = 1 << 20;

impl<S: Float> Engine<S, 3> for Raster {
    fn render(&self, scene: &Scene<'_, S, 3>, progress: Progress<'_>) -> Result<Picture> {
        let (mut picture, screen) = (Picture::black(scene.size())?, &records(scene).screen);
        let (width, rays) =
            (scene.size()[0] as usize, (screen.fan() * screen.subpixels()) as usize);
        // A buffer is handed on from band to band, since fresh memory is slow to touch.
        let buffers = Mutex::new(Vec::<Vec<_>>::new());
        let spare = || buffers.lock().unwrap_or_else(PoisonError::into_inner);
        parallel::in_bands(&mut picture.levels, BAND_ROWS * width, &|index, levels| {
            let mut buffer = spare().pop().unwrap_or_default();
            buffer.resize((levels.len() * rays).min(MOST_CELLS), Cell::EMPTY);
            let top = (index * BAND_ROWS) as u32;
            self.view(scene, &mut buffer)?.rows(
                top..top + BAND_ROWS as u32,
                |[column, row], pixel| {
                    levels[(row - top) as usize * width + column as usize] = pixel;
                },
            );
            progress(levels.len());
            spare().push(buffer);
            Ok(())
        })?;
        Ok(picture)
    }

    fn trace(&self, _: &Scene<'_, S, 3>, _: &[Ray<S, 3>]) -> Result<Vec<Option<Hit<S, 3>>>> {
        Err(Error::new("the raster back end casts no rays")
            .with_remedy(Remedy::RayCaster, "trace on another"))
    }
}
