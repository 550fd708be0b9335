//! Shapes, and how a ray meets each in its own unit space.

mod bounds;
pub(crate) mod patch;
mod placement;
pub(crate) mod primitive;
mod ray;

pub use bounds::Bounds;
pub use patch::{Frustum, Patch, PreparedPatch, Solver};
pub use placement::{LocalRay, Placement, Pose};
pub use ray::{Goal, Hit, Ray, Span};
