//! The statements of the scheduling, routing and sequencing constraints.

use std::collections::BTreeSet;

use certificate::{Literal, Proof, Sum, Term, at_most};
use encodings::{Automaton, Domain};

use super::functions::{guarded, within};

/// Cumulative is stated time by time if the horizon, times the number of tasks, is no more than this.
const MAX_TASK_TIMES: i128 = 200_000;
/// A task whose duration or demand varies takes long rows at every time. Then the horizon must also be no more than this
/// many times the number of tasks, which keeps the size in proportion to that of the statement by tasks.
const MAX_TIMES_PER_VARIABLE_TASK: i128 = 32;

/// While the pairs so far are tied, the next is in order.
pub(super) fn lex(proof: &mut Proof, left: &[Term], right: &[Term], is_strict: bool) {
    let mut is_tied = Literal::TRUE;
    for (&x, &y) in left.iter().zip(right) {
        proof.require(&[is_tied], at_most(x, y));
        let reaches = proof.holds(at_most(y, x));
        is_tied = proof.and([is_tied, reaches]);
    }
    if left.len() + usize::from(is_strict) > right.len() {
        proof.require_one_of([!is_tied]);
    }
}

/// The tasks that run at any one time fit. On a long horizon it is enough to say so for the start of each task.
pub(super) fn cumulative(proof: &mut Proof, [starts, durations, demands]: [&[Term]; 3], capacity: Term) {
    durations.iter().chain(demands).chain([&capacity]).for_each(|&x| proof.require(&[], x.into()));
    let tasks: Vec<[Term; 3]> =
        (0..starts.len()).map(|task| [starts[task], durations[task], demands[task]]).collect();
    // The load at a time, of the tasks that may run then.
    let load = |proof: &mut Proof, tasks: &[[Term; 3]], time: Term| {
        Sum::of(tasks.iter().map(|&[start, duration, demand]| {
            let bounds =
                [proof.holds(at_most(start, time)), proof.holds(Sum::of([start, duration]) - time - 1)];
            let runs = proof.and(bounds);
            guarded(proof, runs, demand)
        }))
    };
    let first = starts.iter().map(|&start| proof.declared_min(start)).min().unwrap_or(0);
    let end =
        tasks.iter().map(|task| proof.declared_max(task[0]) + proof.declared_max(task[1])).max().unwrap_or(0);
    let (horizon, count) = (end - first, tasks.len() as i128);
    let is_fixed = durations.iter().chain(demands).all(|&x| proof.size(x) == 1);
    let is_by_time =
        horizon * count <= MAX_TASK_TIMES && (is_fixed || horizon <= MAX_TIMES_PER_VARIABLE_TASK * count);
    for (place, &[start, duration, demand]) in tasks.iter().enumerate() {
        let others = if is_by_time { Vec::new() } else { [&tasks[..place], &tasks[place + 1..]].concat() };
        let (lasts, load) = (proof.at_least(duration, 1), load(proof, &others, start));
        proof.require(&[lasts], at_most(load + demand, capacity));
    }
    for time in (first..end).take_while(|_| is_by_time) {
        let may_run = |&[start, duration, _]: &[Term; 3]| {
            (proof.declared_min(start)..proof.declared_max(start) + proof.declared_max(duration))
                .contains(&time)
        };
        let candidates: Vec<[Term; 3]> = tasks.iter().copied().filter(may_run).collect();
        proof.label(time as i64, |proof| {
            let load = load(proof, &candidates, Term::constant(time));
            proof.require(&[], at_most(load, capacity));
        });
    }
}

/// Of any two boxes, one ends before the other begins along some axis. Unless `is_strict`, a size of 0 excuses them.
pub(super) fn no_overlap(proof: &mut Proof, axes: &[(&[Term], &[Term])], is_strict: bool) {
    for (one, other) in (0..axes[0].0.len()).flat_map(|other| (0..other).map(move |one| (one, other))) {
        let mut ways = Vec::new();
        for &(origins, sizes) in axes {
            for (first, second) in [(one, other), (other, one)] {
                ways.push(proof.holds(at_most(Sum::of([origins[first], sizes[first]]), origins[second])));
                ways.extend((!is_strict).then(|| proof.equals(sizes[first], 0)));
            }
        }
        proof.require_one_of(ways);
    }
}

