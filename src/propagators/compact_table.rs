//! Compact-Table (Demeulenaere et al.), with wildcards (Verhaeghe et al.). Domain consistent.
//!
//! The tuples that are still possible are a sparse bit set. A value goes when none of its tuples is
//! left, and the reason is a greedy cover of those tuples by what killed them.

use std::ops::Range;

use super::bits;
use crate::engine::{Atom, Cell, Context, Cost, Engine, Lit, Past, Propagation, Propagator, Triggers};

pub(crate) struct CompactTable {
    words: usize,
    /// Each column's places in `values`.
    columns: Vec<Range<usize>>,
    values: Vec<Value>,
    /// For each value, the tuples that have it; then for each column, those with a wildcard there.
    masks: Vec<u64>,
    alive: Vec<Cell>,
    /// The places of the words, of which the first `limit` are not zero.
    order: Vec<usize>,
    limit: Cell,
}

struct Value {
    lit: Lit,
    column: usize,
    /// The word in which a support was last found.
    residue: usize,
}

impl CompactTable {
    /// Each column lists its values in ascending order, with their literals.
    pub fn new(
        engine: &mut Engine,
        domains: &[Vec<(i64, Lit)>],
        tuples: &[Vec<Option<i64>>],
    ) -> CompactTable {
        let (words, mut columns, mut values) = (tuples.len().div_ceil(64), Vec::new(), Vec::new());
        for (column, domain) in domains.iter().enumerate() {
            columns.push(values.len()..values.len() + domain.len());
            values.extend(domain.iter().map(|&(_, lit)| Value { lit, column, residue: 0 }));
        }
        let (mut masks, mut all) = (vec![0; (values.len() + columns.len()) * words], vec![0; words]);
        for (row, tuple) in tuples.iter().enumerate() {
            bits::toggle(&mut all, row);
            for (column, cell) in tuple.iter().enumerate() {
                let place =
                    |value| columns[column].start + domains[column].partition_point(|entry| entry.0 < value);
                bits::toggle(&mut masks[cell.map_or(values.len() + column, place) * words..], row);
            }
        }
        let alive = all.into_iter().map(|word| engine.new_cell(word as i64)).collect();
        CompactTable {
            words,
            columns,
            values,
            masks,
            alive,
            order: (0..words).collect(),
            limit: engine.new_cell(words as i64),
        }
    }

    fn mask(&self, place: usize) -> &[u64] {
        &self.masks[place * self.words..][..self.words]
    }

    /// One word of the tuples that allow a value.
    fn supports(&self, value: usize, word: usize) -> u64 {
        self.mask(value)[word] | self.mask(self.values.len() + self.values[value].column)[word]
    }

    fn remove_tuples_of(&mut self, context: &mut Context, value: usize) {
        let mut limit = context.cell(self.limit) as usize;
        for place in (0..limit).rev() {
            let word = self.order[place];
            let left = context.cell(self.alive[word]) & !self.mask(value)[word] as i64;
            context.set_cell(self.alive[word], left);
            if left == 0 {
                limit -= 1;
                self.order.swap(place, limit);
            }
        }
        context.set_cell(self.limit, limit as i64);
    }
}

impl Propagator for CompactTable {
    fn subscribe(&self, wake: &mut Triggers) {
        self.values.iter().enumerate().for_each(|(place, value)| wake.tagged(place).on_true(!value.lit));
    }

    fn cost(&self) -> Cost {
        Cost::Linear
    }

    fn propagate(&mut self, context: &mut Context) -> Propagation {
        match context.changed {
            Some(values) => values.iter().for_each(|&value| self.remove_tuples_of(context, value as usize)),
            None => (0..self.values.len()).for_each(|value| {
                if context.is_false(self.values[value].lit) {
                    self.remove_tuples_of(context, value);
                }
            }),
        }
        let limit = context.cell(self.limit) as usize;
        for value in 0..self.values.len() {
            let Value { lit, residue, .. } = self.values[value];
            let has_support =
                |&word: &usize| context.cell(self.alive[word]) as u64 & self.supports(value, word) != 0;
            if context.is_false(lit) || has_support(&residue) {
                continue;
            }
            match self.order[..limit].iter().copied().find(has_support) {
                Some(word) => self.values[value].residue = word,
                None => context.infer(!lit, value)?,
            }
        }
        Ok(())
    }

    fn explain(&self, payload: u32, _goal: Atom, past: Past, because: &mut Vec<Atom>) {
        let target = payload as usize;
        let supports = (0..self.words).map(|word| (word, self.supports(target, word)));
        let mut left: Vec<(usize, u64)> = supports.filter(|entry| entry.1 != 0).collect();
        let others = self.columns.iter().filter(|column| !column.contains(&target)).flat_map(Range::clone);
        // Facts are free, and a value that is taken kills more than one that is gone.
        for (state, is_taken) in [(past.root(), false), (past, true), (past, false)] {
            for value in others.clone() {
                let lit = if is_taken { self.values[value].lit } else { !self.values[value].lit };
                if left.is_empty() {
                    return;
                } else if !state.is_true(lit) {
                    continue;
                }
                let (own, wild) =
                    (self.mask(value), self.mask(self.values.len() + self.values[value].column));
                let killed = |word: usize| if is_taken { !(own[word] | wild[word]) } else { own[word] };
                if left.iter().any(|&(word, tuples)| tuples & killed(word) != 0) {
                    left.retain_mut(|(word, tuples)| {
                        *tuples &= !killed(*word);
                        *tuples != 0
                    });
                    because.push(lit.into());
                }
            }
        }
    }
}
