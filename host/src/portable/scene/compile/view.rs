//! Lays a scene's pixels on a screen, for each view of each layout.
//!
//! Mapped LEDs get a grid whose pixels are as wide as the LEDs are apart, and each a place on it that need
//! not be whole. So the eye, with its lenses and its anti-aliasing, knows only grids.

use super::Builder;
use super::keyframes::framed_moments;
use crate::error::Result;
use crate::map::Map;
use crate::scene::format::View;
use crate::scene::layout::Layout;
use crate::scene::place::Place;
use crate::scene::{SceneFile, padded};
use raystrip_core::internal::{self, LONGEST_AXIS, UNPLACED, strip_record};
use raystrip_core::{Bounds, Screen, Vector};

/// The LEDs do not have to take in what moves along an axis on which they span less than this share of
/// their longest side. A wall that was measured in three dimensions is not quite flat.
const THINNEST: f64 = 0.125;

/// The extent in a world with no objects.
const BARE_EXTENT: f64 = 2.0;

pub struct Plan {
    /// The lengths of the screen's axes.
    pub size: Vec<u32>,
    /// Each LED's column, row and layer there, unless the LEDs are just its pixels.
    pub places: Vec<[f64; 3]>,
    /// If they hang in the world, the pixels that they span along its x, y and z.
    pub sides: Option<[f64; 3]>,
}

impl Plan {
    pub fn of(file: &SceneFile, top: &Place<'_>) -> Result<Self> {
        let (layout, dimensions) = (file.layout()?, file.dimensions());
        let grid = |size: &[u32]| Self { size: size.to_vec(), places: Vec::new(), sides: None };
        Ok(match (layout, file.view()) {
            (Layout::Grid(size), View::Inside) => {
                let [x, up, away] = padded(size).map(|length| f64::from(length.max(1) - 1));
                Self { sides: Some(in_world([x, away, up], size.len(), dimensions)), ..grid(size) }
            }
            (Layout::Mapped(map), View::Inside) => Self::inside(map, dimensions),
            (Layout::Grid(size), _) if !(2..=3).contains(&size.len()) => grid(size),
            (Layout::Grid(_), View::Wire) => {
                let strip = file.wired_strip()?;
                let (wiring, mut along) = (strip_record(&strip).wiring, vec![None; strip.count()]);
                let shown = wiring.pixel_indices(strip.count()).skip(wiring.skip as usize);
                shown.enumerate().for_each(|(led, pixel)| along[pixel] = Some(led));
                Self::wire(&along, false)
            }
            (Layout::Mapped(map), View::Wire) => {
                let leds = map.positions.iter().enumerate();
                Self::wire(&Vec::from_iter(leds.map(|(led, position)| position.map(|_| led))), true)
            }
            (_, View::Front) if dimensions == 2 => {
                let error =
                    top.key("dimensions").error("a world of 2 dimensions has no front view");
                return Err(error.with_help("its views are `wire` and `inside`"));
            }
            (Layout::Grid(size), View::Front) if size.len() < dimensions => grid(size),
            (Layout::Grid(size), View::Front) => {
                file.wired_strip()?;
                Self::front(&Map::grid(padded(size), true))
            }
            (Layout::Mapped(map), View::Front) => Self::front(map),
        })
    }

    /// Takes each pixel's place along the wire. A very long wire shares a strip's pixels out.
    fn wire(along: &[Option<usize>], is_one_row: bool) -> Self {
        let length = (along.len() as u32).min(LONGEST_AXIS);
        let pitch = f64::from(length) / along.len() as f64;
        let place = |led: &Option<usize>| {
            led.map_or(UNPLACED, |led| [(led as f64 + 0.5) * pitch - 0.5, 0.0, 0.0])
        };
        let places = Vec::from_iter(along.iter().map(place));
        let is_plain = places.iter().zip(0..).all(|(place, pixel)| place[0] == f64::from(pixel));
        let places = if is_one_row && is_plain { Vec::new() } else { places };
        Self { size: vec![length], places, sides: None }
    }

