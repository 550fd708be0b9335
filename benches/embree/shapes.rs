//! The coarsest geometry of each kind that is within an error of a surface.

use hexasphere::shapes::IcoSphere;
use raystrip::core::{FreeForm, Patch, Triangle, Vector};
use raystrip_benches::scenes;
use raystrip_benches::views::Point;
use std::path::Path;

pub struct Mesh {
    pub points: Vec<[f32; 3]>,
    pub faces: Vec<[u32; 3]>,
}

impl Mesh {
    pub fn corners(&self) -> impl Iterator<Item = [Point; 3]> + Clone {
        self.faces.iter().map(|face| face.map(|index| Vector(self.points[index as usize]).cast()))
    }

    pub fn triangles(&self) -> impl Iterator<Item = Triangle> + Clone {
        self.corners().map(|corners| Triangle::new(corners.map(|corner| corner.0)))
    }

    /// A unit ball of `20 · cuts²` triangles.
    pub fn geodesic(cuts: u32) -> Self {
        let ball = IcoSphere::new(cuts as usize - 1, |_| ());
        Self {
            points: ball.raw_points().iter().map(|point| point.normalize().into()).collect(),
            faces: ball.get_all_indices().as_chunks().0.to_vec(),
        }
    }

    pub fn read_obj(path: &Path) -> Self {
        let model: obj::Obj<obj::Position, u32> =
            obj::load_obj(&std::fs::read(path).unwrap()[..]).unwrap();
        Self {
            points: model.vertices.iter().map(|vertex| vertex.position).collect(),
            faces: model.indices.as_chunks().0.to_vec(),
        }
    }
}

/// Some geometry, and how far it was found to stray from its surface.
pub struct Measured<T> {
    pub geometry: T,
    pub error: f64,
}

fn coarsest<T>(error: f64, with_cuts: impl Fn(u32) -> Measured<T>) -> Measured<T> {
    (1..).map(with_cuts).find(|measured| measured.error <= error).unwrap()
}

/// The scale that leaves radii as far below one as above it, and how far that is.
fn balance(radii: impl Iterator<Item = f64>) -> (f64, f64) {
    let (least, most) = radii.fold((f64::MAX, 0.0), |(a, b), r| (r.min(a), r.max(b)));
    (2.0 / (least + most), (most - least) / (least + most))
}

pub fn ball_of_patches(error: f64) -> Measured<Vec<Patch>> {
    coarsest(error, |cuts| {
        let patches = scenes::ball(1.0, cuts);
        let radii =
            patches.iter().flat_map(|patch| grid(48).map(move |[u, v]| patch.point(u, v).length()));
        let (scale, error) = balance(radii);
        Measured { geometry: scenes::ball(scale, cuts), error }
    })
}

/// A geodesic ball, whose even triangles need the fewest for an error.
pub fn ball_of_triangles(error: f64) -> Measured<Mesh> {
    coarsest(error, |cuts| {
        let mut mesh = Mesh::geodesic(cuts);
        // No triangle is obtuse, so each holds the point of its plane that is nearest the centre.
        let radii = mesh
            .corners()
            .flat_map(|[a, b, c]| [a.length(), (b - a).cross(c - a).normalized().dot(a).abs()]);
        let (scale, error) = balance(radii);
        mesh.points.as_flattened_mut().iter_mut().for_each(|part| *part *= scale as f32);
        Measured { geometry: mesh, error }
    })
}

/// The patches of a file of cubic Bézier patches.
pub fn read_bpt(path: &Path) -> Vec<FreeForm> {
    let text = std::fs::read_to_string(path).unwrap();
    let numbers: Vec<f64> = text.split_whitespace().map(|word| word.parse().unwrap()).collect();
    let patch = |numbers: &[f64; 50]| {
        let rows = numbers[2..].as_chunks::<3>().0.as_chunks::<4>().0;
        FreeForm::bezier(rows.try_into().unwrap()).unwrap()
    };
    numbers[1..].as_chunks().0.iter().map(patch).collect()
}

/// Each patch as its own coarsest even grid of triangles, which may leave cracks within the error.
pub fn tessellate(patches: &[FreeForm], error: f64) -> Measured<Mesh> {
    let mut all = Measured { geometry: Mesh { points: vec![], faces: vec![] }, error: 0.0 };
    for patch in patches {
        let Measured { geometry: mesh, error } = coarsest(error, |cuts| cut_evenly(patch, cuts));
        let first = all.geometry.points.len() as u32;
        all.geometry.faces.extend(mesh.faces.iter().map(|face| face.map(|index| first + index)));
        all.geometry.points.extend(mesh.points);
        all.error = all.error.max(error);
    }
    all
}

fn cut_evenly(patch: &FreeForm, cuts: u32) -> Measured<Mesh> {
    let places: Vec<_> = grid(cuts).map(Vector).collect();
    let point = |Vector([u, v]): Vector<f64, 2>| patch.point(u, v);
    let faces: Vec<_> = (0..cuts * cuts)
        .map(|cell| cell + cell / cuts)
        .flat_map(|at| [[at, at + 1, at + cuts + 2], [at, at + cuts + 2, at + cuts + 1]])
        .collect();
    // Along the normal, at the middle of each edge and of each face.
    let strays = faces.iter().flat_map(|face| {
        let corners = face.map(|index| places[index as usize]);
        [[0.5, 0.5], [0.5, 0.0], [0.0, 0.5], [1.0 / 3.0; 2]].map(|[s, t]| {
            let ([a, b, c], [p, q, r]) = (corners, corners.map(point));
            let (place, flat) = (a + (b - a) * s + (c - a) * t, p + (q - p) * s + (r - p) * t);
            (point(place) - flat).dot(patch.normal(place[0], place[1])).abs()
        })
    });
    let error = strays.fold(0.0, f64::max);
    let points = places.iter().map(|&place| point(place).cast().0).collect();
    Measured { geometry: Mesh { points, faces }, error }
}

fn grid(cuts: u32) -> impl Iterator<Item = [f64; 2]> {
    let share = move |step: u32| f64::from(step) / f64::from(cuts);
    (0..=cuts).flat_map(move |row| (0..=cuts).map(move |column| [share(column), share(row)]))
}
