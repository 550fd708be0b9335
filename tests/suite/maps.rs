//! Map files, as the programs that write them and the people who edit them save them.

use crate::support::*;
use raystrip::core::Vector;
use raystrip::core::internal::records;
use raystrip::{Error, SceneFile, StripFile};

/// A scene's text on the LEDs of a map.
pub fn on_map(scene: &str, name: &str, map: impl Into<Vec<u8>>) -> SceneFile {
    let (map, text) = (map.into(), format!("strip.map = {name:?}"));
    let leds = StripFile::from_bytes("leds.toml", text.as_bytes(), move |_| Some(map.clone()));
    SceneFile::parse("s.toml", scene).unwrap().with_strip(&leds.unwrap())
}

/// Each LED's point in a world where the longest side is four long, to a thousandth.
fn points(name: &str, map: impl Into<Vec<u8>>) -> Result<Vec<Option<[f64; 3]>>, Error> {
    let stored =
        on_map("screen = { view = 'inside', extent = 4 }", name, map).compile::<f64, 3>()?;
    let scene = stored.scene();
    let (scene, screen) = (records(&scene), records(&scene).screen);
    let (middle, span) =
        (screen.size.map(|it| f64::from(it - 1) / 2.0), screen.inside.get().unwrap().span);
    let point = |led: u32| {
        let Vector([x, down, y]) = (scene.place_of([led, 0, 0])? - Vector(middle)) * (4.0 / span);
        let point = if screen.axes == 3 { [x, y, -down] } else { [x, -down, 0.0] };
        Some(point.map(|it| (it * 1e3).round() / 1e3))
    };
    Ok((0..scene.size()[0]).map(point).collect())
}

/// The bottom left, the bottom right and the top left of a box that is twice as wide as it is high.
const CORNERS: [Option<[f64; 3]>; 3] =
    [Some([-2.0, -1.0, 0.0]), Some([2.0, -1.0, 0.0]), Some([-2.0, 1.0, 0.0])];

