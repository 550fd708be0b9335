//! The prover, on programs that are written to catch it out.

use raystrip_boards::proof::{Prover, Refusal, Unit};
use raystrip_boards::qemu::output_of;
use std::process::Command;

/// The ceiling of a loop that calls a function with some code. The loop's count of three is at `sp + 4`,
/// and the word below is a pointer to it.
fn ceiling_with(callee: &str) -> Result<u64, Refusal> {
    let source = format!(
        ".syntax unified; .thumb
         .thumb_func; caller: push {{lr}}; sub sp, #8; movs r0, #3; str r0, [sp, #4]
         1: add r0, sp, #4; str r0, [sp]; movs r0, #0; bl callee
            ldr r0, [sp, #4]; subs r0, #1; str r0, [sp, #4]; bne 1b
            add sp, #8; pop {{pc}}
         .thumb_func; callee: movs r1, #9; {callee}; bx lr\n"
    );
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("it.s"), source).unwrap();
    output_of(Command::new("arm-none-eabi-as").args(["it.s", "-o", "it.o"]).current_dir(&folder));
    let object = std::fs::read(folder.path().join("it.o")).unwrap();
    Prover::new(&object, &[], Unit::Instructions, vec![3]).ceiling("caller")
}

#[test]
#[ignore = "needs binutils for Arm; tests/run runs it"]
fn a_call_may_change_its_arguments_on_the_stack_and_what_they_point_to() {
    assert_eq!(ceiling_with("nop"), Ok(4 + 3 * (8 + 3) + 2));
    let through_the_pointer = "ldr r0, [sp]; str r1, [r0]";
    let in_place = "str r1, [sp, #4]";
    let by_their_address = "mov r0, sp; adds r0, r2; str r1, [r0]";
    for callee in [through_the_pointer, in_place, by_their_address] {
        let ceiling = ceiling_with(callee);
        assert!(matches!(ceiling, Err(Refusal::UnknownLoop(_))), "{callee}: {ceiling:?}");
    }
}
