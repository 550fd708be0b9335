//! Clipping to the view volume, in homogeneous coordinates and so before any division.
//!
//! A vertex is a vector whose first four parts are x, y, z and w. Any further parts, such as a
//! colour, are interpolated along with them.
//!
//! ```
//! use raystrip_core::Vector;
//! use raystrip_core::polygon::clip;
//!
//! let [_, end] = clip::line([Vector([0.0, 0.0, 0.0, 1.0, 0.0]), Vector([4.0, 0.0, 0.0, 1.0, 100.0])]).unwrap();
//! assert_eq!(end, Vector([1.0, 0.0, 0.0, 1.0, 25.0]));
//! ```

use super::Projective;
use crate::algebra::Vector;
use crate::number::Float;
use crate::shape::Bounds;

/// The sides of the view volume.
pub(super) const SIDES: usize = 6;

/// A vertex's region code, which is zero if it is in view. Its bits, lowest first, are set where
/// `w + x`, `w − x`, `w + y`, `w − y`, `w + z` and `w − z` are negative.
#[inline]
pub fn region<S: Float, const W: usize>(vertex: &Vector<S, W>) -> u8 {
    const { assert!(W >= 4, "a vertex has x, y, z and w") };
    (0..SIDES)
        .fold(0, |code, side| code | u8::from(!S::default().at_most(room(vertex, side))) << side)
}

/// What region codes show about whatever lies among some vertices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// All of it is in view.
    Accepted,
    /// None of it is.
    Rejected,
    /// It has to be clipped to find out.
    Undecided,
}

impl Verdict {
    /// The verdict on the vertices with these codes.
    #[inline]
    pub fn of(regions: impl IntoIterator<Item = u8>) -> Self {
        match regions.into_iter().fold((0, u8::MAX), |(any, all), code| (any | code, all & code)) {
            (_, 1..) => Self::Rejected,
            (0, _) => Self::Accepted,
            _ => Self::Undecided,
        }
    }
}

/// The verdict on a box, and so on everything in it.
pub fn bounds<S: Float>(bounds: &Bounds<S, 3>, projection: &Projective<S>) -> Verdict {
    Verdict::of(bounds.corners().map(|corner| region(&projection.point(corner))))
}

/// The part of a line that is in view, if any.
pub fn line<S: Float, const W: usize>(mut ends: [Vector<S, W>; 2]) -> Option<[Vector<S, W>; 2]> {
    for side in 0..SIDES {
        let rooms = [room(&ends[0], side), room(&ends[1], side)];
        match rooms.map(|room| S::default() <= room) {
            [true, true] => {}
            [true, false] => ends[1] = crossing((ends[0], rooms[0]), (ends[1], rooms[1])),
            [false, true] => ends[0] = crossing((ends[1], rooms[1]), (ends[0], rooms[0])),
            [false, false] => return None,
        }
    }
    Some(ends.map(settled))
}

/// Hands `emit` each vertex, in order, of the part of a polygon that is in view. Polygons that share
/// an edge have it cut at exactly the same points.
pub fn polygon<S: Float, const W: usize>(
    vertices: impl IntoIterator<Item = Vector<S, W>>,
    emit: impl FnMut(Vector<S, W>),
) {
    polygon_within::<S, W, SIDES>(vertices, emit);
}

/// The same with further sides: each part after w, up to `P` sides in all, must not be negative.
pub(super) fn polygon_within<S: Float, const W: usize, const P: usize>(
    vertices: impl IntoIterator<Item = Vector<S, W>>,
    mut emit: impl FnMut(Vector<S, W>),
) {
    let mut stages = Stages::<S, W, P>([None; P]);
    for vertex in vertices {
        stages.feed(0, vertex, &mut emit);
    }
    for side in 0..P {
        if let Some([first, last]) = stages.0[side] {
            stages.cut(side, [last, first], &mut emit);
        }
    }
}

/// Sutherland and Hodgman's reentrant clipper. Each side keeps only its first and its last vertex,
/// so a polygon of any size needs no buffer.
struct Stages<S, const W: usize, const P: usize>([Option<[Vector<S, W>; 2]>; P]);

impl<S: Float, const W: usize, const P: usize> Stages<S, W, P> {
    fn feed(&mut self, side: usize, vertex: Vector<S, W>, emit: &mut dyn FnMut(Vector<S, W>)) {
        for side in side..P {
            let [first, last] = self.0[side].unwrap_or([vertex; 2]);
            self.0[side] = Some([first, vertex]);
            self.cut(side, [last, vertex], emit);
            if !S::default().at_most(room(&vertex, side)) {
                return;
            }
        }
        emit(settled(vertex));
    }

    /// Passes on the point where an edge crosses a side, if it does.
    fn cut(&mut self, side: usize, ends: [Vector<S, W>; 2], emit: &mut dyn FnMut(Vector<S, W>)) {
        let [a, b] = ends.map(|end| (end, room(&end, side)));
        let (inside, outside) = if a.1 < b.1 { (b, a) } else { (a, b) };
        if inside.1.positive() && outside.1.negative() {
            self.feed(side + 1, crossing(inside, outside), emit);
        }
    }
}

/// How far inside a side a vertex is.
#[inline]
fn room<S: Float, const W: usize>(vertex: &Vector<S, W>, side: usize) -> S {
    match side {
        ..SIDES => vertex[3] + vertex[side / 2].negate_where(side % 2 == 1),
        _ => vertex[side - SIDES + 4],
    }
}

/// Where an edge crosses a side. It is measured from the inner end, so that it is the same whichever
/// way the edge runs.
fn crossing<S: Float, const W: usize>(
    inside: (Vector<S, W>, S),
    outside: (Vector<S, W>, S),
) -> Vector<S, W> {
    inside.0.along(outside.0 - inside.0, inside.1 / (inside.1 - outside.1))
}

/// Takes back the rounding that can leave a cut just outside.
fn settled<S: Float, const W: usize>(mut vertex: Vector<S, W>) -> Vector<S, W> {
    vertex[3] = vertex[3].max(S::default());
    for axis in 0..3 {
        vertex[axis] = vertex[axis].within(-vertex[3], vertex[3]);
    }
    vertex
}
