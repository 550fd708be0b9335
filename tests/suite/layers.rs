//! Imports point one way: a module uses only those that its crate's root declares before it.

use crate::support::*;
use std::collections::HashMap;
use std::fs;
use std::path::Path;

fn identifiers(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// The names straight after each `crate::`, outside comments and unit tests.
fn used_from_the_root(source: &str) -> Vec<String> {
    let code = source.split("#[cfg(test)]\nmod ").next().unwrap();
    let code: String = code.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let mut names = Vec::new();
    for rest in code.split("crate::").skip(1) {
        let (mut depth, mut starts) = (0, vec![0]);
        for (at, c) in rest.char_indices() {
            depth += i32::from(c == '{') - i32::from(c == '}');
            match (depth, c) {
                (0, _) => break,
                (1, ',') => starts.push(at),
                _ => {}
            }
        }
        names.extend(
            starts.iter().filter_map(|&at| identifiers(&rest[at..]).next()).map(String::from),
        );
    }
    names
}

fn backward_imports(folder: &Path) -> Vec<String> {
    let lib = fs::read_to_string(folder.join("lib.rs")).unwrap();
    let modules =
        lib.lines().filter_map(|line| line.trim_start_matches("pub ").strip_prefix("mod "));
    let mut rank: HashMap<_, _> = modules.map(|name| name.trim_end_matches(';')).zip(0..).collect();
    for export in lib.split("\npub use ").skip(1) {
        let mut names = identifiers(export.split(';').next().unwrap());
        if let Some(&layer) = names.next().and_then(|module| rank.get(module)) {
            names.for_each(|name| _ = rank.entry(name).or_insert(layer));
        }
    }
    let (mut wrong, mut paths) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(path) = paths.pop() {
        if let Ok(entries) = fs::read_dir(&path) {
            paths.extend(entries.map(|entry| entry.unwrap().path()));
            continue;
        }
        let within = path.strip_prefix(folder).unwrap().to_str().unwrap();
        let Some(own) = identifiers(within).next().and_then(|layer| rank.get(layer)) else {
            continue;
        };
        let used = used_from_the_root(&fs::read_to_string(&path).unwrap());
        let later = used.iter().filter(|name| rank.get(name.as_str()) > Some(own));
        wrong.extend(later.map(|name| format!("{within} uses {name}")));
    }
    wrong
}

#[test]
fn neither_crate_imports_from_a_later_layer() {
    for folder in ["core/src", "host/src"] {
        assert_eq!(backward_imports(&root().join(folder)), [""; 0], "in {folder}");
    }
}

#[test]
fn a_backward_import_would_be_seen() {
    let desk = Desk::new();
    desk.write("lib.rs", "mod low;\npub mod high;\npub use high::{Top, Tip};\n");
    desk.write("high.rs", "use crate::low::Floor;");
    desk.write(
        "low.rs",
        "// crate::Tip\nuse crate::{low::{A, Tip}, Top};\nfn f() { crate::high::g() }",
    );
    assert_eq!(backward_imports(&desk.path("")), ["low.rs uses Top", "low.rs uses high"]);
}
