//! Model files as exporters write them, and as they get broken.

use crate::shapes::*;
use crate::support::*;
use raystrip::core::{Hit, Ray, Vector};
use raystrip::{Axis, Error, SceneFile};

fn open(name: &str, contents: impl AsRef<[u8]>) -> Result<SceneFile, Error> {
    let desk = Desk::new();
    desk.write(name, contents);
    SceneFile::open_model(desk.path(name), Axis::Z)
}

fn from_above(file: &SceneFile, [x, y]: [f64; 2]) -> Option<Hit<f64, 3>> {
    file.compile::<f64, 3>()
        .unwrap()
        .scene()
        .nearest_hit(&Ray::new([x, y, 5.0], [0.0, 0.0, -1.0]).unwrap())
}

/// Where some seeded rays from around a model stop, and the normals there.
fn hits(name: &str, contents: impl AsRef<[u8]>) -> Vec<Option<[i64; 4]>> {
    let file = open(name, contents).unwrap_or_else(|error| panic!("{error}"));
    let (stored, mut rng) = (file.compile::<f64, 3>().unwrap(), fastrand::Rng::with_seed(1));
    let mut hit = || {
        let origin = any_direction(&mut rng) * 9.0;
        let hit = stored
            .scene()
            .nearest_hit(&Ray::new(origin, in_cube(&mut rng, 2.0) - origin).unwrap())?;
        Some(
            [hit.distance, hit.normal[0], hit.normal[1], hit.normal[2]]
                .map(|part| (part * 1e6).round() as i64),
        )
    };
    (0..300).map(|_| hit()).collect()
}

#[test]
fn a_mesh_loads_alike_however_it_is_written() {
    let brick = Polygons::brick();
    let (obj, stl) = (brick.obj(), brick.text_stl());
    let clean = hits("a.obj", &obj);
    assert!(clean.iter().flatten().count() > 30);

    let (points, faces) = obj.split_at(obj.find('f').unwrap());
    let indexed = |index: fn(i32) -> String| {
        let word = |word: &str| word.parse().map_or(word.to_owned(), index);
        String::from_iter(
            faces.lines().map(|line| Vec::from_iter(line.split(' ').map(word)).join(" ") + "\n"),
        )
    };
    let objs = [
        format!("{points}{}", indexed(|i| (i - 9).to_string())),
        format!(
            "# made by hand\nmtllib C:\\gone\\\no a part\n{points}vt 0 0\nusemtl\ns off\n{}l 1 2\n",
            indexed(|i| format!("{i}/1"))
        ),
        format!("{points}vn nan -1.#IND 0\n{}", indexed(|i| format!("{i}/7/1"))),
        format!("{}{faces}", points.replace('\n', ",0 0.5 0.5 0.5\n")),
        format!("{obj}f 1 1 2\nf 3 3 3\nv 2 0 0\nf 1 9 2\n"),
        obj.replace("f 1 3 ", "f 1 \\\n 3 "),
        format!("{faces}{points}"),
        format!("{points}{}", indexed(|i| format!("{i}/0"))),
        format!("{obj}v 2e12 0 0\n"),
    ];
    let halves = stl.replacen("endfacet\n", "endfacet\nendsolid\n\nsolid second\n", 1);
    let stls = [
        stl.to_uppercase(),
        stl.replace(" part", ""),
        halves,
        stl.replace("endloop", "end loop")
            .replace("endfacet", "End  Facet")
            .replace("endsolid", "end solid"),
        stl.replace("  outer loop\n", "").replace("  endloop\n", ""),
        stl.replace("normal 0 0 0", "normal nan nan nan"),
    ];
    let mut uncounted = brick.binary_stl("");
    uncounted[80] = 0;
    let binaries = [
        brick.binary_stl("binary"),
        brick.binary_stl("solid part\n"),
        [brick.binary_stl("solid "), vec![0; 130]].concat(),
        uncounted,
    ];

    for (index, bytes) in objs.map(Vec::from).into_iter().chain(saved(&obj)).enumerate() {
        assert_eq!(open("a.obj", &bytes).unwrap().warnings(), [""; 0]);
        assert_eq!(hits("A.OBJ", bytes), clean, "OBJ {index}");
    }
    for (index, bytes) in
        stls.map(Vec::from).into_iter().chain(saved(&stl)).chain(binaries).enumerate()
    {
        assert_eq!(open("a.stl", &bytes).unwrap().warnings(), [""; 0]);
        assert_eq!(hits("a.Stl", bytes), clean, "STL {index}");
    }
}

