//! The steps that a frame is made of, and what each costs on a Pico.

use raystrip_core::Fixed;
use raystrip_core::internal::Records;
use std::ops::{Index, IndexMut};

macro_rules! steps {
    ($($(#[doc = $doc:literal])? $step:ident = $cycles:literal,)*) => {
        /// Something that is counted. Its cost takes in the loads, stores and branches around it.
        #[derive(Clone, Copy, Debug)]
        #[allow(missing_docs)]
        pub enum Step {
            $($(#[doc = $doc])? $step,)*
        }

        impl Step {
            /// Every step, with its cycles as `benches/run pico --fit` prints them.
            pub const COSTS: [(Self, f64); [$($cycles),*].len()] = [$((Self::$step, $cycles)),*];
        }
    };
}

steps! {
    Sum = 21.1,
    Product = 38.2,
    UncheckedProduct = 25.2,
    Quotient = 63.6,
    Root = 225.3,
    Comparison = 0.0,
    /// A call out of line, once for each dimension of what it copies.
    Call = 42.8,
    CoarsePair = 11.0,
    CoarsePairMet = 117.2,
    Slab = 46.8,
    HazePair = 40.0,
    Palette = 300.0,
    NoiseTerm = 12.0,
    NoiseAxis = 60.0,
    UniformTest = 31931.2,
    Frame = 14480.2,
    /// From its place on the screen to the wire, its rays aside.
    Pixel = 387.3,
    EyeRay = 750.4,
    /// One of the N numbers of one hidden axis that an eye ray leans along.
    Lean = 19.4,
    /// One of the N³ products that place a moving part.
    PartProduct = 50.7,
    /// One of the N² numbers of an object, a haze or a paint that is copied and boxed again.
    ObjectNumber = 219.3,
    /// Keyframes on a colour, a light or the camera, or the flow of a paint.
    Change = 1035.9,
    /// One colour of one LED, when the current limit is so low that the dimming has to be searched for.
    SearchedChannel = 214.3,
}

/// How many times each step is taken.
#[derive(Clone, Copy, Debug, Default)]
pub struct Work(pub [f64; Step::COSTS.len()]);

impl Work {
    /// What posing a scene takes.
    pub(super) fn of_posing<const N: usize>(scene: &Records<'_, Fixed, N>) -> Self {
        let (rig, mut work) = (&scene.rig, Self::default());
        let objects = if rig.riders.is_empty() { 0 } else { scene.objects.len() };
        let moved = objects + rig.haze_riders.len() + rig.paint_riders.len();
        let parts = rig.parts.len() + usize::from(rig.camera_part.is_some());
        work[Step::PartProduct] = (parts * N.pow(3)) as f64;
        work[Step::ObjectNumber] = (moved * N.pow(2)) as f64;
        work[Step::Change] =
            (rig.changes.len() + rig.carried_lights.len() + rig.flows.len()) as f64;
        work
    }

    /// This, and `times` the other.
    pub(super) fn plus(self, times: f64, other: &Self) -> Self {
        Self(std::array::from_fn(|step| self.0[step] + times * other.0[step]))
    }

    /// The cycles that it takes.
    pub fn cycles(&self) -> f64 {
        Step::COSTS.iter().map(|&(step, cycles)| self[step] * cycles).sum()
    }
}

impl Index<Step> for Work {
    type Output = f64;

    fn index(&self, step: Step) -> &f64 {
        &self.0[step as usize]
    }
}

impl IndexMut<Step> for Work {
    fn index_mut(&mut self, step: Step) -> &mut f64 {
        &mut self.0[step as usize]
    }
}
