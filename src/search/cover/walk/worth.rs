//! The worth of each item, which is the objective of the walk.

use crate::search::cover::incidence::Incidence;
use crate::support::tunables::{Regime, tunables};

/// A log-probability in fixed point: a move that scores `score(1.0)` more is drawn e times as often.
pub(super) type Score = i32;

pub(super) fn score(nats: f32) -> Score {
    (nats * 256.0) as Score
}

pub(super) fn worths(incidence: &Incidence, beliefs: Vec<f32>, regime: Regime) -> Vec<Score> {
    // Larger groups mean smaller beliefs, and more bad moves to draw from. Both would act like a higher
    // temperature, which this term offsets.
    let crowding = (1.0 + tunables().walk_belief_exponent.of(regime)) * incidence.mean_required_size().ln();
    let per_group = (tunables().walk_coverage_worth.of(regime) + crowding) / incidence.mean_coverage();
    let worth = |(item, belief): (u32, f32)| {
        score(
            per_group * incidence.coverage(item) as f32
                + tunables().walk_belief_exponent.of(regime)
                    * belief.max(tunables().min_belief.of(regime)).ln(),
        )
    };
    (0..).zip(beliefs).map(worth).collect()
}
