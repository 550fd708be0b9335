//! Finds the pairs of faces that are flush.

use super::face::{Face, gap, sample};
use super::lift::{Flush, Lift};
use super::snapshot::{FlatPiece, Placed, Snapshot, axis};
use raystrip_core::internal::{Body, Form};
use raystrip_core::{Bounds, Vector};
use std::cmp::Reverse;
use std::collections::HashMap;

/// How far a face is lifted, in roundings of the lengths that a ray's hit depends on. It is twice a
/// surface's clearance, so that a ray which goes through a pane still meets the wall behind it.
const ROUNDINGS: f64 = 16.0;

/// Faces up to so many lifts apart are noted too, since the lower one may itself be lifted.
const NEAR: f64 = 4.0;

/// An object is tried against so many others at most, or a heap of them would take quadratic time.
const MOST_NEIGHBOURS: usize = 256;

/// Once so many samples of bodies have been tried against other bodies, no more are. It is about a second.
const MOST_SAMPLES: usize = 1_000_000;

/// Areas are alike if they round to the same of so many steps for each factor of e.
const STEPS_OF_AREA: f64 = 256.0;

/// Where an object comes in the order in which they cover each other.
pub type Rank = (Reverse<i32>, usize);

pub struct Search<const N: usize> {
    pub found: Vec<Flush<N>>,
    /// The count of objects and faces that have been looked at.
    pub work: usize,
    /// Each object's is settled when it is first seen.
    ranks: Vec<Option<Rank>>,
    /// What stands for each body, by its kind and its root.
    samples: HashMap<(u8, u32), Vec<FlatPiece>>,
    samples_tried: usize,
}

/// Two objects at one moment. The upper one is to show.
struct Pair<'a, const N: usize> {
    scene: &'a dyn Snapshot<N>,
    upper: &'a Placed<N>,
    lower: &'a Placed<N>,
    rank: Rank,
}

impl<const N: usize> Search<N> {
    pub fn new(objects: usize) -> Self {
        Self {
            found: Vec::new(),
            work: 0,
            ranks: vec![None; objects],
            samples: HashMap::new(),
            samples_tried: 0,
        }
    }

    pub fn look(&mut self, scene: &dyn Snapshot<N>) {
        for upper in (0..self.ranks.len()).filter_map(|index| scene.object(index)) {
            self.work += 1;
            // A fit's two objects have to stay where they cross each other.
            if matches!(upper.form, Form::Body(Body { has_clearance: true, .. })) {
                continue;
            }
            let reach = NEAR * margin_in_any_direction(scene, &upper);
            let is_near = |bounds: &Bounds<f64, N>| match upper.form {
                // Only its like can be flush with a ball.
                Form::Ball => is_within(&upper.bounds, bounds, reach),
                _ => (0..N).all(|i| gap(&upper.bounds, bounds, i) <= reach),
            };
            let neighbours = scene.objects_where(&is_near, MOST_NEIGHBOURS);
            for index in neighbours.into_iter().filter(|&index| index != upper.index) {
                let rank = self.rank(scene, upper.index);
                if self.rank(scene, index) < rank
                    && let Some((rank, lower)) = rank.zip(scene.object(index))
                {
                    self.try_pair(&Pair { scene, upper: &upper, lower: &lower, rank }, reach);
                }
            }
        }
    }

    fn rank(&mut self, scene: &dyn Snapshot<N>, index: usize) -> Option<Rank> {
        let of = |it: Placed<N>| (Reverse((it.area().ln() * STEPS_OF_AREA).round() as i32), index);
        self.ranks[index] = self.ranks[index].or_else(|| scene.object(index).map(of));
        self.ranks[index]
    }

