//! A scene that stays on the GPU, and the batches that its work is cut into.

use super::adapter::MOST_GROUPS;
use super::device::Gpu;
use super::layout::{Batch, Field, Header, MOST_DIMENSIONS, NO_ITEM, Work, write_all};
use super::memory::Memory;
use super::shader::{FIRST_PAGE, PROGRESS_BYTES, TILE, TRAVELLER_BYTES, Variant};
use crate::error::{Error, Result};
use crate::render::picture::Picture;
use raystrip_core::internal::{self, Coloring, Haze, Method, Records};
use raystrip_core::{Collapse, Hit, Ray, Vector};
use std::array::from_fn;
use wgpu::BufferUsages;

/// How much is done at once.
#[derive(Clone, Copy)]
pub struct Portions {
    pub page_bytes: u64,
    /// Rays in one batch, shadow rays included.
    pub batch_rays: u32,
}

impl Portions {
    /// A GPU that casts only 2 million rays a second still ends a batch in a quarter of the two
    /// seconds after which Windows resets it.
    pub fn of(gpu: &Gpu) -> Self {
        let page_bytes = gpu.device.limits().max_storage_buffer_binding_size / 16 * 16;
        // A batch's own buffer has to fit a binding too.
        Self { page_bytes, batch_rays: (page_bytes / PROGRESS_BYTES).clamp(1, 1 << 20) as u32 }
    }
}

/// Rays that one pixel casts in one batch, shadow rays included, unless it has more lights than that.
const PIXEL_RAYS: u32 = 16;

/// So many hazes, or corners of the cells of noise, count as one ray.
const TURNS_IN_A_RAY: usize = 64;

pub struct Resident<const N: usize> {
    gpu: Gpu,
    memory: Memory,
    variant: Variant,
    is_animated: bool,
    batch_rays: u32,
    header: wgpu::Buffer,
    /// The shader's own buffer, its answers, and their copy that can be read. They grow as needed.
    scratch: [wgpu::Buffer; 3],
}

/// A program with its buffers bound.
type Bound = (wgpu::ComputePipeline, wgpu::BindGroup);

impl<const N: usize> Resident<N> {
    pub fn new(gpu: &Gpu, scene: &Records<'_, f32, N>, portions: Portions) -> Result<Self> {
        if N > MOST_DIMENSIONS {
            return Err(Error::new(format!(
                "a GPU takes at most {MOST_DIMENSIONS} dimensions, not {N}"
            )));
        }
        let is_closed_form = match internal::method(&scene.solver) {
            Method::Stepped => false,
            Method::ClosedForm(_) => true,
            Method::RayByRay { .. } => return Err(Error::new("a GPU has no uniform solver")),
        };
        let memory = Memory::new(gpu, scene, portions.page_bytes)?;
        let shared = BufferUsages::STORAGE | BufferUsages::COPY_SRC;
        Ok(Self {
            variant: Variant {
                is_closed_form,
                has_paints: !scene.paints.is_empty(),
                has_air: scene.shading.has_air,
                is_inside: scene.screen.inside.get().is_some(),
                pages: memory.pages.len(),
                page_quads: memory.page_quads,
            },
            is_animated: !scene.rig.is_still(),
            batch_rays: portions.batch_rays,
            header: gpu.buffer(16 * Header::<N>::quads() as u64, BufferUsages::UNIFORM),
            scratch: [shared, shared, BufferUsages::MAP_READ].map(|usage| gpu.buffer(0, usage)),
            gpu: gpu.clone(),
            memory,
        })
    }

