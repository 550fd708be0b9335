//! Picks the lanes at run time.

use crate::parallel::on_roomy_stack;
use raystrip_core::internal::Lanes;
use raystrip_core::{Fixed, Scalar, Solver};

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug)]
pub enum InstructionSet {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    Avx512(fearless_simd::Avx512),
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    Avx2(fearless_simd::Avx2),
    #[cfg(target_arch = "aarch64")]
    Neon(fearless_simd::Neon),
    #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
    Simd128(fearless_simd::WasmSimd128),
    Scalar,
}

impl InstructionSet {
    /// Each one with its name, widest first. The last is always plain scalar code.
    pub fn available() -> impl Iterator<Item = (&'static str, Self)> {
        [
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            fearless_simd::Level::new().as_avx512().map(|token| ("avx512", Self::Avx512(token))),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            fearless_simd::Level::new().as_avx2().map(|token| ("avx2", Self::Avx2(token))),
            #[cfg(target_arch = "aarch64")]
            fearless_simd::Level::new().as_neon().map(|token| ("neon", Self::Neon(token))),
            #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
            fearless_simd::Level::new()
                .as_wasm_simd128()
                .map(|token| ("simd128", Self::Simd128(token))),
            Some(("scalar", Self::Scalar)),
        ]
        .into_iter()
        .flatten()
    }
}

/// Work that can run on any lanes of `S`. Its `run` must be `#[inline(always)]`.
pub trait Job<S>: Send {
    fn run<L: Lanes<Scalar = S>>(self, token: L::Token);
}

/// What the host adds to a number type.
pub trait Dispatch: Scalar {
    /// The closed-form solver, if the type has one.
    const CLOSED_FORM: Option<Solver<Self>>;

    fn dispatch(set: InstructionSet, job: impl Job<Self>);

    /// The same on 64 bytes of lanes, however many registers that takes. It suits one long chain of
    /// arithmetic, which leaves a processor idle; the ray caster has too few registers to gain.
    fn dispatch_widely(set: InstructionSet, job: impl Job<Self>) {
        Self::dispatch(set, job);
    }
}

#[inline(always)]
fn run<L: Lanes>(token: L::Token, job: impl Job<L::Scalar>) {
    L::outline(
        token,
        #[inline(always)]
        || job.run::<L>(token),
    );
}

/// Unoptimised, the inlined kernel's frames take several megabytes, which is more than threads have.
/// Generic code is built with its caller's flags, so debug assertions are the only sign of that.
#[inline(always)]
fn run_on_lanes<L: Lanes<Token: Send>>(token: L::Token, job: impl Job<L::Scalar>) {
    if cfg!(debug_assertions) {
        on_roomy_stack(Box::new(move || run::<L>(token, job)));
    } else {
        run::<L>(token, job);
    }
}

macro_rules! on_lanes {
    ($set:ident, $job:ident: $bits512:ident, $bits256:ident, $bits128:ident) => {
        match $set {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            InstructionSet::Avx512(token) => {
                run_on_lanes::<super::lanes::Wide<fearless_simd::$bits512<_>, _>>(token, $job)
            }
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            InstructionSet::Avx2(token) => {
                run_on_lanes::<super::lanes::Wide<fearless_simd::$bits256<_>, _>>(token, $job)
            }
            #[cfg(target_arch = "aarch64")]
            InstructionSet::Neon(token) => {
                run_on_lanes::<super::lanes::Wide<fearless_simd::$bits128<_>, _>>(token, $job)
            }
            #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
            InstructionSet::Simd128(token) => {
                run_on_lanes::<super::lanes::Wide<fearless_simd::$bits128<_>, _>>(token, $job)
            }
            InstructionSet::Scalar => run::<Self>((), $job),
        }
    };
}

macro_rules! dispatch_float {
    ($float:ty: $bits512:ident, $bits256:ident, $bits128:ident) => {
        impl Dispatch for $float {
            const CLOSED_FORM: Option<Solver<Self>> = Some(Solver::closed_form());

            fn dispatch(set: InstructionSet, job: impl Job<Self>) {
                on_lanes!(set, job: $bits512, $bits256, $bits128)
            }

            fn dispatch_widely(set: InstructionSet, job: impl Job<Self>) {
                on_lanes!(set, job: $bits512, $bits512, $bits512)
            }
        }
    };
}

dispatch_float!(f32: f32x16, f32x8, f32x4);
dispatch_float!(f64: f64x8, f64x4, f64x2);

impl Dispatch for Fixed {
    const CLOSED_FORM: Option<Solver<Self>> = None;

    /// One ray at a time, exactly as on a board.
    fn dispatch(_: InstructionSet, job: impl Job<Self>) {
        run::<Self>((), job);
    }
}
