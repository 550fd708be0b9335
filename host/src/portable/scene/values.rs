//! Values that a scene file can write in more than one way.

use super::format::Paint;
use indexmap::IndexMap;
use raystrip_core::{Rgb, palettes};
use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{self, Deserialize, Deserializer, IntoDeserializer, MapAccess, SeqAccess, Visitor};
use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

/// A key that few objects have. Behind a pointer it takes little room in the others, which may be millions.
pub type Rare<T> = Option<Box<T>>;

/// `"#rrggbb"`, or `"#rgb"` for short.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Color(pub Rgb);

impl<'de> Deserialize<'de> for Color {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ColorVisitor)
    }
}

struct ColorVisitor;

impl Visitor<'_> for ColorVisitor {
    type Value = Color;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a colour; write one as \"#rrggbb\"")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Color, E> {
        let digits = text.trim().strip_prefix('#').and_then(|hex| {
            hex.chars().map(|c| Some(c.to_digit(16)? as u8)).collect::<Option<Vec<_>>>()
        });
        match digits.as_deref() {
            Some(&[r, g, b]) => Ok(Color([r, g, b].map(|digit| 17 * digit))),
            Some(six @ [_, _, _, _, _, _]) => {
                Ok(Color([0, 2, 4].map(|i| 16 * six[i] + six[i + 1])))
            }
            _ => Err(E::custom(format!("{text:?} is not a colour; write one as \"#rrggbb\""))),
        }
    }
}

/// A colour, or a paint in its place.
#[derive(Clone, Debug)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(untagged, inline))]
pub enum Coloring {
    Plain(Color),
    Paint(Arc<Paint>),
}

impl Coloring {
    pub fn plain(&self) -> Option<Rgb> {
        if let Self::Plain(color) = self { Some(color.0) } else { None }
    }

    pub fn paint(&self) -> Option<&Paint> {
        if let Self::Paint(paint) = self { Some(paint) } else { None }
    }
}

impl<'de> Deserialize<'de> for Coloring {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ColoringVisitor)
    }
}

struct ColoringVisitor;

impl<'de> Visitor<'de> for ColoringVisitor {
    type Value = Coloring;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a colour or a paint; write a colour as \"#rrggbb\"")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Coloring, E> {
        if palette_named(text).is_some() {
            let paint = format!("{{ type = \"noise\", palette = {text:?} }}");
            return Err(E::custom(format!(
                "{text:?} is a palette, which goes in a paint such as {paint}"
            )));
        }
        ColorVisitor.visit_str(text).map(Coloring::Plain)
    }

    fn visit_map<A: MapAccess<'de>>(self, keys: A) -> Result<Coloring, A::Error> {
        Paint::deserialize(MapAccessDeserializer::new(keys)).map(|it| Coloring::Paint(it.into()))
    }
}

/// A list of colours, or the name of one.
#[derive(Clone, Debug)]
pub struct Palette(pub Vec<Rgb>);

impl<'de> Deserialize<'de> for Palette {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(PaletteVisitor)
    }
}

fn palette_named(name: &str) -> Option<&'static [Rgb]> {
    palettes::NAMED.iter().find(|it| it.0.eq_ignore_ascii_case(name.trim())).map(|it| it.1)
}

struct PaletteVisitor;

impl<'de> Visitor<'de> for PaletteVisitor {
    type Value = Palette;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of colours, or the name of a palette")
    }

    fn visit_str<E: de::Error>(self, name: &str) -> Result<Palette, E> {
        palette_named(name).map(|colors| Palette(colors.to_vec())).ok_or_else(|| {
            let names = Vec::from_iter(palettes::NAMED.iter().map(|(name, _)| *name)).join("`, `");
            E::custom(format!("unknown variant `{name}`, expected one of `{names}`"))
        })
    }

    fn visit_seq<A: SeqAccess<'de>>(self, colors: A) -> Result<Palette, A::Error> {
        let colors = Vec::<Color>::deserialize(SeqAccessDeserializer::new(colors))?;
        match colors.len() {
            2..=16 => Ok(Palette(colors.iter().map(|color| color.0).collect())),
            count => Err(de::Error::custom(format!("needs 2 to 16 colours, not {count}"))),
        }
    }
}

/// The colours of a patch's corners A, B, C and D.
#[derive(Clone, Copy, Debug, PartialEq, serde::Deserialize)]
#[serde(try_from = "Vec<Color>")]
pub struct Corners(pub [Rgb; 4]);

impl TryFrom<Vec<Color>> for Corners {
    type Error = String;

    fn try_from(colors: Vec<Color>) -> Result<Self, String> {
        let four = <[Color; 4]>::try_from(colors)
            .map_err(|colors| format!("needs 4 colours, not {}", colors.len()))?;
        Ok(Self(four.map(|color| color.0)))
    }
}

/// Angles by the planes that they turn in, such as `xy`, in the order that they are applied.
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
#[serde(from = "IndexMap<String, f64>")]
pub struct Turns(pub Box<[(String, f64)]>);

impl From<IndexMap<String, f64>> for Turns {
    fn from(angles: IndexMap<String, f64>) -> Self {
        Self(angles.into_iter().collect())
    }
}

impl Turns {
    pub fn angle(&self, plane: &str) -> Option<f64> {
        self.0.iter().find(|(name, _)| name == plane).map(|&(_, angle)| angle)
    }
}

/// A share of white light, or a colour.
#[derive(Clone, Copy, Debug, serde::Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(untagged, expecting = "expected a number from 0 to 1, or a colour as \"#rrggbb\"")]
pub enum Ambient {
    Share(f64),
    Color(Color),
}

/// A list of numbers, or one number for them all.
#[derive(Clone, Debug)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(untagged, inline))]
pub enum Numbers<T> {
    One(T),
    Each(Vec<T>),
}

impl<T: Copy> Numbers<T> {
    /// The list, with a lone number taken `count` times.
    pub fn spread(&self, count: usize) -> Vec<T> {
        match self {
            Self::One(number) => vec![*number; count],
            Self::Each(numbers) => numbers.clone(),
        }
    }
}

// By hand, because a derived untagged enum forgets which item was at fault, and where.
impl<'de, T: Deserialize<'de>> Deserialize<'de> for Numbers<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(NumbersVisitor(PhantomData))
    }
}

struct NumbersVisitor<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for NumbersVisitor<T> {
    type Value = Numbers<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number or a list of numbers")
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<Numbers<T>, E> {
        T::deserialize(number.into_deserializer()).map(Numbers::One)
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<Numbers<T>, E> {
        T::deserialize(number.into_deserializer()).map(Numbers::One)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, numbers: A) -> Result<Numbers<T>, A::Error> {
        Vec::deserialize(SeqAccessDeserializer::new(numbers)).map(Numbers::Each)
    }
}
