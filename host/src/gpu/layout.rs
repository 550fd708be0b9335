//! The core's records as words for the GPU, and the WGSL that declares them and reads them back.
//!
//! All come from one list of fields. Each record is taken apart in full, so a field that is added to
//! the core stops this from compiling until it is listed.

use raystrip_core::internal::*;
use raystrip_core::{Bounds, Collapse, Ray, Rgb, Vector};
use std::array::from_fn;

/// Four words: what a GPU reads at once.
pub type Quad = [u32; 4];

/// The index that no item of a list has.
pub const NO_ITEM: u32 = u32::MAX;

/// Gives the WGSL expression for each next word of a record.
type NextWord<'a> = &'a mut dyn FnMut() -> String;

pub trait Field {
    fn write(&self, words: &mut Vec<u32>);

    /// Its type in WGSL.
    fn kind() -> String;

    /// The WGSL for each of its parts.
    fn parts(word: NextWord<'_>) -> Vec<String>;

    /// The WGSL expression that puts it together again.
    fn read(word: NextWord<'_>) -> String {
        call(&Self::kind(), &Self::parts(word))
    }

    /// The quads that it takes as an item of a list.
    fn quads() -> usize {
        let mut words = 0_usize;
        Self::read(&mut || {
            words += 1;
            String::new()
        });
        words.div_ceil(4)
    }
}

#[inline(never)]
fn call(name: &str, arguments: &[String]) -> String {
    format!("{name}({})", arguments.join(", "))
}

/// Appends a list, with each item starting on a quad.
pub fn write_all<T: Field>(items: &[T], words: &mut Vec<u32>) {
    for item in items {
        item.write(words);
        words.resize(words.len().next_multiple_of(4), 0);
    }
}

/// The WGSL function that reads an item of a list, given the function that fetches a quad.
pub fn reader<T: Field>(name: &str, fetch: &str) -> String {
    reader_with(T::read, T::quads(), name, fetch)
}

/// Not generic, so that every record shares one copy.
fn reader_with(read: fn(NextWord<'_>) -> String, count: usize, name: &str, fetch: &str) -> String {
    let mut words = (0..).map(|word| format!("q{}[{}]", word / 4, word % 4));
    let value = read(&mut || words.next().unwrap_or_default());
    let kind = value.split('(').next().unwrap_or_default();
    let loads: String =
        (0..count).map(|quad| format!("    let q{quad} = {fetch}(first + {quad});\n")).collect();
    format!(
        "fn read_{name}(start: u32, index: u32) -> {kind} {{\n    let first = start + index * {count};\n{loads}    return {value};\n}}\n"
    )
}

/// The parts that the shaders' vectors and matrices have, whatever the scene's dimension.
pub const MOST_DIMENSIONS: usize = 6;

/// Implements [`Field`] for each type, from its name in WGSL, its words, and its parts.
macro_rules! fields {
    ($(<$($n:ident),*> $type:ty: $kind:literal, |$it:ident| $words:expr, |$word:ident| $parts:expr;)*) => {$(
        impl<$(const $n: usize),*> Field for $type {
            fn write(&self, words: &mut Vec<u32>) {
                let $it = *self;
                words.extend($words);
            }

            fn kind() -> String {
                format!($kind)
            }

            fn parts($word: NextWord<'_>) -> Vec<String> {
                Vec::from_iter($parts)
            }
        }
    )*};
}

fields! {
    <> u32: "u32", |it| [it], |word| [word()];
    <> bool: "bool", |it| [u32::from(it)], |word| [word()];
    <> f32: "f32", |it| [it.to_bits()], |word| [format!("bitcast<f32>({})", word())];
    <> Quad: "vec4u", |it| it, |word| (0..4).map(|_| word());
    <W> [f32; W]: "vec{W}f", |it| it.map(f32::to_bits), |word| (0..W).map(|_| f32::read(word));
    <W, H> [[f32; W]; H]: "mat{H}x{W}f", |it| it.into_iter().flatten().map(f32::to_bits),
        |word| (0..H).map(|_| <[f32; W]>::read(word));
    <N> Vector<f32, N>: "Vector", |it| it.0.map(f32::to_bits),
        |word| (0..MOST_DIMENSIONS).map(|i| if i < N { f32::read(word) } else { "0.0".into() });
    <N> Matrix<f32, N>: "Matrix", |it| it.0.into_iter().flat_map(|row| row.0).map(f32::to_bits),
        |word| (0..MOST_DIMENSIONS).map(|i| if i < N { Vector::<f32, N>::read(word) } else { "Vector()".into() });
}

/// Where each list starts in the scene's memory, in quads.
#[derive(Clone, Copy, Default)]
pub struct Starts {
    pub objects: u32,
    pub nodes: u32,
    pub materials: u32,
    pub hazes: u32,
    pub paints: u32,
    pub palettes: u32,
    pub lights: u32,
    pub patches: u32,
    pub patch_normals: u32,
    pub patch_nodes: u32,
    pub triangles: u32,
    pub triangle_nodes: u32,
    pub map: u32,
}

/// One dispatch's share of the work: a stretch of the rays of each pixel in a rectangle.
#[derive(Clone, Copy)]
pub struct Batch {
    pub corner: [u32; 2],
    pub size: [u32; 2],
    pub rays: [u32; 2],
}

/// All that is not in a list.
pub struct Header<'a, const N: usize> {
    pub scene: Records<'a, f32, N>,
    pub starts: Starts,
    pub work: Work,
}

/// A batch, with the rays for each pixel, for each point of the screen, and for each hit that is shaded.
#[derive(Clone, Copy)]
pub struct Work {
    pub batch: Batch,
    pub rays: u32,
    pub fan: u32,
    pub rays_per_sample: u32,
}

/// Implements [`Field`] for each record as the WGSL struct with this name and these fields.
macro_rules! records {
    ($($name:ident: <$($n:ident)?> $type:ty => |$whole:pat_param| { $($field:ident: $kind:ty = $value:expr,)* })*) => {
        $(impl<$(const $n: usize)?> Field for $type {
            fn write(&self, words: &mut Vec<u32>) {
                let $whole = *self;
                $(<$kind>::write(&$value, words);)*
            }

            fn kind() -> String {
                stringify!($name).into()
            }

            fn parts(word: NextWord<'_>) -> Vec<String> {
                vec![$(<$kind>::read(word)),*]
            }
        })*

        /// The WGSL that declares them, which is the same in every dimension.
        pub fn structs() -> String {
            const N: usize = MOST_DIMENSIONS;
            [$(declaration(stringify!($name), &[$((stringify!($field), <$kind>::kind())),*])),*].concat()
        }
    };
}

fn declaration(name: &str, fields: &[(&str, String)]) -> String {
    let fields =
        String::from_iter(fields.iter().map(|(field, kind)| format!("    {field}: {kind},\n")));
    format!("struct {name} {{\n{fields}}}\n")
}

records! {
    Branch: <N> Branch<f32, N> => |Branch { bounds: Bounds { min, max }, link }| {
        low: Vector<f32, N> = min,
        high: Vector<f32, N> = max,
        link: u32 = link.0,
    }
    Node: <N> Node<f32, N> => |[a, b]| {
        a: Branch<f32, N> = a,
        b: Branch<f32, N> = b,
    }
    Placement: <N> Placement<f32, N> => |Placement { center, local_from_world, pose, scale, per_scale }| {
        center: Vector<f32, N> = center,
        local_from_world: Matrix<f32, N> = local_from_world,
        pose: u32 = pose as u32,
        scale: f32 = scale,
        fine: f32 = per_scale.fine,
    }
    Object: <N> Object<f32, N> => |Object { form, placement, material }| {
        form: u32 = match form { Form::Ball => 0, Form::Box(_) => 1, Form::Simplex(_) => 2, Form::Body(body) => 3 + body.pieces as u32 },
        // Those of a box or a simplex.
        sizes: Vector<f32, N> = form.sizes().unwrap_or(Vector([0.0; N])),
        // The root of a body's hierarchy.
        root: Branch<f32, N> = if let Form::Body(body) = form { resized(body.root) } else { no_branch() },
        placement: Placement<f32, N> = placement,
        material: u32 = material,
        traits: u32 = u32::from(matches!(form, Form::Body(body) if body.has_clearance)) | u32::from(form.is_closed()) << 1,
    }
    PatchRecord: <> PatchRecord<f32> => |PatchRecord { cone, cone_at_origin, depth, depth_at_origin, height, curviest, rim, tolerance, skirt, settled, clearance }| {
        // Its columns are the core's rows.
        cone: [[f32; 3]; 3] = cone.0.map(|row| row.0),
        cone_at_origin: [f32; 3] = cone_at_origin.0,
        depth: [f32; 3] = depth.0,
        depth_at_origin: f32 = depth_at_origin,
        height: [[f32; 4]; 4] = biquadratic_terms(&height),
        curviest: [f32; 2] = curviest,
        rim: f32 = rim,
        tolerance: f32 = tolerance,
        skirt: f32 = skirt,
        settled: f32 = settled,
        clearance: f32 = clearance,
    }
    NormalNet: <> NormalNet => |net| {
        x: [u32; 4] = packed_rows(net, 0),
        y: [u32; 4] = packed_rows(net, 1),
        z: [u32; 4] = packed_rows(net, 2),
    }
    Facet: <> Facet<f32> => |Facet { corners, normals, facing, clearance }| {
        corners: [[f32; 3]; 3] = corners.map(|corner| corner.0),
        facing: [f32; 3] = facing.0,
        normals: [[f32; 3]; 3] = normals.map(|normal| normal.0),
        clearance: f32 = clearance,
    }
    MaterialRecord: <> MaterialRecord<f32> => |MaterialRecord { color, coloring, finish: Finish { diffuse, specular, shininess, glow }, optics: Optics { mirror, transparency, ior }, shadows }| {
        corners: [[f32; 3]; 4] = if let Coloring::Corners([b, c, d]) = coloring { [color.0, b.0, c.0, d.0] } else { [color.0; 4] },
        diffuse: f32 = diffuse,
        specular: f32 = specular,
        shininess: f32 = shininess,
        glow: f32 = glow,
        mirror: f32 = mirror,
        transparency: f32 = transparency,
        ior: f32 = ior,
        shadows: bool = shadows,
        paint: u32 = if let Coloring::Paint(paint) = coloring { paint } else { NO_ITEM },
    }
    Haze: <N> Haze<f32, N> => |Haze { placement, reach: _, material }| {
        placement: Placement<f32, N> = placement,
        material: u32 = material,
    }
    PaintRecord: <N> PaintRecord<f32, N> => |PaintRecord { placement, pattern, noise, shift, palette }| {
        placement: Placement<f32, N> = placement,
        pattern: u32 = match pattern { Pattern::Middle => 0, Pattern::Gradient(_) => 1, Pattern::Radial(_) => 2, Pattern::Checker(_) => 3 },
        factors: Vector<f32, N> = match pattern { Pattern::Middle => Vector([0.0; N]), Pattern::Gradient(along) => along, Pattern::Radial(it) | Pattern::Checker(it) => Vector([it; N]) },
        axes: Matrix<f32, N> = Matrix(noise.get().map_or([Vector([0.0; N]); N], |it| it.axes.0.0)),
        last_axis: Vector<f32, N> = noise.get().map_or(Vector([0.0; N]), |it| it.axes.1),
        low_origin: Quad = four_of_origin(noise.get(), 0),
        high_origin: Quad = four_of_origin(noise.get(), 4),
        // Zero if there is no noise.
        octaves: u32 = noise.get().map_or(0, |it| it.octaves),
        gain: u32 = noise.get().map_or(0, |it| it.gain as u32),
        amount: u32 = noise.get().map_or(0, |it| it.amount as u32),
        shift: u32 = shift,
        palette: u32 = palette,
    }
    PaletteRecord: <> PaletteRecord => |PaletteRecord { colors, count, wraps }| {
        a: Quad = packed_colors(&colors[..4]),
        b: Quad = packed_colors(&colors[4..]),
        c: Quad = packed_colors(&colors[8..]),
        d: Quad = packed_colors(&colors[12..]),
        count: u32 = count,
        wraps: bool = wraps,
    }
    LightRecord: <N> LightRecord<f32, N> => |LightRecord { spread, position, direction, color, intensity, range, shadows }| {
        spread: u32 = match spread { Spread::Point => 0, Spread::Spot { .. } => 1, Spread::Plane => 2, Spread::Distant => 3 },
        cone: [f32; 2] = if let Spread::Spot { edge, fade } = spread { [edge, fade] } else { [1.0; 2] },
        position: Vector<f32, N> = position,
        direction: Vector<f32, N> = direction,
        color: [f32; 3] = color.0,
        intensity: f32 = intensity,
        // Zero if it does not dim.
        range: f32 = *range.get().unwrap_or(&0.0),
        shadows: bool = shadows,
    }
    ShadingRecord: <> ShadingRecord<f32> => |ShadingRecord { falloff, ambient, background, sky, bounces, has_shadowless, has_air: _ }| {
        is_falloff: bool = falloff.get().is_some(),
        falloff: [f32; 2] = *falloff.get().unwrap_or(&[0.0; 2]),
        ambient: [f32; 3] = ambient.0,
        background: [f32; 3] = background.0,
        sky: u32 = *sky.get().unwrap_or(&NO_ITEM),
        bounces: u32 = bounces,
        has_shadowless: bool = has_shadowless,
    }
    Lens: <> Lens<f32> => |Lens { is_parallel, is_panorama, shift, slant, plane, near, far, viewport_offset, viewport_size }| {
        is_parallel: bool = is_parallel,
        is_panorama: bool = is_panorama,
        shift: [f32; 3] = shift.0,
        slant: [f32; 3] = slant.0,
        plane: f32 = plane,
        near: f32 = near,
        far: f32 = far.get().copied().unwrap_or(16.0 * f32::WORLD as f32),
        viewport_offset: [f32; 3] = viewport_offset.0,
        viewport_size: [f32; 3] = viewport_size.0,
    }
    Eye: <N> Eye<f32, N> => |eye @ Eye { position, axes, spread, lens: _ }| {
        position: Vector<f32, N> = position,
        axes: Matrix<f32, N> = axes,
        spread: f32 = spread,
        lens: Lens<f32> = eye.lens(),
    }
    ScreenRecord: <N> ScreenRecord<f32, N> => |ScreenRecord { size, axes, collapse, hidden_spread, samples, offset, antialias, mapped_size: _, inside }| {
        size: [f32; 3] = size.map(|length| length as f32),
        axes: u32 = axes,
        is_slice: bool = collapse == Collapse::Slice,
        hidden_spread: f32 = hidden_spread,
        samples: u32 = samples,
        offset: Vector<f32, N> = offset,
        antialias: u32 = antialias,
        center: Vector<f32, N> = inside.get().map_or(Vector([0.0; N]), |it| it.center),
        half_extent: f32 = inside.get().map_or(0.0, |it| it.half_extent),
        span: f32 = inside.get().map_or(1.0, |it| it.span),
        dust: f32 = inside.get().map_or(0.0, |it| it.dust),
    }
    Starts: <> Starts => |Starts { objects, nodes, materials, hazes, paints, palettes, lights, patches, patch_normals, patch_nodes, triangles, triangle_nodes, map }| {
        objects: u32 = objects,
        nodes: u32 = nodes,
        materials: u32 = materials,
        hazes: u32 = hazes,
        paints: u32 = paints,
        palettes: u32 = palettes,
        lights: u32 = lights,
        patches: u32 = patches,
        patch_normals: u32 = patch_normals,
        patch_nodes: u32 = patch_nodes,
        triangles: u32 = triangles,
        triangle_nodes: u32 = triangle_nodes,
        map: u32 = map,
    }
    Batch: <> Work => |Work { batch: Batch { corner, size, rays: [first_ray, end_ray] }, rays, fan, rays_per_sample }| {
        left: u32 = corner[0],
        top: u32 = corner[1],
        width: u32 = size[0],
        height: u32 = size[1],
        first_ray: u32 = first_ray,
        end_ray: u32 = end_ray,
        rays: u32 = rays,
        fan: u32 = fan,
        rays_per_sample: u32 = rays_per_sample,
    }
    Header: <N> Header<'_, N> => |Header { scene, starts, work }| {
        has_root: bool = scene.root.is_some(),
        root: Branch<f32, N> = scene.root.unwrap_or(no_branch()),
        hazes: u32 = scene.hazes.len() as u32,
        lights: u32 = scene.lights.len() as u32,
        // Zero if there is no map.
        mapped_width: u32 = if scene.map.is_empty() { 0 } else { scene.size()[0] },
        shading: ShadingRecord<f32> = scene.shading,
        eye: Eye<f32, N> = scene.eye,
        screen: ScreenRecord<f32, N> = scene.screen,
        starts: Starts = starts,
        batch: Work = work,
    }
    Ray: <N> Ray<f32, N> => |ray| {
        origin: Vector<f32, N> = ray.origin(),
        direction: Vector<f32, N> = ray.direction(),
    }
}

