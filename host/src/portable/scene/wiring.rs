//! One wiring for all the scenes of a playlist, since they drive one strip from one supply.

use super::SceneFile;
use super::format::Strip;
use crate::error::Result;
use raystrip_core::ColorOrder;

impl SceneFile {
    /// The same scenes, each with what any of them says of the wiring, and with the lowest current limit
    /// that any gives. `gamma`, `brightness` and `dither` stay each scene's own.
    pub(crate) fn wired_alike(scenes: &[Self]) -> Result<Vec<Self>> {
        let parsed = |order: &String| order.parse::<ColorOrder>().ok();
        scenes.iter().try_for_each(|file| file.strip().map(drop))?;
        let wiring = Strip {
            chip: agreed(scenes, "chip", |keys| keys.chip, |&it| it)?,
            order: agreed(scenes, "order", |keys| keys.order.clone(), parsed)?,
            reversed: agreed(scenes, "reversed", |keys| keys.reversed, |&it| it)?,
            serpentine: agreed(scenes, "serpentine", |keys| keys.serpentine, |&it| it)?,
            led_milliamps: agreed(scenes, "led_milliamps", |keys| keys.led_milliamps, |&it| it)?,
            current_limit: scenes.iter().filter_map(|file| file.own_strip().current_limit).min(),
            ..Strip::default()
        };
        let wired = |file: &Self| {
            let (Strip { gamma, brightness, dither, .. }, mut file) =
                (file.own_strip(), file.clone());
            file.overrides.strip = Some(Strip { gamma, brightness, dither, ..wiring.clone() });
            file
        };
        Ok(scenes.iter().map(wired).collect())
    }

    pub(super) fn own_strip(&self) -> Strip {
        self.description.strip.clone().unwrap_or_default()
    }
}

/// The value of a key, if any scene gives one and all that do mean the same.
fn agreed<T, M: PartialEq>(
    scenes: &[SceneFile],
    key: &str,
    value: impl Fn(&Strip) -> Option<T>,
    meaning: impl Fn(&T) -> M,
) -> Result<Option<T>> {
    let mut given = scenes.iter().filter_map(|file| Some((file, value(&file.own_strip())?)));
    let Some((first, usual)) = given.next() else { return Ok(None) };
    let Some((other, _)) = given.find(|(_, it)| meaning(it) != meaning(&usual)) else {
        return Ok(Some(usual));
    };
    let [theirs, ours] = [first, other].map(|file| file.top().key("strip").key(key));
    let message =
        format!("a playlist drives one strip, and {} says {}", first.name(), theirs.text());
    Err(ours
        .error(message)
        .with_help(format!("make them agree, or give `{key}` in one scene only")))
}
