//! Real roots of polynomials up to degree four, each solver in a bounded number of steps.
//!
//! | To find | Call | In |
//! |---|---|---|
//! | every real root | [`Quartic::roots`] | `f32`, `f64` |
//! | the first root in [0, 1], quickly | [`Quartic::first_root_in_unit`] | any [`Scalar`] |
//! | the first root in any interval | [`Quartic::first_root`] | any [`Scalar`] |
//!
//! A lower degree is a quartic with leading zeros. Zero or tiny leading terms, repeated roots and
//! roots of wildly different sizes need no care from the caller.
//!
//! ```
//! use raystrip_core::roots::Quartic;
//!
//! let cubic = Quartic::new([0.0, 1.0, -6.0, 11.0, -6.0]);
//! assert_eq!(*cubic.roots(), [1.0, 2.0, 3.0]);
//! assert_eq!(cubic.first_root(3.5..=1e300), None);
//! ```

mod bends;
mod bisected;
mod closed_form;
mod direct;
mod radicals;
pub(crate) mod stepped;

pub(crate) use stepped::Descent;

use crate::number::{Lanes, Scalar};
use core::ops::Deref;

/// A polynomial of degree four or less.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quartic<T>(
    /// Lowest degree first.
    pub(crate) [T; 5],
);

impl<T: Copy> Quartic<T> {
    /// The polynomial `ax⁴ + bx³ + cx² + dx + e`.
    #[inline(always)]
    pub const fn new([a, b, c, d, e]: [T; 5]) -> Self {
        Self([e, d, c, b, a])
    }
}

impl<L: Lanes> Quartic<L> {
    /// The value at `x`.
    #[inline(always)]
    pub fn value(&self, x: L) -> L {
        self.taylor(x)[0]
    }

    /// The value, the slope and half the second derivative at `x`.
    #[inline(always)]
    pub(crate) fn taylor(&self, x: L) -> [L; 3] {
        let c = &self.0;
        let mut value = c[4].mul_add(x, c[3]);
        let mut slope = c[4].mul_add(x, value);
        let mut bend = c[4].mul_add(x, slope);
        value = value.mul_add(x, c[2]);
        slope = slope.mul_add(x, value);
        bend = bend.mul_add(x, slope);
        value = value.mul_add(x, c[1]);
        [value.mul_add(x, c[0]), slope.mul_add(x, value), bend]
    }

    /// The same roots, with the sign turned if it starts below zero.
    #[inline(always)]
    pub(crate) fn starting_above(&self) -> Self {
        self.negate_where(self.0[0].negative())
    }

    /// The same roots, with the sign turned where the mask is true.
    #[inline(always)]
    pub(crate) fn negate_where(&self, mask: L::Mask) -> Self {
        Self(super::each!(i => self.0[i].negate_where(mask)).0)
    }
}

impl<S: Scalar> Quartic<S> {
    /// How far rounding, of the coefficients and of Horner's rule, can move the value at `x`.
    pub(crate) fn noise(&self, x: S) -> S {
        let (mut size, mut noise) = (S::default(), S::default());
        for term in self.0.iter().rev().skip_while(|&&term| term == S::default()) {
            size = size * x.abs() + term.abs();
            noise = noise * x.abs() + size.rounding();
        }
        noise
    }

    /// Whether it is finite and not zero throughout: only then has it roots to tell apart.
    fn is_proper(&self) -> bool {
        self.0.iter().all(|&term| is_finite(term))
            && self.0.iter().any(|&term| term != S::default())
    }
}

fn is_finite<S: Scalar>(value: S) -> bool {
    value.abs() <= S::from_f64(S::MAX)
}

/// Up to four real roots in rising order. It dereferences to a slice.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Roots<S>(heapless::Vec<S, 4>);

impl<S: Scalar> Roots<S> {
    /// The finite ones among two pairs of roots.
    #[inline(always)]
    fn of_pairs([a, b]: [S; 2], [c, d]: [S; 2]) -> Self {
        let order = |a: S, b: S| (a.min(b), b.max(a));
        let ((a, b), (c, d)) = (order(a, b), order(c, d));
        let ((a, c), (b, d)) = (order(a, c), order(b, d));
        let (b, c) = order(b, c);
        let (mut sorted, mut count, mut last) = ([a; 4], 0, -S::from_f64(f64::INFINITY));
        for root in [a, b, c, d] {
            sorted[count % 4] = root;
            count += usize::from(is_finite(root) & (last < root));
            last = root;
        }
        let mut roots = heapless::Vec::from_array(sorted);
        roots.truncate(count);
        Self(roots)
    }

    /// Adds a root in its place, unless it is there already or beyond the number type.
    fn insert(&mut self, root: S) {
        if is_finite(root) && !self.contains(&root) {
            let place = self.iter().take_while(|&&other| other < root).count();
            let inserted = self.0.insert(place, root);
            debug_assert!(inserted.is_ok(), "the factors' degrees sum to four");
        }
    }
}

impl<S> Deref for Roots<S> {
    type Target = [S];

    fn deref(&self) -> &[S] {
        &self.0
    }
}
