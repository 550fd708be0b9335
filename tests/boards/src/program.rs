//! What is in a built program.

use object::{Object, ObjectSymbol};
use std::ops::Range;

/// Where flash is mapped.
pub const FLASH: u32 = 0x1000_0000;

/// The contents of a UF2 file.
pub struct Uf2 {
    /// The kind of chip that it is for.
    pub family: u32,
    /// The flash from its start.
    pub flash: Vec<u8>,
}

impl Uf2 {
    /// Reads the blocks as a boot loader does, checking each.
    pub fn parse(bytes: &[u8]) -> Self {
        const HAS_FAMILY: u32 = 0x2000;
        let mut file = Self { family: 0, flash: Vec::new() };
        for (block, number) in bytes.chunks(512).zip(0..) {
            let word =
                |index: usize| u32::from_le_bytes(block[4 * index..][..4].try_into().unwrap());
            let wanted = [
                0x0a32_4655,
                0x9e5d_5157,
                HAS_FAMILY,
                256,
                number,
                bytes.len() as u32 / 512,
                0x0ab1_6f30,
            ];
            assert_eq!([0, 1, 2, 4, 5, 6, 127].map(word), wanted);
            assert!(number == 0 || word(7) == file.family);
            let start = (word(3) - FLASH) as usize;
            file.family = word(7);
            file.flash.resize(file.flash.len().max(start + 256), 0xff);
            file.flash[start..][..256].copy_from_slice(&block[32..][..256]);
        }
        file
    }
}

/// An ELF file's symbols, with their addresses, in order.
pub struct Symbols(pub Vec<(Range<u32>, String)>);

impl Symbols {
    /// Reads them.
    pub fn of(elf: &[u8]) -> Self {
        let file = object::File::parse(elf).unwrap();
        let named = file.symbols().filter_map(|symbol| {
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

    /// The addresses of the symbol whose name ends so.
    pub fn find(&self, ending: &str) -> Range<u32> {
        self.0
            .iter()
            .find(|(_, name)| name.ends_with(ending))
            .unwrap_or_else(|| panic!("there is no symbol {ending}"))
            .0
            .clone()
    }

    /// The index of the last symbol at or before an address.
    pub fn index_at(&self, address: u32) -> usize {
        self.0.partition_point(|(range, _)| range.start <= address).saturating_sub(1)
    }
}
