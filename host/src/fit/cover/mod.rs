//! Covers any mesh with patches that overlap, and keeps the triangles that are cheaper.
//!
//! Each patch has a focus of its own. `grow` lays them one beside another, each found by a `search` that
//! puts outlines on `trial`. On Bézier patches, `divide` first says where to search. `seal` then closes
//! the steps between them, and `shade` hides their seams. Lengths are in tolerances throughout.
//!
//! `docs/fitting.md` has the reasoning, and a glossary with a picture.

mod border;
mod cone;
mod constraint;
mod convex;
mod divide;
mod grow;
mod kept;
mod layout;
mod nodes;
mod patch;
mod probes;
mod prune;
mod region;
mod revise;
mod rim;
mod score;
mod seal;
mod search;
mod shade;
mod solve;
mod stitch;
mod subpatch;
mod surface;
mod trial;

use super::Tolerance;
use super::distance::{Proximity, Uv};
use super::net::Net;
use super::triangle::SmoothTriangle;
use crate::error::Result;
use crate::model::{Mesh, Point, around};
use grow::Grower;
use layout::Layout;
use prune::{cheapest, thin};
use raystrip_core::FreeForm;
use seal::{Sealing, seal};
use subpatch::Sheet;
use surface::Surface;

/// How far one surface passes through another, to be safe from rounding and from gaps between probes.
const SAFETY: f64 = 0.06;

/// How far a patch reaches past its core, but at a border. A skirt along a slanting line of sight needs that
/// much of its neighbour under it. Found by trial.
const OVERLAP: f64 = 0.55;

/// How far a surface may stand out from a ridge, or sink back from a valley. The other side has to reach past
/// that and still be within a tolerance.
const CEILING: f64 = 0.25;

/// Radians by which a normal may be off, over the cube root of the tolerance's share. Distance falls
/// with the cube of a patch's size and angle with the square, so this keeps the two in step.
const ANGLE: f64 = 0.4;

/// How many times as far it may be off on a patch that is shaded by other normals. Its own then show only in
/// outlines and shadows.
const WHEN_SHADED: f64 = 3.0;

/// One pass over the mesh. Small patches are weeded out early, so that large ones may grow into their places.
/// The last pass leaves those that are near their price for `prune` to judge.
struct Stage {
    /// What a patch has to be worth to be laid, and to stay afterwards, as multiples of its price.
    least: f64,
    kept: f64,
    /// Roughly its share of the time.
    share: f64,
}

/// Found by trial: a fussy first pass, and then two that fill in.
const STAGES: [Stage; 3] = [
    Stage { least: 0.76, kept: 2.2, share: 0.42 },
    Stage { least: 0.36, kept: 1.25, share: 0.23 },
    Stage { least: 0.24, kept: 0.7, share: 0.18 },
];

/// Roughly the share of the time that polishing takes at the end. It only paces the progress bar.
const LAST_SHARE: f64 = 0.12;

/// The nets, and the triangles that are kept. `price` is how many triangles a patch has to save. If the
/// mesh stands for Bézier patches, those are the `forms`.
pub fn cover(
    (mesh, forms): (&Mesh, &[FreeForm]),
    tolerance: Tolerance,
    price: f64,
    progress: &dyn Fn(f64),
) -> Result<(Vec<Net>, Vec<SmoothTriangle>)> {
    let middle = around(mesh.points.iter().copied()).center();
    let in_tolerances = |point: Point| (point - middle) / tolerance.length;
    let points = mesh.points.iter().copied().map(in_tolerances).collect();
    // A smooth surface leaves the patches free to line up, and so they need no other normals.
    let is_shaded = forms.is_empty();
    let angle_tolerance =
        ANGLE * tolerance.share.cbrt() * if is_shaded { WHEN_SHADED } else { 1.0 };
    let surface = Surface::new(mesh, points, angle_tolerance, !is_shaded);
    let triangles = Vec::from_iter((0..mesh.faces.len()).map(|face| surface.corners(face)));
    let target = Proximity::new(&triangles)?;
    // Half the side of a large patch. Its error grows with the cube of that.
    let largest = (0.6 * tolerance.share.powf(-2.0 / 3.0)).max(4.0);

    let all = Vec::from_iter(0..mesh.faces.len() as u32);
    let mut grower = Grower::new(Layout::new(&surface), &target, largest);
    if forms.is_empty() {
        in_stages(&mut grower, &all, price, progress);
    } else {
        let sheets = forms.iter().map(|form| move |[u, v]: Uv| in_tolerances(form.point(u, v)));
        let sheets = Vec::from_iter(sheets);
        grower.follow_lines(&Vec::from_iter(sheets.iter().map(|it| it as Sheet<'_>)), progress);
        grower.sweep(&all, price, &|_| ());
    }
    let mut sealing = sealed(&mut grower, price);
    if price > 0.0 {
        let costs = cheapest(&mut grower.layout, sealing).costs;
        thin(&mut grower.layout, costs, price);
        grower.polish(&|done| progress(1.0 - LAST_SHARE * (1.0 - done)));
        sealing = sealed(&mut grower, price);
        sealing = cheapest(&mut grower.layout, sealing);
    }

    let in_model = |point: Point| point * tolerance.length + middle;
    let shades = is_shaded.then(|| shade::shade(&grower.layout, &sealing.costs));
    let net = |&(index, skirt): &(usize, f64)| {
        let net = grower.layout.patch(index)?.field.net(in_model);
        Some(shades.as_ref().map_or(net, |all| net.shaded_by(all[&index])).with_skirt(skirt))
    };
    let kept = sealing
        .kept
        .iter()
        .map(|facet| SmoothTriangle { corners: facet.corners.map(in_model), ..*facet });
    Ok((sealing.skirts.iter().filter_map(net).collect::<Result<_, _>>()?, kept.collect()))
}

/// Settles the patches and seals them, with others in place of those that cannot be.
fn sealed(grower: &mut Grower<'_>, price: f64) -> Sealing {
    let [.., Stage { least, kept, .. }] = STAGES;
    grower.drop_below(kept * price);
    grower.settle();
    let mut uncovered = grower.remove_strays();
    loop {
        if !uncovered.is_empty() {
            grower.sweep(&uncovered, least * price, &|_| ());
            grower.drop_below(kept * price);
        }
        uncovered = match seal(&grower.layout) {
            Ok(sealing) => return sealing,
            Err(faces) => faces.into_iter().flat_map(|face| grower.layout.bar(face)).collect(),
        };
    }
}

fn in_stages(grower: &mut Grower<'_>, faces: &[u32], price: f64, progress: &dyn Fn(f64)) {
    let mut begun = 0.0;
    for (index, &Stage { least, kept, share }) in STAGES.iter().enumerate() {
        let polishing = if index > 0 { 0.5 * share } else { 0.0 };
        grower.polish(&|done| progress(begun + done * polishing));
        grower.sweep(faces, least * price, &|done| {
            progress(begun + polishing + done * (share - polishing))
        });
        grower.drop_below(kept * price);
        begun += share;
    }
}
