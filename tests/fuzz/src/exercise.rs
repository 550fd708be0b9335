//! What any input has to get through: a result or an error that says where, and never a panic.

use raystrip::core::Time;
use raystrip::{
    Axis, BackendKind, Board, Error, Options, Renderer, ScalarKind, SceneFile, Simd, SolverKind,
    StripFile,
};

/// Valid scenes may take minutes, so those that ask for more than this of a costly key are only read.
const COSTLY: [(&str, f64); 3] = [("cuts", 16.0), ("samples", 6.0), ("density", 12.0)];

const NAME: &str = "fuzz.toml";

fn assert_placed(error: &Error, name: &str) {
    assert!(error.to_string().contains(name), "no place in: {error}");
}

/// Reads bytes as a scene file. Returns whether that worked.
pub fn scene(bytes: &[u8]) -> bool {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(NAME);
    std::fs::write(&path, bytes).unwrap();
    let read = SceneFile::open(path).map(|file| (file.size(), file.duration()));
    read.inspect_err(|error| assert_placed(error, NAME)).is_ok()
}

/// Reads bytes as a map, and draws a scene on it in each view. Returns whether that worked.
pub fn map(bytes: &[u8]) -> bool {
    let (bytes, mut options) = (bytes.to_vec(), Options::default());
    options.scalar = ScalarKind::Fixed;
    let leds = StripFile::from_bytes(NAME, b"strip.map = 'fuzz'", move |_| Some(bytes.clone()));
    ["wire", "front", "inside"].iter().all(|view| {
        let text = format!("screen.view = '{view}'\nobject = [{{ type = 'ball' }}]");
        let file = SceneFile::parse(NAME, &text).unwrap().with_strip(leds.as_ref().unwrap());
        let drawn = Renderer::new(&file, &options).and_then(|it| it.render(Time::ZERO));
        drawn.inspect_err(|error| assert_placed(error, "fuzz:")).is_ok()
    })
}

/// Reads bytes as a model and draws it. Returns whether that worked.
pub fn model(extension: &str, bytes: &[u8]) -> bool {
    let folder = tempfile::tempdir().unwrap();
    let name = format!("fuzz.{extension}");
    let path = folder.path().join(&name);
    std::fs::write(&path, bytes).unwrap();
    let mut options = Options::default();
    options.scalar = ScalarKind::F64;
    let drawn = SceneFile::open_model(path, Axis::Z).and_then(|file| draw(&file, &options));
    drawn.inspect_err(|error| assert_placed(error, &name)).is_ok()
}

/// Draws a scene's text in every way but on a GPU, and bakes it. Returns whether any way worked.
pub fn picture(text: &str) -> bool {
    let file = match SceneFile::parse(NAME, text) {
        Ok(file) => file,
        Err(error) => {
            assert_placed(&error, NAME);
            return false;
        }
    };
    if text.parse::<toml::Table>().map_or(true, |table| is_costly("", &table.into())) {
        return false;
    }
    let ways = [
        (BackendKind::Cpu, ScalarKind::F64, SolverKind::ClosedForm, Simd::SCALAR),
        (BackendKind::Cpu, ScalarKind::F32, SolverKind::Stepped, Simd::best()),
        (BackendKind::Cpu, ScalarKind::F32, SolverKind::Uniform, Simd::SCALAR),
        (BackendKind::Cpu, ScalarKind::Fixed, SolverKind::Stepped, Simd::SCALAR),
        (BackendKind::Raster, ScalarKind::F32, SolverKind::Stepped, Simd::best()),
    ];
    let drawn = ways.map(|way| {
        let mut options = Options::default();
        (options.backend, options.scalar, options.solver, options.simd) = way;
        draw(&file, &options).is_ok()
    });
    _ = Board::PICO.bake(&file);
    drawn.contains(&true)
}

fn draw(file: &SceneFile, options: &Options) -> Result<(), Error> {
    let size: Vec<_> = file.size().iter().map(|&length| length.min(4)).collect();
    let renderer = Renderer::new(&file.clone().with_size(&size).with_antialias(1), options)?;
    for micros in [1_300_000, u64::MAX] {
        let picture = renderer.render(Time::from_micros(micros))?;
        assert_eq!(picture.pixels().len(), size.iter().product::<u32>() as usize);
    }
    Ok(())
}

fn is_costly(key: &str, value: &toml::Value) -> bool {
    match value {
        toml::Value::Table(table) => table.iter().any(|(key, value)| is_costly(key, value)),
        toml::Value::Array(items) => items.iter().any(|item| is_costly(key, item)),
        _ => {
            let number = value.as_float().or(value.as_integer().map(|whole| whole as f64));
            let is_within_limits = |number: f64| number <= 16_384.0;
            COSTLY.iter().any(|&(name, most)| {
                name == key && number.is_some_and(|n| n > most && is_within_limits(n))
            })
        }
    }
}
