/* RAM has no room for the renderer of every dimension. So the player runs those of four to six from
   flash, and what no frame or hardly any pixel calls. This comes first, since the first pattern that matches a name wins. */
SECTIONS {
    .flash_code : ALIGN(4) {
        *(.text.*raystrip_core*Kj[4-6]_* .text.*raystrip_firmware*Kj[4-6]_*)
        *(.text.*raystrip_core*5image* .text.*musli_zerocopy* .text.*Easel*load*)
        *(.text.*7shading4side* .text.*4cast10cast_alone*)
        *(.text.*5Strip3new* .text.*13PreparedPatch*)
        . = ALIGN(4);
    } > FLASH
} INSERT AFTER .text;
