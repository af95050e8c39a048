//! The LP's rows as a certificate has them. A row that has not been derived never enters the program.

use certificate::{Proof, Row, SharedProof, Sum, Term, at_most};
use rustc_hash::FxHashMap;

use super::row::LpRow;

pub(crate) struct CertifiedRows {
    /// `None` where a benchmark runs the same search without its log. Every row then counts as derived.
    pub(super) proof: Option<SharedProof>,
    /// What each column means. A hidden one means nothing.
    pub columns: Vec<Option<Term>>,
    /// For each row its `≤`, and for an equation also its `≥`.
    rows: FxHashMap<LpRow, Vec<Row>>,
}

impl CertifiedRows {
    pub fn new(proof: Option<SharedProof>) -> CertifiedRows {
        CertifiedRows { proof, columns: Vec::new(), rows: FxHashMap::default() }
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
        let Some(shared) = self.proof.clone() else { return true };
        let mut proof = shared.lock();
        let signs = [1, -1].into_iter().take(1 + usize::from(row.is_equation));
        let derived: Option<Vec<Row>> =
            signs.map(|sign| proof.try_claim(&[], slack.clone() * sign)).collect();
        derived.map(|derived| self.insert(&mut proof, row, derived)).is_some()
    }

    pub(super) fn insert(&mut self, proof: &mut Proof, row: &LpRow, derived: Vec<Row>) {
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
