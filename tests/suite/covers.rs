//! `fit` on meshes of any shape.

use crate::blemishes::{self, Blemishes};
use crate::leaks::{escapes_in, mirrored_from_inside};
use crate::parts::*;
use crate::shapes::Polygons;
use crate::support::*;
use fastrand::Rng;
use raystrip::core::internal::{footprint, prepared_parts, skirt_edge};
use raystrip::core::{Fixed, Ray, Scalar, StoredScene, Triangle, Vector};
use raystrip::{Fit, Heap, Options, SceneFile};

/// Looser than the default, so that there are few patches to find.
const TOLERANCE: f64 = 0.003;

struct Case {
    desk: Desk,
    model: Vec<[Point; 3]>,
    fit: Fit,
    /// The tolerance as a length.
    length: f64,
}

impl Case {
    fn new(mesh: &Polygons) -> Self {
        let desk = Desk::new();
        desk.write("model.obj", mesh.obj());
        let fit = Fit::with_triangles(desk.path("model.obj"), TOLERANCE)
            .unwrap_or_else(|error| panic!("{error}"));
        assert!(fit.error_from_model.max(fit.error_to_model) <= TOLERANCE);
        let model = mesh.triangles().iter().map(|corners| corners.map(Vector)).collect();
        let case = Self { desk, model, length: TOLERANCE * fit.diagonal, fit };
        case.is_near_both_ways();
        case
    }

    /// As the scene's text has it.
    fn stored<S: Scalar>(&self) -> StoredScene<S, 3, Heap> {
        SceneFile::parse("fit", &self.fit.scene(None)).unwrap().compile().unwrap()
    }

    /// A point of a rim or its skirt, and the normal there.
    fn on_a_seam(&self, rng: &mut Rng) -> (Point, Point) {
        let patch = &self.fit.patches()[rng.usize(..self.fit.patches().len())];
        let (along, across) = (rng.f64(), f64::from(rng.bool()));
        let (u, v) = if rng.bool() { (along, across) } else { (across, along) };
        let (rim, depth) = (patch.point(u, v), [0.0, 1.0, rng.f64(), rng.f64()][rng.usize(..4)]);
        (rim + (skirt_edge(patch, u, v) - rim) * depth, patch.normal(u, v))
    }

    fn is_near_both_ways(&self) {
        let (mut rng, stored) = (Rng::with_seed(1), self.stored::<f64>());
        for patch in self.fit.patches().iter().cycle().take(500) {
            for point in [patch.point(rng.f64(), rng.f64()), self.on_a_seam(&mut rng).0] {
                assert!(self.model.iter().any(|&face| distance(point, face) <= self.length));
            }
        }
        for &[a, b, c] in
            self.model.iter().filter(|&&[a, b, c]| (b - a).cross(c - a).length() > 1e-9)
        {
            let (point, normal) = ((a + b + c) / 3.0, (b - a).cross(c - a).normalized());
            let ray = Ray::new(point + normal * (1.1 * self.length), -normal).unwrap();
            assert!(stored.scene().any_hit(&ray, 2.2 * self.length));
        }
    }

    /// Of the short rays through seams that start on one side of the mesh and end on the other, how
    /// many meet nothing.
    fn leaks<S: Scalar>(&self, stored: &StoredScene<S, 3, Heap>) -> usize {
        let triangles = self.model.iter().map(|face| Triangle::new(face.map(|corner| corner.0)));
        let mesh = scene_of::<f64>(|builder| vec![builder.add_mesh(triangles.clone()).unwrap()]);
        let (mesh, mut rng, mut counts) = (mesh.scene(), Rng::with_seed(2), [0; 2]);
        let is_clear = |point: &Point| {
            let ways = (0..27)
                .filter(|i| i % 2 == 0)
                .map(|i| [i % 3, i / 3 % 3, i / 9].map(|it| f64::from(it - 1)));
            let mut rays = ways.filter_map(|way| Ray::new(*point, way).ok());
            rays.all(|ray| !mesh.any_hit(&ray, 2.5 * self.length))
        };
        for _ in 0..100_000 {
            let ((seam, normal), any) = (self.on_a_seam(&mut rng), any_direction(&mut rng));
            // Many are nearly level, which is how a ray gets through a step.
            let level = 1.0 - rng.f64().powi(rng.i32(1..=3));
            let way = (any - normal * (level * any.dot(normal))).normalized();
            let reach = 0.5 * rng.f64().powi(2) * self.length;
            let target = seam + in_cube(&mut rng, reach);
            let [Some(from), Some(to)] = [-self.length, self.length].map(|step| {
                [3.0, 10.0, 30.0]
                    .map(|steps| target + way * (step * steps))
                    .into_iter()
                    .find(is_clear)
            }) else {
                continue;
            };
            let (length, mut gone, mut crossings) = ((to - from).length(), 0.0, 0);
            while let Some(hit) = mesh.nearest_hit(&Ray::new(from + way * gone, way).unwrap()) {
                gone += hit.distance + 1e-9;
                crossings += usize::from(gone < length);
            }
            if crossings % 2 == 1 {
                let ray = Ray::new(from, way).unwrap();
                counts[usize::from(stored.scene().any_hit(&ray, S::from_f64(length)))] += 1;
            }
        }
        assert!(counts[1] > 5000, "{counts:?}");
        counts[0]
    }

