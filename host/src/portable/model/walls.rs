//! The faces that two solids of one mesh share. They lie inside the whole, so glass has no surface there.

use super::mesh::{Mesh, Side, area};
use super::sets::Sets;
use super::{Point, winding};
use indexmap::IndexMap;
use raystrip_core::Vector;

/// Sheets coincide if the mean gap between them is under this share of their width.
const COINCIDENT: f64 = 1e-4;

/// Faces that hang together by edges which have just two.
struct Sheet {
    /// Its other edges, in order, and whether it runs up the first.
    rim: Vec<[u32; 2]>,
    rises: bool,
    /// Twice its area, with and without the directions of its faces.
    facing: Point,
    area: f64,
    /// Six times the volume of the cone from the rim's first point.
    volume: f64,
}

impl Sheet {
    /// That volume, with a sign that does not depend on its winding.
    fn bulge(&self) -> f64 {
        if self.rises { self.volume } else { -self.volume }
    }

    fn is_negligible(&self, volume: f64) -> bool {
        volume.abs() <= COINCIDENT * self.area.powf(1.5)
    }

    /// Whether it is the two sides of one surface, as at the border of a leaf that is listed both ways.
    fn is_folded(&self) -> bool {
        self.facing.length() <= COINCIDENT * self.area && self.is_negligible(self.volume)
    }
}

impl Mesh {
    /// The same without the walls between its solids, if it has any.
    pub fn without_walls(&self) -> Option<Self> {
        let (sides, mut sheet_of) = (self.sides(), Sets::new(self.faces.len()));
        let mut rims = Vec::new();
        for edge in sides.chunk_by(|one, other| one.ends == other.ends) {
            match edge {
                [one, other] => sheet_of.join(one.face(), other.face()),
                _ => rims.push(edge),
            }
        }
        if rims.iter().all(|edge| edge.len() < 3) {
            return None;
        }
        let sheets = self.sheets(&rims, &mut sheet_of);
        let is_inner = inner_sheets(&sheets, self.faces.len());

        // A wall is inner sheets that hang together, and that solids close around at every edge.
        let (mut wall_of, mut verdicts) = (Sets::new(self.faces.len()), Vec::new());
        for edge in &rims {
            let all = edge.iter().map(|side| sheet_of.of(side.face()));
            let (inner, outer): (Vec<_>, Vec<_>) = all.partition(|&sheet| is_inner[sheet]);
            inner.iter().for_each(|&sheet| wall_of.join(sheet, inner[0]));
            if let ([first, ..], [_, ..]) = (&*inner, &*outer) {
                let is_solid = outer.iter().all(|sheet| !sheets[sheet].is_folded());
                verdicts.push((*first, is_solid && outer.len() % 2 == 0));
            }
        }
        let mut is_wall = vec![None; self.faces.len()];
        for (sheet, is_closed) in verdicts {
            *is_wall[wall_of.of(sheet)].get_or_insert(true) &= is_closed;
        }
        let mut mesh = self.with_faces(|face| is_wall[wall_of.of(sheet_of.of(face))] != Some(true));
        (mesh.faces.len() < self.faces.len()).then(|| {
            winding::mend(&mut mesh);
            mesh
        })
    }

    /// Those that have a rim, by their first faces.
    fn sheets(&self, rims: &[&[Side]], sheet_of: &mut Sets) -> IndexMap<usize, Sheet> {
        let mut sheets = IndexMap::new();
        for side in rims.iter().copied().flatten() {
            let (rim, facing) = (Vec::new(), Vector([0.0; 3]));
            let new = Sheet { rim, rises: side.rises, facing, area: 0.0, volume: 0.0 };
            sheets.entry(sheet_of.of(side.face())).or_insert(new).rim.push(side.ends);
        }
        for (index, &face) in self.faces.iter().enumerate() {
            if let Some(sheet) = sheets.get_mut(&sheet_of.of(index)) {
                let (corners, apex) = (self.corners(face), self.points[sheet.rim[0][0] as usize]);
                sheet.facing = sheet.facing + area(corners);
                sheet.area += area(corners).length();
                sheet.volume += area(corners).dot(corners[0] - apex);
            }
        }
        sheets
    }
}

/// By their first faces: the sheets that are listed twice, however each copy is cut into triangles, and
/// one that is listed once between two others with its rim.
fn inner_sheets(sheets: &IndexMap<usize, Sheet>, faces: usize) -> Vec<bool> {
    let (mut sorted, mut is_inner) = (Vec::from_iter(sheets), vec![false; faces]);
    sorted.sort_by(|(_, a), (_, b)| a.rim.cmp(&b.rim).then(a.bulge().total_cmp(&b.bulge())));
    for alike in sorted.chunk_by(|(_, a), (_, b)| a.rim == b.rim) {
        for copies in alike.chunk_by(|(_, a), (_, b)| a.is_negligible(a.bulge() - b.bulge())) {
            let is_between = alike.len() == 3 && copies[0].0 == alike[1].0;
            copies.iter().for_each(|&(&face, _)| is_inner[face] = copies.len() > 1 || is_between);
        }
    }
    is_inner
}
