"""What a solve gives."""

from __future__ import annotations

import json
import sys
from collections.abc import Generator, Iterable, Mapping
from functools import cached_property
from typing import Any, Literal, SupportsIndex, overload

from ._errors import Error
from ._native import BoolExpr, Clauses, IntExpr, Store, Values
from ._running import Answer, Run
from ._structured import SetVar, TupleVar
from ._types import Record


class Solution:
    """A value for every variable. It has passed the checker.

    `solution[x]` is the value of a variable or an expression. For a list, tuple, dictionary or NumPy array of them it
    is one of the same shape. A set gives a `set`, a multiset a sorted `list`, and a tuple variable a `tuple`.

    For a problem that was loaded, `solution["name"]` and `dict(solution)` have what `hallset solve --json` prints, and
    `str(solution)` is the text that it prints otherwise.
    """

    def __init__(self, _values: Values, _loaded: Store | None) -> None:
        self._values = _values
        self._loaded = _loaded

    @property
    def objective(self) -> int | None:
        """The value of the objective, if there is one."""
        return self._values.objective()

    @overload
    def __getitem__(self, what: BoolExpr) -> bool: ...
    @overload
    def __getitem__(self, what: IntExpr) -> int: ...
    @overload
    def __getitem__(self, what: Iterable[Any] | SetVar | int) -> Any: ...
    def __getitem__(self, what: Any) -> Any:
        value = self._values.value
        if isinstance(what, IntExpr):
            return value(what)
        if isinstance(what, list):
            return [value(entry) if isinstance(entry, IntExpr) else self[entry] for entry in what]
        if isinstance(what, str):
            if not self._loaded:
                raise TypeError("a built model's variables have no names; write `result[x]` with the variable itself")
            return self._named[what]
        if isinstance(what, SetVar):
            elements: list[int] = []
            for element in what._universe:
                elements += [element] * value(what.occurrences(element))
            return elements if what._is_multiset else set(elements)
        if isinstance(what, (tuple, TupleVar)):
            return tuple(self[list(what)])
        if isinstance(what, Mapping):
            return {key: self[entry] for key, entry in what.items()}
        if (numpy := sys.modules.get("numpy")) and isinstance(what, numpy.ndarray):
            return numpy.array(self[what.ravel().tolist()], None if what.size else int).reshape(what.shape)
        if hasattr(what, "columns") or hasattr(what, "iloc"):
            return what.map(self.__getitem__)
        if isinstance(what, Iterable):
            return self[list(what)]
        if isinstance(what, SupportsIndex):
            return what
        raise TypeError(f"expected variables or expressions, not {type(what).__name__}")

    # Otherwise Python would iterate by asking for the values of 0, 1, 2 and so on.
    __iter__ = None

    def keys(self) -> Iterable[str]:
        """The names in a problem that was loaded."""
        return self._named.keys()

    @cached_property
    def _named(self) -> Record:
        named: Record = json.loads(self._loaded.json(self._values)) if self._loaded else {}
        return named

    def __str__(self) -> str:
        return self._loaded.text(self._values).rstrip("\n") if self._loaded else repr(self)

    def __repr__(self) -> str:
        return f"Solution(objective={self.objective})"


