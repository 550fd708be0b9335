//! Puts the shader's source together for one kind of scene.

use super::layout::{Field, Header, reader};
use raystrip_core::Ray;
use raystrip_core::internal::{
    LightRecord, MAX_DEPTH, MaterialRecord, Node, Object, PatchRecord, Precision, TriangleRecord,
};

/// The side of a workgroup's square of pixels.
pub const TILE: u32 = 8;

/// The binding of the first page of the scene's memory.
pub const FIRST_PAGE: u32 = 3;

/// The size of `Progress` in `eye.wgsl`.
pub const PROGRESS_BYTES: u64 = 96;

const KERNEL: [&str; 13] = [
    include_str!("wgsl/algebra.wgsl"),
    include_str!("wgsl/records.wgsl"),
    include_str!("wgsl/roots.wgsl"),
    include_str!("wgsl/closed_form.wgsl"),
    include_str!("wgsl/radicals.wgsl"),
    include_str!("wgsl/shape.wgsl"),
    include_str!("wgsl/patch.wgsl"),
    include_str!("wgsl/triangle.wgsl"),
    include_str!("wgsl/hierarchy.wgsl"),
    include_str!("wgsl/cast.wgsl"),
    include_str!("wgsl/shading.wgsl"),
    include_str!("wgsl/eye.wgsl"),
    include_str!("wgsl/entries.wgsl"),
];

/// What a shader is specialised for, besides the dimension.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variant {
    pub is_closed_form: bool,
    pub pages: usize,
    pub page_quads: usize,
}

pub fn source<const N: usize>(variant: Variant) -> String {
    let wholes = [
        ("N", N),
        ("STEPS", f32::STEPS as usize),
        ("DIP_STEPS", f32::DIP_STEPS as usize),
        ("MAX_DEPTH", MAX_DEPTH),
        ("TILE", TILE as usize),
        ("HEADER_QUADS", Header::<N>::quads()),
    ];
    let floats = [
        ("EPSILON", <f32 as Precision>::EPSILON),
        ("SETTLED", f32::SETTLED),
        ("TINY", f32::TINY),
        ("WORLD", f32::WORLD),
        // Clear of the edge, where a driver's reading of the digits could round up.
        ("MAX", 0.5 * <f32 as Precision>::MAX),
    ];
    let mut source = format!("const CLOSED_FORM = {};\n", variant.is_closed_form);
    source.extend(wholes.map(|(name, value)| format!("const {name} = {value}u;\n")));
    source.extend(floats.map(|(name, value)| format!("const {name}: f32 = {value:e};\n")));
    source.extend(KERNEL);
    source.extend([
        pages(variant),
        reader::<Header<'_, N>>("header", "header_quad"),
        reader::<Ray<f32, N>>("ray", "ray_quad"),
        reader::<Node<f32, N>>("node", "scene_quad"),
        reader::<Object<f32, N>>("object", "scene_quad"),
        reader::<PatchRecord<f32>>("patch", "scene_quad"),
        reader::<TriangleRecord<f32>>("triangle", "scene_quad"),
        reader::<MaterialRecord<f32>>("material", "scene_quad"),
        reader::<LightRecord<f32, N>>("light", "scene_quad"),
    ]);
    source
}

/// The scene's memory, and the function that fetches a quad from whichever page has it.
fn pages(Variant { pages, page_quads, .. }: Variant) -> String {
    let (mut bindings, mut choices) = (String::new(), String::new());
    for (page, binding) in (0..pages).zip(FIRST_PAGE..) {
        bindings +=
            &format!("@group(0) @binding({binding}) var<storage> page{page}: array<vec4u>;\n");
        if page > 0 {
            let start = page * page_quads;
            choices = format!(
                "    if index >= {start} {{ return page{page}[index - {start}]; }}\n{choices}"
            );
        }
    }
    format!(
        "{bindings}fn scene_quad(index: u32) -> vec4u {{\n{choices}    return page0[index];\n}}\n"
    )
}

#[cfg(test)]
mod tests {
    use super::super::layout::STRUCTS;
    use super::*;
    use wgpu::naga::valid::{Capabilities, ValidationFlags, Validator};
    use wgpu::naga::{Module, TypeInner, front::wgsl};

    /// The readers build each struct from the fields in Rust, so this checks their types too.
    fn valid<const N: usize>(is_closed_form: bool) -> Module {
        let source = source::<N>(Variant { is_closed_form, pages: N, page_quads: 64 });
        let module = wgsl::parse_str(&source)
            .unwrap_or_else(|error| panic!("{}", error.emit_to_string(&source)));
        Validator::new(ValidationFlags::all(), Capabilities::empty())
            .validate(&module)
            .unwrap_or_else(|error| panic!("{}", error.emit_to_string(&source)));
        module
    }

    fn fields_and_bytes(module: &Module, name: &str) -> (Vec<String>, u32) {
        let kind = module.types.iter().find(|(_, kind)| kind.name.as_deref() == Some(name));
        let Some(TypeInner::Struct { members, span }) = kind.map(|(_, kind)| &kind.inner) else {
            panic!("the shader has no struct {name}")
        };
        (members.iter().filter_map(|member| member.name.clone()).collect(), *span)
    }

    #[test]
    fn the_shaders_records_are_the_cores_in_every_dimension() {
        for module in [
            valid::<2>(false),
            valid::<3>(false),
            valid::<3>(true),
            valid::<4>(false),
            valid::<5>(false),
            valid::<6>(true),
        ] {
            for (name, fields) in STRUCTS {
                assert_eq!(fields_and_bytes(&module, name).0, *fields, "{name}");
            }
            assert_eq!(u64::from(fields_and_bytes(&module, "Progress").1), PROGRESS_BYTES);
        }
    }
}
