"""Cubes beside a single run on one thread: the total work, and the speed-up that it projects.

Times are processor seconds. The single run has one core, and meanwhile the parts take short turns on another. So
both meet the same noise, and a bound reaches each part about as far into its work as on a cluster. The projection
is the single run's time over the longest part's. It leaves out queueing, and the delays of a shared file system.
"""

import argparse
import os
import random
import select
import signal
import statistics
import subprocess
import sys
import tempfile
from collections import deque
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import harness

TURN_SECONDS = 0.05

GOLOMB = """language ESSENCE' 1.0
letting n = {marks}
find mark : matrix indexed by [int(1..n)] of int(0..n * n)
minimising mark[n]
such that
    mark[1] = 0,
    forAll i : int(2..n) . mark[i - 1] < mark[i],
    allDiff([mark[j] - mark[i] | i : int(1..n), j : int(i + 1..n)]),
    mark[2] - mark[1] < mark[n] - mark[n - 1]
"""


def written(path: Path, text: str) -> Path:
    path.write_text(text)
    return path


def random_formula(folder: Path, variables: int) -> harness.Command:
    """3-SAT with 4.4 clauses a variable, which is past the threshold."""
    draw, clauses = random.Random(0), variables * 44 // 10
    lines = [f"p cnf {variables} {clauses}"]
    for _ in range(clauses):
        lits = [variable * draw.choice((1, -1)) for variable in draw.sample(range(1, variables + 1), 3)]
        lines.append(" ".join(map(str, [*lits, 0])))
    return [written(folder / "random.cnf", "\n".join(lines) + "\n")]


def golomb_ruler(folder: Path, marks: int) -> harness.Command:
    return [written(folder / "golomb.eprime", GOLOMB.format(marks=marks))]


def latin_squares(folder: Path, givens: int) -> harness.Command:
    """Of order 6, with the first row's first cells given."""
    cells = [str(cell + 1) if cell < givens else "." for cell in range(36)]
    rows = (" ".join(cells[start : start + 6]) + "\n" for start in range(0, 36, 6))
    return [written(folder / "square.txt", "".join(rows)), "--count"]


def langford(folder: Path, numbers: int) -> harness.Command:
    """With three copies of each number."""
    parameters = written(folder / "langford.param", f"letting n = {numbers}\nletting copies = 3\n")
    return [harness.ROOT / "examples/essence/langford.eprime", parameters]


def queen_domination(_: Path, n: int) -> harness.Command:
    return [f"queens-domination:{n}"]


FAMILIES: dict[str, Callable[[Path, int], harness.Command]] = {
    "3-sat": random_formula,
    "golomb": golomb_ruler,
    "latin": latin_squares,
    "langford": langford,
    "queens": queen_domination,
}


def answer(run: harness.Run) -> str:
    end = run.summary()
    if not end.get("complete"):
        sys.exit("a run did not finish; raise --limit")
    if end["status"] == "optimal":
        return f"optimal: {end['objective']}"
    return f"{end['solutions']} solutions" if end["solutions"] else "unsatisfiable"


def in_turns(commands: Iterable[harness.Command], limit: float) -> list[float]:
    """Runs one process at a time until all have ended, and returns their times. Each has `limit` seconds of turns."""
    unstarted, times = deque(commands), []
    paused: deque[tuple[subprocess.Popen[bytes], float]] = deque()
    try:
        while unstarted or paused:
            if unstarted:
                words = [str(word) for word in unstarted.popleft()]
                paused.appendleft((subprocess.Popen(words, stdout=subprocess.DEVNULL), limit))
            process, left = paused[0]
            os.kill(process.pid, signal.SIGCONT)
            with open(os.pidfd_open(process.pid)) as end:
                has_ended = select.select([end], [], [], TURN_SECONDS)[0]
            if has_ended:
                _, status, usage = os.wait4(process.pid, 0)
                process.returncode = os.waitstatus_to_exitcode(status)
                times.append(usage.ru_utime + usage.ru_stime)
            elif left > 0:
                os.kill(process.pid, signal.SIGSTOP)
                paused.append((process, left - TURN_SECONDS))
            else:
                sys.exit("a part did not finish; raise --limit")
            paused.popleft()
    finally:
        for process, _ in paused:
            process.kill()
    return times


def compare(name: str, seed: int, options: argparse.Namespace) -> tuple[str, list[float]]:
    """The answer, and the figures of a row."""

    def hallset(*words: str | Path | float) -> harness.Run:
        return harness.run([options.hallset, *words], options.limit)

    family, size = name.split(":")
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(1) as pool:
        problem, cubes = [*FAMILIES[family](Path(folder), int(size)), "--seed", seed], Path(folder) / "cubes"
        running = pool.submit(hallset, "solve", *problem, "--threads", 1, "--json")
        split = hallset("cubes", "split", *problem, "--parts", options.parts, "-o", cubes)
        parts = ([options.hallset, "cubes", "solve", cubes, "--part", part] for part in range(options.parts))
        times = in_turns(parts, options.limit)
        collect, single = hallset("cubes", "collect", cubes, "--json"), running.result()
    if answer(collect) != answer(single):
        sys.exit(f"{name}: the parts say {answer(collect)}, and the single run {answer(single)}")
    alone, serial = single.processor_seconds, split.processor_seconds + collect.processor_seconds
    ratios = (serial + sum(times)) / alone, alone / max(times), alone / (serial + max(times))
    return answer(single), [alone, serial, sum(times), max(times), *ratios]


def main() -> None:
    parser = harness.parser(__doc__, limit=3600)
    parser.add_argument("--parts", type=int, default=64)
    parser.add_argument(
        "problems", nargs="*", default=["langford:16", "golomb:11", "latin:3"], help=f"FAMILY:SIZE, of {[*FAMILIES]}"
    )
    options = parser.parse_args()
    seconds = "Single run", "Split and collect", "All parts", "Longest part"
    ratios = "Total work", "Projected speed-up", "Projection with split and collect"
    harness.header("Problem", "Seed", "Answer", *seconds, *ratios)
    for name in options.problems:
        rows = []
        for seed in range(options.seeds):
            result, figures = compare(name, seed, options)
            harness.row(name, seed, result, *figures)
            rows.append(figures)
        harness.row(name, "median", result, *map(statistics.median, zip(*rows, strict=True)))


if __name__ == "__main__":
    main()
