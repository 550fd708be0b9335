//! Keyframes and constant spins, evaluated on an integer clock with no heap.

mod pose;
mod time;
mod track;

pub use time::{Clock, Long, Rate, Time};
pub use track::{Track, TrackLists, TrackStore, Tracks};

use crate::algebra::{OneMore, Transform, Vector};
use crate::maybe::Maybe;
use musli_zerocopy::ZeroCopy;

/// Everything in a scene that changes with time.
#[derive(Clone, Copy, Debug)]
pub struct Rig<'a, S, const N: usize> {
    /// The moving parts, each after its parent.
    pub parts: &'a [Part<S, N>],
    /// The objects that ride on parts, in the order of the objects.
    pub riders: &'a [Rider<S, N>],
    /// The same for hazes.
    pub haze_riders: &'a [Rider<S, N>],
    /// The same for paints.
    pub paint_riders: &'a [Rider<S, N>],
    /// The paints that cycle, drift or churn.
    pub flows: &'a [Flow<N>],
    /// Lights that ride on parts, as the light's index and the part's.
    pub carried_lights: &'a [[u32; 2]],
    /// The part that the camera rides on.
    pub camera_part: Option<u32>,
    /// Keyframes on everything but parts.
    pub changes: &'a [Change<S>],
    /// The curves behind every track.
    pub tracks: Tracks<'a, S>,
}

impl<S, const N: usize> Rig<'_, S, N> {
    /// The rig of a scene in which nothing changes.
    pub const STILL: Self = Self {
        parts: &[],
        riders: &[],
        haze_riders: &[],
        paint_riders: &[],
        flows: &[],
        carried_lights: &[],
        camera_part: None,
        changes: &[],
        tracks: Tracks { starts: &[], curves: &[] },
    };

    /// Whether nothing changes.
    pub fn is_still(&self) -> bool {
        self.parts.is_empty() && self.changes.is_empty() && self.flows.is_empty()
    }

    /// Whether any paint moves or flows.
    pub fn changes_paints(&self) -> bool {
        !self.paint_riders.is_empty() || !self.flows.is_empty()
    }

    /// An object's place among the riders, if it is one.
    pub fn rider_index(&self, object: usize) -> Option<usize> {
        self.riders.binary_search_by_key(&object, |rider| rider.index as usize).ok()
    }
}

/// A space that moves in one way within its parent's.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[zero_copy(bounds = { S: ZeroCopy })]
#[repr(C)]
pub struct Part<S, const N: usize> {
    /// The index of its parent, unless that is the world.
    pub parent: Maybe<u32>,
    /// Where the movement happens.
    pub parent_from_joint: Transform<S, N>,
    /// The movement.
    pub joint: Joint,
}

/// A [`Motion`](crate::Motion) as the scene stores it.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[repr(u32)]
pub enum Joint {
    /// No movement.
    Still,
    /// A translation.
    Move(Track),
    /// A scaling along each axis.
    Stretch(Track),
    /// A rotation in a plane, by a track of turns.
    Turn([u32; 2], Track),
    /// A steady rotation in a plane.
    Spin([u32; 2], Rate),
}

/// An object, a haze or a paint on a part.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[zero_copy(bounds = { S: ZeroCopy })]
#[repr(C)]
pub struct Rider<S, const N: usize> {
    /// Its index in its own list.
    pub index: u32,
    /// The part's index.
    pub part: u32,
    /// A box's or a simplex's sizes there, since those of its record change with the part's scale.
    pub sizes: Vector<S, N>,
    /// Where on the part.
    pub part_from_local: Transform<S, N>,
}

/// How fast a paint changes.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[repr(C)]
pub struct Flow<const N: usize> {
    /// The paint's index.
    pub paint: u32,
    /// Of its palette.
    pub cycle: Rate,
    /// Along each axis of its noise's lattice, which repeats after 65,536 cells.
    pub noise: OneMore<Rate, N>,
}

impl<const N: usize> Flow<N> {
    /// Whether it changes nothing.
    pub(crate) fn is_still(&self) -> bool {
        let none = Rate::per_second(0.0);
        self.cycle == none && self.noise == OneMore::from_fn(|_| none)
    }
}

/// An [`Animation`](crate::Animation) as the scene stores it.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[zero_copy(bounds = { S: ZeroCopy })]
#[repr(C)]
pub struct Change<S> {
    /// What changes.
    pub property: Property<S>,
    /// Its values.
    pub track: Track,
}

/// What a [`Change`] sets.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[zero_copy(bounds = { S: ZeroCopy })]
#[repr(u32)]
pub enum Property<S> {
    /// A material's colour.
    Color(u32),
    /// A material's glow.
    Glow(u32),
    /// A light's colour.
    LightColor(u32),
    /// A light's intensity.
    LightIntensity(u32),
    /// A light's position.
    LightPosition(u32),
    /// A light's direction.
    LightDirection(u32),
    /// The camera's position.
    CameraPosition,
    /// The point that the camera looks at, with this way up.
    CameraAim(Vector<S, 3>),
    /// The tangent of half the field of view.
    CameraSpread,
    /// The slice's offset along a hidden axis.
    Offset(u32),
    /// The colour of a miss.
    Background,
    /// The light that reaches everything.
    Ambient,
}
