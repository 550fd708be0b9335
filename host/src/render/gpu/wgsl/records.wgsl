// The core's records. `layout.rs` lists the same fields, and writes a `read_` function for each.

struct Branch {
    low: Vector,
    high: Vector,
    link: u32,
}

struct Node {
    a: Branch,
    b: Branch,
}

const UPRIGHT = 0u;
const TURNED = 1u;
const STRETCHED = 2u;
const VANISHED = 3u;

struct Placement {
    center: Vector,
    local_from_world: Matrix,
    pose: u32,
    scale: f32,
    fine: f32,
}

const BALL = 0u;
const BOX = 1u;
const SIMPLEX = 2u;
const PATCHES = 3u;
const TRIANGLES = 4u;

// An object's traits.
const HAS_CLEARANCE = 1u;
const IS_CLOSED = 2u;

struct Object {
    form: u32,
    // Those of a box or a simplex.
    sizes: Vector,
    // The root of a body's hierarchy.
    root: Branch,
    placement: Placement,
    material: u32,
    traits: u32,
}

struct PatchRecord {
    // Its columns are the core's rows.
    cone: mat3x3f,
    cone_at_origin: vec3f,
    depth: vec3f,
    depth_at_origin: f32,
    height: mat4x4f,
    curviest: vec2f,
    rim: f32,
    tolerance: f32,
    skirt: f32,
    settled: f32,
    clearance: f32,
}

struct NormalNet {
    x: vec4u,
    y: vec4u,
    z: vec4u,
}

struct Facet {
    corners: mat3x3f,
    facing: vec3f,
    normals: mat3x3f,
    clearance: f32,
}

struct MaterialRecord {
    corners: mat4x3f,
    diffuse: f32,
    specular: f32,
    shininess: f32,
    glow: f32,
    mirror: f32,
    transparency: f32,
    ior: f32,
    shadows: bool,
}

const POINT = 0u;
const SPOT = 1u;
const PLANE = 2u;
const DISTANT = 3u;

struct LightRecord {
    spread: u32,
    // A spot's edge and fade.
    cone: vec2f,
    position: Vector,
    direction: Vector,
    color: vec3f,
    intensity: f32,
    // Zero if it does not dim.
    range: f32,
    shadows: bool,
}

struct ShadingRecord {
    is_falloff: bool,
    falloff: vec2f,
    ambient: vec3f,
    background: vec3f,
    bounces: u32,
    has_shadowless: bool,
}

struct Lens {
    is_parallel: bool,
    shift: vec3f,
    slant: vec3f,
    plane: f32,
    near: f32,
    far: f32,
    viewport_offset: vec3f,
    viewport_size: vec3f,
}

struct Eye {
    position: Vector,
    axes: Matrix,
    spread: f32,
    lens: Lens,
}

struct ScreenRecord {
    size: vec3f,
    axes: u32,
    is_slice: bool,
    hidden_spread: f32,
    samples: u32,
    offset: Vector,
    antialias: u32,
}

// Where each list starts in the scene's memory.
struct Starts {
    objects: u32,
    nodes: u32,
    materials: u32,
    lights: u32,
    patches: u32,
    patch_normals: u32,
    patch_nodes: u32,
    triangles: u32,
    triangle_nodes: u32,
}

// One dispatch's share of the work.
struct Batch {
    left: u32,
    top: u32,
    width: u32,
    height: u32,
    // Its stretch of each pixel's rays, and how many those are in all.
    first_ray: u32,
    end_ray: u32,
    rays: u32,
    // Rays for each point of the screen, and for each hit that is shaded.
    fan: u32,
    rivals: u32,
}

struct Header {
    has_root: bool,
    root: Branch,
    lights: u32,
    shading: ShadingRecord,
    eye: Eye,
    screen: ScreenRecord,
    starts: Starts,
    batch: Batch,
}

struct Ray {
    origin: Vector,
    direction: Vector,
}

var<private> scene: Header;
