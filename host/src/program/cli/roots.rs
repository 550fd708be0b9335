//! `raystrip roots`: the real roots of quartics.

use super::io::{full_precision, print, read_input};
use crate::ScalarKind;
use crate::error::{Error, Result};
use crate::table::quartics::read_quartics;
use raystrip_core::Float;
use raystrip_core::roots::Quartic;
use std::path::Path;

pub fn run(scalar: ScalarKind) -> Result<()> {
    let solve = if scalar == ScalarKind::F32 { solve::<f32> } else { solve::<f64> };
    let (name, text) = read_input(Path::new("-"))?;
    let at_line = |(line, cause)| Error::new(format!("{name}:{line}: {cause}"));
    let equations = read_quartics(&text).map_err(at_line)?;
    let answer = |&(line, terms): &_| solve(terms).map_err(|cause| at_line((line, cause)));
    let answers = equations.iter().map(answer).collect::<Result<Vec<_>>>()?;
    print(|out| answers.iter().try_for_each(|roots| writeln!(out, "{}", roots.join(" "))))
}

fn solve<S: Float>(given: [f64; 5]) -> Result<Vec<String>, String> {
    let terms = given.map(S::from_f64);
    for (exact, rounded) in given.into_iter().zip(terms.map(S::to_f64)) {
        if !rounded.is_finite() || (rounded == 0.0) != (exact == 0.0) {
            return Err(format!("{exact:e} is beyond the range of {}", S::NAME));
        }
    }
    if terms == [S::default(); 5] {
        return Err("every coefficient is zero, so every number is a root".into());
    }
    Ok(Quartic::new(terms).roots().iter().map(|root| full_precision(root.to_f64())).collect())
}
