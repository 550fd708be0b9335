// Unit space, the ball, the box and the simplex: the twin of `shape`.

const OVERLAP = 8.0 * EPSILON;

// No form reaches this far from the origin of its unit space.
const UNIT_REACH = 16.0;

// The stretch of a ray that is still of interest.
struct Span {
    near: f32,
    far: f32,
}

const WHOLE = Span(0.0, 16.0 * WORLD);

fn ray_at(ray: Ray, distance: f32) -> Vector {
    return ray.direction * distance + ray.origin;
}

// A ray in unit space, with the way back to the world's distances.
struct LocalRay {
    ray: Ray,
    shift: f32,
    scale: f32,
}

fn local_span(local: LocalRay, world: Span) -> Span {
    let limit = UNIT_REACH * local.scale;
    return Span(within(world.near - local.shift, -limit, limit) / local.scale, within(world.far - local.shift, -limit, limit) / local.scale);
}

fn world_distance(local: LocalRay, distance: f32) -> f32 {
    return distance * local.scale + local.shift;
}

// For a form whose lengths are the world's.
fn turned(placement: Placement, world: Ray) -> LocalRay {
    var ray = Ray(world.origin - placement.center, world.direction);
    if placement.pose != UPRIGHT {
        ray = Ray(apply(placement.local_from_world, ray.origin), apply(placement.local_from_world, ray.direction));
    }
    return LocalRay(ray, 0.0, 1.0);
}

// Objects with the same centre see the same ray, so that none slips between them.
fn enter(placement: Placement, world: Ray) -> LocalRay {
    let offset = world.origin - placement.center;
    let shift = -inner(offset, world.direction);
    var ray = Ray(world.direction * shift + offset, world.direction);
    if placement.pose != UPRIGHT {
        ray = Ray(apply(placement.local_from_world, ray.origin), apply(placement.local_from_world, ray.direction));
    }
    var local = LocalRay(Ray(ray.origin * placement.fine, ray.direction), shift, placement.scale);
    if placement.pose == STRETCHED {
        let stretch = norm(ray.direction);
        local.ray.direction = shrunk(ray.direction, stretch);
        local.scale /= nonzero(stretch);
        let nearest = -inner(local.ray.origin, local.ray.direction);
        local.ray.origin = ray_at(local.ray, nearest);
        local.shift = world_distance(local, nearest);
    }
    return local;
}

fn local_point(placement: Placement, point: Vector) -> Vector {
    return apply(placement.local_from_world, (point - placement.center) * placement.fine);
}

fn world_normal(placement: Placement, unit_normal: Vector) -> Vector {
    if placement.pose == UPRIGHT {
        return unit_normal;
    }
    return normalized(mix_rows(placement.local_from_world, unit_normal));
}

// Where a line goes into a convex shape, and comes out.
struct Crossing {
    crosses: bool,
    entry: f32,
    exit: f32,
}

fn cross_ball(ray: Ray) -> Crossing {
    let depth = 1.0 - inner(ray.origin, ray.origin);
    let exit = sqrt(max(depth, 0.0));
    return Crossing(depth >= 0.0, -exit, exit);
}

fn cross_box(half_size: Vector, ray: Ray) -> Crossing {
    let sides = half_size + spare_axes();
    let entry = within_the_world(most(to_sides(ray, sides * -1.0)));
    let limits = sides + (sides + each_abs(ray.origin)) * OVERLAP;
    let crosses = most(each_abs(ray_at(ray, entry)) - limits) <= 0.0;
    return Crossing(crosses, entry, within_the_world(least(to_sides(ray, sides))));
}

// The distance along each axis to a plane, with the ray mirrored so that it goes up that axis.
fn to_sides(ray: Ray, sides: Vector) -> Vector {
    return each_over(sides - each_times(ray.origin, each_sign(ray.direction)), each_abs(ray.direction));
}

fn within_the_world(distance: f32) -> f32 {
    return within(distance, -8.0 * WORLD, 8.0 * WORLD);
}

// The normal of the box's nearest face through which this direction leads in.
fn box_normal(half_size: Vector, point: Vector, inwards: Vector) -> Vector {
    let sides = each_sign(inwards) * -1.0;
    let depths = each_abs(half_size - each_times(point, sides));
    var normal = Vector();
    var least_depth = MAX;
    for (var axis = 0u; axis < N; axis++) {
        if part(depths, axis) < least_depth {
            normal = each_times(unit_axis(axis), sides);
            least_depth = part(depths, axis);
        }
    }
    return normal;
}

fn cross_simplex(sizes: Vector, ray: Ray) -> Crossing {
    let distance = within_the_world(part(to_sides(ray, sizes * -1.0), N - 1));
    let weights = simplex_weights(sizes, ray_at(ray, distance));
    return Crossing(-OVERLAP <= min(least(weights), 1.0 - inner(weights, ONES)), distance, distance);
}

fn simplex_weights(sizes: Vector, point: Vector) -> Vector {
    return each_over(each_times(point, ONES - unit_axis(N - 1)), sizes);
}
