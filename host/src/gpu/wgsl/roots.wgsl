// The first root in [0, 1], in a fixed number of steps: the twin of `roots/bracket` and `roots/stepped`.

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

struct Bracket {
    found: bool,
    low: f32,
    high: f32,
}

// Brackets the first point where the quartic is not above zero.
fn bracket(q: Quartic, tolerance: f32) -> Bracket {
    var cuts = vec3(saturate(inflections(q)), 1.0);
    var low = 0.0;
    var at_low = taylor(q, low);
    for (var piece = 0; piece < 3; piece++) {
        let high = cuts.x;
        let at_high = taylor(q, high);
        let falls = at_low.y < 0.0;
        if at_low.x <= 0.0 || (!falls && at_low.x <= tolerance) {
            return Bracket(true, low, low);
        }
        var stop = high;
        var found = at_high.x <= 0.0;
        if falls && at_high.y > 0.0 {
            stop = bottom(q, low, high);
            found = found || value_at(q, stop) <= tolerance;
        }
        if found {
            return Bracket(true, low, stop);
        }
        low = high;
        at_low = at_high;
        cuts = cuts.yzz;
    }
    return Bracket(at_low.x <= tolerance, 1.0, 1.0);
}

// The roots of the second derivative, in order. Any two points serve where it has none.
fn inflections(q: Quartic) -> vec2f {
    let terms = vec3(q.top, q.low.w * -0.25, q.low.z * (1.0 / 6.0));
    let c = terms / max(reach(first_three(terms)), TINY);
    let far = c.y + negate_where(sqrt(max(c.y * c.y - c.x * c.z, 0.0)), c.y < 0.0);
    let one = far / nonzero(c.x);
    let other = c.z / nonzero(far);
    return vec2(min(one, other), max(one, other));
}

// Where a convex part is lowest, by Newton's method on the slope.
fn bottom(q: Quartic, low: f32, high: f32) -> f32 {
    var steps = Steps(0.5 * (low + high), low, high);
    for (var i = 0u; i < STEPS; i++) {
        let at = taylor(q, steps.x);
        if !take(&steps, at.y < 0.0, -at.y / max(at.z + at.z, TINY)) {
            break;
        }
    }
    return steps.x;
}

// The root in a bracket. Each step goes to the root of the osculating parabola.
fn refine(q: Quartic, ends: Bracket) -> f32 {
    let low_value = value_at(q, ends.low);
    let high_value = value_at(q, ends.high);
    if low_value <= 0.0 || high_value >= 0.0 {
        return ends.high;
    }
    let secant = lerp(ends.low, ends.high, low_value / nonzero(low_value - high_value));
    var steps = Steps(secant, ends.low, ends.high);
    for (var i = 0u; i < STEPS; i++) {
        let at = taylor(q, steps.x);
        let twice = at.x + at.x;
        let root = sqrt(max(at.y * at.y - twice * (at.z + at.z), 0.0));
        if !take(&steps, at.x > 0.0, twice / max(root - at.y, TINY)) {
            break;
        }
    }
    return steps.x;
}

// An iteration held inside a shrinking interval.
struct Steps {
    x: f32,
    low: f32,
    high: f32,
}

// Takes a step, and returns whether there is further to go.
fn take(steps: ptr<function, Steps>, goal_is_ahead: bool, stride: f32) -> bool {
    let x = (*steps).x;
    let low = select((*steps).low, x, goal_is_ahead);
    let high = select(x, (*steps).high, goal_is_ahead);
    let next = x + stride;
    let inside = low <= next && next <= high;
    *steps = Steps(select(lerp(x, within(next, low, high), 0.875), next, inside), low, high);
    return !(inside && abs(stride) <= SETTLED);
}
