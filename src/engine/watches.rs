//! For each literal, everything that must be looked at when it becomes true.

use super::atom::Lit;
use super::clauses::ClauseRef;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Target {
    Clause(ClauseRef),
    /// A binary clause, whose other literal is the blocker.
    Binary,
    /// An at-most-one group, by its place among the groups' literals.
    Group(u32),
    /// A propagator's subscription.
    Subscription(u32),
}

#[derive(Clone, Copy)]
pub(super) struct Watch {
    /// While this literal is true, the target need not be visited.
    pub blocker: Lit,
    target: u32,
}

const GROUP: u32 = 0b10 << 30;
const SUBSCRIPTION: u32 = 0b11 << 30;
const BINARY: u32 = u32::MAX;

impl Watch {
    pub fn new(target: Target) -> Watch {
        Watch::blocked_by(Lit::FALSE, target)
    }

    #[inline]
    pub fn blocked_by(blocker: Lit, target: Target) -> Watch {
        let target = match target {
            Target::Clause(clause) => clause.0,
            Target::Group(start) => GROUP | start,
            Target::Subscription(index) => SUBSCRIPTION | index,
            Target::Binary => BINARY,
        };
        Watch { blocker, target }
    }

    #[inline]
    pub fn target(self) -> Target {
        match self.target {
            start @ ..GROUP => Target::Clause(ClauseRef(start)),
            BINARY => Target::Binary,
            tagged @ GROUP..SUBSCRIPTION => Target::Group(tagged - GROUP),
            tagged => Target::Subscription(tagged - SUBSCRIPTION),
        }
    }
}

#[derive(Default)]
pub(super) struct Watches {
    pub lists: Vec<Vec<Watch>>,
}

impl Watches {
    pub fn add_var(&mut self) {
        self.lists.extend([Vec::new(), Vec::new()]);
    }

    #[inline]
    pub fn add(&mut self, trigger: Lit, watch: Watch) {
        self.lists[trigger.index()].push(watch);
    }

    /// Watches the first two literals of a clause.
    pub fn add_pair(&mut self, first: Lit, second: Lit, target: Target) {
        self.add(!first, Watch::blocked_by(second, target));
        self.add(!second, Watch::blocked_by(first, target));
    }
}
