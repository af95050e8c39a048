//! A search that can be run in turns.

use crate::Error;

pub(super) trait Worker {
    /// Works for about so many ticks. False if it has nothing more to give.
    fn work(&mut self, ticks: u64) -> Result<bool, Error>;
}
