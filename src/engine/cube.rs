//! Learning inside a cube: the first assumptions, which stay for thousands of conflicts.
//!
//! What a cube implies would fill every learnt clause, so a clause names the cube's own literals instead.

use super::Engine;
use super::reason::Reason;
use super::state::Node;

impl Engine {
    /// From now on, the first `length` assumptions are a cube.
    pub fn enter_cube(&mut self, length: usize) {
        self.cube_levels = length as u32;
    }

    /// Replaces the nodes on the cube's levels by the decisions of those levels, if these are fewer.
    /// Returns the level up to which the whole trail now follows from `kept`.
    pub(super) fn summarize_cube(&mut self, kept: &mut Vec<Node>) -> u32 {
        if self.cube_levels == 0 {
            return 0;
        }
        let levels = kept.iter().map(|&node| self.origin(node).level);
        let within = levels.filter(|&level| level <= self.cube_levels);
        let (count, deepest) = within.fold((0, 0), |(count, deepest), level| (count + 1, level.max(deepest)));
        if count <= deepest {
            return 0;
        }
        kept.retain(|&node| self.origin(node).level > deepest);
        for (start, level) in self.state.levels.iter().zip(1..=deepest) {
            let first = self.state.trail[start.trail];
            let origin = self.origin(first);
            // An assumption that was true already has a level without a decision.
            if origin.level == level && origin.reason == Reason::GIVEN {
                self.marks.see(first);
                kept.push(first);
            }
        }
        deepest
    }
}
