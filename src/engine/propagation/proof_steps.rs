//! Writing the engine's steps to a certificate.
//!
//! A learnt clause is justified by walking the implication graph once more, from the conflict back to the clause's
//! literals. That lists the constraints for the checker to propagate, and only then are the propagators on the way asked
//! to derive their explanations. The same walk serves minimisation, vivification and the facts at the root.

use certificate::{Fault, Id, Literal};
use rustc_hash::FxHashSet;

use super::derivation::Derivation;
use super::proof_log::{LoggedClause, ProofLog, key_of};
use super::store::ConstraintStore;
use crate::engine::trail::{Atom, Entry, Lit, Reason, Why};

/// What unit propagation is to reach.
#[derive(Clone, Copy)]
pub(in crate::engine) enum ProofGoal {
    /// The conflict that propagation has just met.
    Conflict,
    /// An atom that holds.
    Holding(Atom),
}

/// The hints of one walk, each with its turn. The facts come first, and the rest follow the trail.
#[derive(Default)]
struct ReasonWalk {
    hints: Vec<(u32, Id)>,
    /// The atoms that the checker has yet to be led to.
    wanted: Vec<Atom>,
    seen: FxHashSet<u32>,
}

impl ConstraintStore {
    /// Runs a step if a certificate is being written. A fault in it ends the solve.
    #[inline]
    fn log(&mut self, step: impl FnOnce(&mut ProofWriter)) {
        if self.log.is_some() {
            self.log_now(step);
        }
    }

    #[cold]
    #[inline(never)]
    fn log_now(&mut self, step: impl FnOnce(&mut ProofWriter)) {
        let ConstraintStore { state, order_literals, clauses, propagators, log, stop, .. } = self;
        let ProofLog { proof, integers, scopes, clauses: logged, lemmas, asked, given, given_bounds, .. } =
            log.as_deref_mut().expect("it is on");
        let mut proof = proof.lock();
        if !proof.is_over() {
            let (clause, note) = Default::default();
            let to = Derivation { proof: &mut proof, order_literals, integers, clause, note, propagator: 0 };
            step(&mut ProofWriter {
                to,
                state,
                arena: &clauses.arena,
                propagators,
                scopes,
                logged,
                lemmas,
                asked,
                given,
                given_bounds,
            });
        }
        if proof.fault().is_some() {
            stop.finish();
        }
    }

    /// Looks at the proof in the engine's terms, if a certificate is being written.
    pub fn translate<T>(&mut self, look: impl FnOnce(&mut Derivation) -> T) -> Option<T> {
        let mut seen = None;
        self.log(|writer| seen = Some(look(&mut writer.to)));
        seen
    }

    /// A clause that the engine is given. `open` is the part of it that is not false.
    pub(super) fn log_given(&mut self, lits: &[Lit], open: &[Lit]) {
        self.log_root(false);
        self.log(|writer| match writer.logged.find(lits) {
            Some(known) => writer.shorten(lits, known, open),
            None => {
                let clause = writer.to.lits(lits.iter().copied());
                let id = writer.to.add_given(&clause);
                writer.register(open, LoggedClause { id, is_own: false });
            }
        });
    }

    pub(super) fn log_group(&mut self, lits: &[Lit]) {
        self.log_root(false);
        self.log(|writer| {
            let literals = writer.to.lits(lits.iter().copied());
            let group = writer.to.at_most_one(&literals);
            writer.to.keep_row(&group);
            lits.iter().for_each(|&lit| writer.logged.groups.entry(lit).or_default().push(group.id()));
        });
    }

    /// A clause whose negation leads to the goal along the trail. Call it before backtracking.
    #[inline]
    pub fn log_learnt(&mut self, lits: &[Lit], goal: ProofGoal) {
        self.log(|writer| {
            if writer.logged.find(lits).is_none() {
                let clause = writer.to.lits(lits.iter().copied());
                let hints = writer.hints(&clause, goal);
                let id = writer.to.add_learnt(&clause, &hints);
                writer.register(lits, LoggedClause { id, is_own: true });
            }
            writer.to.tidy();
        });
    }

    /// Derives what the root's trail holds, and its conflict if it `has_failed`, before the reasons are forgotten.
    #[inline]
    pub(super) fn log_root(&mut self, has_failed: bool) {
        let Some(log) = &mut self.log else { return };
        let (start, end) =
            (std::mem::replace(&mut log.derived, self.state.trail().len()), self.state.trail().len());
        if start == end && !has_failed {
            return;
        }
        log.asked.clear();
        // An explanation may leave out what holds at the root, and so must not count itself among that.
        let levels = self.state.lift_from_root(start);
        self.log(|writer| {
            for position in start..end {
                writer.derive_fact(position);
            }
            if has_failed {
                let hints = writer.hints(&[], ProofGoal::Conflict);
                writer.to.add_learnt(&[], &hints);
            }
        });
        self.state.return_to_root(start, levels);
    }

