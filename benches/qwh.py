"""Quasigroups with holes: the published instances, and fresh ones beside the peers."""

import argparse
import itertools
import random
import sys
import tempfile
from pathlib import Path

import harness
import latin
from harness import Command, Run

PAPER = ["30.316", "30.320", "60.1440", "60.1620", "70.2450", "70.2940"]
OPEN = ["33.381", "35.405", "40.528", "40.544", "40.560", "50.825.bal"]
HARDEST = ["60.1152.bal", "60.1080.bal", "50.750.bal"]
# The order, the holes, and whether they are balanced.
LARGE = [(45, 640, False), (50, 770, False), (55, 915, False), (60, 1080, False)]
LARGE += [(45, 700, True), (50, 850, True), (55, 1020, True), (60, 1200, True)]
TIGHT = [(30, 305, True), (33, 363, True), (36, 415, True), (40, 490, True), (35, 385, False), (40, 475, False)]


def published(name: str) -> Path:
    order, holes = name.split(".", 1)
    return harness.SHARED / f"instances/qwh/qwh.order{order}.holes{holes}.pls"


def generate(options: argparse.Namespace, path: Path, order: int, holes: int, is_balanced: bool, seed: int) -> None:
    command = [options.hallset, "generate", "qwh", "--order", order, "--holes", holes, "--seed", seed]
    path.write_text(harness.run(command + ["--balanced"] * is_balanced, 60).output)


def solve(options: argparse.Namespace, path: Path, flags: Command, seeds: int) -> list[Run]:
    command = [options.hallset, "solve", path, "--json", *flags]
    runs = [harness.run([*command, "--seed", seed], options.limit) for seed in range(seeds)]
    if any(run.summary().get("status") != "satisfiable" for run in runs if not run.timed_out):
        sys.exit(f"{path}: no completion was found")
    return runs


def table_of(options: argparse.Namespace, names: list[str], settings: dict[str, Command]) -> None:
    harness.header("Instance", *settings)
    for name in names:
        results = [solve(options, published(name), flags, options.seeds) for flags in settings.values()]
        cells = (f"{harness.median_seconds(runs):.2f} s ({sum(not run.timed_out for run in runs)})" for runs in results)
        harness.row(name, *cells)


def fresh(options: argparse.Namespace) -> None:
    """The phase transition lies near 1.6·n^1.55 holes (Achlioptas, Gomes, Kautz and Selman)."""
    harness.header("Order", "Holes", "hallset", "CaDiCaL", "CP-SAT")
    ratios = []
    with tempfile.TemporaryDirectory() as folder:
        square, cnf = Path(folder, "square.pls"), Path(folder, "square.cnf")
        for order, looseness in [(order, looseness) for order in (30, 35, 40, 45, 55) for looseness in (1.65, 2.1)]:
            holes = round(looseness * order**1.55)
            generate(options, square, order, holes, False, seed=holes)
            cnf.write_text(latin.textbook_cnf(latin.read(square)))
            ours = harness.median_seconds(solve(options, square, ["--threads", 1], options.seeds))
            cadical = harness.run(["cadical", "-q", "-n", cnf], options.limit).seconds
            peer = harness.run([sys.executable, latin.__file__, square], options.limit + 1)
            cp_sat = options.limit if peer.timed_out else float(peer.output)
            ratios.append((ours / cadical, ours / cp_sat))
            harness.row(order, holes, ours, cadical, cp_sat)
    harness.row("hallset's share", "", "", *(harness.geometric_mean(column) for column in zip(*ratios, strict=True)))


def against_baseline(options: argparse.Namespace) -> None:
    """Squares as near the phase transition as both builds can complete. Each time is a mean over the seeds."""
    harness.header("Order", "Holes", "Balanced", "hallset", "Baseline")
    ratios = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "square.pls")
        for order, holes, is_balanced in LARGE:
            generate(options, path, order, holes, is_balanced, seed=holes)
            times = []
            for program in options.hallset, options.baseline:
                runs = solve(argparse.Namespace(hallset=program, limit=options.limit), path, [], options.seeds)
                times.append(sum(run.seconds for run in runs) / len(runs))
            ratios.append(times[0] / times[1])
            harness.row(order, holes, "yes" if is_balanced else "no", *times)
    harness.row("hallset's share", "", "", "", harness.geometric_mean(ratios))


def impossible(options: argparse.Namespace) -> None:
    """Squares near the threshold, with one hole filled at random. Many then have no completion.

    Those that Kissat refutes in under a tenth of a second, or that neither solver refutes, are left out.
    """
    harness.header("Order", "Holes", "Seed", "hallset", "Kissat")
    ratios = []
    with tempfile.TemporaryDirectory() as folder:
        path, cnf = Path(folder, "square.pls"), Path(folder, "square.cnf")
        for (order, holes, is_balanced), seed in itertools.product(TIGHT, range(options.seeds)):
            generate(options, path, order, holes, is_balanced, seed)
            square, rng = latin.read(path), random.Random(seed)
            (row, column), symbols = max(latin.candidates(square).items(), key=lambda hole: len(hole[1]))
            square[row][column] = rng.choice(symbols)
            path.write_text(f"order {order}\n" + "".join(" ".join(map(str, line)) + "\n" for line in square))
            cnf.write_text(latin.textbook_cnf(square))
            ours = harness.run([options.hallset, "solve", path, "--json", "--threads", 1], options.limit)
            if ours.summary().get("status") == "satisfiable":
                continue
            theirs = harness.run(["kissat", "-n", cnf], options.limit)
            is_refuted = "UNSATISFIABLE" in theirs.output
            if not (is_refuted or theirs.timed_out or ours.timed_out):
                sys.exit(f"the verdicts differ at order {order}, seed {seed}")
            if theirs.seconds >= 0.1 and (is_refuted or not ours.timed_out):
                ratios.append(ours.seconds / theirs.seconds)
                harness.row(order, holes, seed, ours.seconds, theirs.seconds)
    harness.row("hallset's share", "", "", "", harness.geometric_mean(ratios))


def main() -> None:
    parser = harness.parser(__doc__, limit=20)
    parser.add_argument("part", choices=["paper", "open", "hardest", "fresh", "large", "impossible", "memory"])
    parser.add_argument("--baseline", type=Path, help="for `large`: another build of hallset")
    options = parser.parse_args()
    if options.part == "large" and not options.baseline:
        parser.error("`large` needs --baseline")
    if options.part == "paper":
        table_of(options, PAPER, {"auto": ["--threads", 2], "lazy": ["--mode", "lazy"]})
    elif options.part in ("open", "hardest"):
        table_of(options, OPEN if options.part == "open" else HARDEST, {"auto": ["--threads", 2]})
    elif options.part == "memory":
        harness.header("Mode", "Seconds", "MB")
        for mode in "auto", "lazy":
            [run] = solve(options, published("100.10000"), ["--mode", mode], 1)
            harness.row(mode, run.seconds, run.megabytes)
    else:
        {"fresh": fresh, "large": against_baseline, "impossible": impossible}[options.part](options)


if __name__ == "__main__":
    main()
