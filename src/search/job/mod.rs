//! What the members of a portfolio have in common: the problem, and what has been found.

mod open_branches;

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

pub(super) use self::open_branches::BranchOffer;
use self::open_branches::OpenBranches;
use super::{Announcements, Goal, Improved, Options, Outcome, ProgressEvent, Statistics};
use crate::compile::OpbStatement;
use crate::engine::{Atom, Counters};
use crate::rewrite::Flat;
use crate::support::stop::Stop;
use crate::{Error, Model, Solution};

pub(super) type Listener<'a> = &'a mut (dyn FnMut(&Solution) -> ControlFlow<()> + Send);

/// Who gets the credit for a solution or a proof.
#[derive(Clone, Copy)]
pub(super) struct Finder {
    /// The member of the portfolio, as the statistics name it.
    pub member: &'static str,
    /// What that member was doing, as the log names it.
    pub strategy: &'static str,
}

impl From<&'static str> for Finder {
    /// For a member with a single strategy.
    fn from(name: &'static str) -> Finder {
        Finder { member: name, strategy: name }
    }
}

/// A worker's place among those that share clauses.
pub(super) struct ClauseReader {
    /// The hash of what it has compiled. Its literals mean the same only to workers with the same hash.
    fingerprint: u64,
    /// How many of their clauses it has seen.
    read: usize,
}

impl ClauseReader {
    pub fn new(fingerprint: u64) -> ClauseReader {
        ClauseReader { fingerprint, read: 0 }
    }
}

/// What is known of the cost, which is the objective or, if that is maximised, its negation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct CostBounds {
    /// The cost of the best solution so far.
    pub incumbent: Option<i64>,
    /// The objective bound: no solution that beats the incumbent costs less.
    pub lower: i64,
}

impl Default for CostBounds {
    fn default() -> CostBounds {
        CostBounds { incumbent: None, lower: i64::MIN }
    }
}

pub(super) struct Job<'a> {
    pub model: &'a Model,
    pub flat: &'a Flat,
    pub goal: Goal,
    pub options: &'a Options,
    pub stop: Stop,
    /// In a listing, the subtrees that threads hand to each other.
    pub branches: OpenBranches,
    /// Present while a certificate is being written.
    pub statement: Option<&'a OpbStatement>,
    results: Mutex<SharedResults<'a>>,
}

struct SharedResults<'a> {
    outcome: Outcome,
    bounds: CostBounds,
    /// What lazy workers have learnt of the solutions that beat the incumbent, by the workers' fingerprint.
    clauses: FxHashMap<u64, Vec<Vec<Atom>>>,
    lp_values: Arc<[Option<f64>]>,
    is_closed: bool,
    listener: Listener<'a>,
}

