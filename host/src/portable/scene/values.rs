//! Values that a scene file can write in more than one way.

use indexmap::IndexMap;
use raystrip_core::Rgb;
use serde::de::value::SeqAccessDeserializer;
use serde::de::{self, Deserialize, Deserializer, IntoDeserializer, SeqAccess, Visitor};
use std::fmt;
use std::marker::PhantomData;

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
