//! `raystrip palettes`: each named palette as a scene would spell it out, and on a terminal in its colours.

use super::io::print;
use crate::canvas::mix;
use crate::error::Result;
use raystrip_core::{Rgb, palettes};
use std::io::{IsTerminal, stdout};

/// Characters across a swatch.
const WIDTH: usize = 64;

pub fn run() -> Result<()> {
    print(|out| {
        for (name, colors) in palettes::NAMED {
            let words = colors.iter().map(|[r, g, b]| format!("\"#{r:02x}{g:02x}{b:02x}\""));
            writeln!(out, "{name:<8} [{}]", Vec::from_iter(words).join(", "))?;
            if stdout().is_terminal() {
                writeln!(out, "{:<8} {}\x1b[0m\n", "", swatch(colors))?;
            }
        }
        Ok(())
    })
}

fn swatch(colors: &[Rgb]) -> String {
    String::from_iter((0..WIDTH).map(|cell| {
        let place = (cell as f64 + 0.5) / WIDTH as f64 * (colors.len() - 1) as f64;
        let [r, g, b] = mix(colors[place as usize], colors[place as usize + 1], place.fract());
        format!("\x1b[48;2;{r};{g};{b}m ")
    }))
}
