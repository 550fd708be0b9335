//! The tests on emulators, in a module by whose name `tests/run` sets them apart.

mod emulated {
    mod ceilings;
    mod cortex_m;
    mod expected;
    mod firmware;
    mod memory;
    mod proofs;
    mod prover;
}