#[test]
fn what_may_be_missing_is_warned_of_and_the_rest_is_loaded() {
    let brick = Polygons::brick();
    let (obj, stl, desk) = (brick.obj(), brick.text_stl(), Desk::new());
    let line = "facet\nouter loop\nvertex 0 0 0\nvertex 9 9 9\nendloop\nendfacet\nendsolid";
    for (name, text, warning) in [
        (
            "a.obj",
            obj.replace("f 5 6 8 7", "f 5//1 6//0 8//x 7//-4"),
            "a.obj:10: this face names a normal",
        ),
        (
            "a.obj",
            obj.replace("f 5 6", "f 6 1\nf 5 6") + "f 2\n",
            "a.obj:10: a face of fewer than three vertices is left out (and 1 more",
        ),
        ("a.obj", format!("{obj}v nan 0 0\n"), "a.obj:15: this vertex cannot be read"),
        ("a.stl", stl.replace("endsolid part\n", ""), "a.stl:85: there is no `endsolid`"),
        ("a.stl", stl.replace("endsolid part\n", "ends"), "a.stl:86: there is no `endsolid`"),
        ("a.stl", format!("{stl}made by hand"), "a.stl:87: what follows `endsolid`"),
        ("a.stl", stl.replace("endsolid", line), "a.stl:90: a facet of fewer than three"),
    ] {
        assert_eq!(hits(name, &text), hits("a.obj", &obj), "{warning}");
        desk.write(name, text);
        desk.write("s.toml", format!("object = [{{ type = 'model', file = '{name}' }}]"));
        for command in
            [format!("check {name}"), "check s.toml".into(), format!("fit {name} -o f.toml")]
        {
            let remarks = desk.remarks(&command);
            assert!(
                remarks.starts_with(&format!("warning: {warning}")) && remarks.lines().count() == 1,
                "{remarks}"
            );
        }
    }
}

#[test]
fn a_far_face_does_not_weld_the_rest() {
    let stray = "v 2e9 0 0\nv 2e9 1 0\nv 2e9 0 1\nf 9 10 11\n";
    let desk = Desk::new();
    desk.write("a.obj", Polygons::brick().obj() + stray);
    desk.write("s.toml", "object = [{ type = 'model', file = 'a.obj' }]");
    let file = SceneFile::open(desk.path("s.toml")).unwrap();
    assert!((from_above(&file, [3.0, 1.0]).unwrap().distance - 4.0).abs() < 1e-5);
    assert!(file.warnings()[0].contains("the rest is a dot"));
    assert!(file.warnings()[1].contains("only f64 can show them"));
}

#[test]
fn another_kind_of_model_is_to_be_exported_and_not_renamed() {
    let desk = Desk::new();
    for (name, bytes) in
        [("a.glb", "glTF\x02\0\0\0"), ("a.3MF", "PK\x03\x04"), ("a.ply", "ply\nformat ascii 1.0")]
    {
        desk.write(name, bytes);
        desk.write("s.toml", format!("object = [{{ type = 'model', file = '{name}' }}]"));
        for command in
            [format!("check {name}"), format!("fit {name} -o f.toml"), "check s.toml".into()]
        {
            let said = String::from_utf8(desk.command(&command).output().unwrap().stderr).unwrap();
            assert!(said.contains("export it as OBJ or STL") && !said.contains("rename"), "{said}");
        }
    }
}

#[test]
fn warped_polygons_leave_no_holes() {
    let mut rng = seeded();
    for corners in (4..10).cycle().take(120) {
        let corner = |i: usize| {
            let (sin, cos) = (std::f64::consts::TAU * i as f64 / corners as f64).sin_cos();
            [cos, sin, signed(&mut rng, 4.0)]
        };
        let face = Polygons {
            points: (0..corners).map(corner).collect(),
            faces: vec![(0..corners).collect()],
        };
        let file = open("a.obj", face.obj()).unwrap();
        let stored = file.compile::<f64, 3>().unwrap();
        assert_eq!(raystrip::core::internal::records(&stored.scene()).triangles.len(), corners - 2);
        assert!(
            (0..20).all(|_| from_above(&file, [(); 2].map(|()| signed(&mut rng, 0.49))).is_some())
        );
    }
}

