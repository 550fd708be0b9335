//! N dimensions on screens of fewer.

use crate::support::*;

/// Settings under which everything shows its own colour.
const UNLIT: &str =
    "shading = 'falloff'\nambient = 1\nfalloff = { k = 1, n = 0 }\nbackground = '#000090'\n";

/// A point in `n` dimensions with some parts set.
fn point(n: usize, parts: &[(usize, f64)]) -> String {
    format!(
        "{:?}",
        (0..n)
            .map(|axis| parts.iter().find(|part| part.0 == axis).map_or(0.0, |part| part.1))
            .collect::<Vec<_>>()
    )
}

#[test]
fn every_dimension_and_screen_puts_a_ball_in_its_pixel() {
    for n in 2..=6 {
        for m in 1..n.min(4) {
            // With a tangent of one over five pixels, each pixel leans 0.4 from the next.
            let (size, pixel) = (&[7, 3, 5][3 - m..], &[1, 2, 0][3 - m..]);
            let mut parts = vec![(0, 10.0)];
            parts.extend(
                (0..m).map(|axis| (1 + axis, 2.0 * f64::from(size[axis] - 1 - 2 * pixel[axis]))),
            );
            let scene = format!(
                "{UNLIT}dimensions = {n}\nscreen.size = {size:?}\ncamera = {{ position = {}, fov = 90 }}
                 object = [{{ type = 'ball', radius = 0.5, center = {}, color = '#f00' }}]",
                point(n, &[]),
                point(n, &parts)
            );
            let mut expected = vec![[0, 0, 0x90]; size.iter().product::<i32>() as usize];
            expected
                [(0..m).rev().fold(0, |index, axis| index * size[axis] + pixel[axis]) as usize] =
                [255, 0, 0];
            SCALARS
                .into_iter()
                .for_each(|scalar| assert_eq!(render_in(scalar, &scene, 0.0), expected, "{scene}"));
        }
    }
}

#[test]
fn each_collapse_sums_up_the_last_hidden_axis() {
    for n in 3..=6 {
        // Of three rays along that axis, the first meets a far ball and the last a near one.
        let scene = |screen: &str| {
            format!(
                "{UNLIT}dimensions = {n}\nscreen = {{ size = [1], aperture = 90, samples = 3, {screen} }}\ncamera.position = {}
                 object = [{{ type = 'ball', radius = 0.2, center = {}, color = '#f30000' }}, {{ type = 'ball', radius = 0.2, center = {}, color = '#00f300' }}]",
                point(n, &[]),
                point(n, &[(0, 6.0), (n - 1, 4.0)]),
                point(n, &[(0, 3.0), (n - 1, -2.0)])
            )
        };
        let rays = 3_u32.pow(n as u32 - 2);
        let mean = [243.0, 243.0, 144.0 * f64::from(rays - 2)]
            .map(|sum| (sum / f64::from(rays)).round() as u8);
        for (screen, expected) in [
            ("collapse = 'slice'", [0, 0, 0x90]),
            (&format!("offset = {}", point(n - 2, &[(n - 3, 0.667)])), [0xf3, 0, 0]),
            ("collapse = 'nearest'", [0, 0xf3, 0]),
            ("collapse = 'mean'", mean),
        ] {
            SCALARS.into_iter().for_each(|scalar| {
                assert_eq!(render_in(scalar, &scene(screen), 0.0), [expected], "{}", scene(screen))
            });
        }
    }
}

#[test]
fn of_two_hits_that_are_equally_near_the_first_ray_wins() {
    let scene = format!(
        "{UNLIT}screen = {{ size = [200], collapse = 'nearest', samples = 2 }}\ncamera.position = [0, 0, 0]
         object = [{{ type = 'box', center = [5, 0, 1.5], size = [1, 9, 3], color = '#f00' }}, {{ type = 'box', center = [5.25, 0, -2], size = [1.5, 11, 4], color = '#0f0' }}]"
    );
    SCALARS.into_iter().for_each(|scalar| {
        assert_eq!(render_in(scalar, &scene, 0.0), [[255, 0, 0]; 200], "{scalar:?}")
    });
}

#[test]
fn antialiasing_lets_a_slow_edge_creep_along_a_strip() {
    let largest_jump = |antialias: u32| {
        let scene = format!(
            "{UNLIT}dimensions = 2\nscreen = {{ size = [10], antialias = {antialias} }}\ncamera = {{ position = [0, 0], fov = 90 }}
             [[object]]\ntype = 'simplex'\nvertices = [[1, 0], [1, 9]]\ncolor = '#f00'\nease = 'linear'
             keyframes = [{{ time = 0, position = [0, 0] }}, {{ time = 1, position = [0, -0.4] }}]"
        );
        let frames: Vec<_> = (0..100).map(|step| render(&scene, f64::from(step) / 100.0)).collect();
        assert_eq!([frames[0][6][0], frames[99][6][0]].map(|red| red > 128), [false, true]);
        frames.windows(2).map(|pair| difference(&pair[0], &pair[1])).max().unwrap()
    };
    assert_eq!([largest_jump(1), largest_jump(8)], [255, 32]);
}

#[test]
fn a_scene_of_objects_alone_is_framed_and_lit() {
    for (n, size) in [(2, 144), (3, 640 * 480), (4, 640 * 480)] {
        let pixels = render(
            &format!(
                "dimensions = {n}\nobject = [{{ type = 'ball', radius = 3, center = {} }}]",
                point(n, &[(0, -70.0), (1, 40.0)])
            ),
            0.0,
        );
        assert_eq!((pixels.len(), pixels[0], pixels[size - 1]), (size, [0; 3], [0; 3]));
        assert!(pixels.iter().filter(|pixel| pixel[0] > 128).count() > size / 25);
    }
}
