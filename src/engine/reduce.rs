//! Forgetting learnt clauses by tier, and compacting the arena.

use std::cmp::Reverse;

use super::Engine;
use super::clauses::Status;
use super::watches::Target;

const INTERVAL: f64 = 500.0;
/// The share of the unused clauses that one reduction forgets.
const FORGOTTEN_PERCENT: usize = 75;

#[derive(Default)]
pub(super) struct Reductions {
    count: u32,
    last_conflicts: u64,
}

impl Engine {
    pub(super) fn reducing(&self) -> bool {
        let interval = INTERVAL * f64::from(self.reductions.count + 4).sqrt();
        self.counters.conflicts >= self.reductions.last_conflicts + interval as u64
    }

    pub(super) fn reduce(&mut self) {
        self.reductions =
            Reductions { count: self.reductions.count + 1, last_conflicts: self.counters.conflicts };
        self.backtrack(0);
        let learnt: Vec<_> =
            self.clauses.iter().filter(|&it| self.clauses.status(it).glue > Status::CORE_GLUE).collect();
        let mut unused = Vec::new();
        for clause in learnt {
            let status = self.clauses.status(clause);
            match status.grace.checked_sub(1) {
                Some(grace) => self.clauses.set_status(clause, Status { grace, ..status }),
                None => unused.push((Reverse((status.glue, self.clauses.lits(clause).len())), clause)),
            }
        }
        unused.sort_unstable();
        for &(_, clause) in &unused[..unused.len() * FORGOTTEN_PERCENT / 100] {
            self.clauses.delete(clause);
        }
        self.vivify();
        if self.settle_root() {
            self.collect_garbage();
            self.retire_rungs();
        }
    }

    /// Rebuilds the arena without deleted clauses, and without what the root has settled.
    fn collect_garbage(&mut self) {
        for list in &mut self.watches.lists {
            list.retain(|watch| {
                !matches!(watch.target(), Target::Clause(_)) && !self.state.is_true(watch.blocker)
            });
        }
        let old = std::mem::take(&mut self.clauses);
        self.clauses.words.reserve(old.words.len());
        let mut open = Vec::new();
        for clause in old.iter() {
            if old.lits(clause).iter().any(|&lit| self.state.is_true(lit)) {
                continue;
            }
            open.clear();
            open.extend(old.lits(clause).iter().filter(|&&lit| self.state.is_open(lit)));
            self.attach(&open, old.status(clause));
        }
    }
}