    /// The field of view spans the map's height, or its width if it is a level line.
    fn front(map: &Map) -> Self {
        let (map, longest) = (map.flattened(), f64::from(LONGEST_AXIS));
        let Vector([width, _, height]) = map.bounds().size();
        let height =
            [height, width, 1.0].into_iter().find(|&it| it * longest > width).unwrap_or(1.0);
        let most_rows = (longest * (height / width).min(1.0)).floor().max(1.0);
        let rows = (height / map.spacing()).round().clamp(1.0, most_rows);
        // A camera that frames the objects would stand far back for a very narrow screen.
        let columns = ((width / height).max(0.5) * rows).ceil().min(longest);
        Self::on_grid(&map, vec![columns as u32, rows as u32], height / rows)
    }

    /// In a world of two dimensions, a map of three is seen from the front.
    fn inside(map: &Map, dimensions: usize) -> Self {
        let map = if dimensions == 2 { map.flattened() } else { map.clone() };
        let sides = map.bounds().size();
        let longest = sides.0.into_iter().fold(0.0, f64::max);
        let pitch = map.spacing().max(longest / f64::from(LONGEST_AXIS - 2));
        let (Vector(sides @ [x, away, up]), axes) = (sides / pitch, 2 + usize::from(map.has_depth));
        let size = [x, up, away].map(|side| side.ceil() as u32 + 1)[..axes].to_vec();
        Self { sides: Some(in_world(sides, axes, dimensions)), ..Self::on_grid(&map, size, pitch) }
    }

    fn on_grid(map: &Map, size: Vec<u32>, pitch: f64) -> Self {
        let middle = Vector(padded(&size).map(|length| 0.5 * f64::from(length - 1)));
        let center = map.bounds().center();
        let place = |position: Vector<f64, 3>| {
            let Vector([x, away, up]) = (position - center) / pitch;
            (middle + Vector([x, -up, away])).0
        };
        let places = map.positions.iter().map(|it| it.map_or(UNPLACED, place)).collect();
        Self { size, places, sides: None }
    }

    /// The screen inside the world. Unless the file says where, it takes in all that moves, or else all
    /// that there is.
    pub fn hung<const N: usize>(
        &self,
        sides: [f64; 3],
        (file, place): (&SceneFile, &Place<'_>),
        builder: &mut Builder<N>,
    ) -> Result<Screen<N>> {
        let keys = &file.description.screen;
        let center = place.vector("center", &keys.center)?.map(Vector);
        let bounds = (center.is_none() || keys.extent.is_none())
            .then(|| builder.swept_bounds(&mut framed_moments(&file.description), true))
            .flatten();
        let center = center.or(bounds.map(|it| it.center())).unwrap_or(Vector([0.0; N]));
        let span = sides.into_iter().fold(0.0, f64::max);
        let to_hold = |Bounds { min, max }: Bounds<f64, N>| {
            let axes = (0..N.min(3)).filter(|&axis| sides[axis] > THINNEST * span);
            let reach = |axis: usize| (max[axis] - center[axis]).max(center[axis] - min[axis]);
            axes.map(|axis| 2.0 * reach(axis) * span / sides[axis]).reduce(f64::max)
        };
        let usual = bounds.and_then(to_hold).filter(|&extent| extent > 0.0).unwrap_or(BARE_EXTENT);
        let screen =
            place.blame(Screen::inside(&self.size, center.0, keys.extent.unwrap_or(usual)))?;
        let screen = place.set(screen, keys.dust, Screen::with_dust)?;
        Ok(if span > 0.0 { internal::spanning(screen, span) } else { screen })
    }
}

/// From lengths to the right, away and up, to those along the world's x, y and z.
fn in_world([x, away, up]: [f64; 3], axes: usize, dimensions: usize) -> [f64; 3] {
    if axes > 2 && dimensions > 2 { [x, away, up] } else { [x, up, 0.0] }
}
