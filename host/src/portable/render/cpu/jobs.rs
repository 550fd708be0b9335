//! A caller's slices, as work for any lanes.

use super::dispatch::Job;
use raystrip_core::internal::{Lanes, Records, any_hits, first_roots_in_unit, nearest_hits};
use raystrip_core::roots::Quartic;
use raystrip_core::{Hit, Ray, Scalar};

pub struct NearestHits<'a, S, const N: usize> {
    pub scene: &'a Records<'a, S, N>,
    pub rays: &'a [Ray<S, N>],
    pub hits: &'a mut [Option<Hit<S, N>>],
}

impl<S: Scalar, const N: usize> Job<S> for NearestHits<'_, S, N> {
    #[inline(always)]
    fn run<L: Lanes<Scalar = S>>(self, token: L::Token) {
        nearest_hits::<L, N>(self.scene, token, self.rays, self.hits);
    }
}

pub struct AnyHits<'a, S, const N: usize> {
    pub scene: &'a Records<'a, S, N>,
    pub rays: &'a [(Ray<S, N>, S)],
    pub blocked: &'a mut [bool],
}

impl<S: Scalar, const N: usize> Job<S> for AnyHits<'_, S, N> {
    #[inline(always)]
    fn run<L: Lanes<Scalar = S>>(self, token: L::Token) {
        any_hits::<L, N>(self.scene, token, self.rays, self.blocked);
    }
}

pub struct FirstRoots<'a, S> {
    pub quartics: &'a [Quartic<S>],
    pub roots: &'a mut [Option<S>],
}

impl<S: Scalar> Job<S> for FirstRoots<'_, S> {
    #[inline(always)]
    fn run<L: Lanes<Scalar = S>>(self, token: L::Token) {
        first_roots_in_unit::<L>(token, self.quartics, self.roots);
    }
}
