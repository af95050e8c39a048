//! The derivations of the totalizer, the adders and the decision diagram.
//!
//! A node of the totalizer means the sum of its leaves. The clauses of an adder follow from the meanings of its two
//! outputs, and the equations of all the adders add up to that of the whole network.

use std::collections::BTreeMap;

use certificate::{Proof, Row, Sum, Term, at_most};
use rustsat::types::Lit;

use super::sum_bound::SumBound;
use crate::Meanings;

/// Derives that the sum is within its bound if the condition holds, as one row or two, and focuses on those.
pub(super) fn focus_on_bound(proof: &mut Proof, condition: Lit, sum: Sum, target: SumBound) -> Vec<Row> {
    let (condition, slack) = (proof.lit(condition), at_most(sum, Term::constant(target.limit)));
    let signs = [1, -1].into_iter().take(1 + usize::from(target.is_exact));
    let rows: Vec<Row> = signs.map(|sign| proof.claim(&[condition], slack.clone() * sign)).collect();
    rows.iter().for_each(|row| proof.focus_on(row.clone()));
    rows
}

/// Names the sum of two nodes. The clauses on upper bounds rely on it having only the listed values.
pub(super) fn name_node(
    proof: &mut Proof,
    [left, right]: [Term; 2],
    values: &[i128],
    both_ways: bool,
) -> Term {
    let sum = proof.name(Sum::of([left, right]));
    proof.confine();
    proof.focus_on_parts(sum);
    proof.split_on([left, right]);
    for pair in values.windows(2).filter(|_| both_ways) {
        proof.exclude_gap(sum, pair[0], pair[1]);
    }
    sum
}

/// Defines the outputs of a full adder. Returns the rows which say that its inputs are at least, and at most, those.
pub(super) fn define_adder(proof: &mut Proof, inputs: [Lit; 3], sum: Lit, carry: Lit) -> [Row; 2] {
    let inputs = proof.lits(&inputs);
    proof.split_on(inputs.iter().copied());
    let total = Sum::of(inputs);
    let has_carry = proof.holds(total.clone() - 2);
    let rest = total - Term::from(has_carry).affine(2, 0);
    let is_odd = proof.holds(rest.clone() - 1);
    proof.define(carry, has_carry);
    proof.define(sum, is_odd);
    [1, -1].map(|sign| proof.claim(&[], (rest.clone() - is_odd) * sign))
}

/// Adds the adders' rows, each with its weight, to the bounds on the inputs. That leaves bounds on the outputs.
pub(super) fn focus_on_outputs(
    proof: &mut Proof,
    bounds: Vec<Row>,
    adders: &[(i128, [Row; 2])],
    bits: &[Lit],
) {
    let bits = proof.lits(bits);
    proof.confine();
    proof.split_on(bits.into_iter().rev());
    for (side, bound) in bounds.into_iter().enumerate() {
        let rows = adders.iter().map(|(weight, rows)| (*weight, rows[side].clone()));
        let outputs = proof.combine(rows.chain([(1, bound)]));
        proof.focus_on(outputs);
    }
}

/// A node of the diagram means that each step which is reached leads to a true child, so its clauses need no argument.
/// That the root is true follows from a lemma for each node: if it is false, the terms from there on exceed its interval.
pub(super) struct DiagramProof {
    /// For each layer, the sum of its term and of those after it.
    suffixes: Vec<Term>,
    /// By the layer and the end of the node's interval.
    lemmas: BTreeMap<(usize, i128), Row>,
}

impl DiagramProof {
    pub fn new(proof: &mut Proof, terms: impl DoubleEndedIterator<Item = Term>) -> DiagramProof {
        let mut suffixes = vec![Term::default()];
        terms.rev().for_each(|term| suffixes.push(proof.name(Sum::of([term, suffixes[suffixes.len() - 1]]))));
        suffixes.reverse();
        DiagramProof { suffixes, lemmas: BTreeMap::new() }
    }

    /// Each edge has the literal of its step, and the literal and the interval's end of its child.
    pub fn add_node(
        &mut self,
        proof: &mut Proof,
        layer: usize,
        (node, high): (Lit, i128),
        edges: &[(Lit, Lit, i128)],
    ) {
        let mut failures = Vec::new();
        for &(reached, child, _) in edges {
            let inputs = proof.lits(&[reached, !child]);
            failures.push(proof.and(inputs));
        }
        let meaning = !proof.or(failures.iter().copied());
        proof.define(node, meaning);
        let lemma = proof.focused(|proof| {
            proof.confine();
            proof.focus_on_parts(self.suffixes[layer]);
            let known = edges.iter().filter_map(|edge| self.lemmas.get(&(layer + 1, edge.2)));
            known.for_each(|row| proof.focus_on(row.clone()));
            let exceeds = proof.at_least(self.suffixes[layer], high + 1);
            for &failure in &failures {
                let case = proof.focused(|proof| {
                    proof.split_on([self.suffixes[layer + 1]]);
                    proof.clause(&[!failure, exceeds])
                });
                proof.focus_on(case);
            }
            proof.clause(&[meaning, exceeds])
        });
        self.lemmas.insert((layer, high), lemma);
    }

    /// Focuses on what the clause `condition → root` needs.
    pub fn focus_on_root(&self, proof: &mut Proof, condition: Lit, limit: i128, high: i128) {
        focus_on_bound(proof, condition, self.suffixes[0].into(), SumBound { limit, is_exact: false });
        self.lemmas.get(&(0, high)).into_iter().for_each(|row| proof.focus_on(row.clone()));
    }
}
