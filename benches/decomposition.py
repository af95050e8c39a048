"""Lazy decomposition: `auto` with and without it, beside the two pure modes, on models of long sums."""

import os
import random
import tempfile
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

import harness

Sum = tuple[list[tuple[int, int]], str, int]


def count(places: Iterable[int], relation: str, constant: int) -> Sum:
    return [(1, place) for place in places], relation, constant


def essence(size: int, sums: Iterable[Sum], minimised: Iterable[int] = ()) -> str:
    """A model on `size` variables that are 0 or 1."""
    rows = (
        " + ".join(f"{weight} * x[{place}]" for weight, place in terms) + f" {relation} {constant}"
        for terms, relation, constant in sums
    )
    cost = " + ".join(f"x[{place}]" for place in minimised)
    find = f"language ESSENCE' 1.0\nfind x : matrix indexed by [int(0..{size - 1})] of int(0..1)\n"
    return find + (f"minimising {cost}\n" if cost else "") + "such that " + ",\n".join(rows) + "\n"


def tomography(side: int, rng: random.Random) -> Iterator[Sum]:
    picture = [rng.randrange(2) for _ in range(side * side)]
    directions: list[Callable[[int, int], int]] = [lambda i, _: i, lambda _, j: j, int.__add__, int.__sub__]
    for direction in directions:
        lines: dict[int, list[int]] = {}
        for cell in range(side * side):
            lines.setdefault(direction(*divmod(cell, side)), []).append(cell)
        yield from (count(line, "=", sum(picture[cell] for cell in line)) for line in lines.values())


def domination(side: int, limit: int) -> Iterator[Sum]:
    cells = [divmod(cell, side) for cell in range(side * side)]
    for i, j in cells:
        yield count((place for place, (a, b) in enumerate(cells) if abs(a - i) + abs(b - j) <= 1), ">=", 1)
    yield count(range(side * side), "<=", limit)


def models(rng: random.Random) -> Iterator[tuple[str, str]]:
    yield "Tomography", essence(26 * 26, tomography(26, rng))
    weights = [[rng.randrange(100) for _ in range(22)] for _ in range(3)]
    yield "Market split", essence(22, ((list(zip(row, range(22), strict=True)), "=", sum(row) // 2) for row in weights))
    yield "Exact counts", essence(44, (count(rng.sample(range(44), 14), "=", 7) for _ in range(26)))
    yield "Vertex cover", essence(90, (count(rng.sample(range(90), 2), ">=", 1) for _ in range(400)), range(90))
    clauses = [[(rng.choice((-1, 1)), place) for place in rng.sample(range(60), 3)] for _ in range(330)]
    soft = (([*terms, (1, 60 + k)], ">=", 1 - sum(sign < 0 for sign, _ in terms)) for k, terms in enumerate(clauses))
    yield "Max-3-SAT", essence(390, soft, range(60, 390))
    for side, limit in (10, 23), (12, 34):
        yield f"Dominating a grid of side {side}", essence(side * side, domination(side, limit))


def main() -> None:
    options = harness.parser(__doc__, limit=10).parse_args()
    harness.header("Model", "lazy", "eager", "auto without it", "auto")
    ratios = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model.eprime")
        for name, text in models(random.Random(0)):
            path.write_text(text)
            times = []
            for mode, tuning in ("lazy", ""), ("eager", ""), ("auto", "max_decomposed_clauses=0"), ("auto", ""):
                os.environ["HALLSET_TUNE"] = tuning
                command: harness.Command = [options.hallset, "solve", path, "--threads", 1, "--mode", mode]
                runs = (harness.run([*command, "--seed", seed], options.limit) for seed in range(options.seeds))
                times.append(harness.median_seconds(runs))
            ratios.append([time / min(times[:2]) for time in times])
            harness.row(name, *times)
    harness.row("Against the better pure mode", *(harness.geometric_mean(it) for it in zip(*ratios, strict=True)))


if __name__ == "__main__":
    main()
