//! Runs every scene and command in the README, the docs and `--help`.

use crate::ports::{Port, greeting_of};
use crate::shapes::{Polygons, bpt, dome};
use crate::support::*;
use serialport::{SerialPort, TTYPort};
use std::collections::BTreeMap;
use std::fs;
use std::io::{BufReader, Read};
use std::net::UdpSocket;
use std::path::{Path, PathBuf};
use std::sync::mpsc;

fn pages() -> Vec<(PathBuf, String)> {
    let paths = [root().join("README.md")].into_iter().chain(files_in("docs", "md"));
    paths.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

fn blocks(language: &str) -> Vec<String> {
    let fence = format!("```{language}\n");
    let within = |(_, page): (_, String)| {
        Vec::from_iter(
            page.split(&fence).skip(1).map(|rest| rest.split("```").next().unwrap().to_owned()),
        )
    };
    pages().into_iter().flat_map(within).collect()
}

fn subcommands() -> Vec<String> {
    let help = Desk::new().run("--help");
    let listed =
        help.split("Commands:\n").nth(1).unwrap().lines().take_while(|line| !line.is_empty());
    let names = listed.filter_map(|line| line.split_whitespace().next());
    names.filter(|&name| name != "help").map(String::from).collect()
}

fn examples(subcommand: &str) -> Vec<String> {
    let help = Desk::new().run(&format!("{subcommand} --help"));
    help.split("Examples:\n")
        .skip(1)
        .flat_map(str::lines)
        .map(|line| line.trim().to_owned())
        .collect()
}

fn without_comment(line: &str) -> String {
    line.split(" #").next().unwrap().trim().to_owned()
}

/// Each command, with what it prints if the manual shows that.
fn commands() -> BTreeMap<String, Option<String>> {
    // `tests/release` runs the lines that start with `cargo` or `rustup` as they are, in a fresh clone.
    let shell = blocks("sh").concat().replace("cargo run --release -- ", "raystrip ");
    let mut typed: Vec<_> = shell.lines().map(without_comment).collect();
    typed.retain(|line| !line.starts_with("cargo ") && !line.starts_with("rustup "));
    typed.extend(subcommands().iter().map(String::as_str).chain([""]).flat_map(examples));
    for (_, page) in pages() {
        let spans =
            page.split("```").step_by(2).flat_map(|prose| prose.split('`').skip(1).step_by(2));
        let is_whole =
            |span: &&str| span.split(' ').count() > 2 && !span.contains(char::is_uppercase);
        typed.extend(
            spans.filter(|span| span.starts_with("raystrip ")).filter(is_whole).map(String::from),
        );
    }
    let mut all: BTreeMap<_, _> = typed.into_iter().map(|command| (command, None)).collect();
    for block in blocks("console") {
        let (command, printed) = block.strip_prefix("$ ").unwrap().split_once('\n').unwrap();
        all.insert(command.to_owned(), Some(printed.to_owned()));
    }
    all
}

/// How each kind of file starts.
const STARTS: [(&str, &[u8]); 10] = [
    (".png", b"\x89PNG"),
    (".apng", b"\x89PNG"),
    (".gif", b"GIF89a"),
    (".svg", b"<"),
    (".uf2", b"UF2\n"),
    (".bin", b"RAYS"),
    (".toml", b"# "),
    (".json", b"{\n  \"$schema\""),
    (".bash", b"_raystrip()"),
    ("_raystrip", b"#compdef raystrip"),
];

/// What each command prints when it has done its work.
const PRINTS: [(&str, &str); 10] = [
    ("check", "is a valid scene"),
    ("compare", "cpu fixed"),
    ("fit", "is within"),
    ("flash", "Hold BOOTSEL"),
    ("help", "Usage: raystrip"),
    ("palettes", "\"#ff7000\""),
    ("play", "▀"),
    ("roots", "-2.0 -1.0 1.0 2.0"),
    ("scenes", " swells "),
    ("trace", "t,u,v,nx,ny,nz,object\n4.0"),
];

/// Whether it is a strip's file, and not a scene.
fn is_for_leds(text: &str) -> bool {
    text.starts_with("[strip]")
}

/// A folder with the files that the manual supposes its reader to have.
fn readers_desk() -> Desk {
    let desk = Desk::new();
    desk.write("mine.toml", &blocks("toml")[0]);
    desk.write("model.obj", Polygons::brick().obj());
    desk.write("teapot.bpt", bpt(&dome()));
    desk.write("rays.csv", "ox,oy,oz,dx,dy,dz\n-5,0,0,1,0,0\n");
    fs::create_dir(desk.path("examples")).unwrap();
    for example in ["examples/mug.bpt", "examples/tree.csv"] {
        fs::copy(root().join(example), desk.path(example)).unwrap();
    }
    desk.write("leds.toml", blocks("toml").into_iter().find(|it| is_for_leds(it)).unwrap());
    desk
}

#[test]
fn every_command_of_the_program_works() {
    let wled = UdpSocket::bind("127.0.0.1:0").unwrap();
    let (mut controller, port) = TTYPort::pair().unwrap();
    controller.set_timeout(std::time::Duration::from_secs(3600)).unwrap();
    wled.set_nonblocking(true).unwrap();
    let (to_test, serial) = mpsc::channel();
    std::thread::spawn(move || {
        BufReader::new(controller).bytes().try_for_each(|byte| to_test.send(byte.ok()?).ok())
    });
    let stand_ins = [
        ("ddp://wled.local", format!("ddp://{}", wled.local_addr().unwrap())),
        ("serial:/dev/ttyUSB0", format!("serial:{}", port.name().unwrap())),
    ];

    let commands: Vec<_> = commands().into_iter().collect();
    assert!(commands.len() > 25);
    for (typed, printed) in commands {
        let mut command = typed.clone();
        if command.contains("ddp:") || command.contains("serial:") {
            let (real, stand_in) =
                stand_ins.iter().find(|(real, _)| typed.contains(real)).expect(&typed);
            command = command.replace(real, stand_in);
        }
        if command.starts_with("raystrip play") {
            command += " --frames 2";
        }
        let desk = readers_desk();
        if command.contains("--to usb") {
            desk.write("ports", "2e8a:000a:raystrip:port");
            let (mut board, greeting) =
                (Port::plug_in(&desk, "port"), greeting_of(&desk, "orbit --size 20"));
            let mut program = Running(desk.shell(&command).spawn().unwrap());
            board.greet(&greeting);
            assert!(board.take(6) == b"Ada\0\x13\x46" && program.succeeds(), "{typed}");
            continue;
        }
        let output = desk.shell(&command).output().unwrap();
        let [said, remarks] =
            [&output.stdout, &output.stderr].map(|it| String::from_utf8_lossy(it));
        assert!(output.status.success() && !remarks.contains("warning"), "{typed}: {remarks}");
        if let Some(printed) = printed {
            assert_eq!(said, printed, "{typed}");
        } else if let Some((_, file)) = typed.split_once(" -o ").or(typed.split_once(" > ")) {
            let (_, start) = STARTS.iter().find(|(end, _)| file.ends_with(end)).expect(&typed);
            assert!(desk.read(file).starts_with(start), "{typed}");
        } else if typed.contains("ddp:") {
            let packets = std::iter::from_fn(|| wled.recv(&mut [0; 1500]).ok());
            assert!(packets.count() >= 2, "{typed}");
        } else if typed.contains("serial:") {
            let mut bytes = Vec::new();
            eventually("two frames arrive", || {
                bytes.extend(serial.try_iter());
                (bytes.windows(3).filter(|it| it == b"Ada").count() >= 2).then_some(())
            });
        } else {
            let is_this = |(name, _): &&(&str, _)| typed.contains(&format!("raystrip {name}"));
            assert!(said.contains(PRINTS.iter().find(is_this).expect(&typed).1), "{typed}: {said}");
        }
    }
}

#[test]
fn every_scene_shows_something() {
    let scenes = Vec::from_iter(blocks("toml").into_iter().filter(|text| !is_for_leds(text)));
    assert!(scenes.len() >= 6);
    for scene in scenes {
        let pixels = render(&scene, 0.0);
        assert!(pixels.iter().any(|pixel| *pixel != pixels[0]), "{scene}");
    }
}

#[test]
fn every_command_has_an_example_and_completes_and_is_in_the_manual() {
    let (desk, manual) =
        (Desk::new(), fs::read_to_string(root().join("docs/commands.md")).unwrap());
    let scripts = ["bash", "zsh", "fish", "elvish", "PowerShell"]
        .map(|shell| desk.run(&format!("completions {shell}")));
    assert!(subcommands().len() >= 11);
    for name in subcommands() {
        let typed = format!("raystrip {name}");
        assert!(examples(&name).iter().any(|example| example.contains(&typed)), "{name}");
        assert!(
            manual.contains(&typed) && scripts.iter().all(|script| script.contains(&name)),
            "{name}"
        );
    }
    desk.write("raystrip.bash", &scripts[0]);
    let press_tab = "source raystrip.bash; COMP_WORDS=(raystrip render --solver c); COMP_CWORD=3; \
                     _raystrip raystrip c --solver; echo ${COMPREPLY[@]}";
    assert_eq!(desk.shell(press_tab).output().unwrap().stdout, b"closed-form\n");
}

#[test]
fn every_link_leads_somewhere() {
    let anchor =
        |heading: &str| heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    for (path, page) in pages() {
        let links = page.split("](").skip(1).chain(page.split("src=\"").skip(1));
        for link in links
            .map(|rest| rest.split([')', '"']).next().unwrap())
            .filter(|link| !link.contains("://"))
        {
            let (file, part) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let has_part = |target: &Path| {
                fs::read_to_string(target)
                    .unwrap()
                    .lines()
                    .any(|line| line.starts_with('#') && anchor(line) == part)
            };
            assert!(
                target.exists() && (part.is_empty() || has_part(&target)),
                "{link} in {path:?}"
            );
        }
    }
}
