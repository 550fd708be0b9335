//! Fits the model that it is given, and looks for blemishes on every back end.

#[path = "../tests/suite/blemishes.rs"]
mod blemishes;

use raystrip::{BackendKind, Error, Fit, Options, ScalarKind};
use std::path::Path;
use std::time::Instant;

const SIDE: usize = 600;
const TOLERANCE: f64 = 0.001;

fn main() -> Result<(), Error> {
    raystrip_benches::pipe::end_when_closed();
    let arguments = raystrip_benches::arguments();
    let model = Path::new(arguments.first().map_or("../examples/knot.obj", String::as_str));
    let start = Instant::now();
    let fit = Fit::with_triangles(model, TOLERANCE)?;
    println!("seconds = {:.1}", start.elapsed().as_secs_f64());
    println!("patches = {}\ntriangles = {}", fit.patches().len(), fit.triangles().len());
    let [kb, model_kb] = [fit.bytes, fit.model_bytes].map(|bytes| bytes as f64 / 1024.0);
    println!("kb = {kb:.1}\nmodel_kb = {model_kb:.1}");
    println!(
        "error_from_model = {:.2e}\nerror_to_model = {:.2e}",
        fit.error_from_model, fit.error_to_model
    );
    let scene = fit.scene(None);
    let objects = &scene[scene.find("[[object]]").unwrap_or(0)..];
    let shown = Path::new(env!("CARGO_TARGET_TMPDIR")).join("fit.toml");
    std::fs::write(&shown, side_by_side(model, &fit, &scene)).unwrap();
    println!("side_by_side = {}", shown.display());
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
    for (name, count) in ["f32", "fixed", "gpu"].into_iter().zip(blemishes::count(
        (model, TOLERANCE),
        objects,
        SIDE,
        &ways,
    )) {
        let blemishes::Blemishes { pinholes, specks, glints, seams } = count;
        println!(
            "{name}_pinholes = {pinholes}\n{name}_specks = {specks}\n{name}_glints = {glints}\n{name}_seams = {seams}"
        );
    }
    Ok(())
}

/// A scene of the model, its fit, and the fit with each patch in a colour of its own and triangles in red.
fn side_by_side(model: &Path, fit: &Fit, scene: &str) -> String {
    let place = |column: f64| {
        format!("position = {:?}\n", [0.7, 0.6, 0.0].map(|it| 0.8 * it * column * fit.diagonal))
    };
    let file = model.canonicalize().unwrap();
    let mut objects = scene.split("[[object]]\n");
    let head = objects.next().unwrap_or_default();
    let mut text = format!("{head}[[object]]\ntype = 'model'\nfile = '{}'\n", file.display());
    let mut rng = fastrand::Rng::with_seed(1);
    for object in objects {
        let object = object.replace("name = \"model\"\n", "").replace("parent = \"model\"\n", "");
        text += &format!("[[object]]\n{}{object}", place(1.0));
        let Some((keys, patches)) = object.split_once("[[object.patch]]") else {
            text += &format!("[[object]]\ncolor = '#ff3020'\n{}{object}", place(2.0));
            continue;
        };
        for patch in patches.split("[[object.patch]]") {
            let color =
                format!("color = '#{:x}{:x}{:x}'\n", rng.u8(50..200), rng.u8(110..), rng.u8(110..));
            text += &format!("[[object]]\n{color}{}{keys}[[object.patch]]{patch}", place(2.0));
        }
    }
    text
}
