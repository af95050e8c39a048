"""Building a model, and solving it again and again."""

from __future__ import annotations

import operator
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, NoReturn, SupportsIndex, overload

from . import _options
from ._arrays import VarArray, shaped
from ._errors import Error, InvalidModelError
from ._native import BoolExpr, BoolVar, Engine, IntExpr, IntVar, Store, Task, read_numbers
from ._options import Options
from ._results import Outcome, Solution
from ._running import Run
from ._solving import Problem
from ._structured import SetVar, TupleVar
from ._types import Bool, Bools, Int, Numbers

if TYPE_CHECKING:
    from typing_extensions import Unpack


def _domain(lower: Any, upper: Any) -> Any:
    if upper is not None:
        return range(lower, operator.index(upper) + 1)
    if not isinstance(lower, Iterable):
        raise TypeError("a variable needs both of its bounds, or a list of its values")
    return lower


def _bounds(between: tuple[Numbers, Numbers] | None) -> tuple[list[SupportsIndex], list[SupportsIndex]] | None:
    if between is None:
        return None
    least, greatest = between
    return list(least), list(greatest)


class Model(Problem):
    """A constraint problem: variables, constraints on them, and perhaps an objective."""

    def __init__(self) -> None:
        super().__init__(Store(), [])
        self._names: dict[int, object] = {}
        self._hints: dict[IntExpr, int] = {}
        self._has_new_hints = False

    def int_var(self, lower: SupportsIndex | Numbers, upper: SupportsIndex | None = None) -> IntVar:
        """A new integer variable: `int_var(1, 9)` with both bounds included, or `int_var([2, 3, 5, 7])`."""
        var: IntVar = self._store.variables(1, _domain(lower, upper))[0]
        return var

    @overload
    def int_vars(
        self, shape: int, lower: SupportsIndex | Numbers, upper: SupportsIndex | None = None
    ) -> VarArray[IntVar]: ...
    @overload
    def int_vars(
        self, shape: SupportsIndex | Numbers, lower: SupportsIndex | Numbers, upper: SupportsIndex | None = None
    ) -> VarArray[Any]: ...
    def int_vars(
        self, shape: SupportsIndex | Numbers, lower: SupportsIndex | Numbers, upper: SupportsIndex | None = None
    ) -> VarArray[Any]:
        """New integer variables with the same domain. `shape` is a count, or a tuple such as `(rows, columns)`."""
        return shaped(shape, lambda count: self._store.variables(count, _domain(lower, upper)))

    def bool_var(self) -> BoolVar:
        """A new Boolean variable."""
        var: BoolVar = self._store.variables(1, None)[0]
        return var

    @overload
    def bool_vars(self, shape: int) -> VarArray[BoolVar]: ...
    @overload
    def bool_vars(self, shape: SupportsIndex | Numbers) -> VarArray[Any]: ...
    def bool_vars(self, shape: SupportsIndex | Numbers) -> VarArray[Any]:
        """New Boolean variables. `shape` is a count, or a tuple such as `(rows, columns)`."""
        return shaped(shape, lambda count: self._store.variables(count, None))

    def set_var(
        self, allowed: Numbers, *, required: Numbers = (), between: tuple[Numbers, Numbers] | None = None
    ) -> SetVar:
        """A set that has every `required` element, and others only from `allowed`.

        `between` is two sets that bound it in the lexicographic order. AllDifferent and cardinality make use of them.
        """
        occurrences = dict.fromkeys(read_numbers(allowed), (0, 1)) | dict.fromkeys(read_numbers(required), (1, 1))
        return self._multiset(occurrences, between, is_multiset=False)

    def multiset_var(
        self, occurrences: Mapping[Any, tuple[int, int]], *, between: tuple[Numbers, Numbers] | None = None
    ) -> SetVar:
        """A multiset, from each element's least and greatest number of occurrences: `{7: (0, 2), 8: (1, 3)}`."""
        return self._multiset(occurrences, between, is_multiset=True)

    def _multiset(
        self, occurrences: Mapping[Any, tuple[int, int]], between: tuple[Numbers, Numbers] | None, is_multiset: bool
    ) -> SetVar:
        entries = [(element, least, greatest) for element, (least, greatest) in occurrences.items()]
        return SetVar(*self._store.multiset(entries, _bounds(between)), map(int, occurrences), is_multiset)

    def tuple_var(self, domains: Iterable[Numbers], *, between: tuple[Numbers, Numbers] | None = None) -> TupleVar:
        """A tuple with a new variable for each list or range of values: `tuple_var([range(5), [0, 10]])`.

        `between` is two tuples that bound it in the lexicographic order. AllDifferent and cardinality make use of them.
        """
        parts = [self.int_var(values) for values in domains]
        return TupleVar(self._store.tuple(parts, _bounds(between)), parts)

    def post(self, constraint: Bool | Bools, *, name: object = None) -> None:
        """Requires a constraint to hold, or each of a list, generator or array of them.

        With a `name`, they stand or fall together in an explanation, which calls them by it.
        """
        number = self._store.post(constraint, name is not None)
        if name is not None:
            self._names[number] = name

    def minimize(self, objective: Int) -> None:
        """Asks for a solution with the least value of `objective`. This replaces any earlier objective."""
        self._store.set_objective(objective, False)

    def maximize(self, objective: Int) -> None:
        """Asks for a solution with the greatest value of `objective`. This replaces any earlier objective."""
        self._store.set_objective(objective, True)

    def hint(self, variables: IntExpr | Iterable[Any], values: SupportsIndex | Iterable[Any]) -> None:
        """Suggests values that the search tries first: `hint(x, result[x])`. A variable's last hint counts.

        A hint never changes which solutions there are.
        """
        hinted, numbers = self._store.read_variables(variables), read_numbers(values)
        if len(hinted) != len(numbers):
            raise InvalidModelError(f"a hint has {len(hinted)} variables and {len(numbers)} values")
        self._hints.update(zip(hinted, numbers, strict=True))
        self._has_new_hints = True

    def __reduce__(self) -> NoReturn:
        # A shallow copy would share the constraints with its original.
        raise TypeError("a model cannot be copied or pickled; build it again, in a function")

    def _clear_hints(self) -> None:
        self._hints, self._has_new_hints = {}, True

    def _run(
        self,
        verb: str,
        options: Mapping[str, Any],
        allowed: Collection[str],
        start: Callable[[Task], None],
        **more: bool,
    ) -> Run:
        if self._has_new_hints:
            self._has_new_hints = False
            self._store.replace_hints(list(self._hints), list(self._hints.values()))
        return super()._run(verb, options, allowed, start, **more)

    def _culprit(self, member: Any) -> Any:
        return self._names[member] if member in self._names else self._store.constraint(member)


