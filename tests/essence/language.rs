//! What expressions mean. Each expected value was worked out from the specification.

use serde_json::json;

use super::*;

#[test]
fn constant_expressions() {
    let preamble = "letting N = [[1,2,3; int(1,2,4)], [1,3,2; int(1,2,4)], [3,2,1; int(1,2,4)]; int(-2..0)]
        letting B : matrix indexed by [bool] of bool = [true, false]
        letting R be [[1], [2, 3], []]";
    for fact in [
        "(-3)/2 = -2, 3/(-2) = -2, (-3)/(-2) = 1, -3 % 2 = 1, 3 % -2 = -1, (-3) % (-2) = -1, 12/3/2 = 2",
        "-2**2**3 = -256, (-2)**3 = -8, 2*3**2 = 18, 1-2-3 = -4, 1-(2-3) = 2, ||-3|-5| = 2",
        r"true \/ true /\ false, !(false -> true -> false), !true \/ true, true xor true \/ true, false => false <=> true",
        "1+2-3+true-(1<2) = 0, false < true, 3 > 2 = 1, toInt(2 >= 2) = 1, (sum i : int(1..3) . i = 2) = 1",
        "!(1/0 = 1), !(1/0 != 1), !(0**0 = 1), !(2**-1 = 0), !(factorial(21) > 0), !(min([]) < 1), !([1/0, 2][2] = 2)",
        "factorial(5) = 120, popcount(-1) = 64, min(3, 4) = 3, max([3, 9, 4]) = 9, product([]) = 1, product([2, 3, 4]) = 24",
        "N[-1, 4] = 2, !(N[-1, 3] > 0), N[.., 1] = [1, 1, 3], N[0, ..][3] = 1, N[0][4] = 1, N[.., ..][3, 3] = 1",
        "B[false], !B[true], !B[2], B[2] = B[true], R[2, 2] = 3, !(R[1, 2] = 3), !isRegular(R), isRegular(N), length(R[3, ..]) = 0",
        "flatten(R) = [1, 2, 3], flatten(1, [[[1], [2]], [[3]]]) = [[1], [2], [3]], cat([1], [], [2, 3]) = list(1, [[2], [3]])",
        "[i+j | i, j : int(1..3), i < j; int(7..)][9] = 5, [j | i : int(1..2), j : int(i..2)] = [1, 2, 2]",
        "[p | p : matrix indexed by [int(1..2)] of int(1, 3), allDiff(p)] = [[1, 3], [3, 1]]",
        "(forAll i : int(1..2) . (sum i : int(i..3) . i) + i = 7), exists b : bool . b, !(forall i : int(1..1/0) . true)",
        "int(10, 1..5, 4..9) = int(1..10), int(1..3) union int(5..9) intersect int(6) - int(2) = {1, 3, 6}, int() = {}",
        "3 in toSet([1, 3]), !(4 in {i*i+1 | i : int(0..3)}), 9 in int(2..), indexOf(N) = int(-2..0), {1} subset {1, 2}, {1} supsetEq {1}",
        "[1, 2] <lex [1, 2, 0], [2] >lex [1, 9], [] <=lex [], !([1] <lex [1]), [1] >=lex [1]",
        "and([]), !or([]), xor([true, true, true]), count([1, 2, 1], 1) = 2, catchUndef(1/0, 7) = 7, catchUndef(B[2], true)",
        "table([1, 2], [<1, 2>, <3, -4>]), !table([1], []), tableshort([5, 6], [[[2, 6]]]), !tableshort([5], [[[1, 5], [1, 6]]])",
        "gcc([1, 1, 2], [1, 3], [2, 0]), atleast([1, 1], [2], [1]), !atmost([1, 1], [1], [1]), alldifferent_except([0, 0, 1], 0)",
        "[i | i : int(4..5); int(0..9)][1] = 5, !(sum([1 | i : int(0..2), j : int(1..2/i), i > 0]) = 3)",
        "length(([] : `matrix indexed by [int()] of int`)) = 0, makeTable(true)",
    ] {
        assert_eq!(
            text(solve(&format!("{preamble} where {fact} such that true"), "", &["--count"])),
            "1\n",
            "{fact}"
        );
    }
}

