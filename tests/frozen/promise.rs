//! Programs that follow the release's docs still compile. They are not run: today's docs have the same
//! examples, or better ones. The core's tests compile the release's `any_board`.

#![allow(dead_code, unused, clippy::all)]

#[path = "adb8142/cast_rays.rs"]
mod cast_rays;
#[path = "adb8142/display.rs"]
mod display;
#[cfg(feature = "gpu")]
#[path = "adb8142/docs.rs"]
mod docs;

use raystrip::core::{Fixed, Inline, SceneBuilder, Shaded, StoredScene};
use raystrip::{Heap, SceneFile};
use std::panic::{RefUnwindSafe, UnwindSafe};

/// These compile only while scenes can go to other threads, in each spelling of a storage.
const _: () = {
    const fn can_move<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
    can_move::<(SceneFile, SceneBuilder<f32, 3, Heap>, StoredScene<f64, 4, Heap>)>();
    can_move::<(
        SceneBuilder<f32, 3, Inline<1, 1, 1>>,
        StoredScene<Fixed, 2, Shaded<Inline<1, 1, 1>>>,
    )>();
};
