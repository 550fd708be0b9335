/* A baked scene with no paint and no haze never calls their code, which then takes no RAM. */
SECTIONS {
    .paints : ALIGN(4) {
        *(.text.*raystrip_core*5paint[0-9]* .text.*raystrip_core*3air[0-9]* .text.*13air_of_sample*)
        *(.rodata.*raystrip_core*5paint[0-9]*)
        . = ALIGN(4);
    } > FLASH
} INSERT AFTER .text;
