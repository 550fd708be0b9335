// The programs: two render a batch of pixels, without bounces and with them, and one casts given rays.

@group(0) @binding(0) var<uniform> header: array<vec4u, HEADER_QUADS>;
// Each program has its own use for this buffer.
@group(0) @binding(1) var<storage, read_write> progress_of: array<Progress>;
@group(0) @binding(1) var<storage, read_write> travellers: array<Traveller>;
@group(0) @binding(1) var<storage, read_write> given_rays: array<vec4u>;
@group(0) @binding(2) var<storage, read_write> answers: array<u32>;

@compute @workgroup_size(TILE, TILE)
fn render(@builtin(global_invocation_id) id: vec3u) {
    scene = read_header(0u, 0u);
    let batch = scene.batch;
    if id.x >= batch.width || id.y >= batch.height {
        return;
    }
    let index = id.y * batch.width + id.x;
    var progress = Progress();
    if batch.first_ray > 0 {
        progress = progress_of[index];
    }
    if IS_INSIDE {
        progress = add_points(place_of(id), progress);
    } else {
        progress = add_rays(place_of(id), progress);
    }
    if batch.end_ray < batch.rays {
        progress_of[index] = progress;
    }
    answer(index, progress, batch.end_ray < batch.rays);
}

// A batch's stretch of rays counts legs here, so pixels differ in how many batches they take.
@compute @workgroup_size(TILE, TILE)
fn follow(@builtin(global_invocation_id) id: vec3u) {
    scene = read_header(0u, 0u);
    let batch = scene.batch;
    if id.x >= batch.width || id.y >= batch.height {
        return;
    }
    let index = id.y * batch.width + id.x;
    var journey = Journey();
    if batch.first_ray > 0 {
        journey = travellers[index].journey;
    }
    for (var leg = batch.first_ray; leg < batch.end_ray && !has_arrived(journey); leg++) {
        journey = go_on(place_of(id), index, journey);
    }
    travellers[index].journey = journey;
    answer(index, journey.progress, !has_arrived(journey));
}

// Layers lie one below another.
fn place_of(id: vec3u) -> vec3f {
    let row = scene.batch.top + id.y;
    if scene.mapped_width > 0 {
        return read_place(scene.starts.map, row * scene.mapped_width + scene.batch.left + id.x);
    }
    let layer_rows = u32(scene.screen.size.y);
    return vec3f(vec3(scene.batch.left + id.x, row % layer_rows, row / layer_rows));
}

// A pixel's answer is its three levels, in sixteen bits each. Then come a bit for `has_finished` in every
// batch so far, and a bit for whether it has more rays to cast.
fn answer(index: u32, progress: Progress, has_more: bool) {
    let was_whole = scene.batch.first_ray == 0 || ((answers[2 * index + 1] >> 16) & 1) == 1;
    let levels = vec3u(saturate(encode(progress)) * (255.0 * 256.0));
    answers[2 * index] = levels.r | (levels.g << 16);
    answers[2 * index + 1] = levels.b | (u32(was_whole && has_finished()) << 16) | (u32(has_more) << 17);
}

// Each ray's answer is `has_finished`, the object or `NO_ITEM`, the distance, u, v and the normal.
@compute @workgroup_size(TILE * TILE)
fn trace(@builtin(global_invocation_id) id: vec3u) {
    scene = read_header(0u, 0u);
    if id.x >= scene.batch.width {
        return;
    }
    let ray = read_ray(0u, id.x);
    let contact = cast_from(NOWHERE, ray, WHOLE, false);
    let first = id.x * (5 + N);
    answers[first + 1] = select(NO_ITEM, contact.object, contact.found != 0);
    if contact.found != 0 {
        let surface = surface_at(ray, contact);
        answers[first + 2] = bitcast<u32>(contact.distance);
        answers[first + 3] = bitcast<u32>(surface.uv.x);
        answers[first + 4] = bitcast<u32>(surface.uv.y);
        for (var axis = 0u; axis < N; axis++) {
            answers[first + 5 + axis] = bitcast<u32>(part(surface.normal, axis));
        }
    }
    answers[first] = u32(has_finished());
}

// Mesa's software driver allows 65,535 turns of all loops together, and then silently ends each loop
// after one turn. This loop shows whether that has happened. Its length is one that no compiler knows.
fn has_finished() -> bool {
    var turns = 0u;
    for (var left = scene.batch.rays * 2; left != 0; left >>= 1) {
        turns++;
    }
    return turns > 1;
}

fn header_quad(index: u32) -> vec4u {
    return header[index];
}

fn ray_quad(index: u32) -> vec4u {
    return given_rays[index];
}
