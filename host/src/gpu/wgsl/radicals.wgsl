// Roots of monic polynomials by radicals: the twin of `roots/radicals`. A `vec2f` is the factor
// `x² + αx + β`, and a `vec4f` is two of them.

const FACTOR_STEPS = 4;

// Past any sound quotient of a scaled polynomial, and small enough to be cubed. Where the core lets
// a candidate become infinite and lose, here it becomes this and loses.
const HUGE = 0x1p40f;

// Past any sound Newton step, and small enough for its fourth power.
const LONGEST_STEP = 0x1p28f;

fn ratio(a: f32, b: f32) -> f32 {
    let fits = abs(a) * (1.0 / HUGE) < abs(b) && exponent(b) != NO_EXPONENT;
    return select(negate_where(HUGE * sign(a), b < 0.0), a / select(1.0, b, fits), fits);
}

// The real roots of a factor of `whole`.
fn quadratic_roots(whole: Quartic, factor: vec2f) {
    let vertex = factor.x * -0.5;
    let discriminant = vertex * vertex - factor.y;
    if discriminant > 0.0 {
        let far = vertex + negate_where(sqrt(discriminant), vertex < 0.0);
        add_root(within(far, -LONGEST_STEP, LONGEST_STEP));
        add_root(within(ratio(factor.y, far), -LONGEST_STEP, LONGEST_STEP));
    } else if touches(whole, vertex) {
        add_root(vertex);
    }
}

// Whether `x` is a root to within rounding, which can turn a double root into a complex pair.
fn touches(whole: Quartic, x: f32) -> bool {
    if abs(x) > LONGEST_STEP {
        return false;
    }
    let sizes = taylor(Quartic(abs(whole.low), abs(whole.top)), abs(x));
    return abs(value_at(whole, x)) <= EPSILON * (sizes.x + abs(x) * sizes.y);
}

// Finds the root that stands furthest from the others, and divides it out.
fn cubic_roots(cubic: Quartic) {
    let c = cubic.low;
    let center = c.z * (-1.0 / 3.0);
    let at = taylor(cubic, center);
    let root = polish(cubic, center + dominant_root(at.y, at.x));
    add_root(root);
    let beta = ratio(-c.x, root);
    let alpha = select(c.z + root, ratio(beta - c.y, root), root * root > abs(beta));
    quadratic_roots(cubic, vec2(alpha, beta));
}

// The real root of `x³ + px + q` that is largest in size.
fn dominant_root(p: f32, q: f32) -> f32 {
    let third = p * (1.0 / 3.0);
    let half_q = abs(q) * 0.5;
    let radius = sqrt(abs(third));
    let cube = radius * abs(third);
    var size: f32;
    if third < 0.0 && half_q < cube {
        size = 2.0 * radius * cos(acos(min(ratio(half_q, cube), 1.0)) / 3.0);
    } else {
        let large = max(half_q, cube);
        let share = min(half_q, cube) / nonzero(large);
        let spread = large * sqrt(max(1.0 + negate_where(share * share, third < 0.0), 0.0));
        let u = pow(max(half_q + spread, TINY), 1.0 / 3.0);
        size = ratio(half_q + half_q, u * u + third + (third / u) * (third / u));
    }
    return polish(Quartic(vec4(q, p, 0.0, 1.0), 0.0), negate_where(size, q > 0.0));
}

// Writes the quartic as `(x² + l₁x + l₃)² + d₂(x + l₂)²`, a difference of squares if d₂ < 0.
fn quartic_roots(quartic: Quartic) {
    let a = quartic.low.w;
    let b = quartic.low.z;
    let c = quartic.low.y;
    let d = quartic.low.x;
    let phi = resolvent_root(quartic);
    var sum_of_betas = b * (1.0 / 3.0) + phi;
    if abs(sum_of_betas) < abs(b) * (1.0 / 16.0) {
        let resolvent = Quartic(vec4(4.0 * b * d - a * a * d - c * c, a * c - 4.0 * d, -b, 1.0), 0.0);
        sum_of_betas = polish(resolvent, sum_of_betas);
    }
    let l1 = a * 0.5;
    let l3 = sum_of_betas * 0.5;

    // What d, c and b each say of d₂l₂², d₂l₂ and d₂. Any one may have cancelled.
    let said = vec3(d - l3 * l3, (c - a * l3) * 0.5, b * (2.0 / 3.0) - phi - l1 * l1);
    let goal = new_goal(quartic);
    var square = weigh_square(goal, said, said.z, ratio(said.y, said.z));
    square = better_square(square, weigh_square(goal, said, ratio(said.y * said.y, said.x), ratio(said.x, said.y)));
    square = better_square(square, weigh_square(goal, said, said.z, ratio(said.x, said.y)));

    let gamma = sqrt(max(-square.x, 0.0));
    let apart = mend(goal, vec4(l1 + gamma, l3 + gamma * square.y, l1 - gamma, l3 - gamma * square.y));
    let delta = sqrt(max(-said.x, 0.0));
    let factors = better(goal, apart, mend(goal, vec4(l1, l3 + delta, l1, l3 - delta)));
    if square.x > 0.0 && square.z < error(goal, factors) {
        // A sum of squares has a root only where all four meet.
        if touches(quartic, a * -0.25) {
            add_root(a * -0.25);
        }
    } else {
        let polished = polish_factors(goal, factors);
        quadratic_roots(quartic, polished.xy);
        quadratic_roots(quartic, polished.zw);
    }
}

