//! What a ray sees besides surfaces: the hazes on its way, and a painted background at its end.
//!
//! Both only add light, so they are summed apart from the rest and in any order.

use crate::algebra::{Vector, each};
use crate::cast::Contact;
use crate::number::fixed_or_float::{in_range_of_unit_space, outline_if_fixed};
use crate::number::{Lanes, Mask, Packet, Unchecked, outline};
use crate::paint::{paint_along, paint_at};
use crate::records::{Coloring, Haze, Records};
use crate::shape::{LocalRay, Ray, Span, cull};

/// The light along a span of a ray, as far as its hit. It may be above one.
#[inline(always)]
pub fn air<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    ray: &Ray<L, N>,
    &span: &Span<L>,
    contact: &Contact<L, N>,
) -> Vector<L, 3> {
    outline!(span.near.token(), move || {
        let &Contact { found, distance, .. } = contact;
        let span = Span { far: L::select(found, distance, span.far), ..span };
        let (mut sum, misses) = (Vector([distance.constant(0.0); 3]), span.active & !found);
        if let Some(&sky) = scene.shading.sky.get()
            && misses.any()
        {
            sum = paint_at(scene, sky, ray.direction, misses);
        }
        for haze in scene.hazes {
            distance.note_read(haze);
            if cull::may_pass_near(ray, &haze.placement.center, haze.reach) {
                add_haze(scene, haze, (ray, &span), &mut sum);
            }
        }
        sum
    })
}

#[inline(always)]
fn add_haze<L: Lanes, const N: usize>(
    scene: &Records<'_, L::Scalar, N>,
    haze: &Haze<L::Scalar, N>,
    (ray, span): (&Ray<L, N>, &Span<L>),
    sum: &mut Vector<L, 3>,
) {
    outline_if_fixed!(span.near.token(), || {
        let LocalRay { ray: Ray { origin, .. }, is_near, ruler } = haze.placement.enter(ray);
        let (zero, one) = (origin[0].constant(0.0), origin[0].constant(1.0));
        let depth = one.unchecked_sub(origin.unchecked_dot(origin));
        let lanes =
            span.active & is_near & in_range_of_unit_space(origin.0, one) & depth.positive();
        let Some(material) = scene.materials.get(haze.material as usize).filter(|_| lanes.any())
        else {
            return;
        };
        let (half_chord, Span { near, far, .. }) = (depth.max(zero).sqrt(), ruler.local_span(span));
        let (start, end) = (near.max(-half_chord), far.min(half_chord));
        let lanes = lanes & start.below(end);
        if !lanes.any() {
            return;
        }
        let gas = if (lanes & (-half_chord).below(start) | lanes & end.below(half_chord)).any() {
            gas_up_to(end, depth).unchecked_sub(gas_up_to(start, depth)).max(zero)
        } else {
            depth.unchecked_mul(depth).unchecked_mul(half_chord)
        };
        let color = match material.coloring {
            Coloring::Paint(paint) => {
                let middle = ruler.world_distance((start + end).unchecked_mul(one.constant(0.5)));
                paint_along(scene, paint, (*ray, middle), lanes)
            }
            _ => material.color.splat(zero.token()),
        };
        let strength = L::select(lanes, gas.unchecked_mul(zero.with(material.finish.glow)), zero);
        *sum = each!(i => sum[i] + strength.unchecked_mul(color[i]));
    })
}

/// The integral of the density (1 − r²)² from a chord's middle to a place on it, given the square of half
/// its length. A whole diameter holds one.
#[inline(always)]
fn gas_up_to<L: Lanes>(along: L, depth: L) -> L {
    let (s, depth) = (Unchecked(along), Unchecked(depth));
    let inner = s * s * s.constant(3.0 / 16.0) - depth * s.constant(5.0 / 8.0);
    (s * (s * s * inner + depth * depth * s.constant(15.0 / 16.0))).0
}
