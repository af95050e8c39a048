//! Reading and raising bounds. An order literal has no state of its own: it is read off its integer. So is a value
//! literal, unless it has been set.

use crate::attempt::{Cause, Conflict, OWN_MEANINGS, Propagation, ROWS_OF_INTEGERS, ROWS_OF_LITERALS, Rise};
use crate::proof::{Kind, Proof};
use crate::sum::{Literal, Side, Sum, Term, Var, side_of};

/// The present, as a place on the trail.
pub(super) const NOW: usize = usize::MAX;

impl Proof {
    /// Whether the literal is known to hold: at the root, or under the assumptions of [`Proof::assuming`].
    #[inline]
    pub fn is_true(&self, literal: Literal) -> bool {
        self.holds_by(literal, |side| self.lower[side])
    }

    /// The lower bound that is known for a term.
    pub fn min(&self, x: Term) -> i128 {
        x.offset + x.scale.abs() * self.least(side_of(x.scale, x.var))
    }

    /// The upper bound that is known for a term.
    pub fn max(&self, x: Term) -> i128 {
        -self.min(-x)
    }

    /// The upper bound of a sum. It is negative if the inequality is violated.
    pub fn greatest(&self, sum: &Sum) -> i128 {
        sum.terms
            .iter()
            .fold(sum.constant, |total, &(a, var)| total - a.abs() * self.least(side_of(a, var) ^ 1))
    }

    #[inline]
    pub(super) fn least(&self, side: Side) -> i128 {
        match self.variables[side / 2].kind {
            Kind::Order { .. } | Kind::Value { .. } => {
                Literal::of(side).bound() - i128::from(!self.is_true(Literal::of(side)))
            }
            _ => self.lower[side],
        }
    }

    /// The last rise of a side before a place on the trail.
    pub(super) fn rise_before(&self, side: Side, place: usize) -> Option<usize> {
        let mut rise = (*self.attempt.latest.get(side)?)? as usize;
        while rise >= place {
            rise = self.attempt.trail[rise].previous? as usize;
        }
        Some(rise)
    }

    #[inline]
    pub(super) fn lower_before(&self, side: Side, place: usize) -> i128 {
        if place == NOW {
            return self.lower[side];
        }
        let (mut lower, mut rise) = (self.lower[side], self.attempt.latest.get(side).copied().flatten());
        while let Some(later) =
            rise.filter(|&it| it as usize >= place).map(|it| &self.attempt.trail[it as usize])
        {
            (lower, rise) = (later.from, later.previous);
        }
        lower
    }

    pub(super) fn held(&self, literal: Literal, place: usize) -> bool {
        self.holds_by(literal, |side| self.lower_before(side, place))
    }

    #[inline(always)]
    fn holds_by(&self, literal: Literal, lower: impl Fn(Side) -> i128) -> bool {
        let is_set = || lower(literal.side()) >= literal.bound();
        match (&self.variables[literal.var() as usize].kind, literal.is_negated()) {
            (&Kind::Order { int, above, .. }, false) => lower(2 * int as usize) >= above,
            (&Kind::Order { int, below, .. }, true) => lower(2 * int as usize + 1) >= -below,
            (&Kind::Value { int, value, .. }, is_negated) => {
                let (min, max) = (lower(2 * int as usize), -lower(2 * int as usize + 1));
                (if is_negated { value < min || max < value } else { (min, max) == (value, value) })
                    || is_set()
            }
            _ => is_set(),
        }
    }

    pub(super) fn assign(&mut self, literal: Literal, cause: Cause) -> Propagation {
        if self.is_true(literal) {
            return Ok(());
        }
        self.attempt.pending[ROWS_OF_LITERALS].push_back((!literal).side());
        if let Some((side, value)) = self.bound_of(literal) {
            return self.raise(side, value, cause);
        }
        let is_false = self.is_true(!literal);
        self.record(literal.side(), literal.bound(), cause);
        match self.kind(literal.var()) {
            _ if is_false => Err(Conflict::Crossed),
            Kind::Value { int, value, .. } => {
                for (side, bound) in [(2 * int as usize, value), (2 * int as usize + 1, -value)] {
                    if !literal.is_negated() {
                        self.raise(side, bound, Cause::Taken(literal))?;
                    } else if self.lower[side] == bound {
                        self.raise(side, bound + 1, Cause::Excluded(!literal))?;
                    }
                }
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// Raises the bound of an integer's side, and then past the values that are excluded.
    pub(super) fn raise(&mut self, side: Side, mut to: i128, mut cause: Cause) -> Propagation {
        while to > self.lower[side] {
            to = self.rounded_up(side, to);
            self.record(side, to, cause);
            self.attempt.pending[ROWS_OF_INTEGERS].push_back(side ^ 1);
            if to > -self.lower[side ^ 1] {
                return Err(Conflict::Crossed);
            } else if let Some(excluded) = self.excluded_value(side, to) {
                (to, cause) = (to + 1, Cause::Excluded(excluded));
            } else if to == -self.lower[side ^ 1] {
                let taken = self.value_literals.get(&((side / 2) as Var, self.lower[side & !1]));
                self.attempt.pending[ROWS_OF_LITERALS].extend(taken.map(|&literal| (!literal).side()));
            }
        }
        Ok(())
    }

    fn record(&mut self, side: Side, to: i128, cause: Cause) {
        let attempt = &mut self.attempt;
        if side >= attempt.latest.len() {
            attempt.latest.resize(self.lower.len(), None);
        }
        let previous = attempt.latest[side].replace(attempt.trail.len() as u32);
        let rank = previous.map_or(0, |previous| attempt.trail[previous as usize].rank + 1);
        let from = std::mem::replace(&mut self.lower[side], to);
        attempt.trail.push(Rise { side, from, to, previous, rank, cause, is_needed: false });
        if !self.meanings[side].is_empty() {
            attempt.pending[OWN_MEANINGS].push_back(side);
        }
        for &row in attempt.watchers.get(side ^ 1).into_iter().flatten() {
            if !std::mem::replace(&mut attempt.active[row as usize].is_queued, true) {
                attempt.queue.push_back(row as usize);
            }
        }
    }

    pub(super) fn undo(&mut self, length: usize) {
        for rise in self.attempt.trail.drain(length..).rev() {
            (self.lower[rise.side], self.attempt.latest[rise.side]) = (rise.from, rise.previous);
        }
        (self.attempt.suspect, self.attempt.opposed) = (None, 0);
    }
}
