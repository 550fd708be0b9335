//! Ray against free-form patch, by subdivision and Newton steps of bounded depth.
//!
//! The control points are taken to the ray's frame, where it runs along z through x = y = 0. A part
//! whose net is all to one side of the ray is dropped. One whose x and y are nearly linear in u and v
//! has at most one root, which Newton's method finds. Any other is halved.

use super::{FreeForm, Net, Point, bernstein, bounds, sample, transposed};
use crate::algebra::Vector;
use crate::number::{Lanes, Mask, Scalar};
use crate::shape::{PieceHit, Ray, Span, across};

/// A ray this near a surface, in unit space, meets it. So no ray passes between two neighbours.
pub const NEAR_ENOUGH: f64 = 1e-12;

/// Halvings of one part: enough to take both sides of the square down to `NEAR_ENOUGH`.
const DEEPEST: u32 = 88;

/// Parts in all. A ray that lies in the surface needs a few hundred.
const MOST_PARTS: u32 = 4096;

const NEWTON_STEPS: u32 = 12;

/// A part is nearly linear if its derivatives are within this share of their mean. Newton's method
/// then gets closer at every step.
const EVEN: f64 = 0.25;

/// A Bézier patch in the ray's frame, and the rectangle of the whole that it is.
#[derive(Clone, Copy)]
struct Part {
    net: Net,
    corner: [f64; 2],
    size: [f64; 2],
}

struct Search {
    near: f64,
    /// It shrinks to each hit.
    far: f64,
    place: Option<[f64; 2]>,
    parts_left: u32,
}

impl FreeForm {
    /// A point this far off the surface, in unit space, is clear of it.
    pub(crate) const CLEARANCE: f64 = 1000.0 * NEAR_ENOUGH;

    /// Takes rays in unit space, one by one. A hit's x and y are its u and v.
    #[inline(always)]
    pub(crate) fn intersect<L: Lanes>(&self, ray: &Ray<L, 3>, span: &Span<L>) -> PieceHit<L> {
        let none = span.near.constant(-1.0);
        let mut hit =
            PieceHit { found: L::mask(none.token(), false), distance: none, x: none, y: none };
        for lane in (0..L::WIDTH).filter(|lane| span.active.bits() >> lane & 1 == 1) {
            let one = |lanes: L| lanes.lane(lane).to_f64();
            let [origin, direction] = [ray.origin, ray.direction].map(|v| Vector(v.0.map(one)));
            let Some((distance, [u, v])) =
                self.first_root(&Ray { origin, direction }, one(span.near), one(span.far))
            else {
                continue;
            };
            let marks = L::from_fn(none.token(), |i| L::Scalar::from_f64(f64::from(i == lane)));
            let put = |value: f64, rest: L| L::select(marks.positive(), none.constant(value), rest);
            hit = PieceHit {
                found: hit.found | marks.positive(),
                distance: put(distance, hit.distance),
                x: put(u, hit.x),
                y: put(v, hit.y),
            };
        }
        hit
    }

    fn first_root(&self, ray: &Ray<f64, 3>, near: f64, far: f64) -> Option<(f64, [f64; 2])> {
        let [right, up] = across(ray.direction);
        let in_frame =
            |point: Point| Vector([right, up, ray.direction].map(|axis| axis.dot(point)));
        let net = self.net.map(|row| row.map(|point| in_frame(point - ray.origin)));
        let whole = Part { net, corner: [0.0; 2], size: [1.0; 2] };
        let mut search = Search { near, far, place: None, parts_left: MOST_PARTS };
        if self.is_biquadratic {
            for half in whole.cut(0, parabolas_as_cubics) {
                half.cut(1, parabolas_as_cubics)
                    .iter()
                    .for_each(|part| search.visit(part, DEEPEST));
            }
        } else {
            search.visit(&whole, DEEPEST);
        }
        search.place.map(|place| (search.far, place))
    }
}

