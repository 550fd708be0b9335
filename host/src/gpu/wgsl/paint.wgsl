// The colour of a paint at a point: the twin of `paint`.

const CHECKER_BIAS = 0.25;
const GOLDEN = 0x9e3779b9u;
const UNIT = 32768;

// A number for each axis of the lattice. Those past `N` + 1 are zero.
struct Lattice {
    low: vec4u,
    high: vec4u,
}

fn paint_at(index: u32, world: Vector) -> vec3f {
    let paint = read_paint(scene.starts.paints, index);
    let palette = read_palette(scene.starts.palettes, paint.palette);
    let point = local_point(paint.placement, world);
    var x = 0.5;
    if paint.pattern == GRADIENT {
        x = inner(point, paint.factors);
    } else if paint.pattern == RADIAL {
        x = norm(point) * paint.factors[0].x;
    }
    var place = to_q16(vec4(select(within(x, -8.0, 8.0), x, palette.wraps))).x;
    if paint.pattern == CHECKER {
        let cells = point * paint.factors[0].x + ONES * (0.5 + CHECKER_BIAS * SETTLED);
        let bits = to_q16(vec4(cells[0], 0.0)) ^ to_q16(vec4(cells[1], 0.0));
        place = (bits.x ^ bits.y ^ bits.z) & 0x10000;
    }
    if paint.octaves > 0 {
        place += bitcast<u32>((fractal(lattice_point(paint, point), paint.octaves, i32(paint.gain)) * i32(paint.amount)) >> 12);
    }
    return palette_color(palette, place + (paint.shift >> 16));
}

// The numbers times 2¹⁶, as whole numbers that wrap.
fn to_q16(numbers: vec4f) -> vec4u {
    let within_a_round = numbers - 65536.0 * trunc(numbers / 65536.0);
    let magnitude = vec4u(min(abs(within_a_round) * 65536.0, vec4(4294967040.0)));
    return select(magnitude, vec4u() - magnitude, within_a_round < vec4f());
}

fn lattice_point(paint: PaintRecord, point: Vector) -> Lattice {
    let first = apply(paint.axes, point);
    let last = inner(paint.last_axis, point);
    let low = select(vec4(first[0], first[1].x), vec4(last), vec4(0u, 1u, 2u, 3u) == vec4(N));
    let high = select(vec4(first[1].yz, 0.0, 0.0), vec4(last), vec4(4u, 5u, 6u, 7u) == vec4(N));
    return Lattice(paint.low_origin + to_q16(low), paint.high_origin + to_q16(high));
}

fn scramble(number: vec4u) -> vec4u {
    var bits = (number ^ (number >> vec4(16u))) * GOLDEN;
    bits = (bits ^ (bits >> vec4(15u))) * GOLDEN;
    return bits ^ (bits >> vec4(16u));
}

fn fractal(start: Lattice, octaves: u32, gain: i32) -> i32 {
    var place = start;
    var sum = 0;
    for (var octave = 0u; octave < octaves; octave++) {
        sum += one_octave(place) >> (15 + octave);
        place = Lattice(place.low * 2 + GOLDEN, place.high * 2 + GOLDEN);
    }
    let x = clamp((sum * gain) >> 8, 1 - UNIT, UNIT - 1);
    return (x * (3 * UNIT - ((x * x) >> 15))) >> 16;
}

fn one_octave(place: Lattice) -> i32 {
    var sum = 0;
    for (var corner = 0u; corner < (2u << N); corner++) {
        let low = walls(place.low, vec4(0u, 1u, 2u, 3u), corner);
        let high = walls(place.high, vec4(4u, 5u, 6u, 7u), corner);
        let hashes = low.hash ^ high.hash;
        let hash = (hashes.x ^ hashes.y ^ hashes.z ^ hashes.w) * GOLDEN;
        let height = dot(slopes(hash), low.offset) + dot(slopes((hash << 16) | (hash >> 16)), high.offset);
        let weight = weighted(weighted(UNIT, low.weight), high.weight);
        sum += (height >> 5) * weight;
    }
    return sum;
}

// Those at one corner of a cell, along four axes. An axis that the lattice lacks changes nothing.
struct Walls {
    hash: vec4u,
    offset: vec4i,
    weight: vec4i,
}

fn walls(place: vec4u, axes: vec4u, corner: u32) -> Walls {
    let side = (vec4(corner) >> axes) & vec4(1u);
    let offset = vec4i((place & vec4(0xffffu)) >> vec4(1u));
    let weight = (((offset * offset) >> vec4(15u)) * (3 * UNIT - 2 * offset)) >> vec4(15u);
    let hash = scramble(((place + side * 0x10000) >> vec4(16u)) | ((axes + 1) << vec4(16u)));
    let is_used = axes <= vec4(N);
    return Walls(
        select(vec4u(), hash, is_used),
        select(vec4i(), offset - vec4i(side) * UNIT, is_used),
        select(vec4(UNIT), select(UNIT - weight, weight, side == vec4(1u)), is_used),
    );
}

fn weighted(weight: i32, by: vec4i) -> i32 {
    return (((((((weight * by.x) >> 15) * by.y) >> 15) * by.z) >> 15) * by.w) >> 15;
}

fn slopes(hash: u32) -> vec4i {
    return (bitcast<vec4i>(vec4(hash) << vec4(0u, 4u, 8u, 12u)) >> vec4(27u)) | vec4(1);
}

// The core's `palette::color_at`.
fn palette_color(palette: PaletteRecord, x: u32) -> vec3f {
    let place = select(u32(clamp(bitcast<i32>(x), 0, 0x10000)) * (palette.count - 1), (x & 0xffff) * palette.count, palette.wraps);
    let first = place >> 16;
    let next = select(first + 1, 0u, first + 1 == palette.count);
    let level = mix(typed_color(palette, first), typed_color(palette, next), f32(place & 0xffff) / 65536.0);
    let light = select(pow((level + 0.055) / 1.055, vec3(2.4)), level / 12.92, level <= vec3(0.04045));
    return select(light, level, scene.shading.is_falloff);
}

fn typed_color(palette: PaletteRecord, index: u32) -> vec3f {
    let quad = select(select(palette.a, palette.b, index >= 4), select(palette.c, palette.d, index >= 12), index >= 8);
    return unpack4x8unorm(quad[index % 4]).rgb;
}
