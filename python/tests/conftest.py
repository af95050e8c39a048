"""These tests run on an installed wheel. They read the examples and the manual from the checkout."""

import signal
import sysconfig
from pathlib import Path

import hallset
import pytest

CHECKOUT = Path(__file__).resolve().parents[2]
EXAMPLES = CHECKOUT / "examples"
SCRIPTS = Path(sysconfig.get_path("scripts"))

# A shell starts a background job with Ctrl-C ignored, and some tests send it.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "svg")


def golomb_ruler(marks: int) -> tuple[hallset.Model, hallset.VarArray[hallset.IntVar]]:
    """Solutions come at once, and with 16 marks the proof takes far longer than any test."""
    model = hallset.Model()
    x = model.int_vars(marks, 0, 2 * marks * marks)
    model.post([x[0] == 0, (x[i] < x[i + 1] for i in range(marks - 1))])
    model.post(hallset.all_different(x[j] - x[i] for j in range(marks) for i in range(j)))
    model.minimize(x[-1])
    return model, x
