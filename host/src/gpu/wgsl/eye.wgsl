// N dimensions on a screen of fewer: the twin of `render/eye`.

const TIE_ROUNDINGS = 8.0;

// A pixel's work so far. It is kept between batches, which each take a few of its rays.
struct Progress {
    sum: vec3f,
    // The nearest hit among the sample's rays so far, and its ray's direction.
    nearest: Contact,
    direction: Vector,
}

// The core's `mean_of_rays`, with its three loops as one that can be broken off.
fn add_rays(place: vec3f, so_far: Progress) -> Progress {
    var progress = so_far;
    for (var index = scene.batch.first_ray; index < scene.batch.end_ray; index++) {
        let origin = vie(place, index, &progress);
        if (index + 1) % scene.batch.rays_per_sample == 0 {
            var color = shade(Ray(origin, progress.direction), progress.nearest);
            if HAS_AIR {
                let view = view_of_sample(place, index, progress);
                color = min(color + air(view.ray, view.span, progress.nearest) * f32(view.in_viewport), vec3(1.0));
            }
            progress = Progress(progress.sum + color, Contact(), Vector());
        }
    }
    return progress;
}

// The same for `mean_of_points`.
fn add_points(place: vec3f, so_far: Progress) -> Progress {
    var progress = so_far;
    let screen = scene.screen;
    for (var index = scene.batch.first_ray; index < scene.batch.end_ray; index++) {
        let along = from_middle(place, index) / screen.span * screen.half_extent;
        let is_deep = N > 2 && screen.axes > 2;
        let offset = select(vec3(-along.x, along.y, 0.0), vec3(-along.x, -along.z, along.y), is_deep);
        progress.sum += min(seen_at(screen.center + first_three(offset)), vec3(1.0));
    }
    return progress;
}

// Casts one of a pixel's rays, for a hit that beats its sample's so far. It returns the ray's origin.
fn vie(place: vec3f, index: u32, progress: ptr<function, Progress>) -> Vector {
    let sight = sight_of(place, index / scene.batch.fan);
    let view = view_along(sight, sight.direction + hidden_lean(index % scene.batch.fan));
    let ray = view.ray;
    var span = view.span;
    if (*progress).nearest.found != 0 {
        span.far = min(span.far, (*progress).nearest.distance * (1.0 - TIE_ROUNDINGS * EPSILON));
    }
    if sight.in_viewport {
        let contact = cast_from(NOWHERE, ray, span, false);
        if contact.found != 0 {
            *progress = Progress((*progress).sum, contact, ray.direction);
        }
    }
    return sight.origin;
}

// A ray from the eye, and its stretch from the near plane to the far one.
struct View {
    ray: Ray,
    span: Span,
    in_viewport: bool,
}

// The core's `ray_along`.
fn view_along(sight: Sight, forward: Vector) -> View {
    let stride = norm(forward);
    let span = Span(stride * scene.eye.lens.near, min(stride * scene.eye.lens.far, WHOLE.far));
    return View(Ray(sight.origin, shrunk(forward, stride)), span, sight.in_viewport);
}

// The one that the core's `air_of_sample` looks along, for the sample whose last ray has this index.
fn view_of_sample(place: vec3f, index: u32, progress: Progress) -> View {
    let sight = sight_of(place, index / scene.batch.fan);
    if progress.nearest.found != 0 {
        return view_along(sight, shrunk(progress.direction, inner(progress.direction, sight.forward)));
    }
    return view_along(sight, sight.direction + hidden_lean(index % scene.batch.fan) * f32(scene.batch.rays_per_sample == 1));
}

// The red, green and blue levels, from 0 to 1, of a pixel whose rays have all been added.
fn encode(progress: Progress) -> vec3f {
    let color = progress.sum / f32(scene.batch.rays / scene.batch.rays_per_sample);
    return select(encode_srgb(color), color, scene.shading.is_falloff);
}

// Where a point of the screen looks, before the hidden axes have their say.
struct Sight {
    origin: Vector,
    direction: Vector,
    forward: Vector,
    in_viewport: bool,
}

// In half pixels, how far one point of a pixel is before the middle of each of the screen's axes.
fn from_middle(place: vec3f, subpixel: u32) -> vec3f {
    let screen = scene.screen;
    var digits = subpixel;
    let sample = vec3(next_sample(&digits, screen.antialias), next_sample(&digits, screen.antialias), next_sample(&digits, screen.antialias));
    return select(vec3f(), screen.size - 1.0 + sample - 2.0 * place, vec3(0u, 1u, 2u) < vec3(screen.axes));
}

fn sight_of(place: vec3f, subpixel: u32) -> Sight {
    let lens = scene.eye.lens;
    let screen = scene.screen;
    let is_used = vec3(0u, 1u, 2u) < vec3(screen.axes);
    let off_view = from_middle(place, subpixel) + screen.size * lens.viewport_offset;
    let half_view = screen.size * lens.viewport_size;
    let across = part(first_three(half_view), select(screen.axes - 1, 0u, lens.is_panorama));
    let lean = select(vec3f(), (off_view / across + lens.shift) * scene.eye.spread, is_used);
    let in_viewport = all((abs(off_view) <= half_view) | (lens.viewport_size >= vec3(1.0)));
    if lens.is_parallel {
        let slant = select(vec3f(), lens.slant, is_used);
        return Sight(scene.eye.position + along_screen(lean - slant * lens.plane), scene.eye.axes[0] + along_screen(slant), scene.eye.axes[0], in_viewport);
    }
    if lens.is_panorama {
        let forward = scene.eye.axes[0] * cos(lean.x) + scene.eye.axes[1] * sin(lean.x);
        return Sight(scene.eye.position, forward + along_screen(vec3(0.0, lean.yz)), forward, in_viewport);
    }
    return Sight(scene.eye.position, scene.eye.axes[0] + along_screen(lean), scene.eye.axes[0], in_viewport);
}

fn along_screen(lean: vec3f) -> Vector {
    return scene.eye.axes[1] * lean.x + scene.eye.axes[2] * lean.y + scene.eye.axes[3] * lean.z;
}

// The lean along the hidden axes of one ray of the fan.
fn hidden_lean(sample: u32) -> Vector {
    var digits = sample;
    var lean = Vector();
    for (var axis = 2u; axis < N; axis++) {
        if axis > scene.screen.axes {
            let offset = part(scene.screen.offset, axis - 1 - scene.screen.axes);
            let share = select(next_sample(&digits, scene.screen.samples), offset, scene.screen.is_slice);
            lean += unit_axis(axis) * (share * scene.screen.hidden_spread);
        }
    }
    return mix_rows(scene.eye.axes, lean);
}

// Takes the last base-`count` digit off `digits`, and returns the middle of that one of `count`
// equal parts of the range from 1 down to −1.
fn next_sample(digits: ptr<function, u32>, count: u32) -> f32 {
    let digit = *digits % count;
    *digits /= count;
    return (f32(count - 1) - 2.0 * f32(digit)) / f32(count);
}
