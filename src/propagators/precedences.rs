//! Many constraints `literal → start[i] + duration[i] ≤ start[j]` over one list of tasks.
//! Bounds consistent on each, in O(n) for a bound that has moved.

use crate::engine::{Atom, Context, Cost, Lit, Past, Propagation, Propagator, Side, Triggers, View};

#[derive(Clone, Copy)]
struct Edge {
    lit: Lit,
    first: u32,
    second: u32,
}

pub(crate) struct Precedences {
    starts: Vec<View>,
    durations: Vec<View>,
    edges: Vec<Edge>,
    /// The edges out of task i are list 2i, and those into it list 2i + 1. A list's number is its tag.
    lists: Vec<Vec<(Edge, u32)>>,
    is_done: Vec<bool>,
}

/// The payload is `RULES · edge + rule`.
const RULES: usize = 4;
const DOES_NOT_FIT: usize = 0;
const SECOND_LATER: usize = 1;
const FIRST_EARLIER: usize = 2;
const FIRST_SHORTER: usize = 3;

impl Precedences {
    pub fn new(
        starts: Vec<View>,
        durations: Vec<View>,
        edges: impl Iterator<Item = (Lit, usize, usize)>,
    ) -> Self {
        let edges: Vec<_> =
            edges.map(|(lit, i, j)| Edge { lit, first: i as u32, second: j as u32 }).collect();
        let mut lists = vec![Vec::new(); 2 * starts.len()];
        for (&edge, number) in edges.iter().zip(0..) {
            lists[2 * edge.first as usize].push((edge, number));
            lists[2 * edge.second as usize + 1].push((edge, number));
        }
        Precedences { is_done: vec![false; lists.len()], starts, durations, edges, lists }
    }

    #[inline]
    fn views(&self, Edge { first, second, .. }: Edge) -> [View; 3] {
        [self.starts[first as usize], self.durations[first as usize], self.starts[second as usize]]
    }

    #[inline]
    fn enforce(&self, context: &mut Context, edge: Edge, number: usize) -> Propagation {
        if context.is_false(edge.lit) {
            return Ok(());
        }
        let [start, duration, next] = self.views(edge);
        let (earliest, length, latest) = (context.min(start), context.min(duration), context.max(next));
        if earliest + length > latest {
            return context.infer(!edge.lit, RULES * number + DOES_NOT_FIT);
        } else if !context.is_true(edge.lit) {
            return Ok(());
        }
        if context.min(next) < earliest + length {
            context.infer(next.at_least(earliest + length), RULES * number + SECOND_LATER)?;
        }
        if context.max(start) > latest - length {
            context.infer(start.at_most(latest - length), RULES * number + FIRST_EARLIER)?;
        }
        if context.max(duration) > latest - earliest {
            context.infer(duration.at_most(latest - earliest), RULES * number + FIRST_SHORTER)?;
        }
        Ok(())
    }
}

impl Propagator for Precedences {
    fn subscribe(&self, wake: &mut Triggers) {
        for (task, (&start, &duration)) in self.starts.iter().zip(&self.durations).enumerate() {
            wake.tagged(2 * task).on_min(start);
            wake.on_min(duration);
            wake.tagged(2 * task + 1).on_min(-start);
        }
        (self.lists.len()..).zip(&self.edges).for_each(|(tag, edge)| wake.tagged(tag).on_true(edge.lit));
    }

    fn cost(&self) -> Cost {
        Cost::Constant
    }

    fn propagate(&mut self, context: &mut Context) -> Propagation {
        let Some(changed) = context.changed else {
            return self.edges.iter().enumerate().try_for_each(|(it, &edge)| self.enforce(context, edge, it));
        };
        let tags = changed.iter().map(|&tag| tag as usize);
        tags.clone().filter(|&tag| tag < self.lists.len()).for_each(|tag| self.is_done[tag] = false);
        for tag in tags {
            if let Some(number) = tag.checked_sub(self.lists.len()) {
                self.enforce(context, self.edges[number], number)?;
            } else if !std::mem::replace(&mut self.is_done[tag], true) {
                self.lists[tag]
                    .iter()
                    .try_for_each(|&(edge, it)| self.enforce(context, edge, it as usize))?;
            }
        }
        Ok(())
    }

    fn is_difference(&self, payload: u32, _goal: Side, source: Side) -> bool {
        let [start, duration, next] = self.views(self.edges[payload as usize / RULES]);
        matches!(payload as usize % RULES, SECOND_LATER | FIRST_EARLIER)
            && start.scale == next.scale
            && source != duration.side
    }

    fn explain(&self, payload: u32, goal: Atom, past: Past, because: &mut Vec<Atom>) {
        let edge = self.edges[payload as usize / RULES];
        let ([start, duration, next], lit) = (self.views(edge), edge.lit.into());
        let length = past.min(duration);
        let lasts = duration.at_least(length);
        because.extend(match payload as usize % RULES {
            DOES_NOT_FIT => {
                // The two bounds share the slack.
                let latest = past.max(next);
                let latest = latest + (past.min(start) + length - latest - 1) / 2;
                [start.at_least(latest + 1 - length), lasts, next.at_most(latest)]
            }
            SECOND_LATER => [lit, lasts, start.at_least(next.bound_for(goal) - length)],
            FIRST_EARLIER => [lit, lasts, next.at_most(length - (-start).bound_for(goal))],
            _ => {
                let earliest = past.min(start);
                [lit, start.at_least(earliest), next.at_most(earliest - (-duration).bound_for(goal))]
            }
        });
    }
}
