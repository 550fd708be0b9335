//! `raystrip fit`: a model as a scene of patches, and of triangles where those are cheaper.

use super::arguments;
use super::io::{print, spare_inputs};
use super::progress::Progress;
use super::scene_flags::start_threads;
use crate::console::warn;
use crate::error::{Error, Result};
use crate::{Fit, SceneFile, files};

pub fn run(arguments: &arguments::Fit) -> Result<()> {
    let arguments::Fit { model, output, tolerance, up, threads } = arguments;
    if output.extension().is_some_and(|extension| !extension.eq_ignore_ascii_case("toml")) {
        return Err(Error::file("write", output, "a fit is a scene, not a model or a picture")
            .with_help("give it a name that ends in .toml"));
    }
    spare_inputs(output, [model.clone()])?;
    start_threads(*threads)?;
    // The file is opened first, so that a path that cannot be written fails before the long work.
    let fit = files::write_whole(output, |out| {
        let progress = Progress::new(1000);
        let fit = Fit::of_file(model, *tolerance, &|share| progress.reach(share))?;
        drop(progress);
        warn(fit.warnings.clone());
        let scene = fit.scene(*up);
        check_that_it_opens(&scene)?;
        out.write_all(scene.as_bytes())?;
        Ok(fit)
    })?;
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

fn check_that_it_opens(scene: &str) -> Result<()> {
    let opened = SceneFile::parse("the fit", scene)
        .and_then(|file| file.recentered(false).0.compile::<f32, 3>().map(drop));
    opened.map_err(|error| {
        Error::new(format!("nothing is written, since it would not open: {}", error.0.message))
            .with_help("draw the model as it is, or give a larger `--tolerance`")
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_scene_that_would_not_open_is_not_written() {
        let ball = "[[object]]\ntype = 'ball'\n";
        check_that_it_opens(ball).unwrap();
        let long = ball.to_owned() + &" ".repeat(crate::limits::SCENE_BYTES as usize);
        assert!(check_that_it_opens(&long).unwrap_err().to_string().contains("limit of 64 MiB"));
        assert!(check_that_it_opens(&format!("{ball}radius = 1e30")).is_err());
    }
}
