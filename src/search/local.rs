//! The local search as a member of the portfolio. It can find a solution, but never shows that there is none.

use std::sync::atomic::Ordering;
use std::time::Duration;

use super::shared::Job;
use super::walk::Walk;
use super::worker::Worker;
use crate::Error;

/// The walk's ticks that take as long as one of the engine's.
const WALK_TICKS: u64 = 8;
/// The walk's ticks between two looks at the clock.
const POLL_INTERVAL: u64 = 1_000_000;

pub(super) struct Local<'a, 'j> {
    job: &'j Job<'a>,
    seed: u64,
    walk: Option<Walk>,
}

impl<'a, 'j> Local<'a, 'j> {
    pub fn new(job: &'j Job<'a>, seed: u64) -> Self {
        Local { job, seed, walk: None }
    }
}

impl Worker for Local<'_, '_> {
    fn work(&mut self, ticks: u64) -> Result<bool, Error> {
        let job = self.job;
        let structure = match job.structure.get() {
            Some(Some(structure)) => structure,
            Some(None) => return Ok(false),
            // The lazy worker, on another thread, is still at the root.
            None => {
                std::thread::sleep(Duration::from_micros(200));
                return Ok(true);
            }
        };
        let walk = self.walk.get_or_insert_with(|| Walk::new(&structure.cover, self.seed));
        let before = walk.moves();
        let slices = (ticks * WALK_TICKS).div_ceil(POLL_INTERVAL);
        let is_solved = (0..slices).take_while(|_| !job.stop.is_due()).any(|_| walk.run(POLL_INTERVAL));
        job.options.progress.moves.fetch_add(walk.moves() - before, Ordering::Relaxed);
        job.record(|total| total.moves += walk.moves() - before);
        if is_solved {
            job.report(structure.solution(job.flat, walk.chosen()), 1, "local search")?;
        }
        Ok(!is_solved)
    }
}
