//! Changes a scene's values at random, and keeps it TOML.

use fastrand::Rng;
use toml::Value;

/// Numbers at the edges of the number types, and of the keys' ranges.
const EDGES: [f64; 24] = [
    0.0,
    5e-324,
    1e-300,
    1e-160,
    1e-45,
    1e-38,
    1e-20,
    1e-9,
    1e-5,
    0.001,
    1.0,
    2.0,
    90.0,
    179.0,
    360.0,
    1999.0,
    32768.0,
    1e7,
    4294967295.0,
    1e12,
    1e19,
    3e38,
    1e160,
    f64::MAX,
];

/// The text with one to three values changed, dropped or repeated, if it is TOML.
pub fn values(text: &str, rng: &mut Rng) -> Option<String> {
    let mut scene = Value::Table(text.parse().ok()?);
    for _ in 0..rng.usize(1..=3) {
        change(&mut scene, rng);
    }
    toml::to_string(&scene).ok()
}

fn change(value: &mut Value, rng: &mut Rng) {
    match value {
        Value::Table(table) if !table.is_empty() => {
            // A key is chosen by how much it holds, so that each number is as likely as any other.
            let index = by_size(table.values(), rng);
            let key = table.keys().nth(index).cloned().unwrap_or_default();
            match rng.u8(..12) {
                0 => drop(table.remove(&key)),
                _ => change(&mut table[&key], rng),
            }
        }
        Value::Array(items) if !items.is_empty() => {
            let (one, other) = (by_size(items.iter(), rng), rng.usize(..items.len()));
            match rng.u8(..20) {
                0 => drop(items.remove(one)),
                1 => items.push(items[one].clone()),
                2 => items[one] = items[other].clone(),
                3 => items.swap(one, other),
                4..=6 => scale(value, edge(rng)),
                _ => change(&mut items[one], rng),
            }
        }
        Value::Integer(_) | Value::Float(_) => match rng.u8(..4) {
            0 => scale(value, 4.0 * rng.f64() - 2.0),
            1 => *value = rng.i64(-1..8).into(),
            _ => *value = edge(rng).into(),
        },
        Value::Boolean(truth) => *truth = !*truth,
        _ => {}
    }
}

fn edge(rng: &mut Rng) -> f64 {
    EDGES[rng.usize(..EDGES.len())] * if rng.u8(..4) == 0 { -1.0 } else { 1.0 }
}

fn scale(value: &mut Value, factor: f64) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| scale(item, factor)),
        Value::Integer(whole) => *value = (*whole as f64 * factor).into(),
        Value::Float(number) => *number *= factor,
        _ => {}
    }
}

fn by_size<'a>(values: impl Iterator<Item = &'a Value>, rng: &mut Rng) -> usize {
    let indices = values.enumerate().flat_map(|(index, value)| vec![index; size(value)]);
    rng.choice(indices.collect::<Vec<_>>()).unwrap_or(0)
}

fn size(value: &Value) -> usize {
    1 + match value {
        Value::Table(table) => table.values().map(size).sum(),
        Value::Array(items) => items.iter().map(size).sum(),
        _ => 0,
    }
}
