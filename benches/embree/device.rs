//! Embree, through its C interface: the `embree` crate's safe part has no wide packets.

#![allow(unsafe_code)]

use crate::shapes::Mesh;
use embree::sys::*;
use std::ffi::{CString, c_void};
use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// What all of Embree's devices hold.
static BYTES: AtomicIsize = AtomicIsize::new(0);

extern "C" fn count_bytes(_: *mut c_void, change: ssize_t, _: bool) -> bool {
    BYTES.fetch_add(change, Relaxed);
    true
}

/// `W` rays and their hits, laid out as Embree's `RTCRayHitN`. One ray is an `RTCRayHit`.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub struct Packet<const W: usize> {
    pub origin: [[f32; W]; 3],
    near: [f32; W],
    pub direction: [[f32; W]; 3],
    time: [f32; W],
    /// Shortened by a nearest hit, and negative after any hit.
    pub far: [f32; W],
    mask_id_and_flags: [[u32; W]; 3],
    normal_and_uv: [[f32; W]; 5],
    triangle: [u32; W],
    pub geometry: [u32; W],
    instance: [u32; W],
}

impl<const W: usize> Packet<W> {
    pub const EMPTY: Self = Self {
        origin: [[0.0; W]; 3],
        near: [0.0; W],
        direction: [[0.0; W]; 3],
        time: [0.0; W],
        far: [0.0; W],
        mask_id_and_flags: [[u32::MAX; W], [0; W], [0; W]],
        normal_and_uv: [[0.0; W]; 5],
        triangle: [0; W],
        geometry: [u32::MAX; W],
        instance: [u32::MAX; W],
    };
}

/// One of Embree's ways to take packets.
#[derive(Clone, Copy)]
pub struct Call {
    /// Whether all packets go in one call.
    pub is_stream: bool,
    pub is_coherent: bool,
}

/// A mesh in a device of its own, built for the fastest rays.
pub struct Scene {
    device: RTCDevice,
    handle: RTCScene,
    /// The vertices, the indices and the hierarchy.
    pub bytes: usize,
    /// The time that those took, without the device's own.
    pub built_in: Duration,
}

impl Scene {
    /// A copy of the mesh at each place; one place is taken to be the origin. `options` are a device's.
    pub fn new(mesh: &Mesh, places: &[[f64; 3]], options: &str) -> Self {
        Self::with_flags(mesh, places, options, RTCSceneFlags::NONE)
    }

    /// The same, built to take less memory.
    pub fn compact(mesh: &Mesh, places: &[[f64; 3]]) -> Self {
        Self::with_flags(mesh, places, "", RTCSceneFlags::COMPACT)
    }

    fn with_flags(mesh: &Mesh, places: &[[f64; 3]], options: &str, flags: RTCSceneFlags) -> Self {
        let (options, before) =
            (CString::new(format!("threads=1,{options}")).unwrap(), BYTES.load(Relaxed));
        // SAFETY: the handles are fresh, and the callback touches only a static.
        unsafe {
            let device = rtcNewDevice(options.as_ptr());
            assert!(!device.is_null(), "Embree has no device with {options:?}");
            rtcSetDeviceMemoryMonitorFunction(device, Some(count_bytes), std::ptr::null_mut());
            let start = Instant::now();
            let mut handle = commit(device, flags, [triangles(device, mesh)]);
            if places.len() > 1 {
                let original = handle;
                handle =
                    commit(device, flags, places.iter().map(|&at| instance(device, original, at)));
                rtcReleaseScene(original);
            }
            let built_in = start.elapsed();
            assert_eq!(rtcGetDeviceError(device), RTCError::NONE);
            Self { device, handle, built_in, bytes: (BYTES.load(Relaxed) - before) as usize }
        }
    }

