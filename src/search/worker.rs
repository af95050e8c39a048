//! A member of the portfolio: a search that can be run in turns.

use crate::Error;

/// The unit tests divide the lengths of turns by this, so that small models meet every strategy.
pub(super) const TEST_SPEEDUP: u64 = if cfg!(test) { 2000 } else { 1 };

/// What a worker has done so far.
#[derive(Clone, Copy, Default)]
pub(super) struct WorkRecord {
    /// As far as it can tell. A turn counts for at least the ticks that it was given.
    pub ticks: u64,
    /// How often it has found a better solution, or closed a fair part of the gap from below.
    pub gains: u64,
}

pub(super) trait Worker {
    /// As the statistics name it.
    fn name(&self) -> &'static str;

    fn record(&self) -> WorkRecord {
        WorkRecord::default()
    }

    /// From 0 to 1, how near it seems to a proof, if it can tell.
    fn hope(&self) -> Option<f64> {
        None
    }

    /// An estimate of the work that it needs to end its search, if it can make one.
    fn remaining_ticks(&self) -> Option<f64> {
        None
    }

    /// Works for about so many ticks. False if it has nothing more to give.
    fn work(&mut self, ticks: u64) -> Result<bool, Error>;
}
