//! First-UIP learning over literals and bound changes alike.
//!
//! Bounds are resolved at the strength that was needed, not that was reached, and get a literal only
//! if they end up in the learnt clause.

use super::Engine;
use super::atom::{Atom, Lit, Side};
use super::causes::Cause;
use super::clauses::{ClauseRef, Status};
use super::marks::SEEN;
use super::reason::{Reason, Why};
use super::state::{Entry, Node};

/// Buffers that are kept from one conflict to the next.
#[derive(Default)]
pub(super) struct Analysis {
    pub causes: Vec<Cause>,
    /// The nodes below the conflict's level.
    pub kept: Vec<Node>,
    bounds: Vec<(Side, i64)>,
    clause: Vec<Lit>,
}

impl Engine {
    /// Learns a clause from the conflict, jumps back and asserts it. False if the conflict is at the root.
    pub(super) fn learn(&mut self) -> bool {
        let mut analysis = std::mem::take(&mut self.analysis);
        self.push_conflict(&mut analysis.causes);
        // A propagator may notice a conflict some levels after it arose.
        let Some(level) = analysis.causes.iter().map(|cause| cause.level).max() else { return false };
        self.marks.fit(&self.state);
        let uip = self.resolve_to_first_uip(level, &mut analysis);
        let entailed = self.summarize_cube(&mut analysis.kept);
        self.minimize(&mut analysis, entailed);
        self.bump_reasons(&mut analysis);
        self.write_clause(uip, &mut analysis);
        self.marks.clear();
        self.order.decay(self.mode.is_stable());
        self.assert_learnt(&mut analysis.clause);
        self.analysis = analysis;
        true
    }

    fn resolve_to_first_uip(&mut self, level: u32, analysis: &mut Analysis) -> Node {
        let Analysis { causes, kept, .. } = analysis;
        self.note_use(self.state.clash.1);
        self.accounts.reward(self.state.trail.len(), self.counters);
        let (mut position, mut open) = (self.state.trail.len(), 0);
        loop {
            for cause in causes.drain(..) {
                if self.marks.require(cause.node, cause.need) {
                    self.bump(cause);
                    if cause.level == level { open += 1 } else { kept.push(cause.node) }
                }
            }
            let is_seen = |&node: &Node| self.marks.get(node) & SEEN != 0;
            position = self.state.trail[..position].iter().rposition(is_seen).expect("an open node");
            let node = self.state.trail[position];
            open -= 1;
            if open == 0 {
                return node;
            }
            let reason = self.origin(node).reason;
            self.note_use(reason);
            self.accounts.reward(position, self.counters);
            self.push_causes(self.atom_of(node, self.marks.need(node)), reason, position as u32, causes);
        }
    }

    #[inline]
    fn bump(&mut self, cause: Cause) {
        let lit = match cause.node.entry() {
            Entry::Lit(lit) => Some(lit),
            Entry::Event(index) => self.ladders.find(self.state.events[index].side, cause.need),
        };
        if let Some(lit) = lit {
            self.order.bump(lit.var());
        }
    }

    /// Reason-side bumping (Liang et al.): a clause of values that are ruled out says little about the
    /// choices that ruled them out. Propagators are not asked, as that is dear.
    fn bump_reasons(&mut self, analysis: &mut Analysis) {
        let Analysis { causes, kept, .. } = analysis;
        for &node in kept.iter() {
            let origin = self.origin(node);
            if !matches!(origin.reason.unpack(), Why::Deferred { .. }) {
                self.push_causes(self.whole_atom(node), origin.reason, origin.position, causes);
                for cause in causes.drain(..) {
                    if self.marks.see(cause.node) {
                        self.bump(cause);
                    }
                }
            }
        }
    }

    /// A learnt clause that takes part in a conflict is kept longer, and its glue may have fallen.
    fn note_use(&mut self, reason: Reason) {
        let Why::Clause(clause) = reason.unpack() else { return };
        let status = self.clauses.status(clause);
        if status.glue > Status::CORE_GLUE {
            let Status { glue, grace, .. } = Status::learnt(self.glue_of(clause).min(status.glue.into()));
            self.clauses.set_status(clause, Status { glue, grace, ..status });
        }
    }

    fn glue_of(&mut self, clause: ClauseRef) -> u32 {
        self.level_set.reset(self.state.level());
        let levels = self.clauses.lits(clause).iter().map(|lit| self.state.origins[lit.var()].level);
        levels.filter(|&level| self.level_set.insert(level)).count() as u32
    }

    /// Turns the nodes into literals, the UIP's first, with one bound for each side.
    fn write_clause(&mut self, uip: Node, analysis: &mut Analysis) {
        let Analysis { kept, bounds, clause, .. } = analysis;
        let asserted = self.atom_of(uip, self.marks.need(uip));
        let asserted_side = self.as_bound(asserted).map(|(side, _)| side);
        clause.clear();
        clause.push(!self.learnt_literal(asserted));
        for node in kept.drain(..) {
            let atom = self.atom_of(node, self.marks.need(node));
            match (self.as_bound(atom), atom) {
                (Some((side, _)), _) if Some(side) == asserted_side => {}
                (Some(bound), _) => bounds.push(bound),
                (None, atom) => clause.push(!self.passing_literal(atom)),
            }
        }
        bounds.sort_unstable_by_key(|&(side, value)| (side, -value));
        bounds.dedup_by_key(|&mut (side, _)| side);
        clause.extend(bounds.drain(..).map(|(side, value)| !self.learnt_literal(Atom::AtLeast(side, value))));
    }

    fn as_bound(&self, atom: Atom) -> Option<(Side, i64)> {
        match atom {
            Atom::Lit(lit) => self.ladders.meaning(lit),
            Atom::AtLeast(side, value) => Some((side, value)),
        }
    }

    /// A literal made for this clause missed the bump that its bound earned.
    fn learnt_literal(&mut self, atom: Atom) -> Lit {
        let known = self.state.origins.len();
        let lit = self.passing_literal(atom);
        if lit.var() >= known {
            self.order.bump(lit.var());
        }
        lit
    }

    fn assert_learnt(&mut self, clause: &mut [Lit]) {
        let level_of = |lit: &Lit| self.state.origins[lit.var()].level;
        self.level_set.reset(self.state.level());
        let glue = clause[1..].iter().filter(|lit| self.level_set.insert(level_of(lit))).count() as u32;
        let jump = (1..clause.len()).max_by_key(|&place| level_of(&clause[place])).map_or(0, |place| {
            clause.swap(1, place);
            level_of(&clause[1])
        });
        self.restarts.record(glue);
        self.offer(clause, glue);
        self.backtrack(jump);
        let reason = self.attach(clause, Status::learnt(glue));
        self.state.assign(clause[0], reason);
    }
}
