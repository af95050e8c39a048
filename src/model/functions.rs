//! The library's functions over lists: aggregates and global constraints.

use encodings::{Domain, Sense, Table};

use super::typed::{boolean, int};
use super::{BoolExpr, Expr, Global, IntExpr, Node};

pub(super) fn ints(values: impl IntoIterator<Item = impl Into<IntExpr>>) -> Vec<Expr> {
    values.into_iter().map(int).collect()
}

fn rows(rows: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<IntExpr>>>) -> Vec<Vec<Expr>> {
    rows.into_iter().map(ints).collect()
}

pub(super) fn global(global: Global<Expr>) -> BoolExpr {
    BoolExpr(global.into())
}

/// The sum of the terms; 0 if there is none.
pub fn sum(terms: impl IntoIterator<Item = impl Into<IntExpr>>) -> IntExpr {
    IntExpr(Expr::sum(ints(terms)))
}

/// The least of the values; undefined if there is none.
pub fn min(values: impl IntoIterator<Item = impl Into<IntExpr>>) -> IntExpr {
    IntExpr(Node::Min(ints(values)).into())
}

/// The greatest of the values; undefined if there is none.
pub fn max(values: impl IntoIterator<Item = impl Into<IntExpr>>) -> IntExpr {
    IntExpr(Node::Max(ints(values)).into())
}

/// The entry at `index`, which counts from 0; undefined if that is out of range.
pub fn element(array: impl IntoIterator<Item = impl Into<IntExpr>>, index: impl Into<IntExpr>) -> IntExpr {
    IntExpr(Node::Element(ints(array).into(), int(index)).into())
}

/// Every part holds.
pub fn all(parts: impl IntoIterator<Item = impl Into<BoolExpr>>) -> BoolExpr {
    BoolExpr(Expr::all(parts.into_iter().map(boolean)))
}

/// At least one part holds.
pub fn any(parts: impl IntoIterator<Item = impl Into<BoolExpr>>) -> BoolExpr {
    BoolExpr(Expr::any(parts.into_iter().map(boolean)))
}

/// No two values are equal.
pub fn all_different(values: impl IntoIterator<Item = impl Into<IntExpr>>) -> BoolExpr {
    global(Global::AllDifferent(ints(values)))
}

/// No value repeats in a row or in a column. It propagates more than an [`all_different`] for each.
pub fn all_different_matrix(
    matrix: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<IntExpr>>>,
) -> BoolExpr {
    global(Global::AllDifferentMatrix(rows(matrix)))
}

/// There are exactly `count` distinct values.
pub fn n_value(values: impl IntoIterator<Item = impl Into<IntExpr>>, count: impl Into<IntExpr>) -> BoolExpr {
    global(Global::NValue(ints(values), Sense::Exactly, int(count)))
}

/// There are at most `count` distinct values.
pub fn at_most_n_value(
    values: impl IntoIterator<Item = impl Into<IntExpr>>,
    count: impl Into<IntExpr>,
) -> BoolExpr {
    global(Global::NValue(ints(values), Sense::AtMost, int(count)))
}

/// There are at least `count` distinct values.
pub fn at_least_n_value(
    values: impl IntoIterator<Item = impl Into<IntExpr>>,
    count: impl Into<IntExpr>,
) -> BoolExpr {
    global(Global::NValue(ints(values), Sense::AtLeast, int(count)))
}

/// Two permutations of `0..n` that undo each other: `forward[i] = j` exactly if `backward[j] = i`.
pub fn inverse(
    forward: impl IntoIterator<Item = impl Into<IntExpr>>,
    backward: impl IntoIterator<Item = impl Into<IntExpr>>,
) -> BoolExpr {
    global(Global::Inverse(ints(forward), ints(backward)))
}

/// For each `(value, count)`, exactly `count` of the values equal `value`. Other values may occur freely.
pub fn global_cardinality(
    values: impl IntoIterator<Item = impl Into<IntExpr>>,
    counts: impl IntoIterator<Item = (i64, impl Into<IntExpr>)>,
) -> BoolExpr {
    global(Global::Cardinality(
        ints(values),
        counts.into_iter().map(|(value, count)| (value, int(count))).collect(),
    ))
}

