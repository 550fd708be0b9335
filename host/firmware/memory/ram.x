/* Core 0's stack starts the RAM, so one that overflows faults, and writes over nothing. */
SECTIONS {
    .stack (NOLOAD) : ALIGN(8) {
        _stack_end = .;
        KEEP(*(.stack))
        _stack_start = .;
    } > RAM
} INSERT BEFORE .data;

/* A miss in the cache in front of the flash takes up to 400 cycles, so all that a frame calls or looks
   up is in RAM. The start-up code copies whatever follows .data along with it. */
SECTIONS {
    .ram_code : ALIGN(4) {
        *(.text.*raystrip_core* .text.SysTick .text.DMA_IRQ_0)
        *(.text.*raystrip_firmware6helper* .text.*raystrip_firmware7painter*)
        *(.text.*raystrip_firmware7uniform* .text.*raystrip_firmware4wire* .text.*8watchdog4tick*)
        *(.text.*raystrip_firmware4show4turn* .text.*raystrip_firmware4show4play*)
        *(.text.*compiler_builtins* .text.__aeabi_* .text.mem* .text.__clz* .text.__udiv* .text.*libm*)
        . = ALIGN(4);
    } > RAM AT > FLASH
    .ram_tables : ALIGN(4) {
        *(.rodata .rodata.*)
        . = ALIGN(4);
    } > RAM AT > FLASH
} INSERT AFTER .data;
