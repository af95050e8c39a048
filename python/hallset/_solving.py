"""What can be done with a problem, whether it was built or loaded."""

from __future__ import annotations

import os
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal

from . import _options
from ._native import IntExpr, Store, Task, Values
from ._options import Options
from ._results import Enumeration, Explanation, Formula, Outcome, Solution
from ._running import Run, warn
from ._structured import SetVar
from ._types import Path, Record

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Problem:
    """Something to solve: what `load` gives, and the base of `Model`.

    The interpreter's lock is released while it is solved, and Ctrl-C raises `KeyboardInterrupt`.
    """

    def __init__(self, _store: Store, _sources: Sequence[str]) -> None:
        self._store = _store
        # The files that it was read from, which no proof may overwrite.
        self._sources = _sources
        self._loaded = _store if _sources else None

    def _run(
        self,
        verb: str,
        options: Mapping[str, Any],
        allowed: Collection[str],
        start: Callable[[Task], None],
        **more: bool,
    ) -> Run:
        _options.check(verb, options, allowed)
        return Run(self._sources or ["-"], {**options, **more}, start)

    def _showing(self, callback: Callable[[Solution], object] | None) -> Callable[[Values], object] | None:
        if callback is not None and not callable(callback):
            raise TypeError(f"expected a function as the callback, not {type(callback).__name__}")
        return None if callback is None else lambda values: callback(Solution(values, self._loaded))

    def solve(self, *, callback: Callable[[Solution], object] | None = None, **options: Unpack[Options]) -> Outcome:
        """Finds a solution or, if there is an objective, a best one.

        `callback` is called on this thread with each improving solution, and the search waits for it. An exception in
        it ends the solve, and comes out as it is.
        """
        show = self._showing(callback)
        run = self._run("solve", options, _options.FOR_SOLVE, lambda task: task.solve(self._store, bool(show)))
        return Outcome(run.wait(show), self._loaded)

    def enumerate(
        self, *, over: Iterable[Any] | IntExpr | SetVar | None = None, **options: Unpack[Options]
    ) -> Enumeration:
        """Iterates over every solution, once each. Any objective is ignored.

        With `over`, solutions that agree on those variables count as one.
        """
        return Enumeration(self._list("enumerate", over, options), self._loaded)

    def count(self, *, over: Iterable[Any] | IntExpr | SetVar | None = None, **options: Unpack[Options]) -> Outcome:
        """Counts what `enumerate` would give. The number is the outcome's `solution_count`."""
        return Outcome(self._list("count", over, options).wait(), self._loaded)

    def _list(self, verb: str, over: Any, options: Options) -> Run:
        shows = verb == "enumerate"

        def start(task: Task) -> None:
            task.enumerate(self._store, over, shows)

        return self._run(verb, options, _options.FOR_LISTING, start, all=shows, count=not shows)

    def explain(self, **options: Unpack[Options]) -> Explanation:
        """If there is no solution, finds a minimal set of constraints that clash. Minimal is not smallest."""
        summary = (
            self._run("explain", options, _options.FOR_EXPLAIN, lambda task: task.explain(self._store)).wait().summary
        )
        if not (clash := summary.get("explanation")):
            return Explanation("satisfiable" if summary["status"] == "optimal" else summary["status"], None, False)
        return Explanation(summary["status"], [self._culprit(it) for it in clash["constraints"]], clash["minimal"])

    def _culprit(self, member: Any) -> Any:
        return member

    def encode(self, **options: Unpack[Options]) -> Formula:
        """The clauses that `hallset encode` would write. CNF has no objective, but it can have an `objective_bound`."""
        run = self._run("encode", options, _options.FOR_CLAUSES, lambda task: task.encode(self._store))
        return Formula(run.wait().product, self._loaded)

    def sizes(self, **options: Unpack[Options]) -> list[Record]:
        """The rows of `hallset sizes`: each kind of constraint under each of its encodings, and last the whole.

        The figures of an encoding that is too large are `None`.
        """
        run = self._run("sizes", options, _options.FOR_CLAUSES, lambda task: task.measure_sizes(self._store))
        rows: list[Record] = run.wait().summary["sizes"]
        return rows


def load(problem: Path, param: Path | None = None, *, labels: Literal["auto", "yes", "no"] = "auto") -> Problem:
    """Reads whatever `hallset solve` takes: Essence Prime with its `param` file, FlatZinc, a Latin square, CNF or WCNF.

    `problem` may also name a built-in one, such as `"enigma:8"`.
    """
    sources = [os.fsdecode(path) for path in (problem, param) if path is not None]
    store: Store = Run(sources, {"labels": labels}, Task.load).wait().product
    warn(store.notes())
    return Problem(store, [os.path.abspath(path) for path in sources])
