//! The public items of both crates, against their listings in `tests/frozen`.

use crate::support::*;
use raystrip::Heap;
use raystrip::core::{Fixed, Inline, SceneBuilder, StoredScene};
use std::collections::BTreeSet;
use std::fs;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::Path;
use std::process::Command;

/// Traits that only the compiler can name, and that come and go with its versions.
const UNSTABLE: [&str; 3] =
    ["marker::Freeze", "marker::UnsafeUnpin", "marker::StructuralPartialEq"];

/// The trait by which records lie in an image, with its items and the layouts that it asks for. Images
/// are no stored format.
const IN_AN_IMAGE: [&str; 7] = [
    "ZeroCopy for",
    "::ANY_BITS",
    "::PADDED",
    "::CAN_SWAP_BYTES",
    "::pad(",
    "::validate(",
    "::swap_bytes<",
];

const REPRS: [&str; 3] = ["#[repr(C)] ", "#[repr(u8)] ", "#[repr(transparent)] "];

/// A listing without those, and without the private modules that other crates' items are found in.
fn lasting(listing: &str, own_crate: &str) -> String {
    let shorten = |word: &str| match word.split_once("::").zip(word.rsplit_once("::")) {
        Some(((first, _), (_, last))) if first != own_crate && !first.is_empty() => {
            format!("{first}::{last}")
        }
        _ => word.to_owned(),
    };
    let lines = listing
        .split_inclusive('\n')
        .filter(|line| !UNSTABLE.iter().chain(&IN_AN_IMAGE).any(|name| line.contains(name)));
    let lines =
        lines.map(|line| REPRS.iter().fold(line.to_owned(), |it, repr| it.replace(repr, "")));
    let lines = Vec::from_iter(lines.map(without_lists));
    let ends_a_path = |c: char| !c.is_alphanumeric() && !"_:".contains(c);
    lines.iter().flat_map(|line| line.split_inclusive(ends_a_path)).map(shorten).collect()
}

/// The bounds on a storage's private lists spell out a type's private fields. What they come to is
/// tested below.
fn without_lists(line: String) -> String {
    match line.split_once(" where ") {
        Some((head, bounds)) if bounds.contains("storage::Lists>::") => format!("{head}\n"),
        _ => line,
    }
}

/// These compile only while scenes can go to other threads, in either storage.
const _: () = {
    const fn is_portable<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
    is_portable::<(SceneBuilder<f32, 3, Heap>, StoredScene<f64, 4, Heap>)>();
    is_portable::<(SceneBuilder<f32, 3, Inline<1, 1, 1>>, StoredScene<Fixed, 2, Inline<1, 1, 1>>)>(
    );
};

#[test]
#[ignore = "runs rustdoc on both crates; tests/run runs it"]
fn the_listings_are_what_is_public() {
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let json = |name: &str| scratch.with_file_name("doc").join(name.replace('-', "_") + ".json");
    let names = ["raystrip-core", "raystrip"];
    names.iter().for_each(|name| _ = fs::remove_file(json(name)));
    let mut cargo = Command::new(env!("CARGO"));
    // Flags of its own keep cargo from taking the ordinary docs as this run's result.
    cargo.env("RUSTDOC", root().join("tests/rustdoc-json"));
    cargo.env("RUSTDOCFLAGS", format!("--cfg listing_{}", std::process::id()));
    // With the examples, dependencies have the features that the lints have checked them with.
    cargo.args(["doc", "--locked", "--workspace", "--no-deps", "--lib", "--examples"]);
    cargo.current_dir(root());
    let output = cargo.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));

    let mut changes = Vec::new();
    for name in names {
        let api =
            public_api::Builder::from_rustdoc_json(json(name)).omit_blanket_impls(true).build();
        let now = api.expect("`public-api` may need updating for this Rust").to_string();
        let now = lasting(&now, &name.replace('-', "_"));
        let file = format!("{name}.api");
        fs::write(scratch.join(&file), &now).unwrap();
        let listed = fs::read_to_string(root().join("tests/frozen").join(file)).unwrap_or_default();
        let [now, listed] = [&now, &listed].map(|text| BTreeSet::from_iter(text.lines()));
        changes.extend(
            listed.difference(&now).map(|line| format!("gone, which breaks users: {line}")),
        );
        changes.extend(now.difference(&listed).map(|line| format!("not listed: {line}")));
    }
    assert!(changes.is_empty(), "{}\nThe new listings are in {scratch:?}", changes.join("\n"));
}
