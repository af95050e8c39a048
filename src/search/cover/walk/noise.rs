//! Gumbel noise, for the Gumbel-max trick. If such noise is added to each of several scores, each is the
//! greatest with a probability proportional to its exponential. That is the heat-bath rule.

use super::worth::{Score, score};

/// The number of random bits that one sample uses.
const GUMBEL_INDEX_BITS: u32 = 10;
/// The size of the table of quantiles.
const GUMBEL_QUANTILES: usize = 1 << GUMBEL_INDEX_BITS;
/// An odd multiplier whose high product bits are well mixed: 2⁶⁴ over the golden ratio.
const GOLDEN_RATIO_MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;

pub(super) fn gumbel_quantile(index: usize, quantiles: usize) -> Score {
    let probability = (index as f32 + 0.5) / quantiles as f32;
    score(-(-probability.ln()).ln())
}

/// The distribution's quantiles, few enough to stay in the first-level cache.
pub(super) struct Gumbel(Box<[i16; GUMBEL_QUANTILES]>);

impl Gumbel {
    pub(super) fn new() -> Gumbel {
        Gumbel(Box::new(std::array::from_fn(|index| gumbel_quantile(index, GUMBEL_QUANTILES) as i16)))
    }

    /// Stretches one random word into many samples, at a multiplication each.
    pub(super) fn samples(&self, random: u64) -> impl FnMut() -> Score {
        let mut state = random | 1;
        move || {
            state = state.wrapping_mul(GOLDEN_RATIO_MULTIPLIER);
            self.0[(state >> (u64::BITS - GUMBEL_INDEX_BITS)) as usize].into()
        }
    }
}
