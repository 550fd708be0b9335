//! Chooses an adapter, and asks no more of it than the shaders use.

use super::shader::{FIRST_PAGE, TILE};
use crate::error::{Error, Result};
use wgpu::{Adapter, AdapterInfo, Device, Limits, Queue};

/// A scene's records lie in up to so many pages of up to so many bytes.
const PAGES: u32 = 6;
const PAGE_BYTES: u64 = 128 << 20;

/// Of the bindings before the pages, all but the header are storage buffers.
pub const OTHER_STORAGE_BUFFERS: u32 = FIRST_PAGE - 1;

/// The most workgroups along one axis that every interface allows.
pub const MOST_GROUPS: u32 = 65_535;

pub type Opened = (AdapterInfo, Device, Queue);

/// The adapters that may be used, the most powerful first.
pub fn candidates() -> Result<Vec<Adapter>> {
    let mut settings = wgpu::InstanceDescriptor::new_without_display_handle();
    settings.flags = wgpu::InstanceFlags::empty();
    let instance = wgpu::Instance::new(settings.with_env());
    let mut adapters = pollster::block_on(instance.enumerate_adapters(wgpu::Backends::all()));
    if adapters.is_empty() {
        return Err(Error::new("there is no GPU adapter for Vulkan, Metal or DX12").with_help(
            "install the graphics driver, or leave out `--backend gpu`; on Debian, `mesa-vulkan-drivers` has one in software",
        ));
    }
    use wgpu::DeviceType::{Cpu, DiscreteGpu, IntegratedGpu};
    let rank = |adapter: &wgpu::Adapter| match adapter.get_info().device_type {
        DiscreteGpu => 0,
        IntegratedGpu => 1,
        Cpu => 3,
        _ => 2,
    };
    adapters.sort_by_key(rank);
    let names: Vec<_> = adapters.iter().map(|adapter| adapter.get_info().name).collect();
    let wanted = std::env::var("WGPU_ADAPTER_NAME").unwrap_or_default();
    adapters
        .retain(|adapter| adapter.get_info().name.to_lowercase().contains(&wanted.to_lowercase()));
    if adapters.is_empty() {
        return Err(Error::new(format!(
            "no GPU adapter's name contains `{wanted}`, which WGPU_ADAPTER_NAME asks for"
        ))
        .with_help(format!("the adapters are `{}`", names.join("`, `"))));
    }
    Ok(adapters)
}

/// The first that opens, given each with the limits to ask of it.
pub fn open_first(adapters: impl IntoIterator<Item = (Adapter, Limits)>) -> Result<Opened> {
    let mut failures = Vec::new();
    for (adapter, required_limits) in adapters {
        let info = adapter.get_info();
        let request = wgpu::DeviceDescriptor { required_limits, ..Default::default() };
        match pollster::block_on(adapter.request_device(&request)) {
            Ok((device, queue)) => return Ok((info, device, queue)),
            Err(cause) => {
                failures.push(format!("{} through {:?}: {cause}", info.name, info.backend))
            }
        }
    }
    Err(Error::new(format!("cannot use the GPU {}", failures.join("; nor "))))
}

/// What the shaders cannot do without, and as much room for pages as is offered. For what they do
/// not use, such as textures, whatever is offered will do.
pub fn needed(offered: &Limits) -> Limits {
    let storage_buffers = offered.max_storage_buffers_per_shader_stage;
    Limits {
        max_storage_buffers_per_shader_stage: storage_buffers
            .clamp(OTHER_STORAGE_BUFFERS + 1, OTHER_STORAGE_BUFFERS + PAGES),
        max_storage_buffer_binding_size: PAGE_BYTES
            .min(offered.max_storage_buffer_binding_size)
            .min(offered.max_buffer_size),
        max_compute_invocations_per_workgroup: TILE * TILE,
        max_compute_workgroup_size_x: TILE * TILE,
        max_compute_workgroup_size_y: TILE,
        max_compute_workgroup_size_z: 1,
        max_compute_workgroups_per_dimension: MOST_GROUPS,
        max_compute_workgroup_storage_size: 0,
        ..Limits::default().or_worse_values_from(offered)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Gpu, SceneFile};
    use raystrip_core::Time;

    /// Less than WebGPU's defaults in every way, as on a Raspberry Pi, and with little memory.
    fn modest() -> Limits {
        Limits {
            max_storage_buffer_binding_size: 100_000,
            max_compute_invocations_per_workgroup: 128,
            max_compute_workgroup_storage_size: 0,
            ..Limits::downlevel_defaults()
        }
    }

    #[test]
    fn a_modest_adapter_will_do_but_not_one_that_cannot_compute() {
        assert!(needed(&modest()).check_limits(&modest()));
        let no_compute = Limits::downlevel_webgl2_defaults();
        assert!(!needed(&no_compute).check_limits(&no_compute));
    }

    #[test]
    #[ignore = "needs a GPU adapter; tests/run runs it"]
    fn the_next_adapter_is_tried_and_draws_alike_within_its_limits() {
        let adapter = || candidates().unwrap().swap_remove(0);
        let failing = || (adapter(), Limits::unlimited());
        let error = open_first([failing(), failing()]).unwrap_err().to_string();
        assert_eq!(error.matches(&adapter().get_info().name).count(), 2, "{error}");

        let second = Gpu::on(open_first([failing(), (adapter(), needed(&modest()))]).unwrap());
        assert_eq!(second.device.limits().max_storage_buffers_per_shader_stage, 4);
        let stored =
            SceneFile::open("jar").unwrap().with_size(&[200, 150]).compile::<f32, 3>().unwrap();
        let picture = |gpu: Gpu| gpu.upload(&stored.scene()).unwrap().render(Time::ZERO).unwrap();
        assert!(picture(second) == picture(Gpu::new().unwrap()));
    }
}
