//! The shape of one object at the places where rays hit it.

use super::Contact;
use crate::algebra::{Vector, each};
use crate::number::{Lanes, Mask, Operand, PerLane, Precision, Scalar, Unchecked, WIDEST, outline};
use crate::records::{Body, Form, Object, Pieces, Records};
use crate::shape::patch::{PatchRecord, is_at_a_step, parameter, unit_blend};
use crate::shape::{Facet, FreeForm, Placement};

/// Each part is as in a [`Surface`](super::surface::Surface).
#[derive(Clone, Copy)]
pub struct Detail<L, const N: usize> {
    pub normal: Vector<L, N>,
    pub uv: Vector<L, 2>,
    /// How thick rounding makes the surface, in unit space. On a mesh, it is the bulge and any clearance.
    pub blur: L,
    pub edge_on: L,
}

impl<L: Lanes, const N: usize> Detail<L, N> {
    #[inline(always)]
    pub fn sharp(normal: Vector<L, N>) -> Self {
        let zero = normal[0].constant(0.0);
        Self { normal, uv: Vector([zero; 2]), blur: zero, edge_on: zero }
    }
}

/// The index whose tag is in the first of some lanes, and those of them that have the same.
#[inline(always)]
pub fn first_of<L: Lanes>(tags: L, lanes: L::Mask) -> (usize, L::Mask) {
    if L::WIDTH == 1 {
        return (tags.lane(0).untag() as usize, lanes);
    }
    let first = tags.lane(lanes.bits().trailing_zeros() as usize);
    (first.untag() as usize, lanes & tags.equals(tags.with(first)))
}

/// Describes the hits in some lanes. With no ray's direction to `view` them from, it gives only `uv`.
#[inline(always)]
pub fn on_object<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    object: &Object<L::Scalar, N>,
    hits @ (&Contact { place, .. }, _): (&Contact<L, N>, L::Mask),
    view: Option<Vector<L, N>>,
) -> Detail<L, N> {
    let (zero, one) = (place[0].constant(0.0), place[0].constant(1.0));
    let uv = match &object.form {
        Form::Body(Body { pieces: Pieces::Patches, .. }) if const { N == 3 } => {
            each!(i => parameter(place[i]))
        }
        Form::Body(_) => place.resized(),
        Form::Simplex(sizes) => each!(i => match i < N - 1 {
            true => (place[i] / zero.with(sizes[i])).within(zero, one),
            false => zero,
        }),
        Form::Ball | Form::Box(_) => Vector([zero; 2]),
    };
    let plain = Detail::sharp(place);
    let Some(view) = view else { return Detail { uv, ..plain } };
    let local = match &object.form {
        Form::Body(Body { pieces: Pieces::Triangles, .. }) if const { N == 3 } => {
            return Detail { uv, ..on_mesh(scene, &object.placement, hits, view).unwrap_or(plain) };
        }
        Form::Body(Body { pieces: Pieces::FreeForms, .. })
            if const { N == 3 && L::Scalar::IS_DOUBLE } =>
        {
            outline!(zero.token(), || on_free_forms(scene.free_forms, hits.0))
        }
        Form::Body(_) if const { N == 3 } => {
            let own = on_patches(scene.patches, hits).unwrap_or(plain);
            if !scene.patch_normals.is_empty() {
                let normal = smoothed(scene, &object.placement, hits, &own, view);
                return Detail { normal, uv, ..own };
            }
            own
        }
        Form::Simplex(_) => Detail::sharp(each!(i => if i == N - 1 { one } else { zero })),
        Form::Ball | Form::Box(_) | Form::Body(_) => plain,
    };
    Detail { normal: object.placement.world_normal(local.normal), uv, ..local }
}

/// The piece with each lane's index. A lane whose index names none gets the `usual` one.
#[inline(always)]
pub fn pieces_of<'a, L: Lanes, P>(
    index: impl Fn(usize) -> u32,
    pieces: &'a [P],
    usual: &'a P,
) -> [&'a P; WIDEST] {
    let mut each = [usual; WIDEST];
    for lane in 0..L::WIDTH {
        each[lane] = pieces.get(index(lane) as usize).unwrap_or(usual);
    }
    each
}

#[inline(always)]
fn on_patches<L: Lanes, const N: usize>(
    patches: &[PatchRecord<L::Scalar>],
    (&Contact { piece, place, .. }, lanes): (&Contact<L, N>, L::Mask),
) -> Option<Detail<L, N>> {
    let (token, (index, alike)) = (piece.token(), first_of(piece, lanes));
    let first = patches.get(index)?;
    if const { L::WIDTH > 1 } && (lanes & !alike).any() {
        return Some(outline!(token, move || {
            let tags = L::select(lanes, piece, piece.with(L::Scalar::tag(index as u32)));
            let each = pieces_of::<L, _>(
                #[inline(always)]
                |lane| tags.lane(lane).untag(),
                patches,
                first,
            );
            on_patch(&PatchRecord::<PerLane<L>>::gather(token, &each), place)
        }));
    }
    piece.note_read(first);
    Some(on_patch(first, place))
}

