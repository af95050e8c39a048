//! The CDCL core with its integer trail. It knows no particular constraint.
//!
//! Invariants:
//! - Every level below the current one was propagated to a fixed point, but for optional propagators.
//! - A reason held before the entry that it explains was put on the trail.
//! - At a fixed point, an order literal is true exactly if its bound holds.
//! - Clauses, groups and propagators are added at the root; order literals at any level.

mod analyze;
mod atom;
#[cfg(test)]
mod audit;
mod backtrack;
mod causes;
mod clauses;
mod cube;
mod cycles;
mod decide;
mod exchange;
mod ladders;
mod lookahead;
mod marks;
mod minimize;
mod mode;
mod optional;
mod order;
mod past;
mod phases;
mod propagate;
mod propagator;
mod reason;
mod reduce;
mod restart;
mod retire;
mod schedule;
mod search;
mod state;
#[cfg(test)]
mod tests;
mod vivify;
mod walk;
mod watches;

pub(crate) use atom::{Atom, Lit, Side, View};
pub(crate) use decide::Brancher;
pub(crate) use past::Past;
pub(crate) use propagator::{Context, Cost, Propagator, Triggers};
pub(crate) use reason::Reason;
pub(crate) use search::Verdict;
pub(crate) use state::{Cell, Propagation, State};

use crate::stop::Stop;
use clauses::Status;
use reason::Why;
use watches::{Target, Watch};

#[derive(Clone, Copy, Default)]
pub(crate) struct Counters {
    pub conflicts: u64,
    pub decisions: u64,
    pub propagations: u64,
    pub restarts: u64,
    /// A repeatable measure of work, roughly in cache lines touched.
    pub ticks: u64,
}

pub(crate) struct Engine {
    state: State,
    /// The first entry of the trail that is not yet propagated.
    head: usize,
    clauses: clauses::Clauses,
    /// The at-most-one groups, each as its length and its literals.
    groups: Vec<Lit>,
    watches: watches::Watches,
    ladders: ladders::Ladders,
    propagators: Vec<Box<dyn Propagator>>,
    schedule: schedule::Schedule,
    accounts: optional::Accounts,
    outbox: exchange::Outbox,

    analysis: analyze::Analysis,
    explanation: Vec<Atom>,
    marks: marks::Marks,
    level_set: marks::LevelSet,
    learns: bool,

    assumptions: Vec<Lit>,
    cube_levels: u32,
    guidance: decide::Guidance,
    order: order::Order,
    phases: phases::Phases,
    first_open_int: u32,
    random: fastrand::Rng,
    shuffled: bool,

    mode: mode::Mode,
    restarts: restart::Restarts,
    reductions: reduce::Reductions,
    vivified_at: u64,
    walked_at: u64,

    refuted: bool,
    halted: bool,
    stop: Stop,
    counters: Counters,
    #[cfg(test)]
    audit: audit::Audit,
}

impl Engine {
    /// With seed 0, variables that no conflict has touched are tried in the order of their making.
    pub fn new(seed: u64, stop: Stop) -> Engine {
        let mut engine = Engine {
            state: State::new(),
            head: 0,
            clauses: Default::default(),
            groups: Vec::new(),
            watches: Default::default(),
            ladders: ladders::Ladders::new(),
            propagators: Vec::new(),
            schedule: Default::default(),
            accounts: Default::default(),
            outbox: Default::default(),
            analysis: Default::default(),
            explanation: Vec::new(),
            marks: Default::default(),
            level_set: Default::default(),
            learns: true,
            assumptions: Vec::new(),
            cube_levels: 0,
            guidance: Default::default(),
            order: order::Order::new(),
            phases: Default::default(),
            first_open_int: 0,
            random: fastrand::Rng::with_seed(seed),
            shuffled: seed != 0,
            mode: Default::default(),
            restarts: Default::default(),
            reductions: Default::default(),
            vivified_at: 0,
            walked_at: 0,
            refuted: false,
            halted: false,
            stop,
            counters: Counters::default(),
            #[cfg(test)]
            audit: Default::default(),
        };
        engine.watches.add_var();
        engine.phases.add_var();
        engine.phases.add_int();
        engine.schedule.add_int();
        engine
    }

    pub fn state(&self) -> &State {
        &self.state
    }

    pub fn counters(&self) -> Counters {
        self.counters
    }

    pub fn variable_count(&self) -> usize {
        self.state.origins.len()
    }

    /// Searches depth first and learns nothing. Such an engine takes no assumptions.
    pub fn disable_learning(&mut self) {
        self.learns = false;
    }

    pub fn new_lit(&mut self) -> Lit {
        let var = self.state.origins.len();
        self.state.values.extend([0, 0]);
        self.state.origins.push(self.state.origins[0]);
        self.watches.add_var();
        self.ladders.add_var();
        self.phases.add_var();
        self.order.add_var(self.shuffled.then(|| self.random.usize(..var)));
        Lit::new(var, false)
    }

    pub fn new_cell(&mut self, value: i64) -> Cell {
        self.state.new_cell(value)
    }

    pub fn add_clause(&mut self, lits: &[Lit]) {
        self.add_clause_as(lits, Status::default());
    }

    fn add_clause_as(&mut self, lits: &[Lit], status: Status) {
        self.backtrack(0);
        let mut open: Vec<Lit> = lits.iter().copied().filter(|&lit| !self.state.is_false(lit)).collect();
        open.sort_unstable();
        open.dedup();
        if open.iter().any(|&lit| self.state.is_true(lit)) || open.windows(2).any(|pair| pair[0] == !pair[1])
        {
            return;
        }
        match open[..] {
            [] => self.refuted = true,
            [unit] => self.state.assign(unit, Reason::GIVEN),
            _ => drop(self.attach(&open, status)),
        }
    }

    /// Watches the first two literals, and returns the clause as a reason for the first.
    fn attach(&mut self, lits: &[Lit], status: Status) -> Reason {
        match *lits {
            [] | [_] => Reason::GIVEN,
            [first, second] => {
                self.watches.add_pair(first, second, Target::Binary);
                Why::Lit(!second).into()
            }
            [first, second, ..] => {
                let clause = self.clauses.add(lits, status);
                self.watches.add_pair(first, second, Target::Clause(clause));
                Why::Clause(clause).into()
            }
        }
    }

    /// At most one of the literals, which are on different variables, is true.
    pub fn add_at_most_one(&mut self, lits: &[Lit]) {
        self.backtrack(0);
        if let Some(&chosen) = lits.iter().find(|&&lit| self.state.is_true(lit)) {
            return lits.iter().filter(|&&lit| lit != chosen).for_each(|&lit| self.add_clause(&[!lit]));
        }
        let start = self.groups.len() as u32;
        self.groups.push(Lit(lits.len() as u32));
        self.groups.extend_from_slice(lits);
        lits.iter().for_each(|&lit| self.watches.add(lit, Watch::new(Target::Group(start))));
    }

    /// Returns to the root and propagates there. False if that fails, or is halted.
    pub fn settle_root(&mut self) -> bool {
        self.backtrack(0);
        self.refuted = self.refuted || self.propagate().is_err();
        !self.refuted && !self.halted
    }

    /// Lets an engine go on, halted or not, until `stop` is due.
    pub fn resume(&mut self, stop: Stop) {
        (self.halted, self.stop) = (false, stop);
    }

    /// Whether the engine is halted.
    fn poll(&mut self) -> bool {
        self.halted |= self.stop.is_due();
        self.halted
    }
}
