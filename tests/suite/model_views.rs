//! How a model looks from the command line, wherever it lies.

use crate::shapes::*;
use crate::support::*;
use raystrip::core::Rgb;
use std::collections::HashMap;

const SURVEY: [f64; 3] = [497_517.44, 5_400_000.3, 212.0];

fn picture(desk: &Desk, arguments: &str) -> Vec<Rgb> {
    desk.run(&format!("render {arguments} -o out.png"));
    desk.png("out.png").1.as_chunks().0.to_vec()
}

fn placed(mut mesh: Polygons, scale: [f64; 3], offset: [f64; 3]) -> Polygons {
    for point in &mut mesh.points {
        *point = [0, 1, 2].map(|axis| point[axis] * scale[axis] + offset[axis]);
    }
    mesh
}

/// A post 0.3 wide, 0.2 deep and 1 high.
fn post(offset: [f64; 3]) -> Polygons {
    placed(Polygons::brick(), [0.075, 0.1, 1.0], offset)
}

#[test]
fn a_cube_shows_three_shades() {
    let desk = Desk::new();
    desk.write("cube.stl", placed(Polygons::brick(), [1.0, 2.0, 4.0], [0.0; 3]).text_stl());
    let (pixels, mut areas) = (picture(&desk, "cube.stl --size 80x60"), HashMap::new());
    pixels
        .iter()
        .filter(|&&pixel| pixel != pixels[0])
        .for_each(|pixel| *areas.entry(pixel[0]).or_insert(0) += 1);
    let mut shades =
        Vec::from_iter(areas.into_iter().filter(|&(_, area)| area > 150).map(|(shade, _)| shade));
    shades.sort_unstable();
    assert!(
        matches!(shades[..], [dark @ 80..=255, middle, light] if middle - dark > 25 && light - middle > 25),
        "{shades:?}"
    );
}

#[test]
fn a_model_fills_the_picture_and_is_whole_in_it() {
    let desk = Desk::new();
    desk.write("ball.obj", Polygons::globe(12, lumpy).obj());
    desk.write("rod.stl", placed(Polygons::brick(), [5.0, 1.0, 1.0], [3.0; 3]).text_stl());
    desk.write("ring.bpt", bpt(&torus()));
    for model in ["ball.obj", "rod.stl", "rod.stl --up x", "ring.bpt"] {
        for size in [[120, 90], [60, 130]] {
            let pixels = picture(&desk, &format!("{model} --size {}x{}", size[0], size[1]));
            let shown = (0..pixels.len()).filter(|&index| pixels[index] != [0x20, 0x24, 0x2c]);
            let [across, down] = [0, 1].map(|axis| {
                let places = shown.clone().map(|index| [index % size[0], index / size[0]][axis]);
                let (first, last) = (places.clone().min().unwrap(), places.max().unwrap());
                assert!(first > 0 && last + 1 < size[axis], "{model} is cut off at {size:?}");
                (last - first + 1) as f64 / size[axis] as f64
            });
            assert!(across.max(down) > 0.85, "{model} spans {across} by {down} of {size:?}");
        }
    }
}

#[test]
fn a_stray_face_is_reported_and_leaves_the_bulk_as_it_looks_alone() {
    let desk = Desk::new();
    let speck = |x: f64| Polygons {
        points: vec![[x, 0.0, 0.0], [x, 1.0, 0.0], [x, 0.0, 1.0]],
        faces: vec![vec![0, 1, 2]],
    };
    let spike =
        Polygons { points: vec![[0.0; 3], [0.1, 0.0, 0.0], [0.0, 1e30, 0.0]], ..speck(0.0) };
    for (offset, stray) in [([0.0; 3], speck(3000.0)), ([0.0; 3], spike), (SURVEY, speck(0.0))] {
        desk.write("clean.obj", post(offset).obj());
        desk.write("stray.obj", post(offset).and(stray).obj());
        let said = desk.remarks("check stray.obj --size 8x6");
        assert!(said.contains("with 1 of its faces") && said.contains("out of view"), "{said}");
        assert!(
            picture(&desk, "stray.obj --size 40x30") == picture(&desk, "clean.obj --size 40x30")
        );
    }
    desk.write("stray.obj", post([0.0; 3]).and(speck(3000.0)).obj());
    desk.write("rays.csv", "ox,oy,oz,dx,dy,dz\n2998,0.2,0.2,1,0,0\n");
    assert!(desk.run("trace stray.obj rays.csv --scalar f64").contains("\n2"));

    // A wide floor under a detailed model is no stray.
    let floor = placed(Polygons::brick(), [20.0, 40.0, 0.1], [-40.0, -40.0, -1.2]);
    desk.write("floor.obj", Polygons::globe(8, lumpy).and(floor).obj());
    assert_eq!(desk.remarks("check floor.obj --size 8x6"), "");
}

