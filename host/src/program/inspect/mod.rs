//! What the commands ask of a compiled scene, beyond its picture.

mod cost;
mod light;
mod sheet;
mod trace;
mod trial;

pub use cost::{Workload, most_patch_tests};
pub use light::white_in_words;
pub use sheet::side_by_side;
pub use trace::{Answer, trace};
pub use trial::Trial;
