//! The pyramid decompositions: AtMostNValue by equations (4) to (15), AtLeastNValue by (16) to (19).
//!
//! Unit propagation is bounds consistent (Theorems 3 and 4), or range consistent with that channel.
//! The pyramid's sums take O(d²·K²) clauses for counts up to K, and the channel O(n·d²).

use crate::counter::Counter;
use crate::error::Encoded;
use crate::intervals::{Cells, Channel, Step};
use crate::{Encoder, Error, Int, Lit, Sink};

/// A counter for each interval of cells, by its first cell and then its length.
struct Pyramid(Vec<Vec<Counter>>);

impl Pyramid {
    fn at(&self, first: usize, last: usize) -> &Counter {
        &self.0[first][last - first]
    }

    fn is_used(&self, first: usize, last: usize) -> Lit {
        self.at(first, last).at_least(1)
    }
}

impl<S: Sink> Encoder<S> {
    /// (6) and (7), or (18) and (19). `most` bounds an interval's counter by its number of cells.
    fn pyramid(
        &mut self,
        cells: &Cells,
        allowed: &Counter,
        most: fn(usize) -> usize,
    ) -> Result<Pyramid, Error> {
        let (d, height) = (cells.len(), allowed.most() as u64 + 2);
        self.afford([cells.intervals(), height, height])?;
        let mut counter = |length: usize| self.new_counter(most(length).min(allowed.most()));
        let pyramid = Pyramid((0..d).map(|first| (1..=d - first).map(&mut counter).collect()).collect());
        for u in 1..d {
            (0..u).for_each(|k| self.sum_equals(pyramid.at(0, k), pyramid.at(k + 1, u), pyramid.at(0, u)));
        }
        self.sum_at_most(pyramid.at(0, d - 1), &Counter::default(), allowed);
        Ok(pyramid)
    }

    /// (4) to (7).
    pub(super) fn pyramid_by_intervals(&mut self, xs: &[Int], cells: &Cells, allowed: &Counter) -> Encoded {
        let membership = self.membership(xs, cells, cells.len(), Channel::Bounds)?;
        let pyramid = self.pyramid(cells, allowed, |length| length)?;
        membership.all().for_each(|(l, u, is_within)| self.clause([!is_within, pyramid.is_used(l, u)]));
        Ok(())
    }

    /// (6) to (10), and for range consistency (11) to (15).
    pub(super) fn pyramid_by_bounds(
        &mut self,
        xs: &[Int],
        cells: &Cells,
        allowed: &Counter,
        channel: Channel,
    ) -> Encoded {
        self.afford([cells.steps, cells.len() as u64, if channel == Channel::Range { 2 } else { 1 }])?;
        let pyramid = self.pyramid(cells, allowed, |length| length)?;
        let base: Vec<Lit> = (0..cells.len()).map(|cell| pyramid.is_used(cell, cell)).collect();
        self.tally_equals(&base, pyramid.at(0, cells.len() - 1));
        for &x in xs {
            let steps = self.steps(x, cells);
            for (place, l) in steps.iter().enumerate() {
                for u in &steps[place..] {
                    self.clause([!l.from, !u.up_to, pyramid.is_used(l.cell, u.cell)]);
                }
            }
            if channel == Channel::Range {
                self.empty_unused_intervals(x, &steps, cells, &pyramid);
            }
        }
        Ok(())
    }

    fn empty_unused_intervals(&mut self, x: Int, steps: &[Step], cells: &Cells, pyramid: &Pyramid) {
        // (11) to (13): `blocks[k][j]` is B for the 2ᵏ steps from j on.
        let mut blocks: Vec<Vec<Lit>> =
            vec![steps.iter().map(|&step| self.lies_in(x, step, cells)).collect()];
        for k in 0..steps.len().ilog2() as usize {
            let doubled = self.new_lits(steps.len() + 1 - (2 << k));
            for (j, &whole) in doubled.iter().enumerate() {
                self.clause([whole, !blocks[k][j]]);
                self.clause([whole, !blocks[k][j + (1 << k)]]);
            }
            blocks.push(doubled);
        }
        // (14) and (15), which coincide if the length is a power of two.
        for l in 0..steps.len() {
            for u in l..steps.len() {
                let (k, is_used) =
                    ((u - l + 1).ilog2() as usize, pyramid.is_used(steps[l].cell, steps[u].cell));
                self.clause([is_used, !blocks[k][l]]);
                if !(u - l + 1).is_power_of_two() {
                    self.clause([is_used, !blocks[k][u + 1 - (1 << k)]]);
                }
            }
        }
    }

    /// (16) to (19).
    pub(super) fn pyramid_of_repeats(
        &mut self,
        xs: &[Int],
        cells: &Cells,
        allowed: &Counter,
        channel: Channel,
    ) -> Encoded {
        let pyramid = self.pyramid(cells, allowed, |_| usize::MAX)?;
        self.afford([cells.overflow_cost(xs.len(), allowed.most())])?;
        self.for_crowded_intervals(xs, cells, channel, |this, (l, u), capacity, lits| {
            this.tally_at_most(lits, &pyramid.at(l, u).plus(capacity));
        })
    }
}
