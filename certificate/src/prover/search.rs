//! The prover's loop: propagate, bring in more rows, and split cases when all that is not enough.

use super::rows::MAX_UNINDEXED_ROWS;
use crate::attempt::{
    Cause, Conflict, Effort, OWN_MEANINGS, Propagation, ROWS_OF_INTEGERS, ROWS_OF_LITERALS, Refutation,
    WANTED_MEANINGS,
};
use crate::proof::Proof;
use crate::sum::{Literal, Row, Sum, Term, Var, side_of};

/// The most cases that may be nested.
const MAX_DEPTH: usize = 2000;

impl Proof {
    /// `goal` is what follows from the negation of the clause's flag, if the clause is a claim.
    pub(crate) fn refute(
        &mut self,
        clause: &[Literal],
        goal: Option<Row>,
        effort: Effort,
    ) -> Option<Refutation> {
        self.begin(effort);
        let refutation = match self.assume_false(clause).and_then(|()| self.activate_first_rows(goal)) {
            Err(conflict) => Some(self.justify(conflict)),
            Ok(()) => self.search(0),
        };

        self.undo(0);
        refutation
    }

    /// Looks at the bounds that hold if the clause is false. `None` if that is plainly impossible.
    pub fn assuming<T>(&mut self, clause: &[Literal], look: impl FnOnce(&Proof) -> T) -> Option<T> {
        self.begin(Effort::NO_SPLITS);
        let seen =
            (!clause.contains(&Literal::TRUE) && self.assume_false(clause).is_ok()).then(|| look(self));
        self.undo(0);
        seen
    }

    fn begin(&mut self, effort: Effort) {
        let attempt = &mut self.attempt;
        attempt.number += 1;
        (attempt.effort, attempt.work, attempt.has_whole_scope, attempt.goal) =
            (effort, 0, self.hidden.is_some(), None);
        attempt.active.clear();
        attempt.queue.clear();
        attempt.pending.iter_mut().for_each(|pending| pending.clear());
        attempt.watched.drain(..).for_each(|side| attempt.watchers[side].clear());
    }

    /// The last literal is mostly the one that was inferred, so its rows are the first to join.
    fn assume_false(&mut self, clause: &[Literal]) -> Propagation {
        clause.iter().rev().try_for_each(|&literal| {
            // It may hold at the root, or leave the bounds of its integer as they are. Its rows are wanted all the same.
            self.wanted_sides(if literal.is_negated() { 1 } else { -1 }, literal.var())
                .filter(|&side| !self.meanings[side].is_empty())
                .for_each(|side| self.attempt.pending[OWN_MEANINGS].push_back(side));
            if self.is_true(!literal) {
                self.attempt.pending[ROWS_OF_LITERALS].push_back(literal.side());
                return Ok(());
            }
            self.assign(!literal, Cause::Assumed(!literal))
        })
    }

    /// Most clauses follow from a single row, so these are tried for a conflict before anything is inferred.
    fn activate_first_rows(&mut self, goal: Option<Row>) -> Propagation {
        for place in (self.hidden.unwrap_or_default().0..self.focus.len()).rev() {
            self.activate(&self.focus[place].clone());
        }
        if self.scopes[self.scope.0].rows.len() <= MAX_UNINDEXED_ROWS && self.hidden.is_none() {
            self.activate_scope();
        }
        if let Some(goal) = &goal {
            // A row that implies the claim shares its variables.
            let terms = goal.sum.terms.iter().take(2);
            self.attempt.pending[ROWS_OF_LITERALS].extend(terms.map(|&(a, var)| side_of(a, var) ^ 1));
        }
        self.attempt.goal = goal;
        let violated = self.attempt.active.iter().position(|it| self.greatest(&it.row.sum) < 0);
        violated.map_or(Ok(()), |row| Err(Conflict::Row(row)))
    }

    fn is_exhausted(&self) -> bool {
        self.attempt.work > self.attempt.effort.max_work
    }

    /// With `is_thorough` it reaches a fixed point of the whole scope, and otherwise of the rows nearby.
    fn propagate(&mut self, is_thorough: bool) -> Propagation {
        while !self.is_exhausted() {
            if let Some(rise) = self.attempt.suspect.take() {
                self.close_cycle(rise);
            } else if self.activate_pending(OWN_MEANINGS) {
            } else if let Some(row) = self.attempt.queue.pop_front() {
                self.visit(row)?;
            } else if self.oppose()
                || self.activate_pending(ROWS_OF_LITERALS)
                || self.activate_pending(WANTED_MEANINGS)
            {
            } else if !is_thorough || self.attempt.has_whole_scope {
                break;
            } else if !self.activate_pending(ROWS_OF_INTEGERS) {
                self.activate_scope();
            }
        }
        Ok(())
    }