    /// Renders a pose of the scene. `progress` is told each count of pixels that is finished.
    pub fn render(
        &mut self,
        scene: &Records<'_, f32, N>,
        progress: &dyn Fn(usize),
    ) -> Result<Picture> {
        let mut picture = Picture::black(scene.size())?;
        let [width, height] = picture.flat_size();
        let (fan, rays) = (scene.screen.fan(), scene.screen.fan() * scene.screen.subpixels());
        let rays_per_sample = if scene.screen.collapse == Collapse::Mean { 1 } else { fan };
        let cost = cost_in_rays(scene);
        let has_bounces = scene.shading.bounces > 0;
        let at_once = (PIXEL_RAYS / cost).clamp(1, if has_bounces { PIXEL_RAYS } else { rays });
        let (entry, bytes_each) = match has_bounces {
            true => ("follow", TRAVELLER_BYTES),
            false => ("render", if at_once < rays { PROGRESS_BYTES } else { 0 }),
        };
        let in_memory =
            self.gpu.device.limits().max_storage_buffer_binding_size / bytes_each.max(1);
        let room = u64::from(self.batch_rays / (at_once * cost)).min(in_memory).max(1) as u32;
        let [columns, rows] =
            [width.min(room), (room / width).clamp(1, height.min(MOST_GROUPS * TILE))];

        let pixels = u64::from(columns * rows);
        let bound = self.prepare(scene, entry, pixels * bytes_each, 8 * pixels)?;
        for top in (0..height).step_by(rows as usize) {
            for left in (0..width).step_by(columns as usize) {
                let size = [columns.min(width - left), rows.min(height - top)];
                let mut batch = Batch { corner: [left, top], size, rays: [0; 2] };
                // No pixel is done before its last ray from the eye, so only then is it worth asking.
                while batch.rays[1] < rays || self.take_pixels(batch, &mut picture)? {
                    let (first, end) = (batch.rays[1], batch.rays[1] + at_once);
                    batch.rays = [first, if has_bounces { end } else { end.min(rays) }];
                    let groups = size.map(|length| length.div_ceil(TILE));
                    self.dispatch(
                        &bound,
                        scene,
                        Work { batch, rays, fan, rays_per_sample },
                        groups,
                    );
                }
                progress((size[0] * size[1]) as usize);
            }
        }
        for (levels, place) in picture.levels.iter_mut().zip(scene.map) {
            *levels = if place.cast::<f64>().0 == internal::UNPLACED { [0; 3] } else { *levels };
        }
        Ok(picture)
    }

    /// Copies a batch's pixels into the picture, and returns whether any has more rays to cast.
    fn take_pixels(&self, batch: Batch, picture: &mut Picture) -> Result<bool> {
        let ([left, top], [columns, rows]) = (batch.corner, batch.size);
        let (width, mut has_more) = (picture.flat_size()[0] as usize, false);
        self.answers((columns * rows) as usize, 2, |index, answer| {
            let (column, row) = (left + index as u32 % columns, top + index as u32 / columns);
            picture.levels[row as usize * width + column as usize] =
                [answer[0] as u16, (answer[0] >> 16) as u16, answer[1] as u16];
            has_more |= answer[1] >> 17 == 1;
            answer[1] >> 16 & 1 == 1
        })?;
        Ok(has_more)
    }

    /// Finds each ray's nearest hit in a pose of the scene.
    pub fn nearest_hits(
        &mut self,
        scene: &Records<'_, f32, N>,
        rays: &[Ray<f32, N>],
    ) -> Result<Vec<Option<Hit<f32, N>>>> {
        let mut hits = Vec::with_capacity(rays.len());
        let (most, answer_words) = (rays.len().clamp(1, self.batch_rays as usize), 5 + N);
        let ray_bytes = (16 * most * Ray::<f32, N>::quads()) as u64;
        let bound = self.prepare(scene, "trace", ray_bytes, (4 * most * answer_words) as u64)?;
        for rays in rays.chunks(most) {
            let (mut words, count) = (Vec::new(), rays.len() as u32);
            write_all(rays, &mut words);
            self.gpu.queue.write_buffer(&self.scratch[0], 0, bytemuck::cast_slice(&words));
            let batch = Batch { corner: [0; 2], size: [count, 1], rays: [0, 1] };
            let work = Work { batch, rays: 1, fan: 1, rays_per_sample: 1 };
            self.dispatch(&bound, scene, work, [count.div_ceil(TILE * TILE), 1]);
            self.answers(rays.len(), answer_words, |_, answer| {
                let number = |word: usize| f32::from_bits(answer[word]);
                let normal = Vector(from_fn(|axis| number(5 + axis)));
                let hit =
                    internal::hit(number(2), normal, [number(3), number(4)], answer[1] as usize);
                hits.push((answer[1] != NO_ITEM).then_some(hit));
                answer[0] == 1
            })?;
        }
        Ok(hits)
    }

