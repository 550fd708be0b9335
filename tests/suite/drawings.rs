//! `raystrip draw`, by the lines in its SVG.

use crate::support::*;

#[derive(Debug)]
struct Line {
    name: String,
    is_hidden: bool,
    dots: Vec<[f64; 2]>,
}

impl Line {
    fn length(&self) -> f64 {
        self.dots.windows(2).map(|pair| distance(pair[0], pair[1])).sum()
    }
}

fn distance(a: [f64; 2], b: [f64; 2]) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

fn svg(scene: &str, flags: &str) -> String {
    let desk = Desk::new();
    desk.write("s.toml", scene);
    desk.run(&format!("draw s.toml --size 400x400 -o s.svg {flags}"));
    String::from_utf8(desk.read("s.svg")).unwrap()
}

fn lines(scene: &str, flags: &str) -> Vec<Line> {
    let text = svg(scene, flags);
    let document = roxmltree::Document::parse(&text).unwrap();
    let line = |node: roxmltree::Node<'_, '_>| {
        let (group, dot) = (node.parent().unwrap(), |dot: &str| {
            <[_; 2]>::from(dot.split_once(',').unwrap()).map(|part| part.parse().unwrap())
        });
        Line {
            name: group
                .children()
                .find(|child| child.has_tag_name("title"))
                .and_then(|title| title.text())
                .unwrap_or("")
                .into(),
            is_hidden: group.has_attribute("stroke-dasharray"),
            dots: node.attribute("points").unwrap().split(' ').map(dot).collect(),
        }
    };
    document.descendants().filter(|node| node.has_tag_name("polyline")).map(line).collect()
}

/// How many lines are visible, and how many hidden.
fn counts(lines: &[Line]) -> [usize; 2] {
    [false, true].map(|is_hidden| lines.iter().filter(|line| line.is_hidden == is_hidden).count())
}

/// A hundred pixels to a unit, with y to the left and z up from the middle.
const SQUARE_ON: &str =
    "camera = { position = [-9, 0, 0], projection = 'orthographic', extent = 4 }\n";

#[test]
fn a_cube_has_nine_visible_edges_and_three_hidden_ones() {
    let mut rng = fastrand::Rng::with_seed(2);
    for projection in ["perspective", "orthographic"].repeat(4) {
        let position =
            [(); 3].map(|()| (1.2 + 2.0 * rng.f64()) * if rng.bool() { 1.0 } else { -1.0 });
        let cube = format!(
            "object = [{{ type = 'box' }}]\ncamera = {{ position = {position:?}, look_at = [0, 0, 0], projection = '{projection}' }}"
        );
        let drawn = lines(&cube, "");
        assert!(
            counts(&drawn) == [9, 3] && drawn.iter().all(|line| line.dots.len() == 2),
            "{cube}\n{drawn:?}"
        );
        assert_eq!(
            [counts(&lines(&cube, "--hidden omit")), counts(&lines(&cube, "--wireframe"))],
            [[9, 0], [12, 0]]
        );
    }
    let cabinet = "object = [{ type = 'box' }]\ncamera.projection = 'cabinet'";
    assert_eq!(counts(&lines(cabinet, "")), [9, 3]);
    assert!(
        svg(cabinet, "--hidden colored").contains("#d03020")
            && !svg(cabinet, "").contains("#d03020")
    );
}

#[test]
fn a_box_half_behind_another_is_cut_at_the_others_outline() {
    let scene = format!(
        "{SQUARE_ON}object = [{{ type = 'box', size = 2, name = 'front' }}, {{ type = 'box', name = 'back', center = [3, -1.123, 0.2] }}]"
    );
    let mut found: Vec<_> = (lines(&scene, "").into_iter().filter(|line| line.name == "back"))
        .map(|mut line| {
            line.dots.sort_by(|a, b| a.partial_cmp(b).unwrap());
            (line.is_hidden, line.dots)
        })
        .collect();
    found.sort_by(|a, b| a.partial_cmp(b).unwrap());
    let wanted = [
        (false, [[300.0, 130.0], [362.3, 130.0]]),
        (false, [[300.0, 230.0], [362.3, 230.0]]),
        (false, [[362.3, 130.0], [362.3, 230.0]]),
        (true, [[262.3, 130.0], [262.3, 230.0]]),
        (true, [[262.3, 130.0], [300.0, 130.0]]),
        (true, [[262.3, 230.0], [300.0, 230.0]]),
    ];
    assert_eq!(found, wanted.map(|(is_hidden, dots)| (is_hidden, dots.to_vec())));
}