    /// Finds each ray's nearest hit, or with `any_will_do` only whether it has one.
    pub fn cast<const W: usize>(&self, packets: &mut [Packet<W>], call: Call, any_will_do: bool) {
        const { assert!(matches!(W, 1 | 8 | 16), "these are the widths that are bound") };
        #[repr(align(64))]
        struct Valid([i32; 16]);
        let flags = RTCIntersectContextFlags(call.is_coherent.into());
        let context = &mut RTCIntersectContext { flags, filter: None, instID: [u32::MAX] };
        let (scene, valid) = (self.handle, Valid([-1; 16]));
        let (valid, first) = (valid.0.as_ptr(), packets.as_mut_ptr());
        let (width, count, stride) = (W as u32, packets.len() as u32, size_of::<Packet<W>>() as _);
        // SAFETY: `Packet<W>` has the layout and the alignment that each call asks for at its width,
        // and none reads past `count` of them.
        unsafe {
            match (call.is_stream, any_will_do) {
                (true, false) => rtcIntersectNM(scene, context, first.cast(), width, count, stride),
                (true, true) => rtcOccludedNM(scene, context, first.cast(), width, count, stride),
                (false, _) => packets.iter_mut().map(std::ptr::from_mut).for_each(|rays| {
                    match (W, any_will_do) {
                        (1, false) => rtcIntersect1(scene, context, rays.cast()),
                        (8, false) => rtcIntersect8(valid, scene, context, rays.cast()),
                        (_, false) => rtcIntersect16(valid, scene, context, rays.cast()),
                        (1, true) => rtcOccluded1(scene, context, rays.cast()),
                        (8, true) => rtcOccluded8(valid, scene, context, rays.cast()),
                        (_, true) => rtcOccluded16(valid, scene, context, rays.cast()),
                    }
                }),
            }
        }
    }
}

impl Drop for Scene {
    fn drop(&mut self) {
        // SAFETY: nothing else holds these handles.
        unsafe {
            rtcReleaseScene(self.handle);
            rtcReleaseDevice(self.device);
        }
    }
}

/// # Safety
/// The handles are live, and the geometries are not used again.
unsafe fn commit(
    device: RTCDevice,
    flags: RTCSceneFlags,
    geometries: impl IntoIterator<Item = RTCGeometry>,
) -> RTCScene {
    unsafe {
        let scene = rtcNewScene(device);
        rtcSetSceneFlags(scene, flags);
        rtcSetSceneBuildQuality(scene, RTCBuildQuality::HIGH);
        for geometry in geometries {
            rtcCommitGeometry(geometry);
            rtcAttachGeometry(scene, geometry);
            rtcReleaseGeometry(geometry);
        }
        rtcCommitScene(scene);
        scene
    }
}

/// # Safety
/// The device is live.
unsafe fn triangles(device: RTCDevice, Mesh { points, faces }: &Mesh) -> RTCGeometry {
    unsafe {
        let geometry = rtcNewGeometry(device, RTCGeometryType::TRIANGLE);
        let buffer = |kind, format, count: usize| {
            rtcSetNewGeometryBuffer(geometry, kind, 0, format, 12, count as _)
        };
        let vertices = buffer(RTCBufferType::VERTEX, RTCFormat::FLOAT3, points.len());
        points.as_ptr().copy_to(vertices.cast(), points.len());
        let indices = buffer(RTCBufferType::INDEX, RTCFormat::UINT3, faces.len());
        faces.as_ptr().copy_to(indices.cast(), faces.len());
        geometry
    }
}

/// # Safety
/// The handles are live.
unsafe fn instance(device: RTCDevice, original: RTCScene, [x, y, z]: [f64; 3]) -> RTCGeometry {
    let rows = [1.0, 0.0, 0.0, x, 0.0, 1.0, 0.0, y, 0.0, 0.0, 1.0, z].map(|part| part as f32);
    unsafe {
        let geometry = rtcNewGeometry(device, RTCGeometryType::INSTANCE);
        rtcSetGeometryInstancedScene(geometry, original);
        rtcSetGeometryTransform(geometry, 0, RTCFormat::FLOAT3X4_ROW_MAJOR, rows.as_ptr().cast());
        geometry
    }
}

/// Does some work with denormal numbers flushed to zero, as Embree's manual asks.
pub fn flushing_denormals(work: impl FnOnce()) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: the mode is restored, and the work only copies floats and hands them to Embree.
    unsafe {
        use std::arch::asm;
        const FLUSH_INPUTS_AND_RESULTS: u32 = 0x8040;
        let mut mode = 0_u32;
        asm!("stmxcsr [{}]", in(reg) &raw mut mode);
        asm!("ldmxcsr [{}]", in(reg) &(mode | FLUSH_INPUTS_AND_RESULTS));
        work();
        asm!("ldmxcsr [{}]", in(reg) &mode);
    }
    #[cfg(not(target_arch = "x86_64"))]
    work();
}
