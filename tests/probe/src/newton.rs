//! The usual way, for comparison.

use raystrip_core::Solver;
use raystrip_core::internal::{Method, solver, taylor};
use raystrip_core::roots::Quartic;

/// Only so that a cycle ends.
const GIVE_UP: usize = 1000;

/// Newton's method on each quartic from its near end, until it converges or leaves the patch.
pub const fn newton() -> Solver<f32> {
    solver(Method::ClosedForm(iterate))
}

fn iterate(quartic: &Quartic<f32>, tolerance: f32) -> Option<f32> {
    let (mut x, ends_below) = (0.0, quartic.value(1.0) <= 0.0);
    for _ in 0..GIVE_UP {
        let [value, slope, _] = taylor(quartic, x);
        let next = x - value / slope;
        if value.abs() <= tolerance {
            return Some(x);
        } else if (0.0..=1.0).contains(&next) {
            x = next;
        } else if ends_below && x < 1.0 {
            x = 1.0;
        } else {
            return None;
        }
    }
    None
}
