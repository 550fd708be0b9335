//! Closed bodies of patches around a focus.

mod profile;

use crate::algebra::{Transform, Vector};
use crate::error::{Error, require};
use crate::shape::{Frustum, Patch};
use core::f64::consts::FRAC_PI_4;
use profile::{Profile, length};

/// The most cuts along one axis: a million and a half patches if all three have them.
const MOST_CUTS: u32 = 512;

/// A body that is visible whole from one point inside, to be covered with patches.
///
/// The patches look out through the faces of a box around that point. Each edge depends only on
/// the body along that edge, so neighbours meet exactly.
///
/// ```
/// use raystrip_core::{Fixed, SceneBuilder, Shading, Shell, room};
///
/// let mut builder = SceneBuilder::<Fixed, 3, room!(patches: 24)>::new(Shading::phong())?;
/// let egg = builder.add_shell(&Shell::ellipsoid([1.0, 1.0, 1.4])?, [2, 2, 2])?;
/// assert!(egg.bounds().max[2] >= 1.4);
/// # Ok::<(), raystrip_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Shell<'a> {
    pub(crate) focus: Vector<f64, 3>,
    /// Half the body's extent. Stretching the unit cube by it gives the box.
    pub(crate) half: Vector<f64, 3>,
    body: Body<'a>,
}

#[derive(Clone, Copy, Debug)]
enum Body<'a> {
    Ellipsoid,
    RoundedBox { rounding: f64 },
    Turned(Profile<'a>),
}

impl<'a> Shell<'a> {
    /// A ball around the origin.
    ///
    /// # Errors
    /// The radius is not above zero.
    pub fn ball(radius: f64) -> Result<Self, Error> {
        Self::ellipsoid([radius; 3])
    }

    /// An ellipsoid around the origin, with these radii along x, y and z.
    ///
    /// # Errors
    /// A radius is not above zero.
    pub fn ellipsoid(radii: [f64; 3]) -> Result<Self, Error> {
        Self::centered(radii, "a radius", Body::Ellipsoid)
    }

    /// A box around the origin of this full size, with its edges rounded to a radius.
    ///
    /// # Errors
    /// A side is not above zero, or the rounding is not from zero to half the shortest side.
    pub fn rounded_box(size: [f64; 3], rounding: f64) -> Result<Self, Error> {
        let shell =
            Self::centered(size.map(|side| 0.5 * side), "a side", Body::RoundedBox { rounding })?;
        let fits = size.iter().all(|side| (0.0..=0.5 * side).contains(&rounding));
        require(fits, "the rounding", "from zero to half the shortest side").map(|()| shell)
    }

    /// A smooth profile of `[radius, height]` points, from the bottom up, turned around the z axis.
    /// An end that is off the axis is closed flat.
    ///
    /// # Errors
    /// There are too few points, a radius is negative, or no point on the axis sees the whole profile.
    pub fn turned(profile: &'a [[f64; 2]]) -> Result<Self, Error> {
        let profile = Profile::new(profile)?;
        let [radius, height] = profile.half;
        Ok(Self {
            focus: Vector([0.0, 0.0, profile.focus]),
            half: Vector([radius, radius, height]),
            body: Body::Turned(profile),
        })
    }

    fn centered(half: [f64; 3], what: &'static str, body: Body<'a>) -> Result<Self, Error> {
        require(
            half.iter().all(|length| length.is_normal() && *length > 0.0),
            what,
            "a number above zero",
        )?;
        Ok(Self { focus: Vector([0.0; 3]), half: Vector(half), body })
    }

    /// The patches, with the box cut into so many slices along x, y and z: `2(xy + yz + zx)` in all.
    /// Each is made as it is asked for.
    ///
    /// # Errors
    /// A count is not from 1 to 512. A patch fails where the body turns too sharply for so few.
    pub fn patches(
        &self,
        cuts: [u32; 3],
    ) -> Result<impl Iterator<Item = Result<Patch, Error>>, Error> {
        self.patches_in(
            Transform::scaling(self.half)?.then(&Transform::translation(self.focus)),
            cuts,
        )
    }

