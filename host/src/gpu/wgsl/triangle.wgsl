// Ray against the triangle of a mesh: the twin of `shape/triangle`.

// A driver may fuse or reorder the sums that the core keeps exact, so triangles overlap by this much.
const EDGE_SLACK = 4.0 * EPSILON;

// Two unit vectors at right angles to a unit direction and to each other.
fn across(direction: vec3f) -> mat2x3f {
    let shares = direction.xy / (1.0 + abs(direction.z));
    let heights = select(-direction.xy, direction.xy, direction.z < 0.0);
    return mat2x3f(vec3(vec2(1.0, 0.0) - direction.xy * shares.x, heights.x), vec3(vec2(0.0, 1.0) - direction.xy * shares.y, heights.y));
}

fn range_of(values: vec3f) -> vec2f {
    return vec2(min(min(values.x, values.y), values.z), max(max(values.x, values.y), values.z));
}

fn spans_zero(values: vec3f) -> bool {
    return any(values <= vec3(EDGE_SLACK)) && any(values >= vec3(-EDGE_SLACK));
}

// Takes a ray in unit space. The contact's place is the weights of the second and third corners.
fn intersect_triangle(triangle: Facet, ray: Ray, sideways: mat2x3f, span: Span) -> Contact {
    let origin = ray.origin[0];
    let offsets = triangle.corners - mat3x3f(origin, origin, origin);
    let x = sideways[0] * offsets;
    let y = sideways[1] * offsets;
    let weights = x.yzx * y.zxy - y.yzx * x.zxy;
    let sizes = abs(x) + abs(y);
    let slack = EDGE_SLACK * (sizes.yzx + sizes.zxy);
    let area = weights.x + weights.y + weights.z;
    if !spans_zero(x) || !spans_zero(y) || (any(weights < -slack) && any(weights > slack)) || area == 0.0 {
        return Contact();
    }
    let depths = ray.direction[0] * offsets;
    let ends = range_of(depths);
    let cosine = dot(triangle.facing, ray.direction[0]);
    let to_plane = within(dot(triangle.facing, offsets[0]) / nonzero(cosine), ends.x, ends.y);
    let place = vec3(saturate(weights.yz / nonzero(area)), 0.0);
    let by_weights = depths.x + dot(depths.yz - depths.x, place.xy);
    let distance = select(to_plane, by_weights, abs(cosine) < SETTLED);
    return Contact(u32(span.near <= distance && distance <= span.far), distance, 0u, 0u, first_three(place));
}

fn triangle_normal(triangle: Facet, place: vec2f) -> Vector {
    let blend = triangle.normals * vec3(1.0 - place.x - place.y, place) + triangle.facing * (4.0 * EPSILON);
    return normalized(first_three(blend));
}
