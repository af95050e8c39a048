//! Asking one solver several questions: it keeps what it has learnt from each.
//!
//!     cargo run --example incremental

use hallset::{Error, Model, Options, Solver, all_different};

fn main() -> Result<(), Error> {
    let mut model = Model::new();
    let queens = model.int_vars(8, 1..=8);
    for slope in [-1, 0, 1] {
        model.post(all_different((0..).zip(&queens).map(|(row, &column)| column + slope * row)));
    }
    let mut solver = Solver::new(model, &Options::default())?;

    for second in 3..=8 {
        let outcome = solver.solve_assuming([queens[0].equals(1), queens[1].equals(second)])?;
        println!("queens in columns 1 and {second}: {:?}", outcome.status());
    }
    solver.post(queens[3].at_most(2) & queens[7].equals(4));
    let outcome = solver.solve()?;
    println!("{:?}", outcome.solution().expect("the queens still fit").values(&queens));
    Ok(())
}

#[test]
fn runs() -> Result<(), Error> {
    main()
}
