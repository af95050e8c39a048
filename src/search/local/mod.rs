//! Local search. It can find solutions, but never shows that there is none.

mod violation;
mod violation_worker;

pub(super) use violation_worker::ViolationWorker;
