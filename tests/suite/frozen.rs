//! The scenes in `tests/frozen`, which every release has to load and draw alike.

use crate::schema::{Use, Vocabulary};
use crate::support::*;
use raystrip::core::{Led, Rgb, Time};
use raystrip::{BackendKind, Error, Options, Renderer, ScalarKind, SceneFile};
use std::collections::BTreeSet;
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use toml::Value;

const MOMENTS: [u64; 4] = [0, 1300, 2700, 4400];

/// Another processor may round a channel the other way.
const LEVELS: u8 = 1;

pub fn scenes() -> Vec<PathBuf> {
    files_in("tests/frozen/v1", "toml")
}

/// All that a scene gives its user.
struct Outcome {
    width: u32,
    /// Each moment below the last, and then the same through the polygon pipeline if it sets that up.
    pixels: Vec<Rgb>,
    /// Its duration, and the bytes for its LEDs if it has any.
    facts: String,
}

impl Outcome {
    fn of(path: &Path) -> Result<Self, Error> {
        let (file, text) = (SceneFile::open(path)?, fs::read_to_string(path).unwrap());
        let keys: toml::Table = text.parse().unwrap();
        let frames = |backend, scalar| {
            let mut options = Options::default();
            (options.backend, options.scalar) = (backend, scalar);
            let renderer = Renderer::new(&file, &options)?;
            let moments = &MOMENTS[..if renderer.is_animated() { MOMENTS.len() } else { 1 }];
            let frame = |&millis: &u64| renderer.render(Time::from_millis(millis));
            moments.iter().map(frame).collect::<Result<Vec<_>, _>>()
        };
        let mut pictures = frames(BackendKind::Cpu, ScalarKind::F64)?;
        if keys.contains_key("raster") {
            pictures.extend(frames(BackendKind::Raster, ScalarKind::F64)?);
        }
        let mut facts = format!("duration {:.3}\n", file.duration().as_secs_f64());
        if keys.contains_key("strip") {
            let strip = file.strip()?;
            let mut leds = vec![Led::OFF; strip.count()];
            for picture in &pictures {
                let bytes: Vec<_> = picture.on_strip(&strip, &mut leds)?.wire_bytes().collect();
                writeln!(facts, "wire {bytes:?}").unwrap();
            }
        }
        let pixels = pictures.iter().flat_map(|picture| picture.pixels()).collect();
        Ok(Self { width: file.size()[0], pixels, facts })
    }

    fn recorded(scene: &Path) -> Option<Self> {
        let facts = fs::read_to_string(scene.with_extension("txt")).ok()?;
        let ([width, _], bytes) = read_png(&scene.with_extension("png"));
        Some(Self { width, pixels: bytes.as_chunks().0.to_vec(), facts })
    }

    fn record(&self, scene: &Path) {
        let (file, height) = (scene.with_extension("png"), self.pixels.len() as u32 / self.width);
        let mut encoder = png::Encoder::new(fs::File::create(file).unwrap(), self.width, height);
        encoder.set_color(png::ColorType::Rgb);
        encoder.write_header().unwrap().write_image_data(self.pixels.as_flattened()).unwrap();
        fs::write(scene.with_extension("txt"), &self.facts).unwrap();
    }

    fn is_like(&self, other: &Self) -> bool {
        (self.width, self.pixels.len()) == (other.width, other.pixels.len())
            && self.facts.lines().eq(other.facts.lines())
            && difference(&self.pixels, &other.pixels) <= LEVELS
    }
}

#[test]
fn each_gives_what_it_always_has() {
    let has_changed = |scene: &PathBuf| {
        let outcome = Outcome::of(scene).unwrap_or_else(|error| panic!("{error}"));
        outcome.record(&Path::new(env!("CARGO_TARGET_TMPDIR")).join(scene.file_name().unwrap()));
        !Outcome::recorded(scene).is_some_and(|recorded| recorded.is_like(&outcome))
    };
    let changed: Vec<_> = scenes().into_iter().filter(has_changed).collect();
    assert!(changed.is_empty(), "{changed:?} now give what is in {}", env!("CARGO_TARGET_TMPDIR"));
}

#[test]
fn between_them_every_word_is_used_and_every_key_makes_a_difference() {
    let (vocabulary, desk) = (Vocabulary::new(), Desk::new());
    fs::create_dir(desk.path("models")).unwrap();
    for model in fs::read_dir(root().join("tests/frozen/v1/models")).unwrap().flatten() {
        fs::copy(model.path(), desk.path("models").join(model.file_name())).unwrap();
    }
    let mut unproved: BTreeSet<_> = vocabulary.all();
    assert!(unproved.len() > 150);
    for path in scenes() {
        let scene = Value::Table(fs::read_to_string(&path).unwrap().parse().unwrap());
        let outcome = Outcome::of(&path).unwrap();
        let uses = vocabulary.used_by(&scene);
        // A scene that is refused shows only that the key is read, not that it has any effect.
        let looks_different = |changed: Value| {
            desk.write("changed.toml", toml::to_string(&changed).unwrap());
            Outcome::of(&desk.path("changed.toml")).is_ok_and(|other| !other.is_like(&outcome))
        };
        for used in &uses {
            let matters = || changes(&scene, used, &uses).into_iter().any(looks_different);
            // A file with no version is of the first.
            if unproved.contains(&used.name)
                && (used.is_word || used.path == ["version"] || matters())
            {
                unproved.remove(&used.name);
            }
        }
    }
    assert!(unproved.is_empty(), "no frozen scene depends on {unproved:?}");
}

/// The scene without a key, with that key's numbers nudged, with its list one shorter, and with its
/// value swapped for that of each other use of the key.
fn changes(scene: &Value, used: &Use, uses: &[Use]) -> Vec<Value> {
    let ((key, holder), mut changes) = (used.path.split_last().unwrap(), vec![scene.clone(); 3]);
    at(&mut changes[0], holder).as_table_mut().unwrap().remove(key);
    nudge(at(&mut changes[1], &used.path));
    at(&mut changes[2], &used.path).as_array_mut().map(Vec::pop);
    for other in uses.iter().filter(|other| other.name == used.name && other.path != used.path) {
        let (mut swapped, own) = (scene.clone(), at(&mut scene.clone(), &used.path).clone());
        *at(&mut swapped, &used.path) = std::mem::replace(at(&mut swapped, &other.path), own);
        changes.push(swapped);
    }
    changes
}

fn nudge(value: &mut Value) {
    match value {
        Value::Integer(whole) => *whole += 1,
        Value::Float(real) => *real *= 0.9,
        Value::Array(items) => items.iter_mut().for_each(nudge),
        Value::Table(table) => table.iter_mut().for_each(|(_, value)| nudge(value)),
        _ => {}
    }
}

fn at<'a>(scene: &'a mut Value, path: &[String]) -> &'a mut Value {
    path.iter().fold(scene, |value, step| match value {
        Value::Array(items) => &mut items[step.parse::<usize>().unwrap()],
        table => &mut table[step],
    })
}
