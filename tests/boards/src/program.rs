//! What is in a built program.

use object::{Object, ObjectSection, ObjectSymbol, SectionKind};
use std::ops::Range;

/// Where flash is mapped.
pub const FLASH: u32 = 0x1000_0000;

/// Where RAM starts.
pub const RAM: u32 = 0x2000_0000;

/// Where each core's own registers start, the divider's among them.
pub const SIO: u32 = 0xd000_0000;

/// A player's sections that take turns in RAM.
const OVERLAYS: [&str; 7] = [".in2", ".in3", ".in4", ".in5", ".in6", ".stepped", ".uniform"];

/// Those that are there while a scene plays.
pub fn overlays_for(dimensions: usize, is_uniform: bool) -> Vec<&'static str> {
    let solver = (dimensions == 3).then_some(OVERLAYS[5 + usize::from(is_uniform)]);
    [OVERLAYS[dimensions - 2]].into_iter().chain(solver).collect()
}

fn is_there(section: &str, overlays: &[&str]) -> bool {
    !OVERLAYS.contains(&section) || overlays.contains(&section)
}

/// The names and the addresses of the sections of code in an ELF file, with only these overlays.
pub fn code_sections(elf: &[u8], overlays: &[&str]) -> Vec<(String, Range<u32>)> {
    let file = object::File::parse(elf).unwrap();
    let code = file.sections().filter(|it| it.kind() == SectionKind::Text);
    let place = |it: object::Section<'_, '_>| {
        (it.name().unwrap().to_owned(), it.address() as u32..(it.address() + it.size()) as u32)
    };
    code.map(place).filter(|(name, _)| is_there(name, overlays)).collect()
}

/// The contents of a UF2 file.
pub struct Uf2 {
    /// The kind of chip that it is for.
    pub family: u32,
    /// Whether it starts with the block that erratum RP2350-E10 asks for.
    pub wakes_the_flash: bool,
    /// The flash from its start.
    pub flash: Vec<u8>,
}

impl Uf2 {
    /// Takes the blocks as the RP2040's ROM does, checking each, into a flash that held other data.
    ///
    /// The ROM erases a sector at the first of every 16 block numbers, whatever the address, and
    /// programming can only clear bits. So blocks out of step with their sectors come out wrong.
    pub fn parse(bytes: &[u8]) -> Self {
        const HAS_FAMILY: u32 = 0x2000;
        const OLD_DATA: u8 = 0x5a;
        const SECTOR: usize = 4096;
        let after_waking = bytes.strip_prefix(&waking_block()[..]);
        let mut file =
            Self { family: 0, wakes_the_flash: after_waking.is_some(), flash: Vec::new() };
        let bytes = after_waking.unwrap_or(bytes);
        for (block, number) in bytes.chunks(512).zip(0..) {
            let word =
                |index: usize| u32::from_le_bytes(block[4 * index..][..4].try_into().unwrap());
            let count = bytes.len() as u32 / 512;
            let wanted = [0x0a32_4655, 0x9e5d_5157, HAS_FAMILY, 256, number, count, 0x0ab1_6f30];
            assert_eq!([0, 1, 2, 4, 5, 6, 127].map(word), wanted);
            assert!(number == 0 || word(7) == file.family);
            let start = (word(3) - FLASH) as usize;
            let sector = start - start % SECTOR;
            file.family = word(7);
            file.flash.resize(file.flash.len().max(sector + SECTOR), OLD_DATA);
            if number % 16 == 0 {
                file.flash[sector..][..SECTOR].fill(0xff);
            }
            let cells = file.flash[start..].iter_mut();
            cells.zip(&block[32..][..256]).for_each(|(cell, byte)| *cell &= byte);
        }
        file
    }
}

/// Word for word as picotool writes it.
fn waking_block() -> Vec<u8> {
    let head = [0x0a32_4655, 0x9e5d_5157, 0xa000, 0x10ff_ff00, 256, 0, 2, 0xe48b_ff57_u32];
    let words = [&head[..], &[0xefef_efef; 64], &[0x9957_e304], &[0; 54], &[0x0ab1_6f30]].concat();
    words.into_iter().flat_map(u32::to_le_bytes).collect()
}

