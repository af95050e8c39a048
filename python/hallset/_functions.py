"""Aggregates and global constraints.

Wherever one takes a list of values, that may be a generator or an array too. One with several dimensions is read row by
row. Every constraint can be negated, and combined with others.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable
from typing import Any, SupportsIndex

from ._native import BoolExpr, IntExpr, apply
from ._types import Bool, Bools, Counts, Int, Ints, Matrix, Numbers


def _integer(name: str, *arguments: object) -> IntExpr:
    expression: IntExpr = apply(name, *arguments)
    return expression


def constraint(name: str, *arguments: object) -> BoolExpr:
    expression: BoolExpr = apply(name, *arguments)
    return expression


def pairs(counts: Any) -> list[tuple[Any, Any]]:
    return [(key, count) for key, count in (counts.items() if hasattr(counts, "items") else counts)]


def sum(terms: Ints) -> IntExpr:
    """The sum of the terms; 0 if there is none. Python's own `sum` works too, on one dimension."""
    return _integer("sum", terms)


def min(values: Ints) -> IntExpr:
    """The least of the values; undefined if there is none."""
    return _integer("min", values)


def max(values: Ints) -> IntExpr:
    """The greatest of the values; undefined if there is none."""
    return _integer("max", values)


def element(array: Iterable[Int], index: Int) -> IntExpr:
    """The entry at `index`, which counts from 0; undefined if that is out of range."""
    return _integer("element", array, index)


def count(values: Ints, target: Int) -> IntExpr:
    """How many of the values equal `target`."""
    return _integer("count", values, target)


def among(values: Ints, members: Numbers) -> IntExpr:
    """How many of the values are among the `members`."""
    return _integer("among", values, members)


def all(parts: Bools) -> BoolExpr:
    """Every part holds."""
    return constraint("all", parts)


def any(parts: Bools) -> BoolExpr:
    """At least one part holds."""
    return constraint("any", parts)


def all_different(values: Ints) -> BoolExpr:
    """No two values are equal."""
    return constraint("all_different", values)


def all_different_except(values: Ints, exempt: Numbers | SupportsIndex) -> BoolExpr:
    """Only the `exempt` values may occur more than once."""
    return constraint("all_different_except", values, exempt)


def all_different_matrix(matrix: Matrix) -> BoolExpr:
    """No value repeats in a row or in a column. It propagates more than an `all_different` for each."""
    return constraint("all_different_matrix", matrix)


def n_value(values: Ints, count: Int) -> BoolExpr:
    """There are exactly `count` distinct values."""
    return constraint("n_value", values, count)


def at_most_n_value(values: Ints, count: Int) -> BoolExpr:
    """There are at most `count` distinct values."""
    return constraint("at_most_n_value", values, count)


def at_least_n_value(values: Ints, count: Int) -> BoolExpr:
    """There are at least `count` distinct values."""
    return constraint("at_least_n_value", values, count)


def inverse(forward: Ints, backward: Ints) -> BoolExpr:
    """Two permutations of `range(n)` that undo each other: `forward[i] == j` exactly if `backward[j] == i`."""
    return constraint("inverse", forward, backward)


def global_cardinality(values: Ints, counts: Counts) -> BoolExpr:
    """Each key of `counts` occurs among the values as often as its count says. Other values may occur freely."""
    return constraint("global_cardinality", values, pairs(counts))


def global_cardinality_closed(values: Ints, counts: Counts) -> BoolExpr:
    """Like `global_cardinality`, but only the keys of `counts` may occur."""
    return constraint("global_cardinality_closed", values, pairs(counts))


def cardinality_matrix(matrix: Matrix, values: Numbers, row_counts: Matrix, column_counts: Matrix) -> BoolExpr:
    """Every cell is one of `values`.

    The k-th of them occurs `row_counts[i][k]` times in row i, and `column_counts[j][k]` times in column j.
    """
    return constraint("cardinality_matrix", matrix, values, row_counts, column_counts)


def boolean_matrix(matrix: Iterable[Iterable[Bool]], row_counts: Ints, column_counts: Ints) -> BoolExpr:
    """Each row and each column has as many true cells as its count says."""
    return constraint("boolean_matrix", matrix, row_counts, column_counts)


def table(values: Ints, tuples: Iterable[Iterable[SupportsIndex | None]]) -> BoolExpr:
    """The values match one of the tuples, in which `None` stands for any value."""
    return constraint("table", values, tuples)


def forbidden_table(values: Ints, tuples: Iterable[Iterable[SupportsIndex | None]]) -> BoolExpr:
    """The values match none of the tuples, which are written as for `table`."""
    return constraint("forbidden_table", values, tuples)


def lex_less(left: Ints, right: Ints) -> BoolExpr:
    """`left` comes strictly before `right` in lexicographic order. A proper prefix comes first."""
    return constraint("lex_less", left, right)


def lex_at_most(left: Ints, right: Ints) -> BoolExpr:
    """`left` comes before `right` in lexicographic order, or equals it."""
    return constraint("lex_at_most", left, right)


def bin_packing(bins: Ints, weights: Numbers, loads: Ints) -> BoolExpr:
    """Each item goes into one of the bins, which count from 0, and each load is the weight of its bin's items."""
    return constraint("bin_packing", bins, weights, loads)


def knapsack(counts: Ints, weights: Numbers, profits: Numbers, weight: Int, profit: Int) -> BoolExpr:
    """So many of each item, and none a negative number of times, have this total weight and this total profit."""
    return constraint("knapsack", counts, weights, profits, weight, profit)


def cumulative(starts: Ints, durations: Ints, demands: Ints, capacity: Int) -> BoolExpr:
    """The demands of the tasks that run at any one time add up to no more than `capacity`.

    A task runs from its start until just before `start + duration`. No duration, demand or capacity is negative.
    """
    return constraint("cumulative", starts, durations, demands, capacity)


def disjunctive(starts: Ints, durations: Ints) -> BoolExpr:
    """No two tasks run at once, and no duration is negative. A task with no duration can be anywhere."""
    return constraint("disjunctive", starts, durations)


def diffn(xs: Ints, ys: Ints, widths: Ints, heights: Ints) -> BoolExpr:
    """Of any two rectangles, one ends before the other begins along one of the axes."""
    return constraint("diffn", xs, ys, widths, heights)


def circuit(successors: Ints) -> BoolExpr:
    """The successors, which count from 0, make one cycle through all the nodes. None is its own successor."""
    return constraint("circuit", successors)


def subcircuit(successors: Ints) -> BoolExpr:
    """Like `circuit`, but a node that is its own successor is left out. They all may be."""
    return constraint("subcircuit", successors)


def regular(
    values: Ints,
    start: Hashable,
    transitions: Iterable[tuple[Hashable, SupportsIndex, Hashable]],
    accepting: Iterable[Hashable],
) -> BoolExpr:
    """An automaton accepts the values as a word. Each transition is `(state, symbol, next state)`.

    A state is anything hashable. It may have several transitions for one symbol.
    """
    numbers: dict[Hashable, int] = defaultdict(lambda: len(numbers))
    edges = [(numbers[source], symbol, numbers[target]) for source, symbol, target in transitions]
    if isinstance(accepting, str):
        raise TypeError("expected a list of accepting states, not str")
    return constraint("regular", values, numbers[start], edges, [numbers[state] for state in accepting])


def value_precedence(chain: Numbers, values: Ints) -> BoolExpr:
    """Each number of `chain` occurs among the values only after the one before it has."""
    return constraint("value_precedence", chain, values)
