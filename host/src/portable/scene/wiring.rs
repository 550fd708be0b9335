//! One wiring for all the scenes of a playlist, since they drive one strip from one supply, and for
//! a scene that is sent to a player.

use super::SceneFile;
use super::format::Strip;
use crate::error::Result;
use raystrip_core::ColorOrder;
use raystrip_core::internal::{StripRecord, strip_record};

/// What a player's greeting stands between.
pub(crate) const GREETING_START: &str = "# raystrip\n";
pub(crate) const GREETING_END: &str = "Ada\n";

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

    /// What a player says of its LEDs: the head of a scene file, and then Adalight's own word.
    pub(crate) fn greeting(&self) -> Result<String> {
        let StripRecord { chip, order, reversed, serpentine, limit, white_milliamps, .. } =
            *strip_record(&self.strip()?);
        let (size, milliamps) = (self.size(), white_milliamps + 1);
        let letters = order.iter().take(3 + usize::from(chip.has_white()));
        let order =
            String::from_iter(letters.map(|&channel| ['r', 'g', 'b', 'w'][usize::from(channel)]));
        let chip = format!("{chip:?}").to_lowercase().replace("rgbw", "-rgbw");
        Ok(format!(
            "{GREETING_START}screen.size = {size:?}\n[strip]\nchip = \"{chip}\"\norder = \"{order}\"\n\
             reversed = {reversed}\nserpentine = {serpentine}\ncurrent_limit = {limit}\n\
             led_milliamps = {milliamps}\n{GREETING_END}"
        ))
    }

    /// The same scene on the LEDs of a player that has greeted so. It can lower their current limit.
    pub(crate) fn on_player(mut self, greeting: &Self) -> Self {
        self.overrides.player = Some(greeting.own_strip());
        self.with_size(&greeting.size())
    }

    /// The keys of `[strip]` that hold for it.
    pub(super) fn strip_keys(&self) -> Strip {
        let own = self.overrides.strip.clone().unwrap_or_else(|| self.own_strip());
        let Some(player) = self.overrides.player.clone() else { return own };
        let Strip { gamma, brightness, dither, current_limit, .. } = own;
        let current_limit = current_limit.into_iter().chain(player.current_limit).min();
        Strip { gamma, brightness, dither, current_limit, ..player }
    }

    /// A line for each key that a player overrules.
    pub(super) fn overruled(&self) -> impl Iterator<Item = String> {
        fn differs<T: PartialEq>(own: Option<T>, held: Option<T>) -> bool {
            own.is_some() && own != held
        }
        let (own, held) = (self.own_strip(), self.strip_keys());
        let order = |keys: &Strip| keys.order.as_ref()?.parse::<ColorOrder>().ok();
        let keys = [
            ("chip", differs(own.chip, held.chip)),
            ("order", differs(order(&own), order(&held))),
            ("reversed", differs(own.reversed, held.reversed)),
            ("serpentine", differs(own.serpentine, held.serpentine)),
            ("led_milliamps", differs(own.led_milliamps, held.led_milliamps)),
            ("current_limit", differs(own.current_limit, held.current_limit)),
        ];
        let is_overruled = |&(_, differs): &_| differs && self.overrides.player.is_some();
        let remark = "the board keeps what it was flashed with, until it is flashed with this";
        keys.into_iter()
            .filter(is_overruled)
            .map(move |(key, _)| self.top().key("strip").key(key).error(remark).to_string())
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
