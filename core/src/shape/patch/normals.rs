//! Normals that a patch is shaded by, in place of its own.

use crate::algebra::{Vector, checked, each};
use crate::error::{Error, require};
use crate::number::{Lanes, Mask, Packet, Precision, Unchecked};
use musli_zerocopy::ZeroCopy;

/// Control vectors, row by row, which are blended as g's control values are. A byte for each part
/// holds a direction to a third of a degree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ZeroCopy)]
#[repr(C, align(4))]
pub struct NormalNet(pub [[[i8; 3]; 4]; 4]);

impl NormalNet {
    /// For a patch that is shaded by its own normals.
    pub(crate) const NONE: Self = Self([[[0; 3]; 4]; 4]);

    /// Scales the vectors alike, and turns them all round unless they point `outwards` on the whole.
    pub(super) fn new(net: [[[f64; 3]; 4]; 4], outwards: Vector<f64, 3>) -> Result<Self, Error> {
        let (mut largest, mut along) = (0.0, 0.0);
        for &normal in net.as_flattened() {
            let normal = checked::finite_point("each shading normal", normal)?;
            (largest, along) = (normal.reach().max(largest), along + normal.dot(outwards));
        }
        let full = f64::from(i8::MAX).copysign(along);
        let byte = |part: f64| (part + 0.5_f64.copysign(part)) as i8;
        let bytes = net.map(|row| row.map(|normal| normal.map(|part| byte(part / largest * full))));
        let has_directions = !bytes.as_flattened().contains(&[0; 3]);
        require(
            has_directions,
            "each shading normal",
            "at least a hundredth as long as the longest",
        )?;
        Ok(Self(bytes))
    }

    /// Whether it stands in for the patch's own normals.
    #[inline(always)]
    pub fn is_given(&self) -> bool {
        self.0[0][0] != [0; 3]
    }

    /// The blend at (x, y), which is about as long as the vectors are.
    #[inline(always)]
    pub(crate) fn blend<L: Lanes>(&self, x: L, y: L) -> Vector<L, 3> {
        let (across, down) = (weights(Unchecked(x)), weights(Unchecked(y)));
        // One lane leaves out the row and the column that have no weight on its side of the middle.
        let [count, left, top] = match L::WIDTH {
            1 => [3, 1 - x.negative().bits() as usize, 1 - y.negative().bits() as usize],
            _ => [4, 0, 0],
        };
        let mut sum = Vector([across[0].constant(0.0); 3]);
        for row in 0..count {
            for column in 0..count {
                let (row, column) = ((top + row) % 4, (left + column) % 4);
                let (weight, normal) = (across[column].small_mul(down[row]), &self.0[row][column]);
                sum = each!(i => {
                    weight.small_mul_add(weight.with(L::Scalar::from_int(normal[i].into())), sum[i])
                });
            }
        }
        sum.checked()
    }
}

/// A little of the patch's own normal keeps a blend from being zero where its vectors are opposite.
#[inline(always)]
pub fn unit_blend<L: Lanes>(blend: Vector<L, 3>, own: Vector<L, 3>) -> Vector<L, 3> {
    blend.unchecked_along(own, own[0].constant(L::Scalar::SETTLED)).normalized()
}

/// The share of each of a row's four controls, at a place from −1 to 1.
#[inline(always)]
fn weights<L: Lanes>(at: L) -> [L; 4] {
    let (zero, half, square) = (at.constant(0.0), at.constant(0.5), at.small_mul(at));
    let first = L::select(at.negative(), square, zero);
    let last = square - first;
    let lean = (first - last) + at;
    let inner = half - half.small_mul(square);
    [first, inner - lean, inner + lean, last]
}
