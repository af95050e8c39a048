//! A lazy clause generation engine: CDCL with integer bounds on its trail. It knows no particular constraint.
//!
//! Each folder is one concern, and has a type that owns its state. [`Engine`] holds one of each, passes
//! its users' requests on to them, and runs the loop that joins them (`search.rs`).
//!
//! Invariants:
//! - Every level below the current one was propagated to a fixed point, but for optional propagators.
//! - A reason held before the entry that it explains was put on the trail.
//! - At a fixed point, an order literal is true exactly if its bound holds.
//! - Clauses, groups and propagators are added at the root; order literals at any level.

mod analysis;
mod clauses;
mod decisions;
mod depth_first;
mod inprocessing;
mod propagation;
mod search;
#[cfg(test)]
mod tests;
mod trail;

use analysis::Analyzer;
use clauses::{ClauseExchange, ClauseStatus};
pub(crate) use decisions::Brancher;
use decisions::{Decider, Rephaser, Restarts};
use encodings::Domain;
use inprocessing::Inprocessor;
use propagation::ConstraintStore;
pub(crate) use propagation::{Context, Cost, Counters, Derivation, EnginePropagator, Triggers};
pub(crate) use search::Verdict;
pub(crate) use trail::{Atom, Lit, Past, Propagation, Side, State, TrailedInt, View};

use crate::support::restarts::RestartSchedule;
use crate::support::stop::Stop;
use crate::support::tunables::tunables;

pub(crate) struct Engine {
    store: ConstraintStore,
    analyzer: Analyzer,
    decider: Decider,
    restarts: Restarts,
    rephaser: Rephaser,
    inprocessor: Inprocessor,
    exchange: ClauseExchange,
    /// Those of the last solve. Each has a level of its own.
    assumptions: Vec<Lit>,
    learns: bool,
}

/// Stating the problem.
impl Engine {
    /// With seed 0, variables that no conflict has touched are tried in the order of their making.
    pub fn new(seed: u64, stop: Stop) -> Engine {
        Engine {
            store: ConstraintStore::new(stop),
            analyzer: Analyzer::default(),
            decider: Decider::new(seed),
            restarts: Restarts::default(),
            rephaser: Rephaser::default(),
            inprocessor: Inprocessor::default(),
            exchange: ClauseExchange::default(),
            assumptions: Vec::new(),
            learns: true,
        }
    }

    pub fn new_lit(&mut self) -> Lit {
        let lit = self.store.new_lit();
        self.decider.add_new_variables(&self.store);
        lit
    }

    /// A new integer variable. The domain is not empty.
    pub fn new_int(&mut self, domain: &Domain) -> Side {
        let side = self.store.new_int(domain);
        self.decider.phases.add_int();
        self.decider.add_new_variables(&self.store);
        side
    }

    /// Before anything is stated: writes every step to a certificate from now on.
    pub fn certify(&mut self, proof: certificate::SharedProof) {
        self.store.certify(proof);
    }

    /// Makes it search as it would for a certificate, whether or not it writes one.
    pub fn search_certifiably(&mut self) {
        self.store.cuts_cycles = false;
    }

    /// Looks at the proof in the engine's terms, if a certificate is being written.
    pub fn translate<T>(&mut self, look: impl FnOnce(&mut Derivation) -> T) -> Option<T> {
        self.store.translate(look)
    }

    /// For a certificate: the newest integer stands for this variable of the encoder.
    pub fn name_integer(&mut self, variable: usize) {
        if let Some(log) = &mut self.store.log {
            log.add_integer(variable);
        }
    }

    pub fn new_trailed(&mut self, value: i64) -> TrailedInt {
        self.store.state.new_trailed(value)
    }

    /// The literal for an atom, made if there is none, and never retired. This works at any level.
    pub fn literal(&mut self, atom: Atom) -> Lit {
        let lit = self.lazy_literal(atom);
        self.store.order_literals.set_lazy(lit, false);
        lit
    }

    /// The same, but a new literal may be retired once no clause has it.
    #[inline]
    fn lazy_literal(&mut self, atom: Atom) -> Lit {
        let lit = self.store.lazy_literal(atom);
        self.decider.add_new_variables(&self.store);
        lit
    }

    pub fn add_clause(&mut self, lits: &[Lit]) {
        self.at_root().add_clause(lits, ClauseStatus::default());
    }

    /// At most one of the literals, which are on different variables, is true.
    pub fn add_at_most_one(&mut self, lits: &[Lit]) {
        self.at_root().add_at_most_one(lits);
    }

    pub fn add_propagator(&mut self, propagator: impl EnginePropagator + 'static) {
        self.at_root().add_propagator(Box::new(propagator), None);
    }

