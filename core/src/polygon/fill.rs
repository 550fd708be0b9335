//! Which pixels a triangle or a line covers.

use super::{Projective, clip};
use crate::algebra::Vector;
use crate::number::Float;
use core::ops::Range;

/// Corners are snapped to this many steps in a pixel. Whole numbers then say exactly what is inside.
const STEPS: i32 = 256;

/// The steps by which a triangle at a seam is widened: enough for two copies of an edge whose ends
/// were snapped opposite ways.
const SEAM_STEPS: i32 = 2;

/// Columns and rows of pixels.
pub type Area = [Range<i32>; 2];

/// A place on the screen, in steps to the right and down.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Snapped([i32; 2]);

impl Snapped {
    /// Takes a place in pixels, within 2²⁰ of the origin.
    pub fn new<S: Float>(place: [S; 2]) -> Self {
        Self(place.map(|part| {
            part.mul_add(S::from_int(STEPS), S::from_f64(0.5)).to_int().clamp(-1 << 29, 1 << 29)
        }))
    }
}

/// Twice a triangle's area, which is positive if its corners run clockwise on the screen.
#[inline]
pub fn twice_area([Snapped(a), Snapped(b), Snapped(c)]: [Snapped; 3]) -> i64 {
    let cross = |i: usize, j: usize| i64::from(b[i] - a[i]) * i64::from(c[j] - a[j]);
    cross(0, 1) - cross(1, 0)
}

/// Visits the pixels of an area whose centres a triangle covers, each with its corners' weights,
/// which are not negative and not all zero.
///
/// A centre that is on an edge belongs to the triangle to the right of it or below it, so
/// triangles that share an edge cover each of its pixels once. One that is `at_seam` has a
/// neighbour with its own copy of the edge, and reaches 1/128 of a pixel further.
pub fn triangle(
    corners: [Snapped; 3],
    at_seam: bool,
    area: &Area,
    mut visit: impl FnMut([i32; 2], [i64; 3]),
) {
    let margin = if at_seam { SEAM_STEPS } else { 0 };
    let within = |axis: usize| {
        let [a, b, c] = corners.map(|corner| corner.0[axis] - STEPS / 2);
        let (first, last) = (a.min(b).min(c) - margin, a.max(b).max(c) + margin);
        (first + STEPS - 1).div_euclid(STEPS).max(area[axis].start)
            ..(last.div_euclid(STEPS) + 1).min(area[axis].end)
    };
    let (columns, rows, winding) = (within(0), within(1), twice_area(corners).signum());
    if columns.is_empty() || rows.is_empty() || winding == 0 {
        return;
    }
    // For the edge across from each corner: its weight's change per pixel, and its least value.
    let edges = [0, 1, 2].map(|corner| {
        let (from, to) = (corners[(corner + 1) % 3], corners[(corner + 2) % 3]);
        let [run, fall] = [0, 1].map(|axis| winding * i64::from(to.0[axis] - from.0[axis]));
        let is_top_or_left = fall < 0 || (fall == 0 && run > 0);
        (
            from,
            to,
            -fall * i64::from(STEPS),
            i64::from(!is_top_or_left) - i64::from(margin) * (run.abs() + fall.abs()),
        )
    });
    for row in rows {
        let start = Snapped([columns.start, row].map(|pixel| pixel * STEPS + STEPS / 2));
        let mut weights = edges.map(|(from, to, ..)| winding * twice_area([from, to, start]));
        for column in columns.clone() {
            if (0..3).all(|i| weights[i] >= edges[i].3) {
                visit([column, row], weights.map(|weight| weight.max(0)));
            }
            for i in 0..3 {
                weights[i] += edges[i].2;
            }
        }
    }
}

