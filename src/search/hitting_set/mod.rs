//! Minimising a number of distinct values, through its relaxation to a hitting set (Bessiere, Hebrard, Hnich,
//! Kiziltan and Walsh): the values that are used must hit the domain of every variable.
//!
//! The worker solves that relaxation exactly, for one size after another. Each size that has no hitting set raises
//! the objective bound. The first set that it finds is tried as the values of a solution, which is then optimal.
//! A local search supplies larger sets meanwhile, which are tried in the same way.

mod branch_and_bound;
mod row_weighting;

use branch_and_bound::{HittingSetSearch, HittingSetStep};
use encodings::Sense;
use row_weighting::RowWeighting;

use super::job::{Finder, Job};
use super::lns::best_within;
use super::worker::{WorkRecord, Worker};
use crate::Error;
use crate::model::Global;
use crate::rewrite::{Constraint, Flat, Restriction, Term};
use crate::support::tunables::tunables;

const NAME: &str = "hitting set";
/// The work between two looks at the clock.
const HITTING_TICKS_BETWEEN_POLLS: u64 = 200_000;
/// The local search gets one tick for each so many of the exact search.
const LOCAL_SEARCH_DIVISOR: u64 = 4;

/// The variables and the count of an NValue constraint whose count the cost rises with, if it is worth the search.
pub(super) fn counted_by_cost(flat: &Flat) -> Option<(&[Term], Term)> {
    let cost = flat.cost.filter(|cost| cost.var != 0 && !flat.is_unsatisfiable)?;
    flat.constraints.iter().find_map(|constraint| match constraint {
        Constraint::Global(Global::NValue(xs, Sense::AtMost | Sense::Exactly, count), _) => {
            let is_small = || {
                let pairs = flat.union(xs.iter().copied()).size().saturating_mul(xs.len() as u64);
                pairs <= tunables().max_cover_bits as u64
            };
            (count.var == cost.var && (count.scale > 0) == (cost.scale > 0) && is_small())
                .then_some((&xs[..], *count))
        }
        _ => None,
    })
}

pub(super) struct HittingSetWorker<'a, 'j> {
    job: &'j Job<'a>,
    xs: &'a [Term],
    count: Term,
    /// The values, by the numbers that the search knows them by.
    values: Vec<i64>,
    search: HittingSetSearch,
    local_search: RowWeighting,
    size: i64,
    gains: u64,
}

impl<'a, 'j> HittingSetWorker<'a, 'j> {
    pub fn new(job: &'j Job<'a>) -> Self {
        let (xs, count) = counted_by_cost(job.flat).expect("the member is chosen only if there is one");
        let values: Vec<i64> = job.flat.union(xs.iter().copied()).values().collect();
        let numbered = |&x: &Term| {
            job.flat.image(x).values().map(|it| values.partition_point(|&other| other < it)).collect()
        };
        let sets: Vec<Vec<usize>> = xs.iter().map(numbered).collect();
        let local_search = RowWeighting::new(sets.clone(), values.len(), job.options.seed);
        let mut search = HittingSetSearch::new(sets, values.len());
        let size = job.flat.min(count).clamp(0, xs.len() as i64);
        search.start(size as usize);
        HittingSetWorker { job, xs, count, values, search, local_search, size, gains: 0 }
    }

    /// The least cost at which the count is above `size`.
    fn cost_above(&self, size: i64) -> Option<i64> {
        let (cost, Term { scale, offset, .. }) = (self.job.flat.cost?, self.count);
        let steps = (size.checked_sub(offset)?).div_euclid(scale.abs()) + 1;
        cost.scale.abs().checked_mul(steps)?.checked_add(cost.offset)
    }

    /// Giving each variable its first chosen value needs no search. If other constraints forbid that, it may take any.
    fn try_values(&self, numbers: &[usize]) -> Result<(), Error> {
        for max_kept in [1, usize::MAX] {
            if let Some(values) = best_within(self.job, self.restriction(numbers, max_kept))? {
                self.job.report_flat(&values, Finder::from(NAME))?;
                break;
            }
        }
        Ok(())
    }

    /// Leaves each variable so many of the chosen values at most.
    fn restriction(&self, numbers: &[usize], max_kept: usize) -> Restriction {
        let (flat, mut restriction) = (self.job.flat, Restriction::default());
        for &x in self.xs {
            let image = flat.image(x);
            let chosen = numbers.iter().map(|&number| self.values[number]);
            let kept: Vec<i64> = chosen.filter(|&value| image.contains(value)).take(max_kept).collect();
            restriction
                .atoms
                .extend(image.values().filter(|it| !kept.contains(it)).map(|it| !flat.equals(x, it.into())));
        }
        restriction
    }
}

impl Worker for HittingSetWorker<'_, '_> {
    fn name(&self) -> &'static str {
        NAME
    }

    fn record(&self) -> WorkRecord {
        WorkRecord { ticks: self.search.ticks(), gains: self.gains }
    }

    fn work(&mut self, ticks: u64) -> Result<bool, Error> {
        let (job, end) = (self.job, self.search.ticks() + ticks);
        if let Some(numbers) = self.local_search.run(ticks / LOCAL_SEARCH_DIVISOR) {
            let (cost, incumbent) = (self.cost_above(numbers.len() as i64 - 1), job.bounds().incumbent);
            if cost.zip(incumbent).is_none_or(|(cost, incumbent)| cost < incumbent) {
                self.try_values(&numbers)?;
            }
        }
        while self.search.ticks() < end && !job.stop.is_due() {
            match self.search.run(ticks.min(HITTING_TICKS_BETWEEN_POLLS)) {
                HittingSetStep::Paused => {}
                HittingSetStep::Found(numbers) => return self.try_values(&numbers).map(|()| false),
                HittingSetStep::Refuted => {
                    let Some(lower) = self.cost_above(self.size) else { return Ok(false) };
                    job.raise_lower_bound(lower, NAME);
                    (self.size, self.gains) = (self.size + 1, self.gains + 1);
                    self.search.start(self.size as usize);
                }
            }
        }
        Ok(true)
    }
}
