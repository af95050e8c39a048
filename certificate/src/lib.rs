//! Pseudo-Boolean statements of integer problems, and proofs about them in the format of VeriPB 3.
//!
//! **This crate is internal to hallset, and promises nothing.** Its items are public only so that `hallset` and
//! `hallset-encodings` can share them, and any release may change or remove them. Use `hallset::Model::certify`.
//!
//! A [`Proof`] first collects the statement, one [`Scope`] for each constraint. Everything in it is a [`Row`]: a
//! linear inequality on integers and literals. An integer is written in binary, and every other literal is
//! defined by an inequality on what came before it, in the statement or later by redundance.
//!
//! After that it derives clauses on request. A small prover assumes the clause false, propagates bounds through
//! the rows of one scope, splits cases if it must, and writes down the steps that led to the conflict. So most
//! constraints need no derivation of their own. A counting argument adds up some rows first, and hands the sum to
//! the prover. What the prover cannot derive is a [`Fault`]: nothing is ever assumed.

mod attempt;
mod conclusion;
mod counting;
mod definitions;
mod facts;
mod integers;
mod lemmas;
mod proof;
mod prover;
mod solver;
mod statement;
mod sum;
mod text;

pub use conclusion::Verdict;
pub use lemmas::Focus;
pub use proof::{Fault, Proof, Scope, SharedProof};
pub use sum::{Id, Literal, Row, RowData, Sum, Term, at_most};
