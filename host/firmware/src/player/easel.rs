//! Loads and poses an image's scenes, of any dimension. It touches no hardware.

use super::room::{LIGHTS, MOVING, Number};
use crate::pixel::pixel_at;
use raystrip_core::{ImageEntry, Inline, Scene, SceneImage, Solver, Strip, Time};

/// What the first LED blinks in place of a scene that cannot be played: a red of about 2 mA.
const ALARM: [u16; 3] = [96 << 8, 0, 0];

/// It is lit while this bit of the microseconds is set, which is about twice a second.
const BLINK: u64 = 1 << 18;

macro_rules! for_each_dimension {
    ($($name:ident = $n:literal),*) => {
        /// A scene and the room to pose it. Only one plays at a time, so all dimensions share the memory.
        #[allow(clippy::large_enum_variant)]
        pub enum Stage {
            Empty,
            $($name(
                Scene<'static, Number, $n>,
                raystrip_core::Stage<Number, $n, Inline<{ MOVING[$n - 2] }, 0, LIGHTS>>,
            ),)*
        }

        pub enum Posed<'a> {
            Alarm { is_lit: bool },
            $($name(Scene<'a, Number, $n>),)*
        }

        impl Stage {
            pub fn new() -> Self {
                Self::Empty
            }

            fn load(&mut self, entry: ImageEntry<'static>, solver: Solver<Number>) -> Option<()> {
                match entry.dimensions() {
                    $($n => {
                        let scene = entry.scene().ok()?.with_solver(solver);
                        *self = Self::$name(scene, Default::default());
                    })*
                    _ => return None,
                }
                Some(())
            }

            fn pose(&mut self, time: Time) -> Option<Posed<'_>> {
                match self {
                    Self::Empty => None,
                    $(Self::$name(scene, stage) => pose(scene, time, stage).map(Posed::$name),)*
                }
            }
        }

        impl Posed<'_> {
            pub fn pixel(&self, index: usize) -> [u16; 3] {
                match self {
                    Self::Alarm { is_lit } => if *is_lit && index == 0 { ALARM } else { [0; 3] },
                    $(Self::$name(scene) => pixel_at(scene, index),)*
                }
            }
        }
    };
}

for_each_dimension!(In2 = 2, In3 = 3, In4 = 4, In5 = 5, In6 = 6);

// Out of line, so that the linker can place each dimension's code by its name.
#[inline(never)]
fn pose<'a, const N: usize, K: raystrip_core::Storage>(
    scene: &Scene<'static, Number, N>,
    time: Time,
    stage: &'a mut raystrip_core::Stage<Number, N, K>,
) -> Option<Scene<'a, Number, N>> {
    scene.at(time, stage).ok()
}

/// What one core needs to render.
pub struct Easel {
    image: Option<SceneImage<'static>>,
    /// The LEDs that are wired up, which every scene has to be for.
    wired: Strip,
    /// The index of the scene on the stage, and its own settings for those LEDs.
    loaded: Option<usize>,
    strip: Strip,
    solver: Solver<Number>,
    stage: &'static mut Stage,
}

impl Easel {
    pub fn new(
        image: Option<SceneImage<'static>>,
        wired: Strip,
        solver: Solver<Number>,
        stage: &'static mut Stage,
    ) -> Self {
        Self { image, strip: wired.clone(), wired, loaded: None, solver, stage }
    }

    #[inline(never)]
    pub fn pose(&mut self, scene: usize, time: Time) -> (&Strip, Posed<'_>) {
        if self.loaded.replace(scene) != Some(scene) {
            self.load(scene);
        }
        match self.stage.pose(time) {
            Some(posed) => (&self.strip, posed),
            None => (&self.wired, Posed::Alarm { is_lit: time.as_micros() & BLINK != 0 }),
        }
    }

    #[inline(never)]
    fn load(&mut self, scene: usize) -> Option<()> {
        *self.stage = Stage::Empty;
        let entry = self.image?.entries().nth(scene)?;
        self.strip = entry.strip();
        let kind = |strip: &Strip| (strip.chip(), strip.count());
        if kind(&self.strip) == kind(&self.wired) {
            self.stage.load(entry, self.solver)
        } else {
            None
        }
    }
}
