//! Images through the core's loader: whole ones, and damaged ones whose checksums have been mended.

use crate::support::*;
use fastrand::Rng;
use raystrip::core::internal::{self, Records, records};
use raystrip::core::{Fixed, Scalar, SceneImage};
use raystrip::{Board, SceneFile};

#[path = "../fuzz/src/image.rs"]
mod exercise;

const PLAYER: u32 = exercise::PLAYER;

/// Every frozen and bundled scene that a board can take, on a few LEDs.
fn scenes() -> Vec<SceneFile> {
    let paths = crate::frozen::scenes().into_iter().chain(SceneFile::bundled().map(Into::into));
    let shrunk = |file: SceneFile| {
        let size = Vec::from_iter(file.size().iter().map(|&length| length.min(3)));
        file.with_size(&size)
    };
    paths
        .map(|path| shrunk(SceneFile::open(path).unwrap()))
        .filter(|it| Board::PICO.bake(it).is_ok())
        .collect()
}

fn is_the_same<S: Scalar, const N: usize>(
    loaded: raystrip::core::Scene<'_, S, N>,
    file: &SceneFile,
) {
    let compiled = file.compile::<S, N>().unwrap();
    let for_a_board = Records { wide_nodes: &[], ..*records(&compiled.scene()) };
    assert!(format!("{:?}", records(&loaded)) == format!("{for_a_board:?}"));
}

#[test]
fn every_record_comes_back_as_it_was_compiled() {
    let scenes = scenes();
    assert!(scenes.len() > 20);
    // Only the bundled ones, which come last, can share a strip.
    let (own_wiring, shared) = scenes.split_at(scenes.len() - 8);
    own_wiring.chunks(1).chain([shared]).for_each(comes_back);
}

fn comes_back(scenes: &[SceneFile]) {
    let [fixed, floats] =
        [Board::PICO, Board::PICO_2].map(|board| board.image(scenes, PLAYER).unwrap());
    assert!(fixed == Board::PICO.image(scenes, PLAYER).unwrap());
    let [fixed, floats] =
        [&fixed, &floats].map(|it| Vec::from_iter(SceneImage::load(it, PLAYER).unwrap().entries()));
    assert_eq!([fixed.len(), floats.len()], [scenes.len(); 2]);
    for ((file, fixed), float) in scenes.iter().zip(fixed).zip(floats) {
        assert_eq!((fixed.strip(), fixed.duration()), (file.strip().unwrap(), file.duration()));
        macro_rules! compare {
            ($($n:literal)*) => {$(if file.dimensions() == $n {
                is_the_same(fixed.scene::<Fixed, $n>().unwrap(), file);
                is_the_same(float.scene::<f32, $n>().unwrap(), file);
            } else {
                assert!(fixed.scene::<Fixed, $n>().is_err());
            })*};
        }
        compare!(2 3 4 5 6);
    }
}

#[test]
fn geometry_is_read_in_place() {
    let bytes = Board::PICO.image(&[SceneFile::open("orbit").unwrap()], PLAYER).unwrap();
    let entry = SceneImage::load(&bytes, PLAYER).unwrap().entries().next().unwrap();
    let patches = records(&entry.scene::<Fixed, 3>().unwrap()).patches;
    assert!(patches.len() == 22 && bytes.as_ptr_range().contains(&patches.as_ptr().cast()));
}

#[test]
fn each_fault_of_the_seal_is_named() {
    let good = Board::PICO.image(&[SceneFile::open("flatland").unwrap()], PLAYER).unwrap();
    let refusal = |bytes: &[u8], player| SceneImage::load(bytes, player).unwrap_err().to_string();
    let mut flipped = good.clone();
    flipped[999] ^= 4;
    assert!(refusal(&[0xff; 64], PLAYER).contains("magic number"));
    assert!(refusal(&good[..good.len() - 1], PLAYER).contains("as long as it says"));
    assert!(refusal(&flipped, PLAYER).contains("checksum"));
    assert!(refusal(&good, PLAYER + 1).contains("made for this player"));
    assert!(refusal(&[&[0], &good[..]].concat()[1..], PLAYER).contains("aligned"));
    let empty = Vec::from(internal::seal(&[], PLAYER));
    assert!(refusal(&empty, PLAYER).contains("sound records"));
    assert!(Board::PICO.image(&[], PLAYER).is_err());
}

fn damage(contents: &mut [u8], rng: &mut Rng) {
    const EDGES: [u32; 8] = [0, 1, 0x7f80_0000, 0x7fc0_0000, 0x7f7f_ffff, 0x7fff_ffff, 1 << 31, !0];
    let (words, _) = contents.as_chunks_mut::<4>();
    for _ in 0..1 << rng.u32(..5) {
        // Half of it falls near the start, where the settings and the objects are.
        let end = if rng.bool() { words.len() } else { words.len().min(400) };
        let (at, other) = (rng.usize(..end), rng.usize(..words.len()));
        let word = u32::from_le_bytes(words[at]);
        words[at] = u32::to_le_bytes(match rng.u8(..6) {
            0 => word ^ 1 << rng.u32(..32),
            1 => word.wrapping_add_signed(rng.i32(-3..=3)),
            2 => u32::from_le_bytes(words[other]),
            3 => rng.u32(..) >> rng.u32(..32),
            _ => EDGES[rng.usize(..EDGES.len())],
        });
    }
}

#[test]
fn damage_with_a_mended_checksum_never_panics_or_hangs() {
    const CASES: usize = 400;
    let (mut rng, mut played, mut tried) = (seeded(), 0, 0);
    for file in scenes() {
        for board in [Board::PICO, Board::PICO_2] {
            let good =
                board.image(std::slice::from_ref(&file), PLAYER).unwrap().split_off(exercise::SEAL);
            assert!(exercise::contents(&good));
            for _ in 0..CASES {
                let mut contents = good.clone();
                damage(&mut contents, &mut rng);
                (played, tried) = (played + usize::from(exercise::contents(&contents)), tried + 1);
            }
        }
    }
    assert!((tried / 10..tried - tried / 10).contains(&played), "{played} of {tried} played");
}

#[test]
fn the_program_writes_an_image_that_the_core_loads() {
    let desk = Desk::new();
    desk.run("image flatland orbit --size 60 --player 7 -o a.bin");
    let scenes = ["flatland", "orbit"].map(|name| SceneFile::open(name).unwrap().with_size(&[60]));
    assert!(desk.read("a.bin") == Board::PICO.image(&scenes, 7).unwrap());
    desk.run("image orbit --scalar f32 -o b.bin");
    let bytes = desk.read("b.bin");
    let entry = SceneImage::load(&bytes, 0).unwrap().entries().next().unwrap();
    assert!(entry.scene::<f32, 3>().is_ok() && entry.scene::<Fixed, 3>().is_err());
    desk.refuses("image orbit -o a.uf2", "must end in .bin");
    desk.refuses("image jar -o a.bin", "`--size 144`");
    assert!(SceneImage::load(&desk.read("a.bin"), 7).is_ok());
}
