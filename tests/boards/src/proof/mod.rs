//! Proves a function's ceiling: the longest path through its machine code, callees included.
//!
//! Every branch on data is taken both ways. A loop is followed round by round until its own counter
//! ends it, and has to end after as many rounds as one of the source's constants says.

mod execute;
mod knowledge;
mod listing;

use crate::program::{SIO, Symbols};
pub(crate) use knowledge::holds;
use knowledge::{Knowledge, Value};
use listing::{Instruction, Listing, PC};
use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;
use raystrip::core::Scalar;
use raystrip::core::internal::PatchRecord;
use std::collections::{BTreeSet, HashMap};

/// What a path is measured in.
#[derive(Clone, Copy)]
pub enum Unit {
    /// Instructions, those that a condition skips among them.
    Instructions,
    /// A Cortex-M0+'s cycles, with its code and data in RAM.
    PicoCycles,
}

/// Why there is no ceiling, with the function and the address.
#[derive(Debug, PartialEq)]
pub enum Refusal {
    /// A loop, or a recursion, whose count is none of the source's.
    UnknownLoop(String),
    /// A jump or a call to an address that is worked out.
    IndirectJump(String),
    /// Something that the analysis cannot follow.
    UnknownInstruction(String),
}

/// The rounds that the patch test's loops may have, by the constants in its source.
pub fn rounds_of_patch_test<S: Scalar>() -> Vec<u32> {
    let [inflections, quadrants] = [2, 3];
    vec![
        S::STEPS,
        S::DIP_STEPS,
        PatchRecord::<S>::STEEP_STEPS,
        PatchRecord::<S>::UNIFORM_STEPS,
        inflections,
        quadrants,
    ]
}

/// A program under analysis.
pub struct Prover {
    listing: Listing,
    symbols: Symbols,
    unit: Unit,
    rounds: Vec<u32>,
    /// By each function's address. None while it is being worked out.
    summaries: HashMap<u32, Option<Summary>>,
}

/// What a caller needs to know of a function.
#[derive(Clone, Copy, Default)]
struct Summary {
    ceiling: u64,
    /// As in [`Knowledge`].
    arguments: i32,
}

/// Instructions in an order that puts each after all that lead to it, but for a loop's way back.
enum Stretch {
    One(u32),
    Loop(BTreeSet<u32>, Vec<Stretch>),
}

/// The longest path so far to each instruction that is waiting, and to the function's end.
#[derive(Default)]
struct Paths {
    waiting: HashMap<u32, (u64, Knowledge)>,
    ended: Summary,
}

impl Prover {
    /// For an ELF file, with some of its overlays, given the counts that its loops may have.
    pub fn new(elf: &[u8], overlays: &[&str], unit: Unit, rounds: Vec<u32>) -> Self {
        let (listing, symbols) = (Listing::of(elf, overlays), Symbols::of(elf, overlays));
        Self { listing, symbols, unit, rounds, summaries: HashMap::new() }
    }

    /// The ceiling of the function whose name ends so, from its first instruction to its return.
    pub fn ceiling(&mut self, function: &str) -> Result<u64, Refusal> {
        self.summaries.retain(|_, summary| summary.is_some());
        Ok(self.summary_at(self.symbols.find(function).start)?.ceiling)
    }

    fn summary_at(&mut self, entry: u32) -> Result<Summary, Refusal> {
        if let Some(&known) = self.summaries.get(&entry) {
            return known.ok_or_else(|| Refusal::UnknownLoop(self.place(entry)));
        }
        self.summaries.insert(entry, None);
        let (mut flow, mut found, mut paths) = (DiGraphMap::new(), vec![entry], Paths::default());
        flow.add_node(entry);
        while let Some(at) = found.pop() {
            for next in self.successors(at)? {
                found.extend((!flow.contains_node(next)).then_some(next));
                flow.add_edge(at, next, ());
            }
        }
        paths.reach(entry, 0, Knowledge::at_entry());
        self.follow(&in_order(&flow), &mut paths)?;
        self.summaries.insert(entry, Some(paths.ended));
        Ok(paths.ended)
    }

    fn successors(&self, at: u32) -> Result<Vec<u32>, Refusal> {
        let unknown = || Refusal::UnknownInstruction(self.place(at));
        let instruction = self.listing.0.get(&at).ok_or_else(unknown)?;
        let (target, next) = (instruction.target(), instruction.next);
        Ok(match target {
            Some(_) if self.is_call(instruction) => vec![next],
            Some(target) if instruction.name == "bl" => vec![target],
            _ => target.into_iter().chain((!instruction.always_leaves()).then_some(next)).collect(),
        })
    }

    /// A Cortex-M0 also uses `bl` for a long jump within a function.
    fn is_call(&self, instruction: &Instruction) -> bool {
        let starts_a_function = |at| self.symbols.0[self.symbols.index_at(at)].0.start == at;
        instruction.name == "bl" && instruction.target().is_some_and(starts_a_function)
    }

