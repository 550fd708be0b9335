//! `raystrip fit`.

use crate::blemishes::{self, Blemishes};
use crate::shapes::*;
use crate::support::*;
use fastrand::Rng;
use raystrip::core::{Fixed, Frustum, Patch, Ray, Scalar, Vector};
use raystrip::{Fit, Options, SceneFile};

fn fit(name: &str, contents: String, tolerance: f64) -> Fit {
    let desk = Desk::new();
    desk.write(name, contents);
    let fit =
        Fit::with_triangles(desk.path(name), tolerance).unwrap_or_else(|error| panic!("{error}"));
    assert!(fit.error_from_model.max(fit.error_to_model) <= tolerance);
    fit
}

fn on_a_rim(rng: &mut Rng, patches: &[Patch]) -> Point {
    let (patch, along, across) =
        (patches[rng.usize(..patches.len())], rng.f64(), f64::from(rng.bool()));
    if rng.bool() { patch.point(along, across) } else { patch.point(across, along) }
}

/// How many rays get out of a closed fit, aimed at its seams from just inside, and so mostly at a slant.
fn escapes<S: Scalar>(patches: &[Patch], inside: impl Fn(&mut Rng, Point) -> Point) -> usize {
    let (stored, mut rng) =
        (scene_of::<S>(|builder| vec![builder.add_patches(patches).unwrap()]), Rng::with_seed(5));
    let escapes = |_: &u32| {
        let target = on_a_rim(&mut rng, patches) + in_cube(&mut rng, 0.003);
        let origin = inside(&mut rng, target);
        stored.scene().nearest_hit(&Ray::new(origin, target - origin).unwrap()).is_none()
    };
    (0..100_000).filter(escapes).count()
}

fn ways() -> [Options; 3] {
    SCALARS.map(|scalar| {
        let mut options = Options::default();
        options.scalar = scalar;
        options
    })
}

#[test]
fn a_sphere_takes_at_most_54_patches_for_a_thousandth_of_its_radius() {
    let fit = fit("ball.obj", Polygons::globe(120, |_| 1.0).obj(), 1e-3 / 12_f64.sqrt());
    assert!(fit.patches().len() <= 54, "{}", fit.patches().len());
    let mut rng = Rng::with_seed(1);
    for patch in fit.patches().iter().cycle().take(20_000) {
        assert!((patch.point(rng.f64(), rng.f64()).length() - 1.0).abs() <= 1e-3);
    }
}

#[test]
fn a_lumpy_mesh_shrinks_to_a_tenth_and_stays_shut() {
    let (mut mesh, shift) = (Polygons::globe(100, lumpy), Vector([30.0, -7.0, 2.0]));
    mesh.points.iter_mut().for_each(|point| *point = (Vector(*point) + shift).0);
    // Which way a face runs must not matter.
    mesh.faces.iter_mut().step_by(3).for_each(|face| face.reverse());
    let fit = fit("lump.obj", mesh.obj(), 1e-3);
    let most_compact = 12 * (mesh.points.len() + mesh.triangles().len());
    assert!(10 * fit.bytes <= most_compact.min(fit.model_bytes), "{} bytes", fit.bytes);

    let mut rng = Rng::with_seed(2);
    for patch in fit.patches().iter().cycle().take(20_000) {
        let (u, v) = (rng.f64(), rng.f64());
        let offset = patch.point(u, v) - shift;
        let height = (offset.length() - lumpy(offset.normalized()))
            * patch.normal(u, v).dot(offset.normalized());
        assert!(height.abs() <= 1e-3 * fit.diagonal);
    }
    let inside = |rng: &mut Rng, _| shift + in_cube(rng, 0.4);
    assert_eq!(
        [escapes::<f32>(fit.patches(), inside), escapes::<Fixed>(fit.patches(), inside)],
        [0; 2]
    );
}

#[test]
fn a_ring_is_sealed_and_as_near_as_reported() {
    // Nor must it matter which way a patch faces.
    let mut nets = torus();
    nets.iter_mut().step_by(3).for_each(|net| net.reverse());
    let fit = fit("ring.bpt", bpt(&nets), 1e-3);
    let (direct, mut rng) = (
        scene_of::<f64>(|builder| vec![builder.add_free_forms(&forms(&nets)).unwrap()]),
        Rng::with_seed(3),
    );
    for patch in fit.patches().iter().cycle().take(20_000) {
        let (u, v, reach) = (rng.f64(), rng.f64(), 1.05 * fit.error_to_model * fit.diagonal);
        let ray =
            Ray::new(patch.point(u, v) + patch.normal(u, v) * reach, -patch.normal(u, v)).unwrap();
        assert!(direct.scene().any_hit(&ray, 2.0 * reach));
    }
    let inside = |rng: &mut Rng, near: Point| {
        let moved = near + in_cube(rng, 0.1);
        let core = Vector([moved[0], moved[1], 0.0]).normalized();
        // Just under the fit, so that rays skim it and can slip between overlapping patches.
        core + (moved - core).normalized() * (0.4 - 1.05 * fit.error_to_model * fit.diagonal)
    };
    let patches = fit.patches();
    assert_eq!(
        [
            escapes::<f64>(patches, inside),
            escapes::<f32>(patches, inside),
            escapes::<Fixed>(patches, inside)
        ],
        [0; 3]
    );
    assert!(escapes::<f64>(&patches[1..], inside) > 0);
}

