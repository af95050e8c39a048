//! Bringing rows into an attempt, and propagating them.

use std::sync::atomic::Ordering;

use crate::attempt::{ActiveRow, Cause, Conflict, OWN_MEANINGS, Propagation, WANTED_MEANINGS};
use crate::proof::{Kind, Proof, ScopeIndex};
use crate::sum::{Id, Literal, Row, Side, Var, side_of};

/// A scope with no more rows than this joins an attempt at once, and has no index.
pub(super) const MAX_UNINDEXED_ROWS: usize = 6;

/// After so many rises of one side by rows, a cycle is looked for.
const RISES_PER_CYCLE_CHECK: u32 = 3;

impl Proof {
    pub(super) fn activate(&mut self, row: &Row) {
        let attempt = &mut self.attempt;
        if row.attempt.load(Ordering::Relaxed) != attempt.number {
            row.attempt.store(attempt.number, Ordering::Relaxed);
            attempt.queue.push_back(attempt.active.len());
            attempt.active.push(ActiveRow { row: row.clone(), is_queued: true, is_watched: false });
        }
    }

    pub(super) fn activate_scope(&mut self) {
        let rows = std::mem::take(&mut self.scopes[self.scope.0].rows);
        rows.iter().for_each(|row| self.activate(row));
        self.scopes[self.scope.0].rows = rows;
        self.attempt.has_whole_scope = true;
    }

    /// Activates the rows of the next side that is pending in this tier. False if there is none.
    pub(super) fn activate_pending(&mut self, tier: usize) -> bool {
        let Some(side) = self.attempt.pending[tier].pop_front() else { return false };
        if tier == OWN_MEANINGS || tier == WANTED_MEANINGS {
            if self.hidden.is_some() && self.visible_splits().iter().any(|x| x.var as usize == side / 2) {
                return true;
            }
            let rows = std::mem::take(&mut self.meanings[side]);
            rows.iter().for_each(|row| self.activate(row));
            self.meanings[side] = rows;
        } else if !self.attempt.has_whole_scope {
            let index = self.take_index();
            for &place in index.by_side.get(&side).into_iter().flatten() {
                self.activate(&self.scopes[self.scope.0].rows[place as usize].clone());
            }
            self.scopes[self.scope.0].index = Some(index);
        }
        true
    }

    /// The sides whose upper bounds limit a term: its own, and those of the integer that it tests.
    pub(super) fn wanted_sides(&self, coefficient: i128, var: Var) -> impl Iterator<Item = Side> + use<> {
        let own = side_of(coefficient, var);
        let tested = match self.kind(var) {
            Kind::Order { int, .. } => side_of(coefficient, int)..side_of(coefficient, int) + 1,
            Kind::Value { int, .. } => 2 * int as usize..2 * int as usize + 2,
            _ => 0..0,
        };
        tested.chain([own])
    }

    fn take_index(&mut self) -> Box<ScopeIndex> {
        let mut index = self.scopes[self.scope.0].index.take().unwrap_or_default();
        let rows = &self.scopes[self.scope.0].rows;
        for (place, row) in rows.iter().enumerate().skip(index.length) {
            // A row with a flag is also listed under what the flag depends on.
            let flags = row.sum.terms.iter().filter(|term| matches!(self.kind(term.1), Kind::Flag));
            let behind = flags
                .flat_map(|&(a, var)| &self.meanings[side_of(a, var)][0].sum.terms)
                .filter(|term| !matches!(self.kind(term.1), Kind::Flag));
            let indirect = behind
                .flat_map(|&(a, var)| self.wanted_sides(a, var))
                .filter(|&side| self.integer((side / 2) as Var).is_some());
            for side in row.sum.terms.iter().flat_map(|&(a, var)| self.wanted_sides(a, var)).chain(indirect) {
                let rows = index.by_side.entry(side).or_default();
                rows.extend((rows.last() != Some(&(place as u32))).then_some(place as u32));
            }
            index.by_fingerprint.insert(self.fingerprint(&row.sum), row.id);
        }
        index.length = rows.len();
        index
    }

    /// The rows of the scope that may want a side to be large.
    pub(crate) fn rows_wanting(&mut self, side: Side) -> Vec<Row> {
        if self.scopes[self.scope.0].rows.len() <= MAX_UNINDEXED_ROWS {
            return self.scopes[self.scope.0].rows.clone();
        }
        let index = self.take_index();
        let scope = &mut self.scopes[self.scope.0];
        let places = scope.index.insert(index).by_side.get(&side).into_iter().flatten();
        places.map(|&place| scope.rows[place as usize].clone()).collect()
    }

    pub(crate) fn find_in_scope(&mut self, fingerprint: u128) -> Option<Id> {
        let rows = &self.scopes[self.scope.0].rows;
        if rows.len() <= MAX_UNINDEXED_ROWS {
            return rows.iter().find(|row| self.fingerprint(&row.sum) == fingerprint).map(Row::id);
        }
        let index = self.take_index();
        self.scopes[self.scope.0].index.insert(index).by_fingerprint.get(&fingerprint).copied()
    }

    fn watch(&mut self, place: usize, row: &Row) {
        self.attempt.watchers.resize_with(self.attempt.watchers.len().max(self.lower.len()), Vec::new);
        for &(coefficient, var) in &row.sum.terms {
            self.wanted_sides(coefficient, var).for_each(|side| {
                let attempt = &mut self.attempt;
                if attempt.watchers[side].is_empty() {
                    attempt.watched.push(side);
                    if !self.meanings[side].is_empty() {
                        attempt.pending[WANTED_MEANINGS].push_back(side);
                    }
                }
                attempt.watchers[side].push(place as u32);
            });
        }
    }

    /// Bounds each term of an active row by what the others leave to it.
    pub(super) fn visit(&mut self, place: usize) -> Propagation {
        let active = &mut self.attempt.active[place];
        let (row, is_watched) = (active.row.clone(), std::mem::replace(&mut active.is_watched, true));
        active.is_queued = false;
        self.attempt.work += 4 + row.sum.terms.len() as u64;
        if !is_watched {
            self.watch(place, &row);
        }
        let slack = self.greatest(&row.sum);
        if slack < 0 {
            return Err(Conflict::Row(place));
        }
        for &(coefficient, var) in &row.sum.terms {
            let (side, weight) = (side_of(coefficient, var), coefficient.abs());
            if self.integer(var).is_none() {
                if weight > slack && !self.is_true(!Literal::of(side)) {
                    self.assign(Literal::of(side), Cause::Row(place, var))?;
                }
            } else if weight * -(self.lower[side ^ 1] + self.lower[side]) > slack {
                let rise = self.attempt.trail.len();
                self.raise(side, -self.lower[side ^ 1] - slack / weight, Cause::Row(place, var))?;
                if self.attempt.trail[rise].rank % RISES_PER_CYCLE_CHECK == RISES_PER_CYCLE_CHECK - 1 {
                    self.attempt.suspect = Some(rise);
                }
            }
        }
        Ok(())
    }
}
