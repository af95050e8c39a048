//! Exchanging good clauses between engines that were given the same problem in the same way.
//!
//! They agree on the variables that they had at that point. An order literal travels as its bound.

use super::Engine;
use super::atom::{Atom, Lit, Side};
use super::clauses::Status;

const MOST_GLUE: u32 = 3;
const MOST_LITERALS: usize = 12;

#[derive(Default)]
pub(super) struct Outbox {
    clauses: Vec<Vec<Atom>>,
    /// What has been told of the root, for the common variables.
    values: Vec<i8>,
    lower: Vec<i64>,
}

impl Engine {
    /// The variables made so far are the common ones.
    pub fn start_exchange(&mut self) {
        self.outbox.values.clone_from(&self.state.values);
        self.outbox.lower.clone_from(&self.state.lower);
    }

    pub(super) fn offer(&mut self, clause: &[Lit], glue: u32) {
        if self.outbox.values.is_empty() || glue > MOST_GLUE || clause.len() > MOST_LITERALS {
            return;
        }
        let in_common = |&lit: &Lit| match self.ladders.meaning(lit) {
            _ if lit.index() < self.outbox.values.len() => Some(Atom::Lit(lit)),
            Some((side, value)) if side.index() < self.outbox.lower.len() => Some(Atom::AtLeast(side, value)),
            _ => None,
        };
        let atoms: Option<Vec<Atom>> = clause.iter().map(in_common).collect();
        self.outbox.clauses.extend(atoms);
    }

    /// The facts and clauses that have been learnt since the last call.
    pub fn export(&mut self) -> Vec<Vec<Atom>> {
        let (Outbox { clauses, values, lower }, root) = (&mut self.outbox, self.state.root());
        for (lit, told) in (0..).map(Lit).zip(values).filter(|(lit, told)| **told == 0 && root.is_true(*lit))
        {
            *told = 1;
            clauses.push(vec![lit.into()]);
        }
        for (side, told) in (0..).map(Side).zip(lower).filter(|(side, told)| **told < root.lower(*side)) {
            *told = root.lower(side);
            clauses.push(vec![Atom::AtLeast(side, *told)]);
        }
        std::mem::take(clauses)
    }

    pub fn import(&mut self, clause: &[Atom]) {
        if !clause.iter().any(|&atom| self.state.root().holds(atom)) {
            self.backtrack(0);
            let lits: Vec<Lit> = clause.iter().map(|&atom| self.passing_literal(atom)).collect();
            self.add_clause_as(&lits, Status::learnt(MOST_GLUE));
        }
    }
}
