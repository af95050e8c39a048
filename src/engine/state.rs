//! The current assignment, and the one trail on which literals and bound changes are recorded.

use super::atom::{Atom, Lit, Side, View};
use super::reason::{Reason, Why};

/// Propagation has failed; the state holds the inference that clashed.
#[derive(Debug)]
pub(crate) struct Conflict(());

pub(crate) type Propagation = Result<(), Conflict>;

/// An entry of the trail, and so a node of the implication graph: a literal or a bound change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Node(u32);

pub(super) enum Entry {
    Lit(Lit),
    Event(usize),
}

impl Node {
    const EVENT: u32 = 1 << 31;

    pub fn lit(lit: Lit) -> Node {
        Node(lit.0)
    }

    pub fn event(index: usize) -> Node {
        Node(index as u32 | Node::EVENT)
    }

    #[inline]
    pub fn entry(self) -> Entry {
        if self.0 & Node::EVENT == 0 {
            Entry::Lit(Lit(self.0))
        } else {
            Entry::Event((self.0 ^ Node::EVENT) as usize)
        }
    }
}

/// When and why a node was put on the trail.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    pub level: u32,
    pub position: u32,
    pub reason: Reason,
}

/// A rise of one side's lower bound.
#[derive(Clone, Copy)]
pub(super) struct Event {
    pub side: Side,
    /// Its place in the history of its side.
    pub rank: u32,
    pub from: i64,
    pub to: i64,
    pub origin: Origin,
}

/// How long each trail was when a decision level began.
#[derive(Clone, Copy)]
pub(super) struct Level {
    pub trail: usize,
    pub stored: usize,
    pub saved_cells: usize,
}

/// A word of a propagator's own that backtracking restores.
#[derive(Clone, Copy)]
pub(crate) struct Cell(u32);

pub(crate) struct State {
    /// For each literal: 1 if true, -1 if false, otherwise 0.
    pub(super) values: Vec<i8>,
    pub(super) origins: Vec<Origin>,
    pub(super) lower: Vec<i64>,
    /// For each side, its events, oldest first.
    pub(super) histories: Vec<Vec<u32>>,
    pub(super) events: Vec<Event>,
    pub(super) trail: Vec<Node>,
    pub(super) levels: Vec<Level>,
    pub(super) stored: Vec<Atom>,
    pub(super) cells: Vec<i64>,
    pub(super) saved_cells: Vec<(u32, i64)>,
    /// Decisions that a propagator suggests for the current node.
    pub(super) advice: Vec<Atom>,
    pub(super) takes_advice: bool,
    /// The last inference that failed: its atom is false, although its reason holds.
    pub(super) clash: (Atom, Reason),
}

impl State {
    pub(super) fn new() -> State {
        State {
            values: vec![1, -1],
            origins: vec![Origin { level: 0, position: 0, reason: Reason::GIVEN }],
            lower: vec![0, 0],
            histories: vec![Vec::new(); 2],
            events: Vec::new(),
            trail: Vec::new(),
            levels: Vec::new(),
            stored: Vec::new(),
            cells: Vec::new(),
            saved_cells: Vec::new(),
            advice: Vec::new(),
            takes_advice: false,
            clash: (Atom::FALSE, Reason::GIVEN),
        }
    }

    #[inline]
    pub fn is_true(&self, lit: Lit) -> bool {
        self.values[lit.index()] > 0
    }

    #[inline]
    pub fn is_false(&self, lit: Lit) -> bool {
        self.values[lit.index()] < 0
    }

    #[inline]
    pub fn is_open(&self, lit: Lit) -> bool {
        self.values[lit.index()] == 0
    }

    #[inline]
    pub fn lower(&self, side: Side) -> i64 {
        self.lower[side.index()]
    }

    #[inline]
    pub fn min(&self, view: View) -> i64 {
        view.scale * self.lower(view.side) + view.offset
    }

    #[inline]
    pub fn max(&self, view: View) -> i64 {
        -self.min(-view)
    }

    pub fn fixed(&self, view: View) -> Option<i64> {
        (self.lower(view.side) == -self.lower(-view.side)).then(|| self.min(view))
    }