    /// Before a collection of garbage: shortens the clauses as that will, and deletes the others.
    pub fn log_collection(&mut self) {
        self.log(|writer| {
            let (old, state) = (std::mem::take(&mut writer.logged.long), writer.state);
            for lits in writer.arena.iter().map(|clause| writer.arena.lits(clause)) {
                if let Some(&known) =
                    old.get(&key_of(lits)).filter(|_| !lits.iter().any(|&lit| state.is_true(lit)))
                {
                    let open: Vec<Lit> = lits.iter().copied().filter(|&lit| state.is_open(lit)).collect();
                    writer.shorten(lits, known, &open);
                }
            }
            let is_gone = |&(key, clause): &(&u64, &LoggedClause)| {
                clause.is_own
                    && clause.id != 0
                    && writer.logged.long.get(key).is_none_or(|it| it.id != clause.id)
            };
            let gone: Vec<Id> = old.iter().filter(is_gone).map(|entry| entry.1.id).collect();
            writer.to.delete(&gone);
        });
    }
}

/// The parts of the engine that a step reads, with the proof locked.
struct ProofWriter<'a> {
    to: Derivation<'a>,
    state: &'a crate::engine::trail::State,
    arena: &'a crate::engine::clauses::Arena,
    propagators: &'a mut super::set::PropagatorSet,
    scopes: &'a [certificate::Scope],
    logged: &'a mut super::proof_log::LoggedClauses,
    lemmas: &'a mut (Id, rustc_hash::FxHashMap<u64, Id>),
    asked: &'a rustc_hash::FxHashMap<u32, (Atom, Vec<Atom>)>,
    given: &'a mut FxHashSet<Literal>,
    given_bounds: &'a mut rustc_hash::FxHashMap<usize, (i128, Literal)>,
}

