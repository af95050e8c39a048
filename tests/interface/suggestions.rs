//! A slip is answered with what was meant.

use crate::common::{complaint, hallset};

#[test]
fn on_the_command_line() {
    for (words, status, tip) in [
        ("slove", 2, "'solve'"),
        ("generate qhw", 2, "'qwh'"),
        ("cubes colect", 2, "'collect'"),
        ("enigma:4", 2, "'hallset solve enigma:4'"),
        ("examples/latin/small.csv", 2, "'hallset solve examples/latin/small.csv'"),
        ("completions zhs", 2, "similar value exists: 'zsh'"),
        ("solve enigma:4 --timeout 1", 2, "'--time-limit'"),
        ("solve enigma:4 --mode eagr", 2, "similar value exists: 'eager'"),
        ("solve enigam:4", 1, "did you mean `enigma:4`?"),
        ("solve queens:4", 1, "did you mean `queens-domination:4`?"),
        ("solve enigma", 1, "did you mean `enigma:N`?"),
        ("solve sudoku:4", 1, "the built-in problems are enigma:N,"),
        ("solve examples/latin/smal.csv", 1, "did you mean `small.csv`?"),
        ("solve enigma:4 --encoding nvalu=ladder", 2, "did you mean `nvalue`?"),
        ("solve enigma:4 --encoding nvalue=lader", 2, "did you mean `ladder`?"),
        ("solve enigma:4 --encoding nvalue=best", 2, "it has auto, occurrences,"),
        ("solve enigma:4 --encoding nvalue", 2, "write nvalue=NAME with one of auto, occurrences,"),
        ("solve enigma:4 --encoding ladder", 2, "`nvalue=ladder`"),
        ("sizes alldifferent", 2, "did you mean `--sweep alldifferent`?"),
        ("sizes --sweep alldiferent", 2, "similar value exists: 'alldifferent'"),
        ("solve examples/minizinc/roster.mzn", 1, "`hallset minizinc install`"),
        ("solve examples/essence/roster.param examples/essence/roster.eprime", 1, "the model comes first"),
    ] {
        let message = complaint(&mut hallset(words), status);
        assert!(message.contains(tip), "{words}: {message}");
    }
}

#[test]
fn in_a_model() {
    for (model, meant) in [
        ("find x, y : int(1..2) such that alldiff([x, y])", Some("allDiff")),
        ("find total : int(1..2) such that totla = 1", Some("total")),
        ("find x : int(1..2) such that y = 1", None),
        (
            r#"var 1..2: x; constraint int_le(1, x) :: hallset_encoding("lader"); solve satisfy;"#,
            Some("ladder"),
        ),
    ] {
        let message = complaint(hallset("solve -").write_stdin(model), 1);
        let suggested = message.split_once("did you mean `").and_then(|(_, rest)| rest.split('`').next());
        assert_eq!(suggested, meant, "{message}");
    }
}
