#!/usr/bin/env python3
"""Each reader and each compilation at a usual size and at ten times that: processor time and peak memory.

A problem that is solved has a small contradiction that is branched on first, so that no time goes to search.
"""

import argparse
import dataclasses
import gzip
import lzma
import math
import random
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path

from harness import Run, header, parser, row, run

Maker = Callable[[int], str]


def joined(items: Iterable[object], separator: str = ", ") -> str:
    return separator.join(map(str, items))


def square(cells: int) -> list[list[int]]:
    """Complete but for the diagonal, with symbols from 1."""
    order = math.isqrt(cells)
    return [[0 if i == j else (i + j) % order + 1 for j in range(order)] for i in range(order)]


def pls(cells: int) -> str:
    rows = [joined((symbol - 1 for symbol in line), " ") for line in square(cells)]
    return joined([f"order {len(rows)}", *rows], "\n")


def colouring(edges: int) -> str:
    n = round(edges ** (1 / 3))
    pairs = [(i, j, k) for i in range(n) for j in range(n) for k in range(j)]
    lines = [f"e {i * n + j + 1} {i * n + k + 1}\ne {j * n + i + 1} {k * n + i + 1}\n" for i, j, k in pairs]
    givens = [f"f {i * n + j + 1} {it}\n" for i, line in enumerate(square(n * n)) for j, it in enumerate(line) if it]
    return f"p edges {n * n} {2 * len(pairs)}\n" + "".join(lines + givens)


def clauses(count: int, weighted: bool = False) -> str:
    draw, variables = random.Random(0), count // 4
    lines = [joined(draw.sample(range(1, variables + 1), 3), " -") + " 0" for _ in range(count)] + ["1 0", "-1 0"]
    if weighted:
        return joined((f"{'h' if place % 4 or place >= count else 3} {it}" for place, it in enumerate(lines)), "\n")
    return f"p cnf {variables} {len(lines)}\n" + joined(lines, "\n")


def essence(body: str) -> Maker:
    opening = "find p, q : bool find x : matrix indexed by [int(1..n)] of int(0..9) branching on [p] "
    return lambda n: f"letting n = {n} {opening}{body}, p \\/ q, p \\/ !q, !p \\/ q, !p \\/ !q"


def flatzinc(variables: int, top: int, constraints: Iterable[str]) -> str:
    lines = [f"var 1..{top}: x{place};" for place in range(variables)] + ["var bool: p;", "var bool: q;"]
    contradiction = [f"bool_clause({it})" for it in ("[p, q], []", "[p], [q]", "[q], [p]", "[], [p, q]")]
    lines += [f"constraint {it};" for it in [*constraints, *contradiction]]
    return joined(lines, "\n") + "\nsolve :: bool_search([p], input_order, indomain_min, complete) satisfy;"


def listed(n: int) -> str:
    facts = joined(f"x[{i}] + x[{i + 1}] != w[{i}]" for i in range(1, n))
    return essence(f"letting w = [{joined(i % 17 for i in range(n))}] such that {facts}")(n)


# The file's name, the usual size and its unit, and the text.
READERS: list[tuple[str, int, str, Maker]] = [
    ("a.pls", 6500, "cells", pls),
    ("a.csv", 6500, "cells", lambda n: joined(map(joined, square(n)), "\n")),
    ("a.dzn", 6500, "cells", lambda n: f"start = [|{joined(map(joined, square(n)), '|')}|];"),
    ("a.param", 6500, "cells", lambda n: f"letting start = {square(n)}"),
    ("a.col", 200_000, "edges", colouring),
    ("a.cnf", 100_000, "clauses", clauses),
    ("a.cnf.gz", 100_000, "clauses", clauses),
    ("a.cnf.xz", 100_000, "clauses", clauses),
    ("a.wcnf", 100_000, "clauses", lambda n: clauses(n, weighted=True)),
    ("a.fzn", 30_000, "constraints", lambda n: flatzinc(n + 1, 9, (f"int_ne(x{i}, x{i + 1})" for i in range(n)))),
    ("listed.eprime", 20_000, "constraints", listed),
    (
        "logic.eprime",
        10_000,
        "turns",
        essence("such that forAll i : int(3..n) . x[i] = 1 -> x[i-1] < x[i-2] \\/ x[i-1] = 4"),
    ),
    ("tables.eprime", 2_000, "turns", essence("such that forAll i : int(2..n) . (x[i-1] * x[i] + i % 7) % 10 > 2")),
    ("sum.eprime", 20_000, "terms", essence("such that (sum i : int(1..n) . (i % 5 + 1) * (x[i] > 2)) <= n")),
    (
        "index.eprime",
        20_000,
        "turns",
        essence("letting m = [i % 9 | i : int(1..n)] such that forAll i : int(1..n) . x[i] != m[i]"),
    ),
]

