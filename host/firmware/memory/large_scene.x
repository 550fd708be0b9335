/* A baked scene that RAM has no room for. */
SECTIONS {
    .scene : ALIGN(4) { *(.rodata.*5baked5IMAGE*) } > FLASH
} INSERT AFTER .text;
