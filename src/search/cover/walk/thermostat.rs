//! Adaptive control of the walk's temperature.
//!
//! The right temperature differs between problems, but two signs of too low a one hardly do: few moves are
//! worsening (they uncover more groups than they cover), and only a handful of items are missing from a
//! cover. The temperature rises while either figure is below its minimum, and falls otherwise. The missing
//! items alone would freeze large problems, where their number responds slowly. The worsening moves alone
//! would leave small, tight problems too cold.
//!
//! Both minima fall during each round, as in simulated annealing. The first round stays at the lowest
//! temperature, which suits loosely constrained problems.

use super::packing::{Heat, MoveTally};
use super::worth::score;
use crate::support::tunables::{Regime, tunables};

pub(super) struct Thermostat {
    pub(super) regime: Regime,
    temperature: f32,
    groups_per_item: f32,
    /// The updates since the round began.
    updates: u64,
    updates_per_round: f32,
    is_first_round: bool,
}

impl Thermostat {
    pub(super) fn new(required: usize, groups_per_item: f32) -> Thermostat {
        Thermostat {
            regime: Regime::Hot,
            temperature: tunables().min_walk_temperature,
            groups_per_item,
            updates: 0,
            updates_per_round: tunables().first_round_moves_per_group * required as f32
                / tunables().moves_per_temperature_update as f32,
            is_first_round: true,
        }
    }

    pub(super) fn heat(&self) -> Heat {
        let threshold_drop =
            score(self.temperature * tunables().threshold_drop_per_temperature.of(self.regime)).max(1);
        Heat { tabu_penalty: score(self.temperature), threshold_drop }
    }

    /// Raises or lowers the temperature by one step. Returns whether the round is over.
    pub(super) fn regulate(&mut self, tally: &MoveTally, uncovered: usize) -> bool {
        self.updates += 1;
        let progress = self.updates as f32 / self.updates_per_round;
        let now = |first: f32, last: f32| first + (last - first) * progress;
        let (table, regime) = (tunables(), self.regime);
        let min_share =
            now(table.first_min_worsening_share.of(regime), table.last_min_worsening_share.of(regime));
        let min_missing =
            now(table.first_min_missing_items.of(regime), table.last_min_missing_items.of(regime));
        let too_cold = (tally.worsening_moves as f32) < min_share * tally.moves as f32
            || (uncovered as f32) < min_missing * self.groups_per_item;
        let step = if too_cold && !self.is_first_round {
            tunables().walk_temperature_step.of(self.regime)
        } else {
            -tunables().walk_temperature_step.of(self.regime)
        };
        self.temperature =
            (self.temperature + step).clamp(tunables().min_walk_temperature, tunables().max_walk_temperature);

        let round_is_over = progress >= 1.0;
        if round_is_over {
            self.updates = 0;
            if self.updates_per_round < tunables().max_updates_per_walk_round.of(self.regime) {
                self.updates_per_round *= tunables().walk_round_growth;
            }
            self.is_first_round = false;
        }
        round_is_over
    }
}
