//! From a conflict back to the assumptions, writing the steps on the way.
//!
//! A row on integers is turned into one on order literals by adding their definitions to it, so that the bits cancel.
//! The rest is unit propagation.

use super::bounds::NOW;
use crate::attempt::{Cause, Conflict, Refutation};
use crate::proof::{Kind, Proof};
use crate::sum::{Id, Literal, Var, side_of};

/// The hints in reverse order, and the literals that are taken from the root.
struct Steps {
    hints: Vec<Id>,
    facts: Vec<Literal>,
}

impl Proof {
    pub(super) fn justify(&mut self, conflict: Conflict) -> Refutation {
        let room = self.attempt.trail.len();
        let (mut steps, mut clause) =
            (Steps { hints: Vec::with_capacity(2 * room), facts: Vec::new() }, Vec::with_capacity(room));
        match conflict {
            Conflict::Row(row) => self.need_row(row, None, NOW, &mut steps),
            Conflict::Crossed => {
                let last = self.attempt.trail.len() - 1;
                let literal = self.need_rise(last);
                self.need(!literal, last, &mut steps);
            }
        }
        for place in (0..self.attempt.trail.len()).rev() {
            if !std::mem::take(&mut self.attempt.trail[place].is_needed) {
                continue;
            }
            match self.attempt.trail[place].cause {
                Cause::Assumed(literal) => clause.push(!literal),
                Cause::Row(row, target) => self.need_row(row, Some(target), place, &mut steps),
                Cause::Taken(taken) => {
                    steps.hints.push(self.definition(taken));
                    self.need(taken, place, &mut steps);
                }
                Cause::Excluded(excluded) => {
                    let Kind::Value { from, beyond, .. } = self.kind(excluded.var()) else {
                        unreachable!("it is a value")
                    };
                    steps.hints.push(self.definition(!excluded));
                    self.need(!excluded, place, &mut steps);
                    self.need(
                        if self.attempt.trail[place].side.is_multiple_of(2) { from } else { !beyond },
                        place,
                        &mut steps,
                    );
                }
            }
        }
        steps.facts.sort_unstable();
        steps.facts.dedup();
        let mut hints = steps.hints;
        hints.extend(steps.facts.into_iter().map(|fact| self.unit(fact)));
        hints.reverse();
        hints.retain(|&hint| hint != 0);
        hints.dedup();
        Refutation { clause, hints }
    }

    fn literal_of_rise(&mut self, place: usize) -> Literal {
        let rise = &self.attempt.trail[place];
        if self.integer((rise.side / 2) as Var).is_some() {
            self.bound_literal(rise.side, rise.to)
        } else {
            Literal::of(rise.side)
        }
    }

    fn need_rise(&mut self, place: usize) -> Literal {
        self.attempt.trail[place].is_needed = true;
        self.literal_of_rise(place)
    }

    /// Makes unit propagation set a literal that held before `place`.
    fn need(&mut self, literal: Literal, place: usize, steps: &mut Steps) {
        if self.held(literal, 0) && (self.bound_of(literal).is_some() || self.facts[literal.side()] != 0)
            || literal == Literal::TRUE
        {
            steps.facts.push(literal);
        } else if let Some((side, value)) = self.bound_of(literal) {
            let mut rise =
                self.rise_before(side, place).expect("a rise, as the root does not have the bound");
            while let Some(earlier) =
                self.attempt.trail[rise].previous.filter(|_| self.attempt.trail[rise].from >= value)
            {
                rise = earlier as usize;
            }
            let stronger = self.need_rise(rise);
            steps.hints.push(self.implication(stronger, literal));
        } else if let Some(rise) = self.rise_before(literal.side(), place) {
            self.need_rise(rise);
        } else {
            let Kind::Value { from, beyond, .. } = self.kind(literal.var()) else {
                unreachable!("it holds for no reason")
            };
            steps.hints.push(self.definition(!literal));
            let bounds = [from, !beyond].map(|bound| bound.signed(!literal.is_negated()));
            let reasons = bounds.map(|bound| self.held(bound, place).then_some(bound));
            reasons.into_iter().flatten().for_each(|bound| self.need(bound, place, steps));
        }
    }

    /// Makes unit propagation do what a row did at `place`: infer on `target`, or fail.
    fn need_row(&mut self, row: usize, target: Option<Var>, place: usize, steps: &mut Steps) {
        let row = self.attempt.active[row].row.clone();
        let (mut parts, own) = (std::mem::take(&mut self.attempt.parts), steps.hints.len());
        parts.clear();
        parts.push((1, row.id));
        steps.hints.push(0);
        for &(coefficient, var) in &row.sum.terms {
            let opposite = side_of(coefficient, var) ^ 1;
            if self.integer(var).is_some() {
                let bound = match self.rise_before(opposite, place) {
                    _ if Some(var) == target => Some(!self.literal_of_rise(place)),
                    rise => rise.map(|rise| self.need_rise(rise)),
                };
                parts.push((coefficient.abs(), bound.map_or(self.facts[opposite], |it| self.definition(it))));
            } else if Some(var) != target && self.held(Literal::of(opposite), place) {
                self.need(Literal::of(opposite), place, steps);
            }
        }
        steps.hints[own] = self.write_sum(&parts, 1);
        self.attempt.parts = parts;
    }
}