    /// Brings the pose up to date, makes room for a program's work, and binds it all.
    fn prepare(
        &mut self,
        scene: &Records<'_, f32, N>,
        entry: &'static str,
        own_bytes: u64,
        answer_bytes: u64,
    ) -> Result<Bound> {
        let program = self.gpu.program::<N>(self.variant, entry)?;
        if self.is_animated {
            self.memory.update(&self.gpu, scene);
        }
        for (buffer, bytes) in self.scratch.iter_mut().zip([own_bytes, answer_bytes, answer_bytes])
        {
            if buffer.size() < bytes {
                *buffer = self.gpu.buffer(bytes, buffer.usage());
            }
        }
        let fixed: [_; FIRST_PAGE as usize] = [&self.header, &self.scratch[0], &self.scratch[1]];
        let entries: Vec<_> = (fixed.into_iter().chain(&self.memory.pages).zip(0..))
            .map(|(buffer, binding)| wgpu::BindGroupEntry {
                binding,
                resource: buffer.as_entire_binding(),
            })
            .collect();
        let layout = &program.get_bind_group_layout(0);
        let group = self.gpu.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout,
            entries: &entries,
        });
        self.gpu.check().map(|()| (program, group))
    }

    /// Each batch is a submission of its own, since that is what a driver's watchdog times.
    fn dispatch(
        &self,
        (program, group): &Bound,
        scene: &Records<'_, f32, N>,
        work: Work,
        [across, down]: [u32; 2],
    ) {
        let mut words = Vec::new();
        Header { scene: *scene, starts: self.memory.starts, work }.write(&mut words);
        self.gpu.queue.write_buffer(&self.header, 0, bytemuck::cast_slice(&words));
        let mut encoder = self.gpu.device.create_command_encoder(&Default::default());
        let mut pass = encoder.begin_compute_pass(&Default::default());
        pass.set_pipeline(program);
        pass.set_bind_group(0, group, &[]);
        pass.dispatch_workgroups(across, down, 1);
        drop(pass);
        self.gpu.queue.submit([encoder.finish()]);
    }

    /// Hands each answer, with its index, to `take`, which returns whether the shader finished it.
    fn answers(
        &self,
        count: usize,
        words_each: usize,
        mut take: impl FnMut(usize, &[u32]) -> bool,
    ) -> Result<()> {
        let [_, answers, copy] = &self.scratch;
        let mut encoder = self.gpu.device.create_command_encoder(&Default::default());
        encoder.copy_buffer_to_buffer(answers, 0, copy, 0, 4 * (count * words_each) as u64);
        self.gpu.queue.submit([encoder.finish()]);
        let mut take_all = |words: &[u32]| {
            words.chunks(words_each).enumerate().all(|(index, answer)| take(index, answer))
        };
        if self.gpu.read(copy, count * words_each, &mut take_all)? {
            return Ok(());
        }
        Err(self
            .gpu
            .failure("its driver cut a long piece of work short")
            .with_help("use fewer lights, hazes or overlapping objects, or `--backend cpu`"))
    }
}

