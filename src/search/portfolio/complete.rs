//! A complete search, eager or lazy, as a member of the portfolio.

use super::hope::{hope_of, proof_size};
use super::start::compile;
use super::strategies::Strategies;
use super::style::Style;
use crate::Error;
use crate::engine::Verdict;
use crate::search::cover::{CoverModel, SharedCover};
use crate::search::enumerate::Enumerator;
use crate::search::job::{ClauseReader, Job};
use crate::search::optimize::{CoreGuided, LinearSearch};
use crate::search::options::Goal;
use crate::search::searcher::Searcher;
use crate::search::worker::{WorkRecord, Worker};
use crate::support::tunables::tunables;

pub(in crate::search) struct Complete<'a, 'j> {
    pub(super) job: &'j Job<'a>,
    pub(super) style: Style,
    seed: u64,
    /// Where a local search waits for the model as an exact cover.
    cover: Option<&'j SharedCover>,
    /// Made in the first turn.
    pub(super) searcher: Option<Searcher<'a, 'j>>,
    /// Set if it shares clauses with other workers.
    reader: Option<ClauseReader>,
    pub(super) enumerator: Enumerator<'a>,
    linear: LinearSearch,
    cores: Option<CoreGuided>,
    strategies: Option<Strategies>,
}

impl<'a, 'j> Complete<'a, 'j> {
    pub fn new(job: &'j Job<'a>, style: Style, seed: u64) -> Self {
        let (cover, searcher, reader, enumerator, linear, cores, strategies) = Default::default();
        Complete { job, style, seed, cover, searcher, reader, enumerator, linear, cores, strategies }
    }

    pub(super) fn sharing(self, cover: Option<&'j SharedCover>) -> Self {
        Complete { cover, ..self }
    }

    /// Compiles the model. Cubes will test the `tested` variables. False if it cannot go on.
    pub(super) fn start(&mut self, tested: impl IntoIterator<Item = u32>) -> Result<bool, Error> {
        let Some((mut searcher, reader)) = compile(self.job, self.style, self.seed)? else {
            return Ok(false);
        };
        if let Some(cover) = self.cover {
            cover.get_or_init(|| CoverModel::extract(&mut searcher.compiler));
        }
        self.enumerator = Enumerator::new(self.job, tested);
        searcher.weight = self.enumerator.weight;
        (self.searcher, self.reader) = (Some(searcher), reader);
        Ok(true)
    }
}

impl Worker for Complete<'_, '_> {
    fn name(&self) -> &'static str {
        self.searcher.as_ref().map_or("compiling", |searcher| searcher.finder.member)
    }

    fn record(&self) -> WorkRecord {
        let Some(searcher) = &self.searcher else { return WorkRecord::default() };
        // An eager worker joins late, and must not take from the others the time that it needs to compile.
        let compiled = if let Style::EagerIfSmall(_) = self.style {
            searcher.compiler.encoder.size().clauses
        } else {
            0
        };
        WorkRecord {
            ticks: searcher.ticks() + tunables().ticks_per_compiled_clause * compiled,
            gains: searcher.gains,
        }
    }

    fn hope(&self) -> Option<f64> {
        if let Some(strategies) = &self.strategies {
            return strategies.hope();
        }
        let work = self.searcher.as_ref().filter(|_| matches!(self.style, Style::Lazy(_)))?.counters();
        proof_size([work.ticks, work.conflicts, work.glue].map(|count| count as f64)).map(hope_of)
    }

    fn work(&mut self, ticks: u64) -> Result<bool, Error> {
        if self.searcher.is_none() {
            self.start([])?;
        }
        let (job, Some(searcher)) = (self.job, &mut self.searcher) else { return Ok(false) };
        searcher.start_recording();
        if searcher.warm_start()? && !job.is_optimization() {
            return Ok(true);
        }
        let is_exhausted = match job.flat.cost {
            _ if job.goal != Goal::Solve => self.enumerator.run(searcher, ticks)?,
            _ if job.flat.is_unsatisfiable => true,
            Some(cost) if self.style == Style::Cores => self
                .cores
                .get_or_insert_with(|| CoreGuided::new(searcher, cost))
                .run(searcher, cost, ticks)?,
            _ if let Style::Mixed(focus) = self.style => {
                let start = || Strategies::new(searcher, focus, self.reader.take(), self.seed);
                self.strategies.get_or_insert_with(start).run(searcher, ticks)?
            }
            Some(cost) => self.linear.run(searcher, cost, ticks)?,
            None => searcher.solve(&[], ticks)? == Verdict::Unsatisfiable,
        };
        searcher.record_work();
        if is_exhausted && searcher.cube.is_none() {
            job.conclude(searcher.finder);
        }
        Ok(!is_exhausted)
    }
}
