//! Literals, linear sums, and the rows that say that a sum is not negative.

use std::ops::{Add, Deref, Mul, Neg, Not, Sub};
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

/// The number of a constraint in the checker. 0 stands for one that is true as it is, and needs no number.
pub type Id = u64;

/// A variable, Boolean or integer. Variable 0 is always zero.
pub(crate) type Var = u32;

/// Twice a variable, plus 1 for its negation. Only lower bounds are kept, one for each side.
pub(crate) type Side = usize;

/// The side that a term with this coefficient wants to be large.
pub(crate) fn side_of(coefficient: i128, var: Var) -> Side {
    2 * var as usize + usize::from(coefficient < 0)
}

/// A Boolean variable or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal(u32);

impl Literal {
    /// The literal that always holds.
    pub const TRUE: Literal = Literal(1);
    /// The literal that never holds.
    pub const FALSE: Literal = Literal(0);

    pub(crate) fn of(side: Side) -> Literal {
        Literal(side as u32)
    }

    pub(crate) fn side(self) -> Side {
        self.0 as usize
    }

    pub(crate) fn var(self) -> Var {
        self.0 >> 1
    }

    pub(crate) fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    /// The lower bound of its side when it holds.
    pub(crate) fn bound(self) -> i128 {
        (!self.is_negated()).into()
    }

    /// Itself if `holds`, else its negation.
    pub fn signed(self, holds: bool) -> Literal {
        if holds { self } else { !self }
    }
}

impl Not for Literal {
    type Output = Literal;

    fn not(self) -> Literal {
        Literal(self.0 ^ 1)
    }
}

/// `scale · variable + offset`. A literal is a term with the values 0 and 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Term {
    pub(crate) var: Var,
    pub(crate) scale: i128,
    pub(crate) offset: i128,
}

impl Term {
    /// A term with one value.
    pub fn constant(value: impl Into<i128>) -> Term {
        Term { var: 0, scale: 1, offset: value.into() }
    }

    pub(crate) fn of(var: Var) -> Term {
        Term { var, scale: 1, offset: 0 }
    }

    /// `scale · self + offset`
    pub fn affine(self, scale: impl Into<i128>, offset: impl Into<i128>) -> Term {
        let (scale, offset) = (scale.into(), offset.into());
        if scale == 0 || self.var == 0 {
            return Term::constant(scale * self.offset + offset);
        }
        Term { var: self.var, scale: scale * self.scale, offset: scale * self.offset + offset }
    }
}

impl From<Literal> for Term {
    fn from(literal: Literal) -> Term {
        let term = Term::of(literal.var());
        if literal.is_negated() { term.affine(-1, 1) } else { term }
    }
}

impl Neg for Term {
    type Output = Term;

    fn neg(self) -> Term {
        self.affine(-1, 0)
    }
}

/// A constant plus multiples of variables. As an inequality it says that it is not negative.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sum {
    pub(crate) terms: Vec<(i128, Var)>,
    pub(crate) constant: i128,
}

/// The inequality `small ≤ large`.
pub fn at_most(small: impl Into<Sum>, large: impl Into<Sum>) -> Sum {
    large.into() - small
}

impl Sum {
    /// The total of some literals or terms.
    pub fn of(parts: impl IntoIterator<Item = impl Into<Term>>) -> Sum {
        let mut sum = Sum::default();
        for Term { var, scale, offset } in parts.into_iter().map(Into::into) {
            sum.terms.extend((var != 0).then_some((scale, var)));
            sum.constant += offset;
        }
        sum
    }

    pub(crate) fn add_multiple(&mut self, factor: i128, other: &Sum) {
        self.terms.extend(other.terms.iter().map(|&(coefficient, var)| (factor * coefficient, var)));
        self.constant += factor * other.constant;
    }

    /// The total of multiples of some sums.
    pub fn weighted<'a>(parts: impl IntoIterator<Item = (i128, &'a Sum)>) -> Sum {
        let mut sum = Sum::default();
        parts.into_iter().for_each(|(factor, part)| sum.add_multiple(factor, part));
        sum.normalized()
    }

    /// The same sum with each variable once, in ascending order.
    pub(crate) fn normalized(mut self) -> Sum {
        self.terms.sort_unstable_by_key(|term| term.1);
        self.terms.dedup_by(|next, kept| {
            kept.0 += if next.1 == kept.1 { next.0 } else { 0 };
            next.1 == kept.1
        });
        self.terms.retain(|term| term.0 != 0);
        self
    }

    /// Of a normalised sum.
    pub(crate) fn coefficient(&self, var: Var) -> i128 {
        self.terms.binary_search_by_key(&var, |term| term.1).map_or(0, |place| self.terms[place].0)
    }
}

impl<T: Into<Term>> From<T> for Sum {
    fn from(term: T) -> Sum {
        Sum::of([term])
    }
}

impl From<i64> for Term {
    fn from(value: i64) -> Term {
        Term::constant(value)
    }
}

impl<T: Into<Sum>> Add<T> for Sum {
    type Output = Sum;

    fn add(mut self, other: T) -> Sum {
        self.add_multiple(1, &other.into());
        self
    }
}

impl<T: Into<Sum>> Sub<T> for Sum {
    type Output = Sum;

    fn sub(mut self, other: T) -> Sum {
        self.add_multiple(-1, &other.into());
        self
    }
}

impl Mul<i128> for Sum {
    type Output = Sum;

    fn mul(mut self, factor: i128) -> Sum {
        self.terms.iter_mut().for_each(|term| term.0 *= factor);
        self.constant *= factor;
        self
    }
}

/// An inequality that the checker has: the sum is not negative. It is cheap to clone.
#[derive(Clone, Debug)]
pub struct Row(Arc<RowData>);

/// What a [`Row`] points at.
#[derive(Debug)]
pub struct RowData {
    pub(crate) id: Id,
    /// Normalised.
    pub(crate) sum: Sum,
    /// The last attempt of the prover that has used it.
    pub(crate) attempt: AtomicU64,
}

impl Row {
    pub(crate) fn new(id: Id, sum: Sum) -> Row {
        Row(Arc::new(RowData { id, sum, attempt: AtomicU64::new(0) }))
    }

    /// Its number in the checker.
    pub fn id(&self) -> Id {
        self.id
    }
}

impl Deref for Row {
    type Target = RowData;

    fn deref(&self) -> &RowData {
        &self.0
    }
}

impl Default for Term {
    fn default() -> Term {
        Term::constant(0)
    }
}
