//! The portfolio: which searches run, and how they share the threads and the time.

mod complete;
mod confine;
mod hope;
mod members;
mod start;
mod strategies;
mod style;
#[cfg(test)]
mod trial;
mod turns;

pub(super) use complete::Complete;
pub(super) use members::{MAX_THREADS, leading_style};
pub(super) use style::Style;
#[cfg(test)]
pub(crate) use trial::{Heuristic, run_alone};
pub(super) use turns::run;
