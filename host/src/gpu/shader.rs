//! Puts the shader's source together for one kind of scene.

use super::layout::{Field, Header, reader, structs};
use raystrip_core::Ray;
use raystrip_core::internal::{
    Facet, Haze, LightRecord, MAX_DEPTH, MOST_WAITING, MaterialRecord, Node, NormalNet, Object,
    PaintRecord, PaletteRecord, PatchRecord, Precision,
};

/// The side of a workgroup's square of pixels.
pub const TILE: u32 = 8;

/// The binding of the first page of the scene's memory.
pub const FIRST_PAGE: u32 = 3;

/// The size of `Progress` in `eye.wgsl`.
pub const PROGRESS_BYTES: u64 = 96;

/// The size of `Traveller` in `bounce.wgsl`.
pub const TRAVELLER_BYTES: u64 = 1136;

const KERNEL: [&str; 18] = [
    include_str!("wgsl/algebra.wgsl"),
    include_str!("wgsl/records.wgsl"),
    include_str!("wgsl/roots.wgsl"),
    include_str!("wgsl/closed_form.wgsl"),
    include_str!("wgsl/radicals.wgsl"),
    include_str!("wgsl/shape.wgsl"),
    include_str!("wgsl/patch.wgsl"),
    include_str!("wgsl/normals.wgsl"),
    include_str!("wgsl/triangle.wgsl"),
    include_str!("wgsl/hierarchy.wgsl"),
    include_str!("wgsl/paint.wgsl"),
    include_str!("wgsl/cast.wgsl"),
    include_str!("wgsl/shading.wgsl"),
    include_str!("wgsl/air.wgsl"),
    include_str!("wgsl/inside.wgsl"),
    include_str!("wgsl/eye.wgsl"),
    include_str!("wgsl/bounce.wgsl"),
    include_str!("wgsl/entries.wgsl"),
];

/// What a shader is specialised for, besides the dimension.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variant {
    pub is_closed_form: bool,
    pub has_paints: bool,
    pub has_air: bool,
    pub is_inside: bool,
    pub pages: usize,
    pub page_quads: usize,
}

