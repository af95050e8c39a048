//! What the members of a portfolio have in common: the problem, and what has been found.

use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use super::cover::Structure;
use super::{Goal, Options, Outcome, Statistics};
use crate::engine::Atom;
use crate::rewrite::Flat;
use crate::stop::Stop;
use crate::{Error, Model, Solution};

pub(super) type Listener<'a> = &'a mut (dyn FnMut(&Solution) -> ControlFlow<()> + Send);

pub(super) struct Job<'a> {
    pub model: &'a Model,
    pub flat: &'a Flat,
    pub goal: Goal,
    pub options: &'a Options,
    pub stop: Stop,
    /// Whether a local search waits for the structure. It is set before any worker starts.
    pub wants_structure: AtomicBool,
    /// For the local search, once a lazy worker has propagated the root.
    pub structure: OnceLock<Option<Structure>>,
    /// The size of the formula of the workers that trade clauses.
    pub traded_size: OnceLock<encodings::Size>,
    findings: Mutex<Findings<'a>>,
}

struct Findings<'a> {
    outcome: Outcome,
    best_cost: Option<i64>,
    /// No solution that beats the best costs less.
    floor: i64,
    /// What lazy workers have learnt of the solutions that beat the best.
    clauses: Vec<Vec<Atom>>,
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
        let findings = Mutex::new(Findings {
            outcome,
            best_cost: None,
            floor: i64::MIN,
            clauses: Vec::new(),
            is_closed: false,
            listener,
        });
        Job {
            model,
            flat,
            goal,
            options,
            stop,
            wants_structure: AtomicBool::new(false),
            structure: OnceLock::new(),
            traded_size: OnceLock::new(),
            findings,
        }
    }

    fn findings(&self) -> MutexGuard<'_, Findings<'a>> {
        self.findings.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn is_optimization(&self) -> bool {
        self.goal == Goal::Solve && self.flat.cost.is_some()
    }

    /// The best cost so far, and the floor. The floor holds only together with it.
    pub fn bounds(&self) -> (Option<i64>, i64) {
        let findings = self.findings();
        (findings.best_cost, findings.floor)
    }

    pub fn best_values(&self) -> Option<Vec<i64>> {
        self.findings().outcome.solution.as_ref().map(|solution| solution.values.clone())
    }

    /// Posts a worker's clauses, and returns those that the others have posted since it had `read` so many.
    pub fn trade(&self, clauses: Vec<Vec<Atom>>, read: &mut usize) -> Vec<Vec<Atom>> {
        let posted = &mut self.findings().clauses;
        let news = posted[*read..].to_vec();
        posted.extend(clauses);
        *read = posted.len();
        news
    }

    pub fn raise_floor(&self, floor: i64) {
        let mut findings = self.findings();
        findings.floor = findings.floor.max(floor);
    }

    /// Checks a solution and passes it on, unless it comes too late or is no better. It counts `weight` times.
    pub fn report(&self, values: Vec<i64>, weight: u128, finder: &'static str) -> Result<(), Error> {
        let solution = Solution::checked(self.model, values).map_err(Error::WrongSolution)?;
        let is_maximized = self.model.objective.as_ref().is_some_and(|objective| objective.is_maximized);
        let cost = solution
            .objective()
            .filter(|_| self.is_optimization())
            .map(|value| if is_maximized { -value } else { value });
        let mut findings = self.findings();
        if findings.is_closed || cost.zip(findings.best_cost).is_some_and(|(cost, best)| cost >= best) {
            return Ok(());
        }
        let is_enough = self.goal == Goal::Solve && cost.is_none();
        if (findings.listener)(&solution).is_break() || is_enough {
            findings.is_closed = true;
            self.stop.finish();
        }
        findings.best_cost = cost;
        let outcome = &mut findings.outcome;
        outcome.solution_count = outcome.solution_count.checked_add(weight).ok_or_else(count_overflow)?;
        outcome.solution = Some(solution);
        outcome.statistics.solved_by = Some(finder);
        Ok(())
    }

    /// There is no further solution, or no better one.
    pub fn conclude(&self, prover: &'static str) {
        let mut findings = self.findings();
        if !std::mem::replace(&mut findings.is_closed, true) {
            findings.outcome.is_complete = true;
            findings.outcome.statistics.solved_by = Some(prover);
        }
        self.stop.finish();
    }

    pub fn record(&self, update: impl FnOnce(&mut Statistics)) {
        update(&mut self.findings().outcome.statistics);
    }

    pub fn into_outcome(self) -> Outcome {
        self.findings.into_inner().unwrap_or_else(PoisonError::into_inner).outcome
    }
}

pub(super) fn count_overflow() -> Error {
    Error::TooLarge("the number of solutions does not fit in 128 bits".into())
}
