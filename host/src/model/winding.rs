//! Turns over the faces that are wound against their neighbours.

use super::mesh::{Mesh, area};
use super::sets::Sets;

/// Faces that hang together by their edges.
#[derive(Clone, Copy, Default)]
struct Part {
    is_open: bool,
    is_mixed: bool,
    /// The area that is wound as the part's first face is, less the rest.
    agreement: f64,
    /// What it encloses, if all of it is wound so.
    volume: f64,
}

/// A part whose faces all agree stays as it is. Another ends up facing outwards if it is closed,
/// and otherwise the way that most of it did.
pub fn mend(mesh: &mut Mesh) {
    // Each face has two members: `2 · face` as it is, and `2 · face + 1` turned over.
    let mut agreeing = Sets::new(2 * mesh.faces.len());
    let (mut open_faces, mut is_mixed) = (Vec::new(), false);
    for edge in mesh.sides().chunk_by(|one, other| one.ends == other.ends) {
        let &[one, other] = edge else {
            open_faces.extend(edge.iter().map(|side| side.face()));
            continue;
        };
        // Faces that agree run along their edge in opposite directions.
        let [kept, suiting] =
            [2 * one.face(), 2 * other.face() + usize::from(one.rises == other.rises)];
        is_mixed |= one.rises == other.rises;
        // On a surface with one side, such as a Möbius strip, some edge has to disagree.
        if agreeing.of(kept) != agreeing.of(suiting ^ 1) {
            agreeing.join(kept, suiting);
            agreeing.join(kept ^ 1, suiting ^ 1);
        }
    }
    if !is_mixed {
        return;
    }

    // A face's part, by the first face of that, and whether it is wound against that face.
    let mut place = |face: usize| (agreeing.of(2 * face) / 2, agreeing.of(2 * face) % 2 == 1);
    let mut parts = vec![Part::default(); mesh.faces.len()];
    open_faces.into_iter().for_each(|face| parts[place(face).0].is_open = true);
    for (index, &face) in mesh.faces.iter().enumerate() {
        let ((first, is_against), corners) = (place(index), mesh.corners(face));
        let (part, sign) = (&mut parts[first], if is_against { -1.0 } else { 1.0 });
        part.is_mixed |= is_against;
        part.agreement += sign * area(corners).length();
        part.volume += sign * area(corners).dot(corners[0] - mesh.corners(mesh.faces[first])[0]);
    }
    for (index, (face, normals)) in mesh.faces.iter_mut().zip(&mut mesh.normals).enumerate() {
        let (first, is_against) = place(index);
        let Part { is_open, is_mixed, agreement, volume } = parts[first];
        let is_first_wrong = is_mixed && (if is_open { agreement } else { volume }) < 0.0;
        if is_against != is_first_wrong {
            face.swap(1, 2);
            normals.swap(1, 2);
        }
    }
}
