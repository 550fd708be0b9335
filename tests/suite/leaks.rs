//! No ray gets out of a closed shell.

use crate::support::*;
use fastrand::Rng;
use raystrip::core::{
    Error, Fixed, Float, Hit, Material, Patch, Ray, Rgb, Scalar, Scene, Shading, Shape, Solver,
    Transform,
};
use raystrip::{Shell, Simd, SimdScalar};

const SHELLS: usize = 250;
const RAYS_PER_SHELL: usize = 4000;

/// What a number type has to hold shut: a range of radii, and how far from the origin.
struct Range {
    radii: [f64; 2],
    world: fn(radius: f64) -> f64,
}

const FLOATS: Range = Range { radii: [1e-3, 1e3], world: |radius| 100.0 * radius };
const FIXED: Range = Range { radii: [0.1, 100.0], world: |_| 1000.0 };

/// A shell of 6 to 384 patches, with a radius of about `radius`.
fn any_shell(rng: &mut Rng, radius: f64) -> Vec<Patch> {
    let mut length = || radius * (0.6 + 0.4 * rng.f64());
    let (x, y, z) = (length(), length(), length());
    let jar = [[0.5, -1.0], [1.0, -0.2], [0.8, 0.4], [0.45, 1.0]]
        .map(|[across, up]| [across * x, up * z]);
    let shell = match rng.u8(0..5) {
        0 | 1 => Shell::ball(radius),
        2 => Shell::ellipsoid([x, y, z]),
        3 => Shell::rounded_box(
            [2.0 * x, 2.0 * y, 2.0 * z],
            0.5 * radius * f64::from(rng.u8(0..3)) / 2.0,
        ),
        _ => Shell::turned(&jar),
    };
    let cuts = if rng.bool() { [rng.u32(1..=8); 3] } else { [(); 3].map(|()| rng.u32(1..=8)) };
    shell.unwrap().patches(cuts).unwrap()
}

/// A point inside, on the line from the focus to the surface.
fn inside(rng: &mut Rng, patches: &[Patch], focus: Point) -> Point {
    let surface = patches[rng.usize(..patches.len())].point(rng.f64(), rng.f64());
    focus + (surface - focus) * if rng.u8(0..20) == 0 { 0.0 } else { 0.97 * rng.f64() }
}

/// A point on a seam, a corner or a quadrant line.
fn on_a_line(rng: &mut Rng, patches: &[Patch]) -> Point {
    let line = |rng: &mut Rng| f64::from(rng.u8(0..3)) / 2.0;
    let (along, across) = (if rng.u8(0..3) == 0 { line(rng) } else { rng.f64() }, line(rng));
    let patch = &patches[rng.usize(..patches.len())];
    if rng.bool() { patch.point(along, across) } else { patch.point(across, along) }
}

/// How many of a million rays escape, on the widest lanes or one at a time.
fn escapes<S: SimdScalar>(range: &Range, solver: Solver<S>) -> usize {
    escapes_by(range, solver, |shell, scene, rays| {
        let (simd, mut hits) =
            (if shell % 2 == 0 { Simd::best() } else { Simd::SCALAR }, vec![None; rays.len()]);
        simd.nearest_hits(scene, rays, &mut hits);
        hits
    })
}

