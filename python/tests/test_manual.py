"""The examples, the docstrings and the manual's Python blocks run as they stand, and print what is shown."""

import doctest
import re
import runpy
from pathlib import Path
from typing import Any

import hallset.cpmpy
import pytest

from conftest import CHECKOUT, EXAMPLES


@pytest.mark.parametrize(
    ("name", "last_line"),
    [
        ("roster", "optimal: nobody has more than 5 nights and weekend shifts"),
        ("quasigroup", "10 completions"),
    ],
)
def test_an_example_finds_its_answer(name: str, last_line: str, capsys: pytest.CaptureFixture[str]) -> None:
    runpy.run_path(str(EXAMPLES / f"python/{name}.py"))
    assert capsys.readouterr().out.splitlines()[-1] == last_line


def test_the_study_ends_in_a_plot() -> None:
    study = runpy.run_path(str(EXAMPLES / "python/encoding_study.py"))["study"]
    assert study["clauses"].loc[100].nunique() == 4
    assert "modulo-totalizer" in Path("encoding_study.svg").read_text()


@pytest.mark.parametrize("module", [hallset, hallset.cpmpy])
def test_the_docstrings(module: Any) -> None:
    failed, attempted = doctest.testmod(module)
    assert attempted and not failed


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manual(page: str, capsys: pytest.CaptureFixture[str]) -> None:
    Path("examples").symlink_to(EXAMPLES)
    blocks = re.findall(r"```python\n(.*?)```\n(?:\n```text\n(.*?)```)?", (CHECKOUT / page).read_text(), re.DOTALL)
    names: dict[str, Any] = {}
    assert blocks
    for code, shown in blocks:
        exec(code, names)  # noqa: S102
        assert capsys.readouterr().out == shown, code
