MEMORY {
    BOOT2 : ORIGIN = 0x10000000, LENGTH = 256
    FLASH : ORIGIN = 0x10000100, LENGTH = 2048K - 256
    RAM   : ORIGIN = 0x20000000, LENGTH = 256K
}

/* The renderer is larger than the 16 KB cache in front of the flash, so it runs from RAM. The
   start-up code copies whatever follows .data along with it. */
SECTIONS {
    .ram_code : ALIGN(4) {
        __ram_code_start = .;
        *(.text.*raystrip_core* .text.*raystrip_firmware*painter* .text.*Easel*pose*)
        *(.text.__aeabi_uidivmod)
        . = ALIGN(4);
        __ram_code_end = .;
    } > RAM AT > FLASH
} INSERT AFTER .data;
