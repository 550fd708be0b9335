//! Idle keys of materials. One counts if any shape that takes it can use it.

use super::{Report, Table, UNDER_A_PALETTE, paints};
use crate::limits;
use crate::scene::SceneFile;
use crate::scene::format::{Model, Object, ObjectKind};
use crate::scene::material::{KEYS, Material};
use std::array::from_fn;

/// For each of the [`KEYS`], why it would be idle, if it would.
type Verdicts = [Option<&'static str>; KEYS.len()];

const UNUSED: Verdicts = [Some("no shape takes it from here"); KEYS.len()];

struct Survey<'a> {
    file: &'a SceneFile,
    /// What holds for every shape.
    everywhere: Verdicts,
    /// For the keys that an instance hands down to each symbol, once that has been worked out.
    symbols: Vec<Option<Verdicts>>,
    /// For the keys of each named material, once an object has named it.
    materials: Vec<Option<Verdicts>>,
}

pub fn check<'a>(file: &'a SceneFile, report: &mut Report<'a>) {
    let keys = &file.description;
    let all = || file.objects().map(Object::material_keys).chain(keys.material.values().cloned());
    let has_glass = all().any(|it| is_positive(it.transparency));
    let is_idle = keys.bounces.is_some() && !has_glass && !all().any(|it| is_positive(it.mirror));
    report.keys(&|| file.top(), &[("bounces", is_idle)], "nothing is a mirror or glass");

    let mut survey = Survey {
        file,
        everywhere: everywhere(file, has_glass),
        symbols: vec![None; keys.symbol.len()],
        materials: vec![None; keys.material.len()],
    };
    for (index, object) in keys.object.iter().enumerate() {
        survey.report(object, 0, &|| file.top().key("object").item(index), report);
    }
    for (name, list) in keys.symbol.iter() {
        for (index, object) in list.iter().enumerate() {
            survey.report(object, 1, &|| file.top().key("symbol").key(name).item(index), report);
        }
    }
    for ((name, material), verdicts) in keys.material.iter().zip(survey.materials) {
        let table = &|| file.top().key("material").key(name);
        match verdicts {
            Some(verdicts) => report_keys(material, verdicts, table, report),
            None => report.add(table, "no object names this material"),
        }
    }
}

impl<'a> Survey<'a> {
    /// Reports an object's own keys, and notes which keys of its named material it uses.
    fn report(
        &mut self,
        object: &Object,
        depth: usize,
        table: Table<'_, 'a>,
        report: &mut Report<'a>,
    ) {
        let (own, verdicts) = (object.material_keys(), self.verdicts(object, depth));
        report_keys(&own, verdicts, table, report);
        if let Some(index) = self.named(object) {
            let known = self.materials[index].unwrap_or(UNUSED);
            self.materials[index] = Some(either(known, left_by(&own, verdicts)));
        }
    }

    /// For keys that an object has, from wherever. `depth` is the count of symbols around it.
    fn verdicts(&mut self, object: &Object, depth: usize) -> Verdicts {
        let mut verdicts = self.verdicts_by_type(object, depth);
        if object.repeat.as_ref().is_some_and(|repeat| repeat.palette.is_some()) {
            verdicts[..2].fill(Some(UNDER_A_PALETTE));
        }
        verdicts
    }

