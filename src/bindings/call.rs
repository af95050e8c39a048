//! One call of a verb. One thread does the work, and another can stop it and answer for it at any moment.

use std::ffi::OsString;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use serde_json::{Value, json};

use super::clauses::EncodedModel;
use super::subject::Subject;
use crate::cli::embedded::{self, CallError, SolveFlags};
use crate::compile::Guidance;
use crate::experiments::{SizeRow, sizes};
use crate::export::certificate_files::CertificateFiles;
use crate::problems::Problem;
use crate::rewrite::tabulate::tabulate;
use crate::search::assumed::Assumed;
use crate::search::{Announcements, Goal, Progress, Suspects};
use crate::support::stop::Stop;
use crate::{BoolExpr, Error, Options, Outcome, Solution, Solver, Status, StopHandle};

/// The flags, the clock, and what has been found so far.
pub struct VerbCall {
    flags: SolveFlags,
    start: Instant,
    handle: StopHandle,
    stop: Stop,
    progress: Arc<Progress>,
    findings: Mutex<CallFindings>,
}

struct CallFindings {
    outcome: Outcome,
    /// Further keys for the summary.
    extras: Vec<(&'static str, Value)>,
}

/// Is shown each solution, on the thread that has found it.
type SolutionViewer<'a> = &'a (dyn Fn(&Solution) + Sync);

impl VerbCall {
    /// `words` are what would follow `hallset solve`. The clock starts now.
    pub fn new(words: Vec<OsString>) -> Result<VerbCall, CallError> {
        let (start, handle, flags) = (Instant::now(), StopHandle::new(), SolveFlags::parse(words)?);
        Ok(VerbCall {
            stop: Stop::new(flags.time_limit().and_then(|limit| start.checked_add(limit)), handle.clone()),
            flags,
            start,
            handle,
            progress: Arc::default(),
            findings: Mutex::new(CallFindings { outcome: Outcome::new(false), extras: Vec::new() }),
        })
    }

    /// Asks the work to end.
    pub fn stop(&self) {
        self.handle.stop();
    }

    /// Whether it has been asked to end, or its time is up.
    pub fn is_due(&self) -> bool {
        self.stop.is_due()
    }

    /// Shows each line of `--log` to `observer`. There can be only one.
    pub fn log(&self, observer: impl Fn(String) + Send + Sync + 'static) {
        let start = self.start;
        self.progress.observe(move |event| observer(embedded::log_line(start, event)));
    }

    /// What is known now: the last line of `--json` with further keys, and the last solution.
    pub fn answer(&self) -> (String, Option<Solution>) {
        let mut findings = self.findings();
        let mut outcome = findings.outcome.clone();
        self.progress.fill_in(&mut outcome);
        outcome.statistics.time = self.start.elapsed();
        let mut summary = embedded::summary(&outcome, &self.progress.encodings());
        findings.extras.drain(..).for_each(|(key, value)| summary[key] = value);
        (summary.to_string(), outcome.solution)
    }

    fn findings(&self) -> MutexGuard<'_, CallFindings> {
        self.findings.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn add(&self, key: &'static str, value: Value) {
        self.findings().extras.push((key, value));
    }

    fn options(&self, problem: &Problem) -> Result<Options, CallError> {
        Ok(Options {
            time_limit: self.stop.time_left(),
            stop_handle: self.handle.clone(),
            progress: self.progress.clone(),
            ..self.flags.options(problem)?
        })
    }

    /// Reads the problem that the flags name. `None` if it was stopped first.
    pub fn load(&self) -> Result<Option<Subject>, CallError> {
        Subject::read(&self.flags, &self.stop)
    }

