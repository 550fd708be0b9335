//! The instructions that one ray against one patch takes.

use crate::qemu::{Machine, output_of};
use std::path::Path;
use std::process::Command;

/// What a solver took for a family of rays.
#[derive(Debug)]
pub struct Tally {
    /// `default`, `uniform`, `closed_form`, `newton` or `fixed`.
    pub solver: String,
    /// The family's name, or `search` for the search for the worst case.
    pub family: String,
    /// How many rays there were.
    pub rays: u64,
    /// How many of them hit.
    pub hits: u64,
    /// The instructions of them all.
    pub total: u64,
    /// Of the cheapest ray.
    pub fewest: u64,
    /// Of the dearest.
    pub most: u64,
}

/// Every solver's tallies on one processor.
pub struct Costs(pub Vec<Tally>);

impl Costs {
    /// Counts them on an emulated board.
    pub fn on(machine: Machine) -> Self {
        let parse = |line: &str| {
            let [solver, family, numbers @ ..] = &line.split(' ').collect::<Vec<_>>()[..] else {
                panic!("{line}")
            };
            let [rays, hits, total, fewest, most] =
                std::array::from_fn(|i| numbers[i].parse().unwrap());
            Tally {
                solver: solver.to_string(),
                family: family.to_string(),
                rays,
                hits,
                total,
                fewest,
                most,
            }
        };
        Self(machine.output("costs").lines().map(parse).collect())
    }

    /// Counts the uniform solver's on this computer, under Valgrind.
    pub fn of_uniform_here() -> Self {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
        let build = "build --release --locked --package raystrip-probe --target-dir target";
        output_of(Command::new(env!("CARGO")).args(build.split(' ')).current_dir(&root));

        let dumps = tempfile::NamedTempFile::new().unwrap();
        let printed = output_of(
            Command::new("valgrind")
                .args(["--tool=callgrind", "--combine-dumps=yes", "--dump-line=no"])
                .args(
                    ["toggle-collect", "dump-after"]
                        .map(|when| format!("--{when}=raystrip_probe::counted")),
                )
                .arg(format!("--callgrind-out-file={}", dumps.path().display()))
                .arg(root.join("target/release/raystrip-probe")),
        );
        let [rays, hits] =
            printed.split_whitespace().map(|word| word.parse().unwrap()).collect::<Vec<u64>>()[..]
        else {
            panic!("{printed}")
        };
        // There is one more, which is empty, from when the program ends.
        let counts: Vec<u64> = (std::fs::read_to_string(&dumps).unwrap().lines())
            .filter_map(|line| line.strip_prefix("totals: ")?.parse().ok())
            .filter(|&count| count > 0)
            .collect();
        assert_eq!(counts.len() as u64, rays, "each ray has a count");
        let (fewest, most) = (*counts.iter().min().unwrap(), *counts.iter().max().unwrap());
        let (solver, family, total) = ("uniform".into(), "all".into(), counts.iter().sum());
        Self(vec![Tally { solver, family, rays, hits, total, fewest, most }])
    }

    /// A solver's tallies together, over the families whose names start so.
    pub fn of(&self, solver: &str, family: &str) -> Tally {
        let chosen =
            || self.0.iter().filter(|one| one.solver == solver && one.family.starts_with(family));
        Tally {
            solver: solver.into(),
            family: family.into(),
            rays: chosen().map(|one| one.rays).sum(),
            hits: chosen().map(|one| one.hits).sum(),
            total: chosen().map(|one| one.total).sum(),
            fewest: chosen().map(|one| one.fewest).min().expect("there is such a family"),
            most: chosen().map(|one| one.most).max().unwrap_or(0),
        }
    }
}

impl Tally {
    /// The instructions of an average ray.
    pub fn mean(&self) -> f64 {
        self.total as f64 / self.rays as f64
    }

    /// The most instructions over the fewest.
    pub fn spread(&self) -> f64 {
        self.most as f64 / self.fewest as f64
    }
}
