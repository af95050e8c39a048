"""Options, listing, stopping, incremental use, explanations and proofs."""

import itertools
import json
import os
import random
import signal
import subprocess
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import hallset as hs
import pytest
from hallset import Model

from conftest import EXAMPLES, SCRIPTS, golomb_ruler


def pigeons(count: int, holes: int) -> tuple[Model, hs.VarArray[hs.IntVar]]:
    model = Model()
    x = model.int_vars(count, 1, holes)
    model.post(hs.all_different(x))
    return model, x


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"mode": "lazy", "seed": 3, "threads": 2, "time_limit": float("inf")},
        {"sat": "varisat", "encoding": {"alldifferent": "dual"}, "tabulate": "off"},
        {"mode": "eager", "encoding": ["integer=order", "at-most-one=product"], "table_cache": Path("tables")},
        {"core_guided": True},
        {"no_learning": True, "time_limit": None},
    ],
)
def test_every_route_finds_the_optimum(options: hs.Options) -> None:
    model, x = golomb_ruler(5)
    seen: list[int] = []
    result = model.solve(callback=lambda solution: seen.append(solution[x[-1]]), **options)
    assert (result.status, result.objective, result.bound, result.is_complete) == ("optimal", 11, 11, True)
    assert seen == sorted(set(seen), reverse=True) and seen[-1] == 11 and len(seen) == result.solution_count


def test_an_objective_bound_holds_for_one_solve() -> None:
    model, _ = golomb_ruler(5)
    assert model.solve(objective_bound=10).status == "unsatisfiable"
    assert model.count(objective_bound=11).solution_count == 4
    assert model.solve().objective == 11


def test_the_log_goes_to_the_standard_error_of_python(capsys: pytest.CaptureFixture[str]) -> None:
    golomb_ruler(4)[0].solve(log=True)
    assert "best 6  bound 6" in capsys.readouterr().err


def test_a_hint_is_tried_first() -> None:
    model, x = pigeons(6, 9)
    solver = hs.Solver(model)
    for values in ([4, 9, 2, 7, 1, 5], [8, 3, 6, 1, 9, 2]):
        model.hint(x, values)
        assert model.solve()[x] == model.solve(mode="eager")[x] == solver.solve()[x] == values


def test_solutions_are_listed_once_each_and_the_model_may_change_meanwhile() -> None:
    model, x = pigeons(5, 6)
    solutions = model.enumerate(threads=2)
    model.post(x[0] == 1)
    assert sorted(tuple(it[x]) for it in solutions) == list(itertools.permutations(range(1, 7), 5))
    assert solutions.outcome and (solutions.outcome.solution_count, solutions.outcome.is_complete) == (720, True)
    assert (model.count().solution_count, model.count(over=x[:2]).solution_count) == (120, 5)
    assert len(list(few := model.enumerate(limit=7))) == 7
    assert few.outcome and not few.outcome.is_complete


def test_an_endless_listing_is_lazy_and_ends_with_its_time() -> None:
    model, _ = pigeons(30, 30)
    assert len(list(itertools.islice(model.enumerate(), 1000))) == 1000
    solutions = model.enumerate(time_limit=0.2)
    for _ in solutions:
        time.sleep(0.01)
    assert solutions.outcome is not None and solutions.outcome.solution_count < 30 and not solutions.outcome.is_complete


def test_a_count_may_pass_64_bits() -> None:
    model = Model()
    model.bool_vars(100)
    assert model.count().solution_count == 2**100


def test_the_time_limit_leaves_the_best_so_far() -> None:
    model, _ = golomb_ruler(16)
    result = model.solve(time_limit=0.3)
    assert not result.is_complete and result.status in ("satisfiable", "unknown")
    # Varisat cannot be interrupted, so the answer is given in its place.
    assert (
        pigeons(11, 10)[0].solve(sat="varisat", encoding="alldifferent=pairwise", time_limit=0.05).status == "unknown"
    )


def test_a_callback_or_another_thread_can_stop_the_solve() -> None:
    model, x = golomb_ruler(16)
    handle = hs.StopHandle()
    result = model.solve(callback=lambda _: handle.stop(), stop_handle=handle)
    assert (result.status, result.solution_count) == ("satisfiable", 1)
    assert result.bound is not None and result.bound < result[x[-1]]
    handle = hs.StopHandle()
    threading.Timer(0.1, handle.stop).start()
    assert not model.solve(stop_handle=handle).is_complete


def test_an_exception_in_a_callback_comes_out_as_itself() -> None:
    model, _ = golomb_ruler(6)
    fault = LookupError("from the callback")

    def fail(_: hs.Solution) -> None:
        raise fault

    for solve in (model.solve, hs.Solver(model).solve):
        with pytest.raises(LookupError) as caught:
            solve(callback=fail)
        assert caught.value is fault


def test_ctrl_c_interrupts_and_the_solver_can_go_on() -> None:
    model, x = golomb_ruler(16)
    solver = hs.Solver(model)
    for work in (model.solve, model.count, solver.solve):
        threading.Timer(0.1, os.kill, [os.getpid(), signal.SIGINT]).start()
        with pytest.raises(KeyboardInterrupt):
            work()
    assert solver.solve([x[1] == 0]).status == "unsatisfiable"