/// One part of each of a net's vectors, with a row in each word.
fn packed_rows(NormalNet(rows): NormalNet, part: usize) -> Quad {
    rows.map(|row| u32::from_le_bytes(row.map(|normal| normal[part].cast_unsigned())))
}

/// The first four colours, with one in each word.
fn packed_colors(colors: &[Rgb]) -> Quad {
    from_fn(|i| u32::from_le_bytes([colors[i][0], colors[i][1], colors[i][2], 0]))
}

fn four_of_origin<const N: usize>(noise: Option<&NoiseRecord<f32, N>>, first: usize) -> Quad {
    from_fn(|i| noise.map_or(0, |noise| *noise.origin.at(first + i)))
}

/// Bodies exist only where `N` is 3, but the compiler cannot know that.
fn resized<const N: usize>(Branch { bounds, link }: Branch<f32, 3>) -> Branch<f32, N> {
    let resized = |corner: Vector<f32, 3>| Vector(from_fn(|i| corner[i % 3]));
    Branch { bounds: Bounds { min: resized(bounds.min), max: resized(bounds.max) }, link }
}

fn no_branch<const N: usize>() -> Branch<f32, N> {
    Branch { bounds: Bounds { min: Vector([0.0; N]), max: Vector([0.0; N]) }, link: Link(0) }
}
