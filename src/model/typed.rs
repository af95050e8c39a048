//! Variables and expressions as the library's users see them, with their operators.

use std::ops::{Add, BitAnd, BitOr, BitXor, Mul, Neg, Not, Sub};
use std::sync::Arc;

use encodings::Domain;

use super::{Comparison, Encoding, Expr, Node, Rounding};

/// An integer variable of a [`Model`](crate::Model).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct IntVar(pub(crate) u32);

/// A Boolean variable of a [`Model`](crate::Model).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BoolVar(pub(crate) u32);

/// An integer expression, built with `+`, `-`, `*` and functions such as [`sum`](crate::sum).
///
/// A Boolean converts to 0 or 1. An expression that is undefined, such as a division by zero, makes
/// the nearest [`BoolExpr`] around it false.
///
/// A model is refused if an expression is over 10,000 levels deep, or has 2³² parts with a shared one
/// counted at each use. A chain of `+` and `-`, of `&` or of `|` may be of any length.
#[derive(Clone, Debug)]
#[must_use]
pub struct IntExpr(pub(crate) Expr);

/// A constraint: something to post, or to combine with `&`, `|`, `^` and `!`.
#[derive(Clone, Debug)]
#[must_use]
pub struct BoolExpr(pub(crate) Expr);

macro_rules! convert {
    ($target:ident: $($source:ty => |$value:ident| $expr:expr;)*) => {$(
        impl From<$source> for $target {
            fn from($value: $source) -> $target {
                $target($expr)
            }
        }

        impl From<&$source> for $target {
            fn from(value: &$source) -> $target {
                value.to_owned().into()
            }
        }
    )*};
}

convert! { IntExpr:
    i64 => |value| Expr::Const(value);
    IntVar => |var| Expr::Var(var.0);
    BoolVar => |var| Expr::Var(var.0);
    BoolExpr => |expr| expr.0;
}

convert! { BoolExpr:
    bool => |value| Expr::Const(value.into());
    BoolVar => |var| Expr::Var(var.0);
}

impl From<&IntExpr> for IntExpr {
    fn from(expr: &IntExpr) -> IntExpr {
        expr.clone()
    }
}

impl From<&BoolExpr> for BoolExpr {
    fn from(expr: &BoolExpr) -> BoolExpr {
        expr.clone()
    }
}

impl From<BoolVar> for IntVar {
    fn from(var: BoolVar) -> IntVar {
        IntVar(var.0)
    }
}

pub(super) fn int(value: impl Into<IntExpr>) -> Expr {
    value.into().0
}

pub(super) fn boolean(value: impl Into<BoolExpr>) -> Expr {
    value.into().0
}

fn times(left: Expr, right: Expr) -> Expr {
    match (left, right) {
        (Expr::Const(factor), other) | (other, Expr::Const(factor)) => {
            Node::Sum(vec![(factor, other)]).into()
        }
        (left, right) => Node::Product(left, right).into(),
    }
}

/// Binary operators whose right-hand side is anything that converts to the result's type.
macro_rules! operators {
    ($left:ty => $result:ident: $($trait:ident $method:ident $combine:expr;)*) => {$(
        impl<R: Into<$result>> $trait<R> for $left {
            type Output = $result;

            fn $method(self, right: R) -> $result {
                $result($combine($result::from(self).0, right.into().0))
            }
        }
    )*};
}

