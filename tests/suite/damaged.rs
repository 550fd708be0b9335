//! Seeded damage to good files gives a picture or an error with its place, and never a panic.

#[path = "../fuzz/src/damage.rs"]
mod damage;
#[path = "../fuzz/src/exercise.rs"]
mod exercise;

use crate::shapes::{Polygons, bpt, dome};
use crate::support::*;
use fastrand::Rng;
use std::panic::catch_unwind;

/// What parsers trip over.
#[rustfmt::skip]
const SPLINTERS: [&str; 24] = [
    "\n", "\r", "\0", "\\\n", "\u{feff}", "é", "−", "\"", "'", "#", "[", "{", ",", ";", "/", "-", " 0 ",
    "nan", "e38", "e308", "e-320", "4294967296", "-9223372036854775808", "18446744073709551615",
];

fn with_damaged_bytes(good: &[u8], rng: &mut Rng) -> Vec<u8> {
    let mut bytes = good.to_vec();
    for _ in 0..rng.usize(1..=3) {
        let start = rng.usize(..=bytes.len());
        let end = (start + rng.usize(..12)).min(bytes.len());
        match rng.u8(..8) {
            0 => bytes.truncate(start),
            1 => drop(bytes.drain(start..end)),
            2 => bytes[start..end].fill(rng.u8(..)),
            3 => drop(bytes.splice(start..start, bytes[start..end].to_vec())),
            _ => drop(bytes.splice(start..start, SPLINTERS[rng.usize(..SPLINTERS.len())].bytes())),
        }
    }
    bytes
}

/// Tries so many cases, shows the one that panics, and checks that both verdicts come up.
fn holds(
    cases: usize,
    mut make: impl FnMut(&mut Rng) -> Vec<u8>,
    exercise: impl Fn(&[u8]) -> bool,
) {
    let (mut rng, mut accepted) = (seeded(), 0);
    for _ in 0..cases {
        let bytes = make(&mut rng);
        let verdict = catch_unwind(std::panic::AssertUnwindSafe(|| exercise(&bytes)));
        accepted +=
            usize::from(verdict.unwrap_or_else(|_| panic!("{}", String::from_utf8_lossy(&bytes))));
    }
    assert!(
        (cases / 50..cases - cases / 50).contains(&accepted),
        "{accepted} of {cases} were accepted"
    );
}

fn any_scene(rng: &mut Rng) -> String {
    let text = std::fs::read_to_string(rng.choice(crate::frozen::scenes()).unwrap()).unwrap();
    text.replace("\"models/", &format!("\"{}/tests/frozen/v1/models/", root().display()))
        .replace(r"'models\", &format!("'{}/tests/frozen/v1/models/", root().display()))
}

#[test]
fn scenes_with_damaged_text() {
    holds(3000, |rng| with_damaged_bytes(any_scene(rng).as_bytes(), rng), exercise::scene);
}

#[test]
fn scenes_with_extreme_values() {
    let make = |rng: &mut Rng| damage::values(&any_scene(rng), rng).unwrap().into();
    holds(1500, make, |bytes| exercise::picture(str::from_utf8(bytes).unwrap()));
}

#[test]
fn models() {
    let brick = Polygons::brick();
    let files = [
        ("obj", brick.obj().into()),
        ("stl", brick.text_stl().into()),
        ("stl", brick.binary_stl("solid")),
        ("bpt", bpt(&dome()[..1]).into()),
    ];
    for (extension, good) in files {
        holds(
            1000,
            |rng| with_damaged_bytes(&good, rng),
            |bytes| exercise::model(extension, bytes),
        );
    }
}

#[test]
fn maps() {
    for kind in ["csv", "json", "xmodel"] {
        for path in files_in("tests/frozen/v1/models", kind) {
            let good = std::fs::read(path).unwrap();
            holds(1000, |rng| with_damaged_bytes(&good, rng), exercise::map);
        }
    }
}

#[test]
fn tables() {
    let desk = Desk::new();
    desk.write("s.toml", "object = [{ type = 'ball' }]");
    for (arguments, good) in [
        ("trace s.toml -", "ox;oy;oz;dx;dy;dz;note\n5;0,5;0;-2;0;0;\"the first ray\"\n"),
        ("roots", "1 0 -5 0 4 # two pairs\n"),
    ] {
        let exercise = |bytes: &[u8]| {
            desk.write("in", bytes);
            let output = desk
                .command(arguments)
                .stdin(std::fs::File::open(desk.path("in")).unwrap())
                .output()
                .unwrap();
            let message = String::from_utf8_lossy(&output.stderr);
            assert!(
                output.status.success()
                    || output.status.code() == Some(1) && message.contains("standard input:"),
                "{message}"
            );
            output.status.success()
        };
        holds(300, |rng| with_damaged_bytes(good.as_bytes(), rng), exercise);
    }
}