    /// Adds a propagator that may be skipped, with a first budget of so many ticks.
    pub fn add_optional_propagator(&mut self, propagator: impl EnginePropagator + 'static, ticks: u64) {
        self.at_root().add_propagator(Box::new(propagator), Some(ticks));
    }

    fn at_root(&mut self) -> &mut ConstraintStore {
        self.backtrack(0);
        &mut self.store
    }
}

/// Looking at the search.
impl Engine {
    pub fn propagator_count(&self) -> usize {
        self.store.propagators.len()
    }

    /// The total length of a propagator's lazy explanations. Propagators are numbered as they were added.
    pub fn explained_literals(&self, propagator: usize) -> u64 {
        self.store.propagators.explained_literals(propagator)
    }

    pub fn state(&self) -> &State {
        &self.store.state
    }

    pub fn counters(&self) -> Counters {
        self.store.counters
    }

    pub fn variable_count(&self) -> usize {
        self.store.state.variable_count()
    }

    /// Each Boolean variable, as the bound that it stands for if it does, with its VSIDS activity.
    pub fn activities(&self) -> impl Iterator<Item = (Atom, f64)> {
        (1..self.variable_count()).map(|var| {
            let lit = Lit::new(var, false);
            let bound =
                self.store.order_literals.meaning(lit).map(|(side, value)| Atom::AtLeast(side, value));
            (bound.unwrap_or(lit.into()), self.decider.activity(lit))
        })
    }

    #[cfg(test)]
    pub fn audit(&mut self) -> &mut propagation::Audit {
        &mut self.store.propagators.audit
    }
}

/// Steering the search.
impl Engine {
    /// Searches depth first and learns nothing. Such an engine takes no assumptions.
    pub fn disable_learning(&mut self) {
        self.learns = false;
    }

    /// Follows the first brancher with something to decide: always, or in turns if they `alternate` with VSIDS.
    pub fn follow(&mut self, branchers: Vec<Box<dyn Brancher>>, alternate: bool) {
        self.decider.branchers.follow(branchers, alternate);
    }

    /// Sets the only restarts that are made while the branchers are always followed.
    pub fn restart_by(&mut self, schedule: RestartSchedule) {
        self.restarts.schedule = Some(schedule);
    }

    /// Stays in stable mode, or in focused mode, and never switches.
    pub fn keep_mode(&mut self, is_stable: bool) {
        self.decider.mode.keep(is_stable);
    }

    /// Decides `lit` once, before any other choice. After that its saved phase remembers it.
    pub fn add_hint(&mut self, lit: Lit) {
        self.decider.add_hint(lit);
    }

    /// Tries `side` as large as it can be, once the literals are all set.
    pub fn prefer_large(&mut self, side: Side) {
        self.decider.phases.prefer_large(side);
    }

    /// Tries this value first for `side`, until there is a solution to follow.
    pub fn prefer_value(&mut self, side: Side, value: i64) {
        self.decider.phases.prefer_value(side, value);
    }

    /// Solution-based phase saving: steers the search towards the solution that has just been found.
    pub fn save_solution_phases(&mut self) {
        self.decider.phases.save_solution(&self.store.state);
    }

    /// From now on, decides each of these atoms that is open before any other choice.
    pub fn set_neighbourhood(&mut self, atoms: Vec<Atom>) {
        self.backtrack(0);
        self.decider.set_neighbourhood(atoms);
    }

    /// During LP branching the LP runs at every node, whatever its budget, and names what to branch on.
    pub fn set_lp_branching(&mut self, is_on: bool) {
        if self.store.propagators.lp_control.is_branching != is_on {
            self.at_root().propagators.set_lp_branching(is_on);
        }
    }

    /// From now on, the first `length` assumptions are a cube.
    pub fn enter_cube(&mut self, length: usize) {
        self.analyzer.cube_levels = length as u32;
    }

    /// Lets an engine go on, halted or not, until `stop` is due.
    pub fn resume(&mut self, stop: Stop) {
        (self.store.is_halted, self.store.stop) = (false, stop);
    }
}

/// Sharing clauses with other engines.
impl Engine {
    /// The variables made so far are the common ones.
    pub fn start_exchange(&mut self) {
        self.exchange = ClauseExchange::new(&self.store.state);
    }

    /// The facts and clauses that have been learnt since the last call.
    pub fn export(&mut self) -> Vec<Vec<Atom>> {
        self.exchange.export(self.store.state.root())
    }

    pub fn import(&mut self, clause: &[Atom]) {
        if !clause.iter().any(|&atom| self.store.state.root().holds(atom)) {
            self.backtrack(0);
            let lits: Vec<Lit> = clause.iter().map(|&atom| self.lazy_literal(atom)).collect();
            self.store.add_clause(&lits, ClauseStatus::learnt(tunables().max_shared_glue));
        }
    }
}