#[test]
fn curved_bodies_show_their_silhouettes_and_creases_and_not_their_patches() {
    for body in ["type = 'ball'", "type = 'shell'", "type = 'shell', rotate = { xy = 20, xz = 31 }"]
    {
        let drawn = lines(&format!("{SQUARE_ON}object = [{{ {body} }}]"), "");
        assert!(
            drawn
                .iter()
                .flat_map(|line| &line.dots)
                .all(|&dot| (distance(dot, [200.0; 2]) - 100.0).abs() < 0.3),
            "{body}"
        );
        assert!(
            counts(&drawn)[1] == 0
                && (drawn.iter().map(Line::length).sum::<f64>() - 628.3).abs() < 3.0,
            "{body}"
        );
    }
    // A box of 294 patches has the lines of a box, if its edges are sharp.
    let sharp = "camera = { position = [3, -2, 1.5], look_at = [0, 0, 0] }\nobject = [{ type = 'shell', size = 1, rounding = 0 }]";
    let long: Vec<_> = lines(sharp, "").into_iter().filter(|line| line.length() > 2.0).collect();
    assert_eq!(counts(&long), [9, 3], "{long:?}");
}

#[test]
fn a_concave_body_hides_parts_of_itself() {
    // A waisted body from above at a slant: the waist's outline ends under the upper bulge.
    let scene = "camera = { position = [4.5, 0, 6], look_at = [0, 0, 0], fov = 30 }\n\
        [[object]]\ntype = 'shell'\ncuts = 24\nprofile = [[0, -1.3], [0.9, -0.8], [0.55, 0], [0.9, 0.8], [0, 1.3]]";
    let drawn = lines(scene, "");
    let length = |is_hidden: bool| {
        drawn.iter().filter(|line| line.is_hidden == is_hidden).map(Line::length).sum::<f64>()
    };
    assert!(length(true) > 20.0 && length(false) > 600.0, "{} and {}", length(true), length(false));
}

#[test]
fn parts_of_one_material_are_one_solid_and_others_meet_in_a_line() {
    let with = |second: &str| {
        let boxes = format!(
            "object = [{{ type = 'box', size = [2, 1, 1] }}, {{ type = 'box', {second} }}]"
        );
        lines(
            &format!(
                "camera = {{ position = [5, -4, 3], look_at = [0, 0, 0], projection = 'orthographic', extent = 4 }}\n{boxes}"
            ),
            "",
        )
    };
    let total = |lines: Vec<Line>| lines.iter().map(Line::length).sum::<f64>();
    let [alone, within, butted] =
        ["size = 0.001", "size = 0.5", "center = [1.1, 0, 0], size = [0.2, 1, 1]"]
            .map(|second| total(with(second)));
    // A unit along x is this long on the page.
    let along_x = 100.0 * (1.0 - 25.0_f64 / 50.0).sqrt();
    assert!(
        (within - alone).abs() < 0.1 && (butted - alone - 0.8 * along_x).abs() < 0.5,
        "{alone}, {within}, {butted}"
    );
    assert!(total(with("size = 0.5, color = '#f00'")) > alone + 400.0);

    // A ball sunk into a wall meets it in a circle of radius 0.8, inside the outline of radius 1 behind the wall.
    let sunk = lines(
        &format!(
            "{SQUARE_ON}object = [{{ type = 'box', center = [0.4, 0, 0], size = [2, 9, 9] }}, {{ type = 'ball', color = '#f00' }}]"
        ),
        "",
    );
    for (is_hidden, radius) in [(false, 80.0), (true, 100.0)] {
        let own = || sunk.iter().filter(|line| line.is_hidden == is_hidden);
        assert!(
            own()
                .flat_map(|line| &line.dots)
                .all(|&dot| (distance(dot, [200.0; 2]) - radius).abs() < 0.4)
        );
        assert!(
            (own().map(Line::length).sum::<f64>() / radius - std::f64::consts::TAU).abs() < 0.03
        );
    }
}

