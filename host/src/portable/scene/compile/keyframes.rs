//! Picks each property's values out of a table's `keyframes`.

use crate::error::Result;
use crate::scene::format::{self, Description, Keyframe, Repeat, Timing};
use crate::scene::place::Place;
use indexmap::IndexSet;
use raystrip_core::{Ease, Keyframes, Time};
use std::cell::OnceCell;

pub const GOLDEN_RATIO: f64 = 1.618_033_988_749_895;

const FRAMED: usize = 145;

/// How many moments of each kind are [`telling`](telling_moments).
const TELLING: usize = 32;

/// The keyframes of one table.
#[derive(Clone)]
pub struct Timeline<'a> {
    pub keyframes: &'a [Keyframe],
    manner: Manner,
    /// The table that holds them.
    owner: Place<'a>,
}

/// How they are played.
#[derive(Clone, Copy)]
struct Manner {
    period: Option<f64>,
    ease: Ease,
    is_once: bool,
    delay: f64,
}

/// Reads one property from a keyframe. It is `dyn`, or each dimension would copy the loop.
type Property<'f, T> = &'f dyn Fn(&Keyframe, &Place<'_>) -> Result<Option<T>>;

/// The times at which one property is given, with its values.
pub struct Keys<T> {
    pub keys: Vec<(f64, T)>,
    manner: Manner,
}

impl<T: Copy> Keys<T> {
    pub fn keyframes(&self) -> Keyframes<'_, T> {
        let Manner { period, ease, is_once, delay } = self.manner;
        let keyframes =
            Keyframes::new(&self.keys).with_ease(ease).with_once(is_once).with_delay(delay);
        period.map_or(keyframes, |period| keyframes.with_period(period))
    }

    pub fn map<U>(&self, value: impl Fn(T) -> U) -> Keys<U> {
        Keys {
            keys: self.keys.iter().map(|&(time, key)| (time, value(key))).collect(),
            manner: self.manner,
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
        let is_once = timing.is_once();
        if is_once && timing.period.is_some() {
            return owner.refuse("period", "keyframes that play `once` have no period");
        }
        let period = loop_length(timing).filter(|_| !is_once);
        Ok(Self {
            keyframes,
            manner: Manner { period, ease, is_once, delay: 0.0 },
            owner: owner.clone(),
        })
    }

    /// The same keyframes, so many seconds later than they are written.
    pub fn late(&self, delay: f64) -> Self {
        Self { manner: Manner { delay, ..self.manner }, ..self.clone() }
    }

    /// One property from the keyframes that give it, unless none does. All of a table's properties
    /// share one period.
    pub fn keys<T>(&self, value: Property<'_, T>) -> Result<Option<Keys<T>>> {
        let mut keys = Vec::new();
        for (index, keyframe) in self.keyframes.iter().enumerate() {
            let value = value(keyframe, &self.owner.key("keyframes").item(index))?;
            keys.extend(value.map(|value| (keyframe.time, value)));
        }
        Ok((!keys.is_empty()).then_some(Keys { keys, manner: self.manner }))
    }

    /// Puts the builder's objection to some keyframes at the `period` or else at the list.
    pub fn blame<T>(&self, result: Result<T, raystrip_core::Error>) -> Result<T> {
        let about_period =
            matches!(result, Err(raystrip_core::Error::Invalid { what: "the period", .. }));
        self.owner.key(if about_period { "period" } else { "keyframes" }).blame(result)
    }
}

pub fn loop_length(Timing { keyframes, period, .. }: Timing<'_>) -> Option<f64> {
    period.or(keyframes.last().map(|last| last.time).filter(|&time| time > 0.0))
}

/// The seconds by which the last copy runs late.
fn lateness(repeat: &Option<Box<Repeat>>) -> f64 {
    let of = |it: &Repeat| f64::from(it.count.get() - 1) * it.delay.unwrap_or(0.0).max(0.0);
    repeat.as_deref().map_or(0.0, of)
}

/// The length of a table's loop, or the seconds until its last copy is done with keyframes that play once.
fn length_of_all(
    timing: Timing<'_>,
    repeat: &Option<Box<Repeat>>,
    inherited: &dyn Fn() -> f64,
) -> Option<f64> {
    let own = loop_length(timing)?;
    let scattered = if repeat.as_ref().is_some_and(|it| it.scatter.is_some()) { own } else { 0.0 };
    Some(if timing.is_once() { own + scattered + lateness(repeat) + inherited() } else { own })
}

/// The seconds that each loop, spin or cycle takes.
pub fn loops(description: &Description) -> impl Iterator<Item = f64> {
    let Description { screen, camera, light, object, symbol, .. } = description;
    let objects = || object.iter().chain(symbol.values().flatten());
    // What has a parent, or is in a symbol, is taken to be under the latest of all parents and instances.
    let latest = OnceCell::new();
    let length = move |timing, repeat, is_child: bool| {
        let holders = objects().filter(|it| it.name.is_some() || it.symbol.is_some());
        let latest = || {
            *latest
                .get_or_init(|| holders.clone().map(|it| lateness(&it.repeat)).fold(0.0, f64::max))
        };
        length_of_all(timing, repeat, &|| if is_child { latest() } else { 0.0 })
    };
    let timings =
        [description.timing(), screen.timing(), camera.timing()].map(|it| (it, &None, false));
    let timings = (timings.into_iter())
        .chain(light.iter().flatten().map(|it| (it.timing(), &it.repeat, it.parent.is_some())))
        .chain(object.iter().map(|it| (it.timing(), &it.repeat, it.parent.is_some())))
        .chain(symbol.values().flatten().map(|it| (it.timing(), &it.repeat, true)))
        .filter_map(move |(timing, repeat, is_child)| length(timing, repeat, is_child));
    let spins = objects().flat_map(|object| &object.spin.0).map(|&(_, speed)| (360.0, speed));
    let cycles = format::paints_in(description).filter_map(|paint| Some((1.0, paint.cycle?)));
    let rounds = spins.chain(cycles).filter(|&(_, speed)| speed != 0.0);
    timings.chain(rounds.map(|(round, speed)| round / speed.abs()))
}

/// Moments from zero on, whose steps of the golden ratio spread evenly over the longest loop, and fall
/// in step with no other.
pub fn spread_moments(description: &Description) -> impl Iterator<Item = Time> + use<> {
    let step = loops(description).fold(0.0, f64::max).min(1e7) * GOLDEN_RATIO;
    (0..).map(move |index| at_seconds(f64::from(index) * step))
}

/// The moments at which whatever moves has to be in view.
pub fn framed_moments(description: &Description) -> impl Iterator<Item = Time> + use<> {
    spread_moments(description).take(FRAMED)
}

/// The seconds at which any table has a keyframe.
pub fn keyframe_times(description: &Description) -> impl Iterator<Item = f64> {
    let Description { keyframes, screen, camera, light, object, symbol, .. } = description;
    let objects = object.iter().chain(symbol.values().flatten()).map(|it| &it.keyframes);
    let lights = light.iter().flatten().map(|it| &it.keyframes);
    let lists = [keyframes, &screen.keyframes, &camera.keyframes].into_iter();
    // Just after it, since a step may otherwise be rounded to before.
    lists.chain(lights).chain(objects).flatten().map(|key| key.time + 1e-5)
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
