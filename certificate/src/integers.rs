//! Integers, and their order literals `x ≥ v` and value literals `x = v`, each defined when it is first wanted.

use std::ops::RangeInclusive;

use crate::proof::{Integer, Kind, Proof};
use crate::sum::{Literal, Row, Side, Sum, Term, Var, at_most};

impl Proof {
    /// A new variable of the statement, with these ascending ranges of values. It is its least value plus a
    /// binary number. One with two values is a single Boolean.
    pub fn new_integer(&mut self, ranges: impl IntoIterator<Item = RangeInclusive<i64>>) -> Term {
        let domain: Vec<(i128, i128)> =
            ranges.into_iter().map(|it| ((*it.start()).into(), (*it.end()).into())).collect();
        let (min, max) = (domain[0].0, domain[domain.len() - 1].1);
        match domain.iter().map(|range| range.1 - range.0 + 1).sum() {
            1 => return Term::constant(min),
            2 => return Term::of(self.new_variable(Kind::Bit)).affine(max - min, min),
            _ => {}
        }
        let terms =
            (0..=(max - min).ilog2()).map(|place| (1 << place, self.new_variable(Kind::Bit))).collect();
        let bits = Sum { terms, constant: min };
        let int = self.add_integer(bits.clone(), false, Some(domain.clone()));
        let ties = [0, 1].map(|side| std::mem::take(&mut self.meanings[2 * int as usize + side]));
        for side in bits.terms.iter().flat_map(|bit| [0, 1].map(|side| 2 * bit.1 as usize + side)) {
            self.meanings[side] = ties.concat();
        }
        let upper = 2 * int as usize + 1;
        if self.lower[upper] < -max {
            self.inequality(&at_most(Term::of(int), Term::constant(max)));
            (self.lower[upper], self.facts[upper]) = (-max, self.end_step());
        }
        // The definition of the order literal at a gap is what rules the gap out.
        for range in &domain[1..] {
            self.order_literal(int, range.0);
        }
        Term::of(int)
    }

    pub(crate) fn add_integer(&mut self, parts: Sum, is_sum: bool, domain: Option<Vec<(i128, i128)>>) -> Var {
        let int = self.new_variable(Kind::Integer(self.integers.len()));
        let bits = self.expanded(&parts);
        let span = (self.floor(&bits), -self.floor(&(bits.clone() * -1)));
        self.variables[int as usize].fingerprint = self.fingerprint(&parts);
        let (side, excess) = (2 * int as usize, parts.clone() - Term::of(int));
        (self.lower[side], self.lower[side + 1]) = (span.0, -span.1);
        self.meanings[side + 1].push(Row::new(0, (excess.clone() * -1).normalized()));
        self.meanings[side].push(Row::new(0, excess.normalized()));
        self.integers.push(Integer { parts, is_sum, bits, span, domain: domain.unwrap_or(vec![span]) });
        int
    }

    /// The bits of `x` minus its least value, least significant first, if it is a variable of the statement.
    pub fn bits(&self, x: Term) -> Option<Vec<Literal>> {
        let integer = self.integer(x.var).filter(|integer| !integer.is_sum && x.scale == 1)?;
        Some(integer.bits.terms.iter().map(|bit| Literal::of(2 * bit.1 as usize)).collect())
    }

    /// The least value in the domain of `x`.
    pub fn declared_min(&self, x: Term) -> i128 {
        let (min, max) = match self.integer(x.var) {
            Some(Integer { domain, .. }) => (domain[0].0, domain[domain.len() - 1].1),
            None => (0, (x.var != 0).into()),
        };
        x.offset + x.scale * if x.scale > 0 { min } else { max }
    }

    /// The greatest value in the domain of `x`.
    pub fn declared_max(&self, x: Term) -> i128 {
        -self.declared_min(-x)
    }

    /// The number of values in the domain of `x`.
    pub fn size(&self, x: Term) -> i128 {
        match self.integer(x.var) {
            Some(integer) => integer.domain.iter().map(|range| range.1 - range.0 + 1).sum(),
            None => {
                if x.var == 0 {
                    1
                } else {
                    2
                }
            }
        }
    }

    /// The literal for `x ≥ value`.
    pub fn at_least(&mut self, x: impl Into<Term>, value: impl Into<i128>) -> Literal {
        let x = x.into();
        let (shifted, scale) = (value.into() - x.offset, x.scale.abs());
        let bound = if scale == 1 { shifted } else { -(-shifted).div_euclid(scale) };
        self.bound_literal(2 * x.var as usize + usize::from(x.scale < 0), bound)
    }

    /// The literal for `x ≤ value`.
    pub fn at_most(&mut self, x: impl Into<Term>, value: impl Into<i128>) -> Literal {
        !self.at_least(x, value.into() + 1)
    }