// d₂ and l₂, with their error.
fn weigh_square(goal: Goal, said: vec3f, d2: f32, l2: f32) -> vec3f {
    return vec3(d2, l2, weigh(goal, vec4(said.x - d2 * l2 * l2, 2.0 * (said.y - d2 * l2), said.z - d2, 0.0)));
}

fn better_square(one: vec3f, other: vec3f) -> vec3f {
    return select(one, other, other.z < one.z);
}

// The dominant root of the resolvent cubic.
fn resolvent_root(quartic: Quartic) -> f32 {
    var a = quartic.low.w;
    let discriminant = 9.0 * a * a - 24.0 * quartic.low.z;
    var shift = a * -0.25;
    if discriminant > 0.0 {
        shift = ratio(-2.0 * quartic.low.z, 3.0 * a + negate_where(sqrt(discriminant), a < 0.0));
    }
    let at = taylor(quartic, shift);
    a += 4.0 * shift;
    let p = a * at.y - 4.0 * at.x - at.z * at.z * (1.0 / 3.0);
    let q = (a * at.y + 8.0 * at.x - at.z * at.z * (2.0 / 9.0)) * at.z * (1.0 / 3.0) - at.y * at.y - a * a * at.x;
    return dominant_root(p, q);
}

// Recomputes the smaller α and the smaller β, which came from differences, from the larger ones.
fn mend(goal: Goal, given: vec4f) -> vec4f {
    var f = select(given, given.zwxy, abs(given.w) < abs(given.y));
    f.y = ratio(goal.terms.x, f.w);
    f = select(f, f.zwxy, abs(f.z) < abs(f.x));
    var best = better(goal, f, vec4(goal.terms.w - f.z, f.yzw));
    best = better(goal, best, vec4(ratio(goal.terms.z - f.y - f.w, f.z), f.yzw));
    return better(goal, best, vec4(ratio(goal.terms.y - f.y * f.z, f.w), f.yzw));
}

// Newton's method on the four equations that make the factors multiply to the quartic.
fn polish_factors(goal: Goal, given: vec4f) -> vec4f {
    var f = given;
    for (var i = 0; i < FACTOR_STEPS; i++) {
        if error(goal, f) <= 2.0 * EPSILON || any(abs(f) > vec4(0x1p16f, 0x1p32f, 0x1p16f, 0x1p32f)) {
            break;
        }
        let next = f + vec4(factor_step(goal, f, f.xy), -factor_step(goal, f, f.zw));
        if error(goal, next) >= error(goal, f) {
            break;
        }
        f = next;
    }
    return f;
}

fn factor_step(goal: Goal, f: vec4f, factor: vec2f) -> vec2f {
    let r = shortfall(goal, f);
    let apart = f.xy - f.zw;
    let crossed = f.x * f.w - f.z * f.y;
    let resultant = apart.y * apart.y + apart.x * crossed;
    let along = (factor.y * apart.y + factor.x * crossed) * r.w - crossed * r.z - apart.y * r.y + apart.x * r.x;
    let across = factor.y * (crossed * r.w + apart.y * r.z - apart.x * r.y) + (factor.x * apart.x - apart.y) * r.x;
    return vec2(ratio(along, resultant), ratio(across, resultant));
}

// The quartic to factor, with the size that an error in each coefficient is measured against.
struct Goal {
    terms: vec4f,
    sizes: vec4f,
}

// The sizes follow the Newton polygon.
fn new_goal(quartic: Quartic) -> Goal {
    var hull = array<i32, 5>();
    for (var k = 0; k < 4; k++) {
        hull[k] = select(exponent(quartic.low[k]), -32768, exponent(quartic.low[k]) == NO_EXPONENT);
    }
    var sizes = vec4(times_two_to(1.0, hull[0]));
    for (var k = 1; k < 4; k++) {
        for (var j = k + 1; j < 5; j++) {
            hull[k] = max(hull[k], (hull[k - 1] * (j - k) + hull[j]) / (j - k + 1));
        }
        // FXC refuses a store into a vector at an index that is not a constant.
        sizes = select(sizes, vec4(times_two_to(1.0, hull[k])), vec4(0, 1, 2, 3) == vec4(k));
    }
    return Goal(quartic.low, sizes);
}

// What each coefficient below the leading one lacks, lowest degree first.
fn shortfall(goal: Goal, f: vec4f) -> vec4f {
    return goal.terms - vec4(f.y * f.w, f.y * f.z + f.x * f.w, f.y + f.x * f.z + f.w, f.x + f.z);
}

fn weigh(goal: Goal, lack: vec4f) -> f32 {
    let size = abs(lack);
    return ratio(size.x, goal.sizes.x) + ratio(size.y, goal.sizes.y) + ratio(size.z, goal.sizes.z) + ratio(size.w, goal.sizes.w);
}

fn error(goal: Goal, factors: vec4f) -> f32 {
    return weigh(goal, shortfall(goal, factors));
}

fn better(goal: Goal, one: vec4f, other: vec4f) -> vec4f {
    return select(one, other, error(goal, other) < error(goal, one));
}
