//! Guesses at how near a search is to a proof, by which time is shared out.

use crate::support::tunables::tunables;

/// A guess at the binary logarithm of the work of a proof. The fewer levels its clauses span, the smaller a proof.
pub(super) fn proof_size([ticks, conflicts, glue]: [f64; 3]) -> Option<f64> {
    (conflicts >= 10.0).then(|| (ticks / conflicts).log2() + tunables().bits_per_glue * glue / conflicts)
}

/// From 0 to 1, how likely a proof of this size is to be within reach.
pub(super) fn hope_of(proof_size: f64) -> f64 {
    logistic((tunables().reachable_proof_size - proof_size) / tunables().reach_spread)
}

pub(super) fn logistic(bits: f64) -> f64 {
    1.0 / (1.0 + (-bits).exp2())
}
