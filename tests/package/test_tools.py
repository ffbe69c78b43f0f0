"""The benchmarks run, and the tools answer to the paths that were released."""

import runpy
from pathlib import Path
from unittest.mock import Mock

import devices
import pytest

from genmcf import solve, verify
from genmcf.examples import city

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("device", devices.DEVICES)
def test_no_device_of_the_batch_method_changes_its_optimum(device):
    problem = city(7, 200)
    with devices.DEVICES[device]():
        without = solve(problem)
    assert verify(problem, without)
    assert without.objective == pytest.approx(solve(problem).objective)


def test_the_build_script_answers_to_its_released_path(monkeypatch):
    monkeypatch.setattr(Path, "unlink", Mock())  # the built site keeps its mark
    monkeypatch.setattr("subprocess.call", call := Mock(return_value=3))
    with pytest.raises(SystemExit, match="3"):
        runpy.run_path(ROOT / "tests/support/built_book.py", run_name="__main__")
    assert call.call_args.args[0][1:3] == ["build", ROOT]


def test_the_fetcher_answers_to_its_released_path(monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(SystemExit, match="npm, which is not on the PATH"):
        runpy.run_path(ROOT / "tests/support/core_runtime.py", run_name="__main__")
