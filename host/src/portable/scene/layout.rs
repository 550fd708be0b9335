//! Where a scene's pixels are, and what the LEDs there are like, by all the `[strip]` tables that it has.

use super::format::{self, Corner, Runs, View};
use super::place::Place;
use super::{SceneFile, StripFile, padded};
use crate::error::{Error, Result};
use crate::limits;
use crate::map::Map;
use raystrip_core::internal::strip_record;
use raystrip_core::{Chip, Strip};
use std::sync::Arc;

/// The LEDs of a strip or a ring that gives no size.
const USUAL_LEDS: u32 = 144;

#[derive(Clone, Debug)]
pub enum Layout {
    /// The lengths of a screen's axes.
    Grid(Vec<u32>),
    Mapped(Arc<Map>),
}

impl Layout {
    fn of(map: Map) -> Self {
        Self::Mapped(Arc::new(map))
    }

    /// Mapped LEDs are one row.
    pub fn size(&self) -> Vec<u32> {
        match self {
            Self::Grid(size) => size.clone(),
            Self::Mapped(map) => vec![map.positions.len() as u32],
        }
    }
}

/// The tables that hold for a scene. Of those that give a key, the first wins.
pub(super) struct Tables<'a> {
    file: &'a SceneFile,
    list: Vec<&'a StripFile>,
    /// It wins over them all.
    size: Option<&'a [u32]>,
}

impl<'a> Tables<'a> {
    pub fn of(file: &'a SceneFile) -> Self {
        let overrides = &file.overrides;
        let given = overrides.player.iter().chain(&overrides.strips);
        let list = given.chain([&file.own_strip]).chain(overrides.playlist.iter().flatten());
        Self { file, list: list.collect(), size: overrides.size.as_deref() }
    }

    /// Only what the scene's file says.
    pub fn own(file: &'a SceneFile) -> Self {
        Self { file, list: vec![&file.own_strip], size: None }
    }

