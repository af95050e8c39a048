//! Vivification (Luo et al.): assume a good learnt clause false, literal by literal, and keep only
//! the literals that it takes to reach a conflict.

use std::cmp::Reverse;

use super::Engine;
use super::atom::Lit;
use super::causes::Cause;
use super::clauses::{ClauseRef, Status};
use super::state::Entry;

/// Vivification gets one part in this many of the work.
const SHARE: u64 = 8;

impl Engine {
    pub(super) fn vivify(&mut self) {
        let end = self.counters.ticks + (self.counters.ticks - self.vivified_at) / SHARE;
        for (lits, clause) in self.vivification_candidates() {
            if self.counters.ticks > end || self.halted || self.state.level() == 0 && !self.settle_root() {
                break;
            }
            let status = Status { vivified: true, ..self.clauses.status(clause) };
            self.clauses.set_status(clause, status);
            if let Some(shorter) = self.shorten(&lits) {
                self.retract(0);
                self.clauses.delete(clause);
                self.add_clause_as(&shorter, status.shortened_to(shorter.len()));
            }
        }
        self.retract(0);
        self.vivified_at = self.counters.ticks;
    }

    /// Frequent literals come first, so that neighbouring clauses share their first decisions.
    fn vivification_candidates(&self) -> Vec<(Vec<Lit>, ClauseRef)> {
        let is_candidate = |&clause: &ClauseRef| {
            let status = self.clauses.status(clause);
            status.is_learnt() && status.glue <= Status::MIDDLE_GLUE && status.grace > 0 && !status.vivified
        };
        let with_lits = |clause| (self.clauses.lits(clause).to_vec(), clause);
        let mut candidates: Vec<_> = self.clauses.iter().filter(is_candidate).map(with_lits).collect();
        let mut occurrences = vec![0u32; self.state.values.len()];
        for lit in candidates.iter().flat_map(|(lits, _)| lits) {
            occurrences[lit.index()] += 1;
        }
        let rank = |lit: &Lit| (Reverse(occurrences[lit.index()]), *lit);
        candidates.iter_mut().for_each(|(lits, _)| lits.sort_unstable_by_key(rank));
        candidates.sort_unstable_by(|(one, _), (other, _)| one.iter().map(rank).cmp(other.iter().map(rank)));
        candidates
    }

    /// A proper subset of the clause that is implied too, if propagation finds one.
    fn shorten(&mut self, lits: &[Lit]) -> Option<Vec<Lit>> {
        let is_shared = |node: Entry| matches!(node, Entry::Lit(decision) if lits.contains(&!decision));
        let shared =
            self.state.levels.iter().take_while(|level| is_shared(self.state.trail[level.trail].entry()));
        self.retract(shared.count() as u32);
        let mut causes = Vec::new();
        let mut implied = None;
        for &lit in lits {
            if self.state.is_true(lit) {
                causes.extend(self.cause(lit.into()));
                implied = Some(lit);
                break;
            }
            if self.state.is_open(lit) {
                self.decide(!lit);
                if self.propagate().is_err() {
                    self.push_conflict(&mut causes);
                    let shorter = self.clause_behind(causes, None, lits.len());
                    self.retract(self.state.level() - 1);
                    return shorter;
                }
            }
        }
        implied.and_then(|_| self.clause_behind(causes, implied, lits.len()))
    }

    fn clause_behind(&mut self, causes: Vec<Cause>, implied: Option<Lit>, limit: usize) -> Option<Vec<Lit>> {
        let clause: Vec<Lit> =
            self.decisions_behind(causes).into_iter().map(|lit| !lit).chain(implied).collect();
        (clause.len() < limit).then_some(clause)
    }
}
