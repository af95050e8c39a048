//! Lazy mode: each constraint as a propagator, or as clauses where those propagate as well or the user asks.

mod branching;
mod constraints;
mod counting;
mod decomposition;
mod extend;
mod globals;
mod linear;
mod n_value;
mod objective;
mod packing;
mod scheduling;
mod solutions;
mod tuples;

pub(crate) use branching::Guidance;
