//! Turns over the faces that are wound against their neighbours, and the solids that are inside out.

use super::mesh::{Mesh, area};
use super::nesting::containers;
use super::sets::Sets;

/// Faces that hang together by their edges.
#[derive(Clone, Copy, Default)]
struct Part {
    is_open: bool,
    /// The area that is wound as the part's first face is, less the rest.
    agreement: f64,
    /// What it encloses, if all of it is wound so.
    volume: f64,
}

impl Part {
    /// Whether most of it faces what it encloses.
    fn is_inward(&self) -> bool {
        !self.is_open && self.volume != 0.0 && (self.volume < 0.0) != (self.agreement < 0.0)
    }
}

/// Each part ends up facing the way that most of it did, except that a closed one with nothing around
/// it faces outwards. Inside one that had to be turned for that, cavities and solids alternate.
pub fn mend(mesh: &mut Mesh) {
    // Each face has two members: `2 · face` as it is, and `2 · face + 1` turned over.
    let (mut agreeing, mut unpaired) = (Sets::new(2 * mesh.faces.len()), Vec::new());
    for edge in mesh.sides().chunk_by(|one, other| one.ends == other.ends) {
        let &[one, other] = edge else {
            unpaired.extend_from_slice(edge);
            continue;
        };
        // Faces that agree run along their edge in opposite directions.
        let [kept, suiting] =
            [2 * one.face(), 2 * other.face() + usize::from(one.rises == other.rises)];
        // On a surface with one side, such as a Möbius strip, some edge has to disagree.
        if agreeing.of(kept) != agreeing.of(suiting ^ 1) {
            agreeing.join(kept, suiting);
            agreeing.join(kept ^ 1, suiting ^ 1);
        }
    }

    // Each face's part, and whether it is wound against the first face of that.
    let (mut firsts, mut part_of, mut is_against) = (Vec::new(), Vec::new(), Vec::new());
    for face in 0..mesh.faces.len() {
        let member = agreeing.of(2 * face);
        firsts.extend((member == 2 * face).then_some(face));
        part_of.push(part_of.get(member / 2).copied().unwrap_or(firsts.len() - 1));
        is_against.push(member % 2 == 1);
    }
    let mut parts = vec![Part::default(); firsts.len()];
    // Solids may touch along an edge, so a part is open only where it has an odd count of faces.
    unpaired.sort_unstable_by_key(|side| (side.ends, part_of[side.face()]));
    for own in unpaired.chunk_by(|a, b| a.ends == b.ends && part_of[a.face()] == part_of[b.face()])
    {
        parts[part_of[own[0].face()]].is_open |= own.len() % 2 == 1;
    }
    for (index, &face) in mesh.faces.iter().enumerate() {
        let (corners, first) = (mesh.corners(face), mesh.faces[firsts[part_of[index]]]);
        let (part, sign) = (&mut parts[part_of[index]], if is_against[index] { -1.0 } else { 1.0 });
        part.agreement += sign * area(corners).length();
        part.volume += sign * area(corners).dot(corners[0] - mesh.corners(first)[0]);
    }

    let mut is_first_wrong = Vec::from_iter(parts.iter().map(|part| part.agreement < 0.0));
    if parts.iter().any(Part::is_inward) {
        let closed = Vec::from_iter((0..parts.len()).filter(|&part| !parts[part].is_open));
        let around = containers(mesh, &part_of, &firsts, &closed);
        let is_inside_out = |&part: &usize| around[part].is_empty() && parts[part].is_inward();
        for part in closed {
            if is_inside_out(&part) || around[part].iter().any(is_inside_out) {
                is_first_wrong[part] =
                    (parts[part].volume < 0.0) == around[part].len().is_multiple_of(2);
            }
        }
    }
    for face in (0..part_of.len()).filter(|&face| is_against[face] != is_first_wrong[part_of[face]])
    {
        mesh.turn_over(face);
    }
}