    fn verdicts_by_type(&mut self, object: &Object, depth: usize) -> Verdicts {
        let symbols = &self.file.description.symbol;
        if object.kind == Some(ObjectKind::Instance) {
            // A symbol that is missing, contains itself or lies too deep is an error later.
            let symbol = object.symbol.as_deref().and_then(|name| symbols.find(name));
            return symbol
                .filter(|_| depth <= limits::SYMBOL_DEPTH)
                .map_or(self.everywhere, |it| self.of_symbol(it, depth));
        } else if object.kind == Some(ObjectKind::Group) {
            return UNUSED;
        }
        let keys = self.keys_of(object);
        let is_keyed = object.keyframes.iter().any(|frame| frame.color.is_some());
        let is_sheet = object.size.as_ref().is_some_and(|size| size.spread(1).contains(&0.0));
        let is_opaque = keys.transparency.map_or(depth == 0, |share| share == 0.0);
        let own = |key| match (key, object.kind) {
            ("color" | "corners", _) if is_keyed => Some("the keyframes take its place"),
            ("glow", _) if object.keyframes.iter().any(|frame| frame.glow.is_some()) => {
                Some("the keyframes take its place")
            }
            ("color" | "glow", _) => None,
            (_, Some(ObjectKind::Haze)) => Some("a haze takes only a `color` and a `glow`"),
            ("corners", Some(ObjectKind::Ball | ObjectKind::Box)) => {
                Some("a ball or a box takes only the first colour; write that as its `color`")
            }
            ("shininess", _) if keys.specular == Some(0.0) => Some("`specular` is 0"),
            ("ior", _) if is_opaque => Some("there is no `transparency`"),
            ("ior", Some(ObjectKind::Box)) if is_sheet => {
                Some("a box with no thickness bends nothing")
            }
            _ => None,
        };
        from_fn(|i| self.everywhere[i].or(own(KEYS[i])))
    }

    fn of_symbol(&mut self, index: usize, depth: usize) -> Verdicts {
        if let Some(known) = self.symbols[index] {
            return known;
        }
        self.symbols[index] = Some(self.everywhere);
        let mut all = UNUSED;
        for object in &self.file.description.symbol[index] {
            all = either(all, left_by(&self.keys_of(object), self.verdicts(object, depth + 1)));
        }
        *self.symbols[index].insert(all)
    }

    fn named(&self, object: &Object) -> Option<usize> {
        self.file.description.material.find(object.material.as_deref()?)
    }

    fn keys_of(&self, object: &Object) -> Material {
        let named = self.named(object).map(|index| &self.file.description.material[index]);
        object.material_keys().over(named.unwrap_or(&Material::default()))
    }
}

fn everywhere(file: &SceneFile, has_glass: bool) -> Verdicts {
    let (keys, lights) = (&file.description, file.description.light.as_deref());
    KEYS.map(|key| match key {
        "diffuse" | "specular" | "shininess" if keys.shading == Some(Model::Falloff) => {
            Some("`shading` is \"falloff\"")
        }
        "diffuse" | "specular" | "shininess" if lights.is_some_and(<[_]>::is_empty) => {
            Some("there are no lights")
        }
        "shadows" if lights.is_some_and(|all| all.iter().all(|it| it.shadows == Some(false))) => {
            Some("no light throws any")
        }
        "ior" if !has_glass => Some("there is no `transparency`"),
        _ => None,
    })
}

fn report_keys<'a>(
    keys: &Material,
    mut verdicts: Verdicts,
    table: Table<'_, 'a>,
    report: &mut Report<'a>,
) {
    paints::check(keys.color.as_ref(), &|| table().key("color"), report);
    if keys.corners.is_some() {
        verdicts[0] = verdicts[0].or(Some("`corners` takes its place"));
    }
    for ((key, is_given), verdict) in KEYS.into_iter().zip(keys.given()).zip(verdicts) {
        if let Some(why) = verdict.filter(|_| is_given) {
            report.add(&|| table().key(key), why);
        }
    }
}

/// The verdicts for what lies under some keys, and fills in only what they leave out.
fn left_by(keys: &Material, verdicts: Verdicts) -> Verdicts {
    let mut given = keys.given();
    let is_painted = given[0] || given[1];
    given[..2].fill(is_painted);
    from_fn(|i| if given[i] { UNUSED[i] } else { verdicts[i] })
}

/// For keys that two shapes take. A reason that is more telling than [`UNUSED`] is kept.
fn either(one: Verdicts, other: Verdicts) -> Verdicts {
    from_fn(|i| if one[i] == UNUSED[i] { other[i] } else { other[i].and(one[i]) })
}

fn is_positive(share: Option<f64>) -> bool {
    share.is_some_and(|share| share > 0.0)
}
