// Normals that a patch is shaded by: the twin of `shape/patch/normals`.

const NORMAL_NET_QUADS = 3u;

// The blend of a patch's shading normals at a place, or zero if it has none.
fn blend_of_normals(piece: u32, place: vec2f) -> vec3f {
    if piece >= (scene.starts.patch_nodes - scene.starts.patch_normals) / NORMAL_NET_QUADS {
        return vec3f();
    }
    let net = read_normal_net(scene.starts.patch_normals, piece);
    let rows = mat3x4f(blend_rows(net.x, place.x), blend_rows(net.y, place.x), blend_rows(net.z, place.x));
    return control_weights(place.y) * rows;
}

fn blend_rows(rows: vec4u, at: f32) -> vec4f {
    return control_weights(at) * mat4x4f(unpack4x8snorm(rows.x), unpack4x8snorm(rows.y), unpack4x8snorm(rows.z), unpack4x8snorm(rows.w));
}

fn control_weights(at: f32) -> vec4f {
    let square = at * at;
    let first = select(0.0, square, at < 0.0);
    let last = square - first;
    let lean = first - last + at;
    let middle = 0.5 - 0.5 * square;
    return vec4(first, middle - lean, middle + lean, last);
}