#[inline(always)]
fn on_patch<L: Lanes, const N: usize>(
    patch: &PatchRecord<impl Operand<L> + Operand<Unchecked<L>>>,
    place: Vector<L, N>,
) -> Detail<L, N> {
    Detail {
        blur: place[0].with(patch.clearance),
        edge_on: patch.edge_on(place[0], place[1]),
        ..Detail::sharp(patch.normal(place[0], place[1]).resized())
    }
}

/// The normals in the world, from the shading normals of those patches that have any.
#[inline(always)]
fn smoothed<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    placement: &Placement<L::Scalar, N>,
    (&Contact { piece, place, .. }, lanes): (&Contact<L, N>, L::Mask),
    &Detail { normal: own, edge_on, .. }: &Detail<L, N>,
    view: Vector<L, N>,
) -> Vector<L, N> {
    outline!(piece.token(), move || {
        let (mut blend, mut left, mut is_given) = (own.resized(), lanes, lanes & !lanes);
        loop {
            let (index, alike) = first_of(piece, left);
            if let Some(net) = scene.normals_of(index) {
                piece.note_read(net);
                blend = Vector::select(alike, net.blend(place[0], place[1]), blend);
                is_given = is_given | alike;
            }
            left = left & !alike;
            if L::WIDTH == 1 || !left.any() {
                break;
            }
        }
        let flat = placement.world_normal(own);
        let smooth = placement.world_normal(unit_blend(blend, own.resized()).resized());
        // A skirt has its rim's normal, which may lean well away from a ray that has come from the front.
        let is_front = is_at_a_step(edge_on) & smooth.dot(view).below(flat.dot(view));
        let side = Vector::select(is_front, smooth, flat);
        Vector::select(is_given, on_the_same_side(smooth, side, view, edge_on), flat)
    })
}

#[inline(always)]
fn on_mesh<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    placement: &Placement<L::Scalar, N>,
    (&Contact { piece, place, .. }, lanes): (&Contact<L, N>, L::Mask),
    view: Vector<L, N>,
) -> Option<Detail<L, N>> {
    let (token, (index, _)) = (piece.token(), first_of(piece, lanes));
    let first = scene.triangles.get(index)?;
    outline!(token, move || {
        if const { L::WIDTH > 1 } {
            let each = pieces_of::<L, _>(
                #[inline(always)]
                |lane| piece.lane(lane).untag(),
                scene.triangles,
                first,
            );
            let facets = Facet::<PerLane<L>>::gather(token, &each, scene.vertices);
            return Some(on_triangle(&facets, placement, place, view));
        }
        first.note_reads(piece, scene.vertices, 2);
        Some(on_triangle(&first.facet(scene.vertices)?, placement, place, view))
    })
}

#[inline(always)]
fn on_triangle<L: Lanes, const N: usize>(
    triangle: &Facet<impl Operand<L>>,
    placement: &Placement<L::Scalar, N>,
    place: Vector<L, N>,
    view: Vector<L, N>,
) -> Detail<L, N> {
    let smooth = placement.world_normal(triangle.normal(place[0], place[1]).resized());
    let flat = placement.world_normal(triangle.facing.splat::<L>(view[0].token()).resized());
    let normal = on_the_same_side(smooth, flat, view, view[0].constant(0.0));
    Detail { blur: view[0].with(triangle.clearance), ..Detail::sharp(normal) }
}

/// Near an outline a smooth normal turns away before the `flat` one does, and would be lit from behind.
#[inline(always)]
fn on_the_same_side<L: Lanes, const N: usize>(
    smooth: Vector<L, N>,
    flat: Vector<L, N>,
    view: Vector<L, N>,
    edge_on: L,
) -> Vector<L, N> {
    let (cosine, from_behind) = (smooth.dot(view), edge_on.below(flat.dot(view)));
    let is_wrong = (edge_on.below(cosine) & !from_behind) | (!edge_on.below(cosine) & from_behind);
    if !is_wrong.any() {
        return smooth;
    }
    let barely = edge_on + cosine.constant(1.0 / 64.0).negate_where(!from_behind);
    Vector::select(is_wrong, smooth.along(view, barely - cosine).normalized(), smooth)
}

#[inline(always)]
fn on_free_forms<L: Lanes, const N: usize>(
    patches: &[FreeForm],
    &Contact { piece, place, .. }: &Contact<L, N>,
) -> Detail<L, N> {
    let mut normals = [Vector::axis(2); WIDEST];
    for lane in 0..L::WIDTH {
        if let Some(patch) = patches.get(piece.lane(lane).untag() as usize) {
            normals[lane] =
                patch.normal(place[0].lane(lane).to_f64(), place[1].lane(lane).to_f64());
        }
    }
    let normal: Vector<L, 3> =
        each!(i => L::from_fn(piece.token(), |lane| L::Scalar::from_f64(normals[lane][i])));
    Detail { blur: piece.constant(FreeForm::CLEARANCE), ..Detail::sharp(normal.resized()) }
}
