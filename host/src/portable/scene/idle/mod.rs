//! Finds the keys that can have no effect. They are warnings, since such a scene has always opened.

mod looks;
mod objects;
mod paints;
mod settings;

use super::SceneFile;
use super::format::{Keyframe, Repeat, Timing, paints_in};
use super::place::Place;

/// Further ones are only counted, since a generated scene may repeat a slip a million times.
const MOST_LISTED: usize = 20;

const UNDER_A_PALETTE: &str = "the `palette` of a `repeat` takes its place";

/// Finds a table in the file. That takes time, and is put off until there is something to report.
type Table<'t, 'a> = &'t dyn Fn() -> Place<'a>;

struct Report<'a> {
    file: &'a SceneFile,
    listed: Vec<(Place<'a>, &'static str)>,
    unlisted: usize,
    /// Whether nothing in the scene changes, once that has been asked.
    is_still: Option<bool>,
}

/// A line for each, in the order of the file.
pub fn warnings(file: &SceneFile) -> Vec<String> {
    let mut report = Report { file, listed: Vec::new(), unlisted: 0, is_still: None };
    settings::check(file, &mut report);
    objects::check(file, &mut report);
    looks::check(file, &mut report);
    report.listed.sort_by_key(|(place, _)| place.id);
    let line = |(place, why): &(Place<'_>, _)| {
        place.error(format!("has no effect, since {why}")).to_string()
    };
    let rest = (report.unlisted > 0)
        .then(|| format!("{}: {} more keys have no effect", file.name(), report.unlisted));
    report.listed.iter().map(line).chain(rest).collect()
}

impl<'a> Report<'a> {
    fn add(&mut self, place: Table<'_, 'a>, why: &'static str) {
        if self.listed.len() < MOST_LISTED {
            self.listed.push((place(), why));
        } else {
            self.unlisted += 1;
        }
    }

    /// Takes keys of a table, each with whether it is given and idle.
    fn keys(&mut self, table: Table<'_, 'a>, keys: &[(&str, bool)], why: &'static str) {
        for (key, _) in keys.iter().filter(|(_, is_idle)| *is_idle) {
            self.add(&|| table().key(key), why);
        }
    }

    /// Takes a table's `repeat`, with its keyframes.
    fn repeat(&mut self, table: Table<'_, 'a>, repeat: &Option<Box<Repeat>>, frames: &[Keyframe]) {
        let (Some(keys), own) = (repeat, &|| table().key("repeat")) else { return };
        if let Some(index) =
            frames.iter().position(|it| it.color.is_some() && keys.palette.is_some())
        {
            self.add(&|| table().key("keyframes").item(index).key("color"), UNDER_A_PALETTE);
        }
        let is_idle = keys.seed.is_some() && keys.scatter.is_none();
        self.keys(own, &[("seed", is_idle)], "there is no `scatter`");
        if keys.count.get() == 1 {
            let steps = [
                ("position", keys.position.is_some()),
                ("rotate", !keys.rotate.0.is_empty()),
                ("delay", keys.delay.is_some()),
                ("fade", keys.fade.is_some()),
            ];
            self.keys(own, &steps, "there is only one copy");
        } else if keys.delay.is_some() {
            let is_still = *self.is_still.get_or_insert_with(|| {
                self.file.loops().next().is_none()
                    && !paints_in(&self.file.description).any(paints::flows)
            });
            self.keys(own, &[("delay", is_still)], "nothing in the scene changes");
        }
    }

    /// Takes a table's timing, and which of its fixed keys a keyframe also gives.
    fn timeline<const COUNT: usize>(
        &mut self,
        table: Table<'_, 'a>,
        Timing { keyframes, period, ease, once }: Timing<'_>,
        twice: impl Fn(&Keyframe) -> [(&'static str, bool); COUNT],
    ) {
        let either = |all: [(_, bool); COUNT], own: [(_, bool); COUNT]| {
            std::array::from_fn(|i| (all[i].0, all[i].1 || own[i].1))
        };
        match keyframes.iter().map(twice).reduce(either) {
            Some(keys) => self.keys(table, &keys, "the keyframes take its place"),
            None => {
                let keys = [
                    ("period", period.is_some()),
                    ("ease", ease.is_some()),
                    ("once", once.is_some()),
                ];
                self.keys(table, &keys, "this table has no `keyframes`");
            }
        }
    }
}

/// For [`Report::timeline`]: each of these keys, and whether both a table and a keyframe give it.
macro_rules! given_twice {
    ($table:expr, $($key:ident),*) => {
        |frame: &$crate::scene::format::Keyframe| {
            [$((stringify!($key), $table.$key.is_some() && frame.$key.is_some())),*]
        }
    };
}
use given_twice;
