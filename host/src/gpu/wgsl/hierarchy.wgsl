// Visits the items whose boxes a ray meets, from near to far: the twin of `hierarchy/walk`.

// Two more than the core's, since a GPU's reciprocal may be that much further off.
const BOX_ROUNDINGS = 8.0;

const ITEM = 0x80000000u;
const NO_ITEM = 0xffffffffu;
// A leaf's link has this added for each item after its first. Only a tiny mesh's root has more than one.
const ONE_MORE = 0x20000000u;

// A ray made ready for the boxes within some bounds.
struct Slabs {
    origin_for_min: Vector,
    origin_for_max: Vector,
    per_direction: Vector,
}

fn new_slabs(ray: Ray, root: Branch) -> Slabs {
    let journey = reach(ray.origin) + max(reach(root.low), reach(root.high));
    let margin = ONES * (journey * (BOX_ROUNDINGS * EPSILON) + 2.0 * TINY) + spare_axes() * WORLD;
    return Slabs(ray.origin + margin, ray.origin - margin, each_over(ONES, ray.direction));
}

// The distance at which the ray enters a box, or the largest number if it never does.
fn box_entry(slabs: Slabs, branch: Branch, span: Span) -> f32 {
    let to_min = each_times(branch.low - slabs.origin_for_min, slabs.per_direction);
    let to_max = each_times(branch.high - slabs.origin_for_max, slabs.per_direction);
    let entry = max(span.near, most(each_min(to_min, to_max)));
    return select(MAX, entry, entry <= min(span.far, least(each_max(to_min, to_max))));
}

struct Walk {
    // Where its nodes start in the scene's memory.
    nodes: u32,
    slabs: Slabs,
    // Its stretch of the stack.
    floor: u32,
    top: u32,
}

// Branches put off for later: each one's link, and the bits of the distance at which it is entered.
// The walk over the objects has the lower half, and a walk within a body the upper.
var<private> stack: array<vec2u, 2 * MAX_DEPTH>;

fn start_walk(nodes: u32, root: Branch, ray: Ray, span: Span, floor: u32) -> Walk {
    var walk = Walk(nodes, new_slabs(ray, root), floor, floor);
    put_off(&walk, root.link, box_entry(walk.slabs, root, span));
    return walk;
}

// The next item whose box the ray meets within the span, which may shrink between calls.
fn next_item(walk: ptr<function, Walk>, span: Span) -> u32 {
    var link = NO_ITEM;
    while link == NO_ITEM || link < ITEM {
        if link != NO_ITEM {
            let node = read_node((*walk).nodes, link);
            let entries = vec2(box_entry((*walk).slabs, node.a, span), box_entry((*walk).slabs, node.b, span));
            let links = select(vec2(node.a.link, node.b.link), vec2(node.b.link, node.a.link), entries.y < entries.x);
            if max(entries.x, entries.y) <= span.far {
                put_off(walk, links.y, max(entries.x, entries.y));
            }
            link = select(NO_ITEM, links.x, min(entries.x, entries.y) <= span.far);
        } else if (*walk).top > (*walk).floor {
            (*walk).top--;
            let waiting = stack[(*walk).top];
            link = select(NO_ITEM, waiting.x, bitcast<f32>(waiting.y) <= span.far);
        } else {
            return NO_ITEM;
        }
    }
    if link >= ITEM + ONE_MORE {
        put_off(walk, link + 1 - ONE_MORE, span.near);
    }
    return link % ONE_MORE;
}

fn put_off(walk: ptr<function, Walk>, link: u32, entry: f32) {
    stack[(*walk).top] = vec2(link, bitcast<u32>(entry));
    (*walk).top++;
}