impl Search {
    fn visit(&mut self, part: &Part, depth_left: u32) {
        let within = bounds(&part.net);
        if self.parts_left == 0 || within.min[2] > self.far || within.max[2] < self.near {
            return;
        }
        self.parts_left -= 1;
        let steps = [steps(&part.net), steps(&transposed(part.net))];
        let [du, dv] =
            steps.map(|steps| steps.iter().fold(Vector::zero(), |sum, &step| sum + step));
        // Seen along the ray, these are at right angles to the part's mean directions of v and of u.
        let sides = [Vector([dv[1], -dv[0], 0.0]), Vector([-du[1], du[0], 0.0])];
        if [Vector::axis(0), Vector::axis(1)].iter().chain(&sides).any(|&side| part.misses(side)) {
            return;
        }
        // `du` and `dv` are sums of twelve steps. This is how far the mean step goes along its side.
        let mean = du.dot(sides[0]) / 12.0;
        let stray = |side: usize, along: usize| {
            let even = if side == along { mean } else { 0.0 };
            steps[along].iter().map(|step| (step.dot(sides[side]) - even).abs()).fold(0.0, f64::max)
        };
        if (0..2).all(|side| stray(side, 0) + stray(side, 1) < EVEN * mean.abs()) {
            return self.offer(part, part.newton());
        }
        let [along_u, along_v] = steps.map(|steps| {
            steps.iter().map(|step| step[0].abs().max(step[1].abs())).fold(0.0, f64::max)
        });
        if depth_left == 0 || along_u.max(along_v) < 0.125 * NEAR_ENOUGH {
            return self.offer(part, [0.5; 2]);
        }
        let [low, high] = part.cut(usize::from(along_v > along_u), halved_cubic);
        let is_low_nearer =
            low.net[1][1][2] + low.net[2][2][2] <= high.net[1][1][2] + high.net[2][2][2];
        for half in if is_low_nearer { [&low, &high] } else { [&high, &low] } {
            self.visit(half, depth_left - 1);
        }
    }

    /// Takes a place on a part, if it is on the ray and nearer than any so far.
    fn offer(&mut self, part: &Part, [u, v]: [f64; 2]) {
        let [Vector([x, y, distance]), ..] = sample(&part.net, bernstein(u), bernstein(v));
        if x.abs().max(y.abs()) <= 2.0 * NEAR_ENOUGH && (self.near..=self.far).contains(&distance) {
            self.far = distance;
            self.place =
                Some([part.corner[0] + u * part.size[0], part.corner[1] + v * part.size[1]]);
        }
    }
}

impl Part {
    /// Whether the whole net lies to one side of the ray, along a direction or against it.
    fn misses(&self, direction: Point) -> bool {
        let offsets = || self.net.as_flattened().iter().map(|point| point.dot(direction));
        let slack = 0.25 * NEAR_ENOUGH * direction.reach();
        offsets().all(|offset| offset > slack) || offsets().all(|offset| offset < -slack)
    }

    fn newton(&self) -> [f64; 2] {
        let mut place = [0.5; 2];
        for _ in 0..NEWTON_STEPS {
            let [off, du, dv] = sample(&self.net, bernstein(place[0]), bernstein(place[1]));
            let step = Vector([off.cross(dv)[2], du.cross(off)[2]]) / du.cross(dv)[2];
            let next = [0, 1].map(|i| (place[i] - step[i]).clamp(0.0, 1.0));
            let moved = (Vector(next) - Vector(place)).reach();
            place = next;
            if moved < 1e-9 {
                break;
            }
        }
        place
    }

    /// Its two halves along an axis, given the way to halve a row.
    fn cut(&self, axis: usize, halve: fn([Point; 4]) -> [[Point; 4]; 2]) -> [Self; 2] {
        let along = |net: Net| if axis == 0 { net } else { transposed(net) };
        let rows = along(self.net).map(halve);
        [0, 1].map(|half| {
            let mut part = Self { net: along(rows.map(|halves| halves[half])), ..*self };
            part.size[axis] *= 0.5;
            part.corner[axis] += half as f64 * part.size[axis];
            part
        })
    }
}

/// From each control point to the next along u.
fn steps(net: &Net) -> [Point; 12] {
    core::array::from_fn(|i| net[i / 3][i % 3 + 1] - net[i / 3][i % 3])
}

fn halved_cubic([a, b, c, d]: [Point; 4]) -> [[Point; 4]; 2] {
    let (ab, bc, cd) = ((a + b) * 0.5, (b + c) * 0.5, (c + d) * 0.5);
    let (abc, bcd) = ((ab + bc) * 0.5, (bc + cd) * 0.5);
    let middle = (abc + bcd) * 0.5;
    [[a, ab, abc, middle], [middle, bcd, cd, d]]
}

fn parabolas_as_cubics([a, b, c, d]: [Point; 4]) -> [[Point; 4]; 2] {
    let middle = (b + c) * 0.5;
    [[a, b, middle], [middle, c, d]].map(|[from, control, to]| {
        [from, (from + control * 2.0) / 3.0, (to + control * 2.0) / 3.0, to]
    })
}
