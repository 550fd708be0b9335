//! Models that are made to order.

use std::f64::consts::TAU;

/// A ring of so many quads each way, as an OBJ.
pub fn ring(steps: u32) -> String {
    let vertex = |index: u32| {
        let [(across, along), (up, out)] = [index / steps, index % steps]
            .map(|step| (TAU * f64::from(step) / f64::from(steps)).sin_cos());
        let radius = 0.7 + 0.3 * out;
        format!("v {} {} {}\n", radius * along, 0.3 * up, radius * across)
    };
    let face = |index: u32| {
        let [a, b, c, d] = [(0, 0), (0, 1), (1, 1), (1, 0)]
            .map(|(i, j)| (index / steps + i) % steps * steps + (index + j) % steps + 1);
        format!("f {a} {b} {c} {d}\n")
    };
    (0..steps * steps).map(vertex).chain((0..steps * steps).map(face)).collect()
}

/// The bundled scenes for strips that are made to be left on in a room.
pub const CALM: [&str; 10] = [
    "fire",
    "ocean",
    "aurora",
    "sunrise",
    "comet",
    "fireflies",
    "candles",
    "loupe",
    "eclipse",
    "mirrors",
];

/// Those that are made for trees and cubes.
pub const FOR_TREES: [&str; 3] = ["planet", "lighthouse", "snow"];

/// The 500 LEDs of `examples/tree.csv`, or of the map that `RAYSTRIP_TREE` names.
pub fn tree() -> raystrip::StripFile {
    let own = || include_bytes!("../../../examples/tree.csv").into();
    let map = move |_: &str| {
        Some(std::env::var("RAYSTRIP_TREE").map_or_else(|_| own(), |it| std::fs::read(it).unwrap()))
    };
    raystrip::StripFile::from_bytes("the tree", b"strip.map = 'tree.csv'", map).unwrap()
}
