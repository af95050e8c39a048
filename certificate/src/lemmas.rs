//! What a derivation asks for: clauses and inequalities from the prover, and sums of rows.

use std::ops::RangeInclusive;

use crate::attempt::{Effort, Refutation};
use crate::proof::{Fault, Proof, Scope};
use crate::sum::{Id, Literal, Row, Sum, Term, at_most};

/// The rows and splits that were in focus at some time.
#[derive(Clone, Copy, Default)]
pub struct Focus(usize, usize, Option<(usize, usize)>);

/// Steering the prover.
impl Proof {
    /// Makes the rows of this scope the ones that clauses are derived from, and empties the focus.
    pub fn enter(&mut self, scope: Scope) {
        self.scope = scope;
        self.restore_focus(Focus::default());
    }

    /// The scope that was entered last.
    pub fn scope(&self) -> Scope {
        self.scope
    }

    /// Has the prover try this row before those of the scope.
    pub fn focus_on(&mut self, row: Row) {
        self.focus.push(row);
    }

    /// Focuses on the rows to which the statement gave these labels.
    pub fn focus_on_labels(&mut self, labels: RangeInclusive<i64>) {
        let scope = &self.scopes[self.scope.0];
        self.focus.extend(scope.parts.range(labels).flat_map(|part| &scope.rows[part.1.clone()]).cloned());
    }

    /// Whether the statement has given labels to any rows of the scope.
    pub fn has_labels(&self) -> bool {
        !self.scopes[self.scope.0].parts.is_empty()
    }

    /// Derives an inequality and focuses on it, unless the bounds at the root say as much.
    pub fn focus_on_claim(&mut self, conditions: &[Literal], inequality: Sum) {
        if self.greatest(&(inequality.clone() * -1).normalized()) > 0 {
            let row = self.claim(conditions, inequality);
            self.focus.push(row);
        }
    }

    /// Focuses on the rows that say that a named sum equals its parts.
    pub fn focus_on_parts(&mut self, sum: Term) {
        if self.integer(sum.var).is_some() {
            self.focus.extend(self.meanings[2 * sum.var as usize..][..2].iter().flatten().cloned());
        }
    }

    /// Has the prover split cases on these, in order, as soon as the focus leads no further.
    pub fn split_on(&mut self, terms: impl IntoIterator<Item = impl Into<Term>>) {
        self.splits.extend(terms.into_iter().map(Into::into));
    }

    /// Until the focus is restored, has the prover use only the definitions and what comes into focus from now on. It does not
    /// look into the terms that it is told to split on.
    pub fn confine(&mut self) {
        self.hidden = Some((self.focus.len(), self.splits.len()));
    }

    /// Runs a derivation, and then restores the focus.
    pub fn focused<T>(&mut self, derive: impl FnOnce(&mut Proof) -> T) -> T {
        let focus = self.saved_focus();
        let result = derive(self);
        self.restore_focus(focus);
        result
    }

    /// Derives a lower bound of a term, which the prover then knows at the root.
    pub fn establish_min(&mut self, x: Term, min: i128) {
        if self.min(x) < min {
            self.focused(|proof| {
                proof.focus_on_claim(&[], at_most(Term::constant(min), x));
                let bound = proof.at_least(x, min);
                proof.establish(bound);
            });
        }
    }

    /// The focus as it is now.
    pub fn saved_focus(&self) -> Focus {
        Focus(self.focus.len(), self.splits.len(), self.hidden)
    }

    /// Drops what has come into focus since.
    pub fn restore_focus(&mut self, focus: Focus) {
        self.focus.truncate(focus.0);
        self.splits.truncate(focus.1);
        self.hidden = focus.2;
    }

    /// Adds a derived row to the current scope, for good.
    pub fn add_to_scope(&mut self, row: Row) {
        self.keep_row(&row);
        self.scopes[self.scope.0].rows.push(row);
    }

    /// Keeps a row under a key.
    pub fn remember(&mut self, key: (usize, i64), row: Row) -> Row {
        self.keep_row(&row);
        self.remembered.insert(key, row.clone());
        row
    }

    /// The row that is kept under a key.
    pub fn recall(&self, key: (usize, i64)) -> Option<Row> {
        self.remembered.get(&key).cloned()
    }
}

/// The clause without repeats and without `FALSE`, in order. `None` if it always holds.
pub(crate) fn simplified(clause: &[Literal]) -> Option<Vec<Literal>> {
    let mut clause: Vec<Literal> = clause.iter().copied().filter(|&it| it != Literal::FALSE).collect();
    clause.sort_unstable();
    clause.dedup();
    (clause.first() != Some(&Literal::TRUE) && clause.windows(2).all(|pair| pair[0] != !pair[1]))
        .then_some(clause)
}

/// Deriving.
impl Proof {
    /// A constraint that is violated if all the literals are false, and so serves as that clause in a hint.
    pub fn lemma(&mut self, clause: &[Literal]) -> Id {
        match self.refute_or_fail(clause, None) {
            None => 0,
            Some(Refutation { hints, .. }) if hints.len() <= 1 => hints.first().copied().unwrap_or(0),
            Some(Refutation { clause, hints }) => self.write_clause(&clause, &hints),
        }
    }

    fn refute_or_fail(&mut self, clause: &[Literal], goal: Option<Row>) -> Option<Refutation> {
        if self.is_over() || clause.contains(&Literal::TRUE) {
            return None;
        }
        let refutation = self.refute(clause, goal, Effort::FULL);
        if refutation.is_none() {
            self.fail(Fault::Underivable);
        }
        refutation
    }

