// Ray against patch, with a fixed ceiling on the work: the twin of `shape/patch`.

const STEEP = 1.25;
const STEEP_STEPS = 3 + STEPS / 8;
const PAST_A_STEP = 0.125;

// The points `start + s · stride` of the cube, for s from 0 to 1.
struct Segment {
    start: vec3f,
    stride: vec3f,
}

// A ray's way through the cube, with what it takes to turn s back into a distance.
struct Passage {
    span: Span,
    segment: Segment,
    near_h: f32,
    far_h: f32,
}

// Clips the ray to the cube's six faces, and maps both ends into it. A miss has an empty span.
fn through(body: PatchRecord, ray: Ray, whole: Span) -> Passage {
    // The homogeneous x, y, w and z.
    let origin = vec4(ray.origin[0] * body.cone + body.cone_at_origin, body.depth_at_origin - dot(body.depth, ray.origin[0]));
    let rate = vec4(ray.direction[0] * body.cone, -dot(body.depth, ray.direction[0]));
    let w = vec2(origin.z, rate.z);
    let rim = w * body.rim;
    var span = clip(whole, w + vec2(origin.w, rate.w));
    span = clip(span, w - vec2(origin.w, rate.w));
    span = clip(span, rim + vec2(origin.x, rate.x));
    span = clip(span, rim - vec2(origin.x, rate.x));
    span = clip(span, rim + vec2(origin.y, rate.y));
    span = clip(span, rim - vec2(origin.y, rate.y));
    if span.near > span.far {
        return Passage(span, Segment(), 0.0, 0.0);
    }
    let near_h = 1.0 / nonzero(w.y * span.near + w.x);
    let far_h = 1.0 / nonzero(w.y * span.far + w.x);
    let start = (rate.xyw * span.near + origin.xyw) * near_h;
    let end = (rate.xyw * span.far + origin.xyw) * far_h;
    return Passage(span, Segment(start, end - start), near_h, far_h);
}

// The distance along the ray to a point of the segment.
fn passage_distance(passage: Passage, s: f32) -> f32 {
    return lerp(passage.span.near, passage.span.far, s * passage.far_h / nonzero(lerp(passage.near_h, passage.far_h, s)));
}

// Keeps the distances where `side.x + distance · side.y` is not negative.
fn clip(span: Span, side: vec2f) -> Span {
    let crossing = side.x / max(abs(side.y), TINY);
    if side.y > 0.0 {
        return Span(max(span.near, -crossing), span.far);
    }
    return Span(span.near, min(span.far, crossing));
}

fn segment_at(segment: Segment, s: f32) -> vec3f {
    return segment.stride * s + segment.start;
}

// How far the surface is above the point at s, and how fast that changes.
fn gap(segment: Segment, height: mat4x4f, s: f32) -> vec2f {
    let point = segment_at(segment, s);
    let z = sample_centered(height, point.xy);
    return vec2(z.x - point.z, dot(z.yz, segment.stride.xy) - segment.stride.z);
}

// Where it passes from one quadrant to the next, in order. A line that it does not cross counts
// as crossed at the end.
fn quadrant_crossings(segment: Segment) -> vec2f {
    let s = -segment.start.xy / vec2(nonzero(segment.stride.x), nonzero(segment.stride.y));
    let crossings = select(vec2(1.0), min(s, vec2(1.0)), s > vec2f());
    return vec2(min(crossings.x, crossings.y), max(crossings.x, crossings.y));
}

// The gap over a stretch of one quadrant, as a quartic on [0, 1], times `side`.
fn segment_quartic(segment: Segment, height: mat4x4f, stretch: vec2f, side: f32) -> Quartic {
    let start = segment_at(segment, stretch.x);
    let stride = segment.stride * (stretch.y - stretch.x);
    let c = quadrant(height, start.xy + 0.5 * stride.xy);
    let by_s = transpose(mat3x3f(along(c[0], start.y, stride.y), along(c[1], start.y, stride.y), along(c[2], start.y, stride.y)));
    let s0 = along(by_s[0], start.x, stride.x);
    let s1 = along(by_s[1], start.x, stride.x);
    let s2 = along(by_s[2], start.x, stride.x);
    return Quartic(side * vec4(s0.x - start.z, s0.y + s1.x - stride.z, s0.z + s1.y + s2.x, s1.z + s2.y), side * s2.z);
}

// A quadratic in `start + s · stride`, as a quadratic in s.
fn along(terms: vec3f, start: f32, stride: f32) -> vec3f {
    let at = parabola(terms, start);
    return vec3(at.x, at.y * stride, terms.z * stride * stride);
}

// The first point of a segment that lies on the surface.
struct Root {
    is_decided: bool,
    found: bool,
    s: f32,
}

