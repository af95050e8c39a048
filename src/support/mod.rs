//! What every layer may use, and what itself uses none of them.

pub(crate) mod error;
pub(crate) mod invocation;
pub(crate) mod limits;
pub(crate) mod restarts;
pub(crate) mod spelling;
pub(crate) mod stop;
pub(crate) mod threads;
pub(crate) mod tunables;
