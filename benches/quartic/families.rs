//! Seeded quartics, lowest degree first, whose roots are wanted from 0 to 1.

use fastrand::Rng;
use raystrip::core::Vector;

pub type Terms = [f64; 5];

type Family = fn(&mut Rng) -> Terms;

pub const FAMILIES: [(&str, Family); 5] = [
    ("random", random),
    ("four_roots", four_roots),
    ("grazing", grazing),
    ("tiny_leading_term", tiny_leading_term),
    ("torus", torus),
];

fn signed(rng: &mut Rng) -> f64 {
    2.0 * rng.f64() - 1.0
}

/// From a hundredth down to the last digits of an `f64`, of either sign.
fn small(rng: &mut Rng) -> f64 {
    10_f64.powf(-2.0 - 14.0 * rng.f64()).copysign(signed(rng))
}

fn product([a0, a1, a2]: [f64; 3], [b0, b1, b2]: [f64; 3]) -> Terms {
    [a0 * b0, a0 * b1 + a1 * b0, a0 * b2 + a1 * b1 + a2 * b0, a1 * b2 + a2 * b1, a2 * b2]
}

fn random(rng: &mut Rng) -> Terms {
    [(); 5].map(|()| signed(rng))
}

fn four_roots(rng: &mut Rng) -> Terms {
    let [a, b, c, d] = [(); 4].map(|()| rng.f64());
    product([a * b, -a - b, 1.0], [c * d, -c - d, 1.0])
}

/// It just reaches zero, or just fails to.
fn grazing(rng: &mut Rng) -> Terms {
    let bottom = rng.f64();
    product([bottom * bottom + small(rng), -2.0 * bottom, 1.0], [(); 3].map(|()| signed(rng)))
}

/// As from a patch that is nearly flat along the ray. In half of them, the next term is tiny too.
fn tiny_leading_term(rng: &mut Rng) -> Terms {
    let [c0, c1, c2, c3, _] = random(rng);
    [c0, c1, c2, if rng.bool() { c3 } else { small(rng) }, small(rng)]
}

/// A ray through the box around a torus with radii 1 and ¼, from 2 before its middle to 2 past it.
fn torus(rng: &mut Rng) -> Terms {
    let middle = Vector([1.25, 1.25, 0.25].map(|reach| reach * signed(rng)));
    let step = Vector([(); 3].map(|()| signed(rng))).normalized() * 4.0;
    let start = middle - step * 0.5;
    let squared =
        |start: Vector<f64, 3>, step| [start.dot(start), 2.0 * start.dot(step), step.dot(step)];
    let level = |Vector([x, y, _]): Vector<f64, 3>| Vector([x, y, 0.0]);
    let (mut sum, across) = (squared(start, step), squared(level(start), level(step)));
    sum[0] += 1.0 - 0.0625;
    let mut terms = product(sum, sum);
    (0..3).for_each(|k| terms[k] -= 4.0 * across[k]);
    terms
}
