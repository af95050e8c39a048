//! `hallset solve` and `hallset generate` on Latin squares, Enigma and CNF.

mod common;

use std::collections::BTreeSet;

use common::{assert_completes, complaint, hallset, json_lines, output, settings, shared, summary};
use serde_json::{Value, json};

fn generated(order: usize, holes: usize) -> String {
    output(&mut hallset(&format!("generate qwh --order {order} --holes {holes} --seed 7")), 0)
}

#[test]
fn every_setting_completes_a_square() {
    let square = generated(18, 140);
    let branchings = [
        "--branching dom-lessO",
        "--branching dom-maxB-lessO --no-learning",
        "--break-symmetry",
        "--break-symmetry --mode eager",
    ];
    for setting in settings().into_iter().chain(branchings) {
        let end = summary(hallset(&format!("solve - {setting}")).write_stdin(square.clone()));
        assert_eq!((&end["status"], &end["complete"]), (&json!("satisfiable"), &json!(false)), "{setting}");
        assert_completes(&end["solution"]["square"], &square);
    }
}

#[test]
fn every_setting_counts_the_squares_of_order_four() {
    for setting in settings().into_iter().chain(["--no-learning"]) {
        assert_eq!(
            output(hallset(&format!("solve - --count {setting}")).write_stdin(generated(4, 16)), 0),
            "576\n",
            "{setting}"
        );
    }
}

#[test]
fn listed_solutions_are_distinct() {
    let mut lines = json_lines(hallset("solve - --all").write_stdin(generated(3, 9)));
    let end = lines.pop().unwrap();
    assert_eq!((&end["solutions"], &end["complete"]), (&json!(12), &json!(true)));
    assert_eq!(lines.iter().map(Value::to_string).collect::<BTreeSet<_>>().len(), 12);
    assert!(
        output(hallset("solve - -n 5").write_stdin(generated(3, 9)), 0)
            .ends_with("satisfiable: at least 5 solutions\n")
    );
}

#[test]
fn a_square_with_no_completion_is_unsatisfiable() {
    for setting in settings() {
        assert_eq!(
            output(hallset(&format!("solve - {setting}")).write_stdin("1 .\n. 2\n"), 0),
            "unsatisfiable\n"
        );
    }
    let verdict = output(hallset("solve -").write_stdin("1 . 1\n. . .\n. . .\n"), 0);
    assert_eq!(
        verdict,
        "unsatisfiable: the symbol 1 is given at row 1, column 1 and at row 1, column 3; \
         the grid was read as a square of order 3 without labels (symbols 1 to 3)\n"
    );
}

#[test]
fn a_run_repeats_with_one_thread_and_one_seed() {
    let square = generated(30, 330);
    for mode in ["auto", "lazy", "eager"] {
        let run = || {
            let mut end = summary(
                hallset(&format!("solve - --threads 1 --seed 5 --mode {mode}")).write_stdin(square.clone()),
            );
            end["statistics"]["seconds"].take();
            end
        };
        assert_eq!(run(), run(), "{mode}");
    }
}

#[test]
fn the_time_limit_ends_a_search_on_every_back_end() {
    for setting in settings() {
        let end = summary(
            hallset(&format!("solve - --count --time-limit 0.2 {setting}")).write_stdin(generated(9, 81)),
        );
        assert_eq!(end["complete"], false, "{setting}");
    }
}

/// The three rules, read from the puzzle.
fn assert_obeys_enigma(solution: &Value, total: i64) {
    let board: Vec<Vec<i64>> = serde_json::from_value(solution["board"].clone()).unwrap();
    let columns: Vec<Vec<i64>> = (0..board.len()).map(|j| board.iter().map(|row| row[j]).collect()).collect();
    assert_eq!(board.iter().collect::<BTreeSet<_>>().len(), board.len());
    assert!(board.iter().enumerate().all(|(i, row)| *row != columns[i] && columns.contains(row)));
    let values: BTreeSet<i64> = board.concat().into_iter().collect();
    assert!(values.iter().copied().eq(1..=values.len() as i64));
    assert_eq!(board.concat().iter().sum::<i64>(), total);
}

#[test]
fn enigma_has_the_optima_of_the_papers_table() {
    let small = [
        15, 40, 55, 180, 275, 544, 753, 1300, 1703, 2664, 3365, 4900, 6027, 8320, 10025, 13284, 15743, 20200,
        23613, 29524, 34115, 41760, 47777,
    ];
    let large = [101_700, 185_327, 320_800, 508_677, 782_500, 1_137_827];
    for (n, total) in (3..).zip(small).chain((30..).step_by(5).zip(large)) {
        let end = summary(&mut hallset(&format!("solve enigma:{n}")));
        assert_eq!((&end["status"], &end["objective"]), (&json!("optimal"), &json!(total)), "n = {n}");
        assert_obeys_enigma(&end["solution"], total);
        assert!(end["statistics"]["conflicts"].as_u64().unwrap() <= 3057);
    }
    assert!(
        output(&mut hallset("solve enigma:7"), 0)
            .ends_with("total: 275\npartition: {2, 2, 3}\n\noptimal: 275\n")
    );
}

