//! Literals that stand for inequalities, and integers that stand for sums.
//!
//! Equal definitions give the same literal. So a derivation reaches a literal of the statement by defining it again.

use crate::proof::{Integer, Kind, Proof};
use crate::sum::{Literal, Row, Sum, Term, at_most};

impl Proof {
    /// The literal that is true exactly if the inequality holds.
    pub fn holds(&mut self, inequality: Sum) -> Literal {
        let sum = inequality.normalized();
        if let [(scale, var)] = sum.terms[..] {
            return self.at_least(Term { var, scale, offset: sum.constant }, 0);
        }
        let [least, greatest] = [1, -1].map(|sign| {
            let min =
                |&(scale, var): &(i128, u32)| self.declared_min(Term { var, scale: sign * scale, offset: 0 });
            sum.constant + sign * sum.terms.iter().map(min).fold(0, i128::saturating_add)
        });
        if least >= 0 || greatest < 0 { Literal::TRUE.signed(least >= 0) } else { self.flag(sum) }
    }

    /// The literal for "all of these".
    pub fn and(&mut self, inputs: impl IntoIterator<Item = Literal>) -> Literal {
        let mut inputs: Vec<Literal> = inputs.into_iter().filter(|&it| it != Literal::TRUE).collect();
        inputs.sort_unstable();
        inputs.dedup();
        if let [one, other] = inputs[..]
            && let (Some((side, value)), Some(opposite)) = (self.bound_of(one), self.bound_of(other))
            && opposite == (side ^ 1, -value)
        {
            return self.equals(Term::of(side as u32 / 2), if side % 2 == 0 { value } else { -value });
        }
        let count = inputs.len() as i64;
        self.holds(Sum::of(inputs) - count)
    }

    /// The literal for "one of these".
    pub fn or(&mut self, inputs: impl IntoIterator<Item = Literal>) -> Literal {
        !self.and(inputs.into_iter().map(|input| !input))
    }

    /// The literal which says that the integers have the values of a tuple, in which `None` matches anything.
    pub fn matches(&mut self, xs: &[Term], tuple: impl IntoIterator<Item = Option<i64>>) -> Literal {
        let cells: Vec<Literal> =
            xs.iter().zip(tuple).filter_map(|(&x, cell)| Some(self.equals(x, cell?))).collect();
        self.and(cells)
    }

    /// The literals for `sum < 0` and for `sum > 0`.
    pub fn differs(&mut self, sum: Sum) -> [Literal; 2] {
        [!self.holds(sum.clone()), self.holds(sum - 1)]
    }

    /// For a normalised sum of any shape.
    pub(crate) fn flag(&mut self, sum: Sum) -> Literal {
        if sum.terms.first().is_some_and(|term| term.0 < 0) {
            return !self.flag(sum * -1 - 1);
        }
        if let Some(&known) = self.flags.get(&sum) {
            return known;
        }
        let negation = sum.clone() * -1 - 1;
        let flag = Literal::of(2 * self.new_variable(Kind::Flag) as usize);
        for (literal, meaning) in [(flag, sum.clone()), (!flag, negation)] {
            let implied = self.conditional(&[literal], meaning);
            let row = Row::new(self.write_definition(literal, &implied), implied);
            self.keep_row(&row);
            self.meanings[literal.side()].push(row);
        }
        self.flags.insert(sum, flag);
        flag
    }

    /// The inequality that says that another holds if all the conditions do.
    pub(crate) fn conditional(&mut self, conditions: &[Literal], inequality: Sum) -> Sum {
        let inequality = inequality.normalized();
        let shortfall = (-self.floor(&inequality)).max(0);
        (inequality + Sum::of(conditions.iter().map(|&it| !it)) * shortfall).normalized()
    }

    /// An integer that equals the sum. It has no bits of its own, but it has order literals, and the prover keeps
    /// its bounds.
    pub fn name(&mut self, sum: Sum) -> Term {
        let Sum { terms, constant } = sum.normalized();
        match terms[..] {
            [] => return Term::constant(constant),
            [(scale, var)] => return Term { var, scale, offset: constant },
            _ => {}
        }
        let parts = Sum { terms, constant: 0 };
        let known = self.named_sums.get(&parts).copied();
        let var = known.unwrap_or_else(|| {
            parts.terms.iter().for_each(|term| self.keep_literal(Literal::of(2 * term.1 as usize)));
            let var = self.add_integer(parts.clone(), true, None);
            for sign in [1, -1] {
                let least = -self.greatest(&(parts.clone() * -sign));
                let bound = self.at_least(Term::of(var).affine(sign, 0), least);
                self.establish(bound);
            }
            self.named_sums.insert(parts, var);
            var
        });
        Term::of(var).affine(1, constant)
    }

    /// Derives that a named sum has no value strictly between `below` and `above`, and takes those out of its domain.
    pub fn exclude_gap(&mut self, sum: Term, below: i128, above: i128) {
        let (below, above) = (below - sum.offset, above - sum.offset);
        let Kind::Integer(place) = self.kind(sum.var) else { return };
        let Integer { is_sum, domain, .. } = &self.integers[place];
        let range = domain.iter().position(|range| range.0 <= below && above <= range.1);
        let Some(range) = range.filter(|_| *is_sum && sum.scale == 1 && above > below + 1) else { return };
        let literal = self.at_least(Term::of(sum.var), above);
        let short = self.claim(&[!literal], at_most(Term::of(sum.var), Term::constant(below)));
        // The two halves of a definition are neighbours.
        for id in [self.definition(literal), short.id] {
            self.word("pol ");
            self.number(id);
            let copy = self.end_step();
            self.keep(copy);
        }
        self.keep_literal(literal);
        let variable = &mut self.variables[literal.var() as usize];
        (variable.kind, variable.definition) = (Kind::Order { int: sum.var, below, above }, self.last_id - 1);
        let domain = &mut self.integers[place].domain;
        let end = std::mem::replace(&mut domain[range].1, below);
        domain.insert(range + 1, (above, end));
    }
}
