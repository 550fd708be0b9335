// What an LED shows when it hangs in the world: the twin of `inside`.

const WAY_OUT = vec3(0.48, 0.6, 0.64);

fn seen_at(point: Vector) -> vec3f {
    var sum = vec3f();
    let solid = solid_at(point);
    // The last turn is the solid's or the background's, so that it shares the hazes' copy of `paint_at`.
    for (var index = 0u; index <= scene.hazes; index++) {
        var gas = Gas(1.0, point, scene.shading.background, scene.shading.sky);
        if index < scene.hazes {
            let haze = read_haze(scene.starts.hazes, index);
            let material = read_material(scene.starts.materials, haze.material);
            let depth = max(depth_in_ball(haze.placement, point), 0.0);
            gas = Gas(depth * depth * material.glow, point, material.corners[0], material.paint);
        } else if solid != NO_ITEM {
            let material = read_material(scene.starts.materials, read_object(scene.starts.objects, solid).material);
            gas = Gas(1.0, point, material.corners[0], material.paint);
        }
        if HAS_PAINTS && gas.paint != NO_ITEM && gas.strength > 0.0 {
            gas.color = paint_at(gas.paint, point);
        }
        sum += gas.color * gas.strength;
    }
    if solid == NO_ITEM && scene.screen.dust > 0.0 {
        sum += light_on_dust(point) * scene.screen.dust;
    }
    return sum;
}

// 1 − r², which is cut short far outside.
fn depth_in_ball(placement: Placement, point: Vector) -> f32 {
    let local = local_point(placement, point);
    if placement.pose == VANISHED || reach(local) > 2.0 {
        return -1.0;
    }
    return 1.0 - inner(local, local);
}

// The index of the last object that holds a point, or `NO_ITEM`.
fn solid_at(point: Vector) -> u32 {
    var last = NO_ITEM;
    if !scene.has_root {
        return last;
    }
    let ray = Ray(point, first_three(WAY_OUT * vec3(1.0, 1.0, f32(N > 2))));
    var walk = start_walk(scene.starts.nodes, scene.root, ray, Span(), 0u);
    loop {
        let index = next_item(&walk, Span());
        if index == NO_ITEM {
            break;
        }
        if (last == NO_ITEM || index > last) && holds(index, ray) {
            last = index;
        }
    }
    return last;
}

// Whether an object holds a ray's origin.
fn holds(index: u32, ray: Ray) -> bool {
    let object = read_object(scene.starts.objects, index);
    if object.form == BALL {
        return depth_in_ball(object.placement, ray.origin) >= 0.0;
    }
    if object.form == BOX {
        let beyond = each_abs(turned(object.placement, ray).ray.origin) - object.sizes;
        return object.placement.pose != VANISHED && most(beyond) <= 0.0;
    }
    var is_around = N == 3 && object.form >= PATCHES && object.traits != 0;
    let ways = select(2u, 1u, (object.traits & IS_CLOSED) != 0);
    for (var way = 0u; way < ways && is_around; way++) {
        let onward = Ray(ray.origin, ray.direction * negate_where(1.0, way == 1));
        var contact = try_object(index, onward, WHOLE, false);
        contact.object = index;
        is_around = contact.found != 0 && inner(surface_at(onward, contact).facet, onward.direction) > 0.0;
    }
    return is_around;
}

fn light_on_dust(point: Vector) -> vec3f {
    var sum = vec3f();
    for (var index = 0u; index < scene.lights; index++) {
        let light = read_light(scene.starts.lights, index);
        let arrival = arrival_of(light, point);
        let ray = Ray(point, arrival.toward_light);
        if arrival.strength > 0.0 && !(light.shadows && cast_from(NOWHERE, ray, Span(0.0, arrival.distance), true).found != 0) {
            sum += light.color * arrival.strength;
        }
    }
    return sum;
}
