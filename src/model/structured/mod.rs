//! Set, multiset and tuple variables (Quimper and Walsh), each a vector of integer variables.

mod sets;
mod tuples;

pub use sets::{SetVar, all_different_sets, global_cardinality_sets};
pub use tuples::{TupleVar, all_different_tuples, global_cardinality_tuples};
