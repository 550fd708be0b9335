//! Unsigned division on the RP2040's hardware divider, in place of the compiler's loop.
//!
//! Fixed-point quotients and roots are made of these. Embassy's own version needs the boot ROM, and
//! saves the divider's state on each call. This one holds off interrupts for its dozen cycles
//! instead; each core has a divider to itself.

// SAFETY: it follows the Arm run-time ABI for these two symbols, with the quotient in r0, the
// remainder in r1, and only r2 and r3 besides changed. Nothing else in the firmware uses the divider.
#![allow(unsafe_code)]

core::arch::global_asm!(
    ".macro divide name, with_remainder",
    ".section .text.__aeabi_uidivmod, \"ax\"",
    ".global \\name",
    ".thumb_func",
    "\\name:",
    "    movs r2, #0xd",
    "    lsls r2, r2, #28",
    "    mrs r3, PRIMASK",
    "    cpsid i",
    "    str r0, [r2, #0x60]",
    "    str r1, [r2, #0x64]",
    // The result takes eight cycles.
    "    .rept 8",
    "    nop",
    "    .endr",
    "    .if \\with_remainder",
    "    ldr r1, [r2, #0x74]",
    "    .endif",
    "    ldr r0, [r2, #0x70]",
    "    msr PRIMASK, r3",
    "    bx lr",
    ".endm",
    "divide __aeabi_uidiv, 0",
    "divide __aeabi_uidivmod, 1",
);
