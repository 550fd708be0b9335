//! The licences of the crates that the players are linked from.

use raystrip::board::BoardKind;
use raystrip_uf2::firmware_folder;
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};
use std::error::Error;
use std::path::Path;
use std::process::Command;
use std::{env, fs, io};

const HEADING: &str = "\
pico.bin and pico2.bin are raystrip's firmware. They are linked from the crates below, and from Rust's
core and compiler_builtins libraries, which are copyright The Rust Project Contributors under the MIT
licence. Where a crate offers a choice that includes the MIT licence, that is the one taken.
`cargo players` writes this file.
";

/// Each licence text once, under the crates that come with it.
pub fn of(boards: &[BoardKind]) -> Result<String, Box<dyn Error>> {
    let mut linked = BTreeSet::new();
    for board in boards {
        let features = format!("--no-default-features --features {},player", board.id);
        let tree = "tree --package raystrip-firmware --edges normal,no-proc-macro --prefix none";
        let listed = cargo(&format!("{tree} --target {} {features}", board.target))?;
        linked.extend(listed.lines().map(|line| line.trim_end_matches(" (*)").to_owned()));
    }
    let metadata: Value =
        serde_json::from_str(&cargo("metadata --all-features --format-version 1")?)?;
    let mut by_text = BTreeMap::<String, Vec<String>>::new();
    for package in metadata["packages"].as_array().ok_or("cargo lists no packages")? {
        let field = |key: &str| package[key].as_str().unwrap_or_default();
        let name = format!("{} v{}", field("name"), field("version"));
        // The project's own crates are listed with their paths, and so are left out.
        if linked.contains(&name) {
            let folder = Path::new(field("manifest_path")).with_file_name("");
            let text = match licence_files(&folder)? {
                Some(text) => text,
                None => standard_licence(field("license"), &folder)?,
            };
            let line = format!("{name}, {}, {}", field("license"), field("repository"));
            by_text.entry(text).or_default().push(line.trim_end_matches(", ").to_owned());
        }
    }
    let section = |(text, crates): (String, Vec<String>)| {
        format!("\n{}\n{}\n\n{text}\n", "-".repeat(100), crates.join("\n"))
    };
    Ok(HEADING.to_owned() + &by_text.into_iter().map(section).collect::<String>())
}

/// The text of a package's MIT licence, or else of all its licences, if it has any.
fn licence_files(folder: &Path) -> io::Result<Option<String>> {
    let mut texts = BTreeMap::new();
    for entry in fs::read_dir(folder)?.flatten() {
        let name = entry.file_name().to_string_lossy().to_uppercase();
        if name.starts_with("LICEN") && entry.path().is_file() {
            texts.insert(
                name,
                fs::read_to_string(entry.path())?.replace('\r', "").trim().to_owned(),
            );
        }
    }
    if texts.keys().any(|name| name.contains("MIT")) {
        texts.retain(|name, _| name.contains("MIT"));
    }
    Ok(texts.into_values().reduce(|all, text| format!("{all}\n\n{text}")))
}

/// For a package with no licence file: the copyright lines in its sources, and its licence's usual terms.
fn standard_licence(name: &str, folder: &Path) -> Result<String, Box<dyn Error>> {
    const MIT: &str = include_str!("../../../../../LICENSE-MIT");
    let terms = match name {
        "BSD-3-Clause" => include_str!("BSD-3-Clause.txt"),
        _ if name.contains("MIT") => &MIT[MIT.find("Permission").unwrap_or(0)..],
        _ => return Err(format!("{} has no text for its licence, {name}", folder.display()).into()),
    };
    let (mut holders, mut paths) = (BTreeSet::new(), vec![folder.to_owned()]);
    while let Some(path) = paths.pop() {
        paths.extend(fs::read_dir(&path).into_iter().flatten().flatten().map(|entry| entry.path()));
        let text = fs::read_to_string(&path).unwrap_or_default();
        let holder = |line: &str| Some(line[line.find("Copyright (c)")?..].trim().to_owned());
        holders.extend(text.lines().filter_map(holder));
    }
    holders.insert("Copyright the crate's authors".into());
    Ok(format!("{}\n\n{}", Vec::from_iter(holders).join("\n"), terms.trim()))
}

fn cargo(arguments: &str) -> Result<String, Box<dyn Error>> {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    let output =
        cargo.args(arguments.split(' ')).arg("--locked").current_dir(firmware_folder()).output()?;
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}
