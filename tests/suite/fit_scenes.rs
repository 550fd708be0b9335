//! The scenes that `raystrip fit` writes look like their models, and are easy to go on from.

use crate::shapes::*;
use crate::support::*;
use raystrip::core::Rgb;
use std::f64::consts::TAU;

/// The objects of a fit, with some keys on the first.
fn objects(desk: &Desk, name: &str, keys: &str) -> String {
    let text = String::from_utf8(desk.read(name)).unwrap();
    format!("[[object]]\n{keys}{}", text.split_once("[[object]]").unwrap().1)
}

fn model(desk: &Desk, name: &str, keys: &str) -> String {
    format!("[[object]]\n{keys}\ntype = 'model'\nfile = '{}'\n", desk.path(name).display())
}

#[test]
fn a_cup_with_thin_walls_refracts_as_its_mesh_does() {
    let (desk, wall) = (Desk::new(), 0.008);
    let cup = Polygons::sheet([48, 40], |around, along| {
        // Up the outside and down the inside, with a cell for each floor and one for the lip.
        let step = (40.0 * along).round();
        let (inset, up) =
            if step <= 20.0 { (0.0, (step - 1.0) / 19.0) } else { (wall, (39.0 - step) / 18.0) };
        let radius = if up < 0.0 { 0.0 } else { 0.75 + 0.25 * (1.5 * up).sin() - inset };
        let (sin, cos) = (TAU * around).sin_cos();
        [radius * cos, radius * sin, inset + (2.0 - inset) * up.max(0.0)]
    });
    desk.write("cup.obj", cup.obj());
    assert!(desk.remarks("fit cup.obj -o cup.toml").contains("its triangles are kept"));
    let view = "bounces = 8\nscreen.size = [80, 80]\ncamera = { position = [5, -2, 2.6], look_at = [0, 0, 1], fov = 30 }
        [[object]]\ntype = 'shell'\nradius = 9\nglow = 1\ncorners = ['#f00', '#0f0', '#00f', '#fff']\n";
    let [mesh, fit] = [
        model(&desk, "cup.obj", "transparency = 1"),
        objects(&desk, "cup.toml", "transparency = 1"),
    ]
    .map(|it| render(&format!("{view}{it}"), 0.0));
    assert!(count_past(4, &mesh, &fit) <= 6, "{}", count_past(4, &mesh, &fit));
}

#[test]
fn a_terrain_is_dark_underneath_and_takes_one_material() {
    let desk = Desk::new();
    let height = |u: f64, v: f64| {
        0.12 * (7.0 * u + 1.0).sin() * (6.0 * v).cos() + 0.05 * (13.0 * u + 9.0 * v).sin()
    };
    let ground = Polygons::sheet([48, 48], |u, v| [2.0 * u - 1.0, 2.0 * v - 1.0, height(u, v)]);
    let stone = Polygons {
        points: vec![[0.0, 0.0, 0.6], [0.3, 0.0, 0.6], [0.0, 0.3, 0.7]],
        faces: vec![vec![0, 1, 2]],
    };
    desk.write("ground.stl", ground.and(stone).text_stl());
    let report = desk.run("fit ground.stl -o ground.toml");
    assert!(!report.contains(" 0\n"), "it has no patches or no triangles: {report}");

    let (width, red) = (400, "color = '#ff0000'\nspecular = 0");
    for (camera, down) in [("2, -2, -0.5", -1), ("-2, -1.5, -0.6", -1), ("2, -2, -0.5", 1)] {
        let view = format!(
            "screen.size = [{width}, 200]\ncamera = {{ position = [{camera}], look_at = [0, 0, 0], fov = 30 }}
             light = [{{ direction = [0.1, 0.1, {down}], shadows = false }}]\n"
        );
        let mesh = render(&(view.clone() + &model(&desk, "ground.stl", red)), 0.0);
        for scalar in SCALARS {
            let fit = render_in(scalar, &(view.clone() + &objects(&desk, "ground.toml", red)), 0.0);
            assert!(fit.iter().all(|&[_, green, blue]| [green, blue] == [0; 2]));
            // A pixel on the mesh is out of place if the mesh has none like it nearby.
            let is_odd = |&index: &usize| {
                let near = (0..25).map(|i| index + i / 5 * width + i % 5 - 2 * width - 2);
                let is_unlike = |other: usize| mesh[other][0].abs_diff(fit[index][0]) > 50;
                mesh[index] != [0; 3] && near.into_iter().all(is_unlike)
            };
            let odd = (3 * width..mesh.len() - 3 * width).filter(is_odd).count();
            assert!(odd <= 2, "{odd} from {camera} in {scalar:?}");
        }
    }
}

#[test]
fn an_obj_is_shown_upright_in_its_own_coordinates() {
    let desk = Desk::new();
    desk.write("brick.obj", Polygons::brick().obj());
    let picture = |flags: &str| -> Vec<Rgb> {
        desk.run(&format!("fit brick.obj {flags} -o brick.toml"));
        assert_eq!(desk.remarks("render brick.toml --size 60x45 -o a.png"), "");
        desk.png("a.png").1.as_chunks().0.to_vec()
    };
    let (turned, on_its_side, plain) = (picture("--up y"), picture("--up z"), picture(""));
    assert!(count_past(2, &plain, &turned) == 0 && count_past(2, &plain, &on_its_side) > 200);
    desk.write("rays.csv", "ox,oy,oz,dx,dy,dz\n3,1,5,0,0,-1\n");
    assert!(desk.run("trace brick.toml rays.csv --scalar f64").contains("\n4"));
}

#[test]
fn an_output_that_cannot_be_written_is_found_before_the_model_is_read() {
    Desk::new().refuses("fit missing.obj -o nowhere/out.toml", "cannot write nowhere/out.toml");
}