    /// `space` takes the unit cube to where the box is to be.
    pub(crate) fn patches_in(
        &self,
        space: Transform<f64, 3>,
        cuts: [u32; 3],
    ) -> Result<impl Iterator<Item = Result<Patch, Error>>, Error> {
        patches_in_shell(cuts)?;
        let faces = (0..3).flat_map(|axis| [(axis, 1.0), (axis, -1.0)]);
        Ok(faces.flat_map(move |(axis, side)| {
            let (u_axis, v_axis) = ((axis + 1) % 3, (axis + 2) % 3);
            let on_face = move |u: f64, v: f64| {
                let mut point = Vector([side; 3]);
                (point[u_axis], point[v_axis]) = (u, v);
                point
            };
            let stations = move |axis: usize, cell: u32| {
                Stations::new([cell, cell + 1].map(|line| self.cut_line(axis, line, cuts[axis])))
            };
            (0..cuts[u_axis] * cuts[v_axis]).map(move |cell| {
                let (column, row) = (cell % cuts[u_axis], cell / cuts[u_axis]);
                self.patch(&space, stations(u_axis, column), stations(v_axis, row), on_face)
            })
        }))
    }

    fn patch(
        &self,
        space: &Transform<f64, 3>,
        along_u: Stations,
        along_v: Stations,
        on_face: impl Fn(f64, f64) -> Vector<f64, 3>,
    ) -> Result<Patch, Error> {
        let (us, vs) = (along_u.places, along_v.places);
        let corner = |u: f64, v: f64| space.point(on_face(u, v)).0;
        let (focus, first) = (space.point(Vector([0.0; 3])).0, corner(us[0], vs[0]));
        let frustum = Frustum::new(focus, first, corner(us[3], vs[0]), corner(us[0], vs[3]))?;
        let rows = vs.map(|v| along_u.controls_through(us.map(|u| self.gauge(on_face(u, v)))));
        let columns = [0, 1, 2, 3].map(|i| along_v.controls_through(rows.map(|row| row[i])));
        Patch::from_net(frustum, [0, 1, 2, 3].map(|j| columns.map(|column| column[j])))
    }

    /// How many times farther from the focus than the body a point of the unit cube is: a patch's g.
    fn gauge(&self, point: Vector<f64, 3>) -> f64 {
        let sight = [0, 1, 2].map(|i| point[i] * self.half[i]);
        match &self.body {
            Body::Ellipsoid => point.length(),
            Body::Turned(profile) => profile.gauge(length([sight[0], sight[1]]), sight[2]),
            &Body::RoundedBox { rounding } => {
                let beyond_core = |share: f64, i: usize| {
                    ((sight[i] * share).abs() - (self.half[i] - rounding)).max(0.0)
                };
                let (mut inside, mut outside) = (0.5, 1.0);
                for _ in 0..f64::MANTISSA_DIGITS {
                    let share = f64::midpoint(inside, outside);
                    let is_inside =
                        Vector([0, 1, 2].map(|i| beyond_core(share, i))).length() <= rounding;
                    *(if is_inside { &mut inside } else { &mut outside }) = share;
                }
                1.0 / outside
            }
        }
    }

    /// Where the unit cube is cut along an axis, from −1 to 1.
    fn cut_line(&self, axis: usize, i: u32, cuts: u32) -> f64 {
        let even = 2.0 * f64::from(i) / f64::from(cuts) - 1.0;
        match self.body {
            _ if i == 0 || i == cuts => even,
            // One patch is exact on a flat face, which leaves the others for the edges.
            Body::RoundedBox { rounding }
                if cuts >= 3 && rounding > 0.0 && rounding < 0.9 * self.half[axis] =>
            {
                let (rim, rim_cuts) = (rounding / self.half[axis], (cuts - 1) / 2);
                let inward = i.min(cuts - i);
                if inward > rim_cuts {
                    0.0
                } else {
                    (1.0 - rim * f64::from(inward) / f64::from(rim_cuts)).copysign(even)
                }
            }
            // Equal angles suit a round body; a turned one keeps its detail anywhere along its height.
            Body::Ellipsoid => libm::tan(even * FRAC_PI_4),
            Body::RoundedBox { .. } | Body::Turned(_) => even,
        }
    }
}

/// How many patches a shell's cuts make, if they are within range.
pub fn patches_in_shell(cuts: [u32; 3]) -> Result<u64, Error> {
    require(cuts.iter().all(|count| (1..=MOST_CUTS).contains(count)), "the cuts", "from 1 to 512")?;
    let [x, y, z] = cuts.map(u64::from);
    Ok(2 * (x * y + y * z + z * x))
}