#[test]
fn a_skirt_closes_the_step_between_overlapping_patches() {
    /// Whether level rays at some heights are stopped, going each way under a patch at height 0.01
    /// and over one at 0.
    fn stops<S: Scalar>(seal: f64) -> [[bool; 2]; 3] {
        let flat = |x: f64, z: f64| {
            let frustum =
                Frustum::new([x + 0.5, 0.5, -1.0], [x, 0.0, z], [x + 1.0, 0.0, z], [x, 1.0, z]);
            Patch::from_net(frustum.unwrap(), [[1.0; 4]; 4]).unwrap().with_seal(seal).unwrap()
        };
        let patches = [flat(0.0, 0.01), flat(0.95, 0.0)];
        let stored = scene_of::<S>(|builder| vec![builder.add_patches(&patches).unwrap()]);
        [0.015, 0.005, -0.03].map(|z| {
            [(0.5, 1.0), (1.5, -1.0)].map(|(x, way)| {
                stored
                    .scene()
                    .any_hit(&Ray::new([x, 0.5, z], [way, 0.0, 0.0]).unwrap(), S::from_f64(0.8))
            })
        })
    }
    for stops in [stops::<f64>, stops::<f32>, stops::<Fixed>] {
        assert_eq!(stops(0.0), [[false; 2]; 3]);
        assert_eq!(stops(0.02), [[false; 2], [true; 2], [false; 2]]);
    }
}

#[test]
fn poles_and_creases_are_sealed_too() {
    let fit = fit("dome.bpt", bpt(&dome()), 2e-3);
    let inside = |rng: &mut Rng, _| Vector([0.0, 0.0, 0.4]) + in_cube(rng, 0.37);
    assert_eq!(
        [escapes::<f32>(fit.patches(), inside), escapes::<Fixed>(fit.patches(), inside)],
        [0; 2]
    );
}

#[test]
fn the_bundled_mug_looks_like_its_model_from_every_side() {
    let (desk, mug) = (Desk::new(), Desk::new().run("scenes mug"));
    desk.write("mug.bpt", include_str!("../../examples/mug.bpt"));
    let objects =
        format!("[[object]]\ntype = 'patches'\n{}", &mug[mug.find("[[object.patch]]").unwrap()..]);
    for count in blemishes::count((&desk.path("mug.bpt"), 0.001), &objects, 200, &ways()) {
        assert_eq!(count, Blemishes { seams: count.seams.min(20), ..Blemishes::default() });
    }

    // The same search does find a missing patch.
    let holed = &objects[..objects.rfind("[[object.patch]]").unwrap()];
    let count = blemishes::count((&desk.path("mug.bpt"), 0.001), holed, 100, &ways()[1..2])[0];
    assert!(count.pinholes + count.specks + count.glints > 0);
}

#[test]
fn the_search_finds_pinholes_where_more_than_the_tolerance_is_missing() {
    let desk = Desk::new();
    desk.write("ball.obj", Polygons::globe(12, |_| 1.0).obj());
    let (model, smaller) = (desk.path("ball.obj"), "[[object]]\ntype = 'ball'\nradius = 0.8\n");
    let pinholes = |share| blemishes::count((&model, share), smaller, 50, &ways()[..1])[0].pinholes;
    assert!(pinholes(0.01) > 1000 && pinholes(0.1) == 0);
}

#[test]
fn the_program_writes_a_scene_in_the_models_coordinates() {
    let desk = Desk::new();
    desk.write("brick.STL", Polygons::brick().text_stl());
    let report = desk.run("fit brick.STL -o brick.toml");
    let rows =
        ["patches         0\n", "triangles       12\n", "bytes", "model to fit", "fit to model"];
    assert!(rows.iter().all(|row| report.contains(row)), "{report}");
    let distance = |origin: [f64; 3]| {
        let stored = SceneFile::open(desk.path("brick.toml")).unwrap().compile::<f64, 3>().unwrap();
        stored.scene().nearest_hit(&Ray::new(origin, [0.0, 0.0, -1.0]).unwrap()).unwrap().distance
    };
    assert!((distance([3.5, 0.3, 10.0]) - 9.0).abs() < 1e-9);
    desk.run("fit brick.STL -o brick.toml --up Y");
    assert!((distance([3.5, -0.3, 10.0]) - 8.0).abs() < 1e-9);
}

#[test]
fn a_box_keeps_its_triangles_which_are_smaller_than_any_shell() {
    let fit = fit("brick.obj", Polygons::brick().obj(), 1e-3);
    assert_eq!((fit.patches().len(), fit.triangles().len()), (0, 12));
}

#[test]
fn a_surface_that_pinches_to_a_point_is_fitted() {
    // The last row of control points is one point, and the row before it has crossed over.
    let rows = [(1.0, 0.0, 0.0), (1.0, 0.7, 0.4), (-0.05, 1.4, 0.1), (0.0, 2.0, 0.3)];
    let tip = rows.map(|(half, y, z): (f64, f64, f64)| {
        [(-1.0, 0.0), (-0.4, 0.5), (0.4, 0.5), (1.0, 0.0)]
            .map(|(x, rise)| [x * half, y, z + rise * half])
    });
    assert!(!fit("tip.bpt", bpt(&[tip]), 2e-3).patches().is_empty());
}

#[test]
fn what_cannot_be_fitted_gets_a_reason_and_no_file() {
    let desk = Desk::new();
    desk.write("model.obj", Polygons::brick().obj());
    desk.write("speck.obj", "v 0 0 0\nv 1e-12 0 0\nv 0 1e-12 0\nf 1 2 3\n");
    desk.write("ring.bpt", bpt(&torus()));
    desk.refuses("fit speck.obj -o out.toml", "cannot fit speck.obj: its diagonal is");
    desk.refuses("fit ring.bpt -o out.toml --tolerance 1e-6", "give a larger `--tolerance`");
    desk.refuses("fit model.obj -o out.toml --tolerance 0", "from 1e-6 to 0.1");
    desk.refuses("fit model.obj -o model.obj", "a fit is a scene");
    assert!(!desk.path("out.toml").exists());
}
