//! The cache in front of an RP2040's flash.

/// In bytes. The cache has 16 KB, in sets of two lines.
const LINE: usize = 8;
const SETS: usize = 1024;

/// The cycles that a read takes besides the flash's own clocks.
const OVERHEAD: u32 = 10;

/// The lines in each set, with the one that was used last in front.
#[derive(Clone)]
pub struct FlashCache(Vec<[usize; 2]>);

impl Default for FlashCache {
    fn default() -> Self {
        Self(vec![[usize::MAX; 2]; SETS])
    }
}

impl FlashCache {
    /// Reads some bytes, and returns how many lines had to be fetched.
    pub fn misses(&mut self, address: usize, bytes: usize) -> usize {
        let lines = address / LINE..(address + bytes).div_ceil(LINE);
        let is_missed = |&line: &usize| {
            let set @ &mut [last, other] = &mut self.0[line % SETS];
            if line != last {
                *set = [line, last];
            }
            line != last && line != other
        };
        lines.filter(is_missed).count()
    }

    /// The cycles that a missed line takes, by the fast boot loader or the usual one.
    pub const fn miss_cycles(is_fast: bool) -> u32 {
        Self::read_cycles(is_fast, LINE as u32)
    }

    /// The same for any read. The usual one sends a command and an address of 32 bits in all, and takes the
    /// data a bit at a time. The fast one needs 12 clocks for the address and a wait, and takes four bits at a time.
    pub const fn read_cycles(is_fast: bool, bytes: u32) -> u32 {
        OVERHEAD + if is_fast { 2 * (12 + 2 * bytes) } else { 4 * (32 + 8 * bytes) }
    }
}
