//! The scene file's keys, exactly as they are written. `docs/scenes.md` describes them.

use super::values::{Ambient, Color, Corners, Numbers};
use crate::model::Axis;
use indexmap::IndexMap;
use serde::Deserialize;

/// Angles by the planes that they turn in, such as `xy`, in the order that they are applied.
pub type Turns = IndexMap<String, f64>;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a scene")]
pub struct Description {
    #[serde(rename = "version")]
    _version: Option<u32>,
    pub dimensions: Option<usize>,
    pub shading: Option<Model>,
    pub ambient: Option<Ambient>,
    pub background: Option<Color>,
    pub duration: Option<f64>,
    pub falloff: Option<Falloff>,
    #[serde(default)]
    pub screen: Screen,
    #[serde(default)]
    pub camera: Camera,
    pub strip: Option<Strip>,
    pub raster: Option<Raster>,
    #[serde(default)]
    pub material: IndexMap<String, Material>,
    pub light: Option<Vec<Light>>,
    #[serde(default)]
    pub object: Vec<Object>,
    #[serde(default)]
    pub symbol: IndexMap<String, Vec<Object>>,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub enum Model {
    Phong,
    Falloff,
}

#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table")]
pub struct Falloff {
    pub k: Option<f64>,
    pub n: Option<f64>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table")]
pub struct Screen {
    pub size: Option<Numbers<u32>>,
    pub collapse: Option<Collapse>,
    pub aperture: Option<f64>,
    pub samples: Option<u32>,
    pub offset: Option<Numbers<f64>>,
    pub antialias: Option<u32>,
    #[serde(default)]
    pub keyframes: Vec<Keyframe>,
    pub period: Option<f64>,
    pub ease: Option<Ease>,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Collapse {
    Slice,
    Nearest,
    Mean,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table")]
pub struct Camera {
    pub position: Option<Vec<f64>>,
    pub fov: Option<f64>,
    pub look_at: Option<Vec<f64>>,
    pub up: Option<Vec<f64>>,
    pub axes: Option<Vec<Vec<f64>>>,
    pub projection: Option<Projection>,
    pub extent: Option<f64>,
    pub angle: Option<f64>,
    pub angles: Option<Vec<f64>>,
    pub shift: Option<Numbers<f64>>,
    pub near: Option<f64>,
    pub far: Option<f64>,
    pub viewport: Option<Vec<f64>>,
    pub parent: Option<String>,
    #[serde(default)]
    pub keyframes: Vec<Keyframe>,
    pub period: Option<f64>,
    pub ease: Option<Ease>,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub enum Projection {
    Perspective,
    Orthographic,
    Oblique,
    Cavalier,
    Cabinet,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table")]
pub struct Strip {
    pub chip: Option<Chip>,
    pub order: Option<String>,
    pub gamma: Option<f64>,
    pub brightness: Option<f64>,
    pub dither: Option<bool>,
    pub reversed: Option<bool>,
    pub serpentine: Option<bool>,
    pub current_limit: Option<u32>,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Chip {
    Ws2812b,
    #[serde(rename = "sk6812-rgbw")]
    Sk6812Rgbw,
    Apa102,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table")]
pub struct Raster {
    pub density: Option<u32>,
    pub shading: Option<Faces>,
    pub back_faces: Option<BackFaces>,
    pub depth_cue: Option<Vec<f64>>,
    #[serde(default)]
    pub shadow_plane: Vec<ShadowPlane>,
    pub shadow_samples: Option<u32>,
    pub penumbra: Option<f64>,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub enum Faces {
    Smooth,
    Flat,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum BackFaces {
    Auto,
    Remove,
    Keep,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table, as in `[[raster.shadow_plane]]`")]
pub struct ShadowPlane {
    pub point: Option<Vec<f64>>,
    pub normal: Option<Vec<f64>>,
}

#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq)]
#[serde(deny_unknown_fields, expecting = "a table")]
pub struct Material {
    pub color: Option<Color>,
    pub corners: Option<Corners>,
    pub diffuse: Option<f64>,
    pub specular: Option<f64>,
    pub shininess: Option<f64>,
    pub glow: Option<f64>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table, as in `[[light]]`")]
pub struct Light {
    #[serde(rename = "type")]
    pub kind: Option<LightKind>,
    pub position: Option<Vec<f64>>,
    pub direction: Option<Vec<f64>>,
    pub color: Option<Color>,
    pub intensity: Option<f64>,
    pub range: Option<f64>,
    pub angle: Option<f64>,
    pub softness: Option<f64>,
    pub shadows: Option<bool>,
    pub parent: Option<String>,
    #[serde(default)]
    pub keyframes: Vec<Keyframe>,
    pub period: Option<f64>,
    pub ease: Option<Ease>,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub enum LightKind {
    Point,
    Directional,
    Spot,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table, as in `[[object]]`")]
pub struct Object {
    #[serde(rename = "type")]
    pub kind: Option<ObjectKind>,
    pub name: Option<String>,
    pub parent: Option<String>,

    pub center: Option<Vec<f64>>,
    pub radius: Option<Numbers<f64>>,
    pub size: Option<Numbers<f64>>,
    pub vertices: Option<Vec<Vec<f64>>>,
    pub focus: Option<Vec<f64>>,
    pub a: Option<Vec<f64>>,
    pub b: Option<Vec<f64>>,
    pub d: Option<Vec<f64>>,
    pub scales: Option<Numbers<f64>>,
    pub normals: Option<Vec<Vec<f64>>>,
    pub net: Option<Vec<Vec<f64>>>,
    pub rounding: Option<f64>,
    pub profile: Option<Vec<Vec<f64>>>,
    pub cuts: Option<Numbers<u32>>,
    pub symbol: Option<String>,
    pub patch: Option<Vec<Patch>>,
    pub seal: Option<f64>,
    pub file: Option<String>,
    pub up: Option<Axis>,
    pub faces: Option<Vec<Vec<usize>>>,
    pub crease: Option<f64>,
    pub points: Option<Vec<Vec<f64>>>,
    pub du: Option<Vec<Vec<f64>>>,
    pub dv: Option<Vec<Vec<f64>>>,
    pub twists: Option<Vec<Vec<f64>>>,
    pub interpolation: Option<Interpolation>,

    pub material: Option<String>,
    pub color: Option<Color>,
    pub corners: Option<Corners>,
    pub diffuse: Option<f64>,
    pub specular: Option<f64>,
    pub shininess: Option<f64>,
    pub glow: Option<f64>,

    pub position: Option<Vec<f64>>,
    #[serde(default)]
    pub rotate: Turns,
    pub scale: Option<Numbers<f64>>,
    #[serde(default)]
    pub spin: Turns,
    #[serde(default)]
    pub keyframes: Vec<Keyframe>,
    pub period: Option<f64>,
    pub ease: Option<Ease>,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub enum ObjectKind {
    Patch,
    Shell,
    Simplex,
    Ball,
    Box,
    Instance,
    Group,
    Patches,
    Mesh,
    Freeform,
    Model,
}

/// One patch of a body. Its keys are those of an object that is one patch.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a patch, as in `[[object.patch]]`")]
pub struct Patch {
    pub focus: Option<Vec<f64>>,
    pub a: Option<Vec<f64>>,
    pub b: Option<Vec<f64>>,
    pub d: Option<Vec<f64>>,
    pub scales: Option<Numbers<f64>>,
    pub normals: Option<Vec<Vec<f64>>>,
    pub net: Option<Vec<Vec<f64>>>,
    pub seal: Option<f64>,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub enum Interpolation {
    Bicubic,
    Biquadratic,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a keyframe, as in `{ time = 0, … }`")]
pub struct Keyframe {
    pub time: f64,
    pub position: Option<Vec<f64>>,
    #[serde(default)]
    pub rotate: Turns,
    pub scale: Option<Numbers<f64>>,
    pub color: Option<Color>,
    pub intensity: Option<f64>,
    pub direction: Option<Vec<f64>>,
    pub look_at: Option<Vec<f64>>,
    pub fov: Option<f64>,
    pub offset: Option<Numbers<f64>>,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Ease {
    Smooth,
    Stop,
    Linear,
    Step,
}
