//! Choosing the next decision: the model's own branching, then activity, then the open integers.

use std::collections::VecDeque;

use super::Engine;
use super::atom::{Atom, Lit, Side};
use super::state::State;

/// Activity gets this many times the work of a model's own branching.
const ACTIVITY_SHARE: u64 = 3;

/// A branching rule that comes with a model.
pub(crate) trait Brancher {
    /// An atom that neither holds nor fails, or `None` if the rule has nothing left to decide.
    fn decide(&mut self, state: &State, random: &mut fastrand::Rng) -> Option<Atom>;
}

#[derive(Default)]
pub(super) struct Guidance {
    branchers: Vec<Box<dyn Brancher>>,
    alternates: bool,
    resting: bool,
    /// What is left of a warm start.
    hints: VecDeque<Lit>,
    /// Atoms to decide before all else, and how many of them are known to be settled.
    neighbourhood: Vec<Atom>,
    settled: usize,
    /// The work of the branchers' turns, and of the others.
    spent: [u64; 2],
    turn_start: u64,
}

impl Guidance {
    /// At a restart, gives the next turn to whichever of the branchers and activity is behind its share.
    /// Says whether the branchers have a part in the restart, which must then go back to the top.
    pub fn alternate(&mut self, ticks: u64) -> bool {
        let was_leading = self.is_leading();
        self.spent[usize::from(self.resting)] += ticks - std::mem::replace(&mut self.turn_start, ticks);
        self.resting = self.alternates && ACTIVITY_SHARE * self.spent[0] > self.spent[1];
        was_leading || self.is_leading()
    }

    pub fn rewind(&mut self) {
        self.settled = 0;
    }

    /// Whether it is the branchers' turn.
    pub fn is_leading(&self) -> bool {
        self.alternates && !self.resting
    }

    /// Whether the brancher has the last word, so that a restart would only retrace its steps.
    pub fn is_strict(&self) -> bool {
        !self.branchers.is_empty() && !self.alternates
    }
}

impl Engine {
    /// Follows the first brancher with something to decide: always, or after every other restart if
    /// they `alternate` with activity.
    pub fn follow(&mut self, branchers: Vec<Box<dyn Brancher>>, alternate: bool) {
        self.guidance.alternates = alternate && !branchers.is_empty();
        self.guidance.branchers = branchers;
    }

    /// Decides `lit` once, before any other choice. After that its saved phase remembers it.
    pub fn try_first(&mut self, lit: Lit) {
        self.guidance.hints.push_back(lit);
    }

    /// While it takes advice, the dearest optional propagators always run, and may choose the decisions.
    pub fn take_advice(&mut self, takes_advice: bool) {
        if std::mem::replace(&mut self.state.takes_advice, takes_advice) != takes_advice {
            self.backtrack(0);
            self.wake_advisers();
        }
    }

    /// From now on, decides each of these atoms that is open before any other choice.
    pub fn stay_within(&mut self, neighbourhood: Vec<Atom>) {
        self.backtrack(0);
        (self.guidance.neighbourhood, self.guidance.settled) = (neighbourhood, 0);
    }

    /// `None` if everything is fixed.
    pub(super) fn next_decision(&mut self) -> Option<Lit> {
        while let Some(&atom) = self.guidance.neighbourhood.get(self.guidance.settled) {
            self.guidance.settled += 1;
            if !self.state.holds(atom) && !self.state.holds(!atom) {
                return Some(self.passing_literal(atom));
            }
        }
        while let Some(hint) = self.guidance.hints.pop_front() {
            if self.state.is_open(hint) {
                return Some(hint);
            }
        }
        if let Some(atom) = self.most_active_advice() {
            return Some(self.passing_literal(atom));
        }
        if !self.guidance.resting
            && let Some(atom) =
                self.guidance.branchers.iter_mut().find_map(|it| it.decide(&self.state, &mut self.random))
        {
            return Some(self.passing_literal(atom));
        }
        if let Some(var) = self.order.first(|var| self.state.is_open(Lit::new(var, false))) {
            return Some(self.phases.choose(var, self.mode.is_stable()));
        }
        let atom = self.narrow_an_integer()?;
        Some(self.passing_literal(atom))
    }

    fn most_active_advice(&self) -> Option<Atom> {
        let activity = |atom: &Atom| match *atom {
            Atom::Lit(lit) => self.order.activity(lit.var()),
            Atom::AtLeast(side, value) => {
                self.ladders.find(side, value).map_or(0.0, |lit| self.order.activity(lit.var()))
            }
        };
        let open = self
            .state
            .advice
            .iter()
            .copied()
            .filter(|&atom| !self.state.holds(atom) && !self.state.holds(!atom));
        open.max_by(|one, other| activity(one).total_cmp(&activity(other)))
    }

    fn narrow_an_integer(&mut self) -> Option<Atom> {
        let sides = (self.first_open_int..self.state.lower.len() as u32).step_by(2).map(Side);
        let side = { sides }.find(|&side| self.state.fixed(side.into()).is_none())?;
        self.first_open_int = side.0;
        let (min, max) = (self.state.lower(side), -self.state.lower(-side));
        let value = self.phases.liked_value(side).clamp(min, max);
        Some(if value > min { Atom::AtLeast(side, value) } else { Atom::AtLeast(-side, -value) })
    }
}
