//! Several strategies take turns on one engine, so that each has what the others have learnt.
//! One that is closing the gap between the incumbent and the lower bound gets more turns.

use std::time::Instant;

use super::hope::{hope_of, logistic, proof_size};
use super::style::Focus;
use crate::Error;
use crate::compile::Guidance;
use crate::engine::Verdict;
use crate::rewrite::Term;
use crate::search::job::{ClauseReader, CostBounds};
use crate::search::lns::{GuidedLns, serial_schedule};
use crate::search::optimize::{CoreGuided, LinearSearch};
use crate::search::searcher::Searcher;
use crate::search::worker::TEST_SPEEDUP;
use crate::support::tunables::tunables;

enum Strategy {
    LinearSearch,
    /// Linear search, with the LP at every node and naming what to branch on.
    LpBranching,
    Cores(Option<CoreGuided>),
    Lns(GuidedLns),
}

impl Strategy {
    /// As the log names it.
    fn name(&self) -> &'static str {
        match self {
            Strategy::LinearSearch => "linear search",
            Strategy::LpBranching => "LP branching",
            Strategy::Cores(_) => "cores",
            Strategy::Lns(_) => "guided LNS",
        }
    }

    /// Whether a turn has done what this strategy is for. A bound must close a hundredth of the gap.
    fn has_gained(&self, before: CostBounds, after: CostBounds) -> bool {
        let gap = after.incumbent.map_or(0, |incumbent| incumbent.saturating_sub(after.lower));
        let (has_risen, has_improved) =
            (after.lower.saturating_sub(before.lower) > gap / 100, after.incumbent != before.incumbent);
        match self {
            Strategy::Cores(_) => has_risen,
            Strategy::LpBranching => has_risen || has_improved,
            _ => has_improved,
        }
    }
}

/// A strategy, with what stride scheduling needs to know of it.
struct Scheduled {
    strategy: Strategy,
    /// Its weight when it gains nothing, and when it gains in every turn.
    weights: (f64, f64),
    /// The share of its recent turns in which it gained.
    success: f64,
    /// Its work so far, each turn divided by its weight then. The one with the least goes next.
    load: f64,
    /// Its recent work, conflicts and glue. Older turns count less.
    recent: [f64; 3],
}

pub(super) struct Strategies {
    focus: Focus,
    scheduled: Vec<Scheduled>,
    /// All strategies that search from above share it.
    linear: LinearSearch,
    reader: Option<ClauseReader>,
    is_relaxed: bool,
    starts_by_schedule: bool,
}

impl Strategies {
    pub fn new(searcher: &Searcher, focus: Focus, reader: Option<ClauseReader>, seed: u64) -> Strategies {
        let (job, linear) = (searcher.job, LinearSearch::default());
        let starts_by_schedule = matches!(focus, Focus::Alone | Focus::Solutions)
            && job.is_optimization()
            && job.flat.branchings.is_empty();
        let mut strategies = Strategies {
            focus,
            scheduled: Vec::new(),
            linear,
            reader,
            is_relaxed: false,
            starts_by_schedule,
        };
        // Cores and their bounds would hold for one cube only.
        let cost = job.flat.cost.filter(|_| searcher.cube.is_none());
        let has_sum = cost.is_some_and(|cost| job.flat.summands(cost).0.len() > 2);
        let linear = match focus {
            Focus::Bounds if has_sum => (0.5, 2.0),
            Focus::Lp | Focus::Cores | Focus::Guided => (0.5, 2.0),
            _ => (4.0, 4.0),
        };
        strategies.add(Strategy::LinearSearch, linear);
        if let Some(cost) = cost {
            // The sums that cores are relaxed to have no derivation.
            if matches!(focus, Focus::Alone | Focus::Bounds | Focus::Cores) && job.statement.is_none() {
                strategies.add(
                    Strategy::Cores(None),
                    if has_sum || focus == Focus::Cores { (2.0, 8.0) } else { (0.5, 2.0) },
                );
            }
            if matches!(focus, Focus::Alone | Focus::Solutions | Focus::Bounds | Focus::Guided) {
                let weights = if focus == Focus::Guided { (4.0, 8.0) } else { (0.2, 4.0) };
                strategies.add(Strategy::Lns(GuidedLns::new(job, cost, seed)), weights);
            }
        }
        strategies
    }

    fn add(&mut self, strategy: Strategy, weights: (f64, f64)) {
        let load = self.scheduled.iter().map(|it| it.load).min_by(f64::total_cmp).unwrap_or(0.0);
        self.scheduled.push(Scheduled { strategy, weights, success: 0.5, load, recent: [0.0; 3] });
    }

