//! `hallset._native`: expressions, and the way into the solver. The package in `python/hallset` gives them their
//! public form, and `_native.pyi` has their types.

#![cfg(feature = "extension")]
// No Rust code links to this crate, so it has no types to name.
#![allow(unnameable_types)]

mod arguments;
mod chain;
mod commands;
mod engine;
mod errors;
mod expression;
mod functions;
mod memory;
mod model;
mod results;
mod task;

use pyo3::prelude::*;

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<expression::IntExpr>()?;
    module.add_class::<expression::IntVar>()?;
    module.add_class::<expression::BoolExpr>()?;
    module.add_class::<expression::BoolVar>()?;
    module.add_class::<arguments::Structure>()?;
    module.add_class::<model::Store>()?;
    module.add_class::<engine::Engine>()?;
    module.add_class::<results::Values>()?;
    module.add_class::<results::Clauses>()?;
    module.add_class::<task::Task>()?;
    module.add_function(wrap_pyfunction!(functions::apply, module)?)?;
    module.add_function(wrap_pyfunction!(functions::read_numbers, module)?)?;
    module.add_function(wrap_pyfunction!(functions::encodings, module)?)?;
    module.add_function(wrap_pyfunction!(commands::run_command, module)?)
}