#[test]
fn every_format_gives_the_same_flat_map() {
    let model =
        |keys: &str| format!("<?xml version='1.0'?>\n<custommodel name='A &amp; B' {keys}/>");
    for (name, text) in [
        ("a.csv", "0,0\n1,0\n0,0.5"),
        ("a.csv", "My sign of 2026\n\n0, 0,\n# the corner\n1, 0,\n,,\n0, .5,\n"),
        ("a.csv", "0,0,7\n1,0,7\n0,0.5,7"),
        ("a.csv", "0;0\n1,0;0\n0;0,5"),
        ("a.txt", "0\t0\n1\t0\n0\t0,5"),
        ("a.txt", "# x y\n0  0\n 1e0 0\n0 5e-1"),
        ("a.csv", "Y (mm),note,\"X (mm)\"\n0,\"a, b\",0\n0,,1\n0.5,,0"),
        ("a.csv", "ID,X,Y\n2,0,0.5\n0,0,0\n1.0,1,0"),
        ("a.json", "[[0, 0.5], [1, 0.5], [0, 0]]"),
        ("pasted.txt", "// y runs down\n[\n  [0, .5],\n  [1, .5], /* far */\n  [0, 0],\n]"),
        ("ledmap.json", r#"{"n": "L", "width": 3, "map": [2, -1, -1, 0, -1, 1]}"#),
        ("ledmap.json", r#"{"height": 2, "map": [2, -1, -1, 0, -1, 1]}"#),
        ("a.xmodel", &model("parm1='3' parm2='2' Depth='1' CustomModel='3;1,,2'")),
        ("a.xmodel", &model("CustomModel='9,9' CustomModelCompressed='1,1,0;2,1,2;3,0,0;'")),
        ("a.xmodel", &model("CustomModel='3,0,0;1,0,2' CustomModelCompressed=''")),
        (
            "a.xml",
            "<models><model DisplayAs='Arches'/><model DisplayAs='Custom' CustomModel='3;1,,2'></model></models>",
        ),
    ] {
        for bytes in saved(text).into_iter().take(3).chain([text.into()]) {
            assert_eq!(points(name, bytes).unwrap(), CORNERS, "{text}");
        }
    }
}

#[test]
fn with_three_coordinates_z_is_up() {
    let expected = [Some([-2.0, -1.0, -1.0]), Some([2.0, -1.0, 1.0]), Some([-2.0, 1.0, -1.0])];
    for (name, text) in [
        ("a.csv", "0,0,0\n2,0,1\n0,1,0"),
        ("a.csv", "index,x,y,z,xn,yn,zn,error\n0,0,0,0,9,9,9,9\n1,2,0,1,9,9,9,9\n2,0,1,0,9,9,9,9"),
        ("a.json", "[[0,0,0],[2,0,1],[0,1,0]]"),
        ("a.xmodel", "<custommodel CustomModel=',,2;1|;3'/>"),
        ("a.xmodel", "<custommodel CustomModelCompressed='1,1,0,0;2,0,2,0;3,1,0,1'/>"),
    ] {
        assert_eq!(points(name, text).unwrap(), expected, "{text}");
    }
}

#[test]
fn an_led_with_no_position_is_dark_and_one_in_several_cells_is_at_their_middle() {
    for (name, text) in [
        ("a.csv", "index,x,y\n0,0,0\n2,1,0\n3,0,0.5"),
        ("a.csv", "index,x,y\n0,0,0\n1,,\n2,1,0\n3,0,0.5"),
        ("a.csv", "0,0\nNaN,NaN\n1,0\n0,0.5"),
        ("a.json", "[[0, 1], [null, NaN], [2, 1], [0, 0]]"),
        ("a.json", "[[0, 1], null, [2, 1], [0, 0]]"),
        ("a.json", r#"{"width": 3, "map": [3, -1, -1, 0, -1, 2]}"#),
        ("a.xmodel", "<custommodel CustomModel='4;1,3,,3'/>"),
    ] {
        assert_eq!(
            points(name, text).unwrap(),
            [CORNERS[0], None, CORNERS[1], CORNERS[2]],
            "{text}"
        );
    }
}

#[test]
fn the_first_led_may_be_the_one_that_was_not_found() {
    assert_eq!(points("a.csv", "nan,nan\n0,0\n1,0\n0,0.5").unwrap()[..2], [None, CORNERS[0]]);
}

#[test]
fn what_cannot_be_read_is_refused_with_its_line_and_its_cause() {
    let model = |keys: &str| format!("<?xml version='1.0'?>\n<custommodel\n{keys}/>");
    for (name, text, line, cause) in [
        ("a.csv", "", 1, "no line is a position"),
        ("a.csv", "x,y\n", 1, "places no LED"),
        ("a.csv", "0,0\n\n1,one", 3, "\"one\" is not a finite number"),
        ("a.csv", "0,O\n1,1", 1, "\"O\" is no number"),
        ("a.csv", "led,px,py\n0,1,1", 1, "name the columns"),
        ("a.csv", "0,0,0\n1,1", 2, "a coordinate is missing"),
        ("a.csv", ",0,0\n1,1,1", 1, "a coordinate is missing"),
        ("a.csv", ",,0\n1,1,1", 1, "is no number"),
        ("a.csv", "0,0\n1,1,1", 2, "the row has 3 cells and the first 2"),
        ("a.csv", "0,1,2,3", 1, "more than 3 numbers"),
        ("a.csv", "x,y,x\n1,2,3", 1, "more than one column `x`"),
        ("a.csv", "id,x,y\n4,0,0\n4,1,1", 3, "LED 4 is listed twice"),
        ("a.csv", "id,x,y\n65536,0,0", 2, "up to 65535"),
        ("a.csv", "0,0\n1e300,0", 2, "beyond 1e15"),
        ("a.js", "function (pixelCount) {\n  return []\n}", 1, "JavaScript function"),
        ("a.json", "[[0, 0],\n[1, 1, 1]]", 2, "a position of 2 numbers"),
        ("a.json", "[[0, 0]\n[1, 1]]", 1, "comma"),
        ("a.json", "{\"width\": 2}", 1, "a list called `map`"),
        ("a.json", "{\"map\": [0,\n1.5]}", 2, "1.5 is no LED"),
        ("a.json", &"[".repeat(100_000), 1, "depth"),
        ("a.xmodel", &model("CustomModel='1,b'"), 3, "row 1, column 2"),
        ("a.xmodel", &model("CustomModelCompressed='1,2'"), 3, "not a node, a row"),
        ("a.xmodel", &model("CustomModelCompressed='4000000000,0,0'"), 3, "up to 65536"),
        (
            "a.xmodel",
            &model("CustomModelCompressed='1,2000000000,2000000000'"),
            3,
            "over the limit",
        ),
        ("a.xmodel", &model("parm1='100000' parm2='100000' CustomModel='1'"), 3, "over the limit"),
        ("a.xmodel", "<treemodel DisplayAs='Tree 360'/>", 1, "\"Tree 360\" lists no positions"),
        ("a.xmodel", "<a><custommodel/>\n<custommodel/></a>", 2, "a second custom model"),
        ("a.xmodel", "<a>\n</b>", 2, "</b>"),
    ] {
        let error = points(name, text).unwrap_err().to_string();
        assert!(error.starts_with(&format!("{name}:{line}:")) && error.contains(cause), "{error}");
    }
}

#[test]
fn what_may_be_a_slip_gets_a_warning() {
    for (name, text, words) in [
        ("a.csv", "id,x,y\n1,0,0\n2,1,1", "a.csv: LEDs count from 0"),
        ("a.csv", "led,x,y\n0,0,0\n5,1,1", "a.csv: the first column may count"),
        ("a.json", "{\"map\": [1, 0]}", "a.json: it has no `width`"),
    ] {
        assert!(on_map("version = 1", name, text).warnings()[0].starts_with(words), "{text}");
    }
}

#[test]
fn the_most_leds_play_in_every_view_and_one_more_is_refused() {
    let rows = |count| String::from_iter((0..count).map(|i| format!("{},{}\n", i % 256, i / 256)));
    for view in ["wire", "front", "inside"] {
        let scene = format!("screen.view = '{view}'\nobject = [{{ type = 'ball' }}]");
        let stored =
            on_map(&scene, "a.csv", rows(65_536)).compile::<raystrip::core::Fixed, 3>().unwrap();
        let pixel = |led| stored.scene().pixel([led, 0, 0]);
        assert!(pixel(65_535) == [0; 3] && pixel(32_768 + 128) != [0; 3], "{view}");
    }
    assert!(points("a.csv", rows(65_537)).unwrap_err().to_string().starts_with("a.csv:65537:"));
}

#[test]
fn a_map_is_found_beside_the_file_that_names_it() {
    let desk = Desk::new();
    std::fs::create_dir(desk.path("tree")).unwrap();
    desk.write("tree/Points.csv", "0,0\n1,1\n2,0");
    desk.write("tree/leds.toml", "[strip]\nmap = 'points.CSV'");
    desk.write("lost.toml", "\n[strip]\nmap = 'gone.csv'");
    for flags in
        ["fire --strip tree/leds.toml", "tree/leds.toml", "lost.toml --map tree/Points.csv"]
    {
        assert!(desk.run(&format!("check {flags}")).contains("3 mapped"), "{flags}");
    }
    desk.refuses("check lost.toml", "lost.toml:3:7: strip.map: cannot read gone.csv");
    desk.refuses("check fire --map gone.csv", "cannot read gone.csv");
    desk.refuses(
        "check fire --map tree/Points.csv --size 2",
        "tree/Points.csv cannot have the size 2",
    );
    assert!(
        desk.run("check fire --map tree/Points.csv --size 5").contains("5 mapped, 2 of them dark")
    );
    // Another size for a scene is another strip.
    assert!(!desk.run("check tree/leds.toml --size 5").contains("mapped"));
}
