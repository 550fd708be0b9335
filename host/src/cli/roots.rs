//! `raystrip roots`: the real roots of quartics.

use super::{finite_number, full_precision, print, read_input};
use crate::error::{Error, Result};
use crate::{ScalarKind, SolverKind};
use raystrip_core::Float;
use raystrip_core::roots::Quartic;
use std::path::Path;

pub fn run(scalar: ScalarKind, solver: SolverKind) -> Result<()> {
    let solve = match (scalar, solver) {
        (ScalarKind::F64, SolverKind::ClosedForm) => solve::<f64>,
        (ScalarKind::F32, SolverKind::ClosedForm) => solve::<f32>,
        _ => return Err(Error::new("every root takes the closed-form solver, in f32 or f64")),
    };
    let (name, text) = read_input(Path::new("-"))?;
    let equations = text
        .lines()
        .map(|line| line.split('#').next().unwrap_or("").trim())
        .zip(1..)
        .filter(|(line, _)| !line.is_empty());
    let answer = |(line, number): (&str, usize)| {
        solve(line).map_err(|cause| Error::new(format!("{name}:{number}: {cause}")))
    };
    let answers = equations.map(answer).collect::<Result<Vec<_>>>()?;
    print(|out| answers.iter().try_for_each(|roots| writeln!(out, "{}", roots.join(" "))))
}

fn solve<S: Float>(line: &str) -> Result<Vec<String>, String> {
    let words = line
        .split(|c: char| c.is_whitespace() || c == ',' || c == ';')
        .filter(|word| !word.is_empty());
    let number = |word: &str| {
        let (exact, rounded) = finite_number(word).map(|number| (number, S::from_f64(number)))?;
        let fits = rounded.to_f64().is_finite() && (rounded.to_f64() == 0.0) == (exact == 0.0);
        if fits { Ok(rounded) } else { Err(format!("{word} is beyond the range of {}", S::NAME)) }
    };
    let terms = words.map(number).collect::<Result<Vec<_>, _>>()?;
    let terms: [S; 5] = terms
        .try_into()
        .map_err(|terms: Vec<S>| format!("a line needs 5 coefficients, not {}", terms.len()))?;
    if terms == [S::default(); 5] {
        return Err("every coefficient is zero, so every number is a root".into());
    }
    Ok(Quartic::new(terms).roots().iter().map(|root| full_precision(root.to_f64())).collect())
}
