"""Variables, operators and functions, against Python's own arithmetic."""

import functools
import itertools
import operator
from collections.abc import Callable
from typing import Any

import hallset as hs
import numpy as np
import pandas as pd
import pytest
from hallset import Model

Rule = Callable[..., Any]


def assert_same(state: Rule, holds: Rule, count: int, values: range) -> None:
    """The constraint has the solutions for which `holds` is true, and its negation has the others."""

    def is_solution(point: tuple[int, ...]) -> bool:
        try:
            return bool(holds(*point))
        except (ZeroDivisionError, IndexError):
            return False

    for is_negated in (False, True):
        model = Model()
        x = model.int_vars(count, values)
        model.post(~state(*x) if is_negated else state(*x))
        expected = [it for it in itertools.product(values, repeat=count) if is_solution(it) != is_negated]
        assert expected
        assert sorted(tuple(solution[x]) for solution in model.enumerate()) == expected


@pytest.mark.parametrize(
    "rule",
    [
        lambda a, b, c: a + b - 2 * c == 1 - a,
        lambda a, b, c: 3 - (a - b) != c - (b + a + 1),
        lambda a, b, c: a * b > -c,
        lambda a, b, c: a // b == c,
        lambda a, b, c: a % b >= c,
        lambda a, b, c: 7 // a + 5 % b < +c,
        lambda a, b, c: a**2 - 2 ** abs(b) <= c,
        lambda a, b, c: (a < b) & (b < c) | (a == c) & True,
        lambda a, b, c: False | (a > 0) ^ (b > 0) ^ (c > 0),
        lambda a, b, c: (a > 0) + (b > 0) * 2 == c,
        lambda a, b, c: np.int64(2) * a + np.uint8(1) <= b * np.int32(3) + c,
        lambda a, b, c: np.int64(2) <= a + b + c,
    ],
)
def test_operators_mean_what_they_do_on_numbers(rule: Rule) -> None:
    assert_same(rule, rule, 3, range(-3, 4))


def is_cycle(successors: tuple[int, ...], nodes: list[int]) -> bool:
    walk = list(itertools.accumulate(nodes, lambda node, _: successors[node], initial=nodes[0]))
    return walk[-1] == walk[0] and sorted(walk[1:]) == nodes


def are_apart(start: int, length: int, other: int, its: int) -> bool:
    return start + length <= other or other + its <= start


