//! Scene files: text, then a description, then the flat scene.

pub(crate) mod bundled;
mod compile;
mod deserialize;
mod document;
mod flush;
pub(crate) mod format;
mod gain;
mod idle;
pub(crate) mod layout;
mod material;
pub(crate) mod models;
mod names;
mod parse;
mod place;
mod recenter;
#[cfg(test)]
mod schema;
mod starvation;
mod strip_file;
pub(crate) mod studio;
mod values;
pub(crate) mod wiring;

use crate::error::{Remedy, Result};
use crate::heap::Heap;
use crate::limits;
use crate::model::{Axis, Format};
use crate::text::decode;
use bundled::BUNDLED;
use document::Document;
use format::{Description, ObjectKind, View};
use gain::Gain;
use indexmap::IndexSet;
use layout::{Layout, Tables};
use models::Models;
use place::Place;
use raystrip_core::internal::strip_record;
use raystrip_core::polygon::Raster;
use raystrip_core::{Float, Scalar, Scene, StoredScene, Strip};
pub(crate) use starvation::starvation;
use std::ops::RangeInclusive;
use std::panic::RefUnwindSafe;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::time::Duration;
pub use strip_file::StripFile;

/// The dimensions that a scene file may have.
const DIMENSIONS: RangeInclusive<usize> = 2..=6;

/// The names of the axes, in order.
pub(crate) const AXES: &str = "xyzwvu";

/// An expression's value, with the named constant set to a scene file's dimension.
macro_rules! in_dimension {
    ($dimension:expr, |$n:ident| $value:expr) => {
        $crate::scene::in_dimension!($dimension, $n, $value, 2, 3, 4, 5, 6)
    };
    ($dimension:expr, $n:ident, $value:expr, $($dimensions:literal),*) => {
        match $dimension {
            $($dimensions => {
                const $n: usize = $dimensions;
                $value
            })*
            _ => unreachable!("a scene file's dimension is checked when it is read"),
        }
    };
}
pub(crate) use in_dimension;

/// How long an animation with no `duration` and no loops of its own lasts, in seconds.
const DEFAULT_SECONDS: f64 = 4.0;

/// A larger grid inside the world is taken for a picture, unless a `[strip]` gives its size.
const LARGEST_MATRIX: usize = 4096;

/// A scene file that has been read, and whose keys are all known. Compiling it checks their values.
///
/// ```
/// use raystrip::SceneFile;
/// use raystrip::core::Ray;
///
/// let file = SceneFile::parse("disc", "dimensions = 2\nobject = [{ type = 'ball', radius = 2 }]")?;
/// let stored = file.compile::<f64, 2>()?;
/// let hit = stored.scene().nearest_hit(&Ray::new([-5.0, 0.0], [1.0, 0.0])?);
/// assert_eq!(hit.map(|hit| hit.distance), Some(3.0));
/// # Ok::<(), raystrip::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SceneFile {
    document: Arc<Document>,
    path: Option<PathBuf>,
    description: Description,
    models: Models,
    own_strip: StripFile,
    overrides: Overrides,
    worked_out: Arc<WorkedOut>,
}

/// What takes time to find out, and holds until the overrides change.
#[derive(Debug, Default)]
struct WorkedOut {
    layout: OnceLock<Result<Layout>>,
    gain: OnceLock<Result<Gain>>,
}

/// Settings that take the place of the file's.
#[derive(Clone, Debug, Default)]
struct Overrides {
    size: Option<Vec<u32>>,
    antialias: Option<u32>,
    density: Option<u32>,
    bounces: Option<u32>,
    has_no_shadows: bool,
    is_for_polygons: bool,
    view: Option<View>,
    /// The wiring of the player that it is sent to.
    player: Option<StripFile>,
    /// The first wins.
    strips: Vec<StripFile>,
    /// What the scenes that it plays among say of the wiring.
    playlist: Option<Vec<StripFile>>,
}

