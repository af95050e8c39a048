//! An incremental solver answers as a fresh solve of everything so far would.

mod explanations;

use super::draw::Draw;
use super::for_tapes;
use crate::{BoolExpr, IntVar, Model, Options, Solver};

fn answer(model: &Model, assumptions: &[BoolExpr]) -> (crate::Status, Option<i64>) {
    let mut model = model.clone();
    assumptions.iter().for_each(|assumption| model.post(assumption));
    let outcome = model.solve(&Options::default()).unwrap();
    (outcome.status(), outcome.objective())
}

#[test]
fn agrees_with_solving_afresh() {
    for_tapes(300, |tape| {
        let mut draw = Draw::new(tape, false);
        let first = draw.formula(1);
        draw.model.post(first);
        if draw.one_in(2) {
            let objective = draw.expression(1);
            draw.model.maximize(objective);
        }
        let mut solver = Solver::new(draw.model.clone(), &Options::default()).unwrap();
        for _ in 0..3 {
            // The solver makes variables of its own, so the test keeps to those that both have.
            let known = draw.model.domains.len();
            let mut formulas: Vec<BoolExpr> = (0..3).map(|_| comparison(&mut draw, known)).collect();
            let outcome = solver.solve_assuming(&formulas).unwrap();
            assert_eq!(
                (outcome.status(), outcome.objective()),
                answer(&draw.model, &formulas),
                "{:?}",
                draw.model
            );
            let core: Vec<BoolExpr> =
                solver.failed_assumptions().iter().map(|&place| formulas[place].clone()).collect();
            assert!(
                outcome.solution().is_some() || answer(&draw.model, &core).0 == crate::Status::Unsatisfiable
            );
            let lasting = formulas.swap_remove(0);
            solver.post(&lasting);
            draw.model.post(lasting);
        }
    });
}

fn comparison(draw: &mut Draw, known: usize) -> BoolExpr {
    let mut operand =
        || if known == 0 { 1.into() } else { IntVar(draw.size(0..=known - 1) as u32) * draw.int(-2..=2) };
    let (a, b, c) = (operand(), operand(), operand());
    match draw.int(0..=3) {
        0 => (a + b).at_most(c + 2),
        1 => a.differs_from(b),
        2 => a.equals(b + 1),
        _ => crate::all_different([a, b * c]),
    }
}
