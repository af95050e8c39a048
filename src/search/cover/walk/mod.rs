//! Stochastic local search for exact cover, guided by belief propagation.
//!
//! The walk keeps a packing: a set of chosen items of which no two share a group. A move chooses a member
//! of an uncovered group, and evicts the items that clash with it. An item's worth grows with the number of
//! groups that it covers, and with the estimated probability that it is in a solution.
//!
//! Moves are drawn by the heat-bath (Gibbs) rule on the worth that they gain, and none is rejected. While
//! no move is good enough, the walk samples more groups and lowers its acceptance threshold, at a rate that
//! the temperature sets.
//!
//! It starts in the hot regime. After the first round it turns cold for good if sharper beliefs stay spread out. On
//! a small, tight cover they do not: they settle on items that are in no solution.
//!
//! The walk can find a cover, but never proves that there is none.

mod beliefs;
mod general;
mod noise;
mod packing;
mod thermostat;
mod triples;
mod worth;

use fastrand::Rng;
use general::GeneralPacking;
use packing::Packing;
use thermostat::Thermostat;
use triples::TriplePacking;
use worth::worths;

use super::exact_cover::ExactCover;
use super::incidence::{ANY_DEGREE, Incidence};
use crate::support::tunables::{Regime, tunables};

/// The ticks charged for one message of belief propagation.
const WALK_TICKS_PER_MESSAGE: u64 = 3;

/// A resumable search for a solution of an [`ExactCover`]. Its path depends on the seed alone, not on how
/// the ticks are divided among calls.
pub(super) struct Walk {
    incidence: Incidence,
    packing: Box<dyn Packing>,
    thermostat: Thermostat,
    rng: Rng,
    ticks: u64,
    moves: u64,
    rounds: u64,
}

impl Walk {
    /// Starts with nothing chosen.
    pub(super) fn new(cover: &ExactCover, seed: u64) -> Walk {
        let (incidence, mut rng) = (Incidence::new(cover), Rng::with_seed(seed));
        let packing: Box<dyn Packing> = match incidence.uniform_degree() {
            _ if TriplePacking::suits(&incidence) => Box::new(TriplePacking::new(&incidence, &mut rng)),
            Some(3) => Box::new(GeneralPacking::<3>::new(&incidence)),
            Some(4) => Box::new(GeneralPacking::<4>::new(&incidence)),
            _ => Box::new(GeneralPacking::<ANY_DEGREE>::new(&incidence)),
        };
        let thermostat = Thermostat::new(incidence.required(), incidence.mean_coverage());
        let mut walk = Walk { incidence, packing, thermostat, rng, ticks: 0, moves: 0, rounds: 0 };
        walk.start_round();
        walk
    }

    /// Walks for about `ticks` units of work, of one to three nanoseconds each. True when all is covered.
    pub(super) fn run(&mut self, ticks: u64) -> bool {
        if self.incidence.has_empty_required_group() {
            return false;
        }
        let deadline = self.ticks.saturating_add(ticks);
        while self.packing.uncovered() > 0 && self.ticks < deadline {
            let (heat, moves) = (self.thermostat.heat(), tunables().moves_per_temperature_update.max(1));
            let tally = self.packing.walk(&self.incidence, heat, moves, &mut self.rng);
            self.moves += u64::from(tally.moves);
            self.ticks += tally.ticks;
            if self.thermostat.regulate(&tally, self.packing.uncovered()) {
                self.start_round();
            }
        }
        self.packing.uncovered() == 0
    }

    /// The chosen items, in increasing order. No two of them share a group, even before all is covered.
    pub(super) fn chosen(&self) -> impl Iterator<Item = u32> {
        (0..self.incidence.items() as u32).filter(|&item| {
            let groups = self.incidence.groups_of::<ANY_DEGREE>(item);
            groups.first().is_some_and(|&group| self.packing.owner(group) == Some(item))
        })
    }

    /// How many moves have been made.
    pub(super) fn moves(&self) -> u64 {
        self.moves
    }

    fn start_round(&mut self) {
        self.rounds += 1;
        if self.rounds == 2 {
            let sharp = self.beliefs(Regime::Cold);
            if beliefs::polarisation(&sharp) <= tunables().max_cold_polarisation {
                self.thermostat.regime = Regime::Cold;
                self.packing.set_worths(worths(&self.incidence, sharp, Regime::Cold));
            }
        }
        if self.thermostat.regime == Regime::Hot {
            // They differ from round to round, so that no wrong one misleads the walk for good.
            let blunt = self.beliefs(Regime::Hot);
            self.packing.set_worths(worths(&self.incidence, blunt, Regime::Hot));
        }
    }

    fn beliefs(&mut self, regime: Regime) -> Vec<f32> {
        let messages = beliefs::sweeps(&self.incidence, regime) * self.incidence.memberships();
        self.ticks += WALK_TICKS_PER_MESSAGE * messages as u64;
        beliefs::beliefs(&self.incidence, regime, &mut self.rng)
    }
}
