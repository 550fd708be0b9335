//! A program's Thumb instructions, as GNU objdump reads them.

use crate::program::code_sections;
use crate::qemu::output_of;
use std::collections::BTreeMap;
use std::process::Command;

pub const SP: usize = 13;
pub const LR: usize = 14;
pub const PC: usize = 15;

/// Pairs of conditions, each the opposite of the other.
pub const CONDITIONS: [&str; 14] =
    ["eq", "ne", "cs", "cc", "mi", "pl", "vs", "vc", "hi", "ls", "ge", "lt", "gt", "le"];

#[derive(Clone, Debug)]
pub struct Instruction {
    /// Without its condition, its width or its type.
    pub name: String,
    pub condition: Option<usize>,
    /// Split at the commas that are outside brackets and braces.
    pub operands: Vec<String>,
    /// The address after it.
    pub next: u32,
}

/// Instructions and literal words by their addresses.
pub struct Listing(pub BTreeMap<u32, Instruction>);

impl Listing {
    pub fn of(elf: &[u8], overlays: &[&str]) -> Self {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, elf).unwrap();
        let mut objdump = Command::new("arm-none-eabi-objdump");
        objdump.args(code_sections(elf, overlays).iter().flat_map(|(name, _)| ["-j", name]));
        Self::parse(&output_of(objdump.args(["-dz", "-Mreg-names-std"]).arg(file.path())))
    }

    fn parse(text: &str) -> Self {
        let (mut listing, mut conditional) = (BTreeMap::new(), 0_usize);
        for line in text.lines() {
            let [address, bytes, mnemonic, rest @ ..] = &Vec::from_iter(line.split('\t'))[..]
            else {
                continue;
            };
            let Some(address) = hexadecimal(address.trim().trim_end_matches(':')) else { continue };
            let name = mnemonic.trim_start_matches('.').split('.').next().unwrap();
            let (stem, ending) = name.split_at(name.len().saturating_sub(2));
            let condition = CONDITIONS.iter().position(|&it| it == ending);
            let condition = condition.filter(|_| conditional > 0 || stem == "b");
            let is_block =
                name.strip_prefix("it").is_some_and(|it| it.trim_matches(['t', 'e']).is_empty());
            conditional = if is_block { name.len() - 1 } else { conditional.saturating_sub(1) };
            let name = if is_block { "it" } else { condition.map_or(name, |_| stem) };
            let length = bytes.chars().filter(char::is_ascii_hexdigit).count() as u32 / 2;
            let operands = split(rest.first().unwrap_or(&""));
            let instruction =
                Instruction { name: name.into(), condition, operands, next: address + length };
            listing.insert(address, instruction);
        }
        Self(listing)
    }

    /// The literal at an address.
    pub fn word(&self, address: u32) -> Option<u32> {
        let literal = self.0.get(&address).filter(|it| it.name == "word")?;
        hexadecimal(literal.operands[0].strip_prefix("0x")?)
    }
}

impl Instruction {
    /// Where a direct branch or call goes.
    pub fn target(&self) -> Option<u32> {
        let is_direct = matches!(&*self.name, "b" | "bl" | "cbz" | "cbnz");
        hexadecimal(self.operands.last().filter(|_| is_direct)?)
    }

    /// The numbers of the registers in its braces.
    pub fn list(&self) -> Vec<usize> {
        let items = self.operands.last().unwrap().trim_matches(['{', '}']).split(", ");
        let number = |name: &str| register(name).unwrap_or_else(|| name[1..].parse().unwrap());
        let ends = items.map(|item| item.split_once('-').unwrap_or((item, item)));
        ends.flat_map(|(first, last)| number(first)..=number(last)).collect()
    }

    /// Whether the instruction after it never follows.
    pub fn always_leaves(&self) -> bool {
        let pops_pc = self.operands.last().is_some_and(|list| list.ends_with("pc}"));
        let writes_pc = self.operands.first().is_some_and(|first| first == "pc");
        let jumps = matches!(&*self.name, "b" | "bx" | "tbb" | "tbh" | "udf" | "word");
        self.condition.is_none() && (jumps || pops_pc || writes_pc)
    }
}

pub fn register(operand: &str) -> Option<usize> {
    match operand.trim_end_matches('!') {
        "sp" => Some(SP),
        "lr" => Some(LR),
        "pc" => Some(PC),
        name => name.strip_prefix('r')?.parse().ok(),
    }
}

fn hexadecimal(digits: &str) -> Option<u32> {
    u32::from_str_radix(digits, 16).ok()
}

/// Leaves out the symbol that follows an address.
fn split(operands: &str) -> Vec<String> {
    let mut depth = 0;
    let is_between = |letter| {
        depth += i32::from("[{".contains(letter)) - i32::from("]}".contains(letter));
        letter == ',' && depth == 0
    };
    let parts = operands.split(" <").next().unwrap().split(is_between);
    parts.map(|part| part.trim().to_owned()).filter(|part| !part.is_empty()).collect()
}
