"""Set, multiset and tuple variables, and the constraints on them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NoReturn, SupportsIndex

from . import _functions
from ._functions import constraint, pairs
from ._native import BoolExpr, IntExpr, IntVar, Structure, apply
from ._types import Counts, Int


class SetVar:
    """A set or a multiset of integers, made by `Model.set_var` or `Model.multiset_var`. `==` and `!=` are constraints.

    The lexicographic order compares the numbers of occurrences, from the greatest element down: for sets,
    {1, 0} < {2} < {2, 0}.
    """

    def __init__(
        self, _structure: Structure, _cardinality: IntVar, _universe: Iterable[int], _is_multiset: bool
    ) -> None:
        self._structure = _structure
        self._cardinality = _cardinality
        self._universe = sorted(_universe)
        self._is_multiset = _is_multiset

    @property
    def cardinality(self) -> IntVar:
        """The number of elements, with their repeats."""
        return self._cardinality

    def occurrences(self, element: SupportsIndex) -> IntExpr:
        """How often `element` occurs."""
        count: IntExpr = apply("occurrences", self, element)
        return count

    def contains(self, element: Int) -> BoolExpr:
        """`element` occurs at least once."""
        return constraint("SetVar.contains", self, element)

    def is_subset_of(self, other: SetVar) -> BoolExpr:
        """No element occurs more often here than in `other`."""
        return constraint("SetVar.is_subset_of", self, other)

    def is_disjoint_from(self, other: SetVar) -> BoolExpr:
        """No element occurs in both."""
        return constraint("SetVar.is_disjoint_from", self, other)

    def is_union_of(self, one: SetVar, other: SetVar) -> BoolExpr:
        """Each element occurs as often as in the one that has it more."""
        return constraint("SetVar.is_union_of", self, one, other)

    def is_intersection_of(self, one: SetVar, other: SetVar) -> BoolExpr:
        """Each element occurs as often as in the one that has it less."""
        return constraint("SetVar.is_intersection_of", self, one, other)

    def is_difference_of(self, one: SetVar, other: SetVar) -> BoolExpr:
        """This is `one` without the elements of `other`."""
        return constraint("SetVar.is_difference_of", self, one, other)

    def lex_less(self, other: SetVar) -> BoolExpr:
        """This comes strictly before `other` in the lexicographic order."""
        return constraint("SetVar.lex_less", self, other)

    def lex_at_most(self, other: SetVar) -> BoolExpr:
        """This comes before `other` in the lexicographic order, or equals it."""
        return constraint("SetVar.lex_at_most", self, other)

    def __eq__(self, other: SetVar) -> BoolExpr:  # type: ignore[override]
        return constraint("SetVar.equals", self, other)

    def __ne__(self, other: SetVar) -> BoolExpr:  # type: ignore[override]
        return ~(self == other)

    def __hash__(self) -> int:
        return id(self)

    def __contains__(self, element: object) -> NoReturn:
        raise TypeError("`in` needs a truth value; write `members.contains(element)`")


class TupleVar:
    """A tuple of integer variables, made by `Model.tuple_var`. `==` and `!=` are constraints.

    It serves as a list of its parts, for `lex_less`, `table` or any other constraint.
    """

    def __init__(self, _structure: Structure, _parts: Iterable[IntVar]) -> None:
        self._structure = _structure
        self._parts = tuple(_parts)

    def __len__(self) -> int:
        return len(self._parts)

    def __iter__(self) -> Iterator[IntVar]:
        return iter(self._parts)

    def __getitem__(self, index: SupportsIndex) -> IntVar:
        return self._parts[index]

    def __eq__(self, other: TupleVar | Sequence[Int]) -> BoolExpr:  # type: ignore[override]
        equalities = (part == its for part, its in zip(self, other, strict=False))
        return _functions.all([len(self) == len(other), equalities])

    def __ne__(self, other: TupleVar | Sequence[Int]) -> BoolExpr:  # type: ignore[override]
        return ~(self == other)

    def __hash__(self) -> int:
        return id(self)


def all_different_sets(sets: Iterable[SetVar]) -> BoolExpr:
    """No two of the sets or multisets are equal."""
    return constraint("all_different_sets", sets)


def global_cardinality_sets(sets: Iterable[SetVar], counts: Counts) -> BoolExpr:
    """Each key of `counts` lists elements, and as many of the sets or multisets as its count says have just those."""
    return constraint("global_cardinality_sets", sets, pairs(counts))


def all_different_tuples(tuples: Iterable[Iterable[IntVar]]) -> BoolExpr:
    """No two of the tuples, which have one length, are equal. A list of variables serves as a tuple."""
    return constraint("all_different_tuples", tuples)


def global_cardinality_tuples(tuples: Iterable[Iterable[IntVar]], counts: Counts) -> BoolExpr:
    """Each key of `counts` is a tuple of numbers, and as many of the tuples as its count says equal it."""
    return constraint("global_cardinality_tuples", tuples, pairs(counts))
