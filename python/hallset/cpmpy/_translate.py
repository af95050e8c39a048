"""From CPMpy's expressions to hallset's, one node for one. hallset flattens them itself.

CPMpy has made the partial functions total by now, and has decomposed whatever is not in `GLOBALS`.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from itertools import pairwise
from typing import Any

from cpmpy.expressions.utils import STAR

import hallset
from hallset import BoolExpr, IntExpr

# Each function is given the translated arguments of the expression of its name.
_Translation = Callable[..., Any]


def _equal(left: Any, right: Any) -> Any:
    return left.iff(right) if isinstance(left, BoolExpr) and isinstance(right, BoolExpr) else left == right


def _implies(condition: Any, consequence: Any) -> BoolExpr:
    return (condition if isinstance(condition, BoolExpr) else hallset.all([condition])).implies(consequence)


def _negated(constraint: Any) -> BoolExpr:
    return ~(constraint if isinstance(constraint, BoolExpr) else hallset.all([constraint]))


def _expression(value: Any) -> IntExpr:
    return value if isinstance(value, IntExpr) else hallset.sum([value])


def _xor(*parts: Any) -> BoolExpr:
    """A balanced tree, so that a long list is not deep."""
    if len(parts) <= 1:
        return hallset.any(parts)
    return _xor(*parts[: len(parts) // 2]) ^ _xor(*parts[len(parts) // 2 :])


def _with_wildcards(tuples: list[list[Any]]) -> list[list[Any]]:
    return [[None if isinstance(entry, str) and entry == STAR else entry for entry in row] for row in tuples]


def _ends(starts: list[Any], durations: list[Any], ends: list[list[Any]]) -> list[Any]:
    """For each task, that it ends when it should. `ends` has one list, or none if the constraint has no ends."""
    return [
        start + duration == end for given in ends for start, duration, end in zip(starts, durations, given, strict=True)
    ]


def _if_present(amounts: list[Any], present: list[Any]) -> list[Any]:
    return [amount * is_present for amount, is_present in zip(amounts, present, strict=True)]


def _no_overlap(starts: Any, durations: Any, *ends: Any) -> BoolExpr:
    return hallset.all([hallset.disjunctive(starts, durations), _ends(starts, durations, list(ends))])


def _no_overlap_optional(starts: Any, durations: Any, *rest: Any) -> BoolExpr:
    *ends, present = rest
    timing = map(_implies, present, _ends(starts, durations, ends))
    return hallset.all([hallset.disjunctive(starts, _if_present(durations, present)), timing])


def _cumulative(starts: Any, durations: Any, *rest: Any) -> BoolExpr:
    *ends, demands, capacity = rest
    return hallset.all([hallset.cumulative(starts, durations, demands, capacity), _ends(starts, durations, ends)])


def _cumulative_optional(starts: Any, durations: Any, *rest: Any) -> BoolExpr:
    *ends, demands, capacity, present = rest
    timing = map(_implies, present, _ends(starts, durations, ends))
    # A task without a demand uses nothing, so it can keep a fixed duration, which propagates better.
    lengths = [
        duration if not isinstance(duration, IntExpr) and duration >= 0 else duration * is_present
        for duration, is_present in zip(durations, present, strict=True)
    ]
    return hallset.all([hallset.cumulative(starts, lengths, _if_present(demands, present), capacity), timing])


def _no_overlap_2d(xs: Any, widths: Any, rights: Any, ys: Any, heights: Any, tops: Any) -> BoolExpr:
    return hallset.all(
        [hallset.diffn(xs, ys, widths, heights), _ends(xs, widths, [rights]), _ends(ys, heights, [tops])]
    )


_OPERATORS: dict[str, _Translation] = {
    "boolval": bool,
    "and": lambda *parts: hallset.all(parts),
    "or": lambda *parts: hallset.any(parts),
    "->": _implies,
    "not": _negated,
    "==": _equal,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "-": operator.neg,
    "sub": operator.sub,
    "sum": lambda *terms: hallset.sum(terms),
    "wsum": lambda weights, terms: hallset.sum(map(operator.mul, weights, terms)),
}

_GLOBALS: dict[str, _Translation] = {
    "abs": abs,
    "mul": operator.mul,
    "pow": lambda base, exponent: _expression(base) ** exponent,
    "div": lambda dividend, divisor: _expression(dividend).div_trunc(divisor),
    "mod": lambda dividend, divisor: _expression(dividend).mod_trunc(divisor),
    "min": lambda *values: hallset.min(values),
    "max": lambda *values: hallset.max(values),
    "element": hallset.element,
    "count": hallset.count,
    "among": hallset.among,
    "alldifferent": lambda *values: hallset.all_different(values),
    "alldifferent_except_0": hallset.all_different_except,
    "alldifferent_except_n": hallset.all_different_except,
    "circuit": lambda *successors: hallset.circuit(successors),
    "inverse": hallset.inverse,
    "table": hallset.table,
    "short_table": lambda values, tuples: hallset.table(values, _with_wildcards(tuples)),
    "negative_table": hallset.forbidden_table,
    "indomain": lambda value, members: _expression(value).is_in(members),
    "ite": lambda condition, then, otherwise: _implies(condition, then) & hallset.any([condition, otherwise]),
    "xor": _xor,
    "cumulative": _cumulative,
    "cumulative_optional": _cumulative_optional,
    "no_overlap": _no_overlap,
    "no_overlap_optional": _no_overlap_optional,
    "precedence": lambda values, chain: hallset.value_precedence(chain, values),
    "lex_less": hallset.lex_less,
    "lex_lesseq": hallset.lex_at_most,
    "lex_chain_less": lambda *rows: hallset.all(hallset.lex_less(*pair) for pair in pairwise(rows)),
    "lex_chain_lesseq": lambda *rows: hallset.all(hallset.lex_at_most(*pair) for pair in pairwise(rows)),
    # CPMpy's reader of XCSP3 brings these.
    "negative_shorttable": lambda values, tuples: hallset.forbidden_table(values, _with_wildcards(tuples)),
    "no_overlap2d": _no_overlap_2d,
    "subcircuit": lambda *successors: hallset.subcircuit(successors),
    "subcircuitwithstart": lambda *rest: hallset.subcircuit(rest[:-1]) & (rest[rest[-1]] != rest[-1]),
    "NotInDomain": lambda value, members: hallset.all(value != member for member in members),
}


class Translator:
    def __init__(self, model: hallset.Model, variable: Callable[[Any], Any]) -> None:
        self._model = model
        self._variable = variable

    def translate(self, expr: Any) -> Any:
        """A list or an array becomes a list, and a constant stays as it is."""
        if hasattr(expr, "lb"):
            return self._variable(expr)
        if isinstance(expr, (list, tuple, range)):
            return [self.translate(entry) for entry in expr]
        if hasattr(expr, "tolist"):
            return self.translate(expr.tolist()) if expr.dtype == object else expr.tolist()
        if not hasattr(expr, "args"):
            return expr
        if special := _SPECIAL.get(expr.name):
            return special(self, expr)
        if not (translation := _OPERATORS.get(expr.name) or _GLOBALS.get(expr.name)):
            raise NotImplementedError(f"hallset has no translation of {expr}")
        return translation(*self.translate(expr.args))

    def _n_value(self, expr: Any) -> IntExpr:
        count = self._model.int_var(0, len(expr.args))
        self._model.post(hallset.n_value(self.translate(expr.args), count))
        return count

    def _cardinality(self, expr: Any) -> BoolExpr:
        values, keys, counts = self.translate(expr.args)
        cardinality = hallset.global_cardinality_closed if expr.closed else hallset.global_cardinality
        return cardinality(values, zip(keys, counts, strict=True))

    def _regular(self, expr: Any) -> BoolExpr:
        values, transitions, start, accepting = expr.args
        return hallset.regular(self.translate(values), start, transitions, accepting)

    def _diagram(self, expr: Any) -> BoolExpr:
        edges = [(node, symbol, child) for node, arcs in expr.mapping.items() for symbol, child in arcs.items()]
        return hallset.regular(self.translate(expr.args[0]), expr.root_node, edges, [expr.sink_node])


# These need more than their arguments.
_SPECIAL: dict[str, Callable[[Translator, Any], Any]] = {
    "nvalue": Translator._n_value,
    "gcc": Translator._cardinality,
    "regular": Translator._regular,
    "mdd": Translator._diagram,
}

GLOBALS = frozenset(_GLOBALS) | frozenset(_SPECIAL)
