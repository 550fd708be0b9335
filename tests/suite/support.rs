//! What the tests share.

use fastrand::Rng;
use raystrip::core::{
    Camera, Material, Scalar, SceneBuilder, Screen, Shading, Shape, StoredScene, Transform, Vector,
};
use raystrip::core::{Rgb, Time};
use raystrip::{Heap, Options, Renderer, ScalarKind, SceneFile};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

pub type Point = Vector<f64, 3>;
pub type Builder<S> = SceneBuilder<S, 3, Heap>;

/// A number from `-reach` to `reach`.
pub fn signed(rng: &mut Rng, reach: f64) -> f64 {
    reach * (2.0 * rng.f64() - 1.0)
}

pub fn in_cube(rng: &mut Rng, reach: f64) -> Point {
    Vector([(); 3].map(|()| signed(rng, reach)))
}

pub fn any_direction(rng: &mut Rng) -> Point {
    std::iter::repeat_with(|| in_cube(rng, 1.0))
        .find(|point| (0.1..1.0).contains(&point.length()))
        .unwrap()
        .normalized()
}

pub fn any_rotation(rng: &mut Rng) -> Transform<f64, 3> {
    let turn = |all: Transform<f64, 3>, plane| {
        all.then(&Transform::rotation(plane, signed(rng, 180.0)).unwrap())
    };
    [[0, 1], [1, 2], [0, 1]].into_iter().fold(Transform::identity(), turn)
}

/// A scene of the shapes that `add` returns, for casting rays at.
pub fn scene_of<S: Scalar>(
    add: impl FnOnce(&mut Builder<S>) -> Vec<Shape<3>>,
) -> StoredScene<S, 3, Heap> {
    let mut builder = Builder::new(Shading::phong()).unwrap();
    let material = builder.add_material(Material::new([255; 3])).unwrap();
    for shape in add(&mut builder) {
        builder.add_object(&shape, material).unwrap();
    }
    builder.build(&Camera::new([0.0; 3]), &Screen::new(&[1]).unwrap()).unwrap()
}

/// The pixels of a scene file's text at a moment, in a number type.
pub fn render_in(scalar: ScalarKind, text: &str, seconds: f64) -> Vec<Rgb> {
    let mut options = Options::default();
    options.scalar = scalar;
    let renderer = SceneFile::parse("scene.toml", text)
        .and_then(|file| Renderer::new(&file, &options))
        .unwrap_or_else(|error| panic!("{error}"));
    renderer.render(Time::from_micros((seconds * 1e6).round() as u64)).unwrap().pixels().collect()
}

pub fn render(text: &str, seconds: f64) -> Vec<Rgb> {
    render_in(ScalarKind::F64, text, seconds)
}

pub const SCALARS: [ScalarKind; 3] = [ScalarKind::F64, ScalarKind::F32, ScalarKind::Fixed];

/// The most that any channel of any pixel differs.
pub fn difference(these: &[Rgb], those: &[Rgb]) -> u8 {
    assert_eq!(these.len(), those.len());
    these
        .as_flattened()
        .iter()
        .zip(those.as_flattened())
        .map(|(a, b)| a.abs_diff(*b))
        .max()
        .unwrap()
}

/// How many pixels have a channel that differs by more than so many levels.
pub fn count_past(levels: u8, these: &[Rgb], those: &[Rgb]) -> usize {
    assert_eq!(these.len(), those.len());
    these.iter().zip(those).filter(|(a, b)| difference(&[**a], &[**b]) > levels).count()
}

/// The same text from Windows, from an old Mac, and with no last line end.
pub fn saved(text: &str) -> [Vec<u8>; 4] {
    let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let utf16 = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    [
        windows.into(),
        utf16,
        text.replace('\n', "\r").into(),
        text.trim_end().replace(' ', " \t").into(),
    ]
}

/// Gives the same numbers each time, unless `RAYSTRIP_SEED` asks for others.
pub fn seeded() -> Rng {
    Rng::with_seed(std::env::var("RAYSTRIP_SEED").map_or(7, |seed| seed.parse().unwrap()))
}

/// The project's folder.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// The files of one kind in a folder of the project, in order. There are some.
pub fn files_in(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries =
        std::fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> =
        entries.filter(|path| path.extension() == Some(extension.as_ref())).collect();
    paths.sort();
    assert!(!paths.is_empty(), "no .{extension} in {folder}");
    paths
}

/// Its width and height, and its bytes.
pub fn read_png(path: &Path) -> ([u32; 2], Vec<u8>) {
    let file = std::io::BufReader::new(std::fs::File::open(path).unwrap());
    let mut reader = png::Decoder::new(file).read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    let info = reader.next_frame(&mut bytes).unwrap();
    ([info.width, info.height], bytes)
}

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_raystrip");

/// A folder to run the program in, with no display, and no boards but the folders `a` and `b` in it and
/// those that its file `ports` lists.
pub struct Desk(tempfile::TempDir);

impl Desk {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn png(&self, name: &str) -> ([u32; 2], Vec<u8>) {
        read_png(&self.path(name))
    }

    fn start(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env_remove("DISPLAY").stdin(Stdio::null());
        command.env("RAYSTRIP_DRIVES", std::env::join_paths(["a", "b"]).unwrap());
        command
            .env("RAYSTRIP_PORTS", std::fs::read_to_string(self.path("ports")).unwrap_or_default());
        command
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.start(PROGRAM);
        command.args(arguments.split_whitespace());
        command
    }

    /// A line for Bash, in which `raystrip` is the program.
    #[cfg(unix)]
    pub fn shell(&self, line: &str) -> Command {
        let mut command = self.start("bash");
        command.args(["-c", &format!("raystrip() {{ \"$0\" \"$@\"; }}\n{line}"), PROGRAM]);
        command
    }

    /// The output of a run that succeeds.
    pub fn run(&self, arguments: &str) -> String {
        let output = self.command(arguments).output().unwrap();
        assert!(
            output.status.success(),
            "{arguments}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8(output.stdout).unwrap()
    }

    /// What a run that succeeds says on standard error.
    pub fn remarks(&self, arguments: &str) -> String {
        let output = self.command(arguments).output().unwrap();
        let remarks = String::from_utf8_lossy(&output.stderr).into_owned();
        assert!(output.status.success(), "{arguments}: {remarks}");
        remarks
    }

    /// Checks that a run is refused, with these words and no output.
    pub fn refuses(&self, arguments: &str, words: &str) {
        let output = self.command(arguments).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            matches!(output.status.code(), Some(1 | 2))
                && message.contains(words)
                && output.stdout.is_empty(),
            "{arguments}: {message}"
        );
    }
}

/// A program that is ended with the test, even one that fails.
pub struct Running(pub Child);

impl Running {
    pub fn signal(&self, name: &str) {
        assert!(
            Command::new("sh")
                .arg("-c")
                .arg(format!("kill -{name} {}", self.0.id()))
                .status()
                .unwrap()
                .success()
        );
    }

    pub fn succeeds(&mut self) -> bool {
        eventually("the program ends", || self.0.try_wait().unwrap()).success()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).ok();
    }
}

/// Waits for something to come about. The deadline only keeps a broken test from hanging.
pub fn eventually<T>(what: &str, mut look: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        match look() {
            Some(found) => return found,
            None => {
                assert!(start.elapsed() < Duration::from_secs(60), "gave up waiting until {what}")
            }
        }
        std::thread::sleep(Duration::from_millis(10));
    }
}