/// Like [`global_cardinality`], but only the listed values may occur.
pub fn global_cardinality_closed(
    values: impl IntoIterator<Item = impl Into<IntExpr>>,
    counts: impl IntoIterator<Item = (i64, impl Into<IntExpr>)>,
) -> BoolExpr {
    let values: Vec<IntExpr> = values.into_iter().map(Into::into).collect();
    let counts: Vec<_> = counts.into_iter().collect();
    let listed: Domain = counts.iter().map(|count| count.0).collect();
    all(values.iter().map(|value| value.clone().is_in(listed.clone()))) & global_cardinality(values, counts)
}

/// Only the `exempt` values may occur more than once.
pub fn all_different_except(
    values: impl IntoIterator<Item = impl Into<IntExpr>>,
    exempt: impl Into<Domain>,
) -> BoolExpr {
    global(Global::AllDifferentExcept(ints(values), exempt.into()))
}

/// How many of the values equal `target`.
pub fn count(values: impl IntoIterator<Item = impl Into<IntExpr>>, target: impl Into<IntExpr>) -> IntExpr {
    let target = target.into();
    sum(values.into_iter().map(|value| value.into().equals(&target)))
}

/// How many of the values are in `set`.
pub fn among(values: impl IntoIterator<Item = impl Into<IntExpr>>, set: impl Into<Domain>) -> IntExpr {
    let set = set.into();
    sum(values.into_iter().map(|value| value.into().is_in(set.clone())))
}

/// Every cell is one of `values`. The k-th of them occurs `row_counts[i][k]` times in row i, and
/// `column_counts[j][k]` times in column j.
pub fn cardinality_matrix(
    matrix: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<IntExpr>>>,
    values: impl IntoIterator<Item = i64>,
    row_counts: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<IntExpr>>>,
    column_counts: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<IntExpr>>>,
) -> BoolExpr {
    let values = values.into_iter().collect();
    global(Global::CardinalityMatrix {
        rows: rows(matrix),
        values,
        row_counts: rows(row_counts),
        column_counts: rows(column_counts),
    })
}

/// The cardinality (0,1)-matrix: each row and each column has as many true cells as its count says.
pub fn boolean_matrix(
    matrix: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<BoolExpr>>>,
    row_counts: impl IntoIterator<Item = impl Into<IntExpr>>,
    column_counts: impl IntoIterator<Item = impl Into<IntExpr>>,
) -> BoolExpr {
    let rows = matrix.into_iter().map(|row| row.into_iter().map(boolean).collect()).collect();
    global(Global::BooleanMatrix { rows, row_counts: ints(row_counts), column_counts: ints(column_counts) })
}

/// The values match one of the tuples. An entry is a number, or an `Option` with `None` for any value.
pub fn table(
    values: impl IntoIterator<Item = impl Into<IntExpr>>,
    tuples: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<Option<i64>>>>,
) -> BoolExpr {
    global(Global::Table(ints(values), Table::allowed(tuples).into()))
}

/// The values match none of the tuples, which are written as for [`table`].
pub fn forbidden_table(
    values: impl IntoIterator<Item = impl Into<IntExpr>>,
    tuples: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<Option<i64>>>>,
) -> BoolExpr {
    global(Global::Table(ints(values), Table::forbidden(tuples).into()))
}

/// `left` comes strictly before `right` in lexicographic order. A proper prefix comes first.
pub fn lex_less(
    left: impl IntoIterator<Item = impl Into<IntExpr>>,
    right: impl IntoIterator<Item = impl Into<IntExpr>>,
) -> BoolExpr {
    global(Global::Lex { left: ints(left), right: ints(right), is_strict: true })
}

/// `left` comes before `right` in lexicographic order, or equals it.
pub fn lex_at_most(
    left: impl IntoIterator<Item = impl Into<IntExpr>>,
    right: impl IntoIterator<Item = impl Into<IntExpr>>,
) -> BoolExpr {
    global(Global::Lex { left: ints(left), right: ints(right), is_strict: false })
}
