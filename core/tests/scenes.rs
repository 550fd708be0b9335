//! Scenes built by hand with no heap, and posed, rendered and drawn.

use embedded_graphics::mock_display::MockDisplay;
use embedded_graphics::pixelcolor::Rgb565;
use embedded_graphics::prelude::*;
use raystrip_core::{
    Animation, Camera, Clock, Error, Fixed, Frustum, Keyframes, Light, Material, Motion, Patch,
    Ray, Scalar, SceneBuilder, Screen, Shading, Shape, Shell, Stage, StoredScene, Time, Transform,
    Triangle, Vector, room,
};

type Room = room!(objects: 8, patches: 2, lights: 2, keyframe_numbers: 16);

fn builder<S: Scalar, const N: usize>() -> SceneBuilder<S, N, Room> {
    SceneBuilder::new(Shading::falloff(1.0, 0.0).with_ambient([1.0; 3])).unwrap()
}

fn flat_patch() -> Patch {
    let frustum =
        Frustum::new([0.0; 3], [1.0, -1.0, -1.0], [1.0, 1.0, -1.0], [1.0, -1.0, 1.0]).unwrap();
    Patch::from_net(frustum, [[1.0; 4]; 4]).unwrap()
}

#[test]
fn a_display_gets_each_pixel_once_from_the_top_left() {
    let mut builder = builder::<Fixed, 3>();
    for (color, shape) in [
        ([255, 0, 0], Shape::ball([4.0, 1.5, 0.9], 0.9)),
        ([0, 0, 255], Shape::cuboid([4.0, -2.0, -1.2], [0.1, 2.0, 2.0])),
    ] {
        let material = builder.add_material(Material::new(color)).unwrap();
        builder.add_object(&shape.unwrap(), material).unwrap();
    }
    let stored = builder.build(&Camera::new([0.0; 3]), &Screen::new(&[8, 5]).unwrap()).unwrap();
    // The mock panics at a pixel that is drawn twice, or off its edge.
    let mut display = MockDisplay::<Rgb565>::new();
    stored.scene().draw(&mut display).unwrap();
    display.assert_pattern(&[
        "KKRKKKKK", //
        "KRRKKKKK", //
        "KKKKKKKK", //
        "KKKKKBBK", //
        "KKKKKBBK", //
    ]);

    let mut display = MockDisplay::<Rgb565>::new();
    stored.scene().draw(&mut display.translated(Point::new(61, -3))).unwrap();
    assert_eq!(display.affected_area().size, Size::new(3, 2));
}

#[test]
fn each_shape_is_hit_from_both_sides_with_its_own_normal() {
    fn check<S: Scalar>() {
        let hit = |shape: Result<Shape<4>, Error>, x: f64| {
            let mut builder = builder::<S, 4>();
            let material = builder.add_material(Material::new([255; 3])).unwrap();
            builder.add_object(&shape.unwrap(), material).unwrap();
            let stored =
                builder.build(&Camera::new([0.0; 4]), &Screen::new(&[1]).unwrap()).unwrap();
            let hit = stored
                .scene()
                .nearest_hit(&Ray::new([x, 0.0, 0.0, 0.6], [2.0, 0.0, 0.0, 0.0]).unwrap());
            hit.map(|hit| {
                [hit.distance, hit.normal[0], hit.normal[3]]
                    .map(|part| (part.to_f64() * 1000.0).round() / 1000.0)
            })
        };
        let (ball, cuboid) = (
            Shape::ball([5.0, 0.0, 0.0, 0.0], 1.0),
            Shape::cuboid([5.0, 0.0, 0.0, 0.0], [1.0, 2.0, 2.0, 2.0]),
        );
        assert_eq!(
            [0.0, 5.0, 6.0].map(|x| hit(ball, x)),
            [Some([4.2, -0.8, 0.6]), Some([0.8, 0.8, 0.6]), None]
        );
        assert_eq!(
            [0.0, 5.0, 6.0].map(|x| hit(cuboid, x)),
            [Some([4.5, -1.0, 0.0]), Some([0.5, 1.0, 0.0]), None]
        );
        let simplex = |w: f64| {
            Shape::simplex([
                [5.0, -1.0, -1.0, w],
                [5.0, 4.0, -1.0, w],
                [5.0, -1.0, 4.0, w],
                [5.0, -1.0, -1.0, w + 5.0],
            ])
        };
        assert_eq!([0.0, 0.7].map(|w| hit(simplex(w), 0.0)), [Some([5.0, -1.0, 0.0]), None]);
    }
    check::<f64>();
    check::<f32>();
    check::<Fixed>();
}

