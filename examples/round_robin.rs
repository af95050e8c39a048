//! Round-robin scheduling (CSPLib 26) with a tuple variable for each game. It says in one of three ways
//! that no game repeats, for `benches/round_robin.py` to compare.
//!
//!     cargo run --example round_robin [TEAMS [tuples|pairwise|channelled [SEED]]]

use std::error::Error;

use hallset::{
    Mode, Model, Options, Status, TupleVar, all_different, all_different_tuples, global_cardinality,
};

fn main() -> Result<(), Box<dyn Error>> {
    let argument = |place, default: &str| std::env::args().nth(place).unwrap_or(default.into());
    schedule(argument(1, "6").parse()?, &argument(2, "tuples"), argument(3, "0").parse()?)?;
    Ok(())
}

fn schedule(teams: i64, way: &str, seed: u64) -> Result<Status, Box<dyn Error>> {
    if teams < 2 || teams % 2 == 1 {
        return Err("the number of teams must be even, and at least 2".into());
    }
    let mut model = Model::new();
    let mut period = || (1..teams).map(|_| model.tuple_var([0..teams - 1, 1..teams])).collect();
    let periods: Vec<Vec<TupleVar>> = (0..teams / 2).map(|_| period()).collect();
    for week in 0..teams as usize - 1 {
        model.post(all_different(periods.iter().flat_map(|period| period[week].parts())));
    }
    for period in &periods {
        let at_most_twice = (0..).zip(model.int_vars(teams as usize, 0..=2));
        model.post(global_cardinality(period.iter().flat_map(TupleVar::parts), at_most_twice));
    }
    let games = periods.concat();
    for game in &games {
        model.post(game.parts()[0].less_than(game.parts()[1]));
    }
    match way {
        "tuples" => model.post(all_different_tuples(&games)),
        "pairwise" => {
            for (place, game) in games.iter().enumerate() {
                for earlier in &games[..place] {
                    model.post(!game.equals(earlier));
                }
            }
        }
        "channelled" => {
            model.post(all_different(games.iter().map(|game| teams * game.parts()[0] + game.parts()[1])))
        }
        _ => return Err("the ways are tuples, pairwise and channelled".into()),
    }

    let outcome = model.solve(&Options::default().mode(Mode::Lazy).seed(seed))?;
    if let Some(solution) = outcome.solution() {
        for period in &periods {
            let pairs = period.iter().map(|game| solution.values(game.parts()));
            let shown: Vec<_> = pairs.map(|pair| format!("{:2} v {:<2}", pair[0], pair[1])).collect();
            println!("{}", shown.join(" "));
        }
    }
    println!("{:?} after {} conflicts", outcome.status(), outcome.statistics().conflicts);
    Ok(outcome.status())
}

#[test]
fn six_teams_have_a_schedule_and_four_have_none() {
    for way in ["tuples", "pairwise", "channelled"] {
        assert_eq!(schedule(6, way, 0).unwrap(), Status::Satisfiable);
        assert_eq!(schedule(4, way, 0).unwrap(), Status::Unsatisfiable);
    }
}
