//! Objects as the scene stores them.

use crate::algebra::{Matrix, Transform, Vector, each};
use crate::animation::Rider;
use crate::hierarchy::Branch;
use crate::maybe::Maybe;
use crate::number::Scalar;
use crate::shape::cull::CoarseBox;
use crate::shape::{Bounds, Placement, Pose};
use musli_zerocopy::ZeroCopy;

/// Roundings, at an object's own scale, by which its box is widened. The box comes from its transform
/// and rays use the inverse, and after rounding the two do not quite agree.
const POSE_ROUNDINGS: f64 = 32.0;

/// What an object is, in its own space. In an [`Object`], a box's or a simplex's lengths are the world's.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[zero_copy(bounds = { S: ZeroCopy })]
#[repr(u32)]
pub enum Form<S, const N: usize> {
    /// The ball of radius one.
    Ball,
    /// The box with these half-sizes.
    Box(Vector<S, N>),
    /// The simplex with a vertex at the origin, and one this far along each axis but the last. A ray
    /// meets it early by the last size, which puts it in front of what it lies flush with, from both sides.
    Simplex(Vector<S, N>),
    /// Patches or triangles, within the cube from −1 to 1.
    Body(Body<S>),
}

/// What a [`Body`] is made of, and so which of the scene's lists it is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ZeroCopy)]
#[repr(u8)]
pub enum Pieces {
    /// Quartic patches.
    Patches,
    /// Triangles.
    Triangles,
    /// Free-form patches.
    FreeForms,
}

/// Many pieces of surface under a hierarchy of their own.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[zero_copy(bounds = { S: ZeroCopy })]
#[repr(C)]
pub struct Body<S> {
    /// The hierarchy's root.
    pub root: Branch<S, 3>,
    /// The index of its wide hierarchy's root. If there is no such node, it has none.
    pub wide_root: u32,
    /// A ball of this radius around the origin holds them, with room for rounding.
    pub radius: S,
    /// A ray that is outside it, and this far past its nearest point to the origin, cannot meet it.
    pub outbound: S,
    /// Their kind.
    pub pieces: Pieces,
    /// Whether they leave no way in, and all face outwards.
    pub is_closed: bool,
    /// Whether they were given a clearance or a seal. All of that then holds for other objects too.
    pub has_clearance: bool,
}

impl<S: Scalar> Body<S> {
    pub(crate) fn cast<T: Scalar>(&self) -> Body<T> {
        Body {
            pieces: self.pieces,
            root: Branch { bounds: self.root.bounds.cast(), link: self.root.link },
            wide_root: self.wide_root,
            radius: T::from_f64(self.radius.to_f64()),
            outbound: T::from_f64(self.outbound.to_f64()),
            is_closed: self.is_closed,
            has_clearance: self.has_clearance,
        }
    }
}

/// A form in the world.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[zero_copy(bounds = { S: ZeroCopy })]
#[repr(C)]
pub struct Object<S, const N: usize> {
    /// What it is.
    pub form: Form<S, N>,
    /// Where it is.
    pub placement: Placement<S, N>,
    /// The index of its material.
    pub material: u32,
}

/// A ball of glowing gas.
#[derive(Clone, Copy, Debug, PartialEq, ZeroCopy)]
#[zero_copy(bounds = { S: ZeroCopy })]
#[repr(C)]
pub struct Haze<S, const N: usize> {
    /// Where it is.
    pub placement: Placement<S, N>,
    /// It lies within this distance of its centre.
    pub reach: S,
    /// The index of the material that has its colour and its glow.
    pub material: u32,
}

impl<S: Scalar, const N: usize> Haze<S, N> {
    /// The unit ball put in the world, and a box that holds it.
    pub(crate) fn new(world_from_local: Transform<S, N>, material: u32) -> (Self, Bounds<S, N>) {
        let (Object { placement, .. }, bounds) =
            Object::new(Form::Ball, world_from_local, material);
        // A stretched ball may reach further than its box's half side, but not than its half diagonal.
        let half = bounds.max - placement.center;
        let reach = if placement.pose == Pose::Stretched { half.length() } else { half[0] };
        (Self { placement, reach, material }, bounds)
    }

    /// A solid ball in its place.
    pub fn ball(&self) -> Object<S, N> {
        Object { form: Form::Ball, placement: self.placement, material: self.material }
    }
}

impl<S: Scalar, const N: usize> Object<S, N> {
    /// A form put in the world, and a box that holds it.
    pub(crate) fn new(
        form: Form<S, N>,
        mut world_from_local: Transform<S, N>,
        material: u32,
    ) -> (Self, Bounds<S, N>) {
        // Only unit space has a smallest size.
        let least_scale =
            if form.is_flat() { S::from_f64(S::TINY) } else { S::from_f64(0.5 * S::SMALLEST) };
        let has_vanished = Placement::vanishes(&world_from_local, least_scale);
        if has_vanished {
            world_from_local = Transform::translation(world_from_local.origin);
        }
        let form = form.at_full_size(&mut world_from_local);
        let (mut placement, mut bounds) =
            (form.placement(&world_from_local), form.bounds(&world_from_local));
        if has_vanished {
            (placement.pose, bounds) =
                (Pose::Vanished, Bounds { min: placement.center, max: placement.center });
        }
        (Self { form, placement, material }, bounds)
    }

