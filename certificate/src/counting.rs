//! The rows from which counting arguments are added up: at most one of some literals, and the pigeonhole principle.

use crate::attempt::Effort;
use crate::proof::{Kind, Proof};
use crate::sum::{Literal, Row, Sum, Term, Var, at_most, side_of};

impl Proof {
    /// The row that says that at most one of the literals is true. One that is repeated counts each time.
    pub fn at_most_one(&mut self, literals: &[Literal]) -> Row {
        let mut rest: Vec<Literal> = literals.iter().copied().filter(|&it| it != Literal::FALSE).collect();
        let inequality = at_most(Sum::of(rest.iter().copied()), 1);
        match rest[..] {
            [] | [_] => return self.claim(&[], inequality),
            [one, other] => return self.not_both(one, other),
            _ => {}
        }
        if let Some(row) = self.weaken_group(&inequality.clone().normalized()) {
            return row;
        }
        let mut values = self.take_values_of_one_integer(&mut rest);
        if values.len() < 3 {
            rest.extend(values.drain(..).map(|value| value.1));
            let has_candidates = !self.focus.is_empty() || self.scopes[self.scope.0].rows.len() <= 2;
            if has_candidates && let Some(row) = self.claim_with(&[], inequality, Effort::NO_SPLITS) {
                return row;
            }
        }
        let mut members: Vec<Literal> = values.iter().map(|value| value.1).collect();
        let mut row = self.at_most_one_value(&values);
        // A clique grows by one member at a time: k - 1 times the row for k members, plus k pairs, divided by k.
        for next in rest {
            let count = members.len() as i128;
            if count > 0 {
                let pairs: Vec<_> = members.iter().map(|&member| (1, self.not_both(member, next))).collect();
                row = self.combine_and_divide(pairs.into_iter().chain([(count - 1, row)]), count);
            }
            members.push(next);
        }
        row
    }

    /// An at-most-one row from one of the scope that has these literals among others.
    fn weaken_group(&mut self, group: &Sum) -> Option<Row> {
        if let Some(row) = self.find(group) {
            return Some(row);
        }
        let &(coefficient, var) = group.terms.first()?;
        let candidates = self.rows_wanting(side_of(coefficient, var));
        let covers = |row: &Row| {
            let best = |sum: &Sum| sum.constant + sum.terms.iter().map(|term| term.0.max(0)).sum::<i128>();
            group.terms.iter().all(|&(a, var)| row.sum.coefficient(var) == a && a.abs() == 1)
                && row.sum.terms.iter().all(|term| self.integer(term.1).is_none())
                && best(&row.sum) <= best(group)
        };
        let id = candidates.into_iter().find(covers)?.id;
        self.word("ia ");
        self.inequality(group);
        self.word(": ");
        self.number(id);
        Some(Row::new(self.end_step(), group.clone()))
    }

    /// The row `one ≤ other`.
    pub fn implies(&mut self, one: Literal, other: Literal) -> Row {
        self.not_both(one, !other)
    }

    fn not_both(&mut self, one: Literal, other: Literal) -> Row {
        if one.var() == other.var() || one.var().min(other.var()) == 0 {
            return self.claim(&[], at_most(Sum::of([one, other]), 1));
        }
        self.clause(&[!one, !other])
    }

    /// Takes out the value literals of one integer. They ascend, and each has the order literals around it.
    fn take_values_of_one_integer(&mut self, literals: &mut Vec<Literal>) -> Vec<([Literal; 2], Literal)> {
        let owner =
            |it: &Literal| if let Kind::Value { int, .. } = self.kind(it.var()) { Some(int) } else { None };
        let Some(owner) = literals.iter().find_map(owner) else { return Vec::new() };
        let mut values = std::collections::BTreeMap::new();
        literals.retain(|&literal| match self.as_value(literal, owner) {
            Some((value, bounds)) => values.insert(value, (bounds, literal)).is_some(),
            None => true,
        });
        values.into_values().collect()
    }

    fn as_value(&self, literal: Literal, owner: Var) -> Option<(i128, [Literal; 2])> {
        let (min, max) = (self.declared_min(Term::of(owner)), -self.declared_min(-Term::of(owner)));
        match (self.kind(literal.var()), literal.is_negated()) {
            (Kind::Value { int, value, from, beyond }, false) if int == owner => {
                Some((value, [from, beyond]))
            }
            (Kind::Order { int, above, .. }, false) if (int, above) == (owner, max) => {
                Some((max, [literal, Literal::FALSE]))
            }
            (Kind::Order { int, below, .. }, true) if (int, below) == (owner, min) => {
                Some((min, [Literal::TRUE, !literal]))
            }
            _ => None,
        }
    }

