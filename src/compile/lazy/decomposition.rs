//! Lazy decomposition (Abío and Stuckey): a sum whose explanations fill the conflicts gets its clauses too. Learnt
//! clauses can then speak of its partial sums, which can make a proof exponentially shorter.

use encodings::{LinearEncoding, Relation};

use crate::compile::LazyCompiler;
use crate::compile::compiler::UndecomposedSum;
use crate::model::Method;
use crate::rewrite::{Constraint, Linear, Term};
use crate::support::tunables::tunables;

impl LazyCompiler<'_> {
    /// The constraint's propagators are those from `first` on.
    pub(super) fn note_undecomposed(&mut self, constraint: &Constraint, linear: &Linear, first: usize) {
        let (flat, terms) = (self.flat, linear.terms.len() as u64);
        if !self.mixes_modes || self.is_certified() || terms < tunables().min_decomposed_terms {
            return;
        }
        let (min, max) = flat.sum_range(&linear.terms);
        let constant = i128::from(linear.constant);
        let values = u64::try_from((constant - min).min(max - constant).max(0) + 1).unwrap_or(u64::MAX);
        let steps =
            linear.terms.iter().fold(0u64, |sum, term| sum.saturating_add(flat.size(Term::of(term.1)) - 1));
        let sides = if linear.relation == Relation::Equal { 2 } else { 1 };
        let clauses = values.saturating_mul(steps.max(values)).saturating_mul(2 * sides);
        let place = flat.constraints.element_offset(constraint);
        if let Some(place) = place.filter(|_| clauses <= tunables().max_decomposed_clauses) {
            let propagators = first..self.engine().propagator_count();
            self.undecomposed.push(UndecomposedSum { place, propagators, clauses });
        }
    }

    /// Encodes the sums whose explanations have been long, in all, beside their clauses. `haste` multiplies that length.
    pub fn decompose_active_sums(&mut self, haste: u64) {
        let (flat, mut sums) = (self.flat, std::mem::take(&mut self.undecomposed));
        sums.retain(|sum| {
            let explained: u64 = sum.propagators.clone().map(|id| self.engine().explained_literals(id)).sum();
            let is_due = haste * explained / tunables().explained_literals_per_clause > sum.clauses;
            if is_due {
                self.engine().backtrack(0);
                // If the clauses do not fit, the propagators go on alone.
                self.encode(&flat.constraints[sum.place], Some(Method::Linear(LinearEncoding::Totalizer)))
                    .ok();
            }
            !is_due
        });
        self.undecomposed = sums;
    }
}
