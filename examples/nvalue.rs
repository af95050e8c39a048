//! Books meetings on as few days as possible, with the propagator and then with each encoding.
//!
//!     cargo run --example nvalue

use hallset::{Encoding, Error, IntVar, Mode, Model, Options, all_different, at_most_n_value};

/// Each meeting with the days on which all who attend are free.
const MEETINGS: [(&str, &[i64]); 7] = [
    ("budget", &[1, 2, 3, 8]),
    ("hiring", &[2, 3, 9]),
    ("roadmap", &[3, 4, 5]),
    ("security", &[5, 6, 9]),
    ("design", &[1, 6, 7]),
    ("support", &[7, 8, 9]),
    ("release", &[4, 7, 10]),
];

fn main() -> Result<(), Error> {
    let mut model = Model::new();
    let days: Vec<IntVar> = MEETINGS.iter().map(|&(_, free)| model.int_var(free)).collect();
    // The first three each need the big room for a whole day.
    model.post(all_different(&days[..3]));
    let days_used = model.int_var(1..=10);
    model.post(at_most_n_value(&days, days_used));
    model.minimize(days_used);

    let outcome = model.solve(&Options::default().mode(Mode::Lazy))?;
    let solution = outcome.solution().expect("every meeting has a free day");
    for ((name, _), &day) in MEETINGS.iter().zip(&days) {
        println!("{name:<9} day {}", solution.value(day));
    }
    println!("{} days are enough, and no fewer\n", solution.value(days_used));

    for name in ["occurrences", "pyramid", "pyramid-bounds", "pyramid-range", "ladder"] {
        let encoding: Encoding = format!("nvalue={name}").parse()?;
        let eager = model.solve(&Options::default().mode(Mode::Eager).encoding(encoding))?;
        assert_eq!(eager.objective(), outcome.objective());
        println!("{name:<15} {:>5} clauses", eager.statistics().clauses);
    }
    Ok(())
}

#[test]
fn runs() -> Result<(), Error> {
    main()
}
