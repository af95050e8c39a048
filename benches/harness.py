"""What the benchmarks share: timing a command, and summing up times."""

import argparse
import json
import math
import os
import signal
import statistics
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"

Command = Sequence[str | Path | int | float]


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    output: str
    timed_out: bool
    status: int
    processor_seconds: float

    def summary(self) -> dict[str, Any]:
        """The last line of `hallset --json`; empty if the run was cut off."""
        return {} if self.timed_out or not self.output else dict(json.loads(self.output.splitlines()[-1]))


def parser(description: str | None, limit: float) -> argparse.ArgumentParser:
    """The options that every benchmark has."""
    options = argparse.ArgumentParser(description=description)
    options.add_argument("--hallset", type=Path, default=ROOT / "target/release/hallset")
    options.add_argument("--limit", type=float, default=limit, help="seconds for each run")
    options.add_argument("--seeds", type=int, default=3)
    return options


def run(command: Command, limit: float) -> Run:
    """Wall time and peak memory. The command and its children are killed at the limit."""
    with tempfile.TemporaryFile("w+") as output:
        started = time.perf_counter()
        process = subprocess.Popen([str(word) for word in command], stdout=output, start_new_session=True)
        timer = threading.Timer(limit, os.killpg, [process.pid, signal.SIGKILL])
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        timer.cancel()
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        megabytes, busy = usage.ru_maxrss / 1024, usage.ru_utime + usage.ru_stime
        return Run(seconds, megabytes, output.read(), seconds >= limit, process.returncode, busy)


def median_seconds(runs: Iterable[Run]) -> float:
    """A run that was cut off counts as the limit, so the figure is then a lower bound."""
    return statistics.median(run.seconds for run in runs)


def geometric_mean(values: Iterable[float]) -> float:
    return math.exp(statistics.fmean(math.log(value) for value in values))


def row(*cells: object) -> None:
    """Prints a line of a Markdown table."""
    shown = (f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in cells)
    print("| " + " | ".join(shown) + " |", flush=True)


def header(*names: str) -> None:
    print()
    row(*names)
    print("|" + "---|" * len(names))
