#!/usr/bin/env python3
"""Inputs past each limit, under a 2 GiB cap on address space: how soon each is refused, and in what words."""

import gzip
import lzma
import sys
import tempfile
from pathlib import Path

from harness import header, parser, row, run

CAP_KIB = 2 << 20
VERBS = ["solve {}", "encode {} -o out.cnf", "encode {} -o out.lp", "sizes {}"]
BRACKETS = 200_000
HUGE = "9" * 30
FIND = "find x : int(1..3) such that "


def empty_square(order: int) -> str:
    return f"order {order}\n" + ("-1 " * order + "\n") * order


TEXTS = {
    "order.pls": "order 3000000\n0 1\n",
    "order.dzn": "N = 3000000; start = [| 0 |];",
    "order.param": "letting N = 3000000 letting start = [[0]]",
    "order.col": "p edges 9000000000000 1\n",
    "order.csv": ("1," * 3_000_000 + "\n") * 3,
    "header.cnf": "p cnf 100000000000 1\n1 0\n",
    "header.wcnf": "p wcnf 100000000000 1 2\n1 1 0\n",
    "header.fzn": "array [1..100000000000] of var bool: x; solve satisfy;",
    "header.eprime": "find x : matrix indexed by [int(1..100000000000)] of bool such that true",
    "nested.eprime": FIND + "(" * BRACKETS + "x = 1" + ")" * BRACKETS,
    "nested.fzn": "solve :: a(" + "[" * BRACKETS + "]" * BRACKETS + ") satisfy;",
    "nested.dzn": "start = " + "[" * BRACKETS,
    "nested.param": "letting start = " + "[" * BRACKETS,
    "unrolled.eprime": FIND + "forAll i : int(1..10**15) . x != i",
    "unrolled-thrice.eprime": FIND + "".join(f"forAll {i} : int(1..100000) . " for i in "ijk") + "x != i + j + k",
    "unrolled-triangle.eprime": FIND + "forAll i : int(1..10**7) . forAll j : int(i..10**7) . x * i != j",
    "unrolled-filter.eprime": FIND + "and([x > 0 | i : int(1..10**7), j : int(i..10**7), i * j = 0])",
    "integer.pls": f"order 1\n{HUGE}\n",
    "integer.cnf": f"p cnf 1 1\n{HUGE} 0\n",
    "integer.wcnf": f"{HUGE} 1 0\n",
    "integer.fzn": f"var 1..{HUGE}: x; solve satisfy;",
    "integer.eprime": FIND + f"x < {HUGE}",
}
PROBLEMS = [*TEXTS, "enigma:1000000", "queens-domination:1000000", "endless.pls.gz", "endless.cnf.xz"]

LARGE = {
    "empty-100.pls": empty_square(100),
    "empty-256.pls": empty_square(256),
    "rows.eprime": "find x : matrix indexed by [int(1..200), int(1..200)] of int(1..200) such that "
    "forAll i : int(1..200) . allDiff(x[i, ..])",
    "wide.eprime": "find x : matrix indexed by [int(1..50000)] of int(1..8000) such that "
    "forAll i : int(2..50000) . x[i] != x[i - 1] + 1",
}
COMMANDS = [
    "generate qwh --order 3000000 --holes 1",
    "decode header.cnf header.cnf",
    "decode endless.cnf.xz header.cnf",
    "solve queens-domination:30 --mode eager --encoding nvalue=pyramid",
    "solve queens-domination:30 --encoding nvalue=pyramid",
    "encode queens-domination:30 --encoding nvalue=pyramid -o out.cnf",
    "solve empty-100.pls --mode eager --encoding alldifferent=pairwise",
    "solve empty-256.pls --mode eager",
    "solve empty-256.pls --encoding alldifferent=domain",
    "encode empty-256.pls --encoding alldifferent=pairwise -o out.cnf",
    "encode empty-256.pls -o out.lp",
    "solve rows.eprime --mode eager --encoding alldifferent=pairwise",
    "encode rows.eprime --encoding alldifferent=pairwise -o out.cnf",
    "solve wide.eprime --mode eager",
]


def write_inputs(folder: Path) -> None:
    for name, text in (TEXTS | LARGE).items():
        (folder / name).write_text(text)
    # Each expands to 64 GiB.
    block = b"1 2 3 0\n" * (1 << 21)
    (folder / "endless.pls.gz").write_bytes(gzip.compress(block) * 4096)
    (folder / "endless.cnf.xz").write_bytes(lzma.compress(block, preset=1) * 4096)


def main() -> None:
    options = parser(__doc__, limit=20)
    options.add_argument("--only", default="", help="runs the commands that have this text")
    arguments = options.parse_args()
    commands = [verb.format(problem) for problem in PROBLEMS for verb in VERBS] + COMMANDS
    failures = 0
    header("Command", "Processor seconds", "Status", "Message")
    with tempfile.TemporaryDirectory() as folder:
        write_inputs(Path(folder))
        capped = ["sh", "-c", f'cd "$0" && ulimit -v {CAP_KIB} && exec "$@" 2>&1', folder]
        for command in (command for command in commands if arguments.only in command):
            result = run([*capped, arguments.hallset.resolve(), *command.split()], arguments.limit)
            errors = [line for line in result.output.splitlines() if line.startswith("error")]
            failures += result.status not in (1, 2) or not errors
            row(command, result.processor_seconds, result.status, *errors[:1])
    sys.exit(f"{failures} were not refused" if failures else 0)


if __name__ == "__main__":
    main()
