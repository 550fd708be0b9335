// Numbers, vectors and matrices: the twin of the core's `number` and `algebra`.
//
// A driver may assume that no infinity or NaN ever arises, so every divisor in these shaders is
// kept from zero, and every quotient within range.

// Six parts, of which those past `N` are zero and are compiled away.
alias Vector = mat2x3f;
// By rows.
alias Matrix = array<Vector, 6>;

const ONES = Vector(1.0, 1.0, 1.0, 1.0, 1.0, 1.0);

fn nonzero(value: f32) -> f32 {
    return select(value, TINY, abs(value) < TINY);
}

fn negate_where(value: f32, condition: bool) -> f32 {
    return select(value, -value, condition);
}

// Unlike `clamp`, it is defined for any two ends.
fn within(value: f32, low: f32, high: f32) -> f32 {
    return min(max(value, low), high);
}

fn lerp(start: f32, end: f32, share: f32) -> f32 {
    return (end - start) * share + start;
}

fn unit_axis(axis: u32) -> Vector {
    return Vector(vec3f(vec3(0u, 1u, 2u) == vec3(axis)), vec3f(vec3(3u, 4u, 5u) == vec3(axis)));
}

// One in each part that the scene has no dimension for.
fn spare_axes() -> Vector {
    return Vector(vec3f(vec3(0u, 1u, 2u) >= vec3(N)), vec3f(vec3(3u, 4u, 5u) >= vec3(N)));
}

fn first_three(parts: vec3f) -> Vector {
    return Vector(parts, vec3f());
}

fn inner(a: Vector, b: Vector) -> f32 {
    return dot(a[0], b[0]) + select(0.0, dot(a[1], b[1]), N > 3);
}

fn part(vector: Vector, axis: u32) -> f32 {
    return inner(vector, unit_axis(axis));
}

fn norm(vector: Vector) -> f32 {
    return sqrt(inner(vector, vector));
}

fn shrunk(vector: Vector, size: f32) -> Vector {
    return vector * (1.0 / nonzero(size));
}

fn normalized(vector: Vector) -> Vector {
    return shrunk(vector, norm(vector));
}

fn most(vector: Vector) -> f32 {
    let parts = select(vector[0], max(vector[0], vector[1]), N > 3);
    return max(max(parts.x, parts.y), parts.z);
}

fn least(vector: Vector) -> f32 {
    return -most(vector * -1.0);
}

fn reach(vector: Vector) -> f32 {
    return most(each_abs(vector));
}

fn each_abs(vector: Vector) -> Vector {
    return Vector(abs(vector[0]), abs(vector[1]));
}

fn each_min(a: Vector, b: Vector) -> Vector {
    return Vector(min(a[0], b[0]), min(a[1], b[1]));
}

fn each_max(a: Vector, b: Vector) -> Vector {
    return Vector(max(a[0], b[0]), max(a[1], b[1]));
}

fn each_times(a: Vector, b: Vector) -> Vector {
    return Vector(a[0] * b[0], a[1] * b[1]);
}

// One for a part that is zero or more, and minus one for the others.
fn each_sign(vector: Vector) -> Vector {
    return Vector(step(vec3f(), vector[0]), step(vec3f(), vector[1])) * 2.0 - ONES;
}

fn each_over(a: Vector, b: Vector) -> Vector {
    let divisor = each_times(each_max(each_abs(b), ONES * TINY), each_sign(b));
    return Vector(a[0] / divisor[0], a[1] / divisor[1]);
}

// The product with a column vector.
fn apply(rows: Matrix, v: Vector) -> Vector {
    let low = vec3(inner(rows[0], v), inner(rows[1], v), inner(rows[2], v));
    let high = vec3(inner(rows[3], v), inner(rows[4], v), inner(rows[5], v));
    return Vector(low, select(vec3f(), high, N > 3));
}

// The sum of the rows with these weights.
fn mix_rows(rows: Matrix, weights: Vector) -> Vector {
    let low = rows[0] * weights[0].x + rows[1] * weights[0].y + rows[2] * weights[0].z;
    if N <= 3 {
        return low;
    }
    return low + rows[3] * weights[1].x + rows[4] * weights[1].y + rows[5] * weights[1].z;
}

// The value and the slope of `c₀ + c₁x + c₂x²`.
fn parabola(c: vec3f, x: f32) -> vec2f {
    let bend = c.z * x;
    let chord = c.y + bend;
    return vec2(chord * x + c.x, chord + bend);
}

// The polynomial of the quadrant that holds a point: `[i][j]` weighs `xⁱ yʲ`.
fn quadrant(terms: mat4x4f, point: vec2f) -> mat3x3f {
    let squares = select(terms[3], terms[2], point.x < 0.0);
    return mat3x3f(half_of(terms[0], point.y), half_of(terms[1], point.y), half_of(squares, point.y));
}

fn half_of(term: vec4f, y: f32) -> vec3f {
    return vec3(term.xy, select(term.w, term.z, y < 0.0));
}

// A biquadratic's value, and its slopes along x and y.
fn sample_centered(terms: mat4x4f, point: vec2f) -> vec3f {
    let c = quadrant(terms, point);
    let c0 = parabola(c[0], point.y);
    let c1 = parabola(c[1], point.y);
    let c2 = parabola(c[2], point.y);
    return vec3(parabola(vec3(c0.x, c1.x, c2.x), point.x), (c2.y * point.x + c1.y) * point.x + c0.y);
}
