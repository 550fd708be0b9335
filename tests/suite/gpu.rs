//! The GPU draws what the CPU draws.

use crate::bundled::shrunk;
use crate::support::*;
use raystrip::core::{Ray, Rgb, Solver, Stage, Time};
use raystrip::{Gpu, Heap, SceneFile, Simd};

/// The first frame. Many scenes share the device, and with it the compiled shaders.
pub fn pixels(gpu: &Gpu, file: &SceneFile) -> Vec<Rgb> {
    fn of<const N: usize>(gpu: &Gpu, file: &SceneFile) -> Vec<Rgb> {
        let stored = file.compile::<f32, N>().unwrap();
        gpu.upload(&stored.scene()).unwrap().render(Time::ZERO).unwrap().pixels().collect()
    }
    [of::<2>, of::<3>, of::<4>, of::<5>, of::<6>][file.dimensions() - 2](gpu, file)
}

/// At each of three times: 99.9% of a picture within 2 levels, and all but one pixel of a strip.
fn assert_same(gpu: &Gpu, name: &str, file: &SceneFile, solver: Solver<f32>) {
    fn check<const N: usize>(gpu: &Gpu, name: &str, file: &SceneFile, solver: Solver<f32>) {
        let (stored, mut stage) = (file.compile::<f32, N>().unwrap(), Stage::<_, N, Heap>::new());
        let scene = stored.scene().with_solver(solver);
        let mut uploaded = gpu.upload(&scene).unwrap();
        for time in [130, 2710, 7430].map(Time::from_millis) {
            let on_cpu: Vec<_> = Simd::best()
                .render(&scene.at(time, &mut stage).unwrap())
                .unwrap()
                .pixels()
                .collect();
            let wrong = count_past(
                2,
                &uploaded.render(time).unwrap().pixels().collect::<Vec<_>>(),
                &on_cpu,
            );
            let allowed = if file.size().len() == 1 { 1 } else { on_cpu.len() / 1000 };
            assert!(on_cpu.iter().any(|&pixel| pixel != on_cpu[0]), "{name} shows nothing");
            assert!(wrong <= allowed, "{name} at {time:?}: {wrong} of {} pixels", on_cpu.len());
        }
    }
    [check::<2>, check::<3>, check::<4>, check::<5>, check::<6>][file.dimensions() - 2](
        gpu, name, file, solver,
    );
}

#[test]
#[ignore = "needs a GPU adapter; tests/run runs it"]
fn a_picture_may_have_more_rows_than_one_dispatch_covers() {
    // With one ray for each pixel, a batch would otherwise take all 573,405 rows.
    let text = "dimensions = 4\nscreen.size = [1, 16383, 35]\ncamera.position = [-3, 0, 0, 0]\n\
                ambient = 1\nlight = []\nobject = [{ type = 'ball' }]";
    let file = SceneFile::parse("tall", text).unwrap();
    assert_same(&Gpu::new().unwrap(), "tall", &file, Solver::stepped());
}

#[test]
#[ignore = "needs a GPU adapter; tests/run runs it"]
fn the_uniform_solver_is_refused() {
    let stored = SceneFile::open("ball").unwrap().compile::<f32, 3>().unwrap();
    let uploaded = Gpu::new().unwrap().upload(&stored.scene().with_solver(Solver::uniform()));
    assert!(uploaded.err().unwrap().to_string().contains("no uniform solver"));
}

#[test]
#[ignore = "needs a GPU adapter; tests/run runs it"]
fn every_bundled_scene_is_the_same_by_either_solver() {
    let gpu = Gpu::new().unwrap();
    for name in SceneFile::bundled() {
        let file = SceneFile::open(name).unwrap();
        let file = if file.size().len() == 1 { file } else { file.with_size(&[200, 150]) };
        assert_same(&gpu, name, &file, Solver::stepped());
        if file.dimensions() == 3 {
            assert_same(&gpu, name, &shrunk(name), Solver::closed_form());
        }
    }
}

#[test]
#[ignore = "needs a GPU adapter; tests/run runs it"]
fn shading_normals_are_the_same() {
    let (gpu, mirror) = (Gpu::new().unwrap(), crate::shading_normals::leaning_mirror);
    for text in [include_str!("../frozen/v1/shaded.toml"), &mirror(0.7), &mirror(1.5)] {
        assert_same(&gpu, text, &SceneFile::parse("shaded", text).unwrap(), Solver::stepped());
    }
}

#[test]
#[ignore = "needs a GPU adapter; tests/run runs it"]
fn grazing_shadows_are_the_same() {
    let file = SceneFile::parse("fence", &crate::shading::fenced_floor(0.1)).unwrap();
    assert_same(&Gpu::new().unwrap(), "fence", &file, Solver::stepped());
}

