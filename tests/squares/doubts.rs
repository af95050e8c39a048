//! Grids that have two readings, or none.

use super::common::{complaint, hallset};
use super::{fixture, solve};

#[test]
fn a_doubt_is_named_and_the_flag_settles_it() {
    for (name, by_default) in [("labelled-or-not.csv", 5), ("padded.csv", 5), ("offset.csv", 4)] {
        let grid = fixture(name);
        let answer = solve(&grid, "-n 1");
        assert_eq!(answer.order_and_count().0, by_default, "{name}");
        for part in ["note: ", "order 4", "order 5", "--labels yes", "--labels no"] {
            assert!(answer.stderr.contains(part), "{name}: {}", answer.stderr);
        }
        for (flag, order) in [("yes", 4), ("no", 5)] {
            let answer = solve(&grid, &format!("-n 1 --labels {flag}"));
            assert_eq!((answer.order_and_count().0, answer.stderr.as_str()), (order, ""), "{name}");
        }
    }
    assert!(solve("A,B,C\nA,,\n,,\n,,B", "").stderr.contains("order 3 with column labels"));
    assert!(solve(&fixture("offset.csv"), "").stderr.contains("cell B2"));
}

#[test]
fn a_reading_without_a_completion_gives_way() {
    for (grid, expected) in [(fixture("labelled.csv").as_str(), (4, 2)), ("1,2,\n2,1,\n,,", (2, 1))] {
        let answer = solve(grid, "");
        assert_eq!(answer.order_and_count(), expected);
        assert!(answer.stderr.contains("`--labels no`") && answer.stderr.contains("has no completion"));
        assert!(solve(grid, "--labels no").completions.is_empty());
    }
}

#[test]
fn a_full_square_that_counts_from_zero_is_not_taken_for_a_labelled_one() {
    let cyclic = |n: usize| {
        (0..n * n)
            .map(|cell| {
                format!("{}{}", (cell / n + cell % n) % n, if cell % n == n - 1 { '\n' } else { ' ' })
            })
            .collect()
    };
    let others = ["0 1 2 3\n1 0 3 2\n2 3 0 1\n3 2 1 0", "[[0,1,2],[1,2,0],[2,0,1]]", "0,1,2\n1,2,0\n2,0,1"];
    for grid in (3..=6).map(cyclic).chain(others.map(String::from)) {
        let said = complaint(hallset("solve -").write_stdin(grid.as_str()), 1);
        assert!(said.contains("0 could be a hole or a symbol"), "{grid}: {said}");
    }
}

#[test]
fn a_plain_square_gets_no_note() {
    for grid in
        ["1 2 3\n2 . .\n3 . .", "0 1 2\n1 . .\n2 . .", "A B C\nB . .\nC . .", ",,\n,3,\n,,1", "1,,\n,,\n,,"]
    {
        let answer = solve(grid, "");
        assert_eq!((answer.order_and_count().0, answer.stderr.as_str()), (3, ""), "{grid}");
    }
}

#[test]
fn doubtful_symbols_are_named() {
    let answer = solve(&fixture("mixed-case.txt"), "-n 1");
    assert_eq!(answer.order_and_count().0, 4);
    assert!(answer.stderr.contains("`A` and `a` were read as different symbols"));
    let answer = solve("A B x\nB x A\nx A B", "");
    assert!(answer.completions[0][0][2] == "x" && answer.stderr.contains("`x` was read as a symbol"));
    assert!(solve("X X .\n. Y .\n. . Z", "").reason.starts_with("the symbol X is given"));
}

#[test]
fn a_clash_comes_with_the_reading() {
    for (grid, flags, clash, reading) in [
        ("1 1\n. .", "", "row 1, column 1 and at row 1, column 2", "order 2 without labels"),
        (
            ",0,1,2\n0,,,\n1,3,,3\n2,,,",
            "",
            "row 2, column 1 and at row 2, column 3",
            "order 3 with row and column",
        ),
        (&fixture("pandas.csv"), "--labels no", "the symbol", "order 5 without labels"),
    ] {
        let reason = solve(grid, flags).reason;
        assert!(
            reason.contains(clash) && reason.contains(&format!("read as a square of {reading}")),
            "{reason}"
        );
    }
}

#[test]
fn labels_may_be_anything_when_the_flag_says_so() {
    assert_eq!(solve("9 7 3\n8 1 .\n5 . .", "--labels yes").order_and_count(), (2, 1));
    assert!(solve(&fixture("header.csv"), "--labels no").completions.is_empty());
    assert!(complaint(&mut hallset("solve enigma:3 --labels yes"), 2).contains("for Latin squares"));
    assert!(
        complaint(&mut hallset("sizes examples/latin/small.dzn --labels yes"), 1).contains("has no labels")
    );
}
