//! The commands that end by themselves.

use crate::support::*;
use std::fs::File;

#[test]
fn png_and_ppm_hold_one_picture_whatever_the_threads() {
    let desk = Desk::new();
    desk.run("render still-life --size 67x41 --threads 1 -o one.ppm");
    desk.run("render still-life --size 67x41 --threads 5 -o five.PNG");
    let (size, bytes) = desk.png("five.PNG");
    assert!(size == [67, 41] && bytes.iter().any(|&level| level > 200));
    assert_eq!(desk.read("one.ppm"), [&b"P6\n67 41\n255\n"[..], &bytes].concat());
}

#[test]
fn layers_are_written_one_below_another() {
    let desk = Desk::new();
    desk.run("render tesseract --size 9x5x7 -o layers.png");
    assert_eq!(desk.png("layers.png").0, [9, 35]);
}

#[test]
fn a_history_has_a_row_for_each_frame() {
    let desk = Desk::new();
    desk.run("render flatland --history --size 60 --time 1 --frames 5 --fps 2 -o history.png");
    desk.run("render flatland --size 60 --time 2.5 -o frame.png");
    let (size, bytes) = desk.png("history.png");
    assert_eq!((size, &bytes[3 * 180..4 * 180]), ([60, 5], &desk.png("frame.png").1[..]));
}

#[test]
fn trace_answers_each_ray() {
    let desk = Desk::new();
    desk.write("s.toml", "object = [{ type = 'box', center = [0, 0, -9] }, { type = 'patch', a = [1, -1, -1], b = [1, 1, -1], d = [1, -1, 1] }]");
    desk.write("rays.csv", "ox,oy,oz,dx,dy,dz\n5,0.5,0,-2,0,0\n5,3,0,-1,0,0\n");
    let printed = desk.run("trace s.toml rays.csv --scalar f64");
    let ["t,u,v,nx,ny,nz,object", hit, ",,,,,,"] = printed.lines().collect::<Vec<_>>()[..] else {
        panic!("{printed}")
    };
    let wanted = [2.0, 0.75, 0.5, 1.0, 0.0, 0.0, 2.0];
    let is_near = |(got, wanted): (&str, f64)| (got.parse::<f64>().unwrap() - wanted).abs() < 1e-12;
    assert!(hit.split(',').zip(wanted).all(is_near), "{hit}");
}

#[test]
fn roots_answers_a_line_for_a_line() {
    let desk = Desk::new();
    let roots = |input: &str| {
        desk.write("in", input);
        let output =
            desk.command("roots").stdin(File::open(desk.path("in")).unwrap()).output().unwrap();
        String::from_utf8(if output.status.success() { output.stdout } else { output.stderr })
            .unwrap()
    };
    assert_eq!(
        roots("1 0 -5 0 4\n1 0 0 0 1\n# a line\n0, 0, 0, 1, -1e300\n"),
        "-2.0 -1.0 1.0 2.0\n\n1e300\n"
    );
    assert!(
        roots("1 0 -5 0 4\n1 2 3\n")
            .contains("standard input:2: a line needs 5 coefficients, not 3")
    );
    assert!(roots("0 0 0 0 0").contains("every number is a root"));
}

#[test]
fn a_printed_scene_is_the_bundled_one() {
    let desk = Desk::new();
    assert!(
        desk.run("scenes")
            .lines()
            .map(|line| line.split(' ').next().unwrap())
            .eq(raystrip::SceneFile::bundled())
    );
    desk.write("mine.toml", desk.run("scenes orbit"));
    desk.run("render mine.toml -o mine.ppm");
    desk.run("render orbit -o orbit.ppm");
    assert_eq!(desk.read("mine.ppm"), desk.read("orbit.ppm"));
}

