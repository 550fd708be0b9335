//! One wiring for all the scenes of a playlist, since they drive one strip from one supply, and for
//! a scene that is sent to a player.

use super::{SceneFile, StripFile};
use crate::error::{Error, Remedy, Result};
use raystrip_core::internal::{StripRecord, Wiring, strip_record};
use raystrip_core::{ColorOrder, Corner};
use std::borrow::Cow;
use std::fmt::Debug;

/// What a player's greeting stands between.
pub(crate) const GREETING_START: &str = "# raystrip\n";
pub(crate) const GREETING_END: &str = "Ada\n";

/// The line of a greeting that says that the LEDs were flashed with a map. It has no room for that.
const MAPPED: &str = "# mapped\n";

impl SceneFile {
    /// The same scenes, each with what any of them says of the wiring, and with the lowest current limit
    /// that any gives. `gamma`, `brightness` and `dither` stay each scene's own.
    pub(crate) fn wired_alike(scenes: &[Self]) -> Result<Cow<'_, [Self]>> {
        if scenes.len() == 1 || scenes.iter().all(|file| file.overrides.playlist.is_some()) {
            return Ok(scenes.into());
        }
        check_agreement(scenes)?;
        let tables = Vec::from_iter(scenes.iter().map(|file| file.own_strip.only_wiring()));
        let wired = |file: &Self| file.clone().with(|it| it.playlist = Some(tables.clone()));
        Ok(scenes.iter().map(wired).collect())
    }

    /// `Ok` if some scenes that are wired alike have as many LEDs along each axis.
    pub(crate) fn check_sizes(scenes: &[Self]) -> Result<()> {
        scenes.iter().try_for_each(|file| file.layout().map(drop))?;
        let Some([one, other]) =
            scenes.windows(2).find(|it| it[0].full_size() != it[1].full_size())
        else {
            return Ok(());
        };
        let [one, other] =
            [one, other].map(|it| format!("{} has {}", it.name(), it.size_in_words()));
        let error = Error::new(format!("a playlist has one size, but {one} and {other}"));
        Err(error.with_remedy(Remedy::CommonSize, "give every scene the same"))
    }

    /// What a player says of its LEDs: the head of a scene file, and then Adalight's own word.
    pub(crate) fn greeting(&self) -> Result<String> {
        let strip = self.wired_strip()?;
        let StripRecord { chip, order, wiring, balance, white, limit, .. } = *strip_record(&strip);
        let Wiring { panels, skip, first, in_columns, serpentine, reversed, .. } = wiring;
        let (size, milliamps) = (self.size(), strip_record(&strip).led_milliamps());
        let letters = order.iter().take(3 + usize::from(chip.has_white()));
        let order =
            String::from_iter(letters.map(|&channel| ['r', 'g', 'b', 'w'][usize::from(channel)]));
        let color = |[r, g, b]: [u8; 3]| format!("\"#{r:02x}{g:02x}{b:02x}\"");
        let white =
            if chip.has_white() { format!("white = {}\n", color(white)) } else { "".into() };
        let chip = format!("{chip:?}").to_lowercase().replace("rgbw", "-rgbw");
        let first = match first {
            Corner::TopLeft => "top-left",
            Corner::TopRight => "top-right",
            Corner::BottomLeft => "bottom-left",
            Corner::BottomRight => "bottom-right",
        };
        let (runs, balance) = (if in_columns { "columns" } else { "rows" }, color(balance));
        let mapped = if self.map().is_some() { MAPPED } else { "" };
        Ok(format!(
            "{GREETING_START}{mapped}[strip]\nsize = {size:?}\nchip = \"{chip}\"\norder = \"{order}\"\n\
             first = \"{first}\"\nruns = \"{runs}\"\npanels = {panels:?}\nskip = {skip}\n\
             reversed = {reversed}\nserpentine = {serpentine}\nbalance = {balance}\n{white}\
             current_limit = {limit}\nled_milliamps = {milliamps}\n{GREETING_END}"
        ))
    }

    /// The same scene on the LEDs of a player that has greeted so. It can lower their current limit.
    pub(crate) fn on_player(self, greeting: &Self) -> Self {
        self.with(|it| (it.player, it.size) = (Some(greeting.own_strip.only_wiring()), None))
    }

    /// A line for each key that a player overrules, and one if it has a map and the scene has none.
    pub(super) fn overruled(&self) -> Vec<String> {
        let Some(player) = &self.overrides.player else { return Vec::new() };
        let (held, mut lines) = (meanings(player), Vec::new());
        let remark = "the board keeps what it was flashed with, until it is flashed with this";
        for table in self.overrides.strips.iter().chain([&self.own_strip]) {
            let is_overruled = |((key, own), (_, held)): &(Meaning, &Meaning)| match *key {
                "map" => own.is_some() && self.map().is_none(),
                _ => own.is_some() && own != held,
            };
            let keys = meanings(table).into_iter().zip(&held).filter(is_overruled).map(|it| it.0.0);
            let is_above = table.keys.current_limit > player.keys.current_limit;
            let keys = keys.chain(is_above.then_some("current_limit"));
            lines.extend(keys.map(|key| table.place(key).error(remark).to_string()));
        }
        if player.text().contains(MAPPED) && self.map().is_none() {
            let remark = "was flashed with a map; without the same one, its LEDs play as a strip";
            lines.push(format!("{} {remark}", player.name()));
        }
        lines
    }
}

