//! Which propagators an event wakes, and the order in which they run.

use std::collections::VecDeque;

use super::Engine;
use super::atom::Side;
use super::propagator::{Context, Cost, Propagator, Triggers};
use super::state::Propagation;
use super::watches::{Target, Watch};

const NO_TAG: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Subscription {
    propagator: u32,
    tag: u32,
}

struct Slot {
    cost: Cost,
    queued: bool,
    has_run: bool,
    idempotent: bool,
    /// An optional propagator's account.
    account: Option<u32>,
    /// A guess at the work of one run.
    ticks: u32,
}

#[derive(Default)]
pub(super) struct Schedule {
    slots: Vec<Slot>,
    changed: Vec<Vec<u32>>,
    by_side: Vec<Vec<Subscription>>,
    by_lit: Vec<Subscription>,
    queues: [VecDeque<u32>; 4],
    /// An idempotent propagator that has just run, and the length of the trail after it.
    muted: (u32, usize),
}

impl Schedule {
    pub fn add_int(&mut self) {
        self.by_side.extend([Vec::new(), Vec::new()]);
    }

    /// Wakes a propagator for the event at `position` of the trail.
    #[inline]
    fn wake(&mut self, Subscription { propagator, tag }: Subscription, position: usize) {
        if position < self.muted.1 && propagator == self.muted.0 {
            return;
        }
        if tag != NO_TAG {
            self.changed[propagator as usize].push(tag);
        }
        let slot = &mut self.slots[propagator as usize];
        if !slot.queued {
            slot.queued = true;
            self.queues[slot.cost as usize].push_back(propagator);
        }
    }

    pub fn wake_for_lit(&mut self, subscription: u32, position: usize) {
        self.wake(self.by_lit[subscription as usize], position);
    }

    /// Returns the number of subscribers.
    pub fn wake_for_side(&mut self, side: Side, position: usize) -> usize {
        let subscribers = std::mem::take(&mut self.by_side[side.index()]);
        subscribers.iter().for_each(|&subscription| self.wake(subscription, position));
        self.by_side[side.index()] = subscribers;
        self.by_side[side.index()].len()
    }

    pub fn next(&mut self) -> Option<u32> {
        self.queues.iter_mut().find_map(VecDeque::pop_front)
    }

    pub fn unmute(&mut self) {
        self.muted.1 = 0;
    }

    pub fn clear(&mut self) {
        while let Some(propagator) = self.next() {
            self.slots[propagator as usize].queued = false;
            self.changed[propagator as usize].clear();
        }
        self.unmute();
    }
}

impl Engine {
    pub fn add_propagator(&mut self, propagator: impl Propagator + 'static) {
        self.schedule_propagator(Box::new(propagator), None);
    }

    pub(super) fn schedule_propagator(&mut self, propagator: Box<dyn Propagator>, account: Option<u32>) {
        self.backtrack(0);
        let id = self.propagators.len() as u32;
        let mut triggers = Triggers::default();
        propagator.subscribe(&mut triggers);
        let subscription = |tag: Option<u32>| Subscription { propagator: id, tag: tag.unwrap_or(NO_TAG) };
        let schedule = &mut self.schedule;
        for &(lit, tag) in triggers.lits.iter().filter(|&&(lit, _)| self.state.is_open(lit)) {
            self.watches.add(lit, Watch::new(Target::Subscription(schedule.by_lit.len() as u32)));
            schedule.by_lit.push(subscription(tag));
        }
        for &(side, tag) in
            triggers.sides.iter().filter(|&&(side, _)| self.state.fixed(side.into()).is_none())
        {
            schedule.by_side[side.index()].push(subscription(tag));
        }
        let cost = propagator.cost();
        let size = (triggers.lits.len() + triggers.sides.len()) as u32;
        let ticks = 2 + [0, size / 4, size, size][cost as usize];
        schedule.slots.push(Slot {
            cost,
            queued: false,
            has_run: false,
            idempotent: propagator.is_idempotent(),
            account,
            ticks,
        });
        schedule.changed.push(Vec::new());
        schedule.wake(subscription(None), usize::MAX);
        self.propagators.push(propagator);
    }

    pub(super) fn wake_advisers(&mut self) {
        self.state.advice.clear();
        for propagator in self.accounts.advisers() {
            self.schedule.wake(Subscription { propagator, tag: NO_TAG }, usize::MAX);
        }
    }

    pub(super) fn run_propagator(&mut self, propagator: u32) -> Propagation {
        let Slot { account, has_run, .. } = self.schedule.slots[propagator as usize];
        let result = match account {
            Some(account) => self.run_if_solvent(propagator, account),
            None => self.run(propagator, has_run, 0),
        };
        self.schedule.changed[propagator as usize].clear();
        self.schedule.slots[propagator as usize].queued = false;
        result
    }

    #[inline]
    pub(super) fn run(&mut self, propagator: u32, is_in_step: bool, allowance: u64) -> Propagation {
        let slot = &mut self.schedule.slots[propagator as usize];
        #[cfg(test)]
        let start = self.state.trail.len();
        let changed = is_in_step.then_some(self.schedule.changed[propagator as usize].as_slice());
        let mut context =
            Context { state: &mut self.state, propagator, ticks: slot.ticks, allowance, changed };
        let result = self.propagators[propagator as usize].propagate(&mut context);
        self.counters.ticks += u64::from(context.ticks);
        slot.has_run = true;
        self.schedule.muted = (propagator, if slot.idempotent { self.state.trail.len() } else { 0 });
        #[cfg(test)]
        self.audit_inferences(start, result.is_err());
        result
    }
}
