//! All of an engine's propagators: adding them, running them, and asking them for explanations.

use super::budget::Budgets;
use super::derivation::{Derivation, Notes};
use super::lp_control::LpControl;
use super::propagator::{Context, Cost, EnginePropagator, Triggers};
use super::queue::PropagationQueue;
use crate::engine::clauses::ClauseDatabase;
use crate::engine::trail::{Atom, Past, Propagation, Side, State};
use crate::support::tunables::tunables;

struct Installed {
    propagator: Box<dyn EnginePropagator>,
    has_run: bool,
    is_idempotent: bool,
    /// The number of its budget, if it is optional.
    budget: Option<u32>,
    /// A guess at the work of one run.
    ticks: u32,
    explained_literals: u64,
}

#[derive(Default)]
pub(in crate::engine) struct PropagatorSet {
    installed: Vec<Installed>,
    pub(super) queue: PropagationQueue,
    pub budgets: Budgets,
    /// The propagator that solves the LP.
    lp: Option<u32>,
    pub lp_control: LpControl,
    explanation: Vec<Atom>,
    /// Present while a certificate is being written.
    pub(super) notes: Option<Notes>,
    #[cfg(test)]
    pub audit: super::audit::Audit,
}

impl PropagatorSet {
    pub fn is_empty(&self) -> bool {
        self.installed.is_empty()
    }

    pub fn len(&self) -> usize {
        self.installed.len()
    }

    pub fn explained_literals(&self, id: usize) -> u64 {
        self.installed[id].explained_literals
    }

    /// At the root. An optional propagator comes with its first budget, which opens at the time `now`.
    pub(super) fn add(
        &mut self,
        propagator: Box<dyn EnginePropagator>,
        budget: Option<u64>,
        now: u64,
        state: &mut State,
        clauses: &mut ClauseDatabase,
    ) {
        let (id, cost) = (self.installed.len() as u32, propagator.cost());
        let budget = budget.map(|ticks| self.budgets.add(cost, ticks, state.new_trailed(0), now));
        if cost == Cost::Cubic && budget.is_some() {
            self.lp = Some(id);
        }
        let mut triggers = Triggers::default();
        propagator.subscribe(&mut triggers);
        for &(lit, tag) in triggers.lits.iter().filter(|&&(lit, _)| state.is_open(lit)) {
            clauses.subscribe(lit, self.queue.subscribe_to_lit(id, tag));
        }
        for &(side, tag) in triggers.sides.iter().filter(|&&(side, _)| state.fixed(side.into()).is_none()) {
            self.queue.subscribe_to_side(side, id, tag);
        }
        let size = (triggers.lits.len() + triggers.sides.len()) as u32;
        let (ticks, is_idempotent) =
            (2 + [0, size / 4, size, size][cost as usize], propagator.is_idempotent());
        self.installed.push(Installed {
            propagator,
            has_run: false,
            is_idempotent,
            budget,
            ticks,
            explained_literals: 0,
        });
        self.queue.add_propagator(cost);
        self.queue.enqueue(id);
    }

    /// At the root.
    pub fn set_lp_branching(&mut self, is_on: bool) {
        self.lp_control = LpControl::new(is_on);
    }

    /// Whether there is an LP, and it names the decisions and the restarts.
    pub fn is_lp_branching(&self) -> bool {
        self.lp_control.is_branching && self.lp.is_some()
    }

    /// At a fixed point, after so many propagations. Queues the LP if its run is due, and says whether it is.
    #[inline]
    pub fn wake_lp(&mut self, state: &State, propagations: u64) -> bool {
        let due = self.lp.filter(|_| self.lp_control.is_run_due(state, propagations));
        due.inspect(|&lp| self.queue.enqueue(lp)).is_some()
    }

    /// The atoms that held in `past` and entail `goal`, which `propagator` inferred with this payload.
    #[inline]
    pub fn explain(&mut self, propagator: u32, payload: u32, goal: Atom, past: Past) -> &[Atom] {
        self.explanation.clear();
        self.installed[propagator as usize].propagator.explain(payload, goal, past, &mut self.explanation);
        self.installed[propagator as usize].explained_literals += self.explanation.len() as u64;
        debug_assert!(self.explanation.iter().all(|&atom| past.holds(atom)), "a reason came too late");
        &self.explanation
    }

    pub(super) fn is_difference(&self, propagator: u32, payload: u32, goal: Side, source: Side) -> bool {
        self.installed[propagator as usize].propagator.is_difference(payload, goal, source)
    }

    pub(super) fn derive(&self, propagator: u32, derivation: &mut Derivation) {
        self.installed[propagator as usize].propagator.derive(derivation);
    }

    /// The trail has been cut back to `length`.
    pub(super) fn backtrack(&mut self, length: usize) {
        self.lp_control.backtrack();
        self.queue.clear();
        self.budgets.forget_from(length);
    }

    pub(super) fn forget_root_trail(&mut self) {
        self.queue.unmute();
        self.budgets.forget_from(0);
    }

    /// Runs a propagator that the queue has just given out, and adds its work to `ticks`.
    #[inline]
    pub(super) fn run(&mut self, id: u32, state: &mut State, ticks: &mut u64) -> Propagation {
        let Installed { budget, has_run, .. } = self.installed[id as usize];
        let result = match budget {
            Some(budget) => self.run_within_budget(id, budget, state, ticks),
            None => self.call(id, has_run, 0, state, ticks),
        };
        self.queue.finish(id);
        result
    }

    fn run_within_budget(&mut self, id: u32, number: u32, state: &mut State, ticks: &mut u64) -> Propagation {
        let budget = self.budgets.refill(number, *ticks);
        let is_free = self.lp_control.is_branching && self.lp == Some(id);
        let allowance = if is_free { tunables().lp_branching_ticks } else { budget.ticks };
        let was_in_step = state.trailed(budget.is_in_step) == 1;
        state.set_trailed(budget.is_in_step, (allowance >= 0.0).into());
        if allowance < 0.0 {
            return Ok(());
        }
        let (start, before) = (state.trail().len(), *ticks);
        let result = self.call(id, was_in_step, allowance as u64, state, ticks);
        let end = state.trail().len() + usize::from(result.is_err());
        if is_free {
            self.budgets.waive(*ticks - before);
        } else {
            self.budgets.charge(number, *ticks - before, start..end);
        }
        result
    }

    /// A propagator that `is_in_step` has missed no event, and is told which of its tags have changed.
    #[inline]
    fn call(
        &mut self,
        id: u32,
        is_in_step: bool,
        allowance: u64,
        state: &mut State,
        ticks: &mut u64,
    ) -> Propagation {
        let installed = &mut self.installed[id as usize];
        #[cfg(test)]
        let start = state.trail().len();
        let mut context = Context {
            state,
            lp_control: &mut self.lp_control,
            propagator: id,
            notes: self.notes.as_mut(),
            ticks: installed.ticks,
            allowance,
            changed: is_in_step.then(|| self.queue.changed(id)),
        };
        let result = installed.propagator.propagate(&mut context);
        *ticks += u64::from(context.ticks);
        installed.has_run = true;
        self.queue.mute(id, if installed.is_idempotent { state.trail().len() } else { 0 });
        #[cfg(test)]
        self.audit.record_run(installed.propagator.as_ref(), state, start, result.is_err());
        result
    }
}
