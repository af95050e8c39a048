//! Where an interval encoding pays for its size: the measurements behind the budgets of `auto`.
//!
//!     cargo bench --bench thresholds [-- FAMILY]

use std::time::Duration;

use fastrand::Rng;
use hallset::*;

const LIMIT: Duration = Duration::from_secs(4);

/// A constraint's plain encoding and its interval encoding.
const N_VALUE: [&str; 2] = ["nvalue=occurrences", "nvalue=ladder"];
const ALL_DIFFERENT: [&str; 2] = ["alldifferent=dual", "alldifferent=hall"];
const CARDINALITY: [&str; 2] = ["gcc=counters", "gcc=hall"];

type Build = fn(&mut Model, i64, &mut Rng);

/// Each with its name, the encodings to compare and its sizes.
const FAMILIES: [(&str, [&str; 2], &[i64], Build); 6] = [
    ("fewest", N_VALUE, &[40, 80, 160, 320], fewest),
    ("most", N_VALUE, &[20, 40, 60, 80], most),
    ("makespan", ALL_DIFFERENT, &[10, 14, 20, 40], makespan),
    ("n-queens", ALL_DIFFERENT, &[10, 20, 40], n_queens),
    ("latin", ALL_DIFFERENT, &[10, 15, 20], latin),
    ("machines", CARDINALITY, &[12, 18, 24, 48], machines),
];

/// Variables with random windows in `0..horizon`.
fn windows(model: &mut Model, n: i64, horizon: i64, random: &mut Rng) -> Vec<IntVar> {
    let window = |_| {
        let start = random.i64(0..horizon);
        model.int_var(start..horizon.min(start + random.i64(2..=horizon / 4 + 2)))
    };
    (0..n).map(window).collect()
}

fn fewest(model: &mut Model, n: i64, random: &mut Rng) {
    let (xs, count) = (windows(model, n, n, random), model.int_var(1..=n / 2));
    for [one, other] in xs.as_chunks().0 {
        model.post(one.differs_from(other));
    }
    model.post(at_most_n_value(xs, count));
    model.minimize(count);
}

fn most(model: &mut Model, n: i64, random: &mut Rng) {
    let (xs, count) = (windows(model, n, n, random), model.int_var(n / 2..=n));
    model.post(at_least_n_value(xs, count));
    model.maximize(count);
}

/// Unit jobs with release dates, to be finished as early as can be.
fn jobs(model: &mut Model, n: i64, horizon: i64, random: &mut Rng) -> Vec<IntVar> {
    let starts: Vec<IntVar> = (0..n).map(|_| model.int_var(random.i64(0..horizon / 3)..horizon)).collect();
    model.minimize(max(&starts));
    starts
}

fn makespan(model: &mut Model, n: i64, random: &mut Rng) {
    let starts = jobs(model, n, n * 3 / 2, random);
    model.post(all_different(starts));
}

fn machines(model: &mut Model, n: i64, random: &mut Rng) {
    let (starts, loads) = (jobs(model, n, n / 2, random), model.int_vars(n as usize / 2, 0..=3));
    model.post(global_cardinality(starts, (0..).zip(loads)));
}

fn n_queens(model: &mut Model, n: i64, _: &mut Rng) {
    let columns = model.int_vars(n as usize, 0..n);
    for slope in -1..=1 {
        model.post(all_different((0..).zip(&columns).map(|(row, &column)| column + slope * row)));
    }
}

fn latin(model: &mut Model, n: i64, _: &mut Rng) {
    let rows: Vec<_> = (0..n).map(|_| model.int_vars(n as usize, 0..n)).collect();
    model.post(all_different_matrix(rows));
}

/// The cells of a table's row that say how the encoding did.
fn measure(model: &Model, encoding: Encoding) -> Result<String, Error> {
    let outcome = model.solve(&Options::default().mode(Mode::Eager).encoding(encoding).time_limit(LIMIT))?;
    let is_done = outcome.is_complete() || outcome.solution().is_some() && outcome.objective().is_none();
    let sign = if is_done { "" } else { "> " };
    let Statistics { clauses, time, .. } = outcome.statistics();
    Ok(format!("{} | {clauses} | {sign}{:.3}", encoding.name(), time.as_secs_f64()))
}

fn main() -> Result<(), Error> {
    let wanted = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    println!("| Family | n | Encoding | Clauses | Seconds |\n|---|---|---|---|---|");
    for (family, encodings, sizes, build) in FAMILIES {
        if wanted.as_ref().is_some_and(|name| name != family) {
            continue;
        }
        for &n in sizes {
            let mut model = Model::new();
            build(&mut model, n, &mut Rng::with_seed(0));
            for encoding in encodings {
                println!("| {family} | {n} | {} |", measure(&model, encoding.parse()?)?);
            }
        }
    }
    Ok(())
}
