//! Optional propagators: dear ones, for constraints that others enforce too. Each must pay its way.
//!
//! One runs while it is in credit. It earns a small share of all the work, and a reward for each conflict
//! that it has a part in. So it runs at every node where it decides the search, and rarely where it does not.

use std::ops::Range;

use super::propagator::{Cost, Propagator};
use super::state::{Cell, Propagation};
use super::{Counters, Engine};

/// The propagators of one cost share one part in this many of the others' work.
const INCOME: f64 = 16.0;
/// The most that can be saved up, in rewards.
const MOST_SAVINGS: f64 = 200.0;
/// What a conflict is worth, in the others' work for an average one. One from a linear program prunes more.
const WORTH: f64 = 2.0;
const CUBIC_WORTH: f64 = 6.0;
/// For each run of a propagator whose advice the search is taking.
const ADVISERS_CREDIT: f64 = 300_000.0;

struct Account {
    propagator: u32,
    cost: Cost,
    credit: f64,
    /// The others' work, and the conflict, for which it was last paid.
    paid_until: u64,
    rewarded_for: u64,
    /// 1 if it has missed no event on this branch.
    is_in_step: Cell,
}

#[derive(Default)]
pub(super) struct Accounts {
    accounts: Vec<Account>,
    by_cost: [u32; 4],
    spent: u64,
    /// The parts of the trail that optional propagators have written. A failure is one entry more.
    spans: Vec<(Range<usize>, u32)>,
}

impl Accounts {
    pub fn advisers(&self) -> impl Iterator<Item = u32> {
        self.accounts.iter().filter(|account| account.cost == Cost::Cubic).map(|account| account.propagator)
    }

    #[inline]
    pub fn forget_from(&mut self, position: usize) {
        while self.spans.pop_if(|span| span.0.start >= position).is_some() {}
    }

    /// Conflict analysis has used the inference at `position`.
    #[inline]
    pub fn reward(&mut self, position: usize, counters: Counters) {
        let place = self.spans.partition_point(|span| span.0.end <= position);
        let Some((_, account)) = self.spans.get(place).filter(|span| span.0.start <= position) else {
            return;
        };
        let account = &mut self.accounts[*account as usize];
        if std::mem::replace(&mut account.rewarded_for, counters.conflicts) != counters.conflicts {
            let worth = if account.cost == Cost::Cubic { CUBIC_WORTH } else { WORTH };
            let reward = worth * (counters.ticks - self.spent) as f64 / counters.conflicts as f64;
            account.credit = (account.credit + reward).min(account.credit.max(MOST_SAVINGS * reward));
        }
    }
}

impl Engine {
    /// Adds a propagator that may be skipped, with so many ticks to start on.
    pub fn add_optional_propagator(&mut self, propagator: impl Propagator + 'static, credit: u64) {
        let (cost, is_in_step) = (propagator.cost(), self.new_cell(0));
        let Accounts { accounts, by_cost, spent, .. } = &mut self.accounts;
        let (number, paid_until) = (accounts.len() as u32, self.counters.ticks - *spent);
        accounts.push(Account {
            propagator: self.propagators.len() as u32,
            cost,
            credit: credit as f64,
            paid_until,
            rewarded_for: 0,
            is_in_step,
        });
        by_cost[cost as usize] += 1;
        self.schedule_propagator(Box::new(propagator), Some(number));
    }

    pub(super) fn run_if_solvent(&mut self, propagator: u32, number: u32) -> Propagation {
        let Accounts { accounts, by_cost, spent, .. } = &mut self.accounts;
        let (account, others) = (&mut accounts[number as usize], self.counters.ticks - *spent);
        let unpaid = others - std::mem::replace(&mut account.paid_until, others);
        account.credit += unpaid as f64 / (INCOME * f64::from(by_cost[account.cost as usize]));
        let is_advising = self.state.takes_advice && account.cost == Cost::Cubic;
        let (credit, cell) = (if is_advising { ADVISERS_CREDIT } else { account.credit }, account.is_in_step);
        let was_in_step = self.state.cell(cell) == 1;
        self.state.write_cell(cell, (credit >= 0.0).into());
        if credit < 0.0 {
            return Ok(());
        }
        let (start, before) = (self.state.trail.len(), self.counters.ticks);
        let result = self.run(propagator, was_in_step, credit as u64);
        let (end, ticks) =
            (self.state.trail.len() + usize::from(result.is_err()), self.counters.ticks - before);
        self.accounts.spent += ticks;
        if !is_advising {
            self.accounts.accounts[number as usize].credit -= ticks as f64;
            self.accounts.spans.extend((end > start).then_some((start..end, number)));
        }
        result
    }
}
