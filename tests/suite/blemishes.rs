//! Looks for pinholes, seams and shadow specks in a fit, by holding its pictures against its model's.

use raystrip::core::internal::{eye_ray, records, sight_of};
use raystrip::core::{Ray, Scene, Time, Vector};
use raystrip::{Options, Picture, Renderer, ScalarKind, SceneFile};
use std::path::Path;

const VIEWS: usize = 20;

/// The model is rendered this many times finer, so that it has every thin feature that the fit may.
const FINER: usize = 2;

/// A pixel is held against the model's within this many pixels, and may be this many levels outside them.
const NEARBY: usize = 2;
const LEVELS: u8 = 24;

/// A seam is a step of over so many levels, where the model has none of over so many nearby.
const SEAM: [f64; 2] = [8.0, 3.0];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Blemishes {
    /// Pixels that show the background, though their rays go deeper into the model than the tolerance.
    pub pinholes: usize,
    /// Pixels that are too dark: a shadow, or a glimpse of the inside.
    pub specks: usize,
    /// Pixels that are too light: a shadow that is lost.
    pub glints: usize,
    /// Pixels at a step in the shading, where the model's is smooth.
    pub seams: usize,
}

/// The blemishes for each way of rendering, from 20 directions. `objects` is the part of a scene that
/// is the model's fit within the tolerance.
pub fn count(
    (model, tolerance): (&Path, f64),
    objects: &str,
    side: usize,
    ways: &[Options],
) -> Vec<Blemishes> {
    let direct = format!("[[object]]\ntype = 'model'\nfile = '{}'\n", model.display());
    let fitted = SceneFile::parse("fit", objects).unwrap().compile::<f64, 3>().unwrap();
    let bounds = records(&fitted.scene()).root.unwrap().bounds;
    let (mut exact, mut counts) = (Options::default(), vec![Blemishes::default(); ways.len()]);
    exact.scalar = ScalarKind::F64;
    for view in 0..VIEWS {
        let direction = |view: usize| {
            let (z, angle) =
                ((2 * (view % VIEWS) + 1) as f64 / VIEWS as f64 - 1.0, 2.4 * view as f64);
            Vector([angle.cos() * (1.0 - z * z).sqrt(), angle.sin() * (1.0 - z * z).sqrt(), z])
        };
        let eye = bounds.center() + direction(view) * (1.7 * bounds.size().length());
        let camera = format!(
            "background = '#ff00ff'\ncamera = {{ position = {:?}, look_at = {:?}, fov = 30 }}\n",
            eye.0,
            bounds.center().0
        );
        let way = direction(view + 7) * -0.9 - direction(view);
        let sun = format!("light = [{{ type = 'directional', direction = {:?} }}]", way.0);
        let file = |objects: &str, side: usize| {
            let objects = objects.replace("[[object]]\n", "[[object]]\nspecular = 0\n");
            let file = SceneFile::parse("view", &format!("{camera}{sun}\n{objects}")).unwrap();
            file.with_size(&[side as u32; 2])
        };
        let render = |objects, side, options| {
            Renderer::new(&file(objects, side), options).unwrap().render(Time::ZERO).unwrap()
        };
        let stored = file(&direct, side).compile().unwrap();
        let is_solid = |index: usize| {
            goes_deep(
                &stored.scene(),
                [index % side, index / side],
                tolerance * bounds.size().length(),
            )
        };
        let reference: Vec<_> = render(&direct, FINER * side, &exact).pixels().collect();
        let is_smooth = smooth_places(&render(&direct, side, &exact), side);
        for (way, count) in ways.iter().zip(&mut counts) {
            let picture = render(objects, side, way);
            add(count, &picture, &reference, is_solid, side);
            let steps = steps(&picture, side).into_iter().zip(&is_smooth);
            count.seams += steps.filter(|&(step, &is_smooth)| is_smooth && step > SEAM[0]).count();
        }
    }
    counts
}

fn add(
    count: &mut Blemishes,
    picture: &Picture,
    reference: &[[u8; 3]],
    is_solid: impl Fn(usize) -> bool,
    side: usize,
) {
    let is_background = |[red, green, _]: [u8; 3]| red > green;
    let around = |at: usize| FINER * at.saturating_sub(NEARBY)..FINER * (at + NEARBY + 1).min(side);
    for (index, pixel) in picture.pixels().enumerate() {
        let rows =
            around(index / side).map(|row| &reference[row * FINER * side..][around(index % side)]);
        let mut nearby = rows.flatten().copied();
        // At the outline, a sliver of any shade may show.
        if nearby.clone().any(is_background) {
            continue;
        } else if is_background(pixel) {
            count.pinholes += usize::from(is_solid(index));
        } else if nearby.clone().all(|other| pixel[1].saturating_add(LEVELS) < other[1]) {
            count.specks += 1;
        } else if nearby.all(|other| pixel[1].saturating_sub(LEVELS) > other[1]) {
            count.glints += 1;
        }
    }
}

/// Whether a pixel's ray passes through an open sheet, or goes further into the model than a `depth`.
/// Two outlines that overlap by less may part in a fit, and that is no pinhole.
fn goes_deep(model: &Scene<'_, f64, 3>, [column, row]: [usize; 2], depth: f64) -> bool {
    let (scene, place) = (records(model), Vector([column as f64, row as f64, 0.0]));
    let lens = scene.eye.lens.get();
    let (ray, _) = eye_ray(scene, lens, &sight_of(scene, lens, place, 0), 0);
    let (mut gone, mut crossings) = (0.0, Vec::new());
    while let Some(hit) = model.nearest_hit(&Ray::new(ray.at(gone), ray.direction()).unwrap()) {
        gone += hit.distance + 1e-3 * depth;
        crossings.push(ray.at(gone));
    }
    let is_deep = |point: Vector<f64, 3>| {
        let ways = (0..27).map(|i| [i % 3, i / 3 % 3, i / 9].map(|it| f64::from(it - 1)));
        ways.filter_map(|way| Ray::new(point, way).ok()).all(|ray| !model.any_hit(&ray, depth))
    };
    crossings.chunks(2).any(|ends| ends.len() == 1 || is_deep((ends[0] + ends[1]) * 0.5))
}

/// For each pixel, how far the change to the next is from the changes on either side, across or down.
fn steps(picture: &Picture, side: usize) -> Vec<f64> {
    let levels = Vec::from_iter(picture.pixels().map(|pixel| f64::from(pixel[1])));
    let step = |index: usize, stride: usize| {
        let [a, b, c, d] = [0, 1, 2, 3]
            .map(|i| levels[(index + i * stride + levels.len() - stride) % levels.len()]);
        ((c - b) - 0.5 * (b - a + d - c)).abs()
    };
    (0..levels.len()).map(|index| step(index, 1).max(step(index, side))).collect()
}

/// For each pixel, whether it is lit, and no step or shadow is near.
fn smooth_places(picture: &Picture, side: usize) -> Vec<bool> {
    let (steps, pixels) = (steps(picture, side), Vec::from_iter(picture.pixels()));
    let unlit = pixels.iter().filter(|pixel| pixel[0] <= pixel[1]).map(|pixel| pixel[1]).min();
    let is_plain = |index: usize| steps[index] <= SEAM[1] && Some(pixels[index][1]) > unlit;
    let around = |at: usize| at.saturating_sub(NEARBY + 1)..(at + NEARBY + 2).min(side);
    let is_smooth = |index: usize| {
        around(index / side).all(|row| around(index % side).all(|it| is_plain(row * side + it)))
    };
    (0..steps.len()).map(is_smooth).collect()
}
