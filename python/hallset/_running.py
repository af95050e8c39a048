"""Waiting for the solver's thread. Signal handlers and callbacks run here, on the thread that asked for the solve."""

from __future__ import annotations

import json
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from ._errors import InvalidOptionsError
from ._native import Task, Values
from ._options import StopHandle, flags, in_python_terms
from ._types import Record


class Answer(NamedTuple):
    summary: Record
    values: Values | None
    product: Any


class Run:
    """One task of the solver, from its options to its answer. It is stopped once nobody refers to it."""

    def __init__(self, sources: Sequence[str], options: Mapping[str, Any], start: Callable[[Task], None]) -> None:
        self._handle = options.get("stop_handle") or StopHandle()
        if not isinstance(self._handle, StopHandle):
            raise TypeError(f"expected a StopHandle, not {type(self._handle).__name__}")
        try:
            self._task = Task([*flags(options), "--", *sources], bool(options.get("log")))
        except InvalidOptionsError as error:
            raise InvalidOptionsError(in_python_terms(str(error))) from None
        self.is_due()
        start(self._task)

    def is_due(self) -> bool:
        if self._handle._is_stopped:
            self._task.stop()
        return self._task.is_due()

    def stop(self) -> None:
        self._task.stop()

    def solutions(self) -> Iterator[Values]:
        """Each solution that the task shows, until it is over."""
        is_over = False
        while not is_over:
            self.is_due()
            events, is_over = self._task.poll()
            for event in events:
                if isinstance(event, str):
                    print(event, file=sys.stderr)
                else:
                    yield event

    def abandon(self) -> None:
        """Gives the task its moment to end, so that it can remove its scratch files and end an outside solver."""
        self.stop()
        while not self._task.poll()[1]:
            pass

    def wait(self, show: Callable[[Values], object] | None = None) -> Answer:
        try:
            for values in self.solutions():
                if show:
                    show(values)
        except BaseException:
            self.abandon()
            raise
        return self.answer()

    def answer(self) -> Answer:
        try:
            text, values, product = self._task.finish()
        except InvalidOptionsError as error:
            raise InvalidOptionsError(in_python_terms(str(error))) from None
        summary = json.loads(text)
        warn(filter(None, [summary.get("warning")]))
        return Answer(summary, values, product)


def warn(remarks: Iterable[str]) -> None:
    """Turns what the command line would print to standard error into warnings, at the caller's line."""
    for remark in remarks:
        level, frame = 1, sys._getframe()
        while frame.f_back and frame.f_globals.get("__package__", "") == __package__:
            level, frame = level + 1, frame.f_back
        warnings.warn(in_python_terms(remark.removeprefix("warning: ").removeprefix("note: ")), stacklevel=level)
