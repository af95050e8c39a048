//! Propagators, one constraint each. Every inference comes with a reason, at once or on demand.

mod bits;
mod branchers;
mod cardinality_bounds;
mod compact_table;
mod density_brancher;
mod distinct_rows;
mod edge_finding;
mod element;
mod hall_intervals;
mod lex;
mod linear;
mod long_linear;
mod matching;
mod matrix_brancher;
mod maximum;
mod n_value;
mod not_equal;
mod precedences;
mod product;
mod reachability;
mod relaxation;
mod runs;
mod structured;
mod subtours;
mod time_table;
mod transport;
mod user;

pub(crate) use branchers::{Choices, ListBrancher};
pub(crate) use cardinality_bounds::CardinalityBounds;
pub(crate) use compact_table::CompactTable;
pub(crate) use density_brancher::DensityBrancher;
pub(crate) use distinct_rows::DistinctRows;
pub(crate) use edge_finding::EdgeFinding;
pub(crate) use element::Element;
pub(crate) use hall_intervals::HallIntervals;
pub(crate) use lex::Lex;
pub(crate) use linear::Linear;
pub(crate) use matching::Matching;
pub(crate) use matrix_brancher::MatrixBrancher;
pub(crate) use maximum::Maximum;
pub(crate) use n_value::{AtLeastValues, AtMostValues, IndependentSet, ValueCover};
pub(crate) use not_equal::NotEqual;
pub(crate) use precedences::Precedences;
pub(crate) use product::Product;
pub(crate) use reachability::Reachability;
pub(crate) use relaxation::{Column, Relaxation, Row};
pub(crate) use structured::Structured;
pub(crate) use subtours::Subtours;
pub(crate) use time_table::{Task, TimeTable};
pub(crate) use transport::{Quota, Transport};
pub(crate) use user::User;

use crate::engine::{Atom, Context, Propagation, State, View};

impl State {
    fn min_atom(&self, view: View) -> Atom {
        Atom::AtLeast(view.side, self.lower(view.side))
    }

    fn max_atom(&self, view: View) -> Atom {
        self.min_atom(-view)
    }

    fn bound_atoms(&self, view: View) -> [Atom; 2] {
        [self.min_atom(view), self.max_atom(view)]
    }
}

/// Takes `value` from a variable that has no literal for it, which is possible only at a bound.
fn exclude_at_bound(
    context: &mut Context,
    x: View,
    value: i64,
    because: impl IntoIterator<Item = Atom>,
) -> Propagation {
    let Some((x, value)) = [(x, value), (-x, -value)].into_iter().find(|&(x, value)| context.min(x) == value)
    else {
        return Ok(());
    };
    context.infer_because(x.at_least(value + 1), because.into_iter().chain([x.at_least(value)]))
}

/// A bound in 128 bits as one in 64 that says the same of any variable.
fn saturate(bound: i128) -> i64 {
    bound.clamp((-i64::MAX).into(), i64::MAX.into()) as i64
}
