//! Models for the tests, made from formulas.

use crate::support::Point;
use raystrip::core::{FreeForm, Vector};
use std::array::from_fn;
use std::f64::consts::PI;

/// How far along its tangents the control points of a quarter circle are.
const ARC: f64 = 0.552_284_75;

pub type Net = [[[f64; 3]; 4]; 4];

pub struct Polygons {
    pub points: Vec<[f64; 3]>,
    pub faces: Vec<Vec<usize>>,
}

impl Polygons {
    /// A globe with a radius for each direction. As from many exporters, the points of its seam and
    /// its poles are repeated.
    pub fn globe(rings: usize, radius: impl Fn(Point) -> f64) -> Self {
        let around = 2 * rings + 1;
        let point = |index: usize| {
            let [down, east] =
                [index / around, index % around].map(|step| PI * step as f64 / rings as f64);
            let direction = Vector([down.sin() * east.cos(), down.sin() * east.sin(), down.cos()]);
            (direction * radius(direction)).0.map(|part| f64::from(part as f32))
        };
        let corners = (0..rings * around).filter(|index| index % around != around - 1);
        Self {
            points: (0..(rings + 1) * around).map(point).collect(),
            faces: corners.map(|i| vec![i, i + around, i + around + 1, i + 1]).collect(),
        }
    }

    /// From (0, 0, 0) to (4, 2, 1).
    pub fn brick() -> Self {
        let faces =
            [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];
        let corner =
            |bits: usize| from_fn(|axis| (bits >> axis & 1) as f64 * [4.0, 2.0, 1.0][axis]);
        Self { points: (0..8).map(corner).collect(), faces: faces.map(Vec::from).into() }
    }

    /// Both in one file.
    pub fn and(mut self, other: Self) -> Self {
        let first = self.points.len();
        self.faces.extend(other.faces.iter().map(|face| face.iter().map(|i| first + i).collect()));
        self.points.extend(other.points);
        self
    }

    /// A sheet of so many cells along u and v, which run from 0 to 1.
    pub fn sheet([columns, rows]: [usize; 2], point: impl Fn(f64, f64) -> [f64; 3]) -> Self {
        let (width, mut sheet) = (columns + 1, Self { points: Vec::new(), faces: Vec::new() });
        for (index, column, row) in (0..width * (rows + 1)).map(|i| (i, i % width, i / width)) {
            sheet.points.push(point(column as f64 / columns as f64, row as f64 / rows as f64));
            if column < columns && row < rows {
                sheet.faces.push(vec![index, index + 1, index + width + 1, index + width]);
            }
        }
        sheet
    }

    pub fn triangles(&self) -> Vec<[[f64; 3]; 3]> {
        let fan = |face: &Vec<usize>| {
            Vec::from_iter(
                (2..face.len()).map(|last| [0, last - 1, last].map(|i| self.points[face[i]])),
            )
        };
        self.faces.iter().flat_map(fan).collect()
    }

    pub fn obj(&self) -> String {
        let points = self.points.iter().map(|[x, y, z]| format!("v {x} {y} {z}\n"));
        let face =
            |face: &Vec<usize>| String::from_iter(face.iter().map(|i| format!(" {}", i + 1)));
        points.chain(self.faces.iter().map(|corners| format!("f{}\n", face(corners)))).collect()
    }

    pub fn text_stl(&self) -> String {
        let facet = |corners: [[f64; 3]; 3]| {
            let vertices =
                corners.map(|[x, y, z]| format!("    vertex {x:e} {y:e} {z:e}\n")).concat();
            format!("facet normal 0 0 0\n  outer loop\n{vertices}  endloop\nendfacet\n")
        };
        format!(
            "solid part\n{}endsolid part\n",
            String::from_iter(self.triangles().into_iter().map(facet))
        )
    }

    pub fn binary_stl(&self, header: &str) -> Vec<u8> {
        let (triangles, mut bytes) = (self.triangles(), format!("{header:80}").into_bytes());
        bytes.extend((triangles.len() as u32).to_le_bytes());
        for corners in triangles {
            let numbers = [0.0; 3].iter().chain(corners.as_flattened());
            bytes.extend(numbers.flat_map(|&number| (number as f32).to_le_bytes()).chain([0; 2]));
        }
        bytes
    }
}

pub fn lumpy(Vector([x, y, z]): Point) -> f64 {
    1.0 + 0.15 * (4.0 * x + 1.0).sin() * (3.0 * y).cos() + 0.1 * (5.0 * z + 2.0 * x).sin()
}

/// Cubic curves of radius and height, end to end, turned around z.
pub fn turned(profile: &[[f64; 2]]) -> Vec<Net> {
    let quarter = |curve: &[[f64; 2]], [cos, sin]: [f64; 2]| {
        from_fn(|j| {
            let [radius, z] = curve[j];
            let arc = [[1.0, 0.0], [1.0, ARC], [ARC, 1.0], [0.0, 1.0]];
            arc.map(|[x, y]| [radius * (x * cos - y * sin), radius * (x * sin + y * cos), z])
        })
    };
    let turns = [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]];
    profile.windows(4).step_by(3).flat_map(|curve| turns.map(|turn| quarter(curve, turn))).collect()
}

/// A ring of radius 1, whose tube's radius is 0.4.
pub fn torus() -> Vec<Net> {
    let circle = [[1.0, 0.0], [1.0, ARC], [ARC, 1.0], [0.0, 1.0], [-ARC, 1.0], [-1.0, ARC]];
    let profile = circle.into_iter().chain(circle.map(|[x, z]| [-x, -z])).chain([circle[0]]);
    turned(&Vec::from_iter(profile.map(|[x, z]| [1.0 + 0.4 * x, 0.4 * z])))
}

/// A dome of radius 1 on a flat base: two poles and a crease.
pub fn dome() -> Vec<Net> {
    turned(&[[0.0, 0.0], [0.3, 0.0], [0.7, 0.0], [1.0, 0.0], [1.0, ARC], [ARC, 1.0], [0.0, 1.0]])
}

pub fn forms(nets: &[Net]) -> Vec<FreeForm> {
    nets.iter().map(|&net| FreeForm::bezier(net).unwrap()).collect()
}

pub fn bpt(nets: &[Net]) -> String {
    let patch = |net: &Net| {
        String::from_iter(net.as_flattened().iter().map(|[x, y, z]| format!("{x} {y} {z}\n")))
    };
    format!(
        "{}\n{}",
        nets.len(),
        String::from_iter(nets.iter().map(|net| format!("3 3\n{}", patch(net))))
    )
}
