"""The built site's notebooks, run by JupyterLite in a real browser."""

import csv
import json
import re
from itertools import count
from urllib.parse import parse_qs, urlsplit

import nbformat
import pytest
from offline_site import kernel_settings, withheld
from openpyxl import load_workbook
from playwright.sync_api import expect

import genmcf
from genmcf import examples

WORKBOOK = "lite/notebooks/index.html?path=04-workbook.ipynb"
RUNS = count()


@pytest.fixture
def page(browser):
    with browser.new_context(viewport={"width": 1200, "height": 1000}) as context:
        yield context.new_page()


def start(page, address):
    """Open a workbook and run its first cell. Return that, and a cell to type in."""
    page.goto(address + WORKBOOK)
    expect(page.locator(".jp-Notebook-ExecutionIndicator")).to_have_attribute(
        "data-status", "idle"
    )
    cells = page.locator(".jp-CodeCell")
    cells.first.locator(".jp-InputPlaceholder .jp-Placeholder-prompt").click()
    page.keyboard.press("Control+Enter")
    expect(cells.first).to_contain_text("[1]")
    return cells.first.locator(".jp-OutputArea"), cells.last  # others may be folded


@pytest.fixture(scope="module")
def started(browser, offline):
    """What `start` returns. Tests share it, because a kernel is slow to start."""
    with browser.new_context(viewport={"width": 1200, "height": 1000}) as context:
        yield start(context.new_page(), offline)


def result(cell, code):
    """Run code to its end, and return what it printed."""
    cell.page.bring_to_front()
    mark = f"end {next(RUNS)}."
    output = run(cell, f"{code}\nprint({mark!r})")
    expect(output).to_contain_text(re.compile(f"{re.escape(mark)}|Traceback"))
    assert "Traceback" not in output.inner_text(), output.inner_text()
    return output.inner_text()


def file_list(page):
    """Open JupyterLite's list of files, as Chapter 10 tells the reader to."""
    page.bring_to_front()
    page.get_by_role("menuitem", name="File", exact=True).click()
    with page.context.expect_page() as opened:
        page.get_by_role("menuitem", name="Open…").click()
    expect(listed(opened.value, "10-workbook.ipynb")).to_be_visible()
    return opened.value


def listed(files, name):
    names = files.locator(".jp-DirListing-itemText")
    return names.filter(has_text=re.compile(f"^{re.escape(name)}$"))


def enter(files, folder=""):
    """Show the top folder afresh, or one within it."""
    files.bring_to_front()
    files.locator(".jp-BreadCrumbs-home").click()
    expect(listed(files, "10-workbook.ipynb")).to_be_visible()
    if folder:
        listed(files, folder).dblclick()
        expect(listed(files, "10-workbook.ipynb")).to_have_count(0)


def upload(files, *paths):
    with files.expect_file_chooser() as chooser:
        files.get_by_role("button", name="Upload").click()
    chooser.value.set_files(paths)
    for path in paths:
        expect(listed(files, path.name)).to_be_visible()


def download(files, name, folder):
    listed(files, name).click(button="right")
    with files.expect_download() as fetched:
        files.get_by_role("menuitem", name="Download", exact=True).click()
    fetched.value.save_as(folder / name)
    return folder / name


def run(cell, code=None):
    """Run a cell, with `code` typed into it, and return where its output will be."""
    editor = cell.locator(".cm-content")
    editor.click()
    if code is not None:
        editor.fill(code)
    editor.press("Control+Enter")
    return cell.locator(".jp-OutputArea")


def rows(path):
    return list(csv.reader(path.read_text("utf-8-sig").splitlines()))


def test_readers_get_the_usual_pyodide(site):
    config = json.loads((site / "lite/jupyter-lite.json").read_text("utf-8"))
    assert "pyodideUrl" not in kernel_settings(config)
    assert list(site.glob("lite/pypi/genmcf-*.whl"))


