//! A week's roster as a cardinality matrix: each nurse and each day has its own counts of shifts.
//!
//!     cargo run --example roster

use std::ops::RangeInclusive;

use hallset::{Error, IntVar, Model, Options, cardinality_matrix, forbidden_table, max};

const SHIFTS: [&str; 4] = ["-", "early", "late", "night"];
const EARLY: i64 = 1;
const LATE: i64 = 2;
const NIGHT: i64 = 3;

const NURSES: usize = 8;
const DAYS: usize = 7;
/// How often each of the shifts occurs in a nurse's week, and among the nurses on one day.
const PER_NURSE: [RangeInclusive<i64>; 4] = [2..=3, 1..=3, 1..=3, 0..=3];
const PER_DAY: [RangeInclusive<i64>; 4] = [0..=8, 2..=3, 2..=2, 1..=1];

fn main() -> Result<(), Error> {
    let mut model = Model::new();
    let roster: Vec<Vec<IntVar>> = (0..NURSES).map(|_| model.int_vars(DAYS, 0..=NIGHT)).collect();
    let per_nurse: Vec<_> = (0..NURSES).map(|_| PER_NURSE.map(|range| model.int_var(range))).collect();
    let per_day: Vec<_> = (0..DAYS).map(|_| PER_DAY.map(|range| model.int_var(range))).collect();
    model.post(cardinality_matrix(&roster, 0..=NIGHT, &per_nurse, &per_day));
    // No shift starts earlier than that of the day before.
    for days in roster.iter().flat_map(|week| week.windows(2)) {
        model.post(forbidden_table(days, [[NIGHT, EARLY], [NIGHT, LATE], [LATE, EARLY]]));
    }
    model.minimize(max(per_nurse.iter().map(|counts| counts[NIGHT as usize])));

    let outcome = model.solve(&Options::default())?;
    let solution = outcome.solution().expect("the week can be staffed");
    for week in &roster {
        let shifts: Vec<_> =
            week.iter().map(|&day| format!("{:6}", SHIFTS[solution.value(day) as usize])).collect();
        println!("{}", shifts.concat().trim_end());
    }
    Ok(())
}

#[test]
fn runs() -> Result<(), Error> {
    main()
}
