//! The violation search, LNS and lookahead, each on its own. The first two prove nothing, so what can go wrong is that
//! they report a non-solution, or fail to find what their moves and neighbourhoods are made to find.

use super::draw::Draw;
use super::{for_tapes, options};
use crate::search::{Heuristic, run_alone};
use crate::*;

/// For the model of a conformance case, which has these solutions and an objective with this optimum.
pub(super) fn find_only_solutions(model: &Model, solutions: &[Vec<i64>], optimum: Option<i64>) {
    let lns = solutions.first().map(|start| Heuristic::Lns(start.clone()));
    for heuristic in [Heuristic::Violation].into_iter().chain(lns) {
        let outcome = run_alone(model, heuristic, 8_000);
        assert!(outcome.objective() <= optimum && !outcome.is_complete(), "{model:?}");
        assert!(outcome.solution().is_none_or(|found| solutions.contains(&found.values)), "{model:?}");
    }
}

/// Each must reach the optimum of most of the models: the violation search from nothing, and LNS from the
/// worst solution.
fn reach_the_optimum(build: fn(&mut Draw) -> IntExpr) {
    let (cases, reached) = (std::cell::Cell::new(0), std::cell::Cell::new([0, 0]));
    for_tapes(8, |tape| {
        let mut draw = Draw::new(tape, false);
        let cost = build(&mut draw);
        draw.model.maximize(&cost);
        let Some(worst) = draw.model.solve(&options("lazy")).unwrap().solution().cloned() else { return };
        draw.model.minimize(cost);
        let optimum = draw.model.solve(&options("lazy")).unwrap().objective();
        let found = [Heuristic::Violation, Heuristic::Lns(worst.values)]
            .map(|it| run_alone(&draw.model, it, 1_000_000).objective());
        assert!(found.iter().flatten().all(|&found| Some(found) >= optimum), "{:?}", draw.model);
        cases.set(cases.get() + 1);
        reached.set([0, 1].map(|which| reached.get()[which] + u32::from(found[which] == optimum)));
    });
    assert!(
        cases.get() >= 4 && reached.get().iter().all(|&count| 2 * count > cases.get()),
        "{reached:?} of {cases:?}"
    );
}

fn costs_by_value(draw: &mut Draw, xs: &[IntVar], values: usize) -> IntExpr {
    sum(xs
        .iter()
        .map(|&x| element((0..values).map(|_| draw.int(0..=30)).collect::<Vec<_>>(), x))
        .collect::<Vec<_>>())
}

#[test]
fn lookahead_gives_the_verdict_of_eager_mode() {
    let (refuted, solved) = (std::cell::Cell::new(0), std::cell::Cell::new(0));
    for_tapes(600, |tape| {
        let mut draw = Draw::new(tape, false);
        let mut terms = draw.terms(4..=6, 0..=2);
        for _ in 0..draw.size(0..=2) {
            let test = terms[draw.size(0..=3)].clone().equals(draw.int(0..=2));
            terms.push(test.into());
        }
        for _ in 0..draw.size(3..=9) {
            let first = draw.size(0..=terms.len() - 1);
            let [a, b, c] = [0, draw.size(1..=2), 3].map(|step| terms[(first + step) % terms.len()].clone());
            let values = [(); 3].map(|()| draw.int(0..=2));
            let tests =
                || [a.clone().equals(values[0]), b.clone().equals(values[1]), c.clone().at_least(values[2])];
            let constraint = match draw.int(0..=6) {
                0 => sum(tests()).equals(draw.int(1..=2)),
                1 => sum(tests()).at_most(1),
                2 => a.differs_from(values[0]) | b.at_most(values[1]),
                3 => all_different([a, b, c]),
                _ => a.differs_from(b),
            };
            draw.model.post(constraint);
        }
        let outcome = run_alone(&draw.model, Heuristic::Lookahead, 1_000_000);
        if outcome.status() != Status::Unknown {
            assert_eq!(
                outcome.status(),
                draw.model.solve(&options("eager")).unwrap().status(),
                "{:?}",
                draw.model
            );
            let tally = if outcome.solution().is_some() { &solved } else { &refuted };
            tally.set(tally.get() + 1);
        }
    });
    assert!(refuted.get() > 0 && solved.get() > 20, "{refuted:?} and {solved:?}");
}

