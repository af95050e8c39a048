//! For tests: one member on its own, where no complete search can end the job before it has worked.

use std::ops::ControlFlow;

use super::complete::Complete;
use super::style::Style;
use crate::rewrite::rewrite;
use crate::search::cover::{CoverModel, LookaheadWorker, SharedCover};
use crate::search::job::Job;
use crate::search::lns::LnsWorker;
use crate::search::local::ViolationWorker;
use crate::search::options::{Goal, Options};
use crate::search::outcome::Outcome;
use crate::search::worker::Worker;
use crate::support::stop::Stop;
use crate::{Model, Solution};

pub(crate) enum Heuristic {
    Violation,
    /// It does nothing unless the model is an exact cover.
    Lookahead,
    /// From this solution.
    Lns(Vec<i64>),
}

/// What it has found after so many ticks. It panics if the checker refuses a solution.
pub(crate) fn run_alone(model: &Model, heuristic: Heuristic, ticks: u64) -> Outcome {
    let (flat, options) = (rewrite(model, &Stop::default()).unwrap().unwrap(), Options::default());
    let (outcome, mut listener) =
        (Outcome::new(model.objective.is_some()), |_: &Solution| ControlFlow::Continue(()));
    let job = Job::new(model, &flat, Goal::Solve, &options, Stop::default(), outcome, &mut listener);
    let worked = match heuristic {
        Heuristic::Violation => ViolationWorker::new(&job, 1).work(ticks),
        Heuristic::Lookahead if CoverModel::may_exist(&flat) => {
            let cover = SharedCover::new();
            let started =
                Complete::new(&job, Style::Lazy(options.guidance), 0).sharing(Some(&cover)).start([]);
            started.and_then(|_| LookaheadWorker::new(&job, &cover).work(ticks))
        }
        Heuristic::Lookahead => Ok(false),
        Heuristic::Lns(start) => {
            job.report(start, 1, "test").and_then(|_| LnsWorker::new(&job, flat.cost.unwrap(), 1).work(ticks))
        }
    };
    worked.unwrap_or_else(|error| panic!("{error}: {model:?}"));
    job.into_outcome()
}
