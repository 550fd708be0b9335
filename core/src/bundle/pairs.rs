//! Keeps the lanes busy when each ray meets a piece of its own. A ray and its piece wait as a pair,
//! until there is a pair for every lane.

use super::{Flight, first_lanes};
use crate::algebra::each;
use crate::cast::{Contact, pieces_of};
use crate::hierarchy::Link;
use crate::number::{Lanes, Mask, PerLane, WIDEST, each_bit, outline};
use crate::records::{Pieces, Records};
use crate::shape::patch::PatchRecord;
use crate::shape::patch::solver::Method;
use crate::shape::{Goal, PieceHit, Plane, Ray, Span, across};

/// The pieces of which each lane can have its own.
#[derive(Clone, Copy)]
pub enum Kind {
    Patches,
    Triangles,
}

impl Kind {
    /// None for pieces that are met one ray at a time anyway.
    #[inline(always)]
    pub fn of<S, const N: usize>(scene: &Records<'_, S, N>, pieces: Pieces) -> Option<Self> {
        match (pieces, &scene.solver.0) {
            (Pieces::Patches, Method::Stepped) => Some(Self::Patches),
            (Pieces::Triangles, _) => Some(Self::Triangles),
            _ => None,
        }
    }
}

pub struct Pairs {
    kind: Kind,
    goal: Goal,
    /// Each ray's number in its bundle, and its piece. Past `count`, they are any that exist.
    rays: [u8; WIDEST],
    pieces: [u32; WIDEST],
    count: usize,
}

impl Pairs {
    #[inline(always)]
    pub fn new(kind: Kind, goal: Goal) -> Self {
        Self { kind, goal, rays: [0; WIDEST], pieces: [0; WIDEST], count: 0 }
    }

    /// Pairs a ray with each piece in a leaf.
    #[inline(always)]
    pub fn add<L: Lanes, const N: usize>(
        &mut self,
        scene: &Records<'_, L::Scalar, N>,
        (ray, leaf): (usize, Link),
        flights: &mut [Flight<L, 3>],
    ) {
        for piece in leaf.items() {
            let place = self.count % WIDEST;
            (self.rays[place], self.pieces[place]) = (ray as u8, piece as u32);
            self.count += 1;
            if self.count == L::WIDTH {
                self.try_all(scene, flights);
            }
        }
    }

    /// Tries the pairs that wait, and takes their hits if they are nearer.
    #[inline(always)]
    pub fn try_all<L: Lanes, const N: usize>(
        &mut self,
        scene: &Records<'_, L::Scalar, N>,
        flights: &mut [Flight<L, 3>],
    ) {
        if self.count == 0 {
            return;
        }
        outline!(flights[0].near.token(), || {
            let Some(hits) = self.meet(scene, flights) else { return };
            for pair in each_bit(hits.found.bits()) {
                let (ray, piece) =
                    (usize::from(self.rays[pair % WIDEST]), self.pieces[pair % WIDEST]);
                let [distance, x, y] =
                    [&hits.distance, &hits.x, &hits.y].map(|part| part.lane(pair));
                let hit =
                    Contact::on_piece(piece as usize, PieceHit { found: true, distance, x, y });
                flights[ray / L::WIDTH].advance_lane(ray % L::WIDTH, &hit, self.goal);
            }
        });
        self.count = 0;
    }

    #[inline(always)]
    fn meet<L: Lanes, const N: usize>(
        &self,
        scene: &Records<'_, L::Scalar, N>,
        flights: &[Flight<L, 3>],
    ) -> Option<PieceHit<L>> {
        let (ray, span) = self.packet(flights)?;
        let token = span.near.token();
        match self.kind {
            Kind::Patches => {
                let patches = self.pieces_in::<L, _>(scene.patches)?;
                PatchRecord::<PerLane<L>>::gather(token, &patches)
                    .meet(&ray, &span, self.goal, None)
            }
            Kind::Triangles => {
                let triangles = self.pieces_in::<L, _>(scene.triangles)?;
                let planes = Plane::<PerLane<L>>::gather(token, &triangles, scene.vertices)?;
                planes.intersect(&ray, &across(ray.direction), &span)
            }
        }
    }

    /// Each pair's ray.
    #[inline(always)]
    fn packet<L: Lanes>(&self, flights: &[Flight<L, 3>]) -> Option<(Ray<L, 3>, Span<L>)> {
        let (token, mut homes) = (flights.first()?.near.token(), [(flights.first()?, 0); WIDEST]);
        for lane in 0..L::WIDTH {
            let ray = usize::from(self.rays[lane]);
            homes[lane] = (flights.get(ray / L::WIDTH)?, ray % L::WIDTH);
        }
        macro_rules! pick {
            ($($field:ident).+ $([$i:ident])?) => {
                L::from_fn(token, #[inline(always)] |lane| homes[lane].0$(.$field)+$([$i])?.lane(homes[lane].1))
            };
        }
        let ray = Ray {
            origin: each!(i => pick!(ray.origin[i])),
            direction: each!(i => pick!(ray.direction[i])),
        };
        let (near, far) = (pick!(near), pick!(far));
        Some((
            ray,
            Span { active: first_lanes::<L>(token, self.count) & near.at_most(far), near, far },
        ))
    }

    /// Each pair's piece.
    #[inline(always)]
    fn pieces_in<'a, L: Lanes, P>(&self, pieces: &'a [P]) -> Option<[&'a P; WIDEST]> {
        Some(pieces_of::<L, _>(|lane| self.pieces[lane], pieces, pieces.first()?))
    }
}
