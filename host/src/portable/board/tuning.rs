//! How fast a board runs, and by which solver.

use super::BoardKind;
use crate::error::{Error, Result};

/// What sets a board's frame rate, besides the scene.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tuning {
    /// The clock.
    pub megahertz: u8,
    /// Whether rays meet patches by the uniform solver.
    pub is_uniform: bool,
}

impl Default for Tuning {
    fn default() -> Self {
        Self { megahertz: BoardKind::PICO.clocks[0], is_uniform: false }
    }
}

impl Tuning {
    /// With the clock that was asked for, in megahertz, if the board has it.
    pub fn new(board: &BoardKind, clock: Option<&str>, is_uniform: bool) -> Result<Self> {
        let Some(clock) = clock else { return Ok(Self { megahertz: board.clocks[0], is_uniform }) };
        let megahertz = clock.parse().ok().filter(|megahertz| board.clocks.contains(megahertz));
        let unknown = || {
            let clocks = Vec::from_iter(board.clocks.iter().map(u8::to_string)).join(" or ");
            Error::new(format!("the clock is {clock}, but a {} runs at {clocks} MHz", board.name))
        };
        Ok(Self { megahertz: megahertz.ok_or_else(unknown)?, is_uniform })
    }
}
