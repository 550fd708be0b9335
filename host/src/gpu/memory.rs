//! A scene's lists on the GPU: one run of quads, cut into pages that each fit a binding.

use super::adapter::OTHER_STORAGE_BUFFERS;
use super::device::Gpu;
use super::layout::{Field, Quad, Starts, write_all};
use super::meshes::spread_out;
use crate::error::{Error, Result};
use raystrip_core::internal::Records;

/// Changes that are closer than this many quads go up as one.
const NEAR_QUADS: usize = 16;

pub struct Memory {
    pub pages: Vec<wgpu::Buffer>,
    pub page_quads: usize,
    pub starts: Starts,
    /// A copy of the lists that animation can change, which come first.
    movable: Vec<u32>,
}

impl Memory {
    pub fn new<const N: usize>(
        gpu: &Gpu,
        scene: &Records<'_, f32, N>,
        page_bytes: u64,
    ) -> Result<Self> {
        let (mut words, mut starts) = movable_lists(scene);
        let movable = words.clone();
        starts.palettes = append(scene.palettes, &mut words);
        starts.patches = append(scene.patches, &mut words);
        // The shader takes the start of the next list for the end of this one.
        starts.patch_normals = append(scene.patch_normals, &mut words);
        starts.patch_nodes = append(scene.patch_nodes, &mut words);
        let (facets, nodes) = spread_out(scene);
        starts.triangles = append(&facets, &mut words);
        starts.triangle_nodes = append(&nodes, &mut words);
        starts.map = append(&Vec::from_iter(scene.map.iter().map(|place| place.0)), &mut words);

        let most_pages =
            gpu.device.limits().max_storage_buffers_per_shader_stage - OTHER_STORAGE_BUFFERS;
        let (bytes, room) = (4 * words.len() as u64, u64::from(most_pages) * page_bytes);
        if bytes > room {
            return Err(Error::new(format!(
                "the scene takes {bytes} bytes on a GPU, whose limit is {room}"
            ))
            .with_help("use fewer patches, triangles or objects, or `--backend cpu`"));
        }
        let page = |index: u64| {
            gpu.buffer(page_bytes.min(bytes - index * page_bytes), wgpu::BufferUsages::STORAGE)
        };
        let pages = (0..bytes.div_ceil(page_bytes).max(1)).map(page).collect();
        let memory =
            Self { pages, page_quads: page_bytes as usize / size_of::<Quad>(), starts, movable };
        gpu.check()?;
        memory.upload(gpu, 0, words.as_chunks().0);
        gpu.check().map(|()| memory)
    }

    /// Uploads what differs in another pose of the same scene, and returns how many bytes that was.
    pub fn update<const N: usize>(&mut self, gpu: &Gpu, scene: &Records<'_, f32, N>) -> usize {
        let words = movable_lists(scene).0;
        let (old, new): (&[Quad], &[Quad]) = (self.movable.as_chunks().0, words.as_chunks().0);
        let changed: Vec<_> = (0..new.len().min(old.len())).filter(|&i| old[i] != new[i]).collect();
        let mut bytes = 0;
        for run in changed.chunk_by(|before, after| after - before <= NEAR_QUADS) {
            let quads = &new[run[0]..=run[run.len() - 1]];
            self.upload(gpu, run[0], quads);
            bytes += size_of_val(quads);
        }
        self.movable = words;
        bytes
    }

    fn upload(&self, gpu: &Gpu, mut start: usize, mut quads: &[Quad]) {
        while !quads.is_empty() {
            let (page, offset) = (start / self.page_quads, start % self.page_quads);
            let (here, rest) = quads.split_at(quads.len().min(self.page_quads - offset));
            let first_byte = (offset * size_of::<Quad>()) as u64;
            gpu.queue.write_buffer(&self.pages[page], first_byte, bytemuck::cast_slice(here));
            (start, quads) = (start + here.len(), rest);
        }
    }
}

fn movable_lists<const N: usize>(scene: &Records<'_, f32, N>) -> (Vec<u32>, Starts) {
    let (mut words, mut starts) = (Vec::new(), Starts::default());
    write_all(scene.objects, &mut words);
    starts.nodes = append(scene.nodes, &mut words);
    starts.materials = append(scene.materials, &mut words);
    starts.hazes = append(scene.hazes, &mut words);
    starts.paints = append(scene.paints, &mut words);
    starts.lights = append(scene.lights, &mut words);
    (words, starts)
}

/// Writes a list, and returns the quad at which it starts.
fn append(list: &[impl Field], words: &mut Vec<u32>) -> u32 {
    let start = words.len() / 4;
    write_all(list, words);
    start as u32
}