    /// Each value literal is at most the difference of two order literals, and those differences telescope.
    fn at_most_one_value(&mut self, values: &[([Literal; 2], Literal)]) -> Row {
        let (mut rows, mut reached) = (Vec::new(), Literal::TRUE);
        for &([from, beyond], literal) in values {
            rows.push(self.chain(from, reached));
            if from != Literal::TRUE && beyond != Literal::FALSE {
                let definition = Proof::value_definition(literal, from, beyond).normalized();
                let parts = [Row::new(self.definition(literal), definition), self.chain(beyond, from)];
                rows.push(self.combine_and_divide(parts.map(|row| (1, row)), 2));
            }
            reached = beyond;
        }
        rows.push(self.chain(Literal::FALSE, reached));
        self.add_up(rows)
    }

    /// `strong ≤ weak`, on order literals or constants.
    fn chain(&mut self, strong: Literal, weak: Literal) -> Row {
        if strong.var() == 0 || weak.var() == 0 {
            return self.claim(&[], at_most(strong, weak));
        }
        Row::new(self.implication(strong, weak), at_most(strong, weak).normalized())
    }

    /// The row that says that one of the literals is true, in which a repeated one counts each time. The literals
    /// that are false at the root are left out.
    pub fn at_least_one(&mut self, literals: &[Literal]) -> Row {
        let open: Vec<Literal> = literals.iter().copied().filter(|&it| !self.is_true(!it)).collect();
        let sum = Sum::of(open.iter().copied()).normalized();
        let is_plain = sum.terms.len() == open.len();
        if is_plain { self.clause(&open) } else { self.claim(&[], sum - 1) }
    }

    /// The literals for the values of `x` from `min` to `max`.
    pub fn values_within(&mut self, x: Term, min: i128, max: i128) -> Vec<(i128, Literal)> {
        let (mut values, mut value) = (Vec::new(), min);
        loop {
            let from = self.at_least(x, value);
            // A Boolean may be the order literal of some other integer, whose bound says nothing here.
            value = match self.bound_of(from).filter(|_| self.integer(x.var).is_some()) {
                _ if from == Literal::FALSE => return values,
                Some((_, bound)) => x.offset + x.scale.abs() * bound,
                None if from == Literal::TRUE => self.declared_min(x),
                None => -self.declared_min(-x),
            };
            if value > max {
                return values;
            }
            values.push((value, self.equals(x, value)));
            value += 1;
        }
    }

    /// The literals for all the values of `x`, in ascending order.
    pub fn values(&mut self, x: Term) -> Vec<(i128, Literal)> {
        self.values_within(x, self.declared_min(x), -self.declared_min(-x))
    }

    /// Each value of any of `xs`, in ascending order, with the literals that say who takes it.
    pub fn takers(&mut self, xs: &[Term]) -> std::collections::BTreeMap<i128, Vec<Literal>> {
        let mut takers = std::collections::BTreeMap::<_, Vec<_>>::new();
        for (value, literal) in xs.iter().flat_map(|&x| self.values(x)) {
            takers.entry(value).or_default().push(literal);
        }
        takers
    }

    /// The row that says that `x` takes one of the values from `min` to `max` if all the conditions hold.
    pub fn takes_a_value(&mut self, conditions: &[Literal], x: Term, min: i128, max: i128) -> Row {
        let values = self.values_within(x, min, max).into_iter().map(|value| value.1);
        let literals: Vec<Literal> =
            values.chain(conditions.iter().map(|&it| !it)).filter(|&it| it != Literal::FALSE).collect();
        let sum = Sum::of(literals.iter().copied()).normalized();
        if sum.terms.len() == literals.len() { self.clause(&literals) } else { self.claim(&[], sum - 1) }
    }

    /// The pigeonhole principle, in a scope in which the `members` differ: no more of them lie from `min` to `max` than
    /// there are values for them there. Each comes with the conditions that put it there.
    pub fn pigeonhole(&mut self, members: &[(Term, Vec<Literal>)], min: i128, max: i128) -> Row {
        let (mut rows, mut takers) = (Vec::new(), std::collections::BTreeMap::<_, Vec<_>>::new());
        for (x, conditions) in members {
            rows.push(self.takes_a_value(conditions, *x, min, max));
            self.values_within(*x, min, max)
                .into_iter()
                .for_each(|it| takers.entry(it.0).or_default().push(it.1));
        }
        rows.extend(takers.values().map(|literals| self.at_most_one(literals)));
        self.add_up(rows)
    }
}
