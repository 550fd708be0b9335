//! Scenes and tables as people save them give what clean ones do.

use crate::shapes::Polygons;
use crate::support::*;

const SCENE: &str = r##"# A café table
ambient = 1
screen = { size = [24, 16], collapse = "slice" }
material.gold = { color = "#ffcc00" }
symbol.leg = [{ type = "model", file = "parts/new leg.obj", up = "y" }]

[[object]]
type = "ball"
name = "top"
radius = 2.0
material = "gold"
rotate = { xy = 30 }

[[object]]
type = "instance"
symbol = "leg"
parent = "top"
"##;

fn desk() -> Desk {
    let desk = Desk::new();
    std::fs::create_dir_all(desk.path("room/parts")).unwrap();
    desk.write("room/parts/new leg.obj", Polygons::brick().obj());
    desk
}

#[test]
fn a_scene_draws_alike_however_it_is_written() {
    let desk = desk();
    let picture = |bytes: &[u8]| {
        desk.write("room/s.toml", bytes);
        desk.run("render room/s.toml -o s.ppm");
        desk.read("s.ppm")
    };
    let clean = picture(SCENE.as_bytes());
    assert!(clean != picture(SCENE.replace("30", "40").as_bytes()));
    for (plain, written) in [
        ("ambient = 1", "ambient = 1.0"),
        ("radius = 2.0", "Radius = 2"),
        ("[24, 16]", "[24.0, 16.00,]"),
        ("[[object]]", "\n\n\t[[OBJECT]]  "),
        ("\"ball\"", "'Ball'"),
        ("\"slice\"", "\"SLICE \""),
        ("\"y\"", "\"Y\""),
        ("xy", "XY"),
        ("#ffcc00", "#FC0"),
        ("material.gold", "Material.Gold"),
        ("\"leg\"", "\"LEG\""),
        ("parent = \"top\"", "parent = \"Top\""),
        ("\"parts/new leg.obj\"", r"'parts\new leg.obj'"),
        ("parts/new", r"parts\\new"),
        ("parts/new", r"parts\new"),
        ("parts/new leg.obj", r".\Parts\New Leg.OBJ"),
        ("parts/new", "../room/parts/new"),
    ] {
        assert!(SCENE.contains(plain));
        assert!(picture(SCENE.replace(plain, written).as_bytes()) == clean, "{written}");
    }
    let windows_1252 = SCENE.chars().map(|c| c as u8).collect();
    for (index, bytes) in saved(SCENE.replace("new leg", r"new\u0020leg").as_str())
        .into_iter()
        .chain([windows_1252])
        .enumerate()
    {
        assert!(picture(&bytes) == clean, "encoding {index}");
    }
}

#[test]
fn what_is_ambiguous_or_not_toml_names_its_cause() {
    let desk = desk();
    for (plain, written, words) in [
        (
            "material.gold =",
            "material.GOLD = {}\nmaterial.Gold =",
            "s.toml:12:12: object[1].material",
        ),
        ("radius = 2.0", "radius = 2\nRadius = 3", "s.toml:11:1: `radius` is given twice"),
        ("2.0", "2,5", "a decimal mark is a point"),
        ("2.0", ".5", "digits on both sides"),
        ("\"ball\"", "“ball”", "the quotes are curly"),
        ("radius = ", "radius\u{a0}= ", "no-break space"),
        ("30", "–30", "a minus sign is `-`"),
        ("material = \"gold\"", "color = #fc0", "a colour goes in quotes"),
        ("[24, 16]", "[24.5, 16]", "s.toml:3:20: screen.size[1]"),
    ] {
        desk.write("room/s.toml", SCENE.replace(plain, written));
        desk.refuses("check room/s.toml", words);
    }
}

#[test]
fn a_table_of_rays_reads_alike_however_it_is_written() {
    let desk = Desk::new();
    desk.write("s.toml", "object = [{ type = 'ball' }]");
    let hits = |bytes: &[u8]| {
        desk.write("rays.csv", bytes);
        desk.run("trace s.toml rays.csv --scalar f64")
    };
    let table = "ox,oy,oz,dx,dy,dz\n1200.5,0.6,0,-2,0,0\n5,3,0,-1,0,0\n";
    let clean = hits(table.as_bytes());
    assert!(clean.contains("\n599.85") && clean.ends_with("\n,,,,,,\n"), "{clean}");
    let european = table.replace(',', ";").replace('.', ",");
    let tables = [
        "Note, DZ ,dy,dx,oz,oy,ox\n\"a, b\",0,0,-2,0,0.6,1200.5\n\n,0,0,-1,0,3,5\n,,,,,,\n".into(),
        table.replace("\n5", "\n# 7,0,0,-1,0,0\n5"),
        table.replace("\n5", "\n# 7,0,0,-1,0,0\n5").replace(',', " "),
        "id,ox,oy,oz,dx,dy,dz\n#1,1200.5,0.6,0,-2,0,0\n# 2,7,0,0,-1,0,0\n#3,5,3,0,-1,0,0".into(),
        format!("sep=;\n{european}"),
        format!("Rays for the ball;;\n\n{}", european.replace("1200", "1.200")),
        european.replace(';', "\t"),
        table.replace("1200.5", "\"1,200.5\"").replace('-', "−"),
        format!("# {}", table.replace(',', "  ").replace("0.6", "6.000000e-01")),
        table.replace(',', " | ").replace("\n5", "\n# the miss\n+5.0"),
    ];
    for (index, bytes) in tables.map(Vec::from).into_iter().chain(saved(table)).enumerate() {
        assert_eq!(hits(&bytes), clean, "table {index}");
    }
    for (rows, words) in [
        ("ox,oy,oz,dx,dy\n", "rays.csv:1: there is no column `dz`"),
        ("ox,oy,oz,dx,dy,dz,OX\n", "rays.csv:1: there is more than one column `ox`"),
        (
            "ox,oy,oz,dx,dy,dz\n0,0,0,1,0,0\n\n0,x,0,1,0,0",
            "rays.csv:4: oy: \"x\" is not a finite number",
        ),
        ("ox,oy,oz,dx,dy,dz\n0,0,NaN,1,0,0", "rays.csv:2: oz: \"NaN\" is not a finite number"),
        ("ox,oy,oz,dx,dy,dz\n0,0,0,1e999,0,0", "rays.csv:2: dx: \"1e999\" is not a finite number"),
        (
            "ox,oy,oz,dx,dy,dz\n0,0,0,0,0,0",
            "rays.csv:2: the ray's direction must be finite and not zero",
        ),
        (
            "ox,oy,oz,dx,dy,dz\n0,5,0,0,1,0,0",
            "rays.csv:2: the row has 7 cells and the first 6; decimal commas",
        ),
        (
            "ox;oy;oz;dx;dy;dz\n1.200;0,5;0;1;0;0",
            "rays.csv:2: ox: \"1.200\" may have a decimal mark or one between thousands",
        ),
    ] {
        desk.write("rays.csv", rows);
        desk.refuses("trace s.toml rays.csv", words);
    }
}

#[test]
fn utf_16_without_its_mark_gets_advice() {
    let desk = Desk::new();
    for (name, text) in [
        ("s.toml", "ambient = 0.2\n"),
        ("m.stl", &"solid a\n".repeat(9)),
        ("m.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"),
    ] {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            desk.write(name, Vec::from_iter(text.encode_utf16().flat_map(order)));
            desk.refuses(&format!("check {name}"), "save it with a byte-order mark");
        }
    }
}
