//! How far apart a map's LEDs are, which is the size of the pixel that each stands for.

use super::Map;
use crate::model::Point;

/// So many LEDs are measured. Each is held against all the others.
const MEASURED: usize = 101;

impl Map {
    /// The median distance to the nearest LED that is somewhere else, or one if none is.
    pub fn spacing(&self) -> f64 {
        let points = Vec::from_iter(self.positions.iter().flatten().copied());
        let to_nearest = |&point: &Point| {
            let squares = points.iter().map(|&other| (other - point).dot(other - point));
            squares.filter(|&square| square > 0.0).reduce(f64::min)
        };
        let measured = points.iter().step_by(points.len().div_ceil(MEASURED).max(1));
        let mut squares = Vec::from_iter(measured.filter_map(to_nearest));
        squares.sort_unstable_by(f64::total_cmp);
        squares.get(squares.len() / 2).map_or(1.0, |square| square.sqrt())
    }
}