    /// The same object where its part has taken it, and a box that holds it there.
    pub(crate) fn carried(
        &self,
        rider: &Rider<S, N>,
        place: Transform<S, N>,
    ) -> (Self, Bounds<S, N>) {
        Self::new(self.form.with_sizes(rider.sizes), place, self.material)
    }

    /// What culls it in a small scene in fixed point, given the box that holds it.
    pub(crate) fn coarse_box(&self, bounds: &Bounds<S, N>) -> Maybe<CoarseBox<N>> {
        let Placement { scale, pose, .. } = self.placement;
        let around = |half: Vector<S, N>| {
            half.length() * scale * S::from_f64(1.0 + POSE_ROUNDINGS * S::EPSILON)
        };
        // Half the box's diagonal always serves as a radius. A ball or a box has a tighter one.
        let radius = match self.form {
            Form::Ball if pose != Pose::Stretched => around(Vector::axis(0)),
            Form::Box(half) if pose != Pose::Stretched => around(half),
            _ => bounds.size().length() * S::from_f64(0.5),
        };
        CoarseBox::around(bounds, radius).into()
    }
}

impl<S: Scalar, const N: usize> Form<S, N> {
    /// Whether it has an inside, which cannot be seen from outside.
    pub fn is_closed(&self) -> bool {
        match self {
            Self::Ball | Self::Box(_) => true,
            Self::Simplex(_) => false,
            Self::Body(body) => body.is_closed,
        }
    }

    /// Whether it is a box or a simplex.
    #[inline(always)]
    pub fn is_flat(&self) -> bool {
        matches!(self, Self::Box(_) | Self::Simplex(_))
    }

    /// The sizes of a box or a simplex.
    #[inline(always)]
    pub fn sizes(&self) -> Option<Vector<S, N>> {
        match *self {
            Self::Box(sizes) | Self::Simplex(sizes) => Some(sizes),
            Self::Ball | Self::Body(_) => None,
        }
    }

    /// The same form with other sizes, if it has any.
    #[must_use]
    pub fn with_sizes(mut self, new: Vector<S, N>) -> Self {
        if let Self::Box(sizes) | Self::Simplex(sizes) = &mut self {
            *sizes = new;
        }
        self
    }

    /// The same form, with a box's or a simplex's scale moved out of its transform and into its sizes.
    #[must_use]
    pub(crate) fn at_full_size(self, transform: &mut Transform<S, N>) -> Self {
        let Some(sizes) = self.sizes() else { return self };
        let factors = transform.take_stretch();
        self.with_sizes(each!(i => sizes[i] * factors[i]))
    }

    fn placement(&self, world_from_local: &Transform<S, N>) -> Placement<S, N> {
        let placement = Placement::new(world_from_local);
        match (self, placement.pose) {
            // A ball is the same whichever way it is turned.
            (Self::Ball, Pose::Turned) => {
                Placement { local_from_world: Matrix::identity(), pose: Pose::Upright, ..placement }
            }
            _ => placement,
        }
    }

    /// A box that holds the form wherever rounding lets a ray find it.
    pub(crate) fn bounds(&self, world_from_local: &Transform<S, N>) -> Bounds<S, N> {
        let Transform { forward, scale, origin, .. } = *world_from_local;
        let exact = match self {
            Self::Ball if world_from_local.keeps_angles => {
                Bounds::around(origin, Vector([scale; N]))
            }
            Self::Ball => Bounds::around(origin, each!(i => forward.0[i].length() * scale)),
            Self::Simplex(sizes) => {
                let vertex = |axis| world_from_local.point(Vector::axis(axis) * sizes[axis]);
                let flat =
                    (0..N - 1).map(vertex).fold(Bounds::empty(), |all, at| all.including(at));
                flat.including(origin).padded(sizes[N - 1] * scale)
            }
            Self::Box(half) => Bounds::around(Vector::zero(), *half).transformed(world_from_local),
            Self::Body(Body { root: Branch { bounds, .. }, .. }) => {
                Bounds { min: bounds.min.resized(), max: bounds.max.resized() }
                    .transformed(world_from_local)
            }
        };
        let size = self.sizes().map_or(scale, |sizes| sizes.reach() * scale);
        exact.padded(size * S::from_f64(POSE_ROUNDINGS * S::EPSILON))
    }

    /// The same form in another number type.
    pub fn cast<T: Scalar>(&self) -> Form<T, N> {
        match *self {
            Self::Ball => Form::Ball,
            Self::Box(half) => Form::Box(half.cast()),
            Self::Simplex(sizes) => Form::Simplex(sizes.cast()),
            Self::Body(body) => Form::Body(body.cast()),
        }
    }
}
