//! `raystrip fit`: a model as a scene of patches, and of triangles where those are cheaper.

use super::arguments;
use super::io::{print, spare_inputs};
use super::progress::Progress;
use super::scene_flags::start_threads;
use crate::console::warn;
use crate::error::{Error, Result};
use crate::{Fit, files, limits};

pub fn run(arguments: &arguments::Fit) -> Result<()> {
    let arguments::Fit { model, output, tolerance, up, threads } = arguments;
    if output.extension().is_some_and(|extension| !extension.eq_ignore_ascii_case("toml")) {
        return Err(Error::file("write", output, "a fit is a scene, not a model or a picture")
            .with_help("give it a name that ends in .toml"));
    }
    spare_inputs(output, [model.clone()])?;
    start_threads(*threads)?;
    let progress = Progress::new(1000);
    let fit = Fit::of_file(model, *tolerance, true, &|share| progress.reach(share))?;
    drop(progress);
    let (scene, mut warnings) = (fit.scene(*up), fit.warnings.clone());
    if scene.len() as u64 > limits::SCENE_BYTES {
        let (name, most) = (output.display(), limits::SCENE_BYTES >> 20);
        warnings.push(format!(
            "{name} is over the {most} MiB that a scene may have; draw the model as it is, or give a larger `--tolerance`"
        ));
    }
    warn(warnings);
    files::write_whole(output, |out| Ok(out.write_all(scene.as_bytes())?))?;
    let error =
        |share: f64| format!("{share:.2e} of the diagonal, which is {:.2e}", share * fit.diagonal);
    let rows = [
        ("patches", fit.patches().len().to_string()),
        ("triangles", fit.triangles().len().to_string()),
        ("bytes", format!("{}, where the model takes {}", fit.bytes, fit.model_bytes)),
        ("model to fit", error(fit.error_from_model)),
        ("fit to model", error(fit.error_to_model)),
    ];
    print(|out| {
        writeln!(out, "{} is within {tolerance} of {}", output.display(), model.display())?;
        rows.iter().try_for_each(|(name, value)| writeln!(out, "  {name:<16}{value}"))
    })
}
