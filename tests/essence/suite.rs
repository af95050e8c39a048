//! The eight models of Akgün et al. (CP 2018), which are not ours to ship.

use super::*;

fn instance(model: &str, data: &str) -> [PathBuf; 2] {
    [model, data].map(|file| project("../shared/instances/essence").join(file))
}

/// Some rows take minutes in their worst setting, so each run is cut short and only its verdict is judged.
/// The rows take the tabulations in rotation, in every mode.
#[test]
#[ignore = "needs ../shared"]
fn no_row_gets_a_wrong_answer() {
    let suite = std::fs::read_to_string(project("../shared/instances/essence/suite.tsv")).unwrap();
    let mut verdicts = 0;
    for (number, row) in suite.lines().skip(1).enumerate() {
        let cells: Vec<&str> = row.split('\t').collect();
        for flags in each_setting().skip(number % TABULATIONS.len()).step_by(TABULATIONS.len()) {
            let flags = [&flags[..], &["--time-limit", "0.7"]].concat();
            let found = summary(solve_files(&instance(cells[0], cells[1]), &flags));
            let answer = match (found["status"].as_str().unwrap(), found["objective"].as_i64()) {
                ("unknown", _) | ("satisfiable", Some(_)) => continue,
                (_, Some(optimum)) => optimum.to_string(),
                (status, None) => status.replace("isfiable", ""),
            };
            assert_eq!(answer, cells[2], "{row} {flags:?}");
            verdicts += 1;
        }
    }
    assert!(verdicts > 0);
}

/// Sections 3 and 4 of the paper. For each model: a heuristic, how often it fires, and how often a table results.
#[test]
#[ignore = "needs ../shared"]
fn the_heuristics_fire_where_the_paper_says() {
    let (duplicates, large, weak, scopes) =
        ("duplicate_variables", "large_ast", "weak_propagation", "identical_scopes");
    let cases = [
        // The 51 adjacency constraints, and nothing else.
        ("blackHole/blackhole", "blackHole/PN-1", vec![(weak, 51, 51), (duplicates, 0, 0), (scopes, 0, 0)]),
        // The 8 channelling constraints and 3 tautologies; the 6 parties and their parts reach a limit.
        ("bpmp/bpmp", "bpmp/412", vec![(duplicates, 28, 11), (scopes, 6, 0)]),
        // The elements of a constant matrix; the costs of the 14 rows reach a limit.
        ("hts/handball7", "hts/01", vec![(large, 574, 560)]),
        // For 164 bytes: the scores; and a status with the next one, its encoding and its start.
        ("JPEncoding/JPEncoding", "JPEncoding/data100", vec![(duplicates, 164, 164), (scopes, 653, 653)]),
        // The channelling constraints of the games that the data leaves open.
        (
            "sportsScheduling/sportsScheduling",
            "sportsScheduling/12-10-1",
            vec![(weak, 64, 64), (scopes, 0, 0)],
        ),
        // The 18 distances, and the symmetry constraint.
        ("langford/langford", "langford/langford_03_09", vec![(weak, 19, 19), (duplicates, 0, 0)]),
        // Every pair of the 8 numbers.
        ("coprime/coprime", "coprime/8", vec![(scopes, 28, 28), (large, 0, 0)]),
        ("knights/knights", "knights/knights_6", vec![(duplicates, 35, 35), (large, 35, 35), (weak, 35, 35)]),
    ];
    for (model, data, expected) in cases {
        let flags = ["--json", "--tabulate", "paper", "--time-limit", "10"];
        let figures = &summary(solve_files(
            &instance(&format!("{model}.eprime"), &format!("{data}.param")),
            &flags,
        ))["statistics"]["tabulation"];
        for (heuristic, tried, tabulated) in expected {
            let found = ["tried", "tabulated"].map(|figure| figures[heuristic][figure].as_u64());
            assert_eq!(found, [Some(tried), Some(tabulated)], "{model} {heuristic}");
        }
    }
}
