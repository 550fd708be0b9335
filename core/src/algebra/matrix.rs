//! Square matrices.

use super::{Vector, each};
use crate::number::fixed_or_float::sparse_dots;
use crate::number::{Lanes, Operand, Scalar};
use core::ops::Mul;
use musli_zerocopy::ZeroCopy;

/// A square matrix, stored by rows.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[zero_copy(bounds = { S: ZeroCopy })]
#[repr(transparent)]
pub struct Matrix<S, const N: usize>(pub [Vector<S, N>; N]);

/// A unit vector that is nearer than this to the span of others counts as dependent on them.
const INDEPENDENCE: f64 = 1e-9;

impl<T: Copy, const N: usize> Matrix<T, N> {
    /// The product with a column vector.
    #[inline(always)]
    pub fn apply<L: Lanes>(&self, vector: Vector<L, N>) -> Vector<L, N>
    where
        T: Operand<L>,
    {
        each!(i => self.0[i].splat(vector[0].token()).dot(vector))
    }

    /// The product with a vector, plus a term that costs nothing where multiplying and adding are fused.
    #[inline(always)]
    pub(crate) fn apply_add<L: Lanes>(
        &self,
        vector: Vector<L, N>,
        term: &Vector<T, N>,
    ) -> Vector<L, N>
    where
        T: Operand<L>,
    {
        let mut sum = term.splat(vector[0].token());
        for j in 0..N {
            sum = each!(i => vector[j].with(self.0[i][j]).mul_add(vector[j], sum[i]));
        }
        sum
    }

    /// The sum of the rows with these weights: the transpose's product with them.
    #[inline(always)]
    pub fn mix<L: Lanes>(&self, weights: Vector<L, N>) -> Vector<L, N>
    where
        T: Operand<L>,
    {
        let token = weights[0].token();
        let mut sum = self.0[0].splat(token) * weights[0];
        for i in 1..N {
            sum = sum.along(self.0[i].splat(token), weights[i]);
        }
        sum
    }
}

impl<S: Scalar, const N: usize> Matrix<S, N> {
    pub(crate) fn from_rows(row: impl FnMut(usize) -> Vector<S, N>) -> Self {
        Self(Vector::from_fn(row).0)
    }

    pub(crate) fn identity() -> Self {
        Self::from_rows(Vector::axis)
    }

    pub(crate) fn transposed(&self) -> Self {
        Self::from_rows(|i| each!(j => self.0[j][i]))
    }

    pub(crate) fn scaled(&self, factor: S) -> Self {
        Self::from_rows(|i| self.0[i] * factor)
    }

    /// The nearest matrix in another number type.
    pub fn cast<T: Scalar>(&self) -> Matrix<T, N> {
        Matrix::from_rows(|i| self.0[i].cast())
    }

    /// Makes independent rows orthonormal in order.
    pub(crate) fn straighten(&mut self) {
        for i in 0..N {
            let outside =
                |row: Vector<S, N>, done: &Vector<S, N>| row.along(*done, -row.dot(*done));
            self.0[i] = self.0[..i].iter().fold(self.0[i], outside).made_unit();
        }
    }

    /// The products with two vectors, which are known to be in range.
    #[inline(always)]
    pub(crate) fn unchecked_apply<L: Lanes<Scalar = S>>(
        &self,
        [a, b]: [Vector<L, N>; 2],
    ) -> [Vector<L, N>; 2] {
        let both: Vector<_, N> = each!(i => sparse_dots(&self.0[i].0, [&a.0, &b.0]));
        [each!(i => both[i][0]), each!(i => both[i][1])]
    }
}

impl<S: Scalar> Matrix<S, 3> {
    pub(crate) fn determinant(&self) -> S {
        self.0[0].dot(self.0[1].cross(self.0[2]))
    }

    /// The inverse of a matrix that is known to have one.
    pub(crate) fn inverse_by_cofactors(&self) -> Self {
        let columns = Self::from_rows(|i| self.0[(i + 1) % 3].cross(self.0[(i + 2) % 3]));
        columns.transposed().scaled(S::from_int(1) / self.determinant().nonzero())
    }
}