#[test]
fn improving_solutions_come_in_order_in_every_setting() {
    for setting in settings() {
        let mut lines = json_lines(&mut hallset(&format!("solve enigma-basic:4 {setting}")));
        assert_eq!(lines.pop().unwrap()["status"], "optimal");
        let totals: Vec<i64> = lines.iter().map(|line| line["objective"].as_i64().unwrap()).collect();
        assert!(totals.is_sorted_by(|a, b| a < b) && totals.last() == Some(&40), "{setting}: {totals:?}");
        lines.iter().zip(totals).for_each(|(line, total)| assert_obeys_enigma(&line["solution"], total));
    }
}

#[test]
fn cnf_is_answered_as_in_the_competition() {
    for setting in settings() {
        let solve = |text: &str, flags: &str, status| {
            output(hallset(&format!("solve - {setting} {flags}")).write_stdin(text), status)
        };
        assert_eq!(solve("p cnf 2 2\n1 2 0\n-1 0\n", "", 10), "s SATISFIABLE\nv -1 2 0\n");
        assert_eq!(solve("p cnf 1 2\n1 0\n-1 0\n", "", 20), "s UNSATISFIABLE\n");
        assert_eq!(
            solve("p cnf 70 1\n1 2 0\n", "--count", 10),
            format!("s SATISFIABLE\nc solutions: {}\n", 3u128 << 68)
        );
        assert!(
            solve("p wcnf 2 3 9\n9 1 2 0\n3 -1 0\n2 -2 0\n", "", 30)
                .ends_with("o 2\ns OPTIMUM FOUND\nv -1 2 0\n")
        );
    }
    output(&mut hallset("solve examples/cnf/pigeons.cnf"), 20);
}

#[test]
fn bad_input_and_bad_usage_are_told_apart() {
    assert!(
        complaint(hallset("solve -").write_stdin("order 2\n0 1\n1 7\n"), 1)
            .starts_with("error: <stdin>:3:3: ")
    );
    assert!(
        complaint(hallset("solve -").write_stdin("p cnf 1 1\n2 0\n"), 1).starts_with("error: <stdin>:2: ")
    );
    assert!(complaint(&mut hallset("solve missing.pls"), 1).starts_with("error: missing.pls: "));
    assert!(complaint(&mut hallset("solve enigma:1000000"), 1).contains("limit"));
    assert!(
        complaint(&mut hallset("solve enigma:4 --encoding alldifferent=best"), 2).contains("pairwise, dual")
    );
    assert!(
        complaint(&mut hallset("solve enigma:4 --mode eager --encoding alldifferent=domain"), 2)
            .contains("propagator")
    );
    assert!(
        complaint(&mut hallset("solve enigma:4 --sat-command no-such-solver"), 1).contains("no-such-solver")
    );
    complaint(&mut hallset("generate qwh --order 3 --holes 10"), 2);
}

#[test]
#[ignore = "needs ../shared"]
fn the_papers_instances_are_completed() {
    for name in [
        "30.holes316",
        "30.holes320",
        "60.holes1440",
        "60.holes1620",
        "70.holes2450",
        "70.holes2940",
        "40.holes528",
    ] {
        let path = shared(&format!("instances/qwh/qwh.order{name}.pls"));
        assert_completes(
            &summary(hallset("solve").arg(&path))["solution"]["square"],
            &std::fs::read_to_string(path).unwrap(),
        );
    }
    for name in [
        "qwhdec.order18.holes120.1.col",
        "qwhopt.order18.holes120.1.col",
        "qwh-o30-h374-01.dzn",
        "qwh-o30-h374-02.dzn.param",
    ] {
        assert_eq!(
            summary(hallset("solve").arg(shared("instances/qwh").join(name)))["status"],
            "satisfiable"
        );
    }
}

#[test]
fn the_time_limit_ends_the_encoding_of_one_huge_constraint() {
    let words = "solve - --sat native --encoding alldifferent=pairwise --time-limit 0.1";
    let end = summary(hallset(words).write_stdin(generated(90, 8100)));
    assert_eq!(end["status"], "unknown");
}

#[test]
fn a_board_too_large_to_prove_still_gets_its_queens() {
    let end = summary(&mut hallset("solve queens-domination:22 --threads 1 -n 1"));
    assert_eq!(end["statistics"]["solved_by"], "hitting set");
    assert!(end["objective"].as_i64().is_some_and(|queens| (11..=16).contains(&queens)), "{end}");
}
