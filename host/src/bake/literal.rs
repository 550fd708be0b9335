//! Records as Rust expressions. Each is taken apart field by field, so a field that is added to the
//! core stops this from compiling until it is listed.

use raystrip_core::internal::*;
use raystrip_core::interpolation::Biquadratic;
use raystrip_core::{Bounds, Chip, Collapse, Fixed, Transform, Vector};

pub trait Literal {
    /// A constant expression with exactly this value.
    fn literal(&self) -> String;
}

macro_rules! as_debug {
    ($($prefix:literal $type:ty),*) => {$(
        impl Literal for $type {
            fn literal(&self) -> String {
                format!("{}{self:?}", $prefix)
            }
        }
    )*};
}

as_debug!("" bool, "" u8, "" u16, "" u32, "" Link, "" NormalNet, "" Rate, "Pose::" Pose, "Chip::" Chip, "Collapse::" Collapse);

impl<const N: usize> Literal for CoarseBox<N> {
    fn literal(&self) -> String {
        format!("{self:?}")
    }
}

impl Literal for f32 {
    fn literal(&self) -> String {
        format!("f32::from_bits({:#x})", self.to_bits())
    }
}

impl Literal for Fixed {
    fn literal(&self) -> String {
        format!("q({})", self.to_bits())
    }
}

impl<T: Literal, const N: usize> Literal for [T; N] {
    fn literal(&self) -> String {
        format!("[{}]", joined(N, ", ", &|i| self[i].literal()))
    }
}

impl<T: Literal> Literal for &[T] {
    fn literal(&self) -> String {
        format!("&[{}]", joined(self.len(), "", &|i| format!("\n        {},", self[i].literal())))
    }
}

/// A board has no SIMD lanes to use them.
impl<S> Literal for &[WideNode<S>] {
    fn literal(&self) -> String {
        "&[]".into()
    }
}

impl<T: Literal> Literal for Option<T> {
    fn literal(&self) -> String {
        self.as_ref().map_or("None".into(), |value| call("Some", &[value]))
    }
}

impl<T: Literal> Literal for Maybe<T> {
    fn literal(&self) -> String {
        self.get().map_or("Maybe::None".into(), |value| call("Maybe::Some", &[value]))
    }
}

// These three take `dyn`, so that every number type and dimension shares one copy.
fn joined(count: usize, separator: &str, item: &dyn Fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(item)).join(separator)
}

/// `name(a, b, …)`.
fn call(name: &str, arguments: &[&dyn Literal]) -> String {
    format!("{name}({})", joined(arguments.len(), ", ", &|i| arguments[i].literal()))
}

/// `name { a: …, b: … }`.
fn with_fields(name: &str, fields: &[(&str, &dyn Literal)]) -> String {
    let field = |i: usize| format!("{}: {}", fields[i].0, fields[i].1.literal());
    format!("{name} {{ {} }}", joined(fields.len(), ", ", &field))
}

/// Implements [`Literal`] for types with the parameters `S` and, where named, `N`.
macro_rules! literals {
    ($(<$($s:ident $(, $n:ident)?)?> $type:ty => |$value:pat_param| $text:expr;)*) => {$(
        impl<$($s: Literal + Copy $(, const $n: usize)?)?> Literal for $type {
            fn literal(&self) -> String {
                let $value = self;
                $text
            }
        }
    )*};
}

macro_rules! structs {
    ($(<$($s:ident $(, $n:ident)?)?> $name:ident $(<$($parameter:tt),*>)? { $($field:ident),* })*) => {
        literals! {$(
            <$($s $(, $n)?)?> $name $(<$($parameter),*>)? => |$name { $($field),* }| {
                with_fields(stringify!($name), &[$((stringify!($field), $field)),*])
            };
        )*}
    };
}

