//! `--proof`.

use serde_json::json;

use crate::common::{complaint, output, summary};
use crate::{Folder, pigeons};

const PROVERS: [&str; 2] = ["auto", "varisat"];
/// No cell has an empty domain, and no two givens clash.
const NO_COMPLETION: &str = "1 2 . . .\n2 1 . . .\n. . 3 4 5\n. . . . .\n. . . . .\n";
const RULER: &str = "language ESSENCE' 1.0
find x : matrix indexed by [int(1..5)] of int(0..20)
minimising x[5]
such that forAll i : int(1..4) . x[i] < x[i+1], allDiff([x[j] - x[i] | i, j : int(1..5), i < j])";

fn rate_accepts(folder: &Folder, cnf: &str, drat: &str) -> bool {
    let run = std::process::Command::new("rate").args([cnf, drat]).current_dir(folder.path()).output();
    let run = run.expect("`cargo install rate --locked` installs the checker");
    run.status.success() && String::from_utf8_lossy(&run.stdout).lines().any(|line| line == "s VERIFIED")
}

#[test]
#[ignore = "needs the checker `rate`"]
fn a_checker_accepts_every_proof() {
    let folder = Folder::with("square.txt", NO_COMPLETION);
    folder.write("ruler.eprime", RULER);
    folder.write("pigeons.cnf", &pigeons(6));
    folder.write("units.cnf", "p cnf 3 5\n3 3 0\n1 -1 0\n-3 2 0\n-2 -3 0\n1 0\n");
    folder.write("empty.cnf", "p cnf 1 2\n1 0\n0\n");
    folder.write("soft.wcnf", "p wcnf 3 5 9\n9 1 2 0\n9 2 3 0\n2 -1 0\n3 -2 0\n2 -3 0\n");
    for (problem, status) in [
        ("square.txt", 0),
        ("ruler.eprime", 0),
        ("enigma:1", 0),
        ("enigma:2", 0),
        ("enigma:4", 0),
        ("queens-domination:5 --encoding nvalue=ladder", 0),
        ("pigeons.cnf", 20),
        ("units.cnf", 20),
        ("empty.cnf", 20),
        ("soft.wcnf", 30),
    ] {
        for prover in PROVERS {
            output(&mut folder.hallset(&format!("solve {problem} --sat {prover} --proof p")), status);
            assert!(rate_accepts(&folder, "p.cnf", "p.drat"), "{problem} by {prover}");
            assert!(
                status != 20 || problem == "empty.cnf" || rate_accepts(&folder, problem, "p.drat"),
                "{problem} itself, by {prover}"
            );
            std::fs::remove_file(folder.file("p.drat")).unwrap();
        }
    }
}

#[test]
#[ignore = "needs the checker `rate`"]
fn a_checker_rejects_a_damaged_proof_and_a_weaker_bound() {
    let folder = Folder::new();
    for prover in PROVERS {
        output(&mut folder.hallset(&format!("solve enigma:4 --sat {prover} --proof p")), 0);
        let proof = folder.read("p.drat");
        let lines: Vec<&str> = proof.lines().collect();
        folder.write("short.drat", &(lines[..lines.len() / 10].join("\n") + "\n0\n"));
        folder.write("late.drat", &(lines[lines.len() - 3..].join("\n") + "\n"));
        assert!(
            !rate_accepts(&folder, "p.cnf", "short.drat") && !rate_accepts(&folder, "p.cnf", "late.drat")
        );
        output(&mut folder.hallset("encode enigma:4 --objective-bound 40 -o reached.cnf"), 0);
        assert!(!rate_accepts(&folder, "reached.cnf", "p.drat"));
    }
}

#[test]
fn the_cnf_is_what_encode_writes_for_the_next_bound() {
    let folder = Folder::with("ruler.eprime", RULER);
    for (problem, optimum, bound) in [("enigma:4", 40, 41), ("ruler.eprime", 11, 10)] {
        let answer = summary(&mut folder.hallset(&format!("solve {problem} --proof run.1")));
        assert_eq!((&answer["status"], &answer["objective"]), (&json!("optimal"), &json!(optimum)));
        assert_eq!(
            answer["proof"],
            json!({ "cnf": "run.1.cnf", "drat": "run.1.drat", "objective_bound": bound })
        );
        let encoded =
            output(&mut folder.hallset(&format!("encode {problem} --objective-bound {bound} -o -")), 0);
        assert_eq!(folder.read("run.1.cnf"), encoded);
        assert!(folder.read("run.1.drat").ends_with("\n0\n"));
    }
}

#[test]
fn nothing_is_written_without_a_refutation() {
    let folder = Folder::with("square.txt", "1 . .\n. . 1\n. . .\n");
    folder.write("hard.cnf", &pigeons(14));
    for prover in PROVERS {
        let answer = summary(&mut folder.hallset(&format!("solve square.txt --sat {prover} --proof p")));
        assert_eq!((&answer["solution"]["square"][2][1], &answer["proof"]), (&json!(1), &json!(null)));
        let stopped = format!("solve hard.cnf --sat {prover} --proof p --time-limit 0.2");
        assert!(complaint(&mut folder.hallset(&stopped), 0).contains("no proof was written"));
    }
    assert_eq!(folder.names(), ["hard.cnf", "square.txt"]);
}

#[test]
fn the_problem_is_never_overwritten() {
    let text = format!("c by hand\n{}", pigeons(3));
    let folder = Folder::with("a.cnf", &text);
    output(&mut folder.hallset("solve a.cnf --proof ./a"), 20);
    assert_eq!((folder.read("a.cnf"), folder.names()), (text, vec!["a.cnf".into(), "a.drat".into()]));
    folder.write("b.cnf", "p wcnf 1 1 5\n1 1 0\n");
    assert!(complaint(&mut folder.hallset("solve b.cnf --proof b"), 2).contains("would overwrite"));
}

#[test]
fn what_can_have_no_proof_is_refused_before_it_starts() {
    let folder = Folder::with("hard.cnf", &pigeons(14));
    std::fs::create_dir(folder.file("taken.drat")).unwrap();
    for (options, status, cause) in [
        ("p --mode lazy", 2, "no proof can be given in lazy mode"),
        ("p --sat native", 2, "no proof can be given by the native engine"),
        ("p --sat-command kissat", 2, "no proof can be given by an outside solver"),
        ("p --encoding alldifferent=domain", 2, "which is a propagator"),
        ("p --count", 2, "cannot be used with"),
        ("p --all", 2, "cannot be used with"),
        ("p --no-learning", 2, "cannot be used with"),
        ("out/", 2, "two files' names"),
        ("missing/p", 1, "missing/p.cnf: cannot write"),
        ("taken", 1, "taken.drat: cannot write"),
    ] {
        let message = complaint(&mut folder.hallset(&format!("solve hard.cnf --proof {options}")), status);
        assert!(message.contains(cause), "{options}: {message}");
    }
}
