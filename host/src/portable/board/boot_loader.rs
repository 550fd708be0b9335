//! The first 256 bytes of an RP2040's program, which its ROM runs to set up the flash.

use crc::{CRC_32_MPEG_2, Crc};
use rp2040_boot2::{BOOT_LOADER_GENERIC_03H, BOOT_LOADER_W25Q080};

/// `movs r1, #2` and `str r1, [r3, #BAUDR]`: the flash's clock is the processor's over two.
const SETS_DIVIDER: [u8; 4] = [0x02, 0x21, 0x59, 0x61];

/// The usual one reads a bit at a time, by the 03h command and at a quarter of the clock, as every board
/// that pico-sdk lists can. The fast one reads four at half the clock, as a Raspberry Pi Pico can.
pub fn boot_loader(is_fast: bool) -> [u8; 256] {
    if is_fast {
        return BOOT_LOADER_W25Q080;
    }
    let mut loader = BOOT_LOADER_GENERIC_03H;
    let divider = loader.windows(4).position(|code| code == SETS_DIVIDER);
    loader[divider.expect("the loader sets a divider")] = 4;
    let (code, checksum) = loader.split_at_mut(252);
    checksum.copy_from_slice(&Crc::<u32>::new(&CRC_32_MPEG_2).checksum(code).to_le_bytes());
    loader
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_ends_in_the_checksum_that_the_rom_asks_for() {
        for loader in [BOOT_LOADER_GENERIC_03H, boot_loader(false), boot_loader(true)] {
            let checksum = Crc::<u32>::new(&CRC_32_MPEG_2).checksum(&loader[..252]);
            assert_eq!(loader[252..], checksum.to_le_bytes());
        }
    }
}
