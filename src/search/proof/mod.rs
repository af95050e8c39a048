//! A solve that can be checked: one CNF formula, one call of a SAT solver, and a DRAT proof of its
//! refutation.

mod certify;

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};

use cnf_out::{Formula, Variable, Writer};
use encodings::{Lit, Size};

use super::{Mode, Options, Outcome};
use crate::engine::{Counters, Verdict};
use crate::export::dimacs::{export_formula, export_to};
use crate::rewrite::tabulate::tabulate;
use crate::sat::Backend;
use crate::support::stop::Stop;
use crate::{Error, Model, Solution};

pub(crate) struct Prover<'a> {
    options: &'a Options,
    stop: &'a Stop,
    solver: Box<dyn Backend>,
    name: &'static str,
    variables: u32,
    steps: File,
    has_refuted: bool,
    pub has_empty_clause: bool,
}

impl Options {
    /// Says why, if a solve with these options can give no proof.
    pub(crate) fn check_provable(&self) -> Result<(), Error> {
        let refuse = |cause: String| Err(Error::InvalidOptions(format!("no proof can be given {cause}")));
        match self.encodings.iter().find(|choice| choice.is_propagator()) {
            _ if self.mode == Mode::Lazy => refuse("in lazy mode, which has no CNF to refute".into()),
            Some(choice) => refuse(format!("with {choice}, which is a propagator")),
            None => self.sat.prover().map(drop),
        }
    }
}

impl<'a> Prover<'a> {
    /// The proof goes to `steps`, which is empty.
    pub fn new(options: &'a Options, steps: File, stop: &'a Stop) -> Result<Prover<'a>, Error> {
        let sat = options.sat.prover()?;
        let copy = steps.try_clone().map_err(|error| Error::SatSolver(error.to_string()))?;
        let solver = sat.start_proving(options.seed, stop.clone(), copy);
        Ok(Prover {
            options,
            stop,
            solver,
            name: sat.name(),
            variables: 0,
            steps,
            has_refuted: false,
            has_empty_clause: false,
        })
    }

    /// Encodes the model as `hallset encode` does, and ignores its objective.
    pub fn solve_model(
        &mut self,
        model: &Model,
        name: impl Fn(usize) -> String,
        writer: &mut Writer,
        variables: &mut Vec<Variable>,
    ) -> Result<Outcome, Error> {
        let (options, stop) = (self.options, self.stop);
        let (tabulated, tabulation) = tabulate(model, &options.tabulation, stop)?;
        let copy = &mut |clause: &[Lit]| self.add_clause(clause);
        let Some(exported) = export_to(&tabulated, name, &options.encodings, false, writer, copy, stop)?
        else {
            return Ok(Outcome::new(false));
        };
        options.progress.note_encodings(exported.encodings);
        *variables = exported.variables;
        let mut outcome = self.solve(model, exported.size, |solver| {
            variables.iter().map(|variable| variable.value(|lit| solver.is_true(lit))).collect()
        })?;
        outcome.statistics.tabulation = tabulation;
        Ok(outcome)
    }

    /// `model` has a Boolean for each variable of the formula.
    pub fn solve_formula(
        &mut self,
        model: &Model,
        formula: &Formula,
        writer: Option<&mut Writer>,
    ) -> Result<Outcome, Error> {
        let stop = self.stop;
        let Some(size) = export_formula(formula, writer, &mut |clause| self.add_clause(clause), stop) else {
            return Ok(Outcome::new(false));
        };
        self.solve(model, size, |solver| {
            Some((0..formula.variables()).map(|var| solver.is_true(Lit::positive(var)).into()).collect())
        })
    }

    fn declare(&mut self, variables: u32) {
        while self.variables < variables {
            self.variables = self.solver.new_lit().vidx32() + 1;
        }
    }

    fn add_clause(&mut self, clause: &[Lit]) {
        clause.iter().for_each(|lit| self.declare(lit.vidx32() + 1));
        self.solver.add_clause(clause);
        self.has_empty_clause |= clause.is_empty();
    }

    fn solve(
        &mut self,
        model: &Model,
        size: Size,
        values: impl Fn(&dyn Backend) -> Option<Vec<i64>>,
    ) -> Result<Outcome, Error> {
        self.declare(size.variables as u32);
        let mut outcome = Outcome::new(false);
        let verdict = self.solver.solve(&[], u64::MAX)?;
        if verdict == Verdict::Satisfiable {
            let values = values(self.solver.as_ref()).ok_or_else(|| "a variable has no value".to_owned());
            let solution = values.and_then(|values| Solution::checked(model, values));
            (outcome.solution, outcome.solution_count) = (Some(solution.map_err(Error::WrongSolution)?), 1);
        }
        self.has_refuted = verdict == Verdict::Unsatisfiable;
        outcome.is_complete = self.has_refuted;
        outcome.statistics.solved_by = (verdict != Verdict::Paused).then_some(self.name);
        outcome.statistics.add(Counters::default(), self.solver.counters(), size);
        self.options
            .progress
            .conflicts
            .fetch_add(outcome.statistics.conflicts, std::sync::atomic::Ordering::Relaxed);
        Ok(outcome)
    }

    /// Fails if a step could not be written. A refutation is made to end with the empty clause, which
    /// solvers leave out where it follows at once.
    pub fn close(mut self) -> io::Result<()> {
        self.solver.close_proof()?;
        if !self.has_refuted {
            return Ok(());
        } else if self.has_empty_clause {
            self.steps.set_len(0)?;
        }
        let (length, mut tail) = (self.steps.metadata()?.len(), Vec::new());
        self.steps.seek(SeekFrom::Start(length.saturating_sub(3)))?;
        self.steps.read_to_end(&mut tail)?;
        if !matches!(&tail[..], b"0\n" | b"\n0\n") {
            self.steps.write_all(b"0\n")?;
        }
        Ok(())
    }
}