#[test]
fn a_sheet_has_three_views_in_line_at_one_scale() {
    let drawn = lines("object = [{ type = 'box', size = [4, 2, 1] }]", "--view sheet");
    let extent = |column: bool, row: bool| {
        let dots = || {
            drawn
                .iter()
                .flat_map(|line| &line.dots)
                .filter(|dot| (dot[0] > 200.0, dot[1] > 200.0) == (column, row))
        };
        [0, 1].map(|axis| {
            [
                dots().map(|dot| dot[axis]).fold(400.0, f64::min),
                dots().map(|dot| dot[axis]).fold(0.0, f64::max),
            ]
        })
    };
    assert_eq!(extent(false, true), [[20.0, 180.0], [280.0, 320.0]]);
    assert_eq!(extent(false, false), [[20.0, 180.0], [60.0, 140.0]]);
    assert_eq!(extent(true, true), [[260.0, 340.0], [280.0, 320.0]]);
    assert_eq!(counts(&drawn), [3 * 4 + 9, 3]);
}

#[test]
fn names_stay_text() {
    let name = "</title><script>alert('x')</script> & \\\"co\\\" \\u0007";
    let scene = format!(
        "[[symbol.cube]]\ntype = 'box'\n[[object]]\ntype = 'instance'\nsymbol = 'cube'\nname = \"{name}\""
    );
    assert_eq!(lines(&scene, "")[0].name, "</title><script>alert('x')</script> & \"co\" \u{fffd}");
    assert!(!svg(&scene, "").contains("<script"));
}

#[test]
fn a_png_has_the_same_lines_and_wrong_requests_are_refused() {
    let desk = Desk::new();
    desk.write("s.toml", format!("{SQUARE_ON}object = [{{ type = 'box', size = 2 }}]"));
    desk.run("draw s.toml --size 400x400 -o s.PNG");
    let (size, bytes) = desk.png("s.PNG");
    assert!(
        size == [400; 2]
            && bytes[3 * (200 * 400 + 100)] < 80
            && bytes[3 * (200 * 400 + 200)] == 255
    );
    desk.refuses("draw s.toml -o s.gif", "ends in .svg or .png");
    desk.refuses("draw s.toml -o s.svg --size 144", "a width and a height");
    desk.refuses("draw tesseract -o s.svg", "a drawing is of 3 dimensions");
}

#[test]
fn models_show_their_outlines_and_not_their_faces() {
    use crate::shapes::*;
    let desk = Desk::new();
    desk.write("ball.obj", Polygons::globe(20, |_| 1.0).obj());
    desk.write("brick.stl", Polygons::brick().text_stl());
    desk.write("ring.bpt", bpt(&torus()));
    let drawn = |head: &str, name: &str, keys: &str| {
        lines(
            &format!(
                "{head}object = [{{ type = 'model', file = '{}', {keys} }}]",
                desk.path(name).display()
            ),
            "",
        )
    };
    assert_eq!(counts(&drawn("", "brick.stl", "")), [9, 3]);
    for (name, keys, radii) in [
        ("ball.obj", "rotate = { xy = 7, xz = 31 }", &[100.0][..]),
        ("ring.bpt", "up = 'x'", &[60.0, 140.0]),
    ] {
        let drawn = drawn(SQUARE_ON, name, keys);
        let is_on_outline = |&dot: &[f64; 2]| {
            radii.iter().any(|radius| (distance(dot, [200.0; 2]) - radius).abs() < 0.7)
        };
        assert!(drawn.iter().flat_map(|line| &line.dots).all(is_on_outline), "{name}");
        let visible: f64 = drawn.iter().filter(|line| !line.is_hidden).map(Line::length).sum();
        assert!(
            (visible / radii.iter().sum::<f64>() - std::f64::consts::TAU).abs() < 0.05,
            "{name}: {visible}"
        );
    }
}
