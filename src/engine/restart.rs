//! Restarts: on rising glue while focused (Glucose), by the Luby sequence while stable.

use super::Engine;
use super::atom::Lit;
use super::state::Entry;
use crate::restarts::{RestartSchedule, luby};

const FAST_WINDOW: f64 = 33.0;
const SLOW_WINDOW: f64 = 1e4;
const MARGIN: f64 = 1.1;
const LUBY_UNIT: u64 = 1024;
/// For the turns of a model's own branching.
const GUIDED_UNIT: u64 = 32;
/// The fewest conflicts between restarts: a restart costs more when propagators must run again.
const CLAUSAL_PAUSE: u64 = 2;
const PROPAGATING_PAUSE: u64 = 50;

#[derive(Default)]
pub(super) struct Restarts {
    fast_glue: f64,
    slow_glue: f64,
    samples: f64,
    conflicts: u64,
    stable_restarts: u64,
    schedule: Option<RestartSchedule>,
    guided_restarts: u64,
}

impl Restarts {
    pub fn record(&mut self, glue: u32) {
        self.samples += 1.0;
        self.conflicts += 1;
        self.fast_glue += (f64::from(glue) - self.fast_glue) / FAST_WINDOW.min(self.samples);
        self.slow_glue += (f64::from(glue) - self.slow_glue) / SLOW_WINDOW.min(self.samples);
    }
}

impl Engine {
    /// Sets the only restarts that are made while a brancher has the last word.
    pub fn restart_by(&mut self, schedule: RestartSchedule) {
        self.restarts.schedule = Some(schedule);
    }

    pub(super) fn restart_if_scheduled(&mut self) -> bool {
        let Some(schedule) = self.restarts.schedule else { return false };
        let is_due = self.restarts.conflicts as f64 >= schedule.run_length(self.counters.restarts);
        if is_due {
            self.counters.restarts += 1;
            self.restarts.conflicts = 0;
            self.backtrack(self.assumptions.len() as u32);
        }
        is_due
    }

    pub(super) fn restarting(&self) -> bool {
        let restarts = &self.restarts;
        if self.guidance.is_leading() {
            return restarts.conflicts >= GUIDED_UNIT * luby(restarts.guided_restarts + 1);
        }
        if self.mode.is_stable() {
            return restarts.conflicts >= LUBY_UNIT * luby(restarts.stable_restarts + 1);
        }
        let pause = if self.propagators.is_empty() { CLAUSAL_PAUSE } else { PROPAGATING_PAUSE };
        restarts.conflicts >= pause && restarts.fast_glue > MARGIN * restarts.slow_glue
    }

    pub(super) fn restart(&mut self) {
        self.counters.restarts += 1;
        self.restarts.conflicts = 0;
        self.restarts.guided_restarts += u64::from(self.guidance.is_leading());
        self.restarts.stable_restarts += u64::from(self.mode.is_stable() && !self.guidance.is_leading());
        let level = if self.guidance.alternate(self.counters.ticks) {
            self.assumptions.len() as u32
        } else {
            self.reusable_levels()
        };
        self.backtrack(level);
    }

    /// The levels whose decisions would be made again at once.
    fn reusable_levels(&mut self) -> u32 {
        let assumed = self.assumptions.len();
        let Some(next) = self.order.first(|var| self.state.is_open(Lit::new(var, false))) else {
            return u32::MAX;
        };
        let reusable = self.state.levels.iter().skip(assumed).take_while(|level| {
            matches!(self.state.trail[level.trail].entry(), Entry::Lit(lit) if self.order.is_before(lit.var(), next))
        });
        (assumed + reusable.count()) as u32
    }
}
