//! Both shading models against their formulas, and shadows.

use crate::support::*;
use raystrip::Shell;
use raystrip::core::internal::{Form, records};
use raystrip::core::{Camera, Frustum, Light, Material, Patch, Rgb, Screen, Shading};
use std::array::from_fn;

/// One pixel, looking along x at a wall two away.
fn wall(settings: &str, light: &str, look: &str) -> String {
    format!(
        "{settings}\nscreen.size = [1]\ncamera.position = [0, 0, 0]\nlight = [{light}]
         object = [{{ type = 'box', center = [2.5, 0, 0], size = [1, 20, 20], {look} }}]"
    )
}

fn srgb(light: f64) -> u8 {
    (255.0 * (1.055 * light.powf(1.0 / 2.4) - 0.055)).round() as u8
}

fn assert_shows(scene: &str, expected: [u8; 3]) {
    for scalar in SCALARS {
        let got = render_in(scalar, scene, 0.0);
        assert!(
            difference(&got, &[expected]) <= 1,
            "{scalar:?} gives {got:?} for {expected:?}:\n{scene}"
        );
    }
}

#[test]
fn phong_adds_ambient_diffuse_and_specular_in_linear_light() {
    // The light is 2.5 from the point, at a cosine of 0.8 to both the normal and the view.
    let look = "color = '#ff0080', diffuse = 0.5, specular = 0.25, shininess = 3";
    let (scattered, mirrored) = (0.5 * 0.8, 0.25 * 0.8_f64.powi(3));
    for (light, strength) in [
        ("position = [0, 1.5, 0]", 1.0),
        ("direction = [4, -3, 0], intensity = 1.5", 1.5),
        ("position = [0, 1.5, 0], range = 1.25", 0.2),
        ("position = [0, 1.5, 0], color = '#bcbcbc'", 0.5029),
        (
            "type = 'spot', position = [0, 1.5, 0], direction = [1, 0, 0], angle = 80, softness = 0",
            1.0,
        ),
        ("type = 'spot', position = [0, 1.5, 0], direction = [1, 0, 0], angle = 70", 0.0),
        // A cosine of 0.8 is 60% of the way in from the cone's edge at 0.5.
        (
            "type = 'spot', position = [0, 1.5, 0], direction = [1, 0, 0], angle = 120, softness = 1",
            0.648,
        ),
        ("position = [9, 0, 0], shadows = false", 0.0),
        ("direction = [4, -3, 0], position = [3, 0, 0]", 0.0),
    ] {
        let channel = |color: f64| color * (0.1 + strength * scattered) + strength * mirrored;
        let expected = [1.0, 0.0, 0.2159]
            .map(|color| if channel(color) > 0.0 { srgb(channel(color)) } else { 0 });
        assert_shows(&wall("ambient = 0.1", &format!("{{ {light} }}"), look), expected);
    }
    assert_shows(
        &wall("ambient = '#400000'", "", "color = '#fff', glow = 0.25"),
        [srgb(0.25 + 0.0513), srgb(0.25), srgb(0.25)],
    );
}

#[test]
fn falloff_dims_on_both_legs_and_has_no_cosine() {
    let settings = "shading = 'falloff'\nambient = 0.1\nfalloff = { k = 2, n = 1 }";
    let seen = |light: f64| (200.0 * light.min(1.0) * 2.0 / 3.0).round() as u8;
    for (light, red, green) in [
        ("{ position = [0, 1.5, 0], color = '#ff3300' }", 2.0 / 3.5, 0.2 * 2.0 / 3.5),
        (
            "{ direction = [1, 9, 0], color = '#330000' }, { direction = [1, 0, 0], color = '#33ff00' }",
            0.4,
            1.0,
        ),
        ("{ direction = [1, 0, 0], position = [-2, 7, 0], color = '#ff0000' }", 2.0 / 5.0, 0.0),
    ] {
        assert_shows(
            &wall(settings, light, "color = '#c8c8c8'"),
            [seen(0.1 + red), seen(0.1 + green), seen(0.1)],
        );
    }
    assert_shows(&wall("shading = 'falloff'\nambient = 1", "", "color = '#b4b4b4'"), [40; 3]);
}

#[test]
fn the_brightest_light_saturates_rather_than_wraps() {
    let settings = "shading = 'falloff'\nfalloff = { k = 1000, n = 0 }";
    let light = "{ position = [0, 1, 0], intensity = 100, keyframes = [{ time = 0, color = '#fff' }, { time = 1, color = '#fefdfc' }], period = 2 }";
    for step in 0..200 {
        assert_eq!(
            render_in(
                SCALARS[2],
                &wall(settings, light, "color = '#fff'"),
                1.9 + f64::from(step) / 1000.0
            ),
            [[255; 3]]
        );
    }
}

