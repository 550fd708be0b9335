//! The core on emulated processors, against this computer.

use raystrip_boards::qemu::{Frame, M0, M4F};

fn assert_same_as_host(frames: &[Frame], count: usize) {
    assert_eq!(frames.len(), count);
    for frame in frames {
        assert_eq!(frame.levels, frame.on_host(), "{} at {:?}", frame.scene, frame.time);
    }
}

#[test]
#[ignore = "needs QEMU and the thumbv6m target; tests/run runs it"]
fn a_cortex_m0_renders_the_same_bits_in_fixed_point() {
    assert_same_as_host(&M0.run(""), 16);
}

#[test]
#[ignore = "needs QEMU and the thumbv7em target; tests/run runs it"]
fn a_cortex_m4f_renders_the_same_bits_in_fixed_point_and_f32() {
    assert_same_as_host(&M4F.run(""), 32);
}

#[test]
#[ignore = "needs QEMU and the thumbv7em target; tests/run runs it"]
fn micromath_changes_only_f32_and_only_a_little() {
    let (floats, fixed): (Vec<_>, Vec<_>) =
        M4F.run("micromath").into_iter().partition(|frame| frame.in_floats);
    assert_same_as_host(&fixed, 16);
    let error = floats.iter().map(Frame::worst_error).fold(0.0, f64::max);
    assert!(error > 0.0 && error < 0.5, "{error} levels");
}