#[test]
fn every_layout_of_patches_gives_the_same_surface() {
    let nets = &torus()[..3];
    let points = nets.as_flattened().as_flattened();
    let listed = |per_line: usize, between: &str| {
        let line = |points: &[[f64; 3]]| {
            Vec::from_iter(points.as_flattened().iter().map(f64::to_string)).join(between) + "\n"
        };
        Vec::from_iter(
            points.chunks(16).map(|net| net.chunks(per_line).map(line).collect::<String>()),
        )
    };
    let indexed = |first: usize, between: &str| {
        let line = |patch: usize| {
            Vec::from_iter((0..16).map(|i| (first + 16 * patch + i).to_string())).join(between)
        };
        format!("3\n{}\n48\n{}", [0, 1, 2].map(line).join("\n"), listed(1, between).concat())
    };
    let layouts = [
        format!("3\n4 4\n{}", listed(4, "  ").join("4 4\n")),
        format!("3\n4 4\n{}", listed(1, " ").join("4 4\n")),
        format!("3\n{}", listed(4, " ").join("\n")),
        format!("3\n{}", listed(1, ", ").concat()),
        format!("3\n{}", listed(4, "\t").concat().replace('.', ",")),
        indexed(1, ","),
        indexed(1, ", "),
        indexed(0, " "),
    ];
    let clean = hits("a.bpt", bpt(nets));
    assert!(clean.iter().flatten().count() > 10);
    for (layout, name) in layouts.iter().zip(["a.bpt", "a.BEZ"].iter().cycle()) {
        assert_eq!(hits(name, layout), clean, "{layout}");
        assert!(
            open(name, &layout[..layout.trim_end().rfind('\n').unwrap()])
                .unwrap_err()
                .to_string()
                .contains("the file ends before")
        );
    }
    // One patch of degree 3 that is cut after nine points is also a whole one of order 3.
    let nine = String::from_iter(bpt(&nets[..1]).split_inclusive('\n').take(11));
    assert!(
        open("a.bpt", nine).unwrap().warnings()[0].contains("a.bpt:2: these are read as orders")
    );
    let error = open("a.bpt", indexed(2, ",")).unwrap_err().to_string();
    assert!(error.contains("a.bpt:4:1: an index is out of range"), "{error}");
}

#[test]
fn a_model_under_another_extension_is_not_taken_for_toml() {
    let (desk, brick) = (Desk::new(), Polygons::brick());
    for (name, bytes, words) in [
        ("a.txt", brick.obj().into(), "the extension .txt is not a model's"),
        ("a.bin", brick.binary_stl("solid"), "the extension .bin is not a model's"),
        (
            "a.PLY",
            b"ply\nformat ascii 1.0\n".into(),
            "a model's name ends in .obj, .stl, .bpt or .bez",
        ),
        ("a.dae", b"<?xml version=\"1.0\"?>\n".into(), "the extension .dae"),
        ("teapot", bpt(&dome()).into(), "a name with no extension"),
        ("scene.txt", b"# mine\n[[object]]\ntype = ball\n".into(), "scene.txt:3:8"),
    ] {
        desk.write(name, bytes);
        desk.refuses(&format!("check {name}"), words);
    }
}

#[test]
fn patches_load_alike_and_low_degrees_are_raised() {
    let text = bpt(&torus());
    for bytes in saved(&text).into_iter().chain([text.replace("3 3\n", "\n3 3 # a patch\n").into()])
    {
        assert_eq!(hits("A.BPT", bytes), hits("a.bpt", &text));
    }
    let arch = open("a.bpt", "1\n1 2\n0 0 0\n1 0 2\n2 0 0\n0 1 0\n1 1 2\n2 1 0\n").unwrap();
    assert!((from_above(&arch, [0.5, 0.2]).unwrap().distance - 4.25).abs() < 1e-10);
}

#[test]
fn a_concave_polygon_keeps_its_notch() {
    let file = open("a.obj", "v 2 0 0\nv 2 1 0\nv 1 1 0\nv 1 2 0\nv 0 2 0\nv 0 0 0\nf 2 3 4 5 6 1")
        .unwrap();
    assert!(from_above(&file, [1.2, 1.2]).is_none());
    for place in [[0.5, 1.7], [1.7, 0.5], [0.9, 0.9]] {
        assert_eq!(from_above(&file, place).unwrap().normal, Vector([0.0, 0.0, 1.0]));
    }
}

#[test]
fn a_files_normals_serve_only_the_faces_that_name_them() {
    let file =
        open("a.obj", "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvn 3 0 4\nf 1//1 2//1 3//1\nf 1 3 4")
            .unwrap();
    for (place, normal) in [([0.8, 0.2], [0.6, 0.0, 0.8]), ([0.2, 0.8], [0.0, 0.0, 1.0])] {
        assert!((from_above(&file, place).unwrap().normal - Vector(normal)).length() < 1e-9);
    }
}

