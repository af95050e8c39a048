//! Cutting slow cycles short. Difference constraints that form a positive cycle raise their bounds in
//! small steps until a domain is empty. The conditions on the cycle are a conflict on their own.

use super::Engine;
use super::atom::{Atom, Side};
use super::reason::Why;
use super::state::{Event, Propagation};

/// A bound that has risen so many times on one level is under suspicion.
pub(super) const CREEP: u32 = 8;
const LONGEST_CYCLE: usize = 200;

impl Engine {
    /// Fails if the event was caused, through differences, by a weaker bound on its own side.
    #[cold]
    pub(super) fn cut_cycle(&mut self, mut index: usize) -> Propagation {
        let Event { side, rank, to: mut need, origin, .. } = self.state.events[index];
        let first = self.state.histories[side.index()][(rank + 1 - CREEP) as usize] as usize;
        if self.state.events[first].origin.level != origin.level {
            return Ok(());
        }
        // Each step's bound, and where its conditions start.
        let mut path: Vec<(Side, i64, usize)> = Vec::new();
        let mut conditions = Vec::new();
        while path.len() < LONGEST_CYCLE && index >= first {
            let side = self.state.events[index].side;
            if let Some(step) = path.iter().find(|step| step.0 == side && step.1 > need) {
                let reason = self.state.store(conditions.drain(step.2..));
                return self.state.fail(Atom::FALSE, reason);
            }
            path.push((side, need, conditions.len()));
            let Some(source) = self.step_back(index, need) else { break };
            conditions.append(&mut self.explanation);
            (index, need) = source;
        }
        Ok(())
    }

    /// The latest event from which this one follows by a difference, and how much of it is needed. The rest
    /// of the explanation is left in its buffer.
    fn step_back(&mut self, index: usize, need: i64) -> Option<(usize, i64)> {
        let Event { side, origin, .. } = self.state.events[index];
        let Why::Deferred { propagator, payload } = origin.reason.unpack() else { return None };
        let (propagator, past) = (&self.propagators[propagator as usize], self.state.before(origin.position));
        self.explanation.clear();
        propagator.explain(payload, Atom::AtLeast(side, need), past, &mut self.explanation);
        self.counters.ticks += self.explanation.len() as u64;
        let sources = self.explanation.iter().enumerate().filter_map(|(place, &atom)| match atom {
            Atom::AtLeast(source, value) => {
                Some((self.state.event_for(source, value)?, value, source, place))
            }
            Atom::Lit(_) => None,
        });
        let (index, need, source, place) = sources.max()?;
        self.explanation.swap_remove(place);
        propagator.is_difference(payload, side, source).then_some((index, need))
    }
}
