//! The ladder: an interval's count is the difference of two prefix counts, so the pyramid can go.
//!
//! Unit propagation is range consistent; `docs/encodings.md` has the proofs. AtMostNValue takes
//! O(n·d·K) clauses for a count up to K. AtLeastNValue keeps the counters of the intervals that can
//! overflow, and takes O(n³·d).

use crate::counter::Counter;
use crate::error::Encoded;
use crate::intervals::{Cells, Channel};
use crate::{Encoder, Int, Sink};

pub(super) fn values_cost(cells: &Cells, most: usize) -> u64 {
    (cells.steps + cells.len() as u64).saturating_mul(2 * most as u64 + 6)
}

pub(super) fn repeats_cost(cells: &Cells, n: usize, slack: usize) -> u64 {
    let sums = (cells.len() as u64 * n.min(cells.len()) as u64).saturating_mul((slack as u64 + 1).pow(2) / 4);
    cells.overflow_cost(n, slack).saturating_add(sums)
}

impl<S: Sink> Encoder<S> {
    /// `P(u)` for u from 0 to d: a count over the first u cells, which `most(u)` bounds.
    fn prefix_counts(&mut self, cells: &Cells, allowed: &Counter, most: fn(usize) -> usize) -> Vec<Counter> {
        let mut prefixes = vec![Counter::default()];
        prefixes.extend((1..=cells.len()).map(|u| self.new_counter(most(u).min(allowed.most()))));
        for (prefix, next) in prefixes.iter().zip(prefixes[1..].iter().chain([allowed])) {
            self.sum_at_most(prefix, &Counter::default(), next);
        }
        prefixes
    }

    pub(super) fn ladder_of_values(&mut self, xs: &[Int], cells: &Cells, allowed: &Counter) -> Encoded {
        self.afford([values_cost(cells, allowed.most())])?;
        let used = self.new_lits(cells.len());
        let prefixes = self.prefix_counts(cells, allowed, |u| u);
        for (pair, &is_used) in prefixes.windows(2).zip(&used) {
            for k in 0..=pair[0].most() {
                self.clause([!is_used, !pair[0].at_least(k), pair[1].at_least(k + 1)]);
            }
        }
        for &x in xs {
            let steps = self.steps(x, cells);
            // T: the number of used values below x.
            let below = self.new_counter(prefixes[steps[steps.len() - 1].cell].most());
            for step in steps {
                let (before, through) = (&prefixes[step.cell], &prefixes[step.cell + 1]);
                for k in 1..=before.most() {
                    self.clause([!step.from, !before.at_least(k), below.at_least(k)]);
                }
                for k in 0..=below.most().min(through.most()) {
                    self.clause([!step.up_to, !below.at_least(k), through.at_least(k + 1)]);
                }
                let is_here = self.lies_in(x, step, cells);
                self.clause([!is_here, used[step.cell]]);
            }
        }
        Ok(())
    }

    /// `P(l − 1) + E(l, u) ≤ P(u)`, where P counts the variables that repeat a value.
    pub(super) fn ladder_of_repeats(&mut self, xs: &[Int], cells: &Cells, allowed: &Counter) -> Encoded {
        self.afford([repeats_cost(cells, xs.len(), allowed.most())])?;
        let prefixes = self.prefix_counts(cells, allowed, |_| usize::MAX);
        self.for_crowded_intervals(xs, cells, Channel::Range, |this, (first, last), capacity, lits| {
            let excess = this.new_counter(allowed.most().min(lits.len() - capacity));
            this.tally_at_most(lits, &excess.plus(capacity));
            this.sum_at_most(&prefixes[first], &excess, &prefixes[last + 1]);
        })
    }
}
