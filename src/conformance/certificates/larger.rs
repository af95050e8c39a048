//! Derivations with steps that the small random models do not reach: deep networks, wide layers and long horizons.

use fastrand::Rng;

use super::veripb;
use crate::conformance::{options, seed};
use crate::*;

/// Each setting must certify the optimum that a plain solve finds. None may be refused.
fn assert_certified(cases: u64, settings: &[&str], build: fn(&mut Model, &mut Rng) -> IntExpr) {
    for case in 0..cases {
        let (mut model, folder) = (Model::new(), tempfile::tempdir().unwrap());
        let cost = build(&mut model, &mut Rng::with_seed(case + cases * u64::from(seed())));
        model.minimize(cost);
        let best = model.solve(&options("lazy")).unwrap().objective();
        let bounds = format!("BOUNDS {0} <= obj <= {0}", best.map_or("INF".into(), |best| best.to_string()));
        for setting in settings {
            let stem = folder.path().join("it");
            model
                .certify(&options(setting), &stem)
                .unwrap_or_else(|error| panic!("{setting}: {error}: {model:?}"));
            assert_eq!(veripb(&stem).as_ref(), Some(&bounds), "{setting}: {model:?}");
        }
    }
}

#[test]
#[ignore = "needs the checker `veripb`"]
fn wide_automata() {
    assert_certified(8, &["lazy", "eager"], |model, random| {
        let xs = model.int_vars(8, 0..=3);
        let transitions: Vec<_> =
            (0..40).map(|_| (random.usize(..12), random.i64(0..=3), random.usize(..12))).collect();
        model.post(regular(xs.iter().copied(), &Automaton::new(0, transitions, 0..4)));
        model.post(xs[random.usize(..8)].differs_from(1));
        sum(xs.iter().map(|&x| x * random.i64(-2..=2)))
    });
}

#[test]
#[ignore = "needs the checker `veripb`"]
fn long_sums() {
    let settings = ["eager at-most-k=network", "eager at-most-k=modulo-totalizer", "eager linear=bdd"];
    assert_certified(4, &settings, |model, random| {
        let count = random.usize(17..=26);
        let xs = model.int_vars(count, 0..=1);
        for _ in 0..count / 2 {
            model.post((xs[random.usize(..count)] + xs[random.usize(..count)]).at_least(1));
        }
        model.post(sum(xs.iter().copied()).at_most(random.i64(5..=12)));
        sum(xs.iter().map(|&x| x * [-1, 1][random.usize(..2)]))
    });
}

/// Four tasks on one resource, whose starts are so many apart, and the total of those.
fn schedule(model: &mut Model, random: &mut Rng, step: i64) -> IntExpr {
    let (slots, lengths, demands) =
        (model.int_vars(4, 0..=4), model.int_vars(4, 1..=3), model.int_vars(4, 1..=3));
    let [starts, durations] = [&slots, &lengths].map(|xs| xs.iter().map(|&x| x * step).collect::<Vec<_>>());
    for (&length, &demand) in lengths.iter().zip(&demands) {
        model.post((length + demand).at_least(random.i64(3..=5)));
    }
    model.post(cumulative(starts, durations, demands, 4));
    sum(slots)
}

#[test]
#[ignore = "needs the checker `veripb`"]
fn variable_tasks() {
    assert_certified(3, &["lazy", "eager cumulative=time"], |model, random| schedule(model, random, 1));
    // On a long horizon the statement bounds the load at the start of each task.
    assert_certified(3, &["lazy", "eager cumulative=task"], |model, random| schedule(model, random, 10_000));
}