pub fn source<const N: usize>(variant: Variant) -> String {
    let wholes = [
        ("N", N),
        ("STEPS", f32::STEPS as usize),
        ("DIP_STEPS", f32::DIP_STEPS as usize),
        ("MAX_DEPTH", MAX_DEPTH),
        ("MOST_WAITING", MOST_WAITING),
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
    let flags = [
        ("CLOSED_FORM", variant.is_closed_form),
        ("HAS_PAINTS", variant.has_paints),
        ("HAS_AIR", variant.has_air),
        ("IS_INSIDE", variant.is_inside),
    ];
    let mut source =
        String::from_iter(flags.map(|(name, value)| format!("const {name} = {value};\n")));
    source.extend(wholes.map(|(name, value)| format!("const {name} = {value}u;\n")));
    source.extend(floats.map(|(name, value)| format!("const {name}: f32 = {value:e};\n")));
    source.extend(KERNEL);
    source.extend([
        structs(),
        pages(variant),
        reader::<Header<'_, N>>("header", "header_quad"),
        reader::<Ray<f32, N>>("ray", "ray_quad"),
        reader::<Node<f32, N>>("node", "scene_quad"),
        reader::<Object<f32, N>>("object", "scene_quad"),
        reader::<PatchRecord<f32>>("patch", "scene_quad"),
        reader::<NormalNet>("normal_net", "scene_quad"),
        reader::<Facet<f32>>("triangle", "scene_quad"),
        reader::<MaterialRecord<f32>>("material", "scene_quad"),
        reader::<Haze<f32, N>>("haze", "scene_quad"),
        reader::<PaintRecord<f32, N>>("paint", "scene_quad"),
        reader::<PaletteRecord>("palette", "scene_quad"),
        reader::<LightRecord<f32, N>>("light", "scene_quad"),
        reader::<[f32; 3]>("place", "scene_quad"),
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
    use super::*;
    use naga::back::{hlsl, msl, spv};
    use naga::valid::{Capabilities, ModuleInfo, ValidationFlags, Validator};
    use naga::{Block, Expression, Module, ShaderStage, Statement, TypeInner, front::wgsl};

    fn valid<const N: usize>(is_closed_form: bool) -> (Module, ModuleInfo) {
        let source = source::<N>(Variant {
            is_closed_form,
            has_paints: is_closed_form,
            has_air: is_closed_form,
            is_inside: is_closed_form,
            pages: N - 1,
            page_quads: 64,
        });
        let module = wgsl::parse_str(&source)
            .unwrap_or_else(|error| panic!("{}", error.emit_to_string(&source)));
        let info = Validator::new(ValidationFlags::all(), Capabilities::empty())
            .validate(&module)
            .unwrap_or_else(|error| panic!("{}", error.emit_to_string(&source)));
        (module, info)
    }

    fn variants() -> impl Iterator<Item = (Module, ModuleInfo)> {
        let dimensions = [valid::<2>, valid::<3>, valid::<4>, valid::<5>, valid::<6>];
        dimensions.into_iter().flat_map(|valid| [valid(false), valid(true)])
    }

    #[test]
    fn the_buffers_have_room_for_the_shaders_structs() {
        let (module, _) = valid::<3>(false);
        for (name, bytes) in [("Progress", PROGRESS_BYTES), ("Traveller", TRAVELLER_BYTES)] {
            let kind = module.types.iter().find(|(_, kind)| kind.name.as_deref() == Some(name));
            assert_eq!(u64::from(kind.unwrap().1.inner.size(module.to_ctx())), bytes);
        }
    }

    #[test]
    fn every_variant_translates_for_dx12_metal_and_vulkan() {
        for (module, info) in variants() {
            for entry in ["render", "follow", "trace"] {
                let entry_point = Some((ShaderStage::Compute, entry.to_owned()));
                let (options, mut text) = (hlsl::Options::default(), String::new());
                let pipeline = hlsl::PipelineOptions {
                    entry_point: entry_point.clone(),
                    ..Default::default()
                };
                let written =
                    hlsl::Writer::new(&mut text, &options, &pipeline).write(&module, &info, None);
                assert!(matches!(written.unwrap().entry_point_names[..], [Ok(_)]));

                let pipeline = msl::PipelineOptions { entry_point, ..Default::default() };
                let options = msl::Options { lang_version: (2, 0), ..Default::default() };
                let written = msl::write_string(&module, &info, &options, &pipeline);
                assert!(matches!(written.unwrap().1.entry_point_names[..], [Ok(_)]));

                let pipeline = spv::PipelineOptions {
                    shader_stage: ShaderStage::Compute,
                    entry_point: entry.into(),
                };
                spv::write_vec(&module, &info, &Default::default(), Some(&pipeline)).unwrap();
            }
        }
    }

    fn statements(block: &Block) -> Vec<&Statement> {
        let inner = block.iter().flat_map(|statement| match statement {
            Statement::Block(block) => vec![block],
            Statement::If { accept, reject, .. } => vec![accept, reject],
            Statement::Loop { body, continuing, .. } => vec![body, continuing],
            Statement::Switch { cases, .. } => cases.iter().map(|case| &case.body).collect(),
            _ => Vec::new(),
        });
        block.iter().chain(inner.flat_map(statements)).collect()
    }

    /// FXC is what DX12 falls back on. It takes the two switches on an object's form, and no other has been tried.
    #[test]
    fn nothing_that_fxc_refuses_is_used() {
        let ((module, info), mut switching) = (valid::<3>(true), Vec::new());
        for (handle, function) in module.functions.iter() {
            for statement in statements(&function.body) {
                if let Statement::Store { pointer, .. } = *statement
                    && let Expression::Access { base, .. } = function.expressions[pointer]
                {
                    let stored = info[handle][base]
                        .ty
                        .inner_with(&module.types)
                        .pointer_base_type()
                        .unwrap();
                    let is_array =
                        matches!(stored.inner_with(&module.types), TypeInner::Array { .. });
                    assert!(
                        is_array,
                        "{:?} stores into a vector at a run-time index",
                        function.name
                    );
                } else if let Statement::Switch { .. } = statement {
                    switching.extend(function.name.as_deref());
                }
            }
        }
        switching.sort_unstable();
        assert_eq!(switching, ["local_surface"]);
    }
}
