//! Vectors, transforms, interpolation and roots.

pub(crate) mod checked;
pub mod interpolation;
mod matrix;
mod one_more;
pub mod roots;
mod transform;
mod turn;
mod vector;

pub use matrix::Matrix;
pub use one_more::OneMore;
pub use transform::Transform;
pub(crate) use transform::{check_plane, most_distortion};
pub use turn::Turn;
pub use vector::Vector;
pub(crate) use vector::each;