structs! {
    <S, N> Bounds<S, N> { min, max }
    <S, N> Branch<S, N> { bounds, link }
    <S> Body<S> { pieces, root, wide_root, radius, outbound, is_closed, has_clearance }
    <S, N> Placement<S, N> { center, local_from_world, pose, scale, per_scale }
    <S> Reciprocal<S> { fine, coarse }
    <S, N> Object<S, N> { form, placement, material }
    <S> PatchRecord<S> { cone, cone_at_origin, depth, depth_at_origin, height, curviest, rim, tolerance, skirt, settled, clearance }
    <S> TriangleRecord<S> { corners, facing, clearance }
    <S> Finish<S> { diffuse, specular, shininess, glow }
    <S> Optics<S> { mirror, transparency, ior }
    <S> MaterialRecord<S> { color, other_corners, finish, optics, shadows }
    <S, N> LightRecord<S, N> { spread, position, direction, color, intensity, range, shadows }
    <S> ShadingRecord<S> { falloff, ambient, background, bounces, has_shadowless }
    <S, N> Eye<S, N> { position, axes, spread, lens }
    <S> Lens<S> { is_parallel, shift, slant, plane, near, far, viewport_offset, viewport_size }
    <S, N> ScreenRecord<S, N> { size, axes, collapse, hidden_spread, samples, offset, antialias }
    <> Track { rate, first_start, stretches, first_curve }
    <S> Tracks<'_, S> { starts, curves }
    <S, N> Part<S, N> { parent, parent_from_joint, joint }
    <S, N> Rider<S, N> { object, part, sizes, part_from_local }
    <S> Change<S> { target, track }
    <S, N> Rig<'_, S, N> { parts, riders, carried_lights, camera_part, changes, tracks }
    <S, N> Records<'_, S, N> { objects, nodes, root, coarse_boxes, patches, patch_normals, patch_nodes, triangles, vertices, triangle_nodes, free_forms, free_form_nodes, wide_nodes, materials, lights, shading, eye, screen, solver, rig }
    <> StripRecord { chip, order, width, count, reversed, serpentine, gamma, brightness, dither, limit, white_milliamps }
}

literals! {
    <S, N> Vector<S, N> => |Vector(parts)| call("Vector", &[parts]);
    <S, N> Matrix<S, N> => |Matrix(rows)| call("Matrix", &[rows]);
    <S> Biquadratic<S> => |surface| call("biquadratic", &[&biquadratic_terms(surface)]);
    <S> raystrip_core::Solver<S> => |_| "Solver::stepped()".into();
    <S, N> Transform<S, N> => |transform| {
        let (matrices, scale, origin, keeps_angles) = transform_parts(transform);
        format!("transform({})", call("", &[&matrices, &scale, &origin, &keeps_angles]))
    };
    <S, N> Form<S, N> => |form| match form {
        Form::Ball => "Form::Ball".into(),
        Form::Box(half) => call("Form::Box", &[half]),
        Form::Simplex(sizes) => call("Form::Simplex", &[sizes]),
        Form::Body(body) => call("Form::Body", &[body]),
    };
    <> Pieces => |pieces| format!("Pieces::{pieces:?}");
    <> raystrip_core::FreeForm => |_| unreachable!("only f64 holds free-form patches, and no board uses it");
    <S> Spread<S> => |spread| match spread {
        Spread::Point => "Spread::Point".into(),
        Spread::Spot { edge, fade } => with_fields("Spread::Spot", &[("edge", edge), ("fade", fade)]),
        Spread::Plane => "Spread::Plane".into(),
        Spread::Distant => "Spread::Distant".into(),
    };
    <> Joint => |joint| match joint {
        Joint::Still => "Joint::Still".into(),
        Joint::Move(track) => call("Joint::Move", &[track]),
        Joint::Stretch(track) => call("Joint::Stretch", &[track]),
        Joint::Turn(plane, track) => call("Joint::Turn", &[plane, track]),
        Joint::Spin(plane, rate) => call("Joint::Spin", &[plane, rate]),
    };
    <S> Target<S> => |target| match target {
        Target::Color(index) => call("Target::Color", &[index]),
        Target::LightColor(index) => call("Target::LightColor", &[index]),
        Target::LightIntensity(index) => call("Target::LightIntensity", &[index]),
        Target::LightPosition(index) => call("Target::LightPosition", &[index]),
        Target::LightDirection(index) => call("Target::LightDirection", &[index]),
        Target::CameraPosition => "Target::CameraPosition".into(),
        Target::CameraAim(up) => call("Target::CameraAim", &[up]),
        Target::CameraSpread => "Target::CameraSpread".into(),
        Target::Background => "Target::Background".into(),
        Target::Ambient => "Target::Ambient".into(),
        Target::Offset(axis) => call("Target::Offset", &[axis]),
    };
}
