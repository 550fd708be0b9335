//! `raystrip fit`: a model as a scene of patches.

use super::arguments;
use super::{print, start_threads};
use crate::error::{Error, Result};
use crate::model::Format;
use crate::{Fit, draft};

pub fn run(arguments: &arguments::Fit) -> Result<()> {
    let arguments::Fit { model, output, tolerance, up, threads } = arguments;
    if Format::of(output).is_some() {
        return Err(Error::file("write", output, "a fit is a scene, not a model")
            .with_help("give it a name that ends in .toml"));
    }
    start_threads(*threads)?;
    let fit = Fit::new(model, *tolerance)?;
    draft::write_whole(output, |out| Ok(out.write_all(fit.scene(*up).as_bytes())?))?;
    let error =
        |share: f64| format!("{share:.2e} of the diagonal, which is {:.2e}", share * fit.diagonal);
    let rows = [
        ("patches", fit.patches().len().to_string()),
        ("bytes", format!("{}, where the model takes {}", fit.bytes, fit.model_bytes)),
        ("model to fit", error(fit.error_from_model)),
        ("fit to model", error(fit.error_to_model)),
    ];
    print(|out| {
        writeln!(out, "{} is within {tolerance} of {}", output.display(), model.display())?;
        rows.iter().try_for_each(|(name, value)| writeln!(out, "  {name:<16}{value}"))
    })
}
