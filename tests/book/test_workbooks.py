"""The workbooks and plain chapters that the build derives from the chapters."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient.exceptions import CellExecutionError
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from notebooks.derived import plain_chapter, workbook
from notebooks.label_names import label_names
from notebooks.myst_source import chapter_paths, data_paths, directives, read_cells
from notebooks.plain_markdown import plain_markdown
from notebooks.reader_folder import RECORD, reader_files, update_folder
from patience import execute
from playwright.sync_api import expect

from genmcf import examples, save

FOLDER = Path(__file__).parents[2] / "chapters"
NAMES = label_names(FOLDER)
MYST = re.compile(r"(?m)\{[a-z:-]+\}`|(```|:::)\{|^:(label|class):|^\([\w-]+\)=$")

each_chapter = pytest.mark.parametrize(
    "chapter", chapter_paths(FOLDER), ids=lambda path: path.stem
)


def put_data(folder):
    data = {name: path.read_bytes() for name, path in data_paths(FOLDER).items()}
    update_folder(folder, data)


def text_of(notebook, kind):
    return "\n".join(cell.source for cell in notebook.cells if cell.cell_type == kind)


def solution_cells(chapter):
    inside = False
    for cell in read_cells(chapter):
        for directive in directives(cell):
            if directive.name.startswith("solution-"):
                inside = directive.name == "solution-start"
        if inside:
            yield cell


def shown(cell):
    return "".join(
        output.get("text") or output.get("data", {}).get("text/plain", "")
        for output in cell.outputs
    )


@each_chapter
def test_a_workbook_has_every_exercise_and_hint_but_no_solution(chapter):
    book = workbook(chapter, NAMES)
    nbformat.validate(book)
    text = text_of(book, "markdown")
    count = chapter.read_text(encoding="utf-8").count("{exercise}")
    numbers = re.findall(r"^### Exercise \d+\.(\d+)", text, re.MULTILINE)
    assert numbers == [str(n + 1) for n in range(count)]
    assert text.count("<summary>Hint</summary>") == count >= 5
    assert not MYST.search(text)
    sources = {cell.source for cell in book.cells}
    assert not sources & {cell.source for cell in solution_cells(chapter)}


@pytest.mark.extended
@each_chapter
def test_a_workbook_runs_unanswered_and_then_with_the_solutions(chapter, tmp_path):
    """So its setup cells hold all that the exercises need from the chapter."""
    book = workbook(chapter, NAMES)
    blanks = [c for c in book.cells if c.cell_type == "code" and "check(" in c.source]
    solved = [
        new_code_cell(cell.source)
        for cell in solution_cells(chapter)
        if cell.cell_type == "code"
    ]
    book.cells += solved
    put_data(tmp_path)
    execute(book, tmp_path)
    assert blanks
    assert not any("Correct" in shown(cell) or not shown(cell) for cell in blanks)
    assert sum(shown(cell).startswith("Correct") for cell in solved) == len(blanks)


@each_chapter
def test_a_plain_chapter_has_its_code_and_folds_its_solutions_away(chapter):
    plain = plain_chapter(chapter, NAMES)
    nbformat.validate(plain)
    text = text_of(plain, "markdown")
    assert not MYST.search(text)
    solutions = list(solution_cells(chapter))
    runs = iter(cell.source for cell in plain.cells if cell.cell_type == "code")
    for cell in read_cells(chapter):
        if cell.cell_type == "code" and cell not in solutions:
            assert cell.source in runs  # and in this order

    folds = re.findall(r"<details><summary>Solution to.*?</details>", text, re.DOTALL)
    assert len(folds) == chapter.read_text(encoding="utf-8").count("{exercise}")
    in_view = {cell.source for cell in plain.cells}
    for cell in solutions:
        if cell.cell_type == "code":
            assert cell.source in "".join(folds)
            assert cell.source not in in_view


def test_no_notebook_needs_a_name_that_only_a_solution_defines(tmp_path):
    update_folder(tmp_path, reader_files(FOLDER))
    command = [sys.executable, "-m", "ruff", "check", "--isolated", "--select=F821"]
    run = subprocess.run([*command, tmp_path], capture_output=True, text=True)
    assert run.returncode == 0, run.stdout


@pytest.mark.parametrize("derive", [workbook, plain_chapter])
def test_without_the_library_a_notebook_says_what_to_install(derive, tmp_path):
    notebook = derive(chapter_paths(FOLDER)[0], NAMES)
    notebook.cells.insert(0, new_code_cell("import sys; sys.modules['genmcf'] = None"))
    with pytest.raises(CellExecutionError) as stopped:
        execute(notebook, tmp_path)
    assert "Download the library" in stopped.value.evalue
    assert "pip install" in stopped.value.evalue


@pytest.mark.extended
def test_chapter_10_stays_in_the_readers_folder_and_harms_nothing(tmp_path):
    theirs = ["airlift.xlsx", "typo.xlsx", "plan.xlsx", "my-plan-1.xlsx"]
    for name in theirs:
        (tmp_path / name).write_text("mine")
    save(examples.river(), tmp_path / "my-network.xlsx")
    put_data(tmp_path)
    before = {path: path.read_bytes() for path in tmp_path.rglob("*.*")}
    chapter = plain_chapter(FOLDER / "10-airlift.ipynb", NAMES)
    chapter.cells = [c for c in chapter.cells if "check(" not in c.source]
    execute(chapter, tmp_path)
    new = set(tmp_path.rglob("*")) - {*before, tmp_path / "data"}
    assert new == {tmp_path / "my-plan-2.xlsx"}
    assert tmp_path / "data/airlift.xlsx" in before
    assert {path: path.read_bytes() for path in before} == before


@pytest.mark.parametrize("derive", [workbook, plain_chapter])
def test_chapter_10_downloaded_alone_says_what_to_fetch(derive):
    notebook = derive(FOLDER / "10-airlift.ipynb", NAMES)
    assert "uses `data/airlift.xlsx`" in notebook.cells[2].source


def test_references_read_as_they_do_in_the_book():
    text = "{ref}`ex-4-2` and {numref}`fig-river`, after {cite:t}`wollmer1970`"
    assert (
        plain_markdown(text, NAMES)
        == "Exercise 4.2 and Figure 1.1, after Wollmer (1970)"
    )


@pytest.mark.parametrize("text", ["{kbd}`Enter`", "```{tab-set}\nx\n```"])
def test_unknown_markup_stops_the_build(text):
    with pytest.raises(ValueError, match="no plain form"):
        plain_markdown(text, NAMES)


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("[Drag $x[0]$.]{.screen-only}[Read on.]{.print-only}", "Drag $x[0]$."),
        (":::{container} screen-only\nDrag.\n:::", "Drag."),
        (":::{container} print-only\nRead on.\n:::", ""),
        ("trucks [(2)]{.not-equation}", "trucks (2)"),
        ("{download}`the arcs <data/arcs.csv>`", "[the arcs](data/arcs.csv)"),
    ],
)
def test_a_notebook_is_a_screen(text, plain):
    assert plain_markdown(text, NAMES) == plain


def test_data_lies_beside_the_notebook_that_opens_it(tmp_path):
    source, theirs = tmp_path / "chapters", tmp_path / "theirs"
    (source / "data/town").mkdir(parents=True)
    (source / "data/town/arcs.csv").write_text("from,to")
    shutil.copy(FOLDER / "references.bib", source)
    code = new_code_cell("print(open('data/town/arcs.csv').read())")
    chapter = new_notebook(cells=[new_markdown_cell("# Town"), code])
    nbformat.write(chapter, source / "01-town.ipynb")
    update_folder(theirs, reader_files(source))
    copy = nbformat.read(theirs / "01-town.ipynb", as_version=4)
    assert "uses `data/town/arcs.csv`" in text_of(copy, "markdown")
    execute(copy, theirs)
    assert shown(copy.cells[-1]) == "from,to\n"


def test_a_rebuild_refreshes_only_what_the_reader_left_alone(tmp_path):
    names = "changed", "deleted", "untouched"
    update_folder(tmp_path, dict.fromkeys(names, b"first"))
    (tmp_path / "changed").write_bytes(b"mine")
    (tmp_path / "deleted").unlink()
    assert update_folder(tmp_path, dict.fromkeys(names, b"first")) == []
    (tmp_path / "added").write_bytes(b"mine")
    for edition in b"second", b"third":
        kept = update_folder(tmp_path, dict.fromkeys(("added", *names), edition))
        assert kept == ["added", "changed"]
        found = [(tmp_path / name).read_bytes() for name in ("added", *names)]
        assert found == [b"mine", b"mine", edition, edition]


@pytest.mark.parametrize("record", ["", "[1]", "{}"])
def test_a_lost_record_costs_no_work(record, tmp_path):
    update_folder(tmp_path, {"a": b"first"})
    (tmp_path / "a").write_bytes(b"mine")
    (tmp_path / RECORD).write_text(record)
    assert update_folder(tmp_path, {"a": b"second"}) == ["a"]
    assert (tmp_path / "a").read_bytes() == b"mine"


LAB = [sys.executable, FOLDER / "_ext/notebooks", "--folder"]


def test_the_download_jupyterlite_and_make_lab_give_the_same_files(site, tmp_path):
    subprocess.run([*LAB, tmp_path, "--write-only"], check=True)
    for name in reader_files(FOLDER):
        in_lite, in_lab = (
            (f / name).read_bytes() for f in (site / "lite/files", tmp_path)
        )
        if name.endswith(".ipynb"):
            in_lite, in_lab = json.loads(in_lite), json.loads(in_lab)
            assert in_lite["metadata"].pop("genmcf")["name"] == name  # and its version
        assert in_lite == in_lab
    for chapter in chapter_paths(FOLDER):
        download = site / "_sources/chapters" / chapter.name
        assert download.read_bytes() == (tmp_path / chapter.name).read_bytes()


def test_make_lab_typesets_the_formulas_in_a_hint(browser, tmp_path):
    private = "JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR"
    options = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    with subprocess.Popen(
        [*LAB, tmp_path / "mine", *options],
        env=os.environ | dict.fromkeys(private, str(tmp_path)),
        stderr=subprocess.PIPE,
        text=True,
    ) as lab:
        try:
            address = re.compile(r"(http://127.0.0.1:\d+/lab)(\?token=\w+)")
            base, token = next(filter(None, map(address.search, lab.stderr))).groups()
            with browser.new_context(viewport={"width": 1200, "height": 900}) as window:
                page = window.new_page()
                page.goto(f"{base}/tree/04-workbook.ipynb{token}")
                hint = page.locator("details", has_text="The ford has length")
                page.locator(".jp-Notebook").wait_for()
                page.set_viewport_size({"width": 1200, "height": 6000})
                hint.locator("summary").click()
                expect(hint.locator("mjx-container").first).to_be_visible()
                assert "\\times" not in hint.inner_text()
        finally:
            lab.terminate()
            lab.communicate()
