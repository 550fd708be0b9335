//! Shapes, and how a ray meets each in its own unit space.

mod bounds;
pub(crate) mod cull;
mod free_form;
pub(crate) mod patch;
mod placement;
pub(crate) mod primitive;
mod ray;
mod triangle;

pub use bounds::Bounds;
pub use free_form::FreeForm;
pub use patch::{Frustum, Patch, PreparedPatch, Solver};
pub use placement::{LocalRay, Placement, Pose, unit_space};
pub use ray::{Goal, Hit, PieceHit, Ray, Span, across};
pub use triangle::{Facet, Plane, Triangle, TriangleRecord, hash_of};