#[test]
fn a_full_list_is_an_error_and_leaves_the_builder_as_it_was() {
    let mut builder = builder::<f32, 3>();
    assert!(matches!(
        builder.add_patches(&[flat_patch(); 3]),
        Err(Error::Full { what: "patches", .. })
    ));
    let (shape, material) = (
        builder.add_patches(&[flat_patch(); 2]).unwrap(),
        builder.add_material(Material::new([9; 3])).unwrap(),
    );
    let added = [(); 9].map(|()| builder.add_object(&shape, material).is_ok());
    assert_eq!(added, [true, true, true, true, true, true, true, true, false]);
    assert!(
        builder
            .build(&Camera::new([0.0; 3]), &Screen::new(&[2, 2]).unwrap())
            .unwrap()
            .scene()
            .pixels()
            .eq([[9; 3]; 4])
    );
}

#[test]
fn a_full_room_names_what_to_raise() {
    let mut builder =
        SceneBuilder::<f32, 3, room!(objects: 1, patches: 1)>::new(Shading::phong()).unwrap();
    let white = builder.add_material(Material::new([255; 3])).unwrap();
    let shaded = flat_patch().with_shading_normals([[[0.0, 0.0, 1.0]; 4]; 4]).unwrap();
    let triangle = Triangle::new([[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]]);
    let colors = Keyframes::new(&[(0.0, [0; 3]), (1.0, [9; 3])]);
    for (error, remedy) in [
        (builder.add_material(Material::new([0; 3])).err(), "raise `objects`"),
        (builder.add_shell(&Shell::ball(1.0).unwrap(), [1; 3]).err(), "raise `patches`"),
        (builder.add_patches(&[shaded]).err(), "give `shading_normals: true`"),
        (builder.add_light(Light::point([0.0; 3])).err(), "raise `lights`"),
        (builder.animate(Animation::Color(white, colors)).err(), "raise `keyframe_numbers`"),
        (builder.add_mesh([triangle]).err(), "raise `triangles`"),
    ] {
        let error = error.expect(remedy).to_string();
        assert!(error.ends_with(&format!("{remedy} in `room!`")), "{error}");
    }
}

/// A hand on a forearm that swings on an arm that spins, beside a post that stands still.
fn arm<S: Scalar>() -> StoredScene<S, 2, Room> {
    let mut builder = builder();
    let material = builder.add_material(Material::new([255; 3])).unwrap();
    let shoulder = builder
        .add_part(None, &Transform::translation([10.0, 0.0]), Motion::Spin([0, 1], 45.0))
        .unwrap();
    let swing = Keyframes::new(&[(0.0, 0.0), (2.0, 90.0)]).with_period(4.0);
    let elbow = builder
        .add_part(shoulder, &Transform::translation([3.0, 0.0]), Motion::Turn([0, 1], swing))
        .unwrap();
    builder.add_object(&Shape::ball([-5.0, 0.0], 0.5).unwrap(), material).unwrap();
    builder.add_object_on(elbow, &Shape::ball([2.0, 0.0], 0.5).unwrap(), material).unwrap();
    builder.build(&Camera::new([0.0; 2]), &Screen::new(&[1]).unwrap()).unwrap()
}

