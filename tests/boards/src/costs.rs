//! What one ray against one patch takes: instructions, or on a Pico cycles.

use crate::calls::Caster;
use crate::proof::{Prover, Unit, rounds_of_patch_test};
use crate::qemu::{M0, Machine, output_of};
use raystrip::core::Fixed;
use raystrip_probe::{Case, Family, dearest, entries};
use std::path::Path;
use std::process::Command;

/// What a solver took for a family of rays.
#[derive(Debug)]
pub struct Tally {
    /// The name of one of [`entries::bounded`], or `closed_form`, `newton` or `fixed`.
    pub solver: String,
    /// The family's name, or `search` for the search for the worst case.
    pub family: String,
    /// How many rays there were.
    pub rays: u64,
    /// How many of them hit.
    pub hits: u64,
    /// What they took together.
    pub total: u64,
    /// Of the cheapest ray.
    pub fewest: u64,
    /// Of the dearest.
    pub most: u64,
}

/// Every solver's tallies on one processor.
pub struct Costs(pub Vec<Tally>);

impl Costs {
    /// Counts them on one of QEMU's boards, and gives the prover of the same program.
    pub fn on(machine: Machine) -> (Self, Prover) {
        let elf = machine.build("costs");
        let mut prover = Prover::new(&elf, &[], Unit::Instructions, rounds_of_patch_test::<f32>());
        let idle = prover.ceiling("entries::nothing").unwrap();
        let parse = |line: &str| {
            let [solver, family, numbers @ ..] = &line.split(' ').collect::<Vec<_>>()[..] else {
                panic!("{line}")
            };
            let [rays, hits, total, fewest, most] =
                std::array::from_fn(|i| numbers[i].parse().unwrap());
            let (total, fewest, most) = (total + rays * idle, fewest + idle, most + idle);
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
        (Self(machine.output_of(&elf).lines().map(parse).collect()), prover)
    }

    /// The same on a Pico.
    pub fn on_a_pico() -> (Self, Prover) {
        let (elf, mut tallies) = (M0.build("calls"), Vec::new());
        let mut caster = Caster::new(&elf);
        for (index, (solver, entry)) in entries::bounded::<Fixed>().into_iter().enumerate() {
            let mut cast = |casts: &mut Vec<_>, case: Case<'_, Fixed>| {
                let (cycles, is_hit) = caster.cast(index, &case);
                assert_eq!(is_hit, entry(&case.into()), "the Pico and this computer differ");
                casts.push((cycles.into(), is_hit));
                cycles
            };
            for family in Family::all() {
                let mut casts = Vec::new();
                family.cases(|case| _ = cast(&mut casts, case));
                tallies.push(Tally::of(solver, &family.to_string(), &casts));
            }
            let (patches, mut casts) =
                (if solver.starts_with("default") { 100 } else { 5 }, Vec::new());
            dearest(patches, |case| cast(&mut casts, case));
            tallies.push(Tally::of(solver, "search", &casts));
        }
        (Self(tallies), Prover::new(&elf, &[], Unit::PicoCycles, rounds_of_patch_test::<Fixed>()))
    }

    /// Counts the uniform solver's on this computer, under Valgrind.
    pub fn of_uniform_here() -> Self {
        Self(["uniform", "uniform_in_scene"].map(Self::count_here).into())
    }

    fn count_here(solver: &str) -> Tally {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
        let build = "build --release --locked --package raystrip-probe --target-dir target";
        output_of(Command::new(env!("CARGO")).args(build.split(' ')).current_dir(&root));

        let dumps = tempfile::NamedTempFile::new().unwrap();
        let printed = output_of(
            Command::new("valgrind")
                .args(["--tool=callgrind", "--combine-dumps=yes", "--dump-line=no"])
                .args(
                    ["toggle-collect", "dump-after"]
                        .map(|when| format!("--{when}=raystrip_probe::entries::{solver}")),
                )
                .arg(format!("--callgrind-out-file={}", dumps.path().display()))
                .arg(root.join("target/release/raystrip-probe"))
                .arg(solver),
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
        let casts = Vec::from_iter(counts.into_iter().map(|count| (count, false)));
        Tally { hits, ..Tally::of(solver, "all", &casts) }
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
    /// From what each ray took, and whether it hit.
    fn of(solver: &str, family: &str, casts: &[(u64, bool)]) -> Self {
        let costs = || casts.iter().map(|cast| cast.0);
        Self {
            solver: solver.into(),
            family: family.into(),
            rays: casts.len() as u64,
            hits: casts.iter().filter(|cast| cast.1).count() as u64,
            total: costs().sum(),
            fewest: costs().min().unwrap(),
            most: costs().max().unwrap(),
        }
    }

    /// What an average ray takes.
    pub fn mean(&self) -> f64 {
        self.total as f64 / self.rays as f64
    }

    /// The most over the fewest.
    pub fn spread(&self) -> f64 {
        self.most as f64 / self.fewest as f64
    }
}