    /// The literal for `x = value`.
    pub fn equals(&mut self, x: Term, value: impl Into<i128>) -> Literal {
        let shifted = value.into() - x.offset;
        if shifted % x.scale != 0 {
            return Literal::FALSE;
        }
        let (int, value) = (x.var, shifted / x.scale);
        if let Some(&known) = self.value_literals.get(&(int, value)) {
            return known;
        }
        let is_possible = self.integer(int).is_none_or(|it| it.neighbours(value).1 == Some(value));
        let [from, beyond] = [value, value + 1]
            .map(|it| if is_possible { self.order_literal(int, it) } else { Literal::FALSE });
        match (from, beyond) {
            _ if from == beyond => return Literal::FALSE,
            (Literal::TRUE, _) => return !beyond,
            (_, Literal::FALSE) => return from,
            _ => {}
        }
        let literal = Literal::of(2 * self.new_variable(Kind::Value { int, value, from, beyond }) as usize);
        let first = self.write_definition(literal, &Proof::value_definition(literal, from, beyond));
        self.write_definition(!literal, &(Sum::of([literal, !from, beyond]) - 1));
        self.variables[literal.var() as usize].definition = first;
        self.kept.extend([first, first + 1]);
        [from, beyond].into_iter().for_each(|bound| self.keep_literal(bound));
        self.value_literals.insert((int, value), literal);
        literal
    }

    /// `literal → from ∧ ¬beyond`
    pub(crate) fn value_definition(literal: Literal, from: Literal, beyond: Literal) -> Sum {
        Sum::of([!literal, !literal, from, !beyond]) - 2
    }

    pub(crate) fn bound_literal(&mut self, side: Side, value: i128) -> Literal {
        let var = (side / 2) as Var;
        if side.is_multiple_of(2) {
            self.order_literal(var, value)
        } else {
            !self.order_literal(var, 1 - value)
        }
    }

    fn order_literal(&mut self, int: Var, value: i128) -> Literal {
        let Some(integer) = self.integer(int) else {
            return if value == 1 { Literal::of(2 * int as usize) } else { Literal::TRUE.signed(value < 1) };
        };
        let (below, above, span) = match integer.neighbours(value) {
            (None, _) => return Literal::TRUE,
            (_, None) => return Literal::FALSE,
            (Some(below), Some(above)) => (below, above, integer.span),
        };
        match self.order_literals.get(&(int, above)) {
            Some(&known) => known,
            None => self.new_order_literal(int, below, above, span),
        }
    }

    #[inline(never)]
    fn new_order_literal(&mut self, int: Var, below: i128, above: i128, span: (i128, i128)) -> Literal {
        let kind = Kind::Order { int, below, above };
        let var = self.spare_variables.pop().unwrap_or_else(|| self.new_variable(kind));
        let literal = Literal::of(2 * var as usize);
        let implied = Sum { terms: vec![(1, int), (span.0 - above, var)], constant: -span.0 };
        let definition = self.write_definition(literal, &implied);
        self.write_definition(
            !literal,
            &Sum { terms: vec![(-1, int), (span.1 - below, var)], constant: below },
        );
        let variable = &mut self.variables[var as usize];
        (variable.kind, variable.definition, variable.is_kept) = (kind, definition, self.stated.is_none());
        self.recent_order_literals.push(var);
        self.order_literals.insert((int, above), literal);
        literal
    }

    /// The lower bound that an order literal stands for, after a number for the integer or its negation.
    pub fn bound_of(&self, literal: Literal) -> Option<(usize, i128)> {
        let Kind::Order { int, below, above } = self.variables[literal.var() as usize].kind else {
            return None;
        };
        Some(if literal.is_negated() { (2 * int as usize + 1, -below) } else { (2 * int as usize, above) })
    }

    /// The first value from `value` on in the domain of an integer's side, or `value` if there is none.
    pub(crate) fn rounded_up(&self, side: Side, value: i128) -> i128 {
        let integer = self.integer((side / 2) as Var).expect("an integer");
        let rounded = if side.is_multiple_of(2) {
            integer.neighbours(value).1
        } else {
            integer.neighbours(1 - value).0.map(|it| -it)
        };
        rounded.unwrap_or(value)
    }
}

impl Integer {
    /// The greatest of its values below `value`, and the least of the others.
    fn neighbours(&self, value: i128) -> (Option<i128>, Option<i128>) {
        let place = self.domain.partition_point(|range| range.1 < value);
        match self.domain.get(place) {
            Some(range) if range.0 < value => (Some(value - 1), Some(value)),
            next => (place.checked_sub(1).map(|it| self.domain[it].1), next.map(|range| range.0)),
        }
    }
}
