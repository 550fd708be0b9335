/* A baked scene that is seen through its camera never calls the code for points, which then takes no RAM. */
SECTIONS {
    .inside : ALIGN(4) {
        *(.text.*raystrip_core*6inside[0-9]* .text.*14mean_of_points*)
        . = ALIGN(4);
    } > FLASH
} INSERT AFTER .text;
