//! Order literals: the rungs at which an integer's bounds and the clauses meet.
//!
//! A small domain gets every rung at once, a wide one only those that learning or a constraint
//! asks for. A gap in a domain is one rung: its literal lifts the bound across the gap.

use encodings::Domain;

use super::Engine;
use super::atom::{Atom, Lit, Side};
use super::reason::Reason;
use super::state::{Origin, Propagation, State};

/// Domains up to this size get all their order literals at once.
const SMALL_DOMAIN: u64 = 128;

/// Once a side's bound reaches `threshold`, `lit` is true.
#[derive(Clone, Copy)]
struct Rung {
    threshold: i64,
    lit: Lit,
}

pub(super) struct Ladders {
    /// For each side, its rungs in ascending order.
    rungs: Vec<Vec<Rung>>,
    /// The bounds that order literals stand for: a literal's and, next to it, its negation's.
    meanings: Vec<(Side, i64)>,
    /// For each Boolean variable, where its meanings start; 0 if it is no order literal.
    meaning_at: Vec<u32>,
    /// For each Boolean variable, whether it is an order literal that only the search has asked for.
    is_passing: Vec<bool>,
    /// By level, the literals made when they already held. They are not on the trail.
    pub latecomers: Vec<Vec<Lit>>,
}

impl Ladders {
    pub fn new() -> Ladders {
        Ladders {
            rungs: vec![Vec::new(); 2],
            meanings: vec![(Side::ZERO, 0); 2],
            meaning_at: vec![0],
            is_passing: vec![false],
            latecomers: Vec::new(),
        }
    }

    pub fn add_var(&mut self) {
        self.meaning_at.push(0);
        self.is_passing.push(false);
    }

    /// The bound that `lit` stands for, if it is an order literal.
    #[inline]
    pub fn meaning(&self, lit: Lit) -> Option<(Side, i64)> {
        let start = self.meaning_at[lit.var()] as usize;
        (start != 0).then(|| self.meanings[start + usize::from(lit.is_negated())])
    }

    /// The weakest bound that makes the order literal `lit` true.
    pub fn trigger(&self, lit: Lit) -> (Side, i64) {
        let (opposite, value) = self.meaning(!lit).expect("an order literal");
        (-opposite, 1 - value)
    }

    /// The number of `side`'s rungs with a threshold of at most `value`.
    #[inline]
    fn rungs_up_to(&self, side: Side, value: i64) -> usize {
        let rungs = &self.rungs[side.index()];
        let Some(first) = rungs.first().filter(|first| first.threshold <= value) else { return 0 };
        // On a complete ladder the place is known without a search.
        let guess = value.abs_diff(first.threshold) as usize;
        if rungs.get(guess).is_some_and(|rung| rung.threshold == value) {
            return guess + 1;
        }
        rungs.partition_point(|rung| rung.threshold <= value)
    }

    pub fn find(&self, side: Side, value: i64) -> Option<Lit> {
        let rung = self.rungs[side.index()][..self.rungs_up_to(side, value)].last()?;
        (rung.threshold == value || self.meaning(rung.lit)?.1 >= value).then_some(rung.lit)
    }

    /// Takes its meaning from an order literal that nobody may hold. Says whether it was one.
    pub fn release(&mut self, lit: Lit) -> bool {
        let is_passing = std::mem::take(&mut self.is_passing[lit.var()]);
        if is_passing {
            self.meaning_at[lit.var()] = 0;
        }
        is_passing
    }

    pub fn drop_released(&mut self) {
        self.rungs.iter_mut().for_each(|rungs| rungs.retain(|rung| self.meaning_at[rung.lit.var()] != 0));
    }

    /// Sets the literals that a bound passed on its way up.
    #[inline]
    pub fn climb(&self, state: &mut State, side: Side, from: i64, to: i64) -> Propagation {
        let above = &self.rungs[side.index()][self.rungs_up_to(side, from)..];
        above
            .iter()
            .take_while(|rung| rung.threshold <= to)
            .try_for_each(|rung| state.set_lit(rung.lit, Reason::BOUND))
    }
}

impl Engine {
    /// A new integer variable. The domain is not empty.
    pub fn new_int(&mut self, domain: &Domain) -> Side {
        let side = self.new_range(domain.min(), domain.max());
        if domain.size() <= SMALL_DOMAIN {
            for (below, above) in domain.values().zip(domain.values().skip(1)) {
                self.new_rung(side, below, above);
            }
        } else {
            for (below, above) in domain.ranges().zip(domain.ranges().skip(1)) {
                self.new_rung(side, *below.end(), *above.start());
            }
        }
        side
    }

    fn new_range(&mut self, min: i64, max: i64) -> Side {
        let side = Side(self.state.lower.len() as u32);
        self.state.lower.extend([min, -max]);
        self.state.histories.extend([Vec::new(), Vec::new()]);
        self.ladders.rungs.extend([Vec::new(), Vec::new()]);
        self.schedule.add_int();
        self.phases.add_int();
        side
    }

    /// A literal that is true if `side ≥ above` and false if `side ≤ below`.
    fn new_rung(&mut self, side: Side, below: i64, above: i64) -> Lit {
        let lit = self.new_lit();
        self.ladders.meaning_at[lit.var()] = self.ladders.meanings.len() as u32;
        for (lit, side, threshold, bound) in [(lit, side, below + 1, above), (!lit, -side, 1 - above, -below)]
        {
            self.ladders.meanings.push((side, bound));
            let place = self.ladders.rungs_up_to(side, threshold);
            self.ladders.rungs[side.index()].insert(place, Rung { threshold, lit });
        }
        self.phases.suggest(if self.phases.liked_value(side) >= above { lit } else { !lit });
        lit
    }

    /// The literal for an atom, made if there is none. This works at any level.
    pub fn literal(&mut self, atom: Atom) -> Lit {
        let lit = self.passing_literal(atom);
        self.ladders.is_passing[lit.var()] = false;
        lit
    }

    /// A literal that may be retired once no clause has it.
    pub(super) fn passing_literal(&mut self, atom: Atom) -> Lit {
        let (side, value) = match atom {
            Atom::Lit(lit) => return lit,
            Atom::AtLeast(side, value) => (side, value),
        };
        if let Some(lit) = self.ladders.find(side, value) {
            return lit;
        }
        let settled = [(side, value, false), (-side, 1 - value, true)]
            .into_iter()
            .find(|&(side, value, _)| self.state.lower(side) >= value);
        let late = match settled.map(|(side, value, negated)| (self.state.event_for(side, value), negated)) {
            Some((None, negated)) => return Lit::new(0, negated),
            Some((Some(event), negated)) => Some((self.state.events[event].origin, negated)),
            None => None,
        };
        let lit = self.new_rung(side, value - 1, value);
        self.ladders.is_passing[lit.var()] = true;
        if let Some((origin, negated)) = late {
            self.assign_late(Lit::new(lit.var(), negated), origin);
        }
        lit
    }

    fn assign_late(&mut self, lit: Lit, origin: Origin) {
        self.state.values[lit.index()] = 1;
        self.state.values[(!lit).index()] = -1;
        self.state.origins[lit.var()] = Origin { reason: Reason::BOUND, ..origin };
        let latecomers = &mut self.ladders.latecomers;
        latecomers.resize_with(latecomers.len().max(origin.level as usize + 1), Vec::new);
        latecomers[origin.level as usize].push(lit);
    }
}
