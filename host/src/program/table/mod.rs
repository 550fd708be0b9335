//! Numbers in rows, as people and spreadsheets write them. It needs nothing else of the crate.

mod number;
mod quartics;
mod rays;

pub use number::finite_number;
pub use quartics::read_quartics;
pub use rays::{Request, read_rays};

/// A line, counted from one, and what is wrong with it.
pub type Fault = (usize, String);
