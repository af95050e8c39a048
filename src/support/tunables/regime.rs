//! Tunables that have a value for each of the two regimes of the walk on an exact cover.

use std::str::FromStr;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Regime {
    /// Blunt beliefs that are drawn afresh for each round, and high temperatures.
    Hot,
    /// Sharp beliefs that are kept, and low temperatures.
    Cold,
}

/// In `HALLSET_TUNE` it is written `HOT/COLD`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct HotCold(pub f32, pub f32);

impl HotCold {
    pub fn of(self, regime: Regime) -> f32 {
        if regime == Regime::Hot { self.0 } else { self.1 }
    }
}

impl FromStr for HotCold {
    type Err = std::num::ParseFloatError;

    fn from_str(text: &str) -> Result<HotCold, Self::Err> {
        let (hot, cold) = text.split_once('/').unwrap_or((text, text));
        Ok(HotCold(hot.parse()?, cold.parse()?))
    }
}
