//! The support encoding of a table (Gent; Bacchus): a value needs one of its tuples, and a tuple
//! needs all its values. O(t·k) clauses for t tuples of k columns.

use std::collections::{BTreeMap, BTreeSet};

use rustsat::types::Lit;

use crate::error::Encoded;
use crate::{Encoder, Int, Sink, TRUE};

impl<S: Sink> Encoder<S> {
    pub(super) fn supports(&mut self, xs: &[Int], tuples: &[Vec<Option<i64>>]) -> Encoded {
        for &x in xs {
            self.require_direct_if_narrow(x, tuples.len())?;
        }
        let rows: Vec<Vec<Lit>> = tuples
            .iter()
            .map(|tuple| {
                xs.iter().zip(tuple).map(|(&x, cell)| cell.map_or(TRUE, |it| self.equals(x, it))).collect()
            })
            .collect();
        // With two columns, the other value stands for the tuple.
        let whole = if xs.len() > 2 { self.tuple_literals(&rows, tuples) } else { Vec::new() };
        for (column, &x) in xs.iter().enumerate() {
            let support =
                |row: usize| whole.get(row).or(rows[row].get(1 - column.min(1))).copied().unwrap_or(TRUE);
            self.require_supports(
                x,
                tuples.iter().enumerate().map(|(row, tuple)| (tuple[column], support(row))),
            );
        }
        Ok(())
    }

    /// In a column with no wildcard and no repeated value, each value stands for its tuple.
    fn tuple_literals(&mut self, rows: &[Vec<Lit>], tuples: &[Vec<Option<i64>>]) -> Vec<Lit> {
        let is_key = |&column: &usize| {
            tuples.iter().filter_map(|tuple| tuple[column]).collect::<BTreeSet<_>>().len() == tuples.len()
        };
        let Some(key) = (0..rows.first().map_or(0, Vec::len)).find(is_key) else {
            return rows.iter().map(|row| self.and(row.iter().copied())).collect();
        };
        for row in rows {
            row.iter().filter(|&&cell| cell != row[key]).for_each(|&cell| self.clause([!row[key], cell]));
        }
        rows.iter().map(|row| row[key]).collect()
    }

    pub(super) fn require_direct_if_narrow(&mut self, x: Int, mentions: usize) -> Encoded {
        if self.domain_size(x) <= (4 * mentions as u64).max(64) { self.require_direct(x) } else { Ok(()) }
    }

    /// Whatever value `x` takes, one of the literals listed with it, or with the wildcard, is true.
    pub(super) fn require_supports(&mut self, x: Int, supports: impl Iterator<Item = (Option<i64>, Lit)>) {
        let mut by_value: BTreeMap<Option<i64>, Vec<Lit>> = BTreeMap::new();
        supports.for_each(|(value, lit)| by_value.entry(value).or_default().push(lit));
        let wild = by_value.remove(&None).unwrap_or_default();
        let wild = self.or(wild);
        let listed = by_value.keys().flatten().copied().collect();
        for (value, lits) in by_value.into_iter().filter_map(|(value, lits)| Some((value?, lits))) {
            let taken = self.equals(x, value);
            self.clause(lits.into_iter().chain([!taken, wild]));
        }
        let unlisted = self.variable_domain(x).difference(&listed);
        if self.variables[x.variable()].direct.is_empty() {
            for range in unlisted.ranges() {
                let outside = [!self.at_least(x, *range.start()), !self.at_most(x, *range.end()), wild];
                self.clause(outside);
            }
        } else {
            for value in unlisted.values() {
                let taken = self.equals(x, value);
                self.clause([!taken, wild]);
            }
        }
    }
}
