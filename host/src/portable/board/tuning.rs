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
    /// Whether it takes the fast boot loader.
    pub has_fast_flash: bool,
}

impl Default for Tuning {
    fn default() -> Self {
        Self { megahertz: BoardKind::PICO.clocks[0], is_uniform: false, has_fast_flash: false }
    }
}

impl Tuning {
    /// With the clock that was asked for, in megahertz, if the board can be tuned so.
    pub fn new(
        board: &BoardKind,
        clock: Option<&str>,
        is_uniform: bool,
        has_fast_flash: bool,
    ) -> Result<Self> {
        let name = board.name;
        if has_fast_flash && !board.has_boot_loader {
            return Err(Error::new(format!("a {name} finds out by itself how fast its flash is")));
        }
        let megahertz = clock.map_or(Ok(board.clocks[0]), |clock| {
            clock.parse().ok().filter(|it| board.clocks.contains(it)).ok_or_else(|| {
                let clocks = Vec::from_iter(board.clocks.iter().map(u8::to_string)).join(" or ");
                Error::new(format!("the clock is {clock}, but a {name} runs at {clocks} MHz"))
            })
        })?;
        Ok(Self { megahertz, is_uniform, has_fast_flash })
    }
}
