"""What a reader typed into a released site is still there. Never rewrite the sample.

``answers-1.json`` is Chromium's storage after something was typed into every box of the
second edition. Exercises 4.1 and 4.5 earned a tick, and 4.2 was changed after its tick.
``work-1.json`` was saved by the page Your work.
"""

import json
import re
from html import unescape
from pathlib import Path

import pytest
from answers import boxes, templates
from cells.markup import cell_name
from notebooks.myst_source import chapter_number, chapter_paths
from playwright.sync_api import expect

CHAPTERS = chapter_paths(Path(__file__).parents[2] / "chapters")
STORED = json.loads(Path(__file__).with_name("answers-1.json").read_text("utf-8"))
WORK = Path(__file__).with_name("work-1.json")
TYPED = {key.split()[-1]: json.loads(text)["typed"] for key, text in STORED.items()}
SHOWN = """forms => Object.fromEntries(forms.map((form) => [
  form.dataset.exercise, Object.fromEntries(new FormData(form))]))"""


def test_every_stored_answer_still_has_its_boxes():
    now = {
        exercise.number: re.findall(r' name="(.*?)"', boxes.box(exercise))
        for path in CHAPTERS
        for exercise in templates.exercises(path)
    }
    for number, typed in TYPED.items():
        assert set(typed) <= set(map(unescape, now[number])), number


@pytest.fixture
def returning(browser, served):
    """A page in the browser of the reader who stored the sample."""
    origin = {
        "origin": re.match(r"http://[^/]+", served)[0],
        "localStorage": [{"name": k, "value": text} for k, text in STORED.items()],
    }
    with browser.new_context(storage_state={"origins": [origin]}) as context:
        yield context.new_page()


def test_an_unchanged_cell_keeps_the_name_of_its_edit():
    ((name, saved),) = json.loads(WORK.read_bytes())["cells"].items()
    unedited = saved["typed"]["code"].replace("(2, 3, 5)", "(1, 3, 4)")
    assert name.split()[1] == cell_name(unedited)


def test_a_file_of_work_opens_whole(browser, served):
    with browser.new_context() as context:
        page = context.new_page()
        page.goto(f"{served}chapters/your-work.html")
        page.locator("input[type=file]").set_input_files(WORK)
        expect(page.get_by_role("status").first).to_contain_text("Opened work-1.json")
        with page.expect_download() as fetched:
            page.get_by_role("button", name="Save my work").click()
        again = json.loads(Path(fetched.value.path()).read_bytes())
    for part, entries in json.loads(WORK.read_bytes()).items():
        if part in ("answers", "cells"):
            assert again[part] == {n: {"kept": []} | e for n, e in entries.items()}
        elif part == "files":
            assert again[part] == entries


def test_a_tick_stays_with_the_answer_that_earned_it(returning, served):
    returning.goto(f"{served}chapters/04-solution-technique.html")
    ticked = returning.locator("form.answer:has(.answer-tick:visible)")
    expect(ticked).to_have_count(2)
    assert ticked.evaluate_all(SHOWN) == {n: TYPED[n] for n in ("4.1", "4.5")}
    changed = returning.locator('form[data-exercise="4.2"]')
    changed.get_by_label("truck hours").fill("26/3")
    expect(ticked).to_have_count(3)


@pytest.mark.extended
def test_every_stored_answer_is_shown(returning, served):
    shown = {}
    for path in CHAPTERS:
        if any(number.startswith(f"{chapter_number(path)}.") for number in TYPED):
            returning.goto(f"{served}chapters/{path.stem}.html")
            shown |= returning.locator("form.answer").evaluate_all(SHOWN)
    for number, typed in TYPED.items():
        assert typed.items() <= shown[number].items(), number
