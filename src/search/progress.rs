//! What can be seen of a search while it runs: its totals, its objective bound, and each improvement.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::Duration;

use super::{Outcome, Statistics};
use crate::compile::UsedEncodings;
use crate::engine::Counters;

/// What a strategy has made better.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Improved {
    Solution,
    Bound,
}

/// A better solution or bound, and how things stand after it. The figures are values of the objective.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ProgressEvent {
    pub improved: Improved,
    pub strategy: &'static str,
    pub incumbent: Option<i64>,
    pub bound: Option<i64>,
}

/// Which of a search's improvements are true of the user's problem, and so become events.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Announcements {
    All,
    /// The search covers only a part of the problem, so its bounds do not hold for the whole.
    Solutions,
    /// The search answers a side question.
    None,
}

type Observer = Box<dyn Fn(&ProgressEvent) + Send + Sync>;

#[derive(Default)]
pub(crate) struct Progress {
    pub conflicts: AtomicU64,
    pub moves: AtomicU64,
    decisions: AtomicU64,
    propagations: AtomicU64,
    restarts: AtomicU64,
    variables: AtomicU64,
    clauses: AtomicU64,
    /// The time that each strategy has taken, over all threads.
    times: Mutex<BTreeMap<&'static str, Duration>>,
    /// What the formulas that have been compiled so far use.
    encodings: Mutex<UsedEncodings>,
    latest: Mutex<Option<ProgressEvent>>,
    observer: OnceLock<Observer>,
}

impl Progress {
    /// Shows every event from now on to `observer`, in order. There can be only one.
    pub fn observe(&self, observer: impl Fn(&ProgressEvent) + Send + Sync + 'static) {
        assert!(self.observer.set(Box::new(observer)).is_ok(), "there is an observer already");
    }

    pub fn latest(&self) -> Option<ProgressEvent> {
        *self.latest.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn bound(&self) -> Option<i64> {
        self.latest()?.bound
    }

    /// The work that has been reported so far.
    pub fn totals(&self) -> Statistics {
        let read = |total: &AtomicU64| total.load(Ordering::Relaxed);
        Statistics {
            conflicts: read(&self.conflicts),
            moves: read(&self.moves),
            decisions: read(&self.decisions),
            propagations: read(&self.propagations),
            restarts: read(&self.restarts),
            variables: read(&self.variables),
            clauses: read(&self.clauses),
            ..Statistics::default()
        }
    }

    /// A search that has not returned has left only its running totals and its bound. This gives them to `outcome`.
    pub fn fill_in(&self, outcome: &mut Outcome) {
        if outcome.statistics.time.is_zero() && !outcome.is_complete {
            let (known, totals) = (&outcome.statistics, self.totals());
            outcome.statistics = Statistics {
                variables: totals.variables.max(known.variables),
                clauses: totals.clauses.max(known.clauses),
                solved_by: known.solved_by,
                ..totals
            };
            outcome.bound = self.bound();
        }
    }

    /// The time that each strategy has taken, the longest first.
    pub fn times(&self) -> Vec<(&'static str, Duration)> {
        let mut times: Vec<_> =
            self.times.lock().unwrap_or_else(PoisonError::into_inner).clone().into_iter().collect();
        times.sort_unstable_by_key(|&(_, time)| std::cmp::Reverse(time));
        times
    }

    pub fn encodings(&self) -> UsedEncodings {
        self.encodings.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub fn note_encodings(&self, used: UsedEncodings) {
        self.encodings.lock().unwrap_or_else(PoisonError::into_inner).extend(used);
    }

    pub(super) fn add_time(&self, strategy: &'static str, time: Duration) {
        *self.times.lock().unwrap_or_else(PoisonError::into_inner).entry(strategy).or_default() += time;
    }

    pub(super) fn announce(&self, event: ProgressEvent) {
        *self.latest.lock().unwrap_or_else(PoisonError::into_inner) = Some(event);
        self.observer.get().into_iter().for_each(|observer| observer(&event));
    }

    /// Adds the work that a solver has done between two readings.
    pub(super) fn add(&self, before: Counters, after: Counters, size: encodings::Size) {
        self.variables.fetch_max(size.variables, Ordering::Relaxed);
        self.clauses.fetch_max(size.clauses, Ordering::Relaxed);
        self.conflicts.fetch_add(after.conflicts - before.conflicts, Ordering::Relaxed);
        self.decisions.fetch_add(after.decisions - before.decisions, Ordering::Relaxed);
        self.propagations.fetch_add(after.propagations - before.propagations, Ordering::Relaxed);
        self.restarts.fetch_add(after.restarts - before.restarts, Ordering::Relaxed);
    }
}

impl fmt::Debug for Progress {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Progress").field("latest", &self.latest()).finish_non_exhaustive()
    }
}
