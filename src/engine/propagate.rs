//! Propagation to a fixed point: clauses and bounds first, then propagators, cheapest first.

use super::Engine;
use super::atom::Lit;
use super::clauses::{ClauseRef, HEADER};
use super::cycles::CREEP;
use super::reason::Why;
use super::state::{Conflict, Entry, Propagation};
use super::watches::{Target, Watch};

/// Propagator runs between two looks at the clock.
const RUNS_BETWEEN_POLLS: u32 = 1 << 12;

impl Engine {
    /// Ends short of the fixed point only if the engine is halted.
    pub(super) fn propagate(&mut self) -> Propagation {
        let is_at_root = self.state.level() == 0;
        let mut is_done = self.propagate_a_while()?;
        while !is_done && !self.poll() {
            // The root keeps no history, and without one a slow cycle cannot be found.
            if is_at_root {
                self.open_level();
            }
            let progress = self.propagate_a_while();
            if is_at_root {
                self.merge_into_root();
            }
            is_done = progress?;
        }
        Ok(())
    }

    /// Says whether it has reached the fixed point.
    fn propagate_a_while(&mut self) -> Result<bool, Conflict> {
        for _ in 0..RUNS_BETWEEN_POLLS {
            self.propagate_trail()?;
            if self.state.level() == 0 {
                self.forget_root_trail();
            }
            let Some(propagator) = self.schedule.next() else { return Ok(true) };
            self.run_propagator(propagator)?;
        }
        self.propagate_trail().map(|()| false)
    }

    fn propagate_trail(&mut self) -> Propagation {
        while let Some(&node) = self.state.trail.get(self.head) {
            match node.entry() {
                Entry::Lit(lit) => self.propagate_lit(lit)?,
                Entry::Event(index) => {
                    let event = self.state.events[index];
                    self.ladders.climb(&mut self.state, event.side, event.from, event.to)?;
                    if event.rank % CREEP == CREEP - 1 {
                        self.cut_cycle(index)?;
                    }
                    self.counters.ticks += 2 + self.schedule.wake_for_side(event.side, self.head) as u64 / 4;
                }
            }
            self.head += 1;
            self.counters.propagations += 1;
        }
        Ok(())
    }

    fn propagate_lit(&mut self, lit: Lit) -> Propagation {
        if let Some((side, value)) = self.ladders.meaning(lit) {
            self.state.set_bound(side, value, Why::Lit(lit).into())?;
        }
        if self.watches.lists[lit.index()].is_empty() {
            self.counters.ticks += 1;
            return Ok(());
        }
        let mut list = std::mem::take(&mut self.watches.lists[lit.index()]);
        let watches = list.as_mut_slice();
        self.counters.ticks += 1 + watches.len() as u64 / 8;
        let (mut read, mut kept) = (0, 0);
        let mut result = Ok(());
        while let Some(&watch) = watches.get(read) {
            read += 1;
            watches[kept] = watch;
            kept += 1;
            if self.state.is_true(watch.blocker) {
                continue;
            }
            result = match watch.target() {
                Target::Clause(clause) => match self.visit_clause(clause, !lit) {
                    Visit::Moved => {
                        kept -= 1;
                        continue;
                    }
                    Visit::Satisfied(blocker) => {
                        watches[kept - 1].blocker = blocker;
                        continue;
                    }
                    Visit::Unit(last) => self.state.set_lit(last, Why::Clause(clause).into()),
                },
                Target::Binary => self.state.set_lit(watch.blocker, Why::Lit(lit).into()),
                Target::Group(start) => self.visit_group(start, lit),
                Target::Subscription(index) => {
                    self.schedule.wake_for_lit(index, self.head);
                    continue;
                }
            };
            if result.is_err() {
                break;
            }
        }
        if kept < read {
            watches.copy_within(read.., kept);
            list.truncate(list.len() - (read - kept));
        }
        self.watches.lists[lit.index()] = list;
        result
    }

    /// Looks for a literal to watch in place of `falsified`, resuming where the last search ended.
    #[inline(always)]
    fn visit_clause(&mut self, clause: ClauseRef, falsified: Lit) -> Visit {
        self.counters.ticks += 1;
        let values = self.state.values.as_slice();
        let (header, rest) = self.clauses.words[clause.0 as usize..].split_at_mut(HEADER);
        let lits = &mut rest[..header[0].index()];
        let other = Lit(lits[0].0 ^ lits[1].0 ^ falsified.0);
        if values[other.index()] > 0 {
            return Visit::Satisfied(other);
        }
        let resume = header[1].index();
        let is_usable = |&place: &usize| values[lits[place].index()] >= 0;
        let Some(place) = (resume..lits.len()).find(is_usable).or_else(|| (2..resume).find(is_usable)) else {
            return Visit::Unit(other);
        };
        header[1] = Lit(place as u32);
        let replacement = lits[place];
        if values[replacement.index()] > 0 {
            return Visit::Satisfied(replacement);
        }
        (lits[0], lits[1], lits[place]) = (other, replacement, falsified);
        self.watches.add(!replacement, Watch::blocked_by(other, Target::Clause(clause)));
        Visit::Moved
    }

    #[inline(never)]
    fn visit_group(&mut self, start: u32, lit: Lit) -> Propagation {
        let members = &self.groups[start as usize + 1..][..self.groups[start as usize].index()];
        self.counters.ticks += 1 + members.len() as u64 / 8;
        let mut others = members.iter().filter(|&&member| member != lit);
        others.try_for_each(|&member| self.state.set_lit(!member, Why::Lit(lit).into()))
    }
}

enum Visit {
    Moved,
    Satisfied(Lit),
    /// Every other literal is false.
    Unit(Lit),
}
