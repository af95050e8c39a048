//! `--explain`. Each explanation is written back as a file, whole and without each member, and solved.

use serde_json::{Value, json};

use crate::common::output;
use crate::{Folder, pigeons};

fn answer(name: &str, text: &str, options: &str) -> Value {
    let run = Folder::with(name, text).hallset(&format!("solve {name} --json {options}")).output().unwrap();
    let last = String::from_utf8(run.stdout).unwrap().lines().last().map(serde_json::from_str);
    last.unwrap_or_else(|| panic!("{}\n{text}", String::from_utf8_lossy(&run.stderr))).unwrap()
}

fn assert_minimal<T: Clone>(name: &str, members: &[T], file_of: impl Fn(&[T]) -> String) {
    assert_eq!(answer(name, &file_of(members), "")["status"], "unsatisfiable", "{}", file_of(members));
    for place in 0..members.len() {
        let file = file_of(&[&members[..place], &members[place + 1..]].concat());
        assert_eq!(answer(name, &file, "")["status"], "satisfiable", "{file}");
    }
}

fn members(name: &str, text: &str, options: &str) -> Vec<Value> {
    let explanation = &answer(name, text, &format!("--explain {options}"))["explanation"];
    assert_eq!(explanation["minimal"], true, "{text}");
    explanation["constraints"].as_array().unwrap().clone()
}

fn numbers(members: &[Value], key: &str) -> Vec<usize> {
    members.iter().map(|member| member[key].as_u64().unwrap() as usize).collect()
}

/// The lines of `text` that are not `is_constraint`, and those that are chosen.
fn only_lines(text: &str, is_constraint: fn(&str) -> bool, chosen: &[usize]) -> String {
    let kept =
        (1..).zip(text.lines()).filter(|(number, line)| !is_constraint(line) || chosen.contains(number));
    kept.map(|(_, line)| format!("{line}\n")).collect()
}

const ESSENCE: &str = "language ESSENCE' 1.0
find x : matrix indexed by [int(1..4)] of int(1..5)
find y, z : int(0..9)
such that
  allDiff(x),
  y = x[1] + 1, $ an alias
  forAll i : int(1..3) . x[i] < x[i+1],
  x[4] != 1,
  z * z + y * z != z + 7,
  y > 2,
  x[4] * x[4] < 20,
true";

#[test]
fn essence_prime_has_source_lines() {
    for options in ["", "--mode lazy --tabulate off", "--mode eager --tabulate paper", "--count"] {
        let lines = numbers(&members("m.eprime", ESSENCE, options), "line");
        assert_eq!(lines, [6, 7, 10, 11]);
        assert_minimal("m.eprime", &lines, |lines| only_lines(ESSENCE, |it| it.starts_with("  "), lines));
    }
}

#[test]
fn a_quantifier_shows_the_instances_that_are_needed() {
    let model = "language ESSENCE' 1.0\nfind x : matrix indexed by [int(1..9)] of int(1..9)\nsuch that
        forAll i : int(1..8) . $ a chain
            forAll up : bool . up -> x[i] < x[i+1] + 1,
        x[3] > x[5]";
    let expected = "$ unsatisfiable
$ These 2 constraints clash, and each is needed for that:
$   m.eprime:4: forAll i : int(1..8) . forAll up : bool . up -> x[i] < x[i+1] + 1
$       for i = 3, up = true
$       for i = 4, up = true
$   m.eprime:6: x[3] > x[5]
";
    assert_eq!(output(&mut Folder::with("m.eprime", model).hallset("solve m.eprime --explain"), 0), expected);
}

#[test]
fn an_objective_that_must_be_defined_is_a_member() {
    let model = "language ESSENCE' 1.0\nfind x : int(0..3)\nminimising 6 / x\nsuch that\nx < 3,\nx < 1";
    assert_eq!(numbers(&members("m.eprime", model, ""), "line"), [3, 6]);
}

#[test]
fn flatzinc_has_items_and_their_names() {
    let text = r#"var 1..5: a :: output_var;
var 1..5: b :: output_var;
var 0..9: sum :: is_defined_var;
var bool: small :: is_defined_var;
constraint int_ne(a, 3);
constraint int_plus(a, b, sum) :: defines_var(sum);
constraint int_le_reif(sum, 4, small) :: defines_var(small);
constraint bool_clause([small], []) :: mzn_constraint_name("the \"budget\"");
constraint int_eq(a, b);
constraint int_le(4, a) :: mzn_constraint_name("demand");
constraint int_le(b, 5) :: mzn_constraint_name("demand");
solve minimize sum;"#;
    let found = members("m.fzn", text, "");
    let expected = json!({ "line": 8, "name": "the \"budget\"", "predicate": "bool_clause", "text": "bool_clause([small], [])" });
    assert_eq!((numbers(&found, "line"), &found[2]), (vec![6, 7, 8, 10], &expected));
    let text = &text.replace("minimize sum", "satisfy");
    assert_minimal("m.fzn", &[6, 7, 8, 10], |lines| {
        only_lines(text, |it| it.starts_with("constraint"), lines)
    });
}