/// The four places between two cut lines at which a patch meets the body: its edges, and a share
/// of its width in from each.
struct Stations {
    places: [f64; 4],
    inset: f64,
}

impl Stations {
    fn new(lines: [f64; 2]) -> Self {
        let width = lines[1] - lines[0];
        // Quarters leave the least error on a ball, unless one patch spans a whole face.
        let inset = if width == 2.0 { 1.0 / 3.0 } else { 0.25 };
        Self {
            places: [lines[0], lines[0] + inset * width, lines[1] - inset * width, lines[1]],
            inset,
        }
    }

    /// The control values of the piecewise quadratic with these values at the four places.
    fn controls_through(&self, [first, second, third, last]: [f64; 4]) -> [f64; 4] {
        let rest = 1.0 - 2.0 * self.inset;
        let (end_weight, far_weight) = (rest * rest, 2.0 * self.inset * self.inset);
        let near_weight = 1.0 - end_weight - far_weight;
        let (low, high) = (second - end_weight * first, third - end_weight * last);
        let (sum, difference) =
            ((low + high) / (near_weight + far_weight), (low - high) / (near_weight - far_weight));
        [first, 0.5 * (sum + difference), 0.5 * (sum - difference), last]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The worst of a measure over a grid of points on every patch.
    fn worst(
        shell: Result<Shell<'_>, Error>,
        cuts: u32,
        error: impl Fn(Vector<f64, 3>) -> f64,
    ) -> f64 {
        let patches =
            Vec::from_iter(shell.unwrap().patches([cuts; 3]).unwrap().map(Result::unwrap));
        let points = patches.iter().flat_map(|patch| {
            (0..289).map(|i| patch.point(f64::from(i % 17) / 16.0, f64::from(i / 17) / 16.0))
        });
        points.map(|point| error(point).abs()).fold(0.0, f64::max)
    }

    #[test]
    fn more_patches_follow_a_ball_more_closely() {
        for (cuts, most) in [(1, 2.5e-2), (2, 2e-3), (4, 3e-4), (8, 4e-5)] {
            let error = worst(Shell::ball(2.0), cuts, |point| point.length() / 2.0 - 1.0);
            assert!(error < most, "{cuts} cuts: {error}");
        }
    }

    #[test]
    fn each_body_has_its_shape() {
        let ellipsoid =
            |Vector([x, y, z]): Vector<f64, 3>| Vector([x, y / 2.0, z / 0.1]).length() - 1.0;
        assert!(worst(Shell::ellipsoid([1.0, 2.0, 0.1]), 4, ellipsoid) < 3e-4);
        let rounded = |point: Vector<f64, 3>| {
            Vector([0, 1, 2].map(|i| (point[i].abs() - [0.8, 1.3, 0.3][i]).max(0.0))).length() - 0.2
        };
        assert!(worst(Shell::rounded_box([2.0, 3.0, 1.0], 0.2), 7, rounded) < 2e-3);
        let cube =
            |point: Vector<f64, 3>| point.0.map(f64::abs).into_iter().fold(0.0, f64::max) - 1.0;
        assert!(worst(Shell::rounded_box([2.0; 3], 0.0), 1, cube) < 1e-12);
        let half_circle: Vec<_> = (0..=16)
            .map(|i| (f64::from(i) * FRAC_PI_4 / 4.0).sin_cos())
            .map(|(sin, cos)| [sin.max(0.0), 5.0 - cos])
            .collect();
        let ball = |point: Vector<f64, 3>| (point - Vector([0.0, 0.0, 5.0])).length() - 1.0;
        assert!(worst(Shell::turned(&half_circle), 4, ball) < 4e-3);
    }

    #[test]
    fn impossible_bodies_are_refused() {
        assert!(Shell::ball(0.0).is_err());
        assert!(Shell::rounded_box([1.0, 1.0, 0.2], 0.2).is_err());
        assert!(Shell::ball(1.0).unwrap().patches([1, 0, 1]).is_err());
        let dumbbell = [[0.0, 0.0], [1.0, 0.3], [0.1, 0.6], [0.1, 2.4], [1.0, 2.7], [0.0, 3.0]];
        assert!(Shell::turned(&dumbbell).unwrap_err().to_string().contains("hidden"));
    }
}