def test_solves_at_once_each_report_their_own_encodings() -> None:
    model, _ = pigeons(7, 7)
    names = hs.encodings()["alldifferent"] * 3
    with ThreadPoolExecutor(4) as pool:
        results = pool.map(lambda name: model.solve(mode="eager", encoding=f"alldifferent={name}"), names)
    assert [result.encodings["alldifferent"] for result in results] == names


def test_an_incremental_solver_follows_its_model() -> None:
    draw, model = random.Random(1), Model()
    x = list(model.int_vars(2, 0, 6))
    solver, cores = hs.Solver(model), 0

    def comparison() -> hs.BoolExpr:
        return draw.choice(x) + draw.randint(-3, 3) <= draw.choice(x)

    for step in range(60):
        if step % 10 == 0:
            x.append(model.int_var(0, 6))
            model.post(comparison() | (flag := model.bool_var()))
        if step % 25 == 10:
            draw.choice([model.minimize, model.maximize])(x[-1] - x[0] + 6 // x[1])
        assumptions = [comparison(), comparison(), draw.choice([flag, ~flag]), comparison()]
        result = solver.solve(assumptions)
        fresh = hs.Solver(model).solve(assumptions)
        assert (result.status, result.objective) == (fresh.status, fresh.objective)
        if result:
            assert all(result[assumptions])
        else:
            cores += 1
            assert set(result.failed_assumptions) <= set(assumptions)
            assert not hs.Solver(model).solve(result.failed_assumptions)
    assert 5 < cores < 55


def test_an_incremental_solver_survives_a_bad_assumption_and_refuses_to_be_reentered() -> None:
    model, x = pigeons(3, 3)
    solver = hs.Solver(model)
    with pytest.raises(OverflowError):
        solver.solve([x[0] * 2**61 * x[1] * 2**61 == x[2] ** 99])
    with pytest.raises(hs.Error, match="solving already"):
        solver.solve(callback=lambda _: solver.solve())
    assert solver.solve([x[0] == 3, x[1] == 1])[x] == [3, 1, 2]


def test_an_explanation_has_names_or_constraints() -> None:
    model, x = pigeons(3, 3)
    assert (model.explain().status, model.explain().constraints) == ("satisfiable", None)
    model.post(x[0] <= 2, name="innocent")
    model.post((it == 1 for it in x[1:]), name=("both", 1))
    explanation = model.explain()
    assert explanation.is_minimal and repr(explanation.constraints) == "[alldifferent(v0, v1, v2), ('both', 1)]"


@pytest.mark.parametrize("is_optimized", [False, True])
def test_outside_checkers_accept_the_proofs(is_optimized: bool) -> None:
    model = golomb_ruler(4)[0] if is_optimized else pigeons(5, 4)[0]
    assert model.solve(certificate="c").certificate == {"opb": "c.opb", "pbp": "c.pbp"}
    assert "VERIFIED" in subprocess.check_output(["veripb", "c.opb", "c.pbp"], text=True)
    proof = model.solve(proof=Path("p")).proof
    assert proof and "s VERIFIED" in subprocess.check_output(["rate", proof["cnf"], proof["drat"]], text=True)


@pytest.mark.parametrize(
    "sources",
    [
        [EXAMPLES / "essence/langford.eprime", EXAMPLES / "essence/langford.param"],
        [EXAMPLES / "minizinc/coins.fzn"],
        [EXAMPLES / "cnf/one-of-three.cnf"],
        [EXAMPLES / "cnf/pigeons.cnf"],
        *([square] for square in sorted((EXAMPLES / "latin").iterdir())),
        ["enigma:4"],
    ],
)
def test_a_loaded_problem_is_solved_as_the_command_solves_it(sources: list[Any]) -> None:
    command: list[Any] = [SCRIPTS / "hallset", "solve", "--json", "--threads=1", *sources]
    printed = json.loads(subprocess.run(command, capture_output=True, check=False).stdout.splitlines()[-1])
    result = hs.load(*sources).solve(threads=1)
    assert (result.status, result.objective, result.encodings) == (
        printed["status"],
        printed["objective"],
        printed["encodings"],
    )
    solution: Any = result.solution
    assert (solution and dict(solution)) == printed["solution"]
    assert result.statistics["conflicts"] == printed["statistics"]["conflicts"]


def test_the_options_for_latin_squares_reach_them() -> None:
    Path("empty.txt").write_text(". . . .\n" * 4)
    square = hs.load("empty.txt", labels="no")
    assert square.count(branching="dom-lessO").solution_count == 576
    assert 0 < square.count(break_symmetry=True).solution_count < 576
    result = square.solve(break_symmetry=True, mode="eager")
    assert len(result["square"]) == len(str(result.solution).splitlines()) == 4


def test_a_loaded_problem_has_places_in_its_errors_and_explanations() -> None:
    Path("clash.eprime").write_text("language ESSENCE' 1.0\nfind x : int(1..3)\nsuch that\nx > 0,\nx > 2,\nx < 2\n")
    assert [it["line"] for it in hs.load("clash.eprime").explain().constraints or []] == [5, 6]
    Path("bad.cnf").write_text("p cnf 1 1\nx 0\n")
    with pytest.raises(hs.InputError, match="bad.cnf:2"):
        hs.load("bad.cnf")
