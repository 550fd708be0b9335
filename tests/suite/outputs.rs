//! Outputs are whole or absent, and never take an input's place.

use crate::shapes::{Polygons, bpt, dome};
use crate::support::*;
use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};

fn names(desk: &Desk) -> Vec<std::ffi::OsString> {
    fs::read_dir(desk.path("")).unwrap().map(|entry| entry.unwrap().file_name()).collect()
}

#[test]
fn an_interrupted_run_leaves_the_old_file_and_nothing_else() {
    for signal in ["INT", "TERM", "KILL"] {
        let desk = Desk::new();
        desk.write("old.apng", "old");
        let endless = "render top --size 64x48 --threads 1 --frames 1000000 -o old.apng";
        // Tests that are run in the background would hand down a Ctrl-C that is ignored.
        let command = format!("exec env --default-signal '{PROGRAM}' {endless}");
        let mut running = Running(desk.shell(&command).spawn().unwrap());
        eventually("it has written something", || {
            let open = fs::read_dir(format!("/proc/{}/fd", running.0.id())).ok()?.flatten();
            let mut own = open.filter(|file| {
                fs::read_link(file.path()).is_ok_and(|to| to.starts_with(desk.path("")))
            });
            own.any(|file| fs::metadata(file.path()).is_ok_and(|about| about.len() > 0))
                .then_some(())
        });
        running.signal(signal);
        assert!(!running.succeeds());
        assert_eq!((desk.read("old.apng"), names(&desk)), (b"old".into(), vec!["old.apng".into()]));
    }
}

#[test]
fn a_write_that_fails_leaves_the_old_file_and_nothing_else() {
    for (arguments, file) in [
        ("render jar --size 200x150", "a.png"),
        ("render jar --size 200x150", "a.ppm"),
        ("render top --size 200x150 --frames 2", "a.gif"),
        ("draw bracket --size 200x150", "a.svg"),
        ("draw bracket --size 200x150", "a.png"),
        ("compare ball --size 99x99 --scalar f32 --backend cpu", "a.png"),
        ("fit dome.bpt --tolerance 0.01", "a.toml"),
    ] {
        let desk = Desk::new();
        desk.write("dome.bpt", bpt(&dome()));
        desk.write(file, "old");
        // As on a disk with room for one more kilobyte.
        let command = format!("trap '' XFSZ; ulimit -f 1; raystrip {arguments} -o {file}");
        let output = desk.shell(&command).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(1) && message.contains(&format!("cannot write {file}")),
            "{arguments}: {message}"
        );
        assert_eq!((desk.read(file), names(&desk).len()), (b"old".into(), 2), "{arguments}");
    }
}

#[test]
fn no_command_overwrites_what_it_reads() {
    let desk = Desk::new();
    let (scene, model) =
        ("object = [{ type = 'model', file = 'brick.obj' }]", Polygons::brick().obj());
    desk.write("s.png", scene);
    desk.write("brick.obj", &model);
    for (link, target) in
        [("s.svg", "s.png"), ("brick.ppm", "brick.obj"), ("brick.toml", "brick.obj")]
    {
        symlink(target, desk.path(link)).unwrap();
    }
    for arguments in [
        "render s.png -o s.png",
        "render s.png -o brick.ppm",
        "render brick.obj -o brick.ppm",
        "draw s.png -o s.svg",
        "compare s.png -o ./s.png",
        "fit brick.obj -o brick.toml",
    ] {
        desk.refuses(arguments, "it is the input");
    }
    assert_eq!((desk.read("s.png"), desk.read("brick.obj")), (scene.into(), model.into()));
}

#[test]
fn a_replaced_file_keeps_its_link_and_its_mode_unless_it_is_read_only() {
    let desk = Desk::new();
    let set_mode =
        |mode| fs::set_permissions(desk.path("real"), fs::Permissions::from_mode(mode)).unwrap();
    desk.write("real", "old");
    symlink("real", desk.path("link.ppm")).unwrap();
    set_mode(0o440);
    desk.refuses("render ball --size 4x3 -o link.ppm", "it is read-only");
    set_mode(0o640);
    desk.run("render ball --size 4x3 -o link.ppm");
    assert!(desk.read("real").starts_with(b"P6") && desk.path("link.ppm").is_symlink());
    assert_eq!(fs::metadata(desk.path("real")).unwrap().permissions().mode() & 0o777, 0o640);
    fs::remove_file(desk.path("real")).unwrap();
    desk.run("render ball --size 4x3 -o link.ppm");
    assert!(desk.read("real").starts_with(b"P6") && desk.path("link.ppm").is_symlink());
}

#[test]
fn a_closed_pipe_is_no_panic() {
    let desk = Desk::new();
    desk.write("rays.csv", "ox,oy,oz,dx,dy,dz\n-5,0,0,1,0,0\n");
    desk.write("dome.bpt", bpt(&dome()));
    for (command, code) in [
        ("raystrip", 0),
        ("raystrip --help", 0),
        ("raystrip scenes", 0),
        ("raystrip scenes mug", 0),
        ("raystrip schema", 0),
        ("raystrip completions zsh", 0),
        ("raystrip check ball --size 8x6", 0),
        ("raystrip trace ball rays.csv", 0),
        ("raystrip roots <<< '1 0 -5 0 4'", 0),
        ("raystrip compare ball --size 32x24 --scalar f32 --backend cpu", 0),
        ("raystrip fit dome.bpt --tolerance 0.01 -o dome.toml", 0),
        ("raystrip play flatland --to terminal --frames 100000", 0),
        ("raystrip check none.toml", 1),
        ("raystrip check", 2),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let status =
            desk.shell(command).stdout(writer.try_clone().unwrap()).stderr(writer).status();
        assert_eq!(status.unwrap().code(), Some(code), "{command}");
    }
}
