//! The state of one attempt of the prover to refute some assumptions.

use std::collections::VecDeque;

use crate::sum::{Id, Literal, Row, Side, Var};

/// How hard the prover tries.
#[derive(Clone, Copy, Default)]
pub(crate) struct Effort {
    /// In terms of rows that are visited.
    pub max_work: u64,
    pub may_split: bool,
}

impl Effort {
    pub const FULL: Effort = Effort { max_work: 400_000_000, may_split: true };
    pub const MODEST: Effort = Effort { max_work: 200_000, may_split: true };
    pub const NO_SPLITS: Effort = Effort { max_work: 200_000, may_split: false };
}

/// The negations of the assumptions that a conflict rests on, and the constraints that propagate it, in order.
pub(crate) struct Refutation {
    pub clause: Vec<Literal>,
    pub hints: Vec<Id>,
}

#[derive(Clone, Copy)]
pub(crate) enum Cause {
    Assumed(Literal),
    /// An active row, and its variable on which it has inferred.
    Row(usize, Var),
    /// A true value literal has set both bounds.
    Taken(Literal),
    /// A false value literal has moved the bound past its value.
    Excluded(Literal),
}

/// A rise of a side's lower bound.
#[derive(Clone, Copy)]
pub(crate) struct Rise {
    pub side: Side,
    pub from: i128,
    pub to: i128,
    /// The side's rise before this one, and how many there were.
    pub previous: Option<u32>,
    pub rank: u32,
    pub cause: Cause,
    pub is_needed: bool,
}

pub(crate) enum Conflict {
    /// An active row is violated.
    Row(usize),
    /// The last rise contradicts what held before it.
    Crossed,
}

pub(crate) type Propagation = Result<(), Conflict>;

pub(crate) struct ActiveRow {
    pub row: Row,
    pub is_queued: bool,
    pub is_watched: bool,
}

#[derive(Default)]
pub(crate) struct Attempt {
    pub(crate) number: u64,
    pub(crate) effort: Effort,
    pub(crate) work: u64,
    pub(crate) trail: Vec<Rise>,
    /// For each side, its last rise.
    pub(crate) latest: Vec<Option<u32>>,

    pub(crate) active: Vec<ActiveRow>,
    pub(crate) queue: VecDeque<usize>,
    /// For each side, the active rows that want it large; and the sides that have any.
    pub(crate) watchers: Vec<Vec<u32>>,
    pub(crate) watched: Vec<Side>,

    /// The sides whose rows have yet to join, the most promising kind first: the meanings of what has risen, the rows
    /// with a literal that has become false, the meanings of what active rows want, and the rows with an integer whose
    /// bound has changed.
    pub(crate) pending: [VecDeque<Side>; 4],
    /// Whether the scope has no further row to offer.
    pub(crate) has_whole_scope: bool,

    /// The negation of an inequality that is being claimed, and the number of active rows that it was added to.
    pub(crate) goal: Option<Row>,
    pub(crate) opposed: usize,
    /// A rise that may lie on a cycle of rows.
    pub(crate) suspect: Option<usize>,
    /// Scratch space for the multiples of one sum.
    pub(crate) parts: Vec<(i128, Id)>,
}

pub(crate) const OWN_MEANINGS: usize = 0;
pub(crate) const ROWS_OF_LITERALS: usize = 1;
pub(crate) const WANTED_MEANINGS: usize = 2;
pub(crate) const ROWS_OF_INTEGERS: usize = 3;
