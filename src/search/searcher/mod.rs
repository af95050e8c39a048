//! A back end with the job's model compiled into it. Every complete strategy does its solving through one.

mod warm_start;

use encodings::Lit;

use super::job::{CostBounds, Finder, Job};
use crate::Error;
use crate::compile::LazyCompiler;
use crate::engine::{Counters, Verdict};
use crate::rewrite::Term;
use crate::sat::Backend;
use crate::support::tunables::tunables;

pub(super) struct Searcher<'a, 'j> {
    pub job: &'j Job<'a>,
    /// Its name, and the strategy that has the turn.
    pub finder: Finder,
    pub compiler: LazyCompiler<'a>,
    /// If set, every solve assumes these too, and so proves nothing about the whole problem.
    pub cube: Option<Vec<Lit>>,
    /// The solutions that each one found stands for.
    pub weight: u128,
    /// How often it has found a better solution, or closed a hundredth of the gap from below.
    pub gains: u64,
    /// The cost of the last incumbent that it found itself.
    own_incumbent: Option<i64>,
    /// The bounds that have been added to the back end as clauses.
    posted: CostBounds,
    /// The warm start, until it has been tried. It is empty if the engine follows it by itself.
    hints: Vec<Lit>,
    /// The back end's counters when its work was last added to the totals.
    recorded: Counters,
}

impl<'a, 'j> Searcher<'a, 'j> {
    pub fn new(job: &'j Job<'a>, finder: Finder, compiler: LazyCompiler<'a>) -> Self {
        job.options.progress.note_encodings(compiler.encodings_used());
        let (posted, hints, recorded) = Default::default();
        Searcher {
            job,
            finder,
            compiler,
            cube: None,
            weight: 1,
            gains: 0,
            own_incumbent: None,
            posted,
            hints,
            recorded,
        }
    }

    pub fn backend(&mut self) -> &mut dyn Backend {
        self.compiler.encoder.sink_mut().as_mut()
    }

    pub fn counters(&self) -> Counters {
        self.compiler.encoder.sink().counters()
    }

    pub fn ticks(&self) -> u64 {
        self.counters().ticks
    }

    /// Roughly, the work to give every variable a value. A shorter turn could never reach a solution.
    pub fn ticks_to_assign(&mut self) -> u64 {
        tunables().ticks_per_assignment * self.compiler.engine().variable_count() as u64
    }

    /// The work so far, such as a lookahead's, is left out of the totals.
    pub fn start_recording(&mut self) {
        self.recorded = self.counters();
    }

    /// Adds the work since the last call to the job's totals.
    pub fn record_work(&mut self) {
        let (after, size) = (self.counters(), self.compiler.encoder.size());
        let before = std::mem::replace(&mut self.recorded, after);
        self.job.record_work(before, after, size);
    }

    /// Solves, and reports the solution if there is one.
    pub fn solve(&mut self, assumptions: &[Lit], ticks: u64) -> Result<Verdict, Error> {
        let confined = self.cube.as_ref().map(|cube| [cube, assumptions].concat());
        let verdict = self.backend().solve(confined.as_deref().unwrap_or(assumptions), ticks)?;
        if verdict == Verdict::Satisfiable {
            self.record_work();
            let values = self.job.flat.terms.iter().map(|&term| self.compiler.value(term)).collect();
            if self.job.report(values, self.weight, self.finder)? {
                self.gains += 1;
                self.own_incumbent = self.job.flat.cost.map(|cost| self.compiler.value(cost));
            }
        }
        Ok(verdict)
    }

    /// Tells the portfolio of an objective bound, unless that holds only in a cube.
    pub fn raise_lower_bound(&mut self, lower: i64) {
        let known = self.job.bounds();
        if self.cube.is_none() && lower > known.lower {
            let gap = known.incumbent.map_or(i64::MAX, |incumbent| incumbent.saturating_sub(lower));
            self.gains += u64::from(lower.saturating_sub(known.lower) > gap / 100);
            self.job.raise_lower_bound(lower, self.finder.strategy);
        }
    }

    /// Tells the portfolio the least cost that the root allows.
    pub fn report_root_bound(&mut self, cost: Term) {
        let x = self.compiler.int(cost);
        let native = self.backend().as_native();
        if let Some(lower) = native.and_then(|native| Some(native.engine.state().root().min(native.view(x)?)))
        {
            self.raise_lower_bound(lower);
        }
    }

    /// Searches near a solution that another member has found, as it would near one of its own.
    fn adopt_incumbent(&mut self) {
        let can_adopt = self.finder.member == "lazy" && self.cube.is_none() && self.job.options.learns;
        if let Some(values) = self.job.incumbent_values().filter(|_| can_adopt) {
            let (mut values, ticks) = (values.into_iter(), 50 * self.ticks_to_assign());
            self.compiler.adopt_phases(|_| values.next().unwrap_or_default(), ticks);
        }
    }

    /// Reports the root's bound, and takes on what the portfolio knows: a solution must beat the incumbent,
    /// and cannot cost less than the lower bound.
    pub fn exchange_bounds(&mut self, cost: Term) -> CostBounds {
        self.report_root_bound(cost);
        let (x, bounds) = (self.compiler.int(cost), self.job.bounds());
        if ![self.posted.incumbent, self.own_incumbent].contains(&bounds.incumbent) {
            self.adopt_incumbent();
        }
        if bounds != std::mem::replace(&mut self.posted, bounds) {
            let (encoder, upper) =
                (&mut self.compiler.encoder, bounds.incumbent.map_or(i64::MAX, |it| it - 1));
            let within = [encoder.at_least(x, bounds.lower), encoder.at_most(x, upper)];
            bounds.incumbent.map(|best| encoder.certify(|proof| proof.improve(best)));
            within.into_iter().for_each(|lit| encoder.clause([lit]));
        }
        bounds
    }
}