    fn try_pair(&mut self, pair @ &Pair { scene, upper, lower, .. }: &Pair<'_, N>, reach: f64) {
        self.work += 1;
        if pair.are_twins() {
            return self.found.extend(pair.all_round());
        } else if pair.only_touch() || [upper, lower].iter().any(|it| it.form == Form::Ball) {
            return;
        }
        let are_bodies = [upper, lower].iter().all(|it| matches!(it.form, Form::Body(_)));
        if are_bodies && self.samples_tried > MOST_SAMPLES {
            return;
        }
        let mut try_faces = |upper: &Face<N>, lower: &Face<N>| {
            self.work += 1;
            self.found.extend(pair.flush(upper, lower));
        };
        let [uppers, lowers] = [upper, lower].map(|object| match object.form {
            Form::Body(body) if are_bodies => {
                let all = || sample(&scene.facets_where(object.index, &|_| true));
                let key = (body.pieces as u8, body.root.link.0);
                let facets = self.samples.entry(key).or_insert_with(all);
                self.samples_tried += facets.len();
                facets.iter().map(|facet| Face::of_facet(object, facet)).collect()
            }
            _ => Face::all_of(object),
        });
        for face in &uppers {
            match lower.form {
                Form::Body(_) => {
                    face.near_ones(scene, lower, reach).iter().for_each(|it| try_faces(face, it))
                }
                _ => lowers.iter().for_each(|it| try_faces(face, it)),
            }
        }
        for face in lowers.iter().filter(|_| matches!(upper.form, Form::Body(_))) {
            face.near_ones(scene, upper, reach).iter().for_each(|it| try_faces(it, face));
        }
    }
}

