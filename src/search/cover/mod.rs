//! Two searches for models that are exact covers, such as Latin squares: a walk, which can only find a solution, and
//! lookahead, which can also show that there is none.

mod exact_cover;
mod incidence;
mod lookahead;
mod model;
#[cfg(test)]
mod tests;
mod walk;
mod workers;

pub(super) use model::CoverModel;
pub(super) use workers::{LookaheadWorker, SharedCover, WalkWorker};