/// The visited nodes have positions, from 0 at the first of them. Each arc leads to the next position, but for the one into the
/// first node, which leaves the last position.
pub(super) fn tour(proof: &mut Proof, successors: &[Term], is_partial: bool) {
    let count = successors.len() as i64;
    let positions: Vec<Term> =
        (0..count).map(|node| proof.new_auxiliary([0..=if node == 0 { 0 } else { count - 1 }])).collect();
    let (mut visits, mut firsts, mut none_so_far) = (Vec::new(), Vec::new(), Literal::TRUE);
    for (node, &successor) in (0i64..).zip(successors) {
        within(proof, successor, successors.len());
        let is_loop = proof.equals(successor, node);
        proof.require_one_of([!is_loop, Literal::TRUE.signed(is_partial)]);
        let is_visited = if is_partial { !is_loop } else { Literal::TRUE };
        visits.push(is_visited);
        firsts.push(proof.and([none_so_far, is_visited]));
        none_so_far = proof.and([none_so_far, !is_visited]);
    }
    let length = proof.new_auxiliary([if is_partial { 0 } else { count }..=count]);
    proof.require_zero(&[], Sum::of(visits) - length);
    for (from, &successor) in successors.iter().enumerate() {
        proof.require(&[firsts[from]], at_most(positions[from], 0));
        for (to, arc) in proof
            .values_within(successor, 0, (count - 1).into())
            .into_iter()
            .filter(|arc| arc.0 != from as i128)
        {
            let (next, to) = (Sum::from(positions[from]) + 1, to as usize);
            proof.require_zero(&[arc, !firsts[to]], next.clone() - positions[to]);
            proof.require_zero(&[arc, firsts[to]], next - length);
        }
    }
    proof.prefer_splits(firsts.into_iter().map(Term::from));
}

/// An integer for the state before each symbol, and after the last. Each step is a transition, and the last state accepts.
pub(super) fn regular(proof: &mut Proof, xs: &[Term], automaton: &Automaton) {
    let new_state = |proof: &mut Proof, states: &BTreeSet<usize>| {
        proof.new_auxiliary(states.iter().map(|&it| it as i64).collect::<Domain>().ranges())
    };
    let mut states = BTreeSet::from([automaton.start()]);
    let mut state = new_state(proof, &states);
    for (place, &x) in (0i64..).zip(xs) {
        let symbols = proof.values(x);
        let is_possible = |symbol: i64| symbols.binary_search_by_key(&symbol.into(), |it| it.0).is_ok();
        let reached: BTreeSet<usize> = states
            .iter()
            .flat_map(|&from| automaton.moves(from))
            .filter(|it| is_possible(it.0))
            .map(|it| it.1)
            .collect();
        if reached.is_empty() {
            return proof.require_one_of([]);
        }
        let next = new_state(proof, &reached);
        for (label, &from) in (place << 32..).zip(&states) {
            let is_here = proof.equals(state, from as i64);
            proof.label(label, |proof| {
                for &(symbol, is_read) in &symbols {
                    let moves = automaton.moves(from).filter(|it| i128::from(it.0) == symbol);
                    let targets: Vec<Literal> = moves.map(|it| proof.equals(next, it.1 as i64)).collect();
                    proof.require_one_of(targets.into_iter().chain([!is_here, !is_read]));
                }
            });
        }
        (state, states) = (next, reached);
    }
    let accepting = states.into_iter().filter(|&it| automaton.is_accepting(it));
    let accepting: Vec<Literal> = accepting.map(|it| proof.equals(state, it as i64)).collect();
    proof.require_one_of(accepting);
}

/// A value of the chain occurs only where the one before it has been seen.
pub(super) fn value_precedence(proof: &mut Proof, chain: &[i64], xs: &[Term]) {
    for link in chain.windows(2) {
        let mut is_seen = Literal::FALSE;
        for &x in xs {
            let [earlier, later] = [link[0], link[1]].map(|value| proof.equals(x, value));
            proof.require_one_of([!later, is_seen]);
            is_seen = proof.or([is_seen, earlier]);
        }
    }
}
