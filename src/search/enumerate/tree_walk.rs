//! Listing by chronological backtracking, with learning only while that pays.
//!
//! Where solutions lie thick, plain depth-first search is the fastest. When it has gone too long without one, CDCL
//! takes over the barren subtree, with the path as its assumptions (after Gebser, Kaufmann and Schaub). It refutes
//! the subtree or leads the path to a solution in it, and depth-first search goes on from there.

use super::path::BranchPath;
use super::shown::ShownVariables;
use crate::engine::{Atom, Verdict};
use crate::model::RepeatedChecker;
use crate::sat::{Native, from_engine, to_engine};
use crate::search::job::{BranchOffer, count_overflow};
use crate::search::options::Goal;
use crate::search::searcher::Searcher;
use crate::search::worker::TEST_SPEEDUP;
use crate::support::tunables::tunables;
use crate::{Error, Solution};

/// The work between two reports of a count.
const TICKS_BETWEEN_COUNTS: u64 = 20_000;
/// A batch of solutions is passed on once it has this many values.
const MAX_BATCHED_VALUES: usize = 1 << 14;

pub(super) struct TreeWalk<'a> {
    checker: RepeatedChecker<'a>,
    shown: ShownVariables,
    fingerprint: Option<u64>,
    /// `None` between two subtrees.
    path: Option<BranchPath>,
    /// So many steps of the path are levels of the engine.
    applied: usize,
    /// The time at which depth-first search yields to CDCL, unless it finds a solution first.
    deadline: u64,
    /// The mean work that CDCL has needed to settle a subtree, and its work on the present one.
    learning_cost: f64,
    learning_so_far: u64,
    /// How many times that mean depth-first search may spend. It grows with success and falls with failure.
    patience: f64,
    /// Solutions that have been checked but only counted, with the last of them.
    unreported: u128,
    last: Option<Solution>,
    /// Solutions that wait to be passed on together, so that threads seldom wait for each other's printing.
    batch: Vec<Solution>,
}

/// How a stretch of search has ended.
enum Stretch {
    /// The subtree below so many steps of the path is done.
    Settled(usize),
    Unsettled,
}