impl ProofWriter<'_> {
    fn register(&mut self, lits: &[Lit], clause: LoggedClause) {
        self.logged.insert(lits, clause);
        match *lits {
            [] => drop(self.to.add_learnt(&[], &[clause.id])),
            [unit] => {
                let unit = self.to.lit(unit);
                self.to.add_fact(unit, &[clause.id]);
            }
            _ => {}
        }
    }

    /// Drops the literals of a known clause that are false at the root.
    fn shorten(&mut self, lits: &[Lit], mut known: LoggedClause, open: &[Lit]) {
        if let Some(same) = self.logged.find(open) {
            known = same;
        } else if open.len() < lits.len() {
            let facts = self.to.lits(lits.iter().filter(|&&lit| self.state.is_false(lit)).map(|&lit| !lit));
            let mut hints: Vec<Id> = facts.into_iter().map(|fact| self.to.unit(fact)).collect();
            hints.push(known.id);
            let clause = self.to.lits(open.iter().copied());
            known = LoggedClause { id: self.to.add_learnt(&clause, &hints), is_own: true };
        }
        self.register(open, known);
    }

    fn derive_fact(&mut self, position: usize) {
        let node = self.state.trail()[position];
        let (atom, reason) = (self.state.atom(node), self.state.origin(node).reason);
        if reason != Reason::GIVEN && reason != Reason::BOUND && !self.to.is_over() {
            let fact = self.to.atom(atom);
            if !self.to.is_true(fact) {
                let hints = self.hints(&[fact], ProofGoal::Holding(atom));
                self.to.add_fact(fact, &hints);
                self.to.tidy();
            }
        }
    }

    /// The constraints by which unit propagation gets from the negation of the clause to the goal.
    fn hints(&mut self, clause: &[Literal], goal: ProofGoal) -> Vec<Id> {
        self.given.clear();
        self.given_bounds.clear();
        for given in clause.iter().map(|&literal| !literal) {
            self.given.insert(given);
            if let Some((side, value)) = self.to.bound_of(given) {
                let strongest = self.given_bounds.entry(side).or_insert((value, given));
                *strongest = (*strongest).max((value, given));
            }
        }
        let mut walk = ReasonWalk::default();
        match goal {
            ProofGoal::Holding(atom) => walk.wanted.push(atom),
            ProofGoal::Conflict => {
                let (atom, reason) = self.state.conflict();
                self.step_back(atom, reason, self.state.trail().len() as u32, &mut walk);
                walk.wanted.push(!atom);
            }
        }
        while let Some(atom) = walk.wanted.pop() {
            if self.reach(atom, &mut walk).is_none() {
                self.to.fail(Fault::Underivable);
            }
        }
        walk.hints.sort_unstable();
        walk.hints.dedup();
        walk.hints.into_iter().map(|hint| hint.1).collect()
    }

    /// Leads the checker to an atom that holds. `None` if that rests on a decision which the clause does not have.
    fn reach(&mut self, atom: Atom, walk: &mut ReasonWalk) -> Option<()> {
        let literal = self.to.atom(atom);
        let stronger = |(side, value)| self.given_bounds.get(&side).filter(|given| given.0 >= value);
        if self.given.contains(&literal) || self.to.is_over() {
            return Some(());
        } else if self.to.is_true(literal) {
            walk.hints.push((0, self.to.unit(literal)));
            return Some(());
        } else if let Some(&(_, given)) = self.to.bound_of(literal).and_then(stronger) {
            walk.hints.push((0, self.to.implication(given, literal)));
            return Some(());
        }
        let origin = match atom {
            Atom::Lit(lit) if self.state.lit_origin(lit).reason == Reason::BOUND => {
                let (side, value) = self.to.order_literals.trigger(lit);
                return self.reach(Atom::AtLeast(side, value), walk);
            }
            Atom::Lit(lit) => *self.state.lit_origin(lit),
            Atom::AtLeast(side, value) => self.state.events()[self.state.event_for(side, value)?].origin,
        };
        (origin.level > 0 && origin.reason != Reason::GIVEN).then_some(())?;
        let node = self.state.trail()[origin.position as usize];
        let inferred = self.asked.get(&origin.position).map_or(self.state.atom(node), |asked| asked.0);
        if let Entry::Event(_) = node.entry() {
            let inferred = self.to.atom(inferred);
            walk.hints.push((2 * origin.position + 2, self.to.implication(inferred, literal)));
        }
        if walk.seen.insert(origin.position) {
            self.step_back(inferred, origin.reason, origin.position, walk);
        }
        Some(())
    }

    /// Adds the hint for one inference, and asks for its antecedents.
    fn step_back(&mut self, goal: Atom, reason: Reason, position: u32, walk: &mut ReasonWalk) {
        let id = match (reason.unpack(), goal) {
            (Why::Lit(cause), Atom::Lit(goal)) => {
                walk.wanted.push(cause.into());
                self.logged.implication(cause, goal)
            }
            (Why::Lit(cause), _) => {
                walk.wanted.push(cause.into());
                let (cause, goal) = (self.to.lit(cause), self.to.atom(goal));
                Some(self.to.implication(cause, goal))
            }
            (Why::Clause(clause), _) => {
                let lits = self.arena.lits(clause);
                walk.wanted
                    .extend(lits.iter().filter(|&&lit| Atom::Lit(lit) != goal).map(|&lit| Atom::Lit(!lit)));
                self.logged.find(lits).map(|clause| clause.id)
            }
            (Why::Bound, Atom::Lit(lit)) => {
                let (side, value) = self.to.order_literals.trigger(lit);
                walk.wanted.push(Atom::AtLeast(side, value));
                Some(0)
            }
            (Why::Stored { start, len }, _) => {
                let (propagator, note) = self.propagators.notes.as_ref().expect("they are on").find(start);
                note.clone_into(&mut self.to.note);
                Some(self.lemma(propagator, goal, self.state.stored(start, len), walk))
            }
            (Why::Deferred { propagator, payload }, _) => {
                [payload.into()][..].clone_into(&mut self.to.note);
                Some(match self.asked.get(&position) {
                    Some((_, because)) => self.lemma(propagator, goal, because, walk),
                    None => {
                        let because = self
                            .propagators
                            .explain(propagator, payload, goal, self.state.before(position))
                            .to_vec();
                        self.lemma(propagator, goal, &because, walk)
                    }
                })
            }
            (Why::Given | Why::Bound, _) => None,
        };
        match id {
            Some(id) => walk.hints.push((2 * position + 1, id)),
            None => self.to.fail(Fault::Underivable),
        }
    }

    /// Derives a propagator's explanation, unless it has been derived lately.
    fn lemma(&mut self, propagator: u32, goal: Atom, because: &[Atom], walk: &mut ReasonWalk) -> Id {
        self.to.clause.clear();
        for &atom in because.iter().filter(|&&atom| atom != Atom::TRUE) {
            let literal = self.to.atom(atom);
            self.to.clause.push(!literal);
            // A lemma makes its own use of the facts.
            walk.wanted.extend((!self.to.is_true(literal)).then_some(atom));
        }
        let goal = self.to.atom(goal);
        self.to.clause.push(goal);
        if std::mem::replace(&mut self.lemmas.0, self.to.epoch()) != self.to.epoch() {
            self.lemmas.1.clear();
        }
        let open = self.to.clause.iter().filter(|&&literal| !self.to.is_true(!literal));
        let key = key_of(open);
        if let Some(&known) = self.lemmas.1.get(&key) {
            return known;
        }
        self.to.propagator = propagator as usize;
        self.to.enter(self.scopes[propagator as usize]);
        self.propagators.derive(propagator, &mut self.to);
        let id = self.to.proof.lemma(&self.to.clause);
        self.to.enter(Default::default());
        self.lemmas.1.insert(key, id);
        id
    }
}
