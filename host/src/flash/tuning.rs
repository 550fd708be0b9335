//! How fast a board runs, and by which solver.

use super::Player;
use crate::error::{Error, Result};

/// The RP2040's rated clock, and the one that it has without raising its core's voltage.
const CLOCKS: [u8; 2] = [200, 125];

/// What sets a board's frame rate, besides the scene.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tuning {
    /// A Pico's clock. A Pico 2 keeps its own.
    pub megahertz: u8,
    /// Whether rays meet patches by the uniform solver.
    pub is_uniform: bool,
}

impl Default for Tuning {
    fn default() -> Self {
        Self { megahertz: CLOCKS[0], is_uniform: false }
    }
}

impl Tuning {
    /// With the clock that was asked for, in megahertz, if the board has it.
    pub fn new(player: &Player, clock: Option<&str>, is_uniform: bool) -> Result<Self> {
        let Some(clock) = clock else { return Ok(Self { is_uniform, ..Self::default() }) };
        if *player != Player::PICO {
            let board = player.name();
            return Err(Error::new(format!(
                "`--clock` is for the Pico; a {board} runs at 150 MHz"
            )));
        }
        let megahertz = clock.parse().ok().filter(|megahertz| CLOCKS.contains(megahertz));
        let unknown =
            || Error::new(format!("the clock is {clock}, but a Pico runs at 200 or 125 MHz"));
        Ok(Self { megahertz: megahertz.ok_or_else(unknown)?, is_uniform })
    }
}
