"""The wheel's `hallset` and `fzn-hallset` behave as the native programs do."""

import json
import os
import signal
import subprocess
from pathlib import Path

import hallset
import pytest

from conftest import EXAMPLES, SCRIPTS

HALLSET = SCRIPTS / "hallset"


def run(*words: str | Path, status: int = 0) -> str:
    ended = subprocess.run(words, capture_output=True, text=True, timeout=120, check=False)
    assert ended.returncode == status, ended.stderr
    return ended.stdout + ended.stderr


def test_exit_statuses() -> None:
    assert run(HALLSET, "--version") == f"hallset {hallset.__version__}\n"
    assert run(HALLSET, "solve", "enigma:4").endswith("optimal: 40\n")
    run(HALLSET, "solve", EXAMPLES / "cnf/one-of-three.cnf", status=10)
    run(HALLSET, "solve", EXAMPLES / "cnf/pigeons.cnf", status=20)
    assert "missing-�.cnf" in run(HALLSET, "solve", os.fsdecode(b"missing-\xff.cnf"), status=1)
    assert "Usage: hallset cubes" in run(HALLSET, "cubes", "splot", status=2)
    assert "hallset solve enigma:4" in run(HALLSET, "enigma:4", status=2)


def test_pipes() -> None:
    assert "satisfiable" in run("bash", "-c", '"$0" generate qwh --order 8 --holes 30 | "$0" solve -', HALLSET)
    assert run("bash", "-o", "pipefail", "-c", '"$0" solve qwh:12:144 --all | head -c 0', HALLSET, status=1) == ""
    assert run("bash", "-c", '"$0" encode enigma:3 -o out.cnf <&- >&- 2>&-; head -c 1 out.cnf', HALLSET) in "cp"


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGUSR1])
def test_a_signal_ends_the_run_with_its_answer(number: signal.Signals) -> None:
    with subprocess.Popen([HALLSET, "solve", "enigma-basic:9", "--json"], stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout and process.stdout.readline()
        process.send_signal(number)
        last = json.loads(process.stdout.readlines()[-1])
    assert (process.returncode, last["status"]) == (0, "satisfiable")


def test_a_job_script_starts_this_very_command() -> None:
    Path("linked").symlink_to(HALLSET)
    run("./linked", "cubes", "split", "enigma:4", "--parts", "2", "-o", "job")
    assert str(HALLSET.resolve()) in Path("job/job.sbatch").read_text()
    for task in "01":
        run("env", f"SLURM_ARRAY_TASK_ID={task}", "sh", "job/job.sbatch")
    assert run(HALLSET, "cubes", "collect", "job").endswith("optimal: 40\n")


def test_minizinc_runs_the_solver() -> None:
    run(HALLSET, "minizinc", "install", "--dir", "solvers")
    assert json.loads(Path("solvers/hallset.msc").read_text())["executable"] == str(SCRIPTS.resolve() / "fzn-hallset")
    model = EXAMPLES / "minizinc/workshop.mzn"
    assert "==========" in run("minizinc", "--solver", "solvers/hallset.msc", model)
    assert hallset.compare(model)[0]["status"] == "optimal"