    /// Notes each solution, so that there is an answer even if the search is late to return.
    fn listener<'a>(
        &'a self,
        problem: &Problem,
        shown: SolutionViewer<'a>,
    ) -> impl FnMut(&Solution) -> ControlFlow<()> + Send + use<'a> {
        let (goal, limit) = (self.flags.goal(), self.flags.limit());
        self.findings().outcome = Outcome::new(goal == Goal::Solve && problem.model.objective.is_some());
        move |solution| {
            let mut findings = self.findings();
            let outcome = &mut findings.outcome;
            outcome.solution_count += 1;
            if goal == Goal::Solve || outcome.solution.is_none() {
                outcome.solution = Some(solution.clone());
            }
            let is_enough = Some(outcome.solution_count) == limit;
            drop(findings);
            shown(solution);
            if is_enough || self.is_due() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        }
    }

    /// Solves, lists or counts, as the flags say.
    pub fn solve(&self, subject: Subject, shown: SolutionViewer) -> Result<(), CallError> {
        let Some(Subject { problem, input, .. }) = &subject.prepared(&self.flags, &self.stop)? else {
            return Ok(());
        };
        if let Some(stem) = self.flags.certificate() {
            let (name, mut listener) =
                (|var| problem.layout.variable_name(var), self.listener(problem, shown));
            let mut outcome =
                problem.model.certify_with(&self.options(problem)?, stem, &name, &mut listener)?;
            if outcome.is_certified() {
                let [opb, pbp] =
                    CertificateFiles::paths(stem).map(|path| path.to_string_lossy().into_owned());
                self.add("certificate", json!({ "opb": opb, "pbp": pbp }));
            }
            self.add("warning", problem.qualify(&mut outcome).into());
            self.findings().outcome = outcome;
        } else if self.flags.has_proof() {
            let found = |outcome: Outcome| {
                self.findings().outcome = outcome.clone();
                outcome.solution().into_iter().for_each(shown);
            };
            let (options, search) = (self.options(problem)?, || self.search(problem, shown));
            self.add(
                "proof",
                self.flags.prove((input, problem), &options, &self.stop, search, found)?.into(),
            );
        } else {
            self.search(problem, shown)?;
        }
        Ok(())
    }

    /// Returns the outcome, and the bounds that were assumed in the end.
    fn search(
        &self,
        problem: &Problem,
        shown: SolutionViewer,
    ) -> Result<(Outcome, Option<Assumed>), CallError> {
        let mut listener = self.listener(problem, shown);
        let answered = problem.search(self.flags.goal(), &self.options(problem)?, &mut listener)?;
        self.add("warning", answered.warning.into());
        self.findings().outcome = answered.outcome.clone();
        Ok((answered.outcome, answered.assumed))
    }

    /// Solves, and if there is no solution adds an `explanation`. For a built model it has the constraints' numbers.
    pub fn explain(&self, subject: Subject) -> Result<(), CallError> {
        let Subject { problem, input, is_read } = &subject;
        let mut listener = |_: &Solution| ControlFlow::Break(());
        let answered = problem.search(Goal::Solve, &self.options(problem)?, &mut listener)?;
        let status = answered.outcome.status();
        self.add("warning", answered.warning.into());
        self.findings().outcome = answered.outcome;
        if status != Status::Unsatisfiable {
            return Ok(());
        }
        let options = || {
            let options = self.options(problem)?;
            let (guidance, announcements) = (Guidance::Alternating, Announcements::None);
            Ok::<_, CallError>(Options { guidance, learns: true, announcements, ..options })
        };
        if !is_read {
            let clash = Suspects::of(&problem.model).clash(&options()?, &mut |_| {})?;
            self.add("explanation", json!({ "minimal": clash.is_minimal, "constraints": clash.members }));
        } else if let Some(items) = input.items(problem, &self.stop)? {
            let clash = items.suspects.clash(&options()?, &mut |_| {})?;
            self.add("explanation", embedded::explanation(&items, &clash));
        }
        Ok(())
    }

    /// Solves on the engine that is kept for this model, and adds the places of the `failed_assumptions`.
    pub fn solve_assuming(
        &self,
        subject: Subject,
        kept: &mut Option<Solver>,
        assumptions: &[BoolExpr],
        shown: SolutionViewer,
    ) -> Result<(), CallError> {
        // It may have waited for an earlier call that was late to stop.
        if self.is_due() {
            return Ok(());
        }
        // After an error or a panic the solver is gone, and the next call starts afresh.
        let model = &subject.problem.model;
        let mut solver = match kept.take().and_then(|mut solver| solver.catch_up(model).then_some(solver)) {
            Some(solver) => solver,
            None => Solver::new(model.clone(), &self.options(&subject.problem)?)?,
        };
        let mut listener = self.listener(&subject.problem, shown);
        // A callback that adds to the model would otherwise have to copy it.
        drop(subject);
        solver.set_time_limit(self.stop.time_left());
        solver.set_stop_handle(self.handle.clone());
        let outcome = solver.solve_with(assumptions, &mut listener)?;
        self.progress.note_encodings(solver.encodings_used());
        self.add("failed_assumptions", solver.failed_assumptions().into());
        self.findings().outcome = outcome;
        *kept = Some(solver);
        Ok(())
    }

    /// The problem and the options for a verb that makes only clauses. `None` if it was stopped first.
    fn for_clauses(&self, subject: Subject) -> Result<Option<(Subject, Options)>, CallError> {
        let options = self.options(&subject.problem)?;
        if let Some(choice) = options.encodings.iter().find(|choice| choice.is_propagator()) {
            return Err(Error::InvalidOptions(format!("{choice} is a propagator, and has no clauses")).into());
        }
        self.add("warning", subject.problem.assumption().into());
        Ok(subject.prepared(&self.flags, &self.stop)?.map(|subject| (subject, options)))
    }

    /// `None` if it was stopped first.
    pub fn encode(&self, subject: Subject) -> Result<Option<EncodedModel>, CallError> {
        let Some((subject, options)) = self.for_clauses(subject)? else { return Ok(None) };
        Ok(EncodedModel::new(subject, &options, &self.stop)?)
    }

    /// Adds the rows of `hallset sizes` as `sizes`.
    pub fn measure_sizes(&self, subject: Subject) -> Result<(), CallError> {
        let Some((subject, options)) = self.for_clauses(subject)? else { return Ok(()) };
        let (model, _) = tabulate(&subject.problem.model, &options.tabulation, &self.stop)?;
        let record = |SizeRow { constraint, instances, encoding, size }| {
            json!({
                "constraint": constraint,
                "encoding": encoding,
                "instances": instances,
                "variables": size.map(|size| size.variables),
                "clauses": size.map(|size| size.clauses),
                "literals": size.map(|size| size.literals),
                "bytes": size.map(|size| size.bytes),
                "seconds": size.map(|size| size.time.as_secs_f64()),
            })
        };
        self.add("sizes", sizes(&model, &options.encodings, &self.stop)?.into_iter().map(record).collect());
        Ok(())
    }
}