/// A key, and if it is given, a text that is the same for values that mean the same.
type Meaning = (&'static str, Option<String>);

/// Those of the keys that say how the LEDs are wired.
fn meanings(StripFile { keys, map, .. }: &StripFile) -> [Meaning; 13] {
    fn of(key: &'static str, value: Option<impl Debug>) -> Meaning {
        (key, value.map(|value| format!("{value:?}")))
    }
    let positions = map.as_ref().map(|(_, map)| map.as_ref().ok().map(|map| &map.positions));
    [
        of("size", keys.size.as_ref().map(|size| size.spread(1))),
        of("map", keys.map.as_ref().map(|_| positions)),
        of("chip", keys.chip),
        of("order", keys.order.as_ref().map(|order| order.parse::<ColorOrder>().ok())),
        of("first", keys.first),
        of("runs", keys.runs),
        of("panels", keys.panels.as_ref()),
        of("skip", keys.skip),
        of("reversed", keys.reversed),
        of("serpentine", keys.serpentine),
        of("balance", keys.balance),
        of("white", keys.white),
        of("led_milliamps", keys.led_milliamps),
    ]
}

/// `Ok` if the scenes that give a key all mean the same by it, or another table takes its place.
fn check_agreement(scenes: &[SceneFile]) -> Result<()> {
    let mut settled = Vec::new();
    if let Some(SceneFile { overrides, .. }) = scenes.first() {
        let given = overrides.player.iter().chain(&overrides.strips).flat_map(meanings);
        settled.extend(given.filter_map(|(key, meaning)| meaning.map(|_| key)));
        if overrides.size.is_some() || settled.iter().any(|key| ["size", "map"].contains(key)) {
            settled.extend(["size", "map"]);
        }
    }
    let mut said: Vec<(&str, String, &StripFile)> = Vec::new();
    for table in scenes.iter().map(|file| &file.own_strip) {
        for (key, meaning) in meanings(table) {
            let Some(meaning) = meaning.filter(|_| !settled.contains(&key)) else { continue };
            if let Some((.., first)) = said.iter().find(|it| it.0 == key && it.1 != meaning) {
                let (name, theirs) = (first.name(), first.place(key).text());
                let cause = format!("a playlist drives one strip, and {name} says {theirs}");
                let help = format!("make them agree, or give `{key}` in one scene only");
                return Err(table.place(key).error(cause).with_help(help));
            }
            said.push((key, meaning, table));
        }
    }
    Ok(())
}
