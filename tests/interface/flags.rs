//! Every verb, flag, value and default. A release may add to `flags.txt`, and never takes from it.

use crate::common::{hallset, output};
use crate::{helps, section};

/// A line of help without its prose.
fn spelling(line: &str) -> String {
    let (name, prose) = line.split_once("  ").unwrap_or((line, ""));
    let notes =
        prose.split('[').filter(|it| it.starts_with("default: ") || it.starts_with("possible values: "));
    notes.fold(format!("  {name}"), |line, note| format!("{line} [{}", note.trim_end()))
}

#[test]
fn the_flags_are_as_promised() {
    let mut found = Vec::new();
    for (words, help) in helps("-h") {
        found.push(words);
        found.extend(
            [section(&help, "Arguments:"), section(&help, "Options:")].concat().into_iter().map(spelling),
        );
    }
    found.push("--encoding".into());
    let help = output(&mut hallset("solve --help"), 0);
    let encodings = help.lines().map(str::trim).skip_while(|line| !line.starts_with("alldifferent:"));
    found.extend(encodings.take_while(|line| !line.is_empty()).map(|line| format!("  {line}")));
    let found = found.join("\n") + "\n";
    assert!(found == include_str!("flags.txt"), "flags.txt differs from this:\n{found}");
}

#[test]
fn every_help_has_an_example_of_its_own_verb() {
    for (words, help) in [helps("-h"), helps("--help")].concat() {
        assert!(section(&help, "Example").iter().any(|line| line.contains(&words)), "{words}");
    }
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        assert!(output(hallset("completions").arg(shell), 0).contains("time-limit"), "{shell}");
    }
}
