//! AllDifferent and global cardinality by a counter for each interval (Bessiere, Katsirelos,
//! Narodytska, Quimper and Walsh, "Decompositions of All Different, Global Cardinality and Related
//! Constraints").
//!
//! Unit propagation is bounds or range consistent, as the channel is. AllDifferent takes O(n³·d)
//! clauses, as only intervals of fewer than n values can overflow; global cardinality takes O(n²·d²).

use super::{Cells, Channel};
use crate::counter::Counter;
use crate::error::Encoded;
use crate::{Encoder, Int, Lit, Relation, Sink, TRUE};

impl Cells {
    /// About the clauses that count `n` variables in every interval that they can overflow by `slack`.
    pub fn overflow_cost(&self, n: usize, slack: usize) -> u64 {
        let (widest, slack) = (n.min(self.len()) as u64, slack as u64);
        let counted = self.steps.saturating_mul(widest).min(self.intervals().saturating_mul(n as u64));
        counted.saturating_mul((widest + slack).min(n as u64) * 2 / 3 + 4)
    }

    pub(super) fn cardinality_cost(&self, n: usize) -> u64 {
        self.intervals().saturating_mul(2 * (n as u64 + 1).pow(2))
    }

    fn own_cell(&self, value: i64) -> Option<usize> {
        self.find(value).filter(|&cell| self.capacity(cell, cell) == 1)
    }
}

impl<S: Sink> Encoder<S> {
    /// Calls `visit` for each interval that more variables may enter than it has values: with its first
    /// and last cell, its capacity, and the literals for lying in it.
    pub(crate) fn for_crowded_intervals(
        &mut self,
        xs: &[Int],
        cells: &Cells,
        channel: Channel,
        mut visit: impl FnMut(&mut Self, (usize, usize), usize, &[Lit]),
    ) -> Encoded {
        let membership = self.membership(xs, cells, xs.len(), channel)?;
        for first in 0..cells.len() {
            for last in (first..cells.len()).take_while(|&last| cells.capacity(first, last) < xs.len()) {
                let (lits, capacity) = (membership.within(first, last), cells.capacity(first, last));
                if lits.len() > capacity {
                    visit(self, (first, last), capacity, &lits);
                }
            }
        }
        Ok(())
    }

    /// `Σᵢ A(i, l, u) ≤ u − l + 1`
    pub(crate) fn hall_intervals(&mut self, xs: &[Int], cells: &Cells, channel: Channel) -> Encoded {
        self.afford([cells.overflow_cost(xs.len(), 0)])?;
        self.for_crowded_intervals(xs, cells, channel, |this, _, capacity, lits| {
            this.tally_at_most(lits, &Counter::default().plus(capacity));
        })
    }

    /// For each cell, the most of `n` variables that the counts let into it.
    pub(super) fn rooms(&self, cells: &Cells, n: usize, counts: &[(i64, Int)]) -> Vec<usize> {
        let mut rooms = vec![n; cells.len()];
        for &(value, count) in counts {
            if let Some(cell) = cells.own_cell(value) {
                rooms[cell] = self.max(count).clamp(0, rooms[cell] as i64) as usize;
            }
        }
        rooms
    }

    /// `N(l, u) = Σᵢ A(i, l, u)`, with `N(v, v)` the count of `v`.
    pub(crate) fn hall_cardinality(
        &mut self,
        xs: &[Int],
        counts: &[(i64, Int)],
        channel: Channel,
    ) -> Encoded {
        let values: Vec<i64> = counts.iter().map(|count| count.0).collect();
        let cells = self.cells(xs, &values)?;
        let (n, d) = (xs.len(), cells.len());
        let mut counts_of = vec![Vec::new(); d];
        for &(value, count) in counts {
            match cells.own_cell(value) {
                Some(cell) => counts_of[cell].push(count),
                None => self.compare(TRUE, count, Relation::Equal, Int::constant(0))?,
            }
        }
        let rooms = self.rooms(&cells, n, counts);
        self.afford([cells.cardinality_cost(n)])?;
        let membership = self.membership(xs, &cells, d, channel)?;

        // The intervals that end at the previous cell, by their first cell, and those that start at 0.
        let (mut shorter, mut prefixes): (Vec<Counter>, Vec<Counter>) = Default::default();
        for last in 0..d {
            let (mut totals, mut room) = (Vec::new(), rooms[..=last].iter().sum::<usize>());
            for (first, first_room) in rooms[..=last].iter().enumerate() {
                let lits = membership.within(first, last);
                let total = self.new_counter(lits.len().min(room));
                self.tally_equals(&lits, &total);
                totals.push(total);
                room -= first_room;
            }
            for (first, shorter) in shorter.iter().enumerate() {
                // N(1, u) = N(1, k) + N(k + 1, u)
                self.sum_equals(&prefixes[first], &totals[first + 1], &totals[0]);
                // The counts are variables, so their sum over an interval has to follow their bounds.
                if first > 0 {
                    self.sum_equals(shorter, &totals[last], &totals[first]);
                }
            }
            for &count in &counts_of[last] {
                let count = self.as_counter(count, totals[last].most() + 1);
                self.sum_equals(&totals[last], &Counter::default(), &count);
            }
            prefixes.push(totals[0].clone());
            shorter = totals;
        }
        Ok(())
    }
}
