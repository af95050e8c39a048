//! Retiring the order literals that the search made and no clause has any more. Every literal on a ladder
//! must be set whenever a bound passes it, so a ladder that only grew would slow its variable for good.

use super::Engine;
use super::atom::Lit;
use super::reason::Reason;

impl Engine {
    /// At the root, when the arena has no deleted clauses.
    pub(super) fn retire_rungs(&mut self) {
        let mut is_used = vec![false; self.state.origins.len()];
        self.clauses
            .iter()
            .flat_map(|clause| self.clauses.lits(clause))
            .for_each(|lit| is_used[lit.var()] = true);
        for (var, is_used) in is_used.into_iter().enumerate() {
            let lit = Lit::new(var, false);
            let is_unwatched = [lit, !lit].iter().all(|lit| self.watches.lists[lit.index()].is_empty());
            if !is_used && is_unwatched && self.state.is_open(lit) && self.ladders.release(lit) {
                // It means nothing now, and a value keeps it from being decided.
                self.state.assign(lit, Reason::GIVEN);
            }
        }
        self.ladders.drop_released();
    }
}
