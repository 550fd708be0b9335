// Casts a ray through the scene, and describes what it hits: the twin of `scene/cast` and `scene/surface`.

const HIT_ROUNDINGS = 8.0;
const MOST_CLEARED = 0.25;

// What a ray hit. When any hit will do, only `found` has a meaning.
struct Contact {
    // Not a `bool`, which a buffer cannot hold.
    found: u32,
    distance: f32,
    object: u32,
    // The piece's index, if the object is a body.
    piece: u32,
    // A piece's x and y, a box's normal, or a ball's or a simplex's point, each in its own space.
    place: Vector,
}

// The object that a ray starts from, and how far the ray goes before that object can stop it.
struct Departure {
    object: u32,
    near: f32,
}

const NOWHERE = Departure(NO_ITEM, 0.0);

fn cast_from(departure: Departure, ray: Ray, whole: Span, any_will_do: bool) -> Contact {
    var nearest = Contact();
    if !scene.has_root {
        return nearest;
    }
    var span = whole;
    var walk = start_walk(scene.starts.nodes, scene.root, ray, span, 0u);
    while !(any_will_do && nearest.found != 0) {
        let index = next_item(&walk, span);
        if index == NO_ITEM {
            break;
        }
        let stretch = Span(select(span.near, departure.near, index == departure.object), span.far);
        if stretch.near <= stretch.far {
            let contact = try_object(index, ray, stretch, any_will_do);
            if contact.found != 0 {
                nearest = contact;
                nearest.object = index;
                span.far = contact.distance;
            }
        }
    }
    return nearest;
}

fn try_object(index: u32, ray: Ray, span: Span, any_will_do: bool) -> Contact {
    let object = read_object(scene.starts.objects, index);
    // Only shadow rays take any hit.
    if any_will_do && scene.shading.has_shadowless && !read_material(scene.starts.materials, object.material).shadows {
        return Contact();
    }
    if object.placement.pose == VANISHED {
        return Contact();
    }
    if object.form == BOX || object.form == SIMPLEX {
        let local = turned(object.placement, ray);
        if object.form == BOX {
            let crossing = cross_box(object.sizes, local.ray);
            var contact = on_convex(crossing, local, span);
            let inwards = local.ray.direction * negate_where(1.0, crossing.entry < span.near);
            contact.place = box_normal(object.sizes, contact.place, inwards);
            return contact;
        }
        return on_convex(cross_simplex(object.sizes, local.ray), local, span);
    }
    let local = enter(object.placement, ray);
    // The core lets such a ray overflow, and miss.
    if reach(local.ray.origin) > UNIT_REACH {
        return Contact();
    }
    if N != 3 || object.form == BALL {
        return on_convex(cross_ball(local.ray), local, span);
    }
    var contact = cast_at_body(object.form == TRIANGLES, object.root, local.ray, local_span(local, span), any_will_do);
    contact.distance = max(world_distance(local, contact.distance), span.near);
    return contact;
}

fn cast_at_body(is_mesh: bool, root: Branch, ray: Ray, whole: Span, any_will_do: bool) -> Contact {
    var nearest = Contact();
    var span = whole;
    var walk = start_walk(select(scene.starts.patch_nodes, scene.starts.triangle_nodes, is_mesh), root, ray, span, MAX_DEPTH);
    let sideways = across(ray.direction[0]);
    while !(any_will_do && nearest.found != 0) {
        let index = next_item(&walk, span);
        if index == NO_ITEM {
            break;
        }
        var contact: Contact;
        if is_mesh {
            contact = intersect_triangle(read_triangle(scene.starts.triangles, index), ray, sideways, span);
        } else {
            contact = intersect(read_patch(scene.starts.patches, index), ray, span, any_will_do);
        }
        if contact.found != 0 {
            nearest = contact;
            nearest.piece = index;
            span.far = contact.distance;
        }
    }
    return nearest;
}

// Shapes are two-sided: a ray that starts inside hits on its way out.
fn on_convex(crossing: Crossing, local: LocalRay, span: Span) -> Contact {
    let within_form = select(crossing.entry, crossing.exit, world_distance(local, crossing.entry) < span.near);
    let distance = world_distance(local, within_form);
    let found = crossing.crosses && span.near <= distance && distance <= span.far;
    return Contact(u32(found), distance, 0u, 0u, ray_at(local.ray, within_form));
}

