//! Covers any mesh with patches that overlap, and keeps the triangles that are cheaper.
//!
//! A *lid* is a patch with a focus of its own, laid on the mesh. `spread` lays them one beside another,
//! each found by a `search` that puts outlines on `trial`. On Bézier patches, `divide` first says where
//! to search. `seal` then closes the steps between the lids, and `shade` hides their seams.
//! Lengths are in tolerances throughout. `docs/architecture.md` has the reasoning.

mod border;
mod cone;
mod convex;
mod demand;
mod divide;
mod ground;
mod layout;
mod lid;
mod nodes;
mod nudge;
mod panel;
mod probes;
mod revise;
mod rim;
mod score;
mod seal;
mod search;
mod shade;
mod spread;
mod squares;
mod surface;
mod thrift;
mod tiles;
mod trial;

use super::Tolerance;
use super::facet::Facet;
use super::gap::{Place, Target};
use super::net::Net;
use crate::error::Result;
use crate::model::{Mesh, Point, around};
use layout::Layout;
use panel::Sheet;
use raystrip_core::FreeForm;
use seal::{Sealing, seal};
use spread::Spread;
use surface::Surface;
use thrift::{cheapest, thin};

/// How far one surface passes through another, to be safe from rounding and from gaps between probes.
const SAFETY: f64 = 0.06;

/// How far a patch reaches past its core, but at a border.
const OVERLAP: f64 = 0.55;

/// How far a surface may stand out from a ridge, or sink back from a valley.
const CEILING: f64 = 0.25;

/// Radians by which a normal may be off, over the cube root of the tolerance's share. Distance falls
/// with the cube of a patch's size and angle with the square, so this keeps the two in step.
const ANGLE: f64 = 0.4;

/// How many times as far it may be off on a lid that is shaded by other normals.
const WHEN_SHADED: f64 = 3.0;

/// One pass over the mesh. Small lids are weeded out early, so that large ones may grow into their places.
/// The last pass leaves those that are near their price for `thrift` to judge.
struct Stage {
    /// What a lid has to be worth to be laid, and to stay afterwards, as multiples of its price.
    least: f64,
    kept: f64,
    /// Roughly its share of the time.
    share: f64,
}

const STAGES: [Stage; 3] = [
    Stage { least: 0.76, kept: 2.2, share: 0.42 },
    Stage { least: 0.36, kept: 1.25, share: 0.23 },
    Stage { least: 0.24, kept: 0.7, share: 0.18 },
];

/// The share of the time that is left for polishing the lids that stay.
const LAST_SHARE: f64 = 0.12;

/// The nets, and the triangles that are kept. `price` is how many triangles a patch has to save. If the
/// mesh stands for Bézier patches, those are the `forms`.
pub fn cover(
    (mesh, forms): (&Mesh, &[FreeForm]),
    tolerance: Tolerance,
    price: f64,
    progress: &dyn Fn(f64),
) -> Result<(Vec<Net>, Vec<Facet>)> {
    let middle = around(mesh.points.iter().copied()).center();
    let in_tolerances = |point: Point| (point - middle) / tolerance.length;
    let points = mesh.points.iter().copied().map(in_tolerances).collect();
    // A smooth surface leaves the lids free to line up, and so they need no other normals.
    let is_shaded = forms.is_empty();
    let leeway = ANGLE * tolerance.share.cbrt() * if is_shaded { WHEN_SHADED } else { 1.0 };
    let surface = Surface::new(mesh, points, leeway, !is_shaded);
    let triangles = Vec::from_iter((0..mesh.faces.len()).map(|face| surface.corners(face)));
    let target = Target::new(&triangles)?;
    // Half the side of a large patch. Its error grows with the cube of that.
    let largest = (0.6 * tolerance.share.powf(-2.0 / 3.0)).max(4.0);

    let all = Vec::from_iter(0..mesh.faces.len() as u32);
    let mut spread = Spread::new(Layout::new(&surface), &target, largest);
    if forms.is_empty() {
        in_stages(&mut spread, &all, price, progress);
    } else {
        let sheets = forms.iter().map(|form| move |[u, v]: Place| in_tolerances(form.point(u, v)));
        let sheets = Vec::from_iter(sheets);
        spread.follow_lines(&Vec::from_iter(sheets.iter().map(|it| it as Sheet<'_>)), progress);
        spread.sweep(&all, price, &|_| ());
    }
    let mut sealing = sealed(&mut spread, price);
    if price > 0.0 {
        let costs = cheapest(&mut spread.layout, sealing).costs;
        thin(&mut spread.layout, costs, price);
        spread.polish(&|done| progress(1.0 - LAST_SHARE * (1.0 - done)));
        sealing = sealed(&mut spread, price);
        sealing = cheapest(&mut spread.layout, sealing);
    }

    let in_model = |point: Point| point * tolerance.length + middle;
    let shades = is_shaded.then(|| shade::shade(&spread.layout, &sealing.costs));
    let net = |&(index, skirt): &(usize, f64)| {
        let net = spread.layout.lid(index)?.top.net(in_model);
        Some(shades.as_ref().map_or(net, |all| net.shaded_by(all[&index])).with_skirt(skirt))
    };
    let kept =
        sealing.kept.iter().map(|facet| Facet { corners: facet.corners.map(in_model), ..*facet });
    Ok((sealing.skirts.iter().filter_map(net).collect::<Result<_, _>>()?, kept.collect()))
}

/// Settles the lids and seals them, with others in place of those that cannot be.
fn sealed(spread: &mut Spread<'_>, price: f64) -> Sealing {
    let [.., Stage { least, kept, .. }] = STAGES;
    spread.weed(kept * price);
    spread.settle();
    let mut bared = spread.lift_strays();
    loop {
        if !bared.is_empty() {
            spread.sweep(&bared, least * price, &|_| ());
            spread.weed(kept * price);
        }
        bared = match seal(&spread.layout) {
            Ok(sealing) => return sealing,
            Err(faces) => faces.into_iter().flat_map(|face| spread.layout.bar(face)).collect(),
        };
    }
}

fn in_stages(spread: &mut Spread<'_>, faces: &[u32], price: f64, progress: &dyn Fn(f64)) {
    let mut begun = 0.0;
    for (index, &Stage { least, kept, share }) in STAGES.iter().enumerate() {
        let polishing = if index > 0 { 0.5 * share } else { 0.0 };
        spread.polish(&|done| progress(begun + done * polishing));
        spread.sweep(faces, least * price, &|done| {
            progress(begun + polishing + done * (share - polishing))
        });
        spread.weed(kept * price);
        begun += share;
    }
}
