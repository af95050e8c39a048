//! Two ways in which the prover adds rows up by itself, where bounds alone would be slow or too weak.

use crate::attempt::Cause;
use crate::proof::Proof;
use crate::sum::{Row, Sum, Var, side_of};

/// No row gets a larger factor, which keeps the sums within 128 bits.
const MAX_FACTOR: i128 = 1 << 12;

impl Proof {
    /// Rows such as `x < y` and `y < x` raise each other's bounds in small steps. This follows a rise back to an
    /// earlier one of its side, and activates the sum of the rows on the way if that is violated.
    pub(super) fn close_cycle(&mut self, start: usize) -> Option<()> {
        let (mut rise, mut sum, mut parts) = (start, Sum::default(), Vec::new());
        loop {
            let Cause::Row(place, target) = self.attempt.trail[rise].cause else { return None };
            let row = self.attempt.active[place].row.clone();
            let (own, wanted) = (row.sum.coefficient(target), -sum.coefficient(target));
            let factor = if parts.is_empty() { 1 } else { wanted / own };
            (self.integer(target).is_some() && (1..=MAX_FACTOR).contains(&factor)).then_some(())?;
            sum.add_multiple(factor, &row.sum);
            sum = sum.normalized();
            self.attempt.work += sum.terms.len() as u64;
            let others =
                row.sum.terms.iter().filter(|term| term.1 != target && self.integer(term.1).is_some());
            rise = others.filter_map(|&(a, var)| self.rise_before(side_of(a, var) ^ 1, rise)).max()?;
            parts.push((factor, row));
            if self.attempt.trail[rise].side == self.attempt.trail[start].side {
                break;
            }
        }
        (self.greatest(&sum) < 0).then_some(())?;
        let row = self.combine(parts);
        self.activate(&row);
        Some(())
    }

    /// Adds the negation of a claim to each new active row. Says whether one of those sums is violated; it is then active.
    pub(super) fn oppose(&mut self) -> bool {
        let Some(goal) = self.attempt.goal.clone() else { return false };
        if self.attempt.opposed == 0
            && self.greatest(&goal.sum) >= 0
            && let Some(sum) = self.violated_form(goal.sum.clone())
        {
            self.activate(&Row::new(goal.id, sum));
            return true;
        }
        while let Some(row) = self.attempt.active.get(self.attempt.opposed).map(|it| it.row.clone()) {
            self.attempt.opposed += 1;
            if row.id == 0 || row.id == goal.id {
                continue;
            }
            for (own, other) in [Some((1, 1)), self.cancelling_factors(&goal, &row)].into_iter().flatten() {
                let sum = goal.sum.clone() * own + row.sum.clone() * other;
                if let Some(sum) = self.violated_form(sum.normalized()) {
                    let id = self.write_sum(&[(own, goal.id), (other, row.id)], 1);
                    self.activate(&Row::new(id, sum));
                    return true;
                }
            }
        }
        false
    }

    /// The factors that cancel the open variable with the widest reach, unless both are 1.
    fn cancelling_factors(&self, goal: &Row, row: &Row) -> Option<(i128, i128)> {
        let width = |var: Var| -self.least(2 * var as usize) - self.least(2 * var as usize + 1);
        let opposite = row.sum.terms.iter().map(|&(b, var)| (goal.sum.coefficient(var), b, width(var)));
        let opposite = opposite.filter(|&(a, b, width)| a.signum() == -b.signum() && width > 0);
        let (a, b, _) = opposite.max_by_key(|&(a, _, width)| (width, -a.abs()))?;
        let common = num_integer::gcd(a, b);
        Some((b.abs() / common, a.abs() / common)).filter(|&(a, b)| a != b && a.max(b) <= MAX_FACTOR)
    }

    /// Expands the named sums, the newest first, until the bounds show that the inequality is violated.
    fn violated_form(&mut self, mut sum: Sum) -> Option<Sum> {
        while self.greatest(&sum) >= 0 {
            self.attempt.work += 4 * sum.terms.len() as u64;
            let may_cancel = |&&(_, var): &&(i128, Var)| {
                self.integer(var).is_some_and(|it| {
                    it.is_sum || it.bits.terms.iter().any(|bit| sum.coefficient(bit.1) != 0)
                })
            };
            let &(coefficient, var) = sum.terms.iter().rfind(may_cancel)?;
            sum.terms.push((-coefficient, var));
            sum.add_multiple(coefficient, &self.integer(var)?.parts);
            sum = sum.normalized();
        }
        Some(sum)
    }
}
