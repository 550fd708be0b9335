//! The adapter, and its faults as errors.

use super::adapter::{self, Opened};
use super::shader::{self, Variant};
use super::slow;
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
    /// Opens the most powerful adapter that works. If `WGPU_ADAPTER_NAME` is set, only those whose
    /// names contain it are tried.
    ///
    /// # Errors
    /// There is no such adapter, or none can be opened for compute shaders.
    pub fn new() -> Result<Self> {
        let offers = adapter::candidates()?
            .into_iter()
            .map(|adapter| (adapter.clone(), adapter::needed(&adapter.limits())));
        adapter::open_first(offers).map(Self::on)
    }

    pub(super) fn on((info, device, queue): Opened) -> Self {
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
        Self { device, queue, info, fault, programs: Arc::default() }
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
        let program = programs.entry((N, variant, entry));
        let program =
            program.or_insert_with(|| slow::compiling(self.info.backend, &compile)).clone();
        self.check().map(|()| program)
    }

    /// Waits for the work so far, and lends the first words of a buffer.
    pub(super) fn read(
        &self,
        buffer: &wgpu::Buffer,
        words: usize,
        look: &mut dyn FnMut(&[u32]) -> bool,
    ) -> Result<bool> {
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

impl Display for Gpu {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let note = if self.is_software() { ", in software on the CPU" } else { "" };
        write!(f, "{} through {:?}{note}", self.info.name, self.info.backend)
    }
}
