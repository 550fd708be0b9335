// Splits a polynomial by the sizes of its roots, and solves each part by radicals: the twin of
// `roots/closed_form`. It keeps only the least root in [0, 1], and has no twin of `roots/direct`.

const POLISHING_STEPS = 2;
const LARGEST_ROOT_EXPONENT = 12;
const DIGITS = 24;
// The exponent of zero, and of whatever is too small for a GPU to tell from it.
const NO_EXPONENT = -127;
const NO_ROOT = 2.0;

// Up to four roots of a scaled part.
var<private> part_roots: vec4f;
var<private> part_root_count: i32;

fn add_root(root: f32) {
    part_roots = vec4(root, part_roots.xyz);
    part_root_count++;
}

fn exponent(value: f32) -> i32 {
    return i32(extractBits(bitcast<u32>(value), 23u, 8u)) + NO_EXPONENT;
}

// By its bits, since `ldexp` is undefined past the range of exponents.
fn times_two_to(value: f32, power: i32) -> f32 {
    let field = min(exponent(value) + power, 100) - NO_EXPONENT;
    let scaled = bitcast<f32>(insertBits(bitcast<u32>(value), u32(max(field, 0)), 23u, 8u));
    return select(scaled, 0.0, field <= 0 || exponent(value) == NO_EXPONENT);
}

// The first root in [0, 1] of a quartic that starts above zero, or `NO_ROOT`.
fn first_unit_root_by_radicals(q: Quartic, tolerance: f32) -> f32 {
    let start = q.low.x;
    if start <= 0.0 || (start <= tolerance && q.low.y >= 0.0) {
        return 0.0;
    }
    let root = least_unit_root(q);
    // Rounding may have carried the root past an end.
    if root == NO_ROOT && value_at(q, 1.0) <= tolerance {
        return select(1.0, 0.0, start <= tolerance);
    }
    return root;
}

fn least_unit_root(q: Quartic) -> f32 {
    var terms = array(q.low.x, q.low.y, q.low.z, q.low.w, q.top);
    if exponent(terms[0]) == NO_EXPONENT {
        return 0.0;
    }
    var first = NO_ROOT;
    var low = 0;
    for (var high = 1; high < 5; high++) {
        if exponent(terms[high]) != NO_EXPONENT {
            // Roots further apart in size than the precision do not feel each other's terms.
            let sizes = root_exponents(&terms, high);
            if sizes.y - sizes.x > DIGITS {
                first = min(first, solve_terms(&terms, low, high, sizes.x));
                low = high;
            }
        }
    }
    return first;
}

// The least root in [0, 1] of the terms from degree `low` to `high`, whose largest is near `2^size`.
fn solve_terms(terms: ptr<function, array<f32, 5>>, low: i32, high: i32, size: i32) -> f32 {
    let degree = high - low;
    let shift = size - LARGEST_ROOT_EXPONENT;
    var c = array<f32, 5>();
    for (var k = 0; k <= degree; k++) {
        c[k] = times_two_to((*terms)[low + k], -exponent((*terms)[high]) - shift * (degree - k));
    }
    let scaled = Quartic(vec4(c[0], c[1], c[2], c[3]), c[4]);
    let monic = Quartic(scaled.low / c[degree], scaled.top / c[degree]);
    part_root_count = 0;
    // Not a `switch`, which FXC refuses here.
    if degree == 1 {
        add_root(-monic.low.x);
    } else if degree == 2 {
        quadratic_roots(monic, monic.low.yx);
    } else if degree == 3 {
        cubic_roots(monic);
    } else {
        quartic_roots(monic);
    }
    var first = NO_ROOT;
    for (var i = 0; i < part_root_count; i++) {
        let root = times_two_to(polish(scaled, part_roots[i]), shift);
        first = select(first, min(first, root), 0.0 <= root && root <= 1.0);
    }
    return first;
}

// Newton's method, for as long as it helps.
fn polish(q: Quartic, guess: f32) -> f32 {
    var root = guess;
    for (var i = 0; i < POLISHING_STEPS; i++) {
        let at = taylor(q, root);
        let stride = within(ratio(at.x, at.y), -LONGEST_STEP, LONGEST_STEP);
        if abs(stride * at.z) >= abs(at.y) * 0.5 || abs(value_at(q, root - stride)) >= abs(at.x) {
            break;
        }
        root -= stride;
    }
    return root;
}

// The Newton polygon's slopes at term k: the exponents of the largest of the k smallest roots,
// and of the smallest of the others.
fn root_exponents(terms: ptr<function, array<f32, 5>>, k: i32) -> vec2i {
    var sizes = vec2(-1000, 1000);
    for (var i = 0; i < 5; i++) {
        if i != k && exponent((*terms)[i]) != NO_EXPONENT {
            let slope = (exponent((*terms)[i]) - exponent((*terms)[k])) / (k - i);
            sizes = select(vec2(sizes.x, min(sizes.y, slope)), vec2(max(sizes.x, slope), sizes.y), i < k);
        }
    }
    return sizes;
}
