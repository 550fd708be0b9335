//! Input past a limit is refused before it takes memory.

use crate::shapes::Polygons;
use crate::support::*;
use std::fs::File;

fn message_in_100_mb(desk: &Desk, command: &str) -> (Option<i32>, String) {
    message_within(100, desk, command)
}

/// Runs a shell command in which the program dies if it asks for more than so many megabytes.
fn message_within(megabytes: u64, desk: &Desk, command: &str) -> (Option<i32>, String) {
    let output = desk
        .shell(&format!("ulimit -c 0 -d {}; {command}", megabytes * 1_000_000 / 1024))
        .env("RAYON_NUM_THREADS", "1")
        .output()
        .unwrap();
    (output.status.code(), String::from_utf8_lossy(&output.stderr).into())
}

/// Symbols that each hold so many instances of the next, down to one that holds `last`.
fn symbols(depth: usize, instances: usize, last: &str) -> String {
    let instance = |level: usize| format!("{{ type = 'instance', symbol = 's{level}' }},");
    let symbol = |level| format!("symbol.s{level} = [{}]\n", instance(level + 1).repeat(instances));
    format!(
        "object = [{}]\n{}symbol.s{depth} = [{last}]",
        instance(1),
        String::from_iter((1..depth).map(symbol))
    )
}

#[test]
fn each_limit_is_named_within_100_mb() {
    let desk = Desk::new();
    for (name, mebibytes) in [("long.toml", 64), ("long.stl", 1024), ("long.csv", 1024)] {
        File::create(desk.path(name)).unwrap().set_len((mebibytes << 20) + 1).unwrap();
    }
    let keyframes =
        String::from_iter((0..101).map(|time| format!("{{ time = {time}, scale = 2 }},")));
    desk.write("objects.toml", symbols(13, 10, "{ type = 'ball' }"));
    desk.write(
        "keys.toml",
        symbols(6, 10, &format!("{{ type = 'ball', keyframes = [{keyframes}] }}")),
    );
    let group = |name, parent| {
        format!("{{ type = 'group', name = '{name}', {parent} repeat.count = 1000 }}")
    };
    let groups = [group("a", ""), group("b", "parent = 'a',")].join(",");
    desk.write(
        "copies.toml",
        format!(
            "object = [{groups}, {{ type = 'ball', parent = 'b', repeat.count = 4000000000 }}]"
        ),
    );
    desk.write("hazes.toml", symbols(3, 10, "{ type = 'haze', repeat.count = 101 }"));
    desk.write(
        "lights.toml",
        format!("object = [{groups}]\nlight = [{{ parent = 'b', position = [0, 0, 0] }}]"),
    );
    desk.write("deep.toml", symbols(65, 1, ""));
    desk.write("nested.toml", format!("object = {}", "[".repeat(100_000)));
    desk.write("patches.toml", "[[object]]\ntype = 'shell'\ncuts = 512\n".repeat(3));
    desk.write(
        "fan.toml",
        "dimensions = 6\nscreen = { size = 9, collapse = 'mean', samples = 12 }",
    );
    desk.write("globe.stl", Polygons::globe(100, |_| 1.0).binary_stl(""));
    let model =
        |crease| format!("[[object]]\ntype = 'model'\nfile = 'globe.stl'\ncrease = {crease}e-2\n");
    desk.write("triangles.toml", String::from_iter((0..3000).map(model)));

    for (command, words) in [
        ("raystrip check long.toml", "over the limit of 64 MiB"),
        ("raystrip check long.stl", "over the limit of 1024 MiB"),
        ("raystrip trace ball long.csv", "over the limit of 1024 MiB"),
        ("yes | raystrip roots", "over the limit of 64 MiB for a pipe"),
        ("raystrip check /dev/zero", "over the limit of 64 MiB for a pipe or a device"),
        ("raystrip render ball --size 16384x4 -o a.png", "from 1 to 16383"),
        (
            "raystrip render tesseract --size 1024x1024x257 -o a.png",
            "more than the limit of 268435456",
        ),
        (
            "raystrip render flatland --size 16000 --history --frames 20000 -o a.png",
            "more than the limit of 268435456",
        ),
        ("raystrip render top --frames 1000001 -o a.gif", "1..=1000000"),
        ("raystrip render tesseract --size 4x4x4 --antialias 26 -o a.png", "at most 16384"),
        ("raystrip render fan.toml -o a.png", "at most 16384"),
        ("raystrip check deep.toml", "symbols nest more than 64 deep"),
        ("raystrip check nested.toml", "nest at most 80 deep"),
        ("raystrip check objects.toml", "more than 2000000 objects"),
        (
            "raystrip check copies.toml",
            "object[3]: this brings the scene to more than 2000000 objects",
        ),
        ("raystrip check hazes.toml", "more than 10000 hazes"),
        ("raystrip check lights.toml", "more than 10000 copies of lights"),
        ("raystrip check keys.toml", "more than 10000000 keyframes"),
        (
            "raystrip check patches.toml",
            "patches.toml:7:1: object[3]: this brings the scene to more than 4000000 patches",
        ),
        ("raystrip check triangles.toml", "more than 50000000 triangles"),
    ] {
        let (code, message) = message_in_100_mb(&desk, command);
        assert!(
            matches!(code, Some(1 | 2)) && message.contains(words),
            "{command}: {code:?} {message:.600}"
        );
    }
}

