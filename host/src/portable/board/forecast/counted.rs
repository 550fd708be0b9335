//! A lane of fixed point that counts what the kernel does with it.

use super::flash;
use super::work::{Step, Work};
use raystrip_core::internal::{self, Lanes, Method, OnBits, Packet};
use raystrip_core::{Fixed, Solver};
use std::cell::Cell;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::ptr;

thread_local!(static COUNTS: [Cell<u64>; Step::COSTS.len()] = const { [const { Cell::new(0) }; _] });

#[inline]
fn count(step: Step, times: usize) {
    COUNTS.with(|counts| counts[step as usize].update(|count| count + times as u64));
}

/// What this thread has counted since it last asked.
pub fn take_counts() -> Work {
    COUNTS.with(|counts| Work(counts.each_ref().map(|count| count.take() as f64)))
}

/// The uniform solver's cost is always the same, so it is counted as one step.
pub fn uniform_solver() -> Solver<Fixed> {
    internal::solver(Method::RayByRay {
        on_record: |patch, ray, ends, goal| {
            count(Step::UniformTest, 1);
            flash::read_around_cache(size_of_val(patch));
            patch.meet_in::<Fixed>(ray, ends, goal)
        },
        on_prepared: |patch, ray, _| patch.nearest_hit(ray, Solver::stepped()),
    })
}

#[derive(Clone, Copy)]
pub struct Counted(pub Fixed);

/// Methods that count a step and leave the rest to [`Fixed`]. Out of line, they are quick to compile.
macro_rules! counting {
    ($($method:ident($($other:ident),*): $step:ident;)*) => {$(
        #[inline(never)]
        fn $method(self $(, $other: Self)*) -> Self {
            count(Step::$step, 1);
            Self(self.0.$method($($other.0),*))
        }
    )*};
}

macro_rules! operators {
    ($($trait:ident { $($method:tt)* })*) => {$(
        impl $trait for Counted {
            type Output = Self;
            counting! { $($method)*; }
        }
    )*};
}

operators! {
    Add { add(other): Sum }
    Sub { sub(other): Sum }
    Neg { neg(): Sum }
    Mul { mul(other): Product }
    Div { div(other): Quotient }
}

impl Packet for Counted {
    raystrip_core::single_lane!(Fixed, bool, |value| Self(value), |lane| lane.0);

    fn mask((): (), value: bool) -> bool {
        value
    }

    #[inline(never)]
    fn outline<R>((): (), work: impl FnOnce() -> R) -> R {
        count(Step::Call, 1);
        work()
    }

    fn note(self, work: OnBits, times: usize) {
        let step = match work {
            OnBits::CoarsePair => Step::CoarsePair,
            OnBits::CoarsePairMet => Step::CoarsePairMet,
            OnBits::Slab => Step::Slab,
            OnBits::HazeBall => Step::HazeBall,
            OnBits::NoiseTerm => Step::NoiseTerm,
        };
        count(step, times);
    }

    fn note_read<T: ?Sized>(self, record: &T) {
        flash::read(ptr::from_ref(record).addr(), size_of_val(record));
    }
}

impl Lanes for Counted {
    fn below(self, other: Self) -> bool {
        count(Step::Comparison, 1);
        self.0 < other.0
    }

    fn at_most(self, other: Self) -> bool {
        !other.below(self)
    }

    fn equals(self, other: Self) -> bool {
        count(Step::Comparison, 1);
        self.0 == other.0
    }

    fn select(mask: bool, yes: Self, no: Self) -> Self {
        if mask { yes } else { no }
    }

    counting! {
        abs(): Sum;
        sqrt(): Root;
        reciprocal(): Quotient;
        rough_div(divisor): Quotient;
        unchecked_add(other): Sum;
        unchecked_sub(other): Sum;
        unchecked_mul(factor): UncheckedProduct;
        unchecked_mul_add(factor, term): UncheckedProduct;
    }

    #[inline(never)]
    fn norm<const N: usize>(parts: &[Self; N]) -> Self {
        count(Step::UncheckedProduct, N);
        count(Step::Root, 1);
        Self(Fixed::norm(&parts.map(|part| part.0)))
    }

    #[inline(never)]
    fn shrink<const N: usize>(parts: [Self; N], length: Self) -> [Self; N] {
        count(Step::UncheckedProduct, N);
        count(Step::Quotient, 1);
        Fixed::shrink(parts.map(|part| part.0), length.0).map(Self)
    }
}
