//! Materials as the scene stores them.

use crate::algebra::Vector;
use crate::number::{Lanes, Scalar};
use musli_zerocopy::ZeroCopy;

/// How a surface takes light.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[zero_copy(bounds = { T: ZeroCopy })]
#[repr(C)]
pub struct Finish<T> {
    /// Phong's `k_d`.
    pub diffuse: T,
    /// Phong's `k_s`.
    pub specular: T,
    /// Phong's `α`.
    pub shininess: T,
    /// The share of its colour that it shows with no light at all.
    pub glow: T,
}

/// How a surface sends rays on.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[zero_copy(bounds = { T: ZeroCopy })]
#[repr(C)]
pub struct Optics<T> {
    /// The share that it reflects.
    pub mirror: T,
    /// The share that it refracts.
    pub transparency: T,
    /// The index of refraction behind it.
    pub ior: T,
}

/// How a colour varies across an object.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[zero_copy(bounds = { S: ZeroCopy })]
#[repr(u32)]
pub enum Coloring<S> {
    /// Not at all.
    Plain,
    /// Towards these colours of the corners B, C and D.
    Corners([Vector<S, 3>; 3]),
    /// By the paint with this index.
    Paint(u32),
}

/// A material as the scene stores it, with colours as the shading model works on them.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[zero_copy(bounds = { S: ZeroCopy })]
#[repr(C)]
pub struct MaterialRecord<S> {
    /// The colour, that of corner A, or one that stands for a paint in a sketch.
    pub color: Vector<S, 3>,
    /// How it varies.
    pub coloring: Coloring<S>,
    /// How it takes light.
    pub finish: Finish<S>,
    /// How it sends rays on.
    pub optics: Optics<S>,
    /// Whether it blocks light.
    pub shadows: bool,
}

impl<S: Scalar> MaterialRecord<S> {
    /// How many rays go on from a hit, at most.
    pub fn forks(&self) -> u32 {
        u32::from(self.optics.mirror > S::default())
            + u32::from(self.optics.transparency > S::default())
    }

    /// The colour at a place on a piece, unless it is painted.
    #[inline(always)]
    pub(crate) fn color_at<L: Lanes<Scalar = S>>(&self, uv: Vector<L, 2>) -> Vector<L, 3> {
        let (token, Vector([u, v])) = (uv[0].token(), uv.unchecked());
        let Coloring::Corners([b, c, d]) = &self.coloring else { return self.color.splat(token) };
        let (a, b, c, d) =
            (self.color.splat(token), b.splat(token), c.splat(token), d.splat(token));
        let (low, high) = (a.small_along(b - a, u), d.small_along(c - d, u));
        low.small_along(high - low, v).checked()
    }
}

impl<L: Lanes> Finish<L> {
    #[inline(always)]
    pub(crate) fn all(value: L) -> Self {
        Self { diffuse: value, specular: value, shininess: value, glow: value }
    }

    #[inline(always)]
    pub(crate) fn take(&mut self, lanes: L::Mask, finish: &Finish<L::Scalar>) {
        self.diffuse = L::select(lanes, self.glow.with(finish.diffuse), self.diffuse);
        self.specular = L::select(lanes, self.glow.with(finish.specular), self.specular);
        self.shininess = L::select(lanes, self.glow.with(finish.shininess), self.shininess);
        self.glow = L::select(lanes, self.glow.with(finish.glow), self.glow);
    }
}
