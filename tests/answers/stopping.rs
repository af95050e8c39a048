//! Time limits, signals and outside solvers. Nothing here is timed: each run would go on for ever.

use std::io::{BufRead, BufReader, Read};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use crate::common::{complaint, output};
use crate::{Folder, pigeons};

const HALLSET: &str = env!("CARGO_BIN_EXE_hallset");
const FZN_HALLSET: &str = env!("CARGO_BIN_EXE_fzn-hallset");

/// With a standard input that stays open and silent.
pub fn start(folder: &Folder, program: &str, arguments: &[&str]) -> Child {
    let mut command = Command::new(program);
    command.args(arguments).current_dir(folder.path()).env("TMPDIR", folder.path());
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

pub fn wait_until(mut has_happened: impl FnMut() -> bool) {
    let mut pauses = (0..6000).map(|_| std::thread::sleep(Duration::from_millis(10)));
    assert!(pauses.any(|()| has_happened()), "it never happened");
}

fn signal(name: &str, process: impl ToString) -> bool {
    let mut kill = Command::new("sh");
    kill.args(["-c", r#"kill -s "$0" "$1""#, name, &process.to_string()]);
    kill.stderr(Stdio::null()).status().unwrap().success()
}

/// The exit status, and what is left of standard output.
pub fn finish(mut child: Child) -> (Option<i32>, String) {
    wait_until(|| child.try_wait().unwrap().is_some());
    let mut text = String::new();
    child.stdout.iter_mut().for_each(|out| drop(out.read_to_string(&mut text)));
    (child.wait().unwrap().code(), text)
}

/// Solutions come at once, and then one is wanted that seats 15 pigeons in 14 holes. Each pigeon numbers the
/// holes from a start of its own, or rewriting would see an AllDifferent and count them.
fn endless_optimisation() -> Folder {
    let mut lines = vec!["var 14..20: top :: output_var;".to_owned()];
    lines.extend((0..15).map(|i| format!("var {}..{}: x{i};", 1 + i, 20 + i)));
    for i in 0..15 {
        lines.push(format!("constraint int_lin_le([1, -1], [x{i}, top], {i});"));
        lines.extend((0..i).map(|j| format!("constraint int_lin_ne([1, -1], [x{i}, x{j}], {});", i - j)));
    }
    Folder::with("m.fzn", &(lines.join("\n") + "\nsolve minimize top;\n"))
}

#[test]
fn the_time_limit_ends_a_read_that_blocks() {
    let folder = Folder::new();
    let run = |program, arguments: &[&str]| finish(start(&folder, program, arguments));
    assert_eq!(run(HALLSET, &["solve", "-", "--time-limit", "0.1"]), (Some(0), "unknown\n".into()));
    assert_eq!(run(FZN_HALLSET, &["-t", "100", "-"]), (Some(0), "=====UNKNOWN=====\n".into()));
    assert!(Command::new("mkfifo").arg(folder.file("pipe.cnf")).status().unwrap().success());
    assert_eq!(run(HALLSET, &["solve", "pipe.cnf", "--time-limit", "0.1"]), (Some(0), "s UNKNOWN\n".into()));
    let (_, json) = run(HALLSET, &["solve", "-", "--time-limit", "0", "--json", "--explain"]);
    assert!(json.starts_with(r#"{"status":"unknown","complete":false"#), "{json}");
}

#[test]
fn a_signal_brings_the_best_answer_so_far() {
    let folder = endless_optimisation();
    for (name, sat) in [("INT", "native"), ("TERM", "varisat"), ("TERM", "auto")] {
        let mut child = start(&folder, HALLSET, &["solve", "m.fzn", "--mode", "eager", "--sat", sat]);
        child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        // Twice, as `timeout` sends it.
        assert!(signal(name, child.id()) && signal(name, child.id()));
        let (status, text) = finish(child);
        assert!(status == Some(0) && text.ends_with(", not proven optimal\n"), "{sat}: {text}");
    }
    let mut child = start(&folder, FZN_HALLSET, &["-v", "--mode", "eager", "m.fzn"]);
    let mut log = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(log.any(|line| line.unwrap().contains("solution 1")) && signal("INT", child.id()));
    let (status, text) = finish(child);
    assert!(status == Some(0) && text.starts_with("top = ") && text.ends_with(";\n----------\n"), "{text}");
}

#[test]
fn a_hangup_under_nohup_is_ignored() {
    let folder = endless_optimisation();
    let mut child = start(&folder, "nohup", &[HALLSET, "solve", "m.fzn", "--sat", "native"]);
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    signal("HUP", child.id());
    std::thread::sleep(Duration::from_millis(500));
    assert!(child.try_wait().unwrap().is_none() && signal("TERM", child.id()));
    assert_eq!(finish(child).0, Some(0));
}

#[test]
fn an_outside_solver_and_its_files_do_not_outlive_the_run() {
    let solver = r#"sh -c 'trap "" INT TERM; echo $$ > new; mv new pid; exec sleep 1000'"#;
    for name in ["INT", "TERM", "HUP", "the clock"] {
        let folder = Folder::with("p.cnf", &pigeons(3));
        let limit = if name == "the clock" { "1" } else { "1000" };
        let child =
            start(&folder, HALLSET, &["solve", "p.cnf", "--time-limit", limit, "--sat-command", solver]);
        wait_until(|| folder.file("pid").exists());
        // The tests themselves may run under `nohup`.
        assert!(
            name == "the clock" || signal(name, child.id()) && (name != "HUP" || signal("TERM", child.id()))
        );
        assert_eq!(finish(child), (Some(0), "s UNKNOWN\n".into()));
        assert!(!signal("0", folder.read("pid").trim()), "{name}");
        assert_eq!(folder.names(), ["p.cnf", "pid"]);
    }
}

#[test]
fn an_outside_solver_that_misbehaves_is_an_error() {
    let folder = Folder::with("p.cnf", "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n");
    folder.write("plain", "");
    for (solver, cause) in [
        ("./missing", "cannot start the solver `./missing`"),
        ("./plain", "cannot start the solver `./plain`"),
        ("sh -c 'kill -s KILL $$'", "crashed (signal: 9"),
        ("sh -c 'echo no memory >&2; exit 1'", "crashed (exit status: 1): no memory"),
        ("true", "gave no valid answer"),
        ("echo rubbish", "gave no valid answer"),
        ("yes", "past the limit of 256 MiB"),
        ("sh -c 'echo s SATISFIABLE'", "no values follow"),
        ("sh -c 'echo s SATISFIABLE; echo v 1 2 0'", "falsify clause"),
        ("sh -c 'echo s SATISFIABLE; echo v 1 2 9 0'", "sets variable 9"),
    ] {
        let message = complaint(folder.hallset("solve p.cnf --sat-command").arg(solver), 1);
        assert!(message.contains(cause), "{solver}: {message}");
        assert_eq!(folder.names(), ["p.cnf", "plain"]);
    }
}

#[test]
fn a_files_name_reaches_an_outside_solver_as_one_word() {
    let folder = Folder::with("p.cnf", &pigeons(3));
    let solver = r#"sh -c 'test $# = 1 && grep -q "^p cnf" "$1" && echo s UNSATISFIABLE' solver"#;
    assert_eq!(output(folder.hallset("solve p.cnf --sat-command").arg(solver), 20), "s UNSATISFIABLE\n");
}
