//! Seven committees of three, as set variables, and a day and a room for each, as tuple variables.
//!
//!     cargo run --example sets_and_tuples

use hallset::{Error, Model, Options, SetVar, TupleVar, all_different_sets, all_different_tuples};

const PEOPLE: [&str; 7] = ["Ada", "Ben", "Cyd", "Dov", "Eve", "Fay", "Gil"];
const DAYS: [&str; 4] = ["Monday", "Tuesday", "Wednesday", "Thursday"];

fn main() -> Result<(), Error> {
    let mut model = Model::new();
    let committees: Vec<SetVar> = (0..7).map(|_| model.set_var([], 0..7)).collect();
    let meetings: Vec<TupleVar> = (0..7).map(|_| model.tuple_var([0..=3, 1..=2])).collect();
    model.post(all_different_sets(&committees));
    model.post(all_different_tuples(&meetings));
    for (i, committee) in committees.iter().enumerate() {
        model.post(committee.cardinality().equals(3));
        // Nobody has two meetings on one day.
        for j in 0..i {
            let on_one_day = meetings[i].parts()[0].equals(meetings[j].parts()[0]);
            model.post(on_one_day.implies(committee.is_disjoint_from(&committees[j])));
        }
    }

    let outcome = model.solve(&Options::default())?;
    let solution = outcome.solution().expect("two committees fit in a day");
    for (committee, meeting) in committees.iter().zip(&meetings) {
        let members: Vec<_> = committee.elements(solution).iter().map(|&it| PEOPLE[it as usize]).collect();
        let slot = solution.values(meeting.parts());
        println!("{:<9} room {}  {}", DAYS[slot[0] as usize], slot[1], members.join(", "));
    }
    Ok(())
}

#[test]
fn runs() -> Result<(), Error> {
    main()
}