#[test]
fn too_many_objects_are_refused_within_200_mb_however_they_are_written() {
    let (desk, count) = (Desk::new(), 2_000_001);
    for (text, words) in [
        (
            "[[object]]\ntype=\"ball\"\n".repeat(count),
            "s.toml:4000001:1: object[2000001]: this brings the scene to more than 2000000 objects",
        ),
        (
            format!("symbol.a = [{}]", "{type='ball',radius=1},".repeat(count)),
            "symbol.a[2000001]: this brings",
        ),
        (format!("a = [\n{}", "[[object]]\ntype=\"ball\"\n".repeat(count)), "s.toml:3:"),
    ] {
        desk.write("s.toml", text);
        let (code, message) = message_within(200, &desk, "raystrip check s.toml");
        assert!(code == Some(1) && message.contains(words), "{code:?} {message:.600}");
    }
}

#[test]
fn a_large_scene_is_read_within_300_mb_and_its_errors_keep_their_lines() {
    let desk = Desk::new();
    let ball = |i: u32| {
        format!(
            "[[object]]\ntype = 'ball'\ncenter = [{}, {}, 0]\nradius = 0.4\ncolor = '#{i:06x}'\n",
            i % 500,
            i / 500
        )
    };
    let text = String::from_iter((0..200_000).map(ball));
    assert!(text.len() > 15_000_000);
    desk.write("s.toml", &text);
    assert_eq!(
        message_within(300, &desk, "raystrip check s.toml | grep -q 'objects *200000'"),
        (Some(0), "".into())
    );
    desk.write("s.toml", text + "glow = 0,5");
    let (_, message) = message_within(300, &desk, "raystrip check s.toml");
    assert!(
        message.contains("s.toml:1000001:") && message.contains("a decimal mark is a point"),
        "{message}"
    );
}

#[test]
fn what_is_within_the_limits_is_taken_on() {
    let desk = Desk::new();
    desk.write("deep.toml", symbols(64, 1, "{ type = 'ball' }"));
    assert_eq!(
        message_in_100_mb(&desk, "raystrip render deep.toml --size 2x2 --antialias 64 -o a.png").0,
        Some(0)
    );
    // This one is allowed, and shows that the cap on memory is real.
    let (code, message) =
        message_in_100_mb(&desk, "raystrip render ball --size 16000x16000 -o a.png");
    assert!(code != Some(0) && message.contains("memory"), "{code:?} {message}");
}
