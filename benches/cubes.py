"""Cubes beside a single run on one thread: the total work, and the speed-up that it projects.

Times are processor seconds. Parts run one to a core, but those of an optimisation run all at once, so that a
bound reaches each about as far into its work as on a cluster; they then pay for sharing the caches. The
projection is the single run's time over the longest part's. It leaves out queueing, and the delays of a shared
file system.
"""

import argparse
import os
import random
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import harness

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


def compare(name: str, folder: Path, options: argparse.Namespace) -> None:
    def hallset(*words: str | Path | float) -> harness.Run:
        return harness.run([options.hallset, *words], options.limit)

    family, size = name.split(":")
    problem, cubes = FAMILIES[family](folder, int(size)), folder / "cubes"
    single = hallset("solve", *problem, "--threads", 1, "--json")
    split = hallset("cubes", "split", *problem, "--parts", options.parts, "-o", cubes)
    with ThreadPoolExecutor(options.parts if answer(single).startswith("optimal") else os.cpu_count()) as pool:
        parts = list(pool.map(lambda part: hallset("cubes", "solve", cubes, "--part", part), range(options.parts)))
    collect = hallset("cubes", "collect", cubes, "--json")
    if answer(collect) != answer(single):
        sys.exit(f"{name}: the parts say {answer(collect)}, and the single run {answer(single)}")
    alone, serial = single.processor_seconds, split.processor_seconds + collect.processor_seconds
    times = [part.processor_seconds for part in parts]
    ratios = (serial + sum(times)) / alone, alone / max(times), alone / (serial + max(times))
    harness.row(name, answer(single), alone, serial, sum(times), max(times), *ratios)


def main() -> None:
    parser = harness.parser(__doc__, limit=600)
    parser.add_argument("--parts", type=int, default=64)
    parser.add_argument(
        "problems", nargs="*", default=["langford:16", "golomb:10", "latin:3"], help=f"FAMILY:SIZE, of {[*FAMILIES]}"
    )
    options = parser.parse_args()
    seconds = "Single run", "Split and collect", "All parts", "Longest part"
    ratios = "Total work", "Projected speed-up", "Projection with split and collect"
    harness.header("Problem", "Answer", *seconds, *ratios)
    for name in options.problems:
        with tempfile.TemporaryDirectory() as folder:
            compare(name, Path(folder), options)


if __name__ == "__main__":
    main()
