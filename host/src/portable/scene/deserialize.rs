//! Lets serde read a document, and keeps the place of whatever it objects to.

use super::document::{Document, Id, Scalar, Value};
use serde::de::value::{MapAccessDeserializer, StrDeserializer};
use serde::de::{self, DeserializeSeed, Error, Unexpected, Visitor};
use std::fmt::{self, Display};

#[derive(Clone, Copy)]
pub struct Reader<'a> {
    pub document: &'a Document,
    pub id: Id,
}

#[derive(Debug)]
pub struct Objection {
    pub message: String,
    /// The innermost value that it is about.
    pub id: Option<Id>,
    /// Whether it is about that value's key.
    pub is_about_key: bool,
}

impl Reader<'_> {
    fn placed<T>(self, result: Result<T, Objection>) -> Result<T, Objection> {
        result.map_err(|objection| Objection { id: objection.id.or(Some(self.id)), ..objection })
    }
}

impl<'de> de::Deserializer<'de> for Reader<'de> {
    type Error = Objection;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Objection> {
        let document = self.document;
        self.placed(match document.value(self.id) {
            Value::List(left) => visitor.visit_seq(Children { document, left }),
            Value::Table(left) => visitor.visit_map(Children { document, left }),
            Value::Scalar(Scalar::Text(text)) => visitor.visit_str(&text),
            Value::Scalar(Scalar::Flag(flag)) => visitor.visit_bool(flag),
            Value::Scalar(Scalar::Whole(whole)) => {
                match whole.map(|whole| (whole.try_into(), whole.try_into())) {
                    Some((Ok(signed), _)) => visitor.visit_i64(signed),
                    Some((_, Ok(unsigned))) => visitor.visit_u64(unsigned),
                    _ => Err(Objection::custom("is too large for a whole number")),
                }
            }
            Value::Scalar(Scalar::Real(real)) if real.is_finite() => visitor.visit_f64(real),
            Value::Scalar(Scalar::Real(_)) => Err(Objection::custom("must be a finite number")),
            Value::Scalar(Scalar::Date) => {
                Err(Objection::invalid_type(Unexpected::Other("a date or a time"), &visitor))
            }
        })
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Objection> {
        self.placed(visitor.visit_some(self))
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Objection> {
        match self.document.value(self.id) {
            Value::List([]) | Value::Table([]) => visitor.visit_unit(),
            _ => self.deserialize_any(visitor),
        }
    }

    /// A word of the format may be in any case. Serde also takes it as `{ word = {} }`.
    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Objection> {
        let document = self.document;
        self.placed(match document.value(self.id) {
            Value::Scalar(Scalar::Text(word)) => {
                visitor.visit_enum(StrDeserializer::new(&word.trim().to_lowercase()))
            }
            Value::Table(left @ [_]) => {
                visitor.visit_enum(MapAccessDeserializer::new(Children { document, left }))
            }
            _ => Err(Objection::custom("expected a name in quotes")),
        })
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf unit_struct
        newtype_struct seq tuple tuple_struct map struct identifier ignored_any
    }
}

/// What is left of a list or a table.
struct Children<'a> {
    document: &'a Document,
    left: &'a [Id],
}

impl<'de> de::SeqAccess<'de> for Children<'de> {
    type Error = Objection;

    // Each key of each table would have its own copy of this.
    #[inline(never)]
    fn next_element_seed<T: DeserializeSeed<'de>>(
        &mut self,
        seed: T,
    ) -> Result<Option<T::Value>, Objection> {
        let reader = self.left.split_off_first().map(|&id| Reader { document: self.document, id });
        reader.map(|reader| reader.placed(seed.deserialize(reader))).transpose()
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.left.len())
    }
}

impl<'de> de::MapAccess<'de> for Children<'de> {
    type Error = Objection;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Objection> {
        let key = |&id: &Id| {
            seed.deserialize(StrDeserializer::new(self.document.key(id)))
                .map_err(|objection| Objection { id: Some(id), is_about_key: true, ..objection })
        };
        self.left.first().map(key).transpose()
    }

    #[inline(never)]
    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Objection> {
        de::SeqAccess::next_element_seed(self, seed)?
            .ok_or_else(|| Objection::custom("has no value"))
    }
}

impl Error for Objection {
    #[cold]
    #[inline(never)]
    fn custom<T: Display>(message: T) -> Self {
        Self { message: message.to_string(), id: None, is_about_key: false }
    }
}

impl Display for Objection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Objection {}