#[test]
fn what_cannot_work_is_refused_and_harms_no_file() {
    let desk = Desk::new();
    desk.write("old.png", "old");
    desk.write("flat.bpt", "1\n1 1\n0 0 0\n1 0 0\n0 1 0\n1 1 0");
    desk.write("bad.toml", "[[object]]\ntype = \"bal\"\n");
    for (arguments, words) in [
        ("render bad.toml -o old.png", "bad.toml:2:8: object[1].type: unknown value `bal`"),
        ("render bad.toml -o old.png", "2 │ type = \"bal\""),
        ("render still-live -o old.png", "did you mean `still-life`?"),
        ("render none.toml -o old.png", "cannot read none.toml"),
        ("render ball -o out.jpg", ".png, .ppm, .gif or .apng"),
        ("render ball -o no/such/folder.png", "cannot write no/such/folder.png"),
        ("render ball --scalar fixed --solver closed-form -o old.png", "needs f32 or f64"),
        ("render ball --size 0x5 -o old.png", "from 1 to 16383"),
        ("render tesseract --size 9999x9999x9999 -o old.png", "more than the limit"),
        ("render ball --history -o old.png", "only a strip or a map has a history"),
        ("render flatland --frames 3 -o old.png", "are for a .gif"),
        ("render flatland --size 2x2x2x2 -o old.png", "flatland at size 2x2x2x2: size must be"),
        ("render flatland --size 64x48 --view front -o old.png", "has no front view"),
        ("render flat.bpt --scalar f32 -o old.png", "the scene around flat.bpt: "),
        ("fit flat.bpt -o old.png", "a fit is a scene"),
        ("roots --scalar fixed", "f32, f64"),
        ("render ball --simd mmx -o old.png", "this processor has no `mmx`"),
        ("render ball --scalar fixed --solver closed-form -o old.png", "needs f32 or f64"),
        ("roots --solver stepped", "closed-form"),
        ("play flatland --to udp://x", "ddp://HOST[:PORT]"),
        ("play flatland --to serial:none", "cannot open the serial port none"),
        ("play flatland --to terminal", "there is no terminal"),
    ] {
        desk.refuses(arguments, words);
    }
    assert_eq!(desk.read("old.png"), b"old");
}

#[test]
fn with_no_terminal_the_program_ends_by_itself() {
    let desk = Desk::new();
    assert!(desk.run("").contains("raystrip render still-life"));
    assert_eq!(desk.run("play orbit --to terminal --frames 3").matches("144 LEDs").count(), 3);
}

#[test]
fn check_gives_the_worst_case_of_a_pixel() {
    let desk = Desk::new();
    let scene = || {
        let wall = |x: &str| {
            format!(
                "[[object]]\ntype = 'patch'\nfocus = [9, 0, 0]\na = [{x}, -9, -9]\nb = [{x}, 9, -9]\nd = [{x}, -9, 9]\n"
            )
        };
        let lights =
            "[[light]]\nposition = [7, 0, 0]\n[[light]]\nposition = [0, 1, 0]\nshadows = false\n";
        format!(
            "[screen]\nsize = [8, 8]\n[camera]\nposition = [0, 0, 0]\n{lights}{}{}",
            wall("4"),
            wall("5")
        )
    };
    desk.write("walls.toml", scene());
    let report = desk.run("check walls.toml --antialias 2");
    assert!(report.contains("4 from the eye, and at most 4 for shadows"), "{report}");
    assert!(
        report.contains("at most 16 object tests and 16 patch tests, from any view"),
        "{report}"
    );
    // The first wall hides the second, and faces away from the one light that throws shadows.
    assert!(report.contains("no pixel takes more than 4 patch tests"), "{report}");

    let report = desk.run("check ball --size 40x30 --antialias 1 --no-shadows");
    assert!(report.contains("and at most 0 for shadows"), "{report}");

    desk.write("dome.bpt", crate::shapes::bpt(&crate::shapes::dome()));
    let report = desk.run("check dome.bpt --antialias 1");
    assert!(report.contains("2 object tests and 16 free-form tests"), "{report}");
}
