//! The keys of a material, which `[material.NAME]` and every object have.

use super::format::Paint;
use super::values::{Coloring, Corners};
use raystrip_core::Rgb;
use serde::Deserialize;

const DEFAULT_COLOR: [u8; 3] = [0xcc; 3];

/// Gives a macro each key: its help, its type, and the core's method that sets it.
macro_rules! material_keys {
    ($then:ident! $($more:tt)*) => {
        $then! {
            [
                /// "#rrggbb", "#rgb", or a paint.
                color: Coloring,
                /// Colours for each patch's corners A, B, C and D.
                corners: Corners,
                /// The share of light that scatters (1).
                diffuse: f64 => with_diffuse,
                /// The strength of highlights (0.25).
                specular: f64 => with_specular,
                /// How tight highlights are, from 1 to 1000 (32).
                shininess: f64 => with_shininess,
                /// The share of its colour that it shows unlit (0, or 1 for a haze).
                glow: f64 => with_glow,
                /// The share that it reflects, from 0 to 1 (0).
                mirror: f64 => with_mirror,
                /// The share that is seen through it, up to 1 − mirror (0).
                transparency: f64 => with_transparency,
                /// The index of refraction behind it, over that in front, from 0.1 to 10 (1.5).
                ior: f64 => with_ior,
                /// Whether it blocks light (true).
                shadows: bool => with_shadows,
            ]
            $($more)*
        }
    };
}

macro_rules! declare_material {
    ([$($(#[$help:meta])* $key:ident: $kind:ty $(=> $set:ident)?,)*]) => {
        #[derive(Clone, Debug, Default, Deserialize)]
        #[cfg_attr(test, derive(schemars::JsonSchema))]
        #[serde(deny_unknown_fields, expecting = "a table")]
        pub struct Material {
            $($(#[$help])* pub $key: Option<$kind>,)*
        }

        pub const KEYS: [&str; [$(stringify!($key)),*].len()] = [$(stringify!($key)),*];

        impl Material {
            /// Whether it has each of the [`KEYS`].
            pub fn given(&self) -> [bool; KEYS.len()] {
                [$(self.$key.is_some()),*]
            }

            /// Its own keys, and those of the base that it lacks. `color` and `corners` go as one.
            pub fn over(self, base: &Self) -> Self {
                let Self { color, corners, .. } = if self.has_color() { &self } else { base }.clone();
                Self { color, corners, ..Self { $($key: self.$key.or(base.$key.clone())),* } }
            }

            pub fn has_color(&self) -> bool {
                self.color.is_some() || self.corners.is_some()
            }

            /// Its paint, unless `corners` takes that one's place.
            pub fn paint(&self) -> Option<&Paint> {
                self.color.as_ref().filter(|_| self.corners.is_none())?.paint()
            }

            /// All but its paint, with each colour put through `dim`.
            pub fn to_core(&self, dim: &dyn Fn(Rgb) -> Rgb) -> raystrip_core::Material {
                let plain = self.color.as_ref().and_then(Coloring::plain).unwrap_or(DEFAULT_COLOR);
                let corners = self.corners.map_or([plain; 4], |it| it.0);
                let mut material = raystrip_core::Material::from_corners(corners.map(dim));
                $($(material = self.$key.map_or(material, |value| material.$set(value));)?)*
                material
            }
        }
    };
}

material_keys!(declare_material!);

/// Declares a table that has a material's keys after its own. Serde's `flatten` would lose their places
/// in the file.
macro_rules! with_material_keys {
    (
        [$($(#[$help:meta])* $key:ident: $kind:ty $(=> $set:ident)?,)*]
        $name:ident is $expected:literal with $more:ident { $($own:tt)* }
    ) => {
        tables! {
            $name is $expected with $more { $($own)* $($(#[$help])* pub $key: Rare<$kind>,)* }
        }

        impl $name {
            pub fn material_keys(&self) -> Material {
                Material { $($key: self.$key.as_deref().cloned()),* }
            }
        }
    };
}

pub(super) use {material_keys, with_material_keys};
