//! Tuple variables, and the constraints on them.

use encodings::Domain;

use crate::model::{BoolExpr, Expr, Global, IntExpr, IntVar, Model, Row};
use crate::{all, lex_at_most};

/// A tuple of integer variables, made by [`Model::tuple_var`].
#[derive(Clone, Debug)]
pub struct TupleVar {
    parts: Vec<IntVar>,
    bounds: Option<[Vec<i64>; 2]>,
}

impl Model {
    /// A tuple with one new variable for each domain.
    pub fn tuple_var(&mut self, domains: impl IntoIterator<Item = impl Into<Domain>>) -> TupleVar {
        TupleVar { parts: domains.into_iter().map(|domain| self.int_var(domain)).collect(), bounds: None }
    }
}

impl TupleVar {
    /// Keeps the tuple between two lexicographic bounds of its own length. AllDifferent and global
    /// cardinality on the returned variable make use of them.
    #[must_use]
    pub fn between(self, model: &mut Model, least: &[i64], greatest: &[i64]) -> TupleVar {
        model.post(lex_at_most(least, &self.parts) & lex_at_most(&self.parts, greatest));
        TupleVar { bounds: Some([least.to_vec(), greatest.to_vec()]), ..self }
    }

    /// Its variables, for [`lex_less`](crate::lex_less), [`table`](crate::table) or any other constraint.
    pub fn parts(&self) -> &[IntVar] {
        &self.parts
    }

    /// `self = other`
    pub fn equals(&self, other: &TupleVar) -> BoolExpr {
        all(self.parts.iter().zip(&other.parts).map(|(a, b)| a.equals(b)))
            & (self.parts.len() == other.parts.len())
    }

    fn row(&self) -> Row<Expr> {
        let [least, greatest] = [0, 1].map(|end| self.bounds.as_ref().map(|bounds| bounds[end].clone()));
        Row { parts: self.parts.iter().map(|part| Expr::Var(part.0)).collect(), total: None, least, greatest }
    }
}

impl From<Vec<IntVar>> for TupleVar {
    fn from(parts: Vec<IntVar>) -> TupleVar {
        TupleVar { parts, bounds: None }
    }
}

/// No two of the tuples, which have one length, are equal.
pub fn all_different_tuples<'a>(tuples: impl IntoIterator<Item = &'a TupleVar>) -> BoolExpr {
    BoolExpr(Global::AllDifferentTuples(tuples.into_iter().map(TupleVar::row).collect()).into())
}

/// For each `(tuple, count)`, exactly `count` of the variables are that tuple.
pub fn global_cardinality_tuples<'a>(
    tuples: impl IntoIterator<Item = &'a TupleVar>,
    counts: impl IntoIterator<Item = (Vec<i64>, impl Into<IntExpr>)>,
) -> BoolExpr {
    let counts = counts.into_iter().map(|(tuple, count)| (tuple, count.into().0)).collect();
    BoolExpr(Global::RowCardinality(tuples.into_iter().map(TupleVar::row).collect(), counts).into())
}