FUNCTIONS: dict[str, tuple[Rule, Rule]] = {
    "sum": (lambda *x: hs.sum([x[:2], [x[2:]]]) == 4, lambda *x: sum(x) == 4),
    "min": (lambda *x: hs.min(x) == 1, lambda *x: min(x) == 1),
    "max": (lambda *x: hs.max(x) == 1, lambda *x: max(x) == 1),
    "element": (lambda a, b, c, d: hs.element([a, 2, b], c) == d, lambda a, b, c, d: [a, 2, b][c] == d),
    "count": (lambda *x: hs.count(x[1:], x[0]) == 2, lambda *x: x[1:].count(x[0]) == 2),
    "among": (lambda *x: hs.among(x, {0, 3}) == 1, lambda *x: x.count(0) + x.count(3) == 1),
    "all": (lambda *x: hs.all(it > 1 for it in x), lambda *x: min(x) > 1),
    "any": (lambda *x: hs.any(it > 1 for it in x), lambda *x: max(x) > 1),
    "is_in": (lambda a, *_: a.is_in(range(1, 10**18)), lambda a, *_: a > 0),
    "implies": (lambda a, b, *_: (a > 1).implies(b > 2), lambda a, b, *_: a <= 1 or b > 2),
    "iff": (lambda a, b, *_: (a > 1).iff(b > 2), lambda a, b, *_: (a > 1) == (b > 2)),
    "div_trunc": (lambda a, b, c, _: (-a).div_trunc(b) == -c, lambda a, b, c, _: a // b == c),
    "mod_trunc": (lambda a, b, c, _: (-a).mod_trunc(b) == -c, lambda a, b, c, _: a % b == c),
    "all_different": (lambda *x: hs.all_different(x).with_encoding("alldifferent=dual"), lambda *x: len(set(x)) == 4),
    "all_different_except": (lambda *x: hs.all_different_except(x, 0), lambda *x: all(x.count(v) < 2 for v in x if v)),
    "all_different_matrix": (
        lambda *x: hs.all_different_matrix(np.array(x).reshape(2, 2)),
        lambda a, b, c, d: a != b != d != c != a,
    ),
    "n_value": (lambda *x: hs.n_value(x[1:], x[0]), lambda *x: len(set(x[1:])) == x[0]),
    "at_most_n_value": (lambda *x: hs.at_most_n_value(x, 2), lambda *x: len(set(x)) <= 2),
    "at_least_n_value": (lambda *x: hs.at_least_n_value(x, 3), lambda *x: len(set(x)) >= 3),
    "inverse": (lambda *x: hs.inverse(x, [1, 2, 0, 3]), lambda *x: x == (2, 0, 1, 3)),
    "global_cardinality": (lambda *x: hs.global_cardinality(x, {1: x[0]}), lambda *x: x.count(1) == x[0]),
    "global_cardinality_closed": (
        lambda *x: hs.global_cardinality_closed(x, [(1, 3), (2, x[0])]),
        lambda *x: x[0] == 1 and sorted(x) == [1, 1, 1, 2],
    ),
    "cardinality_matrix": (
        lambda *x: hs.cardinality_matrix([x[:2], x[2:]], [1, 3], [[2, 0], [0, 2]], [[1, 1], [1, 1]]),
        lambda *x: x == (1, 1, 3, 3),
    ),
    "boolean_matrix": (
        lambda a, b, c, d: hs.boolean_matrix([[a > 0, b > 0], [c > 0, d > 0]], [2, 0], [1, 1]),
        lambda a, b, c, d: a and b and not c and not d,
    ),
    "table": (lambda *x: hs.table(x[:2], [(0, None), (2, 3)]), lambda *x: x[0] == 0 or x[:2] == (2, 3)),
    "forbidden_table": (lambda *x: hs.forbidden_table(x[:2], np.array([[2, 3]])), lambda *x: x[:2] != (2, 3)),
    "lex_less": (lambda *x: hs.lex_less(x[:2], x[2:]), lambda *x: x[:2] < x[2:]),
    "lex_at_most": (lambda *x: hs.lex_at_most(x[:2], x[2:]), lambda *x: x[:2] <= x[2:]),
    "bin_packing": (
        lambda *x: hs.bin_packing(x[:2], [1, 2], x[2:]),
        lambda a, b, c, d: max(a, b) < 2 and (c, d) == (3 - a - 2 * b, a + 2 * b),
    ),
    "knapsack": (
        lambda *x: hs.knapsack(x[:2], [1, 2], [2, 1], *x[2:]),
        lambda a, b, c, d: (c, d) == (a + 2 * b, 2 * a + b),
    ),
    "cumulative": (
        lambda a, b, c, _: hs.cumulative([a, b], [1, 2], [2, 1], c),
        lambda a, b, c, _: c >= (2 if are_apart(a, 1, b, 2) else 3),
    ),
    "disjunctive": (lambda a, b, *_: hs.disjunctive([a, b], [1, 2]), lambda a, b, *_: are_apart(a, 1, b, 2)),
    "diffn": (
        lambda *x: hs.diffn(x[:2], x[2:], [1, 2], [3, 1]),
        lambda a, b, c, d: are_apart(a, 1, b, 2) or are_apart(c, 3, d, 1),
    ),
    "circuit": (lambda *x: hs.circuit(x), lambda *x: is_cycle(x, [0, 1, 2, 3])),
    "subcircuit": (lambda *x: hs.subcircuit(x), lambda *x: is_cycle(x, [i for i in range(4) if x[i] != i] or [0])),
    "regular": (
        lambda *x: hs.regular(x, "even", [("even", 1, "odd"), ("odd", 1, "even"), ("odd", 0, "odd")], ["odd"]),
        lambda *x: x in [(1, 0, 0, 0), (1, 1, 1, 0), (1, 0, 1, 1)],
    ),
    "value_precedence": (lambda *x: hs.value_precedence([2, 1], x), lambda *x: 1 not in x or 2 in x[: x.index(1)]),
    "all_different_tuples": (lambda *x: hs.all_different_tuples([x[:2], x[2:]]), lambda *x: x[:2] != x[2:]),
    "global_cardinality_tuples": (
        lambda *x: hs.global_cardinality_tuples([x[:2], x[2:]], {(1, 2): 1}),
        lambda *x: [x[:2], x[2:]].count((1, 2)) == 1,
    ),
}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_functions_have_their_meaning(name: str) -> None:
    assert_same(*FUNCTIONS[name], 4, range(4))


def order(members: set[int]) -> list[int]:
    return sorted(members, reverse=True)


@pytest.mark.parametrize(
    ("state", "holds"),
    [
        (lambda a, b, c: (a == b) & (a != c), lambda a, b, c: a == b != c),
        (lambda a, b, c: a.is_subset_of(b) & a.is_disjoint_from(c), lambda a, b, c: a <= b and not a & c),
        (lambda a, b, c: a.is_union_of(b, c), lambda a, b, c: a == b | c),
        (lambda a, b, c: a.is_intersection_of(b, c), lambda a, b, c: a == b & c),
        (lambda a, b, c: a.is_difference_of(b, c), lambda a, b, c: a == b - c),
        (lambda a, b, c: a.lex_less(b) & b.lex_at_most(c), lambda a, b, c: order(a) < order(b) <= order(c)),
        (lambda a, b, c: a.contains(b.cardinality + c.occurrences(2)), lambda a, b, c: len(b) + (2 in c) in a),
        (lambda *sets: hs.all_different_sets(sets), lambda a, b, c: a != b != c != a),
        (lambda *sets: hs.global_cardinality_sets(sets, {frozenset([2]): 2}), lambda *sets: sets.count({2}) == 2),
    ],
)
def test_sets_behave_as_those_of_python(state: Rule, holds: Rule) -> None:
    model = Model()
    sets = [model.set_var([1, 2]) for _ in range(3)]
    model.post(state(*sets))
    found = [solution[sets] for solution in model.enumerate()]
    expected = [list(it) for it in itertools.product([set(), {1}, {2}, {1, 2}], repeat=3) if holds(*it)]
    assert len(found) == len(expected) and all(it in found for it in expected)


def test_multisets_and_tuples_keep_their_bounds() -> None:
    model = Model()
    members = model.set_var(range(3), required=[0], between=([0, 1], [0, 2]))
    bag = model.multiset_var({7: (0, 2), 8: (1, 1)})
    pair = model.tuple_var([range(3), [0, 10]], between=((0, 10), (2, 0)))
    model.post(pair != (1, 0))
    assert sorted(sorted(it[members]) for it in model.enumerate(over=members)) == [[0, 1], [0, 2]]
    assert sorted(it[bag] for it in model.enumerate(over=[bag])) == [[7, 7, 8], [7, 8], [8]]
    assert sorted(it[pair] for it in model.enumerate(over=pair)) == [(0, 10), (1, 10), (2, 0)]


def test_a_result_has_the_shape_of_what_is_asked() -> None:
    model = Model()
    x, flag = model.int_vars((2, 3, 2), 0, 20), model.bool_var()
    model.post([flag, (var == value for value, var in enumerate(np.array(x).flat))])
    result, numbers = model.solve(), np.arange(12).reshape(2, 3, 2)
    assert result[x] == numbers.tolist()
    assert result[x[:, 1]] == numbers[:, 1].tolist() and result[x[1, ::2, -1]] == [7, 11]
    assert np.array_equal(result[np.array(x).T], numbers.T) and result[np.array(x)].dtype == int
    assert result[{"a": (x[0][0][1] + 1, 5), "b": [flag, ~flag]}] == {"a": (2, 5), "b": [True, False]}
    assert result[flag] is True and result[(var for var in x[0][1])] == [2, 3]
    assert result[pd.Series(x[0][1], index=["p", "q"])].to_dict() == {"p": 2, "q": 3}
    assert result[model.int_vars((2, 0), 0, 1)] == [[], []]


def test_numpy_arrays_combine_with_variables() -> None:
    model = Model()
    x, top = np.array(model.int_vars(np.int64(3), np.array([1, 4, 6]))), model.int_var(np.int8(0), 9)
    model.post([x <= top, np.array([1, 2, 3]) @ x == 27, x.sum() == 11])
    model.minimize((np.array([1, 2]) * top).sum())
    result = model.solve()
    assert (result[x].tolist(), result.objective) == ([1, 4, 6], 18)


def test_partial_sums_do_not_disturb_each_other() -> None:
    model = Model()
    a, b, c = (model.int_var([value]) for value in (1, 10, 100))
    shared = a + b
    sums = [shared + c, shared - c, c + shared, c - shared, shared + shared, shared]
    either = (a == 0) | (b == 0)
    assert model.solve()[sums] == [111, -89, 111, 89, 22, 11]
    assert model.solve()[either | (c > 0), either | (c < 0), either, either & True] == (True, False, False, False)


def test_long_chains_are_not_deep() -> None:
    model = Model()
    x: Any = model.bool_vars(30_000)
    model.post([sum(x) == 1, functools.reduce(operator.or_, x[5:]), functools.reduce(lambda a, b: ~b & a, x[6:], x[5])])
    model.post(functools.reduce(lambda total, var: var + total, x[5:], hs.sum([])) >= 1)
    assert model.solve(mode="lazy")[x].index(True) == 5


def test_a_generator_may_make_variables_while_it_is_posted() -> None:
    model = Model()
    model.post(model.int_var(0, 3) > 1 for _ in range(3))
    assert model.count().solution_count == 8


def test_an_expression_prints_as_it_was_written() -> None:
    x = Model().int_vars(1000, 0, 9)
    assert repr((x[0] - x[1] + 3 <= x[2] // 2) | ~(x[3] == 1)) == "((v0 - v1 + 3) <= (v2 // 2)) | (~(v3 == 1))"
    assert repr(sum(x)).endswith("…")
