//! The constraint store: variables, clauses and propagators, and propagation to their common fixed point.
//! Clauses and bounds go first, and then the propagators, cheapest first. It makes no choices.

use encodings::Domain;

use super::counters::Counters;
use super::cycles::{RISES_PER_CYCLE_CHECK, cut_cycle};
use super::proof_log::ProofLog;
use super::propagator::EnginePropagator;
use super::set::PropagatorSet;
use crate::engine::clauses::{ClauseDatabase, ClauseStatus};
use crate::engine::trail::{
    Atom, Entry, Inconsistency, Lit, OrderLiterals, Propagation, Reason, Side, State, Why,
};
use crate::support::stop::Stop;
use crate::support::tunables::tunables;

/// Propagator runs between two looks at the clock.
const RUNS_BETWEEN_POLLS: u32 = 1 << 12;

pub(in crate::engine) struct ConstraintStore {
    pub state: State,
    pub order_literals: OrderLiterals,
    pub clauses: ClauseDatabase,
    pub propagators: PropagatorSet,
    pub counters: Counters,
    /// Whether the root has a conflict.
    pub is_refuted: bool,
    /// Whether `stop` has been seen to be due.
    pub is_halted: bool,
    pub stop: Stop,
    /// Present while a certificate is being written.
    pub log: Option<Box<ProofLog>>,
    /// Whether it looks for cycles of inferences. Their conflicts have no derivation.
    pub cuts_cycles: bool,
    /// The first entry of the trail that is not yet propagated.
    head: usize,
}

impl ConstraintStore {
    /// It has the true literal and the integer zero.
    pub fn new(stop: Stop) -> ConstraintStore {
        let (mut clauses, mut propagators) = (ClauseDatabase::default(), PropagatorSet::default());
        clauses.add_var();
        propagators.queue.add_int();
        ConstraintStore {
            state: State::new(),
            order_literals: OrderLiterals::new(),
            clauses,
            propagators,
            counters: Counters::default(),
            is_refuted: false,
            is_halted: false,
            stop,
            log: None,
            cuts_cycles: true,
            head: 0,
        }
    }

    /// From now on, writes every step to a certificate.
    pub fn certify(&mut self, proof: certificate::SharedProof) {
        self.cuts_cycles = false;
        (self.log, self.propagators.notes) = (Some(Box::new(ProofLog::new(proof))), Some(Default::default()));
    }

    pub fn new_lit(&mut self) -> Lit {
        self.clauses.add_var();
        self.order_literals.add_var();
        self.state.new_lit()
    }

    /// The domain is not empty.
    pub fn new_int(&mut self, domain: &Domain) -> Side {
        let side = self.state.new_int(domain.min(), domain.max());
        self.order_literals.add_int();
        self.propagators.queue.add_int();
        if domain.size() <= tunables().max_eager_order_literals {
            for (below, above) in domain.values().zip(domain.values().skip(1)) {
                self.new_order_literal(side, below, above);
            }
        } else {
            for (below, above) in domain.ranges().zip(domain.ranges().skip(1)) {
                self.new_order_literal(side, *below.end(), *above.start());
            }
        }
        side
    }

    fn new_order_literal(&mut self, side: Side, below: i64, above: i64) -> Lit {
        let lit = self.new_lit();
        self.order_literals.define(lit, side, below, above);
        lit
    }

    /// The literal for an atom, at any level. If there is none it makes a lazy literal.
    pub fn lazy_literal(&mut self, atom: Atom) -> Lit {
        let (side, value) = match atom {
            Atom::Lit(lit) => return lit,
            Atom::AtLeast(side, value) => (side, value),
        };
        if let Some(lit) = self.order_literals.find(side, value) {
            return lit;
        }
        let state = &self.state;
        let settled = [(side, value, false), (-side, 1 - value, true)]
            .into_iter()
            .find(|&(side, value, _)| state.lower(side) >= value);
        let late = match settled.map(|(side, value, negated)| (state.event_for(side, value), negated)) {
            Some((None, negated)) => return Lit::new(0, negated),
            Some((Some(event), negated)) => Some((state.events()[event].origin, negated)),
            None => None,
        };
        let lit = self.new_order_literal(side, value - 1, value);
        self.order_literals.set_lazy(lit, true);
        if let Some((origin, negated)) = late {
            self.state.assign_late(Lit::new(lit.var(), negated), origin);
        }
        lit
    }

    /// At the root.
    pub fn add_clause(&mut self, lits: &[Lit], status: ClauseStatus) {
        let mut open: Vec<Lit> = lits.iter().copied().filter(|&lit| !self.state.is_false(lit)).collect();
        open.sort_unstable();
        open.dedup();
        if open.iter().any(|&lit| self.state.is_true(lit)) || open.windows(2).any(|pair| pair[0] == !pair[1])
        {
            return;
        }
        self.log_given(lits, &open);
        match open[..] {
            [] => self.is_refuted = true,
            [unit] => self.state.assign(unit, Reason::GIVEN),
            _ => drop(self.clauses.attach(&open, status)),
        }
    }

