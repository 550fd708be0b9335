//! One straight leg of a ray's path, and those that go on from its hit.

use super::boundary::{Boundary, Start};
use crate::air::air;
use crate::algebra::{Vector, each};
use crate::cast::{Contact, Departure, matter_at, painted};
use crate::number::{Lanes, Mask, Precision, outline};
use crate::records::{Optics, Records};
use crate::shading::Sighting;
use crate::shape::{Ray, Span};

#[derive(Clone, Copy)]
pub struct Leg<L: Lanes, const N: usize> {
    pub ray: Ray<L, N>,
    pub departure: Departure<L>,
    /// The share of what it sees that reaches the eye. It is zero in the lanes that hold no ray.
    pub weight: Vector<L, 3>,
    active: L::Mask,
    /// The length of the path from the eye to its origin.
    travelled: L,
    /// Inside the object that it left, how far behind another's hit that object still comes first.
    tie: L,
    bounces_left: u32,
}

/// What becomes of a leg at its hit.
pub struct Fork<L: Lanes, const N: usize> {
    pub sighting: Sighting<L>,
    /// The lanes in which the surface shows nothing of its own, and needs no light.
    pub is_unseen: L::Mask,
    /// The refracted leg and the reflected one.
    pub legs: [Option<Leg<L, N>>; 2],
}

impl<L: Lanes, const N: usize> Fork<L, N> {
    /// At a plain surface, or a miss.
    #[inline(always)]
    pub fn none(&Leg { travelled, .. }: &Leg<L, N>) -> Self {
        Self {
            sighting: Sighting { travelled, scattered: travelled.constant(1.0) },
            is_unseen: L::mask(travelled.token(), false),
            legs: [None, None],
        }
    }
}

impl<L: Lanes, const N: usize> Leg<L, N> {
    #[inline(always)]
    pub fn from_eye(&ray: &Ray<L, N>, bounces_left: u32) -> Self {
        let (token, zero) = (ray.origin[0].token(), ray.origin[0].constant(0.0));
        let (active, weight) = (L::mask(token, true), Vector([zero.constant(1.0); 3]));
        let departure = Departure::nowhere(&Span::whole(token, active));
        Self { ray, departure, weight, active, travelled: zero, tie: zero, bounces_left }
    }

    #[inline(always)]
    pub fn span(&self) -> Span<L> {
        Span::whole(self.tie.token(), self.active)
    }

    /// What a leg from a mirror or glass sees in the air, if the scene has any. The eye adds its own leg's,
    /// since only it knows where the view starts and ends.
    #[inline(always)]
    pub fn in_the_air(
        &self,
        scene: &Records<'_, L::Scalar, N>,
        contact: &Contact<L, N>,
    ) -> Option<Vector<L, 3>> {
        if !scene.shading.has_air || self.bounces_left == scene.shading.bounces {
            return None;
        }
        Some(air(scene, &self.ray, &self.span(), contact))
    }

    /// The lanes that have hit the object which they left.
    #[inline(always)]
    pub fn is_own(&self, contact: &Contact<L, N>) -> L::Mask {
        contact.found & contact.object.equals(self.departure.object)
    }

    /// Where to look for the object that it is in, if it has hit another. Under glass that stands on
    /// a floor, rounding would otherwise choose between the two, and the floor would be speckled.
    #[inline(always)]
    pub fn second_look(&self, contact: &Contact<L, N>) -> Option<(Span<L>, Departure<L>)> {
        let active = contact.found & self.tie.positive() & !self.is_own(contact);
        if !active.any() {
            return None;
        }
        let near = (contact.distance - self.tie).max(self.tie.constant(0.0));
        let never = near.constant(L::Scalar::MAX);
        Some((
            Span { active, near, far: contact.distance + self.tie },
            Departure { object: contact.object, near: never, is_outside: !active },
        ))
    }

    /// Changes a [`Fork::none`] in the lanes that have hit a mirror or glass.
    #[inline(always)]
    pub fn arrive(
        &self,
        scene: &Records<'_, L::Scalar, N>,
        contact: &Contact<L, N>,
        fork: &mut Fork<L, N>,
    ) {
        if self.bounces_left == 0 || !contact.found.any() {
            return;
        }
        let matter = matter_at(scene, contact);
        let Optics { mirror, transparency, .. } = matter.optics;
        let (zero, sent_on) = (mirror.constant(0.0), mirror + transparency);
        if !sent_on.positive().any() {
            return;
        }
        outline!(zero.token(), || {
            let is_inside = self.is_own(contact) & !self.departure.is_outside;
            let boundary = Boundary::new(scene, &self.ray, contact, &matter, is_inside);

            let scattered = zero.constant(1.0) - sent_on;
            let is_clear = scattered.at_most(zero.constant(2.0 * L::Scalar::EPSILON));
            fork.sighting.scattered = L::select(is_clear, zero, scattered);
            fork.is_unseen = is_clear & !boundary.has_highlights;

            let mut reflected = Vector([mirror; 3]);
            if transparency.positive().any() {
                let color = painted(scene, (&self.ray, contact), boundary.color);
                let tinted = each!(i => color[i].unchecked_mul(transparency));
                let (is_trapped, start) = boundary.refracted();
                reflected = Vector::select(is_trapped, reflected + tinted, reflected);
                let share = Vector::select(is_trapped, Vector([zero; 3]), tinted);
                fork.legs[0] = self.next(start, share);
            }
            if reflected.reach().positive().any() {
                fork.legs[1] = self.next(boundary.reflected(), reflected);
            }
        })
    }

    /// The leg that takes a share of this one, unless that comes to nothing.
    #[inline(always)]
    fn next(
        &self,
        Start { ray, departure, distance, tie }: Start<L, N>,
        share: Vector<L, 3>,
    ) -> Option<Self> {
        let weight: Vector<L, 3> = each!(i => self.weight[i].unchecked_mul(share[i]));
        let (active, travelled) = (weight.reach().positive(), self.travelled + distance);
        // A flush face is lifted by roundings of its distance from the eye, which a later leg may lack.
        let (tie, bounces_left) =
            (L::select(tie.positive(), tie.max(self.tie), tie), self.bounces_left - 1);
        active.any().then_some(Self {
            ray,
            departure,
            weight,
            active,
            travelled,
            tie,
            bounces_left,
        })
    }
}
