//! Model files: OBJ and STL meshes, and Bézier patches.

mod bpt;
mod bulk;
mod facets;
mod lines;
mod mesh;
mod nesting;
mod obj;
mod points;
mod polygons;
mod sets;
mod smooth;
mod stl;
#[cfg(feature = "fit")]
mod tidy;
mod triangulate;
mod walls;
mod winding;

use crate::error::{Error, Result};
use lines::Text;
pub use mesh::{Mesh, area, unit};
pub use points::{around, grid};
pub use polygons::{Corner, Polygons};
use raystrip_core::{Bounds, FreeForm, Vector};
pub use smooth::triangles;
use std::path::Path;
#[cfg(feature = "fit")]
pub use {sets::Sets, smooth::corner_normals};

pub type Point = Vector<f64, 3>;

/// For a message.
pub const EXTENSIONS: &str = ".obj, .stl, .bpt or .bez";

/// A face that is this share of its mesh's size is a few roundings wide in `f32`.
const SPECK: f64 = 1e-6;

/// The cells along each side of a free-form patch, for [`Model::points`].
const GRID: usize = 32;

/// What a model file holds. It is never empty.
#[derive(Debug)]
pub enum Model {
    Mesh(Mesh),
    FreeForms(Vec<FreeForm>),
}

#[derive(Debug)]
pub struct ModelFile {
    pub model: Model,
    pub bounds: Bounds<f64, 3>,
    /// A line for each thing that may be missing from it.
    pub warnings: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Obj,
    Stl,
    Bpt,
}

/// What becomes of the faces that lie far from a model's bulk.
#[derive(Clone, Copy, PartialEq)]
pub enum Strays {
    Kept,
    LeftOut,
}

/// An axis of a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "program", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Axis {
    /// The first.
    X,
    /// The second.
    Y,
    /// The third.
    Z,
}

impl Format {
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "obj" => Some(Self::Obj),
            "stl" => Some(Self::Stl),
            "bpt" | "bez" => Some(Self::Bpt),
            _ => None,
        }
    }

    /// What would help with a file whose name is not a model's.
    pub fn advice(path: &Path) -> String {
        const CONVERT: &str =
            "export it as OBJ or STL, which Blender, MeshLab and CAD programs can do";
        match Self::other_kind(path) {
            Some(kind) => format!("raystrip does not read .{kind}: {CONVERT}"),
            None => format!(
                "if it is one of those, rename it; if it is another kind of model, {CONVERT}"
            ),
        }
    }

    /// The extension, if it is of a kind of model that is not read.
    pub fn other_kind(path: &Path) -> Option<&'static str> {
        let kinds = "3dm 3ds 3mf amf blend dae dxf fbx glb gltf iges igs off ply scad skp step stp usd usda usdc usdz wrl x3d";
        let extension = path.extension()?;
        kinds.split(' ').find(|kind| extension.eq_ignore_ascii_case(kind))
    }

    /// The axis that is up in most files of this kind.
    pub fn usual_up(self) -> Axis {
        if self == Self::Obj { Axis::Y } else { Axis::Z }
    }
}

impl ModelFile {
    /// `bytes` is asked for the file's, once its name is seen to be a model's.
    pub fn read(path: &Path, bytes: &dyn Fn() -> Result<Vec<u8>>, strays: Strays) -> Result<Self> {
        let (mut model, mut warnings) = Model::read(path, bytes)?;
        let mut bounds = around(model.points());
        if let Some((bulk, count)) = model.bulk(&bounds) {
            let own = around(bulk.points());
            let (name, times) = (path.display(), bounds.size().length() / own.size().length());
            let fate = match strays {
                Strays::Kept => "in a view of it all, the rest is a dot",
                Strays::LeftOut => "that part is out of view, and left out",
            };
            warnings.push(format!("{name}: with {count} of its faces, it reaches {times:.1e} times as far as the rest; {fate}"));
            if strays == Strays::LeftOut {
                (model, bounds) = (bulk, own);
            }
        }
        if let Model::Mesh(mesh) = &model {
            let is_speck = |face: &&[u32; 3]| {
                let [a, b, c] = mesh.corners(**face);
                (b - a).length().max((c - a).length()) < SPECK * bounds.size().length()
            };
            if 2 * mesh.faces.iter().filter(is_speck).count() > mesh.faces.len() {
                let advice = "so only f64 can show them";
                warnings.push(format!(
                    "{}: most faces are under a millionth of its size, {advice}",
                    path.display()
                ));
            }
        }
        Ok(Self { model, bounds, warnings })
    }
}

impl Model {
    fn read(path: &Path, bytes: &dyn Fn() -> Result<Vec<u8>>) -> Result<(Self, Vec<String>)> {
        let format = Format::of(path).ok_or_else(|| {
            Error::file("read", path, format!("a model's name ends in {EXTENSIONS}"))
                .with_help(Format::advice(path))
        })?;
        let bytes = bytes()?;
        let start = Vec::from_iter(bytes.iter().copied().take(2));
        let (polygons, warnings) = if format == Format::Stl && stl::is_binary(&bytes) {
            (
                stl::read_binary(path, &{ bytes }).map_err(|error| error.minding_zeros(&start))?,
                Vec::new(),
            )
        } else {
            let text = Text::new(path, bytes);
            match format {
                Format::Obj => (obj::read(&text)?, text.warnings()),
                Format::Stl => (stl::read_text(&text)?, text.warnings()),
                Format::Bpt => return Ok((Self::FreeForms(bpt::read(&text)?), text.warnings())),
            }
        };
        match polygons.into_mesh() {
            mesh if mesh.faces.is_empty() => {
                Err(Error::file("read", path, "it has no faces with three different corners")
                    .minding_zeros(&start))
            }
            mesh => Ok((Self::Mesh(mesh), warnings)),
        }
    }

    /// Points of its surface that reach as far as it does. Control points may be far off the surface.
    pub fn points(&self) -> Box<dyn Iterator<Item = Point> + '_> {
        match self {
            Self::Mesh(mesh) => Box::new(mesh.points.iter().copied()),
            Self::FreeForms(forms) => {
                Box::new(forms.iter().flat_map(|form| grid(GRID).map(|[u, v]| form.point(u, v))))
            }
        }
    }
}
