"""Checks on the stored notebooks that nbval does not make.

nbval reruns each cell and compares its outputs, but it passes a cell that was never
run and obeys any marker that tells it to look away. The tests at the end tamper with
a small notebook to show that, between them, nbval and these checks notice.
"""

import copy
import json
import pkgutil
import re
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
import yaml
from nbformat.v4 import new_code_cell, new_notebook, new_output
from patience import execute

ROOT = Path(__file__).parents[2]
NOTEBOOKS = sorted((ROOT / "chapters").glob("*.ipynb"))

MACHINE_PATH = re.compile(
    r"(?<![\w./])/(?:home|Users|root|tmp|var|usr|opt|private|mnt)/"
    r"|\b[A-Z]:\\+(?:Users|Program Files)"
    r"|site-packages"
    rf"|{re.escape(ROOT.as_posix())}/"
)
IGNORE_OUTPUT = "nbval-ignore-output"


def code_cells(notebook):
    """Yield the cells that run, each with a name that helps to find it."""
    for position, cell in enumerate(notebook.cells, start=1):
        if cell.cell_type == "code":
            first_line = cell.source.partition("\n")[0]
            yield f"cell {position} ({first_line!r})", cell


def images(cell):
    return [
        output
        for output in cell.outputs
        if any(kind.startswith("image/") for kind in output.get("data", ()))
    ]


def cells_not_run_in_order(notebook):
    for count, (name, cell) in enumerate(code_cells(notebook), start=1):
        if cell.execution_count != count:
            yield f"{name} was not run in turn; use `make refresh`"


def errors_and_warnings(notebook):
    for name, cell in code_cells(notebook):
        for output in cell.outputs:
            if output.output_type == "error" or output.get("name") == "stderr":
                yield f"{name} stores an error or a warning"


def machine_paths(notebook):
    # A picture's base64 can spell a path by chance.
    text = re.sub(r'"image/(png|jpeg)": "[^"]*"', "", json.dumps(notebook))
    for match in MACHINE_PATH.finditer(text.replace("\\n", " ")):
        yield f"a path of one computer is stored: {match[0]}"


def undescribed_images(notebook):
    for name, cell in code_cells(notebook):
        if not images(cell):
            continue
        options = cell.metadata.get("mystnb", {})
        if not options.get("image", {}).get("alt", "").strip():
            yield f"{name} needs mystnb.image.alt in its metadata"
        if not options.get("figure", {}).get("caption", "").strip():
            yield f"{name} needs mystnb.figure.caption in its metadata"
        if len(images(cell)) > 1:
            yield f"{name} draws several pictures, which would share one caption"


def exemptions_from_nbval(notebook):
    for name, cell in code_cells(notebook):
        tags = set(cell.metadata.get("tags", ()))
        if re.search(r"#\s*(NBVAL|PYTEST_VALIDATE)_", cell.source):
            yield f"{name} steers nbval by a comment"
        for tag in sorted(tags - {IGNORE_OUTPUT}):
            if re.match("nbval-|pytest-validate-|raises-exception|skip-execution", tag):
                yield f"{name} escapes checking by the tag {tag}"
        if IGNORE_OUTPUT not in tags:
            continue
        if not cell.outputs:
            yield f"{name} is tagged {IGNORE_OUTPUT} but has lost its output"
        elif "timing" not in tags and images(cell) != cell.outputs:
            yield f"{name} may be {IGNORE_OUTPUT} only as a picture or tagged timing"


CHECKS = [
    cells_not_run_in_order,
    errors_and_warnings,
    machine_paths,
    undescribed_images,
    exemptions_from_nbval,
]


def faults(notebook):
    return [fault for check in CHECKS for fault in check(notebook)]


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.name)
def test_notebook_is_fit_to_publish(path):
    found = faults(nbformat.read(path, as_version=4))
    assert not found, "\n".join(found)


def toc_files(entry):
    """Yield every page named at or below one entry of _toc.yml."""
    for key, value in entry.items():
        if key in ("root", "file"):
            yield value.removesuffix(".ipynb")
        elif key in ("parts", "chapters", "sections"):
            for child in value:
                yield from toc_files(child)


def test_every_notebook_is_in_the_table_of_contents():
    listed = set(toc_files(yaml.safe_load((ROOT / "_toc.yml").read_text("utf-8"))))
    assert NOTEBOOKS
    assert {f"chapters/{path.stem}" for path in NOTEBOOKS} - listed == set()


