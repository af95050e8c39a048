"""Each mistake is an exception that names its cause, and the interpreter lives on."""

import copy
import subprocess
import sys
from collections.abc import Callable
from typing import Any

import hallset as hs
import pandas as pd
import pytest
from hallset import InvalidModelError, InvalidOptionsError, Model


def nested(x: Any, levels: int) -> Any:
    for _ in range(levels):
        x = abs(x - 1)
    return x


def doubled(x: Any, times: int) -> Any:
    for _ in range(times):
        x = x * x
    return x


def containing_itself() -> list[Any]:
    cycle: list[Any] = []
    cycle.append(cycle)
    return cycle


MISTAKES: list[tuple[Callable[[Any, Any], object], type[Exception], str]] = [
    (lambda m, x: 1 if x[0] == x[1] else 0, TypeError, "implies"),
    (lambda m, x: (x[0] > 1) and (x[1] > 1), TypeError, "`a & b`"),
    (lambda m, x: 1 <= x[0] <= 3, TypeError, r"\(1 <= x\) & \(x <= 3\)"),
    (lambda m, x: x[0] in [1, 2], TypeError, "is_in"),
    (lambda m, x: max(x), TypeError, "hallset's `all`, `any`, `min` and `max`"),
    (lambda m, x: x[0] == 1 & x[1] == 2, TypeError, "parentheses"),
    (lambda m, x: x == 1, TypeError, "entry by entry"),
    (lambda m, x: x[0] == [1, 2], TypeError, "not list"),
    (lambda m, x: x[0] == 0.5, TypeError, "only integers"),
    (lambda m, x: 0.5 * x[0], TypeError, "only integers"),
    (lambda m, x: x[0] / 2, TypeError, "`//`"),
    (lambda m, x: x[x[0]], TypeError, "hallset.element"),
    (lambda m, x: 1 in m.set_var([1]), TypeError, "contains"),
    (lambda m, x: m.post(x[0] + 1), TypeError, "expected a constraint"),
    (lambda m, x: m.post(None), TypeError, "not NoneType"),
    (lambda m, x: m.int_var(5), TypeError, "both of its bounds"),
    (lambda m, x: hs.all_different("abc"), TypeError, "not str"),
    (lambda m, x: hs.sum({0: x[0]}), TypeError, "pass its values"),
    (lambda m, x: hs.sum(pd.DataFrame([list(x)])), TypeError, "pass its values"),
    (lambda m, x: hs.element([x, x], 0), TypeError, "not VarArray"),
    (lambda m, x: hs.sum(containing_itself()), InvalidModelError, "dimensions"),
    (lambda m, x: hs.cumulative(x, [1], [1], 1), InvalidModelError, "`cumulative` do not match"),
    (lambda m, x: m.int_vars(-1, 0, 1), InvalidModelError, "shape"),
    (lambda m, x: m.hint(x, [1]), InvalidModelError, "3 variables and 1 values"),
    (lambda m, x: x[0] + Model().bool_var(), InvalidModelError, "another model"),
    (lambda m, x: m.post(Model().bool_var()), InvalidModelError, "another model"),
    (lambda m, x: m.minimize(Model().bool_var()), InvalidModelError, "another model"),
    (lambda m, x: m.hint(Model().bool_var(), 1), InvalidModelError, "another model"),
    (lambda m, x: m.count(over=Model().bool_vars(9)), InvalidModelError, "another model"),
    (lambda m, x: hs.Solver(m).solve([Model().bool_var()]), InvalidModelError, "another model"),
    (lambda m, x: m.solve()[Model().bool_var()], InvalidModelError, "another model"),
    (lambda m, x: m.solve()[Model().set_var([1])], InvalidModelError, "another model"),
    (lambda m, x: m.solve()[m.int_var(0, 1) == 0], InvalidModelError, "after this solve"),
    (lambda m, x: m.solve()[x[0] // 0], ValueError, "undefined"),
    (lambda m, x: list(m.solve()), TypeError, "not iterable"),
    (lambda m, x: m.post(False) or m.solve()[x], hs.Error, "the status is unsatisfiable"),
    (lambda m, x: m.post(nested(x[0], 50_000) == 1) or m.solve(), InvalidModelError, "10000 levels"),
    (lambda m, x: m.post(doubled(x[0], 40) == 1) or m.solve(), InvalidModelError, "2\\^32 parts"),
    (lambda m, x: x[0] + 2**64, OverflowError, "overflow"),
    (lambda m, x: m.int_var(0, 2**62), OverflowError, "overflow"),
    (lambda m, x: m.int_var(0, 2**100), OverflowError, "overflow"),
    (lambda m, x: m.maximize(x[0] * 2**61) or m.solve(), OverflowError, "overflow"),
    (lambda m, x: m.int_vars(10**13, 0, 1), MemoryError, "do not fit"),
    (lambda m, x: m.set_var(range(10**13)), MemoryError, "do not fit"),
    (lambda m, x: [bag := m.multiset_var({1: (10**17, 10**17)}), m.solve()[bag]], MemoryError, "^$"),
    (lambda m, x: copy.copy(m), TypeError, "cannot be copied"),
    (lambda m, x: m.int_var(range(0, 10**14, 2)), MemoryError, "do not fit"),
    (lambda m, x: m.int_var(0, 10**15) is m.encode(encoding="integer=direct"), hs.TooLargeError, "integer=log"),
    (lambda m, x: m.solve(timelimit=1), TypeError, "did you mean `time_limit`"),
    (lambda m, x: m.solve(time_limit=-1), InvalidOptionsError, "'time_limit'"),
    (lambda m, x: m.solve(mode="quick"), InvalidOptionsError, "auto, eager, lazy"),
    (lambda m, x: m.solve(encoding="alldiferent=dual"), InvalidOptionsError, "alldifferent"),
    (lambda m, x: m.solve(mode="eager", core_guided=True), InvalidOptionsError, "core_guided are for lazy mode"),
    (lambda m, x: m.solve(objective_bound=1), InvalidOptionsError, "no objective"),
    (lambda m, x: m.solve(break_symmetry=True), InvalidOptionsError, "Latin squares"),
    (lambda m, x: m.solve(sat_command="./no-such-solver"), hs.Error, "no-such-solver"),
    (lambda m, x: m.solve(certificate="no/such/folder"), hs.Error, "cannot write"),
    (lambda m, x: m.count(certificate="stem"), InvalidOptionsError, "count takes no `certificate`"),
    (lambda m, x: m.encode(encoding="alldifferent=bounds"), InvalidOptionsError, "propagator"),
    (lambda m, x: hs.Solver(m, mode="eager").solve(), InvalidOptionsError, "incremental solving is lazy"),
    (lambda m, x: hs.load("missing.cnf"), hs.InputError, "missing.cnf"),
]


@pytest.mark.parametrize(("mistake", "kind", "words"), MISTAKES)
def test_a_mistake_is_named(mistake: Callable[[Any, Any], object], kind: type[Exception], words: str) -> None:
    model = Model()
    with pytest.raises(kind, match=words):
        mistake(model, model.int_vars(3, 0, 9))


def test_a_deep_expression_within_the_limit_is_solved() -> None:
    model = Model()
    x = model.int_var(2005, 2005)
    model.maximize(deep := nested(x, 2000))
    result = model.solve(mode="lazy")
    assert result.objective == result[deep] == 5


def test_a_failed_post_posts_nothing() -> None:
    model = Model()
    x: Any = model.bool_var()
    with pytest.raises(TypeError):
        model.post([x, ~x, x + 1])
    assert model.count().solution_count == 2


RUNNING_OUT = """
import resource, hallset
model = hallset.Model()
x = model.int_vars(1000, 0, 1000)
{before}
with open("/proc/self/statm") as sizes:
    limit = int(sizes.read().split()[0]) * resource.getpagesize() + (300 << 20)
resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
try:
    {after}
except MemoryError:
    print("lives on")
"""


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("", "while True: model.post(sum(x[:50]) <= 3)"),
        (
            "total = sum(x)\nmodel.post(2 * total + x[0] * k <= 10**6 for k in range(100_000))",
            "model.solve(mode='lazy')",
        ),
    ],
    ids=["building", "solving"],
)
def test_running_out_of_memory_is_an_exception(before: str, after: str) -> None:
    script = RUNNING_OUT.format(before=before, after=after)
    ended = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=120, check=False)
    assert (ended.returncode, ended.stdout) == (0, "lives on\n"), ended.stderr
