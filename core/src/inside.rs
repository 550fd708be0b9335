//! What an LED shows when it hangs in the world: whatever is at its own point. It takes one lane.

use crate::algebra::{Vector, each};
use crate::cast::{Departure, cast, is_blocked, piece_normal};
use crate::hierarchy::{Branch, Link, items};
use crate::number::fixed_or_float::is_near;
use crate::number::{Lanes, Mask, OnBits, Precision, Scalar, outline};
use crate::paint::paint_at;
use crate::records::{Body, Coloring, Form, Haze, MaterialRecord, Object, Records};
use crate::shading::Arrival;
use crate::shape::{Bounds, Goal, Placement, Pose, Ray, Span};

/// The way out of a body that is tried. It is of length one, and along no likely edge or face.
const WAY_OUT: [f64; 3] = [0.48, 0.6, 0.64];

/// The light at a point, as the shading model works on it. It may be above one.
#[inline(always)]
pub fn seen_at<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    point: Vector<L, N>,
    dust: L::Scalar,
) -> Vector<L, 3> {
    let token = point[0].token();
    let color_of = |material: &MaterialRecord<L::Scalar>| match material.coloring {
        Coloring::Paint(paint) => paint_at(scene, paint, point, L::mask(token, true)),
        _ => material.color.splat(token),
    };
    let solid = solid_at(scene, point).and_then(|it| scene.materials.get(it.material as usize));
    let mut sum = match (solid, scene.shading.sky.get()) {
        (Some(material), _) => color_of(material),
        (None, Some(&sky)) => paint_at(scene, sky, point, L::mask(token, true)),
        (None, None) => scene.shading.background.splat(token),
    };
    if solid.is_none() && dust.positive() {
        sum = sum + light_on_dust(scene, point, dust);
    }
    for haze in scene.hazes {
        if let Some(density) = density_at(haze, point)
            && let Some(material) = scene.materials.get(haze.material as usize)
        {
            let strength = density.unchecked_mul(density.with(material.finish.glow));
            sum = sum.along_unit(color_of(material), strength);
        }
    }
    sum
}

#[inline(always)]
fn density_at<L: Lanes, const N: usize>(
    haze: &Haze<L::Scalar, N>,
    point: Vector<L, N>,
) -> Option<L> {
    let (like, placement) = (point[0], &haze.placement);
    like.note_read(haze);
    like.note(OnBits::HazeBall, 1);
    let offset = point.unchecked_sub(placement.center.splat(like.token()));
    if !is_near(offset.0, like.with(haze.reach)).any() || placement.pose == Pose::Vanished {
        return None;
    }
    let (_, depth) = in_unit_space(placement, point);
    depth.positive().any().then(|| depth.unchecked_mul(depth))
}

/// A point in a form's own space, and `1 − r²` there. One copy serves every form, which saves a board's RAM.
#[inline(never)]
fn in_unit_space<L: Lanes, const N: usize>(
    placement: &Placement<L::Scalar, N>,
    point: Vector<L, N>,
) -> (Vector<L, N>, L) {
    let (local, one) = (placement.local_point(point), point[0].constant(1.0));
    let is_in_range = is_near(local.0, one).any();
    (local, if is_in_range { one.unchecked_sub(local.unchecked_dot(local)) } else { -one })
}

/// The last object that holds a point.
#[inline(always)]
fn solid_at<'a, L: Lanes, const N: usize>(
    scene: &Records<'a, L::Scalar, N>,
    point: Vector<L, N>,
) -> Option<&'a Object<L::Scalar, N>> {
    let own: Vector<L::Scalar, N> = each!(i => point[i].lane(0));
    let is_around = |bounds: &Bounds<L::Scalar, N>| {
        point[0].note_read(bounds);
        point[0].note(OnBits::HazeBall, 1);
        (0..N).all(|i| bounds.min[i] <= own[i] && own[i] <= bounds.max[i])
    };
    let mut last = None;
    for (index, bounds) in items(scene.nodes, scene.root.as_slice(), is_around) {
        let object = scene.objects.get(index)?;
        point[0].note_read(object);
        if last < Some(index) && holds(scene, (index, object, bounds), point) {
            last = Some(index);
        }
    }
    scene.objects.get(last?)
}

#[inline(always)]
fn holds<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    (index, object, bounds): (usize, &Object<L::Scalar, N>, &Bounds<L::Scalar, N>),
    point: Vector<L, N>,
) -> bool {
    match &object.form {
        _ if object.placement.pose == Pose::Vanished => false,
        Form::Ball => !in_unit_space(&object.placement, point).1.negative().any(),
        Form::Box(half) => {
            let (local, _) = in_unit_space(&object.placement, point);
            (0..N).all(|i| local[i].abs().lane(0) <= half[i])
        }
        // A fit's patches overlap and need not close, so it has to be around the point on both sides.
        &Form::Body(Body { is_closed, has_clearance, .. })
            if const { N == 3 } && (is_closed || has_clearance) =>
        {
            outline!(point[0].token(), || {
                let leaf = Branch { bounds: *bounds, link: Link::to_items(index as u32, 1) };
                let alone = Records { root: Some(leaf), coarse_boxes: &[], ..*scene };
                let way =
                    Vector(WAY_OUT.map(L::Scalar::from_f64)).resized().splat(point[0].token());
                let ways = [way, -way].into_iter().take(if is_closed { 1 } else { 2 });
                ways.map(|direction| Ray { origin: point, direction })
                    .all(|ray| leaves(&alone, object, &ray))
            })
        }
        Form::Simplex(_) | Form::Body(_) => false,
    }
}

/// Whether a ray first meets the scene's only object from within.
#[inline(always)]
fn leaves<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    object: &Object<L::Scalar, N>,
    ray: &Ray<L, N>,
) -> bool {
    let token = ray.origin[0].token();
    let contact = cast(scene, ray, &Span::whole(token, L::mask(token, true)), Goal::Nearest);
    let normal = || piece_normal(scene, object, &contact, 0).resized().splat(token);
    contact.found.any()
        && object.placement.world_normal(normal()).dot(ray.direction).positive().any()
}

/// The share `dust` of all the light that reaches a point, from whatever side.
#[inline(always)]
fn light_on_dust<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    point: Vector<L, N>,
    dust: L::Scalar,
) -> Vector<L, 3> {
    let (token, zero) = (point[0].token(), point[0].constant(0.0));
    outline!(token, move || {
        let mut sum = Vector([zero; 3]);
        for light in scene.lights {
            let Arrival { toward_light, distance, strength, .. } =
                Arrival::of(light, point, Vector([zero; N]));
            let ray = Ray { origin: point, direction: toward_light };
            let span = Span { active: strength.positive(), near: zero, far: distance };
            // It leaves an object that is not there, since only shadow rays pass what throws no shadow.
            let object = zero.with(L::Scalar::tag(scene.objects.len() as u32));
            let departure = Departure { object, ..Departure::nowhere(&span) };
            if span.active.any()
                && !(light.shadows && is_blocked(scene, departure, &ray, &span).any())
            {
                sum = sum.along_unit(light.color.splat(token), strength * zero.with(dust));
            }
        }
        sum
    })
}
