//! What `solve` knows at any moment, which is enough to give its answer.

use std::process::ExitCode;
use std::sync::Arc;
use std::time::Instant;

use serde_json::{Value, json};

use super::explanation::Explained;
use crate::cli::arguments::Solve;
use crate::cli::failure::Failure;
use crate::cli::memory::leak;
use crate::cli::progress::{ProgressLine, time_lines, timed};
use crate::cli::remark::remark;
use crate::cli::report::{AnswerPrinter, Listing};
use crate::cli::watchdog::Findings;
use crate::formats::InputKind;
use crate::formats::items::Items;
use crate::problems::{Dialect, Layout, Problem};
use crate::search::{Progress, UnsatSubset};
use crate::{Model, Outcome, Solution, Status};

pub(super) struct Solving {
    arguments: &'static Solve,
    start: Instant,
    /// Why assumed bounds have left the answer incomplete.
    pub warning: Option<String>,
    report: AnswerPrinter<'static>,
    listing: Listing,
    progress: Arc<Progress>,
    line: Option<ProgressLine>,
    pub outcome: Outcome,
    clash: Option<(&'static Items<'static>, UnsatSubset)>,
    /// Once its files are written, the JSON for them.
    pub proof: Option<Value>,
    pub certificate: Option<Value>,
}

/// Stands in for a problem that has not been read yet, so that the verdict has the right form.
struct Unread(Dialect);

impl Layout for Unread {
    fn variable_name(&self, _: usize) -> String {
        unreachable!("it has no variables")
    }

    fn text(&self, _: &Solution) -> String {
        unreachable!("it is never solved")
    }

    fn json(&self, _: &Solution) -> Value {
        unreachable!("it is never solved")
    }

    fn dialect(&self) -> Dialect {
        self.0
    }
}

impl Solving {
    /// The findings while a problem of this kind is still being read.
    pub fn unread(arguments: &'static Solve, start: Instant, kind: InputKind) -> Solving {
        let dialect = match kind {
            InputKind::Cnf => Dialect::Competition,
            InputKind::Essence => Dialect::Essence,
            _ => Dialect::Plain,
        };
        let problem = leak(Problem::new(Model::new(), Unread(dialect)));
        Solving::new(arguments, start, problem, if arguments.count { Listing::Count } else { Listing::One })
    }

    pub fn new(
        arguments: &'static Solve,
        start: Instant,
        problem: &'static Problem,
        listing: Listing,
    ) -> Solving {
        Solving {
            arguments,
            start,
            warning: None,
            report: AnswerPrinter::new(problem, listing, arguments.json),
            listing,
            progress: Arc::default(),
            line: None,
            outcome: Outcome::new(listing == Listing::Improving),
            clash: None,
            proof: None,
            certificate: None,
        }
    }

    pub fn show_progress(&mut self, progress: Arc<Progress>) {
        let line = ProgressLine::start(progress.clone());
        if self.arguments.log {
            line.log(&progress, self.start);
        }
        (self.line, self.progress) = (Some(line), progress);
    }

    /// Prints a solution, if those are printed, and says how many there have been.
    pub fn solution(&mut self, solution: &Solution) -> Result<u128, Failure> {
        let prints = self.listing != Listing::Count;
        self.outcome.solution_count += 1;
        if prints || self.outcome.solution.is_none() {
            self.outcome.solution = Some(solution.clone());
        }
        let mut show = || self.report.solution(solution);
        match &self.line {
            Some(line) => line.around(prints, show),
            None => show(),
        }?;
        Ok(self.outcome.solution_count)
    }

    pub fn narrow(&mut self, items: &'static Items<'static>, clash: UnsatSubset) {
        self.line
            .iter()
            .for_each(|line| line.note(&format!("unsatisfiable; a clash of {}", clash.members.len())));
        self.clash = Some((items, clash));
    }

    fn add_explanation(&mut self) {
        let explained = self.clash.as_ref().and_then(|(items, clash)| Explained::new(items, clash));
        if explained.is_none() && self.outcome.status() == Status::Unsatisfiable {
            remark("warning: it was stopped before it had an explanation");
        }
        self.report.notes = explained.as_ref().map(Explained::lines).unwrap_or_default();
        self.report.extras.push(("explanation", explained.map_or(Value::Null, |it| it.json())));
    }

    fn add_proof(&mut self) {
        match (&self.proof, self.outcome.status()) {
            (Some(_), _) => {}
            (None, Status::Satisfiable) if !self.outcome.is_optimization => {
                remark("note: no proof was written, as there is a solution")
            }
            (None, _) if self.warning.is_some() => {
                remark("warning: no proof was written, as there is no verdict")
            }
            (None, _) => remark("warning: no proof was written, as it was stopped before it had one"),
        }
        self.report.extras.push(("proof", json!(self.proof)));
    }
}

impl Findings for Solving {
    fn conclude(mut self) -> Result<ExitCode, Failure> {
        self.line = None;
        if self.arguments.log && self.arguments.stats {
            time_lines(&self.progress).for_each(|line| remark(timed(self.start, &line)));
        }
        self.warning.iter().for_each(remark);
        if self.arguments.explain {
            self.add_explanation();
        }
        if self.arguments.proof.is_some() {
            self.add_proof();
        }
        if self.arguments.certificate.is_some() {
            if self.certificate.is_none() {
                remark("warning: no certificate was written, as it was stopped before it had one");
            }
            self.report.extras.push(("certificate", json!(self.certificate)));
        }
        self.report.encodings = self.progress.encodings();
        self.progress.fill_in(&mut self.outcome);
        self.outcome.statistics.time = self.start.elapsed();
        self.report.finish(&self.outcome, self.arguments.stats)
    }
}