    fn is_shut(&self) {
        let leaks = (self.stored::<f64>(), self.stored::<f32>(), self.stored::<Fixed>());
        assert_eq!([self.leaks(&leaks.0), self.leaks(&leaks.1), self.leaks(&leaks.2)], [0; 3]);
    }

    /// The fit and its mesh, each as a scene's objects.
    fn objects(&self) -> [String; 2] {
        let (scene, file) = (self.fit.scene(None), self.desk.path("model.obj"));
        [
            scene[scene.find("[[object]]").unwrap()..].to_owned(),
            format!("[[object]]\ntype = 'model'\nfile = {file:?}\n"),
        ]
    }

    fn keeps_reflections_in(&self) {
        let ([objects, mesh], [a, b, c]) = (self.objects(), self.model[0]);
        let (middle, normal) = ((a + b + c) / 3.0, (b - a).cross(c - a).normalized());
        let is_inside = |eye: &Point| {
            escapes_in(&render(&mirrored_from_inside(&mesh, eye.0, [9; 2]), 0.0)) == 0
        };
        let sides = [-3.0, 3.0].map(|steps| middle + normal * (steps * self.length));
        let mirrored =
            mirrored_from_inside(&objects, sides.into_iter().find(is_inside).unwrap().0, [200; 2]);
        assert_eq!(SCALARS.map(|it| escapes_in(&render_in(it, &mirrored, 0.0))), [0; 3]);
    }

    /// As tinted glass. It holds where there are no creases, over which patches hang a little.
    fn is_crossed_as_often_as_its_mesh(&self) {
        let [objects, mesh] = self.objects();
        let tinted = |objects: &str| {
            let glass = "[[object]]\ntransparency = 1\nior = 1\ncolor = '#c0c0c0'\n";
            format!(
                "background = '#fff'\nlight = []\nbounces = 8\nscreen.size = [200, 200]
                 camera = {{ position = {:?}, look_at = [0, 0, 0], fov = 35 }}\n{}",
                [0.5, 0.7, 1.1].map(|part| part * self.fit.diagonal),
                objects.replace("[[object]]\n", glass)
            )
        };
        let exact = render(&tinted(&mesh), 0.0);
        for scalar in SCALARS {
            let picture = render_in(scalar, &tinted(&objects), 0.0);
            // Outlines may move by a pixel.
            let is_speck = |&index: &usize| {
                let around =
                    [0, 1, 2, 200, 201, 202, 400, 401, 402].map(|it| exact[index + it - 201]);
                around.iter().all(|&it| it == exact[index])
                    && difference(&[picture[index]], &[exact[index]]) > 2
            };
            let specks = (201..exact.len() - 201).filter(is_speck).count();
            assert!(specks <= 4, "{specks} in {scalar:?}");
        }
    }

    /// At the size that makes the tolerance as many pixels as the default is at 600×600. It `keeps`
    /// some of the scene's lines.
    fn blemishes(&self, keeps: fn(&&str) -> bool) -> Blemishes {
        let objects = String::from_iter(self.objects()[0].split_inclusive('\n').filter(keeps));
        blemishes::count(
            (&self.desk.path("model.obj"), TOLERANCE),
            &objects,
            200,
            &[Options::default()],
        )[0]
    }

    fn share_of_the_mesh(&self) -> f64 {
        self.fit.bytes as f64 / self.fit.model_bytes as f64
    }
}

fn distance(point: Point, [a, b, c]: [Point; 3]) -> f64 {
    let (edges, normal) = ([(a, b - a), (b, c - b), (c, a - c)], (b - a).cross(c - a).normalized());
    if edges.iter().all(|&(from, along)| along.cross(point - from).dot(normal) >= 0.0) {
        return normal.dot(point - a).abs();
    }
    let to_edge = |(from, along): (Point, Point)| {
        let share = ((point - from).dot(along) / along.dot(along)).clamp(0.0, 1.0);
        (from + along * share - point).length()
    };
    edges.map(to_edge).into_iter().fold(f64::MAX, f64::min)
}