#[test]
#[ignore = "needs a GPU adapter; tests/run runs it"]
fn paints_and_hazes_are_the_same_in_every_dimension() {
    let gpu = Gpu::new().unwrap();
    for (index, file) in crate::paints::painted_worlds().enumerate() {
        assert_same(&gpu, &format!("painted world {index}"), &file, Solver::stepped());
    }
}

/// Every form, stretched or turned, and every kind of light, in any dimension.
fn world(dimensions: usize, head: &str) -> SceneFile {
    let point = |start: &[f64], rest: f64| {
        format!("{:?}", (0..dimensions).map(|i| *start.get(i).unwrap_or(&rest)).collect::<Vec<_>>())
    };
    let vertex = |axis: usize| {
        point(
            &(0..dimensions)
                .map(|i| {
                    [3.2, -0.9, -0.5][i.min(2)] + if i == axis { 3.0 } else { 0.0 }
                        - f64::from(i == 0 && axis == 0) * 2.5
                })
                .collect::<Vec<_>>(),
            0.0,
        )
    };
    let text = format!(
        "dimensions = {dimensions}\nbackground = '#102030'\n{head}\n\
        [[light]]\nposition = {}\nrange = 9\ncolor = '#ffd0a0'\n\
        [[light]]\ntype = 'spot'\nposition = {}\ndirection = {}\n\
        [[light]]\nposition = {}\ndirection = {}\nintensity = 0.3\n\
        [[light]]\ndirection = {}\nintensity = 0.2\nshadows = false\n\
        [[object]]\ntype = 'ball'\nposition = {}\nscale = {}\nspin = {{ xy = 25 }}\ncolor = '#ff4020'\n\
        [[object]]\ntype = 'box'\nposition = {}\nsize = {}\nrotate = {{ xy = 17 }}\nglow = 0.1\n\
        [[object]]\ntype = 'simplex'\nvertices = [{}]\ncorners = ['#f00', '#0f0', '#00f', '#ff0']",
        point(&[1.0, 3.0], 0.7),
        point(&[0.0, -1.0], 0.1),
        point(&[1.0, 0.3], 0.0),
        point(&[-1.0], 0.0),
        point(&[1.0, -0.2], -0.1),
        point(&[1.0, 1.0], 0.3),
        point(&[4.0, 1.1], 0.1),
        point(&[0.6, 1.0], 1.3),
        point(&[7.0], 0.2),
        point(&[0.5], 5.0),
        (0..dimensions).map(vertex).collect::<Vec<_>>().join(", "),
    );
    SceneFile::parse("world", &text).unwrap_or_else(|error| panic!("{error}"))
}

#[test]
#[ignore = "needs a GPU adapter; tests/run runs it"]
fn every_dimension_screen_collapse_and_model_is_the_same() {
    let gpu = Gpu::new().unwrap();
    for dimensions in 2..=6 {
        for size in [&[97][..], &[41, 31], &[13, 11, 9]].into_iter().take(dimensions - 1) {
            for (collapse, shading) in [
                ("slice", "phong"),
                ("slice", "falloff"),
                ("nearest", "phong"),
                ("mean", "falloff"),
            ] {
                let head = format!(
                    "shading = '{shading}'\nfalloff = {{ k = 6, n = 1.3 }}\ncamera.position = {:?}\n\
                    screen = {{ size = {size:?}, collapse = '{collapse}', samples = 2, offset = 0.3, antialias = {} }}",
                    vec![0.0; dimensions],
                    1 + dimensions % 2,
                );
                assert_same(
                    &gpu,
                    &format!("{dimensions}D {head}"),
                    &world(dimensions, &head),
                    Solver::stepped(),
                );
            }
        }
    }
}

#[test]
#[ignore = "needs a GPU adapter; tests/run runs it"]
fn every_projection_is_the_same() {
    let gpu = Gpu::new().unwrap();
    for keys in crate::projections::CAMERAS {
        let head = format!(
            "screen.size = [64, 48]\n[camera]\nposition = [0, 0, 0]\nlook_at = [5, 0, 0]\n{keys}"
        );
        assert_same(&gpu, keys, &world(3, &head), Solver::stepped());
    }
}

#[test]
#[ignore = "needs a GPU adapter; tests/run runs it"]
fn hits_have_the_cpus_distance_normal_parameters_and_object() {
    let (stored, mut rng) = (
        SceneFile::open("still-life").unwrap().compile::<f32, 3>().unwrap(),
        fastrand::Rng::with_seed(5),
    );
    let ray = |_| {
        let origin = any_direction(&mut rng) * 6.0;
        Ray::new(origin, in_cube(&mut rng, 1.5) - origin).unwrap()
    };
    let (scene, rays) = (stored.scene(), (0..5000).map(ray).collect::<Vec<_>>());
    let hits = Gpu::new().unwrap().upload(&scene).unwrap().nearest_hits(Time::ZERO, &rays).unwrap();
    let agrees = |(ray, hit): &(&Ray<f32, 3>, &Option<raystrip::core::Hit<f32, 3>>)| match (
        scene.nearest_hit(ray),
        hit,
    ) {
        (Some(a), Some(b)) => {
            let apart = [
                a.distance - b.distance,
                (a.normal - b.normal).length(),
                a.uv[0] - b.uv[0],
                a.uv[1] - b.uv[1],
            ];
            a.object == b.object && apart.iter().all(|apart| apart.abs() < 2e-3)
        }
        (a, b) => a.is_none() && b.is_none(),
    };
    assert!(hits.iter().flatten().count() > 2500);
    assert!(rays.iter().zip(&hits).filter(agrees).count() >= 4995);
}

