//! The ceilings of the patch tests in the shipped players.

use crate::program::overlays_for;
use crate::proof::{Prover, Unit, rounds_of_patch_test};
use crate::shipped_player;
use raystrip::board::BoardKind;
use raystrip::core::{Fixed, Scalar};
use std::any::type_name;

/// The name of the function that a scene calls for each patch.
pub fn patch_test<S: Scalar>(is_uniform: bool) -> String {
    if is_uniform {
        "PatchRecord::meet_in".into()
    } else {
        format!("meet_apart::<{}>", type_name::<S>())
    }
}

/// The stepped solver's and the uniform one's: in cycles on a Pico, and in instructions on a Pico 2.
pub fn ceilings_of(board: &'static BoardKind) -> [u64; 2] {
    if board.has_floats {
        prove::<f32>(board, Unit::Instructions)
    } else {
        prove::<Fixed>(board, Unit::PicoCycles)
    }
}

fn prove<S: Scalar>(board: &'static BoardKind, unit: Unit) -> [u64; 2] {
    [false, true].map(|is_uniform| {
        let (elf, overlays) = (&shipped_player(board).elf, overlays_for(3, is_uniform));
        let mut prover = Prover::new(elf, &overlays, unit, rounds_of_patch_test::<S>());
        prover.ceiling(&patch_test::<S>(is_uniform)).unwrap_or_else(|refusal| panic!("{refusal:?}"))
    })
}
