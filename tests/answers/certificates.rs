//! `--certificate`.

use crate::common::{complaint, output};
use crate::{Folder, pigeons};

/// The first two variables are a Hall set, and that leaves too much for the others.
const HALL_SET: &str =
    "find a, b : int(1..2) find c, d : int(1..4) such that allDiff([a, b, c, d]), c + d <= 6";
const BOUNDS: &str = "--mode lazy --encoding alldifferent=bounds";

/// All that the checker prints.
fn veripb(folder: &Folder, files: &str) -> String {
    let run = std::process::Command::new("veripb").args(files.split(' ')).current_dir(folder.path()).output();
    let run = run.expect("`cargo install veripb --locked` installs the checker");
    String::from_utf8([run.stdout, run.stderr].concat()).unwrap()
}

/// Negates the first literal of the `rup` step at this place, and expects the checker to stop just there.
fn assert_rejected_when_spoilt(folder: &Folder, lines: &[&str], place: usize, files: &str) {
    let mut spoilt: Vec<String> = lines.iter().map(|&line| line.into()).collect();
    spoilt[place] = lines[place].replacen("rup 1 ", "rup 1 ~", 1).replace("~~", "");
    folder.write("c.pbp", &(spoilt.join("\n") + "\n"));
    let verdict = veripb(folder, files);
    assert!(
        !verdict.contains("s VERIFIED") && verdict.contains(&format!("c.pbp:{}", place + 1)),
        "{verdict}"
    );
}

/// The checker reads an output formula only as OPB.
fn as_opb(cnf: &str) -> String {
    let term =
        |word: &str| if word == "0" { ">= 1 ;\n".into() } else { format!("1 x{word} ").replace("x-", "~x") };
    cnf.lines()
        .filter(|line| !line.starts_with(['c', 'p']))
        .flat_map(str::split_whitespace)
        .map(term)
        .collect()
}

#[test]
#[ignore = "needs the checker `veripb`"]
fn the_checker_accepts_each_kind_of_problem() {
    let folder = Folder::with("pigeons.cnf", &pigeons(5));
    folder.write("hall.eprime", "find x : matrix indexed by [int(1..30)] of int(1..29) such that allDiff(x)");
    folder.write("square.txt", "1 2 . . .\n2 1 . . .\n. . 3 4 5\n. . . . .\n. . . . .\n");
    folder.write("open.txt", "1 . .\n. . .\n. . 2\n");
    folder.write("soft.wcnf", "p wcnf 3 5 9\n9 1 2 0\n9 2 3 0\n2 -1 0\n3 -2 0\n2 -3 0\n");
    folder.write(
        "indicator.eprime",
        "find a, y : int(1..9) maximising toInt(a >= 5) * y + toInt(a <= 1) * y - a such that y >= 1",
    );
    for (problem, status, verdict) in [
        ("indicator.eprime", 0, "BOUNDS -8 <= obj <= -8"),
        ("hall.eprime --mode lazy", 0, "UNSATISFIABLE"),
        ("square.txt", 0, "UNSATISFIABLE"),
        ("square.txt --mode eager", 0, "UNSATISFIABLE"),
        ("open.txt", 0, "SATISFIABLE"),
        ("pigeons.cnf", 20, "UNSATISFIABLE"),
        ("soft.wcnf", 30, "BOUNDS 3 <= obj <= 3"),
        ("enigma:4", 0, "BOUNDS -40 <= obj <= -40"),
        ("queens-domination:4 --mode lazy", 0, "BOUNDS 2 <= obj <= 2"),
        ("queens-domination:4 --mode eager --encoding nvalue=pyramid", 0, "BOUNDS 2 <= obj <= 2"),
    ] {
        output(&mut folder.hallset(&format!("solve {problem} --certificate c")), status);
        let printed = veripb(&folder, "c.opb c.pbp");
        assert!(printed.contains(&format!("s VERIFIED {verdict}\n")), "{problem}: {printed}");
        std::fs::remove_file(folder.file("c.pbp")).unwrap();
    }
}

#[test]
#[ignore = "needs the checker `veripb`"]
fn the_checker_rejects_a_wrong_explanation() {
    let folder = Folder::with("hall.eprime", HALL_SET);
    output(&mut folder.hallset(&format!("solve hall.eprime {BOUNDS} --certificate c")), 0);
    assert!(veripb(&folder, "c.opb c.pbp").contains("s VERIFIED UNSATISFIABLE"));
    let proof = folder.read("c.pbp");
    let lines: Vec<&str> = proof.lines().collect();
    // The Hall set's counting argument is the first sum of three rows, and its explanation follows it.
    let sum = lines.iter().position(|line| line.starts_with("pol") && line.matches('+').count() > 1).unwrap();
    let explanation = (sum..lines.len()).find(|&place| lines[place].starts_with("rup 1 ")).unwrap();
    assert_rejected_when_spoilt(&folder, &lines, explanation, "c.opb c.pbp");
}

#[test]
#[ignore = "needs the checker `veripb`"]
fn the_checker_accepts_an_exported_cnf_and_rejects_a_wrong_clause() {
    let (folder, files) = (Folder::new(), "c.opb c.pbp clauses.opb");
    output(
        &mut folder.hallset("encode queens-domination:4 --encoding nvalue=pyramid -o c.cnf --certificate c"),
        0,
    );
    let (clauses, proof) = (as_opb(&folder.read("c.cnf")), folder.read("c.pbp"));
    folder.write("clauses.opb", &clauses);
    assert!(veripb(&folder, files).contains("s VERIFIED OUTPUT DERIVABLE"));

    // A clause of the file that the proof does not derive.
    folder.write("clauses.opb", &clauses.replacen("1 ~x", "1 x", 1));
    assert!(!veripb(&folder, files).contains("s VERIFIED"));

    // The same fault in the file and in the proof.
    let lines: Vec<&str> = proof.lines().collect();
    let is_binary = |line: &&str| line.starts_with("rup 1 ~") && line.matches('x').count() == 2;
    let place = lines.iter().position(is_binary).unwrap();
    assert_rejected_when_spoilt(&folder, &lines, place, files);
}

#[test]
fn the_statement_is_the_same_whatever_the_search() {
    let folder = Folder::new();
    output(&mut folder.hallset("encode queens-domination:4 -o alone.opb"), 0);
    for options in ["--mode lazy", "--seed 7", "--mode eager --encoding nvalue=ladder"] {
        output(&mut folder.hallset(&format!("solve queens-domination:4 {options} --certificate c")), 0);
        assert_eq!(folder.read("c.opb"), folder.read("alone.opb"), "{options}");
        assert!(folder.read("c.pbp").ends_with("end pseudo-Boolean proof;\n"));
    }
}

#[test]
fn what_cannot_be_certified_is_refused_by_name() {
    let folder = Folder::new();
    for (options, name) in [
        ("--sat varisat", "varisat"),
        ("--sat-command true", "outside"),
        ("--encoding linear=watchdog", "linear=watchdog"),
        ("--break-symmetry", "--break-symmetry"),
        ("--count", "--count"),
    ] {
        let message = complaint(&mut folder.hallset(&format!("solve enigma:4 {options} --certificate c")), 2);
        assert!(message.contains(name), "{message}");
        assert!(folder.names().is_empty());
    }
}
