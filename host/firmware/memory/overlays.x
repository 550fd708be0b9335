/* Only one scene plays at a time, so the code for each dimension runs from the same RAM, and so does
   that for each solver. A mangled name has `Kj4_` for a const generic of 4. */
SECTIONS {
    /* Keyframes of one number and of colours, which every dimension has. */
    .ram_tracks : ALIGN(4) { *(.text.*6Tracks*6sampleKj[13]_*) } > RAM AT > FLASH
} INSERT AFTER .data;

SECTIONS {
    OVERLAY ALIGN(__euninit, 8) : AT(__veneer_limit) {
        .uniform { *(.text.*Lockstep* .text.*raystrip_firmware*7uniform*) }
        .stepped { *(.text.*11PatchRecord*10meet_apart* .text.*11PatchRecord*5solve*) }
    } > RAM
    /* A colour has three numbers in any dimension, so 3 comes last. */
    OVERLAY ALIGN(8) : AT(LOADADDR(.stepped) + SIZEOF(.stepped)) {
        .in6 { *(.text.*Kj6_*) }
        .in5 { *(.text.*Kj5_*) }
        .in4 { *(.text.*Kj4_*) }
        .in2 { *(.text.*Kj2_*) }
        .in3 { *(.text.*Kj3_* .text.*11PatchRecord* .text.*10own_normal*) }
    } > RAM
    __ram_end = .;
} INSERT AFTER .uninit;

/* The `Overlays` of `overlay.rs`. */
SECTIONS {
    .overlay_table : ALIGN(4) {
        __overlays = .;
        LONG(LOADADDR(.in2)) LONG(ADDR(.in2)) LONG(SIZEOF(.in2))
        LONG(LOADADDR(.in3)) LONG(ADDR(.in3)) LONG(SIZEOF(.in3))
        LONG(LOADADDR(.in4)) LONG(ADDR(.in4)) LONG(SIZEOF(.in4))
        LONG(LOADADDR(.in5)) LONG(ADDR(.in5)) LONG(SIZEOF(.in5))
        LONG(LOADADDR(.in6)) LONG(ADDR(.in6)) LONG(SIZEOF(.in6))
        LONG(LOADADDR(.stepped)) LONG(ADDR(.stepped)) LONG(SIZEOF(.stepped))
        LONG(LOADADDR(.uniform)) LONG(ADDR(.uniform)) LONG(SIZEOF(.uniform))
    } > FLASH
} INSERT AFTER .text;

/* A function in the wrong place stops the link. No code may name an overlay that might not be there... */
NOCROSSREFS(.in2 .in3 .in4 .in5 .in6 .uniform)
NOCROSSREFS(.in2 .in4 .in5 .in6 .uniform .stepped)
NOCROSSREFS_TO(.in2 .ram_code .ram_tracks)
NOCROSSREFS_TO(.in3 .ram_code .ram_tracks .stepped)
NOCROSSREFS_TO(.in4 .ram_code .ram_tracks)
NOCROSSREFS_TO(.in5 .ram_code .ram_tracks)
NOCROSSREFS_TO(.in6 .ram_code .ram_tracks)
NOCROSSREFS_TO(.uniform .ram_code .ram_tracks)
NOCROSSREFS_TO(.stepped .ram_code .ram_tracks)
/* ...and none in RAM may name anything in flash. */
NOCROSSREFS_TO(.text .ram_code .ram_tracks .in2 .in3 .in4 .in5 .in6 .uniform .stepped)
NOCROSSREFS_TO(.flash_code .ram_code .ram_tracks .in2 .in3 .in4 .in5 .in6 .uniform .stepped)
NOCROSSREFS_TO(.rodata .ram_code .ram_tracks .in2 .in3 .in4 .in5 .in6 .uniform .stepped)

ASSERT(__ram_end + 8K <= ORIGIN(RAM) + LENGTH(RAM), "the player leaves under 8 KB of RAM free")
