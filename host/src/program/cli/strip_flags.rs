//! The flags that say what LEDs there are, and what they show.

use super::arguments::within;
use crate::error::{Error, Result};
use crate::scene::format::{self, Chip, View};
use crate::{SceneFile, StripFile};
use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
#[command(next_help_heading = "LEDs")]
pub struct StripFlags {
    /// A file with a `[strip]` table, which wins over the scenes' own
    #[arg(long, value_name = "FILE")]
    strip: Option<PathBuf>,
    /// Where the LEDs are: a CSV, a Pixelblaze map, WLED's ledmap.json, an xLights model, or "ring"
    #[arg(long, value_name = "FILE")]
    map: Option<String>,
    /// What each LED shows [default: the scene's]
    #[arg(long, ignore_case = true)]
    view: Option<View>,
    /// The kind of LED [default: ws2812b]
    #[arg(long, ignore_case = true)]
    chip: Option<Chip>,
    /// What the supply and the wires carry, in milliamps [default: 700 more than the dark LEDs draw]
    #[arg(long, value_name = "MA")]
    current_limit: Option<u32>,
    /// The share that is shown of the most light which that allows [default: 1]
    #[arg(long, value_name = "SHARE", value_parser = |text: &str| within(text, 0.0, 1.0))]
    brightness: Option<f64>,
}

impl StripFlags {
    /// What puts a scene on these LEDs. Their files are read once.
    pub fn read(&self) -> Result<impl Fn(SceneFile) -> SceneFile> {
        let Self { chip, current_limit, brightness, view, .. } = *self;
        let keys = format::Strip {
            map: self.map.clone(),
            chip,
            current_limit,
            brightness,
            ..Default::default()
        };
        let flags = (self.map.is_some() || self.sets_light()).then(|| StripFile::of_flags(keys));
        let tables =
            self.strip.iter().map(StripFile::open).chain(flags).collect::<Result<Vec<_>>>()?;
        Ok(move |file: SceneFile| {
            view.into_iter()
                .fold(tables.iter().fold(file, SceneFile::with_strip), SceneFile::with_view)
        })
    }

    /// Whether any is given that changes the light, and not the scene's colours.
    pub fn sets_light(&self) -> bool {
        self.chip.is_some() || self.current_limit.is_some() || self.brightness.is_some()
    }

    /// `Ok` unless `--size` would take the place of the map that `--map` names.
    pub fn check(&self, file: &SceneFile) -> Result<()> {
        match (&self.map, file.layout().map(|_| file.map())?) {
            (Some(map), None) => {
                let cause = format!("{map} cannot have the size {}", file.size_in_words());
                Err(Error::new(cause)
                    .with_help("a map's size is one count, of all its LEDs or more"))
            }
            _ => Ok(()),
        }
    }
}
