//! Models too large for brute force, which bring the relaxation, its cuts, the cores, the neighbourhoods and
//! the cutting of cycles into play. The optimum of the portfolio must be that of the eager encoding.

use super::draw::Draw;
use super::{for_tapes, options};
use crate::{IntExpr, IntVar, Options, all_different, element, max, sum};

fn agree_with_eager_mode(cases: u32, build: fn(&mut Draw)) {
    for_tapes(cases, |tape| {
        let mut draw = Draw::new(tape, false);
        build(&mut draw);
        let expected = draw.model.solve(&options("eager")).unwrap().objective();
        for threads in [1, 2] {
            let portfolio = Options::default().threads(threads).seed(draw.size(0..=9) as u64);
            let outcome = draw.model.solve(&portfolio).unwrap();
            assert_eq!((outcome.objective(), outcome.is_complete()), (expected, true), "{:?}", draw.model);
        }
    });
}

fn weighted(draw: &mut Draw, xs: &[IntVar], least: i64) -> IntExpr {
    sum(xs.iter().map(|&x| x * draw.int(least..=9)).collect::<Vec<_>>())
}

#[test]
fn integer_programs() {
    agree_with_eager_mode(60, |draw| {
        let xs: Vec<IntVar> = (0..7)
            .map(|_| (draw.int(-1..=0), draw.int(1..=3)))
            .collect::<Vec<_>>()
            .into_iter()
            .map(|(min, max)| draw.model.int_var(min..=max))
            .collect();
        for _ in 0..draw.size(2..=4) {
            let (load, limit) = (weighted(draw, &xs, -3), draw.int(5..=30));
            let constraint = if draw.one_in(5) { load.equals(limit) } else { load.at_most(limit) };
            draw.model.post(constraint);
        }
        let product = xs[0] * xs[draw.size(0..=1)];
        let profit = weighted(draw, &xs, 0) - product * draw.int(-1..=2) - max(&xs[2..5]) * draw.int(-1..=2);
        draw.model.maximize(profit);
    });
}

#[test]
fn long_sums_that_are_decomposed_during_the_search() {
    agree_with_eager_mode(40, |draw| {
        let xs: Vec<IntVar> =
            (0..16).map(|place| draw.model.int_var(0..=1 + i64::from(place % 5 == 0))).collect();
        for _ in 0..draw.size(3..=6) {
            let first = draw.size(0..=6);
            let load = sum(xs[first..first + 10].iter().map(|&x| x * draw.int(-1..=3)).collect::<Vec<_>>());
            let limit = draw.int(4..=8);
            let constraint = match draw.int(0..=3) {
                0 => load.at_most(limit),
                1 => xs[draw.size(0..=15)].equals(0).implies(load.at_least(limit)),
                _ => load.equals(limit),
            };
            draw.model.post(constraint);
        }
        let profit = weighted(draw, &xs, -3);
        draw.model.maximize(profit);
    });
}

#[test]
fn assignments_with_costs() {
    agree_with_eager_mode(40, |draw| {
        let xs = draw.model.int_vars(6, 0..=5);
        if draw.one_in(2) {
            draw.model.post(all_different(&xs));
        }
        for (place, &x) in xs.iter().enumerate() {
            for &y in &xs[..place] {
                let constraint = if draw.one_in(6) {
                    x.at_least(draw.int(1..=4)).implies(y.at_most(3))
                } else {
                    x.differs_from(y)
                };
                draw.model.post(constraint);
            }
        }
        let load = weighted(draw, &xs[..3], 1).at_most(draw.int(10..=40));
        let costs: Vec<_> =
            xs.iter().map(|&x| element((0..6).map(|_| draw.int(0..=12)).collect::<Vec<_>>(), x)).collect();
        draw.model.post(load);
        draw.model.minimize(sum(costs));
    });
}

#[test]
fn penalties_on_pairs_of_narrow_variables() {
    agree_with_eager_mode(40, |draw| {
        let greatest = draw.int(1..=3);
        let xs = draw.model.int_vars(8, 0..=greatest);
        let mut penalties = Vec::new();
        for _ in 0..24 {
            let (first, gap) = (draw.size(0..=7), draw.size(1..=7));
            let (x, y) = (xs[first] * draw.int(1..=2), xs[(first + gap) % 8] + draw.int(-1..=1));
            let wish = if draw.one_in(2) { x.equals(y) } else { x.differs_from(y) };
            let penalty = draw.model.int_var(0..=1);
            draw.model.post(wish | penalty.at_least(1));
            penalties.push(penalty);
        }
        let cost = weighted(draw, &penalties, 1);
        draw.model.minimize(cost);
    });
}

#[test]
fn schedules_with_cycles_of_short_steps() {
    agree_with_eager_mode(40, |draw| {
        let starts = draw.model.int_vars(5, 0..=140);
        for _ in 0..9 {
            let mut delay = || {
                let (first, gap) = (draw.size(0..=4), draw.size(1..=4));
                (starts[first] + draw.int(-2..=3)).at_most(starts[(first + gap) % 5])
            };
            let constraint = delay() | delay();
            draw.model.post(constraint);
        }
        let spread = starts[draw.size(0..=4)] - max(&starts[..2]) - starts[4];
        draw.model.maximize(spread);
    });
}

#[test]
fn a_cycle_over_huge_domains_is_refuted_at_once() {
    let mut model = crate::Model::new();
    let (xs, is_closed) = (model.int_vars(3, 0..=1 << 40), model.bool_var());
    model.post(xs[0].less_than(xs[1]) & xs[1].at_most(xs[2]));
    model.post(is_closed.implies(xs[2].at_most(xs[0])));
    let mut solver = crate::Solver::new(model, &options("lazy")).unwrap();
    let outcome = solver.solve_assuming([is_closed]).unwrap();
    assert_eq!(outcome.status(), crate::Status::Unsatisfiable);
    assert!(outcome.statistics().propagations < 1000);
}

#[test]
fn so_is_a_cycle_at_the_root() {
    let mut model = crate::Model::new();
    let xs = model.int_vars(3, 0..=1 << 40);
    model.post(xs[0].less_than(xs[1]) & xs[1].at_most(xs[2]) & xs[2].at_most(xs[0]));
    assert_eq!(model.solve(&options("lazy")).unwrap().status(), crate::Status::Unsatisfiable);
}

#[test]
fn bounds_that_creep_at_the_root_and_then_settle_are_kept() {
    let mut model = crate::Model::new();
    let (x, y) = (model.int_var(0..=1 << 40), model.int_var(0..=1 << 40));
    model.post((x * 1000).at_most(y * 999 + 7000) & y.at_most(x));
    model.maximize(x);
    assert_eq!(model.solve(&options("lazy")).unwrap().objective(), Some(7000));
}