#[test]
fn a_surveyed_model_looks_as_it_does_at_the_origin() {
    let desk = Desk::new();
    for (name, offset) in [("near", [0.0; 3]), ("far", SURVEY)] {
        let at =
            |point: [f64; 3]| format!("{:?}", [0, 1, 2].map(|axis| point[axis] + offset[axis]));
        desk.write(&format!("{name}.obj"), post(offset).obj());
        desk.write(&format!("{name}.stl"), post(offset).text_stl());
        let moved = |net: Net| {
            net.map(|row| row.map(|point| [0, 1, 2].map(|axis| point[axis] + offset[axis])))
        };
        desk.write(&format!("{name}.bpt"), bpt(&Vec::from_iter(dome().into_iter().map(moved))));
        let Polygons { points, faces } = post(offset);
        desk.write(
            &format!("{name}-mesh.toml"),
            format!("object = [{{ type = 'mesh', vertices = {points:?}, faces = {faces:?} }}]"),
        );
        let site = format!(
            "camera = {{ look_at = {0}, keyframes = [{{ time = 0, position = {1} }}, {{ time = 2, position = {2} }}] }}
             light = [{{ position = {2}, range = 5 }}]\nraster.shadow_plane = [{{ point = {0} }}]
             symbol.post = [{{ type = 'model', file = '{name}.obj' }}]
             object = [{{ type = 'instance', symbol = 'post' }}, {{ type = 'box', center = {0}, size = [3, 3, 0] }},
                       {{ type = 'ball', radius = 0.2, keyframes = [{{ time = 0, position = {0} }}, {{ time = 4, position = {1} }}] }}]",
            at([0.0; 3]),
            at([-2.0, -1.0, 1.5]),
            at([1.0, -2.0, 2.0]),
        );
        desk.write(&format!("{name}-plain.toml"), site.replace("[3, 3, 0]", "[3e4, 3e4, 0]"));
        desk.write(&format!("{name}-site.toml"), site);
    }
    for way in [
        ".obj",
        ".stl --scalar f64",
        ".obj --scalar fixed",
        ".bpt",
        "-mesh.toml",
        "-site.toml --time 1",
        "-plain.toml",
        "-site.toml --time 1 --backend raster",
    ] {
        let [near, far] =
            ["near", "far"].map(|name| picture(&desk, &format!("{name}{way} --size 80x60")));
        assert!(count_past(8, &near, &vec![near[0]; near.len()]) > 200, "{way}");
        assert!(count_past(2, &near, &far) <= 5, "{way}: {}", count_past(2, &near, &far));
    }
    assert!(!desk.run("check far.obj --size 60").contains("does not fit"));
}

#[test]
fn and_is_traced_and_fitted_in_its_own_coordinates() {
    let (desk, [x, y, z]) = (Desk::new(), SURVEY);
    desk.write("post.obj", post(SURVEY).obj());
    desk.run("fit post.obj -o post.toml");
    let down = |x: f64, y: f64| format!("{x},{y},{},0,0,-1\n", z + 3.0);
    desk.write(
        "rays.csv",
        ["ox,oy,oz,dx,dy,dz\n".into(), down(x + 0.29, y + 0.19), down(x + 0.29, y + 0.21)].concat(),
    );
    for scene in ["post.obj", "post.toml"] {
        for scalar in ["f32", "f64", "fixed"] {
            let answers = desk.run(&format!("trace {scene} rays.csv --scalar {scalar}"));
            let distances = Vec::from_iter(
                answers
                    .lines()
                    .skip(1)
                    .map(|row| row.split(',').next().unwrap().parse::<f64>().ok()),
            );
            assert!(
                matches!(distances[..], [Some(t), None] if (t - 2.0).abs() < 2e-3),
                "{scene} in {scalar}: {answers}"
            );
        }
    }
}
