//! The scene file's keys, exactly as they are written. Editors show these comments, through the schema.

use super::material::{Material, material_keys, with_material_keys};
use super::names::ByName;
use super::values::{Ambient, Color, Coloring, Corners, Numbers, Palette, Rare, Turns};
use crate::model::Axis;
use serde::Deserialize;
use std::num::NonZero;

/// Declares each table, with what an error expects in its place.
macro_rules! tables {
    ($($(#[$attribute:meta])* $name:ident is $expected:literal $(with $more:ident)? { $($keys:tt)* })*) => {$(
        tables!(@$($more)? $(#[$attribute])* $name $expected $($keys)*);
    )*};
    (@keyframes $(#[$attribute:meta])* $name:ident $expected:literal $($keys:tt)*) => {
        tables! {
            @$(#[$attribute])* $name $expected $($keys)*
            /// Values at rising times, which repeat unless they play `once`.
            #[serde(default)]
            pub keyframes: Vec<Keyframe>,
            /// Seconds in the loop; it eases from the last keyframe back to the first.
            pub period: Option<f64>,
            /// How values get from one keyframe to the next.
            pub ease: Option<Ease>,
            /// Plays the keyframes to the last, and holds that.
            pub once: Option<bool>,
        }

        impl $name {
            pub fn timing(&self) -> Timing<'_> {
                Timing { keyframes: &self.keyframes, period: self.period, ease: self.ease, once: self.once }
            }
        }
    };
    (@$(#[$attribute:meta])* $name:ident $expected:literal $($keys:tt)*) => {
        #[derive(Clone, Debug, Deserialize)]
        #[cfg_attr(test, derive(schemars::JsonSchema))]
        $(#[$attribute])*
        #[serde(deny_unknown_fields, expecting = $expected)]
        pub struct $name { $($keys)* }
    };
}

/// The keys by which a table changes with time.
#[derive(Clone, Copy)]
pub struct Timing<'a> {
    pub keyframes: &'a [Keyframe],
    pub period: Option<f64>,
    pub ease: Option<Ease>,
    pub once: Option<bool>,
}

impl Timing<'_> {
    pub fn is_once(&self) -> bool {
        self.once == Some(true)
    }
}

pub const TIMING: &[&str] = &["keyframes", "period", "ease", "once"];

tables! {
    Description is "a scene" with keyframes {
        /// The format's version (1).
        #[serde(rename = "version")]
        _version: Option<u32>,
        /// From 2 to 6 (3).
        pub dimensions: Option<usize>,
        /// How light becomes colour (phong).
        pub shading: Option<Model>,
        /// Light that reaches everything: a share of white, or a colour (0.1).
        pub ambient: Option<Ambient>,
        /// The colour or the paint of a miss (black).
        pub background: Option<Coloring>,
        /// How often a ray may be reflected or refracted, from 0 to 8 (4).
        pub bounces: Option<u32>,
        /// Seconds that a recording lasts, and a turn in a playlist (the longest loop).
        pub duration: Option<f64>,
        /// The constants of falloff shading, `k / (1 + distance)ⁿ`.
        pub falloff: Option<Falloff>,
        /// The pixels, and what becomes of hidden axes.
        #[serde(default)]
        pub screen: Screen,
        /// The eye; without a `position`, it frames the objects.
        #[serde(default)]
        pub camera: Camera,
        /// The LEDs.
        pub strip: Option<Strip>,
        /// Settings of the polygon pipeline.
        pub raster: Option<Raster>,
        /// Materials, by name.
        #[serde(default)]
        #[cfg_attr(test, schemars(with = "indexmap::IndexMap<String, Material>"))]
        pub material: ByName<Material>,
        /// The lights; without any, one shines from beside the camera.
        pub light: Option<Vec<Light>>,
        /// What is in the scene.
        #[serde(default)]
        pub object: Vec<Object>,
        /// Lists of objects, by name, for instances to repeat.
        #[serde(default)]
        #[cfg_attr(test, schemars(with = "indexmap::IndexMap<String, Vec<Object>>"))]
        pub symbol: ByName<Vec<Object>>,
    }

    #[derive(Copy, Default)]
    Falloff is "a table" {
        /// Up to 1000 (2).
        pub k: Option<f64>,
        /// From 0 to 16 (2).
        pub n: Option<f64>,
    }

    #[derive(Default)]
    Screen is "a table" with keyframes {
        /// Pixels along one, two or three axes.
        pub size: Option<Numbers<u32>>,
        /// How a pixel sums up the hidden axes (slice).
        pub collapse: Option<Collapse>,
        /// Degrees of view along each hidden axis (30).
        pub aperture: Option<f64>,
        /// A fan's rays along each hidden axis (5).
        pub samples: Option<u32>,
        /// Where the slice is along each hidden axis; ±1 are the aperture's edges (0).
        pub offset: Option<Numbers<f64>>,
        /// Rays along each axis of a pixel (1).
        pub antialias: Option<u32>,
        /// What each LED shows (wire for one axis, inside for as many as the world has, else front).
        pub view: Option<View>,
        /// Where the middle of the LEDs is, inside the world (that of all that moves).
        pub center: Option<Vec<f64>>,
        /// How much of the world their longest side spans (enough for all that moves).
        pub extent: Option<f64>,
        /// The share of the light at an LED in the open that it shows, up to 10 (0).
        pub dust: Option<f64>,
    }

    #[derive(Default)]
    Camera is "a table" with keyframes {
        /// Where it is.
        pub position: Option<Vec<f64>>,
        /// Degrees along a strip, or over a picture's height (60).
        pub fov: Option<f64>,
        /// The point that the camera faces.
        pub look_at: Option<Vec<f64>>,
        /// Which way is up, with `look_at` (z).
        pub up: Option<Vec<f64>>,
        /// Forward, then the screen's axes, then the hidden ones.
        pub axes: Option<Vec<Vec<f64>>>,
        /// How lines of sight spread (perspective).
        pub projection: Option<Projection>,
        /// How much of the world a parallel projection spans.
        pub extent: Option<f64>,
        /// Degrees up from the right at which depth recedes, in cavalier and cabinet (45).
        pub angle: Option<f64>,
        /// Degrees between an oblique projection's rays and the screen's two axes.
        pub angles: Option<Vec<f64>>,
        /// Moves the view right and up, in heights of the picture.
        pub shift: Option<Numbers<f64>>,
        /// Nothing nearer is seen.
        pub near: Option<f64>,
        /// Nothing farther is seen.
        pub far: Option<f64>,
        /// Left, top, width and height, as shares of the screen.
        pub viewport: Option<Vec<f64>>,
        /// The name of an object to ride on.
        pub parent: Option<String>,
    }

    #[derive(Default)]
    Strip is "a table" {
        /// LEDs along one, two or three axes (the screen's).
        pub size: Option<Numbers<u32>>,
        /// A file of positions, relative to this one: CSV, Pixelblaze, WLED or xLights. Or "ring".
        pub map: Option<String>,
        /// The kind of LED (ws2812b).
        pub chip: Option<Chip>,
        /// The colours on the wire, such as "grb".
        pub order: Option<String>,
        /// From 1 to 4 (2.2).
        pub gamma: Option<f64>,
        /// The share that is shown of the most light which the current limit allows (1).
        pub brightness: Option<f64>,
        /// Alternates between steps, so that dim fades are smooth.
        pub dither: Option<bool>,
        /// The wire starts at the last pixel.
        pub reversed: Option<bool>,
        /// Every other run goes backwards.
        pub serpentine: Option<bool>,
        /// The corner of the first LED of a matrix, or of each panel (top-left).
        pub first: Option<Corner>,
        /// What the wire runs along (rows).
        pub runs: Option<Runs>,
        /// Panels across and down, each wired alike and chained row by row.
        pub panels: Option<Vec<u32>>,
        /// Further LEDs at the start of the wire, which stay dark (0).
        pub skip: Option<u32>,
        /// The red, green and blue that are sent for white ("#ffffff").
        pub balance: Option<Color>,
        /// The colour of an RGBW chip's white LED ("#ffffff").
        pub white: Option<Color>,
        /// Milliamps; the whole scene is dimmed so that its brightest moment draws no more.
        pub current_limit: Option<u32>,
        /// What one LED draws at full white (the chip's).
        pub led_milliamps: Option<u32>,
    }

    #[derive(Default)]
    Raster is "a table" {
        /// Cells along each side of a patch, up to 256 (8).
        pub density: Option<u32>,
        /// For each pixel, or for each triangle (smooth).
        pub shading: Option<Faces>,
        /// What becomes of triangles that face away (auto).
        pub back_faces: Option<BackFaces>,
        /// The two depths between which colours fade into the background.
        pub depth_cue: Option<Vec<f64>>,
        /// Up to four planes that take shadows.
        #[serde(default)]
        pub shadow_plane: Vec<ShadowPlane>,
        /// Shadows that are added up for each light.
        pub shadow_samples: Option<u32>,
        /// Degrees that those are spread over (6).
        pub penumbra: Option<f64>,
    }

    ShadowPlane is "a table, as in `[[raster.shadow_plane]]`" {
        /// A point of the plane (the origin).
        pub point: Option<Vec<f64>>,
        /// Its normal (z).
        pub normal: Option<Vec<f64>>,
    }

    Light is "a table, as in `[[light]]`" with keyframes {
        /// How it spreads (by its keys).
        #[serde(rename = "type")]
        pub kind: Option<LightKind>,
        /// Where it is.
        pub position: Option<Vec<f64>>,
        /// The way that the light travels.
        pub direction: Option<Vec<f64>>,
        /// "#rrggbb" or "#rgb".
        pub color: Option<Color>,
        /// What the light's colour is multiplied by, up to 100 (1).
        pub intensity: Option<f64>,
        /// The distance at which it is half as bright.
        pub range: Option<f64>,
        /// A spot's full angle in degrees (60).
        pub angle: Option<f64>,
        /// The share of that angle which fades (0.25).
        pub softness: Option<f64>,
        /// Whether objects block it (true).
        pub shadows: Option<bool>,
        /// The name of an object to ride on.
        pub parent: Option<String>,
        /// Copies of it.
        pub repeat: Rare<Repeat>,
    }

    /// A colour for each point.
    Paint is "a table" {
        /// What gives each point its place on the palette.
        #[serde(rename = "type")]
        pub kind: Option<PaintKind>,
        /// From 2 to 16 colours, or the name of a palette.
        pub palette: Option<Palette>,
        /// The palette leads back to its first colour, and repeats.
        pub wrap: Option<bool>,
        /// Rounds of the palette each second; it then wraps.
        pub cycle: Option<f64>,
        /// Where a gradient has its first colour.
        pub from: Option<Vec<f64>>,
        /// Where it has its last.
        pub to: Option<Vec<f64>>,
        /// The middle of a radial or of one of a checker's cells, or the origin of noise (the origin).
        pub center: Option<Vec<f64>>,
        /// How far out a radial has its last colour (1).
        pub radius: Option<f64>,
        /// The width of a checker's cells, or of the features of noise (1).
        pub size: Option<f64>,
        /// Layers of ever finer noise, from 1 to 6 (1).
        pub octaves: Option<u32>,
        /// Chooses other noise of the same kind (0).
        pub seed: Option<u32>,
        /// How far the noise moves each second.
        pub drift: Option<Vec<f64>>,
        /// How often a second the noise changes in place (0).
        pub churn: Option<f64>,
        /// Noise that stirs a gradient or a radial.
        pub turbulence: Option<Turbulence>,
    }

    Turbulence is "a table, as in `{ size = 0.3, amount = 0.5 }`" {
        /// How much of the palette it swings across, up to 10 (0.5).
        pub amount: Option<f64>,
        /// The width of its features (1).
        pub size: Option<f64>,
        /// Layers of ever finer noise, from 1 to 6 (1).
        pub octaves: Option<u32>,
        /// Chooses other noise of the same kind (0).
        pub seed: Option<u32>,
        /// How far the noise moves each second.
        pub drift: Option<Vec<f64>>,
        /// How often a second the noise changes in place (0).
        pub churn: Option<f64>,
    }

    Repeat is "a table, as in `{ count = 6, delay = 0.2 }`" {
        /// How many there are, with the first.
        pub count: NonZero<u32>,
        /// How far each is moved from the one before.
        pub position: Option<Vec<f64>>,
        /// Degrees by plane that each is turned further about its parent's origin.
        #[serde(default)]
        pub rotate: Turns,
        /// Seconds by which each runs later than the one before (0).
        pub delay: Option<f64>,
        /// The share of the light of the one before that each has, from 0 to 1 (1).
        pub fade: Option<f64>,
        /// Colours for the copies in turn, or the name of a palette.
        pub palette: Option<Palette>,
        /// Gives each a random moment, and a random place within so far along each axis.
        pub scatter: Option<Numbers<f64>>,
        /// Chooses other places and moments (by its place in the list).
        pub seed: Option<u32>,
        /// Where the parent's origin has gone, in a scene that has been moved.
        #[serde(skip)]
        pub pivot: Vec<f64>,
    }

    /// One patch of a body. Its keys are those of an object that is one patch.
    Patch is "a patch, as in `[[object.patch]]`" {
        /// The point that a patch is seen whole from (the origin).
        pub focus: Rare<Vec<f64>>,
        /// The parallelogram's corner at u = 0, v = 0.
        pub a: Rare<Vec<f64>>,
        /// Its corner at u = 1, v = 0.
        pub b: Rare<Vec<f64>>,
        /// Its corner at u = 0, v = 1.
        pub d: Rare<Vec<f64>>,
        /// How many times as far from the focus as the parallelogram's corners A, B, C and D the patch's are (1).
        pub scales: Rare<Numbers<f64>>,
        /// The normals at the corners A, B, C and D.
        pub normals: Rare<Vec<Vec<f64>>>,
        /// The 4×4 control values of g, in place of `scales` and `normals`.
        pub net: Rare<Vec<Vec<f64>>>,
        /// The depth of the skirt that hangs from a patch's rim (0).
        pub seal: Option<f64>,
        /// 16 vectors in the order of `net`, whose blend it is shaded by in place of its own normals.
        pub shading_normals: Rare<Vec<Vec<f64>>>,
    }

    Keyframe is "a keyframe, as in `{ time = 0, … }`" {
        /// Seconds from the start of the loop.
        pub time: f64,
        /// Where it is.
        pub position: Option<Vec<f64>>,
        /// Degrees by plane, in the order written, as in `{ xy = 30 }`.
        #[serde(default)]
        pub rotate: Turns,
        /// A factor for each axis, or one for all.
        pub scale: Option<Numbers<f64>>,
        /// "#rrggbb" or "#rgb".
        pub color: Option<Color>,
        /// The share of its colour that it shows unlit.
        pub glow: Option<f64>,
        /// What the light's colour is multiplied by, up to 100 (1).
        pub intensity: Option<f64>,
        /// The way that the light travels.
        pub direction: Option<Vec<f64>>,
        /// The point that the camera faces.
        pub look_at: Option<Vec<f64>>,
        /// Degrees along a strip, or over a picture's height (60).
        pub fov: Option<f64>,
        /// Where the slice is along each hidden axis; ±1 are the aperture's edges (0).
        pub offset: Option<Numbers<f64>>,
        /// The colour of a miss (black).
        pub background: Option<Color>,
        /// Light that reaches everything: a share of white, or a colour (0.1).
        pub ambient: Option<Ambient>,
    }
}

material_keys! {
    with_material_keys!
    Object is "a table, as in `[[object]]`" with keyframes {
        /// What it is.
        #[serde(rename = "type")]
        pub kind: Option<ObjectKind>,
        /// For others to give as their `parent`.
        pub name: Option<Box<str>>,
        /// The name of an object to ride on.
        pub parent: Option<Box<str>>,

        /// The middle of a ball, a box, a shell or a haze (the origin).
        pub center: Option<Vec<f64>>,
        /// A ball's radius, or a shell's or a haze's along each axis (1).
        pub radius: Option<Numbers<f64>>,
        /// The full extent of a box or a rounded shell (1).
        pub size: Rare<Numbers<f64>>,
        /// The points of a simplex or a mesh.
        pub vertices: Rare<Vec<Vec<f64>>>,
        /// The point that a patch is seen whole from (the origin).
        pub focus: Rare<Vec<f64>>,
        /// The parallelogram's corner at u = 0, v = 0.
        pub a: Rare<Vec<f64>>,
        /// Its corner at u = 1, v = 0.
        pub b: Rare<Vec<f64>>,
        /// Its corner at u = 0, v = 1.
        pub d: Rare<Vec<f64>>,
        /// How many times as far from the focus as the parallelogram's corners A, B, C and D the patch's are (1).
        pub scales: Rare<Numbers<f64>>,
        /// The normals at a patch's corners A, B, C and D, or at each vertex of a mesh.
        pub normals: Rare<Vec<Vec<f64>>>,
        /// The 4×4 control values of g, in place of `scales` and `normals`.
        pub net: Rare<Vec<Vec<f64>>>,
        /// The radius of a shell's edges.
        pub rounding: Rare<f64>,
        /// A shell's outline as `[radius, height]` points, turned around z.
        pub profile: Rare<Vec<Vec<f64>>>,
        /// Slices of a shell along x, y and z.
        pub cuts: Rare<Numbers<u32>>,
        /// The symbol that an instance shows.
        pub symbol: Option<Box<str>>,
        /// The patches of a body.
        pub patch: Rare<Vec<Patch>>,
        /// The depth of the skirt that hangs from a patch's rim (0).
        pub seal: Rare<f64>,
        /// Patches or a mesh take no shadow from anything this near to their surface (0).
        pub clearance: Rare<f64>,
        /// An OBJ, STL or Bézier file, relative to the scene.
        pub file: Option<Box<str>>,
        /// The axis that is turned to z.
        pub up: Option<Up>,
        /// A mesh's polygons, as vertices counted from 0.
        pub faces: Rare<Vec<Vec<usize>>>,
        /// Degrees past which an edge of a mesh stays sharp (50).
        pub crease: Rare<f64>,
        /// A free-form patch's 16 Bézier control points, or its 4 corners.
        pub points: Rare<Vec<Vec<f64>>>,
        /// The derivatives along u at those corners.
        pub du: Rare<Vec<Vec<f64>>>,
        /// The derivatives along v at those corners.
        pub dv: Rare<Vec<Vec<f64>>>,
        /// The mixed derivatives at those corners (0).
        pub twists: Rare<Vec<Vec<f64>>>,
        /// The kind of free-form surface (bicubic).
        pub interpolation: Option<Interpolation>,

        /// The name of a material.
        pub material: Option<Box<str>>,
        /// Where its origin goes.
        pub position: Option<Vec<f64>>,
        /// Degrees by plane, in the order written, as in `{ xy = 30 }`.
        #[serde(default)]
        pub rotate: Turns,
        /// A factor for each axis, or one for all.
        pub scale: Rare<Numbers<f64>>,
        /// Degrees a second by plane, as in `{ xy = 90 }`.
        #[serde(default)]
        pub spin: Turns,
        /// Copies of it, each with its children.
        pub repeat: Rare<Repeat>,
    }
}

/// Declares each set of words that a key chooses from. A file has them in lower case, with hyphens.
macro_rules! words {
    ($($(#[$attribute:meta])* enum $name:ident $variants:tt)*) => {$(
        #[derive(Clone, Copy, Debug, Deserialize, PartialEq)]
        #[cfg_attr(test, derive(schemars::JsonSchema))]
        $(#[$attribute])*
        #[serde(rename_all = "kebab-case")]
        pub enum $name $variants
    )*};
}

words! {
    enum Model { Phong, Falloff }
    enum Collapse { Slice, Nearest, Mean }
    enum Projection { Perspective, Orthographic, Oblique, Cavalier, Cabinet, Panorama }
    #[cfg_attr(feature = "program", derive(clap::ValueEnum))]
    enum View { Wire, Front, Inside }
    #[cfg_attr(feature = "program", derive(clap::ValueEnum))]
    enum Chip { Ws2812b, Ws2811, Ws2813, Ws2815, Sk6812, Sk6812Rgbw, Apa102 }
    enum Corner { TopLeft, TopRight, BottomLeft, BottomRight }
    enum Runs { Rows, Columns }
    enum Faces { Smooth, Flat }
    enum BackFaces { Auto, Remove, Keep }
    enum LightKind { Point, Directional, Spot }
    enum ObjectKind { Patch, Shell, Simplex, Ball, Box, Instance, Group, Patches, Mesh, Freeform, Model, Haze }
    enum PaintKind { Gradient, Radial, Checker, Noise }
    enum Interpolation { Bicubic, Biquadratic }
    enum Ease { Smooth, Stop, Linear, Step }
    enum Up { X, Y, Z }
}

impl From<Up> for Axis {
    fn from(up: Up) -> Self {
        match up {
            Up::X => Self::X,
            Up::Y => Self::Y,
            Up::Z => Self::Z,
        }
    }
}

/// Every paint that is written in a scene.
pub fn paints_in(scene: &Description) -> impl Iterator<Item = &Paint> {
    let objects = scene.object.iter().chain(scene.symbol.values().flatten());
    let named = scene.material.values().filter_map(|material| material.color.as_ref());
    let colors = objects.filter_map(|object| object.color.as_deref()).chain(named);
    colors.chain(&scene.background).filter_map(Coloring::paint)
}