impl<'a> TreeWalk<'a> {
    pub fn new(searcher: &mut Searcher<'a, '_>, shown: &[u32]) -> TreeWalk<'a> {
        let shown = ShownVariables::new(&mut searcher.compiler, shown);
        let cube = searcher.cube.as_ref().map(|cube| cube.iter().map(|&lit| to_engine(lit).into()));
        TreeWalk {
            checker: RepeatedChecker::new(searcher.job.model),
            shown,
            path: cube.map(BranchPath::below),
            fingerprint: searcher.backend().as_native().and_then(Native::take_fingerprint),
            applied: 0,
            deadline: 0,
            learning_cost: 0.0,
            learning_so_far: 0,
            patience: 1.0,
            unreported: 0,
            last: None,
            batch: Vec::new(),
        }
    }

    /// Works for about so many ticks. Says whether every solution has been listed, by this thread or another.
    pub fn run(&mut self, searcher: &mut Searcher, ticks: u64) -> Result<bool, Error> {
        let (job, end) = (searcher.job, searcher.ticks().saturating_add(ticks));
        while !job.stop.is_due() && searcher.ticks() < end {
            let mut path = match self.path.take() {
                Some(path) => path,
                None if searcher.cube.is_some() => return Ok(true),
                None => match job.branches.take(self.fingerprint) {
                    BranchOffer::Subtree(atoms) => BranchPath::below(atoms),
                    BranchOffer::NotYet => continue,
                    BranchOffer::AllDone => return Ok(true),
                },
            };
            let pause = end.min(searcher.ticks() + TICKS_BETWEEN_COUNTS);
            let goes_on = self.walk(&mut path, searcher, pause, end)?;
            self.pass_on_batch(searcher)?;
            if let Some(last) = self.last.take() {
                let count = searcher.weight.checked_mul(std::mem::take(&mut self.unreported));
                job.pass_on(last, count.ok_or_else(count_overflow)?, searcher.finder)?;
            }
            if goes_on {
                self.path = Some(path);
            } else if searcher.cube.is_none() {
                self.applied = 0;
                job.branches.finish();
            }
        }
        Ok(self.path.is_none() && searcher.cube.is_some())
    }

    /// Works until `pause`, or in CDCL until `end`. False if the path's subtree is done.
    fn walk(
        &mut self,
        path: &mut BranchPath,
        searcher: &mut Searcher,
        pause: u64,
        end: u64,
    ) -> Result<bool, Error> {
        while searcher.ticks() < pause && !searcher.job.stop.is_due() {
            if searcher.job.branches.is_wanted()
                && let Some(atoms) = path.give_away()
            {
                searcher.job.branches.give(atoms);
            }
            let stretch = if searcher.ticks() < self.deadline {
                self.dive(path, searcher)?
            } else {
                self.learn(path, searcher, end)?
            };
            if let Stretch::Settled(depth) = stretch {
                if !path.advance(depth) {
                    return Ok(false);
                }
                self.applied = self.applied.min(path.depth() - 1);
            }
        }
        Ok(true)
    }

    /// Makes the steps of the path the levels of the engine. If one fails, returns the depth after it.
    fn apply(&mut self, path: &BranchPath, searcher: &mut Searcher) -> Result<(), usize> {
        let engine = searcher.compiler.engine();
        engine.return_to(self.applied).then_some(()).ok_or(0usize)?;
        while let Some(atom) = path.get(self.applied) {
            engine.descend(atom).then_some(()).ok_or(self.applied + 1)?;
            self.applied += 1;
        }
        Ok(())
    }

    /// Depth-first search, down to one failure or one solution.
    fn dive(&mut self, path: &mut BranchPath, searcher: &mut Searcher) -> Result<Stretch, Error> {
        loop {
            let applied = self.apply(path, searcher);
            let engine = searcher.compiler.engine();
            match applied {
                _ if engine.is_halted() => return Ok(Stretch::Unsettled),
                Err(depth) => return Ok(Stretch::Settled(depth)),
                Ok(()) => {}
            }
            let Some(atom) = self.shown.next_branch(engine) else { break };
            path.push(atom);
        }
        let engine = searcher.compiler.engine();
        if !engine.complete_greedily() {
            self.deadline = 0;
            return Ok(Stretch::Unsettled);
        }
        let values = self.shown.solution(engine.state());
        let solution = Solution::checked_by(&mut self.checker, values).map_err(Error::WrongSolution)?;
        searcher.gains += 1;
        // A cube's listener does its own counting.
        if searcher.job.goal == Goal::Count && searcher.cube.is_none() {
            (self.unreported, self.last) = (self.unreported + 1, Some(solution));
        } else {
            let values = (self.batch.len() + 1) * solution.values.len().max(1);
            self.batch.push(solution);
            if searcher.job.options.threads == 1 || values >= MAX_BATCHED_VALUES {
                self.pass_on_batch(searcher)?;
            }
        }
        path.note_solution();
        self.scale_patience(tunables().listing_patience_growth);
        self.renew_deadline(searcher);
        Ok(Stretch::Settled(path.depth()))
    }

    /// CDCL on the subtree that depth-first search has found nothing in.
    fn learn(&mut self, path: &mut BranchPath, searcher: &mut Searcher, end: u64) -> Result<Stretch, Error> {
        self.pass_on_batch(searcher)?;
        path.abandon_barren_part();
        let (start, in_cube) = (searcher.ticks(), searcher.cube.as_ref().map_or(0, Vec::len));
        let engine = searcher.compiler.engine();
        let assumptions: Vec<_> =
            path.atoms().skip(in_cube).map(|atom| from_engine(engine.literal(atom))).collect();
        let verdict = searcher.solve(&assumptions, end.saturating_sub(start))?;
        self.applied = path.depth().min(searcher.compiler.engine().state().level() as usize);
        self.learning_so_far += searcher.ticks() - start;
        match verdict {
            Verdict::Paused => return Ok(Stretch::Unsettled),
            Verdict::Unsatisfiable => {}
            Verdict::Satisfiable => {
                if !self.lead_to_solution(path, searcher) {
                    return Ok(Stretch::Unsettled);
                }
            }
        }
        self.learning_cost += (std::mem::take(&mut self.learning_so_far) as f64 - self.learning_cost) / 8.0;
        self.scale_patience(0.5);
        self.renew_deadline(searcher);
        Ok(Stretch::Settled(path.depth()))
    }

    /// Extends the path until it leaves only the solution that the engine holds. False if the engine was halted.
    fn lead_to_solution(&mut self, path: &mut BranchPath, searcher: &mut Searcher) -> bool {
        let holds = searcher.compiler.engine().snapshot();
        while self.apply(path, searcher).is_ok() {
            let engine = searcher.compiler.engine();
            let Some(atom): Option<Atom> = self.shown.next_branch(engine) else {
                path.note_solution();
                return !engine.is_halted();
            };
            path.push(if holds(atom) { atom } else { !atom });
        }
        if !searcher.compiler.engine().is_halted() {
            let cause = "a propagator refutes a solution that it has accepted";
            searcher.job.stop.abort(Error::InvalidModel(cause.into()));
        }
        false
    }

    fn pass_on_batch(&mut self, searcher: &Searcher) -> Result<(), Error> {
        match self.batch.is_empty() {
            true => Ok(()),
            false => searcher.job.pass_on_all(&mut self.batch, searcher.weight, searcher.finder),
        }
    }

    fn scale_patience(&mut self, factor: f64) {
        self.patience =
            (self.patience * factor).clamp(tunables().min_listing_patience, tunables().max_listing_patience);
    }

    fn renew_deadline(&mut self, searcher: &Searcher) {
        let cost = self.learning_cost + (tunables().min_listing_ticks / TEST_SPEEDUP) as f64;
        self.deadline = searcher.ticks() + 1 + (self.patience * cost) as u64;
    }
}
