//! The engine as a SAT solver, against `varisat`.

use varisat::ExtendFormula;

use super::{Engine, Lit, Verdict};
use crate::stop::Stop;

fn random_clause(random: &mut fastrand::Rng, vars: usize, length: usize) -> Vec<Lit> {
    (0..length).map(|_| Lit::new(random.usize(1..=vars), random.bool())).collect()
}

fn foreign(lits: &[Lit]) -> Vec<varisat::Lit> {
    lits.iter().map(|lit| varisat::Lit::from_index(lit.var(), !lit.is_negated())).collect()
}

/// Solves random 3-SAT near the threshold under several sets of assumptions, and returns the conflicts.
fn compare(seed: u64, vars: usize) -> u64 {
    let mut random = fastrand::Rng::with_seed(seed);
    let clauses: Vec<_> = (0..vars * 41 / 10).map(|_| random_clause(&mut random, vars, 3)).collect();
    let (mut engine, mut oracle) = (Engine::new(seed, Stop::default()), varisat::Solver::new());
    for _ in 0..vars {
        engine.new_lit();
    }
    for clause in &clauses {
        engine.add_clause(clause);
        oracle.add_clause(&foreign(clause));
    }
    for assumed in [3, 1, 0, 2] {
        let assumptions = random_clause(&mut random, vars, assumed);
        oracle.assume(&foreign(&assumptions));
        let satisfiable = engine.solve(&assumptions, u64::MAX) == Verdict::Satisfiable;
        assert_eq!(satisfiable, oracle.solve().unwrap(), "seed {seed}");
        if satisfiable {
            assert!(assumptions.iter().all(|&lit| engine.state().is_true(lit)));
            assert!(clauses.iter().all(|clause| clause.iter().any(|&lit| engine.state().is_true(lit))));
        }
    }
    engine.counters().conflicts
}

#[test]
fn agrees_with_varisat_on_small_formulas() {
    for seed in 0..300 {
        compare(seed, 3 + seed as usize % 40);
    }
}

#[test]
fn agrees_with_varisat_when_it_reduces_vivifies_and_rephases() {
    let conflicts = (0..10).map(|seed| compare(seed, 170)).max();
    assert!(conflicts > Some(5000), "too easy to reach the housekeeping");
}

#[test]
fn only_a_short_clause_has_its_glue_lowered() {
    let glue_at = |length| super::clauses::Status::learnt(5).shortened_to(length).glue;
    assert_eq!([1, 2, 4, 255, 256, 257, 258].map(glue_at), [1, 1, 3, 5, 5, 5, 5]);
}