/// Visits the pixels of an area along a smooth line, each with the share of it that the line covers.
pub fn line<S: Float>(
    [from, to]: [Vector<S, 2>; 2],
    area: &Area,
    mut visit: impl FnMut([i32; 2], S),
) {
    let along = usize::from((to[1] - from[1]).abs() > (to[0] - from[0]).abs());
    let (across, one, half) = (1 - along, S::from_int(1), S::from_f64(0.5));
    let slope = (to[across] - from[across]) / (to[along] - from[along]).nonzero();
    let (first, last) = (from[along].min(to[along]), from[along].max(to[along]));
    for step in
        first.to_int().max(area[along].start)..last.to_int().saturating_add(1).min(area[along].end)
    {
        let length =
            (S::from_int(step + 1).min(last) - S::from_int(step).max(first)).max(S::default());
        let middle = slope.mul_add(S::from_int(step) + half - from[along], from[across]) - half;
        let nearer = (middle + one).to_int().saturating_sub(1);
        for side in [nearer, nearer + 1].into_iter().filter(|side| area[across].contains(side)) {
            let cover = (one - (S::from_int(side) - middle).abs()).max(S::default());
            visit(if along == 0 { [step, side] } else { [side, step] }, cover * length);
        }
    }
}

/// Projects a line, clips it, and visits the pixels of a screen that it covers, each with how much.
pub fn draw_wire<S: Float>(
    ends: [Vector<S, 3>; 2],
    projection: &Projective<S>,
    size: [u32; 2],
    visit: impl FnMut([i32; 2], S),
) {
    let [width, height] = size.map(|length| S::from_int(length as i32));
    let viewport = Projective::viewport([S::default(), height], [width, -height]);
    let area: Area = size.map(|length| 0..length as i32);
    if let Some(ends) = clip::line(ends.map(|end| projection.point(end))) {
        line(ends.map(|end| (viewport.apply(end) / end[3].nonzero()).resized()), &area, visit);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn counts(triangles: impl IntoIterator<Item = [[f64; 2]; 3]>) -> [[u8; 16]; 16] {
        let mut counts = [[0; 16]; 16];
        for corners in triangles {
            triangle(corners.map(Snapped::new), false, &[0..16, 0..16], |[x, y], _| {
                counts[y as usize][x as usize] += 1
            });
        }
        counts
    }

    #[test]
    fn a_centre_on_an_edge_goes_to_the_right_and_down() {
        let counts = counts([[[0.5, 0.5], [3.5, 0.5], [0.5, 3.5]]]);
        let rows: Vec<String> =
            counts[..4].iter().map(|row| row[..4].iter().map(u8::to_string).collect()).collect();
        assert_eq!(rows, ["1110", "1100", "1000", "0000"]);
    }

    #[test]
    fn a_mesh_covers_each_pixel_once_however_its_triangles_wind() {
        let mut rng = fastrand::Rng::with_seed(3);
        for _ in 0..300 {
            // On half pixels, so that edges and corners keep falling on centres.
            let mut stray = |line: usize| {
                4.0 * line as f64
                    + if line.is_multiple_of(4) { 0.0 } else { 0.5 * f64::from(rng.i8(-1..=1)) }
            };
            let grid: [[[f64; 2]; 5]; 5] =
                core::array::from_fn(|j| core::array::from_fn(|i| [stray(i), stray(j)]));
            let cells = (0..16).map(|cell| (cell % 4, cell / 4));
            let halves = cells.flat_map(|(i, j)| {
                [grid[j][i + 1], grid[j + 1][i]].map(|side| [grid[j][i], side, grid[j + 1][i + 1]])
            });
            assert_eq!(counts(halves), [[1; 16]; 16]);
        }
    }

    #[test]
    fn a_line_lays_down_as_much_as_it_is_long() {
        let mut ink = [[0.0; 8]; 8];
        line([Vector([1.25, 2.5]), Vector([6.0, 4.0])], &[0..8, 0..8], |[x, y], cover| {
            ink[y as usize][x as usize] += cover
        });
        assert!((ink.as_flattened().iter().sum::<f64>() - 4.75).abs() < 1e-12);
        assert!(ink[2][1] > 0.6 && ink[3][4] > 0.9 && ink[0] == [0.0; 8]);
    }
}