#[test]
fn a_knotted_tube_shrinks_stays_shut_and_looks_the_same() {
    let case = Case::new(&knot([160, 20]));
    assert!(case.share_of_the_mesh() < 0.15, "{}", case.share_of_the_mesh());
    case.is_shut();
    case.keeps_reflections_in();
    case.is_crossed_as_often_as_its_mesh();
    let Blemishes { pinholes, seams, .. } = case.blemishes(|_| true);
    let unshaded = case.blemishes(|line| !line.starts_with("shading_normals")).seams;
    assert!(pinholes == 0 && seams < 50 && unshaded > 500, "{pinholes}, {seams}, {unshaded}");

    // A patch that fixed point thickens more would shade its neighbours.
    for patch in case.fit.patches() {
        let prepared =
            patch.with_seal(0.0).unwrap().with_clearance(0.0).unwrap().prepare::<Fixed>();
        assert!(prepared_parts(&prepared.unwrap()).1.clearance.to_f64() < 0.011);
    }

    // The same rays do find the steps between patches that have no skirts.
    let bare = Vec::from_iter(case.fit.patches().iter().map(|patch| patch.with_seal(0.0).unwrap()));
    let leaks = case.leaks(&scene_of::<f64>(|builder| vec![builder.add_patches(&bare).unwrap()]));
    assert!(leaks > 5, "{leaks}");
}

#[test]
fn a_washer_stays_shut_at_its_creases() {
    let case = Case::new(&washer());
    assert!(case.share_of_the_mesh() < 0.5, "{}", case.share_of_the_mesh());
    case.is_shut();
    case.keeps_reflections_in();
    assert_eq!(case.blemishes(|_| true).pinholes, 0);
}

#[test]
fn an_open_terrain_takes_a_few_patches_and_looks_the_same() {
    let case = Case::new(&terrain());
    assert!(case.share_of_the_mesh() < 0.05, "{}", case.share_of_the_mesh());
    assert_eq!(case.blemishes(|_| true).pinholes, 0);
}

#[test]
fn a_plate_with_holes_is_as_large_as_reported() {
    let case = Case::new(&plate());
    assert!(case.share_of_the_mesh() < 0.5, "{}", case.share_of_the_mesh());
    case.is_shut();
    let bytes = footprint(&case.stored::<f32>().scene()).stored_bytes;
    assert!((case.fit.bytes..case.fit.bytes + 1024).contains(&bytes), "{bytes}");
}

#[test]
fn parts_and_faces_that_are_listed_twice_or_turned_over_are_fitted_as_a_clean_file_is() {
    let ball = |x: f64| {
        let mut ball = Polygons::globe(20, |_| 1.0);
        ball.points.iter_mut().for_each(|point| point[0] += x);
        ball
    };
    let mut flawed = joined([ball(0.0), ball(3.0)]);
    let count = flawed.faces.len();
    flawed.faces[..count / 2].iter_mut().for_each(|face| face[1..].reverse());
    flawed.faces.iter_mut().step_by(7).for_each(|face| face[1..].reverse());
    let clean = Case::new(&flawed);
    clean.is_shut();
    for patch in clean.fit.patches() {
        let point = patch.point(0.5, 0.5);
        let middle = Vector([if point[0] > 1.5 { 3.0 } else { 0.0 }, 0.0, 0.0]);
        assert!(patch.normal(0.5, 0.5).dot(point - middle) > 0.9);
    }
    flawed.faces.extend_from_within(..count / 3);
    let twice = Case::new(&flawed);
    assert!(twice.fit.bytes < 2 * clean.fit.bytes && clean.share_of_the_mesh() < 0.15);
}

#[test]
fn what_no_patch_can_save_is_kept_as_it_is() {
    let (mut open, mut flat) = (Polygons::brick(), Polygons::brick());
    open.faces.pop();
    flat.faces.truncate(1);
    let mut rng = Rng::with_seed(3);
    let points = Vec::from_iter((0..12).map(|_| in_cube(&mut rng, 1.0).0));
    let faces = (0..60).map(|_| rng.choose_multiple(0..12, 3)).collect();
    for mesh in [Polygons::brick(), open, flat, Polygons { points, faces }] {
        let fit = Case::new(&mesh).fit;
        assert!(fit.patches().is_empty() && fit.bytes <= fit.model_bytes);
        assert_eq!((fit.error_from_model, fit.error_to_model), (0.0, 0.0));
    }
}

#[test]
fn the_file_does_not_depend_on_the_threads() {
    let desk = Desk::new();
    desk.write("hills.obj", terrain().obj());
    desk.run("fit hills.obj --tolerance 0.003 -o one.toml --threads 1");
    desk.run("fit hills.obj --tolerance 0.003 -o three.toml --threads 3");
    assert!(desk.read("one.toml") == desk.read("three.toml"));
}
