"""Comparing encodings. The rows are plain dictionaries, so `pandas.DataFrame(rows)` takes them.

The modules that only a study needs are imported late, because each start of the command imports this file.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal

from . import _native, _options
from ._errors import Error, InvalidOptionsError
from ._options import Options
from ._running import warn
from ._types import Path, Record

if TYPE_CHECKING:
    from typing_extensions import Unpack

_BAD_USAGE = 2
_TEXT_COLUMNS = {"problem", "configuration", "status", "encodings", "host", "message", "constraint", "encoding"}


def encodings(*, propagators: bool = False) -> dict[str, list[str]]:
    """For each kind of constraint, the names of its encodings as clauses, and of its `propagators` too if asked."""
    names: dict[str, list[str]] = {}
    for constraint, name, is_propagator in _native.encodings():
        if propagators or not is_propagator:
            names.setdefault(constraint, []).append(name)
    return names


def sweep(
    constraints: str | Iterable[str],
    *,
    variables: Iterable[int] | None = None,
    values: Iterable[int] | None = None,
    seed: int = 0,
) -> list[Record]:
    """The rows of `hallset sizes --sweep`: how each encoding of these constraints grows, and how much it prunes."""
    grid = {"variables": variables, "values": values}
    words = _options.flags({name: ",".join(map(str, sizes)) for name, sizes in grid.items() if sizes is not None})
    words += [f"--seed={seed}", *(f"--sweep={name}" for name in _several(constraints))]
    return _rows(lambda folder: ["sizes", *words, f"--csv={os.path.join(folder, 'sizes.csv')}"], None, "sizes.csv")


def compare(
    problems: Path | Iterable[Path],
    *,
    param: Path | Iterable[Path] = (),
    vary: str | Iterable[str] | Mapping[str, Iterable[str]] = (),
    seeds: int | None = None,
    jobs: int | None = None,
    memory_limit: int | None = None,
    count: bool = False,
    labels: Literal["auto", "yes", "no"] | None = None,
    output: Path | None = None,
    **options: Unpack[Options],
) -> list[Record]:
    """Runs `hallset compare` on files or built-in problems, and returns the rows of its `runs.csv`.

    `vary` is written as for the command, or as in `{"at-most-k": ["totalizer", "network"]}`. With an `output` folder
    the study is kept, with its report, and a later call extends it.
    """
    _options.check("compare", options, _options.FOR_COMPARE)
    if isinstance(vary, Mapping):
        vary = [f"{what}={','.join(_several(names))}".removesuffix("=") for what, names in vary.items()]
    own = {"seeds": seeds, "jobs": jobs, "memory_limit": memory_limit, "count": count, "labels": labels}
    words = _options.flags({**own, **options})
    words += [f"--vary={what}" for what in _several(vary)] + [f"--param={path}" for path in _several(param)]
    return _rows(
        lambda folder: ["compare", *words, f"--output={folder}", "--", *_several(problems)], output, "runs.csv"
    )


def _several(words: Path | Iterable[Path]) -> list[str]:
    if not isinstance(words, (Iterable, os.PathLike)):
        raise TypeError(f"expected names or files, not {type(words).__name__}; a study runs each in a new process")
    return [os.fsdecode(word) for word in ([words] if isinstance(words, (str, os.PathLike)) else words)]


def _rows(command: Callable[[str], list[str]], output: Path | None, name: str) -> list[Record]:
    """Runs the command for a folder, and reads the file that it leaves there."""
    import csv
    import tempfile

    with tempfile.TemporaryDirectory() as scratch:
        folder = os.path.join(scratch, "study") if output is None else os.fsdecode(output)
        if output is None:
            os.mkdir(folder)
        _run_command(command(folder))
        with open(os.path.join(folder, name), newline="", encoding="utf-8") as file:
            return [{column: _cell(column, text) for column, text in row.items()} for row in csv.DictReader(file)]


def _cell(column: str, text: str) -> Any:
    if column in _TEXT_COLUMNS:
        # The apostrophe keeps a spreadsheet from taking the text for a formula.
        return text.removeprefix("'")
    if text in ("", "too large"):
        return None
    return int(text) if text.lstrip("-").isdigit() else float(text)


def _run_command(words: list[str]) -> None:
    import subprocess

    with subprocess.Popen(
        [_own_command(), *words],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        errors="replace",
    ) as process:
        try:
            remarks = process.communicate()[1]
        except BaseException:
            # It ends its runs, and keeps the rows that it has.
            process.terminate()
            process.communicate()
            raise
    if process.returncode != 0:
        cause = (
            remarks.partition("error: ")[2].partition("\n\n")[0]
            or f"hallset ended with {process.returncode}: {remarks}"
        )
        raise (InvalidOptionsError if process.returncode == _BAD_USAGE else Error)(
            _options.in_python_terms(cause.strip())
        )
    warn(line for line in remarks.splitlines() if line.startswith("warning: "))


def _own_command() -> str:
    """The `hallset` that was installed with this package, which need not be on the path."""
    import importlib.metadata

    package = os.path.dirname(__file__)
    recorded = [str(file.locate()) for file in importlib.metadata.files("hallset") or [] if file.parts[0] == ".."]
    # `pip install --target` records a wrong place for its scripts.
    for path in [*recorded, os.path.join(package, os.pardir, "bin", "hallset")]:
        if os.path.basename(path) in ("hallset", "hallset.exe") and os.path.isfile(path):
            return path
    raise Error("the `hallset` command of this package is missing; install the package again")
