"""The Python package: building a model beside OR-Tools, solving beside the command, and how soon a solve stops.

Run it with a Python that has the release wheel and `ortools`. `--hallset` is the command to compare with.
"""

import gc
import os
import signal
import statistics
import sys
import threading
import time
from collections.abc import Callable

import hallset
from ortools.sat.python import cp_model

from harness import parser, run

PROBLEMS = ["enigma:250", "queens-domination:13", "enigma:4"]
SOLVE = """
import sys, hallset
result = hallset.load(sys.argv[1]).solve(threads=1)
print('{"statistics": {"conflicts": %d}}' % result.statistics["conflicts"])
"""


def build_hallset(size: int) -> hallset.Model:
    """One call for each variable and each constraint, as for OR-Tools."""
    model = hallset.Model()
    x = [model.int_var(0, 100) for _ in range(size)]
    for i in range(size):
        model.post(x[i] + 2 * x[i - 1] - x[i - 7] <= 150)
    model.maximize(sum(x))
    return model


def build_or_tools(size: int) -> cp_model.CpModel:
    model = cp_model.CpModel()
    x = [model.new_int_var(0, 100, "") for _ in range(size)]
    for i in range(size):
        model.add(x[i] + 2 * x[i - 1] - x[i - 7] <= 150)
    model.maximize(sum(x))
    return model


def processor_seconds(build: Callable[[int], object], size: int) -> float:
    gc.collect()
    start = time.process_time()
    model = build(size)
    seconds = time.process_time() - start
    del model
    return seconds


def lateness(model: hallset.Model, options: hallset.Options, delay: float, by_signal: bool) -> float:
    """How long after a time limit, or after Ctrl-C, the caller has control again."""
    start = time.perf_counter()
    if by_signal:
        threading.Timer(delay, os.kill, [os.getpid(), signal.SIGINT]).start()
    try:
        model.solve(**(options | hallset.Options(time_limit=None if by_signal else delay)))
    except KeyboardInterrupt:
        assert by_signal
    seconds = time.perf_counter() - start - delay
    # What is left of the solve should not disturb the next one.
    while len(os.listdir("/proc/self/task")) > IDLE_THREADS:
        time.sleep(0.05)
    return seconds


IDLE_THREADS = len(os.listdir("/proc/self/task"))


def main() -> None:
    arguments = parser(__doc__, limit=120).parse_args()
    repeats = range(arguments.seeds)
    ours, theirs = (
        statistics.median(processor_seconds(build, 100_000) for _ in repeats)
        for build in (build_hallset, build_or_tools)
    )
    print(f"building 100,000: {ours:.2f} s, OR-Tools {theirs:.2f} s", flush=True)

    for problem in PROBLEMS:
        command = [arguments.hallset, "solve", problem, "--json", "--threads=1"]
        pairs = [
            [run(it, arguments.limit) for it in ([sys.executable, "-c", SOLVE, problem], command)] for _ in repeats
        ]
        assert len({it.summary()["statistics"]["conflicts"] for pair in pairs for it in pair}) == 1
        ours, theirs = (min(it.processor_seconds for it in runs) for runs in zip(*pairs, strict=True))
        print(f"{problem}: {ours:.3f} s, command {theirs:.3f} s, ratio {ours / theirs:.3f}", flush=True)

    model = build_hallset(1_000_000)
    routes: list[hallset.Options] = [{}, {"mode": "eager", "encoding": "linear=adder"}]
    for by_signal in (False, True):
        worst = max(lateness(model, options, delay, by_signal) for options in routes for delay in (0.1, 1, 3))
        print(f"{'Ctrl-C' if by_signal else 'time limit'}: at most {worst:.2f} s late", flush=True)


if __name__ == "__main__":
    main()
