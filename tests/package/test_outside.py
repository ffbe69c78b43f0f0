"""The library as a reader gets it: installed elsewhere, with no checkout beside it."""

import json
import os
import re
import shutil
import subprocess
import sys
import venv
from pathlib import Path

import nbformat
import pytest
from patience import HANG

ROOT = Path(__file__).parents[2]
BOOK_TOOLS = {"jupyter-book", "sphinx", "jupyterlab", "pytest", "ipython", "playwright"}
# The command `jupyter-execute` would drop any output that is 4 seconds late.
EXECUTE = f"""
import sys, nbclient, nbformat
notebook = nbformat.read(sys.argv[1], as_version=4)
nbclient.execute(notebook, startup_timeout={HANG}, iopub_timeout={HANG})
nbformat.write(notebook, sys.argv[2])
"""

installs = pytest.mark.skipif(
    not os.environ.get("GENMCF_INSTALL"),
    reason="set GENMCF_INSTALL=1 to install into new environments, which needs PyPI",
)


def run(*command, cwd):
    clean = {k: v for k, v in os.environ.items() if k != "PYTHONPATH"}
    done = subprocess.run(
        command, cwd=cwd, capture_output=True, encoding="utf-8", env=clean
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def assert_the_readme_example_works(python, folder):
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    code, printed = re.search(
        r"```python\n(.*?)```\s+```text\n(.*?)```", readme, re.S
    ).groups()
    assert run(python, "-X", "utf8", "-c", code, cwd=folder) == printed


def test_the_readme_example(tmp_path):
    assert_the_readme_example_works(sys.executable, tmp_path)


@installs
@pytest.mark.extended
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_a_new_environment(source, tmp_path):
    if not (ROOT / ".git").exists():
        pytest.skip("this is not a git checkout")
    package = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        run(sys.executable, "-m", "pip", "wheel", "--no-deps", package, cwd=tmp_path)
        (package,) = tmp_path.glob("genmcf-*.whl")
    venv.create(tmp_path / "env", with_pip=True)
    programs = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin")
    python = programs / "python"
    run(python, "-m", "pip", "install", "--no-compile", package, cwd=tmp_path)

    listed = json.loads(run(python, "-m", "pip", "list", "--format=json", cwd=tmp_path))
    assert not BOOK_TOOLS & {entry["name"].lower() for entry in listed}

    assert_the_readme_example_works(python, tmp_path)
    shutil.copy(ROOT / "tests" / "cases" / "river.json", tmp_path)
    output = run(programs / "genmcf", "solve", "river.json", "--json", cwd=tmp_path)
    assert json.loads(output)["objective"] == pytest.approx(-288)

    # A downloaded chapter, with its figures, tables and stepper.
    run(
        python,
        "-m",
        "pip",
        "install",
        "--no-compile",
        "nbclient",
        "ipykernel",
        cwd=tmp_path,
    )
    chapter = shutil.copy(ROOT / "chapters" / "04-solution-technique.ipynb", tmp_path)
    run(python, "-c", EXECUTE, chapter, "ran.ipynb", cwd=tmp_path)
    kinds = [
        [
            sorted(o.get("data", {}))
            for c in nb.cells
            for o in c.get("outputs", [])
            if "data" in o
        ]
        for nb in (
            nbformat.read(path, as_version=4)
            for path in (chapter, tmp_path / "ran.ipynb")
        )
    ]
    assert kinds[0] == kinds[1]
    assert ["image/png", "text/plain"] in kinds[1]
