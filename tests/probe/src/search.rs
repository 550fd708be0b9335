//! Looks for the patch and the ray that cost the most.

use crate::cases::{Aim, Case, signed, wavy};
use fastrand::Rng;
use libm::exp2;
use raystrip_core::Scalar;

const RAYS_PER_PATCH: usize = 40;

/// The highest cost found by hill climbing from several starts, each over so many patches.
pub fn dearest<S: Scalar>(patches: usize, mut cost: impl FnMut(Case<'_, S>) -> u32) -> u32 {
    let mut rng = Rng::with_seed(9);
    let mut climb = |start: usize| {
        // The first is `x²y²`, which a diagonal ray meets in a fourfold root: the slowest kind.
        let corners = core::array::from_fn(|i| f64::from([0, 3, 12, 15].contains(&i)));
        let waves = if start == 0 { corners } else { core::array::from_fn(|_| signed(&mut rng)) };
        let aim = Aim { place: [0.5; 2], turn: 0.125, dive: 0.0, lift: 0.0 };
        let mut best = (0, waves, aim);
        for round in 0..patches {
            let size = if round == 0 { 0.0 } else { exp2(-8.0 * rng.f64()) };
            let waves = best.1.map(|wave: f64| (wave + size * signed(&mut rng)).clamp(-1.0, 1.0));
            let patch = wavy(&waves, true);
            let prepared = patch.prepare().unwrap();
            for _ in 0..RAYS_PER_PATCH {
                let aim = nudged(best.2, &mut rng);
                let cost = cost(Case { patch: &prepared, ray: aim.ray(&patch) });
                if cost >= best.0 {
                    best = (cost, waves, aim);
                }
            }
        }
        best.0
    };
    (0..4).map(&mut climb).max().unwrap_or(0)
}

fn nudged(aim: Aim, rng: &mut Rng) -> Aim {
    let size = exp2(-12.0 * rng.f64());
    let mut nudge = |scale: f64| if rng.bool() { scale * size * signed(rng) } else { 0.0 };
    Aim {
        place: aim.place.map(|at| (at + nudge(0.5)).clamp(0.0, 1.0)),
        turn: aim.turn + nudge(0.5),
        dive: aim.dive + nudge(size),
        lift: aim.lift + nudge(0.1 * size),
    }
}
