//! Code that takes turns in RAM. `memory/overlays.x` says which code, and checks that none is misplaced.

#[repr(C)]
pub struct Overlay {
    in_flash: *const u8,
    in_ram: *mut u8,
    bytes: usize,
}

#[repr(C)]
pub struct Overlays {
    /// From two up.
    pub dimensions: [Overlay; 5],
    pub stepped: Overlay,
    pub uniform: Overlay,
}

// SAFETY: the linker script writes this table.
#[allow(unsafe_code)]
unsafe extern "C" {
    #[link_name = "__overlays"]
    pub safe static OVERLAYS: Overlays;
}

impl Overlay {
    /// # Safety
    /// Neither core may be inside the overlay that this replaces, or call that one afterwards.
    #[allow(unsafe_code)]
    #[inline(always)]
    pub unsafe fn load(&self) {
        // SAFETY: the linker has set this RAM aside for overlays.
        unsafe { self.in_ram.copy_from_nonoverlapping(self.in_flash, self.bytes) };
        cortex_m::asm::dsb();
        cortex_m::asm::isb();
    }
}
