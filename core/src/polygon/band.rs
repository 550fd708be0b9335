//! A piece of the screen in the caller's buffer, and triangles on their way into it.

use super::Projective;
use super::clip::{self, Verdict};
use super::fill::{self, Area, Snapped};
use super::window::Window;
use crate::algebra::Vector;
use crate::number::Float;

/// One sample's place in the buffer that a [`Raster`](super::Raster) works in: its depth, its colour
/// and its shadows. It takes 16 bytes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cell {
    /// The distance along its line of sight, squared, to what it shows.
    pub(super) depth: f32,
    /// As the shading model works on it, in 65535ths.
    pub(super) color: [u16; 3],
    /// One bit for each projected shadow that covers it.
    pub(super) shadows: u32,
}

impl Cell {
    /// A cell to fill a new buffer with.
    pub const EMPTY: Self = Self { depth: f32::INFINITY, color: [0; 3], shadows: 0 };
}

/// A rectangle of samples, of which a pixel has `antialias` along each axis.
pub struct Band<'a, S> {
    cells: &'a mut [Cell],
    area: Area,
    pub window: Window<S>,
    /// From the view volume to samples.
    viewport: Projective<S>,
    /// The window's projection, narrowed to the band and a sample around it.
    pub narrowed: Projective<S>,
}

/// A corner of a clipped triangle on the screen, with what was interpolated along with it.
#[derive(Clone, Copy)]
pub struct Corner<S, const W: usize> {
    snapped: Snapped,
    /// The whole vertex over w, but with `1/w` in w's place. All of that is linear on the screen.
    over_w: Vector<S, W>,
}

impl<'a, S: Float> Band<'a, S> {
    pub fn new(cells: &'a mut [Cell], area: Area, window: &Window<S>, antialias: [u32; 2]) -> Self {
        let (zero, one) = (S::default(), S::from_int(1));
        let scaling = |[x, y]: [S; 2], offset: [S; 2]| {
            Projective::scaling(Vector([x, y, one]), Vector(offset).resized())
        };
        let viewport = window
            .viewport
            .then(&scaling(antialias.map(|count| S::from_int(count as i32)), [zero; 2]));
        let per_sample = [0, 1].map(|axis| one / S::from_int(area[axis].len() as i32 + 2));
        let offset =
            [0, 1].map(|axis| -S::from_int(area[axis].start + area[axis].end) * per_sample[axis]);
        let mut narrowed =
            viewport.then(&scaling(per_sample.map(|share| share + share), offset)).rows();
        // This row leaves out the far plane: after a box's transform, w − z has too few digits to trust.
        narrowed[2] = [0.0, 0.0, 0.5, -0.5].map(S::from_f64);
        cells.fill(Cell::EMPTY);
        Self {
            cells,
            area,
            window: *window,
            viewport,
            narrowed: window.projection.then(&Projective::from_rows(narrowed)),
        }
    }

    /// Clips a triangle to `P` sides, and hands `visit` the triangles that are left. Clipping is to
    /// the whole view, so that the picture does not depend on the bands.
    pub fn clip<const W: usize, const P: usize>(
        &mut self,
        vertices: [Vector<S, W>; 3],
        verdict: Verdict,
        mut visit: impl FnMut(&mut Self, [Corner<S, W>; 3]),
    ) {
        match verdict {
            Verdict::Rejected => {}
            Verdict::Accepted => visit(self, vertices.map(|vertex| self.corner(vertex))),
            Verdict::Undecided => {
                let (mut first, mut last) = (None, None);
                clip::polygon_within::<S, W, P>(vertices, |vertex| {
                    let corner = self.corner(vertex);
                    match first {
                        None => first = Some(corner),
                        Some(first) => last
                            .replace(corner)
                            .into_iter()
                            .for_each(|last| visit(self, [first, last, corner])),
                    }
                });
            }
        }
    }

    fn corner<const W: usize>(&self, vertex: Vector<S, W>) -> Corner<S, W> {
        let per_w = S::from_int(1) / vertex[3].nonzero();
        let mut over_w = vertex * per_w;
        let place = self.viewport.point(over_w.resized());
        over_w[3] = per_w;
        Corner { snapped: Snapped::new([place[0], place[1]]), over_w }
    }

    /// Hands `visit` each cell that a triangle covers, and its corners' weights on the screen.
    pub fn fill<const W: usize>(
        &mut self,
        corners: &[Corner<S, W>; 3],
        at_seam: bool,
        mut visit: impl FnMut(&mut Cell, [i64; 3]),
    ) {
        let [columns, rows] = &self.area;
        fill::triangle(
            corners.map(|corner| corner.snapped),
            at_seam,
            &self.area,
            |[x, y], weights| {
                let index =
                    (y - rows.start) as usize * columns.len() + (x - columns.start) as usize;
                self.cells.get_mut(index).into_iter().for_each(|cell| visit(cell, weights));
            },
        );
    }
}

/// Whether a triangle's corners run clockwise on the screen.
pub fn is_clockwise<S: Float, const W: usize>(corners: &[Corner<S, W>; 3]) -> bool {
    fill::twice_area(corners.map(|corner| corner.snapped)) > 0
}

/// The vertex that is seen where the corners have these weights on the screen, in perspective.
#[inline]
pub fn interpolate<S: Float, const W: usize>(
    corners: &[Corner<S, W>; 3],
    weights: [i64; 3],
) -> Vector<S, W> {
    let sum = (0..3)
        .fold(Vector::zero(), |sum, i| sum.along(corners[i].over_w, S::from_long(weights[i])));
    sum * (S::from_int(1) / sum[3].nonzero())
}
