//! From a flat model to clauses and propagators: this picks an encoding or a propagator for each constraint.

mod choices;
mod compiler;
mod cost_equation;
mod eager;
mod lazy;
mod memory;
mod memory_budget;
mod relaxation;
mod statement;

pub(crate) use choices::{UsedEncodings, chosen};
use compiler::Posted;
pub(crate) use compiler::{Compiler, LazyCompiler, value_of};
pub(crate) use lazy::Guidance;
pub(crate) use memory::{available_memory, clauses_that_fit};
pub(crate) use statement::OpbStatement;
