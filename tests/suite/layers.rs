//! The layers point one way: a module uses only those that its crate's root declares before it.

use crate::support::*;
use std::collections::HashMap;
use std::fs;
use std::path::Path;

/// Outside `number/`, only these ask whether a scalar is fixed point.
const DOORS: [&str; 2] = ["shape/cull/mod.rs", "shape/patch/solver.rs"];

/// What the portable part does without: files, threads, the clock, the terminal, and the program's words.
const SYSTEM: [&str; 9] =
    ["fs::", "env::", "thread::", "rayon", "Instant", "std::io", "println", "`--", "`raystrip "];
/// All that goes against those rules in the host, each behind a feature, a target or `cfg(test)`.
const EXCEPTIONS: [&str; 7] = [
    "files/picture.rs implements Picture",
    "files/scene.rs implements StripFile",
    "files/scene.rs implements SceneFile",
    "portable/parallel.rs has thread::",
    "portable/parallel.rs has rayon",
    "portable/render/renderer.rs uses gpu",
    "portable/scene/schema.rs has fs::",
];

fn identifiers(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// Each file's path within a folder, and its code without comments and unit tests.
fn sources(folder: &Path) -> Vec<(String, String)> {
    let (mut found, mut paths) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(path) = paths.pop() {
        if let Ok(entries) = fs::read_dir(&path) {
            paths.extend(entries.map(|entry| entry.unwrap().path()));
        } else {
            let text = fs::read_to_string(&path).unwrap();
            let lines = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
            let code = Vec::from_iter(lines.map(str::trim).filter(|line| !line.starts_with("//")));
            let within = path.strip_prefix(folder).unwrap().to_str().unwrap();
            found.push((within.replace('\\', "/"), code.join("\n")));
        }
    }
    found.sort();
    found
}

/// The names straight after each path to the crate's root.
fn used_from_the_root(path: &str, code: &str) -> Vec<String> {
    let depth = path.trim_end_matches("/mod.rs").split('/').count();
    // What a macro names is used by its caller.
    let code = code.replace("$crate::internal", "").replace(&"super::".repeat(depth), "crate::");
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
        let first = |&at: &usize| identifiers(&rest[at..]).next().map(String::from);
        names.extend(starts.iter().filter_map(first));
    }
    names
}

/// The head of each `impl` that is neither for a type nor of a trait that its own layer declares.
/// Without those, a method can be called only from where its layer can be imported.
fn orphans<'a>(code: &'a str, layer: &str) -> impl Iterator<Item = &'a str> {
    let words = Vec::from_iter(identifiers(layer));
    let declares = |pair: &&[&str]| ["struct", "enum", "trait"].contains(&pair[0]);
    let own = Vec::from_iter(words.windows(2).filter(declares).map(|pair| pair[1].to_owned()));
    let heads = code.split("\nimpl").skip(1).map(|rest| {
        let mut depth = 0;
        let parameters = rest.find(|c| {
            depth += i32::from(c == '<') - i32::from(c == '>');
            depth == 0
        });
        rest[parameters.unwrap() + 1..].split('{').next().unwrap().trim()
    });
    heads.filter(move |head| {
        // As in Rust's own rule, a trait's argument counts, and a type's does not.
        let (of, target) = head.split_once(" for ").unwrap_or(("", head));
        let mut names = identifiers(of).chain(identifiers(target).take(1));
        !names.any(|name| own.iter().any(|own| own == name)) && !head.contains('$')
    })
}

fn faults(folder: &Path) -> Vec<String> {
    // The layers in these two folders are named as if they were at the root.
    let read = |path| fs::read_to_string(folder.join(path)).unwrap_or_default();
    let lib = ["portable/mod.rs", "lib.rs", "program/mod.rs"].map(read).concat();
    let modules =
        lib.lines().filter_map(|line| Some(line.strip_suffix(';')?.split_once("mod ")?.1));
    let mut rank: HashMap<_, _> = modules.zip(0..).collect();
    for export in lib.split("\npub use ").skip(1) {
        let mut names = identifiers(export.split(';').next().unwrap());
        if let Some(&layer) = names.next().and_then(|module| rank.get(module)) {
            names.for_each(|name| _ = rank.entry(name).or_insert(layer));
        }
    }
    let (sources, mut faults) = (sources(folder), Vec::new());
    let rank_of = |path: &str| {
        rank.get(
            identifiers(path.trim_start_matches("portable/").trim_start_matches("program/"))
                .next()?,
        )
    };
    for (path, code) in sources.iter().filter(|(path, _)| rank_of(path).is_some()) {
        let used = used_from_the_root(path, code);
        let later = used.iter().filter(|name| rank.get(name.as_str()) > rank_of(path));
        faults.extend(later.map(|name| format!("{path} uses {name}")));
        let layer = sources.iter().filter(|(other, _)| rank_of(other) == rank_of(path));
        let layer: String = layer.map(|(_, code)| format!("{code}\n")).collect();
        faults.extend(orphans(code, &layer).map(|head| format!("{path} implements {head}")));
        let unportable =
            SYSTEM.iter().filter(|it| path.starts_with("portable/") && code.contains(**it));
        faults.extend(unportable.map(|it| format!("{path} has {it}")));
        if code.contains("IS_FIXED") && !path.starts_with("number/") && !DOORS.contains(&&**path) {
            faults.push(format!("{path} tests for fixed point"));
        }
    }
    faults
}

#[test]
fn both_crates_keep_to_their_layers() {
    assert_eq!(faults(&root().join("core/src")), [""; 0]);
    assert_eq!(faults(&root().join("host/src")), EXCEPTIONS);
}

#[test]
fn each_way_around_them_would_be_seen() {
    let desk = Desk::new();
    desk.write("lib.rs", "mod low;\npub mod high;\npub use high::{Top, Tip};\n");
    let imports = "// crate::Tip\nuse crate::{low::{A, Tip}, Top};\nfn f() { super::high::g() }";
    desk.write("low.rs", imports);
    let allowed = "struct Top;\nimpl Top {}\nimpl<T> From<Top> for Floor<T> {}";
    let methods = "impl<T: Into<Top>> Floor<T> {}\nimpl Floor<Top> {}\nimpl Debug for Floor {}";
    desk.write("high.rs", format!("use crate::low::Floor;\n{allowed}\n{methods}\nS::IS_FIXED"));
    fs::create_dir(desk.path("portable")).unwrap();
    desk.write("portable/mod.rs", "pub(crate) mod base;\n");
    desk.write("portable/base.rs", "use crate::low::Floor;\nuse std::time::Instant;");
    let expected = [
        "high.rs implements Floor<T>",
        "high.rs implements Floor<Top>",
        "high.rs implements Debug for Floor",
        "high.rs tests for fixed point",
        "low.rs uses Top",
        "low.rs uses high",
        "portable/base.rs uses low",
        "portable/base.rs has Instant",
    ];
    assert_eq!(faults(&desk.path("")), expected);
}
