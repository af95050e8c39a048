"""Certificates of the MiniZinc suite: how many there are, what logging costs, and what checking them takes.

The search without its log is that of `--certificate` with `logs_certificates=false`. It is told which of the LP's
rows the logged run could not derive, so the two have the same conflicts. Times and limits are processor seconds.
"""

import csv
import os
import re
import shutil
import statistics
import tempfile
from dataclasses import dataclass
from pathlib import Path

import harness
from strategies import flatten

# The wall time that a run gets for each processor second, as the machine may be busy.
PATIENCE = 10
# A solve that takes fewer seconds than this is run three times, and the least time counts.
MIN_STEADY_SECONDS = 2


@dataclass(frozen=True)
class Certified:
    seconds: float
    cost: float
    is_same_search: bool
    megabytes: float
    # None if the checker has not finished.
    checking: float | None


def limited(command: harness.Command, limit: float, is_quiet: bool = False) -> harness.Run:
    script = f'ulimit -t {limit:.0f}; exec "$@"' + (" 2>/dev/null" if is_quiet else "")
    return harness.run(["sh", "-c", script, "sh", *command], PATIENCE * limit)


def without_log(stem: Path) -> str:
    """The tunables that repeat the search behind this certificate."""
    with stem.with_suffix(".pbp").open() as proof:
        rows = [line.split()[-1] for line in proof if line.startswith("% the LP does without row")]
    return f"logs_certificates=false,underived_lp_rows={'+'.join(rows)}"


def solve(command: harness.Command, limit: float, tunables: str = "") -> harness.Run | None:
    """None if it was stopped at the limit. Any other failure ends the benchmark."""
    tune = f"HALLSET_TUNE={os.environ.get('HALLSET_TUNE', '')},{tunables}"
    # A run without its log warns that it has written no certificate.
    runs = [limited(["env", tune, *command], limit, is_quiet=bool(tunables))]
    while len(runs) < 3 and runs[-1].status == 0 and runs[0].processor_seconds < MIN_STEADY_SECONDS:
        runs.append(limited(["env", tune, *command], limit, is_quiet=bool(tunables)))
    if runs[-1].status > 0:
        raise SystemExit(f"{command} has failed")
    return min(runs, key=lambda run: run.processor_seconds) if runs[-1].status == 0 else None


def check(stem: Path, answer: str, limit: float) -> float | None:
    """The checker's time. A proof that it rejects, or one of another answer, ends the benchmark."""
    run = limited(["veripb", f"{stem}.opb", f"{stem}.pbp"], limit)
    if run.status < 0:
        return None
    # A maximum is stated as the minimum of its negation.
    verdicts = {"SAT": "SATISFIABLE", "UNSAT": "UNSATISFIABLE|BOUNDS INF <= obj <= INF"}
    verdict = verdicts.get(answer.upper(), rf"BOUNDS (?P<best>-?{answer.lstrip('-')}) <= obj <= (?P=best)")
    if not re.search(f"^s VERIFIED ({verdict})$", run.output, re.MULTILINE):
        raise SystemExit(f"the checker does not confirm {answer}: {run.output}")
    return run.processor_seconds


def measure(hallset: Path, fzn: Path, answer: str, limit: float, check_limit: float) -> Certified | None:
    with tempfile.TemporaryDirectory() as folder:
        stem = Path(folder, "it")
        command: harness.Command = [hallset, "solve", fzn, "--json", "--certificate", stem]
        logged = solve(command, limit)
        if not logged or not (plain := solve(command, 2 * limit, without_log(stem))):
            harness.row(fzn.stem, f"> {limit:.0f}" if not logged else logged.processor_seconds, *[""] * 6)
            return None
        conflicts = [run.summary()["statistics"]["conflicts"] for run in (logged, plain)]
        sizes = [stem.with_suffix(suffix).stat().st_size / 1e6 for suffix in (".opb", ".pbp")]
        checking = check(stem, answer, check_limit) if check_limit else None
    times = [run.processor_seconds for run in (logged, plain)]
    shown = " / ".join(map(str, dict.fromkeys(conflicts)))
    harness.row(fzn.stem, *times, times[0] / times[1], shown, *sizes, checking or f"> {check_limit:.0f}")
    return Certified(times[0], times[0] / times[1], conflicts[0] == conflicts[1], sum(sizes), checking)


def summarize(results: list[Certified], total: int) -> None:
    checks = [it.checking for it in results if it.checking is not None]
    same = [it.cost for it in results if it.is_same_search]
    sizes = [it.megabytes for it in results]
    print(f"\n{len(results)} of {total} have a certificate, and the checker has finished {len(checks)}.")
    if same:
        print(f"Logging costs {harness.geometric_mean(same):.2f} times, on the {len(same)} with equal conflicts;")
        print(f"{harness.geometric_mean(it.cost for it in results):.2f} times on all.")
        print(f"Files: median {statistics.median(sizes):.0f} MB, largest {max(sizes):.0f} MB.")
    if checks:
        slowness = harness.geometric_mean(it.checking / it.seconds for it in results if it.checking)
        print(f"Checking: median {statistics.median(checks):.1f} s, and {slowness:.1f} times the solve.")


def main() -> None:
    parser = harness.parser(__doc__, 60)
    parser.add_argument("--suite", type=Path, default=harness.SHARED / "instances/minizinc/suite.tsv")
    parser.add_argument("--check-limit", type=float, default=60, help="seconds for the checker; 0 leaves it out")
    parser.add_argument("--flat", type=Path, help="a folder that keeps the FlatZinc files between runs")
    parser.add_argument("--only", default="", help="a regular expression on the instance's name")
    options = parser.parse_args()
    with options.suite.open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    cases = {"-".join(Path(row["data"] or row["model"]).with_suffix("").parts[1:]): row for row in rows}
    cases = {name: row for name, row in cases.items() if re.search(options.only, name)}
    hallset, results = options.hallset.resolve(), []
    harness.header("Instance", "Logged", "Unlogged", "Ratio", "Conflicts", "OPB, MB", "Proof, MB", "Checker")
    with tempfile.TemporaryDirectory() as folder:
        for name, row in sorted(cases.items()):
            fzn = Path(options.flat or folder, f"{name}.fzn")
            if not fzn.exists():
                files = [str(options.suite.parent / row[key]) for key in ("model", "data") if row[key]]
                shutil.move(flatten(hallset, files, Path(folder)), fzn)
            results.append(measure(hallset, fzn, row["answer"], options.limit, options.check_limit))
    summarize([it for it in results if it], len(cases))


if __name__ == "__main__":
    main()
