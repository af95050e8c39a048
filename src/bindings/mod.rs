//! What the Python package needs beyond the library. Nothing here is promised, and any release may change it.

mod call;
mod clauses;
mod expressions;
mod subject;

use std::ffi::OsString;
use std::path::PathBuf;
use std::thread::Builder;

pub use call::VerbCall;
pub use clauses::EncodedModel;
pub use expressions::{is_well_formed, to_text, value};
pub use subject::Subject;

pub use crate::cli::embedded::CallError;
use crate::support::invocation::{self, Script};

/// Makes the entry points of [`cli`](crate::cli) act as the script at `path`, which has loaded `library`.
pub fn stand_for_script(path: PathBuf, library: PathBuf, arguments: Vec<OsString>) {
    invocation::stand_for(Script { path, library, arguments });
}

/// For a thread with the stack that a [`VerbCall`] needs.
pub fn thread_builder() -> Builder {
    crate::support::threads::builder()
}

/// In bytes, as far as the system tells.
pub fn available_memory() -> Option<u64> {
    crate::compile::available_memory()
}

/// For each element, the variable that counts its occurrences.
pub fn parts_of_set(set: &crate::SetVar) -> Vec<crate::IntVar> {
    set.occurrences.iter().map(|entry| entry.1).collect()
}

/// Whether the choice is for lazy mode only, and has no clauses.
pub fn is_propagator(choice: crate::Encoding) -> bool {
    choice.is_propagator()
}
