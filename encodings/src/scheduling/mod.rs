//! Constraints on tasks that share a resource, and on boxes that share a space.

mod cumulative;
mod no_overlap;
mod proof;

pub use cumulative::CumulativeEncoding;
