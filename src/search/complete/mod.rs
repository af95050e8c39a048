//! A complete search, eager or lazy, as a member of the portfolio.

mod confine;
mod cores;
mod enumerate;
mod neighbourhoods;
mod optimize;
mod start;
mod strategies;

use std::sync::atomic::Ordering;

pub(super) use strategies::Focus;

use super::Goal;
use super::shared::Job;
use super::worker::Worker;
use crate::Error;
use crate::compile::{Compiler, Guidance};
use crate::engine::Verdict;
use crate::sat::Backend;

/// The unit tests take far shorter turns, so that small models meet every strategy.
const HASTE: u64 = if cfg!(test) { 2000 } else { 1 };

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    Lazy(Guidance),
    /// Lazy, and core guided.
    Cores,
    /// Lazy, with the linear relaxation and several ways of optimising.
    Mixed(Focus),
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
    strategies: Option<strategies::Strategies>,
}

struct Solver<'a, 'j> {
    job: &'j Job<'a>,
    name: &'static str,
    compiler: Compiler<'a, Box<dyn Backend>>,
    descent: optimize::Descent,
    listing: enumerate::Listing,
    /// If set, every solve assumes these too, and so proves nothing about the whole problem.
    cube: Option<Vec<encodings::Lit>>,
    /// If it trades clauses with other workers: how many of those posted it has seen.
    clauses_read: Option<usize>,
}

impl<'a, 'j> Complete<'a, 'j> {
    pub fn new(job: &'j Job<'a>, style: Style, seed: u64) -> Self {
        Complete { job, style, seed, solver: None, cores: None, strategies: None }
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
            _ if let Style::Mixed(focus) = self.style => {
                let strategies =
                    self.strategies.get_or_insert_with(|| solver.start_strategies(focus, self.seed));
                solver.search_in_turns(strategies, ticks)?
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
