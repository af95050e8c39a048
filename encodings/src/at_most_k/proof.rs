//! The derivations of the cardinality network and of the modulo totalizer.

use certificate::{Literal, Proof, Row, Sum, Term, at_most};

use super::limits::CountLimits;
use crate::Meanings;

/// Entry k of a sorted list. A gate of the network means its function of the inputs, so its clauses need no argument.
#[derive(Clone)]
struct SortedEntry {
    gate: Literal,
    /// It says that the sum of the lists that were merged is at least k. These literals are plainly sorted.
    bound: Literal,
    /// The gate implies the bound. An input is its own bound.
    implication: Option<Row>,
}

fn total(list: &[SortedEntry]) -> Sum {
    Sum::of(list.iter().map(|entry| entry.bound))
}

/// A row that is `known` but for the names of its sums.
fn restated(proof: &mut Proof, known: Row, inequality: Sum) -> Row {
    proof.focused(|proof| {
        proof.confine();
        proof.focus_on(known);
        proof.claim(&[], inequality)
    })
}

/// Focuses on the rows by which a true output of the network bounds the count.
pub(super) fn focus_on_sorted(proof: &mut Proof, limits: &CountLimits, wanted: usize) {
    let inputs = proof.lits(&limits.lits);
    let (outputs, within) = proof.focused(|proof| {
        proof.confine();
        sort(proof, &inputs, wanted)
    });
    let count = proof.name(Sum::of(inputs));
    let within = restated(proof, within, at_most(total(&outputs), count));
    limits.focus(proof, count);
    proof.focus_on(within);
    outputs.into_iter().filter_map(|entry| entry.implication).for_each(|row| proof.focus_on(row));
}

/// The outputs, and the row which says that no more of their bounds are true than inputs.
fn sort(proof: &mut Proof, inputs: &[Literal], wanted: usize) -> (Vec<SortedEntry>, Row) {
    if let [only] = *inputs {
        let entry = SortedEntry { gate: only, bound: only, implication: None };
        return (vec![entry], proof.add_up([]));
    }
    let [(a, within_a), (b, within_b)] =
        <[_; 2]>::from(inputs.split_at(inputs.len() / 2)).map(|half| sort(proof, half, wanted));
    let (sum, mut merged) = merge(proof, &a, &b);
    merged.truncate(wanted);
    let steps = proof.focused(|proof| {
        proof.split_on([sum]);
        proof.claim(&[], at_most(total(&merged), sum))
    });
    let steps = restated(proof, steps, at_most(total(&merged), total(&a) + total(&b)));
    (merged, proof.add_up([steps, within_a, within_b]))
}

/// The sum of the two lists' bounds, and the outputs of Batcher's merge.
fn merge(proof: &mut Proof, a: &[SortedEntry], b: &[SortedEntry]) -> (Term, Vec<SortedEntry>) {
    let length = a.len() + b.len();
    if length <= 1 {
        return (proof.name(total(a) + total(b)), [a, b].concat());
    }
    // Two single entries go straight into a comparator. Otherwise the first of the evens passes by.
    let is_pair = length == 2;
    let [(even_sum, evens), (odd_sum, odds)] = [0, 1].map(|first| {
        let [every_other_a, every_other_b] =
            [a, b].map(|list| list.iter().skip(first).step_by(2).cloned().collect::<Vec<_>>());
        if is_pair { merge(proof, [a, b][first], &[]) } else { merge(proof, &every_other_a, &every_other_b) }
    });
    let sum = proof.name(Sum::of([even_sum, odd_sum]));
    let balance = [at_most(even_sum, odd_sum.affine(1, 2)), at_most(odd_sum, even_sum)];
    let balance: Vec<Row> = (balance.into_iter().enumerate().filter(|_| !is_pair))
        .map(|(first, inequality)| {
            let links: Vec<Row> =
                [a, b].iter().flat_map(|list| every_other_link(proof, list, first)).collect();
            let links = proof.add_up(links);
            restated(proof, links, inequality)
        })
        .collect();
    let output = |place: usize| {
        let (inputs, is_minimum) = match place {
            _ if is_pair => ([evens.first(), odds.first()], place == 1),
            0 => ([evens.first(), None], false),
            _ => ([evens.get(place.div_ceil(2)), odds.get((place - 1) / 2)], place.is_multiple_of(2)),
        };
        let gates = inputs.map(|input| input.map_or(Literal::FALSE, |entry| entry.gate));
        let gate = if is_minimum { proof.and(gates) } else { proof.or(gates) };
        let bound = proof.at_least(sum, place as i64 + 1);
        let implication = proof.focused(|proof| {
            proof.confine();
            proof.focus_on_parts(sum);
            let known = inputs.into_iter().flatten().filter_map(|entry| entry.implication.as_ref());
            known.chain(&balance).for_each(|row| proof.focus_on(row.clone()));
            proof.split_on(gates);
            proof.split_on([even_sum, odd_sum]);
            proof.clause(&[!gate, bound])
        });
        SortedEntry { gate, bound, implication: Some(implication) }
    };
    (sum, (0..length).map(output).collect())
}

