//! `hallset solve`.

pub(crate) mod embedded;
mod explanation;
mod findings;
mod proof;
mod steps;

use std::num::NonZeroUsize;
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

use self::findings::Solving;
use self::proof::ProofFiles;
use self::steps::Steps;
use super::arguments::Solve;
use super::failure::Failure;
use super::memory::leak;
use super::remark::remark;
use super::report::Listing;
use super::signals::stop_on_signal;
use super::watchdog::{Findings, Watched};
use crate::compile::Guidance;
use crate::formats::source::Source;
use crate::formats::{Input, InputKind};
use crate::problems::Problem;
use crate::problems::latin::{LatinSettings, Symmetry};
use crate::search::Goal;
use crate::support::stop::Stop;
use crate::{Mode, Options, SatSolver};

const MAX_DEFAULT_THREADS: usize = 8;

pub(super) fn run(arguments: &'static Solve) -> Result<ExitCode, Failure> {
    let start = Instant::now();
    check_evidence(arguments)?;
    let deadline = arguments.time_limit.and_then(|limit| start.checked_add(limit));
    let stop = Stop::new(deadline, stop_on_signal());
    let unopened = Input::new(Source::new(arguments.problem.problem.to_string_lossy(), ""), None);
    let findings = Watched::new(Solving::unread(arguments, start, unopened.kind()), &stop);
    let answered = answer(arguments, start, &stop, &findings);
    let findings = findings.release();
    answered.and_then(|()| findings.conclude())
}

/// Refuses a proof or a certificate that the other flags rule out.
fn check_evidence(arguments: &Solve) -> Result<(), Failure> {
    let (sat, encodings) = (sat_solver(arguments), arguments.problem.encodings.clone());
    let options = Options { mode: arguments.mode.into(), sat, encodings, ..Options::default() };
    match (&arguments.proof, &arguments.certificate) {
        (Some(_), _) => options.check_provable(),
        (None, Some(_)) => options.check_certifiable(),
        (None, None) => Ok(()),
    }
    .map_err(Failure::usage)
}

fn answer(
    arguments: &'static Solve,
    start: Instant,
    stop: &Stop,
    findings: &Watched<Solving>,
) -> Result<(), Failure> {
    let (path, parameters) = (arguments.problem.problem.as_path(), arguments.problem.parameters.as_deref());
    let input = leak(arguments.problem.input()?);
    let unread = Solving::unread(arguments, start, input.kind());
    findings.update(|findings| *findings = unread);
    let sources: Vec<&Path> = [path].into_iter().chain(parameters).collect();
    let proof = arguments.proof.as_ref().map(|stem| ProofFiles::new(stem, input, &sources)).transpose()?;
    arguments
        .certificate
        .iter()
        .try_for_each(|stem| super::encode::spare_sources(stem, &arguments.problem))?;
    let Some(mut problem) = input.build_until(settings(arguments, input)?, stop)? else {
        return Ok(());
    };
    bound_objective(&mut problem, input, arguments.objective_bound)?;
    let problem = leak(problem);
    problem.notes.iter().for_each(remark);

    let (goal, listing) = goal(arguments, problem);
    let options = options(arguments, problem)?.stop_handle(stop_on_signal());
    findings.update(|findings| {
        *findings = Solving::new(arguments, start, problem, listing);
        findings.show_progress(options.progress.clone());
    });
    let steps = Steps { input, problem, options, stop, findings };
    match proof {
        Some(mut files) => {
            files.objective_bound = arguments.objective_bound;
            steps.prove(files)?
        }
        None if let Some(stem) = &arguments.certificate => steps.certify(stem)?,
        None => drop(steps.search(goal, arguments.limit)?),
    }
    if arguments.explain { steps.explain() } else { Ok(()) }
}

pub(super) fn settings(arguments: &Solve, input: &Input) -> Result<LatinSettings, Failure> {
    if (arguments.branching.is_some() || arguments.break_symmetry) && input.kind() != InputKind::Latin {
        return Err(Failure::usage("--branching and --break-symmetry are for Latin squares"));
    }
    let is_eager = mode(arguments) == Mode::Eager || sat_solver(arguments) != SatSolver::Auto;
    let symmetry = match (arguments.break_symmetry, arguments.max_cycle_cells) {
        (false, _) => Symmetry::Kept,
        (true, None) if !is_eager => Symmetry::AllCycles,
        (true, cells) => Symmetry::clauses(cells),
    };
    Ok(LatinSettings { branching: arguments.branching, symmetry })
}

/// Keeps only the solutions whose objective is at least as good as `bound`.
pub(super) fn bound_objective(
    problem: &mut Problem,
    input: &Input,
    bound: Option<i64>,
) -> Result<(), Failure> {
    if bound.is_some() && problem.model.objective.is_none() {
        return Err(Failure::usage(format!("{} has no objective to bound", input.problem.name)));
    }
    bound.into_iter().for_each(|bound| problem.model.require_objective(bound));
    Ok(())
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

/// The mode to solve in. Asking for a proof turns `auto` into eager mode.
fn mode(arguments: &Solve) -> Mode {
    if arguments.proof.is_some() { Mode::Eager } else { arguments.mode.into() }
}

fn sat_solver(arguments: &Solve) -> SatSolver {
    arguments.sat_command.clone().map_or(arguments.sat.into(), SatSolver::Command)
}

pub(super) fn options(arguments: &Solve, problem: &Problem) -> Result<Options, Failure> {
    let sat = sat_solver(arguments);
    let mut mode = mode(arguments);
    if arguments.branching.is_some() || arguments.no_learning || arguments.core_guided {
        if mode == Mode::Eager || sat != SatSolver::Auto {
            return Err(Failure::usage("--branching, --no-learning and --core-guided are for lazy mode"));
        }
        mode = Mode::Lazy;
    }
    let cores = || std::thread::available_parallelism().map_or(1, NonZeroUsize::get).min(MAX_DEFAULT_THREADS);
    let is_portfolio = mode == Mode::Auto
        && sat == SatSolver::Auto
        && !problem.insists_on_branching
        && goal(arguments, problem).0 == Goal::Solve;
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
