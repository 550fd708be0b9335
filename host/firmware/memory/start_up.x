/* What no frame calls stays in flash. The first pattern that matches a name wins, so this comes first. */
SECTIONS {
    .flash_code : ALIGN(4) {
        *(.text.*raystrip_core*5image* .text.*musli_zerocopy* .text.*13PreparedPatch*)
        *(.text.*embassy* .text.*raystrip_firmware4pool* .text.*8Receiver* .text.*7Painter3new*)
        . = ALIGN(4);
    } > FLASH
} INSERT AFTER .text;