struct Surface {
    // The shape's own outward unit normal.
    normal: Vector,
    // The same, but never smoothed.
    facet: Vector,
    uv: vec2f,
    // A ray that has come this far off the surface does not hit it again by rounding.
    clearance: f32,
    // How much further it has to ignore an object that is far larger than the ray is long.
    slack: f32,
    // How far a mesh lies from the smooth surface that it stands for.
    bulge: f32,
    // The largest cosine between the normal and a ray that came from the front.
    edge_on: f32,
    is_convex: bool,
    // Whether it is of patches that were given a clearance or a seal.
    overlaps: bool,
    color: vec3f,
    material: MaterialRecord,
}

fn surface_at(ray: Ray, contact: Contact) -> Surface {
    let object = read_object(scene.starts.objects, contact.object);
    var surface: Surface;
    if N == 3 && object.form == TRIANGLES {
        surface = on_triangle(object, contact.piece, contact.place[0].xy, ray.direction[0]);
    } else {
        surface = local_surface(object, contact.piece, contact.place);
        surface.normal = world_normal(object.placement, surface.normal);
        surface.facet = surface.normal;
        if N == 3 && object.form == PATCHES {
            let blend = blend_of_normals(contact.piece, contact.place[0].xy);
            if any(blend != vec3f()) {
                surface.normal = smoothed(surface, world_normal(object.placement, normalized(first_three(blend))), ray.direction[0]);
            }
        }
    }
    let extent = contact.distance + reach(ray.origin);
    let roundings = HIT_ROUNDINGS * EPSILON;
    var own = object.placement.scale * (surface.clearance + roundings);
    if object.form == BOX || object.form == SIMPLEX {
        own = roundings * inner(each_abs(surface.normal), each_abs(object.placement.center));
    }
    let cleared = select(min(own, extent * (MOST_CLEARED * SETTLED)), own, (object.traits & HAS_CLEARANCE) != 0);
    surface.clearance = cleared + extent * roundings;
    surface.slack = own - cleared;
    surface.is_convex = object.form < PATCHES;
    surface.overlaps = object.form == PATCHES && (object.traits & HAS_CLEARANCE) != 0;
    surface.material = read_material(scene.starts.materials, object.material);
    surface.color = color_at(surface.material.corners, surface.uv);
    if HAS_PAINTS && surface.material.paint != NO_ITEM {
        surface.color = paint_at(surface.material.paint, ray_at(ray, contact.distance));
    }
    return surface;
}

// As `local_surface`, but the normal is in the world.
fn on_triangle(object: Object, piece: u32, place: vec2f, view: vec3f) -> Surface {
    let triangle = read_triangle(scene.starts.triangles, piece);
    var surface = Surface();
    surface.facet = world_normal(object.placement, first_three(triangle.facing));
    surface.normal = smoothed(surface, world_normal(object.placement, triangle_normal(triangle, place)), view);
    surface.uv = place;
    surface.clearance = select(0.0, triangle.clearance, (object.traits & HAS_CLEARANCE) != 0);
    surface.bulge = object.placement.scale * (triangle.clearance - surface.clearance);
    return surface;
}

// A smooth normal, turned if need be so that it is seen from the same side as the surface's own.
fn smoothed(surface: Surface, normal: Vector, view: vec3f) -> Vector {
    let cosine = dot(normal[0], view);
    let from_behind = dot(surface.facet[0], view) > surface.edge_on;
    // A skirt has its rim's normal, which may lean well away from a ray that has come from the front.
    if (cosine > surface.edge_on) == from_behind || (from_behind && surface.edge_on == PAST_A_STEP) {
        return normal;
    }
    let barely = surface.edge_on + negate_where(1.0 / 64.0, !from_behind);
    return normalized(first_three(normal[0] + view * (barely - cosine)));
}

// The unit normal in unit space, the parameters, and how thick rounding makes the surface.
fn local_surface(object: Object, piece: u32, place: Vector) -> Surface {
    var surface = Surface();
    switch object.form {
        case BALL: { surface.normal = place; }
        case BOX: { surface.normal = place; }
        case SIMPLEX: {
            surface.normal = unit_axis(N - 1);
            surface.uv = saturate(simplex_weights(object.sizes, place)[0].xy);
        }
        default: {
            let body = read_patch(scene.starts.patches, piece);
            surface.normal = patch_normal(body, place[0].xy);
            surface.uv = parameters(place[0].xy);
            surface.clearance = body.clearance;
            surface.edge_on = edge_on(body, place[0].xy);
        }
    }
    return surface;
}

fn color_at(corners: mat4x3f, uv: vec2f) -> vec3f {
    let low = (corners[1] - corners[0]) * uv.x + corners[0];
    let high = (corners[2] - corners[3]) * uv.x + corners[3];
    return (high - low) * uv.y + low;
}
