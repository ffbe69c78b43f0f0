"""The page Your work: progress, the one file, and answers to hand in."""

import json
import re
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

WORK, CHAPTER_4 = "chapters/your-work.html", "chapters/04-solution-technique.html"
MARKUP = "<b id=typed>bold</b>"
EMPTY = {"format": "genmcf work", "version": 1, "answers": {}, "cells": {}, "files": []}
RIGHT = {"answer: chain": "FWM", "answer: length": "-5"}
TICKED = {"typed": RIGHT, "earned": json.dumps(RIGHT)}


def notebook(path, source):
    cells = [{"cell_type": "markdown", "metadata": {}, "source": source}]
    content = {"cells": cells, "metadata": {}, "nbformat": 4, "nbformat_minor": 4}
    return {"path": path, "type": "notebook", "format": "json", "content": content}


@pytest.fixture
def profiles(browser, served):
    """Your work, in two browsers."""
    with browser.new_context() as one, browser.new_context() as other:
        pages = one.new_page(), other.new_page()
        for page in pages:
            page.goto(served + WORK)
        yield pages


def opened(page, contents, name="work.json"):
    """Open a file, and return what the page says."""
    data = contents if isinstance(contents, bytes) else json.dumps(contents).encode()
    status = page.get_by_role("status").first
    status.evaluate("status => status.replaceChildren()")
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Open a saved file").click()
    chooser.value.set_files({"name": name, "mimeType": "text/plain", "buffer": data})
    expect(status).to_contain_text(name)
    return status.inner_text()


def saved(page):
    with page.expect_download() as fetched:
        page.get_by_role("button", name="Save my work").click()
    return json.loads(Path(fetched.value.path()).read_bytes())


def type_in(page, served, number, code):
    tab = page.context.new_page()
    tab.goto(served + CHAPTER_4)
    tab.locator(f'form[data-exercise="{number}"] textarea').fill(code)
    return tab


def test_work_moves_to_another_browser_and_nothing_there_is_lost(profiles, served):
    home, school = profiles
    files = [notebook("a.ipynb", "school's"), notebook("b.ipynb", "both")]
    opened(school, EMPTY | {"files": files})
    type_in(school, served, "4.5", "older = 1")
    type_in(school, served, "4.6", "only_at_school = 1")
    files[0] = notebook("a.ipynb", "home's")
    opened(home, EMPTY | {"answers": {"4.1": TICKED}, "files": files})
    tab = type_in(home, served, "4.5", "newer = 1")
    tab.get_by_label("Code of cell 4", exact=True).fill("edited = 1")
    expect(home.get_by_text("1 edited cell", exact=True)).to_be_visible()

    said = opened(school, file := saved(home))
    assert (
        "2 answers, 1 edited cell and 2 notebook files" in said
        and "here: Exercise 4.5." in said
    )
    expect(school.get_by_text("In the whole book, 1 of")).to_be_visible()
    expect(school.get_by_role("link", name="4.6 begun")).to_be_visible()
    both = saved(school)
    assert both["answers"]["4.5"]["typed"] == {"code": "newer = 1"}
    assert both["answers"]["4.5"]["kept"] == [{"code": "older = 1"}]
    assert {f["path"]: f["content"]["cells"][0]["source"] for f in both["files"]} == {
        "a.ipynb": "school's",
        "a (from a file).ipynb": "home's",
        "b.ipynb": "both",
    }
    opened(school, file)
    assert saved(school) == both

    school.get_by_text("1 other version").click()
    school.get_by_role("button", name="Use this version").click()
    school.get_by_role("link", name="4.5 begun").click()
    expect(school.locator('form[data-exercise="4.5"] textarea')).to_have_value(
        "older = 1"
    )
    expect(school.get_by_label("Code of cell 4", exact=True)).to_have_value(
        "edited = 1"
    )


def test_a_later_wrong_answer_does_not_replace_a_correct_one(profiles):
    later = {"typed": RIGHT | {"answer: length": "9"}, "at": 9e12}
    for page, entries in zip(profiles, ([TICKED, later], [later, TICKED]), strict=True):
        for entry in entries:
            opened(page, EMPTY | {"answers": {"4.1": entry}})
        assert saved(page)["answers"]["4.1"] == TICKED | {"kept": [later["typed"]]}


def test_a_damaged_or_foreign_file_is_refused_whole(profiles):
    page, _ = profiles
    opened(page, EMPTY | {"answers": {"4.1": TICKED}})
    before, good = saved(page), {"answers": {"4.5": {"typed": {"code": "new"}}}}
    for contents, cause in [
        (b"", "not a file that this page saved"),
        (b"\x89PNG\xff\x00", "not a file that this page saved"),
        (b"null", "not a file that this page saved"),
        ({"format": "genmcf", "version": 2}, "not a file that this page saved"),
        (notebook("a", "")["content"], "To open a notebook"),
        (json.dumps(before).encode()[:-9], "cut short"),
        (EMPTY | good | {"version": 2}, "later edition"),
        (EMPTY | good | {"cells": []}, "list of cells"),
        (
            EMPTY | good | {"cells": {"x": {"typed": {"code": 1}}}},
            "“x” among the cells",
        ),
        (EMPTY | {"answers": {MARKUP: {"earned": "{"}}}, MARKUP),
        (EMPTY | good | {"files": [notebook("../a", "")]}, "file number 1"),
    ]:
        said = opened(page, contents)
        assert "was not opened" in said and cause in said
    assert saved(page) == before


def test_the_printed_sheet_has_the_readers_answers_alone(profiles):
    page, _ = profiles
    answers = {"4.1": TICKED, "4.5": {"typed": {"code": MARKUP}}}
    opened(page, EMPTY | {"answers": answers | {"1.3": {"typed": {"answer": "77"}}}})
    page.get_by_label("Your name").fill(MARKUP)
    page.get_by_role("combobox").select_option(label="4. A solution technique")
    found = Axe().run(page, context=".work")
    assert not found.violations_count, found.generate_report()
    page.emulate_media(media="print")
    lines = [line for line in page.locator("body").inner_text().splitlines() if line]
    assert re.fullmatch(r"Generalized Multicommodity Flows, \d+ \w+ \d+", lines.pop(1))
    assert lines == [
        f"Answers of {MARKUP}",
        "4. A solution technique",
        "Exercise 4.1 (✓ checked, and correct)",
        "Your answer, chain: FWM",
        "Your answer, length: -5",
        "Exercise 4.5 (not checked, or not yet correct)",
        MARKUP,
    ]


def test_every_link_of_the_progress_leads_to_its_exercise(profiles, site):
    links = profiles[0].locator(".work-chapter li a").evaluate_all("a => a.map(String)")
    assert len(links) > 50
    for link in links:
        name, anchor = link.rpartition("/")[2].split("#")
        assert f'id="{anchor}"' in (site / "chapters" / name).read_text("utf-8")


def test_answers_are_copied_into_a_workbook_that_opens(browser, offline):
    with browser.new_context(viewport={"width": 1200, "height": 6000}) as context:
        page = context.new_page()
        page.goto(offline + WORK)
        opened(page, EMPTY | {"answers": {"4.1": TICKED}})
        page.get_by_role("button", name="Copy into the workbook").click()
        with page.expect_download() as fetched:
            page.get_by_role("link", name="Download it").click()
        assert "answer = ('FWM', -5)" in Path(fetched.value.path()).read_text("utf-8")
        with context.expect_page() as tab:
            page.get_by_role("link", name="Open it").click()
        expect(tab.value.locator(".jp-Notebook")).to_contain_text(
            "answer = ('FWM', -5)"
        )
