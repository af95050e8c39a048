//! The two searches on an exact cover, as members of the portfolio.

use std::sync::OnceLock;
use std::sync::atomic::Ordering;
use std::time::Duration;

use super::lookahead::LookaheadSearch;
use super::model::CoverModel;
use super::walk::Walk;
use crate::Error;
use crate::engine::Counters;
use crate::search::job::Job;
use crate::search::worker::Worker;

/// These searches' ticks that take as long as one of the engine's.
const COVER_TICKS_PER_TICK: u64 = 8;
/// Their ticks between two looks at the clock.
const COVER_TICKS_BETWEEN_POLLS: u64 = 250_000;

/// A lazy worker sets this once it has propagated the root: to `None` if the model is no exact cover.
pub(in crate::search) type SharedCover = OnceLock<Option<CoverModel>>;

/// `None` while the lazy worker, on another thread, is still at the root.
fn wait_for(cover: &SharedCover) -> Option<Option<&CoverModel>> {
    if cover.get().is_none() {
        std::thread::sleep(Duration::from_micros(200));
    }
    cover.get().map(Option::as_ref)
}

/// A turn of so many of the engine's ticks, in slices. They end when the job is to stop.
fn slices(job: &Job, ticks: u64) -> impl Iterator<Item = u64> {
    let count = (ticks * COVER_TICKS_PER_TICK).div_ceil(COVER_TICKS_BETWEEN_POLLS);
    (0..count).take_while(|_| !job.stop.is_due()).map(|_| COVER_TICKS_BETWEEN_POLLS)
}

pub(in crate::search) struct WalkWorker<'a, 'j> {
    cover: &'j SharedCover,
    job: &'j Job<'a>,
    seed: u64,
    walk: Option<Walk>,
}

impl<'a, 'j> WalkWorker<'a, 'j> {
    pub fn new(job: &'j Job<'a>, cover: &'j SharedCover, seed: u64) -> Self {
        WalkWorker { cover, job, seed, walk: None }
    }
}

impl Worker for WalkWorker<'_, '_> {
    fn name(&self) -> &'static str {
        "local search"
    }

    fn work(&mut self, ticks: u64) -> Result<bool, Error> {
        let job = self.job;
        let Some(model) = wait_for(self.cover) else { return Ok(true) };
        let Some(model) = model else { return Ok(false) };
        let walk = self.walk.get_or_insert_with(|| Walk::new(&model.cover, self.seed));
        let before = walk.moves();
        let is_solved = slices(job, ticks).any(|slice| walk.run(slice));
        job.options.progress.moves.fetch_add(walk.moves() - before, Ordering::Relaxed);
        job.record(|total| total.moves += walk.moves() - before);
        if is_solved {
            job.report(model.solution(job.flat, walk.chosen()), 1, "local search")?;
        }
        Ok(!is_solved)
    }
}

pub(in crate::search) struct LookaheadWorker<'a, 'j> {
    cover: &'j SharedCover,
    job: &'j Job<'a>,
    search: Option<LookaheadSearch>,
}

impl<'a, 'j> LookaheadWorker<'a, 'j> {
    pub fn new(job: &'j Job<'a>, cover: &'j SharedCover) -> Self {
        LookaheadWorker { cover, job, search: None }
    }
}

impl Worker for LookaheadWorker<'_, '_> {
    fn name(&self) -> &'static str {
        "lookahead"
    }

    fn remaining_ticks(&self) -> Option<f64> {
        Some(self.search.as_ref()?.remaining_ticks() / COVER_TICKS_PER_TICK as f64)
    }

    fn work(&mut self, ticks: u64) -> Result<bool, Error> {
        let job = self.job;
        let Some(model) = wait_for(self.cover) else { return Ok(true) };
        if self.search.is_none() {
            self.search = model.and_then(|model| LookaheadSearch::new(&model.cover));
        }
        let (Some(model), Some(search)) = (model, &mut self.search) else { return Ok(false) };
        let before = search.nodes();
        let verdict = slices(job, ticks).find_map(|slice| search.run(slice));
        let work = Counters { decisions: search.nodes() - before, ..Counters::default() };
        job.record_work(Counters::default(), work, encodings::Size::default());
        match verdict {
            Some(true) => drop(job.report(model.solution(job.flat, search.chosen()), 1, "lookahead")?),
            Some(false) => job.conclude("lookahead"),
            None => {}
        }
        Ok(verdict.is_none())
    }
}
