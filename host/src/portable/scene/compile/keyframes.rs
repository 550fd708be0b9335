//! Picks each property's values out of a table's `keyframes`.

use crate::error::Result;
use crate::scene::format::{self, Description, Keyframe, Light, Object, Timing};
use crate::scene::place::Place;
use indexmap::IndexSet;
use raystrip_core::{Ease, Keyframes, Time};

const GOLDEN_RATIO: f64 = 1.618_033_988_749_895;

/// How many moments of each kind are [`telling`](telling_moments).
const TELLING: usize = 32;

/// The `keyframes`, `period` and `ease` of one table.
pub struct Timeline<'a> {
    pub keyframes: &'a [Keyframe],
    period: Option<f64>,
    ease: Ease,
    /// The table that holds them.
    owner: Place<'a>,
}

/// Reads one property from a keyframe. It is `dyn`, or each dimension would copy the loop.
type Property<'f, T> = &'f dyn Fn(&Keyframe, &Place<'_>) -> Result<Option<T>>;

/// The times at which one property is given, with its values.
pub struct Keys<T> {
    pub keys: Vec<(f64, T)>,
    period: Option<f64>,
    ease: Ease,
}

impl<T: Copy> Keys<T> {
    pub fn keyframes(&self) -> Keyframes<'_, T> {
        let keyframes = Keyframes::new(&self.keys).with_ease(self.ease);
        self.period.map_or(keyframes, |period| keyframes.with_period(period))
    }

    pub fn map<U>(&self, value: impl Fn(T) -> U) -> Keys<U> {
        Keys {
            keys: self.keys.iter().map(|&(time, key)| (time, value(key))).collect(),
            period: self.period,
            ease: self.ease,
        }
    }
}

impl<'a> Timeline<'a> {
    /// `properties` are the keys that this table's keyframes may have.
    pub fn new(owner: &Place<'a>, timing: Timing<'a>, properties: &[&str]) -> Result<Self> {
        let Timing { keyframes, ease, .. } = timing;
        for (index, keyframe) in keyframes.iter().enumerate() {
            let place = owner.key("keyframes").item(index);
            place.only("a keyframe here", &[&["time"], properties])?;
            if keyframe.time < 0.0
                || keyframes[..index].last().is_some_and(|before| keyframe.time <= before.time)
            {
                return place.refuse(
                    "time",
                    "times must rise from each keyframe to the next, from zero up",
                );
            }
        }
        let ease = match ease {
            None | Some(format::Ease::Smooth) => Ease::Smooth,
            Some(format::Ease::Stop) => Ease::Stop,
            Some(format::Ease::Linear) => Ease::Linear,
            Some(format::Ease::Step) => Ease::Step,
        };
        Ok(Self { keyframes, period: loop_length(timing), ease, owner: owner.clone() })
    }

    /// One property from the keyframes that give it, unless none does. All of a table's properties
    /// share one period.
    pub fn keys<T>(&self, value: Property<'_, T>) -> Result<Option<Keys<T>>> {
        let mut keys = Vec::new();
        for (index, keyframe) in self.keyframes.iter().enumerate() {
            let value = value(keyframe, &self.owner.key("keyframes").item(index))?;
            keys.extend(value.map(|value| (keyframe.time, value)));
        }
        Ok((!keys.is_empty()).then_some(Keys { keys, period: self.period, ease: self.ease }))
    }

    /// Puts the builder's objection to some keyframes at the `period` or else at the list.
    pub fn blame<T>(&self, result: Result<T, raystrip_core::Error>) -> Result<T> {
        let about_period =
            matches!(result, Err(raystrip_core::Error::Invalid { what: "the period", .. }));
        self.owner.key(if about_period { "period" } else { "keyframes" }).blame(result)
    }
}

fn loop_length(Timing { keyframes, period, .. }: Timing<'_>) -> Option<f64> {
    period.or(keyframes.last().map(|last| last.time).filter(|&time| time > 0.0))
}

/// The seconds that each loop or spin takes.
pub fn loops(description: &Description) -> impl Iterator<Item = f64> {
    let Description { screen, camera, light, object, symbol, .. } = description;
    let objects = || object.iter().chain(symbol.values().flatten());
    let timings = [description.timing(), screen.timing(), camera.timing()].into_iter();
    let timings = timings
        .chain(light.iter().flatten().map(Light::timing))
        .chain(objects().map(Object::timing));
    let spins = objects()
        .flat_map(|object| &object.spin.0)
        .map(|&(_, speed)| speed)
        .filter(|&speed| speed != 0.0);
    timings.filter_map(loop_length).chain(spins.map(|speed| 360.0 / speed.abs()))
}

/// Moments from zero on, whose steps of the golden ratio spread evenly over the longest loop, and fall
/// in step with no other.
pub fn spread_moments(description: &Description) -> impl Iterator<Item = Time> + use<> {
    let step = loops(description).fold(0.0, f64::max).min(1e7) * GOLDEN_RATIO;
    (0..).map(move |index| at_seconds(f64::from(index) * step))
}

/// Time zero, the first keyframes of objects, where they may come to rest, and some moments between.
pub fn telling_moments(description: &Description) -> Vec<Time> {
    let objects = description.object.iter().chain(description.symbol.values().flatten());
    let keyed = objects.flat_map(|object| &object.keyframes).map(|key| at_seconds(key.time));
    let mut moments: IndexSet<_> = [Time::ZERO].into_iter().chain(keyed).collect();
    moments.truncate(TELLING);
    moments.extend(spread_moments(description).take(TELLING));
    moments.into_iter().collect()
}

fn at_seconds(seconds: f64) -> Time {
    Time::from_micros((seconds * 1e6) as u64)
}
