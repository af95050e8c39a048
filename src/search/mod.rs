//! Solving a model: for one solution, for the best, or for all.

pub(crate) mod assumed;
mod cover;
pub(crate) mod cubes;
mod enumerate;
mod explain;
mod hitting_set;
mod incremental;
mod job;
mod lns;
mod local;
mod optimize;
mod options;
mod outcome;
mod portfolio;
mod progress;
mod proof;
mod searcher;
mod solve;
mod worker;

pub use explain::Explanation;
pub(crate) use explain::{Suspects, UnsatSubset};
pub use incremental::Solver;
pub(crate) use options::Goal;
pub use options::{Mode, Options};
pub use outcome::{Outcome, Statistics, Status};
#[cfg(test)]
pub(crate) use portfolio::{Heuristic, run_alone};
pub(crate) use progress::{Announcements, Improved, Progress, ProgressEvent};
pub(crate) use proof::Prover;
