//! A constraint solver that compiles global constraints into clauses: eagerly, for a SAT solver, or
//! lazily, through propagators that explain themselves.
//!
//! ```
//! use hallset::{Model, Options, Status, all_different, sum};
//!
//! let mut model = Model::new();
//! let digits = model.int_vars(3, 1..=9);
//! model.post(all_different(&digits));
//! model.post(sum(&digits).equals(20));
//! model.maximize(digits[0] - digits[1]);
//!
//! let outcome = model.solve(&Options::default())?;
//! assert_eq!((outcome.status(), outcome.objective()), (Status::Optimal, Some(6)));
//! assert_eq!(outcome.solution().map(|solution| solution.value(digits[2])), Some(8));
//! # Ok::<(), hallset::Error>(())
//! ```
//!
//! Every solution passes an independent checker before it is returned.
//!
//! | To | See |
//! |---|---|
//! | State a problem | [`Model`], [`IntExpr`], [`BoolExpr`], [`SetVar`], [`TupleVar`] and the [functions](#functions) |
//! | Solve, optimise, list or count | [`Model::solve`], [`Model::enumerate`], [`Model::count`], [`Outcome`] |
//! | Choose a mode, an encoding or a limit | [`Options`], [`Encoding`], [`StopHandle`] |
//! | Learn why there is no solution | [`Model::explain`] |
//! | Solve again after a change, or under assumptions | [`Solver`] |
//! | Add a constraint of your own | [`Propagator`] |
//!
//! The default feature `cadical` embeds CaDiCaL, and needs a C++ compiler.

/// What the Python package needs beyond the library. It is no part of the library's interface.
#[doc(hidden)]
pub mod bindings;
mod branching;
/// The two programs' entry points. They are no part of the library's interface.
#[doc(hidden)]
pub mod cli;
mod compile;
#[cfg(test)]
mod conformance;
mod engine;
mod experiments;
mod export;
mod formats;
mod lp;
mod model;
mod problems;
mod propagators;
mod rewrite;
mod sat;
mod search;
mod support;

pub use encodings::{Automaton, Domain};
#[cfg(fuzzing)]
pub use formats::fuzz::fuzz;
pub use model::functions::*;
pub use model::packing::*;
pub use model::sequences::*;
pub use model::structured::{
    SetVar, TupleVar, all_different_sets, all_different_tuples, global_cardinality_sets,
    global_cardinality_tuples,
};
pub use model::{
    BoolExpr, BoolVar, Bound, Conflict, Domains, Encoding, IntExpr, IntVar, Model, Propagator, Solution,
};
pub use rewrite::tabulate::Tabulation;
pub use sat::SatSolver;
pub use search::{Explanation, Mode, Options, Outcome, Solver, Statistics, Status};
pub use support::error::Error;
pub use support::stop::StopHandle;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
