//! What a user sees and is promised: flags, JSON keys, suggestions, and the commands of the manual.

#[path = "../common/mod.rs"]
mod common;
mod flags;
mod keys;
#[cfg(unix)]
mod manual;
mod suggestions;

use assert_cmd::Command;

/// The help of each program, verb and sub-verb, after the words that call it.
fn helps(flag: &str) -> Vec<(String, String)> {
    let (mut helps, mut pending) = (Vec::new(), vec!["fzn-hallset".to_owned(), "hallset".to_owned()]);
    while let Some(words) = pending.pop() {
        let mut command = match words.strip_prefix("hallset") {
            Some(verbs) => common::hallset(verbs),
            None => Command::new(env!("CARGO_BIN_EXE_fzn-hallset")),
        };
        let help = common::output(command.arg(flag), 0);
        let verbs = section(&help, "Commands:").into_iter().filter_map(|line| line.split(' ').next());
        pending.extend(verbs.filter(|&verb| verb != "help").rev().map(|verb| format!("{words} {verb}")));
        helps.push((words, help));
    }
    helps
}

/// The lines under a heading of a short help.
fn section<'a>(help: &'a str, heading: &str) -> Vec<&'a str> {
    let lines = help.lines().skip_while(|line| !line.starts_with(heading)).skip(1);
    lines.map_while(|line| line.strip_prefix("  ")).map(str::trim).collect()
}