    #[inline]
    pub fn holds(&self, atom: Atom) -> bool {
        match atom {
            Atom::Lit(lit) => self.is_true(lit),
            Atom::AtLeast(side, value) => self.lower(side) >= value,
        }
    }

    pub fn level(&self) -> u32 {
        self.levels.len() as u32
    }

    pub fn cell(&self, cell: Cell) -> i64 {
        self.cells[cell.0 as usize]
    }

    pub(super) fn new_cell(&mut self, value: i64) -> Cell {
        self.cells.push(value);
        Cell(self.cells.len() as u32 - 1)
    }

    pub(super) fn write_cell(&mut self, cell: Cell, value: i64) {
        let old = std::mem::replace(&mut self.cells[cell.0 as usize], value);
        if old != value && !self.levels.is_empty() {
            self.saved_cells.push((cell.0, old));
        }
    }

    #[inline]
    fn origin(&self, reason: Reason) -> Origin {
        Origin { level: self.level(), position: self.trail.len() as u32, reason }
    }

    #[inline]
    pub(super) fn assign(&mut self, lit: Lit, reason: Reason) {
        debug_assert!(self.is_open(lit));
        self.values[lit.index()] = 1;
        self.values[(!lit).index()] = -1;
        self.origins[lit.var()] = self.origin(reason);
        self.trail.push(Node::lit(lit));
    }

    /// Writes down atoms that hold, as a reason.
    pub(super) fn store(&mut self, because: impl IntoIterator<Item = Atom>) -> Reason {
        let start = self.stored.len();
        self.stored.extend(because);
        debug_assert!(self.stored[start..].iter().all(|&atom| self.holds(atom)), "a reason does not hold");
        Why::Stored { start: start as u32, len: (self.stored.len() - start) as u32 }.into()
    }

    #[cold]
    pub(super) fn fail(&mut self, atom: Atom, reason: Reason) -> Propagation {
        self.clash = (atom, reason);
        Err(Conflict(()))
    }

    #[inline]
    pub(super) fn set_lit(&mut self, lit: Lit, reason: Reason) -> Propagation {
        match self.values[lit.index()] {
            0 => self.assign(lit, reason),
            1 => {}
            _ => return self.fail(lit.into(), reason),
        }
        Ok(())
    }

    #[inline]
    pub(super) fn set_bound(&mut self, side: Side, to: i64, reason: Reason) -> Propagation {
        let (from, upper) = (self.lower(side), -self.lower(-side));
        if to <= from {
            return Ok(());
        }
        if to > upper {
            return self.fail(Atom::AtLeast(side, upper + 1), reason);
        }
        let index = self.events.len();
        let rank = self.histories[side.index()].len() as u32;
        self.histories[side.index()].push(index as u32);
        self.events.push(Event { side, rank, from, to, origin: self.origin(reason) });
        self.lower[side.index()] = to;
        self.trail.push(Node::event(index));
        Ok(())
    }

    #[inline]
    pub(super) fn set(&mut self, atom: Atom, reason: Reason) -> Propagation {
        match atom {
            Atom::Lit(lit) => self.set_lit(lit, reason),
            Atom::AtLeast(side, value) => self.set_bound(side, value, reason),
        }
    }

    /// The event that first made `side ≥ value` hold, unless it holds at the root.
    #[inline]
    pub(super) fn event_for(&self, side: Side, value: i64) -> Option<usize> {
        debug_assert!(self.lower(side) >= value, "an explanation has a bound that does not hold");
        let index = *self.histories[side.index()][..self.events_while(side, |event| event.from < value)]
            .last()? as usize;
        (self.events[index].origin.level > 0).then_some(index)
    }

    /// How many of a side's events, from the oldest, pass a test that later ones fail. It gallops from
    /// the newest: the answer is mostly near, but bounds that creep leave very long histories.
    #[inline]
    pub(super) fn events_while(&self, side: Side, passes: impl Fn(&Event) -> bool) -> usize {
        let history = &self.histories[side.index()];
        let passes = |&index: &u32| passes(&self.events[index as usize]);
        let (mut end, mut step) = (history.len(), 1);
        while end >= step && !passes(&history[end - step]) {
            (end, step) = (end - step, 2 * step);
        }
        let start = (end + 1).saturating_sub(step);
        start + history[start..end].partition_point(passes)
    }
}
