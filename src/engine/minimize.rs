//! Recursive minimisation of a learnt clause (Sörensson and Biere), through propagators' reasons too.

use super::Engine;
use super::analyze::Analysis;
use super::causes::Cause;
use super::marks::{IMPLIED, POISONED, SEEN};
use super::reason::Why;
use super::state::Node;

const MAX_DEPTH: u32 = 200;
/// Asking a propagator is dear, so it is done only this near to the clause.
const MAX_DEFERRED_DEPTH: u32 = 1;

impl Engine {
    /// Drops the nodes that follow from the others. All levels up to `entailed` are known to.
    pub(super) fn minimize(&mut self, analysis: &mut Analysis, entailed: u32) {
        let Analysis { causes, kept, .. } = analysis;
        self.level_set.reset(self.state.level());
        for &node in kept.iter() {
            self.level_set.insert(self.origin(node).level);
        }
        kept.retain(|&node| match self.marks.get(node) & (IMPLIED | POISONED) {
            0 => !self.is_implied(node, 0, entailed, causes),
            known => known != IMPLIED,
        });
    }

    fn is_implied(&mut self, node: Node, depth: u32, entailed: u32, causes: &mut Vec<Cause>) -> bool {
        let origin = self.origin(node);
        let max_depth = match origin.reason.unpack() {
            Why::Given => return false,
            Why::Deferred { .. } => MAX_DEFERRED_DEPTH,
            _ => MAX_DEPTH,
        };
        if depth > max_depth {
            return false;
        }
        let start = causes.len();
        self.push_causes(self.whole_atom(node), origin.reason, origin.position, causes);
        let implied =
            (start..causes.len()).all(|place| self.is_covered(causes[place], depth + 1, entailed, causes));
        causes.truncate(start);
        self.marks.add(node, if implied { IMPLIED } else { POISONED });
        implied
    }

    /// Whether a cause is in the clause, or follows from it.
    #[inline]
    fn is_covered(&mut self, cause: Cause, depth: u32, entailed: u32, causes: &mut Vec<Cause>) -> bool {
        let marks = self.marks.get(cause.node);
        let is_seen = marks & SEEN != 0 && self.marks.need(cause.node) >= cause.need;
        if is_seen || marks & IMPLIED != 0 || cause.level <= entailed {
            return true;
        }
        marks & POISONED == 0
            && self.level_set.contains(cause.level)
            && self.is_implied(cause.node, depth, entailed, causes)
    }
}