    fn follow(&mut self, stretches: &[Stretch], paths: &mut Paths) -> Result<(), Refusal> {
        for stretch in stretches {
            match stretch {
                Stretch::One(at) => self.step(*at, paths)?,
                Stretch::Loop(members, body) => {
                    let (mut rounds, most) = (0, self.rounds.iter().copied().max().unwrap_or(0));
                    while rounds <= most && paths.waiting.keys().any(|at| members.contains(at)) {
                        self.follow(body, paths)?;
                        rounds += 1;
                    }
                    // The compiler may move a loop's first round out in front of it.
                    if rounds > 1
                        && !self.rounds.iter().any(|it| (rounds..=rounds + 1).contains(it))
                    {
                        return Err(Refusal::UnknownLoop(self.place(*members.first().unwrap())));
                    }
                }
            }
        }
        Ok(())
    }

    fn step(&mut self, at: u32, paths: &mut Paths) -> Result<(), Refusal> {
        let Some((before, mut known)) = paths.waiting.remove(&at) else { return Ok(()) };
        let instruction = self.listing.0[&at].clone();
        let Instruction { name, operands, next, .. } = &instruction;
        let runs = match (&**name, instruction.condition) {
            ("cbz" | "cbnz", _) => match known.operand(&operands[0]) {
                Value::Number(number) => Some((number == 0) == (name == "cbz")),
                _ => None,
            },
            (_, Some(condition)) => holds(known.flags, condition),
            (_, None) => Some(true),
        };
        if runs != Some(true) {
            paths.reach(*next, before + 1, known.clone());
        }
        if runs == Some(false) {
            return Ok(());
        }

        let length = before + self.unit.of(&instruction, known.base_of(&instruction));
        match instruction.target() {
            Some(callee) if self.is_call(&instruction) => {
                let Summary { ceiling, arguments } = self.summary_at(callee)?;
                known.call(arguments);
                paths.reach(*next, length + ceiling, known);
            }
            Some(target) => paths.reach(target, length, known),
            None if name == "blx" => return Err(Refusal::IndirectJump(self.place(at))),
            None => {
                let unknown = || Refusal::UnknownInstruction(format!("{name} {}", self.place(at)));
                known.execute(at, &instruction, &self.listing).ok_or_else(unknown)?;
                match known.registers[PC] {
                    Value::Number(onward) if onward == *next => paths.reach(onward, length, known),
                    // The linker's bridge between flash and RAM jumps to a literal.
                    Value::Number(far) => {
                        let Summary { ceiling, arguments } = self.summary_at(far & !1)?;
                        paths.end(length + ceiling, arguments.max(known.arguments));
                    }
                    Value::Return => paths.end(length, known.arguments),
                    _ => return Err(Refusal::IndirectJump(self.place(at))),
                }
            }
        }
        Ok(())
    }

    fn place(&self, at: u32) -> String {
        format!("at {at:#x} in {}", self.symbols.0[self.symbols.index_at(at)].1)
    }
}

impl Paths {
    fn reach(&mut self, at: u32, length: u64, known: Knowledge) {
        if let Some((longest, common)) = self.waiting.get_mut(&at) {
            *longest = length.max(*longest);
            common.meet(&known);
        } else {
            self.waiting.insert(at, (length, known));
        }
    }

    fn end(&mut self, length: u64, arguments: i32) {
        self.ended.ceiling = self.ended.ceiling.max(length);
        self.ended.arguments = self.ended.arguments.max(arguments);
    }
}

impl Unit {
    /// For an instruction that its condition lets run. One that is skipped takes one.
    fn of(self, instruction: &Instruction, base: Option<u32>) -> u64 {
        match (self, &*instruction.name) {
            (Self::Instructions, _) => 1,
            (_, "bl" | "mrs" | "msr") => 3,
            (_, "b" | "bx") => 2,
            (_, "push" | "pop" | "ldmia" | "stmia") => {
                let list = instruction.list();
                1 + list.len() as u64 + if list.contains(&PC) { 2 } else { 0 }
            }
            (_, name) if name.starts_with("ldr") || name.starts_with("str") => {
                if base == Some(SIO) { 1 } else { 2 }
            }
            _ if instruction.always_leaves() => 2,
            _ => 1,
        }
    }
}

/// Sorts a graph of control flow. Its nodes are in the order in which they were found from the entry.
fn in_order(flow: &DiGraphMap<u32, ()>) -> Vec<Stretch> {
    let stretch = |members: Vec<u32>| {
        if members.len() == 1 && !flow.contains_edge(members[0], members[0]) {
            return Stretch::One(members[0]);
        }
        // Without the ways back to where it is entered, a loop can be sorted in its turn.
        let (members, mut body) = (BTreeSet::from_iter(members), DiGraphMap::new());
        flow.nodes().filter(|at| members.contains(at)).for_each(|at| _ = body.add_node(at));
        let head = body.nodes().next();
        let inner =
            |&(from, to, _): &(u32, u32, &())| members.contains(&from) && members.contains(&to);
        body.extend(flow.all_edges().filter(inner).filter(|edge| Some(edge.1) != head));
        Stretch::Loop(members, in_order(&body))
    };
    kosaraju_scc(flow).into_iter().rev().map(stretch).collect()
}
