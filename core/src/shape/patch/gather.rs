//! A patch for each lane.

use super::PatchRecord;
use crate::algebra::interpolation::Biquadratic;
use crate::algebra::{Matrix, Vector};
use crate::number::{Lanes, PerLane, WIDEST, per_lane};

impl<L: Lanes> PatchRecord<PerLane<L>> {
    /// Takes the numbers in fours, in the order that they are stored.
    #[inline(always)]
    pub(crate) fn gather(token: L::Token, patches: &[&PatchRecord<L::Scalar>; WIDEST]) -> Self {
        macro_rules! four {
            ($($($field:ident $([$i:literal])*).+),*) => {
                per_lane!(token, patches, |patch| [$(patch$(.$field$([$i])*)+),*])
            };
        }
        let [x0, x1, x2, y0] =
            per_lane!(token, patches, |PatchRecord { cone: Matrix([x, y, _]), .. }| [
                x[0], x[1], x[2], y[0]
            ]);
        let [y1, y2, w0, w1] =
            per_lane!(token, patches, |PatchRecord { cone: Matrix([_, y, w]), .. }| [
                y[1], y[2], w[0], w[1]
            ]);
        let [w2, x, y, w] =
            per_lane!(token, patches, |PatchRecord {
                                           cone: Matrix([.., w]),
                                           cone_at_origin: at,
                                           ..
                                       }| [
                w[2], at[0], at[1], at[2]
            ]);
        let [z0, z1, z2, depth_at_origin] = four!(depth[0], depth[1], depth[2], depth_at_origin);
        let terms = [
            per_lane!(token, patches, |patch| patch.height.terms[0]),
            per_lane!(token, patches, |patch| patch.height.terms[1]),
            per_lane!(token, patches, |patch| patch.height.terms[2]),
            per_lane!(token, patches, |patch| patch.height.terms[3]),
        ];
        let [along_x, along_y, rim, _] = four!(curviest[0], curviest[1], rim, tolerance);
        let [tolerance, skirt, settled, clearance] = four!(tolerance, skirt, settled, clearance);
        Self {
            cone: Matrix([Vector([x0, x1, x2]), Vector([y0, y1, y2]), Vector([w0, w1, w2])]),
            cone_at_origin: Vector([x, y, w]),
            depth: Vector([z0, z1, z2]),
            depth_at_origin,
            height: Biquadratic { terms },
            curviest: [along_x, along_y],
            rim,
            tolerance,
            skirt,
            settled,
            clearance,
        }
    }
}