def test_a_workbook_opens_solves_and_checks(browser, site, offline):
    with browser.new_context(viewport={"width": 1200, "height": 6000}) as context:
        chapter = context.new_page()
        chapter.goto(offline + "chapters/04-solution-technique.html")
        with context.expect_page() as opened:
            chapter.get_by_role("link", name="Open the workbook").first.click()
        page = opened.value
        expect(page.get_by_role("heading", name="Workbook 4")).to_be_visible()
        expect(page.locator(".jp-Notebook-ExecutionIndicator")).to_have_attribute(
            "data-status", "idle"
        )
        # Cells are drawn a few at a time, so the last one drawn may not be the last.
        (name,) = parse_qs(urlsplit(page.url).query)["path"]
        workbook = nbformat.read(site / "lite/files" / name, as_version=4)
        cells = page.locator(".jp-CodeCell")
        expect(cells).to_have_count(sum(c.cell_type == "code" for c in workbook.cells))
        page.get_by_role("menuitem", name="Run", exact=True).click()
        page.get_by_role("menuitem", name="Run All Cells", exact=True).click()
        expect(cells.last.locator(".jp-OutputArea")).not_to_be_empty()
        assert "Traceback" not in page.locator(".jp-Notebook").inner_text()

        solving = (
            "from genmcf import examples, solve\n"
            'solve(examples.river(), method="shortest-chain")'
        )
        expect(run(cells.last, solving)).to_contain_text("a gain of 288")
        for answer, reply in (
            ('(12, "-26/3", "-10/3")', "opposite sign"),
            ("(-12, 8.667, 3.333), step=3", "Correct."),
        ):
            output = run(cells.last, f'check("4.2", {answer})')
            expect(output).to_contain_text(reply)


def test_chapter_10_solves_an_upload_and_its_plan_downloads(started, site, tmp_path):
    chapter = nbformat.read(site / "lite/files/10-airlift.ipynb", as_version=4)
    code = [cell.source for cell in chapter.cells if cell.cell_type == "code"]
    (solving,) = (source for source in code if "my-network.xlsx" in source)
    _, cell = started
    result(cell, code[1])
    assert "20 nodes, 74 arcs, 14 commodities" in result(cell, code[2])
    files = file_list(cell.page)
    genmcf.save(examples.river(), tmp_path / "my-network.xlsx")
    upload(files, tmp_path / "my-network.xlsx")
    solving = solving.replace('"batch"', '"shortest-chain"')  # there is no HiGHS here
    assert "my-plan-1.xlsx" in result(cell, solving)
    assert "my-plan-2.xlsx" in result(cell, solving)
    enter(files)
    plan = load_workbook(download(files, "my-plan-1.xlsx", tmp_path))
    assert dict(plan["summary"].values)["objective"] == -288
    files.close()


def test_every_format_is_read_and_written_in_the_browser(started, tmp_path):
    sent, back, native = (tmp_path / name for name in ("sent", "back", "native"))
    for folder in (sent, back, native):
        folder.mkdir()
    river = examples.river()
    for name in ("in.json", "in.xlsx", "tables"):
        genmcf.save(river, sent / name)
    _, cell = started
    result(cell, "import os, genmcf; os.mkdir('tables')")
    files = file_list(cell.page)
    upload(files, sent / "in.json", sent / "in.xlsx")
    enter(files, "tables")
    upload(files, *sent.glob("tables/*"))
    # The second round writes over the files of the first.
    result(
        cell,
        """
for _ in range(2):
    for name in ("in.json", "in.xlsx", "tables"):
        problem = genmcf.load(name)
        genmcf.save(problem, "out-" + name)
        assert genmcf.load("out-" + name).to_dict() == problem.to_dict()
    plan = genmcf.solve(problem, "shortest-chain")
    for name in ("plan.json", "plan.xlsx", "plan.csv", "plan"):
        genmcf.export(plan, name)""",
    )
    plan = genmcf.solve(river, "shortest-chain")
    enter(files)
    for name in ("out-in.json", "out-in.xlsx"):
        assert genmcf.load(download(files, name, back)).to_dict() == river.to_dict()
    assert json.loads(download(files, "plan.json", back).read_bytes()) == plan.to_dict()
    summary = load_workbook(download(files, "plan.xlsx", back))["summary"]
    assert dict(summary.values)["objective"] == -288
    for folder, name in (("", "plan.csv"), ("plan", "plan")):
        enter(files, folder)
        for path in genmcf.export(plan, native / name):
            assert rows(download(files, path.name, back)) == rows(path)
    enter(files, "out-tables")
    for path in sent.glob("tables/*"):
        download(files, path.name, back / "tables")
    assert genmcf.load(back / "tables").to_dict() == river.to_dict()
    enter(files)  # the list opens where it was left
    files.close()


