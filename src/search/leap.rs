//! How far to aim below the best cost: by a step that doubles while solutions come easily.

/// How much more than 1 to gain next. The search only assumes that this is possible.
#[derive(Clone, Copy, Default)]
pub(super) struct Leap(i64);

impl Leap {
    /// The cost to aim for, at most halfway to `floor`; `None` if any cost below `best` will do.
    pub fn target(self, best: i64, floor: i64) -> Option<i64> {
        let extra = self.0.min((best - 1 - floor) / 2);
        (extra > 0).then(|| best - 1 - extra)
    }

    /// After a solution, which `improves` on another unless it is the first.
    pub fn grow(&mut self, improves: bool) {
        self.0 = self.0.saturating_mul(2).saturating_add(improves.into());
    }

    pub fn reset(&mut self) {
        self.0 = 0;
    }
}

#[test]
fn it_doubles_up_to_half_the_gap() {
    let mut leap = Leap::default();
    let targets = [false, true, true, true, true].map(|improves| {
        leap.grow(improves);
        leap.target(21, 0)
    });
    assert_eq!(targets, [None, Some(19), Some(17), Some(13), Some(10)]);
}
