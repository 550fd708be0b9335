//! Numbers in rows, as people and spreadsheets write them. It needs nothing else of the crate.

mod number;
pub mod quartics;
pub mod rays;
mod rows;

pub use number::finite_number;
pub use rows::{Table, columns_named, is_number};

/// A line, counted from one, and what is wrong with it.
pub type Fault = (usize, String);