#[test]
fn broken_files_name_the_place() {
    let brick = Polygons::brick();
    let (obj, stl, binary, patches) =
        (brick.obj(), brick.text_stl(), brick.binary_stl("solid a"), bpt(&dome()));
    let mut not_a_number = binary.clone();
    not_a_number[146..150].copy_from_slice(&f32::NAN.to_le_bytes());
    let cases: [(&str, Vec<u8>, &str); 21] = [
        (
            "a.obj",
            obj.replace("f 5 6", "f 5 9").into(),
            "a.obj:10:1: an index is out of range: they count from 1, and the file has 8 vertices",
        ),
        ("a.obj", obj.replace("f 5 6", "f 5 0").into(), "a.obj:10:1: an index"),
        ("a.obj", obj.replace("f 5 6", "f 5 -9").into(), "a.obj:10:1: an index"),
        (
            "a.obj",
            format!("{obj}f 1/1 2/2 3/").into(),
            "a.obj:15:1: the file ends inside this face",
        ),
        (
            "a.obj",
            format!("{obj}f 1 2 3 \\\n").into(),
            "a.obj:15:1: the file ends inside this face",
        ),
        ("a.obj", obj.replace("f 5 6", "f 5 x").into(), "a.obj:10:1: a face is three or more"),
        (
            "a.stl",
            stl[..stl.rfind("endfacet").unwrap()].into(),
            "a.stl:84:3: the file ends inside a facet",
        ),
        ("a.obj", obj[..obj.len() - 5].into(), "a.obj:14:1: the file ends inside this face"),
        ("a.obj", obj[..13].into(), "a.obj:2:1: a vertex"),
        ("a.obj", obj.replace("v 4 2 0", "v 4 inf 0").into(), "a.obj:4:1: a vertex"),
        ("a.obj", obj.replace("v 4 2 0", "v 4 2 1.#INF").into(), "a.obj:4:1: a vertex"),
        ("a.obj", "v 0 0 0".into(), "a.obj: it has no faces"),
        ("a.obj", format!("{obj}surf 0 1 0 1 1 2").into(), "a.obj:15:1: curved surfaces"),
        (
            "a.stl",
            stl[..stl.find("endloop").unwrap()].into(),
            "a.stl:6:5: the file ends inside a facet",
        ),
        ("a.stl", stl.replacen("4e0", "4x", 1).into(), "a.stl:6:5: a vertex is three"),
        ("a.stl", binary[..200].into(), "ends at byte 200, before the end of triangle 3 of 12"),
        ("a.stl", not_a_number, "triangle 2, at byte 134"),
        ("a.stl", Vec::new(), "a.stl:1:1: the file ends"),
        (
            "a.bpt",
            patches[..patches.rfind("3 3\n").unwrap()].into(),
            "a.bpt:120:1: the file ends before the end of patch 8 of 8",
        ),
        ("a.bpt", patches.replacen('8', "7", 1).into(), "a.bpt:121:1: there is more here"),
        (
            "a.bpt",
            patches.replacen("3 3", "3 5", 1).into(),
            "a.bpt:2:1: a patch starts with two degrees",
        ),
    ];
    for (name, bytes, words) in cases {
        let error = open(name, bytes).expect_err(words).to_string();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn a_model_stands_on_its_up_axis_but_is_traced_as_it_is() {
    let desk = Desk::new();
    desk.write("a.obj", Polygons::brick().obj());
    desk.write("a.stl", Polygons::brick().text_stl());
    let picture = |arguments: &str| {
        desk.run(&format!("render {arguments} --size 60x40 -o a.ppm"));
        desk.read("a.ppm")
    };
    assert!(
        picture("a.obj") == picture("a.stl --up y") && picture("a.obj --up z") == picture("a.stl")
    );
    assert!(picture("a.obj") != picture("a.stl"));

    desk.write("rays.csv", "ox,oy,oz,dx,dy,dz\n0.5,0.5,9,0,0,-1\n-0.5,0.5,9,0,0,-1");
    assert!(desk.run("trace a.obj rays.csv --scalar f64").contains("\n8.0,"));
    assert!(desk.run("trace a.obj rays.csv --scalar f64 --up x").contains("\n5.0,"));
    desk.refuses("render jar --up y -o a.ppm", "`--up` is for a model");
}

#[test]
fn a_scene_finds_its_models_beside_it() {
    let desk = Desk::new();
    std::fs::create_dir_all(desk.path("scenes/parts")).unwrap();
    desk.write("scenes/parts/a.obj", Polygons::brick().obj());
    desk.write("scenes/s.toml", "object = [{ type = 'model', file = 'parts/a.obj' }, { type = 'model', file = 'parts\\a.obj' }]");
    assert!(desk.run("check scenes/s.toml").contains("triangles       24"));
    desk.write("scenes/s.toml", "object = [{ type = 'model', file = 'gone.obj' }]");
    desk.refuses("check scenes/s.toml", "object[1].file: cannot read");
}
