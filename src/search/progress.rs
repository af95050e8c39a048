//! Running totals, for a progress line.

use std::sync::atomic::AtomicU64;

#[derive(Debug, Default)]
pub(crate) struct Progress {
    pub conflicts: AtomicU64,
    pub moves: AtomicU64,
}