#[test]
fn only_what_lies_between_a_point_and_its_light_casts_a_shadow() {
    for (blocker, light, lit) in [
        ("[1, 1, 0]", "", false),
        ("[1, 1, 0]", ", shadows = false", true),
        ("[-1, 3, 0]", "", true),
    ] {
        let look = format!(
            "color = '#fff', specular = 0 }}, {{ type = 'shell', radius = 0.2, center = {blocker}"
        );
        let scene = wall("ambient = 0", &format!("{{ position = [0, 2, 0]{light} }}"), &look);
        assert_shows(&scene, [if lit { srgb(0.5_f64.sqrt()) } else { 0 }; 3]);
    }
}

/// A floor with a clearance of 0.05 under a light that is nearly level. A fence is in the way of the
/// picture's left half.
pub fn fenced_floor(height: f64) -> String {
    format!(
        "ambient = 0\nscreen.size = [8, 8]\nlight = [{{ direction = [-1, 0, -0.02] }}]
         camera = {{ position = [0, 0, 2], axes = [[0, 0, -1], [0, 1, 0], [-1, 0, 0]], fov = 5 }}
         object = [{{ type = 'mesh', vertices = [[-3, -3, 0], [3, -3, 0], [0, 3, 0]], faces = [[0, 1, 2]], \
                      clearance = 0.05, color = '#fff', diffuse = 1, specular = 0 }},
                   {{ type = 'box', center = [1.2, 1, 0], size = [0.2, 2, {}] }}]",
        2.0 * height
    )
}

#[test]
fn a_grazing_light_is_stopped_by_what_stands_above_the_clearance_and_by_no_less() {
    let lit = srgb(0.02);
    for (height, left) in [(0.1, 0), (0.045, lit)] {
        let expected: [_; 64] = from_fn(|i| [if i % 8 < 4 { left } else { lit }; 3]);
        for scalar in SCALARS {
            let floor = render_in(scalar, &fenced_floor(height), 0.0);
            assert!(difference(&floor, &expected) <= 1, "{height} in {scalar:?}: {floor:?}");
        }
    }
}

#[test]
fn no_convex_body_shadows_itself() {
    let bodies = [
        "type = 'shell', cuts = 8",
        "type = 'shell', cuts = 2, scale = [1, 0.4, 1]",
        "type = 'ball'",
        "type = 'box'",
        "type = 'simplex', vertices = [[0, 1, 0], [0, -1, 1], [0, 0, -1]]",
    ];
    for (size, far, scalars) in [
        (1.0, 0.0, &SCALARS[..]),
        (0.1, 3.0, &SCALARS),
        (60.0, 900.0, &SCALARS),
        (1e-3, 0.1, &SCALARS[..2]),
        (1e3, 1e4, &SCALARS[..2]),
    ] {
        for (body, &scalar) in
            bodies.iter().flat_map(|body| scalars.iter().map(move |scalar| (body, scalar)))
        {
            let scene = |shadows: bool| {
                format!(
                    "screen.size = [96, 96]\nlight = [{{ direction = [1, -0.8, -0.5], shadows = {shadows} }}]
                     object = [{{ name = 'at', type = 'group', scale = {size:?}, position = [{far:?}, {far:?}, 0], rotate = {{ xy = 20, yz = 35 }} }},
                               {{ parent = 'at', {body} }}]\ncamera.fov = 20"
                )
            };
            let (with, without) =
                (render_in(scalar, &scene(true), 0.0), render_in(scalar, &scene(false), 0.0));
            // Where the light all but grazes it, a crease between patches may rightly shade its neighbour.
            let specks = with
                .iter()
                .zip(&without)
                .filter(|(with, without)| with != without && without[0] > 85)
                .count();
            assert!(
                specks == 0 && without.iter().filter(|pixel| pixel[0] > 85).count() > 100,
                "{specks} specks in {scalar:?}:\n{}",
                scene(true)
            );
        }
    }
}

#[test]
fn corner_colours_sit_at_their_corners() {
    let scene = "shading = 'falloff'\nambient = 1\nfalloff = { k = 1, n = 0 }\nscreen.size = [2, 2]\ncamera = { position = [0, 0, 0], fov = 90 }
        [[object]]\ntype = 'patch'\na = [1, 1, -1]\nb = [1, -1, -1]\nd = [1, 1, 1]\ncorners = ['#0000a0', '#a00000', '#a0a000', '#00a000']";
    assert_eq!(render(scene, 0.0), [[40, 120, 30], [120, 120, 10], [40, 40, 90], [120, 40, 30]]);
}

