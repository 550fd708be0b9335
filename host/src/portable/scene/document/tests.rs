//! Holds the tree against the `toml` crate's, with chunks of every size.

use super::*;

const SAMPLE: &str = r#"a = 1 # one
b.c = [1.5, -2e3, 0x1f, [true, "x\ty", 'z'], [], { d = { e = [[1, 2], [3, 4]], f.g = 2 }, h = 1_0 },]
b.i = """two
lines"""
[[j]]
k = { l = 1, m = [
    1, # first
    2,
], n = 3 }
[j.o.p]
[[j.q]]
[[j]]
"r s" = 2
[j.o]
t.u = 1
[v.w]
[v]
x.y = 1
[v.x.z]
"#;

fn value(document: &Document, id: Id) -> Option<toml::Value> {
    let each = |ids: &[Id]| ids.iter().map(|&id| value(document, id)).collect::<Option<Vec<_>>>();
    Some(match document.value(id) {
        Value::List(items) => each(items)?.into(),
        Value::Table(entries) => {
            let keys = entries.iter().map(|&entry| document.key(entry).to_owned());
            toml::Table::from_iter(keys.zip(each(entries)?)).into()
        }
        Value::Scalar(Scalar::Text(text)) => text.as_ref().into(),
        Value::Scalar(Scalar::Flag(flag)) => flag.into(),
        Value::Scalar(Scalar::Whole(whole)) => i64::try_from(whole?).ok()?.into(),
        Value::Scalar(Scalar::Real(real)) => real.is_finite().then_some(real)?.into(),
        Value::Scalar(Scalar::Date) => return None,
    })
}

#[test]
fn damaged_text_is_read_or_refused_as_the_toml_crate_does() {
    let (mut rng, mut accepted) = (fastrand::Rng::with_seed(2), 0);
    let lines: Vec<_> = SAMPLE.split_inclusive('\n').collect();
    for _ in 0..20_000 {
        let mut text = SAMPLE.to_owned();
        for _ in 0..rng.usize(..3) {
            let at = rng.usize(..text.len());
            match rng.u8(..4) {
                0 => _ = text.remove(at),
                1 => text
                    .insert(at, rng.choice(b"[]{},=.\n\"#bjov").map_or(' ', |&byte| byte.into())),
                _ => text.insert_str(
                    text[..at].rfind('\n').map_or(0, |end| end + 1),
                    lines[rng.usize(..lines.len())],
                ),
            }
        }
        let ours = build::document("s", text.as_str().into(), rng.usize(1..30));
        let theirs = text.parse::<toml::Table>();
        accepted += usize::from(theirs.is_ok());
        let faults = toml::de::DeTable::parse_recoverable(&text).1;
        let first = faults.iter().filter_map(|fault| Some(fault.span()?.start)).min();
        let line = first.map(|start| text[..start].matches('\n').count() + 1);
        assert_eq!(ours.as_ref().err().and_then(Error::line), line, "{text}");
        assert_eq!(
            ours.ok().and_then(|ours| value(&ours, TOP)),
            theirs.ok().map(Into::into),
            "{text}"
        );
    }
    assert!((5000..15_000).contains(&accepted), "{accepted}");
}

#[test]
fn a_large_table_finds_each_key_and_refuses_it_twice() {
    let text = String::from_iter((0..100).map(|index| format!("k{index} = {index}\n")));
    let document = Document::parse("s", text.as_str().into()).unwrap();
    for index in 0..100 {
        let entry = document.entry(TOP, &format!("k{index}")).unwrap();
        assert_eq!(value(&document, entry), Some(index.into()));
        let error = Document::parse("s", format!("{text}k{index} = 0").into()).unwrap_err();
        assert_eq!(error.line(), Some(101));
    }
    assert_eq!(document.entry(TOP, "k100"), None);
}
