//! The file that a board's boot ROM takes through its drive.

const PAGE: usize = 256;
const BLOCK: usize = 512;

/// What the flash erases at once.
const SECTOR: usize = 4096;

const START_MAGIC: [u32; 2] = [0x0a32_4655, 0x9e5d_5157];
const END_MAGIC: u32 = 0x0ab1_6f30;
const HAS_FAMILY: u32 = 0x2000;

/// Packs bytes for addresses that rise, and that each start a sector.
///
/// The RP2040's ROM erases once for every 16 blocks of the file, whatever their addresses (erratum E14).
/// So each stretch is padded to whole sectors.
pub fn pack(family: u32, stretches: &[(usize, &[u8])]) -> Vec<u8> {
    let mut pages = Vec::new();
    for &(address, bytes) in stretches {
        for start in (0..bytes.len().next_multiple_of(SECTOR)).step_by(PAGE) {
            pages.push((address + start, bytes.get(start..).unwrap_or_default()));
        }
    }
    let (mut file, count) = (vec![0; pages.len() * BLOCK], pages.len() as u32);
    for ((block, (address, rest)), number) in file.chunks_mut(BLOCK).zip(pages).zip(0..) {
        let [first, second] = START_MAGIC;
        let head = [first, second, HAS_FAMILY, address as u32, PAGE as u32, number, count, family];
        let payload = &rest[..rest.len().min(PAGE)];
        block[..32].copy_from_slice(head.map(u32::to_le_bytes).as_flattened());
        block[32..][..payload.len()].copy_from_slice(payload);
        block[BLOCK - 4..].copy_from_slice(&END_MAGIC.to_le_bytes());
    }
    file
}
