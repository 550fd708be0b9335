// Mirrors and glass: the twin of `bounce`.

const TOUCHING = 4.0;
const LEAST_DESCENT = 0.0625;
const IN_A_MESH = 4.0;

// A straight part of a ray's path.
struct Leg {
    ray: Ray,
    // The share of what it sees that reaches the eye.
    weight: vec3f,
    // The length of the path from the eye to its origin.
    travelled: f32,
    departure: Departure,
    // Not a `bool`, which a buffer cannot hold.
    is_inside: u32,
    // Inside the object that it left, how far behind another's hit that object still comes first.
    tie: f32,
    bounces_left: u32,
}

// A pixel's work so far. One ray from the eye can lead to more than a batch has time for.
struct Journey {
    progress: Progress,
    // The sum of the legs so far, for the ray from the eye that is being followed.
    seen: vec3f,
    next_ray: u32,
    waiting: u32,
}

// The legs that wait stay in the buffer, where they outlast the batch.
struct Traveller {
    journey: Journey,
    legs: array<Leg, MOST_WAITING>,
}

fn has_arrived(journey: Journey) -> bool {
    return journey.next_ray == scene.batch.rays && journey.waiting == 0;
}

// Casts a waiting leg, or else the pixel's next ray from the eye.
fn go_on(place: vec3f, pixel: u32, so_far: Journey) -> Journey {
    var journey = so_far;
    var leg: Leg;
    var contact: Contact;
    var view: View;
    if journey.waiting > 0 {
        journey.waiting--;
        leg = travellers[pixel].legs[journey.waiting];
        contact = cast_leg(leg);
        view = View(leg.ray, WHOLE, true);
    } else {
        var progress = journey.progress;
        let origin = vie(place, journey.next_ray, &progress);
        journey.next_ray++;
        if journey.next_ray % scene.batch.rays_per_sample != 0 {
            journey.progress = progress;
            return journey;
        }
        leg = Leg(Ray(origin, progress.direction), vec3(1.0), 0.0, NOWHERE, 0u, 0.0, scene.shading.bounces);
        contact = progress.nearest;
        if HAS_AIR {
            view = view_of_sample(place, journey.next_ray - 1, progress);
        }
    }
    var color = vec3f();
    if contact.found != 0 {
        let surface = surface_at(leg.ray, contact);
        var share = 1.0;
        if leg.bounces_left > 0 {
            share = max(1.0 - surface.material.mirror - surface.material.transparency, 0.0);
            journey.waiting = fork(leg, contact, surface, pixel, journey.waiting);
        }
        color = lit(leg.ray, contact, surface, leg.travelled, share);
    }
    journey.seen += leg.weight * sees(contact, color);
    if HAS_AIR && view.in_viewport {
        journey.seen += leg.weight * air(view.ray, view.span, contact);
    }
    if journey.waiting == 0 {
        journey.progress = Progress(journey.progress.sum + min(journey.seen, vec3(1.0)), Contact(), Vector());
        journey.seen = vec3f();
    }
    return journey;
}

// The second turn is the core's `second_look`. As a loop, the two share one copy of the ray caster.
fn cast_leg(leg: Leg) -> Contact {
    var nearest = Contact();
    var departure = leg.departure;
    var span = WHOLE;
    for (var turn = 0u; turn < 2; turn++) {
        let contact = cast_from(departure, leg.ray, span, false);
        let is_own = contact.found != 0 && contact.object == leg.departure.object;
        if turn == 0 || is_own {
            nearest = contact;
        }
        if contact.found == 0 || is_own || leg.tie == 0.0 {
            break;
        }
        departure = Departure(contact.object, MAX);
        span = Span(max(contact.distance - leg.tie, 0.0), contact.distance + leg.tie);
    }
    return nearest;
}

