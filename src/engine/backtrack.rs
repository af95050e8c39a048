//! Opening and undoing decision levels.

use super::Engine;
use super::atom::Lit;
use super::reason::Reason;
use super::state::{Entry, Level};

impl Engine {
    pub(super) fn open_level(&mut self) {
        let state = &mut self.state;
        let level = Level {
            trail: state.trail.len(),
            stored: state.stored.len(),
            saved_cells: state.saved_cells.len(),
        };
        state.levels.push(level);
        state.advice.clear();
    }

    pub(super) fn decide(&mut self, lit: Lit) {
        self.open_level();
        self.state.assign(lit, Reason::GIVEN);
    }

    /// Undoes every level above `level`, and remembers the phases.
    pub fn backtrack(&mut self, level: u32) {
        self.undo::<true>(level);
    }

    /// Backtracks out of a trial, whose phases say nothing about where solutions are.
    pub(super) fn retract(&mut self, level: u32) {
        self.undo::<false>(level);
    }

    fn undo<const SAVE_PHASES: bool>(&mut self, level: u32) {
        let Some(&start) = self.state.levels.get(level as usize) else { return };
        for position in (start.trail..self.state.trail.len()).rev() {
            match self.state.trail[position].entry() {
                Entry::Lit(lit) => self.unassign::<SAVE_PHASES>(lit),
                Entry::Event(_) => {
                    let event = self.state.events.pop().expect("an event for each entry");
                    self.state.lower[event.side.index()] = event.from;
                    self.state.histories[event.side.index()].pop();
                }
            }
        }
        for late_level in level as usize + 1..self.ladders.latecomers.len().min(self.state.levels.len() + 1) {
            while let Some(lit) = self.ladders.latecomers[late_level].pop() {
                self.unassign::<SAVE_PHASES>(lit);
            }
        }
        let state = &mut self.state;
        for (cell, value) in state.saved_cells.drain(start.saved_cells..).rev() {
            state.cells[cell as usize] = value;
        }
        state.advice.clear();
        state.trail.truncate(start.trail);
        state.stored.truncate(start.stored);
        state.levels.truncate(level as usize);
        self.head = start.trail;
        self.first_open_int = 0;
        self.schedule.clear();
        self.accounts.forget_from(start.trail);
        self.guidance.rewind();
    }

    #[inline]
    fn unassign<const SAVE_PHASES: bool>(&mut self, lit: Lit) {
        self.state.values[lit.index()] = 0;
        self.state.values[(!lit).index()] = 0;
        if SAVE_PHASES {
            self.phases.save(lit);
        }
        self.order.restore(lit.var());
    }

    /// Closes the one open level, which has no decision, and keeps what it holds as facts.
    pub(super) fn merge_into_root(&mut self) {
        let state = &mut self.state;
        for node in &state.trail {
            if let Entry::Lit(lit) = node.entry() {
                state.origins[lit.var()].level = 0;
            }
        }
        state.levels.clear();
        state.saved_cells.clear();
        self.forget_root_trail();
    }

    /// Facts at the root need no history, and a long chain of bound changes would fill the memory.
    pub(super) fn forget_root_trail(&mut self) {
        let state = &mut self.state;
        for event in state.events.drain(..) {
            state.histories[event.side.index()].clear();
        }
        state.trail.clear();
        state.stored.clear();
        self.head = 0;
        self.schedule.unmute();
        self.accounts.forget_from(0);
    }
}
