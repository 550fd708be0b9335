// Unit space, and the ball, the box and the simplex in it: the twin of `shape`.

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
    // Mirrored so that the ray goes up each axis.
    let origin = each_times(ray.origin, each_sign(ray.direction));
    let speed = each_abs(ray.direction);
    let entry = within(most(each_over(sides * -1.0 - origin, speed)), -1024.0, 1024.0);
    let crosses = most(each_abs(ray_at(ray, entry)) - sides) <= OVERLAP;
    return Crossing(crosses, entry, min(least(each_over(sides - origin, speed)), UNIT_REACH));
}

// The normal of the box's face that is nearest to a point.
fn box_normal(half_size: Vector, point: Vector) -> Vector {
    let depths = half_size - each_abs(point);
    var normal = Vector();
    var least_depth = MAX;
    for (var axis = 0u; axis < N; axis++) {
        if part(depths, axis) < least_depth {
            normal = each_times(unit_axis(axis), each_sign(point));
            least_depth = part(depths, axis);
        }
    }
    return normal;
}

fn cross_simplex(ray: Ray) -> Crossing {
    let distance = within(-part(ray.origin, N - 1) / nonzero(part(ray.direction, N - 1)), -1024.0, 1024.0);
    let weights = each_times(ray_at(ray, distance), ONES - unit_axis(N - 1));
    return Crossing(-OVERLAP <= min(least(weights), 1.0 - inner(weights, ONES)), distance, distance);
}