class Solver:
    """Solves a model again and again, lazily and on one thread, and keeps what it has learnt.

    Each solve takes on the variables, constraints and hints that the model has gained. Replacing the objective makes it
    start afresh. The options here are `mode`, `encoding` and `seed`.
    """

    def __init__(self, model: Model, **options: Unpack[Options]) -> None:
        if not isinstance(model, Model):
            raise TypeError(f"expected a Model, not {type(model).__name__}")
        _options.check("Solver", options, {"mode", "encoding", "seed"})
        self._model = model
        self._options = options
        if isinstance(encoding := options.get("encoding"), Iterator):
            self._options["encoding"] = list(encoding)
        self._engine = Engine()
        self._is_busy = False

    def solve(
        self,
        assumptions: Iterable[Bool] = (),
        *,
        callback: Callable[[Solution], object] | None = None,
        **options: Unpack[Options],
    ) -> Outcome:
        """Like `Model.solve`, with constraints that hold for this solve only.

        If there is no solution, the outcome's `failed_assumptions` are some of them that cannot all hold. That list is
        empty if the model alone has none. The options here are `time_limit`, `limit` and `stop_handle`.
        """
        _options.check("Solver.solve", options, {"time_limit", "limit", "stop_handle"})
        model, show = self._model, self._model._showing(callback)
        assumed = [assumptions] if isinstance(assumptions, BoolExpr) else list(assumptions)

        def start(task: Task) -> None:
            task.solve_assuming(model._store, self._engine, assumed, bool(show))

        if self._is_busy:
            raise Error("this Solver is solving already; a callback or another thread needs one of its own")
        self._is_busy = True
        try:
            answer = model._run("solve", {**self._options, **options}, _options.FOR_SOLVE, start).wait(show)
        finally:
            self._is_busy = False
        outcome = Outcome(answer, None)
        outcome.failed_assumptions = [assumed[place] for place in answer.summary.get("failed_assumptions", ())]
        return outcome
