// The colour of a hit, by Phong's model or by falloff: the twin of `shading`.

// The largest power, as an exponent of two, that anything is divided by.
const LARGEST_POWER = 100.0;

// The least slope at which a shadow ray leaves its surface's clearance by skipping alone.
const LEAST_ASCENT = 0.0625;

// Which hits are in doubt about their side, and where the surface is then sought, in clearances.
const GRAZING = 0.125;
const NEAR_RIM = 0.0625;
const SOUGHT_BACK = 6.0;
const SOUGHT_REACH = 2.0;

// A hit as lights see it.
struct Site {
    point: Vector,
    // On the eye's side.
    normal: Vector,
    clearance: f32,
    // How much further off the surface a shadow ray is before its own object can stop it.
    skipped: f32,
    object: u32,
    // Whether no shadow ray can meet that object again.
    is_left_behind: bool,
}

// What a leg of a path sees: the `color` of the surface that it has found, or else the background.
fn sees(contact: Contact, color: vec3f) -> vec3f {
    return select(scene.shading.background, color, contact.found != 0);
}

fn shade(ray: Ray, contact: Contact) -> vec3f {
    var color = vec3f();
    if contact.found != 0 {
        color = lit(ray, contact, surface_at(ray, contact), 0.0, 1.0);
    }
    return sees(contact, color);
}

// The ray's origin is a path of `travelled` from the eye, and the surface scatters a `share`. The two
// models have one loop here, since each call would be a copy of the ray caster.
fn lit(ray: Ray, contact: Contact, surface: Surface, travelled: f32, share: f32) -> vec3f {
    let site = new_site(ray, contact, surface);
    var scattered = scene.shading.ambient + surface.material.glow;
    var mirrored = vec3f();
    for (var index = 0u; index < scene.lights; index++) {
        let light = read_light(scene.starts.lights, index);
        let arrival = arrival_of(light, site.point);
        let cosine = inner(site.normal, arrival.toward_light);
        if cosine <= 0.0 || arrival.strength <= 0.0 || (light.shadows && is_blocked(site, arrival, cosine)) {
            continue;
        }
        if scene.shading.is_falloff {
            let dimming = select(falloff(arrival.distance), 1.0, light.spread == DISTANT);
            scattered += arrival.strength * dimming * light.color;
        } else {
            let gleam = highlight(surface.material, cosine, site.normal, arrival.toward_light, ray.direction);
            scattered += arrival.strength * surface.material.diffuse * cosine * light.color;
            mirrored += arrival.strength * gleam * light.color;
        }
    }
    if scene.shading.is_falloff {
        scattered = min(scattered, vec3(1.0)) * falloff(travelled + contact.distance);
    }
    return min(scattered * (surface.color * share) + mirrored, vec3(1.0));
}

fn new_site(ray: Ray, contact: Contact, surface: Surface) -> Site {
    let cosine = inner(surface.normal, ray.direction);
    let from_behind = cosine > surface.edge_on || is_beneath(ray, contact, surface, cosine);
    let normal = surface.normal * negate_where(1.0, from_behind);
    let is_left_behind = surface.is_convex && !from_behind;
    return Site(ray_at(ray, contact.distance), normal, surface.clearance, surface.bulge + surface.slack, contact.object, is_left_behind);
}

// Whether the way to a hit on overlapping patches lies beneath the surface: the twin of `shading/side`.
fn is_beneath(ray: Ray, contact: Contact, surface: Surface, cosine: f32) -> bool {
    let from_middle = abs(surface.uv - 0.5);
    let is_near_rim = max(from_middle.x, from_middle.y) > 0.5 - NEAR_RIM;
    if N != 3 || !surface.overlaps || abs(cosine) > select(4.0 * surface.edge_on, GRAZING, is_near_rim) {
        return false;
    }
    let reach = SOUGHT_REACH * surface.clearance;
    let origin = ray_at(ray, contact.distance - SOUGHT_BACK * surface.clearance) - surface.normal * reach;
    let lowest = cast_from(NOWHERE, Ray(origin, surface.normal), Span(0.0, reach + reach), false);
    return lowest.found != 0 && lowest.distance > reach;
}

fn is_blocked(site: Site, arrival: Arrival, cosine: f32) -> bool {
    let ascent = select(cosine, max(cosine, LEAST_ASCENT), N == 3);
    let origin = site.point + site.normal * (site.clearance * (ascent - cosine) / LEAST_ASCENT);
    let span = Span(clear_of(site.clearance, ascent), arrival.distance - site.clearance);
    let near = select(span.near + clear_of(site.skipped, cosine), MAX, site.is_left_behind);
    return cast_from(Departure(site.object, near), Ray(origin, arrival.toward_light), span, true).found != 0;
}

// How far a shadow ray goes before it is clear of its own surface, and of any that touch it.
fn clear_of(clearance: f32, cosine: f32) -> f32 {
    return clearance / max(cosine, TINY);
}

// The share of a light that is mirrored towards the eye.
fn highlight(material: MaterialRecord, cosine: f32, normal: Vector, toward_light: Vector, view: Vector) -> f32 {
    let alignment = inner(toward_light, view) - 2.0 * cosine * inner(normal, view);
    return select(0.0, material.specular * power(within(alignment, TINY, 1.0), material.shininess), alignment > 0.0);
}

// `k / (1 + distance)ⁿ`.
fn falloff(distance: f32) -> f32 {
    return scene.shading.falloff.x / power(1.0 + distance, scene.shading.falloff.y);
}

// A positive base to an exponent that is cut to ten binary places, as the core's is.
fn power(base: f32, degree: f32) -> f32 {
    return exp2(within(log2(base) * (floor(degree * 1024.0) / 1024.0), -LARGEST_POWER, LARGEST_POWER));
}

// How a light reaches a point, shadows aside.
struct Arrival {
    toward_light: Vector,
    distance: f32,
    strength: f32,
}

fn arrival_of(light: LightRecord, point: Vector) -> Arrival {
    var arrival = Arrival(light.direction * -1.0, WHOLE.far, light.intensity);
    if light.spread == DISTANT {
        return arrival;
    }
    let offset = light.position - point;
    if light.spread == PLANE {
        arrival.distance = max(-inner(offset, light.direction), 0.0);
    } else {
        arrival.distance = norm(offset);
        arrival.toward_light = shrunk(offset, arrival.distance);
    }
    if light.spread == SPOT {
        let share = saturate((-inner(arrival.toward_light, light.direction) - light.cone.x) / light.cone.y);
        arrival.strength *= share * share * (3.0 - share - share);
    }
    if light.range > 0.0 {
        let ranges = min(arrival.distance / light.range, WORLD);
        arrival.strength /= ranges * ranges + 1.0;
    }
    arrival.strength = select(0.0, arrival.strength, arrival.distance > 0.0);
    return arrival;
}

// The sRGB levels of linear light, by the core's fit.
fn encode_srgb(light: vec3f) -> vec3f {
    let root = sqrt(sqrt(max(light, vec3f())));
    let level = (((root * 0.084416 - 0.345071) * root + 1.132835) * root + 0.191831) * root - 0.064010;
    return select(level, light * 12.92, light <= vec3(0.0031308));
}