    /// At the root. The literals are on different variables.
    pub fn add_at_most_one(&mut self, lits: &[Lit]) {
        let Some(&chosen) = lits.iter().find(|&&lit| self.state.is_true(lit)) else {
            self.log_group(lits);
            return self.clauses.attach_at_most_one(lits);
        };
        for &lit in lits.iter().filter(|&&lit| lit != chosen) {
            self.add_clause(&[!lit], ClauseStatus::default());
        }
    }

    /// At the root. An optional propagator comes with its first budget, in ticks.
    pub fn add_propagator(&mut self, propagator: Box<dyn EnginePropagator>, budget: Option<u64>) {
        if let Some(log) = &mut self.log {
            log.scopes.push(log.proof.lock().scope());
        }
        self.propagators.add(propagator, budget, self.counters.ticks, &mut self.state, &mut self.clauses);
    }

    pub fn open_level(&mut self) {
        self.state.open_level();
        self.propagators.lp_control.candidates.clear();
    }

    pub fn decide(&mut self, lit: Lit) {
        self.open_level();
        self.state.assign(lit, Reason::GIVEN);
    }

    /// Undoes every level above `level`, of which there is at least one, and shows each literal that was true.
    #[inline]
    pub fn backtrack(&mut self, level: u32, on_unassign: impl FnMut(Lit)) {
        self.state.backtrack(level, on_unassign);
        self.head = self.state.trail().len();
        self.propagators.backtrack(self.head);
        if let Some(log) = &mut self.log {
            log.asked.clear();
        }
    }

    /// Looks at the clock, and says whether the store is halted.
    pub fn poll(&mut self) -> bool {
        self.is_halted |= self.stop.is_due();
        self.is_halted
    }

    /// At the root. False if propagation fails, or is halted.
    pub fn propagate_root(&mut self) -> bool {
        debug_assert_eq!(self.state.level(), 0);
        self.is_refuted = self.is_refuted || self.propagate().is_err();
        !self.is_refuted && !self.is_halted
    }

    /// Ends short of the fixed point only if the store is halted.
    pub fn propagate(&mut self) -> Propagation {
        let is_at_root = self.state.level() == 0;
        let mut is_done = self.propagate_a_while().inspect_err(|_| {
            if is_at_root {
                self.log_root(true)
            }
        })?;
        while !is_done && !self.poll() {
            // The root keeps no history, which cycle detection needs. So a long propagation goes on one level up.
            if is_at_root {
                self.open_level();
            }
            let progress = self.propagate_a_while();
            if is_at_root {
                self.log_root(progress.is_err());
                self.state.merge_into_root();
                self.forget_root_trail();
            }
            is_done = progress?;
        }
        Ok(())
    }

    /// Says whether it has reached the fixed point.
    fn propagate_a_while(&mut self) -> Result<bool, Inconsistency> {
        for _ in 0..RUNS_BETWEEN_POLLS {
            self.propagate_trail()?;
            if self.state.level() == 0 {
                self.forget_root_trail();
            }
            let Some(propagator) = self.propagators.queue.next() else { return Ok(true) };
            self.propagators.run(propagator, &mut self.state, &mut self.counters.ticks)?;
        }
        self.propagate_trail().map(|()| false)
    }

    /// Unit propagation, and channelling between bounds and order literals. It only wakes the propagators.
    fn propagate_trail(&mut self) -> Propagation {
        let ConstraintStore {
            state, order_literals, clauses, propagators, counters, head, cuts_cycles, ..
        } = self;
        while let Some(&node) = state.trail().get(*head) {
            match node.entry() {
                Entry::Lit(lit) => {
                    if let Some((side, value)) = order_literals.meaning(lit) {
                        state.set_bound(side, value, Why::Lit(lit).into())?;
                    }
                    let wake = |subscription| propagators.queue.wake_for_lit(subscription, *head);
                    clauses.propagate(lit, state, &mut counters.ticks, wake)?;
                }
                Entry::Event(index) => {
                    let event = state.events()[index];
                    order_literals.channel(state, event.side, event.from, event.to)?;
                    if event.rank % RISES_PER_CYCLE_CHECK == RISES_PER_CYCLE_CHECK - 1 && *cuts_cycles {
                        cut_cycle(index, state, propagators, &mut counters.ticks)?;
                    }
                    counters.ticks += 2 + propagators.queue.wake_for_side(event.side, *head) as u64 / 4;
                }
            }
            *head += 1;
            counters.propagations += 1;
        }
        Ok(())
    }

    fn forget_root_trail(&mut self) {
        self.log_root(false);
        if let Some(log) = &mut self.log {
            log.derived = 0;
        }
        self.state.forget_root_trail();
        self.propagators.forget_root_trail();
        self.head = 0;
    }
}