#[test]
#[ignore = "needs a GPU adapter; tests/run runs it"]
fn the_program_renders_plays_and_traces_and_names_the_adapter() {
    let (desk, adapter) = (Desk::new(), Gpu::new().unwrap().to_string());
    desk.write("empty.toml", "background = '#010203'");
    desk.write("rays.csv", "ox,oy,oz,dx,dy,dz\n-5,0,0,1,0,0\n-5,3,0,1,0,0\n");
    for command in [
        "render empty.toml --size 2x1 -o out.ppm",
        "play orbit --to terminal --frames 2",
        "trace ball rays.csv",
    ] {
        let output = desk.command(&format!("{command} --backend gpu")).output().unwrap();
        assert!(
            output.status.success() && String::from_utf8_lossy(&output.stderr).contains(&adapter),
            "{output:?}"
        );
    }
    assert_eq!(desk.read("out.ppm"), b"P6\n2 1\n255\n\x01\x02\x03\x01\x02\x03");
    let traced = desk.run("trace ball rays.csv --backend gpu");
    assert!(traced.ends_with(",1\n,,,,,,\n"), "{traced}");
    assert!(desk.run("compare jar --size 60x45 --backend gpu").contains(&adapter));
}

#[test]
#[ignore = "needs a GPU adapter; tests/run runs it"]
fn work_that_a_driver_cuts_short_is_an_error_and_never_a_wrong_picture() {
    let text = "screen.size = [3]\ncamera.position = [-5, 0, 0]\nambient = 0\nobject = [{ type = 'ball', radius = 3 }]\n".to_owned()
        + &"[[light]]\ndirection = [1, 0, 0]\nintensity = 0.00001\n".repeat(40_000);
    let stored = SceneFile::parse("lamps", &text).unwrap().compile::<f32, 3>().unwrap();
    match Gpu::new().unwrap().upload(&stored.scene()).unwrap().render(Time::ZERO) {
        Ok(picture) => assert!(
            difference(
                &picture.pixels().collect::<Vec<_>>(),
                &stored.scene().pixels().collect::<Vec<_>>()
            ) <= 2
        ),
        Err(error) => {
            assert!(error.to_string().contains("cut a long piece of work short"), "{error}")
        }
    }
}

#[test]
fn what_a_gpu_cannot_do_is_refused_and_not_done_on_the_cpu() {
    let desk = Desk::new();
    desk.refuses("render ball -o x.png --backend gpu --scalar f64", "f32 only");
    desk.refuses("render ball -o x.png --backend gpu --simd scalar", "is for `--backend cpu`");
    for (variable, value) in [("WGPU_BACKEND", "none"), ("WGPU_ADAPTER_NAME", "no such card")] {
        let output = desk
            .command("render ball -o x.png --backend gpu")
            .env(variable, value)
            .output()
            .unwrap();
        assert!(
            output.status.code() == Some(1)
                && String::from_utf8_lossy(&output.stderr).contains("no GPU adapter"),
            "{output:?}"
        );
    }
    assert!(!desk.path("x.png").exists());
}

#[test]
#[ignore = "needs a GPU adapter; tests/run runs it"]
fn clearances_and_given_normals_are_the_same() {
    let file = SceneFile::open(root().join("tests/frozen/v1/fitted.toml")).unwrap();
    assert_same(&Gpu::new().unwrap(), "fitted", &file, Solver::stepped());
}

#[test]
#[ignore = "needs a GPU adapter; tests/run runs it"]
fn a_pixel_of_hundreds_of_legs_outlasts_its_batches_under_every_collapse() {
    let gpu = Gpu::new().unwrap();
    for collapse in ["slice", "nearest", "mean"] {
        let text = format!(
            "bounces = 8\nscreen = {{ size = 50, collapse = '{collapse}', samples = 3, antialias = 2 }}
             camera.position = [-2.5, 0, 0]\nlight = [{{ position = [-2, 1, 1] }}]
             material.half = {{ mirror = 0.4, transparency = 0.4, ior = 1.1, color = '#fc8' }}
             object = [{{ type = 'shell', material = 'half' }}, {{ type = 'box', size = 6, material = 'half' }},
                       {{ type = 'box', size = 9, material = 'half' }}]"
        );
        assert_same(&gpu, collapse, &SceneFile::parse("nest", &text).unwrap(), Solver::stepped());
    }
}