/// Checks that the hand is where the two angles put it, by a ray from its centre.
fn assert_hand<S: Scalar>(stored: &StoredScene<S, 2, Room>, time: Time, shoulder: f64, elbow: f64) {
    let along = |degrees: f64| Vector([degrees.to_radians().cos(), degrees.to_radians().sin()]);
    let center = Vector([10.0, 0.0]) + along(shoulder) * 3.0 + along(shoulder + elbow) * 2.0;
    let mut stage = Stage::<S, 2, Room>::new();
    let scene = stored.scene().at(time, &mut stage).unwrap();
    for direction in [[1.0, 0.0], [0.0, 1.0]] {
        let hit = scene.nearest_hit(&Ray::new(center, direction).unwrap()).unwrap();
        assert!(
            hit.object == 1 && (hit.distance.to_f64() - 0.5).abs() < 1e-3,
            "{} at {time:?}: {hit:?}",
            S::NAME
        );
    }
    assert_eq!(scene.nearest_hit(&Ray::new([0.0; 2], [-1.0, 0.0]).unwrap()).unwrap().object, 0);
}

#[test]
fn motion_is_the_same_after_sixty_days_and_across_a_counters_wrap() {
    fn check<S: Scalar>() {
        let stored = arm::<S>();
        let expected = |millis: u64| {
            let (spun, swung) = (
                (millis % 8000) as f64 / 8000.0,
                1.0 - ((millis % 4000) as f64 / 2000.0 - 1.0).abs(),
            );
            (
                360.0 * spun,
                90.0 * if swung < 0.5 {
                    2.0 * swung * swung
                } else {
                    1.0 - 2.0 * (1.0 - swung).powi(2)
                },
            )
        };
        for start in [0, 60 * 86_400_000] {
            for millis in (start..start + 8000).step_by(37) {
                assert_hand(
                    &stored,
                    Time::from_millis(millis),
                    expected(millis).0,
                    expected(millis).1,
                );
            }
        }
        let mut clock = Clock::from_millis(0);
        for millis in (1 << 32) - 50..(1 << 32) + 50 {
            assert_hand(&stored, clock.read(millis as u32), expected(millis).0, expected(millis).1);
        }
        assert_hand(&stored, Time::from_micros(0_u64.wrapping_sub(1_000_000)), -45.0, 45.0);
    }
    check::<f32>();
    check::<Fixed>();
}

#[test]
fn a_stage_that_is_too_small_is_an_error() {
    let (stored, mut stage) = (arm::<f32>(), Stage::<_, 2, room!(objects: 1)>::new());
    assert!(matches!(stored.scene().at(Time::ZERO, &mut stage), Err(Error::Full { .. })));
}

#[test]
fn fixed_point_refuses_a_motion_that_can_leave_its_range() {
    let mut builder = builder::<Fixed, 2>();
    let (material, here) =
        (builder.add_material(Material::new([255; 3])).unwrap(), Transform::identity());
    let out_of_range = |result: Result<(), Error>| matches!(result, Err(Error::OutOfRange { .. }));
    assert!(out_of_range(
        builder
            .add_part(
                None,
                &here,
                Motion::Move(Keyframes::new(&[(0.0, [0.0; 2]), (1.0, [3000.0, 0.0])]))
            )
            .map(drop)
    ));

    let growing = builder
        .add_part(
            None,
            &here,
            Motion::Stretch(Keyframes::new(&[(0.0, [1.0; 2]), (1.0, [100.0; 2])])),
        )
        .unwrap();
    assert!(out_of_range(builder.add_object_on(
        growing,
        &Shape::ball([30.0, 0.0], 1.0).unwrap(),
        material
    )));
    assert_eq!(
        builder.add_object_on(growing, &Shape::ball([3.0, 0.0], 1.0).unwrap(), material),
        Ok(())
    );

    // A light's path and its part are each in range alone, so whichever comes second is refused.
    let path = [(0.0, [1.0, 0.0]), (1.0, [50.0, 0.0])];
    let [carried, moving] = [(); 2].map(|()| builder.add_light(Light::point([1.0, 0.0])).unwrap());
    builder.attach_light(carried, growing).unwrap();
    assert!(out_of_range(
        builder.animate(Animation::LightPosition(carried, Keyframes::new(&path)))
    ));
    builder.animate(Animation::LightPosition(moving, Keyframes::new(&path))).unwrap();
    assert!(out_of_range(builder.attach_light(moving, growing)));
    assert!(builder.build(&Camera::new([0.0; 2]), &Screen::new(&[1]).unwrap()).is_ok());
}
