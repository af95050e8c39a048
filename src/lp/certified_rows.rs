//! The LP's rows as a certificate has them. A row that has not been derived never enters the program.

use certificate::{Proof, Row, SharedProof, Sum, Term, at_most};
use rustc_hash::FxHashMap;

use super::row::LpRow;
use crate::support::tunables::tunables;

pub(crate) struct CertifiedRows {
    /// `None` where a benchmark runs the same search without its log.
    pub(super) proof: Option<SharedProof>,
    /// What each column means. A hidden one means nothing.
    pub columns: Vec<Option<Term>>,
    /// For each row its `≤`, and for an equation also its `≥`.
    rows: FxHashMap<LpRow, Vec<Row>>,
    /// How many rows and cuts have been put to the prover.
    attempts: u32,
}

impl CertifiedRows {
    pub fn new(proof: Option<SharedProof>) -> CertifiedRows {
        CertifiedRows { proof, columns: Vec::new(), rows: FxHashMap::default(), attempts: 0 }
    }

    /// The right-hand side less the left.
    pub(super) fn slack(&self, row: &LpRow) -> Option<Sum> {
        let terms: Option<Vec<Term>> =
            row.terms.iter().map(|&(a, column)| Some(self.columns[column]?.affine(a, 0))).collect();
        Some(at_most(Sum::of(terms?), Term::constant(row.most)))
    }

    /// Says whether the row follows readily from the scope that the proof is in.
    pub fn admit(&mut self, row: &LpRow) -> bool {
        let Some(slack) = self.slack(row) else { return false };
        let signs = [1, -1].into_iter().take(1 + usize::from(row.is_equation));
        self.attempt(row, |proof, _| signs.map(|sign| proof.try_claim(&[], slack.clone() * sign)).collect())
    }

    /// Keeps the row if it can be derived, and says whether it could. If not, the proof gets a comment.
    pub(super) fn attempt(
        &mut self,
        row: &LpRow,
        derive: impl FnOnce(&mut Proof, &CertifiedRows) -> Option<Vec<Row>>,
    ) -> bool {
        self.attempts += 1;
        let Some(shared) = self.proof.clone() else {
            return tunables().underived_lp_rows.0.binary_search(&self.attempts).is_err();
        };
        let mut proof = shared.lock();
        let derived = derive(&mut proof, self);
        if derived.is_none() {
            proof.comment(&format!("the LP does without row {}", self.attempts));
        }
        derived.map(|derived| self.insert(&mut proof, row, derived)).is_some()
    }

    fn insert(&mut self, proof: &mut Proof, row: &LpRow, derived: Vec<Row>) {
        derived.iter().for_each(|row| proof.keep_row(row));
        if row.is_equation {
            // The objective's definition may be turned round.
            let negated = LpRow {
                terms: row.terms.iter().map(|&(a, column)| (-a, column)).collect(),
                most: -row.most,
                ..*row
            };
            self.rows.insert(negated, derived.iter().rev().cloned().collect());
        }
        self.rows.insert(row.clone(), derived);
    }

    /// A multiple of a row of the program. Only that of an equation may be negative.
    pub(super) fn multiple(&self, factor: i128, row: &LpRow) -> (i128, Row) {
        (factor.abs(), self.rows[row][usize::from(factor < 0)].clone())
    }

    /// Forgets all rows but these.
    pub(super) fn retain<'a>(&mut self, rows: impl Iterator<Item = &'a LpRow>) {
        self.rows = rows
            .filter_map(|row| self.rows.get_key_value(row))
            .map(|(row, derived)| (row.clone(), derived.clone()))
            .collect();
    }
}