# From here on, the checks themselves are under test.

KINDS = ["text/plain", "text/html", "text/markdown", "text/latex"]


@pytest.fixture(scope="module")
def executed(tmp_path_factory):
    """A notebook that prints 288, then shows it once in each kind of output."""
    sources = ["print(288)"]
    sources += [f"display({{{kind!r}: 'z = 288'}}, raw=True)" for kind in KINDS]
    notebook = new_notebook(cells=[new_code_cell(source) for source in sources])
    execute(notebook, tmp_path_factory.mktemp("kernel"))
    return notebook


@pytest.fixture
def notebook(executed):
    return copy.deepcopy(executed)


def cells_failing_nbval(notebook, folder):
    """Run pytest on the notebook with this project's own settings."""
    path = folder / "sample.ipynb"
    nbformat.write(notebook, path)
    command = [sys.executable, "-m", "pytest", "-c", ROOT / "pyproject.toml"]
    command += ["--rootdir", folder, "--color=no", "-rf", path]
    run = subprocess.run(command, capture_output=True, text=True, cwd=folder)
    failed = [int(n) for n in re.findall(r"^FAILED .*::Cell (\d+)", run.stdout, re.M)]
    assert run.returncode == (1 if failed else 0), run.stdout + run.stderr
    return failed


@pytest.mark.extended
def test_an_untouched_notebook_passes(notebook, tmp_path):
    assert faults(notebook) == []
    assert cells_failing_nbval(notebook, tmp_path) == []


@pytest.mark.extended
def test_a_changed_number_fails_in_every_kind_of_output(notebook, tmp_path):
    printed, *shown = (cell.outputs[0] for cell in notebook.cells)
    printed.text = printed.text.replace("288", "289")
    for kind, output in zip(KINDS, shown, strict=True):
        output.data[kind] = output.data[kind].replace("288", "289")
    assert cells_failing_nbval(notebook, tmp_path) == [0, 1, 2, 3, 4]


@pytest.mark.extended
def test_clearing_one_cell_but_keeping_its_count_fails(notebook, tmp_path):
    notebook.cells[2].outputs = []
    assert cells_failing_nbval(notebook, tmp_path) == [2]


def test_clearing_every_cell_fails(notebook):
    for cell in notebook.cells:
        cell.update(outputs=[], execution_count=None)
    assert len(faults(notebook)) == len(notebook.cells)


PICTURE = new_output("display_data", {"image/png": "AAAA+/tmp/AA"})
DESCRIBED = {"mystnb": {"image": {"alt": "A river"}, "figure": {"caption": "A map"}}}


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"execution_count": 7}, "not run in turn"),
        ({"outputs": [new_output("stream", name="stderr")]}, "error or a warning"),
        ({"outputs": [new_output("error")]}, "error or a warning"),
        ({"outputs": [new_output("stream", text="in\n/home/a/b.py")]}, "/home/"),
        ({"source": r"open('C:\Users\a')"}, "Users"),
        ({"outputs": [PICTURE]}, "image.alt"),
        ({"outputs": [PICTURE]}, "figure.caption"),
        ({"outputs": [PICTURE, PICTURE], "metadata": DESCRIBED}, "several pictures"),
        ({"source": "# NBVAL_IGNORE_OUTPUT"}, "by a comment"),
        ({"metadata": {"tags": ["nbval-skip"]}}, "nbval-skip"),
        ({"metadata": {"tags": [IGNORE_OUTPUT]}}, "only as a picture"),
        ({"metadata": {"tags": [IGNORE_OUTPUT, "timing"]}, "outputs": []}, "lost"),
    ],
)
def test_each_fault_is_named(notebook, change, complaint):
    notebook.cells[0].update(change)
    assert complaint in "\n".join(faults(notebook))


def test_timings_and_pictures_may_be_exempt(notebook):
    notebook.cells[0].metadata.tags = [IGNORE_OUTPUT, "timing"]
    metadata = {"tags": [IGNORE_OUTPUT], **DESCRIBED}
    notebook.cells[1].update(outputs=[PICTURE], metadata=metadata)
    assert faults(notebook) == []


def test_the_notes_point_at_code_that_exists():
    notes = nbformat.read(ROOT / "chapters" / "notes.ipynb", as_version=4)
    names = re.findall(r"`(\w+(?:\.\w+)+)`", notes.cells[-1].source)
    assert len(names) > 25
    for name in names:
        pkgutil.resolve_name(f"genmcf.{name}")
