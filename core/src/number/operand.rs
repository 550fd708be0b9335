//! A record's numbers as lanes see them: one for all of them, or one for each.

use super::{Lanes, Packet, Scalar, Unchecked};

/// A number that lanes `L` can work with. Code over records of these serves both a packet whose rays
/// meet one piece, and a packet whose rays each meet their own.
pub trait Operand<L: Packet>: Copy {
    /// Its value in each lane.
    fn in_lanes(self, token: L::Token) -> L;
}

impl<S: Scalar, L: Packet<Scalar = S>> Operand<L> for S {
    #[inline(always)]
    fn in_lanes(self, token: L::Token) -> L {
        L::splat(token, self)
    }
}

/// A number that differs from lane to lane.
#[derive(Clone, Copy)]
pub struct PerLane<L>(pub L);

impl<L: Packet> Operand<L> for PerLane<L> {
    #[inline(always)]
    fn in_lanes(self, _: L::Token) -> L {
        self.0
    }
}

impl<L: Lanes> Operand<Unchecked<L>> for PerLane<L> {
    #[inline(always)]
    fn in_lanes(self, _: L::Token) -> Unchecked<L> {
        Unchecked(self.0)
    }
}

/// Four numbers from each lane's own item. It is fastest if they lie side by side.
macro_rules! per_lane {
    ($token:expr, $items:expr, |$item:pat_param| $four:expr) => {{
        let [a, b, c, d] = L::from_fours(
            $token,
            #[inline(always)]
            |lane| {
                let $item = &$items[lane];
                $four
            },
        );
        use $crate::number::PerLane;
        [PerLane(a), PerLane(b), PerLane(c), PerLane(d)]
    }};
}
pub(crate) use per_lane;