    /// Works for about so many ticks. Says whether the search is exhausted.
    pub fn run(&mut self, searcher: &mut Searcher, ticks: u64) -> Result<bool, Error> {
        let (job, end) = (searcher.job, searcher.ticks().saturating_add(ticks));
        if std::mem::take(&mut self.starts_by_schedule) {
            schedule_serially(searcher)?;
        }
        while searcher.ticks() < end && !job.stop.is_due() {
            self.relax_if_due(searcher);
            if let Some(reader) = &mut self.reader {
                let engine = searcher.compiler.engine();
                job.share_clauses(reader, engine.export()).iter().for_each(|clause| engine.import(clause));
            }
            if searcher.cube.is_none() {
                searcher.compiler.decompose_active_sums(TEST_SPEEDUP);
            }
            self.favour_the_likeliest_proof();
            let next = self.scheduled.iter_mut().min_by(|one, other| one.load.total_cmp(&other.load));
            if next.expect("there is a strategy").take_turn(searcher, &mut self.linear)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// From 0 to 1, how near a proof by linear search seems, with or without LP branching.
    pub fn hope(&self) -> Option<f64> {
        let provers = self
            .scheduled
            .iter()
            .filter(|it| matches!(it.strategy, Strategy::LinearSearch | Strategy::LpBranching));
        provers.filter_map(|it| proof_size(it.recent)).min_by(f64::total_cmp).map(hope_of)
    }

    /// Shares out the time in which no strategy gains. Of linear search with and without LP branching, the one that
    /// seems nearer to a proof gets the most, and the nearer that is the less goes to cores.
    fn favour_the_likeliest_proof(&mut self) {
        let (Focus::Alone | Focus::Solutions, Some(hope)) = (self.focus, self.hope()) else { return };
        let (plain, others) = self.scheduled.split_first_mut().expect("linear search comes first");
        for other in others {
            match other.strategy {
                Strategy::Cores(_) => {
                    other.weights.0 = other.weights.1 * (tunables().idle_core_share * (1.2 - hope))
                }
                Strategy::LpBranching => {
                    let sizes = proof_size(plain.recent).zip(proof_size(other.recent));
                    let share = sizes.map_or(tunables().untried_lp_share, |(plain, lp)| {
                        logistic((plain - lp) / tunables().proof_size_spread)
                    });
                    other.weights.0 = tunables().min_lp_weight + tunables().max_lp_weight * share;
                    plain.weights.0 = 4.0 - 3.0 * share;
                }
                _ => {}
            }
        }
    }

    fn relax_if_due(&mut self, searcher: &mut Searcher) {
        let is_optimization = searcher.job.is_optimization();
        let delay =
            if is_optimization { tunables().lp_delay_optimizing } else { tunables().lp_delay_satisfying };
        if searcher.ticks() >= delay / TEST_SPEEDUP
            && self.focus.uses_lp()
            && !std::mem::replace(&mut self.is_relaxed, true)
            && searcher.compiler.relax(tunables().first_lp_budget)
            && is_optimization
            && self.focus != Focus::Annotation
        {
            self.add(Strategy::LpBranching, if self.focus == Focus::Lp { (6.0, 8.0) } else { (0.2, 6.0) });
        }
    }
}

/// Gives a model with tasks, and with no branching of its own, a first solution by the serial schedule.
fn schedule_serially(searcher: &mut Searcher) -> Result<(), Error> {
    let Some(branching) = serial_schedule(searcher.job.flat) else { return Ok(()) };
    let (strategy, mut ticks) = (std::mem::replace(&mut searcher.finder.strategy, "serial schedule"), 0);
    searcher.compiler.follow(&[branching], Guidance::Always)?;
    // It is meant to need little search, so it gets time as long as it meets few conflicts.
    let (conflicts, mut verdict) = (searcher.counters().conflicts, Verdict::Paused);
    while verdict == Verdict::Paused
        && searcher.counters().conflicts < conflicts + tunables().max_serial_schedule_conflicts
        && !searcher.job.stop.is_due()
    {
        ticks += searcher.ticks_to_assign();
        verdict = searcher.solve(&[], ticks)?;
    }
    if verdict == Verdict::Satisfiable {
        searcher.compiler.engine().save_solution_phases();
    }
    searcher.finder.strategy = strategy;
    searcher.compiler.follow(&[], Guidance::Never)
}

impl Scheduled {
    fn take_turn(&mut self, searcher: &mut Searcher, linear: &mut LinearSearch) -> Result<bool, Error> {
        let (job, start, before) = (searcher.job, searcher.ticks(), searcher.job.bounds());
        let turn = (start / tunables().strategy_turn_share)
            .clamp(tunables().min_strategy_turn / TEST_SPEEDUP, tunables().max_strategy_turn);
        let turn = turn.max(searcher.ticks_to_assign());
        let turn =
            if let Strategy::LpBranching = self.strategy { turn * tunables().lp_turn_factor } else { turn };
        let (clock, counted) = (Instant::now(), searcher.counters());
        let is_exhausted = match job.flat.cost {
            Some(cost) => self.optimize(searcher, linear, cost, turn)?,
            None => searcher.solve(&[], turn)? == Verdict::Unsatisfiable,
        };
        job.options.progress.add_time(self.strategy.name(), clock.elapsed());
        if let Strategy::LpBranching = self.strategy {
            job.publish_lp_values(searcher.compiler.lp_values());
        }
        let now = searcher.counters();
        let work = [now.ticks - counted.ticks, now.conflicts - counted.conflicts, now.glue - counted.glue];
        self.recent = std::array::from_fn(|place| 0.8 * self.recent[place] + work[place] as f64);
        self.success += (f64::from(self.strategy.has_gained(before, job.bounds())) - self.success) / 3.0;
        let weight = self.weights.0 + (self.weights.1 - self.weights.0) * self.success;
        self.load += (searcher.ticks() - start).max(turn / 4) as f64 / weight;
        Ok(is_exhausted)
    }

    fn optimize(
        &mut self,
        searcher: &mut Searcher,
        linear: &mut LinearSearch,
        cost: Term,
        ticks: u64,
    ) -> Result<bool, Error> {
        // What the root has gained is owed to the strategy that had the last turn.
        searcher.report_root_bound(cost);
        searcher.finder.strategy = self.strategy.name();
        searcher.compiler.engine().set_lp_branching(matches!(self.strategy, Strategy::LpBranching));
        match &mut self.strategy {
            Strategy::LinearSearch | Strategy::LpBranching => linear.run(searcher, cost, ticks),
            Strategy::Lns(lns) => lns.run(searcher, linear, cost, ticks),
            Strategy::Cores(cores) => {
                cores.get_or_insert_with(|| CoreGuided::new(searcher, cost)).run(searcher, cost, ticks)
            }
        }
    }
}
