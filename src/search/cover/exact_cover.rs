//! Exact cover, with optional (at-most-one) groups.

/// Choose items so that each `exactly_one` group has one chosen and each `at_most_one` group at most one.
///
/// Items are numbered `0..items`. One that a group lists twice counts once.
#[derive(Clone, Debug, Default)]
pub(super) struct ExactCover {
    pub(super) items: usize,
    pub(super) exactly_one: Vec<Vec<u32>>,
    pub(super) at_most_one: Vec<Vec<u32>>,
}
