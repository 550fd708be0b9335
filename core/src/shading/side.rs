//! Which side of overlapping patches a ray has come from, where the normal cannot tell.
//!
//! A patch's rim and skirt reach under its neighbour. Near an outline of an open surface they show to
//! an eye that is underneath, with the same normal as they would show to one above.

use crate::algebra::{Vector, each};
use crate::cast::{Departure, Surface, cast_alone};
use crate::number::{Lanes, Mask, Scalar, outline};
use crate::records::Records;
use crate::shape::{Goal, Ray, Span};

/// A hit is in doubt up to this cosine with the normal, if it is this near to the rim in u or v.
const GRAZING: f64 = 1.0 / 8.0;
const NEAR_RIM: f64 = 1.0 / 16.0;

/// Elsewhere it is up to so many times its `edge_on`, since rounding stops a ray before it touches.
const TOUCHING: f64 = 4.0;

/// In clearances: how far back along the ray the surface is sought, to be past the overlap, and how
/// far above and below.
const BACK: f64 = 6.0;
const REACH: f64 = 2.0;

/// The lanes in which this cosine with the normal leaves room for doubt.
#[inline(always)]
pub fn is_grazing<L: Lanes>(cosine: L) -> L::Mask {
    cosine.constant(-GRAZING).at_most(cosine)
}

/// Those of some lanes in which the way to a hit lies beneath the surface. `cosine` is that of the
/// direction of `view` with the normal.
#[inline(always)]
pub fn beneath<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    &Surface { normal, uv: Vector([u, v]), clearance, edge_on, .. }: &Surface<L, N>,
    (point, view, cosine): (Vector<L, N>, Vector<L, N>, L),
    lanes: L::Mask,
) -> L::Mask {
    outline!(u.token(), move || {
        let half = u.constant(0.5);
        let is_near_rim = u.constant(0.5 - NEAR_RIM).below((u - half).abs().max((v - half).abs()));
        let most = L::select(is_near_rim, u.constant(GRAZING), edge_on * u.constant(TOUCHING));
        let in_doubt = lanes & cosine.abs().at_most(most);
        if !in_doubt.any() {
            return in_doubt;
        }
        let height = |lane: usize| {
            let own = |vector: Vector<L, N>| each!(i => vector[i].lane(lane));
            match in_doubt.bits() >> lane & 1 {
                1 => to_surface(scene, [own(point), own(view), own(normal)], clearance.lane(lane)),
                _ => L::Scalar::default(),
            }
        };
        L::from_fn(u.token(), height).positive()
    })
}

/// The height of the lowest surface within reach, above the ray before its hit, or else zero. It is a
/// function of its own, which lanes of every width share.
#[inline(never)]
fn to_surface<S: Scalar, const N: usize>(
    scene: &Records<'_, S, N>,
    [point, view, normal]: [Vector<S, N>; 3],
    clearance: S,
) -> S {
    let (back, reach) = (clearance * S::from_f64(BACK), clearance * S::from_f64(REACH));
    let ray = Ray { origin: point.along(view, -back).along(normal, -reach), direction: normal };
    let span = Span { active: true, near: S::default(), far: reach + reach };
    let contact = cast_alone(scene, Departure::nowhere(&span), &ray, &span, Goal::Nearest);
    if contact.found { contact.distance - reach } else { S::default() }
}