impl SceneFile {
    /// Reads a scene from a file's bytes, and touches no files. Errors call it by `name`. `model` is asked
    /// for the bytes of each model and of a map, by the name that the scene gives it.
    ///
    /// ```
    /// let text = b"object = [{ type = 'model', file = 'sail.obj' }]";
    /// let model = |name: &str| (name == "sail.obj").then(|| b"v 0 0 0\nv 0 1 0\nv 0 0 1\nf 1 2 3".to_vec());
    /// raystrip::SceneFile::from_bytes("boat", text, model)?.compile::<f32, 3>()?;
    /// # Ok::<(), raystrip::Error>(())
    /// ```
    ///
    /// # Errors
    /// The text is over 64 MiB, is not TOML, or has a key or a kind of value that scenes do not.
    pub fn from_bytes(
        name: &str,
        bytes: &[u8],
        model: impl Fn(&str) -> Option<Vec<u8>> + Send + Sync + RefUnwindSafe + 'static,
    ) -> Result<Self> {
        Self::of_bytes(name, bytes.into(), None, Models::new(model))
    }

    pub(crate) fn of_bytes(
        name: &str,
        bytes: Vec<u8>,
        path: Option<PathBuf>,
        models: Models,
    ) -> Result<Self> {
        limits::bytes(&name, bytes.len(), limits::SCENE_BYTES)?;
        let text = decode(bytes).into();
        Self::of(Document::parse(name, text)?, path, models)
    }

    /// A scene that lights and frames one of its `models`.
    pub(crate) fn framing(model: &str, up: Axis, models: Models) -> Result<Self> {
        let name = format!("the scene around {model}");
        let mut document = Document::parse(&name, studio::scene_of_model(up).into())?;
        document.is_generated = true;
        let mut file = Self::of(document, None, models)?;
        file.description.object[0].file = Some(model.into());
        Ok(file)
    }

    fn of(document: Document, path: Option<PathBuf>, models: Models) -> Result<Self> {
        let description = parse::parse(&document)?;
        let (document, keys) = (Arc::new(document), description.strip.clone().unwrap_or_default());
        let file = Self {
            own_strip: StripFile::new(document.clone(), keys, &models),
            worked_out: Arc::default(),
            description,
            document,
            path,
            models,
            overrides: Overrides::default(),
        };
        match file.description.duration {
            _ if !DIMENSIONS.contains(&file.dimensions()) => {
                file.top().refuse("dimensions", "must be from 2 to 6")
            }
            Some(seconds) if !(1e-3..=1e7).contains(&seconds) => {
                file.top().refuse("duration", "must be from 0.001 to 10,000,000 seconds")
            }
            _ => Ok(file),
        }
    }

