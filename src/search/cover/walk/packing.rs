//! What the walk needs of its state: chosen items of which no two share a group.

use fastrand::Rng;

use super::worth::Score;
use crate::search::cover::incidence::Incidence;

/// How many of the latest evicted items are tabu, so that the walk does not just undo its moves.
pub(super) const TABU_TENURE: usize = 2;

/// What the temperature means for a move.
#[derive(Clone, Copy)]
pub(super) struct Heat {
    /// What an item's worth loses while it is tabu. The larger this is, the harder a worsening move is to undo.
    pub(super) tabu_penalty: Score,
    /// How far the acceptance threshold drops after each group that has no move good enough. It is above zero.
    pub(super) threshold_drop: Score,
}

/// An account of some moves at one temperature.
#[derive(Default)]
pub(super) struct MoveTally {
    pub(super) moves: u32,
    /// Those that uncovered more groups than they covered.
    pub(super) worsening_moves: u32,
    pub(super) ticks: u64,
}

pub(super) trait Packing {
    /// How many required groups have no chosen member.
    fn uncovered(&self) -> usize;

    fn owner(&self, group: u32) -> Option<u32>;

    fn set_worths(&mut self, worths: Vec<Score>);

    /// Samples uncovered groups, and lowers the threshold after each, until the best move seen reaches it. Makes that
    /// move, and returns the ticks that it took.
    fn step(&mut self, incidence: &Incidence, heat: Heat, rng: &mut Rng) -> u64;

    /// Makes so many moves, or fewer if all is covered by then.
    fn walk(&mut self, incidence: &Incidence, heat: Heat, moves: u32, rng: &mut Rng) -> MoveTally {
        let mut tally = MoveTally::default();
        while tally.moves < moves && self.uncovered() > 0 {
            let before = self.uncovered();
            tally.ticks += self.step(incidence, heat, rng);
            tally.moves += 1;
            tally.worsening_moves += u32::from(self.uncovered() > before);
        }
        tally
    }
}
