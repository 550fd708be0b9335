// The first root in [0, 1], in a fixed number of steps: the twin of `roots/bends` and `roots/stepped`.

const NEGLIGIBLE = 1.0 / 16.0;

// The terms from degree zero to three, and the leading one.
struct Quartic {
    low: vec4f,
    top: f32,
}

// The value, the slope and half the second derivative.
fn taylor(q: Quartic, x: f32) -> vec3f {
    var value = q.top * x + q.low.w;
    var slope = q.top * x + value;
    var bend = q.top * x + slope;
    value = value * x + q.low.z;
    slope = slope * x + value;
    bend = bend * x + slope;
    value = value * x + q.low.y;
    return vec3(value * x + q.low.x, slope * x + value, bend);
}

fn value_at(q: Quartic, x: f32) -> f32 {
    return taylor(q, x).x;
}

// The two inflections cut the line into three stretches, convex and concave in turn.
struct Bends {
    // The first, the second, and halfway between them.
    places: vec3f,
    are_convex_outside: bool,
}

fn bends(q: Quartic) -> Bends {
    let a = nonzero(6.0 * q.top);
    let b = -1.5 * q.low.w;
    let discriminant = b * b - a * q.low.z;
    if discriminant <= 0.0 {
        return Bends(vec3(b / a), a > 0.0);
    }
    let far = b + negate_where(sqrt(discriminant), b < 0.0);
    let one = far / a;
    let other = q.low.z / nonzero(far);
    return Bends(vec3(min(one, other), max(one, other), b / a), a > 0.0);
}

// Where a quartic has come down to zero.
struct Descent {
    found: bool,
    inflections: vec2f,
    low_point: f32,
    has_earlier_dip: bool,
}

// Finds whether the quartic, coming from above, gets within a tolerance of zero by one.
fn descend(q: Quartic, tolerance: f32) -> Descent {
    let bent = bends(q);
    let places = saturate(bent.places);
    if q.low.x <= select(tolerance, 0.0, q.low.y < 0.0) {
        return Descent(true, places.xy, 0.0, false);
    }
    let slope = derivative(q);
    let at_first = cubic_value(slope, places.x);
    let at_second = cubic_value(slope, places.y);
    let outside = bent.are_convex_outside;
    let dips_early = outside && q.low.y < 0.0 && at_first > 0.0;
    let dips_late = outside && min(at_first, at_second) <= 0.0 && cubic_value(slope, 1.0) > 0.0;
    let dips_between = !outside && at_first < 0.0 && at_second > 0.0;
    let is_late = dips_late && (!dips_early || at_first + at_second < 0.0);
    if dips_early || dips_between || dips_late {
        let bottom = rising_root(slope, select(select(places.z, 0.0, outside), 1.0, is_late), tolerance);
        if value_at(q, bottom) <= tolerance {
            return Descent(true, places.xy, bottom, is_late && dips_early);
        }
    }
    return Descent(value_at(q, 1.0) <= tolerance, places.xy, 1.0, is_late && dips_early);
}

// The root between a place above zero and one that is not, with no inflection between them.
fn falling_root(q: Quartic, between: vec2f) -> f32 {
    let above = taylor(q, between.x);
    let below = value_at(q, between.y);
    if above.x <= 0.0 || below >= 0.0 {
        return between.y;
    }
    var ends = between;
    var x = lerp(ends.x, ends.y, parabola_root(above.x, above.y * (ends.y - ends.x), below));
    for (var i = 0u; i < STEPS; i++) {
        let at = taylor(q, x);
        let stride = at.x / (abs(at.y) + TINY);
        ends = select(vec2(ends.x, x), vec2(x, ends.y), at.x > 0.0);
        x = within(x + stride, ends.x, ends.y);
        if abs(stride) <= SETTLED {
            break;
        }
    }
    return x;
}

// A quartic's slope, lowest degree first.
fn derivative(q: Quartic) -> vec4f {
    return vec4(q.low.yzw, q.top) * vec4(1.0, 2.0, 3.0, 4.0);
}

// The first root, or the first place that touches zero.
fn first_root(q: Quartic, descent: Descent, tolerance: f32) -> f32 {
    var ends = vec2(0.0, descent.low_point);
    if descent.has_earlier_dip {
        let bottom = rising_root(derivative(q), 0.0, tolerance);
        ends.y = select(ends.y, bottom, value_at(q, bottom) <= tolerance);
    }
    ends = narrowed(q, ends, descent.inflections.x);
    return falling_root(q, narrowed(q, ends, descent.inflections.y));
}

fn narrowed(q: Quartic, ends: vec2f, inflection: f32) -> vec2f {
    let cut = min(inflection, ends.y);
    return select(vec2(ends.x, cut), vec2(cut, ends.y), value_at(q, cut) > 0.0);
}

fn cubic_value(c: vec4f, x: f32) -> f32 {
    return ((c.w * x + c.z) * x + c.y) * x + c.x;
}

// The bottom of a dip. From `start` to there, the slope must be at its steepest at `start`.
fn rising_root(c: vec4f, start: f32, tolerance: f32) -> f32 {
    let stiffening = (abs(c.y) + abs(c.z) + abs(c.w)) * (SETTLED / 8.0) + tolerance;
    var x = start;
    for (var i = 0u; i < DIP_STEPS; i++) {
        let slope = cubic_value(c, x);
        let stride = slope / nonzero((3.0 * c.w * x + 2.0 * c.z) * x + c.y + stiffening);
        x -= stride;
        if slope * stride <= tolerance * NEGLIGIBLE {
            break;
        }
    }
    return saturate(x);
}

// The root in [0, 1] of the parabola with this value and slope at 0, and this value at 1.
fn parabola_root(start: f32, slope: f32, end: f32) -> f32 {
    let twice = start + start;
    let spread = sqrt(abs(slope * slope - 2.0 * twice * (end - start - slope)));
    return twice / (max(spread - slope, twice) + TINY);
}