/// An ELF file's symbols, with their addresses, in order.
#[derive(Default)]
pub struct Symbols(pub Vec<(Range<u32>, String)>);

impl Symbols {
    /// Reads them, with only these overlays'.
    pub fn of(elf: &[u8], overlays: &[&str]) -> Self {
        let file = object::File::parse(elf).unwrap();
        let is_loaded = |symbol: &object::Symbol<'_, '_>| {
            let section = symbol.section_index().and_then(|it| file.section_by_index(it).ok());
            section.is_none_or(|it| is_there(it.name().unwrap(), overlays))
        };
        let named = file.symbols().filter(is_loaded).filter_map(|symbol| {
            Some((symbol.name().ok().filter(|name| !name.starts_with('$'))?, symbol))
        });
        let entry = |(name, symbol): (&str, object::Symbol<'_, '_>)| {
            // A Thumb function's address has its lowest bit set.
            let start = symbol.address() as u32
                & if symbol.kind() == object::SymbolKind::Text { !1 } else { !0 };
            (start..start + symbol.size() as u32, format!("{:#}", rustc_demangle::demangle(name)))
        };
        let mut symbols: Vec<_> = named.map(entry).collect();
        symbols.sort_by_key(|(range, _)| (range.start, range.end));
        Self(symbols)
    }

    /// The addresses of the symbol whose name ends so, with its generic arguments or without.
    pub fn find(&self, ending: &str) -> Range<u32> {
        self.0
            .iter()
            .find(|(_, name)| name.ends_with(ending) || plain(name).ends_with(ending))
            .unwrap_or_else(|| panic!("there is no symbol {ending}"))
            .0
            .clone()
    }

    /// The bytes of its stack that each core has used, given its lowest stack pointer, and that stack's size.
    pub fn stack_use(&self, lowest: [u32; 2]) -> [(u32, u32); 2] {
        let stacks = ["CORE0_STACK", "CORE1_STACK"].map(|name| self.find(name));
        [0, 1].map(|id| (stacks[id].end - lowest[id], stacks[id].len() as u32))
    }

    /// The index of the last symbol at or before an address.
    pub fn index_at(&self, address: u32) -> usize {
        self.0.partition_point(|(range, _)| range.start <= address).saturating_sub(1)
    }
}

/// A function's path without its generic arguments. The kernel's `outline` is named after its closure.
pub fn plain(name: &str) -> String {
    let (mut levels, mut last_argument) = (vec![String::new()], String::new());
    for letter in name.chars() {
        match letter {
            '<' => levels.push(String::new()),
            '>' if levels.len() > 1 => {
                let (inner, outer) = (levels.pop().unwrap(), levels.last_mut().unwrap());
                last_argument = inner.rsplit(", ").next().unwrap().into();
                // Brackets that start a path hold the type that it belongs to.
                if outer.is_empty() || outer.ends_with(' ') {
                    outer.push_str(inner.split(" as ").next().unwrap());
                } else if outer.ends_with("::") {
                    outer.truncate(outer.len() - 2);
                }
            }
            _ => levels.last_mut().unwrap().push(letter),
        }
    }
    if levels[0].ends_with("::outline") { last_argument } else { levels.swap_remove(0) }
}

#[cfg(test)]
mod tests {
    use super::plain;

    #[test]
    fn a_name_loses_its_arguments_and_an_outline_takes_its_closures() {
        assert_eq!(plain("<a::Scene<b::Fixed, 3>>::pixel::<f32>"), "a::Scene::pixel");
        let outline = "<b::Fixed as b::Packet>::outline::<c::Root<b::Fixed, 3>, \
            <d::Record<b::Fixed>>::meet<b::Fixed>::{closure#1}>";
        assert_eq!(plain(outline), "d::Record::meet::{closure#1}");
    }
}