    /// The names of the bundled scenes.
    pub fn bundled() -> impl Iterator<Item = &'static str> {
        BUNDLED.iter().map(|scene| scene.name)
    }

    /// The same scene on a screen with these one, two or three lengths.
    #[must_use]
    pub fn with_size(self, size: &[u32]) -> Self {
        self.with(|it| it.size = Some(size.to_vec()))
    }

    /// The same scene on other LEDs. Each key that they give wins over its own.
    #[must_use]
    pub fn with_strip(self, strip: &StripFile) -> Self {
        self.with(|it| it.strips.insert(0, strip.clone()))
    }

    pub(crate) fn with_view(self, view: View) -> Self {
        self.with(|it| it.view = Some(view))
    }

    fn with(mut self, change: impl FnOnce(&mut Overrides)) -> Self {
        change(&mut self.overrides);
        Self { worked_out: Arc::default(), ..self }
    }

    /// The same scene with this many rays along each axis of a pixel.
    #[must_use]
    pub fn with_antialias(self, antialias: u32) -> Self {
        self.with(|it| it.antialias = Some(antialias))
    }

    /// The same scene, cut into this many cells along each side of a patch by the polygon pipeline.
    #[must_use]
    pub fn with_density(self, density: u32) -> Self {
        self.with(|it| it.density = Some(density))
    }

    /// The same scene, in which a ray may be reflected or refracted this often.
    #[must_use]
    pub fn with_bounces(self, bounces: u32) -> Self {
        self.with(|it| it.bounces = Some(bounces))
    }

    /// The same scene with no light throwing shadows.
    #[must_use]
    pub fn without_shadows(self) -> Self {
        self.with(|it| it.has_no_shadows = true)
    }

    /// The same scene, with flush faces far enough apart for the polygon pipeline.
    pub(crate) fn for_polygons(self) -> Self {
        self.with(|it| it.is_for_polygons = true)
    }

    /// The same scene without what only one of the ray caster and the polygon pipeline draws.
    pub(crate) fn common_to_both_pipelines(mut self) -> Self {
        self.description.raster = self
            .description
            .raster
            .map(|keys| format::Raster { density: keys.density, ..Default::default() });
        self.without_shadows().with_bounces(0)
    }

    /// How many dimensions its world has.
    pub fn dimensions(&self) -> usize {
        self.description.dimensions.unwrap_or(3)
    }

    /// Whether it has free-form patches, which compile only in `f64`.
    pub fn has_free_forms(&self) -> bool {
        self.objects().any(|object| object.kind == Some(ObjectKind::Freeform))
            || self.model_files().any(|path| Format::of(&path) == Some(Format::Bpt))
    }

    /// The files of the models and the map that it names, for a build script to watch.
    pub fn model_files(&self) -> impl Iterator<Item = PathBuf> {
        let maps = self.overrides.strips.iter().chain([&self.own_strip]).flat_map(|it| &it.map);
        let models = self.model_names().into_iter().map(|name| self.models.path_of(name));
        models.chain(maps.map(|(path, _)| path.clone()))
    }

    /// A line for each key that can have no effect, and for each thing that may be missing from its
    /// models. A model that cannot be read at all is an error when the scene is compiled.
    pub fn warnings(&self) -> Vec<String> {
        let files = self.model_names().into_iter().filter_map(|name| self.models.peek(name));
        let of_models = files.flat_map(|file| file.warnings.clone());
        let of_map = self.map().into_iter().flat_map(|map| map.warnings.clone());
        let of_leds = of_map.chain(Tables::of(self).warnings());
        of_models.chain(of_leds).chain(idle::warnings(self)).chain(self.overruled()).collect()
    }

    fn model_names(&self) -> IndexSet<&str> {
        self.objects().filter_map(|object| object.file.as_deref()).collect()
    }

    fn objects(&self) -> impl Iterator<Item = &format::Object> {
        self.description.object.iter().chain(self.description.symbol.values().flatten())
    }

    /// The lengths of its screen's axes. Mapped LEDs are one row, in the wire's order.
    pub fn size(&self) -> Vec<u32> {
        self.layout().map_or_else(|_| self.own_size(), Layout::size)
    }

    /// The same as it is typed: `144`, or `16x16`.
    pub(crate) fn size_in_words(&self) -> String {
        layout::in_words(&self.size())
    }

    /// Its screen's width, height and depth.
    pub(crate) fn full_size(&self) -> [u32; 3] {
        padded(&self.size())
    }

    fn own_size(&self) -> Vec<u32> {
        let written = self.description.screen.size.as_ref().map(|size| size.spread(1));
        let is_strip = self.dimensions() == 2 || self.description.strip.is_some();
        written.unwrap_or(if is_strip { vec![144] } else { vec![640, 480] })
    }

    /// How long a recording of it lasts: its `duration`, or else its longest loop, spin or cycle.
    pub fn duration(&self) -> Duration {
        let seconds = self.description.duration.or_else(|| self.loops().reduce(f64::max));
        Duration::from_secs_f64(seconds.unwrap_or(DEFAULT_SECONDS).clamp(1e-3, 1e7))
    }

    /// Whether it gives a `duration` of its own.
    pub(crate) fn has_duration(&self) -> bool {
        self.description.duration.is_some()
    }

    /// The seconds that each of its loops, spins and cycles takes.
    pub(crate) fn loops(&self) -> impl Iterator<Item = f64> {
        compile::loops(&self.description)
    }

    /// The flat scene, in the number type `S` and in the file's own coordinates. For a picture of a
    /// model that is far from the origin, use `f64` or a `Renderer`, which moves it there first.
    ///
    /// # Errors
    /// It does not have `N` dimensions, a value is wrong, or something is beyond the range of `S`.
    pub fn compile<S: Scalar, const N: usize>(&self) -> Result<StoredScene<S, N, Heap>> {
        self.compile_within(&|_| Ok(())).map(|(stored, _)| stored)
    }

    /// The flat scene, and the name of each of its objects. `has_room` is asked as it grows.
    pub(crate) fn compile_within<S: Scalar, const N: usize>(
        &self,
        has_room: compile::HasRoom<'_>,
    ) -> Result<(StoredScene<S, N, Heap>, compile::Names<'_>)> {
        let top = &self.top();
        if self.dimensions() != N {
            return top.refuse(
                "dimensions",
                format!("the scene has {} dimensions, not {N}", self.dimensions()),
            );
        }
        // A size that takes the place of the file's may be only for a look at the scene.
        if !self.overrides.strips.is_empty() && self.is_for_leds() {
            self.wired_strip()?;
        } else if self.description.strip.is_some() && self.overrides.playlist.is_none() {
            Tables::own(self).strip(&Tables::own(self).layout()?)?;
        }
        if self.description.raster.is_some() {
            compile::raster(self, top)?;
        }
        compile::scene(self, top, has_room)
    }

    /// The settings of its `[raster]`, for drawing its compiled scene through the polygon pipeline.
    ///
    /// # Errors
    /// A value is wrong, a light lies in a shadow plane, there are too many shadows, or there are
    /// paints, hazes, or mirrors or glass and any bounces.
    pub fn raster<S: Float>(&self, scene: &Scene<'_, S, 3>) -> Result<Raster> {
        let raster = compile::raster(self, &self.top())?;
        compile::check_raster(&raster, scene, &self.top()).map(|()| raster)
    }

    /// `Ok` if the polygon pipeline can take its dimensions and its settings.
    pub(crate) fn check_raster_keys(&self) -> Result<()> {
        compile::raster(self, &self.top()).map(drop)
    }

    /// The LEDs that its `[strip]` describes, or the default ones for its screen. Their brightness takes in
    /// the gain that keeps the scene's brightest moment within the current limit, which the first call
    /// renders the scene to find.
    ///
    /// # Errors
    /// A value is wrong, or the screen has too many pixels for a strip.
    pub fn strip(&self) -> Result<Strip> {
        let strip = self.wired_strip()?;
        let brightness = f64::from(strip_record(&strip).brightness) / 65_536.0;
        Ok(strip.with_brightness(self.gain()?.share * brightness)?)
    }

    pub(crate) fn gain(&self) -> Result<Gain> {
        self.worked_out.gain.get_or_init(|| Gain::of(self)).clone()
    }

    /// The same LEDs without that gain.
    pub(crate) fn wired_strip(&self) -> Result<Strip> {
        Tables::of(self).strip(self.layout()?).map_err(|error| {
            if self.is_for_leds() {
                error
            } else {
                error.with_remedy(
                    Remedy::StripSize,
                    "a picture scene goes on a strip once it has that strip's size",
                )
            }
        })
    }

    /// Whether its pixels are meant for LEDs rather than a picture.
    pub(crate) fn is_for_leds(&self) -> bool {
        let is_small = limits::pixels(&self.size()).is_ok_and(|it| it <= LARGEST_MATRIX);
        let has_table = self.description.strip.is_some() || Tables::of(self).has_layout();
        self.size().len() == 1
            || (has_table && self.overrides.size.is_none())
            || (is_small && (self.view() != View::Front || !self.overrides.strips.is_empty()))
    }

    pub(crate) fn name(&self) -> &str {
        &self.document.name
    }

    /// The file that it was read from, unless it is bundled or was given as text.
    pub(crate) fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    pub(crate) fn text(&self) -> &str {
        &self.document.text
    }

    /// The same file with new text, and the same overrides.
    pub(crate) fn revised(&self, text: &str) -> Result<Self> {
        let fresh =
            Self::of_bytes(self.name(), text.into(), self.path.clone(), self.models.afresh())?;
        Ok(Self { overrides: self.overrides.clone(), ..fresh })
    }

    fn top(&self) -> Place<'_> {
        Place::top(&self.document)
    }
}

/// An axis that a screen does not have counts as one.
fn padded(size: &[u32]) -> [u32; 3] {
    std::array::from_fn(|axis| size.get(axis).copied().unwrap_or(1))
}
