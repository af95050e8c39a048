"""Listing every solution of the models in `models/listing/`, beside Gecode, and on two threads.

MiniZinc flattens each model for each solver, and only the solver is timed. The numbers of solutions must agree.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import harness
from harness import Command


def flatten(model: Path, solver: Path | str, target: Path) -> Path:
    subprocess.run(["minizinc", "--solver", solver, "-c", "--no-output-ozn", model, "-o", target], check=True)
    return target


def main() -> None:
    parser = harness.parser(__doc__, limit=60)
    parser.add_argument("--threads", type=int, nargs="+", default=[1, 2])
    options = parser.parse_args()
    ours = options.hallset.with_name("fzn-hallset")
    harness.header("Model", "Solutions", "Gecode", *(f"hallset, `-p {count}`" for count in options.threads))
    ratios = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        harness.run([options.hallset, "minizinc", "install", "--dir", folder], options.limit)
        for model in sorted((Path(__file__).parent / "models/listing").glob("*.mzn")):
            fzn = flatten(model, folder / "hallset.msc", folder / "hallset.fzn")
            commands: list[Command] = [["fzn-gecode", "-a", flatten(model, "gecode", folder / "gecode.fzn")]]
            commands += [[ours, "-a", "-p", threads, fzn] for threads in options.threads]
            seconds, counts = [], set()
            for command in commands:
                times = []
                for _ in range(options.seeds):
                    run = harness.run(command, options.limit)
                    times.append(run.seconds)
                    counts |= set() if run.timed_out else {run.output.count("----------")}
                seconds.append(min(times))
            if len(counts) != 1:
                sys.exit(f"{model}: the numbers of solutions are {counts}")
            ratios.append([time / seconds[0] for time in seconds])
            harness.row(model.stem, counts.pop(), *seconds)
    harness.row("Share of Gecode's time", "", *(harness.geometric_mean(it) for it in zip(*ratios, strict=True)))


if __name__ == "__main__":
    main()