    /// Whether the prover soon finds the clause. If so, it is now in the scope.
    pub fn try_clause(&mut self, clause: &[Literal]) -> bool {
        let Some(clause) = simplified(clause).filter(|_| !self.is_over()) else { return true };
        let refutation = self.refute(&clause, None, Effort::MODEST);
        refutation.map(|it| self.clause_row(clause, &it.hints)).map(|row| self.add_to_scope(row)).is_some()
    }

    /// The row that says that one of the literals is true. One that is repeated counts once.
    pub fn clause(&mut self, clause: &[Literal]) -> Row {
        let Some(clause) = simplified(clause) else { return Row::new(0, Sum::default()) };
        let pair = <[Literal; 2]>::try_from(&clause[..]).ok();
        if let Some(&id) = pair.and_then(|pair| self.binary_clauses.get(&pair)) {
            return Row::new(id, (Sum::of(clause) - 1).normalized());
        }
        let hints = self.refute_or_fail(&clause, None).map(|it| it.hints).unwrap_or_default();
        let row = self.clause_row(clause, &hints);
        self.binary_clauses.extend(pair.map(|pair| (pair, row.id)));
        row
    }

    fn clause_row(&mut self, clause: Vec<Literal>, hints: &[Id]) -> Row {
        let id = if self.is_over() { 0 } else { self.write_clause(&clause, hints) };
        Row::new(id, (Sum::of(clause) - 1).normalized())
    }

    /// The row that says that the inequality holds if all the conditions do.
    pub fn claim(&mut self, conditions: &[Literal], inequality: Sum) -> Row {
        self.claim_with(conditions, inequality, Effort::FULL).unwrap_or_else(|| {
            self.fail(Fault::Underivable);
            Row::new(0, Sum::default())
        })
    }

    /// Like [`claim`](Self::claim), if the prover soon finds it.
    pub fn try_claim(&mut self, conditions: &[Literal], inequality: Sum) -> Option<Row> {
        self.claim_with(conditions, inequality, Effort::MODEST)
    }

    /// The inequality as a row, if the focus or the scope has it, however its sums are named.
    pub fn find(&mut self, inequality: &Sum) -> Option<Row> {
        let fingerprint = self.fingerprint(inequality);
        let in_focus = self.focus.iter().rfind(|row| self.fingerprint(&row.sum) == fingerprint).map(Row::id);
        let id = in_focus.or_else(|| self.find_in_scope(fingerprint))?;
        Some(Row::new(id, inequality.clone().normalized()))
    }

    pub(crate) fn claim_with(
        &mut self,
        conditions: &[Literal],
        inequality: Sum,
        effort: Effort,
    ) -> Option<Row> {
        let inequality = inequality.normalized();
        let target = self.conditional(conditions, inequality.clone());
        if self.is_over() || self.fingerprint(&target) >> 64 == 0 {
            // The terms cancel, and a constant that is not negative is left.
            return Some(Row::new(0, target));
        } else if self.floor(&target) >= 0 {
            return Some(self.write_trivial(target));
        } else if let Some(found) = self.find(&target) {
            return Some(found);
        }
        let flag = self.flag(inequality);
        let [meaning, negation] = [flag, !flag].map(|it| self.meanings[it.side()][0].clone());
        let clause: Vec<Literal> = conditions.iter().map(|&it| !it).chain([flag]).collect();
        let Some(clause) = simplified(&clause) else { return Some(meaning) };
        let hints = self.refute(&clause, Some(negation), effort)?.hints;
        let clause = self.clause_row(clause, &hints);
        Some(self.combine([(meaning.sum.coefficient(flag.var()).abs(), clause), (1, meaning)]))
    }

    /// The inequality, if `divisor` times its negation contradicts the row and the bounds at the root. That is a Chvátal-Gomory
    /// rounding of the row.
    pub fn round(&mut self, row: Row, divisor: i128, inequality: Sum) -> Option<Row> {
        let flag = self.flag(inequality.clone().normalized());
        let sum = self.combine([(divisor, self.meanings[(!flag).side()][0].clone()), (1, row)]);
        self.focused(|proof| {
            proof.confine();
            proof.focus_on(sum);
            proof.claim_with(&[], inequality, Effort::NO_SPLITS)
        })
    }

    /// The sum of some rows.
    pub fn add_up(&mut self, rows: impl IntoIterator<Item = Row>) -> Row {
        self.combine(rows.into_iter().map(|row| (1, row)))
    }

    /// The sum of multiples of rows. No factor is negative.
    pub fn combine(&mut self, multiples: impl IntoIterator<Item = (i128, Row)>) -> Row {
        self.combine_and_divide(multiples, 1)
    }

    /// The same, divided by a number that divides every coefficient, with the constant rounded down.
    pub fn combine_and_divide(
        &mut self,
        multiples: impl IntoIterator<Item = (i128, Row)>,
        divisor: i128,
    ) -> Row {
        let (mut sum, mut parts) = (Sum::default(), Vec::new());
        for (factor, row) in multiples {
            sum.add_multiple(factor, &row.sum);
            parts.push((factor, row.id));
        }
        let mut sum = sum.normalized();
        let divisor = if sum.terms.iter().all(|term| term.0 % divisor == 0) { divisor } else { 1 };
        sum.terms.iter_mut().for_each(|term| term.0 /= divisor);
        sum.constant = sum.constant.div_euclid(divisor);
        Row::new(if self.is_over() { 0 } else { self.write_sum(&parts, divisor) }, sum)
    }
}