class Outcome:
    """The result of a solve. It is true if it has a solution, and `result[x]` is `result.solution[x]`."""

    status: Literal["satisfiable", "optimal", "unsatisfiable", "unknown"]
    """What is known. It is `"unknown"` if the solve was stopped before it knew anything."""
    is_complete: bool
    """Whether the search space was exhausted."""
    objective: int | None
    """The best value of the objective, if it was optimised."""
    bound: int | None
    """No solution is better than this."""
    solution: Solution | None
    """A solution; when optimising, the best one."""
    solution_count: int
    """How many solutions were found; when optimising, how many improved on the one before."""
    statistics: Record
    """`conflicts`, `seconds` and the other figures of `hallset solve --json`."""
    encodings: dict[str, str]
    """For each kind of constraint, the encoding or propagator that served it."""
    failed_assumptions: list[Any]
    """After `Solver.solve` has found no solution: assumptions that cannot all hold."""
    proof: Record | None
    """The files `cnf` and `drat`, if `proof` was asked for and they were written."""
    certificate: Record | None
    """The files `opb` and `pbp`, if `certificate` was asked for and they were written."""

    def __init__(self, _answer: Answer, _loaded: Store | None) -> None:
        summary = _answer.summary
        self.status = summary["status"]
        self.is_complete = summary["complete"]
        self.objective = summary["objective"]
        self.bound = summary["bound"]
        self.solution = _answer.values and Solution(_answer.values, _loaded)
        self.solution_count = summary["solutions"]
        self.statistics = summary["statistics"]
        self.encodings = summary["encodings"]
        self.failed_assumptions = []
        self.proof = summary.get("proof")
        self.certificate = summary.get("certificate")

    @overload
    def __getitem__(self, what: BoolExpr) -> bool: ...
    @overload
    def __getitem__(self, what: IntExpr) -> int: ...
    @overload
    def __getitem__(self, what: Iterable[Any] | SetVar | int) -> Any: ...
    def __getitem__(self, what: Any) -> Any:
        if self.solution is None:
            raise Error(f"there is no solution to read: the status is {self.status}")
        return self.solution[what]

    __iter__ = None

    def __bool__(self) -> bool:
        return self.solution is not None

    def __repr__(self) -> str:
        figures = {"objective": self.objective, "bound": self.bound, "solution_count": self.solution_count}
        known = "".join(f", {name}={value}" for name, value in figures.items() if value is not None)
        return f"Outcome(status={self.status!r}{known})"


class Enumeration:
    """An iterator over solutions, made by `enumerate`. The search runs a little ahead, until this is dropped."""

    outcome: Outcome | None
    """Set at the end of the iteration. Its `is_complete` says whether those were all the solutions."""

    def __init__(self, _run: Run, _loaded: Store | None) -> None:
        self.outcome = None
        self._solutions = _list_solutions(_run, _loaded)

    def __iter__(self) -> Enumeration:
        return self

    def __next__(self) -> Solution:
        try:
            return next(self._solutions)
        except StopIteration as end:
            if self.outcome is None:
                self.outcome = end.value
            raise


def _list_solutions(run: Run, loaded: Store | None) -> Generator[Solution, None, Outcome]:
    count, is_cut_short = 0, False
    try:
        for values in run.solutions():
            # The time limit also holds for a slow reader, however many solutions are waiting for it.
            is_cut_short = count > 0 and run.is_due()
            if not is_cut_short:
                count += 1
                yield Solution(values, loaded)
    except BaseException:
        run.abandon()
        raise
    outcome = Outcome(run.answer(), loaded)
    outcome.solution_count = count
    outcome.is_complete &= not is_cut_short
    return outcome


class Explanation:
    """What `explain` found."""

    status: Literal["satisfiable", "optimal", "unsatisfiable", "unknown"]
    """As in an `Outcome`. There is something to explain only if it is `"unsatisfiable"`."""
    constraints: list[Any] | None
    """Constraints that have no solution together, or `None` if there is a solution or the time ran out.

    Each is the `name` that it was posted with, or else the constraint itself. For a problem that was loaded, each is a
    record as in `hallset solve --explain --json`. The list is empty if the domains alone have no solution.
    """
    is_minimal: bool
    """Whether without any one of them the others have a solution. False if it was stopped first."""

    def __init__(self, _status: Any, _constraints: list[Any] | None, _is_minimal: bool) -> None:
        self.status = _status
        self.constraints = _constraints
        self.is_minimal = _is_minimal

    def __repr__(self) -> str:
        return f"Explanation(status={self.status!r}, constraints={self.constraints}, is_minimal={self.is_minimal})"


class Formula:
    """A model as clauses, made by `encode`."""

    clauses: list[list[int]]
    """The literals are numbered as in DIMACS, which is how PySAT takes them."""
    variable_count: int
    """No variable of the clauses has a greater number."""

    def __init__(self, _native: Clauses, _loaded: Store | None) -> None:
        self.clauses = _native.to_lists()
        self.variable_count = _native.variable_count()
        self._native = _native
        self._loaded = _loaded

    def decode(self, assignment: Iterable[SupportsIndex]) -> Solution:
        """The solution that these true literals stand for. A variable that is left out is false.

        It is checked against the clauses and against the model, and a `ValueError` says what fails.
        """
        return Solution(self._native.decode(assignment), self._loaded)

    def __repr__(self) -> str:
        return f"Formula({self.variable_count} variables, {len(self.clauses)} clauses)"
