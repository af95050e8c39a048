//! Solving one neighbourhood, on an engine of its own.

use encodings::Encoder;

use super::pool::FlatSolution;
use crate::Error;
use crate::compile::{Compiler, Guidance, LazyCompiler};
use crate::engine::Verdict;
use crate::rewrite::{Flat, Restriction, Term};
use crate::sat::{Backend, Native};
use crate::search::job::Job;
use crate::search::optimize::ObjectiveStep;
use crate::search::options::Mode;
use crate::support::tunables::tunables;

pub(super) struct SubproblemSettings<'a> {
    pub seed: u64,
    pub ticks: u64,
    pub uses_lp: bool,
    /// A solution of the neighbourhood, near which the search begins.
    pub start: Option<&'a FlatSolution>,
}

pub(super) struct SubproblemResult {
    /// The best solution that was found, other than the start.
    pub best: Option<FlatSolution>,
    /// Whether the neighbourhood has none that is better still.
    pub is_exhausted: bool,
    pub ticks: u64,
}

/// The flat model's values in the best solution that a short search finds under the restriction.
pub(in crate::search) fn best_within(job: &Job, restriction: Restriction) -> Result<Option<Vec<i64>>, Error> {
    let (flat, Some(cost)) = (job.flat, job.flat.cost) else { return Ok(None) };
    let ticks = 20 * flat.occurrence_count() + tunables().lns_ticks;
    let settings = SubproblemSettings { seed: 1, ticks, uses_lp: false, start: None };
    Ok(solve(job, &flat.restricted(restriction, None), cost, settings)?.best.map(|best| best.values))
}

/// Minimises the cost over `part`, for about the attempt's ticks.
pub(super) fn solve(
    job: &Job,
    part: &Flat,
    cost: Term,
    attempt: SubproblemSettings,
) -> Result<SubproblemResult, Error> {
    let mut result = SubproblemResult { best: None, is_exhausted: part.is_unsatisfiable, ticks: 0 };
    if part.is_unsatisfiable {
        return Ok(result);
    }
    let backend: Box<dyn Backend> = Box::new(Native::for_propagators(attempt.seed, job.stop.clone()));
    let mut compiler = Compiler::new(Encoder::new(backend), part, &job.options.encodings);
    compiler.mixes_modes = job.options.mode == Mode::Auto;
    compiler.relax_cost_equation();
    // A neighbourhood that is too large for the memory is simply not searched.
    if compiler.compile_lazily(false, &job.stop) == Ok(true) {
        job.options.progress.note_encodings(compiler.encodings_used());
        compiler.follow_branchings(if attempt.seed.is_multiple_of(4) {
            Guidance::Alternating
        } else {
            Guidance::Never
        })?;
        descend(&mut compiler, cost, &attempt, &mut result)?;
    }
    let (size, counters) = (compiler.encoder.size(), compiler.engine().counters());
    result.ticks =
        counters.ticks + tunables().compile_ticks * (size.variables + size.clauses + part.occurrence_count());
    job.record_work(Default::default(), counters, Default::default());
    Ok(result)
}

/// Linear search, as `LinearSearch` does it for the whole problem, but reporting nothing.
fn descend(
    compiler: &mut LazyCompiler,
    cost: Term,
    attempt: &SubproblemSettings,
    result: &mut SubproblemResult,
) -> Result<(), Error> {
    let (x, mut lower, mut step) = (compiler.int(cost), compiler.flat.min(cost), ObjectiveStep::default());
    let mut incumbent = attempt.start.map(|start| start.cost);
    if let Some(start) = attempt.start {
        compiler.adopt_phases(|term| term.at(start.values[term.var as usize]), attempt.ticks);
    }
    let (end, mut wants_lp) = (compiler.engine().counters().ticks + attempt.ticks, attempt.uses_lp);
    loop {
        if let Some(incumbent) = incumbent {
            let is_better = compiler.encoder.at_most(x, incumbent - 1);
            compiler.encoder.clause([is_better]);
        }
        if std::mem::take(&mut wants_lp) && compiler.relax(attempt.ticks) {
            compiler.engine().set_lp_branching(true);
        }
        let target = incumbent.and_then(|incumbent| step.target(incumbent, lower));
        let assumption = target
            .map(|target| compiler.encoder.at_most(x, target))
            .filter(|it| it.var() != encodings::TRUE.var());
        let left = end.saturating_sub(compiler.engine().counters().ticks);
        // A leap that fails must leave time for the small steps.
        let left = if assumption.is_some() { left / 4 } else { left };
        match (compiler.encoder.sink_mut().solve(assumption.as_slice(), left)?, assumption) {
            (Verdict::Satisfiable, _) => {
                let values = compiler.all_values();
                step.grow(incumbent.is_some());
                incumbent = Some(cost.at(values[cost.var as usize]));
                result.best = incumbent.map(|cost| FlatSolution { cost, values });
                compiler.engine().save_solution_phases();
            }
            (verdict, Some(_)) => {
                lower =
                    target.filter(|_| verdict == Verdict::Unsatisfiable).map_or(lower, |target| target + 1);
                step.reset();
            }
            (verdict, None) => {
                result.is_exhausted = verdict == Verdict::Unsatisfiable;
                return Ok(());
            }
        }
    }
}
