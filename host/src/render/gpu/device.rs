//! The adapter, and its faults as errors.

use super::shader::{self, Variant};
use crate::error::{Error, Result};
use std::collections::HashMap;
use std::fmt::{self, Display};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, OnceLock, PoisonError, mpsc};

/// A graphics adapter that is open for rendering. Clones share it, and the shaders compiled for it.
///
/// It displays as the adapter's name and interface, and says so if it is software.
#[derive(Clone, Debug)]
pub struct Gpu {
    pub(super) device: wgpu::Device,
    pub(super) queue: wgpu::Queue,
    info: wgpu::AdapterInfo,
    /// The first thing that went wrong. Nothing that the device does after it can be trusted.
    fault: Arc<OnceLock<String>>,
    programs: Arc<Mutex<Programs>>,
}

/// By the dimension, the variant and the entry point.
type Programs = HashMap<(usize, Variant, &'static str), wgpu::ComputePipeline>;

impl Gpu {
    /// Opens the most powerful adapter, or the one whose name contains `WGPU_ADAPTER_NAME`, with
    /// WebGPU's default limits.
    ///
    /// # Errors
    /// There is no such adapter, or it does not reach those limits.
    pub fn new() -> Result<Self> {
        let adapter = pollster::block_on(choose_adapter())?;
        let info = adapter.get_info();
        let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))
            .map_err(|cause| Error::new(format!("cannot use the GPU {}: {cause}", info.name)))?;
        let fault = Arc::new(OnceLock::new());
        let (on_error, on_loss) = (fault.clone(), fault.clone());
        device.on_uncaptured_error(Arc::new(move |error| {
            on_error.get_or_init(|| match error {
                wgpu::Error::OutOfMemory { .. } => "it is out of memory".into(),
                error => error.to_string(),
            });
        }));
        device.set_device_lost_callback(move |reason, message| {
            on_loss.get_or_init(|| format!("the device was lost ({reason:?}) {message}"));
        });
        Ok(Self { device, queue, info, fault, programs: Arc::default() })
    }

    /// Whether it is a program on the CPU, which shows what a GPU would draw but not how fast.
    pub fn is_software(&self) -> bool {
        self.info.device_type == wgpu::DeviceType::Cpu
    }

    /// `Ok` unless the device has failed.
    pub(super) fn check(&self) -> Result<()> {
        self.fault.get().map_or(Ok(()), |cause| Err(self.failure(cause.trim_end())))
    }

    pub(super) fn failure(&self, cause: impl Display) -> Error {
        Error::new(format!("the GPU {} failed: {cause}", self.info.name))
    }

    pub(super) fn buffer(&self, bytes: u64, usage: wgpu::BufferUsages) -> wgpu::Buffer {
        let (size, usage) = (bytes.max(256), usage | wgpu::BufferUsages::COPY_DST);
        self.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size,
            usage,
            mapped_at_creation: false,
        })
    }

    /// One of the shader's entry points, compiled on first use.
    pub(super) fn program<const N: usize>(
        &self,
        variant: Variant,
        entry: &'static str,
    ) -> Result<wgpu::ComputePipeline> {
        let compile = || {
            let source = wgpu::ShaderSource::Wgsl(shader::source::<N>(variant).into());
            self.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label: Some(entry),
                layout: None,
                module: &self
                    .device
                    .create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source }),
                entry_point: Some(entry),
                compilation_options: Default::default(),
                cache: None,
            })
        };
        let mut programs = self.programs.lock().unwrap_or_else(PoisonError::into_inner);
        let program = programs.entry((N, variant, entry)).or_insert_with(compile).clone();
        self.check().map(|()| program)
    }

    /// Waits for the work so far, and lends the first words of a buffer.
    pub(super) fn read<T>(
        &self,
        buffer: &wgpu::Buffer,
        words: usize,
        look: impl FnOnce(&[u32]) -> T,
    ) -> Result<T> {
        let (range, (sender, mapped)) = (..4 * words as u64, mpsc::channel());
        buffer.map_async(wgpu::MapMode::Read, range, move |result| drop(sender.send(result)));
        self.check()?;
        // wgpu panics if the device is lost while it waits.
        let waited = catch_unwind(AssertUnwindSafe(|| {
            self.device.poll(wgpu::PollType::wait_indefinitely())
        }));
        self.check()?;
        waited
            .map_err(|_| self.failure("the device was lost"))?
            .map_err(|cause| self.failure(cause))?;
        mapped.recv().map_err(|cause| self.failure(cause))?.map_err(|cause| self.failure(cause))?;
        let seen = look(bytemuck::cast_slice(
            &buffer.get_mapped_range(range).map_err(|cause| self.failure(cause))?,
        ));
        buffer.unmap();
        Ok(seen)
    }
}

async fn choose_adapter() -> Result<wgpu::Adapter> {
    let mut settings = wgpu::InstanceDescriptor::new_without_display_handle();
    settings.flags = wgpu::InstanceFlags::empty();
    let instance = wgpu::Instance::new(settings.with_env());
    let mut adapters = instance.enumerate_adapters(wgpu::Backends::all()).await;
    if adapters.is_empty() {
        return Err(Error::new("there is no GPU adapter for Vulkan, Metal or DX12").with_help(
            "install the graphics driver, or leave out `--backend gpu`; on Debian, `mesa-vulkan-drivers` has one in software",
        ));
    }
    use wgpu::DeviceType::{Cpu, DiscreteGpu, IntegratedGpu};
    adapters.sort_by_key(|adapter| match adapter.get_info().device_type {
        DiscreteGpu => 0,
        IntegratedGpu => 1,
        Cpu => 3,
        _ => 2,
    });
    let names: Vec<_> = adapters.iter().map(|adapter| adapter.get_info().name).collect();
    let wanted = std::env::var("WGPU_ADAPTER_NAME").unwrap_or_default();
    match names.iter().position(|name| name.to_lowercase().contains(&wanted.to_lowercase())) {
        Some(index) => Ok(adapters.swap_remove(index)),
        None => Err(Error::new(format!(
            "no GPU adapter's name contains `{wanted}`, which WGPU_ADAPTER_NAME asks for"
        ))
        .with_help(format!("the adapters are `{}`", names.join("`, `")))),
    }
}

impl Display for Gpu {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let note = if self.is_software() { ", in software on the CPU" } else { "" };
        write!(f, "{} through {:?}{note}", self.info.name, self.info.backend)
    }
}
