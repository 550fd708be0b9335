// The hazes on a ray's way, and a painted background at its end: the twin of `air`.

fn air(ray: Ray, span: Span, contact: Contact) -> vec3f {
    var sum = vec3f();
    let stretch = Span(span.near, select(span.far, contact.distance, contact.found != 0));
    // The last turn is the background's, so that it shares the hazes' copy of `paint_at`.
    for (var index = 0u; index <= scene.hazes; index++) {
        var gas = Gas(f32(contact.found == 0), ray.direction, vec3f(), scene.shading.sky);
        if index < scene.hazes {
            gas = gas_of(read_haze(scene.starts.hazes, index), ray, stretch);
        }
        if HAS_PAINTS && gas.paint != NO_ITEM && gas.strength > 0.0 {
            gas.color = paint_at(gas.paint, gas.middle);
        }
        sum += gas.color * gas.strength;
    }
    return sum;
}

// What a ray meets of a haze.
struct Gas {
    strength: f32,
    middle: Vector,
    color: vec3f,
    paint: u32,
}

fn gas_of(haze: Haze, ray: Ray, span: Span) -> Gas {
    if haze.placement.pose == VANISHED {
        return Gas();
    }
    let local = enter(haze.placement, ray);
    if reach(local.ray.origin) >= 1.0 {
        return Gas();
    }
    let depth = max(1.0 - inner(local.ray.origin, local.ray.origin), 0.0);
    let inside = local_span(local, span);
    let start = max(inside.near, -sqrt(depth));
    let end = min(inside.far, sqrt(depth));
    if start >= end {
        return Gas();
    }
    let material = read_material(scene.starts.materials, haze.material);
    let strength = max(gas_up_to(end, depth) - gas_up_to(start, depth), 0.0) * material.glow;
    return Gas(strength, ray_at(ray, world_distance(local, 0.5 * (start + end))), material.corners[0], material.paint);
}

fn gas_up_to(s: f32, depth: f32) -> f32 {
    return s * (s * s * (s * s * 0.1875 - depth * 0.625) + depth * depth * 0.9375);
}
