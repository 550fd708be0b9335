//! The JSON Schema of scene files, made from the types that read them. The program prints a stored copy,
//! which spares every user's build the making of it.

use super::format::Description;
use super::parse::VERSION;
use super::values::{Color, Corners, Palette};
use raystrip_core::palettes;
use schemars::generate::SchemaSettings;
use schemars::transform::RecursiveTransform;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use std::borrow::Cow;
use std::fs;

#[test]
fn the_stored_schema_is_current() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/scene.schema.json");
    if fs::read_to_string(path).unwrap().replace("\r\n", "\n") != schema() {
        fs::write(path, schema()).unwrap();
        panic!("{path} was out of date, and has been rewritten: look it over, and commit it");
    }
}

/// In draft 7, which editors know best.
fn schema() -> String {
    let settings = SchemaSettings::draft07().with_transform(RecursiveTransform(without_null));
    let mut schema = settings.into_generator().into_root_schema_for::<Description>();
    schema.insert("title".into(), format!("A raystrip scene, version {VERSION}").into());
    format!("{:#}\n", schema.as_value())
}

/// TOML has no null: a key that is optional is left out.
fn without_null(schema: &mut Schema) {
    for key in ["type", "anyOf"] {
        if let Some(choices) = schema.get_mut(key).and_then(|choices| choices.as_array_mut()) {
            choices.retain(|choice| choice != "null" && choice["type"] != "null");
        }
    }
}

impl JsonSchema for Color {
    fn schema_name() -> Cow<'static, str> {
        "Color".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({ "type": "string", "pattern": "^#([0-9a-fA-F]{3}){1,2}$" })
    }
}

impl JsonSchema for Palette {
    fn schema_name() -> Cow<'static, str> {
        "Palette".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let names = Vec::from_iter(palettes::NAMED.iter().map(|(name, _)| *name));
        let color = generator.subschema_for::<Color>();
        json_schema!({
            "anyOf": [
                { "type": "string", "enum": names },
                { "type": "array", "items": color, "minItems": 2, "maxItems": 16 },
            ]
        })
    }
}

impl JsonSchema for Corners {
    fn schema_name() -> Cow<'static, str> {
        "Corners".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        <[Color; 4]>::json_schema(generator)
    }
}
