//! The polynomial watchdog (Bailleux, Boufkhad and Roussel), in the form that `rustsat` has (Paxian, Reimer and Becker).
//!
//! A totalizer T(b) counts the literals whose weight has bit b, and the carries from below. A tare is added, so
//! that limit + 1 + tare is m·2ᵖ for the highest bit p.
//!
//! ```text
//! T(b) ≥ Σ { x : bit b of its weight is set } + bit b of the tare + ⌊T(b−1) / 2⌋        condition → T(p) < m
//! ```
//!
//! An integer term gives a literal for each step of its order encoding, or for each bit if it has many values. For
//! N literals with weights up to W there are O(N²·log W) clauses. Unit propagation sees when those literals pass
//! the limit, but does not remove every value that would pass it.

use rustsat::encodings::pb::{BoundUpper, DynamicPolyWatchdog};
use rustsat::types::Lit;

use crate::error::Encoded;
use crate::{Encoder, Error, Int, Sink, TRUE};

/// The size grows with the square of the literals, so a term with more values than this comes as its bits.
const MAX_UNARY_VALUES: u64 = 64;

impl<S: Sink> Encoder<S> {
    pub(super) fn sum_by_watchdog(&mut self, condition: Lit, terms: &[(i128, Int)], limit: i128) -> Encoded {
        let (terms, limit) = self.as_steps(terms, limit, MAX_UNARY_VALUES)?;
        let (mut weights, mut lits) = (Vec::new(), Vec::new());
        for (term, _) in &terms {
            let within = term.partition_point(|step| step.0 <= limit);
            term.get(within).into_iter().for_each(|step| self.clause([!condition, !step.1]));
            weights.extend(term[..within].windows(2).map(|pair| pair[1].0 - pair[0].0));
            lits.extend(term[..within].iter().skip(1).map(|step| step.1));
        }
        let total: i128 = weights.iter().sum();
        if limit < 0 || total <= limit {
            return Ok(());
        }
        // `rustsat` counts in `usize`, and the tare may double the total.
        usize::try_from(total).ok().and_then(|total| total.checked_mul(2)).ok_or(Error::Overflow)?;
        self.afford([predicted_clauses(&weights, limit.min(total - limit))])?;
        let (mut bridge, mut variables) = self.bridge(TRUE, lits);
        let mut watchdog: DynamicPolyWatchdog =
            bridge.placeholders().zip(weights).map(|(lit, weight)| (lit, weight as usize)).collect();
        let limit = limit as usize;
        watchdog.encode_ub(limit..=limit, &mut bridge, &mut variables).map_err(|_| Error::Interrupted)?;
        let outputs = watchdog.enforce_ub(limit).expect("this limit has just been encoded");
        let outputs: Vec<Lit> = outputs.into_iter().map(|lit| bridge.rename(lit)).collect();
        outputs.into_iter().for_each(|lit| self.clause([!condition, lit]));
        Ok(())
    }
}

/// A totalizer needs only the outputs within `margin` of the least or the greatest sum.
fn predicted_clauses(weights: &[i128], margin: i128) -> u64 {
    let highest = weights.iter().max().map_or(0, |weight| weight.ilog2());
    let (mut inputs, mut clauses) = (0, 0);
    for bit in 0..=highest {
        inputs = inputs / 2 + weights.iter().filter(|&&weight| weight >> bit & 1 == 1).count() as i128;
        clauses += inputs * (inputs / 2).min((margin >> bit) + 1);
    }
    clauses.try_into().unwrap_or(u64::MAX)
}
