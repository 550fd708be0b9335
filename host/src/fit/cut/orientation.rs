//! Which side of a model is the outside.

use std::collections::HashMap;
use std::hash::Hash;

/// Which pieces to turn over, so that neighbours agree and each connected part faces outwards.
///
/// `rims` gives each piece's edges as they run around it, each by the names of its two ends.
/// `volume` takes a part's pieces with those flips, and gives the volume that they enclose.
pub fn flips<K: Copy + Hash + Ord, const EDGES: usize>(
    rims: &[[[K; 2]; EDGES]],
    volume: impl Fn(&[(usize, bool)]) -> f64,
) -> Vec<bool> {
    let mut first_at = HashMap::new();
    let mut neighbours = vec![Vec::new(); rims.len()];
    for (piece, rim) in rims.iter().enumerate() {
        for &[from, to] in rim.iter().filter(|[from, to]| from != to) {
            let (other, rises) =
                *first_at.entry([from.min(to), from.max(to)]).or_insert((piece, from < to));
            if other != piece {
                // Pieces that agree run along their edge in opposite directions.
                neighbours[piece].push((other, rises == (from < to)));
                neighbours[other].push((piece, rises == (from < to)));
            }
        }
    }
    let (mut flips, mut is_reached) = (vec![false; rims.len()], vec![false; rims.len()]);
    for start in 0..rims.len() {
        if std::mem::replace(&mut is_reached[start], true) {
            continue;
        }
        let (mut part, mut next) = (vec![(start, false)], 0);
        while let Some(&(piece, is_flipped)) = part.get(next) {
            for &(other, disagrees) in &neighbours[piece] {
                if !std::mem::replace(&mut is_reached[other], true) {
                    part.push((other, is_flipped != disagrees));
                }
            }
            next += 1;
        }
        let is_inside_out = volume(&part) < 0.0;
        part.iter().for_each(|&(piece, is_flipped)| flips[piece] = is_flipped != is_inside_out);
    }
    flips
}

/// Minus one for a piece that is turned over, and otherwise one.
pub fn sign(is_flipped: bool) -> f64 {
    if is_flipped { -1.0 } else { 1.0 }
}