// Takes a ray in unit space. The contact's place is the patch's x and y.
fn intersect(body: PatchRecord, ray: Ray, span: Span, any_will_do: bool) -> Contact {
    let passage = through(body, ray, span);
    if passage.span.near > passage.span.far {
        return Contact();
    }
    var root = Root();
    if !CLOSED_FORM && any_will_do {
        root = compare_ends(body, passage.segment);
    } else if !CLOSED_FORM {
        root = cross_steeply(body, passage.segment);
    }
    if !root.is_decided {
        root = solve_by_quadrants(body, passage.segment, any_will_do);
    }
    if body.skirt > 0.0 {
        root = or_skirt(body, root, passage.segment);
    }
    let place = vec3(segment_at(passage.segment, root.s).xy, 0.0);
    return Contact(u32(root.found), passage_distance(passage, root.s), 0u, 0u, first_three(place));
}

// The first of a root and the skirt, which a segment can meet only at its ends.
fn or_skirt(body: PatchRecord, root: Root, segment: Segment) -> Root {
    if is_on_skirt(body, segment, 0.0) {
        return Root(true, true, 0.0);
    }
    return Root(true, root.found || is_on_skirt(body, segment, 1.0), select(1.0, root.s, root.found));
}

fn is_on_skirt(body: PatchRecord, segment: Segment, s: f32) -> bool {
    let drop = -gap(segment, body.height, s).x;
    return is_on_rim(body, segment_at(segment, s).xy) && 0.0 <= drop && drop <= body.skirt;
}

fn is_on_rim(body: PatchRecord, place: vec2f) -> bool {
    return 2.0 - body.rim <= max(abs(place.x), abs(place.y));
}

// How far the normal at a hit may lean along a ray that came from the front.
fn edge_on(body: PatchRecord, place: vec2f) -> f32 {
    if max(body.curviest.x, body.curviest.y) < 0.0625 {
        return 0.0;
    }
    return select(4.0 * SETTLED, PAST_A_STEP, body.skirt > 0.0 && is_on_rim(body, place));
}

// A bound on half the gap's second derivative.
fn gap_bend(body: PatchRecord, segment: Segment) -> f32 {
    return dot(segment.stride.xy * segment.stride.xy, body.curviest);
}

// Decides from its ends whether a ray meets the surface at all, if they show it.
fn compare_ends(body: PatchRecord, segment: Segment) -> Root {
    let first = gap(segment, body.height, 0.0).x;
    let last = gap(segment, body.height, 1.0).x;
    let bend = gap_bend(body, segment);
    let margin = max(min(first, last), -max(first, last));
    let crosses = margin <= body.tolerance;
    return Root(crosses || bend < abs(last - first) || 0.25 * bend + body.tolerance < margin, crosses, 0.0);
}

// Decides a ray that is too steep for the surface to turn and meet it twice.
fn cross_steeply(body: PatchRecord, segment: Segment) -> Root {
    let bend = gap_bend(body, segment);
    var s = 0.5;
    for (var i = 0u; i < STEEP_STEPS; i++) {
        let at = gap(segment, body.height, s);
        if i == 0 && abs(at.y) <= bend * STEEP + body.tolerance {
            break;
        }
        let newton = at.x / nonzero(at.y);
        let next = saturate(s - newton);
        if next == s {
            return Root(true, abs(at.x) <= body.tolerance, s);
        }
        if 0.0 < next && next < 1.0 && bend * newton * newton <= body.settled {
            return Root(true, true, next);
        }
        s = next;
    }
    return Root();
}

// The core's `solve_by_steps` and `solve_by_radicals`, which differ only in how lanes are kept.
fn solve_by_quadrants(body: PatchRecord, segment: Segment, any_will_do: bool) -> Root {
    let side = select(1.0, -1.0, gap(segment, body.height, 0.0).x < 0.0);
    var cuts = vec4(0.0, quadrant_crossings(segment), 1.0);
    while cuts.x < 1.0 {
        if cuts.x < cuts.y {
            let quartic = segment_quartic(segment, body.height, cuts.xy, side);
            var root = NO_ROOT;
            if CLOSED_FORM {
                root = first_unit_root_by_radicals(quartic, body.tolerance);
            } else {
                let descent = descend(quartic, body.tolerance);
                if descent.found && any_will_do {
                    root = 0.0;
                } else if descent.found {
                    root = first_root(quartic, descent, body.tolerance);
                }
            }
            if root != NO_ROOT {
                return Root(true, true, lerp(cuts.x, cuts.y, root));
            }
        }
        cuts = cuts.yzww;
    }
    return Root(true, false, 0.0);
}

// A patch's u and v from its x and y, which the rim lets stray a little past one.
fn parameters(centered: vec2f) -> vec2f {
    return saturate(centered * 0.5 + 0.5);
}

// The unit normal at (x, y), pointing away from the focus.
fn patch_normal(body: PatchRecord, place: vec2f) -> Vector {
    let z = sample_centered(body.height, place);
    return normalized(first_three(body.cone * vec3(z.yz, z.x - dot(place, z.yz)) + body.depth));
}
