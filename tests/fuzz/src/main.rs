//! libFuzzer's entry. `RAYSTRIP_FUZZ` names the target, so that one build serves them all.

#![no_main]

mod damage;
mod exercise;
mod image;
#[path = "../../../host/src/portable/table/mod.rs"]
#[expect(dead_code, unused_imports, reason = "the rest is fuzzed through maps")]
mod table;

use fastrand::Rng;
use libfuzzer_sys::{fuzz_mutator, fuzz_target, fuzzer_mutate};
use raystrip::{Board, SceneFile};
use std::sync::LazyLock;

static TARGET: LazyLock<String> =
    LazyLock::new(|| std::env::var("RAYSTRIP_FUZZ").expect("run this through tests/fuzz/run"));

fuzz_target!(|bytes: &[u8]| match TARGET.as_str() {
    "scene" => _ = exercise::scene(bytes),
    "picture" => _ = exercise::picture(&String::from_utf8_lossy(bytes)),
    "image" => _ = image::contents(&edited_image(bytes)),
    "map" => _ = exercise::map(bytes),
    "table" => tables(&String::from_utf8_lossy(bytes)),
    extension => _ = exercise::model(extension, bytes),
});

// Changing bytes seldom leaves a scene valid, so the way to a picture gets changes of values.
fuzz_mutator!(|bytes: &mut [u8], size: usize, most: usize, seed: u32| {
    let table = str::from_utf8(&bytes[..size]).ok().filter(|_| *TARGET == "picture");
    let damaged = table.and_then(|text| damage::values(text, &mut Rng::with_seed(seed.into())));
    match damaged.filter(|text| text.len() <= most) {
        Some(text) => {
            bytes[..text.len()].copy_from_slice(text.as_bytes());
            text.len()
        }
        None => fuzzer_mutate(bytes, size, most),
    }
});

/// The first byte picks a bundled scene and a board, and each six after it set one word of its image.
fn edited_image(edits: &[u8]) -> Vec<u8> {
    static GOOD: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| {
        let image = |name, board: Board| {
            board.image(&[SceneFile::open(name).ok()?.with_size(&[3])], image::PLAYER).ok()
        };
        let both = |name| [Board::PICO, Board::PICO_2].map(|board| image(name, board));
        SceneFile::bundled().flat_map(both).flatten().map(|it| it[image::SEAL..].to_vec()).collect()
    });
    let (&choice, edits) = edits.split_first().unwrap_or((&0, &[]));
    let mut contents = GOOD[usize::from(choice) % GOOD.len()].clone();
    let (words, _) = contents.as_chunks_mut();
    for &[low, high, word @ ..] in edits.as_chunks::<6>().0 {
        words[usize::from(u16::from_le_bytes([low, high])) % words.len()] = word;
    }
    contents
}

fn tables(text: &str) {
    let is_a_line = |line: usize| (1..=text.split(['\n', '\r']).count()).contains(&line);
    match table::rays::read_rays(text, "xyz") {
        Ok(rays) => rays.iter().for_each(|table::rays::Request { line, origin, direction }| {
            assert!(is_a_line(*line) && origin.len() == 3 && direction.len() == 3);
            assert!(origin.iter().chain(direction).all(|number| number.is_finite()));
        }),
        Err((line, _)) => assert!(is_a_line(line)),
    }
    if let Err((line, _)) = table::quartics::read_quartics(text) {
        assert!(is_a_line(line));
    }
    assert!(table::finite_number(text).ok().is_none_or(f64::is_finite));
}