def test_an_endless_loop_is_stopped(started):
    _, cell = started
    code = """
from genmcf.classroom import check
def endless(*arguments):
    while True:
        pass
print(check("4.7", endless))
print(check("4.2", (-12, "26/3", "10/3"), step=3))"""
    said = result(cell, code)
    assert "Not yet." in said and "loop" in said and "Correct." in said


def test_missing_extras_are_named_and_the_page_is_quiet(started):
    said, _ = started
    for name in ("numpy", "scipy", "matplotlib", "highspy"):
        expect(said).to_contain_text(f"Could not fetch {name}")
    expect(said).to_contain_text("reload the page")
    assert "openpyxl" not in said.inner_text()
    assert "cannot reach" not in said.inner_text()
    expect(said.page.locator("#kernel-notice")).to_have_count(0)


@pytest.mark.parametrize(
    ("name", "folder"),
    [("networkx", "static/pyodide"), ("genmcf", "pypi")],
)
def test_a_package_that_does_not_arrive_is_named(page, copy, offline, name, folder):
    with withheld(copy, f"lite/{folder}/{name}-*.whl"):
        said, _ = start(page, offline)
        expect(said).to_contain_text(f"Could not fetch {name}, which is needed")
        expect(said).to_contain_text("reload the page")


@pytest.mark.parametrize("file", ["pyodide.mjs", "ipython-*.whl"])
def test_the_page_speaks_if_python_does_not_arrive(page, copy, offline, file):
    with withheld(copy, f"lite/static/pyodide/{file}"):
        page.goto(offline + WORKBOOK)
        notice = page.locator("#kernel-notice")
        expect(notice).to_contain_text("could not be fetched")
        expect(notice).to_contain_text("reload the page")
        notice.get_by_role("button", name="Close").click()
        expect(notice).to_have_count(0)


def test_the_page_speaks_if_python_never_answers(page, copy, offline):
    page.clock.install()
    with withheld(copy, "lite/static/pyodide/pyodide.asm.wasm"):
        with page.expect_worker():
            page.goto(offline + WORKBOOK)
        page.clock.fast_forward("02:00")
        expect(page.locator("#kernel-notice")).to_contain_text("reload the page")


def test_a_chapter_downloads_ready_to_run_and_links_to_the_library(page, site, offline):
    page.goto(offline + "chapters/10-airlift.html")
    with page.expect_download() as fetched:
        page.get_by_role("link", name="Download the library").click()
    (wheel,) = site.glob("lite/pypi/genmcf-*.whl")
    assert fetched.value.path().read_bytes() == wheel.read_bytes()
    with page.expect_download() as fetched:
        page.get_by_role("link", name="airlift.xlsx").first.click()
    theirs = site / "lite/files/data/airlift.xlsx"
    assert fetched.value.path().read_bytes() == theirs.read_bytes()
    source = page.locator("a.btn-download-source-button").get_attribute("href")
    assert "This notebook needs genmcf" in (site / "chapters" / source).read_text(
        "utf-8"
    )
