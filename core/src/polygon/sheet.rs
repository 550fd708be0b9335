//! Tessellation. Every form is a few sheets over the square from −1 to 1, and a sheet is cut into
//! a grid of triangles.

use crate::algebra::{Matrix, Vector, each};
use crate::number::Float;
use crate::shape::patch::{NormalNet, PatchRecord, parameter, unit_blend};
use crate::shape::{Bounds, Facet, FreeForm};

/// A place on a sheet: its x and y.
pub type SheetPoint<S> = [S; 2];

/// A piece of a form's surface, in the form's unit space.
#[derive(Clone, Copy)]
pub enum Sheet<'a, S> {
    /// The part of the ball that lies behind a face of the cube.
    Ball(Face),
    /// A face of the box with these half-sizes.
    Box(Face, Vector<S, 3>),
    /// The simplex with these sides, at this height. It is the half of the square below its diagonal.
    Triangle(Vector<S, 3>),
    /// A patch, with the inverse of its cone and any shading normals.
    Patch(&'a PatchRecord<S>, Matrix<S, 3>, Option<&'a NormalNet>),
    /// A triangle of a mesh, over the same half of the square.
    Facet(Facet<S>),
    /// A free-form patch. Only `f64` has them, and the other types leave their code out.
    FreeForm(&'a FreeForm),
}

/// A face of the cube: twice its axis, and one more if it is on the negative side.
#[derive(Clone, Copy)]
pub struct Face(pub usize);

impl Face {
    /// Only signs and order differ from face to face, so neighbours get the very same edge.
    fn point<S: Float>(self, [x, y]: SheetPoint<S>) -> Vector<S, 3> {
        let parts =
            if self.0.is_multiple_of(2) { [S::from_int(1), x, y] } else { [S::from_int(-1), y, x] };
        each!(i => parts[(i + 3 - self.0 / 2) % 3])
    }
}

impl<'a, S: Float> Sheet<'a, S> {
    /// A patch's sheet.
    pub fn of_patch(patch: &'a PatchRecord<S>, normals: Option<&'a NormalNet>) -> Self {
        Self::Patch(patch, patch.cone.inverse_by_cofactors(), normals)
    }

    /// A place on one of the square's four sides.
    pub fn on_side(side: usize, along: S) -> SheetPoint<S> {
        let across = S::from_int(if side.is_multiple_of(2) { -1 } else { 1 });
        if side < 2 { [across, along] } else { [along, across] }
    }

    /// The point at a place.
    pub fn point(&self, place @ [x, y]: SheetPoint<S>) -> Vector<S, 3> {
        match self {
            Self::Ball(face) => face.point(place).normalized(),
            Self::Box(face, half) => each!(i => face.point(place)[i] * half[i]),
            Self::Triangle(sizes) => {
                Vector([parameter(x) * sizes[0], parameter(y) * sizes[1], sizes[2]])
            }
            Self::Patch(patch, sight, _) => patch.point(sight, x * patch.rim, y * patch.rim),
            // Weights of zero and one give a corner exactly.
            Self::Facet(Facet { corners: [a, b, c], .. }) => {
                let Vector([u, v]) = self.uv(place);
                *a * (S::from_int(1) - u - v) + *b * u + *c * v
            }
            Self::FreeForm(_) if !S::IS_DOUBLE => Vector::zero(),
            Self::FreeForm(patch) => {
                patch.point(parameter(x).to_f64(), parameter(y).to_f64()).cast()
            }
        }
    }

    /// The outward unit normal at a place.
    pub fn normal(&self, place @ [x, y]: SheetPoint<S>) -> Vector<S, 3> {
        match self {
            Self::Ball(_) => self.point(place),
            Self::Box(face, _) => face.point([S::default(); 2]),
            Self::Triangle(_) => Vector::axis(2),
            Self::Patch(patch, _, normals) => {
                let own = patch.normal(x, y);
                normals.map_or(own, |net| unit_blend(net.blend(x, y), own))
            }
            Self::Facet(triangle) => triangle.normal(parameter(x), parameter(y)),
            Self::FreeForm(_) if !S::IS_DOUBLE => Vector::zero(),
            Self::FreeForm(patch) => {
                patch.normal(parameter(x).to_f64(), parameter(y).to_f64()).cast()
            }
        }
    }

    /// The parameters that colours are blended by.
    pub(crate) fn uv(&self, [x, y]: SheetPoint<S>) -> Vector<S, 2> {
        match self {
            Self::Ball(_) | Self::Box(..) => Vector::zero(),
            _ => Vector([parameter(x), parameter(y)]),
        }
    }

    /// Whether x, y and the outward normal are left-handed.
    pub(crate) fn is_mirrored(&self) -> bool {
        matches!(self, Self::Patch(patch, ..) if patch.cone.determinant().negative())
    }

    /// Whether its neighbours work out their own copies of its edges, which rounding sets apart.
    pub(crate) fn has_seams(&self) -> bool {
        matches!(self, Self::Triangle(_) | Self::Patch(..) | Self::FreeForm(_))
    }

    /// Whether it is only the half of the square below its diagonal.
    pub fn is_triangle(&self) -> bool {
        matches!(self, Self::Triangle(_) | Self::Facet(_))
    }

    /// A box around a face of the ball or of a box.
    pub(crate) fn face_bounds(&self) -> Bounds<S, 3> {
        let (one, zero) = (S::from_int(1), S::default());
        let corners = [self.point([-one; 2]), self.point([one; 2]), self.point([zero; 2])];
        let edges =
            [[-one, zero], [one, zero], [zero, -one], [zero, one]].map(|place| self.point(place));
        corners
            .into_iter()
            .chain(edges)
            .fold(Bounds::empty(), |bounds, point| bounds.including(point))
    }

    /// Cells along each side at a density. A sixth of a ball, or a free-form patch, bends more than
    /// most patches do.
    pub fn cells(&self, density: u32) -> u32 {
        match self {
            Self::Ball(_) | Self::FreeForm(_) => 2 * density,
            Self::Triangle(_) | Self::Facet(_) => 1,
            Self::Box(..) | Self::Patch(..) => density,
        }
    }

    /// Hands `visit` each triangle, anticlockwise in x and y, and whether it touches the rim. Its
    /// corners are what `vertex` makes of their places.
    pub fn triangles<V>(
        &self,
        density: u32,
        vertex: impl Fn(SheetPoint<S>) -> V,
        mut visit: impl FnMut([&V; 3], bool),
    ) {
        let cells = self.cells(density) as i32;
        let line = |index: i32| S::from_int(2 * index - cells) / S::from_int(cells);
        for row in 0..cells {
            let pair = |column: i32| [row, row + 1].map(|row| vertex([line(column), line(row)]));
            let mut left = pair(0);
            for column in 0..cells {
                let (right, at_rim) =
                    (pair(column + 1), row.min(column) == 0 || row.max(column) == cells - 1);
                visit([&left[0], &right[0], &left[1]], at_rim);
                if !self.is_triangle() {
                    visit([&right[0], &right[1], &left[1]], at_rim);
                }
                left = right;
            }
        }
    }
}
