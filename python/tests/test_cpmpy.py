"""The interface to CPMpy, against CPMpy's own reading of each expression."""

import itertools
from collections.abc import Callable
from typing import Any

import cpmpy as cp
import pytest
from cpmpy.exceptions import NotSupportedError
from cpmpy.expressions.utils import argval
from cpmpy.solvers.solver_interface import ExitStatus
from cpmpy.tools.explain import mus
from cpmpy.tools.xcsp3 import globals as xcsp3
from hallset.cpmpy import CPM_hallset

NATIVE: list[Callable[..., Any]] = [
    lambda a, b, c, p: (2 * a - b != c) & (-a < b) | p.implies(a * b >= c),
    lambda a, b, c, p: (a // b == c) | (a % c == b**2 - abs(c)),
    lambda a, b, c, p: cp.Element([a, 2, b], c) == cp.min(a, b) + cp.max(b, p),
    lambda a, b, c, p: cp.Count([a, b], c) + cp.Among([a, b, c], [0, 2]) == cp.NValue([a, b, c]),
    lambda a, b, c, p: cp.NValue([a // b, c]) == 2,
    lambda a, b, c, p: cp.AllDifferent(a, b, c + p),
    lambda a, b, c, p: cp.AllDifferentExcept0(a, b, c) & cp.AllDifferentExceptN([a, b, p], [0, 1]),
    lambda a, b, c, p: cp.Circuit(a, b, c),
    lambda a, b, c, p: cp.Inverse([a, b, 0], [2, c, 1]),
    lambda a, b, c, p: cp.Table([a, b], [[0, 1], [2, 2]]) | cp.ShortTable([b, c], [["*", 0], [1, 2]]),
    lambda a, b, c, p: cp.NegativeTable([a, b], [[0, 1]]) & cp.InDomain(c, [-1, 2]),
    lambda a, b, c, p: cp.IfThenElse(p, a > 0, b > 0) & cp.Xor([a > 1, b > 1, c > 1, p]),
    lambda a, b, c, p: cp.Regular([a, b, c], [("s", 0, "s"), ("s", 1, "t"), ("t", 2, "t")], "s", ["t"]),
    lambda a, b, c, p: cp.MDD([a, b], [("r", 0, "m"), ("r", 1, "n"), ("m", 2, "t"), ("n", 0, "t")]),
    lambda a, b, c, p: cp.Cumulative([a, b], [2, c], demand=[1, a], capacity=b + 1),
    lambda a, b, c, p: cp.Cumulative([a, 0], [1, 2], [b, 2], [1, 1], c),
    lambda a, b, c, p: cp.CumulativeOptional([a, 0], [b, 2], [c, 2], [a, 1], 2, [p, a > 0]),
    lambda a, b, c, p: cp.NoOverlap([a, 0], [b, 2], [c, 2]),
    lambda a, b, c, p: cp.NoOverlapOptional([a, b], [c, 2], is_present=[p, a != 1]),
    lambda a, b, c, p: cp.Precedence([a, b, c], [2, 0]),
    lambda a, b, c, p: cp.GlobalCardinalityCount([a, b], [0, 1], [c, 1], closed=True),
    lambda a, b, c, p: cp.GlobalCardinalityCount([a, b], [0, 1], [c, 1]),
    lambda a, b, c, p: cp.LexLess([a, b], [c, a]) | cp.LexChainLessEq([[a, c], [b, b], [c, a]]),
    lambda a, b, c, p: cp.LexLessEq([a, b], [c, a]) & cp.LexChainLess([[a, c], [b, b], [c, a]]),
    lambda a, b, c, p: xcsp3.NotInDomain(a + b, [1, c]),
    lambda a, b, c, p: xcsp3.NoOverlap2d([a, 0], [1, 1], [a + 1, 1], [b, 1], [c, 1], [2, 2]),
]
DECOMPOSED: list[Callable[..., Any]] = [
    lambda a, b, c, p: cp.AllEqual(a, b // c) | cp.Increasing(a, b, c),
    lambda a, b, c, p: cp.cpm_array([[0, 1], [2, 0]])[a, b] == cp.NValueExcept([a, c], 0),
]


@pytest.mark.parametrize("state", NATIVE + DECOMPOSED)
def test_a_constraint_has_its_solutions_also_negated_and_reified(state: Callable[..., Any]) -> None:
    variables = [*cp.intvar(-1, 2, shape=3), cp.boolvar()]
    points, holding = set(itertools.product(*[range(-1, 3)] * 3, [False, True])), set()
    for point in points:
        for var, value in zip(variables, point, strict=True):
            var._value = value
        holding |= {point} if argval(state(*variables)) else set()
    assert holding and holding != points

    def solutions(constraint: Any) -> list[Any]:
        found: list[Any] = []
        solver = CPM_hallset(cp.Model(constraint, [var >= var.lb for var in variables]))
        solver.solveAll(display=lambda: found.append(tuple(var.value() for var in variables)))
        return sorted(found)

    assert solutions(state(*variables)) == sorted(holding)
    assert solutions(~state(*variables)) == sorted(points - holding)
    assert solutions(state(*variables) == (variables[0] > 0)) == sorted(
        it for it in points if (it in holding) == (it[0] > 0)
    )


def test_globals_are_not_decomposed() -> None:
    x = cp.intvar(0, 4, shape=5)
    solver = CPM_hallset(cp.Model(cp.Circuit(x), cp.NValue(x) > 2, cp.Cumulative(x, [1] * 5, demand=1, capacity=2)))
    assert {"circuit", "nvalue", "cumulative"} <= solver.native_model.solve(mode="lazy").encodings.keys()


def test_posting_hints_assumptions_and_objectives_go_together() -> None:
    x, on = cp.intvar(0, 9, shape=3), cp.boolvar(shape=3)
    solver = CPM_hallset()
    solver += [cp.AllDifferent(x), on[0].implies(x[0] > 5), on[1] | (x[0] < 3), on[2].implies(x[1] == 4)]
    solver.solution_hint(x, [7, 4, 1])
    assert solver.solve() and list(x.value()) == [7, 4, 1]
    assert not solver.solve(assumptions=[on[0], on[2], ~on[1]]) and x[0].value() is None
    assert list(map(str, solver.get_core())) == [str(on[0]), str(~on[1])]
    solver += x[2] < x[1]
    solver.maximize(cp.sum(x))
    assert solver.solve(assumptions=[on[2]]) and solver.objective_value() == 16
    with pytest.raises(NotSupportedError):
        solver.get_core()
    solver.minimize(cp.sum(x))
    assert (solver.solveAll(), solver.objective_value(), solver.status().exitstatus) == (6, 3, ExitStatus.OPTIMAL)
    assert solver.solveAll(solution_limit=2) == 2 and solver.status().exitstatus == ExitStatus.FEASIBLE


def test_the_name_is_known_to_the_tools_of_cpmpy() -> None:
    x = cp.intvar(0, 9, shape=2)
    assert cp.Model(cp.DirectConstraint("subcircuit", (x,))).solveAll(solver="hallset") == 2
    soft = [x[0] > 4, x[1] > 0, x[0] + x[1] < 5]
    assert sorted(map(str, mus(soft, solver="hallset"))) == sorted(map(str, soft[::2]))
