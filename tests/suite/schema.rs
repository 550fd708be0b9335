//! The JSON Schema of scenes, held against a validator that knows nothing of raystrip.

use crate::support::*;
use serde_json::Value as Json;
use std::collections::BTreeSet;
use toml::Value as Toml;

/// The keys and words of scene files, as the schema has them.
pub struct Vocabulary(Json);

/// A key such as `Camera.fov`, or a word such as `Ease.step`, and where a scene has it.
pub struct Use {
    pub name: String,
    pub is_word: bool,
    pub path: Vec<String>,
}

impl Vocabulary {
    pub fn new() -> Self {
        Self(serde_json::from_str(&Desk::new().run("schema")).unwrap())
    }

    fn types(&self) -> impl Iterator<Item = (&str, &Json)> {
        let named = self.0["definitions"].as_object().unwrap().iter();
        named.map(|(name, schema)| (name.as_str(), schema)).chain([("Scene", &self.0)])
    }

    pub fn all(&self) -> BTreeSet<String> {
        let mut all = BTreeSet::new();
        for (name, schema) in self.types() {
            let keys = schema["properties"].as_object().into_iter().flat_map(|keys| keys.keys());
            let words = schema["enum"].as_array().into_iter().flatten().filter_map(Json::as_str);
            all.extend(keys.map(String::as_str).chain(words).map(|own| format!("{name}.{own}")));
        }
        all
    }

    pub fn used_by(&self, scene: &Toml) -> Vec<Use> {
        self.uses(scene, ("Scene", &self.0), &[])
    }

    fn uses(&self, value: &Toml, (name, schema): (&str, &Json), path: &[String]) -> Vec<Use> {
        if let Some(target) = schema["$ref"].as_str() {
            let named = self.types().find(|(name, _)| target.ends_with(&format!("/{name}")));
            return self.uses(value, named.unwrap(), path);
        }
        if let Some(choices) = schema["anyOf"].as_array().or(schema["allOf"].as_array()) {
            return choices.iter().flat_map(|one| self.uses(value, (name, one), path)).collect();
        }
        let (mut uses, inside) = (Vec::new(), |step: &str| [path, &[step.to_owned()]].concat());
        match value {
            Toml::String(word) if schema["enum"].is_array() => {
                uses.push(Use { name: format!("{name}.{word}"), is_word: true, path: path.into() })
            }
            Toml::Array(items) => {
                for (index, item) in items.iter().enumerate() {
                    uses.extend(self.uses(
                        item,
                        (name, &schema["items"]),
                        &inside(&index.to_string()),
                    ));
                }
            }
            Toml::Table(table) => {
                for (key, value) in table {
                    let own = schema["properties"].get(key);
                    if own.is_some() {
                        uses.push(Use {
                            name: format!("{name}.{key}"),
                            is_word: false,
                            path: inside(key),
                        });
                    }
                    let schema = own.unwrap_or(&schema["additionalProperties"]);
                    uses.extend(self.uses(value, (name, schema), &inside(key)));
                }
            }
            _ => {}
        }
        uses
    }
}

#[test]
fn it_takes_good_scenes_and_finds_slips() {
    let (mut compiler, mut schemas) = (boon::Compiler::new(), boon::Schemas::new());
    compiler.add_resource("urn:scene", Vocabulary::new().0).unwrap();
    let schema = compiler.compile("urn:scene", &mut schemas).unwrap();
    let fault = |text: &str| {
        let scene = serde_json::to_value(text.parse::<toml::Table>().unwrap()).unwrap();
        schemas.validate(&scene, schema).err().map(|fault| format!("{fault:#}"))
    };
    for path in crate::frozen::scenes().into_iter().chain(files_in("host/scenes", "toml")) {
        assert_eq!(fault(&std::fs::read_to_string(&path).unwrap()), None, "{path:?}");
    }
    for slip in [
        "ambiant = 0.1",
        "background = 'red'",
        "screen.size = [1.5]",
        "object = [{ type = 'bal' }]",
        "symbol.a = [{ type = 'ball', radius = '1' }]",
        "material.a.corners = ['#fff']",
        "camera.keyframes = [{ fov = 3 }]",
    ] {
        assert!(fault(slip).is_some(), "{slip}");
    }
}

#[test]
fn every_key_is_explained_in_it_and_in_the_manual() {
    let vocabulary = Vocabulary::new();
    let manual = ["scenes", "paints", "models", "strips", "layouts"]
        .map(|page| std::fs::read_to_string(root().join(format!("docs/{page}.md"))).unwrap())
        .concat();
    let quoted = manual.split('`').skip(1).step_by(2);
    let words: BTreeSet<_> = quoted
        .flat_map(|code| code.split(|c: char| !c.is_alphanumeric() && !"_-".contains(c)))
        .collect();
    for name in vocabulary.all() {
        assert!(words.contains(name.split_once('.').unwrap().1), "{name} is not in the manual");
    }
    for (name, schema) in vocabulary.types() {
        for (key, about) in schema["properties"].as_object().into_iter().flatten() {
            assert!(about["description"].is_string(), "{name}.{key} has no description");
        }
    }
}
