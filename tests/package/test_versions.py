"""The library works on the oldest packages that it allows, and on a browser's."""

import json
import os
import shutil
import subprocess
import sys
import tomllib
from importlib.metadata import version
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
LOCK = ROOT / ".cache" / "pyodide" / "all-versions.json"
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
FLOORS = dict(line.split(">=") for line in PROJECT["project"]["dependencies"])
TRIAL = Path(__file__).with_name("version_trial.py")

pytestmark = [
    pytest.mark.extended,
    pytest.mark.skipif(
        not os.environ.get("GENMCF_INSTALL"),
        reason="set GENMCF_INSTALL=1 to install into new environments, from PyPI",
    ),
]


def recent_python():
    """Return a Python of 3.12 or later, which Pyodide's SciPy needs, or None."""
    if sys.version_info >= (3, 12):
        return sys.executable
    names = [shutil.which(f"python3.{minor}") for minor in range(12, 16)]
    names += sorted(Path.home().glob(".pyenv/versions/3.1[2-5]*/bin/python"))
    for name in filter(None, names):
        # A version manager puts names on the PATH that do not run.
        if subprocess.run([name, "--version"], capture_output=True).returncode == 0:
            return name
    return None


def try_versions(versions, folder, base=sys.executable):
    subprocess.run([base, "-m", "venv", folder / "env"], check=True)
    python = folder / "env" / ("Scripts" if os.name == "nt" else "bin") / "python"
    pins = [f"{name}=={version}" for name, version in versions.items()]
    install = [python, "-m", "pip", "install", "--no-compile", "--only-binary=:all:"]
    for command in [*install, *pins], [python, TRIAL]:
        done = subprocess.run(
            command,
            cwd=folder,
            capture_output=True,
            encoding="utf-8",
            env=os.environ | {"PYTHONPATH": str(ROOT)},
        )
        assert done.returncode == 0, done.stdout + done.stderr
    assert done.stdout.strip() == "all agree"


@pytest.mark.skipif(sys.version_info >= (3, 13), reason="the floors have no wheels")
def test_the_floors(tmp_path):
    try_versions(FLOORS, tmp_path)


@pytest.mark.skipif(not LOCK.exists(), reason="run `make runtime` for the versions")
def test_the_versions_that_a_browser_gets(tmp_path):
    if not (python := recent_python()):
        pytest.skip("Pyodide's SciPy needs Python 3.12 or later, and none was found")
    listed = json.loads(LOCK.read_text("utf-8"))
    # Pyodide has no openpyxl, so the book brings the one that it is built with.
    versions = {name: listed.get(name) or version(name) for name in FLOORS}
    try_versions(versions, tmp_path, python)