#[test]
fn tours() {
    reach_the_optimum(|draw| {
        let next = draw.model.int_vars(8, 0..=7);
        let is_partial = draw.one_in(2);
        draw.model.post(if is_partial { subcircuit(&next) } else { circuit(&next) });
        let forbidden = draw.int(0..=7);
        draw.model.post(next[0].differs_from(forbidden));
        costs_by_value(draw, &next, 8)
    });
}

/// Nodes 0 and 1 are copies of the depot. The loads are spelled in four ways.
#[test]
fn loads_along_routes() {
    reach_the_optimum(|draw| {
        let (next, loads) = (draw.model.int_vars(7, 0..=6), draw.model.int_vars(7, 0..=9));
        let (spelling, previous) = (draw.int(0..=3), draw.model.int_vars(7, 0..=6));
        draw.model.post(circuit(&next) & inverse(&next, &previous));
        for node in 0..7 {
            let leaving = if node < 2 { IntExpr::from(0) } else { loads[node] + draw.int(2..=3) };
            draw.model.post(match spelling {
                0 => element(&loads, next[node]).at_least(leaving),
                1 => element(&loads, next[node]).equals(leaving),
                2 => all((0..7).map(|to| next[node].equals(to as i64).implies(loads[to].at_least(&leaving)))),
                _ if node < 2 => loads[node].equals(0),
                _ => loads[node].equals(element(&loads, previous[node]) + 3),
            });
        }
        costs_by_value(draw, &next, 7)
    });
}

#[test]
fn permutations() {
    reach_the_optimum(|draw| {
        let xs = draw.model.int_vars(7, 0..=6);
        draw.model.post(all_different(&xs) & xs[0].less_than(xs[1]));
        costs_by_value(draw, &xs, 7) + (xs[2] - xs[3]).abs() * 3
    });
}

#[test]
fn facilities_that_open_when_used() {
    reach_the_optimum(|draw| {
        let (sites, is_open) = (draw.model.int_vars(7, 0..=3), draw.model.int_vars(4, 0..=1));
        for (site, &is_open) in (0..).zip(&is_open) {
            draw.model.post(count(&sites, site).at_most(is_open * 3));
        }
        costs_by_value(draw, &sites, 4) + sum(&is_open) * draw.int(5..=25)
    });
}

#[test]
fn projects() {
    reach_the_optimum(|draw| {
        let starts = draw.model.int_vars(6, 0..=20);
        let [times, demands] = [4, 3].map(|most| (0..6).map(|_| draw.int(1..=most)).collect::<Vec<_>>());
        draw.model
            .post(cumulative(&starts, times.clone(), demands, 4) & (starts[0] + times[0]).at_most(starts[1]));
        max(starts.iter().zip(times).map(|(&start, time)| start + time).collect::<Vec<_>>())
    });
}

#[test]
fn a_search_annotation_fixes_the_order_of_its_own_variables_only() {
    use crate::model::{Branching, ValueChoice, VariableChoice};
    for_tapes(20, |tape| {
        let mut draw = Draw::new(tape, false);
        let xs = draw.model.int_vars(8, 0..=7);
        let (weights, total) = ((0..8).map(|_| draw.int(1..=9)).collect::<Vec<_>>(), draw.int(100..=150));
        draw.model.post(
            all_different(&xs)
                & sum(xs.iter().zip(weights).map(|(&x, it)| x * it).collect::<Vec<_>>()).equals(total),
        );
        let mut greatest = draw.model.clone();
        greatest.maximize(xs[0] * 8 + xs[1]);
        let expected = greatest.solve(&options("eager")).unwrap().objective();
        let listed = xs[..2].iter().map(|&x| IntExpr::from(x).0).collect();
        draw.model.branchings.push(Branching::List(listed, VariableChoice::InputOrder, ValueChoice::Max));
        let outcome = draw
            .model
            .solve(&Options { guidance: crate::compile::Guidance::Always, ..Options::default() })
            .unwrap();
        assert_eq!(outcome.solution().and_then(|first| first.evaluate(xs[0] * 8 + xs[1])), expected);
    });
}
