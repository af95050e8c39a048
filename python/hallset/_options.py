"""The options of a solve. They become the flags of `hallset solve`, so they mean the same and are checked the same."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Collection, Iterable, Mapping
from typing import Any, Literal, TypedDict

from ._errors import InvalidOptionsError
from ._types import Path


class StopHandle:
    """Stops a solve from a callback or from another thread. The solve returns the best that it has."""

    def __init__(self) -> None:
        self._is_stopped = False

    def stop(self) -> None:
        """Stops every solve that was given this handle, now and later."""
        self._is_stopped = True


class Options(TypedDict, total=False):
    """The keyword arguments of a solve. All but `stop_handle` are flags of `hallset solve`, and `limit` is its `-n`."""

    mode: Literal["auto", "eager", "lazy"]
    sat: Literal["auto", "native", "cadical", "varisat"]
    sat_command: str | None
    encoding: str | Iterable[str] | Mapping[str, str] | None
    tabulate: Literal["auto", "paper", "off"]
    table_cache: Path | None
    time_limit: float | None
    threads: int | None
    seed: int
    limit: int | None
    objective_bound: int | None
    core_guided: bool
    no_learning: bool
    branching: Literal["dom-lessO", "dom-maxB-lessO"] | None
    break_symmetry: bool
    max_cycle_cells: int | None
    proof: Path | None
    certificate: Path | None
    log: bool
    stop_handle: StopHandle | None


FOR_SOLVE = frozenset(Options.__annotations__)
FOR_LISTING = FOR_SOLVE - {"proof", "certificate", "core_guided"}
FOR_EXPLAIN = FOR_LISTING - {"limit", "objective_bound", "branching", "break_symmetry", "max_cycle_cells"}
FOR_CLAUSES = {"encoding", "tabulate", "table_cache", "objective_bound", "break_symmetry", "max_cycle_cells"}
FOR_COMPARE = FOR_SOLVE - {"proof", "certificate", "limit", "log", "stop_handle"}

_SWITCHES = {"core_guided", "no_learning", "break_symmetry", "count", "all"}


def check(verb: str, options: Mapping[str, object], allowed: Collection[str]) -> None:
    for name in options:
        if name not in FOR_SOLVE:
            import difflib

            advice = "".join(f"; did you mean `{near}`?" for near in difflib.get_close_matches(name, allowed, 1))
            raise TypeError(f"there is no option `{name}`{advice or '; there are ' + ', '.join(sorted(allowed))}")
        if name not in allowed and options[name] is not None:
            raise InvalidOptionsError(f"{verb} takes no `{name}`; it takes {', '.join(sorted(allowed))}")


def flags(options: Mapping[str, Any]) -> list[str]:
    words = []
    for name, value in options.items():
        flag = "-n" if name == "limit" else "--" + name.replace("_", "-")
        if value is None or name in ("log", "stop_handle") or (name == "time_limit" and value == math.inf):
            continue
        if name in _SWITCHES:
            words += [flag] if value else []
        elif name == "encoding" and isinstance(value, Mapping):
            words += [f"{flag}={constraint}={choice}" for constraint, choice in value.items()]
        elif name == "encoding" and not isinstance(value, str):
            words += [f"{flag}={choice}" for choice in value]
        elif name in ("proof", "certificate", "table_cache"):
            words.append(f"{flag}={os.fsdecode(value)}")
        else:
            words.append(f"{flag}={value}")
    return words


def in_python_terms(message: str) -> str:
    """Calls each flag by the name of its option."""

    def option(flag: re.Match[str]) -> str:
        name = flag[1].replace("-", "_")
        return name if name in FOR_SOLVE or name in ("vary", "seeds", "jobs", "memory_limit", "labels") else flag[0]

    return re.sub(r"(?<![\w-])--([a-z-]+)(?: <[^>]*>)?", option, message.replace("-n <N>", "limit"))
