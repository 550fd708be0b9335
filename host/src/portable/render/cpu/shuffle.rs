//! Turns numbers that are stored item by item into vectors with an item in each lane.

use fearless_simd::{Simd, SimdFloat, f32x4, f32x16, f64x2, f64x4, f64x8};

pub trait Shuffle<T: Simd>: SimdFloat<T> {
    /// The lanes among which the processor moves numbers cheaply.
    const RUN: usize = Self::LEN;

    /// Within each run, the even lanes of both vectors, and then their odd ones.
    #[inline(always)]
    fn parted(self, other: Self) -> (Self, Self) {
        self.deinterleave(other)
    }

    /// Four vectors, from four numbers for each lane.
    #[inline(always)]
    fn from_fours(token: T, four: impl Fn(usize) -> [Self::Element; 4]) -> [Self; 4] {
        // The fours end to end fill a run of each vector. Parting odd from even twice sorts them.
        // Adding zero keeps the compiler from breaking the loads up to suit the shuffles.
        macro_rules! row {
            ($index:literal) => {
                Self::from_fn(
                    token,
                    #[inline(always)]
                    |lane| {
                        let (run, place) =
                            (lane / Self::RUN, $index * Self::RUN + lane % Self::RUN);
                        four(run * Self::RUN + place / 4)[place % 4]
                    },
                ) + Self::splat(token, 0_u8.into())
            };
        }
        let ((a, b), (c, d)) = (row!(0).parted(row!(1)), row!(2).parted(row!(3)));
        let ((first, third), (second, fourth)) = (a.parted(c), b.parted(d));
        [first, second, third, fourth]
    }
}

impl<T: Simd> Shuffle<T> for f32x4<T> {}
impl<T: Simd> Shuffle<T> for f32x16<T> {}
impl<T: Simd> Shuffle<T> for f64x2<T> {}
impl<T: Simd> Shuffle<T> for f64x4<T> {}
impl<T: Simd> Shuffle<T> for f64x8<T> {}

/// AVX2 takes a second instruction to move numbers between the halves of a register.
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
mod avx2 {
    use fearless_simd::{Avx2, SimdInto, f32x8};
    #[cfg(target_arch = "x86")]
    use std::arch::x86::{__m256, _mm256_shuffle_ps};
    #[cfg(target_arch = "x86_64")]
    use std::arch::x86_64::{__m256, _mm256_shuffle_ps};

    fearless_simd::kernel!(
        #[inline(always)]
        fn parted(avx2: Avx2, a: __m256, b: __m256) -> [__m256; 2] {
            [_mm256_shuffle_ps::<0b10_00_10_00>(a, b), _mm256_shuffle_ps::<0b11_01_11_01>(a, b)]
        }
    );

    impl super::Shuffle<Avx2> for f32x8<Avx2> {
        const RUN: usize = 4;

        #[inline(always)]
        fn parted(self, other: Self) -> (Self, Self) {
            let [even, odd] = parted(self.simd, self.into(), other.into());
            (even.simd_into(self.simd), odd.simd_into(self.simd))
        }
    }
}