/// About how many rays' work each ray that is shaded takes, with its shadows, its hazes and its noise.
fn cost_in_rays<const N: usize>(scene: &Records<'_, f32, N>) -> u32 {
    let corners = |paint: u32| {
        let noise = scene.paints.get(paint as usize).and_then(|paint| paint.noise.get());
        noise.map_or(0, |noise| (noise.octaves as usize) << (N + 1))
    };
    let of_haze = |haze: &Haze<f32, N>| match scene.materials[haze.material as usize].coloring {
        Coloring::Paint(paint) => 1 + corners(paint),
        _ => 1,
    };
    let of_hit = (0..scene.paints.len() as u32).map(corners).max().unwrap_or(0);
    let turns = of_hit + scene.hazes.iter().map(of_haze).sum::<usize>();
    (1 + scene.lights.iter().filter(|light| light.shadows).count() + turns / TURNS_IN_A_RAY) as u32
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Heap, SceneFile};
    use raystrip_core::internal::records;
    use raystrip_core::{Stage, StoredScene, Time};

    fn robot() -> StoredScene<f32, 3, Heap> {
        SceneFile::open("robot").unwrap().with_size(&[40, 30]).with_antialias(4).compile().unwrap()
    }

    #[test]
    #[ignore = "needs a GPU adapter; tests/run runs it"]
    fn small_pages_and_batches_change_nothing_until_the_pages_run_out() {
        let (gpu, stored, mut stage) = (Gpu::new().unwrap(), robot(), Stage::<_, 3, Heap>::new());
        let (scene, posed) =
            (stored.scene(), stored.scene().at(Time::from_millis(700), &mut stage).unwrap());
        let resident = |portions| Resident::new(&gpu, records(&scene), portions);
        let mut whole = resident(Portions::of(&gpu)).unwrap();
        let bytes = whole.memory.pages[0].size();
        let mut cut =
            resident(Portions { page_bytes: (bytes / 5).next_multiple_of(16), batch_rays: 500 })
                .unwrap();
        assert_eq!(cut.memory.pages.len(), 5);
        assert_eq!(
            cut.render(records(&posed), &|_| {}).unwrap(),
            whole.render(records(&posed), &|_| {}).unwrap()
        );

        let error = resident(Portions { page_bytes: 256, batch_rays: 500 }).err().unwrap();
        assert!(
            error
                .to_string()
                .contains(&format!("takes {bytes} bytes on a GPU, whose limit is 1536")),
            "{error}"
        );
    }

    #[test]
    #[ignore = "needs a GPU adapter; tests/run runs it"]
    fn a_frame_uploads_only_what_moved() {
        let still: String = (0..200)
            .map(|y| format!("[[object]]\ntype = 'shell'\ncuts = 1\ncenter = [0, {y}, 0]\n"))
            .collect();
        let text = still + "[[object]]\ntype = 'ball'\ncenter = [0, -3, 0]\nspin = { xy = 10 }";
        let stored = SceneFile::parse("row", &text).unwrap().compile::<f32, 3>().unwrap();
        let (gpu, mut stage) = (Gpu::new().unwrap(), Stage::<_, 3, Heap>::new());
        let mut memory = Memory::new(&gpu, records(&stored.scene()), 1 << 20).unwrap();
        let posed = stored.scene().at(Time::from_millis(500), &mut stage).unwrap();
        assert!(memory.pages[0].size() > 200_000);
        assert!((16..1500).contains(&memory.update(&gpu, records(&posed))));
        assert_eq!(memory.update(&gpu, records(&posed)), 0);
    }

    #[test]
    #[ignore = "needs a GPU adapter; tests/run runs it"]
    fn a_lost_device_is_an_error() {
        let (gpu, stored) = (Gpu::new().unwrap(), robot());
        let scene = stored.scene();
        let mut resident = Resident::new(&gpu, records(&scene), Portions::of(&gpu)).unwrap();
        resident.render(records(&scene), &|_| {}).unwrap();
        gpu.device.destroy();
        for _ in 0..2 {
            let error = resident.render(records(&scene), &|_| {}).unwrap_err().to_string();
            assert!(error.starts_with("the GPU ") && error.contains("lost"), "{error}");
        }
    }
}