#[test]
fn a_ray_that_only_touches_a_body_sees_its_outside() {
    // The top of a lit ball, much enlarged, against a background that is brighter still.
    let scene = "background = '#ffffff'
        screen.size = [2000]
        camera = { position = [-4, 0, 1], axes = [[1, 0, 0], [0, 0, 1], [0, 1, 0]], fov = 0.3 }
        light = [{ direction = [0, 0, -1] }]
        object = [{ type = 'shell', radius = 1, color = '#c0c0c0', specular = 0 }]";
    for scalar in SCALARS {
        let pixels = render_in(scalar, scene, 0.0);
        let darkest = pixels.iter().map(|pixel| pixel[0]).min().unwrap();
        assert!(darkest.abs_diff(200) <= 1, "{scalar:?}: {darkest}");
    }
}

/// The pixels of some bodies of patches, lit from the side.
fn of_bodies(bodies: &[&[Patch]], eye: [f64; 3]) -> Vec<Rgb> {
    let mut builder = Builder::<f64>::new(Shading::phong()).unwrap();
    let white = builder.add_material(Material::new([255; 3])).unwrap();
    for patches in bodies {
        let shape = builder.add_patches(patches).unwrap();
        builder.add_object(&shape, white).unwrap();
    }
    builder.add_light(Light::directional([0.3, 0.2, -1.0])).unwrap();
    let stored = builder.build(&Camera::new(eye), &Screen::new(&[90, 90]).unwrap()).unwrap();
    stored.scene().pixels().collect()
}

#[test]
fn a_closed_shell_shades_itself_just_as_its_two_halves_do() {
    let waist = Shell::turned(&[[0.9, -1.0], [0.75, -0.5], [0.6, 0.0], [0.75, 0.5], [0.9, 1.0]]);
    let patches = |shell: Result<Shell, _>| shell.unwrap().patches([3; 3]).unwrap();
    let nested = [patches(Shell::ball(1.0)), patches(Shell::ball(4.0))].concat();
    for body in [patches(Shell::ellipsoid([1.0, 0.8, 0.9])), patches(waist), nested] {
        // Shadow rays that leave a closed shell steeply are not tried against it. Halves are open.
        let (some, rest) = body.split_at(20);
        let [whole, halves] =
            [&[&body[..]][..], &[some, rest]].map(|it| of_bodies(it, [-3.0, 0.0, 0.0]));
        assert_eq!(count_past(1, &whole, &halves), 0);
    }
}

#[test]
fn a_lone_patch_shades_itself_unless_it_is_a_dome() {
    let frustum = |at: f64| {
        let [a, b, d] = [[-1.0, -1.0], [1.0, -1.0], [-1.0, 1.0]].map(|[x, y]| [x + at, y, 0.0]);
        Frustum::new([at, 0.0, -3.0], a, b, d).unwrap()
    };
    let far_off = Patch::from_net(frustum(40.0), [[1.0; 4]; 4]).unwrap();
    let (rise, slope) = ([1.0, 0.0, 0.0, 1.0], [-1.0, -0.5, 0.5, 1.0]);
    // A dome, a bowl, a saddle, and a dome that is twisted into one.
    for (along_u, along_v, twist) in
        [(0.4, 0.4, 0.0), (-0.3, -0.3, 0.0), (0.4, -0.4, 0.0), (0.02, 0.02, 0.5)]
    {
        let g = |i: usize, j: usize| {
            1.0 + along_u * rise[i] + along_v * rise[j] + twist * slope[i] * slope[j]
        };
        let patch = Patch::from_net(frustum(0.0), from_fn(|i| from_fn(|j| g(i, j)))).unwrap();
        let [alone, in_company] = [&[patch][..], &[patch, far_off]].map(|patches| {
            let mut builder = Builder::<f64>::new(Shading::phong()).unwrap();
            let white = builder.add_material(Material::new([255; 3])).unwrap();
            let shape = builder.add_patches(patches).unwrap();
            builder.add_object(&shape, white).unwrap();
            for toward in [[1.0, 1.0], [1.0, -1.0], [0.0, 1.0], [1.0, 0.0]] {
                builder.add_light(Light::directional([toward[0], toward[1], -0.2])).unwrap();
            }
            let camera = Camera::look_at([0.1, -1.0, 5.0], [0.0; 3], [0.0, 0.0, 1.0]).unwrap();
            let stored = builder.build(&camera, &Screen::new(&[60, 60]).unwrap()).unwrap();
            let Form::Body(body) = records(&stored.scene()).objects[0].form else { panic!() };
            (Vec::from_iter(stored.scene().pixels()), body.outbound < 0.0)
        });
        assert_eq!(alone.1, along_v == 0.4, "{along_u}, {along_v}, {twist}");
        assert_eq!(count_past(1, &alone.0, &in_company.0), 0, "{along_u}, {along_v}, {twist}");
    }
}