/// Constants and decision variables take different paths through the evaluator, so each checks the other.
#[test]
fn variables_behave_as_constants_do() {
    let preamble = "letting M = [[1, 2, 3; int(-1, 0, 2)], [3, 0, -1; int(-1, 0, 2)]; int(0..1)]
        letting R = [[1], [2, -2], [0, 1, 2; int(0..2)]] letting S = [2, 0, 1; int(-1000, -2, 2)]
        letting B = [true, false, true] letting D be domain int(-2..3)";
    for formula in [
        "x / y != 1",
        "!(x % y = 0)",
        "x ** y < 2",
        "!(x ** y > 1)",
        "0 * (x / y) = 0",
        "[x / y, 1][2] = 1",
        "M[x, y] > 0",
        "!(M[1, x] = y)",
        r"M[x, 2] = y \/ M[x, 1] = y",
        "!(R[x, y] > 0)",
        "R[x, 2] < y",
        "S[x] >= y",
        "S[M[x, y]] != 0",
        "B[x] + B[y] = 1",
        "B[x] = B[y]",
        "[x, y, 2][y] = x",
        "catchUndef(M[x, y] / x, y) > 0",
        "catchUndef(R[x, y] ** x, 5) > 1",
        "catchUndef(B[x], y > 0)",
        "!allDiff([x, 2 / y, 1])",
        "alldifferent_except([x, y, x * y], 0) <-> x > 0",
        "[x, y] <lex [y, 1, 0]",
        "!table([x, |y|], [[1, 2], [3, 0]])",
        "tableshort([x, y], [[[1, 0]], [[2, 1], [1, 3]]])",
        "gcc([x, y, 1], [1, 2], [x, y - 1])",
        "atleast([x, y, 1], [2], [1]) xor atmost([x, y], [0, 1], [0, 3])",
        "count([x, 1, 2], y) = 1",
        "xor([x > 0, y > 0, x = y])",
        "product([x, y, x]) > max(x, y) + min([x, 1, y])",
        "(sum i : int(1..2) . R[i, x]) > y",
        "forAll i : int(0..1) . [x / y, 2][i + 1] > 0",
        "[x, y] != [y, 1]",
        "cumulative([x, 0, 1], [2, 2, y], [1, y, 1], 2)",
        "disjunctive([x, 1], [y, 2])",
        "x - y in int(..-2, 1)",
        "M[x, ..] <lex [y, 1, 1]",
        "!(sum(M[x, ..]) > y)",
        "M[x, ..][y] > 0",
        "allDiff([M, M][x, .., y])",
        "or([B, [false, true, x > 0]][y, ..])",
        "length([[], []][x, ..]) = 0",
    ] {
        let model = format!(
            "{preamble} letting listed = [[x, y] | x, y : D, {formula}] find x, y : D such that ({formula}) != table([x, y], listed)"
        );
        for choice in TABULATIONS {
            assert_eq!(text(solve(&model, "", &["--tabulate", choice])), "$ unsatisfiable\n", "{formula}");
        }
    }
}

#[test]
fn parameters_take_their_declared_indices_and_tell_their_sizes() {
    let model = "letting base = 10
        given b, a : int(0..) given D new domain int
        given m : matrix indexed by [int(0..rows), int(1..columns)] of D
        given none : matrix indexed by [int(1..zero), int(..)] of bool
        find x : matrix indexed by [int(1..4)] of int(0..99)
        such that x = [b, m[0, 2], rows * columns, zero]";
    let parameters = "language ESSENCE' 1.0 letting a = 3 letting half be 2 letting b = a * half + base
        letting D be domain int(1..6) letting m = [[1, 2], [3, 4], [5, 6],] letting none = [] heuristic sdf";
    assert_eq!(summary(solve(model, parameters, &["--json"]))["solution"], json!({ "x": [16, 2, 4, 0] }));
}

#[test]
fn an_undefined_objective_is_no_solution() {
    let model =
        "find x : int(0..3) branching on [x, [x, x]] heuristic ldf minimising [7, 5][x] such that true";
    assert_eq!(text(solve(model, "", &[])).lines().last(), Some("$ optimal: 5"));
}

#[test]
fn an_answer_reads_back_as_parameters() {
    let declarations = "KIND b : bool KIND e : matrix indexed by [int(1..0)] of bool
        KIND m : matrix indexed by [bool, int(3, 5..6)] of int(-9..9)";
    let facts = "b, forAll i : bool . forAll j : int(3, 5..6) . m[i, j] = i - j";
    let answer = text(solve(&format!("{} such that {facts}", declarations.replace("KIND", "find")), "", &[]));
    let expected = "letting b = true\nletting e = [; int()]\n\
        letting m = [[-3, -5, -6; int(3, 5..6)],\n    [-2, -4, -5; int(3, 5..6)]; bool]\n\n$ satisfiable\n";
    assert_eq!(answer, expected);
    text(solve(
        &format!("{} where {facts} such that true", declarations.replace("KIND", "given")),
        &answer,
        &[],
    ));
}
