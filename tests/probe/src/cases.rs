//! Seeded families of patches and rays.

use core::f64::consts::{FRAC_PI_4, TAU};
use core::fmt;
use fastrand::Rng;
use libm::{asin, exp2, sincos, sqrt, tan};
use raystrip_core::{Frustum, Patch, PreparedPatch, Ray, Scalar, Vector};

pub type Point = Vector<f64, 3>;

/// How far back rays start, in radii of the ball.
const DISTANCE: f64 = 3.0;

const RAYS_PER_PATCH: usize = 48;

/// In hundredths of a degree from the surface.
const ANGLES: [u32; 12] = [1, 3, 10, 30, 100, 200, 400, 800, 1500, 3000, 6000, 9000];

/// A kind of ray.
#[derive(Clone, Copy)]
pub enum Family {
    /// Rays from all sides that hit a ball of this many patches.
    Hits(u32),
    /// Rays that pass above a point of a wavy patch, from a thousandth of its size to far off.
    Misses,
    /// Rays within a few roundings of touching a wavy patch.
    Grazing,
    /// Rays along the axes, with zeros of both signs.
    AxisParallel,
    /// Rays from as far as the number type allows.
    Far,
    /// Rays from the focus, from the surface, along seams, and within flat patches.
    Degenerate,
    /// Rays that meet a wavy patch at this many hundredths of a degree.
    Angle(u32),
}

/// A patch and a ray.
pub struct Case<'a, S> {
    /// The patch.
    pub patch: &'a PreparedPatch<S>,
    /// The ray.
    pub ray: Ray<S, 3>,
}

impl Family {
    /// Every family.
    pub fn all() -> impl Iterator<Item = Self> {
        let kinds = [Self::Misses, Self::Grazing, Self::AxisParallel, Self::Far, Self::Degenerate];
        [24, 96, 384].map(Self::Hits).into_iter().chain(kinds).chain(ANGLES.map(Self::Angle))
    }

    /// Visits its cases, which are the same on every processor.
    pub fn cases<S: Scalar>(self, mut visit: impl FnMut(Case<'_, S>)) {
        let mut rng = Rng::with_seed(8);
        for index in 0..16 {
            let patch = match self {
                Self::Hits(patches) => of_a_ball((patches / 6).isqrt(), index),
                Self::Degenerate if index % 2 == 0 => wavy(&[0.0; 16], index % 4 == 0),
                _ => wavy(&core::array::from_fn(|_| signed(&mut rng)), index % 4 == 1),
            };
            let prepared = patch.prepare().unwrap();
            for _ in 0..RAYS_PER_PATCH {
                let [origin, direction] = self.ray::<S>(&patch, &mut rng);
                visit(Case { patch: &prepared, ray: Ray::new(origin, direction).unwrap() });
            }
        }
    }

    fn ray<S: Scalar>(self, patch: &Patch, rng: &mut Rng) -> [Point; 2] {
        let mut aim = Aim { place: [rng.f64(), rng.f64()], turn: rng.f64(), dive: 0.0, lift: 0.0 };
        // An even shower of rays meets a surface in proportion to the sine of the angle.
        let any_angle = asin(sqrt(rng.f64()));
        match self {
            Self::Hits(_) | Self::Far => aim.dive = any_angle,
            Self::Angle(hundredths) => aim.dive = (f64::from(hundredths) / 100.0).to_radians(),
            Self::Misses => aim.lift = 4.0 * exp2(-10.0 * rng.f64()),
            Self::Grazing => aim.lift = signed(rng) * exp2(-10.0 - 16.0 * rng.f64()),
            Self::AxisParallel | Self::Degenerate => {
                aim.place = aim.place.map(|at| [0.0, 0.5, 1.0, at][rng.u32(0..4) as usize]);
                aim.turn = f64::from(rng.u32(0..8)) / 8.0;
            }
        }
        let (target, mut direction) = aim.at(patch);
        let back = match self {
            Self::Far => exp2(rng.f64() * if S::IS_FIXED { 10.0 } else { 39.0 }),
            Self::AxisParallel => {
                let axis = rng.u32(0..3) as usize;
                direction = Vector([0, 1, 2].map(|i| f64::from(i == axis).copysign(signed(rng))));
                DISTANCE
            }
            Self::Degenerate => match rng.u32(0..3) {
                0 => return [patch.focus(), target - patch.focus()],
                1 => 0.0,
                _ => DISTANCE,
            },
            _ => DISTANCE,
        };
        [target - direction * back, direction]
    }
}

impl fmt::Display for Family {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Hits(patches) => write!(out, "hits_{patches}"),
            Self::Misses => out.write_str("misses"),
            Self::Grazing => out.write_str("grazing"),
            Self::AxisParallel => out.write_str("axis_parallel"),
            Self::Far => out.write_str("far"),
            Self::Degenerate => out.write_str("degenerate"),
            Self::Angle(hundredths) => write!(out, "angle_{hundredths}"),
        }
    }
}

/// A ray, by how it passes a point of a patch.
#[derive(Clone, Copy)]
pub struct Aim {
    pub place: [f64; 2],
    /// Around the normal, in whole turns.
    pub turn: f64,
    /// Into the surface, in radians.
    pub dive: f64,
    /// Along the normal.
    pub lift: f64,
}

impl Aim {
    /// The point that it passes, and its direction.
    pub fn at(&self, patch: &Patch) -> (Point, Point) {
        let [u, v] = self.place;
        let normal = patch.normal(u, v);
        let first = Vector([0.0, 1.0, 0.0]).cross(normal).normalized();
        let ((sin, cos), (down, along)) = (sincos(TAU * self.turn), sincos(self.dive));
        let level = first * cos + normal.cross(first) * sin;
        (patch.point(u, v) + normal * self.lift, level * along - normal * down)
    }

    pub fn ray<S: Scalar>(&self, patch: &Patch) -> Ray<S, 3> {
        let (target, direction) = self.at(patch);
        Ray::new(target - direction * DISTANCE, direction).unwrap()
    }
}

pub fn signed(rng: &mut Rng) -> f64 {
    2.0 * rng.f64() - 1.0
}

/// One of the patches on a face of a unit ball that is cut at equal angles.
fn of_a_ball(cuts: u32, index: u32) -> Patch {
    let line = |step: u32| tan(FRAC_PI_4 * (2.0 * f64::from(step) / f64::from(cuts) - 1.0));
    // A stride that is prime to every count of cuts spreads a few patches over the face.
    let (column, row) = (7 * index % cuts, 7 * index / cuts % cuts);
    let corners @ [a, b, _, d] =
        [(0, 0), (1, 0), (1, 1), (0, 1)].map(|(x, y)| [line(column + x), line(row + y), 1.0]);
    let scales = corners.map(|corner| 1.0 / Vector(corner).length());
    Patch::from_corners(Frustum::new([0.0; 3], a, b, d).unwrap(), scales, corners).unwrap()
}

/// A patch with a wave of −1 to 1 at each control value.
pub fn wavy(waves: &[f64; 16], has_skirt: bool) -> Patch {
    let frustum = Frustum::new([0.0; 3], [-0.4, -0.4, 1.0], [0.4, -0.4, 1.0], [-0.4, 0.4, 1.0]);
    let net = core::array::from_fn(|row| core::array::from_fn(|i| 1.0 + 0.2 * waves[4 * row + i]));
    let patch = Patch::from_net(frustum.unwrap(), net).unwrap();
    patch.with_seal(if has_skirt { 0.002 } else { 0.0 }).unwrap()
}
