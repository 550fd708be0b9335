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
