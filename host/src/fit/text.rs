//! A fit as the objects of a scene.

use super::attempt::Attempt;
use crate::model::{Axis, Mesh};
use crate::scene::studio::up_key;
use indexmap::IndexSet;
use std::fmt::{self, Debug, Display, Formatter};

pub struct Objects<'a> {
    pub attempt: &'a Attempt,
    pub up: Option<Axis>,
}

impl Display for Objects<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Attempt { nets, kept, clearance, .. } = self.attempt;
        let is_mixed = !nets.is_empty() && !kept.faces.is_empty();
        // Patches and triangles are two objects. As a symbol they take one material and one place.
        let list = if is_mixed { "symbol.model" } else { "object" };
        if is_mixed {
            f.write_str(
                "\n[[object]]\nname = \"model\"\ntype = \"instance\"\nsymbol = \"model\"\n",
            )?;
        }
        let head = |f: &mut Formatter<'_>, kind: &str| {
            writeln!(f, "\n[[{list}]]\ntype = \"{kind}\"")?;
            f.write_str(&self.up.map(up_key).unwrap_or_default())?;
            if *clearance > 0.0 { writeln!(f, "clearance = {clearance:?}") } else { Ok(()) }
        };
        if !nets.is_empty() {
            head(f, "patches")?;
            nets.iter().try_for_each(|net| write!(f, "\n[[{list}.patch]]\n{net}"))?;
        }
        if !kept.faces.is_empty() {
            head(f, "mesh")?;
            write_mesh(f, kept)?;
        }
        Ok(())
    }
}

/// A point is listed once for each normal that it has.
fn write_mesh(f: &mut Formatter<'_>, mesh: &Mesh) -> fmt::Result {
    let mut vertices = IndexSet::new();
    let corners = mesh.faces.as_flattened().iter().zip(mesh.normals.as_flattened());
    let indices =
        corners.map(|(&point, normal)| vertices.insert_full((point, normal.map(f32::to_bits))).0);
    let indices = Vec::from_iter(indices);
    write_list(f, "vertices", vertices.iter().map(|&(point, _)| mesh.points[point as usize].0))?;
    if vertices.iter().any(|(_, normal)| *normal != [0; 3]) {
        write_list(f, "normals", vertices.iter().map(|(_, normal)| normal.map(f32::from_bits)))?;
    }
    write_list(f, "faces", indices.chunks(3))
}

fn write_list(
    f: &mut Formatter<'_>,
    key: &str,
    mut rows: impl Iterator<Item: Debug>,
) -> fmt::Result {
    writeln!(f, "{key} = [")?;
    rows.try_for_each(|row| writeln!(f, "{row:?},"))?;
    writeln!(f, "]")
}