#[test]
fn flatzinc_is_minimal_in_names_too() {
    // The items on lines 3 and 4 clash, but the name on line 3 would be superfluous.
    let text = r#"var 1..5: a :: output_var;
constraint int_le(a, 2) :: mzn_constraint_name("both");
constraint int_le(a, 3) :: mzn_constraint_name("one");
constraint int_le(4, a) :: mzn_constraint_name("both");
solve satisfy;"#;
    assert_eq!(numbers(&members("m.fzn", text, ""), "line"), [2, 4]);
}

#[test]
fn what_bounds_an_unbounded_variable_is_a_member() {
    let text = "var int: x;\nvar int: y;\nconstraint int_le(x, 9);\nconstraint int_le(0, y);
constraint int_lt(y, x);\nconstraint int_le(9, y);\nsolve satisfy;";
    assert_eq!(numbers(&members("m.fzn", text, ""), "line"), [3, 5, 6]);
}

#[test]
fn a_square_has_given_cells() {
    const ORDER: usize = 6;
    let file_of = |givens: &[[usize; 3]]| {
        let mut cells = vec!["-1".to_owned(); ORDER * ORDER];
        givens
            .iter()
            .for_each(|[row, column, symbol]| cells[(row - 1) * ORDER + column - 1] = symbol.to_string());
        format!("order {ORDER}\n{}", cells.chunks(ORDER).map(|row| row.join(" ") + "\n").collect::<String>())
    };
    let (mut random, mut explained) = (fastrand::Rng::with_seed(1), 0);
    while explained < 4 {
        let mut givens: Vec<[usize; 3]> = Vec::new();
        while givens.len() < 16 {
            let given = [random.usize(1..=ORDER), random.usize(1..=ORDER), random.usize(..ORDER)];
            let fits = |other: &[usize; 3]| (0..3).filter(|&part| other[part] == given[part]).count() < 2;
            givens.extend(givens.iter().all(fits).then_some(given));
        }
        if answer("s.pls", &file_of(&givens), "")["status"] == "unsatisfiable" {
            let found = members("s.pls", &file_of(&givens), ["", "--mode eager"][explained % 2]);
            let cell = |member: &Value| {
                ["row", "column", "symbol"].map(|key| member[key].as_u64().unwrap() as usize)
            };
            let found: Vec<_> = found.iter().map(cell).collect();
            assert!(found.iter().all(|given| givens.contains(given)));
            assert_minimal("s.pls", &found, file_of);
            explained += 1;
        }
    }
    let repeat = json!([{ "row": 1, "column": 2, "symbol": "B" }, { "row": 3, "column": 2, "symbol": "B" }]);
    assert_eq!(json!(members("s.txt", "A B C\n. . .\n. B .\n", "")), repeat);
}

#[test]
fn cnf_has_clauses() {
    let text = pigeons(3).replace(" 22\n", " 25\n1 4 0\n-2 7 9 0\n12 -12 0\n");
    let clauses: Vec<&str> = text.lines().skip(1).collect();
    assert_minimal("p.cnf", &numbers(&members("p.cnf", &text, ""), "clause"), |chosen| {
        let lines: String = chosen.iter().map(|number| format!("{}\n", clauses[number - 1])).collect();
        format!("p cnf 12 {}\n{lines}", chosen.len())
    });
    let plain = output(&mut Folder::with("p.cnf", &text).hallset("solve p.cnf --explain"), 20);
    assert!(plain.lines().skip(1).all(|line| line.starts_with("c ")), "{plain}");
}

#[test]
fn a_built_in_has_its_constraints_and_a_solution_has_no_explanation() {
    let folder = Folder::new();
    assert!(output(&mut folder.hallset("solve enigma:2 --explain"), 0).contains(" on x[1,1], x[1,2]"));
    assert!(
        output(&mut folder.hallset("solve enigma:1 --explain"), 0).contains("the declared domains alone")
    );
    let solved = answer("s.txt", "1 .\n. .\n", "--explain");
    assert_eq!((&solved["status"], solved.get("explanation")), (&json!("satisfiable"), Some(&Value::Null)));
}