    fn search(&mut self, depth: usize) -> Option<Refutation> {
        loop {
            let propagated =
                self.propagate(false).and_then(|()| match self.first_open(self.visible_splits()) {
                    None => self.propagate(true),
                    Some(_) => Ok(()),
                });
            if let Err(conflict) = propagated {
                return Some(self.justify(conflict));
            } else if self.is_exhausted() || !self.attempt.effort.may_split || depth > MAX_DEPTH {
                return None;
            }
            let preferred = self
                .first_open(self.visible_splits())
                .or_else(|| self.first_open(&self.scopes[self.scope.0].splits));
            let side = preferred.or_else(|| self.most_constrained())?;
            let (case, length) = (self.upper_half(side), self.attempt.trail.len());
            self.attempt.opposed = 0;
            let refutation = match self.assign(case, Cause::Assumed(case)) {
                Err(conflict) => self.justify(conflict),
                Ok(()) => self.search(depth + 1)?,
            };
            self.undo(length);
            if !refutation.clause.contains(&!case) {
                return Some(refutation);
            }
            let id = self.write_clause(&refutation.clause, &refutation.hints);
            self.activate(&Row::new(id, (Sum::of(refutation.clause) - 1).normalized()));
        }
    }

    pub(super) fn visible_splits(&self) -> &[Term] {
        &self.splits[self.hidden.unwrap_or_default().1..]
    }

    fn is_open(&self, var: Var) -> bool {
        self.least(2 * var as usize) < -self.least(2 * var as usize + 1)
    }

    fn first_open(&self, terms: &[Term]) -> Option<usize> {
        terms.iter().find(|x| self.is_open(x.var)).map(|x| side_of(x.scale, x.var))
    }

    /// The narrowest open variable of the undecided row that has the fewest. Definitions of sums come last.
    fn most_constrained(&mut self) -> Option<usize> {
        let mut best = None;
        for row in self.attempt.active.iter().map(|active| &active.row) {
            let open = row.sum.terms.iter().filter(|term| self.is_open(term.1));
            let width = |var: Var| -self.least(2 * var as usize + 1) - self.least(2 * var as usize);
            let reach: i128 = open.clone().map(|&(a, var)| a.abs() * width(var)).sum();
            let narrowest = open.clone().map(|&(a, var)| (width(var), -a.abs(), side_of(a, var))).min();
            if let Some((width, _, side)) = narrowest.filter(|_| self.greatest(&row.sum) < reach) {
                let choice = (width > 1, row.id == 0, open.count(), width, side);
                best = Some(best.map_or(choice, |best| choice.min(best)));
            }
            self.attempt.work += row.sum.terms.len() as u64;
        }
        Some(best?.4)
    }

    fn upper_half(&mut self, side: usize) -> Literal {
        self.bound_literal(side, (self.least(side) - self.least(side ^ 1)).div_euclid(2) + 1)
    }

    /// Values for the auxiliary integers of the scope that satisfy its rows, once all other integers are fixed.
    pub(crate) fn find_auxiliaries(&mut self) -> Option<Vec<(Var, i128)>> {
        self.begin(Effort { max_work: u64::MAX, may_split: true });
        self.activate_scope();
        let (auxiliaries, mut cases) = (self.auxiliaries().to_vec(), Vec::<(usize, Literal)>::new());
        let mut progress = Ok(());
        let values = loop {
            if progress.and_then(|()| self.propagate(true)).is_err() {
                let Some((length, case)) = cases.pop() else { break None };
                self.undo(length);
                progress = self.assign(!case, Cause::Assumed(!case));
            } else if let Some(side) = self.first_open(&auxiliaries) {
                let case = self.upper_half(side);
                cases.push((self.attempt.trail.len(), case));
                progress = self.assign(case, Cause::Assumed(case));
            } else {
                break Some(auxiliaries.iter().map(|x| (x.var, self.lower[2 * x.var as usize])).collect());
            }
        };
        self.undo(0);
        values
    }
}
