"""Plain CNF beside CaDiCaL: the native engine against its search, and `encode` against its parser."""

import argparse
import random
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import harness


def random_cnf(width: int, variables: int, ratio: float, seed: int) -> str:
    rng = random.Random(seed)
    clauses = [rng.sample(range(1, variables + 1), width) for _ in range(round(ratio * variables))]
    lines = (" ".join(str(rng.choice((-1, 1)) * variable) for variable in clause) + " 0\n" for clause in clauses)
    return f"p cnf {variables} {len(clauses)}\n" + "".join(lines)


def square(options: argparse.Namespace, folder: Path, order: int, holes: int, seed: int) -> Path:
    path = folder / f"qwh-{order}-{holes}-{seed}.pls"
    generate = [options.hallset, "generate", "qwh", "--order", order, "--holes", holes, "--seed", seed]
    path.write_text(harness.run(generate, 60).output)
    return path


def formulas(options: argparse.Namespace, folder: Path) -> Iterator[tuple[str, Path]]:
    cnf, examples = folder / "formula.cnf", harness.ROOT / "examples/essence"
    if options.part == "random":
        for seed in range(options.seeds):
            for width, variables, ratio in (3, 250, 4.26), (3, 400, 4.1), (4, 90, 9.93):
                cnf.write_text(random_cnf(width, variables, ratio, seed))
                yield f"random {width}-SAT, {variables} variables, seed {seed}", cnf
        return
    exported: list[harness.Command] = [
        ["enigma:7", "--objective-bound", 276],
        ["queens-domination:10", "--objective-bound", 4],
        ["queens-domination:11", "--objective-bound", 4],
        ["queens-domination:8", "--objective-bound", 4, "--encoding", "nvalue=pyramid"],
    ]
    for model, values in (
        ("langford", {"n": 13, "copies": 3}),
        ("langford", {"n": 14, "copies": 3}),
        ("coprime", {"k": 22}),
    ):
        parameters = folder / ("-".join(map(str, values.values())) + ".param")
        parameters.write_text("".join(f"letting {name} = {value}\n" for name, value in values.items()))
        exported.append([examples / f"{model}.eprime", parameters])
    exported += [[square(options, folder, 38, 470, seed)] for seed in range(options.seeds)]
    for arguments in exported:
        if harness.run([options.hallset, "encode", *arguments, "-o", cnf], 60).status:
            sys.exit(f"cannot encode {arguments}")
        yield " ".join(Path(str(word)).name for word in arguments), cnf


def solving(options: argparse.Namespace, folder: Path) -> None:
    harness.header("Formula", "Native", "CaDiCaL")
    ratios = []
    for name, cnf in formulas(options, folder):
        commands: list[harness.Command] = [[options.hallset, "solve", cnf, "--sat", "native"], ["cadical", "-q", cnf]]
        ours, theirs = (harness.run(command, options.limit) for command in commands)
        if len({run.output.splitlines()[0] for run in (ours, theirs) if not run.timed_out}) > 1:
            sys.exit(f"{name}: the verdicts differ")
        ratios.append(ours.seconds / theirs.seconds)
        harness.row(name, ours.seconds, theirs.seconds)
    harness.row("Native over CaDiCaL", harness.geometric_mean(ratios), "")


def writing(options: argparse.Namespace, folder: Path) -> None:
    harness.header("Encoding", "MB", "`encode`", "CaDiCaL's parsing")
    cnf = folder / "large.cnf"
    for encoding, order in ("dual", 70), ("pairwise", 40):
        problem = square(options, folder, order, order * order, 0)
        encode = [options.hallset, "encode", problem, "-o", cnf, "--encoding", f"alldifferent={encoding}"]
        parse: harness.Command = ["cadical", "-q", "--plain", "--lucky=0", "-d", 0, cnf]
        times = [harness.median_seconds(harness.run(it, 60) for _ in range(options.seeds)) for it in (encode, parse)]
        harness.row(f"empty square of order {order}, {encoding}", cnf.stat().st_size >> 20, *times)


def main() -> None:
    parser = harness.parser(__doc__, limit=20)
    parser.add_argument("part", choices=["exported", "random", "writing"])
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        (writing if options.part == "writing" else solving)(options, Path(folder))


if __name__ == "__main__":
    main()
