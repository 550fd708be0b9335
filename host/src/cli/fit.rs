//! `raystrip fit`: a model as a scene of patches.

use super::arguments;
use super::io::{print, spare_inputs};
use super::scene_flags::start_threads;
use crate::console::warn;
use crate::error::{Error, Result};
use crate::{Fit, files};

pub fn run(arguments: &arguments::Fit) -> Result<()> {
    let arguments::Fit { model, output, tolerance, up, threads } = arguments;
    if output.extension().is_some_and(|extension| !extension.eq_ignore_ascii_case("toml")) {
        return Err(Error::file("write", output, "a fit is a scene, not a model or a picture")
            .with_help("give it a name that ends in .toml"));
    }
    spare_inputs(output, [model.clone()])?;
    start_threads(*threads)?;
    let fit = Fit::new(model, *tolerance)?;
    warn(fit.warnings.clone());
    files::write_whole(output, |out| Ok(out.write_all(fit.scene(*up).as_bytes())?))?;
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
