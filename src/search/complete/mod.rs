//! A complete search, eager or lazy, as a member of the portfolio.

mod confine;
mod cores;
mod enumerate;
mod optimize;

use std::sync::atomic::Ordering;

use encodings::Encoder;

use super::cover::Structure;
use super::portfolio::Worker;
use super::shared::Job;
use super::{Goal, Mode};
use crate::Error;
use crate::compile::{Compiler, Guidance};
use crate::engine::Verdict;
use crate::sat::{Backend, Native};

/// An eager worker joins a portfolio only if its CNF is no larger than this.
const SMALL_CNF: u64 = 2_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    Lazy(Guidance),
    /// Lazy, and core guided.
    Cores,
    Eager,
    EagerIfSmall,
}

pub(super) struct Complete<'a, 'j> {
    job: &'j Job<'a>,
    style: Style,
    seed: u64,
    /// Made in the first turn.
    solver: Option<Solver<'a, 'j>>,
    cores: Option<cores::Cores>,
}

struct Solver<'a, 'j> {
    job: &'j Job<'a>,
    name: &'static str,
    compiler: Compiler<'a, Box<dyn Backend>>,
    descent: optimize::Descent,
    listing: enumerate::Listing,
    /// If set, every solve assumes these too, and so proves nothing about the whole problem.
    cube: Option<Vec<encodings::Lit>>,
}

impl<'a, 'j> Complete<'a, 'j> {
    pub fn new(job: &'j Job<'a>, style: Style, seed: u64) -> Self {
        Complete { job, style, seed, solver: None, cores: None }
    }

    /// `None` if the job was stopped first, or the CNF is not small enough.
    fn compile(&self) -> Result<Option<Solver<'a, 'j>>, Error> {
        let (job, options) = (self.job, self.job.options);
        let (name, backend): (_, Box<dyn Backend>) = match self.style {
            Style::Lazy(_) => ("lazy", Box::new(Native::for_propagators(self.seed, job.stop.clone()))),
            Style::Cores => ("cores", Box::new(Native::for_propagators(self.seed, job.stop.clone()))),
            _ => (options.sat.name(), options.sat.start(self.seed, job.stop.clone())?),
        };
        let encoder = Encoder::new(backend);
        let encoder =
            if self.style == Style::EagerIfSmall { encoder.with_clause_limit(SMALL_CNF) } else { encoder };
        let mut compiler = Compiler::new(encoder, job.flat, &options.encodings);
        compiler.mixes = options.mode == Mode::Auto;
        let is_compiled = match self.style {
            Style::Cores => compiler.compile_lazily(true, &job.stop)?,
            Style::Eager => compiler.compile_eagerly(&job.stop)?,
            Style::EagerIfSmall => compiler.compile_eagerly(&job.stop).unwrap_or(false),
            Style::Lazy(guidance) => {
                let is_compiled = compiler.compile_lazily(job.goal == Goal::Solve, &job.stop)?;
                compiler.follow_branchings(if is_compiled { guidance } else { Guidance::Never })?;
                if !options.learns {
                    compiler.engine().disable_learning();
                }
                if is_compiled && super::portfolio::has_local_search(job) {
                    job.structure.get_or_init(|| Structure::extract(&mut compiler));
                }
                is_compiled
            }
        };
        let listing = enumerate::Listing::new(job);
        Ok(is_compiled.then_some(Solver {
            job,
            name,
            compiler,
            descent: Default::default(),
            listing,
            cube: None,
        }))
    }
}

impl Worker for Complete<'_, '_> {
    fn work(&mut self, ticks: u64) -> Result<bool, Error> {
        if self.solver.is_none() {
            self.solver = self.compile()?;
        }
        let Some(solver) = &mut self.solver else { return Ok(false) };
        let before = solver.backend().counters();
        let is_exhausted = match self.job.flat.cost {
            _ if self.job.goal != Goal::Solve => solver.enumerate(ticks)?,
            _ if self.job.flat.is_unsatisfiable => true,
            Some(cost) if self.style == Style::Cores => {
                let cores = self.cores.get_or_insert_with(|| solver.start_cores(cost));
                solver.optimize_by_cores(cores, cost, ticks)?
            }
            Some(cost) => solver.optimize(cost, ticks)?,
            None => solver.solve(&[], ticks)? == Verdict::Unsatisfiable,
        };
        let (after, size) = (solver.backend().counters(), solver.compiler.encoder.size());
        self.job.options.progress.conflicts.fetch_add(after.conflicts - before.conflicts, Ordering::Relaxed);
        self.job.record(|total| total.add(before, after, size));
        if is_exhausted && solver.cube.is_none() {
            self.job.conclude(solver.name);
        }
        Ok(!is_exhausted)
    }
}

impl Solver<'_, '_> {
    fn backend(&mut self) -> &mut dyn Backend {
        self.compiler.encoder.sink_mut().as_mut()
    }

    /// Solves, and reports the solution if there is one.
    fn solve(&mut self, assumptions: &[encodings::Lit], ticks: u64) -> Result<Verdict, Error> {
        let confined = self.cube.as_ref().map(|cube| [cube, assumptions].concat());
        let verdict = self.backend().solve(confined.as_deref().unwrap_or(assumptions), ticks)?;
        if verdict == Verdict::Satisfiable {
            let values = self.job.flat.terms.iter().map(|&term| self.compiler.value(term)).collect();
            self.job.report(values, self.listing.weight, self.name)?;
        }
        Ok(verdict)
    }
}