impl<const N: usize> Matrix<f64, N> {
    /// Makes the given vectors orthonormal in order by Gram–Schmidt, then adds rows from the
    /// standard axes until there are `N`. The error is the index of a vector that adds nothing.
    pub(crate) fn orthonormal(given: &[Vector<f64, N>]) -> Result<Self, usize> {
        let mut rows = Self([Vector::zero(); N]);
        for i in 0..N {
            // Twice, since one pass leaves rounding along the rows already chosen.
            let outside = |v: Vector<f64, N>| (0..2).fold(v, |v, _| v - rows.mix(rows.apply(v)));
            let next = match given.get(i) {
                Some(vector) => Some(outside(vector.direction().ok_or(i)?))
                    .filter(|v| v.length() > INDEPENDENCE),
                // The squared lengths sum to at least one, so some axis passes.
                None => (0..N)
                    .map(|axis| outside(Vector::axis(axis)))
                    .find(|v| v.dot(*v) > 0.5 / N as f64),
            };
            rows.0[i] = next.ok_or(i)?.normalized();
        }
        Ok(rows)
    }

    pub(crate) fn is_orthonormal(&self) -> bool {
        let products = self * &self.transposed();
        (0..N).all(|i| (products.0[i] - Vector::axis(i)).reach() <= 4.0 * f64::EPSILON)
    }

    /// Whether the determinant is negative, by elimination.
    pub(crate) fn mirrors(mut self) -> bool {
        let mut mirrors = false;
        for i in 0..N {
            let pivot = (i..N)
                .max_by(|&a, &b| self.0[a][i].abs().total_cmp(&self.0[b][i].abs()))
                .unwrap_or(i);
            self.0.swap(i, pivot);
            mirrors ^= (pivot != i) ^ (self.0[i][i] < 0.0);
            for below in i + 1..N {
                self.0[below] = self.0[below].along(self.0[i], -self.0[below][i] / self.0[i][i]);
            }
        }
        mirrors
    }

    /// The inverse, unless the rows are dependent.
    pub fn inverse(&self) -> Option<Self> {
        // With `self = lower · basis`, the inverse is `basisᵀ · lower⁻¹`.
        let basis = Self::orthonormal(&self.0).ok()?;
        let mut lower_inverse = Self([Vector::zero(); N]);
        for i in 0..N {
            let lower = basis.apply(self.0[i]);
            lower_inverse.0[i] = (Vector::axis(i) - lower_inverse.mix(lower)) / lower[i];
        }
        Some(&basis.transposed() * &lower_inverse)
    }
}

impl<S: Scalar, const N: usize> Mul for &Matrix<S, N> {
    type Output = Matrix<S, N>;

    fn mul(self, other: Self) -> Matrix<S, N> {
        // Most factors in a pose are the identity, and a board multiplies slowly.
        match Matrix::identity() {
            identity if *self == identity => *other,
            identity if *other == identity => *self,
            _ => Matrix::from_rows(|i| other.mix(self.0[i])),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_identity<const N: usize>(matrix: Matrix<f64, N>) {
        for i in 0..N {
            assert!((matrix.0[i] - Vector::axis(i)).reach() < 1e-11, "{matrix:?}");
        }
    }

    #[test]
    fn an_inverse_undoes_its_matrix() {
        let mut rng = fastrand::Rng::with_seed(2);
        for _ in 0..100 {
            let matrix = Matrix::<f64, 5>::from_rows(|_| Vector::from_fn(|_| rng.f64() - 0.5));
            assert_identity(&matrix * &matrix.inverse().unwrap());
        }
        assert_eq!(Matrix([Vector([1.0, 2.0]), Vector([-2.0, -4.0])]).inverse(), None);
    }

    #[test]
    fn gram_schmidt_keeps_the_order_and_completes_the_basis() {
        let basis =
            Matrix::orthonormal(&[Vector([0.0, 2.0, 0.0]), Vector([3.0, 5.0, 4.0])]).unwrap();
        assert_eq!(basis.0[0], Vector([0.0, 1.0, 0.0]));
        assert!((basis.0[1] - Vector([0.6, 0.0, 0.8])).reach() < 1e-15);
        assert_identity(&basis * &basis.transposed());
        assert_eq!(Matrix::orthonormal(&[Vector([1.0, 1.0]), Vector([2.0, 2.0])]), Err(1));
    }
}