fn escapes_by<S: Scalar>(
    range: &Range,
    solver: Solver<S>,
    cast: impl Fn(usize, &Scene<'_, S, 3>, &[Ray<S, 3>]) -> Vec<Option<Hit<S, 3>>>,
) -> usize {
    let (mut rng, mut escaped) = (seeded(), 0);
    for shell in 0..SHELLS {
        let [least, most] = range.radii;
        let radius = [least, most, least * (most / least).powf(rng.f64())][(shell % 5).min(2)];
        let patches = any_shell(&mut rng, radius);
        let squashed =
            Transform::scaling([1.0, 1.0, if shell % 11 == 0 { 0.1 } else { 1.0 }]).unwrap();
        let turned = if shell % 7 == 0 { squashed } else { squashed.then(&any_rotation(&mut rng)) };
        let place = turned.then(&Transform::translation(in_cube(&mut rng, (range.world)(radius))));

        let per_object = if shell % 3 == 0 { 1 } else { patches.len() };
        let stored = scene_of::<S>(|builder| {
            patches
                .chunks(per_object)
                .map(|body| builder.add_patches(body).unwrap().transformed(&place))
                .collect()
        });
        let ray = |index: usize| {
            let origin =
                place.point(inside(&mut rng, &patches, patches[0].focus())).cast::<S>().cast();
            let direction = if index.is_multiple_of(2) {
                place.point(on_a_line(&mut rng, &patches)) - origin
            } else {
                any_direction(&mut rng)
            };
            Ray::<S, 3>::new(origin, direction).unwrap()
        };
        let rays: Vec<_> = (0..RAYS_PER_SHELL).map(ray).collect();
        let scene = stored.scene().with_solver(solver);
        let hits = cast(shell, &scene, &rays);
        escaped += rays
            .iter()
            .zip(hits)
            .filter(|(ray, hit)| hit.is_none() || !scene.any_hit(ray, S::from_f64(4.0 * radius)))
            .count();
    }
    escaped
}

fn escapes_by_solver<S: SimdScalar + Float>() -> [usize; 3] {
    [Solver::stepped(), Solver::uniform(), Solver::closed_form()]
        .map(|solver| escapes::<S>(&FLOATS, solver))
}

#[test]
fn none_escapes_in_f64() {
    assert_eq!(escapes_by_solver::<f64>(), [0; 3]);
}

#[test]
fn none_escapes_in_f32() {
    assert_eq!(escapes_by_solver::<f32>(), [0; 3]);
}

#[test]
#[cfg(feature = "gpu")]
#[ignore = "needs a GPU adapter; tests/run runs it"]
fn none_escapes_on_a_gpu() {
    let gpu = raystrip::Gpu::new().unwrap();
    for solver in [Solver::stepped(), Solver::closed_form()] {
        let escaped = escapes_by(&FLOATS, solver, |_, scene, rays| {
            gpu.upload(scene).unwrap().nearest_hits(Default::default(), rays).unwrap()
        });
        assert_eq!(escaped, 0, "{solver:?}");
    }
}

#[test]
fn none_escapes_in_fixed_point() {
    let escaped = [Solver::stepped(), Solver::uniform()].map(|it| escapes::<Fixed>(&FIXED, it));
    assert_eq!(escaped, [0; 2]);
}

#[test]
fn fixed_point_refuses_what_it_cannot_hold() {
    fn add<S: Scalar>(radius: f64, x: f64) -> Result<(), Error> {
        let mut builder = Builder::<S>::new(Shading::phong())?;
        let material = builder.add_material(Material::new([255; 3]))?;
        let shell: Shape<3> =
            builder.add_patches(&Shell::ball(radius).unwrap().patches([2; 3]).unwrap())?;
        builder.add_object(&shell.transformed(&Transform::translation([x, 0.0, 0.0])), material)
    }
    for (radius, x) in [(1e-3, 0.0), (1.0, 2500.0), (5000.0, 0.0), (1.0, -1e9)] {
        assert!(
            matches!(add::<Fixed>(radius, x), Err(Error::OutOfRange { .. })),
            "radius {radius} at {x}"
        );
        assert_eq!(add::<f64>(radius, x), Ok(()));
    }
}

/// How many of a million rays get out of mirrored shells, over eight bounces.
fn escapes_from_mirrors(draw: impl Fn(&str) -> Vec<Rgb>) -> usize {
    let shells = [
        ("cuts = 1", [0.3, 0.2, 0.1]),
        // From so near the wall, many rays creep along it.
        ("cuts = 5", [0.56, 0.57, 0.58]),
        ("radius = [40, 9, 25]\nrotate = { xy = 20 }\nposition = [300, 0, 0]", [310.0, 5.0, 3.0]),
        ("size = [2, 2.5, 3]\nrounding = 0", [0.0; 3]),
        ("profile = [[0.5, 0], [1, 0.8], [0.6, 1.7], [0.4, 2.3]]", [0.1, 0.2, 1.0]),
    ];
    let from_inside = |shell: &str, eye: [f64; 3]| {
        let objects = format!("[[object]]\ntype = 'shell'\n{shell}");
        escapes_in(&draw(&mirrored_from_inside(&objects, eye, [500, 400])))
    };
    assert!(from_inside("radius = 0.5", [-0.6, 0.0, 0.0]) > 1000, "from outside, rays do get away");
    shells.into_iter().map(|(shell, eye)| from_inside(shell, eye)).sum()
}

/// A scene in which only a ray that misses everything has any colour.
pub fn mirrored_from_inside(objects: &str, eye: [f64; 3], size: [u32; 2]) -> String {
    format!(
        "background = '#fff'\nambient = 0\nlight = []\nbounces = 8\nscreen.size = {size:?}
         camera = {{ position = {eye:?}, fov = 150 }}\n{}",
        objects.replace("[[object]]\n", "[[object]]\nmirror = 1\nspecular = 0\n")
    )
}

pub fn escapes_in(picture: &[Rgb]) -> usize {
    picture.iter().filter(|&&pixel| pixel != [0; 3]).count()
}

#[test]
fn none_escapes_over_eight_bounces_in_any_number_type() {
    assert_eq!(SCALARS.map(|it| escapes_from_mirrors(|text| render_in(it, text, 0.0))), [0; 3]);
}

#[test]
#[cfg(feature = "gpu")]
#[ignore = "needs a GPU adapter; tests/run runs it"]
fn none_escapes_over_eight_bounces_on_a_gpu() {
    let (gpu, file) = (raystrip::Gpu::new().unwrap(), raystrip::SceneFile::parse);
    assert_eq!(escapes_from_mirrors(|it| crate::gpu::pixels(&gpu, &file("in", it).unwrap())), 0);
}
