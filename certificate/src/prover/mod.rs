//! The prover: it assumes that a clause is false, and looks for a conflict with the rows of one constraint.
//!
//! It propagates bounds as a solver does, but writes nothing until it has the conflict, and then only the steps that
//! led there. Rows join the search outwards from the assumptions, so a large constraint costs only what is touched.

mod bounds;
mod justify;
mod rows;
mod search;
mod sums;
