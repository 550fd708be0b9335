//! The file that a board's boot ROM takes through its drive.

use super::BoardKind;

const PAGE: usize = 256;
const BLOCK: usize = 512;

/// What the flash erases at once.
pub(super) const SECTOR: usize = 4096;

const START_MAGIC: [u32; 2] = [0x0a32_4655, 0x9e5d_5157];
const END_MAGIC: u32 = 0x0ab1_6f30;
const HAS_FAMILY: u32 = 0x2000;
const HAS_TAGS: u32 = 0x8000;

/// Packs bytes for addresses that rise, and that each start a sector.
///
/// The RP2040's ROM erases once for every 16 blocks of the file, whatever their addresses (erratum E14).
/// So each stretch is padded to whole sectors.
pub fn pack(board: &BoardKind, stretches: &[(usize, &[u8])]) -> Vec<u8> {
    let mut pages = Vec::new();
    for &(address, bytes) in stretches {
        for start in (0..bytes.len().next_multiple_of(SECTOR)).step_by(PAGE) {
            let rest = bytes.get(start..).unwrap_or_default();
            pages.push(((address + start) as u32, &rest[..rest.len().min(PAGE)]));
        }
    }
    let count = pages.len() as u32;
    let blocks = pages.into_iter().zip(0..).map(|((address, payload), number)| {
        block(HAS_FAMILY, address, [number, count], board.family, payload)
    });
    Vec::from_iter(board.has_waking_block.then(waking_block).into_iter().chain(blocks)).concat()
}

/// Where the flash has a partition table, an RP2350 of stepping A2 takes nothing until it has written a
/// block of the `absolute` family (erratum E10). This is the one that picotool writes. It is the first of
/// two, so it restarts nothing. It goes to the last page of flash, and its tag has later chips skip it.
fn waking_block() -> [u8; BLOCK] {
    const ABSOLUTE: u32 = 0xe48b_ff57;
    const SKIP_TAG: u32 = 0x9957_e304;
    let data = [&[0xef; PAGE][..], &SKIP_TAG.to_le_bytes()].concat();
    block(HAS_FAMILY | HAS_TAGS, 0x10ff_ff00, [0, 2], ABSOLUTE, &data)
}

fn block(
    flags: u32,
    address: u32,
    [number, count]: [u32; 2],
    family: u32,
    data: &[u8],
) -> [u8; BLOCK] {
    let ([first, second], mut block) = (START_MAGIC, [0; BLOCK]);
    let head = [first, second, flags, address, PAGE as u32, number, count, family];
    block[..32].copy_from_slice(head.map(u32::to_le_bytes).as_flattened());
    block[32..][..data.len()].copy_from_slice(data);
    block[BLOCK - 4..].copy_from_slice(&END_MAGIC.to_le_bytes());
    block
}