impl<'a> Job<'a> {
    pub fn new(
        model: &'a Model,
        flat: &'a Flat,
        goal: Goal,
        options: &'a Options,
        stop: Stop,
        outcome: Outcome,
        listener: Listener<'a>,
    ) -> Job<'a> {
        let results = Mutex::new(SharedResults {
            outcome,
            bounds: CostBounds::default(),
            clauses: FxHashMap::default(),
            lp_values: Arc::default(),
            is_closed: false,
            listener,
        });
        Job { model, flat, goal, options, stop, branches: OpenBranches::default(), statement: None, results }
    }

    fn results(&self) -> MutexGuard<'_, SharedResults<'a>> {
        self.results.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn is_optimization(&self) -> bool {
        self.goal == Goal::Solve && self.flat.cost.is_some()
    }

    pub fn bounds(&self) -> CostBounds {
        self.results().bounds
    }

    pub fn incumbent_values(&self) -> Option<Vec<i64>> {
        self.results().outcome.solution.as_ref().map(|solution| solution.values.clone())
    }

    /// Posts a worker's clauses, and returns those that others with its fingerprint have posted since its last call.
    pub fn share_clauses(&self, reader: &mut ClauseReader, clauses: Vec<Vec<Atom>>) -> Vec<Vec<Atom>> {
        let mut results = self.results();
        let posted = results.clauses.entry(reader.fingerprint).or_default();
        let news = posted[reader.read..].to_vec();
        posted.extend(clauses);
        reader.read = posted.len();
        news
    }

    /// The objective as a cost, or the other way round.
    fn oriented(&self, value: i64) -> i64 {
        let is_maximized = self.model.objective.as_ref().is_some_and(|objective| objective.is_maximized);
        if is_maximized { -value } else { value }
    }

    /// Before any search: the least cost that the domains allow.
    pub fn start_from_bound(&self, least_cost: i64) {
        self.improve_bound(&mut self.results(), least_cost, "domains");
    }

    /// `strategy` has proven that no solution that beats the incumbent costs less than `lower`.
    pub fn raise_lower_bound(&self, lower: i64, strategy: &'static str) {
        let mut results = self.results();
        if lower > results.bounds.lower {
            results.bounds.lower = lower;
            if !results.is_closed {
                self.improve_bound(&mut results, lower, strategy);
            }
        }
    }

    fn improve_bound(&self, results: &mut SharedResults, lower: i64, strategy: &'static str) {
        // The incumbent itself may lie below the lower bound.
        let least = results.bounds.incumbent.map_or(lower, |best| best.min(lower));
        let is_better = results.outcome.bound.is_none_or(|bound| least > self.oriented(bound));
        if is_better && self.options.announcements == Announcements::All {
            results.outcome.bound = Some(self.oriented(least));
            self.announce(results, Improved::Bound, strategy);
        }
    }

    /// Every event comes from here. The results are locked, so events arrive in order.
    fn announce(&self, results: &SharedResults, improved: Improved, strategy: &'static str) {
        if self.options.announcements != Announcements::None {
            let (incumbent, bound) = (results.outcome.objective(), results.outcome.bound);
            self.options.progress.announce(ProgressEvent { improved, strategy, incumbent, bound });
        }
    }

    /// Checks a solution and passes it on, unless it comes too late or is no better. It counts `weight` times.
    /// Says whether it was passed on.
    pub fn report(&self, values: Vec<i64>, weight: u128, finder: impl Into<Finder>) -> Result<bool, Error> {
        self.pass_on(
            Solution::checked(self.model, values).map_err(Error::WrongSolution)?,
            weight,
            finder.into(),
        )
    }

    /// The second half of `report`.
    pub fn pass_on(&self, solution: Solution, weight: u128, finder: Finder) -> Result<bool, Error> {
        self.accept(&mut self.results(), solution, weight, finder)
    }

    /// Passes on each in turn, and lets no other thread in meanwhile.
    pub fn pass_on_all(
        &self,
        solutions: &mut Vec<Solution>,
        weight: u128,
        finder: Finder,
    ) -> Result<(), Error> {
        let mut results = self.results();
        solutions
            .drain(..)
            .try_for_each(|solution| self.accept(&mut results, solution, weight, finder).map(drop))
    }

    fn accept(
        &self,
        results: &mut SharedResults<'a>,
        solution: Solution,
        weight: u128,
        finder: Finder,
    ) -> Result<bool, Error> {
        let cost = solution.objective().filter(|_| self.is_optimization()).map(|value| self.oriented(value));
        if results.is_closed || cost.zip(results.bounds.incumbent).is_some_and(|(cost, best)| cost >= best) {
            return Ok(false);
        }
        let is_enough = self.goal == Goal::Solve && cost.is_none();
        if (results.listener)(&solution).is_break() || is_enough {
            results.is_closed = true;
            self.stop.finish();
        }
        results.bounds.incumbent = cost;
        let outcome = &mut results.outcome;
        outcome.solution_count = outcome.solution_count.checked_add(weight).ok_or_else(count_overflow)?;
        outcome.solution = Some(solution);
        outcome.statistics.solved_by = Some(finder.member);
        if self.goal == Goal::Solve {
            self.announce(results, Improved::Solution, finder.strategy);
        }
        Ok(true)
    }

    /// Reports one solution, which has a value for each variable of the flat model.
    pub fn report_flat(&self, values: &[i64], finder: Finder) -> Result<bool, Error> {
        self.report(
            self.flat.terms.iter().map(|term| term.at(values[term.var as usize])).collect(),
            1,
            finder,
        )
    }

    /// For each variable of the flat model, its value in a recent solution of the LP, as far as there is one.
    pub fn lp_values(&self) -> Arc<[Option<f64>]> {
        self.results().lp_values.clone()
    }

    pub fn publish_lp_values(&self, values: Vec<Option<f64>>) {
        self.results().lp_values = values.into();
    }

    /// There is no further solution, or no better one.
    pub fn conclude(&self, prover: impl Into<Finder>) {
        let prover = prover.into();
        let mut results = self.results();
        if !std::mem::replace(&mut results.is_closed, true) {
            results.outcome.is_complete = true;
            results.outcome.statistics.solved_by = Some(prover.member);
            if let Some(best) = results.bounds.incumbent {
                self.improve_bound(&mut results, best, prover.strategy);
            }
        }
        self.stop.finish();
    }

    /// Adds the work that a solver has done between two readings.
    pub fn record_work(&self, before: Counters, after: Counters, size: encodings::Size) {
        self.options.progress.add(before, after, size);
        self.record(|total| total.add(before, after, size));
    }

    pub fn record(&self, update: impl FnOnce(&mut Statistics)) {
        update(&mut self.results().outcome.statistics);
    }

    pub fn into_outcome(self) -> Outcome {
        self.results.into_inner().unwrap_or_else(PoisonError::into_inner).outcome
    }
}

pub(super) fn count_overflow() -> Error {
    Error::TooLarge("the number of solutions does not fit in 128 bits".into())
}

#[test]
fn only_workers_that_compiled_the_same_trade_clauses() {
    let mut model = Model::new();
    let xs = model.int_vars(6, 1..=6);
    model.post(crate::all_different(&xs));
    let flat = crate::rewrite::rewrite(&model, &Stop::default()).unwrap().unwrap();
    let fingerprint_for = |flat, choice| {
        let backend: Box<dyn crate::sat::Backend> =
            Box::new(crate::sat::Native::for_propagators(0, Stop::default()).with_fingerprint());
        let choices = [choice];
        let mut compiler = crate::compile::Compiler::new(encodings::Encoder::new(backend), flat, &choices);
        assert!(compiler.compile_lazily(true, &Stop::default()).unwrap());
        compiler.encoder.sink_mut().as_native().unwrap().take_fingerprint().unwrap()
    };
    let choices: Vec<crate::Encoding> =
        crate::Encoding::all().filter(|it| it.constraint() == "alldifferent" && it.is_propagator()).collect();
    let [one, same, other] = [choices[0], choices[0], choices[choices.len() - 1]];
    let [mut one, mut same, mut other] =
        [one, same, other].map(|it| ClauseReader::new(fingerprint_for(&flat, it)));

    let (options, mut listener) = (Options::default(), |_: &Solution| ControlFlow::Continue(()));
    let job =
        Job::new(&model, &flat, Goal::Solve, &options, Stop::default(), Outcome::new(false), &mut listener);
    assert!(job.share_clauses(&mut one, vec![vec![Atom::FALSE]]).is_empty());
    assert!(job.share_clauses(&mut other, Vec::new()).is_empty());
    assert_eq!(job.share_clauses(&mut same, Vec::new()).len(), 1);
    assert!(job.share_clauses(&mut same, Vec::new()).is_empty());
}
