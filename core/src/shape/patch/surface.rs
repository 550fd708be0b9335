//! What a patch is like at a place.

use super::PatchRecord;
use crate::algebra::Vector;
use crate::number::{Lanes, Mask, Operand, Precision, Unchecked};

/// Near an outline, a ray can pass just over one patch and hit the skirt of the next, whose normal
/// already leans away from it. Up to this cosine, that still counts as a hit from the front.
const PAST_A_STEP: f64 = 1.0 / 8.0;

/// Whether a hit with this [`edge_on`](PatchRecord::edge_on) is on the skirt of a curved patch.
#[inline(always)]
pub fn is_at_a_step<L: Lanes>(edge_on: L) -> L::Mask {
    edge_on.equals(edge_on.constant(PAST_A_STEP))
}

impl<T: Copy> PatchRecord<T> {
    /// Whether (x, y) is on a side. Rounding may leave it as far inside as the rim is outside.
    #[inline(always)]
    pub(crate) fn is_on_rim<L: Lanes>(&self, x: L, y: L) -> L::Mask
    where
        T: Operand<L>,
    {
        x.constant(2.0).unchecked_sub(x.with(self.rim)).at_most(x.abs().max(y.abs()))
    }

    /// The largest cosine between a ray and the normal at which a hit is still from the front. It is
    /// above zero on a curved patch, where a grazing ray may be stopped just past the outline.
    #[inline(always)]
    pub(crate) fn edge_on<L: Lanes>(&self, x: L, y: L) -> L
    where
        T: Operand<L>,
    {
        let is_flat =
            x.with(self.curviest[0]).max(x.with(self.curviest[1])).below(x.constant(0.0625));
        let touching = L::select(is_flat, x.constant(0.0), x.constant(4.0 * L::Scalar::SETTLED));
        let has_step = !is_flat & x.with(self.skirt).positive();
        if !has_step.any() {
            return touching;
        }
        L::select(has_step & self.is_on_rim(x, y), x.constant(PAST_A_STEP), touching)
    }

    /// The unit normal at (x, y), pointing away from the focus.
    #[inline(always)]
    pub(crate) fn normal<L: Lanes>(&self, x: L, y: L) -> Vector<L, 3>
    where
        T: Operand<L> + Operand<Unchecked<L>>,
    {
        let (token, x, y) = (x.token(), Unchecked(x), Unchecked(y));
        let z = self.height.sample_centered(x, y);
        let weights = Vector([z.du, z.dv, z.value - z.du.small_mul(x) - z.dv.small_mul(y)]);
        let bend = self.cone.mix(weights.checked());
        (bend + self.depth.splat(token)).normalized()
    }
}
