//! Fits the model that it is given, and looks for blemishes in a free-form one on every back end.

#[path = "../tests/suite/blemishes.rs"]
mod blemishes;

use raystrip::{BackendKind, Error, Fit, Options, ScalarKind, SceneFile};
use std::path::Path;
use std::time::Instant;

const SIDE: usize = 600;

fn main() -> Result<(), Error> {
    raystrip_benches::pipe::end_when_closed();
    let arguments = raystrip_benches::arguments();
    let model = Path::new(arguments.first().map_or("../examples/mug.bpt", String::as_str));
    let start = Instant::now();
    let fit = Fit::new(model, 0.001)?;
    println!("seconds = {:.1}", start.elapsed().as_secs_f64());
    println!("patches = {}\nkb = {:.1}", fit.patches().len(), fit.bytes as f64 / 1024.0);
    println!(
        "error_from_model = {:.2e}\nerror_to_model = {:.2e}",
        fit.error_from_model, fit.error_to_model
    );
    if !SceneFile::open(model)?.has_free_forms() {
        return Ok(());
    }
    let way = |backend, scalar| {
        let mut options = Options::default();
        (options.backend, options.scalar) = (backend, scalar);
        options
    };
    let ways = [
        way(BackendKind::Cpu, ScalarKind::F32),
        way(BackendKind::Cpu, ScalarKind::Fixed),
        way(BackendKind::Gpu, ScalarKind::F32),
    ];
    let scene = fit.scene(None);
    let objects = &scene[scene.find("[[object]]").unwrap_or(0)..];
    for (name, count) in
        ["f32", "fixed", "gpu"].into_iter().zip(blemishes::count(model, objects, SIDE, &ways))
    {
        let blemishes::Blemishes { pinholes, specks, glints } = count;
        println!(
            "{name}_pinholes = {pinholes}\n{name}_specks = {specks}\n{name}_glints = {glints}"
        );
    }
    Ok(())
}