impl<const N: usize> Pair<'_, N> {
    /// Whether they are curved, and fill the same box.
    fn are_twins(&self) -> bool {
        let (upper, lower) = (self.upper, self.lower);
        let margin = 0.5 * margin_in_any_direction(self.scene, upper);
        let is_curved = |it: &Placed<N>| !it.form.is_flat() && it.is_solid();
        is_curved(upper)
            && is_curved(lower)
            && is_within(&upper.bounds, &lower.bounds, margin)
            && is_within(&lower.bounds, &upper.bounds, margin)
    }

    /// A lift on every side of the upper one's own box.
    fn all_round(&self) -> impl Iterator<Item = Flush<N>> {
        let (margin, Bounds { min, max }) =
            (margin_in_any_direction(self.scene, self.upper), self.upper.own_bounds());
        let sides = (0..N).flat_map(move |i| [(axis(i), max[i]), (-axis(i), -min[i])]);
        sides.map(move |(direction, place)| self.lift(direction, place, margin, 0.0))
    }

    /// Whether they are solids that stand side by side, as most neighbours do, and hide what they share.
    fn only_touch(&self) -> bool {
        let (upper, lower) = (&self.upper.bounds, &self.lower.bounds);
        let is_parted = |i: usize| {
            let farthest = upper.min[i].abs().max(upper.max[i].abs());
            let rounding = ROUNDINGS * self.scene.epsilon() * self.scene.rounding_scale(farthest);
            gap(upper, lower, i) > -rounding
                && upper.size()[i].min(lower.size()[i]) > NEAR * rounding
        };
        let is_hidden = self.is_seen_from_outside() && !self.is_glass_on_opaque();
        self.upper.is_solid() && (0..N).any(is_parted) && is_hidden
    }

    fn is_glass_on_opaque(&self) -> bool {
        self.upper.is_transparent && !self.lower.is_transparent
    }

    fn is_seen_from_outside(&self) -> bool {
        self.lower.is_solid() && !self.lower.surrounds(self.scene.eye())
    }

    fn flush(&self, upper: &Face<N>, lower: &Face<N>) -> Option<Flush<N>> {
        if upper.normal.dot(lower.normal).abs() < 0.99 {
            return None;
        }
        // The side of the lower face that can be seen.
        let is_from_outside = self.is_seen_from_outside();
        let is_eye_behind = (self.scene.eye() - lower.corners[0]).dot(lower.normal) < 0.0;
        let seen = if is_eye_behind && !is_from_outside { -lower.normal } else { lower.normal };
        let sign = upper.normal.dot(seen).signum();

        // A narrow face lies in a wide one's plane more exactly than the other way round.
        let (narrow, wide, order) =
            if upper.width() < lower.width() { (upper, lower, 1.0) } else { (lower, upper, -1.0) };
        let normal = wide.normal * (order * wide.normal.dot(seen).signum());
        let [low, high] = narrow.range(normal).map(|it| it - wide.corners[0].dot(normal));
        let margin = self.margin([upper, lower], narrow);
        let is_flush = low >= -0.5 * margin && high - low <= margin && low < NEAR * margin;
        if !is_flush || !upper.overlaps(lower, 0.5 * margin) {
            return None;
        }
        let place = |sign: f64| {
            let local = self.upper.world_from_local.inverse().point(upper.corners[0]);
            local.dot(upper.own_normal) * sign
        };
        let can_grow = matches!(self.upper.form, Form::Box(_)) && !self.upper.is_transparent;
        if self.upper.is_solid() && sign < 0.0 && self.is_glass_on_opaque() {
            let flush = self.lift(-upper.own_normal, place(-1.0), margin, low);
            return Some(Flush { lift: Lift { is_standing: true, ..flush.lift }, ..flush });
        } else if self.upper.is_solid() && sign < 0.0 {
            // It stands on the lower one. A box may as well show to an eye that comes round behind that.
            let is_shown = can_grow && !is_from_outside && high <= 0.5 * margin;
            return is_shown.then(|| self.lift(upper.own_normal, place(1.0), margin, -high));
        }
        let lift = self.lift(upper.own_normal * sign, place(sign), margin, low);
        // A sheet stays out of glass, whose own surface a ray inside has to meet first.
        let is_on_glass = self.lower.is_solid() && self.lower.is_transparent;
        let is_two_sided = can_grow && !self.upper.is_solid() && !is_on_glass;
        Some(Flush { lift: Lift { is_two_sided, ..lift.lift }, ..lift })
    }

    /// How far apart two faces have to be for no ray from the eye to take them in the wrong order.
    fn margin(&self, faces: [&Face<N>; 2], narrow: &Face<N>) -> f64 {
        let (scene, eye) = (self.scene, self.scene.eye());
        // Each coordinate is rounded by itself, so only those along the normal count.
        let spread = |face: &Face<N>, of: &dyn Fn(usize, f64) -> f64| {
            let sum =
                |at: &Vector<f64, N>| (0..N).map(|i| narrow.normal[i].abs() * of(i, at[i])).sum();
            face.corners.iter().map(sum).fold(0.0, f64::max)
        };
        let mut length =
            spread(narrow, &|i, at| (at - eye[i]).abs() + scene.rounding_scale(at.abs()));
        for (object, face) in [self.upper, self.lower].into_iter().zip(faces) {
            let (origin, is_body) = (object.origin(), !object.form.is_flat());
            length += spread(if is_body { face } else { narrow }, &|i, at| (at - origin[i]).abs());
            if is_body {
                length += (origin - eye).length() + unit_space_share(scene, object);
            }
        }
        if self.upper.is_transparent {
            length += (self.upper.origin() - eye).length() + scene.rounding_scale(eye.length());
        }
        let farthest = narrow.corners.iter().map(|&at| (at - eye).length()).fold(0.0, f64::max);
        ROUNDINGS * scene.epsilon() * length + scene.snap(farthest) + faces[0].blur + faces[1].blur
    }

    fn lift(&self, direction: Vector<f64, N>, place: f64, margin: f64, height: f64) -> Flush<N> {
        let per_unit = self.upper.gradient(direction).length();
        let lift = Lift {
            direction,
            place,
            per_unit,
            distance: 0.0,
            is_two_sided: false,
            is_standing: false,
        };
        Flush { rank: self.rank, lower: self.lower.index, margin, height, lift }
    }
}

/// At least as much as [`Pair::margin`] asks for on account of this object.
fn margin_in_any_direction<const N: usize>(scene: &dyn Snapshot<N>, object: &Placed<N>) -> f64 {
    let (center, size) = (object.bounds.center(), object.bounds.size().length());
    let length =
        2.0 * (center - scene.eye()).length() + scene.rounding_scale(center.length()) + size;
    ROUNDINGS * scene.epsilon() * length + scene.snap((center - scene.eye()).length() + size)
}

/// In fixed point a body is rounded by a share of its size, but only once or twice.
fn unit_space_share<const N: usize>(scene: &dyn Snapshot<N>, body: &Placed<N>) -> f64 {
    body.scale() * scene.rounding_scale(0.0) * 2.0 / ROUNDINGS
}

fn is_within<const N: usize>(inner: &Bounds<f64, N>, outer: &Bounds<f64, N>, room: f64) -> bool {
    (0..N).all(|i| outer.min[i] - room <= inner.min[i] && inner.max[i] <= outer.max[i] + room)
}