macro_rules! integer_methods {
    ($($type:ty),*) => {$(
        impl $type {
            /// `self = other`
            pub fn equals(self, other: impl Into<IntExpr>) -> BoolExpr {
                BoolExpr(int(self).equals(&int(other)))
            }

            /// `self ≠ other`
            pub fn differs_from(self, other: impl Into<IntExpr>) -> BoolExpr {
                BoolExpr(int(self).compare(Comparison::NotEqual, &int(other)))
            }

            /// `self ≤ other`
            pub fn at_most(self, other: impl Into<IntExpr>) -> BoolExpr {
                BoolExpr(int(self).compare(Comparison::AtMost, &int(other)))
            }

            /// `self ≥ other`
            pub fn at_least(self, other: impl Into<IntExpr>) -> BoolExpr {
                other.into().at_most(self)
            }

            /// `self < other`
            pub fn less_than(self, other: impl Into<IntExpr>) -> BoolExpr {
                BoolExpr(int(self).compare(Comparison::Less, &int(other)))
            }

            /// `self > other`
            pub fn greater_than(self, other: impl Into<IntExpr>) -> BoolExpr {
                other.into().less_than(self)
            }

            /// `self ∈ values`
            pub fn is_in(self, values: impl Into<Domain>) -> BoolExpr {
                BoolExpr(Node::In(int(self), values.into()).into())
            }

            /// The absolute value.
            pub fn abs(self) -> IntExpr {
                IntExpr(Node::Abs(int(self)).into())
            }

            /// `self` to a power. It is undefined for a negative exponent, and 0⁰ is 1.
            pub fn pow(self, exponent: impl Into<IntExpr>) -> IntExpr {
                IntExpr(Node::Power(int(self), int(exponent)).into())
            }

            /// The quotient, rounded down.
            pub fn div_floor(self, divisor: impl Into<IntExpr>) -> IntExpr {
                IntExpr(Node::Quotient(int(self), int(divisor), Rounding::Down).into())
            }

            /// The remainder of [`div_floor`](Self::div_floor), which has the divisor's sign.
            pub fn mod_floor(self, divisor: impl Into<IntExpr>) -> IntExpr {
                IntExpr(Node::Remainder(int(self), int(divisor), Rounding::Down).into())
            }

            /// The quotient, rounded toward zero as Rust's `/` does.
            pub fn div_trunc(self, divisor: impl Into<IntExpr>) -> IntExpr {
                IntExpr(Node::Quotient(int(self), int(divisor), Rounding::TowardZero).into())
            }

            /// The remainder of [`div_trunc`](Self::div_trunc), which has the sign of `self`.
            pub fn mod_trunc(self, divisor: impl Into<IntExpr>) -> IntExpr {
                IntExpr(Node::Remainder(int(self), int(divisor), Rounding::TowardZero).into())
            }
        }

        operators! { $type => IntExpr:
            Add add |left: Expr, right| left.plus(1, right);
            Sub sub |left: Expr, right| left.plus(-1, right);
            Mul mul times;
        }

        impl Neg for $type {
            type Output = IntExpr;

            fn neg(self) -> IntExpr {
                self * -1
            }
        }

        integer_methods!(@constant_first $type: Add add, Sub sub, Mul mul);
    )*};
    (@constant_first $type:ty: $($trait:ident $method:ident),*) => {$(
        impl $trait<$type> for i64 {
            type Output = IntExpr;

            fn $method(self, right: $type) -> IntExpr {
                IntExpr::from(self).$method(right)
            }
        }
    )*};
}

macro_rules! boolean_methods {
    ($($type:ty),*) => {$(
        impl $type {
            /// If `self`, then `other`.
            pub fn implies(self, other: impl Into<BoolExpr>) -> BoolExpr {
                !self | other
            }

            /// Both or neither.
            pub fn iff(self, other: impl Into<BoolExpr>) -> BoolExpr {
                BoolExpr(Node::Iff(boolean(self), boolean(other)).into())
            }
        }

        operators! { $type => BoolExpr:
            BitAnd bitand Expr::and;
            BitOr bitor Expr::or;
            BitXor bitxor |left, right| Expr::from(Node::Iff(left, right)).negated();
        }

        impl Not for $type {
            type Output = BoolExpr;

            fn not(self) -> BoolExpr {
                BoolExpr(boolean(self).negated())
            }
        }
    )*};
}

integer_methods!(IntVar, IntExpr);
boolean_methods!(BoolVar, BoolExpr);

impl BoolExpr {
    /// Chooses the encoding of this one global constraint, whatever the options say. It has no effect
    /// on a constraint of another kind.
    pub fn with_encoding(mut self, encoding: Encoding) -> BoolExpr {
        if let Expr::Node(node, _) = &mut self.0
            && let Node::Global(_, chosen) = Arc::make_mut(node)
        {
            *chosen = Some(encoding);
        }
        self
    }
}