// Adds the legs that go on from a hit to those that wait, and returns the new count of them.
fn fork(leg: Leg, contact: Contact, surface: Surface, pixel: u32, count: u32) -> u32 {
    let object = read_object(scene.starts.objects, contact.object);
    let is_closed = (object.traits & IS_CLOSED) != 0;
    let direction = leg.ray.direction;
    let is_inside = leg.is_inside != 0 && contact.object == leg.departure.object;
    let from_behind = inner(surface.facet, direction) > negate_where(surface.edge_on, is_inside);
    let normal = surface.normal * negate_where(1.0, from_behind);
    let facet = surface.facet * negate_where(1.0, from_behind);
    let cosine = -inner(normal, direction);
    // A ray that skipped its own object could get out of it in a corner.
    let slack = select(surface.slack, 0.0, is_closed && from_behind);
    let clearance = surface.clearance + (surface.slack - slack);

    let is_pane = object.form == BOX && least(object.sizes + spare_axes() * WORLD) <= clearance;
    let ior = select(surface.material.ior, 1.0, is_pane);
    let ratio = select(1.0 / ior, ior, from_behind);
    let steepness = max(cosine, 0.0);
    let square = 1.0 - ratio * ratio * (1.0 - steepness * steepness);
    let tinted = surface.color * surface.material.transparency;
    let refracted = select(tinted, vec3f(), square < 0.0);
    let reflected = surface.material.mirror + (tinted - refracted);

    var waiting = count;
    if any(leg.weight * reflected > vec3f()) {
        let onward = leaning(direction + normal * (2.0 * cosine), facet, surface.edge_on);
        let descent = max(-inner(facet, direction), surface.edge_on);
        let is_in_mesh = object.form == TRIANGLES && object.traits == IS_CLOSED && from_behind;
        let back = clear_of(clearance, descent) * select(1.0, IN_A_MESH, is_in_mesh);
        let distance = contact.distance - min(back, contact.distance);
        let near = clear_of(slack, inner(onward, facet));
        let start = Start(Ray(ray_at(leg.ray, distance), onward), is_closed, !from_behind, near, distance);
        travellers[pixel].legs[waiting] = next_leg(leg, contact, surface, start, reflected);
        waiting++;
    }
    if any(leg.weight * refracted > vec3f()) {
        let bent = direction * ratio + normal * (ratio * steepness - sqrt(max(square, 0.0)));
        let onward = leaning(bent, facet * -1.0, SETTLED);
        let least_descent = select(SETTLED, LEAST_DESCENT, (object.traits & HAS_CLEARANCE) != 0);
        let descent = max(-inner(bent, facet), least_descent);
        let clear = min(clearance / descent, WORLD);
        let shift = select(clear, -min(clear * TOUCHING, contact.distance), is_closed && from_behind);
        let ray = Ray(ray_at(leg.ray, contact.distance) + onward * shift, onward);
        let start = Start(ray, is_closed, from_behind, clear - shift + slack / descent, contact.distance + shift);
        travellers[pixel].legs[waiting] = next_leg(leg, contact, surface, start, refracted);
        waiting++;
    }
    return waiting;
}

// A ray that leaves a hit.
struct Start {
    ray: Ray,
    is_closed: bool,
    is_outside: bool,
    // How far it goes before the object can stop it.
    near: f32,
    // The length of the path from the last ray's origin to this one's.
    distance: f32,
}

fn next_leg(leg: Leg, contact: Contact, surface: Surface, start: Start, share: vec3f) -> Leg {
    let departure = Departure(contact.object, select(start.near, MAX, surface.is_convex && start.is_outside));
    let tie = select(0.0, max((surface.clearance + surface.slack) * TOUCHING, leg.tie), start.is_closed && !start.is_outside);
    return Leg(start.ray, leg.weight * share, leg.travelled + start.distance, departure, u32(!start.is_outside), tie, leg.bounces_left - 1);
}

// A direction made unit again and turned, if need be, to have the `least_cosine` with a side.
fn leaning(direction: Vector, side: Vector, least_cosine: f32) -> Vector {
    return normalized(direction + side * max(least_cosine - inner(direction, side), 0.0));
}