/// Each bound implies the one before it, with true before the first and false after the last.
fn every_other_link(proof: &mut Proof, list: &[SortedEntry], first: usize) -> Vec<Row> {
    let bounds = list.iter().map(|entry| entry.bound);
    let chain: Vec<Literal> = [Literal::TRUE].into_iter().chain(bounds).chain([Literal::FALSE]).collect();
    chain[first..].chunks_exact(2).map(|link| proof.implies(link[1], link[0])).collect()
}

/// What a node of the modulo totalizer means. Its count is exactly `modulus · quotient + remainder`.
#[derive(Clone, Copy, Default)]
pub(super) struct ExactDigits {
    pub count: Term,
    pub quotient: Term,
    pub remainder: Term,
}

impl ExactDigits {
    pub fn of(literal: Literal) -> ExactDigits {
        ExactDigits { count: literal.into(), quotient: Term::default(), remainder: literal.into() }
    }

    /// The digits of a sum, and its carry. The rows that tie them to those of its parts come into focus. A greater
    /// quotient than `max_quotient` needs more literals than there are, or than the constraint allows.
    pub fn add(
        proof: &mut Proof,
        [a, b]: [ExactDigits; 2],
        modulus: usize,
        max_quotient: Option<usize>,
    ) -> (ExactDigits, Literal) {
        let (low, p) = (proof.name(Sum::of([a.remainder, b.remainder])), modulus as i128);
        // A carry that the root rules out has no literal in the encoding, and so must be none here.
        let carry = if proof.max(low) < p { Literal::FALSE } else { proof.at_least(low, p) };
        let digits = ExactDigits {
            count: proof.name(Sum::of([a.count, b.count])),
            quotient: proof.name(Sum::of([a.quotient, b.quotient]) + carry),
            remainder: proof.name(Sum::from(low) - Term::from(carry).affine(p, 0)),
        };
        let focus_on_digits = |proof: &mut Proof| {
            proof.confine();
            [low, digits.quotient, digits.remainder].into_iter().for_each(|sum| proof.focus_on_parts(sum));
            proof.split_on([carry.into(), a.remainder, b.remainder, a.quotient, b.quotient]);
        };
        proof.focused(|proof| {
            focus_on_digits(proof);
            let is_natural = proof.at_least(digits.remainder, 0);
            proof.establish(is_natural);
        });
        if let Some(max) = max_quotient {
            proof.establish_min(-digits.count, 1 - p * (max as i128 + 1));
            proof.focused(|proof| {
                proof.confine();
                digits.focus_on_count(proof, modulus);
                let fits = proof.at_most(digits.quotient, max as i128);
                proof.establish(fits);
            });
        }
        focus_on_digits(proof);
        (digits, carry)
    }

    /// Focuses on the row which says that the count is at least what its digits spell.
    pub fn focus_on_count(&self, proof: &mut Proof, modulus: usize) {
        let spelt = Sum::of([self.quotient.affine(modulus as i64, 0), self.remainder]);
        let row = proof.claim(&[], at_most(spelt, self.count));
        proof.focus_on(row);
    }
}
