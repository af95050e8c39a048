//! The modulo totalizer (Ogawa, Liu, Hasegawa, Koshimura and Fujita), with the modulus p ≤ √k + 1 that
//! gives the fewest clauses.
//!
//! Each node of a binary tree counts the literals below it as p·Q + R, with both digits in unary. For a node with
//! the children a and b, and its carry C:
//!
//! ```text
//! Ra ≥ i ∧ Rb ≥ j → R ≥ i+j ∨ C     if i + j < p            Qa ≥ i ∧ Qb ≥ j     → Q ≥ i+j
//! Ra ≥ i ∧ Rb ≥ j → C               if i + j = p            Qa ≥ i ∧ Qb ≥ j ∧ C → Q ≥ i+j+1
//! Ra ≥ i ∧ Rb ≥ j → R ≥ i+j−p       if i + j > p
//! ```
//!
//! The digits may overstate a count, and never understate it. There are O(n·√k) clauses. Unit propagation is not
//! domain consistent, as it stops at an open carry.

use certificate::Literal;
use rustsat::types::Lit;

use super::limits::CountLimits;
use super::proof::ExactDigits;
use crate::error::Encoded;
use crate::{Encoder, FALSE, Meanings, Sink, TRUE};

const MAX_MODULUS: usize = 64;

/// Entry i of a digit says that the digit is at least i.
struct Digits {
    quotient: Vec<Lit>,
    remainder: Vec<Lit>,
    /// What they mean in a certificate.
    exact: ExactDigits,
}

fn at_least(digit: &[Lit], value: usize) -> Lit {
    digit.get(value).copied().unwrap_or(FALSE)
}

/// Each i + j, with the literals for "`a` is at least i" and "`b` is at least j".
fn sums<'a>(a: &'a [Lit], b: &'a [Lit]) -> impl Iterator<Item = (usize, Lit, Lit)> + 'a {
    a.iter().enumerate().flat_map(move |(i, &a)| b.iter().enumerate().map(move |(j, &b)| (i + j, a, b)))
}

/// The literals of the quotient of a node over n literals.
fn quotient_length(n: usize, p: usize, limits: &CountLimits) -> usize {
    let max_quotient = limits.counts().end().div_ceil(p);
    (max_quotient - usize::from(limits.forbids(p * max_quotient))).min(n / p)
}

fn predicted_clauses(n: usize, p: usize, limits: &CountLimits) -> usize {
    if n == 1 {
        return 0;
    }
    let halves = [n / 2, n - n / 2];
    let remainders: usize = halves.iter().map(|&half| half.min(p - 1) + 1).product();
    let [a, b] = halves.map(|half| quotient_length(half, p, limits));
    let pairs_within = |sum: usize| (0..=a.min(sum)).map(|i| b.min(sum - i) + 1).sum::<usize>();
    let max_quotient = limits.counts().end().div_ceil(p);
    let carries = if n >= p { pairs_within(max_quotient - 1) } else { 0 };
    let below: usize = halves.iter().map(|&half| predicted_clauses(half, p, limits)).sum();
    below + remainders + pairs_within(max_quotient) + carries - 2
}

impl<S: Sink> Encoder<S> {
    pub(super) fn modulo_totalizer(&mut self, limits: &CountLimits) -> Encoded {
        let (n, most) = (limits.lits.len(), *limits.counts().end());
        let moduli = 2..=(most.isqrt() + 1).min(MAX_MODULUS);
        let (clauses, p) = moduli.map(|p| (predicted_clauses(n, p, limits), p)).min().unwrap_or((0, 2));
        self.afford([clauses as u64])?;
        let Digits { quotient, remainder, exact } = self.count_in_digits(&limits.lits, p, limits);
        self.certify(|proof| {
            limits.focus(proof, exact.count);
            exact.focus_on_count(proof, p);
        });
        for count in limits.counts() {
            self.limit_count(
                limits,
                count,
                &[at_least(&quotient, count / p), at_least(&remainder, count % p)],
            );
            if count % p > 0 {
                self.limit_count(limits, count, &[at_least(&quotient, count / p + 1)]);
            }
        }
        Ok(())
    }

    fn count_in_digits(&mut self, lits: &[Lit], p: usize, limits: &CountLimits) -> Digits {
        if let [only] = *lits {
            let exact = self.certify(|proof| ExactDigits::of(proof.lit(only))).unwrap_or_default();
            return Digits { quotient: vec![TRUE], remainder: vec![TRUE, only], exact };
        }
        let [a, b] =
            <[_; 2]>::from(lits.split_at(lits.len() / 2)).map(|half| self.count_in_digits(half, p, limits));
        self.focused(|this| this.add_digits([a, b], lits.len(), p, limits))
    }

    /// The node over n literals that has these children.
    fn add_digits(&mut self, [a, b]: [Digits; 2], n: usize, p: usize, limits: &CountLimits) -> Digits {
        let max_quotient = limits.counts().end().div_ceil(p);
        let quotients = quotient_length(n, p, limits);
        let max_quotient_of_node = (quotients < max_quotient).then_some(quotients);
        let (exact, carries) = self
            .certify(|proof| ExactDigits::add(proof, [a.exact, b.exact], p, max_quotient_of_node))
            .unwrap_or((ExactDigits::default(), Literal::FALSE));
        let [quotient, remainder] =
            [(quotients, exact.quotient), (n.min(p - 1), exact.remainder)].map(|(length, digit)| {
                let steps =
                    (1..=length as i64).map(|value| self.new_lit_for(|proof| proof.at_least(digit, value)));
                [TRUE].into_iter().chain(steps).collect::<Vec<_>>()
            });
        let carry = if n >= p { self.new_lit_for(|_| carries) } else { FALSE };
        for (sum, a, b) in sums(&a.remainder, &b.remainder) {
            match sum.checked_sub(p) {
                None => self.clause([!a, !b, remainder[sum], carry]),
                Some(0) => self.clause([!a, !b, carry]),
                Some(rest) => self.clause([!a, !b, remainder[rest]]),
            }
        }
        for (sum, a, b) in sums(&a.quotient, &b.quotient).filter(|entry| entry.0 <= max_quotient) {
            self.clause([!a, !b, at_least(&quotient, sum)]);
            if sum < max_quotient {
                self.clause([!a, !b, !carry, at_least(&quotient, sum + 1)]);
            }
        }
        Digits { quotient, remainder, exact }
    }
}