    /// A key's value, and the rank of the table that gives it.
    fn find<T>(&self, key: impl Fn(&'a format::Strip) -> Option<T>) -> Option<(T, usize)> {
        self.list.iter().zip(0..).find_map(|(table, rank)| Some((key(&table.keys)?, rank)))
    }

    fn get<T>(&self, key: impl Fn(&'a format::Strip) -> Option<T>) -> Option<T> {
        self.find(key).map(|(value, _)| value)
    }

    /// Whether any says how many LEDs there are, or where.
    pub fn has_layout(&self) -> bool {
        self.get(|keys| keys.size.as_ref().map(drop).or(keys.map.as_ref().map(drop))).is_some()
    }

    /// With it comes the rank of its table, unless it wins over them all.
    fn size(&self) -> Option<(Vec<u32>, Option<usize>)> {
        let listed = self.find(|keys| keys.size.as_ref());
        let listed = listed.map(|(size, rank)| (size.spread(1), Some(rank)));
        self.size.map(|size| (size.to_vec(), None)).or(listed)
    }

    pub fn layout(&self) -> Result<Layout> {
        let Some((_, rank)) = self.find(|keys| keys.map.as_ref()) else {
            return Ok(Layout::Grid(self.size().map_or(self.file.own_size(), |it| it.0)));
        };
        let map = match self.map_or_size(rank)? {
            Layout::Mapped(map) => map,
            grid => return Ok(grid),
        };
        for table in &self.list[..=rank] {
            if let Some(key) = keys_of_a_grid(&table.keys).next() {
                return Err(table.place(key).error("a map already says where each LED is"));
            }
        }
        Ok(Layout::Mapped(map))
    }

    /// The map of the table of a rank, unless a size that wins over it cannot be its own.
    fn map_or_size(&self, rank: usize) -> Result<Layout> {
        let table = self.list[rank];
        let (size, of) = self.size().unzip();
        let (wins, is_beside) = (of.is_some_and(|of| of < Some(rank)), of == Some(Some(rank)));
        let count = size.as_deref().filter(|size| size.len() == 1).map(|size| size[0]);
        let Some((_, map)) = &table.map else {
            // A ring takes its count from wherever there is one.
            let own = Some(self.file.own_size()).filter(|it| it.len() == 1).map(|it| it[0]);
            return match (count, size) {
                (None, Some(size)) if wins => Ok(Layout::Grid(size)),
                (None, Some(_)) if is_beside => {
                    Err(table.place("size").error("a ring has one count"))
                }
                _ => self.leds(count.or(own).unwrap_or(USUAL_LEDS)).map(Map::ring).map(Layout::of),
            };
        };
        let least = map.as_ref().map_or(0, |map| map.positions.len() as u32);
        // A scanner may have missed the last LEDs on the wire. But another size for a scene is another strip.
        let is_apart = self.file.overrides.strips.iter().any(|it| std::ptr::eq(it, table));
        let is_repeated = table.keys.size.as_ref().map(|it| it.spread(1)) == size;
        let pads = is_beside || wins && (is_apart || is_repeated || count == Some(least));
        match (count.filter(|&count| pads && count >= least), size) {
            (Some(count), _) => {
                let mut map = Map::clone(&*map.clone()?);
                map.positions.resize(self.leds(count)? as usize, None);
                Ok(Layout::of(map))
            }
            (_, Some(size)) if wins => Ok(Layout::Grid(size)),
            _ if is_beside => {
                let cause = format!("with this map, it is one count of {least} LEDs or more");
                map.clone().and(Err(table.place("size").error(cause)))
            }
            _ => map.clone().map(Layout::Mapped),
        }
    }

    /// A line for each key of a table that the other keys leave without effect.
    pub fn warnings(&self) -> Vec<String> {
        let (chip, mut lines) = (chip_of(self.get(|keys| keys.chip)), Vec::new());
        if let Some((order, rank)) = self.find(|keys| keys.order.as_ref())
            && order.ends_with(['w', 'W'])
            && !chip.has_white()
            && self.list[rank].keys.chip != Some(format::Chip::Sk6812Rgbw)
        {
            let cause = "the `w` has no effect, since `chip` is not \"sk6812-rgbw\"";
            lines.push(self.list[rank].place("order").error(cause).to_string());
        }
        for table in self.list.iter().filter(|_| self.file.map().is_some()) {
            let idle = |key| table.place(key).error("has no effect, since the LEDs are mapped");
            lines.extend(keys_of_a_grid(&table.keys).map(|key| idle(key).to_string()));
        }
        lines
    }

    fn leds(&self, count: u32) -> Result<u32> {
        let fault = || Error::new(format!("a map has from 1 to {} LEDs", limits::LEDS));
        self.blame_size(Some(count).filter(|it| (1..=limits::LEDS).contains(it)).ok_or_else(fault))
    }

    /// A size that takes the place of all the files' is at no line of any.
    pub fn blame_size<T>(&self, result: Result<T>) -> Result<T> {
        let map = self.find(|keys| keys.map.as_ref()).map(|(_, rank)| rank);
        match (self.size(), map) {
            (Some((size, None)), _) => result.map_err(|error| {
                Error::new(format!("{} at size {}: {error}", self.file.name(), in_words(&size)))
            }),
            (Some((_, Some(rank))), _) if map.is_none_or(|map| rank <= map) => {
                self.list[rank].place("size").blame(result)
            }
            (_, Some(rank)) if !self.list[rank].is_ring() => {
                self.list[rank].place("map").blame(result)
            }
            _ => self.file.top().key("screen").key("size").blame(result),
        }
    }

    /// The LEDs, with the brightness that is asked for and no more dimming than that.
    pub fn strip(&self, layout: &Layout) -> Result<Strip> {
        let (chip, rank) = self.find(|keys| keys.chip).unzip();
        let strip = Strip::new(chip_of(chip), padded(&layout.size())).map_err(Error::from);
        let mut strip = self.blame_size(strip)?;
        // What a table says of its own chip does not hold for another.
        let is_of_chip = |&(table, own): &(&&StripFile, usize)| {
            Some(own) <= rank
                || chip_of(table.keys.chip) == chip_of(chip)
                || table.keys.chip.is_none()
        };
        let list = self.list.iter().zip(0..).filter(is_of_chip).map(|it| *it.0).collect();
        let of_chip = Self { list, ..*self };

        macro_rules! set {
            ($tables:expr, $key:ident, $with:expr) => {
                if let Some((value, rank)) = $tables.find(|keys| keys.$key.clone()) {
                    strip =
                        $tables.list[rank].place(stringify!($key)).blame($with(strip, value))?;
                }
            };
        }
        set!(of_chip, order, |strip: Strip, order: String| strip.with_order(order.parse()?));
        set!(of_chip, led_milliamps, Strip::with_led_milliamps);
        set!(of_chip, white, |strip: Strip, white: super::values::Color| strip.with_white(white.0));
        set!(self, gamma, Strip::with_gamma);
        set!(self, brightness, Strip::with_brightness);
        let for_light = strip.current_limit() - strip_record(&strip).idle_milliamps();
        strip = strip.with_current_limit(u32::MAX)?;
        set!(self, skip, Strip::with_skip);
        if let Layout::Grid(_) = layout {
            set!(self, panels, |strip: Strip, panels: Vec<u32>| {
                strip.with_panels(panels.try_into().unwrap_or_default())
            });
            strip = strip
                .with_first(corner_of(self.get(|keys| keys.first)))
                .with_columns(self.get(|keys| keys.runs) == Some(Runs::Columns))
                .with_serpentine(self.get(|keys| keys.serpentine) == Some(true));
        }
        let usual = strip_record(&strip).idle_milliamps() + for_light;
        strip = match self.current_limit() {
            Some((limit, place)) => place.blame(strip.with_current_limit(limit))?,
            None => strip.with_current_limit(usual)?,
        };
        Ok(strip
            .with_balance(self.get(|keys| keys.balance).map_or([255; 3], |color| color.0))
            .with_dither(self.get(|keys| keys.dither) == Some(true))
            .with_reversed(self.get(|keys| keys.reversed) == Some(true)))
    }

    /// That of a table which is given apart from the scenes, or else the lowest of theirs. It is never
    /// above a player's.
    fn current_limit(&self) -> Option<(u32, Place<'a>)> {
        let of =
            |table: &'a StripFile| Some((table.keys.current_limit?, table.place("current_limit")));
        let own = self.list.iter().position(|it| std::ptr::eq(*it, &self.file.own_strip))?;
        let (given, of_scenes) = self.list.split_at(own);
        let (player, given) =
            given.split_at(usize::from(self.file.overrides.player.is_some()).min(own));
        let lowest = || of_scenes.iter().copied().filter_map(of).min_by_key(|it| it.0);
        let wanted = given.iter().copied().find_map(of).or_else(lowest);
        wanted.into_iter().chain(player.iter().copied().filter_map(of)).min_by_key(|it| it.0)
    }
}

/// Those that a table gives, and that would move an LED of a matrix.
fn keys_of_a_grid(keys: &format::Strip) -> impl Iterator<Item = &'static str> {
    let given = [
        ("first", keys.first.is_some_and(|it| it != Corner::TopLeft)),
        ("runs", keys.runs == Some(Runs::Columns)),
        ("panels", keys.panels.as_ref().is_some_and(|it| *it != [1, 1])),
        ("serpentine", keys.serpentine == Some(true)),
    ];
    given.into_iter().filter_map(|(key, is_given)| is_given.then_some(key))
}

fn chip_of(chip: Option<format::Chip>) -> Chip {
    match chip {
        None | Some(format::Chip::Ws2812b) => Chip::Ws2812b,
        Some(format::Chip::Ws2811) => Chip::Ws2811,
        Some(format::Chip::Ws2813) => Chip::Ws2813,
        Some(format::Chip::Ws2815) => Chip::Ws2815,
        Some(format::Chip::Sk6812) => Chip::Sk6812,
        Some(format::Chip::Sk6812Rgbw) => Chip::Sk6812Rgbw,
        Some(format::Chip::Apa102) => Chip::Apa102,
    }
}

fn corner_of(corner: Option<Corner>) -> raystrip_core::Corner {
    match corner {
        None | Some(Corner::TopLeft) => raystrip_core::Corner::TopLeft,
        Some(Corner::TopRight) => raystrip_core::Corner::TopRight,
        Some(Corner::BottomLeft) => raystrip_core::Corner::BottomLeft,
        Some(Corner::BottomRight) => raystrip_core::Corner::BottomRight,
    }
}

/// A size as it is typed: `144`, or `16x16`.
pub fn in_words(size: &[u32]) -> String {
    Vec::from_iter(size.iter().map(u32::to_string)).join("x")
}

impl SceneFile {
    pub(crate) fn layout(&self) -> Result<&Layout> {
        self.worked_out
            .layout
            .get_or_init(|| Tables::of(self).layout())
            .as_ref()
            .map_err(Error::clone)
    }

    /// Its LEDs' map, if they have one that can be read.
    pub(crate) fn map(&self) -> Option<&Arc<Map>> {
        if let Ok(Layout::Mapped(map)) = self.layout() { Some(map) } else { None }
    }

    /// A grid is the scene's screen. A map is not, so there the screen that the file gives decides.
    pub(crate) fn view(&self) -> View {
        let axes = if self.map().is_some() { self.own_size() } else { self.size() }.len();
        self.overrides.view.or(self.description.screen.view).unwrap_or(match axes {
            1 => View::Wire,
            _ if axes >= self.dimensions() => View::Inside,
            _ => View::Front,
        })
    }
}
