//! Takes out lines that lie on others, and joins the rest up, so that dashes stay apart and run on.

use super::{Dot, Line};
use std::collections::HashMap;

/// Lines and ends that are closer than this many pixels are the same.
const SAME: f64 = 0.35;

/// What is left of a line is dropped if it is shorter than this many pixels.
const SHORTEST: f64 = 0.05;

/// The sine of the angle within which two lines are parallel.
const PARALLEL: f64 = 0.2;

/// The cosine of the sharpest turn within one line.
const SMOOTH: f64 = 0.8;

/// Two straight lines longer than this many pixels meet in a corner, however blunt.
const LONGEST_CHORD: f64 = 12.0;

/// The side, in pixels, of the squares that lines are looked up by.
const SQUARE: f64 = 8.0;

/// Indices of lines, by the squares that they come near.
#[derive(Default)]
struct Grid(HashMap<[i32; 2], Vec<usize>>);

impl Grid {
    fn squares(from: Dot, to: Dot) -> Vec<[i32; 2]> {
        let (steps, mut squares) = (((to - from).length() / SQUARE).ceil().max(1.0), Vec::new());
        for step in 0..steps as u32 {
            let [a, b] =
                [step, step + 1].map(|step| from + (to - from) * (f64::from(step) / steps));
            let range = |axis: usize| {
                ((a[axis].min(b[axis]) - SAME) / SQUARE) as i32
                    ..=((a[axis].max(b[axis]) + SAME) / SQUARE) as i32
            };
            squares.extend(range(0).flat_map(|x| range(1).map(move |y| [x, y])));
        }
        squares
    }

    fn add(&mut self, from: Dot, to: Dot, index: usize) {
        Self::squares(from, to)
            .into_iter()
            .for_each(|square| self.0.entry(square).or_default().push(index));
    }

    fn near(&self, from: Dot, to: Dot) -> Vec<usize> {
        let mut near: Vec<_> = Self::squares(from, to)
            .iter()
            .filter_map(|square| self.0.get(square))
            .flatten()
            .copied()
            .collect();
        near.sort_unstable();
        near.dedup();
        near
    }
}

/// Takes lines of one piece each. The hidden ones come out first, to be drawn under the others.
pub fn tidy(mut pieces: Vec<Line>) -> Vec<Line> {
    pieces.retain(|piece| span(piece).length() >= SHORTEST);
    pieces.sort_by(|a, b| {
        a.is_hidden.cmp(&b.is_hidden).then(span(b).length().total_cmp(&span(a).length()))
    });
    let (mut kept, mut grid) = (Vec::<Line>::new(), Grid::default());
    for piece in pieces {
        let covers = grid
            .near(piece.dots[0], piece.dots[1])
            .into_iter()
            .filter_map(|other| covered(&piece, &kept[other]));
        for ends in uncovered(covers.collect()) {
            let dots = ends.map(|share| piece.dots[0] + span(&piece) * share);
            if (dots[1] - dots[0]).length() >= SHORTEST {
                grid.add(dots[0], dots[1], kept.len());
                kept.push(Line { dots: dots.to_vec(), ..piece });
            }
        }
    }
    let mut lines = join(join(kept, is_straight), is_curving);
    lines.retain(|line| line.dots.len() > 2 || span(line).length() >= SAME);
    lines.sort_by_key(|line| (!line.is_hidden, line.object));
    lines
}

fn span(piece: &Line) -> Dot {
    piece.dots[1] - piece.dots[0]
}

fn cross(a: Dot, b: Dot) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

/// The shares of a piece between which it lies on another.
fn covered(piece: &Line, other: &Line) -> Option<[f64; 2]> {
    let (unit, offset) = (span(other).normalized(), piece.dots[0] - other.dots[0]);
    if cross(unit, span(piece).normalized()).abs() > PARALLEL {
        return None;
    }
    let limits = [
        (offset.dot(unit), span(piece).dot(unit), [0.0, span(other).length()]),
        (cross(unit, offset), cross(unit, span(piece)), [-SAME, SAME]),
    ];
    let [low, high] =
        limits.into_iter().fold([0.0_f64, 1.0], |[low, high], (start, rate, ends)| {
            let [a, b] =
                ends.map(|end| (end - start) / if rate == 0.0 { f64::MIN_POSITIVE } else { rate });
            [low.max(a.min(b)), high.min(a.max(b))]
        });
    (low < high).then_some([low, high])
}

/// The stretches from 0 to 1 that none of these covers.
fn uncovered(mut covers: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
    covers.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let (mut gaps, mut reached) = (Vec::new(), 0.0);
    for [low, high] in covers.into_iter().chain([[1.0; 2]]) {
        gaps.extend((low > reached).then_some([reached, low]));
        reached = high.max(reached);
    }
    gaps
}

/// Whether a line goes on through the second of three dots to the third.
type Joint = fn([Dot; 3]) -> bool;

fn is_straight([before, last, next]: [Dot; 3]) -> bool {
    cross((next - before).normalized(), last - before).abs() < 1e-3
}

fn is_curving([before, last, next]: [Dot; 3]) -> bool {
    (last - before).length().min((next - last).length()) <= LONGEST_CHORD
}

fn join(pieces: Vec<Line>, joint: Joint) -> Vec<Line> {
    let mut grid = Grid::default();
    for (index, piece) in pieces.iter().enumerate() {
        piece.dots.iter().for_each(|&end| grid.add(end, end, index));
    }
    let (mut left, mut lines) = (pieces.into_iter().map(Some).collect::<Vec<_>>(), Vec::new());
    for first in 0..left.len() {
        let Some(mut line) = left[first].take() else { continue };
        for _ in 0..2 {
            while let Some((index, end)) = continuation(&line, &left, &grid, joint) {
                left[index] = None;
                let [.., before, last] = line.dots[..] else { break };
                if is_straight([before, last, end]) {
                    line.dots.pop();
                }
                line.dots.push(end);
            }
            line.dots.reverse();
        }
        lines.push(line);
    }
    lines
}

/// The piece that goes on most directly from a line's end, and that piece's far end.
fn continuation(
    line: &Line,
    left: &[Option<Line>],
    grid: &Grid,
    joint: Joint,
) -> Option<(usize, Dot)> {
    let [.., before, last] = line.dots[..] else { return None };
    let alike = |index: &usize| {
        left[*index]
            .as_ref()
            .filter(|piece| (piece.object, piece.is_hidden) == (line.object, line.is_hidden))
    };
    let near = grid.near(last, last);
    let ways = near
        .iter()
        .filter_map(|index| Some((*index, &alike(index)?.dots)))
        .flat_map(|(index, dots)| [(index, dots[0], dots[1]), (index, dots[1], dots[0])]);
    let goes_on = |&(_, from, to): &(usize, Dot, Dot)| {
        (from - last).length() <= SAME
            && (to - from).normalized().dot((last - before).normalized()) >= SMOOTH
            && joint([before, last, to])
    };
    ways.filter(goes_on)
        .min_by(|a, b| (a.1 - last).length().total_cmp(&(b.1 - last).length()))
        .map(|(index, _, to)| (index, to))
}
