//! Adds paints to a scene.

use super::SceneBuilder;
use crate::description::{Paint, PaintId, PartId};
use crate::error::{Error, in_range, require};
use crate::number::Scalar;
use crate::number::fixed_or_float::rounding_scale;
use crate::records::Rgb;
use crate::shape::{Bounds, Placement};
use crate::storage::{List, Storage};

/// A paint's sizes are at least so many roundings of its distance from the origin, or it would come in blocks.
const LEAST_ROUNDINGS: f64 = 16.0;

/// A palette is stored once if it comes again within so many others.
const RECENT_PALETTES: usize = 32;

impl<S: Scalar, const N: usize, K: Storage> SceneBuilder<S, N, K> {
    /// Adds a paint that lies in a part's space and moves with it, or else lies in the world's. Give it
    /// the part of the objects that wear it.
    ///
    /// # Errors
    /// One of its numbers is out of range, wherever the part can take it, or the storage is full.
    pub fn add_paint(
        &mut self,
        part: impl Into<Option<PartId>>,
        paint: &Paint<'_, N>,
    ) -> Result<PaintId, Error> {
        let (part, palette, space) = (part.into(), paint.palette_record()?, paint.space()?);
        let limits = self.rig.limits(part)?;
        let reach = limits.reach_of(&Bounds { min: space.origin, max: space.origin });
        in_range::<S>("the paint's farthest coordinate", reach, 0.0, S::WORLD)?;
        let rounding = S::EPSILON * rounding_scale(S::from_f64(reach)).to_f64();
        for (scale, size) in limits.scales.into_iter().zip(paint.sizes()) {
            in_range::<S>("the size of the paint", scale * size, S::SMALLEST, 2.0 * S::WORLD)?;
            let is_resolved = scale * size >= LEAST_ROUNDINGS * rounding;
            require(
                is_resolved,
                "a paint this small",
                "centred nearer to the origin, in this number type",
            )?;
        }

        let palettes = &mut self.lists.palettes;
        let known = palettes.iter().rev().take(RECENT_PALETTES).position(|it| *it == palette);
        let placement = Placement::new(&self.rig.at_rest(part, &space.cast()));
        let record =
            paint.record(placement, (palettes.len() - known.map_or(0, |back| back + 1)) as u32);
        // If this list has room, so have the others, and the call cannot fail halfway.
        let index = self.lists.paints.add(record, "paints")?;
        if known.is_none() {
            palettes.add(palette, "paints")?;
        }
        self.rig.attach_paint(paint.flow(index), part, space.cast())?;
        Ok(PaintId(index))
    }

    /// Puts a paint in place of the background's colour. A ray that hits nothing reads it at its own unit direction.
    ///
    /// # Errors
    /// The paint is from another builder.
    pub fn paint_background(&mut self, paint: PaintId) -> Result<(), Error> {
        self.middle_color(paint).map(|_| self.sky = Some(paint))
    }

    pub(super) fn middle_color(&self, PaintId(paint): PaintId) -> Result<Rgb, Error> {
        let paint = self.lists.paints.get(paint as usize);
        let palette = paint.and_then(|paint| self.lists.palettes.get(paint.palette as usize));
        let palette = palette.ok_or(Error::invalid("the paint", "from this builder"))?;
        Ok(palette.colors[palette.count as usize / 2])
    }
}
