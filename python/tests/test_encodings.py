"""Clauses for PySAT, and rows for pandas."""

from pathlib import Path

import hallset as hs
import pandas as pd
import pytest
from pysat.solvers import Solver

from conftest import EXAMPLES, golomb_ruler


def small_model() -> tuple[hs.Model, hs.VarArray[hs.IntVar]]:
    model = hs.Model()
    x = model.int_vars(4, -1, 2)
    model.post([hs.all_different(x[:3]), hs.at_most_n_value(x, 3), 2 * x[0] + 3 * x[1] - x[3] >= 4])
    model.post([sum(it > 0 for it in x) <= 2, hs.forbidden_table(x[2:], [[0, None], [1, 1]])])
    return model, x


def test_pysat_finds_the_same_solutions_under_every_encoding() -> None:
    model, x = small_model()
    expected = sorted(solution[x] for solution in model.enumerate())
    assert len(expected) > 5
    for constraint in ("alldifferent", "at-most-k", "at-most-one", "integer", "linear", "nvalue", "table"):
        for name in hs.encodings()[constraint]:
            model, x = small_model()
            found = []
            while True:
                formula = model.encode(encoding={constraint: name})
                assert all(0 < abs(it) <= formula.variable_count for clause in formula.clauses for it in clause)
                with Solver("minisat22", formula.clauses) as solver:
                    if not solver.solve():
                        break
                    found.append(formula.decode(solver.get_model())[x])
                model.post(hs.any(var != value for var, value in zip(x, found[-1], strict=True)))
            assert sorted(found) == expected, (constraint, name)


@pytest.mark.parametrize("name", ["cadical195", "glucose4", "minisat22"])
def test_an_objective_bound_becomes_clauses(name: str) -> None:
    model, x = golomb_ruler(5)
    for bound in (-1, 10):
        with Solver(name, model.encode(objective_bound=bound).clauses) as solver:
            assert not solver.solve()
    formula = model.encode(objective_bound=11)
    with Solver(name, formula.clauses) as solver:
        assert solver.solve() and formula.decode(solver.get_model())[x[-1]] == 11


def test_a_wrong_assignment_is_refused() -> None:
    formula = hs.load(EXAMPLES / "latin/small.csv").encode()
    with pytest.raises(ValueError, match="does not satisfy the clause"):
        formula.decode([])
    with pytest.raises(ValueError, match="has both"):
        formula.decode([1, -1])


def test_sizes_are_records() -> None:
    model, _ = golomb_ruler(4)
    rows = pd.DataFrame(model.sizes())
    assert list(rows.query("constraint == 'alldifferent'").encoding) == ["auto", *hs.encodings()["alldifferent"]]
    assert rows.clauses.iloc[-1] == len(model.encode().clauses)


def test_a_sweep_gives_records() -> None:
    rows = pd.DataFrame(hs.sweep("lex", variables=[3, 6], values=[4]))
    clauses = rows.query("encoding == 'clauses'").set_index("n").clauses
    assert clauses[3] < clauses[6] and rows.bounds.between(0, 1).all()


def test_a_study_gives_records_and_is_extended() -> None:
    rows = pd.DataFrame(hs.compare("enigma:3..4", vary={"mode": ["eager", "lazy"]}, time_limit=30, output="study"))
    assert list(rows.status) == ["optimal"] * 4 and set(rows.query("problem == 'enigma:4'").objective) == {40}
    assert rows.seconds.dtype == float and Path("study/report.html").exists()
    assert len(hs.compare("enigma:3..4", vary="mode=eager,lazy", seeds=2, time_limit=30, output="study")) == 8
    assert hs.compare([EXAMPLES / "cnf/one-of-three.cnf"], count=True)[0]["solutions"] == 3
    with pytest.raises(hs.InvalidOptionsError, match="nothing"):
        hs.compare("enigma:3", vary="nothing")