# Each is given its variables as a FlatZinc array, their number, and one more variable.
CONSTRAINTS: dict[str, Callable[[str, int, str], str]] = {
    "alldifferent": lambda xs, n, y: f"hallset_all_different({xs})",
    "alldifferent-except": lambda xs, n, y: f"hallset_all_different_except({xs}, 1..{n // 2})",
    "alldifferent-tuples": lambda xs, n, y: f"hallset_all_different_tuples({xs}, {n // 2})",
    "circuit": lambda xs, n, y: f"hallset_circuit({xs}, 1, 0)",
    "cumulative": lambda xs, n, y: f"hallset_cumulative({xs}, {[2] * n}, {[1] * n}, 3)",
    "diffn": lambda xs, n, y: f"hallset_diffn({xs}, {xs}, {[1] * n}, {[1] * n}, 0)",
    "disjunctive": lambda xs, n, y: f"hallset_disjunctive({xs}, {[1] * n}, 0)",
    "element": lambda xs, n, y: f"array_var_int_element({y}, {xs}, x0)",
    "gcc": lambda xs, n, y: f"hallset_global_cardinality({xs}, [1, 2, 3], [{y}, 1, 1])",
    "inverse": lambda xs, n, y: f"hallset_inverse({xs}, 1, {xs}, 1)",
    "lex": lambda xs, n, y: f"hallset_lex_less({xs}, [{joined([y] * n)}])",
    "linear": lambda xs, n, y: f"int_lin_le({[1 + i % 3 for i in range(n)]}, {xs}, {n * n})",
    "max": lambda xs, n, y: f"array_int_maximum({y}, {xs})",
    "nvalue": lambda xs, n, y: f"hallset_nvalue({y}, {xs})",
    "regular": lambda xs, n, y: f"hallset_regular({xs}, 2, 1..3, [1, 2, 1, 2, 0, 1], 1, 1..2)",
    "table": lambda xs, n, y: f"hallset_table({xs}, {[(i * i + i // n) % n + 1 for i in range(n * 20)]}, 20)",
    "value-precedence": lambda xs, n, y: f"hallset_value_precedence([1, 2, 3], {xs})",
}
USUAL_COPIES, SMALL_SCOPE, USUAL_SCOPE = 300, 8, 30


def posted(name: str, copies: int, scope: int) -> str:
    """Copies on variables of their own, each with as many values as its scope is long."""
    starts = range(1, copies * (scope + 1), scope + 1)
    arrays = [(f"[{joined(f'x{first + i}' for i in range(scope))}]", f"x{first + scope}") for first in starts]
    return flatzinc(copies * (scope + 1) + 1, scope, (CONSTRAINTS[name](xs, scope, y) for xs, y in arrays))


def measure(options: argparse.Namespace, path: Path, text: str, *words: str | Path) -> Run:
    """The fastest of a few runs. `time` gives the program's own memory, without that of this script."""
    packers: dict[str, Callable[[bytes], bytes]] = {".gz": gzip.compress, ".xz": lambda it: lzma.compress(it, preset=1)}
    path.write_bytes(packers.get(path.suffix, bytes)(text.encode()))
    peak = path.with_name("peak")
    command = ["/usr/bin/time", "-qf", "%M", "-o", peak, options.hallset, words[0], path, *words[1:]]
    best = min((run(command, options.limit) for _ in range(options.seeds)), key=lambda it: it.processor_seconds)
    megabytes = math.nan if best.timed_out or best.status == 1 else int(peak.read_text()) / 1024
    return dataclasses.replace(best, megabytes=megabytes)


def growth(usual: Run, tenfold: Run) -> list[str]:
    times = f"{usual.processor_seconds:.2f} → {tenfold.processor_seconds:.2f}"
    return [times, f"{usual.megabytes:.0f} → {tenfold.megabytes:.0f}"]


def readers(options: argparse.Namespace, folder: Path) -> None:
    header("File", "Usual size", "Seconds", "MB")
    for name, size, unit, make in (reader for reader in READERS if options.only in reader[0]):
        runs = [measure(options, folder / name, make(n), "solve", "--mode", "lazy") for n in (size, 10 * size)]
        row(name, f"{size:,} {unit}", *growth(*runs))


def compilations(options: argparse.Namespace, folder: Path, title: str, sizes: list[tuple[int, int]]) -> None:
    header(title, "Lazy: seconds", "MB", "Eager: seconds", "MB", "Growth of the CNF")
    model, cnf = folder / "a.fzn", folder / "out.cnf"
    for name in (name for name in CONSTRAINTS if options.only in name):
        lazy, eager, lengths = [], [], []
        for copies, scope in sizes:
            text = posted(name, copies, scope)
            lazy.append(measure(options, model, text, "solve", "--mode", "lazy"))
            eager.append(measure(options, model, text, "encode", "-o", cnf))
            lengths.append(math.nan if eager[-1].status else cnf.stat().st_size)
        row(name, *growth(*lazy), *growth(*eager), lengths[1] / lengths[0])


def main() -> None:
    arguments = parser(__doc__, limit=30)
    arguments.add_argument("--only", default="", help="just the files and constraints with this in their name")
    options = arguments.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        readers(options, folder)
        compilations(options, folder, "Many", [(USUAL_COPIES, SMALL_SCOPE), (10 * USUAL_COPIES, SMALL_SCOPE)])
        compilations(options, folder, "One", [(1, USUAL_SCOPE), (1, 10 * USUAL_SCOPE)])


if __name__ == "__main__":
    main()
