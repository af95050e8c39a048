//! `hallset solve`.

use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::process::ExitCode;
use std::time::Instant;

use super::arguments::Solve;
use super::failure::Failure;
use super::progress::ProgressLine;
use super::report::{Listing, Report};
use crate::compile::Guidance;
use crate::formats::{Input, Kind, essence};
use crate::problems::Problem;
use crate::problems::latin::{Settings, Symmetry};
use crate::search::Goal;
use crate::stop::Stop;
use crate::{Mode, Options, Outcome, SatSolver, Solution, Statistics};

const MOST_DEFAULT_THREADS: usize = 8;

pub(super) fn run(arguments: &Solve) -> Result<ExitCode, Failure> {
    let start = Instant::now();
    let input = Input::read(&arguments.problem.problem, arguments.problem.parameters.as_deref())?;
    let settings = settings(arguments, &input)?;
    let signal = super::stop_on_signal();
    let stop = Stop::new(arguments.time_limit.and_then(|limit| start.checked_add(limit)), signal.clone());
    let Some(problem) = input.build_until(settings, &stop)? else {
        return stopped_reading(arguments, start);
    };
    let mut options = options(arguments, &problem)?.stop_handle(signal);
    options.time_limit = arguments.time_limit.map(|limit| limit.saturating_sub(start.elapsed()));

    let (goal, listing) = goal(arguments, &problem);
    let mut report = Report::new(&problem, listing, arguments.json);
    let progress = ProgressLine::start(options.progress.clone());
    let (mut found, mut written) = (0, Ok(()));
    let mut listener = |solution: &Solution| {
        found += 1;
        written = progress.around(
            solution.objective().filter(|_| goal == Goal::Solve),
            listing != Listing::Count,
            || report.solution(solution),
        );
        let is_enough = arguments.limit.is_some_and(|limit| found >= limit.get());
        if is_enough || written.is_err() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let outcome = problem.model.search(goal, &options, &mut listener);
    drop(progress);
    written?;
    let mut outcome = outcome.map_err(|error| Failure::solving(&input.problem.name, error))?;
    problem.qualify(&mut outcome).into_iter().for_each(super::remark);
    outcome.statistics.time = start.elapsed();
    report.finish(&outcome, arguments.stats)
}

pub(super) fn settings(arguments: &Solve, input: &Input) -> Result<Settings, Failure> {
    if (arguments.branching.is_some() || arguments.break_symmetry) && input.kind() != Kind::Latin {
        return Err(Failure::usage("--branching and --break-symmetry are for Latin squares"));
    }
    let is_eager = Mode::from(arguments.mode) == Mode::Eager || sat_solver(arguments) != SatSolver::Auto;
    let symmetry = match (arguments.break_symmetry, is_eager) {
        (false, _) => Symmetry::Kept,
        (true, true) => Symmetry::ShortestCycles,
        (true, false) => Symmetry::AllCycles,
    };
    Ok(Settings { branching: arguments.branching, symmetry })
}

pub(super) fn goal(arguments: &Solve, problem: &Problem) -> (Goal, Listing) {
    match (arguments.count, arguments.all || arguments.limit.is_some()) {
        (true, false) => (Goal::Count, Listing::Count),
        (true, true) => (Goal::List, Listing::Count),
        (false, _) if problem.model.objective.is_some() => (Goal::Solve, Listing::Improving),
        (false, true) => (Goal::List, Listing::Each),
        (false, false) => (Goal::Solve, Listing::One),
    }
}

fn stopped_reading(arguments: &Solve, start: Instant) -> Result<ExitCode, Failure> {
    let statistics = Statistics { time: start.elapsed(), ..Statistics::default() };
    let outcome =
        Outcome { solution: None, solution_count: 0, is_complete: false, is_optimization: false, statistics };
    let listing = if arguments.count { Listing::Count } else { Listing::One };
    Report::new(&essence::unread(), listing, arguments.json).finish(&outcome, arguments.stats)
}

fn sat_solver(arguments: &Solve) -> SatSolver {
    arguments.sat_command.clone().map_or(arguments.sat.into(), SatSolver::Command)
}

pub(super) fn options(arguments: &Solve, problem: &Problem) -> Result<Options, Failure> {
    let sat = sat_solver(arguments);
    let mut mode = Mode::from(arguments.mode);
    if arguments.branching.is_some() || arguments.no_learning || arguments.core_guided {
        if mode == Mode::Eager || sat != SatSolver::Auto {
            return Err(Failure::usage("--branching, --no-learning and --core-guided are for lazy mode"));
        }
        mode = Mode::Lazy;
    }
    let cores =
        || std::thread::available_parallelism().map_or(1, NonZeroUsize::get).min(MOST_DEFAULT_THREADS);
    let is_portfolio = mode == Mode::Auto && sat == SatSolver::Auto && !problem.insists_on_branching;
    Ok(Options {
        mode,
        sat,
        encodings: arguments.problem.encodings.clone(),
        tabulation: arguments.problem.tabulation(),
        threads: arguments.threads.map_or_else(|| if is_portfolio { cores() } else { 1 }, NonZeroUsize::get),
        seed: arguments.seed,
        guidance: if problem.insists_on_branching || arguments.no_learning {
            Guidance::Always
        } else {
            Guidance::Alternating
        },
        learns: !arguments.no_learning,
        is_core_guided: arguments.core_guided,
        ..Options::default()
    })
}
