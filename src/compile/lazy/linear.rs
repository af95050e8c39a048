//! Linear constraints in lazy mode.

use encodings::Relation;

use crate::compile::LazyCompiler;
use crate::compile::Posted;
use crate::compile::choices::{DEFAULT_PROPAGATOR, last_for};
use crate::propagators::{LinearInequality, LinearNotEqual};
use crate::rewrite::{Constraint, FlatAtom, Linear, Term};
use crate::sat::to_engine;
use crate::support::tunables::tunables;

impl LazyCompiler<'_> {
    pub(super) fn post_linear(
        &mut self,
        constraint: &Constraint,
        condition: FlatAtom,
        linear: &Linear,
    ) -> Posted {
        if let Some(half) = self.cost_equation.filter(|half| std::ptr::eq(half.equation, linear)) {
            self.post_cost_inequality(half);
            return Ok(());
        }
        let condition = self.lit(condition);
        if condition == encodings::FALSE || self.encode_as_at_most_one(condition, linear)? {
            return Ok(());
        }
        if last_for("at-most-k", self.encodings).is_some() {
            let terms = self.terms(linear);
            if self.encoder.is_count(&terms) {
                return self.encode(constraint, None);
            }
        }
        self.used.insert((constraint.name(), DEFAULT_PROPAGATOR));
        let max_values = if condition == encodings::TRUE {
            tunables().max_equality_values
        } else {
            tunables().max_conditional_equality_values
        };
        let is_small = |term: &(i64, u32)| self.flat.domain(term.1).size() <= max_values;
        if linear.relation != Relation::AtMost && linear.terms.len() == 2 && linear.terms.iter().all(is_small)
        {
            for &(_, var) in &linear.terms {
                let x = self.int(Term::of(var));
                self.values(x)?;
            }
            return self.encode(constraint, None);
        }
        let condition = to_engine(condition);
        if linear.relation == Relation::NotEqual {
            let terms = linear
                .terms
                .iter()
                .map(|&(coefficient, var)| (coefficient, self.term_view(Term::of(var))))
                .collect();
            self.add(LinearNotEqual { condition, terms, constant: linear.constant });
            return Ok(());
        }
        let first = self.engine().propagator_count();
        self.post_at_most(condition, linear, 1);
        if linear.relation == Relation::Equal {
            self.post_at_most(condition, linear, -1);
        }
        self.note_undecomposed(constraint, linear, first);
        Ok(())
    }

    /// `condition → sign · Σ terms ≤ sign · constant`. A term with two values needs only its literal.
    pub(super) fn post_at_most(&mut self, condition: crate::engine::Lit, linear: &Linear, sign: i64) {
        let flat = self.flat;
        let (mut ints, mut lits) = (Vec::new(), Vec::new());
        let (mut most, mut greatest) = (i128::from(sign * linear.constant), 0);
        for &(coefficient, var) in &linear.terms {
            let (a, term) = (coefficient.abs(), Term { var, scale: sign * coefficient.signum(), offset: 0 });
            let weight = a.checked_mul(flat.max(term) - flat.min(term));
            greatest += i128::from(a) * i128::from(flat.max(term));
            if let Some(weight) = weight.filter(|_| flat.size(term) <= 2) {
                most -= i128::from(a) * i128::from(flat.min(term));
                lits.extend(
                    (weight > 0)
                        .then(|| (weight, to_engine(self.lit(flat.at_least(term, flat.max(term).into()))))),
                );
            } else {
                ints.push((a, self.term_view(term).side));
            }
        }
        if greatest > i128::from(sign * linear.constant) {
            lits.sort_by_key(|&(weight, _)| -weight);
            self.add_linear(LinearInequality { condition, ints: ints.into(), lits: lits.into(), most });
        }
    }
}
