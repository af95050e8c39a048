"""Stopping: by how many seconds a run outlasts its time limit, in each phase and on each back end."""

import gzip
import itertools
import tempfile
from collections.abc import Iterator
from pathlib import Path

import harness

LIMITS = (0.3, 1.0, 3.0)
HEAD = "language ESSENCE' 1.0\nfind x : matrix indexed by [int(1..2000)] of int(1..60)\nsuch that\n"


def pigeons(holes: int) -> str:
    """One pigeon too many."""
    seats = [[pigeon * holes + hole + 1 for hole in range(holes)] for pigeon in range(holes + 1)]
    clauses = [" ".join(map(str, row)) for row in seats]
    for one, other in itertools.combinations(seats, 2):
        clauses += [f"-{a} -{b}" for a, b in zip(one, other, strict=True)]
    return f"p cnf {seats[-1][-1]} {len(clauses)}\n" + "".join(f"{clause} 0\n" for clause in clauses)


def cases(folder: Path) -> Iterator[tuple[str, harness.Command]]:
    def file(name: str, text: str) -> Path:
        (folder / name).write_bytes(gzip.compress(text.encode(), 1) if name.endswith(".gz") else text.encode())
        return folder / name

    yield "Reading 4 million clauses", [file("large.cnf.gz", pigeons(200))]
    items = [f"var 1..1000: x{i};" for i in range(1001)]
    items += [f"constraint int_ne(x{i}, x{j});" for i, j in itertools.combinations(range(1001), 2)]
    yield "Reading FlatZinc", [file("large.fzn", "\n".join([*items, "solve satisfy;"]))]
    yield "Unrolling", [file("long.eprime", HEAD + "forAll i, j : int(1..1500) . i < j -> x[i] != x[j]")]
    weak = "forAll i : int(1..1998) . (x[i] * x[i+1] + i * x[i+2] * x[i]) % (i + 60) = 3"
    yield "Tabulating", [file("weak.eprime", HEAD + weak), "--tabulate", "paper"]
    hard = file("hard.cnf", pigeons(14))
    solvers = [["--sat", name] for name in ("native", "cadical", "varisat")]
    for solver in [*solvers, ["--sat-command", "sh -c 'sleep 100'"], ["--proof", str(folder / "proof")]]:
        name = solver[1] if solver in solvers else solver[0]
        yield f"Encoding, {name}", ["enigma:40", *solver]
        yield f"Solving, {name}", [hard, *solver]


def main() -> None:
    options = harness.parser(__doc__, limit=20).parse_args()
    harness.header("Phase", *(f"Past {limit} s" for limit in LIMITS))
    with tempfile.TemporaryDirectory() as folder:
        for name, words in cases(Path(folder)):
            command = [options.hallset, "solve", *words, "--json", "--time-limit"]
            runs = [harness.run([*command, limit], options.limit) for limit in LIMITS]
            late = (
                run.seconds - limit if run.summary().get("complete") is False else "ended first"
                for run, limit in zip(runs, LIMITS, strict=True)
            )
            harness.row(name, *late)


if __name__ == "__main__":
    main()
