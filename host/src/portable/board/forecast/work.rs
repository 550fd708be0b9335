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
    Sum = 11.6,
    Product = 40.6,
    UncheckedProduct = 25.6,
    Quotient = 171.1,
    Root = 86.6,
    Comparison = 0.0,
    /// A call out of line, once for each dimension of what it copies.
    Call = 53.6,
    CoarsePair = 15.4,
    CoarsePairMet = 97.8,
    Slab = 51.3,
    HazeBall = 59.1,
    NoiseTerm = 27.6,
    UniformTest = 32004.1,
    Frame = 10042.0,
    /// From its place on the screen to the wire, its rays aside.
    Pixel = 587.9,
    EyeRay = 598.5,
    /// One of the N numbers of one hidden axis that an eye ray leans along.
    Lean = 27.8,
    /// One of the N³ products that place a moving part.
    PartProduct = 48.2,
    /// One of the N² numbers of an object, a haze or a paint that is copied and boxed again.
    ObjectNumber = 139.1,
    /// Keyframes on a colour, a light or the camera, or the flow of a paint.
    Change = 1986.6,
    /// One colour of one LED, when the current limit is so low that the dimming has to be searched for.
    SearchedChannel = 282.1,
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
